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
    levels = _levels(graph, _least_in_each(pieces, np.diff(graph.indptr)))
    levels = _levels(graph, _least_in_each(pieces, -levels))
    leads_on = _leads_on(graph, levels)

    # A piece has no more levels than vertices, so its levels fit into its own stretch of one array.
    starts = np.cumsum(sizes) - sizes
    slots = starts[pieces] + levels
    piece_of_slot = np.repeat(np.arange(len(sizes)), sizes)
    cut = np.bincount(slots[leads_on], minlength=len(pieces))
    up_to = np.cumsum(np.bincount(slots, minlength=len(pieces))) - starts[piece_of_slot]
    pairs_separated = _pairs(up_to - cut, sizes[piece_of_slot] - up_to)
    # The root favours even cuts. Without it, an expander is peeled a few vertices at a time.
    best = _least_in_each(piece_of_slot, -pairs_separated / np.sqrt(np.maximum(cut, 1)))
    stays_whole = (sizes <= _LEAF_VERTICES) | (pairs_separated[best] == 0) | (2 * cut[best] > sizes)
    return stays_whole[pieces] | (leads_on & (slots == best[pieces]))


def _pairs(on_one_side: Indices, on_the_other: Indices) -> NDArray[np.int64]:
    return on_one_side.astype(np.int64) * on_the_other  # indices may have only 32 bits


def _levels(graph: csr_array, sources: Indices) -> Indices:
    """The number of edges from each vertex to the source in its piece."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    # One search serves all pieces, from a new vertex that leads to their sources.
    root = graph.shape[0]
    arcs = np.concatenate([graph.indices, sources], dtype=np.int32)
    starts = np.concatenate([graph.indptr, [len(arcs)]], dtype=np.int32)
    order, found_from = breadth_first_order(
        csr_array((np.ones(len(arcs)), arcs, starts), (root + 1,) * 2), root
    )
    # A level ends with the last vertex that was found from the level before it.
    found_so_far = np.cumsum(np.bincount(found_from[:root], minlength=root + 1)[order])
    ends = [0]
    while ends[-1] < root:
        ends.append(found_so_far[ends[-1]])
    levels = np.empty(root, dtype=np.intp)
    levels[order[1:]] = np.repeat(np.arange(len(ends) - 1), np.diff(ends))
    return levels


def _leads_on(graph: csr_array, levels: Indices) -> NDArray[np.bool_]:
    """Whether each vertex has a neighbour on the next level."""
    rows = np.repeat(levels.astype(np.int32), np.diff(graph.indptr))
    ahead = np.flatnonzero(levels.astype(np.int32).take(graph.indices) < rows)
    leads_on = np.zeros(len(levels), dtype=bool)
    leads_on[graph.indices[ahead]] = True
    return leads_on


def _least_in_each(groups: Indices, values: NDArray[np.number]) -> Indices:
    """For each group, an index at which its values are least."""
    least = np.full(groups.max() + 1, values.max())
    np.minimum.at(least, groups, values)
    candidates = np.flatnonzero(values == least[groups])
    found = np.zeros(len(least), dtype=np.intp)
    np.maximum.at(found, groups[candidates], candidates)
    return found
