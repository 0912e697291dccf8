"""Several drawings in rows and columns, each over its title."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate

from .model import Box, Drawing, Label
from .words import Lettering, plain

_PAPER_ROOM, _SCREEN_ROOM = 480, 600
_GUTTER, _BETWEEN_ROWS = 14, 10
_TITLE_SIZE, _TITLE_LENGTH = 9, 48
_TITLE_DROP = 11  # from a drawing to its title's baseline
_TALLEST_ROW = 190  # that leaves a laptop's screen room for a table


def is_one_row(drawings: Sequence[Drawing], titles: Sequence[str]) -> bool:
    """Whether the drawings fit side by side on a screen, and low enough."""
    is_low = all(drawing.height <= _TALLEST_ROW for drawing in drawings)
    return is_low and _total(_widths(drawings, _words(titles))) <= _SCREEN_ROOM


def grid(
    drawings: Sequence[Drawing], titles: Sequence[str] | None, screen: bool
) -> tuple[list[tuple[Drawing, complex]], list[Label], Box]:
    """Each drawing with its shift, the titles under them, and the box of it all."""
    words = _words(titles or [""] * len(drawings))
    columns = _columns(_widths(drawings, words), _SCREEN_ROOM if screen else _PAPER_ROOM)
    lefts = accumulate((width + _GUTTER for width in columns), initial=0.0)
    middles = [left + width / 2 for left, width in zip(lefts, columns, strict=False)]
    title_height = _TITLE_DROP + 3 if any(words) else 0
    placed, headings, top = [], [], 0.0
    for first in range(0, len(drawings), len(columns)):
        row = drawings[first : first + len(columns)]
        height = max(drawing.height for drawing in row)
        for middle, drawing, title in zip(middles, row, words[first:], strict=False):
            placed.append((drawing, complex(middle, top - height / 2) - drawing.box.centre))
            if title:
                rise = _TITLE_SIZE * title.outline.box_centre.imag
                headings.append(
                    Label(title, complex(middle, top - height - _TITLE_DROP + rise), _TITLE_SIZE, "name")
                )
        top -= height + title_height + _BETWEEN_ROWS
    return placed, headings, Box(0, top + _BETWEEN_ROWS, _total(columns), 0).grown(1)


def _words(titles: Sequence[str]) -> list[Lettering | None]:
    return [plain(title, _TITLE_LENGTH) if title else None for title in titles]


def _widths(drawings: Sequence[Drawing], titles: Sequence[Lettering | None]) -> list[float]:
    return [
        max(drawing.width, title.extent(_TITLE_SIZE).real if title else 0)
        for drawing, title in zip(drawings, titles, strict=True)
    ]


def _total(columns: Sequence[float]) -> float:
    return sum(columns) + _GUTTER * (len(columns) - 1)


def _columns(widths: Sequence[float], room: float) -> list[float]:
    """The widths of the columns, for the fewest rows that fit. Hundreds of drawings get more room."""
    room = max(room, math.sqrt(len(widths)) * (max(widths) + _GUTTER) / 1.5)
    for rows in range(1, len(widths)):
        count = math.ceil(len(widths) / rows)
        columns = [max(widths[column::count]) for column in range(count)]
        if _total(columns) <= room:
            return columns
    return [max(widths)]
