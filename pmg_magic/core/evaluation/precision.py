"""Running a formula exactly, in floating point, or until N digits are settled."""

from __future__ import annotations

import decimal
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial
from itertools import chain, islice
from typing import SupportsFloat, TypeAlias, TypeVar, cast

import numpy as np

from pmg_magic.algebra.fields import Decimals, Floats, Functions, Rationals, TooFewDigitsError
from pmg_magic.algebra.numbers import Vector
from pmg_magic.algebra.rational_functions import ring_of
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.values import Value, approximate, decimal_context, rounded, settled
from pmg_magic.base.errors import InvalidLengthError
from pmg_magic.base.progress import job
from pmg_magic.base.watch import admit, allowed_seconds, checked, watched
from pmg_magic.core.engines import choice, costs
from pmg_magic.core.engines.network import Network
from pmg_magic.core.graph.data import GraphData

from .arithmetic import FLOAT, Arithmetic
from .patience import budget_of

_GUARD_DIGITS = 20
_FLOAT_DIGITS = 17
_SAFE_FLOAT_DIGITS = 12
_QUICK_EXACT_SECONDS = 0.2
_ZERO_PROOF_SECONDS = 10

Key = TypeVar("Key", bound=Hashable)
#: A formula names its results. Each is a number, an array of them, or None where it is undefined.
Formula: TypeAlias = Callable[[Network], Mapping[Key, Vector | np.ndarray | None]]


class Evaluated(dict[Key, list[Value]]):
    """The values of each of a formula's results: one for a number, and a matrix's row by row."""

    def singles(self) -> dict[Key, Value]:
        return {key: value for key, (value,) in self.items()}

    def each(self, change: Callable[[Value], Value]) -> Evaluated[Key]:
        return self.refilled(map(change, checked(self.flat())))

    def refilled(self, values: Iterable[Value]) -> Evaluated[Key]:
        """The same shape with other values, given in the order of `flat`."""
        remaining = iter(values)
        return Evaluated({key: list(islice(remaining, len(part))) for key, part in self.items()})

    def flat(self) -> list[Value]:
        return list(chain.from_iterable(self.values()))


def _listed(results: Mapping[Key, Vector | np.ndarray | None]) -> Evaluated[Key]:
    return Evaluated(
        {
            key: part.ravel().tolist() if isinstance(part, np.ndarray) else [cast(Value, part)]
            for key, part in results.items()
        }
    )


def _floats(results: Evaluated[Key]) -> Evaluated[Key]:
    values = cast(list[SupportsFloat | None], results.flat())  # there are no symbols
    return results.refilled(None if value is None else float(value) for value in values)


def evaluate(
    data: GraphData, arithmetic: Arithmetic, formula: Formula[Key], extra: Sequence[Scalar] = ()
) -> Evaluated[Key]:
    """The values of `formula` on the graph. `extra` are the other scalars that it will convert."""
    with job(), watched():
        if arithmetic.digits:
            return _to_digits(data, arithmetic.digits, formula, extra)
        if arithmetic.mode == "float":
            return _floats(_listed(formula(Network(data, Floats()))))
        return _exactly(data, formula, extra)


def evaluate_cancelling(
    data: GraphData, arithmetic: Arithmetic, formula: Formula[Key], extra: Sequence[Scalar] = ()
) -> Evaluated[Key]:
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
                values = _listed(formula(Network(data, floats)))
                return values.each(partial(approximate, digits=arithmetic.shown_digits))
    with watched(budget):
        values = evaluate(data, Arithmetic("exact", _FLOAT_DIGITS), formula, extra)
    return _floats(values)


def evaluate_checked(
    data: GraphData, arithmetic: Arithmetic, formula: Formula[Key], extra: Sequence[Scalar] = ()
) -> Evaluated[Key]:
    """`evaluate`, and once more with more digits if the formula raises TooFewDigitsError."""
    try:
        return evaluate(data, arithmetic, formula, extra)
    except TooFewDigitsError:
        return evaluate_cancelling(data, arithmetic, formula, extra)


def _exactly(data: GraphData, formula: Formula[Key], extra: Sequence[Scalar]) -> Evaluated[Key]:
    ring = ring_of([*data.lengths.expressions, *data.q.expressions, *extra])
    admit(choice.least_exact_cost(data))
    try:
        values = formula(Network(data, Functions(ring) if ring.generators else Rationals()))
        return _listed(values).each(settled)
    except ZeroDivisionError:
        raise InvalidLengthError("These lengths cannot all be positive at once. Check their signs.") from None


def _to_digits(
    data: GraphData, digits: int, formula: Formula[Key], extra: Sequence[Scalar]
) -> Evaluated[Key]:
    """Round exact values if they are cheap. Otherwise raise the precision until two runs settle the digits.

    Ball arithmetic would be a proof, but its radii grow at each elimination until nothing is left.
    """

    def rounded_exact_values() -> Evaluated[Key]:
        return _exactly(data, formula, extra).each(partial(approximate, digits=digits))

    if _is_exact_within(data, _QUICK_EXACT_SECONDS):
        return rounded_exact_values()
    admit(costs.sparse_decimals(data.edge_count, digits + _GUARD_DIGITS).repeated(2))

    def run(precision: int) -> Evaluated[Key]:
        with decimal.localcontext(decimal_context(precision)):
            return _listed(formula(Network(data, Decimals(precision))))

    # Terms as far apart as the lengths can cancel, so the guard grows with their spread.
    sizes = [Decimals(5).convert(value).adjusted() for value in (*data.lengths.distinct(), *extra)]
    guard = _GUARD_DIGITS + 2 * (max(sizes, default=0) - min(sizes, default=0))
    coarse = run(digits + guard)
    for attempt in range(4):
        guard += _GUARD_DIGITS << attempt
        fine = run(digits + guard)
        pairs = zip(coarse.flat(), fine.flat(), strict=True)
        verdicts = [_verdict(old, new, digits, attempt) for old, new in pairs]
        # No precision tells 0 from a value that is smaller still, so only exact arithmetic is proof.
        has_zero = any(value == 0 for value, _ in verdicts)
        # Long lists, such as masses, are full of true zeros, and get that proof only if it is quick.
        if has_zero and (
            len(verdicts) == 1 or _is_exact_within(data, min(_ZERO_PROOF_SECONDS, allowed_seconds() / 30))
        ):
            break
        if all(is_settled for _, is_settled in verdicts):
            return fine.refilled(value for value, _ in verdicts)
        coarse = fine
    return rounded_exact_values()


def _is_exact_within(data: GraphData, seconds: float) -> bool:
    return choice.solution_cost(data, seconds).seconds <= seconds


def _verdict(coarse: Value, fine: Value, digits: int, attempt: int) -> tuple[Value, bool]:
    """A value to `digits` digits, and whether its two approximations leave no doubt of it."""
    if not (isinstance(coarse, Decimal) and isinstance(fine, Decimal)):  # undefined
        return None, True
    if not fine or not coarse or fine.adjusted() < coarse.adjusted() - _GUARD_DIGITS // 2:
        # Rounding noise shrinks as the precision grows, and a true value does not.
        return Decimal(0), attempt > 0 or not (fine or coarse)
    # Agreement far beyond the last digit also settles an exact tie, which may round either way.
    error = decimal_context(10).subtract(fine, coarse)
    agrees = not error or error.adjusted() < fine.adjusted() - digits - 2
    return rounded(fine, digits), agrees and (rounded(coarse, digits) == rounded(fine, digits) or attempt > 0)
