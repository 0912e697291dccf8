"""A graph's vertices and edges in the plane, and the sizes at which to try its labels."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from pmg_magic.core.graph.data import GraphData

from . import curves
from .family_layouts import FamilyLayout, family_picture
from .model import Box
from .placement import free_layout, pinned_layout
from .routes import routes
from .skeleton import Array, Pair, Skeleton, mean
from .strips import strip_picture
from .styles import Style

_GROWTH = 1.2


def shape(data: GraphData, skeleton: Skeleton, kept: dict[int, complex]) -> tuple[FamilyLayout, list[Array]]:
    """The vertices and the edges' curves. `kept` positions overrule pins, and pins a family's picture."""
    ends = tuple(data.ends())
    picture = family_picture(data) if data.family else strip_picture(skeleton, data.vertices)
    pins = kept or {vertex: complex(*pin) for vertex, pin in sorted(data.pins.items())}
    if len(pins) > 1:
        picture = _pinned(skeleton, pins, picture)
    picture = picture or FamilyLayout(free_layout(skeleton))
    return picture, _routes(skeleton, ends, tuple(picture.points.tolist()), picture.is_round, picture.periods)


def _pinned(skeleton: Skeleton, pins: dict[int, complex], family: FamilyLayout | None) -> FamilyLayout:
    if len(pins) < skeleton.size:
        free = family.points if family and not family.periods else free_layout(skeleton)
        return FamilyLayout(pinned_layout(skeleton, pins, free))
    points = np.array(list(pins.values()))
    if family:
        scale = np.abs(points).max() / np.abs(family.points).max()
        if scale and np.allclose(points / scale, family.points):
            return family.scaled(scale)
    return FamilyLayout(pinned_layout(skeleton, pins, points if np.ptp(points) else free_layout(skeleton)))


@lru_cache(maxsize=256)
def _routes(
    skeleton: Skeleton,
    ends: tuple[Pair, ...],
    points: tuple[complex, ...],
    is_round: bool,
    periods: tuple[complex, complex] | None,
) -> list[Array]:
    return routes(skeleton, ends, FamilyLayout(np.array(points), is_round, periods))


def _clearance(skeleton: Skeleton, picture: FamilyLayout) -> float:
    """The tightest spot: between a vertex and a chord that misses it, two vertices, or parallel edges."""
    if picture.periods or picture.is_round:
        return np.inf
    points = picture.points
    fans = 2.5 * np.abs(points[skeleton.heads] - points[skeleton.tails]) / skeleton.multiplicities
    gaps = np.concatenate(
        [skeleton.clearances(points), np.abs(points[:, None] - points) / 2, fans], axis=None
    )
    return float(gaps[gaps > 0.02 * skeleton.unit(picture.points)].min(initial=np.inf))


def scales_to_try(skeleton: Skeleton, picture: FamilyLayout, edges: list[Array], style: Style) -> list[float]:
    """The factors to try in turn: from the usual size up to the largest that fits a page."""
    if not edges:
        return [1.0]
    pieces = np.concatenate(edges)
    box = Box.around(np.concatenate([picture.points, curves.sampled(pieces, curves.length(pieces))]))

    def fitting(room: tuple[float, float]) -> float:
        return 1 / max(box.width / room[0], box.height / room[1])

    chords = [
        abs(curve.item(-1) - curve.item(0)) for curve in edges if not picture.periods or len(curve) == 1
    ]
    unit = mean([chord for chord in chords if chord > 1e-6 * box.width] or [1.0])
    largest = fitting(style.largest)
    unit = min(unit, _clearance(skeleton, picture) / 0.3)
    natural = max(style.edge_length / unit, fitting(style.least))
    needed = style.shortest_edge / unit
    scales = [min(natural, max(fitting(style.usual), needed), largest)]
    while scales[-1] < largest and len(scales) < 7:
        scales.append(min(scales[-1] * _GROWTH, largest))
    return scales
