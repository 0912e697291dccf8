"""Layouts in which distances on the page follow the number of edges between vertices.

Every function works on several layouts at once, one a row, since NumPy's cost is mostly per call.
"""

from __future__ import annotations

import random
from collections.abc import Mapping

import numpy as np

from .skeleton import TINY, Array, Skeleton, from_segments

_REPULSION = 1.5
_SETTLED = 2e-4  # of an edge's length, in one round


def starts(skeleton: Skeleton, count: int) -> Array:
    """Seeded layouts to improve: the first two near classical scaling, the others at random."""
    generator, size = random.Random(0), skeleton.size
    noise = np.array([generator.random() - 0.5 for _ in range(2 * count * size)]).reshape(count, 2, size)
    squares = skeleton.hops**2
    gram = squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares
    for row, rounds in zip(noise, (30, 4), strict=False):
        # Unlike an eigensolver, iteration picks the same vectors of a repeated eigenvalue everywhere.
        axes = row
        for _ in range(rounds):
            axes = axes @ gram + axes * np.trace(gram) / size
            axes[0] /= np.linalg.norm(axes[0])
            axes[1] -= axes[0] * (axes[0] @ axes[1])
            axes[1] /= np.linalg.norm(axes[1]) + TINY
        row[:] = axes * np.sqrt(np.abs(((axes @ gram) * axes).sum(1)))[:, None] + 0.01 * row
    return noise[:, 0] + 1j * noise[:, 1]


def _weights(skeleton: Skeleton) -> Array:
    return np.where(skeleton.hops > 0, np.maximum(skeleton.hops, 1) ** -2, 0)


def majorized(skeleton: Skeleton, layouts: Array, pins: Mapping[int, complex], rounds: int) -> Array:
    """Stress majorization, with the pinned vertices held still."""
    weights = _weights(skeleton)
    laplacian = np.diag(weights.sum(1)) - weights
    held, places = list(pins), np.array(list(pins.values()), dtype=complex)
    laplacian[held] = np.eye(skeleton.size)[held]
    inverse = np.linalg.inv(laplacian if pins else laplacian + 1).T.astype(complex)
    pull = weights * skeleton.hops
    for _ in range(rounds):
        apart = layouts[:, :, None] - layouts[:, None, :]
        forces = (apart * (pull / (np.abs(apart) + TINY))).sum(2)
        forces[:, held] = places
        layouts, before = forces @ inverse, layouts
        if np.abs(layouts - before).max() < _SETTLED:
            break
    return layouts


def stress(skeleton: Skeleton, points: Array) -> float:
    """The mean square relative error of the distances, at the scale that makes it least."""
    pairs = skeleton.hops > 0
    ratios = np.abs(points[:, None] - points)[pairs] / skeleton.hops[pairs]
    return float(1 - ratios.mean() ** 2 / (ratios**2).mean())


def wanted_clearances(skeleton: Skeleton) -> Array:
    """How far from each link other vertices should keep. A fan of parallel edges needs more room."""
    return np.minimum(0.42 + 0.2 * np.array(skeleton.multiplicities), 1.1)


def opened(skeleton: Skeleton, layouts: Array, pins: Mapping[int, complex], rounds: int) -> Array:
    """Lower the stress and push vertices off edges, by moves that never add a crossing.

    A crossing can only appear when a vertex passes over an edge, so neither may move half of their distance.
    """
    tails, heads, hops, weights = skeleton.tails, skeleton.heads, skeleton.hops, _weights(skeleton)
    at_tail, at_head = np.eye(skeleton.size)[tails], np.eye(skeleton.size)[heads]
    ignored = np.where(skeleton.incident, 1e6, TINY)
    springs, wanted = weights.sum(1), wanted_clearances(skeleton)
    for _ in range(rounds):
        apart = layouts[:, :, None] - layouts[:, None, :]
        forces = (apart * (weights * (hops / (np.abs(apart) + TINY) - 1))).sum(2)
        away, along = from_segments(layouts[:, :, None], layouts[:, None, tails], layouts[:, None, heads])
        gaps = np.abs(away) + ignored
        firmness = _REPULSION * np.maximum(wanted / gaps - 1, 0) / gaps
        pushes = away * firmness
        on_heads = (pushes * along).sum(1)
        forces += pushes.sum(2) - (pushes.sum(1) - on_heads) @ at_tail - on_heads @ at_head
        slopes = (firmness > 0) * (_REPULSION * wanted) / gaps**2
        at_heads = (slopes * along).sum(1)
        stiffness = springs + slopes.sum(2) + (slopes.sum(1) - at_heads) @ at_tail + at_heads @ at_head
        moves = forces / stiffness
        reach = 0.45 * np.minimum(gaps.min(2), (gaps.min(1)[:, None, :] + 1e6 * ~skeleton.incident).min(2))
        moves *= np.minimum(1, reach / (np.abs(moves) + TINY))
        moves[:, list(pins)] = 0
        layouts = layouts + moves
        if np.abs(moves).max() < _SETTLED:
            break
    return layouts
