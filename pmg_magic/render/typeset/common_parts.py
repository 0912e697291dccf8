"""The numerators of one block's invariants, in terms of a few polynomials that are named once.

Every invariant is a combination of τ, θ and ℓ, so these numerators span at most a plane. Monomials whose
coefficients in two of them are proportional then keep that proportion in all, and form one polynomial.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_mpoly

from .polynomials import Monomial, monomials

_MOST_GROUPS = 4


class CommonParts(NamedTuple):
    parts: list[list[Monomial]]
    weights: list[list[fmpq]]  # for each numerator, its multiple of each part


def common_parts(numerators: Sequence[fmpz_mpoly]) -> CommonParts | None:
    """For primitive numerators. None if they are all the same, or do not lie in a plane."""
    first = numerators[0]
    second = next((numerator for numerator in numerators if numerator != first), None)
    if second is None:
        return None
    coordinates = [_coordinates(numerator, first, second) for numerator in numerators]
    pairs = [pair for pair in coordinates if pair]
    if len(pairs) < len(numerators):
        return None
    basis = [monomials(first), monomials(second)]
    groups = _groups(*basis)
    if groups is None:
        return CommonParts(basis, [list(pair) for pair in pairs])
    return CommonParts(
        [terms for terms, _, _ in groups], [[x * p + y * q for _, p, q in groups] for x, y in pairs]
    )


def _coordinates(target: fmpz_mpoly, first: fmpz_mpoly, second: fmpz_mpoly) -> tuple[fmpq, fmpq] | None:
    """x and y with target = x · first + y · second."""
    lead, pivot = first.leading_coefficient(), first.monomial(0)
    rest, remainder = second * lead - first * second[pivot], target * lead - first * target[pivot]
    y = fmpq(remainder[rest.monomial(0)], rest.leading_coefficient())
    if remainder * y.q != rest * y.p:
        return None
    return (target[pivot] - y * second[pivot]) / lead, y


def _groups(first: list[Monomial], second: list[Monomial]) -> list[tuple[list[Monomial], int, int]] | None:
    """Each group's terms and its multiples in the two polynomials, the largest first; None if many."""
    in_first, in_second = ({letters: number for number, letters in terms} for terms in (first, second))
    directions: dict[tuple[str, str], tuple[tuple[int, int], int]] = {}
    members: dict[tuple[int, int], list[tuple[int, str]]] = {}
    for letters in in_first | in_second:
        pair = in_first.get(letters, "0"), in_second.get(letters, "0")
        if pair not in directions:
            p, q = (int(fmpz(number)) for number in pair)
            size = math.gcd(p, q) * (1 if (p, q) > (0, 0) else -1)
            directions[pair] = (p // size, q // size), size
            members.setdefault(directions[pair][0], [])
            if len(members) > _MOST_GROUPS:
                return None
        direction, size = directions[pair]
        members[direction].append((size, letters))
    groups = []
    for (p, q), terms in members.items():
        sizes = {size for size, _ in terms}
        content = math.gcd(*sizes) * (1 if terms[0][0] > 0 else -1)
        digits = {size: str(fmpz(size // content)) for size in sizes}
        groups.append(([(digits[size], letters) for size, letters in terms], p * content, q * content))
    return sorted(groups, key=lambda group: -len(group[0]))
