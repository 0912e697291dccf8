"""Common factors that only the relations among roots reveal, as a + √2·b is one of √2·a + 2b."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, count, islice
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpz, fmpz_mpoly, nmod_mpoly_ctx, nmod_poly

from .lazy_sympy import sympy

if TYPE_CHECKING:
    from sympy.polys.domains import AlgebraicField
    from sympy.polys.polyclasses import ANP

_PRIMES_TRIED = 2000


class Radical(NamedTuple):
    """The variable of this index stands for the positive root of x^order = base."""

    index_in_ring: int
    order: int
    base: int


def are_independent(radicals: Sequence[Radical]) -> bool:
    """Whether x^order = base are all the relations, so that no conjugate of a nonzero number is 0.

    That holds for coprime bases that are no perfect powers (Mordell, Pacific J. Math. 3, 1953).
    """
    bases = [radical.base for radical in radicals]
    is_coprime = all(math.gcd(one, other) == 1 for one, other in combinations(bases, 2))
    return is_coprime and not any(fmpz(base).is_perfect_power() for base in bases)


def may_share_a_factor(one: fmpz_mpoly, other: fmpz_mpoly, radicals: Sequence[Radical]) -> bool:
    """A quick test modulo a prime that has all the roots, where a common factor would still be one."""
    for prime in islice(_primes(), _PRIMES_TRIED):
        roots = _roots_modulo(prime, radicals)
        if roots is not None:
            context = nmod_mpoly_ctx.get(one.context().names(), modulus=prime)
            left, right = (
                context.from_dict({powers: int(c % prime) for powers, c in polynomial.terms()}).subs(roots)
                for polynomial in (one, other)
            )
            return not left.gcd(right).is_one()
    return True


def cofactors(
    one: fmpz_mpoly, other: fmpz_mpoly, generators: Sequence[sympy.Expr], radicals: Sequence[Radical]
) -> tuple[sympy.Expr, sympy.Expr] | None:
    """Both without their gcd over the field of the radicals; None if that is 1. The rest are symbols."""
    field, images = _number_field(tuple(generators[radical.index_in_ring] for radical in radicals))
    symbols = {index: generator for index, generator in enumerate(generators) if generator.is_Symbol}

    def over_field(polynomial: fmpz_mpoly) -> sympy.Poly:
        terms: dict[tuple[int, ...], ANP] = {}
        for powers, coefficient in polynomial.terms():
            number = field.convert(int(coefficient))
            for radical, image in zip(radicals, images, strict=True):
                number *= image ** int(powers[radical.index_in_ring])
            monomial = tuple(int(powers[index]) for index in symbols)
            terms[monomial] = terms.get(monomial, field.zero) + number
        return sympy.Poly.from_dict(terms, *symbols.values(), domain=field)

    common, left, right = over_field(one).cofactors(over_field(other))
    return None if common.is_ground else (left.as_expr(), right.as_expr())


@lru_cache(maxsize=16)
def _number_field(roots: tuple[sympy.Expr, ...]) -> tuple[AlgebraicField, list[ANP]]:
    """The field, and the roots as its elements. Finding them takes longer than a gcd, so they are kept."""
    field = sympy.QQ.algebraic_field(*roots)
    return field, [field.from_sympy(root) for root in roots]


def _primes() -> Iterator[int]:
    return (number for number in count(2**30 + 1, 2) if fmpz(number).is_prime())


def _roots_modulo(prime: int, radicals: Sequence[Radical]) -> dict[str | int, int] | None:
    """A value for each radical's variable, or None if one has no root modulo `prime`."""
    roots: dict[str | int, int] = {}
    for index, order, base in radicals:
        found = nmod_poly([-base % prime, *[0] * (order - 1), 1], prime).roots()
        if not found:
            return None
        roots[index] = int(found[0][0])
    return roots
