"""Paying for a form's negative terms with its positive ones: a·u + b·v ≥ c·√(uv) whenever c² ≤ 4ab.

What is found here is a proposal, in the form that `Case.is_settled` checks.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .budget import spend
from .checker import Case, Monomial, places

_SCALE = 1000  # weights are whole numbers, so the form is scaled to leave room for rounding
#: The values of √(b/a) that the linear program may use.
_SLOPES = (Fraction(1), Fraction(2), Fraction(1, 2))
_LARGEST_DENOMINATOR = 1000


class Square(NamedTuple):
    """a·u + b·v − c·√(uv), with the monomials u and v by their places."""

    u: int
    v: int
    a: int
    b: int
    c: int


class Payment(NamedTuple):
    scale: int
    squares: list[Square]


class Midpoints(dict[int, list[tuple[int, int]]]):
    """For a monomial m, the pairs of other monomials with uv = m². All go by their places."""

    def __init__(self, variables: Monomial, degree: int) -> None:
        self.places = places(variables, degree)
        self.monomials = list(self.places)

    def __missing__(self, place: int) -> list[tuple[int, int]]:
        middle = self.monomials[place]
        halves: list[tuple[Monomial, Monomial]] = [((), ())]
        for x in dict.fromkeys(middle):
            power = 2 * middle.count(x)
            halves = [
                (u + (x,) * k, v + (x,) * (power - k))
                for u, v in halves
                for k in range(max(0, len(v) + power - len(middle)), min(power, len(middle) - len(u)) + 1)
            ]
        self[place] = [(self.places[u], self.places[v]) for u, v in halves if u < v]
        return self[place]


midpoints = lru_cache(maxsize=4)(Midpoints)


def pay_greedily(case: Case, debts: list[int]) -> Payment | None:
    """Each negative term takes the same share of both terms of its richest pair, then of the next."""
    pairs_of, c = midpoints(case.variables, case.degree), case.coefficients
    left: dict[int, int] = {}
    squares = []
    for middle in debts:
        debt = -_SCALE * c[middle]
        pairs = [
            (left.setdefault(u, _SCALE * c[u]) * left.setdefault(v, _SCALE * c[v]), u, v)
            for u, v in pairs_of[middle]
            if c[u] > 0 and c[v] > 0
        ]
        spend(len(pairs_of[middle]) // 4 + 5)
        for wealth, u, v in sorted(pairs, reverse=True):
            worth = math.isqrt(4 * wealth)
            if not (worth and debt):
                break
            paid = min(debt, worth)
            a, b = -(-left[u] * paid // worth), -(-left[v] * paid // worth)
            squares.append(Square(u, v, a, b, paid))
            left[u], left[v], debt = left[u] - a, left[v] - b, debt - paid
        if debt:
            return None
    return Payment(_SCALE, squares)


def pay_by_program(case: Case, debts: list[int]) -> Payment | None:
    """A linear program finds weights that leave as large a share of the positive terms as it can."""
    from scipy import optimize, sparse

    pairs_of, c = midpoints(case.variables, case.degree), case.coefficients
    offers = [(m, u, v, t) for m in debts for u, v in pairs_of[m] if c[u] > 0 and c[v] > 0 for t in _SLOPES]
    if len({offer[0] for offer in offers}) < len(debts):
        return None
    terms = {place: row for row, place in enumerate(dict.fromkeys(p for o in offers for p in o[:3]))}
    unit = max(-c[m] for m in debts)
    if max(c[place] for place in terms) > unit << 500:
        return None
    sizes = np.array([c[place] / unit for place in terms])
    rows = [terms[place] for offer in offers for place in offer[:3]]
    entries = [entry for *_, t in offers for entry in (-2.0, 1 / float(t), float(t))]
    uses = sparse.csc_array((entries, (rows, np.arange(len(rows)) // 3)))
    # The last unknown is the share that is left.
    matrix = sparse.hstack([uses, sparse.csc_array(np.maximum(sizes, 0)[:, None])], format="csc")
    found = optimize.milp(
        np.append(np.zeros(len(offers)), -1),
        constraints=optimize.LinearConstraint(matrix, ub=sizes),
        options={"presolve": False, "time_limit": 5},
    )
    spend(3000 + 20 * len(offers))
    if found.x is None:
        return None
    spare = found.x[-1]
    weights = [_rounded(w, unit, spare) for w in found.x[:-1].tolist()]
    scale = 2 * math.lcm(*(weight.denominator for weight in weights))
    squares = [
        Square(u, v, int(w * scale / t), int(w * scale * t), int(2 * w * scale))
        for (_, u, v, t), w in zip(offers, weights, strict=True)
        if w > 0
    ]
    return Payment(scale, squares)


def _rounded(weight: float, unit: int, spare: float) -> Fraction:
    """With a share to spare a weight is rounded up. Without, only the exact one will do."""
    if weight <= 1e-12:
        return Fraction(0)
    if spare < 1e-6:
        return (Fraction(weight) * unit).limit_denominator(_LARGEST_DENOMINATOR)
    grain = 10 ** math.ceil(2 - math.log10(spare))
    return Fraction(math.ceil(Fraction(weight * (1 + spare / 2)) * unit * grain), grain)
