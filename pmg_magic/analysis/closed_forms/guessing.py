"""From the values of one sequence to its formula, over the field of the symbols.

Values with symbols are dear. So the size of the rule is read from numbers at a point, and then only as many
values with symbols are computed as determine it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce

from flint import fmpq

from pmg_magic.algebra.factoring import factored
from pmg_magic.algebra.rational_functions import RationalFunction, Ring
from pmg_magic.base.watch import checkpoint

from . import shapes
from .functions import N, Point, X, collected, solved, value_at
from .sequences import Component, Fit, Monic, Progression, Recurrent, constant, dot, product, terms

#: Irreducible polynomials with their multiplicities.
Factors = list[tuple[Monic, int]]


class NoRuleError(Exception):
    """The values follow no rule of the kind that was tried."""


@dataclass(frozen=True)
class Series:
    """A quantity at the members `nodes`: as numbers at `point`, and with its symbols on demand."""

    ring: Ring
    point: Point
    nodes: Sequence[int]
    number: Callable[[int], fmpq]
    exact: Callable[[int], RationalFunction]

    def numbers(self) -> list[fmpq]:
        return [self.number(n) for n in self.nodes]

    def over_powers(self, base: RationalFunction, progression: Progression) -> Series:
        number = value_at(base, self.point)
        return replace(
            self,
            number=lambda n: self.number(n) / number ** progression.k_of(n),
            exact=cache(lambda n: self.exact(n) / base ** progression.k_of(n)),
        )


def rational_function(series: Series) -> RationalFunction:
    """P(n)/Q(n). The values times Q lie on a polynomial, so their higher divided differences vanish."""
    degrees = shapes.rational_degrees(series.nodes, series.numbers())
    if degrees is None:
        raise NoRuleError
    ring, nodes = series.ring, series.nodes[: sum(degrees) + 1]
    n = ring.polynomial(ring.context.gen(N))
    powers = range(degrees.below + 1)
    columns = [_differences(nodes, [series.exact(node) * node**power for node in nodes]) for power in powers]
    rows = list(zip(*columns, strict=True))
    below = [*(-value for value in solved(rows[degrees.above + 1 :])), ring.convert(1)]
    above = ring.convert(0)
    for place in reversed(range(degrees.above + 1)):
        above = above * (n - nodes[place]) + dot(below, rows[place])
    return above / dot(below, [n**power for power in powers])


def _differences(nodes: Sequence[int], values: list[RationalFunction]) -> list[RationalFunction]:
    """The coefficients of Newton's interpolating polynomial."""
    leading = []
    for order in range(1, len(nodes) + 1):
        checkpoint()
        leading.append(values[0])
        values = [(values[i + 1] - values[i]) / (nodes[i + order] - nodes[i]) for i in range(len(values) - 1)]
    return leading


def characteristic(series: Series, known: Sequence[Monic]) -> tuple[Factors, Series]:
    """The factors of the recurrence's polynomial, and the part of the series that obeys it.

    The `known` factors are divided out first, which leaves a small Hankel system for the others, or none.
    """
    found = shapes.recurrence(series.numbers())
    if found is None:
        raise NoRuleError
    rest, skipped = found
    series = replace(series, nodes=series.nodes[skipped:])
    factors: Factors = []
    for polynomial in known:
        divisor = shapes.reduced_polynomial([value_at(c, series.point) for c in polynomial])
        times = 0
        while (rest % divisor).is_zero():
            rest, times = rest // divisor, times + 1
        if times:
            factors.append((polynomial, times))
    order = rest.degree()
    if order:
        operator = _expanded(series.ring, factors)
        values = [series.exact(n) for n in series.nodes[: len(operator) + 2 * order - 1]]
        left = [dot(operator, values[shift:]) for shift in range(2 * order)]
        lower = solved([left[shift : shift + order + 1] for shift in range(order)])
        factors += irreducible(series.ring, lower)
    return factors, series


def _expanded(ring: Ring, factors: Factors) -> list[RationalFunction]:
    repeated = (polynomial for polynomial, times in factors for _ in range(times))
    return reduce(product, repeated, [ring.convert(1)])


def irreducible(ring: Ring, lower: Sequence[RationalFunction]) -> Factors:
    """The factors of x^d − Σ lower[i]·x^i."""
    x = ring.polynomial(ring.context.gen(X))
    whole = x ** len(lower) - dot(lower, [x**power for power in range(len(lower))])
    factors: Factors = []
    for factor, times in factored(whole.numerator)[1]:
        by_power = {power: ring.polynomial(c) for (power,), c in collected(factor, [X]).items()}
        if degree := max(by_power):
            monic = (by_power.get(power, ring.convert(0)) / by_power[degree] for power in range(degree + 1))
            factors.append((tuple(monic), times))
    return factors


def exponential_sum(series: Series, progression: Progression, known: Sequence[Recurrent]) -> Fit:
    """The series as Σ n^j·u_{k+i}, in the `known` sequences u where their polynomials occur."""
    factors, series = characteristic(series, [sequence.polynomial for sequence in known])
    ring = series.ring
    nodes = series.nodes[: sum((len(polynomial) - 1) * times for polynomial, times in factors)]
    values = [series.exact(node) for node in nodes]
    components = []
    while factors:
        polynomial, times = factors.pop()
        impulse = Recurrent(polynomial, (*[ring.convert(0)] * (len(polynomial) - 2), ring.convert(1)))
        sequence = next((u for u in known if u.polynomial == polynomial), impulse)
        shifts = terms(*sequence, progression.k_of(nodes[0]), len(nodes) + len(polynomial))
        weights, values = _peeled(nodes, values, shifts, (polynomial, times), factors)
        components.append(Component(sequence, weights))
    return tuple(components) or constant(ring.convert(0))


def _peeled(
    nodes: Sequence[int],
    values: list[RationalFunction],
    shifts: Sequence[RationalFunction],
    factor: tuple[Monic, int],
    others: Factors,
) -> tuple[tuple[RationalFunction, ...], list[RationalFunction]]:
    """The weights of one sequence, and the values without its component.

    The other factors, and j copies of its own, annihilate all but the terms n^j·u_{k+i} of the highest j.
    """
    polynomial, times = factor
    ring, degree = polynomial[0].ring, len(polynomial) - 1
    n = ring.polynomial(ring.context.gen(N))
    weights = [ring.convert(0)] * degree
    for power in reversed(range(times)):
        operator = _expanded(ring, [*others, (polynomial, power)])
        used = range(len(operator) + degree - 1)
        columns = [[shifts[place + i] * nodes[place] ** power for place in used] for i in range(degree)]
        found = solved([[dot(operator, c[row:]) for c in (*columns, values)] for row in range(degree)])
        values = [values[place] - dot(found, [c[place] for c in columns]) for place in used]
        weights = [weight + part * n**power for weight, part in zip(weights, found, strict=True)]
    return tuple(weights), values
