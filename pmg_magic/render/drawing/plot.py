"""The invariants of a sweep against its parameter, one panel for each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import sympy

from pmg_magic.algebra.symbols import name_parts
from pmg_magic.base.errors import OptionError
from pmg_magic.render.typeset.notation import scalar_math

from .figure import Image, own_settings, saved
from .inks import PAPER, SCREEN, SERIES
from .words import Words, font_for, formula, plain, typeset

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SIZE = 8.5
_LEFT, _BELOW, _ABOVE, _RIGHT = 36, 28, 18, 8  # around each panel, in points
_MOST_DOTS, _MOST_LEGENDS = 30, 24
_DASHES = ("-", (0, (5, 2)), (0, (1, 1.5)), (0, (6, 1.5, 1, 1.5)))
_GREYS = ("#000000", "#707070", "#b0b0b0")
_MARKERS = "os^Dv"


class Series(NamedTuple):
    invariant_latex: str
    legend: str | None  # plain text
    x: Sequence[float]
    y: Sequence[float]


def plot_image(
    x_name: str, series: list[Series], format: str, screen: bool, marker_x: float | None = None
) -> Image:
    """`marker_x` gets a vertical line. Series with one legend look alike in all panels."""
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

    if not series:
        raise OptionError(
            "There is nothing to plot. Sweep a parameter with `for`, and give the others values."
        )
    invariants = list(dict.fromkeys(line.invariant_latex for line in series))
    legends = list(dict.fromkeys(line.legend for line in series))
    columns = 1 if len(invariants) == 1 else 2 if len(invariants) in (2, 4) else 3
    rows = math.ceil(len(invariants) / columns)
    inner_width, inner_height = {1: (180, 108), 2: (132, 92), 3: (100 if screen else 75, 72)}[columns]
    cell_width, cell_height = inner_width + _LEFT + _RIGHT, inner_height + _BELOW + _ABOVE
    named = [plain(legend, 40) for legend in legends[:_MOST_LEGENDS] if legend]
    if len(legends) > _MOST_LEGENDS:
        named.append(plain(f"and {len(legends) - _MOST_LEGENDS:,} more", 40))
    width = columns * cell_width
    across = max(1, int(width // (max((w.extent(_SIZE).real for w in named), default=0) + 42)))
    height = rows * cell_height + (13 * math.ceil(len(named) / across) + 6 if named else 0)
    palette = SCREEN if screen else PAPER
    with own_settings():
        figure = Figure(figsize=(width / 72, height / 72))
        handles = {}
        for index, invariant in enumerate(invariants):
            row, column = divmod(index, columns)
            left, bottom = column * cell_width + _LEFT, height - (row + 1) * cell_height + _BELOW
            ax = figure.add_axes((left / width, bottom / height, inner_width / width, inner_height / height))
            lines = [line for line in series if line.invariant_latex == invariant]
            for line in lines:
                handles[line.legend] = _curve(ax, line, legends.index(line.legend), screen, marker_x)
            if marker_x is not None:
                ax.axvline(marker_x, color=palette["faint"], linewidth=0.6, linestyle=(0, (3, 3)))
            _dress(ax, lines, palette["line"])
            _write(figure, _variable(x_name), left + inner_width / 2, bottom - 24, palette["name"])
            _write(
                figure, formula(invariant), left + inner_width / 2, bottom + inner_height + 6, palette["name"]
            )
        if named:
            shown = [handles[legend] for legend in legends[:_MOST_LEGENDS] if legend]
            shown += [Line2D([], [], linestyle="")] * (len(named) - len(shown))
            _legend(figure, shown, named, across, palette["name"])
        return saved(figure, format, screen)


def _variable(name: str) -> Words:
    is_symbol = len(name) <= 20 and (name.rstrip("'").isidentifier() or name_parts(name)[1])
    return typeset(scalar_math(sympy.Symbol(name))) if is_symbol else plain(name, 40)


def _curve(ax: Axes, line: Series, number: int, screen: bool, marker_x: float | None) -> Any:
    order = np.argsort(line.x, kind="stable")
    x, y = np.asarray(line.x, dtype=float)[order], np.asarray(line.y, dtype=float)[order]
    colour = SERIES[number % len(SERIES)] if screen else _GREYS[number // len(_DASHES) % len(_GREYS)]
    dashes: Any = _DASHES[(number // len(SERIES) if screen else number) % len(_DASHES)]
    # A curve under a moving marker is a function; the points of a sweep are its rows.
    marker = (
        _MARKERS[number % len(_MARKERS)] if len(x) <= _MOST_DOTS and (marker_x is None or len(x) < 2) else ""
    )
    (handle,) = ax.plot(x, y, color=colour, linewidth=1, linestyle=dashes, marker=marker, markersize=2.6)
    if marker_x is not None and len(x) and x[0] <= marker_x <= x[-1]:
        ax.plot(marker_x, np.interp(marker_x, x, y), "o", color=colour, markersize=4)
    return handle


def _dress(ax: Axes, lines: list[Series], ink: str) -> None:
    from matplotlib.ticker import MaxNLocator, NullLocator, ScalarFormatter

    x, y = np.concatenate([np.array([line.x, line.y], dtype=float) for line in lines], axis=1)
    y = y[np.isfinite(y)]
    if len(y) and 0 < np.ptp(y) < 1e-9 * np.abs(y).max():  # a constant, but for rounding errors
        ax.set_ylim(y[0] - 0.05 * abs(y[0]), y[0] + 0.05 * abs(y[0]))
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set(color=ink, linewidth=0.6)
    ax.tick_params(colors=ink, width=0.6, length=2.5, pad=2, labelsize=_SIZE, labelfontfamily="STIXGeneral")
    for axis, values, is_whole in ((ax.xaxis, x, bool(np.all(x == x.round()))), (ax.yaxis, y, False)):
        axis.set_major_locator(
            MaxNLocator(5, steps=[1, 2, 5, 10], integer=is_whole, min_n_ticks=3 - 2 * is_whole)
        )
        axis.set_minor_locator(NullLocator())
        # Typeset ticks are slow, and only needed for a power of ten beside the axis.
        largest, spread = (np.abs(values).max(), np.ptp(values)) if len(values) else (1, 1)
        formatter = ScalarFormatter(useMathText=not 0.01 < largest < 1e4 or 0 < spread < 0.01 * largest)
        formatter.set_powerlimits((-3, 5))
        axis.set_major_formatter(formatter)
        axis.get_offset_text().set(color=ink, fontfamily="STIXGeneral", fontsize=_SIZE - 1)
        # Left to place its empty label, an axis would measure every tick label once more.
        axis.set_label_coords(0, 0)
    ax.set_title("", y=1)


def _write(figure: Figure, words: Words, x: float, baseline: float, ink: str) -> None:
    """A label as its outline, which is kept from one plot to the next."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    outline = words.outline
    points = (complex(x, baseline) + 10 * (outline.points + 1j * outline.box_centre.imag)) / 72
    path = Path(np.column_stack([points.real, points.imag]), outline.codes)
    figure.add_artist(
        PathPatch(path, color=ink, linewidth=0.08, snap=False, transform=figure.dpi_scale_trans)
    )


def _legend(figure: Figure, handles: list[Any], named: list[Words], across: int, ink: str) -> None:
    font = font_for("".join(words.source for words in named))
    font.set_size(_SIZE)
    legend = figure.legend(
        handles,
        ["x"] * len(named),
        loc="lower center",
        ncols=across,
        frameon=False,
        prop=font,
        borderaxespad=0,
    )
    # Set afterwards, since matplotlib would read dollar signs as math and drop what starts with "_".
    for text, words in zip(legend.get_texts(), named, strict=True):
        text.set(text=words.source, parse_math=False, color=ink)
