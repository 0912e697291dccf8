"""τ, θ and the measures from L⁺, as Section 3 states them: the reference that every engine must agree with.

The network has an adequate vertex set, `plus` is its L⁺, and l_pq = −1/length is the entry of L at an edge.
"""

from __future__ import annotations

from operator import sub
from typing import NamedTuple

import numpy as np

from pmg_magic.algebra.fields import entrywise, object_array
from pmg_magic.algebra.numbers import Number
from pmg_magic.base.watch import checked

from .engines.network import Network
from .laplacian import pseudo_inverse_diagonal, resistance


class Parts(NamedTuple):
    """All that τ and θ need of L⁺."""

    diagonal: np.ndarray
    edge_resistances: np.ndarray
    weighted_sum: Number  # Σ w(p) w(q) l⁺_pq, where w(p) = υ(p) + 2q(p) = K(p) + 2


def parts_of(network: Network, plus: np.ndarray) -> Parts:
    """The valence υ comes from the graph: L has lost it if parallel edges were ever merged."""
    weights = network.canonical_divisor + 2
    along_edges = resistance(plus, network.data.tails, network.data.heads)
    products = object_array(row @ weights for row in checked(plus))
    return Parts(plus.diagonal(), along_edges, network.field.total(weights * products))


def parts_by_elimination(network: Network) -> Parts:
    """The same without the matrix. By Lemma 3.2, Σ w(p) w(q) l⁺_pq = deg w · Σ w(p) l⁺_pp − θ_w/2."""
    weights = network.canonical_divisor + 2
    solution, diagonal = network.solve(weights), pseudo_inverse_diagonal(network)
    weighted_sum = solution.degree * network.field.total(weights * diagonal) - solution.theta / 2
    return Parts(diagonal, solution.edge_resistances(), weighted_sum)


def tau_terms(network: Network, plus: Parts) -> list[Number]:
    """The three terms of Theorem 3.3, whose sum is τ:

        −(1/12) Σ l_pq (1/l_pq + r(p, q))²,        ¼ Σ l_qs l⁺_qq l⁺_ss,        tr(L⁺)/v.

    The first sum runs over the edges. So does the second here, by the theorem's last line.
    """
    p, q, total = network.data.tails, network.data.heads, network.field.total
    entries = -1 / network.lengths
    rises = entrywise(sub, plus.diagonal[p], plus.diagonal[q])
    return [
        -total(entries * (1 / entries + plus.edge_resistances) ** 2) / 12,
        -total(entries * rises**2) / 4,
        total(plus.diagonal) / network.data.vertex_count,
    ]


def theta_terms(network: Network, plus: Parts) -> list[Number]:
    """The two terms of Theorem 3.6, whose sum is θ:

    2(2ḡ − 2) Σ K(p) l⁺_pp,        −2 Σ (υ(p) + 2q(p))(υ(q) + 2q(q)) l⁺_pq.
    """
    on_diagonal = network.field.total(network.canonical_divisor * plus.diagonal)
    return [2 * (2 * network.genus - 2) * on_diagonal, -2 * plus.weighted_sum]


def canonical_measure(network: Network, plus: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """μ_can by Proposition 3.4: the masses 1 − υ(p)/2, and the densities −(l_pq + l_pq² r(p, q))."""
    data, entries = network.data, -1 / network.lengths
    masses = network.field.integers(2 - data.valences) / 2
    densities = -(entries + entries**2 * resistance(plus, data.tails, data.heads))
    return masses, densities


def admissible_measure(network: Network, plus: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """μ_ad = (2μ_can + δ_K)/2ḡ, equation (7), which is Proposition 3.5."""
    masses, densities = canonical_measure(network, plus)
    return (masses * 2 + network.canonical_divisor) / (2 * network.genus), densities / network.genus
