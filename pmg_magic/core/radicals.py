"""Common factors that only the relations among roots reveal, as a + √2·b is one of √2·a + 2b."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, count, islice
from typing import NamedTuple

from flint import fmpz, fmpz_mpoly, nmod_mpoly_ctx, nmod_poly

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
