"""A place for every vertex, kept as its pin, and the curves that the figures would draw between them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pmg_magic.base.errors import OptionError
from pmg_magic.core.graph.builder import component_labels
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.drawing import curves
from pmg_magic.render.drawing.family_layouts import FamilyLayout
from pmg_magic.render.drawing.geometry import summary
from pmg_magic.render.drawing.routes import routes
from pmg_magic.render.drawing.shape import shape
from pmg_magic.render.drawing.skeleton import Array, Skeleton

_DECIMALS = 2  # of a pin; an edge is about 1 long
_USUAL_EDGE = (0.4, 6)
_NEAREST = 0.05
_ALONG = np.array([0.5, 0.4, 0.6, 0.3, 0.7])


def is_drawable(data: GraphData) -> bool:
    return summary(data) is None


def places(data: GraphData) -> Array:
    return np.array([complex(*data.pins[vertex]) for vertex in range(data.vertex_count)], dtype=complex)


def arranged(data: GraphData) -> GraphData:
    """A connected graph, pinned where its figure has the vertices. Its own pins stay, if need be rescaled."""
    if not data.vertex_count or not is_drawable(data):
        return data
    skeleton = Skeleton.of(data.vertex_count, data.ends())
    picture, _ = shape(data, skeleton, {})
    data = replace(data, family=None)
    if picture.periods:  # the canvas is no torus
        picture, _ = shape(data, skeleton, {})
    unit = skeleton.unit(picture.points)
    is_usual = _USUAL_EDGE[0] < unit < _USUAL_EDGE[1] and np.abs(picture.points).max() < 1e4
    points = picture.points if is_usual else (picture.points - picture.points.mean()) / unit
    pins = {vertex: _pin(point) for vertex, point in enumerate(points.tolist())}
    kept = {vertex: pin for vertex, pin in data.pins.items() if abs(complex(*pin) - points[vertex]) < 1e-9}
    return replace(data, pins=pins | kept)


def completed(data: GraphData) -> GraphData:
    """`data`, with a place for each vertex that was added without one."""
    unplaced = [vertex for vertex in range(data.vertex_count) if vertex not in data.pins]
    if not unplaced or not is_drawable(data):
        return data
    if len(_pieces(data)) == 1:
        return arranged(data)
    right = max((x for x, _ in data.pins.values()), default=0)
    beside = {vertex: _pin(right + step) for step, vertex in enumerate(unplaced, 1)}
    return replace(data, pins={**data.pins, **beside})


def pinned(data: GraphData, vertex: int, place: complex) -> GraphData:
    if not _is_free(data, place, vertex):
        raise OptionError("Another vertex is in that place. Choose a free one.")
    return replace(data, pins={**data.pins, vertex: _pin(place)})


def middle_of(data: GraphData, edge: int) -> complex:
    """A point near the middle of an edge's curve, where no vertex is."""
    points = curves.at(edge_curves(data)[edge], _ALONG)[0].tolist()
    return next((point for point in points if _is_free(data, point)), points[0])


def edge_curves(data: GraphData) -> list[Array]:
    """Those of the graph's figure. A half-drawn graph has none, so each piece is routed as if alone."""
    points, all_ends, pieces = places(data), data.ends(), _pieces(data)
    if len(pieces) == 1 and data.vertex_count > 1:
        return shape(data, Skeleton.of(data.vertex_count, all_ends), {})[1]
    found: dict[int, Array] = {}
    for vertices in pieces:
        number = {vertex: new for new, vertex in enumerate(vertices)}
        edges = [edge for edge, (tail, _) in enumerate(all_ends) if tail in number]
        ends = [(number[all_ends[edge][0]], number[all_ends[edge][1]]) for edge in edges]
        if edges:
            routed = routes(Skeleton.of(len(vertices), ends), ends, FamilyLayout(points[vertices]))
            found.update(zip(edges, routed, strict=True))
    return [found[edge] for edge in range(data.edge_count)]


def _pieces(data: GraphData) -> list[list[int]]:
    labels = component_labels(data.vertex_count, data.tails, data.heads)
    return [np.flatnonzero(labels == label).tolist() for label in np.unique(labels)]


def _is_free(data: GraphData, place: complex, but_for: int | None = None) -> bool:
    others = (pin for vertex, pin in data.pins.items() if vertex != but_for)
    return all(abs(complex(*pin) - place) >= _NEAREST for pin in others)


def _pin(point: complex) -> tuple[float, float]:
    return round(point.real, _DECIMALS) + 0.0, round(point.imag, _DECIMALS) + 0.0  # never −0.0
