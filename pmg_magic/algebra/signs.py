"""The sign of an expression whose symbols are positive.

SymPy's own `is_positive` isolates the roots of polynomials, which takes minutes on (1 - a)^99. Here zero
is recognised by ball arithmetic, and a sign from the expression's form.
"""

from __future__ import annotations

import math
import random
from functools import lru_cache

from flint import acb, ctx, fmpq

from .expression_sizes import size_of
from .lazy_sympy import sympy

ZERO_BITS = 7000  # a number that 2,000 digits do not tell from zero counts as zero
_MOST_TERMS_EXPANDED = 500


@lru_cache(maxsize=4096)
def expression_sign(value: sympy.Expr) -> int | None:
    if _plainly_positive(value):
        return 1
    if not _symbols(value):
        return _sign_at(value, {})
    if all(_sign_at(value, point) == 0 for point in _points(value)):
        return 0
    return _evident_sign(value) or _sign_multiplied_out(value)


@lru_cache(maxsize=4096)
def _symbols(value: sympy.Expr) -> frozenset[sympy.Symbol]:
    """`free_symbols`, but visiting only once a part that a chain of `let`s repeats many times."""
    if value.is_Add or value.is_Mul or value.is_Pow or isinstance(value, sympy.log):
        return frozenset().union(*map(_symbols, value.args))
    return frozenset(value.free_symbols)


@lru_cache(maxsize=4096)
def _plainly_positive(value: sympy.Expr) -> bool:
    if value.is_Add or value.is_Mul:
        return all(map(_plainly_positive, value.args))
    if value.is_Pow:
        return _plainly_positive(value.base)
    return bool((value.is_Symbol and not value.is_nonpositive) or (value.is_Atom and value.is_positive))


@lru_cache(maxsize=4096)
def _evident_sign(value: sympy.Expr) -> int | None:
    """The sign that `value` has wherever it is not zero, if its form shows one."""
    if not _symbols(value):
        return expression_sign(value)
    if value.is_Symbol:
        return -1 if value.is_nonpositive else 1
    if value.is_Pow:
        return 1 if value.exp.is_Rational and (value.exp.p % 2 == 0 or value.exp.q > 1) else _odd_power(value)
    if isinstance(value, sympy.log):
        return _evident_sign(value.args[0] - 1)
    signs = [_evident_sign(part) for part in value.args]
    if value.is_Mul and None not in signs:
        return math.prod(sign or 0 for sign in signs)
    distinct = set(signs) - {0}
    return distinct.pop() if value.is_Add and len(distinct) == 1 else None


def _odd_power(value: sympy.Pow) -> int | None:
    base = _evident_sign(value.base)
    return base if base == 1 or value.exp.is_Integer else None


def _sign_multiplied_out(value: sympy.Expr) -> int | None:
    # Multiplied out, 99^((a - 2)^40) has the factor 99^(2^40).
    has_open_exponent = any(not power.exp.is_Rational for power in value.atoms(sympy.Pow))
    if has_open_exponent or size_of(value).terms > _MOST_TERMS_EXPANDED:
        return None
    parts = value.as_numer_denom()
    if any(size_of(part).terms > _MOST_TERMS_EXPANDED for part in parts):
        return None
    top, bottom = (_evident_sign(part.expand(power_base=False, power_exp=False, log=False)) for part in parts)
    return top * bottom if top and bottom else None


def _points(value: sympy.Expr) -> list[dict[sympy.Symbol, float]]:
    """Generic points. Inverses swap the order of the symbols, which matters to roots of squares."""
    symbols = sorted(_symbols(value), key=sympy.default_sort_key)
    rng = random.Random(0)
    points = [{symbol: math.exp(rng.uniform(-4, 4)) for symbol in symbols} for _ in range(2)]
    return points + [{symbol: 1 / x for symbol, x in point.items()} for point in points]


def _sign_at(value: sympy.Expr, point: dict[sympy.Symbol, float]) -> int | None:
    """None where `value` is not real, or too large to tell."""
    for bits in (64, 512, ZERO_BITS + 2 * size_of(value).bits):
        with ctx.workprec(bits):
            ball = _enclosure(value, point, {})
            if ball.is_finite() and not ball.contains(0):
                return (1 if ball.real > 0 else -1) if ball.imag.contains(0) else None
    return 0 if ball.rad() < 1 else None


def enclosure(number: sympy.Expr) -> acb:
    """A ball around an expression without symbols, at FLINT's working precision."""
    return _enclosure(number, {}, {})


def _enclosure(value: sympy.Expr, point: dict[sympy.Symbol, float], known: dict[sympy.Expr, acb]) -> acb:
    if value.is_Rational:
        return acb(fmpq(value.p, value.q))
    if value.is_Symbol:
        return acb(point[value])
    if value is sympy.pi:
        return acb.pi()
    if value not in known:
        if value.is_Add or value.is_Mul or value.is_Pow or isinstance(value, sympy.log):
            known[value] = _combined(value, [_enclosure(part, point, known) for part in value.args])
        else:
            known[value] = _by_sympy(value, point)
    return known[value]


def _combined(value: sympy.Expr, parts: list[acb]) -> acb:
    if value.is_Add:
        return sum(parts, acb(0))
    if value.is_Mul:
        return math.prod(parts, start=acb(1))
    return parts[0] ** parts[1] if value.is_Pow else parts[0].log()


def _by_sympy(value: sympy.Expr, point: dict[sympy.Symbol, float]) -> acb:
    """A function that only a caller's own expression can hold, such as sin."""
    digits = min(ctx.dps, 1000)
    exact = {symbol: sympy.Rational(x) for symbol, x in point.items()}
    number = value.xreplace(exact).evalf(digits + 10)
    if not (number.is_Number and number.is_finite):
        return acb("nan")
    return acb(f"{number} +/- {abs(number) / 10**digits}")
