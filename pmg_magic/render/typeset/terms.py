"""A rational function as a signed quotient of factors, and letters for the factors that are too long."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import TypeAlias

import sympy
from flint import fmpq, fmpz, fmpz_mpoly

from pmg_magic.algebra.factoring import Keyed, coefficient_bits, content, factored, is_plainly_irreducible
from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.algebra.symbols import name_parts

from . import atoms
from .math_tree import Math, signed_sum
from .polynomials import Alphabet, Polynomial, alphabet_of, listed, monomials

#: A base and its exponent.
Factor: TypeAlias = tuple[Math, int]

# Past these sizes factoring is slow, and what it finds would not fit a line anyway.
_MOST_FACTORED_TERMS, _MOST_FACTORED_DEGREE, _MOST_FACTORED_BITS = 32, 40, 200
# Without I and O, which look like digits, and J, K, L, T and Z, which mean something else here.
_LETTERS = "ABCDEFGHMNPQRSUVWXY"


@dataclass(frozen=True)
class Term:
    """coefficient · Π above / Π below"""

    coefficient: fmpq
    above: tuple[Factor, ...] = ()
    below: tuple[Factor, ...] = ()

    def times(self, base: Math, exponent: int = 1) -> Term:
        return Term(self.coefficient, (*self.above, (base, exponent)), self.below)

    def over(self, base: Math) -> Term:
        return Term(self.coefficient, self.above, (*self.below, (base, 1)))

    def sides(self) -> tuple[tuple[Factor, ...], tuple[Factor, ...]]:
        """The factors above and below the line, with the coefficient's digits among them."""
        above, below = _digit_factors(abs(int(self.coefficient.p))), _digit_factors(int(self.coefficient.q))
        return above + self.above, below + self.below


@lru_cache(maxsize=1024)
def _digit_factors(number: int) -> tuple[Factor, ...]:
    return () if number == 1 else ((atoms.integer(number), 1),)


def product_of(factors: Iterable[Factor]) -> Math:
    return atoms.product([atoms.power(*factor) for factor in factors])


def sum_of(terms: Iterable[Term], glossary: Glossary | None = None) -> Math:
    """The terms as one formula, with the glossary's letters for what it has named."""
    signed = []
    for term in terms:
        above, below = (
            [atoms.power(glossary.short(base) if glossary else base, exponent) for base, exponent in side]
            for side in term.sides()
        )
        signed.append((term.coefficient < 0, atoms.quotient(above, below)))
    return signed_sum(signed) if signed else atoms.integer(0)


def alphabet_for(function: RationalFunction) -> Alphabet:
    return alphabet_of(function.ring)


def term_of(function: RationalFunction) -> Term:
    alphabet = alphabet_for(function)
    top, above = factors_of(function.numerator, alphabet)
    bottom, below = factors_of(function.denominator, alphabet)
    term = Term(fmpq(top, bottom), above, below)
    if term.coefficient < 0 and above and above[-1][1] == 1:
        last = above[-1][0]
        if isinstance(last, Polynomial) and (turned := last.negated()):  # 1 − a, not −(a − 1)
            return Term(-term.coefficient, (*above[:-1], (turned, 1)), below)
    return term


def termwise(function: RationalFunction) -> list[Term]:
    """A function whose denominator is one monomial, as a sum such as 1/a + 1/b."""
    context, alphabet = function.numerator.context(), alphabet_for(function)
    ((below, divisor),) = function.denominator.terms()
    terms = []
    for above, coefficient in function.numerator.terms():
        powers = list(zip(context.names(), (a - b for a, b in zip(above, below, strict=True)), strict=True))
        sides = ("*".join(f"{x}^{sign * e}" for x, e in powers if sign * e > 0) for sign in (1, -1))
        terms.append(Term(fmpq(coefficient, divisor), *(tuple(alphabet.powers(side)) for side in sides)))
    # FLINT's order of the numerator's terms is the reverse of that of the reciprocals.
    return [term for term in terms if term.above] + [term for term in reversed(terms) if not term.above]


def factors_of(polynomial: fmpz_mpoly, alphabet: Alphabet) -> tuple[fmpz, tuple[Factor, ...]]:
    """The signed content and the factors: irreducible ones, unless that is slow or makes it longer."""
    if polynomial.is_constant():
        return polynomial.leading_coefficient() if len(polynomial) else fmpz(0), ()
    number, primitive = primitive_part(polynomial)
    common, powers = primitive.term_content(), []
    if not common.is_one():
        powers, primitive = alphabet.powers(str(common)), primitive / common
    if len(polynomial) > 1:
        powers += _irreducibles(Keyed(primitive), alphabet)
    return number, tuple(powers)


def primitive_part(polynomial: fmpz_mpoly) -> tuple[fmpz, fmpz_mpoly]:
    number = -content(polynomial) if polynomial.leading_coefficient() < 0 else content(polynomial)
    return number, polynomial if number == 1 else polynomial / number


@lru_cache(maxsize=64)  # the invariants of a graph share their denominators
def _irreducibles(key: Keyed, alphabet: Alphabet) -> tuple[Factor, ...]:
    polynomial = key.polynomial
    whole = Polynomial(listed(polynomial), alphabet)
    if (
        len(polynomial) <= _MOST_FACTORED_TERMS
        and 1 < polynomial.total_degree() <= _MOST_FACTORED_DEGREE
        and coefficient_bits(polynomial) <= _MOST_FACTORED_BITS
        and not is_plainly_irreducible(polynomial)
    ):
        unit, found = factored(polynomial)
        if unit == 1 and (len(found) > 1 or found[0][1] > 1):
            found.sort(
                key=lambda factor: (
                    factor[0].total_degree(),
                    len(factor[0]),
                    factor[0].coeffs(),
                    str(factor[0]),
                )
            )
            factors = tuple((Polynomial(monomials(base), alphabet), int(times)) for base, times in found)
            if product_of(factors).width <= 1.3 * whole.width + 2:
                return factors
    return ((whole, 1),)


class Glossary:
    """Letters for long parts of formulas, to be defined once under a table."""

    def __init__(self, symbols: Collection[sympy.Symbol]) -> None:
        self.symbols = symbols
        self.definitions: list[tuple[Math, Math]] = []
        self._names: dict[Hashable, Math] = {}
        self._unused = self._letters({name_parts(symbol.name) for symbol in symbols})

    def _letters(self, taken: set[tuple[str, str, str]]) -> Iterator[str]:
        free = [letter for letter in _LETTERS if all(letter != stem for stem, _, _ in taken)]
        yield from free
        numbered = (f"{free[0] if free else 'A'}_{number}" for number in count(1))
        yield from (name for name in numbered if name_parts(name) not in taken)

    @staticmethod
    def _key(formula: Math) -> Hashable:
        return formula.key if isinstance(formula, Polynomial) else formula.text()

    def name(self, formula: Math) -> Math:
        key = self._key(formula)
        if key not in self._names:
            self._names[key] = atoms.symbol(next(self._unused))
            self.definitions.append((self._names[key], formula))
        return self._names[key]

    def short(self, formula: Math) -> Math:
        """The formula's letter if it has one, or else the formula."""
        return self._names.get(self._key(formula), formula) if self._names else formula

    def fit(self, term: Term, width: float) -> None:
        """Name the widest factors of a quotient until it fits. Anything else can break across lines."""
        sides = term.sides()
        for side in sides if sides[1] else ():
            for base, _ in sorted(side, key=lambda factor: -factor[0].width):
                if base.width < 3 or product_of((self.short(b), e) for b, e in side).width <= width:
                    break
                self.name(base)
