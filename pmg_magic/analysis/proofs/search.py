"""The search for a tree of cases that shows a polynomial to be ≥ 0.

A case is split by which of its free variables is least, and that one is then no longer free. This is the
barycentric subdivision, whose walls are where extreme graphs tend to lie. Repeating it would not make the
cones small, so from then on each is halved along its longest edge. A case ends as soon as its negative terms
can be paid for with squares.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import combinations
from typing import TypeAlias

from .budget import spend
from .checker import Case, Entry, Polynomial, places
from .points import Domain, Point, value_at
from .squares import pay_by_bidding, pay_greedily
from .symmetries import Symmetries

#: As `checker.check` reads it.
Tree: TypeAlias = Entry
#: For each variable of a case, the edge of its cone in the coordinates of the first case.
_Rays: TypeAlias = dict[str, list[int]]

_MOST_MONOMIALS = 400_000
_MOST_SPLITS = 150
_MOST_SQUARES = 3_000_000  # they take about 600 MB, and 100 MB in a file


class Refuted(Exception):
    """The search has met a counterexample."""

    def __init__(self, point: Point) -> None:
        self.point = point


class GivenUp(Exception):
    """The method cannot decide. The message says why."""


class Search:
    """`zeros` gathers the points of equality that the search meets."""

    def __init__(
        self, p: Polynomial, is_strict: bool, domain: Domain, advance: Callable[[float], None]
    ) -> None:
        degree, symbols = max(map(len, p)), set().union(*p)
        variable_count = len(symbols) + (min(map(len, p)) < degree)
        if (size := math.comb(max(variable_count, 1) + degree - 1, degree)) > _MOST_MONOMIALS:
            raise GivenUp(
                f"Its polynomial, of degree {degree} in {len(symbols)} symbols, is too large for cases."
            )
        spend(size * variable_count)
        self._polynomial, self._is_strict, self._domain, self._advance = p, is_strict, domain, advance
        self._root = Case.of(p, set(domain.positive))
        self._square_count = 0
        self.zeros: list[Point] = []

    def tree(self) -> Tree:
        variables = self._root.variables
        rays = {x: [int(x == y) for y in variables] for x in variables}
        return self._tree(self._root, list(variables), rays, 1.0, _MOST_SPLITS, may_be_symmetric=True)

    def _tree(
        self, case: Case, free: list[str], rays: _Rays, share: float, depth: int, may_be_symmetric: bool
    ) -> Tree:
        """`share` is this case's part of all the work, and `depth` the splits that it has left."""
        self._look_along(rays, case)
        if (leaf := self._leaf(case)) is not None:
            self._advance(share)
            return leaf
        if not depth or len(case.variables) < 2:
            raise GivenUp(
                "The cases do not end. That happens where the two sides touch at irrational lengths or along "
                "a curve, and where a claim needs q to be whole."
            )
        free = free if len(free) > 1 else _longest_edge(case, rays)
        branches = _images(case, free) if may_be_symmetric else {}
        is_symmetric, share = bool(branches), share / (len(free) - len(branches))
        together = [sum(column) for column in zip(*(rays[x] for x in free), strict=True)]
        for y in [y for y in free if y not in branches]:
            others = [x for x in free if x != y]
            spend(len(case.coefficients) * len(free) // 32)
            part = case.where_least(y, free)
            branches[y] = self._tree(part, others, rays | {y: together}, share, depth - 1, is_symmetric)
        return {"least": {y: branches[y] for y in free}}

    def _leaf(self, case: Case) -> Tree | None:
        spend(len(case.coefficients) // 16 + 50)
        debts = [place for place, c in enumerate(case.coefficients) if c < 0]
        if not debts:
            return {} if case.is_settled(1, [], self._is_strict) else None
        for pay in pay_greedily, pay_by_bidding:
            if (payment := pay(case, debts)) and case.is_settled(*payment, self._is_strict):
                self._square_count += len(payment.squares)
                if self._square_count > _MOST_SQUARES:
                    raise GivenUp(f"A proof would need more than {_MOST_SQUARES:,} squares.")
                return {"scale": payment.scale, "squares": payment.squares}
        return None

    def _look_along(self, rays: _Rays, case: Case) -> None:
        """The coefficient of a pure power is the form's value on an edge of the cone."""
        at = places(case.variables, case.degree)
        for x, ray in rays.items():
            value = case.coefficients[at[(x,) * case.degree]]
            if value < 0:
                self._refute_near(ray)
            elif value == 0 and all(ray[i] for i, y in enumerate(rays) if y not in self._domain.whole):
                point = self._domain.point(dict(zip(rays, ray, strict=True)))
                if point and self._is_strict:
                    raise Refuted(point)
                if point and point not in self.zeros:
                    self.zeros.append(point)

    def _refute_near(self, ray: list[int]) -> None:
        """A ray on the boundary is outside the domain, but the form is negative beside it too."""
        for size in (1, 2, 3, 5, *(10**k for k in range(1, 100))):
            point = self._domain.point(
                {
                    x: value * size or int(x not in self._domain.whole - self._domain.positive)
                    for x, value in zip(self._root.variables, ray, strict=True)
                }
            )
            if point and value_at(self._polynomial, point) < 0:
                raise Refuted(point)
        raise GivenUp(
            "It fails for some real values of the symbols, but none were found at which q is whole."
        )


def _longest_edge(case: Case, rays: _Rays) -> list[str]:
    """The two variables whose rays are farthest apart, of those that share a negative term."""
    terms = zip(places(case.variables, case.degree), case.coefficients, strict=True)
    pairs = {pair for m, c in terms if c < 0 for pair in combinations(dict.fromkeys(m), 2)}
    points = {x: [value / sum(ray) for value in ray] for x, ray in rays.items()}
    candidates = sorted(pairs or combinations(case.variables, 2))
    return list(max(candidates, key=lambda pair: math.dist(points[pair[0]], points[pair[1]])))


def _images(case: Case, free: list[str]) -> dict[str, Tree]:
    """The branches that a symmetry makes of earlier ones."""
    spend(len(case.coefficients))
    symmetries, firsts = Symmetries(case, free), list[str]()
    images: dict[str, Tree] = {}
    for y in free:
        for x in firsts:
            if image := symmetries.taking(x, y):
                images[y] = {"like": x, "by": image}
                break
        else:
            firsts.append(y)
    return images
