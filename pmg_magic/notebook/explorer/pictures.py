"""The explorer's two pictures: the drawing, whose vertices stay put, and the curve of an invariant."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from pmg_magic.base.errors import PMGraphError
from pmg_magic.core.evaluation.arithmetic import FLOAT
from pmg_magic.core.evaluation.invariants import compute
from pmg_magic.core.graph.builder import substituted
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.drawing.figure import Image, image
from pmg_magic.render.drawing.geometry import layout, summary
from pmg_magic.render.drawing.plot import Series, plot_image
from pmg_magic.render.drawing.shading import shading_for
from pmg_magic.render.typeset import glyphs

from .state import Knob, State


class Pictures:
    def __init__(self) -> None:
        self._case = -1
        self._places: dict[str, np.ndarray] = {}
        self._curve: tuple[Hashable, list[float], list[float]] = (None, [], [])

    def drawing(self, data: GraphData, case: int, overlay: str | None) -> Image:
        if summary(data):
            return image([layout(data)], None, "png", screen=True)
        names = list(map(str, data.vertices))
        if case != self._case:
            self._case, self._places = case, dict(zip(names, layout(data).positions, strict=True))
        positions = np.array([self._places.get(name, (np.nan, np.nan)) for name in names])
        shading = shading_for(data, overlay) if overlay else None
        drawing = layout(data, shading=shading, positions=positions)
        self._places |= zip(names, drawing.positions, strict=True)
        return image([drawing], None, "png", screen=True)

    def plot(self, state: State, knob: Knob, label: str, top: float, name: str, per_length: bool) -> Image:
        """`name` as `knob` runs from 0 to `top`. Moving that same knob moves only the marker."""
        rest = state.turned(knob, top)
        template = rest.template
        key = (template.tails.tobytes(), template.heads.tobytes(), *template.lengths, *template.q)
        key += (*rest.values.items(), knob, name, per_length)
        if self._curve[0] != key:
            # Denser near 0, where the curves bend.
            xs = (top * np.linspace(0.03, 1, 25 if template.edge_count < 300 else 7) ** 2).tolist()
            self._curve = key, xs, [_height(state.turned(knob, x), name, per_length) for x in xs]
        latex = glyphs.invariant(name, per_length).latex()
        series = Series(latex, None, *self._curve[1:])
        return plot_image(label, [series], "png", screen=True, marker_x=float(state.value(knob)))


def _height(state: State, name: str, per_length: bool) -> float:
    """A gap in the curve stands for lengths that are no graph's."""
    try:
        values = {symbol: state.value(symbol) for symbol in state.template.symbols}
        invariants = compute(substituted(state.template, values), FLOAT)
        value = invariants.per_length(per_length).value(name)
    except PMGraphError:
        return np.nan
    return value if isinstance(value, float) else np.nan
