"""The numbers that a graph stores, and arithmetic on them that stays within the limits.

A rational is a FLINT `fmpq`, so that a large graph makes no SymPy objects. Anything symbolic or
irrational is a SymPy expression. A float stays a float, and counts as the decimal that it prints as.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import TypeAlias, Union

from flint import fmpq

from pmg_magic.base.errors import DescriptionError
from pmg_magic.base.limits import enforce

from .expression_sizes import size_of
from .lazy_sympy import is_expression, sympy
from .long_numbers import in_lowest_terms, is_long
from .signs import expression_sign

Exact: TypeAlias = Union[fmpq, "sympy.Expr"]
Scalar: TypeAlias = Exact | float
#: What a caller gets: a SymPy value, or a Python number.
Public: TypeAlias = Union["sympy.Expr", float]

ZERO, ONE = fmpq(0), fmpq(1)
_DIGITS_PER_BIT = math.log10(2)
_MOST_BITS_FACTORED = 1024  # SymPy looks for the prime factors of what is under a root or a logarithm


def from_decimal(number: Decimal) -> fmpq:
    enforce_digits(max(abs(number.adjusted()), len(number.as_tuple().digits)))
    return fmpq(*number.as_integer_ratio())


def exact(value: Scalar) -> Exact:
    return from_decimal(Decimal(float.__repr__(value))) if isinstance(value, float) else value


def to_sympy(value: Scalar) -> sympy.Expr:
    value = exact(value)
    if isinstance(value, fmpq):
        return in_lowest_terms(int(value.p), int(value.q), sympy.Rational)
    return value


def from_sympy(value: sympy.Expr) -> Exact:
    return fmpq(value.p, value.q) if value.is_Rational else value


def to_public(value: Scalar) -> Public:
    if isinstance(value, float):
        return float(value)
    if isinstance(value, fmpq) and not (is_long(value.p) or is_long(value.q)):
        return to_sympy(value)  # as most are, and a search would double the time
    return printable(to_sympy(value))


def printable(value: sympy.Expr) -> sympy.Expr:
    """`value`, or if it holds a long number, an equal expression that prints."""
    from .long_expressions import printable_expression

    return printable_expression(value)


def whole_number(value: Scalar) -> int | None:
    value = exact(value)
    return int(value.p) if isinstance(value, fmpq) and value.q == 1 else None


def free_symbols(value: Scalar) -> set[sympy.Symbol]:
    return value.free_symbols if is_expression(value) else set()


def is_rational(value: sympy.Expr) -> bool:
    """Whether it is a rational function of its symbols, with rational coefficients."""
    if value.is_Pow:
        return bool(value.exp.is_Integer) and is_rational(value.base)
    if value.is_Add or value.is_Mul:
        return all(map(is_rational, value.args))
    return bool(value.is_Symbol or value.is_Rational)


def add(values: Iterable[Scalar]) -> Scalar:
    return _combine(list(values), ZERO, fmpq.__add__, lambda terms: sympy.Add(*terms))


def multiply(*values: Scalar) -> Scalar:
    return _combine(list(values), ONE, fmpq.__mul__, lambda factors: sympy.Mul(*factors))


def subtract(left: Scalar, right: Scalar) -> Scalar:
    return add([left, multiply(-ONE, right)])


def _combine(
    values: list[Scalar],
    number: fmpq,
    operation: Callable[[fmpq, fmpq], fmpq],
    symbolic_operation: Callable[[list[sympy.Expr]], sympy.Expr],
) -> Scalar:
    expressions = []
    for value in map(exact, values):
        if isinstance(value, fmpq):
            number = operation(number, value)
            if number.height_bits() > 64:
                enforce_digits(number.height_bits() * _DIGITS_PER_BIT)
        else:
            expressions.append(value)
    if expressions:
        return within_limits(symbolic_operation([to_sympy(number), *expressions]))
    return _to_float(number) if any(isinstance(value, float) for value in values) else number


def _to_float(number: fmpq) -> Scalar:
    return float(number) if number.height_bits() < 1000 else number


def power(base: Scalar, exponent: Scalar) -> Exact:
    """base^exponent, refused before it is computed if it would be huge or not real."""
    base, exponent = exact(base), exact(exponent)
    if sign(exponent) != 1 and sign(base) == 0:
        raise DescriptionError("This divides by zero. Change the value that is 0.")
    whole = whole_number(exponent)
    if whole is not None and isinstance(base, fmpq):
        if base.q == 1 and abs(base.p) <= 1:
            return base ** (whole % 2 + 2) if whole else ONE
        enforce_digits(min(abs(whole), 10**300) * math.log10(max(abs(int(base.p)), int(base.q))))
        return base**whole
    base, exponent = to_sympy(base), to_sympy(exponent)
    largest = max((max(abs(n.p), n.q) for n in exponent.atoms(sympy.Rational)), default=1)
    if exponent.is_number and not exponent.is_Rational:
        largest = max(largest, float(abs(exponent.evalf(5))))
    enforce("degree", largest, "This exponent has too large a numerator or denominator", "Use a simpler one.")
    enforce_digits(largest * size_of(base).bits * _DIGITS_PER_BIT)
    if whole is None and sign(base) == -1:
        raise DescriptionError("This is a root of a negative number. Lengths must be real.")
    if whole is None and size_of(base).bits > _MOST_BITS_FACTORED:
        raise DescriptionError("This is a root of a number of over 300 digits. Write it as a decimal.")
    return within_limits(base**exponent)


def logarithm(value: Scalar) -> Exact:
    if sign(value) in (0, -1):
        raise DescriptionError("This is the logarithm of a number that is not positive. Change the number.")
    if size_of(to_sympy(value)).bits > _MOST_BITS_FACTORED and not free_symbols(value):
        raise DescriptionError("This is the logarithm of a number of over 300 digits. Write it as a decimal.")
    return within_limits(sympy.log(to_sympy(value)))


def substitute(value: Scalar, values: dict[sympy.Symbol, Scalar]) -> Scalar:
    """`value` with symbols replaced, all at once, under the same limits as typed expressions."""
    if isinstance(value, fmpq | float | int):
        return value
    if not free_symbols(value) & values.keys():
        return from_sympy(value)
    if value.is_Symbol:
        return values[value]
    parts = [substitute(argument, values) for argument in value.args]
    if value.is_Add:
        return add(parts)
    if value.is_Mul:
        return multiply(*parts)
    if value.is_Pow or isinstance(value, sympy.log):
        result = power(*parts) if value.is_Pow else logarithm(*parts)
        has_float = any(isinstance(part, float) for part in parts)
        return _to_float(result) if has_float and isinstance(result, fmpq) else result
    return within_limits(value.func(*map(to_sympy, parts)))


def sign(value: Scalar) -> int | None:
    """The sign of `value` when all its symbols are positive, or None if that does not settle it."""
    if not is_expression(value):
        return int(value > 0) - int(value < 0)
    return expression_sign(value)


def enforce_digits(digits: float) -> None:
    enforce("number_digits", digits, "This number has too many digits", "Use a smaller one, or a symbol.")


def within_limits(value: sympy.Expr) -> Exact:
    terms, degree, bits, depth = size_of(value)
    mend = "Use one symbol in its place."
    enforce("expression_terms", terms, "Multiplied out, this expression has too many terms", mend)
    enforce("degree", degree, "The degree of this expression is too high", mend)
    enforce("nesting", depth, "This expression is nested too deeply", mend)
    enforce_digits(bits * _DIGITS_PER_BIT)
    return from_sympy(value)
