"""Common parts where q has symbols: polynomials in the lengths, with weights that are polynomials in q."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpz_mpoly

_MOST_GROUPS = 5
_MOST_TERMS = 20_000

Exponents: TypeAlias = tuple[int, ...]
#: Where a monomial in the lengths occurs: in which numerator, with which powers of q's symbols, how often.
_Pattern: TypeAlias = tuple[tuple[int, Exponents, int], ...]


class PolarizedParts(NamedTuple):
    parts: list[fmpz_mpoly]
    weights: list[list[fmpz_mpoly]]  # for each numerator, its multiple of each part


def polarized_parts(numerators: Sequence[fmpz_mpoly], of_q: Sequence[bool]) -> PolarizedParts | None:
    """`of_q` says which variables belong to q. None if there would be too many parts to help."""
    if sum(map(len, numerators)) > _MOST_TERMS:
        return None
    occurrences: dict[Exponents, list[tuple[int, Exponents, int]]] = {}
    for index, numerator in enumerate(numerators):
        for exponents, coefficient in numerator.terms():
            pairs = list(zip(map(int, exponents), of_q, strict=True))
            lengths, genera = (tuple(e * (is_q == side) for e, is_q in pairs) for side in (False, True))
            occurrences.setdefault(lengths, []).append((index, genera, int(coefficient)))
    groups: dict[_Pattern, dict[Exponents, int]] = {}
    for lengths, found in occurrences.items():
        found.sort()
        size = math.gcd(*(count for _, _, count in found)) * (1 if found[0][2] > 0 else -1)
        groups.setdefault(tuple((i, genera, count // size) for i, genera, count in found), {})[lengths] = size
    if len(groups) > _MOST_GROUPS:
        return None
    context = numerators[0].context()
    result = PolarizedParts([], [[] for _ in numerators])
    for pattern, terms in sorted(groups.items(), key=lambda group: -len(group[1])):
        content = math.gcd(*terms.values()) * (1 if terms[max(terms)] > 0 else -1)
        result.parts.append(context.from_dict(terms) / content)
        for index, weights in enumerate(result.weights):
            weights.append(context.from_dict({genera: n * content for i, genera, n in pattern if i == index}))
    return result
