"""The discrete Laplacian L, its pseudo-inverse L⁺, and the resistances that L⁺ gives: Section 3.

A `size` asks for only that many first rows and columns.
"""

from __future__ import annotations

import numpy as np

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.watch import checked

from .engines.network import Network


def laplacian(network: Network, size: int | None = None) -> np.ndarray:
    """L = D − A, where A(p, q) = 1/length for an edge from p to q, and D makes each row add up to 0.

    The paper takes an adequate vertex set. On any other, parallel edges add up and loops drop out, which
    keeps the resistances but loses the valences.

    >>> from pmg_magic import families
    >>> families.complete(3, 2).laplacian()[0, :]
    Matrix([[1, -1/2, -1/2]])
    """
    data, size = network.data, size or network.data.vertex_count
    matrix = network.field.integers(np.zeros(size * size, dtype=int)).reshape(size, size)
    edges = (data.tails != data.heads) & (np.minimum(data.tails, data.heads) < size)
    tails, heads, conductances = data.tails[edges], data.heads[edges], 1 / network.lengths[edges]
    for p, q in ((tails, heads), (heads, tails)):
        in_rows, inside = p < size, np.maximum(p, q) < size
        np.add.at(matrix, (p[in_rows], p[in_rows]), conductances[in_rows])
        np.subtract.at(matrix, (p[inside], q[inside]), conductances[inside])
    return matrix


def pseudo_inverse(network: Network) -> np.ndarray:
    """The Moore–Penrose inverse L⁺ = (L − J/v)⁻¹ + J/v, equation (11). J is all ones, of size v × v."""
    share = network.field.whole(1) / network.data.vertex_count
    return network.inverse(laplacian(network) - share) + share


def resistance(plus: np.ndarray, p: Indices, q: Indices) -> np.ndarray:
    """r(p, q) = l⁺_pp − 2l⁺_pq + l⁺_qq, Lemma 3.2, for each pair of vertices p[i], q[i]."""
    return plus[p, p] - plus[p, q] * 2 + plus[q, q]


def pseudo_inverse_diagonal(network: Network, size: int | None = None) -> np.ndarray:
    """l⁺_pp, without the rest of L⁺.

    Sum Lemma 3.2 over q, and then over p. The rows of L⁺ add up to 0, by Remark 3.1, so

        l⁺_pp = (1/v) Σ_q r(p, q) − (1/2v²) Σ_{q, s} r(q, s).
    """
    count, sums = network.data.vertex_count, network.with_unit_charges
    return sums.divisor_resistances(slice(size)) / count - sums.theta / (2 * count**2)


def pseudo_inverse_from_resistances(network: Network, size: int | None = None) -> np.ndarray:
    """L⁺ again, from Lemma 3.2 read backwards: l⁺_pq = (l⁺_pp + l⁺_qq − r(p, q))/2.

    >>> from pmg_magic import families
    >>> families.banana(1, 4).pseudo_inverse()
    Matrix([
    [ 1, -1],
    [-1,  1]])
    """
    resistances, diagonal = network.resistances(size), pseudo_inverse_diagonal(network, size)
    return np.array([(diagonal + diagonal[p] - row) / 2 for p, row in enumerate(checked(resistances))])
