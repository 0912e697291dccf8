"""The order of the stages: a band, or rounds of stars while they pay and then one front or a tree of them."""

from __future__ import annotations

import numpy as np

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.progress import job, progress

from . import fronts, rounds
from .band import bandwidth, solve_in_band
from .circuit import FloatArray, Mesh, Readings, simplified
from .multifrontal import solve_by_fronts

# A front of this size costs as much as one round.
_FEW_VERTICES = 100
# A front of this size costs less than importing SciPy to dissect it.
_ONE_FRONT_VERTICES = 1200
_DENSE_SHARE_OF_PAIRS = 0.1
_LEAST_SHARE_ELIMINATED = 0.06
# A round that adds edges faster than it removes vertices thickens the cuts that come after it.
_LARGEST_GROWTH = 1.1
# A band's work for each vertex, and its number of array operations, grow as the square of its width.
_WIDEST_BAND, _BAND_VERTICES = 8, 50


def solve(
    vertex_count: int, tails: Indices, heads: Indices, lengths: FloatArray, charges: FloatArray, base: int
) -> Readings:
    """r(tail, head) by edge, r(v, base) by vertex, and the potential of `charges` grounded at `base`.

    The graph is connected. It may have loops, where r is 0, and parallel edges.

    >>> triangle = np.array([0, 1, 2]), np.array([1, 2, 0]), np.array([1.0, 1.0, 2.0])
    >>> solve(3, *triangle, np.zeros(3), 0).along_edges
    array([0.75, 0.75, 1.  ])
    """
    circuit = Mesh(tails, heads, 1 / lengths, np.asarray(charges, dtype=float), base)
    with job():
        if vertex_count <= _FEW_VERTICES or (vertex_count <= _ONE_FRONT_VERTICES and _is_dense(circuit)):
            return _solve_in_one_front(circuit)
        proper = np.flatnonzero(tails != heads) if (tails == heads).any() else slice(None)
        conductances = circuit.conductances[proper]
        readings = _solve_sparse(Mesh(tails[proper], heads[proper], conductances, circuit.charges, base))
    along_edges = np.zeros(len(tails))
    along_edges[proper] = readings.along_edges
    return readings._replace(along_edges=along_edges)


def all_resistances(vertex_count: int, tails: Indices, heads: Indices, lengths: FloatArray) -> FloatArray:
    """The matrix of the resistances between all pairs of vertices."""
    return _dense(tails, heads, 1 / lengths, np.zeros(vertex_count))[0]


def _is_dense(circuit: Mesh) -> bool:
    return len(circuit.tails) >= _DENSE_SHARE_OF_PAIRS * circuit.vertex_count**2 / 2


def _solve_sparse(circuit: Mesh) -> Readings:
    width = bandwidth(circuit)
    if width <= _WIDEST_BAND and circuit.vertex_count >= _BAND_VERTICES * width**2:
        return solve_in_band(circuit, width)
    circuit, merged_into = simplified(circuit)
    readings = _solve_in_rounds(circuit)
    return readings._replace(along_edges=readings.along_edges[merged_into])


def _bulk(circuit: Mesh) -> int:
    return circuit.vertex_count * len(circuit.tails)


def _solve_in_rounds(circuit: Mesh) -> Readings:
    records = []
    with progress(circuit.vertex_count, "Eliminating") as advance:
        while circuit.vertex_count > _FEW_VERTICES:
            degrees = rounds.degrees_of(circuit)
            centres = rounds.independent_centres(circuit, degrees)
            if len(centres) < _LEAST_SHARE_ELIMINATED * circuit.vertex_count:
                break
            smaller, record = rounds.eliminate(circuit, centres, degrees[centres])
            if _bulk(smaller) > _LARGEST_GROWTH * _bulk(circuit):
                break
            circuit = smaller
            records.append(record)
            advance(len(centres))
    if circuit.vertex_count <= _ONE_FRONT_VERTICES or _is_dense(circuit):
        readings = _solve_in_one_front(circuit)
    else:
        readings = solve_by_fronts(circuit)
    while records:
        readings = records.pop().restore(readings)
    return readings


def _solve_in_one_front(circuit: Mesh) -> Readings:
    count = circuit.vertex_count
    swap = np.arange(count)  # puts the base last, and is its own inverse
    swap[[circuit.base, -1]] = count - 1, circuit.base
    tails, heads = swap[circuit.tails], swap[circuit.heads]
    resistances, potential = _dense(tails, heads, circuit.conductances, circuit.charges[swap])
    return Readings(resistances[tails, heads], resistances[-1, swap], potential[swap])


def _dense(
    tails: Indices, heads: Indices, conductances: FloatArray, charges: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """All resistances, and the potential grounded at the last vertex."""
    count = len(charges)
    fronts.enforce_front_size(count)
    matrix, potential = np.zeros((count, count)), np.zeros(count)
    cells = np.ravel_multi_index((np.minimum(tails, heads), np.maximum(tails, heads)), matrix.shape)
    np.add.at(matrix.ravel(), cells, conductances)
    matrix.ravel()[:: count + 1] = 0  # loops carry no current
    with fronts.threads_for(count), progress(2 * fronts.work(count - 1, count), "Eliminating") as advance:
        front, _ = fronts.eliminate(matrix, charges, count - 1, advance)
        matrix[-1, -1] = 0  # the conductances are spent: from here on the matrix holds resistances
        front.restore(matrix, potential, advance)
    return matrix, potential
