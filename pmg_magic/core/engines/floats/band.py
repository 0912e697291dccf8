"""Cyclic reduction: rounds of stars that need no search, as every edge joins vertices with close numbers.

The vertices are cut into blocks so long that no edge skips one. A link is two consecutive blocks and the
base, with a number for each pair of these vertices. Eliminating the block that two links share makes them
one, so each round halves the chain. An array has a column for each link, and its rows are as in `stars`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.progress import progress

from .circuit import FloatArray, Mesh, Readings
from .stars import Stars, pair_count


class _Layout(NamedTuple):
    """For each row of a link, its row in a union of two links if it is the first, and if it is the second.

    The vertices of a union are in the order: shared block, first block, last block, base.
    """

    pairs: Indices
    vertices: Indices


def bandwidth(circuit: Mesh) -> int:
    """The largest difference between the ends of an edge that does not touch the base; at least 1."""
    is_inner = (circuit.tails != circuit.base) & (circuit.heads != circuit.base)
    return int((np.abs(circuit.tails - circuit.heads) * is_inner).max(initial=1))


def solve_in_band(circuit: Mesh, width: int) -> Readings:
    """The circuit has no loops, and at most this bandwidth."""
    count, base, size = circuit.vertex_count, circuit.base, 2 * width + 1
    link_count = -(-count // width)  # each begins with a block of the graph
    # The base leaves its place in the chain. That place and those past the end hang from it, idle.
    spare = np.r_[base, count : (link_count + 1) * width]
    spare_links = np.minimum(spare // width, link_count - 1)
    cells = _cells(circuit, width, link_count)
    pairs = np.zeros((pair_count(size), link_count))
    np.add.at(pairs.ravel(), cells, circuit.conductances)
    base_rows = _row_of_pair(size)[:-1, -1]
    pairs[base_rows[spare - spare_links * width], spare_links] = 1
    vertices = np.zeros((size, link_count))
    vertices[:width] = np.pad(circuit.charges, (0, -count % width)).reshape(-1, width).T

    with progress(2 * link_count, "Eliminating") as advance:
        _solve_chain(pairs, vertices, _layout(width), advance)
    to_base, potential = pairs[base_rows[:width]].T.ravel()[:count], vertices[:width].T.flatten()[:count]
    to_base[base] = potential[base] = 0
    return Readings(pairs.ravel()[cells], to_base, potential)


def _cells(circuit: Mesh, width: int, link_count: int) -> Indices:
    """Where each edge lies in the flattened array of pairs."""
    low, high = np.minimum(circuit.tails, circuit.heads), np.maximum(circuit.tails, circuit.heads)
    grounded = np.flatnonzero((low == circuit.base) | (high == circuit.base))
    low[grounded] += high[grounded] - circuit.base
    links = low // width
    starts = links * width
    low -= starts
    high -= starts
    high[grounded] = 2 * width
    return (_row_of_pair(2 * width + 1) * link_count).take(low * (2 * width + 1) + high) + links


def _row_of_pair(size: int) -> Indices:
    rows = np.zeros((size, size), dtype=np.intp)
    rows[np.triu_indices(size, 1)] = np.arange(pair_count(size))
    return rows + rows.T


def _layout(width: int) -> _Layout:
    shared, first, last = np.arange(3 * width).reshape(3, width)
    vertices = np.stack([np.r_[first, shared, 3 * width], np.r_[shared, last, 3 * width]], axis=1)
    i, j = np.triu_indices(2 * width + 1, 1)
    return _Layout(_row_of_pair(3 * width + 1)[vertices[i], vertices[j]], vertices)


def _solve_chain(
    pairs: FloatArray, vertices: FloatArray, layout: _Layout, advance: Callable[[float], None]
) -> None:
    """Turn the conductances of the pairs into resistances, and the vertices' charges into potentials."""
    width, count = len(vertices) // 2, vertices.shape[1]
    if count == 1:
        stars = _eliminate(pairs, vertices, 2 * width)
        vertices[-1] = 0
        _restore(pairs, vertices, stars)
        return
    # A link that is left over passes through the last column, in the rows where the others end up.
    joined = count // 2
    union_pairs = np.zeros((pair_count(3 * width + 1), count - joined))
    union_vertices = np.zeros((3 * width + 1, count - joined))
    unions = union_pairs[:, :joined], union_vertices[:, :joined]
    shorter = union_pairs[-len(pairs) :], union_vertices[width:]
    copies = [
        *_matching_rows(pairs, union_pairs, layout.pairs),
        *_matching_rows(vertices, union_vertices, layout.vertices),
    ]
    for of_link, of_union in copies:
        of_union += of_link
    stars = _eliminate(*unions, width)
    advance(joined)
    _solve_chain(*shorter, layout, advance)
    _restore(*unions, stars)
    advance(joined)
    for of_link, of_union in copies:
        of_link[:] = of_union


def _matching_rows(
    links: FloatArray, unions: FloatArray, places: Indices
) -> Iterator[tuple[FloatArray, FloatArray]]:
    """Views of the same numbers in the links and in their unions."""
    joined = links.shape[1] // 2
    for row, (in_first, in_second) in zip(links, places.tolist(), strict=True):
        yield row[0 : 2 * joined : 2], unions[in_first, :joined]
        yield row[1::2], unions[in_second, :joined]
    yield links[:, 2 * joined :], unions[-len(links) :, joined:]


def _eliminate(conductances: FloatArray, charges: FloatArray, count: int) -> list[Stars]:
    """Eliminate the first `count` vertices of each column, one after another."""
    eliminated = []
    mesh = np.empty_like(conductances)
    for centre in range(count):
        arms, conductances = np.split(conductances, [len(charges) - 1 - centre])
        stars = Stars.of(arms, charges[centre].copy())
        conductances += stars.mesh(arms, out=mesh[: len(conductances)])
        charges[centre + 1 :] += stars.weights * stars.charges
        eliminated.append(stars)
    return eliminated


def _restore(resistances: FloatArray, potentials: FloatArray, eliminated: list[Stars]) -> None:
    for centre, stars in reversed(list(enumerate(eliminated))):
        degree = len(stars.weights)
        arms, between_tips = np.split(resistances[-pair_count(degree + 1) :], [degree])
        stars.restore(between_tips, out=arms)
        potentials[centre] = stars.potential(potentials[centre + 1 :])
