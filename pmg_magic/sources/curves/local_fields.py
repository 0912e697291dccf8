"""A finite extension K = Q_p(α), computed with rational polynomials in α. No p-adic precision is needed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import (
    fmpq,
    fmpq_mat,
    fmpq_poly,
    fmpz_mod_poly,
    fmpz_mod_poly_ctx,
    fq_default,
    fq_default_ctx,
    fq_default_poly,
    fq_default_poly_ctx,
)

from .places import Prime, Valuation

X = fmpq_poly([0, 1])


class Side(NamedTuple):
    """A side of a Newton polygon. It stands for `end − start` roots of valuation `fall`, which is −slope."""

    start: int
    end: int
    fall: Fraction


def newton_polygon(heights: Sequence[Valuation]) -> list[Side]:
    """The lower convex hull of the points (i, heights[i]), from left to right.

    >>> [(side.end, str(side.fall)) for side in newton_polygon([3, 1, math.inf, 0])]
    [(1, '2'), (3, '1/2')]
    """
    points = {i: Fraction(height) for i, height in enumerate(heights) if height != math.inf}
    sides, start = [], min(points)
    while start < max(points):
        fall, end = max(((points[start] - points[i]) / (i - start), i) for i in points if i > start)
        sides.append(Side(start, end, fall))
        start = end
    return sides


def residues(polynomial: fmpq_poly, modulus: int) -> list[int]:
    """The coefficients modulo a number that is prime to their denominators."""
    return [int(c.p) * pow(int(c.q), -1, modulus) % modulus for c in polynomial.coeffs()]


@dataclass(frozen=True, eq=False)
class Root:
    """A root α of `phi`, which is monic, p-integral and irreducible over Q_p."""

    phi: fmpq_poly
    prime: Prime

    def valuation(self, g: fmpq_poly) -> Valuation:
        """v(g(α)) = v(Res(φ, g))/deg φ, as all the conjugates of α give the same value."""
        g %= self.phi
        return math.inf if g == 0 else self.prime.valuation(self.phi.resultant(g)) / self.phi.degree()

    def distances(self, g: fmpq_poly) -> list[Valuation]:
        """v(α − β) for the roots β of a squarefree g, largest first, by the Newton polygon of g(α + x)."""
        heights = []
        for order in range(1, g.degree() + 2):
            heights.append(self.valuation(g))
            g = g.derivative() / order
        found: list[Valuation] = [math.inf] if heights[0] == math.inf else []
        for side in newton_polygon(heights):
            found += [side.fall] * (side.end - side.start)
        return found

    def inverse(self, g: fmpq_poly) -> fmpq_poly:
        """1/g(α)."""
        constant, cofactor, _ = (g % self.phi).xgcd(self.phi)
        return cofactor / constant[0]

    def residual_polynomial(self, g: fmpq_poly) -> fmpz_mod_poly:
        """The minimal polynomial over F_p of the residue of g(α), which must be integral.

        The characteristic polynomial of g(α) reduces to a power of it.
        """
        degree = self.phi.degree()
        images = [g * X**power % self.phi for power in range(degree)]
        matrix = fmpq_mat([[image[column] for column in range(degree)] for image in images])
        reduced = fmpz_mod_poly_ctx(self.prime.p)([*residues(matrix.charpoly(), self.prime.p)])
        return reduced.factor()[1][0][0]


@dataclass(frozen=True, eq=False)
class LocalField:
    """Q_p(α), with its ramification index, a uniformizer π, and a lift θ of a generator of its residues."""

    alpha: Root
    ramification: int
    pi: fmpq_poly
    theta: fmpq_poly

    @cached_property
    def residue_field(self) -> fq_default_ctx:
        return fq_default_ctx(modulus=self.alpha.residual_polynomial(self.theta))

    def over_residues(self, coefficients: Sequence[fq_default | int]) -> fq_default_poly:
        """A polynomial over the residue field."""
        # FLINT takes a list, though its type stubs do not say so.
        return fq_default_poly_ctx(self.residue_field)(list(coefficients))  # type: ignore[arg-type]

    def monomial(self, valuation: Fraction) -> fmpq_poly:
        """The element pⁱπʲ, with 0 ≤ j < e, that has this valuation."""
        whole, part = divmod(valuation, 1)
        return fmpq(self.alpha.prime.p) ** whole * self.pi ** int(part * self.ramification) % self.alpha.phi

    def lift(self, residue: fq_default) -> fmpq_poly:
        return fmpq_poly([int(c) for c in residue.to_list()])(self.theta) % self.alpha.phi

    def residue(self, g: fmpq_poly) -> fq_default:
        """The residue of an integral g(α): that root of its minimal polynomial whose lift is near it."""
        minimal = [int(c) for c in self.alpha.residual_polynomial(g).coeffs()]
        conjugates = (root for root, _ in self.over_residues(minimal).roots())
        return next(root for root in conjugates if self.alpha.valuation(g - self.lift(root)) > 0)
