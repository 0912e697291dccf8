"""Star–mesh elimination of many vertices of low degree at once, as array operations."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmg_magic.algebra.indexed_values import Indices

from .circuit import Mesh, Readings, edge_keys, merged
from .stars import Stars, pair_count, pairs_by_arm

# A star of degree d makes d(d - 1)/2 edges. Past this degree, dense fronts are cheaper.
_LARGEST_DEGREE = 8


class _Group(NamedTuple):
    """Stars of one degree, and where they lie."""

    stars: Stars
    centres: Indices
    edges: Indices
    tips: Indices  # numbered as in the smaller circuit
    mesh: slice  # of the edges before they are merged


@dataclass
class Round:
    """The record of one elimination, which turns readings of the smaller circuit into the larger one's."""

    vertex_count: int
    edge_count: int
    kept_vertices: Indices
    kept_edges: Indices
    groups: list[_Group]
    merged_into: Indices  # for the kept edges, then for each pair of arms of each group of stars

    def restore(self, smaller: Readings) -> Readings:
        along_edges = np.empty(self.edge_count)
        to_base, potential = np.empty(self.vertex_count), np.empty(self.vertex_count)
        known = smaller.along_edges[self.merged_into]
        along_edges[self.kept_edges] = known[: len(self.kept_edges)]
        to_base[self.kept_vertices] = smaller.to_base
        potential[self.kept_vertices] = smaller.potential
        for stars, centres, edges, tips, mesh in self.groups:
            along_arms = np.empty(edges.shape)
            offset = stars.restore(known[mesh].reshape(-1, len(centres)), out=along_arms)
            along_edges[edges] = along_arms
            to_base[centres] = offset + stars.mean(smaller.to_base[tips])
            potential[centres] = stars.potential(smaller.potential[tips])
        return Readings(along_edges, to_base, potential)


def degrees_of(circuit: Mesh) -> Indices:
    count = circuit.vertex_count
    return np.bincount(circuit.tails, minlength=count) + np.bincount(circuit.heads, minlength=count)


def _bits_reversed(count: int) -> NDArray[np.uint32]:
    """The numbers below `count`, each with its lowest 24 bits read backwards."""
    numbers = np.zeros(1, dtype=np.uint32)
    while len(numbers) < count:
        numbers = np.concatenate([numbers, numbers + np.uint32(2**23 // len(numbers))])
    return numbers[:count]


def independent_centres(circuit: Mesh, degrees: Indices) -> Indices:
    """Vertices of low degree, no two of them adjacent."""
    tails, heads = circuit.tails, circuit.heads
    # Lower degrees go first, then even numbers, and so on: a path loses every other vertex.
    priority = (np.minimum(degrees, 255).astype(np.uint32) << 24) | _bits_reversed(len(degrees))
    priority[circuit.base] = 2**32 - 1
    tail_wins = priority.take(tails) < priority.take(heads)
    losers = tails + tail_wins * (heads - tails)
    free = degrees <= _LARGEST_DEGREE
    free[circuit.base] = False
    chosen = free.copy()
    chosen[losers] = False
    # A second pass, among the vertices that no chosen one touches.
    winners = tails + heads - losers
    free[losers.compress(chosen.take(winners))] = False
    free[losers.compress(free.take(winners))] = False
    return np.flatnonzero(free)


def eliminate(circuit: Mesh, centres: Indices, degrees: Indices) -> tuple[Mesh, Round]:
    """Replace the star of each centre, of which these are the degrees, by a mesh.

    The circuit is simplified, and the centres are in order. So each star's tips come in order too.
    """
    count, tails, heads = circuit.vertex_count, circuit.tails, circuit.heads
    is_centre = np.zeros(count, dtype=bool)
    is_centre[centres] = True
    inward, outward = is_centre.take(heads), is_centre.take(tails)
    kept_vertices, kept_edges = np.flatnonzero(~is_centre), np.flatnonzero(inward == outward)
    renumbered = np.empty(count, dtype=np.intp)
    renumbered[kept_vertices] = np.arange(len(kept_vertices))

    arms_in, arms_out = np.flatnonzero(inward), np.flatnonzero(outward)
    by_centre = np.argsort(np.concatenate([heads[arms_in], tails[arms_out]]), kind="stable")
    arms = np.concatenate([arms_in, arms_out])[by_centre]
    all_tips = renumbered[np.concatenate([tails[arms_in], heads[arms_out]])][by_centre]
    first_arms = np.cumsum(degrees) - degrees

    start = len(kept_edges)
    keys = np.empty(start + (degrees * (degrees - 1)).sum() // 2, dtype=np.int64)
    new_conductances, charges = np.empty(len(keys)), circuit.charges[kept_vertices]
    edge_keys(renumbered[tails[kept_edges]], renumbered[heads[kept_edges]], out=keys[:start])
    new_conductances[:start] = circuit.conductances[kept_edges]
    groups = []
    for degree in np.flatnonzero(np.bincount(degrees)).tolist():
        members = np.flatnonzero(degrees == degree)
        places = first_arms[members] + np.arange(degree)[:, None]
        group, edges, tips = centres[members], arms[places], all_tips[places]
        conductances = circuit.conductances[edges]
        stars = Stars.of(conductances, circuit.charges[group])
        np.add.at(charges, tips.ravel(), (stars.weights * stars.charges).ravel())
        mesh = slice(start, start + pair_count(degree) * len(group))
        stars.mesh(conductances, out=new_conductances[mesh].reshape(-1, len(group)))
        for arm, rows in pairs_by_arm(degree):
            edge_keys(tips[arm], tips[arm + 1 :], out=keys[mesh].reshape(-1, len(group))[rows])
        groups.append(_Group(stars, group, edges, tips, mesh))
        start = mesh.stop

    smaller, merged_into = merged(keys, new_conductances, charges, int(renumbered[circuit.base]))
    return smaller, Round(count, len(tails), kept_vertices, kept_edges, groups, merged_into)
