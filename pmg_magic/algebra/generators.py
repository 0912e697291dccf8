"""The indeterminates that a set of expressions are rational functions of."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction

from flint import fmpz

from .lazy_sympy import sympy
from .long_numbers import text_of
from .symbols import natural_order

_FACTORED_BITS = 100
_LOW_ORDER, _HIGHEST_MULTIPLE = 12, 100


def split_power(value: sympy.Expr) -> tuple[sympy.Expr, sympy.Rational]:
    """A base and a rational exponent. A power such as 2^k is all base."""
    return (value.base, value.exp) if value.is_Pow and value.exp.is_Rational else (value, sympy.S.One)


def generators_of(expressions: Iterable[sympy.Expr]) -> tuple[sympy.Expr, ...]:
    """Generators with as few relations among them as is cheap.

    With a and sqrt(a), only sqrt(a) is a generator; sqrt(6) gives sqrt(2) and sqrt(3). A root comes before
    what it is a root of, so that dividing by its relation lowers its own degree.
    """
    roots: dict[sympy.Expr, set[Fraction]] = {}

    def visit(value: sympy.Expr) -> None:
        base, exponent = split_power(value)
        is_compound = base.is_Add or base.is_Mul or base.is_Rational
        if is_compound:
            for argument in base.args:
                visit(argument)
        if is_compound and exponent.q == 1:
            return
        factors = [(base, 1)]
        if base.is_Integer and base.p.bit_length() <= _FACTORED_BITS:
            factors = [(sympy.Integer(int(prime)), int(times)) for prime, times in fmpz(base.p).factor()]
        for factor, times in factors:
            power = Fraction(abs(exponent.p) * times, exponent.q)
            if power.denominator > 1:
                roots.setdefault(factor, set()).add(power)
            elif not factor.is_Integer:
                roots.setdefault(factor, set()).add(Fraction(1))

    for expression in expressions:
        visit(expression)

    def order(base: sympy.Expr) -> tuple[object, ...]:
        return (1, natural_order(base.name)) if base.is_Symbol else (0, -len(text := text_of(base)), text)

    return tuple(
        sympy.Pow(base, sympy.Rational(unit), evaluate=False) if unit != 1 else base
        for base in sorted(roots, key=order)
        for unit in _units(roots[base])
    )


def _units(exponents: set[Fraction]) -> list[Fraction]:
    """Exponents of which each of these is a whole multiple: one, unless that makes the multiples high.

    The multiples are the degrees of polynomials, so 2^0.37 is a generator itself, and not (2^0.01)^37.

    >>> for exponents in (["1", "3/2", "2/3"], ["0.37", "0.74"], ["1/991", "1/997"]):
    ...     print(*_units(set(map(Fraction, exponents))))
    1/6
    37/100
    1/991 1/997
    """
    groups: list[list[Fraction]] = []
    for exponent in sorted(exponents, key=lambda e: (e.denominator, e)):
        joined = [*groups[-1], exponent] if groups else []
        if joined and (_order(joined) <= _LOW_ORDER or max(joined) <= _HIGHEST_MULTIPLE * _unit(joined)):
            groups[-1] = joined
        else:
            groups.append([exponent])
    return list(dict.fromkeys(map(_unit, groups)))


def _order(exponents: list[Fraction]) -> int:
    return math.lcm(*(exponent.denominator for exponent in exponents))


def _unit(exponents: list[Fraction]) -> Fraction:
    order = _order(exponents)
    return Fraction(1 if order <= _LOW_ORDER else math.gcd(*(e.numerator for e in exponents)), order)
