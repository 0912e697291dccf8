"""All that a report has computed, which the renderers read."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from pmg_magic.dsl.plans import CurveCase

from .options import Options
from .rows import RowResult

if TYPE_CHECKING:
    from pmg_magic.analysis.closed_forms.forms import ClosedForm
    from pmg_magic.analysis.proofs.findings import Findings


@dataclass(frozen=True, eq=False)
class Results:
    rows: tuple[RowResult, ...]
    options: Options
    notes: tuple[str, ...] = ()
    subject: str | None = None  # the graphs in a few words, for a caption
    curves: tuple[CurveCase, ...] = ()
    closed_form: ClosedForm | None = None  # of the family whose first members the rows are
    proof: Findings | None = None

    def noting(self, *notes: str) -> Results:
        return replace(self, notes=(*self.notes, *notes))
