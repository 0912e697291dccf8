"""All that a description asks for."""

from __future__ import annotations

from dataclasses import dataclass, replace

from pmg_magic.base.errors import DescriptionError

from .plans import Case, CurveCase


@dataclass(frozen=True, eq=False)
class Description:
    cases: list[Case]
    curves: tuple[CurveCase, ...] = ()
    subject: str | None = None  # the graphs in a few words, for a caption

    def noting(self, *notes: str) -> Description:
        return replace(self, cases=[case._replace(data=case.data.noting(*notes)) for case in self.cases])

    def graphs_alone(self) -> list[Case]:
        """The rows, for a caller that can answer nothing more."""
        if not self.cases:
            raise DescriptionError(
                "This gives no graph, as the curve has none with an edge. "
                "For its sums, use a %%pmgraph cell or report(…)."
            )
        return self.cases
