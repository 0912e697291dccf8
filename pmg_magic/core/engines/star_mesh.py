"""Star–mesh elimination in any field, one vertex at a time.

Removing v, whose neighbours i have conductances c_i with sum C and weights w_i = c_i/C, adds c_i·w_j
between i and j and hands v's charge on by weight. Nothing is subtracted. Then, in reverse order,

    r(v, x) = 1/C + Σ w_i r(i, x) − ½ Σ w_i w_j r(i, j).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import add, mul
from typing import NamedTuple, TypeAlias, cast

from flint import fmpq, fmpz

from pmg_magic.algebra.fields import Functions, Rationals, balanced, object_array
from pmg_magic.algebra.numbers import Number
from pmg_magic.base.watch import checked, checkpoint, stage

from .dense_core import invert_core
from .ordering import Ordering
from .solution import Circuit, Solution

_LONG_BITS = 2000
_SMALL_STAR = 6  # a larger one is worth a checkpoint within it
Resistances: TypeAlias = dict[int, dict[int, Number]]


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
        self._is_long = isinstance(self.scale, fmpq) and self.scale.height_bits() > _LONG_BITS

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

    def core_resistances(self) -> Resistances:
        """scale·r among the base and the core. The stars' rows are made when they are restored."""
        base, core = self.circuit.base, self.plan.core
        r = {vertex: {vertex: self.zero} for vertex in (base, *core)}
        green = [[entry * self.scale for entry in row] for row in checked(self.core_inverse)]
        for i, p in enumerate(checked(core)):
            r[p][base] = r[base][p] = green[i][i]
            for j, q in enumerate(core[:i]):
                r[p][q] = r[q][p] = green[i][i] + green[j][j] - 2 * green[i][j]
        return r

    def restore(self, star: _Star, r: Resistances, scale: Number, targets: Sequence[int] = ()) -> None:
        """Add scale·r from the star's centre to the targets, which by default are its tips and the base."""
        vertex, neighbours, weights, conductance = star
        base = self.circuit.base
        targets = targets or (neighbours if base in neighbours else [*neighbours, base])
        below = 1
        if self._is_long:  # whole weights leave one gcd for each result
            below = int(reduce(fmpz.lcm, [cast(fmpq, weight).q for weight in weights]))
            weights = [weight * below for weight in weights]
        rows = [r[i] for i in neighbours]
        means = {x: reduce(add, map(mul, [row[x] for row in rows], weights)) for x in targets}
        spread = reduce(add, map(mul, map(means.__getitem__, neighbours), weights))
        if below == 1:
            height = scale / conductance - spread / 2
            own = {x: height + mean for x, mean in means.items()}
        else:
            twice, divisor = fmpq(2 * below), fmpq(2 * below**2)
            height = scale * (divisor / cast(fmpq, conductance)) - spread
            own = {x: (height + mean * twice) / divisor for x, mean in means.items()}
        for x, resistance in own.items():
            r[x][vertex] = resistance
        own[vertex], r[vertex] = self.zero, own
        self.advance(2 * len(neighbours) ** 2)

    def resistances(self, among: int | None = None) -> Resistances:
        """scale·r(v, x), for x the base, v itself or ever a neighbour of v.

        Or for all pairs `among` that many first vertices, which the plan must have kept for last.
        """
        r = self.core_resistances()
        for star in reversed(self.stars):
            if among and star.vertex >= among:
                break
            self.restore(star, r, self.scale, list(r) if among else ())
        return r

    def core_potential(self) -> list[Number]:
        """scale·G·D at the vertices of the core."""
        charges = [self.charges[vertex] for vertex in self.plan.core]
        return [
            sum((entry * self.scale * charge for entry, charge in zip(row, charges, strict=True)), self.zero)
            for row in checked(self.core_inverse)
        ]

    def potential(self) -> list[Number]:
        """scale·G·D, by back substitution."""
        values = [self.zero] * self.circuit.vertex_count
        for vertex, value in zip(self.plan.core, self.core_potential(), strict=True):
            values[vertex] = value
        for vertex, neighbours, weights, conductance in checked(reversed(self.stars)):
            own = self.charges[vertex] / conductance * self.scale
            values[vertex] = sum(map(mul, weights, map(values.__getitem__, neighbours)), own)
        return values

    def solution(self) -> Solution:
        circuit, r = self.circuit, self.resistances()
        ends = zip(circuit.tails.tolist(), circuit.heads.tolist(), strict=True)
        along_edges = object_array(r[tail][head] for tail, head in ends)
        to_base = object_array(r[vertex][circuit.base] for vertex in range(circuit.vertex_count))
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
