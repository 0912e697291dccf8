"""The curve of every edge, once the vertices have their places.

Each fan of parallel edges stays nearer to its own chord than to any other, and each loop stays within a
gap between the edges at its vertex. So a layout whose chords do not cross has no crossing at all.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from . import curves
from .family_layouts import FamilyLayout, coordinates, shortest_span
from .skeleton import TINY, Array, Pair, Skeleton, first_least, from_segments, mean

_LOOP_SIZE = 0.62
_BULGES = np.linspace(0.02, 0.5, 25)
_LEFT_ARCS = np.array(
    [curves.at(curves.arc(0, 1, bulge), np.linspace(0.03, 0.97, 15))[0] for bulge in _BULGES]
)
_ARCS = np.array([_LEFT_ARCS, _LEFT_ARCS.conj()])
_FROM_CHORD, _FROM_ENDS = np.abs(from_segments(_ARCS, 0j, 1 + 0j)[0]), np.minimum(abs(_ARCS), abs(_ARCS - 1))
_DETOURS = (0.0, 0.16, -0.16, 0.24, -0.24, 0.32, -0.32, 0.42, -0.42)
_MOST_LINKS_DETOURED = 60


def routes(skeleton: Skeleton, ends: Sequence[Pair], picture: FamilyLayout) -> list[Array]:
    """A curve from tail to head for each edge."""
    points = picture.points
    if picture.periods:
        return [_on_torus(points[tail], points[head], picture.periods) for tail, head in ends]
    unit = skeleton.unit(points)
    middles = _round_bulges(skeleton, points) if picture.is_round else _detours(skeleton, points / unit)
    places = points.tolist()
    waiting: dict[Pair, list[Array]] = {}
    for link, (tail, head) in enumerate(skeleton.links):
        bulges = _fan(skeleton, points, link, middles.item(link))
        waiting[tail, head] = [curves.arc(places[tail], places[head], bulge) for bulge in bulges]
    if any(skeleton.loops):
        waiting |= _loops(skeleton, points, waiting, unit)
    found = [waiting[min(pair), max(pair)].pop(0) for pair in ends]
    return [curves.reverse(c) if tail > head else c for c, (tail, head) in zip(found, ends, strict=True)]


def _on_torus(start: complex, end: complex, periods: tuple[complex, complex]) -> Array:
    """An edge that leaves the parallelogram comes back on the opposite side."""
    span = shortest_span(end - start, periods)
    if abs(start + span - end) < 1e-6:
        return curves.line(start, end)
    here, there = coordinates(start, periods), coordinates(start + span, periods)
    way = min((np.clip(b, 0, 1) - a) / (b - a) for a, b in zip(here, there, strict=True) if not 0 <= b <= 1)
    return np.vstack([curves.line(start, start + way * span), curves.line(end - (1 - way) * span, end)])


def _round_bulges(skeleton: Skeleton, points: Array) -> Array:
    starts, ends = points[skeleton.tails], points[skeleton.heads]
    on_rim = np.isclose(np.abs(starts), np.abs(ends))
    return np.where(on_rim, -np.tan(np.angle(ends * starts.conj()) / 4) / 2, 0)


def _detours(skeleton: Skeleton, points: Array) -> Array:
    """A chord that runs through another vertex, as between pins in a row, bends around it."""
    bulges = np.zeros(len(skeleton.links))
    if not 0 < len(bulges) <= _MOST_LINKS_DETOURED:
        return bulges
    blocked = np.flatnonzero(skeleton.clearances(points).min(0) < 0.015)
    if not len(blocked):
        return bulges
    chords = [curves.sampled(curves.line(points[t], points[h]), 0.05) for t, h in skeleton.links]
    for link in sorted(blocked, key=lambda link: len(chords[link])):
        tail, head = skeleton.links[link]
        others = np.concatenate(chords[:link] + chords[link + 1 :])
        arcs = [curves.sampled(curves.arc(points[tail], points[head], b), 0.05) for b in _DETOURS[1:]]
        choice = first_least([(np.abs(a[4:-4, None] - others) < 0.07).sum() // 4 for a in arcs])
        bulges[link], chords[link] = _DETOURS[1 + choice], arcs[choice]
    return bulges


def _fan(skeleton: Skeleton, points: Array, link: int, middle: float) -> Sequence[float]:
    """The bulges of the edges of one link, from left to right."""
    count = skeleton.multiplicities[link]
    if count == 1:
        return [middle]
    if middle:
        return (middle * np.linspace(1.5, 0.7, count)).tolist()
    if skeleton.size == 2 and not any(skeleton.loops):
        return np.linspace(0.5, -0.5, count).tolist()
    wanted = min(0.5, 0.14 * count - 0.02)
    left_room, right_room = _room(skeleton, points, link)
    left, right = min(left_room, wanted), min(right_room, wanted)
    if min(left, right) >= 0.62 * wanted:
        left = right = min(left, right)
    elif count == 2 and max(left_room, right_room) >= wanted:
        # Hemmed in on one side: a straight edge and a bow look better than two unequal bows.
        left, right = (min(left_room, 0.3), 0) if left > right else (0, min(right_room, 0.3))
    else:
        left, right = min(left_room, 1.6 * wanted - right), min(right_room, 1.6 * wanted - left)
    return [left - (left + right) * edge / (count - 1) for edge in range(count)]


def _room(skeleton: Skeleton, points: Array, link: int) -> tuple[float, float]:
    """The greatest bulge to the left, and to the right, that keeps to this link's share of the plane."""
    tail, head = skeleton.links[link]
    places = ((points - points[tail]) / (points[head] - points[tail])).tolist()  # the link runs from 0 to 1
    chords = [
        (places[start], places[end], (count + 1) / (skeleton.multiplicities[link] + 1))
        for other, ((start, end), count) in enumerate(
            zip(skeleton.links, skeleton.multiplicities, strict=True)
        )
        if other != link and not _crosses_unit(places[start], places[end])
    ]
    if not chords:
        return _BULGES.item(-1), _BULGES.item(-1)
    starts, ends, claims = np.array(chords).T[:, :, None, None, None]
    others = np.abs(from_segments(_ARCS, starts, ends)[0])
    # Chords that lead away only need to be missed; those alongside need a visible gap.
    fits = (_FROM_CHORD * claims.real < others * np.where(others < 0.98 * _FROM_ENDS, 0.55, 0.9)).all((0, 3))
    left, right = fits.cumprod(1).sum(1).tolist()
    return max(left * _BULGES.item(0), 0.004), max(right * _BULGES.item(0), 0.004)


def _crosses_unit(start: complex, end: complex) -> bool:
    """A chord that crosses the one from 0 to 1 anyway takes no room from it."""
    if start.imag * end.imag >= -TINY:
        return False
    meeting = start.real + (end.real - start.real) * start.imag / (start.imag - end.imag)
    return TINY < meeting < 1 - TINY


class _Gap(NamedTuple):
    start: float
    width: float


def _loops(
    skeleton: Skeleton, points: Array, fans: dict[Pair, list[Array]], unit: float
) -> dict[Pair, list[Array]]:
    if not fans:
        count = skeleton.loops[0]
        half_angle = np.pi / 2 if count == 1 else min(1.0, 0.82 * np.pi / count)
        turns = np.exp(-2j * np.pi * np.arange(count) / count) * (1j if count % 2 else -1)
        return {(0, 0): [points[0] + 0.8 * turn * curves.petal(half_angle) for turn in turns]}
    ink = np.concatenate([curves.sampled(curve, 0.03 * unit) for fan in fans.values() for curve in fan])
    looped = [vertex for vertex, count in enumerate(skeleton.loops) if count]
    places = points.tolist()
    found = {}
    for vertex in looped:
        here = places[vertex]
        leaving = [
            c.item(1) if pair[0] == vertex else c.item(-2)
            for pair in fans
            if vertex in pair
            for c in fans[pair]
        ]
        angles = sorted(cmath.phase(handle - here) for handle in leaving)
        gaps = [_Gap(start, end - start) for start, end in pairwise([*angles, angles[0] + 2 * np.pi])]
        rivals = np.array([(places[other] - here) / unit for other in looped if other != vertex])
        outwards = (here - mean(places)) / unit + 0.1j
        petals = _petals(skeleton.loops[vertex], gaps, (ink - here) / unit, rivals, outwards)
        found[vertex, vertex] = [here + unit * curve for curve in petals]
    return found


def _petals(count: int, gaps: list[_Gap], ink: Array, rivals: Array, outwards: complex) -> list[Array]:
    """`count` loops at 0, each given to the gap in which it can be largest."""
    shares = [0] * len(gaps)
    polar = np.abs(ink), np.angle(ink)

    @cache
    def sector(gap: _Gap, share: int) -> tuple[float, float, Array]:
        return _sector(gap, share, polar, rivals)

    def demerit(gap: _Gap, share: int) -> float:
        half_angle, size, _ = sector(gap, share + 1)
        facing = math.cos(gap.start + gap.width / 2 - cmath.phase(outwards))
        return -size * math.sqrt(half_angle) * (1 + 0.05 * facing)

    for _ in range(count):
        shares[first_least(list(map(demerit, gaps, shares))) if len(gaps) > 1 else 0] += 1
    found = []
    for gap, share in zip(gaps, shares, strict=True):
        if share:
            half_angle, size, turns = sector(gap, share)
            found += [size * turn * curves.petal(half_angle) for turn in turns]
    return found


def _sector(gap: _Gap, count: int, ink: tuple[Array, Array], rivals: Array) -> tuple[float, float, Array]:
    """The half angle, the size and the directions of `count` loops in a gap."""
    margin = min(0.35, gap.width / (4 * count + 2))
    pitch = min((gap.width - 2 * margin) / count, np.pi if count == 1 else 2 * np.pi / 3)
    half_angle = np.pi / 2 if count == 1 and gap.width > 3.8 else min(0.95, 0.41 * pitch)
    middle = gap.start + gap.width / 2
    turns = np.array([cmath.rect(1, middle - pitch * (loop - (count - 1) / 2)) for loop in range(count)])
    size = _LOOP_SIZE * (1 if half_angle > 1 else 1.1 if half_angle > 0.5 else 1.3)
    distances, angles = ink
    aside = np.abs((angles - middle + np.pi) % (2 * np.pi) - np.pi) - pitch * (count - 1) / 2
    within = aside < min(half_angle + margin / 3, gap.width / 2 - pitch * (count - 1) / 2 - margin / 2)
    # A petal lies inside the circle on its axis, whose reach falls off as the cosine.
    reach = np.cos(np.minimum(np.maximum(aside[within], 0), 1.2))
    size = min(size, 0.72 * (distances[within] / reach).min(initial=np.inf))
    if len(rivals):
        outline = (turns[:, None] * curves.sampled(curves.petal(half_angle), 0.2)).reshape(-1, 1)
        size = min(size, 0.44 / max((outline / rivals).real.max(), TINY))
    return half_angle, size, turns
