"""Paying for a form's negative terms with its positive ones: a·u + b·v ≥ c·√(uv) whenever c² ≤ 4ab.

What is found here is a proposal, in the form that `Case.is_settled` checks.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.core.engines.floats.circuit import FloatArray

from .budget import spend
from .checker import Case, Monomial, places

_SCALE = 1000  # weights are whole numbers, so the form is scaled to leave room for rounding
_MOST_ROUNDS = 100
_MARGIN = 1e-3  # by which floats must cover each debt
_NEGLIGIBLE = 0.05  # of a debt's mean bid
_MOST_BITS = 300  # so that products of coefficients fit in floats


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
        self._arrays: dict[int, Indices] = {}

    def array(self, place: int) -> Indices:
        if place not in self._arrays:
            self._arrays[place] = np.array(self[place], dtype=np.intp).reshape(-1, 2)
        return self._arrays[place]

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


def pay_by_bidding(case: Case, debts: list[int]) -> Payment | None:
    """The negative terms bid for the positive ones, which are shared out in proportion to the bids.

    A term that is short raises its bids, and moves them to its cheaper pairs. This is proportional response
    in a market, and comes close to the best sharing, a second-order cone program, in a few dozen rounds.
    """
    if max(map(abs, case.coefficients)).bit_length() > _MOST_BITS:
        return None
    pairs_of, c = midpoints(case.variables, case.degree), np.array(case.coefficients, dtype=float)
    pairs = [pairs_of.array(middle) for middle in debts]
    # For each square: its two positive terms, and which debt it pays.
    (u, v), debtor = np.concatenate(pairs).T, np.repeat(np.arange(len(debts)), list(map(len, pairs)))
    is_open = (c[u] > 0) & (c[v] > 0)
    u, v, debtor = u[is_open], v[is_open], debtor[is_open]
    owed = -c[debts]
    if len(np.unique(debtor)) < len(debts):
        return None
    funds, liking = owed, np.sqrt(c[u] * c[v])
    for _ in range(_MOST_ROUNDS):
        spend(len(u) // 16 + 50)
        bids = liking * (funds / np.bincount(debtor, liking))[debtor]
        prices = (np.bincount(u, bids, len(c)) + np.bincount(v, bids, len(c))) / np.maximum(c, 1)
        a, b = bids / prices[u], bids / prices[v]
        paid = 2 * np.sqrt(a * b)
        cover = np.bincount(debtor, paid) / owed
        if cover.min() > 1 + _MARGIN:
            return _in_whole_numbers(u, v, a, b, debtor, owed)
        costs = np.sqrt(prices[u]) * np.sqrt(prices[v])
        cheapest = np.minimum.reduceat(costs, np.searchsorted(debtor, np.arange(len(debts))))
        if cheapest @ owed > prices @ c:  # the debts cost more than all there is, so no sharing will do
            return None
        funds = funds * np.clip(1 / cover, 0.3, 3) ** 0.7
        liking = paid * cheapest[debtor] / costs
        is_open = liking >= _NEGLIGIBLE * np.bincount(debtor, liking)[debtor] / np.bincount(debtor)[debtor]
        u, v, debtor, liking = u[is_open], v[is_open], debtor[is_open], liking[is_open]
    return None


def _in_whole_numbers(
    u: Indices, v: Indices, a: FloatArray, b: FloatArray, debtor: Indices, owed: FloatArray
) -> Payment:
    """Each debt takes its largest squares until it is paid. Of every positive term a little is left."""
    scale = round(100 / _MARGIN)
    left = [scale * int(debt) for debt in (owed * (1 + _MARGIN / 100)).tolist()]
    a, b = a * scale * (1 - _MARGIN / 4), b * scale * (1 - _MARGIN / 4)
    order = np.lexsort((-a * b, debtor))
    squares = []
    for debt, *square in zip(*(column[order].tolist() for column in (debtor, u, v, a, b)), strict=True):
        if left[debt] > 0:
            first, second, x, y = map(int, square)
            squares.append(Square(first, second, x, y, math.isqrt(4 * x * y)))
            left[debt] -= squares[-1].c
    spend(4 * len(squares))
    return Payment(scale, squares)
