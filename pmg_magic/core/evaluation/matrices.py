"""The Laplacian, its pseudo-inverse and the resistances. Only these are dense.

With a `size`, only that many first rows and columns are computed.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.values import Value, public
from pmg_magic.base.limits import enforce
from pmg_magic.base.watch import admit
from pmg_magic.core import laplacian as definitions
from pmg_magic.core.engines import costs
from pmg_magic.core.engines.network import Network
from pmg_magic.core.graph.data import GraphData

from .arithmetic import FLOAT, Arithmetic
from .precision import evaluate, evaluate_cancelling

Matrix = list[list[Value]]

# Up to this size a matrix can be read on a page, so each float in it is right to its last digit.
_PRINTED_VERTICES = 60


def enforce_matrix_size(vertex_count: int) -> None:
    mend = "Single values work at any size: g.resistance(p, q), the measures and the invariants."
    enforce("matrix_vertices", vertex_count, "The graph has too many vertices for a whole matrix", mend)


def as_rows(entries: list[Value]) -> Matrix:
    count = math.isqrt(len(entries))
    return [entries[start : start + count] for start in range(0, count * count, count)]


def _matrix(
    data: GraphData, arithmetic: Arithmetic, formula: Callable[[Network, int], np.ndarray], size: int | None
) -> Matrix:
    enforce_matrix_size(data.vertex_count)
    rows = size or data.vertex_count
    if arithmetic.digits:
        mend = "Ask for fewer digits, or for single values: g.resistance(p, q)."
        admit(costs.decimals(rows**2, rows**2, arithmetic.digits), mend)
    run = evaluate_cancelling if data.vertex_count <= _PRINTED_VERTICES else evaluate
    return as_rows(run(data, arithmetic, lambda network: {(): formula(network, rows)})[()])


def laplacian(data: GraphData, arithmetic: Arithmetic, size: int | None = None) -> Matrix:
    return _matrix(data, arithmetic, definitions.laplacian, size)


def pseudo_inverse(data: GraphData, arithmetic: Arithmetic, size: int | None = None) -> Matrix:
    return _matrix(data, arithmetic, definitions.pseudo_inverse_from_resistances, size)


def resistance_matrix(data: GraphData, arithmetic: Arithmetic, size: int | None = None) -> Matrix:
    return _matrix(data, arithmetic, Network.resistances, size)


def public_matrix(rows: Matrix, arithmetic: Arithmetic) -> np.ndarray | sympy.Matrix:
    if arithmetic == FLOAT:
        return np.array(rows, dtype=float)
    return sympy.Matrix([[public(entry) for entry in row] for row in rows])
