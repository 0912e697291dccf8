"""Star–mesh elimination of many vertices of low degree at once, as array operations."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmg_magic.algebra.indexed_values import Indices

from .circuit import FloatArray, Mesh, Readings, simplified

# A star of degree d makes d(d - 1)/2 edges. Past this degree, dense fronts are cheaper.
_LARGEST_DEGREE = 8
_SELECTION_PASSES = 2


class _Stars(NamedTuple):
    """Stars of one degree. The two-dimensional arrays have a row for each arm and a column for each star."""

    centres: Indices
    edges: Indices
    tips: Indices  # numbered as in the smaller circuit
    weights: FloatArray  # each arm's share of the star's conductance
    to_tips: FloatArray  # the resistance from the centre to all its tips joined
    charges: FloatArray


@dataclass
class Round:
    """The record of one elimination, which turns readings of the smaller circuit into the larger one's."""

    vertex_count: int
    edge_count: int
    kept_vertices: Indices
    kept_edges: Indices
    stars: list[_Stars]
    merged_into: Indices  # for the kept edges, then for each pair of arms of each group of stars

    def restore(self, smaller: Readings) -> Readings:
        along_edges = np.empty(self.edge_count)
        to_base, potential = np.empty(self.vertex_count), np.empty(self.vertex_count)
        known = smaller.along_edges[self.merged_into]
        start = len(self.kept_edges)
        along_edges[self.kept_edges] = known[:start]
        to_base[self.kept_vertices] = smaller.to_base
        potential[self.kept_vertices] = smaller.potential
        for centres, edges, tips, weights, to_tips, charges in self.stars:
            mean_to_tip = np.zeros_like(weights)
            for i, j in combinations(range(len(tips)), 2):
                between = known[start : start + len(centres)]
                mean_to_tip[i] += weights[j] * between
                mean_to_tip[j] += weights[i] * between
                start += len(centres)
            offset = to_tips - _mean(weights, mean_to_tip) / 2
            along_edges[edges] = offset + mean_to_tip
            to_base[centres] = offset + _mean(weights, smaller.to_base[tips])
            potential[centres] = charges * to_tips + _mean(weights, smaller.potential[tips])
        return Readings(along_edges, to_base, potential)


def _mean(weights: FloatArray, values: FloatArray) -> FloatArray:
    return np.einsum("ij,ij->j", weights, values)


def independent_centres(circuit: Mesh) -> tuple[Indices, Indices]:
    """Vertices of low degree, no two of them adjacent, in order of degree; and their degrees."""
    count, tails, heads = circuit.vertex_count, circuit.tails, circuit.heads
    degrees = np.bincount(tails, minlength=count) + np.bincount(heads, minlength=count)
    degrees[circuit.base] = _LARGEST_DEGREE + 1
    small_degrees = np.minimum(degrees, _LARGEST_DEGREE + 1).astype(np.uint8)
    # Lower degrees go first. Ties are broken by a scrambled number, or a path would lose one vertex a round.
    scrambled = np.arange(count, dtype=np.uint32) * np.uint32(2654435769)
    priority = (small_degrees.astype(np.uint32) << 28) | (scrambled >> 4)
    tail_wins = priority[tails] < priority[heads]
    winners, losers = np.where(tail_wins, tails, heads), np.where(tail_wins, heads, tails)
    undecided = small_degrees <= _LARGEST_DEGREE
    chosen: NDArray[np.bool_] = np.zeros(count, dtype=bool)
    for _ in range(_SELECTION_PASSES):
        unbeaten = undecided.copy()
        unbeaten[losers.compress(undecided[winners])] = False
        chosen |= unbeaten
        undecided &= ~unbeaten
        undecided[losers.compress(unbeaten[winners])] = False
    centres = np.flatnonzero(chosen)
    centres = centres[np.argsort(small_degrees[centres], kind="stable")]
    return centres, degrees[centres]


def eliminate(circuit: Mesh, centres: Indices, degrees: Indices) -> tuple[Mesh, Round]:
    """Replace the star of each centre by a mesh. The circuit has no loops and no parallel edges."""
    count, tails, heads = circuit.vertex_count, circuit.tails, circuit.heads
    rank = np.full(count, -1, dtype=np.int32)
    rank[centres] = np.arange(len(centres))
    star_of_edge = np.maximum(rank[tails], rank[heads])
    kept_edges, arms = np.flatnonzero(star_of_edge < 0), np.flatnonzero(star_of_edge >= 0)
    arms = arms[np.argsort(star_of_edge[arms], kind="stable")]
    kept_vertices = np.flatnonzero(rank < 0)
    renumbered = np.zeros(count, dtype=np.intp)  # 0 at the centres, so that an arm's ends add up to its tip
    renumbered[kept_vertices] = np.arange(len(kept_vertices))
    tails, heads = renumbered[tails], renumbered[heads]

    new_tails, new_heads = [tails[kept_edges]], [heads[kept_edges]]
    new_conductances, charges = [circuit.conductances[kept_edges]], circuit.charges[kept_vertices]
    stars = []
    for degree, size in enumerate(np.bincount(degrees).tolist()):
        if not size:
            continue
        group, centres = centres[:size], centres[size:]
        edges, arms = arms[: size * degree].reshape(size, degree).T.copy(), arms[size * degree :]
        tips, conductances = tails[edges] + heads[edges], circuit.conductances[edges]
        total = conductances.sum(axis=0)
        weights, own_charges = conductances / total, circuit.charges[group]
        np.add.at(charges, tips.ravel(), (weights * own_charges).ravel())
        for i, j in combinations(range(degree), 2):
            new_tails.append(tips[i])
            new_heads.append(tips[j])
            new_conductances.append(conductances[i] * weights[j])
        stars.append(_Stars(group, edges, tips, weights, 1 / total, own_charges))

    meshed = np.concatenate(new_tails), np.concatenate(new_heads), np.concatenate(new_conductances)
    smaller, merged_into = simplified(Mesh(*meshed, charges, int(renumbered[circuit.base])))
    return smaller, Round(count, len(tails), kept_vertices, kept_edges, stars, merged_into)
