"""Fractions of FLINT polynomials, which python-flint lacks."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import Any

import sympy
from flint import fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from . import scalars
from .factoring import factored
from .generators import generators_of, split_power
from .scalars import Scalar

_FACTORED_TERMS = 200  # past this, factoring can cost more than the whole computation
_EXTENSION_TERMS = 60  # SymPy's gcd over a number field is slow


class Ring:
    """Integer polynomials in `generators`: symbols, and atoms such as pi or sqrt(2)."""

    def __init__(self, generators: tuple[sympy.Expr, ...]) -> None:
        self.generators = generators
        self.context = fmpz_mpoly_ctx.get(("x", len(generators)), "lex")
        self.one = self.context.constant(1)
        self._variables = {
            base: (variable, exponent.q)
            for variable, (base, exponent) in zip(
                self.context.gens(), map(split_power, generators), strict=True
            )
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return _ring, (self.generators,)

    def polynomial(self, numerator: fmpz_mpoly) -> RationalFunction:
        return RationalFunction(self, numerator, self.one)

    def fraction(self, numerator: fmpz_mpoly, denominator: fmpz_mpoly) -> RationalFunction:
        if denominator.is_zero():
            raise ZeroDivisionError
        common = numerator.gcd(denominator)
        if denominator.leading_coefficient() < 0:
            common = -common
        if common.is_one():
            return RationalFunction(self, numerator, denominator)
        return RationalFunction(self, numerator / common, denominator / common)

    def convert(self, value: Scalar) -> RationalFunction:
        if isinstance(value, int | fmpz):
            return self.polynomial(self.context.constant(value))
        value = scalars.exact(value)
        if isinstance(value, fmpq) or value.is_Rational:
            return RationalFunction(self, self.context.constant(value.p), self.context.constant(value.q))
        if value.is_Add:
            return self._sum(value)
        if value.is_Mul:
            return math.prod(map(self.convert, value.args), start=self.convert(1))
        base, exponent = split_power(value)
        if base in self._variables:
            variable, root = self._variables[base]
            return self.polynomial(variable) ** int(exponent * root)
        if exponent.q == 1:
            return self.convert(base) ** int(exponent)
        primes = (sympy.Pow(int(p), exponent * times, evaluate=False) for p, times in fmpz(base.p).factor())
        return math.prod(map(self.convert, primes), start=self.convert(1))

    def _sum(self, value: sympy.Add) -> RationalFunction:
        return sum(map(self.convert, value.args), self.convert(0))

    @cached_property
    def relations(self) -> list[tuple[int, int, fmpz_mpoly]]:
        """(variable, n, polynomial that vanishes) for each n-th root of a polynomial, such as x² − 2."""
        found = []
        for index, (base, exponent) in enumerate(map(split_power, self.generators)):
            if base.is_Integer:
                found.append((index, exponent.q, self.context.gen(index) ** exponent.q - base.p))
            elif base.is_Add and (inside := self._sum(base)).denominator.is_one():
                found.append((index, exponent.q, self.context.gen(index) ** exponent.q - inside.numerator))
        return found

    def expression(self, polynomial: fmpz_mpoly) -> sympy.Expr:
        """A polynomial in SymPy. Its terms are built in canonical order, which skips SymPy's flattening."""
        if not all(generator.is_Symbol for generator in self.generators):
            return sympy.Add(
                *(
                    sympy.Mul(int(c), *(g ** int(e) for g, e in zip(self.generators, exponents, strict=True)))
                    for exponents, c in polynomial.terms()
                )
            )
        from .sympy_polynomials import to_expression

        return to_expression(self.generators, polynomial)


@lru_cache(maxsize=256)
def _ring(generators: tuple[sympy.Expr, ...]) -> Ring:
    return Ring(generators)


def ring_of(values: Iterable[Scalar]) -> Ring:
    """The smallest ring whose fractions hold all these scalars."""
    return _ring(generators_of(value for value in values if isinstance(value, sympy.Expr)))


class RationalFunction:
    """A fraction in lowest terms, whose denominator has a positive leading coefficient."""

    __slots__ = ("denominator", "numerator", "ring")

    def __init__(self, ring: Ring, numerator: fmpz_mpoly, denominator: fmpz_mpoly) -> None:
        self.ring, self.numerator, self.denominator = ring, numerator, denominator

    def __reduce__(self) -> tuple[Any, ...]:
        return _Unparsed, (self.ring, str(self.numerator), str(self.denominator))

    def __repr__(self) -> str:
        return f"({self.numerator})/({self.denominator})"

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: Any) -> bool:
        if not isinstance(other, RationalFunction | int | fmpz | fmpq):
            return NotImplemented
        other = self._coerced(other)
        return self.numerator == other.numerator and self.denominator == other.denominator

    def _coerced(self, other: Any) -> RationalFunction:
        return other if isinstance(other, RationalFunction) else self.ring.convert(other)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.ring, -self.numerator, self.denominator)

    def __add__(self, other: Any) -> RationalFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        other = self._coerced(other)
        if not (self and other):
            return self or other
        if self.denominator == other.denominator:
            return self.ring.fraction(self.numerator + other.numerator, self.denominator)
        # Only a factor that the denominators share can cancel.
        shared = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator / shared, other.denominator / shared
        part = self.ring.fraction(self.numerator * theirs + other.numerator * mine, shared)
        return RationalFunction(self.ring, part.numerator, part.denominator * mine * theirs)

    def __mul__(self, other: Any) -> RationalFunction:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        other = self._coerced(other)
        left = self.ring.fraction(self.numerator, other.denominator)
        right = self.ring.fraction(other.numerator, self.denominator)
        return RationalFunction(
            self.ring, left.numerator * right.numerator, left.denominator * right.denominator
        )

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Any) -> RationalFunction:
        return self + -other

    def __rsub__(self, other: Any) -> RationalFunction:
        return -self + other

    def __truediv__(self, other: Any) -> RationalFunction:
        return self * self._coerced(other) ** -1 if isinstance(other, _OPERANDS) else NotImplemented

    def __rtruediv__(self, other: Any) -> RationalFunction:
        return self**-1 * other

    def __pow__(self, exponent: int) -> RationalFunction:
        top, bottom = self.numerator, self.denominator
        if exponent < 0:
            if not self:
                raise ZeroDivisionError
            top, bottom = (bottom, top) if top.leading_coefficient() > 0 else (-bottom, -top)
        return RationalFunction(self.ring, top ** abs(exponent), bottom ** abs(exponent))

    def _uses_only_numbers(self, polynomial: fmpz_mpoly) -> bool:
        degrees = zip(self.ring.generators, polynomial.degrees(), strict=True)
        return all(degree <= 0 or generator.is_number for generator, degree in degrees)

    @property
    def is_number(self) -> bool:
        return self._uses_only_numbers(self.numerator) and self._uses_only_numbers(self.denominator)

    def tidy(self) -> RationalFunction:
        """The same value, in lowest terms also where generators are roots, as sqrt(2)² = 2."""
        ring = self.ring
        if not ring.relations:
            return self

        def reduced(polynomial: fmpz_mpoly) -> fmpz_mpoly:
            for _, _, relation in ring.relations:
                polynomial %= relation
            return polynomial

        result = ring.fraction(reduced(self.numerator), reduced(self.denominator))
        degrees = zip(ring.generators, result.denominator.degrees(), strict=True)
        if any(degree > 0 and not split_power(generator)[0].is_Integer for generator, degree in degrees):
            # Here a conjugate would lengthen the formula, and could bring in a false pole.
            return result._cancelled_over_roots()
        for index, root, _ in ring.relations:
            top, bottom = result.numerator, result.denominator
            if root == 2 and bottom.degrees()[index] > 0:
                conjugate = 2 * bottom.subs({index: 0}) - bottom
                if not (norm := reduced(bottom * conjugate)).is_zero():
                    result = ring.fraction(reduced(top * conjugate), norm)
        return result

    def _cancelled_over_roots(self) -> RationalFunction:
        ring = self.ring
        plain = all(g.is_Symbol or split_power(g)[0].is_Integer for g in ring.generators)
        if not plain or self.is_number or len(self.numerator) + len(self.denominator) > _EXTENSION_TERMS:
            return self
        symbols = [generator for generator in ring.generators if generator.is_Symbol]
        top, bottom = map(ring.expression, (self.numerator, self.denominator))
        common, top, bottom = sympy.cofactors(top, bottom, *symbols, extension=True)
        return self if common.is_number else (ring.convert(top) / ring.convert(bottom)).tidy()

    def to_sympy(self) -> sympy.Expr:
        """One fraction in lowest terms, factored if it is small."""
        tidied = self.tidy()
        if not tidied:
            return sympy.S.Zero
        if tidied.denominator.is_constant() and tidied.numerator.total_degree() <= 1:
            return self.ring.expression(tidied.numerator) / int(tidied.denominator.leading_coefficient())
        coefficient, factors = fmpq(1), []
        for polynomial, side in ((tidied.numerator, 1), (tidied.denominator, -1)):
            if len(polynomial) <= _FACTORED_TERMS and polynomial.total_degree() <= _FACTORED_TERMS:
                content, parts = factored(polynomial)
            else:
                content, primitive = polynomial.primitive()
                parts = [(primitive, 1)]
            coefficient *= fmpq(content) ** side
            factors += [self.ring.expression(part) ** (side * int(times)) for part, times in parts]
        return sympy.Mul(scalars.to_sympy(coefficient), *factors)


_OPERANDS = (RationalFunction, int, fmpz, fmpq)


class _Unparsed(RationalFunction):
    """A fraction from another process. Most are only passed on, so it is parsed when it is first used."""

    __slots__ = ("_texts",)

    def __init__(self, ring: Ring, *texts: str) -> None:
        self.ring, self._texts = ring, texts

    def __reduce__(self) -> tuple[Any, ...]:
        return _Unparsed, (self.ring, *self._texts)

    def __getattr__(self, name: str) -> Any:
        if name not in ("numerator", "denominator"):
            raise AttributeError(name)
        self.numerator, self.denominator = (fmpz_mpoly(text, self.ring.context) for text in self._texts)
        return getattr(self, name)
