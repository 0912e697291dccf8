"""The indeterminates that a set of expressions are rational functions of."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import sympy
from flint import fmpz

from .long_numbers import text_of
from .symbols import natural_order

_FACTORED_BITS = 100
_HIGHEST_COMMON_ORDER = 1000  # the polynomials have degrees of this size


def split_power(value: sympy.Expr) -> tuple[sympy.Expr, sympy.Rational]:
    """A base and a rational exponent. A power such as 2^k is all base."""
    return (value.base, value.exp) if value.is_Pow and value.exp.is_Rational else (value, sympy.S.One)


def generators_of(expressions: Iterable[sympy.Expr]) -> tuple[sympy.Expr, ...]:
    """Generators with as few relations among them as is cheap.

    With a and sqrt(a), only sqrt(a) is a generator; sqrt(6) gives sqrt(2) and sqrt(3). A root comes before
    what it is a root of, so that dividing by its relation lowers its own degree.
    """
    roots: dict[sympy.Expr, set[int]] = {}

    def visit(value: sympy.Expr) -> None:
        base, exponent = split_power(value)
        is_compound = base.is_Add or base.is_Mul or base.is_Rational
        if is_compound:
            for argument in base.args:
                visit(argument)
        if is_compound and exponent.q == 1:
            return
        bases = [base]
        if base.is_Integer and base.p.bit_length() <= _FACTORED_BITS:
            bases = [sympy.Integer(int(prime)) for prime, _ in fmpz(base.p).factor()]
        for each in bases:
            roots.setdefault(each, set()).add(exponent.q)

    for expression in expressions:
        visit(expression)

    def order(base: sympy.Expr) -> tuple[Any, ...]:
        return (1, natural_order(base.name)) if base.is_Symbol else (0, -len(text := text_of(base)), text)

    return tuple(
        sympy.Pow(base, sympy.Rational(1, root), evaluate=False) if root > 1 else base
        for base in sorted(roots, key=order)
        for root in _common_orders(roots[base])
    )


def _common_orders(orders: set[int]) -> list[int]:
    """The orders of the roots that generate these: one, their least common multiple, unless it is high.

    >>> _common_orders({1, 2, 3}), _common_orders({2, 991, 997})
    ([6], [2, 991, 997])
    """
    common: list[int] = []
    for order in sorted(orders):
        if common and math.lcm(common[-1], order) <= max(_HIGHEST_COMMON_ORDER, order):
            common[-1] = math.lcm(common[-1], order)
        else:
            common.append(order)
    return common
