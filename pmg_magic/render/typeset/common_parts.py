"""The numerators of one block's invariants, in terms of a few polynomials that are named once.

Every invariant is a combination of τ, θ and ℓ. So many monomials in the lengths have coefficients that keep
one proportion through all the numerators, and those form one polynomial: a part.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from flint import fmpq, fmpz, fmpz_mpoly

from .polynomials import Monomial, monomials

_MOST_PARTS, _MOST_POLARIZED_PARTS = 4, 5
_MOST_POLARIZED_TERMS = 20_000

_Exponents: TypeAlias = tuple[int, ...]
_Weight = TypeVar("_Weight", fmpq, fmpz_mpoly)
_Term = TypeVar("_Term", bound=Hashable)
_Place = TypeVar("_Place", bound=Hashable)


class CommonParts(NamedTuple, Generic[_Weight]):
    parts: list[list[Monomial]]
    weights: list[list[_Weight]]  # for each numerator, its multiple of each part


def common_parts(numerators: Sequence[fmpz_mpoly]) -> CommonParts[fmpq] | None:
    """For primitive numerators and a genus that is a number. None if all are the same, or span no plane."""
    first = numerators[0]
    second = next((numerator for numerator in numerators if numerator != first), None)
    if second is None:
        return None
    coordinates = [_coordinates(numerator, first, second) for numerator in numerators]
    pairs = [pair for pair in coordinates if pair]
    if len(pairs) < len(numerators):
        return None
    # In a plane, a proportion that holds in two numerators holds in all.
    basis = [monomials(first), monomials(second)]
    in_first, in_second = ({letters: number for number, letters in terms} for terms in basis)
    occurrences = (
        (letters, ((0, in_first.get(letters, "0")), (1, in_second.get(letters, "0"))))
        for letters in in_first | in_second
    )
    groups = _proportional(occurrences, _MOST_PARTS)
    if groups is None:
        return CommonParts(basis, [list(pair) for pair in pairs])
    result = CommonParts[fmpq]([], [[] for _ in pairs])
    for ((_, p), (_, q)), sizes in groups:
        content = _content(list(sizes.values()))
        digits = {size: str(fmpz(size // content)) for size in set(sizes.values())}
        result.parts.append([(digits[size], letters) for letters, size in sizes.items()])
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
    context = numerators[0].context()
    result = CommonParts[fmpz_mpoly]([], [[] for _ in numerators])
    for proportion, sizes in groups:
        content = _content([sizes[lengths] for lengths in sorted(sizes, reverse=True)])
        result.parts.append(monomials(context.from_dict(sizes) / content))
        for index, weights in enumerate(result.weights):
            terms = {genera: number * content for (i, genera), number in proportion if i == index}
            weights.append(context.from_dict(terms))
    return result


def _coordinates(target: fmpz_mpoly, first: fmpz_mpoly, second: fmpz_mpoly) -> tuple[fmpq, fmpq] | None:
    """x and y with target = x · first + y · second."""
    lead, pivot = first.leading_coefficient(), first.monomial(0)
    rest, remainder = second * lead - first * second[pivot], target * lead - first * target[pivot]
    y = fmpq(remainder[rest.monomial(0)], rest.leading_coefficient())
    if remainder * y.q != rest * y.p:
        return None
    return (target[pivot] - y * second[pivot]) / lead, y


def _proportional(
    occurrences: Iterable[tuple[_Term, tuple[tuple[_Place, int | str], ...]]], most: int
) -> list[tuple[tuple[tuple[_Place, int], ...], dict[_Term, int]]] | None:
    """Group the terms by the proportion of their coefficients at their places; None if in over `most` groups.

    A group is its proportion in lowest terms, and each term's multiple of that. The largest comes first.
    """
    groups: dict[tuple[tuple[_Place, int], ...], dict[_Term, int]] = {}
    known: dict[Hashable, tuple[dict[_Term, int], int]] = {}  # many terms have the same coefficients
    for term, coefficients in occurrences:
        if coefficients not in known:
            numbers = {place: int(fmpz(number)) for place, number in coefficients}
            size = _content(list(numbers.values()))
            proportion = tuple((place, number // size) for place, number in numbers.items())
            known[coefficients] = groups.setdefault(proportion, {}), size
            if len(groups) > most:
                return None
        group, size = known[coefficients]
        group[term] = size
    return sorted(groups.items(), key=lambda item: -len(item[1]))


def _content(numbers: list[int]) -> int:
    """Their greatest common divisor, with the sign of the first that is not 0."""
    divisor = math.gcd(*numbers)
    return divisor if next(filter(None, numbers)) > 0 else -divisor
