"""The Laplacian, its pseudo-inverse and the resistances. Only these are dense.

With a `size`, only that many first rows and columns are computed.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import sympy

from pmg_magic.algebra.fields import Floats, object_array
from pmg_magic.algebra.values import Value, public
from pmg_magic.base.limits import enforce
from pmg_magic.base.watch import admit, checked
from pmg_magic.core.engines import choice, costs
from pmg_magic.core.engines.network import Network, evaluate, evaluate_cancelling
from pmg_magic.core.engines.solution import Solution
from pmg_magic.core.graph.data import GraphData

from .arithmetic import FLOAT, Arithmetic

Matrix = list[list[Value]]

# Up to this size a matrix can be read on a page, so each float in it is right to its last digit.
_PRINTED_VERTICES = 60


def enforce_matrix_size(vertex_count: int) -> None:
    mend = "Single values work at any size: g.resistance(p, q), the measures and the invariants."
    enforce("matrix_vertices", vertex_count, "The graph has too many vertices for a whole matrix", mend)


def laplacian_of(network: Network, size: int | None = None) -> np.ndarray:
    """L = D − A, where an edge of length L has conductance 1/L."""
    data, size = network.data, size or network.data.vertex_count
    matrix = network.field.integers(np.zeros(size * size, dtype=int)).reshape(size, size)
    edges = (data.tails != data.heads) & (np.minimum(data.tails, data.heads) < size)
    tails, heads, conductances = data.tails[edges], data.heads[edges], 1 / network.lengths[edges]
    for p, q in ((tails, heads), (heads, tails)):
        in_rows, inside = p < size, np.maximum(p, q) < size
        np.add.at(matrix, (p[in_rows], p[in_rows]), conductances[in_rows])
        np.subtract.at(matrix, (p[inside], q[inside]), conductances[inside])
    return matrix


def resistances_of(network: Network, size: int | None = None) -> np.ndarray:
    size = size or network.data.vertex_count
    rows = choice.resistances_among(network.circuit(network.divisor({})), size)
    if isinstance(network.field, Floats):
        return rows
    return object_array(entry for row in rows for entry in row).reshape(size, size)


def uniform_solution(network: Network) -> Solution:
    """For the divisor Σ p, which gives the sums of R's rows without R."""
    return network.solve(network.field.integers(np.ones(network.data.vertex_count, dtype=int)))


def pseudo_inverse_diagonal(uniform: Solution, size: int | None = None) -> np.ndarray:
    """l⁺_pp is the mean of r(p, ·), less half the mean of all r."""
    count = uniform.circuit.vertex_count
    return uniform.divisor_resistances(slice(size)) / count - uniform.theta / (2 * count**2)


def pseudo_inverse_of(network: Network, size: int | None = None) -> np.ndarray:
    """l⁺_pq = (l⁺_pp + l⁺_qq − r(p, q))/2. This equals (L − J/v)⁻¹ + J/v, and is far cheaper."""
    resistances, count = resistances_of(network, size), network.data.vertex_count
    if len(resistances) < count:
        diagonal = pseudo_inverse_diagonal(uniform_solution(network), size)
    else:
        means = np.array([row.sum() for row in checked(resistances)]) / count
        diagonal = means - means.sum() / (2 * count)
    return np.array([(diagonal + diagonal[p] - row) / 2 for p, row in enumerate(checked(resistances))])


def as_rows(entries: list[Value], count: int) -> Matrix:
    return [entries[start : start + count] for start in range(0, count * count, count)]


def _matrix(
    data: GraphData, arithmetic: Arithmetic, formula: Callable[[Network, int], np.ndarray], size: int | None
) -> Matrix:
    enforce_matrix_size(data.vertex_count)
    rows = size or data.vertex_count
    if arithmetic.digits:
        mend = "Ask for fewer digits, or for single values: g.resistance(p, q)."
        admit(costs.decimals(rows**2, rows**2, arithmetic.digits), mend)
    run: Any = evaluate_cancelling if data.vertex_count <= _PRINTED_VERTICES else evaluate
    return as_rows(run(data, arithmetic, lambda network: formula(network, rows).ravel()), rows)


def laplacian(data: GraphData, arithmetic: Arithmetic, size: int | None = None) -> Matrix:
    return _matrix(data, arithmetic, laplacian_of, size)


def pseudo_inverse(data: GraphData, arithmetic: Arithmetic, size: int | None = None) -> Matrix:
    return _matrix(data, arithmetic, pseudo_inverse_of, size)


def resistance_matrix(data: GraphData, arithmetic: Arithmetic, size: int | None = None) -> Matrix:
    return _matrix(data, arithmetic, resistances_of, size)


def public_matrix(rows: Matrix, arithmetic: Arithmetic) -> Any:
    if arithmetic == FLOAT:
        return np.array(rows, dtype=float)
    return sympy.Matrix([[public(entry) for entry in row] for row in rows])
