"""K, τ and θ from resistances, and the four invariants that follow from them.

Throughout, r is effective resistance, y is any fixed vertex, ℓ is the total length and g is the genus ḡ.
Loops and parallel edges stay as they are: nothing here needs an adequate vertex set.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from operator import mul
from typing import NamedTuple, TypeVar

import numpy as np

from pmg_magic.algebra.fields import Field, entrywise
from pmg_magic.algebra.numbers import Number, Vector

_Counts = TypeVar("_Counts", int, np.ndarray)


def canonical_divisor(valence: _Counts, q: _Counts) -> _Counts:
    """K(p) = υ(p) − 2 + 2q(p), equation (5), at one vertex or at an array of them.

    A loop counts twice in the valence υ. The degree of K is 2ḡ − 2, by equation (6).

    >>> canonical_divisor(np.array([3, 1]), np.array([0, 2])).tolist()
    [1, 3]
    """
    return valence - 2 + q * 2


def tau(
    field: Field,
    lengths: np.ndarray,
    resistances: np.ndarray,
    rises: Iterable[Number],
    scale: Number | int = 1,
) -> Number:
    """τ = ¼ ∫ (∂r(x, y)/∂x)² dx, Lemma 2.1, integrated along each edge e = (p, q) of length L:

        τ = Σ (L − r(p, q))²/12L + (r(p, y) − r(q, y))²/4L.

    This is Theorem 3.3 with y in place of the mean over all vertices. `resistances` are the r(p, q) and
    `rises` the r(p, y) − r(q, y), both multiplied by `scale`. A loop gives L/12, and a bridge L/4.

    >>> from pmg_magic.algebra.fields import Floats
    >>> tau(Floats(), lengths=np.array([12.0, 4.0]), resistances=np.array([0, 4]), rises=np.array([0, 4]))
    2.0
    """

    def term(length: Number, resistance: Number, rise: Number) -> Number:
        shortfall = length * scale - resistance
        return (shortfall * shortfall + rise * rise * 3) / length

    return field.total(entrywise(term, lengths, resistances, rises)) / (scale * scale * 12)


def theta(field: Field, divisor: np.ndarray, to_base: np.ndarray, potential: np.ndarray) -> Number:
    """θ_D = Σ D(p) D(q) r(p, q) over ordered pairs of vertices. For D = K it is θ, equation (8).

    Let G be the inverse of the Laplacian grounded at y. Lemma 3.2 holds with G in place of L⁺, and
    G(p, p) = r(p, y). So, as in Theorem 3.6,

        θ_D = 2 deg D · Σ D(p) r(p, y) − 2 DᵀGD.

    `to_base` are the r(p, y), and `potential` is GD.
    """
    divisor_to_base = field.total(entrywise(mul, divisor, to_base))
    energy = field.total(entrywise(mul, divisor, potential))
    return (field.total(divisor) * divisor_to_base - energy) * 2


class Basis(NamedTuple):
    """τ, θ and ℓ. Every invariant is a linear combination of these, with coefficients in the genus."""

    tau: Vector
    theta: Vector
    length: Vector


def phi(of: Basis, g: Number) -> Vector:
    """φ = 3ḡZ − (ε + ℓ)/4, equation (9). By Theorem 2.3, φ = (5ḡ − 2)τ/ḡ + θ/4ḡ − ℓ/4."""
    return of.tau * ((5 * g - 2) / g) + of.theta / (4 * g) - of.length / 4


def lambda_(of: Basis, g: Number) -> Vector:
    """λ = (ḡ − 1)φ/6(2ḡ + 1) + (ε + ℓ)/12, equation (9). By Theorem 2.3,

    λ = (3ḡ − 3)τ/(4ḡ + 2) + θ/(16ḡ + 8) + (ḡ + 1)ℓ/(16ḡ + 8).
    """
    from_tau = of.tau * ((3 * g - 3) / (4 * g + 2))
    return from_tau + of.theta / (16 * g + 8) + of.length * ((g + 1) / (16 * g + 8))


def epsilon(of: Basis, g: Number) -> Vector:
    """ε = ∬ r(x, y) δ_K(x) μ_ad(y), equation (9). By Theorem 2.3, ε = (4ḡ − 4)τ/ḡ + θ/2ḡ."""
    return of.tau * ((4 * g - 4) / g) + of.theta / (2 * g)


def Z(of: Basis, g: Number) -> Vector:
    """Z = ½ ∬ r(x, y) μ_ad(x) μ_ad(y), equation (9). By Theorem 2.3, Z = (2ḡ − 1)τ/ḡ² + θ/8ḡ²."""
    return of.tau * ((2 * g - 1) / g**2) + of.theta / (8 * g**2)


#: The six invariants, by the names of their attributes, in the order of every table.
INVARIANTS: dict[str, Callable[[Basis, Number], Vector]] = {
    "tau": lambda of, g: of.tau,
    "theta": lambda of, g: of.theta,
    "phi": phi,
    "lambda_": lambda_,
    "epsilon": epsilon,
    "Z": Z,
}
