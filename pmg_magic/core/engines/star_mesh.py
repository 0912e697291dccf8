"""Star–mesh elimination in any field, one vertex at a time.

Removing v, whose neighbours i have conductances c_i with sum C and weights w_i = c_i/C, adds c_i·w_j
between i and j and hands v's charge on by weight. Nothing is subtracted. Then, in reverse order,

    r(v, x) = 1/C + Σ w_i r(i, x) − ½ Σ w_i w_j r(i, j).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from operator import mul
from typing import NamedTuple, cast

from flint import fmpq

from pmg_magic.algebra.fields import Functions, Rationals, balanced, object_array
from pmg_magic.algebra.numbers import Number
from pmg_magic.base.watch import checked, checkpoint, stage

from .dense_core import invert_core
from .ordering import Ordering
from .solution import Circuit, Solution

_SMALL_STAR = 6  # a larger one is worth a checkpoint within it


class _Star(NamedTuple):
    vertex: int
    neighbours: list[int]
    weights: list[Number]
    conductance: Number


class Elimination:
    """The forward pass. `determinant` is that of the grounded Laplacian, in exact fields."""

    def __init__(self, circuit: Circuit, plan: Ordering, advance: Callable[[float], None]) -> None:
        self.circuit, self.plan, self.advance = circuit, plan, advance
        field = circuit.field
        self.zero, one = field.whole(0), field.whole(1)
        mesh: list[dict[int, Number]] = [{} for _ in range(circuit.vertex_count)]
        edges = zip(circuit.tails.tolist(), circuit.heads.tolist(), one / circuit.lengths, strict=True)
        for tail, head, conductance in checked(edges):
            if tail != head:
                mesh[tail][head] = mesh[head][tail] = mesh[tail].get(head, 0) + conductance
        self.charges = list(circuit.charges)
        self.stars = list(self._eliminate(mesh))
        self.core_inverse: Sequence[Sequence[Number]] = []
        core_determinant = one
        if plan.core:  # only rationals are left a dense core
            self.core_inverse, core_determinant = invert_core(plan.core, cast(list[dict[int, fmpq]], mesh))
        self.determinant = self.scale = one
        if isinstance(field, Rationals | Functions):
            self.determinant = balanced(mul, [core_determinant, *(star.conductance for star in self.stars)])
            if isinstance(field, Functions):
                self.scale = field.ring.polynomial(self.determinant.numerator)
            else:
                # r is a quotient by the determinant, and also by U = det·ΠL. Either can be far the longer.
                trees = self.determinant * balanced(mul, [one, *circuit.lengths])
                self.scale = fmpq(self.determinant.p.gcd(trees.p))

    def _eliminate(self, mesh: list[dict[int, Number]]) -> Iterator[_Star]:
        charges = self.charges
        for vertex, work in zip(self.plan.order, self.plan.work, strict=True):
            neighbours, conductances = list(mesh[vertex]), list(mesh[vertex].values())
            total = sum(conductances[1:], conductances[0])
            weights = [conductance / total for conductance in conductances]
            charge = charges[vertex]
            for place, i in enumerate(neighbours):
                if place > _SMALL_STAR:
                    checkpoint()
                row, conductance = mesh[i], conductances[place]
                del row[vertex]
                if charge:
                    charges[i] = charges[i] + weights[place] * charge
                for j, weight in zip(neighbours[:place], weights, strict=False):
                    added = conductance * weight
                    row[j] = mesh[j][i] = row[j] + added if j in row else added
            self.advance(work)
            yield _Star(vertex, neighbours, weights, total)

    def resistances(self, among: int | None = None) -> list[dict[int, Number]]:
        """scale·r(v, x), for x the base, v itself or ever a neighbour of v.

        Or for all pairs `among` that many first vertices, which the plan must have kept for last.
        """
        base, zero, core = self.circuit.base, self.zero, self.plan.core
        r: list[dict[int, Number]] = [{vertex: zero} for vertex in range(self.circuit.vertex_count)]
        green = [[entry * self.scale for entry in row] for row in checked(self.core_inverse)]
        for i, p in enumerate(checked(core)):
            r[p][base] = r[base][p] = green[i][i]
            for j, q in enumerate(core[:i]):
                r[p][q] = r[q][p] = green[i][i] + green[j][j] - 2 * green[i][j]
        known = [base, *core]
        for (vertex, neighbours, weights, conductance), work in zip(
            reversed(self.stars), reversed(self.plan.work), strict=True
        ):
            if among and vertex >= among:
                break
            rows = [r[i] for i in neighbours]
            targets = known if among else neighbours if base in neighbours else [*neighbours, base]
            means = {x: sum(map(mul, weights, [row[x] for row in rows]), zero) for x in targets}
            spread = sum(map(mul, weights, map(means.__getitem__, neighbours)), zero)
            height = self.scale / conductance - spread / 2
            for x, mean in means.items():
                r[vertex][x] = r[x][vertex] = height + mean
            known.append(vertex)
            self.advance(2 * work)
        return r

    def potential(self) -> list[Number]:
        """scale·G·D, by back substitution."""
        values = [self.zero] * self.circuit.vertex_count
        core_charges = [self.charges[vertex] for vertex in self.plan.core]
        for vertex, row in checked(zip(self.plan.core, self.core_inverse, strict=True)):
            values[vertex] = sum(
                entry * self.scale * charge for entry, charge in zip(row, core_charges, strict=True)
            )
        for vertex, neighbours, weights, conductance in checked(reversed(self.stars)):
            own = self.charges[vertex] / conductance * self.scale
            values[vertex] = sum(map(mul, weights, map(values.__getitem__, neighbours)), own)
        return values

    def solution(self) -> Solution:
        circuit, r = self.circuit, self.resistances()
        ends = zip(circuit.tails.tolist(), circuit.heads.tolist(), strict=True)
        along_edges = object_array(r[tail][head] for tail, head in ends)
        to_base = object_array(row[circuit.base] for row in r)
        return Solution(circuit, along_edges, to_base, object_array(self.potential()), self.scale)


def solve(circuit: Circuit, plan: Ordering) -> Solution:
    with stage(3 * sum(plan.work), "Eliminating vertices") as advance:
        return Elimination(circuit, plan, advance).solution()


def resistances_among(circuit: Circuit, plan: Ordering, count: int) -> list[list[Number]]:
    with stage(3 * sum(plan.work), "Eliminating vertices") as advance:
        elimination = Elimination(circuit, plan, advance)
        scaled = elimination.resistances(among=count)
    rows: list[list[Number]] = []
    with stage(count * count / 2, "Reducing the fractions") as advance:
        for p in range(count):
            rows.append([scaled[p][q] / elimination.scale for q in checked(range(p + 1))])
            advance(p)
    return [row + [rows[q][p] for q in range(p + 1, count)] for p, row in enumerate(rows)]
