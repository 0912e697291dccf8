"""A state laid out on the canvas, whose middle is 0. Lengths are in points, and y runs upwards."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.base.errors import PMGraphError
from pmg_magic.render.drawing import curves
from pmg_magic.render.drawing.labels import Wish, set_labels
from pmg_magic.render.drawing.model import Box, Dot, Label
from pmg_magic.render.drawing.shading import Shading
from pmg_magic.render.drawing.skeleton import Array
from pmg_magic.render.drawing.words import plain

from .arrangement import edge_curves, places
from .spelling import equation, formula, vertex_name
from .state import Part, State

WIDTH, HEIGHT = 350, 190
_MARGIN, _LEAST_MARGIN = 22, 6
_BLANK_SCALE, _LARGEST_SCALE = 62.5, 125
_MOST_LABELLED = 40  # edges, and vertices
_FEW_EDGES = 12  # more get smaller labels
_RADIUS, _GAP = 3.2, 3.8


class View(NamedTuple):
    """The point of the pins' plane in the middle of the canvas, and the size of its unit."""

    centre: complex = 0j
    scale: float = _BLANK_SCALE

    def of(self, points: Array) -> Array:
        return (points - self.centre) * self.scale


class Caption(NamedTuple):
    part: Part
    text: str
    label: Label


@dataclass(frozen=True, eq=False)
class Sketch:
    view: View
    dots: list[Dot]
    edges: list[Array]
    captions: list[Caption]
    shading: Shading | None


def sketch_of(state: State, view: View | None, shading: Shading | None) -> Sketch:
    """A `view` stays for as long as the graph is within it. None asks for the one that fits best."""
    data = state.template
    if not data.vertex_count:
        return Sketch(view or View(), [], [], [], None)
    points, routed = places(data), edge_curves(data)
    view = _view_of(np.concatenate([points, *(curves.sampled(curve, 0.1) for curve in routed)]), view)
    edges = [view.of(curve) for curve in routed]
    dots = _dots(state, view.of(points), shading)
    return Sketch(view, dots, edges, _captions(state, dots, edges), shading)


def _view_of(ink: Array, view: View | None) -> View:
    if view is not None:
        seen = view.of(ink)
        if max(abs(seen.real).max() - WIDTH / 2, abs(seen.imag).max() - HEIGHT / 2) <= -_LEAST_MARGIN:
            return view
    box = Box.around(ink)
    if not (box.width or box.height):
        return View(box.centre)
    fitting = 1 / max(box.width / (WIDTH - 2 * _MARGIN), box.height / (HEIGHT - 2 * _MARGIN))
    return View(box.centre, min(fitting, view.scale if view else _LARGEST_SCALE))


def _dots(state: State, points: Array, shading: Shading | None) -> list[Dot]:
    """As in a figure, a point mass makes a dot larger, and hollow if it is negative."""
    nearest = np.sort(np.abs(points[:, None] - points), axis=1)[:, 1] if len(points) > 1 else [np.inf]
    radius = float(np.clip(0.2 * np.median(nearest), 0.8, _RADIUS))
    masses = shading.relative_masses if shading else None
    dots = []
    for vertex, point in enumerate(points.tolist()):
        mass = 0.0 if masses is None else float(masses[vertex])
        ink = "line" if state.template.q[vertex] == 0 else "q"
        dots.append(Dot(point, radius * (1 + 0.8 * abs(mass) ** 0.5), ink, 1 if mass < 0 else 0))
    return dots


def _captions(state: State, dots: list[Dot], edges: list[Array]) -> list[Caption]:
    wanted = list(_wanted_captions(state))
    wishes = [
        Wish(label, edge=part.number) if part.is_edge else Wish(label, vertex=part.number)
        for part, _, label in wanted
    ]
    labels = set_labels(wishes, edges, dots, [], _GAP).labels
    return [caption._replace(label=_within(label)) for caption, label in zip(wanted, labels, strict=True)]


def _wanted_captions(state: State) -> Iterator[Caption]:
    data = state.template
    size = 10 if data.edge_count <= _FEW_EDGES else 8

    def caption(part: Part, text: str, ink: str) -> Caption:
        return Caption(part, text, Label(plain(text, len(text)), 0, size - (ink != "text"), ink))

    if data.edge_count <= _MOST_LABELLED:
        for edge, length in enumerate(data.lengths):
            yield caption(Part(True, edge), with_value(state, length), "text")
    if data.vertex_count <= _MOST_LABELLED:
        for vertex, q in enumerate(data.q):
            yield caption(Part(False, vertex), vertex_name(data, vertex), "name")
            if q != 0:
                yield caption(Part(False, vertex), with_value(state, q, "q"), "q")


def with_value(state: State, written: Scalar, name: str = "") -> str:
    """A length or a q with what it comes to, such as "2a = 3", after its `name` if it has one."""
    text = equation(name, written) if name else formula(written)
    if scalars.free_symbols(written):
        with suppress(PMGraphError):  # as on a division by 0, which the table's place explains
            return equation(text, scalars.substitute(written, state.numbers))
    return text


def _within(label: Label) -> Label:
    room = (complex(WIDTH, HEIGHT) - label.words.extent(label.size)) / 2 - (2 + 2j)
    x, y = (
        np.clip(label.centre.real, -room.real, room.real),
        np.clip(label.centre.imag, -room.imag, room.imag),
    )
    return replace(label, centre=complex(x, y))
