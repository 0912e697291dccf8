"""Sums of sequences that satisfy linear recurrences, with rational functions of n as weights."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, TypeVar, cast

from flint import acb, fmpq, fmpq_poly

from pmg_magic.algebra.rational_functions import RationalFunction

from .functions import Point, value_at

Exact = TypeVar("Exact", fmpq, RationalFunction)
#: The coefficients of a monic polynomial, by rising degree.
Monic: TypeAlias = tuple[RationalFunction, ...]


class Progression(NamedTuple):
    """The numbers n = offset + stride·k."""

    offset: int
    stride: int

    def k_of(self, n: int) -> int:
        return (n - self.offset) // self.stride

    def holds(self, n: int) -> bool:
        return (n - self.offset) % self.stride == 0


class Recurrent(NamedTuple):
    """The sequence u with this irreducible characteristic polynomial, and these u_0, u_1, …"""

    polynomial: Monic
    initial: tuple[RationalFunction, ...]

    def roots(self, point: Point) -> list[acb]:
        polynomial = fmpq_poly([value_at(coefficient, point) for coefficient in self.polynomial])
        found = cast(list[tuple[acb, int]], polynomial.complex_roots())
        return [root for root, times in found for _ in range(times)]


class Component(NamedTuple):
    """Σ weights[i]·u_{k+i}"""

    sequence: Recurrent
    weights: tuple[RationalFunction, ...]


#: The sum of its components. A rational function of n is a weight of the sequence 1, 1, 1, …
Fit: TypeAlias = tuple[Component, ...]


def constant(value: RationalFunction) -> Fit:
    one = value.ring.convert(1)
    return (Component(Recurrent((-one, one), (one,)), (value,)),)


def mapped(fit: Fit, change: Callable[[RationalFunction], RationalFunction]) -> Fit:
    def each(functions: Sequence[RationalFunction]) -> tuple[RationalFunction, ...]:
        return tuple(map(change, functions))

    return tuple(Component(Recurrent(*map(each, sequence)), each(weights)) for sequence, weights in fit)


def product(left: Sequence[Exact], right: Sequence[Exact]) -> list[Exact]:
    """Of two polynomials."""
    result = [left[0] * 0] * (len(left) + len(right) - 1)
    for i, first in enumerate(left):
        for j, second in enumerate(right):
            result[i + j] += first * second
    return result


def dot(left: Sequence[Exact], right: Sequence[Exact]) -> Exact:
    """As far as `left` goes."""
    return sum((entry * right[place] for place, entry in enumerate(left)), left[0] * 0)


def terms(polynomial: Sequence[Exact], initial: Sequence[Exact], k: int, count: int) -> list[Exact]:
    """u_k, …, u_{k + count − 1}. If x^k = Σ c_i x^i modulo the polynomial, then u_k = Σ c_i u_i.

    >>> terms([fmpq(-1), fmpq(-1), fmpq(1)], [fmpq(0), fmpq(1)], 10, 3)
    [55, 89, 144]
    """
    order, one = len(initial), polynomial[-1]

    def remainder(power: list[Exact]) -> list[Exact]:
        while len(power) > order:
            top = power.pop()
            power[-order:] = [c - top * p for c, p in zip(power[-order:], polynomial, strict=False)]
        return power

    power: list[Exact] = [one]
    for bit in f"{k:b}":
        power = remainder([one * 0] * int(bit) + product(power, power))
    found = []
    for _ in range(count):
        found.append(dot(power, initial))
        power = remainder(product([one * 0, one], power))
    return found


def evaluated(fit: Fit, k: int, specialized: Callable[[RationalFunction], Exact]) -> Exact:
    """The value at the index k. `specialized` gives n its value, and perhaps the symbols theirs."""
    parts: list[Exact] = []
    for component in fit:
        polynomial = [specialized(coefficient) for coefficient in component.sequence.polynomial]
        initial = [specialized(term) for term in component.sequence.initial]
        weights = [specialized(weight) for weight in component.weights]
        parts.append(dot(weights, terms(polynomial, initial, k, len(weights))))
    return sum(parts[1:], parts[0])
