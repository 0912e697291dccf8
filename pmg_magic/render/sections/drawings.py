"""The drawing of a report's graph, or the grid of its graphs."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.render.typeset.document import Block, Figure, Page, Picture
from pmg_magic.reports.rows import RowResult

from .captions import caption_of, subject_of
from .rows import cut_note, shown_count, title_of

_MOST_ON_SCREEN = 12


def drawings_section(rows: Sequence[RowResult], page: Page, subject: str | None = None) -> list[Block]:
    if len(rows) == 1:
        return [Figure([Picture(rows[0].data)], caption_of("A drawing", subject_of(rows, subject), None))]
    count = shown_count(page, len(rows), _MOST_ON_SCREEN)
    pictures = [Picture(row.data, title_of(row, number)) for number, row in enumerate(rows[:count], 1)]
    figure = Figure(pictures, caption_of("Drawings", subject_of(rows, subject), None), page.is_screen)
    return [figure, *cut_note(page, count, len(rows), "drawings", "pdf")]
