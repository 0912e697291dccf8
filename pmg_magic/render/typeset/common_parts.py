"""The numerators of one block's invariants, in terms of a few polynomials that are named once.

Every invariant is a combination of τ, θ and ℓ. So many monomials in the lengths have coefficients that keep
one proportion through all the numerators, and those form one polynomial: a part.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from flint import fmpq, fmpz, fmpz_mpoly

from pmg_magic.algebra.factoring import coefficient_bits

from .polynomials import Monomial, listed, monomials, selected

_MOST_PARTS, _MOST_POLARIZED_PARTS = 4, 5
_MOST_POLARIZED_TERMS = 20_000

_Exponents: TypeAlias = tuple[int, ...]
_Weight = TypeVar("_Weight", fmpq, fmpz_mpoly)
_Term = TypeVar("_Term", bound=Hashable)
_Place = TypeVar("_Place", bound=Hashable)


class CommonParts(NamedTuple, Generic[_Weight]):
    parts: list[Sequence[Monomial]]  # the longest first
    weights: list[list[_Weight]]  # for each numerator, its multiple of each part


def common_parts(numerators: Sequence[fmpz_mpoly]) -> CommonParts[fmpq] | None:
    """For primitive numerators and a genus that is a number. None if all are the same, or span no plane."""
    first = numerators[0]
    second = next((numerator for numerator in numerators if numerator != first), None)
    if second is None:
        return None
    pairs = _coordinates(numerators, first, second)
    if pairs is None:
        return None
    # In a plane, a proportion that holds in two numerators holds in all.
    # One polynomial holds both: a coefficient is x·base + y, for x in the first and y in the second.
    base = 2 << coefficient_bits(second)
    both = first * base + second
    codes = list(map(int, both.coeffs()))
    counts = Counter(codes)
    decoded = {code: divmod(code + base // 2, base) for code in counts}
    decoded = {code: (above, below - base // 2) for code, (above, below) in decoded.items()}
    ordered = sorted(decoded, key=lambda code: not decoded[code][0])
    groups = _proportional(((code, tuple(enumerate(decoded[code]))) for code in ordered), _MOST_PARTS)
    if groups is None:
        return CommonParts([listed(first), listed(second)], [list(pair) for pair in pairs])
    groups.sort(key=lambda group: -sum(counts[code] for code in group[1]))
    result, terms = CommonParts[fmpq]([], [[] for _ in pairs]), listed(both)
    for ((_, p), (_, q)), sizes in groups:
        content = _content(list(sizes.values()))
        digits = {code: str(fmpz(size // content)) for code, size in sizes.items()}
        result.parts.append(selected(terms, list(map(digits.get, codes))))
        for weights, (x, y) in zip(result.weights, pairs, strict=True):
            weights.append((x * p + y * q) * content)
    return result


def polarized_parts(numerators: Sequence[fmpz_mpoly], of_q: Sequence[bool]) -> CommonParts[fmpz_mpoly] | None:
    """Where q has symbols, the weights are polynomials in those. None if there would be too many parts.

    `of_q` says which variables belong to q.
    """
    if sum(map(len, numerators)) > _MOST_POLARIZED_TERMS:
        return None
    # A monomial in the lengths occurs in some numerators, with some powers of q's symbols.
    found: dict[_Exponents, list[tuple[tuple[int, _Exponents], int]]] = {}
    for index, numerator in enumerate(numerators):
        for exponents, coefficient in numerator.terms():
            powers = list(zip(map(int, exponents), of_q, strict=True))
            lengths = tuple(0 if is_q else power for power, is_q in powers)
            genera = tuple(power if is_q else 0 for power, is_q in powers)
            found.setdefault(lengths, []).append(((index, genera), int(coefficient)))
    occurrences = ((lengths, tuple(sorted(places))) for lengths, places in found.items())
    groups = _proportional(occurrences, _MOST_POLARIZED_PARTS)
    if groups is None:
        return None
    groups.sort(key=lambda group: -len(group[1]))
    context = numerators[0].context()
    result = CommonParts[fmpz_mpoly]([], [[] for _ in numerators])
    for proportion, sizes in groups:
        content = _content([sizes[lengths] for lengths in sorted(sizes, reverse=True)])
        result.parts.append(monomials(context.from_dict(sizes) / content))
        for index, weights in enumerate(result.weights):
            terms = {genera: number * content for (i, genera), number in proportion if i == index}
            weights.append(context.from_dict(terms))
    return result


def _coordinates(
    targets: Sequence[fmpz_mpoly], first: fmpz_mpoly, second: fmpz_mpoly
) -> list[tuple[fmpq, fmpq]] | None:
    """For each target, x and y with target = x · first + y · second. None if one has no such numbers."""
    lead, pivot = first.leading_coefficient(), first.monomial(0)
    in_second = second[pivot]
    rest = second * lead - first * in_second
    pairs = []
    for target in targets:
        if target is first or target is second:
            pairs.append((fmpq(1), fmpq(0)) if target is first else (fmpq(0), fmpq(1)))
            continue
        in_target = target[pivot]
        remainder = target * lead - first * in_target
        y = fmpq(remainder.leading_coefficient(), rest.leading_coefficient())
        if remainder * y.q != rest * y.p:
            return None
        pairs.append(((in_target - y * in_second) / lead, y))
    return pairs


def _proportional(
    occurrences: Iterable[tuple[_Term, tuple[tuple[_Place, int], ...]]], most: int
) -> list[tuple[tuple[tuple[_Place, int], ...], dict[_Term, int]]] | None:
    """Group the terms by the proportion of their coefficients at their places; None if in over `most` groups.

    A group is its proportion in lowest terms, and each term's multiple of that.
    """
    groups: dict[tuple[tuple[_Place, int], ...], dict[_Term, int]] = {}
    known: dict[Hashable, tuple[dict[_Term, int], int]] = {}  # many terms have the same coefficients
    for term, coefficients in occurrences:
        if coefficients not in known:
            numbers = dict(coefficients)
            size = _content(list(numbers.values()))
            proportion = tuple((place, number // size) for place, number in numbers.items())
            known[coefficients] = groups.setdefault(proportion, {}), size
            if len(groups) > most:
                return None
        group, size = known[coefficients]
        group[term] = size
    return list(groups.items())


def _content(numbers: list[int]) -> int:
    """Their greatest common divisor, with the sign of the first that is not 0."""
    divisor = math.gcd(*numbers)
    return divisor if next(filter(None, numbers)) > 0 else -divisor
