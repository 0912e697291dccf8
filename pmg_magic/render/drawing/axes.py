"""The matplotlib objects that `PMGraph.draw` hands to its caller. Importing this imports matplotlib."""

from __future__ import annotations

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from pmg_magic.core.graph.data import GraphData

from .figure import SCREEN_ZOOM, artists_of
from .geometry import layout
from .inks import PAPER, colour
from .model import Label


class ScaledText(Text):
    """A label that grows and shrinks with the graph, so that it overlaps nothing on Axes of any size."""

    def __init__(self, label: Label, colour: str) -> None:
        words, place = label.words, label.baseline
        super().__init__(place.real, place.imag, words.source, color=colour, fontproperties=words.font)
        side = ("left", "center", "right")[label.flush + 1]
        self.set(ha=side, va="baseline", usetex=False, parse_math=words.has_math, fontsize=label.size)

    @contextmanager
    def _scaled(self) -> Iterator[None]:
        (left, _), (right, _) = self.get_transform().transform([(0, 0), (1, 0)])
        font, size = self.get_fontproperties(), float(self.get_fontsize())
        font.set_size(max(1, size * abs(right - left) * 72 / self.figure.dpi))
        try:
            yield
        finally:
            font.set_size(size)

    def draw(self, renderer: RendererBase) -> None:
        with self._scaled():
            super().draw(renderer)

    def get_window_extent(self, renderer: RendererBase | None = None, dpi: float | None = None) -> Bbox:
        with self._scaled():
            return super().get_window_extent(renderer, dpi)


class _Figure(Figure):
    """Shows itself at the end of the notebook cell that made it, unless the cell has shown it already."""

    _is_shown = False

    def _ipython_display_(self) -> None:
        from IPython.display import display

        self._is_shown = True
        content = io.BytesIO()
        self.savefig(content, format="png", dpi=2 * 72 * SCREEN_ZOOM, bbox_inches="tight", facecolor="white")
        width = int.from_bytes(content.getvalue()[16:20]) // 2  # from the PNG's header
        bundle = {"image/png": content.getvalue(), "text/plain": "<drawing of a graph>"}
        display(bundle, metadata={"image/png": {"width": width}}, raw=True)

    def show_after_cell(self, events: Any) -> None:
        def show() -> None:
            events.unregister("post_execute", show)
            if not self._is_shown:
                self._ipython_display_()

        events.register("post_execute", show)


class _Axes(Axes):
    def _ipython_display_(self) -> None:
        self.figure._ipython_display_()  # type: ignore[union-attr]


def new_axes(width: float, height: float) -> Axes:
    """Axes that fill a new figure of this size in points."""
    figure = _Figure(figsize=(width / 72, height / 72), dpi=200, facecolor="white")
    figure.set_layout_engine("none")
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        figure.show_after_cell(shell.events)  # type: ignore[union-attr]
    return figure.add_axes((0, 0, 1, 1), axes_class=_Axes)


def draw(data: GraphData, ax: Axes | None = None) -> Axes:
    """Draw on `ax`, or on a new figure that a notebook shows once and pyplot knows nothing of."""
    drawing = layout(data)
    if ax is None:
        ax, palette = new_axes(drawing.width, drawing.height), PAPER
    else:
        palette = {**dict.fromkeys(PAPER, rcParams["text.color"]), "faint": PAPER["faint"]}
    for artist in artists_of([(drawing, 0j)], [], palette):
        artist.set_transform(ax.transData)
        ax.add_artist(artist).set_clip_on(False)
    for label in drawing.labels:
        ax.add_artist(ScaledText(label, colour(label.ink, palette))).set_clip_on(False)
    box = drawing.box
    ax.set(xlim=(box.left, box.right), ylim=(box.bottom, box.top), aspect="equal")
    ax.set_axis_off()
    return ax
