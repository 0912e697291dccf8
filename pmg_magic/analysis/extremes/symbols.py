"""The extreme value of an invariant per length, as the symbols in a graph's own lengths vary.

The search is in their logarithms, so it reaches towards 0 and infinity alike. It keeps to where every length
is positive.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import is_expression, sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import OptionError
from pmg_magic.base.progress import job, progress
from pmg_magic.core.engines.floats.circuit import FloatArray
from pmg_magic.core.engines.floats.threads import one_thread
from pmg_magic.core.graph.data import GraphData

from .edges import SAME_VALUE
from .goals import STARTS, Extremum, Goal, extremum_at, require_searchable
from .gradients import PerLength

_Complex = NDArray[np.complex128]

_WIDEST = 60.0  # logarithm
_STEP = 1e-30  # imaginary, so that a derivative needs no subtraction
_SHORTEST, _VANISHED = 1e-13, 1e-8  # shares of the total length
_LARGEST_DENOMINATOR = 120
_DRAWS_PER_START = 200


def length_symbols(data: GraphData) -> list[sympy.Symbol]:
    used = {symbol for length in data.lengths.expressions for symbol in length.free_symbols}
    return [symbol for symbol in data.symbols if symbol in used]


def _evaluated(value: Scalar, at: Mapping[sympy.Symbol, _Complex]) -> _Complex:
    if not is_expression(value) or value.is_number:
        return np.array(scalars.to_sympy(value).evalf(17), dtype=complex)
    if value.is_Symbol:
        return at[value]
    parts = [_evaluated(part, at) for part in value.args]
    if value.is_Add or value.is_Mul:
        return (np.add if value.is_Add else np.multiply).reduce(np.broadcast_arrays(*parts))
    if value.is_Pow or isinstance(value, sympy.log):
        return np.power(*parts) if value.is_Pow else np.log(*parts)
    raise OptionError(f"A search cannot vary {mention(value)}. Put a symbol in its place.")


class _Family:
    """The invariant per length, times the goal's sign, as a function of the symbols' logarithms."""

    def __init__(self, data: GraphData, goal: Goal) -> None:
        self.data, self.goal, self.symbols = data, goal, length_symbols(data)
        self._function = PerLength(data, goal.invariant, goal.sign)
        self.scale = self._function.scale()
        self._is_bounded = any(scalars.sign(length) != 1 for length in data.lengths.expressions)

    def shares(self, logarithms: FloatArray) -> tuple[FloatArray, FloatArray] | None:
        """The lengths over their sum, and their derivatives; None unless all are positive."""
        count = len(logarithms)
        at = dict(zip(self.symbols, np.exp(logarithms[:, None] + 1j * _STEP * np.eye(count)), strict=True))
        with np.errstate(all="ignore"):
            kinds = [np.broadcast_to(_evaluated(length, at), count) for length in self.data.lengths.values]
            lengths = np.array(kinds)[self.data.lengths.kinds]
            shares = lengths / lengths.sum(axis=0)
        is_positive = (lengths.real > 0) & (abs(lengths.imag) <= 1e-9 * lengths.real) & np.isfinite(shares)
        return (shares.real[:, 0], shares.imag / _STEP) if is_positive.all() else None

    def __call__(self, logarithms: FloatArray) -> tuple[float, FloatArray]:
        if (found := self.shares(logarithms)) is None:
            return math.inf, np.zeros(len(logarithms))
        value, gradient = self._function(np.maximum(found[0], _SHORTEST))
        return value / self.scale, gradient @ found[1] / self.scale

    def descend(self, start: FloatArray) -> tuple[float, FloatArray]:
        from scipy import optimize

        bounds = optimize.Bounds(-_WIDEST, _WIDEST)
        if self._is_bounded:  # a wall, as at a = 1 for the length 1 − a, would stop a method with gradients
            simplex = np.vstack([start, start + 0.1 * np.eye(len(start))])
            options = {"xatol": 1e-12, "fatol": 1e-16, "initial_simplex": simplex}
            start = optimize.minimize(lambda x: self(x)[0], start, method="Nelder-Mead", options=options).x
        options = {"ftol": 0, "gtol": 1e-12, "maxiter": 1000}
        end = optimize.minimize(self, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x
        return min((self(end)[0], end), (self(start)[0], start), key=lambda found: found[0])

    def pinned(self, logarithms: FloatArray) -> FloatArray:
        """Where only the symbols' ratios matter, the same point with the largest symbol at 1."""
        here, there = self.shares(logarithms), self.shares(logarithms - logarithms.max())
        is_same = here and there and np.allclose(here[0], there[0], rtol=1e-12, atol=0)
        return logarithms - logarithms.max() if is_same else logarithms

    def limits(self, logarithms: FloatArray) -> list[float]:
        """The symbols' values. One that could as well be 1 is 1; one that could go further is 0 or ∞."""
        here, point = self.shares(logarithms), logarithms.copy()

        def could_be(i: int, logarithm: float) -> bool:
            there = self.shares(np.where(np.arange(len(point)) == i, logarithm, point))
            return bool(here and there and np.abs(here[0] - there[0]).max() < _VANISHED)

        values = []
        for i, logarithm in enumerate(logarithms.tolist()):
            if could_be(i, 0):
                point[i] = 0
                values.append(1.0)
            elif could_be(i, logarithm + math.copysign(3, logarithm)):
                values.append(math.inf if logarithm > 0 else 0.0)
            else:
                values.append(math.exp(logarithm))
        return values


def over_symbols(data: GraphData, goal: Goal, hints: Sequence[Sequence[float]] = ()) -> Extremum:
    """Descend from the point where all symbols are 1, from random ones, and from the values in `hints`."""
    require_searchable(data, goal)
    if not length_symbols(data):
        raise OptionError(
            "No length has a symbol to vary. Write one, as in theta(a, 1, 1), or vary all edges."
        )
    family, best, lowest = _Family(data, goal), None, math.inf
    starts = [*_starts(family, goal.starts or STARTS), *map(np.log, hints)]
    with job(), one_thread(), progress(len(starts), "Searching") as advance:
        for start in starts:
            value, end = family.descend(start)
            if value < lowest - SAME_VALUE:
                lowest, best = value, family.pinned(end)
            advance(1)
        if best is None or (found := family.shares(best)) is None:
            raise OptionError(
                "No values of the symbols were found at which every length is positive. Check the lengths."
            )
        values = family.limits(best)
        if (
            exact := _exact(family, values)
        ) and goal.sign * exact.value / family.scale <= lowest + SAME_VALUE:
            return exact
    # A length that is merely tiny stays, unless the search has run into a limit or a wall.
    is_inside = all(0 < value < math.inf for value in values) and np.abs(family(best)[1]).max() < 1e-6
    shares = found[0] if is_inside else np.where(found[0] < _VANISHED, 0, found[0])
    extremum = extremum_at(data, goal, (shares / shares.sum()).tolist())
    return extremum._replace(symbols=tuple(zip(family.symbols, values, strict=True)))


def _starts(family: _Family, count: int) -> list[FloatArray]:
    random, size = np.random.default_rng(0), len(family.symbols)
    draws = (random.normal(size=size) * (1, 3, 0.5, 8)[n % 4] for n in range(count * _DRAWS_PER_START))
    starts = [np.zeros(size)] if family.shares(np.zeros(size)) else []
    while len(starts) < count and (draw := next(draws, None)) is not None:
        starts += [draw] if family.shares(draw) else []
    return starts


def _exact(family: _Family, values: Sequence[float]) -> Extremum | None:
    """The point, or the limit, at small fractions near `values`, if its lengths are rational."""
    t = sympy.Dummy()
    rounded = [
        x if x in (0, math.inf) else sympy.Rational(Fraction(x).limit_denominator(_LARGEST_DENOMINATOR))
        for x in values
    ]
    path = {s: 1 / t if x == math.inf else x or t for s, x in zip(family.symbols, rounded, strict=True)}
    kinds = [scalars.to_sympy(length).xreplace(path) for length in family.data.lengths.values]
    if not all(length.is_rational_function(t) for length in kinds):
        return None
    total = sympy.Add(*(kinds[kind] for kind in family.data.lengths.kinds))
    by_kind = [sympy.cancel(length / total).subs(t, 0) for length in kinds]
    shares = [by_kind[kind] for kind in family.data.lengths.kinds]
    if not all(share.is_Rational and share >= 0 for share in shares):
        return None
    extremum = extremum_at(family.data, family.goal, [fmpq(share.p, share.q) for share in shares])
    return extremum._replace(symbols=tuple(zip(family.symbols, rounded, strict=True)))
