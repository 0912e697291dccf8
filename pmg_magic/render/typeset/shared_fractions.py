"""The fractions that one block adds to the invariants, with letters for the long parts that they share."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce

from flint import fmpq, fmpz_mpoly

from pmg_magic.algebra.rational_functions import RationalFunction

from .common_parts import common_parts, polarized_parts
from .math_tree import Math
from .polynomials import Alphabet, Monomial, Polynomial
from .terms import Factor, Glossary, Term, alphabet_for, factors_of, primitive_part, product_of, sum_of

# Fractions get letters if a numerator has more terms, or the denominator is wider, than this.
_MOST_PLAIN_TERMS, _WIDEST_PLAIN_PART = 3, 12


def with_letters(
    fractions: Mapping[int, RationalFunction], of_q: Sequence[bool], glossary: Glossary
) -> dict[int, Term]:
    """Those fractions that are better with letters. `of_q` says which variables the genus depends on."""
    if len(fractions) < 2:
        return {}
    return _polarized(fractions, of_q, glossary) if any(of_q) else _plain(fractions, glossary)


def _plain(fractions: Mapping[int, RationalFunction], glossary: Glossary) -> dict[int, Term]:
    leader = next(iter(fractions.values()))
    alphabet, denominator = alphabet_for(leader), primitive_part(leader.denominator)[1]
    scales, numerators = {}, []
    for index, fraction in fractions.items():
        bottom, primitive = primitive_part(fraction.denominator)
        if primitive == denominator:
            top, above = primitive_part(fraction.numerator)
            scales[index] = fmpq(top, bottom)
            numerators.append(above)
    below = factors_of(denominator, alphabet)[1]
    if len(scales) < 2 or _is_short(max(map(len, numerators)), below):
        return {}
    common = common_parts(numerators)
    if common is None:
        terms = [Term(fmpq(1), factors_of(numerator, alphabet)[1]) for numerator in numerators]
        _name_long(terms[0].above, glossary)
    else:
        letters = [_letter(part, alphabet, glossary) for part in common.parts]
        terms = [_multiples(weights, letters) for weights in common.weights]
    _name_long(below, glossary)
    return {
        index: Term(term.coefficient * scale, term.above, below)
        for (index, scale), term in zip(scales.items(), terms, strict=True)
    }


def _polarized(
    fractions: Mapping[int, RationalFunction], of_q: Sequence[bool], glossary: Glossary
) -> dict[int, Term]:
    """Here each denominator is the block's own times a polynomial in the genus."""
    common = polarized_parts([fraction.numerator for fraction in fractions.values()], of_q)
    if common is None:
        return {}
    alphabet = alphabet_for(next(iter(fractions.values())))
    denominator = primitive_part(reduce(fmpz_mpoly.gcd, (f.denominator for f in fractions.values())))[1]
    below = factors_of(denominator, alphabet)[1]
    if _is_short(sum(map(len, common.parts)), below):
        return {}
    letters = [_letter(part, alphabet, glossary) for part in common.parts]
    _name_long(below, glossary)
    terms = {}
    for (index, fraction), weights in zip(fractions.items(), common.weights, strict=True):
        shared = reduce(fmpz_mpoly.gcd, weights)
        top, outside = factors_of(shared, alphabet)
        factored = (factors_of(weight / shared, alphabet) for weight in weights)
        term = _combination([Term(fmpq(content), factors) for content, factors in factored], letters)
        bottom, others = factors_of(fraction.denominator / denominator, alphabet)
        terms[index] = Term(term.coefficient * top / bottom, (*outside, *term.above), (*others, *below))
    return terms


def _is_short(terms_above: int, below: Sequence[Factor]) -> bool:
    return terms_above <= _MOST_PLAIN_TERMS and product_of(below).width <= _WIDEST_PLAIN_PART


def _letter(part: Sequence[Monomial], alphabet: Alphabet, glossary: Glossary) -> Math:
    return alphabet.unsigned(part[0]) if len(part) == 1 else glossary.name(Polynomial(part, alphabet))


def _name_long(factors: Sequence[Factor], glossary: Glossary) -> None:
    for base, _ in factors:
        if base.width > _WIDEST_PLAIN_PART / 2:
            glossary.name(base)


def _multiples(weights: list[fmpq], letters: list[Math]) -> Term:
    """`_combination` for weights that are numbers."""
    content = _content([weight for weight in weights if weight])
    return Term(
        content, _whole_multiples(tuple([int(weight / content) for weight in weights]), tuple(letters))
    )


@lru_cache(maxsize=1024)  # A + 2B + 3C recurs throughout a genus
def _whole_multiples(weights: tuple[int, ...], letters: tuple[Math, ...]) -> tuple[Factor, ...]:
    return _combination([Term(fmpq(weight)) for weight in weights], list(letters)).above


def _content(numbers: list[fmpq]) -> fmpq:
    """Their greatest common divisor, with the sign of the first."""
    content = fmpq(math.gcd(*[int(n.p) for n in numbers]), math.lcm(*[int(n.q) for n in numbers]))
    return content if numbers[0] > 0 else -content


def _combination(weights: list[Term], letters: list[Math]) -> Term:
    """Σ weight · letter, with the common number taken out so that the sum starts with a plus."""
    terms = [
        weight.times(letter) for weight, letter in zip(weights, letters, strict=True) if weight.coefficient
    ]
    content = _content([term.coefficient for term in terms])
    return Term(content, ((sum_of([Term(t.coefficient / content, t.above, t.below) for t in terms]), 1),))
