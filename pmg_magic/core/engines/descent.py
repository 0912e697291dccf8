"""Exact τ and θ from an elimination, without keeping the resistances, which are long.

With ρ = r(·, y), and a sum over the vertices p and sums over the edges (p, q) of length L,

    12τ = ℓ + 6 Σ ρ(p) − 2 Σ r(p, q) + Σ r(p, q) (r(p, q) − 3ρ(p) − 3ρ(q))/L.

The parent of a star is the first of its tips to be eliminated. A star's resistances are read only by its
descendants, so a search in depth can free them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations
from operator import add, mul
from typing import NamedTuple, cast

from flint import fmpq, fmpz, fmpz_mat

from pmg_magic.algebra.fields import balanced
from pmg_magic.algebra.numbers import Number
from pmg_magic.base.watch import checked, checkpoint, stage

from .ordering import Ordering
from .solution import Circuit
from .star_mesh import Elimination, Resistances

#: From this size on, multiplying two resistances costs more than all else that is done with them.
LONG_BITS = 12_000
_LARGEST_BRANCH = 64


class _Terms(NamedTuple):
    """What some vertices, with the edges that went with them, add to the sums."""

    linear: fmpq  # 3 Σ ρ(p) − Σ r(p, q)
    divisor_to_base: fmpq  # Σ D(p) ρ(p)
    factors: list[tuple[fmpq, fmpq]]  # of the products in the last sum


def tau_and_theta(circuit: Circuit, plan: Ordering) -> tuple[Number, Number]:
    with stage(3 * sum(plan.work), "Eliminating vertices") as advance:
        elimination = Elimination(circuit, plan, advance)
        descent = _Descent(elimination)
        linear = divisor_to_base = products = fmpq(0)
        for terms in descent.terms():
            linear += terms.linear
            divisor_to_base += terms.divisor_to_base
            for one, other in terms.factors:
                checkpoint()
                products += one * other
    scale, total = cast(fmpq, elimination.scale), circuit.field.total
    tau = (total(circuit.lengths) + (2 * linear + products / scale) / scale) / 12
    theta = 2 * (total(circuit.charges) * divisor_to_base / scale - descent.energy())
    return tau, theta


class _Descent:
    def __init__(self, elimination: Elimination) -> None:
        self.elimination, self.scale = elimination, cast(fmpq, elimination.scale)
        circuit, plan = elimination.circuit, elimination.plan
        self.base, self.charges = circuit.base, circuit.charges.tolist()
        self.stars = {star.vertex: star for star in elimination.stars}
        turns = {vertex: turn for turn, vertex in enumerate([*plan.order, *plan.core, self.base])}
        #: Each edge, as its other end and its conductance, at the end that goes first.
        self.edges: list[list[tuple[int, fmpq]]] = [[] for _ in turns]
        edges = zip(circuit.tails.tolist(), circuit.heads.tolist(), 1 / circuit.lengths, strict=True)
        for tail, head, conductance in checked(edges):
            first, second = (tail, head) if turns[tail] < turns[head] else (head, tail)
            self.edges[first].append((second, conductance))
        self.children: list[list[int]] = [[] for _ in turns]
        self.sizes = [1] * len(turns)
        for vertex, star in checked(self.stars.items()):
            parent = min(star.neighbours, key=turns.__getitem__)
            self.children[parent].append(vertex)
            self.sizes[parent] += self.sizes[vertex]

    def energy(self) -> Number:
        """DᵀGD. A star adds k²/C, for the charge k that it had at its turn.

        The denominators of a star and its descendants largely cancel, so those are added first.
        """
        elimination, core = self.elimination, self.elimination.plan.core
        charges = elimination.charges
        sums: dict[int, Number] = {}
        for vertex, star in checked(self.stars.items()):
            own = charges[vertex] ** 2 / star.conductance
            sums[vertex] = sum(map(sums.pop, self.children[vertex]), own)
        in_core = sum(map(mul, map(charges.__getitem__, core), elimination.core_potential())) / self.scale
        return balanced(add, [in_core, *sums.values()])

    def terms(self) -> Iterator[_Terms]:
        """Multiplied by the scale, as the resistances are."""
        r = self.elimination.core_resistances()
        roots = [self.base, *self.elimination.plan.core]
        yield from (self._terms_at(vertex, r) for vertex in roots)
        pending = [child for vertex in roots for child in self.children[vertex]]
        restored: set[int] = set()
        while pending:
            vertex = pending.pop()
            if vertex in restored:  # and so are all its descendants
                for other in r.pop(vertex).keys() - {vertex}:
                    del r[other][vertex]
            elif self._is_short_branch(vertex):
                yield self._terms_of_branch(vertex, r)
            else:
                self.elimination.restore(self.stars[vertex], r, self.scale)
                yield self._terms_at(vertex, r)
                restored.add(vertex)
                pending += [vertex, *self.children[vertex]]

    def _terms_at(self, vertex: int, r: Resistances) -> _Terms:
        rows, base = cast("dict[int, dict[int, fmpq]]", r), self.base
        row = rows[vertex]
        linear, factors = row[base] * 3, []
        for other, conductance in self.edges[vertex]:
            linear -= row[other]
            factors.append((row[other] * conductance, row[other] - (row[base] + rows[other][base]) * 3))
        return _Terms(linear, row[base] * self.charges[vertex], factors)

    def _is_short_branch(self, top: int) -> bool:
        """Whether this star and its descendants are better done with linear forms than with long numbers."""
        if self.scale.height_bits() < LONG_BITS:
            return False
        unknowns = 1 + math.comb(len(self.stars[top].neighbours) + 1, 2)
        return unknowns <= self.sizes[top] <= min(_LARGEST_BRANCH, len(self.stars) / unknowns / 4)

    def _terms_of_branch(self, top: int, r: Resistances) -> _Terms:
        """The terms of a star and its descendants, with only a few operations on long numbers.

        All their resistances are linear forms, with short coefficients, in the scale and the resistances
        among the base and the star's tips. So the sums are formed first, and evaluated once. A form is held
        as one integer, whose digits in a large base are its coefficients times `factor`.
        """
        branch = [top]
        for vertex in branch:
            branch += self.children[vertex]
        factor, width = self._packing(branch)
        ends = {self.base, *self.stars[top].neighbours}
        forms: Resistances = {end: {end: fmpq(0)} for end in ends}
        unknowns, scale = [self.scale], fmpq(factor)
        for p, q in combinations(ends, 2):
            forms[p][q] = forms[q][p] = fmpq(factor << width * len(unknowns))
            unknowns.append(cast(fmpq, r[p][q]))
        parts = []
        for vertex in branch:
            self.elimination.restore(self.stars[vertex], forms, scale)
            parts.append(self._terms_at(vertex, forms))

        def value(coefficients: list[fmpz]) -> fmpq:
            return sum(map(mul, unknowns, coefficients), fmpq(0))

        zero = fmpq(0)
        sums = [
            sum([part.linear for part in parts], zero),
            sum([part.divisor_to_base for part in parts], zero),
        ]
        linear, divisor_to_base = map(value, _digits(sums, width, len(unknowns)).tolist())
        sides = zip(*(pair for part in parts for pair in part.factors), strict=True)
        left, right = (_digits(side, width, len(unknowns)) for side in sides)
        products = sum(map(mul, unknowns, map(value, (left.transpose() * right).tolist())), fmpq(0))
        return _Terms(linear / factor, divisor_to_base / factor, [(products, fmpq(1, factor**2))])

    def _packing(self, branch: list[int]) -> tuple[fmpz, int]:
        """A factor that makes the coefficients of a branch's terms whole, and the bits that they then fit.

        The proof is step 8 of docs/mathematics.md.
        """
        conductances = [conductance for vertex in branch for _, conductance in self.edges[vertex]]
        pivots = [cast(fmpq, self.stars[vertex].conductance) for vertex in branch]
        forests = balanced(mul, [*pivots, *(fmpq(conductance.q) for conductance in conductances)])
        multipliers = [*conductances, *(self.charges[vertex] for vertex in branch)]
        factor = forests.p**2 * reduce(fmpz.lcm, [multiplier.q for multiplier in multipliers])
        length = sum(1 / conductance for conductance in conductances)
        largest = factor * (1 + length) * (7 * len(multipliers) + sum(map(abs, multipliers)))
        return factor, fmpq(largest).ceil().bit_length() + 1


def _digits(numbers: Sequence[fmpq], width: int, count: int) -> fmpz_mat:
    """A row for each integer: its `count` digits in base 2^width, of either sign and less than half that."""
    shifts, half = range(0, width * count, width), 1 << width - 1
    offset, mask = sum(half << shift for shift in shifts), 2 * half - 1
    raised = [int(number.p) + offset for number in numbers]
    return fmpz_mat([[(number >> shift & mask) - half for shift in shifts] for number in raised])
