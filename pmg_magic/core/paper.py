"""The paper's algorithm, as its Section 3 states it: the reference that every engine is tested against.

Z. Cinkir, Computation of Polarized Metrized Graph Invariants By Using Discrete Laplacian Matrix.
The functions take a network on an adequate vertex set, over any field. `plus` is L⁺.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from operator import sub
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq_mat

from pmg_magic.algebra.fields import Floats, Rationals, entrywise, object_array
from pmg_magic.algebra.values import Value
from pmg_magic.base.watch import checked

from .engines import choice
from .engines.network import Network, evaluate_cancelling
from .evaluation.arithmetic import Arithmetic
from .evaluation.invariants import NAMES, derive, effectiveness_refusal
from .evaluation.matrices import (
    Matrix,
    as_rows,
    enforce_matrix_size,
    laplacian_of,
    pseudo_inverse_diagonal,
    pseudo_inverse_of,
    uniform_solution,
)
from .evaluation.measures import canonical_divisor
from .graph.data import GraphData
from .normalizer import adequate


def pseudo_inverse(network: Network) -> np.ndarray:
    """L⁺ = (L − J/v)⁻¹ + J/v."""
    share = network.field.whole(1) / network.data.vertex_count
    return _inverse(laplacian_of(network) - share, network) + share


def _inverse(matrix: np.ndarray, network: Network) -> np.ndarray:
    size = len(matrix)
    if isinstance(network.field, Floats):
        return np.linalg.inv(matrix)
    if isinstance(network.field, Rationals):
        return object_array(fmpq_mat(matrix.tolist()).inv().entries()).reshape(size, size)
    work = np.hstack([matrix, network.field.integers(np.eye(size, dtype=int).ravel()).reshape(size, size)])
    for column in range(size):  # Gauss–Jordan
        pivot = next(row for row in range(column, size) if work[row, column])
        work[[column, pivot]] = work[[pivot, column]]
        work[column] = work[column] / work[column, column]
        for row in range(size):
            if row != column and work[row, column]:
                work[row] = work[row] - work[column] * work[row, column]
    return work[:, size:]


def resistance(plus: np.ndarray, p: Any, q: Any) -> Any:
    """r(p, q) = l⁺_pp − 2l⁺_pq + l⁺_qq."""
    return plus[p, p] - plus[p, q] * 2 + plus[q, q]


class Parts(NamedTuple):
    """All that τ and θ need of L⁺. The weights are w(p) = υ(p) + 2q(p)."""

    diagonal: np.ndarray
    edge_resistances: np.ndarray
    weighted_sum: Any  # Σ w(p) w(q) l⁺_pq


def parts_of(network: Network, plus: np.ndarray) -> Parts:
    """The valence υ comes from the graph: L has lost it if parallel edges were ever merged."""
    weights = network.canonical_divisor + 2
    along_edges = resistance(plus, network.data.tails, network.data.heads)
    products = object_array(row @ weights for row in checked(plus))
    return Parts(plus.diagonal(), along_edges, network.field.total(weights * products))


def parts_by_elimination(network: Network) -> Parts:
    """The same without the matrix, from l⁺_pq = (l⁺_pp + l⁺_qq − r(p, q))/2."""
    uniform, weighted = uniform_solution(network), network.solve(network.canonical_divisor + 2)
    diagonal = pseudo_inverse_diagonal(uniform)
    on_diagonal = network.field.total(weighted.circuit.charges * diagonal)
    return Parts(diagonal, uniform.edge_resistances(), weighted.degree * on_diagonal - weighted.theta / 2)


def tau_terms(network: Network, plus: Parts) -> list[Any]:
    """−(1/12) Σ l_pq (1/l_pq + r(p, q))² over the edges, ¼ Σ l_qs l⁺_qq l⁺_ss, and tr(L⁺)/v."""
    p, q, total = network.data.tails, network.data.heads, network.field.total
    entries, diagonal = -1 / network.lengths, plus.diagonal
    rises = entrywise(sub, diagonal[p], diagonal[q])
    return [
        -total(entries * (1 / entries + plus.edge_resistances) ** 2) / 12,
        -total(entries * rises**2) / 4,  # the same sum, taken over the edges
        total(diagonal) / network.data.vertex_count,
    ]


def theta_terms(network: Network, plus: Parts) -> list[Any]:
    """2(2ḡ − 2) Σ K(p) l⁺_pp, and −2 Σ (υ(p) + 2q(p))(υ(q) + 2q(q)) l⁺_pq."""
    on_diagonal = network.field.total(network.canonical_divisor * plus.diagonal)
    return [2 * (2 * network.genus - 2) * on_diagonal, -2 * plus.weighted_sum]


def canonical_measure(network: Network, plus: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Masses 1 − υ(p)/2, and densities −(l_pq + l_pq² r(p, q))."""
    data, entries = network.data, -1 / network.lengths
    densities = -(entries + entries**2 * resistance(plus, data.tails, data.heads))
    return network.field.integers(2 - data.valences) / 2, densities


def admissible_measure(network: Network, plus: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """μ_ad = (2μ_can + δ_K)/2ḡ."""
    masses, densities = canonical_measure(network, plus)
    return (masses * 2 + network.canonical_divisor) / (2 * network.genus), densities / network.genus


@dataclass(frozen=True)
class Steps:
    """Everything that the algorithm passes through. If K is not effective, it stops at τ."""

    adequate: GraphData
    laplacian: Matrix
    pseudo_inverse: Matrix
    divisor: list[Value]
    tau_terms: list[Value]
    theta_terms: list[Value]
    results: dict[str, Value]


def steps(
    data: GraphData,
    arithmetic: Arithmetic,
    invert: Callable[[Network], np.ndarray] = pseudo_inverse_of,
    most_rows: int | None = None,
) -> Steps:
    """Run the algorithm. By default L⁺ comes from the engines, as inverting with symbols is very slow.

    Of a matrix with more than `most_rows` rows, only that corner is computed.
    """
    enforce_matrix_size(data.vertex_count)
    model = adequate(data)
    enforce_matrix_size(model.vertex_count)
    count = min(model.vertex_count, most_rows or model.vertex_count)
    names = NAMES[:1] if effectiveness_refusal(data) else NAMES

    def formula(network: Network) -> list[Any]:
        choice.enforce_squares(network.circuit(network.canonical_divisor))
        if count == model.vertex_count:
            plus = invert(network)
            parts = parts_of(network, plus)
        else:
            plus, parts = pseudo_inverse_of(network, count), parts_by_elimination(network)
        of_tau, of_theta = tau_terms(network, parts), theta_terms(network, parts) if names[1:] else []
        tau, theta, length = sum(of_tau), sum(of_theta), network.field.total(network.lengths)
        results = [derive(name, tau, theta, length, network.genus) for name in names]
        for total, terms in zip(results, (of_tau, of_theta, [tau, length]), strict=False):  # τ, θ and φ
            network.field.require_digits(total, *terms)
        of_tau = [network.field.share_of(tau, term) for term in of_tau]
        of_theta = [network.field.share_of(theta, term) for term in of_theta]
        return [*laplacian_of(network, count).ravel(), *plus.ravel(), *results, *of_tau, *of_theta]

    values = evaluate_cancelling(model, arithmetic, formula)
    laplacian, plus, rest = values[: count**2], values[count**2 : 2 * count**2], values[2 * count**2 :]
    terms = rest[len(names) :]
    results = dict(zip(names, rest, strict=False))
    matrices = as_rows(laplacian, count), as_rows(plus, count)
    return Steps(model, *matrices, canonical_divisor(model), terms[:3], terms[3:], results)
