"""Symbolic values as sums over spanning forests, which need no polynomial gcd on the way.

An edge of length n/d weighs d in a forest and n outside it. With U the total weight of the spanning
trees, and F running over the forests with two components F₁, F₂ that |∂F| edges join,

    τ = ℓ/12 + Σ (2 − |∂F|) w(F) / 6U        θ = Σ 2 D(F₁) D(F₂) w(F) / U        r(p, q) = Σ w(F) / U,

the last over the F that part p from q. Forests with the same two vertex sets are summed as one product.
Sets of vertices and of edges are bit masks.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import add
from typing import NamedTuple, TypeAlias

from flint import fmpz_mpoly

from pmg_magic.algebra.fields import balanced, object_array
from pmg_magic.algebra.rational_functions import RationalFunction, Ring, plainest
from pmg_magic.base.watch import checkpoint, stage

from .solution import Circuit, Solution

_Coefficient: TypeAlias = RationalFunction | int


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class _Bond(NamedTuple):
    """A split of the vertices into two connected sets."""

    side: int  # the set without vertex 0
    edge_count: int
    weight: fmpz_mpoly


@dataclass(frozen=True, eq=False)
class _ForestSolution(Solution):
    """τ comes from the forests too: the general formula would square every polynomial."""

    forests: Forests = field(kw_only=True)

    @cached_property
    def tau(self) -> RationalFunction:
        return self.circuit.field.total(self.circuit.lengths) / 12 + self.forests.tau_excess()


class Forests:
    def __init__(self, circuit: Circuit, ring: Ring) -> None:
        self.circuit, self.ring = circuit, ring
        self.ends = list(zip(circuit.tails.tolist(), circuit.heads.tolist(), strict=True))
        self.neighbours = [0] * circuit.vertex_count
        self.incident = [0] * circuit.vertex_count
        for edge, (tail, head) in enumerate(self.ends):
            if tail != head:
                for one, other in ((tail, head), (head, tail)):
                    self.neighbours[one] |= 1 << other
                    self.incident[one] |= 1 << edge
        self.inside = [length.denominator for length in circuit.lengths]
        self.outside = [length.numerator for length in circuit.lengths]
        self.everything = (1 << circuit.vertex_count) - 1
        self._products: dict[int, fmpz_mpoly] = {}
        self._trees = {1 << vertex: ring.one for vertex in range(circuit.vertex_count)}

    @staticmethod
    def _union(masks: list[int], vertices: int) -> int:
        union = 0
        while vertices:  # `_members` written out, as most of a small block's time is spent here
            lowest = vertices & -vertices
            union |= masks[lowest.bit_length() - 1]
            vertices ^= lowest
        return union

    def _component(self, start: int, within: int) -> int:
        reached = frontier = start
        while frontier:
            frontier = self._union(self.neighbours, frontier) & within & ~reached
            reached |= frontier
        return reached

    def _sides(self, within: int, root: int, seed: int, barred: int = 0) -> Iterator[int]:
        """Connected sets with `seed` and without `barred`, whose complement is connected and has `root`."""
        pending = [(seed, barred | root)]
        while pending:
            checkpoint()
            side, barred = pending.pop()
            side = within & ~self._component(root, within & ~side)
            if side & barred:
                continue
            yield side
            for vertex in _members(self._union(self.neighbours, side) & within & ~side & ~barred):
                pending.append((side | 1 << vertex, barred))
                barred |= 1 << vertex

    def _cut(self, one: int, other: int) -> int:
        return self._union(self.incident, one) & self._union(self.incident, other)

    def _all_outside(self, edges: int) -> fmpz_mpoly:
        if edges not in self._products:
            self._products[edges] = math.prod((self.outside[e] for e in _members(edges)), start=self.ring.one)
        return self._products[edges]

    def trees(self, vertices: int) -> fmpz_mpoly:
        """U of a connected set. In a tree, a chosen vertex lies in exactly one branch at the root."""
        if vertices not in self._trees:
            root = vertices & -vertices
            root_edges, near = (masks[root.bit_length() - 1] for masks in (self.incident, self.neighbours))
            near &= vertices
            total = self.ring.one * 0
            for side in self._sides(vertices, root, near & -near):
                cut = self._cut(side, vertices ^ side)
                link = sum(
                    self.inside[e] * self._all_outside(cut ^ 1 << e) for e in _members(cut & root_edges)
                )
                total += link * self.trees(side) * self.trees(vertices ^ side)
            self._trees[vertices] = total
        return self._trees[vertices]

    @cached_property
    def bonds(self) -> list[_Bond]:
        sides = [
            side
            for first in range(1, self.circuit.vertex_count)
            for side in self._sides(self.everything, 1, 1 << first, barred=(1 << first) - 1)
        ]
        found = []
        with stage(len(sides), "Summing over forests") as advance:
            for side in sides:
                rest = self.everything ^ side
                cut = self._cut(side, rest)
                weight = self._all_outside(cut) * self.trees(side) * self.trees(rest)
                found.append(_Bond(side, cut.bit_count(), weight))
                advance(1)
        return found

    def _sum(self, coefficients: Sequence[_Coefficient]) -> RationalFunction:
        """Σ coefficient·weight over the bonds. Bonds with one coefficient share one multiplication."""
        checkpoint()
        groups: dict[int | str, tuple[_Coefficient, list[fmpz_mpoly]]] = {}
        for coefficient, bond in zip(coefficients, self.bonds, strict=True):
            if coefficient:
                key = coefficient if isinstance(coefficient, int) else str(coefficient)
                groups.setdefault(key, (coefficient, []))[1].append(bond.weight)
        terms = (self.ring.polynomial(balanced(add, weights)) * factor for factor, weights in groups.values())
        return self.circuit.field.total(object_array(terms))

    @cached_property
    def _denominator(self) -> RationalFunction:
        return self.ring.polynomial(self.trees(self.everything))

    @cached_property
    def _charges(self) -> list[_Coefficient]:
        return list(map(plainest, self.circuit.charges))

    def _side_charges(self) -> list[_Coefficient]:
        return [sum(self._charges[vertex] for vertex in _members(bond.side)) for bond in self.bonds]

    def tau_excess(self) -> RationalFunction:
        return self._sum([2 - bond.edge_count for bond in self.bonds]) / 6 / self._denominator

    def tau_excess_and_theta(self) -> tuple[RationalFunction, RationalFunction]:
        """τ − ℓ/12, and θ."""
        degree = sum(self._charges)
        theta = self._sum([2 * charge * (degree - charge) for charge in self._side_charges()])
        return self.tau_excess(), theta / self._denominator

    def _parting(self, p: int, q: int) -> RationalFunction:
        return self._sum([(bond.side >> p ^ bond.side >> q) & 1 for bond in self.bonds])

    def solution(self) -> Solution:
        """With vertex 0 as the base."""
        vertices, charges = range(self.circuit.vertex_count), self._side_charges()
        potential = (
            self._sum(
                [charge * (bond.side >> p & 1) for charge, bond in zip(charges, self.bonds, strict=True)]
            )
            for p in vertices
        )
        return _ForestSolution(
            self.circuit,
            object_array(self._parting(tail, head) for tail, head in self.ends),
            object_array(self._parting(p, 0) for p in vertices),
            object_array(potential),
            self._denominator,
            forests=self,
        )

    def resistances_among(self, size: int) -> list[list[RationalFunction]]:
        vertices = range(size)
        lower = [[self._parting(p, q) / self._denominator for q in range(p + 1)] for p in vertices]
        return [[lower[max(p, q)][min(p, q)] for q in vertices] for p in vertices]
