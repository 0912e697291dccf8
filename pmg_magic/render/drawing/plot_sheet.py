"""What a plot holds, and where its panels and its legend go: the same for matplotlib and for TikZ."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pmg_magic.algebra.symbols import name_parts
from pmg_magic.base.errors import OptionError
from pmg_magic.render.typeset import atoms
from pmg_magic.render.typeset.math_tree import Math

from .model import Box, Label
from .skeleton import Array
from .words import Lettering, formula, plain, typeset

if TYPE_CHECKING:
    from matplotlib.ticker import MaxNLocator

TICK_SIZE, LEGEND_LINE = 8.5, 13
MOST_DOTS = 30
#: The lengths of the dashes and gaps, in points.
DASHES = ((), (5, 2), (1, 1.5), (6, 1.5, 1, 1.5))
GREYS = ("#000000", "#707070", "#b0b0b0")
_TITLE_SIZE, _LONGEST_TITLE = 10, 40
_LEFT, _BELOW, _ABOVE, _RIGHT = 36, 28, 18, 8  # around each panel, in points
_MOST_LEGENDS = 24


class PlotSeries(NamedTuple):
    quantity: Math | str  # a string is the package's own LaTeX
    legend: str | None  # plain text
    x: Sequence[float]
    y: Sequence[float]

    def points(self) -> tuple[Array, Array]:
        order = np.argsort(self.x, kind="stable")
        return np.asarray(self.x, dtype=float)[order], np.asarray(self.y, dtype=float)[order]


class PlotPanel(NamedTuple):
    box: Box
    lines: list[tuple[int, PlotSeries]]  # each with the number of its legend, which decides its look
    labels: list[Label]

    def values(self) -> tuple[Array, Array]:
        """All the abscissas, and all the ordinates that are defined."""
        x, y = np.concatenate([line.points() for _, line in self.lines], axis=1)
        return x, y[np.isfinite(y)]


class PlotSheet(NamedTuple):
    width: float
    height: float
    panels: list[PlotPanel]
    legend: list[tuple[int | None, Lettering]]  # None has no line beside it
    legend_columns: int


def sheet(x_name: str, series: Sequence[PlotSeries], screen: bool) -> PlotSheet:
    """One panel for each quantity, in rows of up to three, above the legend."""
    if not series:
        raise OptionError(
            "There is nothing to plot. Sweep a parameter with `for`, and give the others values."
        )
    legends = list(dict.fromkeys(line.legend for line in series))
    by_quantity: dict[Math | str, list[tuple[int, PlotSeries]]] = {}
    for line in series:
        by_quantity.setdefault(line.quantity, []).append((legends.index(line.legend), line))
    columns = 1 if len(by_quantity) == 1 else 2 if len(by_quantity) in (2, 4) else 3
    inner_width, inner_height = {1: (180, 108), 2: (132, 92), 3: (100 if screen else 75, 72)}[columns]
    cell_width, cell_height = inner_width + _LEFT + _RIGHT, inner_height + _BELOW + _ABOVE
    legend = _legend(legends)
    width = columns * cell_width
    across = max(1, int(width // (max((w.extent(TICK_SIZE).real for _, w in legend), default=0) + 42)))
    height = math.ceil(len(by_quantity) / columns) * cell_height
    height += LEGEND_LINE * math.ceil(len(legend) / across) + 6 if legend else 0
    panels = []
    for index, (quantity, lines) in enumerate(by_quantity.items()):
        row, column = divmod(index, columns)
        left, bottom = column * cell_width + _LEFT, height - (row + 1) * cell_height + _BELOW
        box = Box(left, bottom, left + inner_width, bottom + inner_height)
        labels = [
            _centred(_variable(x_name), box, box.bottom - 24),
            _centred(_title(quantity), box, box.top + 6),
        ]
        panels.append(PlotPanel(box, lines, labels))
    return PlotSheet(width, height, panels, legend, across)


def tick_locator(is_whole: bool) -> MaxNLocator:
    from matplotlib.ticker import MaxNLocator

    return MaxNLocator(5, steps=[1, 2, 5, 10], integer=is_whole, min_n_ticks=1 if is_whole else 3)


def is_constant(values: Array) -> bool:
    """Whether they differ by rounding errors at most."""
    return bool(np.ptp(values) <= 1e-9 * np.abs(values).max())


def _legend(legends: Sequence[str | None]) -> list[tuple[int | None, Lettering]]:
    entries: list[tuple[int | None, Lettering]] = [
        (number, plain(legend, _LONGEST_TITLE))
        for number, legend in enumerate(legends[:_MOST_LEGENDS])
        if legend
    ]
    if len(legends) > _MOST_LEGENDS:
        entries.append((None, plain(f"and {len(legends) - _MOST_LEGENDS:,} more", _LONGEST_TITLE)))
    return entries


def _variable(name: str) -> Lettering:
    is_symbol = len(name) <= 20 and (name.rstrip("'").isidentifier() or name_parts(name)[1])
    return typeset(atoms.symbol(name)) if is_symbol else plain(name, _LONGEST_TITLE)


def _title(quantity: Math | str) -> Lettering:
    if isinstance(quantity, str):
        return formula(quantity)
    return plain(quantity.words, 20) if isinstance(quantity, atoms.Words) else typeset(quantity)


def _centred(words: Lettering, box: Box, baseline: float) -> Label:
    rise = _TITLE_SIZE * words.outline.box_centre.imag
    return Label(words, complex(box.centre.real, baseline + rise), _TITLE_SIZE, "name")
