"""The form in which a mathematician would write a value.

That is one factored quotient where it is short, and otherwise c·ℓ + linear + Σ P/U, with the long parts
that several invariants share named once.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache

from flint import fmpq

from pmg_magic.algebra.block_sums import BlockSum
from pmg_magic.algebra.factoring import Keyed
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction, Ring
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.values import Value

from . import atoms
from .math_tree import Math
from .shared_fractions import with_letters
from .terms import Glossary, Term, stays_whole, sum_of, term_of, termwise

#: The significant digits of a computed float that can be trusted.
FLOAT_DIGITS = 11
UNDEFINED = atoms.Words("undefined")
LENGTH = atoms.symbol("ℓ")
_LENGTH_OF_GRAPH = atoms.notation(r"\ell(\Gamma)", "ℓ(Γ)", 1.85)
_MOST_TERMS_OF_TOTAL = 64
_MOST_TERMWISE = 1000
_MOST_TERMS_REMEMBERED = 8  # such short formulas recur throughout a genus
_LEAST_INK_OF_TERM = 1.45  # a sign and the narrowest letter
# A sign and an indent stand before a term on a line of its own.
_MARGIN = 2.5


def value_math(value: Value) -> Math:
    """A value on its own and whole: it uses no letter that would need a definition.

    >>> value_math(fmpq(-5, 96)).latex(), value_math(0.1 + 0.2).text()
    ('-\\\\frac{5}{96}', '0.3')
    """
    if value is None:
        return UNDEFINED
    if isinstance(value, float):
        return atoms.short_decimal(value, FLOAT_DIGITS)
    if isinstance(value, Decimal):
        return atoms.decimal(value)
    if isinstance(value, BlockSum):
        if _is_small(value):
            return value_math(value.total())
        fractions = [term for fraction in value.fractions for term in terms_of(fraction)]
        return sum_of(_split_terms(value, value_math(value.length), fractions))
    return sum_of(terms_of(value)) if isinstance(value, RationalFunction) else atoms.rational(fmpq(value))


def terms_of(value: Value) -> list[Term]:
    if isinstance(value, BlockSum):
        return [Term(fmpq(1), ((value_math(value), 1),))]
    if isinstance(value, float | Decimal):
        size = value.copy_abs() if isinstance(value, Decimal) else abs(value)
        return [Term(fmpq(1 if value > 0 else -1), ((value_math(size), 1),))] if value else []
    if not isinstance(value, RationalFunction):
        return [Term(fmpq(value))] if value else []
    if not (value := value.tidy()):
        return []
    if (number := value.as_rational()) is not None:
        return [_number_term(int(number.p), int(number.q))]
    if len(value.numerator) + len(value.denominator) > _MOST_TERMS_REMEMBERED:
        return _shortest_form(value)
    return list(_remembered_form(value.ring, Keyed(value.numerator), Keyed(value.denominator)))


@lru_cache(maxsize=256)
def _number_term(top: int, bottom: int) -> Term:
    return Term(fmpq(top, bottom))


@lru_cache(maxsize=1024)
def _remembered_form(ring: Ring, numerator: Keyed, denominator: Keyed) -> list[Term]:
    return _shortest_form(RationalFunction(ring, numerator.polynomial, denominator.polynomial))


def _shortest_form(value: RationalFunction) -> list[Term]:
    forms = [[term_of(value)]]
    below = value.denominator
    if len(below) == 1 and not below.is_constant() and len(value.numerator) <= _MOST_TERMWISE:
        forms.append(termwise(value))
    return min(forms, key=_ink) if len(forms) > 1 else forms[0]


def coefficient_of(value: Value) -> Term:
    """A nonzero value as one term, ready to be multiplied."""
    terms = terms_of(value)
    return terms[0] if len(terms) == 1 else Term(fmpq(1), ((sum_of(terms), 1),))


def length_letter(symbols: Iterable[sympy.Symbol]) -> Math:
    """ℓ, or ℓ(Γ) if the user has an ℓ of their own."""
    return _LENGTH_OF_GRAPH if any(name_parts(s.name) == ("ℓ", "", "") for s in symbols) else LENGTH


def _ink(terms: list[Term]) -> float:
    return sum([term.ink for term in terms])


def _shorter(total: RationalFunction, terms: list[Term]) -> list[Term]:
    """The one quotient if it takes no more ink. It is not even set if its numerator alone is too long."""
    ink, above = _ink(terms), total.numerator
    if len(above) * _LEAST_INK_OF_TERM > ink and stays_whole(above):
        return terms
    whole = terms_of(total)
    return whole if _ink(whole) <= ink else terms


def _is_small(split: BlockSum) -> bool:
    """Whether the one quotient is quick to find, and could fit a line."""
    size = math.prod(len(part.denominator) for part in (*split.fractions, split.linear, split.length))
    size *= len(split.length.numerator) + len(split.linear.numerator)
    return size + sum(len(fraction.numerator) for fraction in split.fractions) <= _MOST_TERMS_OF_TOTAL


def _prefers_total(split: BlockSum) -> bool:
    """In one or two symbols the one quotient is always taken, so that a family's table is uniform."""
    generators = split.length.ring.generators
    return (
        len(generators) <= 2 and not all(generator.is_number for generator in generators) and _is_small(split)
    )


def _split_terms(split: BlockSum, length: Math, fractions: list[Term]) -> list[Term]:
    multiple, rest = terms_of(split.coefficient), terms_of(split.linear) + fractions
    if split.over_length:
        return multiple + [term.over(length) for term in rest]
    return [term.times(length) for term in multiple] + rest


class FormulaWriter:
    """Writes the values of one table, whose long parts go to one glossary."""

    def __init__(self, glossary: Glossary, width: float) -> None:
        self.glossary, self._width = glossary, width - _MARGIN
        self.length = length_letter(glossary.symbols)
        self.uses_length = False

    def write(self, values: Sequence[Value]) -> list[Math]:
        """Formulas for values that belong together, such as the invariants of one graph."""
        forms: dict[int, list[Term]] = {}
        splits: dict[int, BlockSum] = {}
        for index, value in enumerate(values):
            if isinstance(value, BlockSum):
                if _prefers_total(value):
                    forms[index] = terms_of(value.total())
                else:
                    splits[index] = value
            elif isinstance(value, fmpq | RationalFunction):
                forms[index] = terms_of(value)
        forms |= self._split(splits)
        for index in sorted(forms):
            self.fit(forms[index])
        return [
            sum_of(forms[index], self.glossary) if index in forms else value_math(value)
            for index, value in enumerate(values)
        ]

    def fit(self, terms: list[Term]) -> None:
        for term in terms:
            self.glossary.fit(term, self._width)

    def _split(self, splits: dict[int, BlockSum]) -> dict[int, list[Term]]:
        fractions: dict[int, list[Term]] = {index: [] for index in splits}
        lettered: set[int] = set()
        # The multiples of ℓ depend on the genus alone, and so tell which symbols are those of q.
        degrees = (split.coefficient.denominator.degrees() for split in splits.values())
        of_q = [max(column) > 0 for column in zip(*degrees, strict=True)]
        for block in range(max((len(split.fractions) for split in splits.values()), default=0)):
            present = {
                i: split.fractions[block].tidy() for i, split in splits.items() if split.fractions[block]
            }
            shared = with_letters(present, of_q, self.glossary)
            lettered.update(shared)
            for index, fraction in present.items():
                fractions[index] += [shared[index]] if index in shared else terms_of(fraction)
        forms = {index: _split_terms(split, self.length, fractions[index]) for index, split in splits.items()}
        for index, split in splits.items():
            if index not in lettered and _is_small(split):
                forms[index] = _shorter(split.total(), forms[index])
        factors = (factor for terms in forms.values() for term in terms for factor in term.above + term.below)
        self.uses_length |= any(base is self.length for base, _ in factors)
        return forms
