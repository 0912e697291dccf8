"""FLINT polynomials as formulas.

A polynomial is read from FLINT's own text, which is many times faster than asking for its exponents,
and the formula of a term is made only when it is shown.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from typing import TypeAlias

import sympy
from flint import fmpz_mpoly

from pmg_magic.algebra.generators import split_power

from . import atoms
from .expressions import scalar_math
from .math_tree import MINUS, PLUS, Binding, Math, Row, SquareRoot, Style, signed_sum

#: A coefficient with its sign, and a monomial in FLINT's variables: ("-3", "x0^2*x1").
Monomial: TypeAlias = tuple[str, str]

_TERM = re.compile(r"(?:^|[-+] )(-?)(\d*)\*?(\S*)")
_REMEMBERED_TERMS = 100_000
_MEASURED_TERMS = 40
_LEADING_TERMS = 8


def monomials(polynomial: fmpz_mpoly) -> list[Monomial]:
    text = str(polynomial).replace(" - ", " + -")
    return [(sign + (digits or "1"), letters) for sign, digits, letters in _TERM.findall(text)]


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
        self._terms: dict[Monomial, Row] = {}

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
        base, exponent = split_power(self._generators[variable])
        if exponent == 1 or times == 1 or not base.is_Atom:
            return self._by_variable[variable], times
        if (exponent * times).is_Integer:
            return scalar_math(base), int(exponent * times)
        return scalar_math(sympy.Pow(base, exponent * times, evaluate=False)), 1

    def unsigned(self, term: Monomial) -> Math:
        return self.signed(term).parts[1]

    def signed(self, term: Monomial) -> Row:
        formula = self._terms.get(term)
        if formula is None:
            if len(self._terms) > _REMEMBERED_TERMS:
                self._terms.clear()
            digits = term[0].lstrip("-")
            powers = [atoms.power(*power) for power in self.powers(term[1])]
            product = atoms.product(powers if digits == "1" else [atoms.Digits(digits), *powers])
            formula = self._terms[term] = Row([MINUS if term[0][0] == "-" else PLUS, product])
        return formula


@lru_cache(maxsize=32)
def alphabet_of(variables: tuple[str, ...], generators: tuple[sympy.Expr, ...]) -> Alphabet:
    return Alphabet(variables, generators)


class Polynomial(Math):
    """A sum of at least two terms. The width of a long one is an estimate."""

    binding = Binding.SUM

    def __init__(self, terms: Sequence[Monomial], alphabet: Alphabet) -> None:
        self.terms, self._alphabet = terms, alphabet
        sample = self._parts(terms[:_MEASURED_TERMS])
        self.width = sum([part.width for part in sample]) * len(terms) / len(sample)

    def _parts(self, terms: Sequence[Monomial]) -> list[Math]:
        first = signed_sum([(terms[0][0][0] == "-", self._alphabet.unsigned(terms[0]))])
        return [first, *map(self._alphabet.signed, terms[1:])]

    @cached_property
    def _row(self) -> Row:
        return Row(self._parts(self.terms), Binding.SUM)

    @cached_property
    def key(self) -> tuple[Alphabet, frozenset[Monomial]]:
        return self._alphabet, frozenset(self.terms)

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
        tail = [Row([PLUS, atoms.DOTS]), self._alphabet.signed(self.terms[-1]), size]
        return Row([*head, *tail], Binding.SUM).shortened(terms)
