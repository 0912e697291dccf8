"""Computed values, as the layers above receive them and as callers do.

A Decimal has exactly the digits that were asked for. None is a value that is undefined.
"""

from __future__ import annotations

import decimal
import math
from decimal import Decimal
from typing import TypeAlias

from flint import acb, ctx, fmpq, fmpz, fmpz_mpoly

from . import scalars
from .block_sums import BlockSum
from .expression_sizes import size_of
from .factoring import coefficient_bits
from .lazy_sympy import is_expression, sympy
from .long_numbers import is_long, printable_int
from .rational_functions import RationalFunction, Ring, ring_of
from .scalars import Public as Public
from .scalars import Scalar
from .signs import ZERO_BITS, enclosure

Value: TypeAlias = fmpq | float | Decimal | RationalFunction | BlockSum | None


def decimal_context(digits: int) -> decimal.Context:
    return decimal.Context(prec=digits, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


def rounded(number: Decimal, digits: int) -> Decimal:
    """`number` with exactly `digits` significant digits, zeros included."""
    if not number:
        return Decimal(0)
    context = decimal_context(digits)
    number = context.plus(number)
    return context.quantize(number, Decimal((0, (1,), number.adjusted() - digits + 1)))


def of_scalar(scalar: Scalar) -> Value:
    if is_expression(scalar):
        return ring_of([scalar]).convert(scalar)
    return float(scalar) if isinstance(scalar, float) else fmpq(scalar)


def settled(value: Value | int | fmpz) -> Value:
    """A result in its plainest type: a constant function becomes a rational."""
    if isinstance(value, RationalFunction):
        value = value.tidy()
        if (number := value.as_rational()) is not None:
            return number
    if isinstance(value, int | fmpz):
        return fmpq(value)
    return float(value) if isinstance(value, float) else value


def public(value: Value) -> Public:
    """A SymPy value, or a Python float."""
    if isinstance(value, BlockSum):
        value = value.total()
    if isinstance(value, RationalFunction):
        return _expression(value.tidy())
    if isinstance(value, Decimal):
        # Float() would take a huge integer through text, which Python refuses; evalf() keeps 0 exact.
        number, digits = sympy.Rational(*value.as_integer_ratio()), len(value.as_tuple().digits)
        return number.evalf(digits) if number else sympy.Float(0, digits)
    return sympy.nan if value is None else scalars.to_public(value)


def _expression(function: RationalFunction) -> sympy.Expr:
    """Only a function with large numbers is searched for ones too long for Python to print."""
    expression = function.to_sympy()
    return scalars.printable(expression) if is_long(1 << 2 * _height_bits(function)) else expression


def approximate(value: Value, digits: int) -> Decimal | None:
    """`value` correctly rounded, or None if it has symbols or is undefined."""
    if isinstance(value, BlockSum):
        if sum(len(part.numerator) for part in value.fractions) > 2000 and not value.length.is_number:
            return None
        value = value.total()
    value = settled(value)
    if isinstance(value, RationalFunction):
        if not value.is_number:
            return None
        return _irrational(value, digits)
    if isinstance(value, fmpq):
        return rounded(_quotient(value, digits), digits)
    return None if value is None else rounded(Decimal(value), digits)  # type: ignore[arg-type]


def _irrational(number: RationalFunction, digits: int) -> Decimal | None:
    """Raise the precision until both ends of a ball around `number` round alike.

    A ball that never does holds a 0 or a tie in disguise, such as log(6) − log(2) − log(3).
    """
    bits = 4 * digits + 64
    most_bits = bits + ZERO_BITS + 2 * _height_bits(number)
    while True:
        with ctx.workprec(bits):
            ball = (_ball(number.numerator, number.ring) / _ball(number.denominator, number.ring)).real
            ends = [ball.lower(), ball.upper()] if ball.is_finite() else []
        decimals = [rounded(_quotient(end.fmpq(), digits), digits) for end in ends]
        if decimals and decimals[0] == decimals[1]:
            return decimals[0]
        if bits > most_bits:
            if not decimals:
                return None
            return Decimal(0) if ball.contains(0) else decimals[1]
        bits *= 4


def _height_bits(number: RationalFunction) -> int:
    """Roughly the bits of the integers in a term, which are also those that a sum of terms can lose."""
    degrees = map(max, number.numerator.degrees(), number.denominator.degrees())
    powers = zip(number.ring.generators, degrees, strict=True)
    in_powers = sum(size_of(generator).bits * int(degree) for generator, degree in powers)
    return coefficient_bits(number.numerator) + coefficient_bits(number.denominator) + in_powers


def _ball(polynomial: fmpz_mpoly, ring: Ring) -> acb:
    degrees = enumerate(polynomial.degrees())
    balls = {index: enclosure(ring.generators[index]) for index, degree in degrees if degree > 0}
    total = acb(0)
    for powers, coefficient in polynomial.terms():
        factors = (ball ** powers[index] for index, ball in balls.items() if powers[index])
        total += math.prod(factors, start=acb(coefficient))
    return total


def to_decimal(scalar: Scalar, digits: int) -> Decimal:
    """A scalar without symbols, to at least `digits` digits."""
    scalar = scalars.exact(scalar)
    if not isinstance(scalar, fmpq):
        if scalars.sign(scalar) == 0:  # as log(6) − log(2) − log(3), of which evalf would give the noise
            return Decimal(0)
        scalar = scalars.from_sympy(sympy.Rational(scalar.evalf(digits + 5, maxn=digits + 20_000)))
    return _quotient(scalar, digits)


def _quotient(number: fmpq, digits: int) -> Decimal:
    """A few more digits than `digits`, ending in 1 if inexact, so that rounding it again is right."""
    size = math.floor((number.p.bit_length() - number.q.bit_length()) * math.log10(2))
    shift = digits + 3 - size
    scaled = abs(number) * fmpq(10) ** shift
    whole, rest = divmod(scaled.p, scaled.q)
    return Decimal(f"{'-' if number < 0 else ''}{whole}{int(rest != 0)}E{-shift - 1}")


def public_count(scalar: Scalar) -> int | sympy.Expr:
    """A genus or a value of q: a Python int, or a SymPy expression if it has symbols."""
    whole = scalars.whole_number(scalar)
    return scalars.printable(scalars.to_sympy(scalar)) if whole is None else printable_int(whole)
