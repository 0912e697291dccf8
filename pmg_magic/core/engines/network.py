"""A graph as an electric network over one field, and the running of a formula in a chosen arithmetic."""

from __future__ import annotations

import decimal
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from pmg_magic.algebra.fields import Decimals, Field, Floats, Functions, Rationals, TooFewDigitsError
from pmg_magic.algebra.rational_functions import ring_of
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.values import Value, approximate, decimal_context, rounded, settled
from pmg_magic.base.errors import InvalidLengthError
from pmg_magic.base.progress import job
from pmg_magic.base.watch import admit, allowed_seconds, checked, watched
from pmg_magic.core.evaluation.arithmetic import FLOAT, Arithmetic
from pmg_magic.core.evaluation.patience import budget_of
from pmg_magic.core.graph.data import GraphData

from . import choice, costs, symbolic
from .solution import Circuit, Solution

_GUARD_DIGITS = 20
_FLOAT_DIGITS = 17
_SAFE_FLOAT_DIGITS = 12
_QUICK_EXACT_SECONDS = 0.2
_ZERO_PROOF_SECONDS = 10


class Network:
    def __init__(self, data: GraphData, field: Field) -> None:
        self.data, self.field = data, field
        self.lengths = field.array(data.lengths)

    @cached_property
    def q(self) -> np.ndarray:
        return self.field.array(self.data.q)

    @cached_property
    def genus(self) -> Any:
        return self.field.convert(self.data.genus)

    @cached_property
    def canonical_divisor(self) -> np.ndarray:
        """K(p) = valence − 2 + 2q(p)."""
        return self.field.integers(self.data.valences - 2) + self.q * 2

    def divisor(self, coefficients: dict[int, Scalar]) -> np.ndarray:
        charges = self.field.integers(np.zeros(self.data.vertex_count, dtype=int))
        for vertex, coefficient in coefficients.items():
            charges[vertex] = self.field.convert(coefficient)
        return charges

    def circuit(self, charges: np.ndarray) -> Circuit:
        # Grounded where the divisor is largest, θ cancels least.
        base = 0 if isinstance(self.field, Functions) else int(np.abs(charges).argmax())
        data = self.data
        return Circuit(self.field, data.vertex_count, data.tails, data.heads, self.lengths, charges, base)

    def solve(self, charges: np.ndarray) -> Solution:
        return choice.solve(self.circuit(charges))

    def tau_and_theta(self, charges: np.ndarray) -> tuple[Any, Any]:
        """τ, and Σ D(p) D(q) r(p, q). With symbols they are Splits."""
        if isinstance(self.field, Functions):
            return symbolic.tau_and_theta(self.data, self.circuit(charges), self.field)
        solution = self.solve(charges)
        return solution.tau, solution.theta


Formula = Callable[[Network], Iterable[Any]]


def evaluate(
    data: GraphData, arithmetic: Arithmetic, formula: Formula, extra: Sequence[Scalar] = ()
) -> list[Value]:
    """The values of `formula` on the graph. `extra` are the other scalars that it will convert."""
    with job(), watched():
        if arithmetic.digits:
            return _to_digits(data, arithmetic.digits, formula, extra)
        if arithmetic.mode == "float":
            return [None if value is None else float(value) for value in formula(Network(data, Floats()))]
        return _exactly(data, formula, extra)


def evaluate_cancelling(
    data: GraphData, arithmetic: Arithmetic, formula: Formula, extra: Sequence[Scalar] = ()
) -> list[Value]:
    """`evaluate` for differences: floats are rounded from more digits, so that all of theirs are right."""
    if arithmetic != FLOAT:
        return evaluate(data, arithmetic, formula, extra)
    budget = None
    if arithmetic.shown_digits and arithmetic.patience is not None:
        budget = budget_of(arithmetic.patience)
        if not choice.is_quick_in_decimals(data):
            # Fewer digits at once serve a screen better than all of them late.
            floats = Floats(spare_digits=_SAFE_FLOAT_DIGITS - arithmetic.shown_digits)
            with suppress(TooFewDigitsError), job(), watched():
                return [approximate(v, arithmetic.shown_digits) for v in formula(Network(data, floats))]
    with watched(budget):
        values: list[Any] = evaluate(data, Arithmetic("exact", _FLOAT_DIGITS), formula, extra)
    return [None if value is None else float(value) for value in values]


def evaluate_checked(
    data: GraphData, arithmetic: Arithmetic, formula: Formula, extra: Sequence[Scalar] = ()
) -> list[Value]:
    """`evaluate`, and once more with more digits if the formula raises TooFewDigitsError."""
    try:
        return evaluate(data, arithmetic, formula, extra)
    except TooFewDigitsError:
        return evaluate_cancelling(data, arithmetic, formula, extra)


def _exactly(data: GraphData, formula: Formula, extra: Sequence[Scalar]) -> list[Value]:
    ring = ring_of([*data.lengths.expressions, *data.q.expressions, *extra])
    admit(choice.least_exact_cost(data))
    try:
        values = formula(Network(data, Functions(ring) if ring.generators else Rationals()))
        return list(map(settled, checked(values)))
    except ZeroDivisionError:
        raise InvalidLengthError("These lengths cannot all be positive at once. Check their signs.") from None


def _to_digits(data: GraphData, digits: int, formula: Formula, extra: Sequence[Scalar]) -> list[Value]:
    """Round exact values if they are cheap. Otherwise raise the precision until two runs settle the digits.

    Ball arithmetic would be a proof, but its radii grow at each elimination until nothing is left.
    """

    def rounded_exact_values() -> list[Value]:
        return [approximate(value, digits) for value in checked(_exactly(data, formula, extra))]

    if _is_exact_within(data, _QUICK_EXACT_SECONDS):
        return rounded_exact_values()
    admit(costs.sparse_decimals(data.edge_count, digits + _GUARD_DIGITS).repeated(2))

    def run(precision: int) -> list[Decimal | None]:
        with decimal.localcontext(decimal_context(precision)):
            return list(formula(Network(data, Decimals(precision))))

    # Terms as far apart as the lengths can cancel, so the guard grows with their spread.
    sizes = [Decimals(5).convert(value).adjusted() for value in (*data.lengths.distinct(), *extra)]
    guard = _GUARD_DIGITS + 2 * (max(sizes, default=0) - min(sizes, default=0))
    coarse = run(digits + guard)
    for attempt in range(4):
        guard += _GUARD_DIGITS << attempt
        fine = run(digits + guard)
        verdicts = [_verdict(old, new, digits, attempt) for old, new in zip(coarse, fine, strict=True)]
        # No precision tells 0 from a value that is smaller still, so only exact arithmetic is proof.
        has_zero = any(value == 0 for value, _ in verdicts)
        # Long lists, such as masses, are full of true zeros, and get that proof only if it is quick.
        if has_zero and (
            len(fine) == 1 or _is_exact_within(data, min(_ZERO_PROOF_SECONDS, allowed_seconds() / 30))
        ):
            break
        if all(is_settled for _, is_settled in verdicts):
            return [value for value, _ in verdicts]
        coarse = fine
    return rounded_exact_values()


def _is_exact_within(data: GraphData, seconds: float) -> bool:
    return choice.exact_cost(data, seconds).seconds <= seconds


def _verdict(coarse: Decimal | None, fine: Decimal | None, digits: int, attempt: int) -> tuple[Value, bool]:
    """A value to `digits` digits, and whether its two approximations leave no doubt of it."""
    if coarse is None or fine is None:
        return None, True
    if not fine or not coarse or fine.adjusted() < coarse.adjusted() - _GUARD_DIGITS // 2:
        # Rounding noise shrinks as the precision grows, and a true value does not.
        return Decimal(0), attempt > 0 or not (fine or coarse)
    # Agreement far beyond the last digit also settles an exact tie, which may round either way.
    error = decimal_context(10).subtract(fine, coarse)
    agrees = not error or error.adjusted() < fine.adjusted() - digits - 2
    return rounded(fine, digits), agrees and (rounded(coarse, digits) == rounded(fine, digits) or attempt > 0)
