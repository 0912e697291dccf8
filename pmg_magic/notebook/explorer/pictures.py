"""The explorer's two painted pictures: the still of the canvas, and the curve of an invariant."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from pmg_magic.algebra.values import to_decimal
from pmg_magic.base.errors import PMGraphError
from pmg_magic.core.evaluation.arithmetic import FLOAT
from pmg_magic.core.evaluation.invariants import compute
from pmg_magic.core.graph.builder import substituted
from pmg_magic.render.drawing import curves
from pmg_magic.render.drawing.figure import Image, image
from pmg_magic.render.drawing.legend import colour_bar
from pmg_magic.render.drawing.model import Drawing, Stroke, ink_box
from pmg_magic.render.drawing.plot import PlotSeries, plot_image
from pmg_magic.render.typeset import glyphs

from .sketch import Sketch
from .state import Knob, State


def still(sketch: Sketch) -> Image:
    """The canvas as a picture, for where it cannot run."""
    shading, strokes = sketch.shading, []
    for edge, curve in enumerate(sketch.edges):
        if shading:
            stretches = shading.coloured(edge, 0, 1)
            strokes += [Stroke(curves.part(curve, start, end), 2.4, level) for start, end, level in stretches]
        else:
            strokes.append(Stroke(curve, 1))
    labels = [caption.label for caption in sketch.captions]
    if shading:
        bar, bounds = colour_bar(shading, ink_box(strokes, sketch.dots, labels))
        strokes, labels = strokes + bar, labels + bounds
    box = ink_box(strokes, sketch.dots, labels).grown(4)
    return image([Drawing(np.zeros((0, 2)), strokes, sketch.dots, labels, box)], None, "png", screen=True)


class Plotter:
    def __init__(self) -> None:
        self._curve: tuple[Hashable, list[float], list[float]] = (None, [], [])

    def plot(self, state: State, knob: Knob, top: float, name: str, per_length: bool) -> Image:
        """`name` as `knob` runs from 0 to `top`. Moving that same knob moves only the marker."""
        rest = state.turned(knob, top)
        template = rest.template
        key = (template.tails.tobytes(), template.heads.tobytes(), *template.lengths, *template.q)
        key += (*rest.values.items(), knob, name, per_length)
        if self._curve[0] != key:
            # Denser near 0, where the curves bend.
            xs = (top * np.linspace(0.03, 1, 25 if template.edge_count < 300 else 7) ** 2).tolist()
            self._curve = key, xs, [_height(state.turned(knob, x), name, per_length) for x in xs]
        label = f"L_{knob + 1}" if isinstance(knob, int) else knob.name
        latex = glyphs.invariant(name, per_length).latex()
        series = PlotSeries(latex, None, *self._curve[1:])
        here = float(to_decimal(state.value(knob), 17))
        return plot_image(label, [series], "png", screen=True, marker_x=here if abs(here) <= top else None)


def _height(state: State, name: str, per_length: bool) -> float:
    """A gap in the curve stands for lengths that are no graph's."""
    try:
        invariants = compute(substituted(state.template, state.numbers), FLOAT)
        value = invariants.per_length(per_length).value(name)
    except PMGraphError:
        return np.nan
    return value if isinstance(value, float) else np.nan
