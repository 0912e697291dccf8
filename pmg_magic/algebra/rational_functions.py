"""Fractions of FLINT polynomials, which python-flint lacks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from typing import TypeAlias

from flint import fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from . import scalars
from .factoring import coefficient_bits, common_factor, content, factored
from .generators import generators_of, split_power
from .lazy_sympy import is_expression, sympy
from .numbers import Number
from .radicals import Radical, are_independent, cofactors, may_share_a_factor
from .scalars import Scalar
from .sympy_polynomials import to_expression

_FACTORED_TERMS, _FACTORED_BITS = 200, 2000  # past these, factoring can cost more than the whole computation
_EXTENSION_TERMS, _EXTENSION_DEGREE = 60, 8  # SymPy's gcd over a number field is slow
_RATIONALIZED_TERMS = 32  # as many as five square roots can give


class Ring:
    """Integer polynomials in `generators`: symbols, and atoms such as pi or sqrt(2)."""

    def __init__(self, generators: tuple[sympy.Expr, ...]) -> None:
        self.generators = generators
        self.context = fmpz_mpoly_ctx.get(("x", len(generators)), "lex")
        self.one = self.context.constant(1)
        self._variables: dict[sympy.Expr, list[tuple[fmpz_mpoly, sympy.Rational]]] = {}  # by base
        self.radicals: list[Radical] = []
        for index, (base, exponent) in enumerate(map(split_power, generators)):
            self._variables.setdefault(base, []).append((self.context.gen(index), exponent))
            if base.is_Integer:
                self.radicals.append(Radical(index, exponent.q, base.p**exponent.p))
        numbers = {value: number for number, value in enumerate(generators) if value.is_Symbol}
        self._symbols = {symbol: self.polynomial(self.context.gen(n)) for symbol, n in numbers.items()}
        self._numbers_by_id = {id(self._symbols[symbol]): number for symbol, number in numbers.items()}

    def __reduce__(self) -> tuple[Callable[..., Ring], tuple[object, ...]]:
        return _ring, (self.generators,)

    def polynomial(self, numerator: fmpz_mpoly) -> RationalFunction:
        return RationalFunction(self, numerator, self.one)

    def fraction(self, numerator: fmpz_mpoly, denominator: fmpz_mpoly) -> RationalFunction:
        if denominator.is_one():
            return RationalFunction(self, numerator, denominator)
        if denominator.is_zero():
            raise ZeroDivisionError
        common = common_factor(numerator, denominator)
        if denominator.leading_coefficient() < 0:
            common = -common
        if common.is_one():
            return RationalFunction(self, numerator, denominator)
        return RationalFunction(self, numerator / common, denominator / common)

    def convert(self, value: Scalar | fmpz) -> RationalFunction:
        if isinstance(value, (int, fmpz)):
            return self.polynomial(self.context.constant(value))
        value = scalars.exact(value)
        if isinstance(value, fmpq) or value.is_Rational:
            below = self.one if value.q == 1 else self.context.constant(value.q)
            return RationalFunction(self, self.context.constant(value.p), below)
        if value in self._symbols:
            return self._symbols[value]
        if value.is_Add:
            return self._sum(value)
        if value.is_Mul:
            return math.prod(map(self.convert, value.args), start=self.convert(1))
        base, exponent = split_power(value)
        for variable, unit in self._variables.get(base, ()):
            if (times := exponent / unit).is_Integer:
                return self.polynomial(variable) ** int(times)
        if exponent.q == 1:
            return self.convert(base) ** int(exponent)
        primes = (sympy.Pow(int(p), exponent * times, evaluate=False) for p, times in fmpz(base.p).factor())
        return math.prod(map(self.convert, primes), start=self.convert(1))

    def variable_of(self, function: RationalFunction) -> int | None:
        """The number of the variable, if this is a symbol as `convert` gave it."""
        return self._numbers_by_id.get(id(function))

    def _sum(self, value: sympy.Add) -> RationalFunction:
        return sum(map(self.convert, value.args), self.convert(0))

    @cached_property
    def relations(self) -> list[fmpz_mpoly]:
        """A polynomial that vanishes for each root of a polynomial, such as x² − 2."""
        found = []
        for index, (base, exponent) in enumerate(map(split_power, self.generators)):
            if base.is_Integer:
                found.append(self.context.gen(index) ** exponent.q - base.p**exponent.p)
            elif base.is_Add and exponent.p == 1 and (inside := self._sum(base)).denominator.is_one():
                found.append(self.context.gen(index) ** exponent.q - inside.numerator)
        return found

    def reduced(self, polynomial: fmpz_mpoly) -> fmpz_mpoly:
        for relation in self.relations:
            polynomial %= relation
        return polynomial

    def radicals_in(self, *polynomials: fmpz_mpoly) -> list[Radical]:
        """The roots of integers that occur in these polynomials."""
        degrees = [polynomial.degrees() for polynomial in polynomials]
        return [radical for radical in self.radicals if any(d[radical.index_in_ring] > 0 for d in degrees)]

    def has_only_radicals(self, polynomial: fmpz_mpoly) -> bool:
        return sum(degree > 0 for degree in polynomial.degrees()) == len(self.radicals_in(polynomial))

    def expression(self, polynomial: fmpz_mpoly) -> sympy.Expr:
        """A polynomial in SymPy."""
        return to_expression(self.generators, polynomial)


@lru_cache(maxsize=256)
def _ring(generators: tuple[sympy.Expr, ...]) -> Ring:
    return Ring(generators)


def ring_of(values: Iterable[Scalar]) -> Ring:
    """The smallest ring whose fractions hold all these scalars."""
    return _smallest_ring(tuple(value for value in values if is_expression(value)))


@lru_cache(maxsize=16)
def _smallest_ring(expressions: tuple[sympy.Expr, ...]) -> Ring:
    return _ring(generators_of(expressions))


class RationalFunction:
    """A fraction in lowest terms, whose denominator has a positive leading coefficient."""

    __slots__ = ("_is_tidy", "denominator", "numerator", "ring")

    def __init__(self, ring: Ring, numerator: fmpz_mpoly, denominator: fmpz_mpoly) -> None:
        self.ring, self.numerator, self.denominator = ring, numerator, denominator
        self._is_tidy = False

    def __reduce__(self) -> tuple[type[RationalFunction], tuple[object, ...]]:
        return _Unparsed, (self.ring, str(self.numerator), str(self.denominator))

    def __repr__(self) -> str:
        return f"({self.numerator})/({self.denominator})"

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction | int | fmpz | fmpq):
            return NotImplemented
        other = self._coerced(other)
        return self.numerator == other.numerator and self.denominator == other.denominator

    def _coerced(self, other: Operand) -> RationalFunction:
        return other if isinstance(other, RationalFunction) else self.ring.convert(other)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.ring, -self.numerator, self.denominator)

    def __add__(self, other: Operand | Number) -> RationalFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        if isinstance(other, int):
            return RationalFunction(self.ring, self.numerator + self.denominator * other, self.denominator)
        if not other:
            return self
        other = self._coerced(other)
        if not self.numerator:
            return other
        if self.denominator == other.denominator:
            return self.ring.fraction(self.numerator + other.numerator, self.denominator)
        if len(self.denominator) == len(other.denominator):  # they often differ only by a number
            ratio = fmpq(self.denominator.leading_coefficient(), other.denominator.leading_coefficient())
            if (below := self.denominator * ratio.q) == other.denominator * ratio.p:
                return self.ring.fraction(self.numerator * ratio.q + other.numerator * ratio.p, below)
        # Only a factor that the denominators share can cancel.
        shared = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / shared, other.denominator / shared
        part = self.ring.fraction(self.numerator * theirs + other.numerator * mine, shared)
        return RationalFunction(self.ring, part.numerator, part.denominator * mine * theirs)

    def __mul__(self, other: Operand | Number) -> RationalFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        if not isinstance(other, RationalFunction):
            return self._scaled(fmpq(other)) if self.numerator else self
        left = self.ring.fraction(self.numerator, other.denominator)
        right = self.ring.fraction(other.numerator, self.denominator)
        return RationalFunction(
            self.ring, left.numerator * right.numerator, left.denominator * right.denominator
        )

    def _scaled(self, number: fmpq) -> RationalFunction:
        """Only integers can cancel here, so no polynomial gcd is needed."""
        if not number:
            return self.ring.convert(0)
        down, up = number.q.gcd(content(self.numerator)), number.p.gcd(content(self.denominator))
        top = self.numerator if down == 1 else self.numerator / down
        bottom = self.denominator if up == 1 else self.denominator / up
        above, below = number.p // up, number.q // down
        return RationalFunction(
            self.ring, top if above == 1 else top * above, bottom if below == 1 else bottom * below
        )

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Operand) -> RationalFunction:
        return self + -other

    def __rsub__(self, other: Operand | Number) -> RationalFunction:
        return -self + other

    def __truediv__(self, other: Operand | Number) -> RationalFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        return self * (other**-1 if isinstance(other, RationalFunction) else 1 / fmpq(other))

    def __rtruediv__(self, other: Operand | Number) -> RationalFunction:
        return self**-1 * other

    def __pow__(self, exponent: int) -> RationalFunction:
        top, bottom = self.numerator, self.denominator
        if exponent < 0:
            if not self:
                raise ZeroDivisionError
            top, bottom = (bottom, top) if top.leading_coefficient() > 0 else (-bottom, -top)
        return RationalFunction(self.ring, top ** abs(exponent), bottom ** abs(exponent))

    def as_rational(self) -> fmpq | None:
        """The value, if this is a constant. Rationals are far quicker to work with."""
        if self.numerator.is_constant() and self.denominator.is_constant():
            return fmpq(self.numerator.leading_coefficient(), self.denominator.leading_coefficient())
        return None

    def _uses_only_numbers(self, polynomial: fmpz_mpoly) -> bool:
        degrees = zip(self.ring.generators, polynomial.degrees(), strict=True)
        return all(degree <= 0 or generator.is_number for generator, degree in degrees)

    @property
    def is_number(self) -> bool:
        return self._uses_only_numbers(self.numerator) and self._uses_only_numbers(self.denominator)

    def tidy(self) -> RationalFunction:
        """The same value, with the relations of roots applied, as sqrt(2)² = 2.

        While that is cheap, square roots leave a denominator without symbols, and factors cancel over the
        field of the roots. The work of both grows with the degree of that field, which each root multiplies.
        """
        ring = self.ring
        if not ring.relations or self._is_tidy:
            return self
        result = ring.fraction(ring.reduced(self.numerator), ring.reduced(self.denominator))
        radicals = ring.radicals_in(result.numerator, result.denominator)
        if are_independent(radicals):
            if ring.has_only_radicals(result.denominator):
                result = result._rationalized()
            else:  # a conjugate would lengthen the formula, and could bring in a false pole
                result = result._cancelled_over(radicals)
        result._is_tidy = True
        return result

    def _rationalized(self) -> RationalFunction:
        """Without square roots in the denominator, unless their conjugates make the numerator long."""
        ring, result = self.ring, self
        most_terms = max(_RATIONALIZED_TERMS, 4 * len(self.numerator))
        for index, order, _ in ring.radicals_in(self.denominator):
            top, bottom = result.numerator, result.denominator
            if order == 2 and bottom.degrees()[index] > 0:
                if len(bottom) > _RATIONALIZED_TERMS:
                    return self
                conjugate = 2 * bottom.subs({index: 0}) - bottom
                result = ring.fraction(ring.reduced(top * conjugate), ring.reduced(bottom * conjugate))
                if len(result.numerator) > most_terms:
                    return self
        return result

    def _cancelled_over(self, radicals: list[Radical]) -> RationalFunction:
        ring, top, bottom = self.ring, self.numerator, self.denominator
        symbols = [generator for generator in ring.generators if generator.is_Symbol]
        is_plain = len(symbols) + len(ring.radicals) == len(ring.generators)
        is_cheap = (
            math.prod(radical.order for radical in radicals) <= _EXTENSION_DEGREE
            and len(top) + len(bottom) <= _EXTENSION_TERMS
            and max(top.total_degree(), bottom.total_degree()) <= _EXTENSION_TERMS
            and max(coefficient_bits(top), coefficient_bits(bottom)) <= _FACTORED_BITS
        )
        if not (radicals and is_plain and is_cheap and may_share_a_factor(top, bottom, radicals)):
            return self
        rests = cofactors(top, bottom, ring.generators, radicals)
        return self if rests is None else (ring.convert(rests[0]) / ring.convert(rests[1])).tidy()

    def to_sympy(self) -> sympy.Expr:
        """One fraction in lowest terms, factored if it is small."""
        tidied = self.tidy()
        if not tidied:
            return sympy.S.Zero
        if tidied.denominator.is_constant() and tidied.numerator.total_degree() <= 1:
            return self.ring.expression(tidied.numerator) / int(tidied.denominator.leading_coefficient())
        coefficient, factors = fmpq(1), []
        for polynomial, side in ((tidied.numerator, 1), (tidied.denominator, -1)):
            is_small = max(len(polynomial), polynomial.total_degree()) <= _FACTORED_TERMS
            if is_small and coefficient_bits(polynomial) <= _FACTORED_BITS:
                unit, parts = factored(polynomial)
            else:
                unit, primitive = polynomial.primitive()
                parts = [(primitive, 1)]
            coefficient *= fmpq(unit) ** side
            factors += [self.ring.expression(part) ** (side * int(times)) for part, times in parts]
        return sympy.Mul(scalars.to_sympy(coefficient), *factors)


Operand: TypeAlias = RationalFunction | int | fmpz | fmpq
_OPERANDS = (RationalFunction, int, fmpz, fmpq)


def plainest(function: RationalFunction) -> RationalFunction | int:
    """An integer where that will do, since integers add far faster than constant polynomials."""
    if function.numerator.is_constant() and function.denominator.is_one():
        return int(function.numerator.leading_coefficient())
    return function


class _Unparsed(RationalFunction):
    """A fraction from another process. Most are only passed on, so it is parsed when it is first used."""

    __slots__ = ("_texts",)

    def __init__(self, ring: Ring, *texts: str) -> None:
        self.ring, self._texts, self._is_tidy = ring, texts, False

    def __reduce__(self) -> tuple[type[RationalFunction], tuple[object, ...]]:
        return _Unparsed, (self.ring, *self._texts)

    def __getattr__(self, name: str) -> fmpz_mpoly:
        if name not in ("numerator", "denominator"):
            raise AttributeError(name)
        self.numerator, self.denominator = (fmpz_mpoly(text, self.ring.context) for text in self._texts)
        return self.numerator if name == "numerator" else self.denominator
