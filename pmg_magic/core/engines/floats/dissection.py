"""Nested dissection: cut every piece of a graph along a level of a breadth-first search, and repeat."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.progress import progress

from .circuit import Mesh
from .fronts import enforce_front_size

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_LEAF_VERTICES = 96
_HUB_DEGREE_RATIO = 10


def dissect(circuit: Mesh) -> tuple[Indices, Indices]:
    """The part of each vertex, and the parent of each part.

    The parts form a tree, in which parents have lower numbers and an edge joins only a part and its
    ancestors. Part 0 holds the base and the hubs, which would spoil every search by their short cuts.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    count = circuit.vertex_count
    ends = np.concatenate([circuit.tails, circuit.heads]), np.concatenate([circuit.heads, circuit.tails])
    graph = csr_array((np.ones(len(ends[0])), tuple(end.astype(np.int32) for end in ends)), (count, count))
    degrees = np.diff(graph.indptr)
    placed = degrees > max(_HUB_DEGREE_RATIO * degrees.mean(), np.sqrt(count))
    placed[circuit.base] = True
    part_of = np.zeros(count, dtype=np.intp)  # until a vertex is placed, the last cut made in its piece
    parents, part_count = [np.array([-1])], 1
    vertices = np.arange(count)
    with progress(np.log2(count / _LEAF_VERTICES), "Ordering") as advance:
        while len(left := np.flatnonzero(~placed)):
            vertices, graph = vertices[left], graph[left][:, left]
            # The graph is symmetric, and asking for strong components spares SciPy a transposition.
            piece_count, pieces = connected_components(graph, connection="strong")
            parents.append(np.empty(piece_count, dtype=np.intp))
            parents[-1][pieces] = part_of[vertices]
            part_of[vertices] = part_count + pieces
            part_count += piece_count
            placed = _cuts(graph, pieces.astype(np.intp))
            enforce_front_size(int(np.bincount(pieces[placed]).max()))  # at once, if it is hopeless
            advance(len(vertices) / count / 2)
    return part_of, np.concatenate(parents)


def _cuts(graph: csr_array, pieces: Indices) -> NDArray[np.bool_]:
    """A separator of each piece; or the whole piece, if it is small or has no small separator."""
    sizes = np.bincount(pieces)
    search = _Search(graph, len(sizes))
    order, _ = search.run(_least_in_each(pieces, np.diff(graph.indptr)))
    last_found = np.zeros(len(sizes), dtype=np.intp)
    np.maximum.at(last_found, pieces[order], np.arange(len(order)))
    levels = search.levels(order[last_found])
    leads_on = _leads_on(graph, levels)

    # The levels of each piece have their own stretch of one array.
    depths = np.zeros(len(sizes), dtype=np.intp)
    np.maximum.at(depths, pieces, levels + 1)
    slots = (np.cumsum(depths) - depths)[pieces] + levels
    piece_of_slot = np.repeat(np.arange(len(sizes)), depths)
    cut = np.bincount(slots.compress(leads_on), minlength=len(piece_of_slot))
    up_to = np.cumsum(np.bincount(slots)) - (np.cumsum(sizes) - sizes)[piece_of_slot]
    pairs_separated = _pairs(up_to - cut, sizes[piece_of_slot] - up_to)
    # The root favours even cuts. Without it, an expander is peeled a few vertices at a time.
    best = _least_in_each(piece_of_slot, -pairs_separated / np.sqrt(np.maximum(cut, 1)))
    stays_whole = (sizes <= _LEAF_VERTICES) | (pairs_separated[best] == 0) | (2 * cut[best] > sizes)
    return stays_whole[pieces] | (leads_on & (slots == best[pieces]))


def _pairs(on_one_side: Indices, on_the_other: Indices) -> NDArray[np.int64]:
    return on_one_side.astype(np.int64) * on_the_other  # indices may have only 32 bits


class _Search:
    """Breadth-first search in all pieces at once, from a new vertex that leads to a source in each."""

    def __init__(self, graph: csr_array, piece_count: int) -> None:
        from scipy.sparse import csr_array

        self._root, self._first_source = graph.shape[0], len(graph.indices)
        arcs = np.concatenate([graph.indices, np.arange(piece_count)], dtype=np.int32)
        starts = np.concatenate([graph.indptr, [len(arcs)]], dtype=np.int32)
        self._graph = csr_array((np.ones(len(arcs)), arcs, starts), (self._root + 1, self._root + 1))

    def run(self, sources: Indices) -> tuple[Indices, Indices]:
        """The vertices in the order in which they are found, and the vertex that each is found from."""
        from scipy.sparse.csgraph import breadth_first_order

        self._graph.indices[self._first_source :] = sources
        order, found_from = breadth_first_order(self._graph, self._root)
        return order[1:].astype(np.intp), found_from[:-1]

    def levels(self, sources: Indices) -> Indices:
        """The number of edges from each vertex to the source in its piece."""
        order, found_from = self.run(sources)
        # A level ends with the last vertex that was found from the level before it.
        found_so_far = len(sources) + np.cumsum(np.bincount(found_from, minlength=len(order))[order])
        ends = [0, len(sources)]
        while ends[-1] < len(order):
            ends.append(found_so_far[ends[-1] - 1])
        levels = np.empty_like(order)
        levels[order] = np.repeat(np.arange(len(ends) - 1), np.diff(ends))
        return levels


def _leads_on(graph: csr_array, levels: Indices) -> NDArray[np.bool_]:
    """Whether each vertex has a neighbour on the next level."""
    # Neighbours are at most one level apart, so the levels modulo 3 tell which is ahead.
    phases = levels % 3
    neighbours_by_phase = graph @ np.eye(3).take(phases, axis=0)
    return neighbours_by_phase[np.arange(len(levels)), (phases + 1) % 3] > 0


def _least_in_each(groups: Indices, values: NDArray[np.number]) -> Indices:
    """For each group, an index at which its values are least."""
    least = np.full(groups.max() + 1, values.max())
    np.minimum.at(least, groups, values)
    candidates = np.flatnonzero(values == least[groups])
    found = np.zeros(len(least), dtype=np.intp)
    np.maximum.at(found, groups[candidates], candidates)
    return found
