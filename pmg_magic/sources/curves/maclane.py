"""Approximations to the irreducible factors of a polynomial over Q_p, wild ramification included.

This is MacLane's chain of key polynomials (A construction for absolute values in polynomial rings, 1936).
A key φ is irreducible over Q_p. The Newton polygon of f in powers of φ sorts the roots β of f by v(φ(β)),
and each factor of the residual polynomial of a side gives a key that is nearer to some of them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from flint import fmpq_poly, fq_default_poly

from .local_fields import LocalField, Root, Side, X, newton_polygon, residues
from .places import Prime, Valuation


class _Key(NamedTuple):
    """A key polynomial φ, by its field. It answers for the roots β of f with v(φ(β)) > `bound`."""

    field: LocalField
    bound: Valuation


def approximate_roots(f: fmpq_poly, prime: Prime) -> list[Root]:
    """A root for each irreducible factor of f over Q_p, which with its conjugates lie as those of f do.

    That is, they have the same distances from one another. f must be monic, p-integral and squarefree.
    """
    found = []
    keys = [_Key(LocalField(Root(X, prime), 1, fmpq_poly([prime.p]), fmpq_poly([])), -math.inf)]
    while keys:
        field, bound = keys.pop()
        digits = _expansion(f, field.alpha.phi)
        polygon = newton_polygon([field.alpha.valuation(digit) for digit in digits])
        sides = [side for side in polygon if side.fall > bound]
        if digits[0] == 0:
            found.append(field.alpha)
        elif sides[-1].end == 1 and _singles_out_a_root(field.alpha, f):
            found.append(field.alpha)
            continue
        for side in sides:
            keys += _refinements(field, digits, side)
    assert sum(root.phi.degree() for root in found) == f.degree()
    return found


def _expansion(f: fmpq_poly, phi: fmpq_poly) -> list[fmpq_poly]:
    """The aᵢ in f = Σ aᵢφⁱ with deg aᵢ < deg φ."""
    digits = []
    while f != 0:
        f, digit = divmod(f, phi)
        digits.append(digit)
    return digits


def _singles_out_a_root(alpha: Root, f: fmpq_poly) -> bool:
    """Whether α is nearer to one root of f than to any other, as in Krasner's lemma.

    That one factor is left is not enough: x³ − 3 is such a key for x³ − 3x − 3 at 3, but the roots of the
    first are 5/6 apart, and those of the second 1/2.
    """
    nearest, second, *_ = alpha.distances(f)
    return nearest > second


def _refinements(field: LocalField, digits: Sequence[fmpq_poly], side: Side) -> Iterator[_Key]:
    """The next keys for the roots β with v(φ(β)) = λ, the fall of `side`.

    Let e be least such that eλ is the valuation of a monomial M of the field. Then φ(β)ᵉ/M is a unit, and its
    residue is a root of the residual polynomial Σ (aᵢ₊ₑₜ Mᵗ/aᵢ) Yᵗ, where i is the start of the side.
    """
    alpha, phi = field.alpha, field.alpha.phi
    e = (side.fall * field.ramification).denominator
    monomial = field.monomial(e * side.fall)
    scale = alpha.inverse(digits[side.start])
    coefficients = []
    for digit in digits[side.start : side.end + 1 : e]:
        coefficients.append(field.residue(digit * scale % phi))
        scale = scale * monomial % phi
    for factor, _ in field.over_residues(coefficients).factor()[1]:
        bound = factor.degree() * e * side.fall
        key = _lifted(field, factor, e, monomial)
        root = Root(fmpq_poly(residues(key, alpha.prime.p ** (math.floor(bound) + 1))), alpha.prime)
        pi = _uniformizer(field, side.fall, e) if e > 1 else field.pi
        theta = field.theta
        if factor.degree() > 1:
            theta = _residue_generator(field, root, phi**e * alpha.inverse(monomial), factor.degree())
        yield _Key(LocalField(root, field.ramification * e, pi, theta), bound)


def _lifted(field: LocalField, factor: fq_default_poly, e: int, monomial: fmpq_poly) -> fmpq_poly:
    """Mᵈ ψ(φᵉ/M), for a monic factor ψ of degree d of the residual polynomial."""
    phi, key = field.alpha.phi, fmpq_poly([])
    for power, coefficient in enumerate(factor.coeffs()):
        key += field.lift(coefficient) * monomial ** (factor.degree() - power) % phi * phi ** (e * power)
    return key


def _uniformizer(field: LocalField, fall: Fraction, e: int) -> fmpq_poly:
    """A monomial times a power of φ, with valuation 1/(e times the field's index) where v(φ) = `fall`."""
    index = field.ramification * e
    power = pow(int(fall * index), -1, e)
    return field.monomial(Fraction(1, index) - power * fall) * field.alpha.phi**power


def _residue_generator(field: LocalField, root: Root, unit: fmpq_poly, degree: int) -> fmpq_poly:
    """A generator of the larger residue field, which the residue of `unit` extends by `degree`.

    The θˢ·unitᵗ are a basis of it, and a sum of some of them lies in no smaller field.
    """
    old_degree = field.residue_field.degree()
    powers = [fmpq_poly([1])]
    for _ in range(degree - 1):
        powers.append(powers[-1] * unit % root.phi)
    basis = [field.theta**s * power % root.phi for power in powers for s in range(old_degree)]
    sums = (
        sum((element for bit, element in enumerate(basis) if subset >> bit & 1), fmpq_poly([]))
        for subset in count(2**old_degree)
    )
    return next(theta for theta in sums if root.residual_polynomial(theta).degree() == len(basis))
