"""All that a description asks for."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from pmg_magic.analysis.closed_forms.family import OpenFamily
from pmg_magic.base.errors import DescriptionError

from .plans import Case, CurveCase
from .questions import Questions

_WHERE_ANSWERED = "put the statements in report(…), or in a %%pmgraph cell without --interact."


@dataclass(frozen=True, eq=False)
class Description:
    cases: list[Case]
    curves: tuple[CurveCase, ...] = ()
    subject: str | None = None  # the graphs in a few words, for a caption
    questions: Questions = field(default_factory=Questions)
    family: OpenFamily | None = None  # whose first members the cases are
    notes: tuple[str, ...] = ()  # on the whole, as they hold even without a row

    def noting(self, *notes: str) -> Description:
        return replace(self, cases=[case._replace(data=case.data.noting(*notes)) for case in self.cases])

    def graphs_alone(self) -> list[Case]:
        """The rows, for a caller that can answer nothing more."""
        if self.family:
            raise DescriptionError(
                "A range with no end gives formulas, not a list of graphs. Give the range an end; "
                f"or, for the formulas, {_WHERE_ANSWERED}"
            )
        if any(self.questions):
            raise DescriptionError(
                "Only graphs can be taken here, and no `column`, `where`, `sort by` or `prove`. "
                f"Leave those out; or, for their answers, {_WHERE_ANSWERED}"
            )
        if not self.cases:
            raise DescriptionError(
                "This gives no graph, as the curve has none with an edge. "
                "For its sums, use a %%pmgraph cell or report(…)."
            )
        return self.noting(*self.notes).cases if self.notes else self.cases
