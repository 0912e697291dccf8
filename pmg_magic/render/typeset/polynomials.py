"""FLINT polynomials as formulas.

A polynomial is read from FLINT's own text, which is many times faster than asking for its exponents,
and the formula of a term is made only when it is shown.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import islice
from typing import TypeAlias, cast, overload

from flint import fmpz_mpoly

from pmg_magic.algebra.generators import split_power
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import Ring

from . import atoms
from .expressions import scalar_math
from .math_tree import MINUS, PLUS, Binding, Math, MathRow, SquareRoot, Style, signed_sum

#: A coefficient with its sign, and a monomial in FLINT's variables: ("-3", "x0^2*x1").
Monomial: TypeAlias = tuple[str, str]

_TERM = re.compile(r"(?:^|[-+] )(-?)(\d*)\*?(\S*)")
_REMEMBERED_TERMS = 100_000
_MOST_TERMS_READ = 2000
_MEASURED_TERMS = 40
_LEADING_TERMS = 8


def monomials(polynomial: fmpz_mpoly) -> list[Monomial]:
    text = str(polynomial).replace(" - ", " + -")
    return [(sign + (digits or "1"), letters) for sign, digits, letters in _TERM.findall(text)]


class _Unread(Sequence[Monomial]):
    """The terms of a long sum, of which a screen reads only the first few and the last."""

    def __init__(
        self, count: int, one: Callable[[int], Monomial], every: Callable[[], list[Monomial]]
    ) -> None:
        self._places, self._one, self._every = range(count), one, cache(every)

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[Monomial]:
        return iter(self._every())

    @overload
    def __getitem__(self, place: int) -> Monomial: ...
    @overload
    def __getitem__(self, place: slice) -> list[Monomial]: ...
    def __getitem__(self, place: int | slice) -> Monomial | list[Monomial]:
        if isinstance(place, slice):
            return list(map(self._one, self._places[place]))
        return self._one(self._places[place])


def listed(polynomial: fmpz_mpoly) -> Sequence[Monomial]:
    """`monomials`, but those of a long polynomial are read only as they are needed."""
    if len(polynomial) <= _MOST_TERMS_READ:
        return monomials(polynomial)

    def one(place: int) -> Monomial:
        term = polynomial.context().term(polynomial.coefficient(place), polynomial.monomial(place))
        return monomials(term)[0]

    return _Unread(len(polynomial), one, lambda: monomials(polynomial))


def selected(terms: Sequence[Monomial], numbers: Sequence[str | None]) -> Sequence[Monomial]:
    """The terms with these coefficients instead of their own, and without those that get None."""

    def every() -> list[Monomial]:
        return [(number, term[1]) for number, term in zip(numbers, terms, strict=True) if number]

    if len(terms) <= _MOST_TERMS_READ:
        return every()
    places = [place for place, number in enumerate(numbers) if number]
    return _Unread(len(places), lambda i: (cast(str, numbers[places[i]]), terms[places[i]][1]), every)


class Alphabet:
    """The formulas of a ring's generators, and of the terms that were made from them."""

    def __init__(self, variables: Sequence[str], generators: Sequence[sympy.Expr]) -> None:
        self._generators = dict(zip(variables, generators, strict=False))
        self._by_variable = dict(zip(variables, map(scalar_math, generators), strict=False))
        self._numbers = {name for name, value in zip(variables, generators, strict=False) if value.is_number}
        self._radicands = {
            name: value.base.p
            for name, value in self._generators.items()
            if value.is_Pow and value.base.is_Integer and value.exp is sympy.S.Half
        }
        self._terms: dict[Monomial, MathRow] = {}
        self._letters: dict[str, list[Math]] = {}  # of a monomial, whatever its coefficient

    def powers(self, letters: str) -> list[tuple[Math, int]]:
        """The bases and exponents in a monomial, with numbers such as π before symbols, and √6 for √2·√3."""
        powers = [power.partition("^") for power in letters.split("*") if power]
        if self._numbers:
            powers.sort(key=lambda power: power[0] not in self._numbers)
        roots = [name for name, _, exponent in powers if name in self._radicands and not exponent]
        if len(roots) < 2:
            return [self._power(name, int(exponent or 1)) for name, _, exponent in powers]
        one_root = SquareRoot(atoms.integer(math.prod(self._radicands[name] for name in roots)))
        others = (self._power(name, int(exponent or 1)) for name, _, exponent in powers if name not in roots)
        return [(one_root, 1), *others]

    def _power(self, variable: str, times: int) -> tuple[Math, int]:
        """A power of a root has one exponent: 2^(37/100), not (2^(1/100))^37."""
        if times == 1:
            return self._by_variable[variable], 1
        base, exponent = split_power(self._generators[variable])
        if exponent == 1 or not base.is_Atom:
            return self._by_variable[variable], times
        if (exponent * times).is_Integer:
            return scalar_math(base), int(exponent * times)
        return scalar_math(sympy.Pow(base, exponent * times, evaluate=False)), 1

    def unsigned(self, term: Monomial) -> Math:
        return self.signed(term).parts[1]

    def signed(self, term: Monomial) -> MathRow:
        formula = self._terms.get(term)
        if formula is None:
            if len(self._terms) > _REMEMBERED_TERMS:
                self._terms.clear()
                self._letters.clear()
            digits, letters = term[0].lstrip("-"), term[1]
            if letters not in self._letters:
                self._letters[letters] = [atoms.power(*power) for power in self.powers(letters)]
            powers = self._letters[letters]
            product = atoms.product(powers if digits == "1" else [atoms.Digits(digits), *powers])
            formula = self._terms[term] = MathRow([MINUS if term[0][0] == "-" else PLUS, product])
        return formula


@lru_cache(maxsize=32)
def alphabet_of(ring: Ring) -> Alphabet:
    return Alphabet(ring.context.names(), ring.generators)


class _LongKey:
    """Equal for equal sums, but their terms are read only if there are equally many."""

    def __init__(self, terms: Sequence[Monomial]) -> None:
        self.terms = terms

    @cached_property
    def members(self) -> frozenset[Monomial]:
        return frozenset(self.terms)

    def __hash__(self) -> int:
        return len(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _LongKey) and hash(self) == hash(other) and self.members == other.members


class Polynomial(Math):
    """A sum of at least two terms. The width of a long one is an estimate."""

    binding = Binding.SUM

    def __init__(self, terms: Sequence[Monomial], alphabet: Alphabet) -> None:
        self.terms, self._alphabet = terms, alphabet
        self._sample = self._parts(terms[:_MEASURED_TERMS])
        self.width = sum([part.width for part in self._sample]) * len(terms) / len(self._sample)

    def _parts(self, terms: Sequence[Monomial]) -> list[Math]:
        first, *others = terms
        return [
            signed_sum([(first[0][0] == "-", self._alphabet.unsigned(first))]),
            *map(self._alphabet.signed, others),
        ]

    @cached_property
    def _row(self) -> MathRow:
        others = islice(self.terms, _MEASURED_TERMS, None)
        return MathRow([*self._sample, *map(self._alphabet.signed, others)], Binding.SUM)

    @cached_property
    def key(self) -> tuple[Alphabet, Hashable]:
        is_long = len(self.terms) > _MOST_TERMS_READ
        return self._alphabet, _LongKey(self.terms) if is_long else frozenset(self.terms)

    def negated(self) -> Polynomial | None:
        """Minus the polynomial, starting with its positive terms; None if it would have none."""
        added = [(number[1:], letters) for number, letters in self.terms if number[0] == "-"]
        subtracted = [("-" + number, letters) for number, letters in self.terms if number[0] != "-"]
        return Polynomial(added + subtracted, self._alphabet) if added else None

    def render(self, style: Style) -> str:
        return self._row.render(style)

    def _cut(self, width: float) -> Iterator[Math]:
        return self._row._cut(width)

    def shortened(self, terms: int) -> Math:
        if len(self.terms) <= max(terms, 2):
            row = self._row.shortened(terms)
            return self if row is self._row else row
        head = self._parts(self.terms[: max(1, min(_LEADING_TERMS, terms - 1))])
        size = atoms.Words(f"  [{len(self.terms):,} terms]")
        tail = [MathRow([PLUS, atoms.DOTS]), self._alphabet.signed(self.terms[-1]), size]
        return MathRow([*head, *tail], Binding.SUM).shortened(terms)
