"""All that a report has computed, which the renderers read."""

from __future__ import annotations

from dataclasses import dataclass, replace

from .options import Options
from .rows import RowResult


@dataclass(frozen=True, eq=False)
class Results:
    rows: tuple[RowResult, ...]
    options: Options
    notes: tuple[str, ...] = ()

    def noting(self, *notes: str) -> Results:
        return replace(self, notes=(*self.notes, *notes))
