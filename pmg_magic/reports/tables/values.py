"""A formula's value in one row, and exact comparisons of such values.

A row in floats or to N digits is compared by balls around its invariants. Where those are too wide to tell,
its invariants are computed again to more digits, and at last exactly.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import cached_property, reduce
from typing import TypeVar

from flint import acb, arb, ctx, fmpq, fmpz_mpoly

from pmg_magic.algebra import scalars
from pmg_magic.algebra.block_sums import BlockSum
from pmg_magic.algebra.generators import generators_of
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.signs import enclosure
from pmg_magic.algebra.values import Value, approximate, of_scalar, rounded, settled
from pmg_magic.base.errors import DescriptionError, NotEffectiveError, explaining
from pmg_magic.core.evaluation.arithmetic import EXACT, Arithmetic
from pmg_magic.core.evaluation.invariants import InvariantValues, compute
from pmg_magic.reports.rows import RowResult

from .names import INVARIANTS, UndefinedError

Exact = fmpq | RationalFunction
_Number = TypeVar("_Number", acb, RationalFunction)

_FLOAT_DIGITS = 13  # that an invariant in floats is taken to have
_COLUMN_DIGITS = 11  # that a column in floats must keep, as that many are printed
_SIGN_DIGITS = 3  # that a difference must keep, which leaves room for worse floats
_MORE_DIGITS = 30
_FLOAT_RANGE = 300  # the decimal exponents that a float can hold


class RowValues:
    """A row's invariants, at whichever accuracy is asked for."""

    def __init__(self, row: RowResult, invariants: InvariantValues) -> None:
        self.row, own = row, row.arithmetic
        self._known = {own: invariants.per_length(False)}
        finer = Arithmetic("exact", (own.digits or _FLOAT_DIGITS) + _MORE_DIGITS)
        #: The inexact arithmetics to try, in order.
        self.approximations = [] if own == EXACT else [own, finer]

    def of(self, formula: Scalar, arithmetic: Arithmetic) -> dict[sympy.Symbol, Value]:
        wanted = scalars.free_symbols(formula) & INVARIANTS.keys()
        if wanted and arithmetic not in self._known:
            with explaining("This takes more than the table's digits, as values nearly cancel"):
                self._known[arithmetic] = compute(self.row.data, arithmetic)
        try:
            return {symbol: self._known[arithmetic].value(INVARIANTS[symbol]) for symbol in wanted}
        except NotEffectiveError:
            raise UndefinedError("K is not effective, so there is only τ.") from None


class RowQuantity:
    """A formula in one row."""

    def __init__(self, formula: Scalar, values: RowValues | None = None) -> None:
        self.formula, self.values = formula, values
        has_invariants = not scalars.free_symbols(formula).isdisjoint(INVARIANTS)
        self.approximations = values.approximations if values and has_invariants else []

    @cached_property
    def exact(self) -> Exact:
        invariants = self.values.of(self.formula, EXACT) if self.values else {}
        try:
            return _exact_value(self.formula, {symbol: _whole(value) for symbol, value in invariants.items()})
        except ZeroDivisionError:
            raise UndefinedError("This divides by zero.") from None
        except DescriptionError as error:
            raise UndefinedError(error.args[0]) from None

    def ball(self, step: int) -> acb:
        """At FLINT's working precision. A ball that is not finite and real says nothing."""
        if not (self.values and self.approximations):
            exact = _as_scalar(self.exact)
            return acb("nan") if scalars.free_symbols(exact) else enclosure(scalars.to_sympy(exact))
        arithmetic = self.approximations[step]
        digits = arithmetic.digits - 1 if arithmetic.digits else _FLOAT_DIGITS
        invariants = self.values.of(self.formula, arithmetic)
        balls = {symbol: _ball_around(value, digits) for symbol, value in invariants.items()}
        return _folded(self.formula, balls, enclosure, _on_balls)

    def require_defined(self) -> None:
        with ctx.workprec(_bits(self)):
            if not (self.approximations and _is_real(self.ball(0))):
                _ = self.exact

    def in_arithmetic(self, arithmetic: Arithmetic) -> Value:
        """The value with the accuracy of the row's invariants, however much the formula cancels."""
        if arithmetic == EXACT or scalars.whole_number(self.formula) is not None:
            return self.exact
        digits = arithmetic.digits or 17
        value = self._from_balls(arithmetic.digits) or approximate(self.exact, digits)
        if arithmetic.digits or value is None:
            return value
        return float(value) if abs(value.adjusted()) < _FLOAT_RANGE else rounded(value, _COLUMN_DIGITS)

    def _from_balls(self, digits: int | None) -> Decimal | None:
        for step in range(len(self.approximations)):
            with ctx.workprec(_bits(self)):
                ball = self.ball(step)
                if not _is_real(ball):
                    continue
                if digits is None and _has_digits(ball, _COLUMN_DIGITS):
                    return approximate(ball.real.mid().fmpq(), 17)
                low, high = (
                    approximate(end.fmpq(), digits or 17) for end in (ball.real.lower(), ball.real.upper())
                )
                if low == high:
                    return low
        return None


def signs_of_difference(left: RowQuantity, right: RowQuantity) -> set[int]:
    """The signs that left − right may have, as far as its form shows. Without symbols there is one."""
    for step in range(max(len(left.approximations), len(right.approximations))):
        with ctx.workprec(max(_bits(left), _bits(right))):
            difference = left.ball(step) - right.ball(step)
            if _is_real(difference) and _has_digits(difference, _SIGN_DIGITS):
                return {1 if difference.real > 0 else -1}
    if isinstance(left.exact, fmpq) and isinstance(right.exact, fmpq):
        return {(left.exact > right.exact) - (left.exact < right.exact)}
    exact = left.exact
    if right.exact:
        exact = _whole(of_scalar(scalars.subtract(_as_scalar(left.exact), _as_scalar(right.exact))))
    rows = [side.values.row for side in (left, right) if side.values]
    return _signs(
        exact, {symbol for row in rows for q in row.data.q.expressions for symbol in q.free_symbols}
    )


def _signs(value: Exact, in_q: set[sympy.Symbol]) -> set[int]:
    """For positive values of the symbols, and for 0 too of those in q."""
    if isinstance(value, fmpq):
        return {(value > 0) - (value < 0)}
    if value.is_number:
        sign = scalars.sign(value.to_sympy())
        return {-1, 0, 1} if sign is None else {sign}
    generators = value.ring.generators
    top, bottom = _common_sign(value.numerator), _common_sign(value.denominator)
    are_positive = all(each.is_Symbol or (each.is_number and scalars.sign(each) == 1) for each in generators)
    if top and bottom and are_positive:
        zeros: dict[str | int, int] = {
            index: 0 for index, generator in enumerate(generators) if generator in in_q
        }
        return {top * bottom, 0} if zeros and value.numerator.subs(zeros).is_zero() else {top * bottom}
    sign = scalars.sign(value.to_sympy())  # which holds wherever the value is not 0
    return {-1, 0, 1} if sign is None else {sign, 0}


def _common_sign(polynomial: fmpz_mpoly) -> int | None:
    signs = {1 if coefficient > 0 else -1 for coefficient in polynomial.coeffs()}
    return signs.pop() if len(signs) == 1 else None


def _whole(value: Value) -> Exact:
    value = settled(value.total() if isinstance(value, BlockSum) else value)
    assert isinstance(value, Exact)
    return value


def _as_scalar(value: Exact) -> Scalar:
    return value if isinstance(value, fmpq) else scalars.from_sympy(value.to_sympy())


def _exact_value(formula: Scalar, invariants: Mapping[sympy.Symbol, Exact]) -> Exact:
    """In the invariants' own ring where the formula allows it, since SymPy is slow on long fractions."""
    ring = next((value.ring for value in invariants.values() if isinstance(value, RationalFunction)), None)
    if ring and set(generators_of([formula])) <= {*ring.generators, *invariants}:
        with suppress(_NotRationalError):
            known = {s: ring.convert(v) if isinstance(v, fmpq) else v for s, v in invariants.items()}
            return _whole(_folded(formula, known, ring.convert, _on_fractions))
    return _whole(of_scalar(scalars.substitute(formula, {s: _as_scalar(v) for s, v in invariants.items()})))


def _folded(
    formula: sympy.Expr,
    invariants: Mapping[sympy.Symbol, _Number],
    convert: Callable[[sympy.Expr], _Number],
    apply: Callable[[sympy.Expr, list[_Number]], _Number],
) -> _Number:
    """`convert` takes the parts that hold no invariant, and `apply` the powers and functions."""
    if formula in invariants:
        return invariants[formula]
    if formula.free_symbols.isdisjoint(invariants):
        return convert(formula)
    parts = [_folded(part, invariants, convert, apply) for part in formula.args]
    if formula.is_Add or formula.is_Mul:
        return reduce(operator.add if formula.is_Add else operator.mul, parts)
    return apply(formula, parts)


class _NotRationalError(Exception):
    pass


def _on_fractions(formula: sympy.Expr, parts: list[RationalFunction]) -> RationalFunction:
    if not (formula.is_Pow and formula.exp.is_Integer):
        raise _NotRationalError
    return parts[0] ** int(formula.exp)


def _on_balls(formula: sympy.Expr, parts: list[acb]) -> acb:
    if formula.is_Pow:
        return parts[0] ** parts[1]
    return parts[0].log() if isinstance(formula, sympy.log) else acb("nan")


def _ball_around(value: Value, digits: int) -> acb:
    assert isinstance(value, float | Decimal | fmpq)
    middle = arb(str(value))
    return acb(middle * (1 + arb(0, 1) / arb(10) ** digits))


def _bits(quantity: RowQuantity) -> int:
    return 64 + 4 * max((arithmetic.digits or 0 for arithmetic in quantity.approximations), default=0)


def _is_real(ball: acb) -> bool:
    return ball.is_finite() and ball.imag.is_zero()


def _has_digits(ball: acb, digits: int) -> bool:
    return bool(ball.real.rad() * arb(10) ** digits < abs(ball.real.mid()))
