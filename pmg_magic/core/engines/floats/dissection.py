"""Nested dissection: cut every piece of a graph at the rim of a breadth-first search, and repeat."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.progress import progress

from .circuit import Mesh, grouping_order
from .fronts import enforce_front_size

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_LEAF_VERTICES = 96
_HUB_DEGREE_RATIO = 10
_LARGEST_SHARE_CUT = 0.75  # a random cubic graph, after the rounds, has no cut much below a half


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
    """A separator of each piece; or the whole piece, if it is small or has no small separator.

    Stop a search at any place. The vertices found by then that have a neighbour yet to be found separate
    the others that were found from the rest.
    """
    sizes = np.bincount(pieces)
    if sizes.max() <= _LEAF_VERTICES:
        return np.ones(len(pieces), dtype=bool)
    stops = np.cumsum(sizes)
    order = _search_from_far_ends(graph, pieces, len(sizes))
    order = order[grouping_order(pieces[order])]
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    reach = _greatest_around(graph, places)

    # For a stop after each place, how many vertices lie before the cut, in it, and after it.
    piece_at, found = pieces[order], np.arange(1, len(order) + 1)
    enclosed = np.cumsum(np.bincount(reach))
    before, cut, after = enclosed - (stops - sizes)[piece_at], found - enclosed, stops[piece_at] - found
    pairs_separated = _pairs(before, after)
    # The root favours even cuts. Without it, an expander is peeled a few vertices at a time.
    ratings = pairs_separated / np.sqrt(np.maximum(cut, 1))
    best = _least_in_each(piece_at, -ratings)
    is_useless = (pairs_separated[best] == 0) | (cut[best] > _LARGEST_SHARE_CUT * sizes)
    stays_whole = (sizes <= _LEAF_VERTICES) | is_useless
    stop = best[pieces]
    return stays_whole[pieces] | ((places <= stop) & (stop < reach))


def _pairs(on_one_side: Indices, on_the_other: Indices) -> NDArray[np.int64]:
    return on_one_side.astype(np.int64) * on_the_other  # indices may have only 32 bits


def _search_from_far_ends(graph: csr_array, pieces: Indices, piece_count: int) -> Indices:
    """The order of a breadth-first search that starts, in each piece, where an earlier one ended."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    # One search serves all pieces, from a new vertex that leads to a source in each.
    root = len(pieces)
    arcs = np.concatenate([graph.indices, _least_in_each(pieces, np.diff(graph.indptr))], dtype=np.int32)
    starts = np.concatenate([graph.indptr, [len(arcs)]], dtype=np.int32)
    rooted = csr_array((np.ones(len(arcs)), arcs, starts), (root + 1, root + 1))
    order = breadth_first_order(rooted, root, return_predecessors=False)[1:]
    last_found = np.zeros(piece_count, dtype=np.intp)
    np.maximum.at(last_found, pieces[order], np.arange(root))
    rooted.indices[-piece_count:] = order[last_found]
    return breadth_first_order(rooted, root, return_predecessors=False)[1:].astype(np.intp)


def _greatest_around(graph: csr_array, values: Indices) -> Indices:
    """For each vertex, the greatest value at it or at a neighbour."""
    joined = np.flatnonzero(np.diff(graph.indptr))
    at_neighbours = np.maximum.reduceat(values.take(graph.indices), graph.indptr[joined])
    greatest = values.copy()
    greatest[joined] = np.maximum(values[joined], at_neighbours)
    return greatest


def _least_in_each(groups: Indices, values: NDArray[np.number]) -> Indices:
    """For each group, an index at which its values are least."""
    least = np.full(groups.max() + 1, values.max())
    np.minimum.at(least, groups, values)
    candidates = np.flatnonzero(values == least[groups])
    found = np.zeros(len(least), dtype=np.intp)
    np.maximum.at(found, groups[candidates], candidates)
    return found
