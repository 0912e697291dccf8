"""The invariants of a sweep against its parameter, painted with matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .figure import Image, artists_of, own_settings, saved
from .inks import PAPER, SCREEN, SERIES
from .plot_sheet import (
    DASHES,
    GREYS,
    MOST_DOTS,
    TICK_SIZE,
    PlotPanel,
    PlotSeries,
    is_constant,
    sheet,
    tick_locator,
)
from .words import Lettering, font_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

__all__ = ["PlotSeries", "plot_image"]

_MARKERS = "os^Dv"


def plot_image(
    x_name: str, series: list[PlotSeries], format: str, screen: bool, marker_x: float | None = None
) -> Image:
    """`marker_x` gets a vertical line. Series with one legend look alike in all panels."""
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.transforms import Affine2D

    width, height, panels, legend, across = sheet(x_name, series, screen)
    palette = SCREEN if screen else PAPER
    with own_settings():
        figure = Figure(figsize=(width / 72, height / 72))
        handles: dict[int | None, Line2D] = {None: Line2D([], [], linestyle="")}
        for panel in panels:
            box = panel.box
            ax = figure.add_axes(
                (box.left / width, box.bottom / height, box.width / width, box.height / height)
            )
            for number, line in panel.lines:
                handles[number] = _curve(ax, line, number, screen, marker_x)
            if marker_x is not None:
                ax.axvline(marker_x, color=palette["faint"], linewidth=0.6, linestyle=(0, (3, 3)))
            _dress(ax, panel, palette["line"])
        for artist in artists_of([], [(label, 0j) for panel in panels for label in panel.labels], palette):
            artist.set_transform(Affine2D().scale(1 / 72) + figure.dpi_scale_trans)
            figure.add_artist(artist)
        if legend:
            shown = [handles[number] for number, _ in legend]
            _legend(figure, shown, [words for _, words in legend], across, palette["name"])
        return saved(figure, format, screen)


def _curve(ax: Axes, line: PlotSeries, number: int, screen: bool, marker_x: float | None) -> Line2D:
    x, y = line.points()
    colour = SERIES[number % len(SERIES)] if screen else GREYS[number // len(DASHES) % len(GREYS)]
    dashes = (0, DASHES[(number // len(SERIES) if screen else number) % len(DASHES)])
    # A curve under a moving marker is a function; the points of a sweep are its rows.
    marker = (
        _MARKERS[number % len(_MARKERS)] if len(x) <= MOST_DOTS and (marker_x is None or len(x) < 2) else ""
    )
    (handle,) = ax.plot(x, y, color=colour, linewidth=1, linestyle=dashes, marker=marker, markersize=2.6)
    if marker_x is not None and len(x) and x[0] <= marker_x <= x[-1]:
        ax.plot(marker_x, np.interp(marker_x, x, y), "o", color=colour, markersize=4)
    return handle


def _dress(ax: Axes, panel: PlotPanel, ink: str) -> None:
    from matplotlib.ticker import NullLocator, ScalarFormatter

    x, y = panel.values()
    if y.any() and is_constant(y):
        ax.set_ylim(y[0] - 0.05 * abs(y[0]), y[0] + 0.05 * abs(y[0]))
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set(color=ink, linewidth=0.6)
    ax.tick_params(
        colors=ink, width=0.6, length=2.5, pad=2, labelsize=TICK_SIZE, labelfontfamily="STIXGeneral"
    )
    for axis, values, is_whole in ((ax.xaxis, x, bool(np.all(x == x.round()))), (ax.yaxis, y, False)):
        axis.set_major_locator(tick_locator(is_whole))
        axis.set_minor_locator(NullLocator())
        # Typeset ticks are slow, and only needed for a power of ten beside the axis.
        largest, spread = (np.abs(values).max(), np.ptp(values)) if len(values) else (1, 1)
        formatter = ScalarFormatter(useMathText=not 0.01 < largest < 1e4 or 0 < spread < 0.01 * largest)
        formatter.set_powerlimits((-3, 5))
        axis.set_major_formatter(formatter)
        axis.get_offset_text().set(color=ink, fontfamily="STIXGeneral", fontsize=TICK_SIZE - 1)
        # Left to place its empty label, an axis would measure every tick label once more.
        axis.set_label_coords(0, 0)
    ax.set_title("", y=1)


def _legend(figure: Figure, handles: list[Line2D], named: list[Lettering], across: int, ink: str) -> None:
    font = font_for("".join(words.source for words in named))
    font.set_size(TICK_SIZE)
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
