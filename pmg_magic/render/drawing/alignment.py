"""Turning a layout the way one would draw it: symmetric about an axis, level, and wider than tall."""

from __future__ import annotations

import numpy as np

from .skeleton import Array, Skeleton, first_least, mean

_MOST_VERTICES_MIRRORED = 24
_MIRROR_TOLERANCE = 0.06


def aligned(skeleton: Skeleton, points: Array) -> Array:
    points = points - mean(points.tolist())
    spans = points[skeleton.heads] - points[skeleton.tails]
    marks, kinds = _marks(skeleton, points)
    longest = np.sqrt((marks**2).sum() + 1e-6)
    directions = np.array([longest])
    if skeleton.size <= _MOST_VERTICES_MIRRORED:
        directions = np.concatenate([spans, points[np.abs(points) > 0.1], directions])
    angles = np.angle(directions) % (np.pi / 2)
    distinct: dict[float, float] = {}
    for rounded, angle in zip(angles.round(2).tolist(), angles.tolist(), strict=True):
        distinct.setdefault(rounded, angle)
    angles = np.array(list(distinct.values()))
    turns = np.exp(-1j * angles)
    turn = np.append(turns, -1j * turns)[first_least(_untidiness(marks, kinds, spans, turns))]
    points, marks = points * turn, marks * turn
    heights = marks.imag.tolist()
    lean = mean(heights) - (max(heights) + min(heights)) / 2
    order = np.arange(skeleton.size) - (skeleton.size - 1) / 2
    is_upside_down = lean > 0.02 or (lean > -0.02 and order @ points.imag > 1e-3)
    is_backwards = order @ points.real < -1e-3
    return points.real * (-1 if is_backwards else 1) + 1j * points.imag * (-1 if is_upside_down else 1)


def _marks(skeleton: Skeleton, points: Array) -> tuple[Array, Array]:
    """Points that stand for the vertices, links and loops, and which of them look alike."""
    middles = (points[skeleton.heads] + points[skeleton.tails]) / 2
    looped = [vertex for vertex, count in enumerate(skeleton.loops) if count]
    places = points.tolist()
    outwards = np.array(
        [places[v] - mean([places[w] for w in skeleton.neighbours[v]]) for v in looped], dtype=complex
    )
    tips = points[looped] + 0.5 * outwards / np.maximum(np.abs(outwards), 0.1)
    kinds = [*skeleton.loops, *(-count for count in skeleton.multiplicities), *[0.5] * len(tips)]
    return np.concatenate([points, middles, tips]), np.array(kinds)


def _untidiness(marks: Array, kinds: Array, spans: Array, turns: Array) -> Array:
    """The cost of each turn, and then of each with a quarter turn more, which swaps the two axes."""
    marks = (marks - marks.sum() / len(marks)) * turns[:, None]
    directions = spans / np.abs(spans) * turns[:, None]
    slopes = np.abs(np.concatenate([directions.imag, directions.real]))
    level = ((slopes < 0.03) + 0.7 * (slopes > 0.9995)).sum(1) / len(spans)
    width, height = (side.max(1) - side.min(1) for side in (marks.real, marks.imag))
    tallness = 4 * (height - width) / (height + width)
    costs = np.concatenate([tallness, -tallness]) - level
    if marks.shape[1] <= 4 * _MOST_VERTICES_MIRRORED:
        upright, lying = _symmetries(marks, kinds)
        costs -= np.concatenate([1.3 * upright + lying, 1.3 * lying + upright])
    return costs


def _symmetries(marks: Array, kinds: Array) -> Array:
    """For the vertical axis and the horizontal: 1 if a row of marks is its mirror image, ½ but for kinds."""
    radii = np.abs(marks[0])
    ones, others = np.nonzero(np.abs(radii[:, None] - radii) < _MIRROR_TOLERANCE)  # only these can match
    firsts = np.searchsorted(ones, np.arange(len(radii)))
    mirrored = marks[:, ones].conj() * np.array([-1, 1])[:, None, None]
    matches = np.abs(mirrored - marks[:, others]) < _MIRROR_TOLERANCE
    both = np.array([matches, matches & (kinds[ones] == kinds[others])])
    return np.logical_or.reduceat(both, firsts, axis=3).all(3).sum(0) / 2
