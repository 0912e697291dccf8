"""A sketch as the JSON that the canvas paints. There a point is [x, y], and y runs downwards."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.render.drawing.inks import SCREEN, colour
from pmg_magic.render.drawing.shading import Shading
from pmg_magic.render.drawing.skeleton import Array

from .history import History
from .sketch import HEIGHT, WIDTH, Caption, Sketch
from .spelling import float_text, typed, vertex_name
from .state import Part, State

Json: TypeAlias = dict[str, object]

_LEGEND_STOPS = 5


def scene_of(history: History, sketch: Sketch) -> Json:
    state, view, chosen = history.state, sketch.view, history.chosen
    return {
        "size": [WIDTH, HEIGHT],
        "view": {"centre": [view.centre.real, view.centre.imag], "scale": view.scale},
        "numbering": history.numbering,
        "chosen": None if chosen is None else part_json(chosen),
        "vertices": [_vertex(state, sketch, vertex) for vertex in range(len(sketch.dots))],
        "edges": [_edge(state, sketch, edge) for edge in range(len(sketch.edges))],
        "captions": list(map(_caption, sketch.captions)),
        "legend": _legend(sketch.shading) if sketch.shading else None,
    }


def _points(points: Array | complex) -> list[object]:
    array = np.asarray(points)
    return np.stack([array.real, -array.imag], axis=-1).round(2).tolist()


def part_json(part: Part) -> Json:
    return {"kind": "edge" if part.is_edge else "vertex", "number": part.number}


def _entry(state: State, part: Part) -> str:
    """What the box holds when the part is clicked."""
    written = state.written(part)
    if isinstance(written, sympy.Symbol):
        return f"{typed(written)} = {typed(state.value(written))}"
    return typed(written)


def _vertex(state: State, sketch: Sketch, vertex: int) -> Json:
    data, dot = state.template, sketch.dots[vertex]
    return {
        "at": _points(dot.centre),
        "radius": dot.radius,
        "ink": dot.ink,
        "isHollow": bool(dot.ring_width),
        "isLacking": bool(data.valences[vertex] < 2 and data.q[vertex] == 0),
        "name": vertex_name(data, vertex),
        "entry": _entry(state, Part(False, vertex)),
    }


def _edge(state: State, sketch: Sketch, edge: int) -> Json:
    stretches = sketch.shading.coloured(edge, 0, 1) if sketch.shading else []
    return {
        "ends": [int(state.template.tails[edge]), int(state.template.heads[edge])],
        "curve": _points(sketch.edges[edge]),
        "shades": [[start, end, colour(level, SCREEN)] for start, end, level in stretches],
        "entry": _entry(state, Part(True, edge)),
    }


def _caption(caption: Caption) -> Json:
    label = caption.label
    return {
        "part": part_json(caption.part),
        "text": caption.text,
        "at": _points(label.baseline),
        "anchor": ("start", "middle", "end")[label.flush + 1],
        "size": label.size,
        "ink": label.ink,
    }


def _legend(shading: Shading) -> Json:
    """The bounds have three digits, or as many as tell them apart."""
    low, high = map(float, shading.range)
    digits = next((d for d in range(3, 12) if float_text(low, d) != float_text(high, d)), 3)
    levels = np.linspace(0, 1, _LEGEND_STOPS).tolist() if high > low else [0.5, 0.5]
    return {
        "low": float_text(low, digits) if high > low else "",
        "high": float_text(high, digits),
        "colours": [colour(level, SCREEN) for level in levels],
    }
