"""Points at which a polynomial is negative or 0. Floats look for them, and fractions confirm them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from pmg_magic.core.engines.floats.circuit import FloatArray
from pmg_magic.core.engines.floats.threads import one_thread

from .budget import spend
from .checker import Polynomial

#: A value for each symbol, by the checker's name for it.
Point: TypeAlias = dict[str, Fraction]

_SAMPLES, _DESCENTS = 120, 3
_LARGEST_LOGARITHM = 25.0
#: How finely a point is rounded, the simplest first.
_GRAINS = (1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 50, *(10**k for k in range(2, 13)))


class Domain(NamedTuple):
    """Symbols in lengths are positive, and those in q are whole numbers from 0 on."""

    positive: frozenset[str]
    whole: frozenset[str]

    def ones(self) -> Point:
        return dict.fromkeys(self.positive | self.whole, Fraction(1))

    def point(self, coordinates: Mapping[str, Fraction | int]) -> Point | None:
        """The point with these homogeneous coordinates, if it is in the domain. Other symbols are 1."""
        if not (unit := coordinates.get("1", 1)):
            return None
        point = self.ones() | {x: Fraction(value, unit) for x, value in coordinates.items() if x != "1"}
        is_inside = all(point[x] > 0 for x in self.positive) and all(point[x] % 1 == 0 for x in self.whole)
        return point if is_inside else None


def value_at(p: Polynomial, point: Point) -> Fraction:
    spend(len(p))
    values = {x: int(value) if value.denominator == 1 else value for x, value in point.items()}
    return Fraction(sum(c * math.prod(values[x] for x in m) for m, c in p.items()))


def refutation(p: Polynomial, is_strict: bool, domain: Domain) -> Point | None:
    """A simple point at which p < 0, or p ≤ 0 if it is to be strictly positive."""
    for point in _suspects(p, is_strict, domain):
        value = value_at(p, point)
        if value < 0 or (is_strict and value == 0):
            return point
    return None


def _suspects(p: Polynomial, is_strict: bool, domain: Domain) -> Iterator[Point]:
    yield domain.ones()
    variables = sorted(set().union(*p))
    if not variables:
        return
    if domain.whole - domain.positive:
        yield domain.ones() | dict.fromkeys(domain.whole - domain.positive, Fraction(0))
    is_form = len(set(map(len, p))) == 1
    for value, logarithms in _low_points(p, variables):
        if value < (1e-9 if is_strict else -1e-15):
            sizes = np.exp(logarithms - logarithms.max() if is_form else logarithms).tolist()
            for grain in _GRAINS:
                yield domain.ones() | {
                    x: _rounded(size * grain if is_form else size, 1 if is_form else grain, x, domain)
                    for x, size in zip(variables, sizes, strict=True)
                }


def _rounded(size: float, grain: int, x: str, domain: Domain) -> Fraction:
    """A fraction with a denominator of at most `grain`, which is in the domain."""
    grain = 1 if x in domain.whole else grain
    least = Fraction(1, grain) if x in domain.positive else Fraction(0)
    return max(least, Fraction(size).limit_denominator(grain))


def _low_points(p: Polynomial, variables: list[str]) -> list[tuple[float, FloatArray]]:
    """Low values of p over the sum of its terms' sizes, with the logarithms of the variables there."""
    from scipy import optimize

    spend(len(p) * len(variables) + 5000)
    exponents = np.array([[m.count(x) for x in variables] for m in p], dtype=float)
    signs = np.array([1.0 if c > 0 else -1.0 for c in p.values()])
    sizes = np.array([math.log(abs(c.numerator)) - math.log(c.denominator) for c in p.values()])

    def share(logarithms: FloatArray) -> tuple[float, FloatArray]:
        spend(len(p) // 20 + 50)
        terms = sizes + exponents @ logarithms
        weights = np.exp(terms - terms.max())
        weights /= weights.sum()
        value = float(weights @ signs)
        return value, (weights * (signs - value)) @ exponents

    spreads = np.resize([0.3, 1.0, 3.0, 8.0], _SAMPLES)[:, None]
    samples = np.random.default_rng(0).normal(size=(_SAMPLES, len(variables))) * spreads
    bounds = optimize.Bounds(-_LARGEST_LOGARITHM, _LARGEST_LOGARITHM)
    options = {"ftol": 0, "gtol": 1e-10, "maxiter": 100}
    with one_thread():
        values = [share(sample)[0] for sample in samples]
        # The samples nearest to 1, …, 1 give the simplest counterexamples.
        found = [(values[i], samples[i]) for i in np.argsort(np.abs(samples).max(axis=1)) if values[i] < 0][
            :2
        ]
        for start in [np.zeros(len(variables)), *samples[np.argsort(values)[:_DESCENTS]]]:
            low = optimize.minimize(share, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
            found.append((low.fun, low.x))
    return found
