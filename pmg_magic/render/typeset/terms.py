"""A rational function as a signed quotient of factors, and letters for the factors that are too long."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import count, starmap
from typing import TypeAlias

from flint import fmpq, fmpz, fmpz_mpoly

from pmg_magic.algebra.factoring import Keyed, coefficient_bits, content, factored, is_plainly_irreducible
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.algebra.symbols import name_parts

from . import atoms
from .math_tree import Math, signed_sum
from .polynomials import Alphabet, Polynomial, alphabet_of, listed, monomials

#: A base and its exponent.
Factor: TypeAlias = tuple[Math, int]
#: The factors above and below a line.
Sides: TypeAlias = tuple[tuple[Factor, ...], tuple[Factor, ...]]

# Past these sizes factoring is slow, and what it finds would not fit a line anyway.
_MOST_FACTORED_TERMS, _MOST_FACTORED_DEGREE, _MOST_FACTORED_BITS = 32, 40, 200
_NARROW = 3  # em; a letter would save too little
# Without I and O, which look like digits, and J, K, L, T and Z, which mean something else here.
_LETTERS = "ABCDEFGHMNPQRSUVWXY"


@dataclass(frozen=True)
class Term:
    """coefficient · Π above / Π below. Short terms recur, so each keeps its last product and formula."""

    coefficient: fmpq
    above: tuple[Factor, ...] = ()
    below: tuple[Factor, ...] = ()
    _products: dict[Factor, Term] = field(default_factory=dict, init=False, repr=False, compare=False)
    _formulas: dict[Sides, Math] = field(default_factory=dict, init=False, repr=False, compare=False)

    def times(self, base: Math, exponent: int = 1) -> Term:
        factor = (base, exponent)
        product = self._products.get(factor)
        if product is None:
            product = Term(self.coefficient, (*self.above, factor), self.below)
            self._products.clear()
            self._products[factor] = product
        return product

    def over(self, base: Math) -> Term:
        return Term(self.coefficient, self.above, (*self.below, (base, 1)))

    def sides(self) -> Sides:
        """The factors above and below the line, with the coefficient's digits among them."""
        top, bottom = abs(int(self.coefficient.p)), int(self.coefficient.q)
        return _digit_factors(top) + self.above, _digit_factors(bottom) + self.below

    @cached_property
    def ink(self) -> float:
        """The widths of both sides and of a sign, by which forms of one value are compared."""
        return 1.5 + sum(product_of(side).width for side in self.sides() if side)

    def unsigned(self, glossary: Glossary | None = None) -> Math:
        """The formula without its sign, with the glossary's letters for what it has named."""
        above, below = self.sides()
        if glossary and glossary.definitions:
            above, below = glossary.shortened(above), glossary.shortened(below)
        formula = self._formulas.get((above, below))
        if formula is None:
            formula = atoms.quotient(list(starmap(atoms.power, above)), list(starmap(atoms.power, below)))
            self._formulas.clear()
            self._formulas[above, below] = formula
        return formula


@lru_cache(maxsize=1024)
def _digit_factors(number: int) -> tuple[Factor, ...]:
    return () if number == 1 else ((atoms.integer(number), 1),)


def product_of(factors: Iterable[Factor]) -> Math:
    return atoms.product([atoms.power(*factor) for factor in factors])


def sum_of(terms: Iterable[Term], glossary: Glossary | None = None) -> Math:
    """The terms as one formula, with the glossary's letters for what it has named."""
    signed = [(term.coefficient < 0, term.unsigned(glossary)) for term in terms]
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


def stays_whole(polynomial: fmpz_mpoly) -> bool:
    """Whether it is sure to be written with all its terms, apart from a monomial that they share."""
    if len(polynomial) > _MOST_FACTORED_TERMS:
        return True
    common = polynomial.term_content()
    return is_plainly_irreducible(polynomial if common.is_one() else polynomial / common)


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

    def shortened(self, factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
        return tuple([(self.short(base), exponent) for base, exponent in factors])

    def fit(self, term: Term, width: float) -> None:
        """Name the widest factors of a quotient until it fits. Anything else can break across lines."""
        sides = term.sides()
        if not sides[1] or term.unsigned(self).width <= width:
            return
        for side in sides:
            for base, _ in sorted(side, key=lambda factor: -factor[0].width):
                if base.width < _NARROW or product_of(self.shortened(side)).width <= width:
                    break
                self.name(base)
