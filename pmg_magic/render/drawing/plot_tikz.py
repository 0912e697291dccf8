"""A plot as a tikzpicture, which needs no library. The scaling is done here, since TeX has few digits."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

import numpy as np

from .model import Box
from .plot_sheet import (
    DASHES,
    GREYS,
    LEGEND_LINE,
    MOST_DOTS,
    TICK_SIZE,
    PlotPanel,
    PlotSeries,
    PlotSheet,
    is_constant,
    sheet,
    tick_locator,
)
from .skeleton import Array
from .tikz import colour_option, label_node, node, picture, point

_SIZE, _NOTE_SIZE = 8, 7  # sizes that TeX's standard fonts have
_TICK, _MARGIN = 2.5, 0.05
_LONGEST_TICK = 6  # digits
_SAMPLE, _LEGEND_ROOM = 18, 42
_MARKERS = (
    "circle (1.5pt)",
    "+(-1.4,-1.4) rectangle +(1.4,1.4)",
    "+(-1.8,-1.3) -- +(1.8,-1.3) -- +(0,2) -- cycle",
    "+(-2,0) -- +(0,2) -- +(2,0) -- +(0,-2) -- cycle",
    "+(-1.8,1.3) -- +(1.8,1.3) -- +(0,-2) -- cycle",
)


class _Axis(NamedTuple):
    low: float
    high: float
    ticks: dict[float, str]
    note: str  # what the ticks' labels are multiplied by, and what is then added

    def share(self, values: Array | float) -> Array:
        return (np.asarray(values) - self.low) / (self.high - self.low)


def plot_tikz(x_name: str, series: Sequence[PlotSeries]) -> str:
    page = sheet(x_name, series, screen=False)
    lines = [line for panel in page.panels for line in _panel(panel)]
    return picture(Box(0, 0, page.width, page.height), [*lines, *_legend(page)])


def _axis(values: Array, is_whole: bool) -> _Axis:
    values = values if len(values) else np.zeros(1)
    low, high = float(values.min()), float(values.max())
    margin = _MARGIN * (abs(low) or 1 if is_constant(values) else high - low)
    low, high = low - margin, high + margin
    places = [
        tick for tick in map(float, tick_locator(is_whole).tick_values(low, high)) if low <= tick <= high
    ]
    last_digit = Decimal(1).scaleb(math.floor(math.log10(high - low)) - 2)
    labels, note = _tick_labels([round(Decimal(place) / last_digit) * last_digit for place in places])
    return _Axis(low, high, dict(zip(places, labels, strict=True)), note)


def _tick_labels(ticks: list[Decimal]) -> tuple[list[str], str]:
    """Labels of a few digits. Where the ticks have more, a power of ten and a common part go in a note."""

    def written(numbers: list[Decimal]) -> list[str]:
        places = max(0, *(-int(number.normalize().as_tuple().exponent) for number in numbers))
        return [f"{number:.{places}f}" for number in numbers]

    def are_short(numbers: list[Decimal]) -> bool:
        return all(sum(map(str.isdigit, label)) <= _LONGEST_TICK for label in written(numbers))

    def power_of(numbers: list[Decimal]) -> int:
        return max(map(abs, numbers)).adjusted()

    if not ticks or are_short(ticks):
        return written(ticks) if ticks else [], ""
    offset = Decimal(0) if are_short([tick.scaleb(-power_of(ticks)) for tick in ticks]) else ticks[0]
    rests = [tick - offset for tick in ticks]
    power = power_of(rests)
    note = rf"{{\times}}10^{{{power}}}" + (_signed(offset) if offset else "")
    return written([rest.scaleb(-power) for rest in rests]), note


def _signed(number: Decimal) -> str:
    number = number.normalize()
    if abs(number.adjusted()) <= _LONGEST_TICK:
        return f"{number:+f}"
    return rf"{number.scaleb(-number.adjusted()):+f}\cdot 10^{{{number.adjusted()}}}"


def _panel(panel: PlotPanel) -> Iterator[str]:
    box, (x, y) = panel.box, panel.values()
    across, up = _axis(x, bool(np.all(x == x.round()))), _axis(y, False)
    corner = complex(box.left, box.bottom)
    ticks = [(corner + box.width * float(across.share(at)), -1j, text) for at, text in across.ticks.items()]
    ticks += [(corner + 1j * box.height * float(up.share(at)), -1, text) for at, text in up.ticks.items()]
    frame = f"{point(corner + 1j * box.height)} |- {point(corner + box.width)}"
    marks = " ".join(f"{point(at)} -- {point(at + _TICK * outwards)}" for at, outwards, _ in ticks)
    yield rf"\draw[line width=0.6pt] {frame} {marks};"
    for at, outwards, text in ticks:
        yield node(f"${text}$", at + (_TICK + 2) * outwards, _SIZE, "east" if outwards == -1 else "north")
    if across.note:
        yield node(f"${across.note}$", corner + box.width - 24j, _NOTE_SIZE, "base east")
    if up.note:
        yield node(f"${up.note}$", complex(box.left - 34, box.top + 5), _NOTE_SIZE, "base west")
    yield from map(label_node, panel.labels)
    for number, line in panel.lines:
        x, y = line.points()
        places = corner + box.width * across.share(x) + 1j * box.height * up.share(y)
        yield from _line(number, places.tolist(), places.tolist() if len(places) <= MOST_DOTS else [])


def _line(number: int, places: Sequence[complex], dots: Sequence[complex]) -> Iterator[str]:
    """A value that is undefined leaves a gap."""
    ink = colour_option(GREYS[number // len(DASHES) % len(GREYS)])
    lengths = DASHES[number % len(DASHES)]
    pattern = " ".join(f"{'off' if index % 2 else 'on'} {length}pt" for index, length in enumerate(lengths))
    options = ", ".join(
        filter(None, ["line width=0.8pt, line join=round", pattern and f"dash pattern={pattern}", ink])
    )
    for is_defined, run in groupby(places, np.isfinite):
        if is_defined:
            yield rf"\draw[{options}] " + "\n    -- ".join(map(point, run)) + ";"
    marker = _MARKERS[number % len(_MARKERS)]
    yield from (rf"\fill[{ink}] {point(dot)} {marker};" for dot in dots if np.isfinite(dot))


def _legend(page: PlotSheet) -> Iterator[str]:
    columns = min(page.legend_columns, len(page.legend))
    pitch = max((words.extent(TICK_SIZE).real for _, words in page.legend), default=0) + _LEGEND_ROOM
    for index, (number, words) in enumerate(page.legend):
        row, column = divmod(index, columns)
        rows_below = math.ceil(len(page.legend) / columns) - 1 - row
        start = complex((page.width - columns * pitch) / 2 + column * pitch + 9, 6 + LEGEND_LINE * rows_below)
        if number is not None:
            yield from _line(number, [start, start + _SAMPLE], [start + _SAMPLE / 2])
        yield node(words.latex, start + _SAMPLE + 6 - 2.5j, _SIZE, "base west")
