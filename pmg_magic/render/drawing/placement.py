"""Where the vertices of any graph go: several candidate layouts, and the most readable one wins."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from . import planar
from .alignment import aligned
from .skeleton import TINY, Array, Skeleton, first_least, polygon
from .stress import majorized, opened, starts, stress, wanted_clearances

#: Past this a graph gets one stress layout, whatever its crossings.
MOST_VERTICES_UNTANGLED = 64
_MOST_LINKS_UNTANGLED = 3 * MOST_VERTICES_UNTANGLED
#: Up to this, isomorphic graphs share their layouts: the 4,555 stable graphs of genus 5 have few shapes.
_MOST_VERTICES_SHARED = 10
_CRAMPED = 0.4


@lru_cache(maxsize=4096)
def free_layout(skeleton: Skeleton) -> Array:
    if skeleton.size <= 2:
        return np.arange(skeleton.size, dtype=complex)
    candidates = _candidates(skeleton)
    best = candidates[0]
    if len(candidates) > 1:
        best = candidates[first_least([_cost(skeleton, points) for points in candidates])]
    if not _is_large(skeleton) and _cramps_a_fan(skeleton, best):
        best = opened(skeleton, best[None], {}, 40)[0]
    return aligned(skeleton, best)


def _cramps_a_fan(skeleton: Skeleton, points: Array) -> bool:
    if max(skeleton.multiplicities) == 1:
        return False
    is_fan = np.array(skeleton.multiplicities) > 1
    room = (skeleton.clearances(points) / wanted_clearances(skeleton))[:, is_fan]
    return bool(room.min() < 0.75 * skeleton.unit(points))


def _is_large(skeleton: Skeleton) -> bool:
    return skeleton.size > MOST_VERTICES_UNTANGLED or len(skeleton.links) > _MOST_LINKS_UNTANGLED


def _tries(skeleton: Skeleton) -> int:
    return 1 if _is_large(skeleton) else 8 if skeleton.size <= 16 else 4 if skeleton.size <= 30 else 2


def _candidates(skeleton: Skeleton) -> list[Array]:
    is_shared = skeleton.size <= _MOST_VERTICES_SHARED
    numbers = skeleton.standard_numbers() if is_shared else list(range(skeleton.size))
    simple = Skeleton.of(skeleton.size, ((numbers[tail], numbers[head]) for tail, head in skeleton.links))
    found, is_settled = _relaxed(simple)
    relaxed = [points[numbers] for points in found]
    if is_settled:
        return relaxed
    if not is_shared and (rough := _without_crossings(skeleton, relaxed)):
        return _untangled(skeleton, rough)
    round_one = [polygon(skeleton.size)] if skeleton.size <= 12 else []
    return [*opened(skeleton, np.array(relaxed[: _tries(skeleton) // 2]), {}, 40), *round_one]


@lru_cache(maxsize=1024)
def _relaxed(simple: Skeleton) -> tuple[list[Array], bool]:
    """Layouts of a graph without loops or parallel edges, which an atlas shares, and whether they will do."""
    found = list(majorized(simple, starts(simple, _tries(simple)), {}, 120 if simple.size <= 100 else 30))
    if _is_large(simple):
        return found, True
    found.sort(key=lambda points: round(_cost(simple, points), 3))
    if not simple.crossings(found[0]) and simple.clearances(found[0]).min() > _CRAMPED:
        return found[:1], True
    if simple.size <= 6 and (polyhedral := planar.around_short_cycles(simple)):
        return _untangled(simple, polyhedral), True
    if simple.size <= _MOST_VERTICES_SHARED and (rough := _without_crossings(simple, found)):
        return _untangled(simple, rough), True
    return found, False


def _without_crossings(skeleton: Skeleton, relaxed: list[Array]) -> list[Array]:
    rough = [points for points in relaxed[:2] if not skeleton.crossings(points)]
    return rough + planar.by_outer_face(skeleton, _tries(skeleton))


def _untangled(skeleton: Skeleton, rough: list[Array]) -> list[Array]:
    return list(opened(skeleton, np.array([points / skeleton.unit(points) for points in rough]), {}, 120))


def _cost(skeleton: Skeleton, points: Array) -> float:
    if _is_large(skeleton):
        return stress(skeleton, points)
    points = points / skeleton.unit(points)
    gaps = (skeleton.clearances(points) / wanted_clearances(skeleton)).min(1, initial=1)
    crowding = np.maximum(0.8 / (gaps + 0.03) - 1, 0)
    # Crossings count first, but a vertex that lies on an edge misleads more than any crossing.
    tangle = skeleton.crossings(points) + 3 * int((gaps < 0.03).sum())
    closed_in = sum(not _is_outside(skeleton, points, v) for v, count in enumerate(skeleton.loops) if count)
    return float(
        3 * tangle + crowding.mean() + crowding.max() / 2 + 10 * stress(skeleton, points) + 0.4 * closed_in
    )


def _is_outside(skeleton: Skeleton, points: Array, vertex: int) -> bool:
    angles = np.sort(np.angle(np.delete(points, vertex) - points[vertex]))
    return bool(np.diff(angles, append=angles[0] + 2 * np.pi).max() > 2)


def pinned_layout(skeleton: Skeleton, pins: Mapping[int, complex], free: Array) -> Array:
    """A layout with the pinned vertices where they were asked to be, in the pins' own units."""
    held, places = list(pins), np.array(list(pins.values()))
    spread = np.abs(places - places.mean()).max()
    if spread == 0:
        return free - free[held[0]] + places[0]
    pairs = np.triu_indices(len(held), 1)
    distances = np.abs(places[:, None] - places)[pairs]
    unit = distances.mean() / skeleton.hops[np.ix_(held, held)][pairs].mean()
    scaled = _parted((places - places.mean()) / unit)
    points = np.zeros(skeleton.size, dtype=complex)
    points[held] = scaled
    if len(held) < skeleton.size:
        points = _completed(skeleton, tuple(zip(held, scaled.tolist(), strict=True)), tuple(free.tolist()))
    return points * unit + places.mean()


def _parted(places: Array) -> Array:
    """Vertices pinned to nearly one spot would read as one vertex, so they are set a little apart."""
    together = np.abs(places[:, None] - places) < min(0.02 * np.abs(places).max(), 0.04)
    count, rank = together.sum(1), np.tril(together, -1).sum(1)
    return places + np.where(count > 1, 0.15, 0) * np.exp(2j * np.pi * rank / count + 0.8j)


@lru_cache(maxsize=256)
def _completed(
    skeleton: Skeleton, pinned: tuple[tuple[int, complex], ...], free: tuple[complex, ...]
) -> Array:
    pins = dict(pinned)
    held, places = list(pins), np.array(list(pins.values()))
    fitted = np.array([_fitted(np.array(free), held, places), _fitted(np.conj(free), held, places)])
    fitted[:, held] = places
    if _is_large(skeleton):
        candidates = list(majorized(skeleton, fitted, pins, 20))
    else:
        relaxed = majorized(skeleton, np.vstack([fitted, starts(skeleton, _tries(skeleton))]), pins, 60)
        candidates = [*fitted, *opened(skeleton, np.vstack([fitted, relaxed]), pins, 40)]
    # The free layout, where it fits the pins, keeps a family's look.
    costs = [_cost(skeleton, points) - (0.3 if rank < 2 else 0) for rank, points in enumerate(candidates)]
    return candidates[first_least(costs)]


def _fitted(points: Array, held: list[int], places: Array) -> Array:
    """`points`, turned, scaled and shifted to bring the held ones nearest to their places."""
    points = points - points[held].mean()
    factor = np.vdot(points[held], places - places.mean()) / (np.vdot(points[held], points[held]) + TINY)
    return points * (factor if abs(factor) > 0.01 else 1) + places.mean()
