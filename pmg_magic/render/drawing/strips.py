"""Strips, rings, wheels and fans that were built edge by edge, known by their shape and drawn as such.

Loops and parallel edges play no part, so a necklace is a cycle here.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.symbols import indices_of, name_parts

from .family_layouts import FamilyLayout, concentric, rectangle
from .skeleton import Pair, Skeleton, polygon

#: The vertices across a strip, for each step along it.
Rungs: TypeAlias = list[list[int]]

_FEWEST_VERTICES = 5  # smaller graphs are too many things at once
_MOST_STARTS = 100
_FAN_STEP, _WIDEST_FAN = np.radians(36), np.radians(160)


def strip_picture(skeleton: Skeleton, names: Sequence[Vertex]) -> FamilyLayout | None:
    if skeleton.size < _FEWEST_VERTICES:
        return None
    return _cycle(skeleton) or _with_hub(skeleton) or _of_squares(skeleton) or _braced(skeleton, names)


def _placed(order: Sequence[int], picture: FamilyLayout) -> FamilyLayout:
    """The picture whose points are listed in this order of the vertices."""
    return FamilyLayout(picture.points[np.argsort(order)], picture.is_round)


def _walk(neighbours: dict[int, list[int]]) -> list[int] | None:
    """The vertices in order, if they form one path or one cycle."""
    if any(len(found) > 2 for found in neighbours.values()):
        return None
    walk = [min(neighbours, key=lambda vertex: len(neighbours[vertex]))]
    while onward := [vertex for vertex in neighbours[walk[-1]] if vertex not in (walk[0], *walk[-2:])]:
        walk.append(onward[0])
    return walk if len(walk) == len(neighbours) else None


def _cycle(skeleton: Skeleton) -> FamilyLayout | None:
    walk = _walk(dict(enumerate(skeleton.neighbours))) if len(skeleton.links) == skeleton.size else None
    return _placed(walk, FamilyLayout(polygon(skeleton.size))) if walk else None


def _with_hub(skeleton: Skeleton) -> FamilyLayout | None:
    """A wheel or a fan: one vertex is joined to all of a cycle or of a path."""
    count = skeleton.size - 1
    hub = max(range(skeleton.size), key=lambda vertex: len(skeleton.neighbours[vertex]))
    if len(skeleton.neighbours[hub]) < count:
        return None
    rim = _walk({v: [w for w in skeleton.neighbours[v] if w != hub] for v in skeleton.neighbours[hub]})
    if rim is None:
        return None
    if len(skeleton.links) == 2 * count:
        is_simple = max(skeleton.multiplicities) == 1
        return _placed([*rim, hub], FamilyLayout(np.append(polygon(count), 0), is_round=is_simple))
    angles = np.linspace(0.5, -0.5, count) * min(_FAN_STEP * (count - 1), _WIDEST_FAN)
    return _placed([*rim, hub], FamilyLayout(np.append(1j * np.exp(1j * angles), 0)))


def _of_squares(skeleton: Skeleton) -> FamilyLayout | None:
    """A ladder or a grid; or one closed up to a prism, a cylinder or a Möbius ladder."""
    if max(map(len, skeleton.neighbours)) > 4:
        return None
    links = set(skeleton.links)
    for first, second in _first_rungs(skeleton):
        rungs = _unrolled(skeleton, first, second)
        if rungs and _squares(rungs) <= links and (picture := _strip_or_ring(rungs, links - _squares(rungs))):
            return picture
    return None


def _first_rungs(skeleton: Skeleton) -> Iterator[tuple[list[int], list[int]]]:
    """Each way in which two neighbouring rungs could start at a vertex of the border."""
    neighbours = skeleton.neighbours
    start = min(range(skeleton.size), key=lambda vertex: len(neighbours[vertex]))
    for along in neighbours[start]:
        unfinished = [([start], [along])]
        for first, second in unfinished:
            if len(first) > 1:
                yield first, second
            if len(first) ** 2 < skeleton.size and len(unfinished) < _MOST_STARTS:  # no wider than long
                unfinished += [
                    ([*first, one], [*second, other])
                    for one in neighbours[first[-1]]
                    for other in neighbours[second[-1]]
                    if other in neighbours[one] and {one, other}.isdisjoint(first + second)
                ]


def _unrolled(skeleton: Skeleton, first: list[int], second: list[int]) -> Rungs | None:
    """All the rungs, if each vertex of one has a single way onward until none is left."""
    rungs, seen = [first, second], {*first, *second}
    while len(seen) < skeleton.size:
        onward = [[w for w in skeleton.neighbours[v] if w not in seen] for v in rungs[-1]]
        if any(len(ways) != 1 for ways in onward):
            return None
        rungs.append([way for (way,) in onward])
        seen.update(rungs[-1])
    return rungs if len(rungs) * len(first) == skeleton.size and len(rungs) >= max(3, len(first)) else None


def _links(ones: Sequence[int], others: Sequence[int]) -> set[Pair]:
    return {(min(pair), max(pair)) for pair in zip(ones, others, strict=False)}


def _squares(rungs: Rungs) -> set[Pair]:
    across = (_links(rung, rung[1:]) for rung in rungs)
    return set().union(*across, *(_links(*pair) for pair in pairwise(rungs)))


def _strip_or_ring(rungs: Rungs, closing: set[Pair]) -> FamilyLayout | None:
    first, last = rungs[0], rungs[-1]
    if not closing:
        return _placed(np.ravel(rungs).tolist(), rectangle(len(rungs), len(first)))
    if closing not in (_links(first, last), _links(first, last[::-1])):
        return None
    points = concentric(len(rungs), len(first)).points
    if closing != _links(first, last):  # the twist goes to the bottom
        points = points * np.exp(-1j * np.angle(1j * (points[0] + points[len(rungs) - 1])))
    return _placed(np.transpose(rungs).ravel().tolist(), FamilyLayout(points))


def _braced(skeleton: Skeleton, names: Sequence[Vertex]) -> FamilyLayout | None:
    """A strip or ring with both diagonals in its squares. Only its names, as p_i and s_i, tell its sides."""
    tracks: dict[tuple[str, tuple[int, ...]], dict[int, int]] = {}
    for vertex, name in enumerate(map(str, names)):
        if not (indices := indices_of(name)):
            return None
        tracks.setdefault((name_parts(name)[0], indices[:-1]), {})[indices[-1]] = vertex
    steps = sorted(next(iter(tracks.values())))
    if len(tracks) < 2 or any(sorted(track) != steps for track in tracks.values()):
        return None
    rungs = [[track[step] for track in tracks.values()] for step in steps]
    links = set(skeleton.links)
    if len(rungs) < 3 or len(rungs) * len(tracks) != skeleton.size:
        return None
    braces = [_links(one, other[1:]) | _links(one[1:], other) for one, other in pairwise([*rungs, rungs[0]])]
    if not links.issuperset(set().union(*braces[:-1])):
        return None
    return _strip_or_ring(rungs, links.difference(_squares(rungs), *braces))
