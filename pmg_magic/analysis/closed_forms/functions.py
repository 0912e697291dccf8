"""What the fit does with rational functions, beyond the four operations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly

from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.base.watch import checkpoint

#: A value for each generator of a ring.
Point: TypeAlias = tuple[fmpq, ...]
Exponents: TypeAlias = tuple[int, ...]

#: The first two generators of a family's ring: its variable, and that of characteristic polynomials.
N, X = 0, 1


def value_at(function: RationalFunction, point: Point) -> fmpq:
    names = function.ring.context.names()
    over_rationals = fmpq_mpoly_ctx.get(names, "lex")
    above = fmpq_mpoly(function.numerator, over_rationals)
    below = fmpq_mpoly(function.denominator, over_rationals)
    return above(*point) / below(*point)


def with_n(point: Point, n: int) -> Point:
    return (fmpq(n), *point[1:])


def at_n(function: RationalFunction, n: int) -> RationalFunction:
    return function.ring.fraction(function.numerator.subs({N: n}), function.denominator.subs({N: n}))


def uses(function: RationalFunction, index: int) -> bool:
    return max(function.numerator.degrees()[index], function.denominator.degrees()[index]) > 0


def collected(polynomial: fmpz_mpoly, indices: Sequence[int]) -> dict[Exponents, fmpz_mpoly]:
    """The coefficients of a polynomial in the generators `indices`, by their exponents."""
    groups: dict[Exponents, dict[Exponents, int]] = {}
    for exponents, coefficient in polynomial.terms():
        rest = tuple(0 if index in indices else int(power) for index, power in enumerate(exponents))
        groups.setdefault(tuple(int(exponents[index]) for index in indices), {})[rest] = int(coefficient)
    return {key: polynomial.context().from_dict(terms) for key, terms in groups.items()}


def highest(polynomial: fmpz_mpoly, index: int) -> tuple[fmpz_mpoly, int]:
    """The leading coefficient in one generator, and the degree."""
    degree = int(polynomial.degrees()[index])
    return collected(polynomial, [index])[degree,], degree


def substituted(function: RationalFunction, images: Mapping[int, RationalFunction]) -> RationalFunction:
    """`function` with other functions in place of some generators."""
    ring = function.ring

    def image_of(polynomial: fmpz_mpoly) -> RationalFunction:
        total = ring.convert(0)
        for exponents, coefficient in collected(polynomial, list(images)).items():
            term = ring.polynomial(coefficient)
            for image, exponent in zip(images.values(), exponents, strict=True):
                term *= image**exponent
            total += term
        return total

    return image_of(function.numerator) / image_of(function.denominator) if images else function


def solved(rows: Sequence[Sequence[RationalFunction]]) -> list[RationalFunction]:
    """The solution of a square linear system, whose rows end in their right sides.

    Raises ZeroDivisionError if it is singular.
    """
    if not rows:
        return []
    pivot = next((row for row in rows if row[0]), None)
    if pivot is None:
        raise ZeroDivisionError
    ratios = [entry / pivot[0] for entry in pivot[1:]]
    smaller = []
    for row in rows:
        checkpoint()
        if row is not pivot:
            smaller.append([entry - row[0] * ratio for entry, ratio in zip(row[1:], ratios, strict=True)])
    rest = solved(smaller)
    return [ratios[-1] - sum(ratio * value for ratio, value in zip(ratios, rest, strict=False)), *rest]
