"""Star–mesh elimination modulo many primes and at many points at once, for τ and θ alone.

The steps are those of `star_mesh`. Sums of products are reduced only when they are read.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.algebra.residues import Residues, inverses, product
from pmg_magic.base.watch import checked

from .ordering import Ordering
from .solution import Circuit

_ZERO_SLOT = -1  # of a vertex and itself


class _Star(NamedTuple):
    vertex: int
    arms: slice  # the slots of the vertex and each tip
    tips: Indices
    between: Indices  # the square table of the slots of two tips


class Schedule:
    """Where the numbers of an elimination stand. Each pair of vertices that is ever joined has a slot.

    Vertices are numbered by their turn, so the base is the last.
    """

    def __init__(self, circuit: Circuit, plan: Ordering) -> None:
        count = circuit.vertex_count
        self.order = np.array([*plan.order, *plan.core, circuit.base])
        turn = np.argsort(self.order)
        self.tails, self.heads = turn[circuit.tails], turn[circuit.heads]
        tips, depths = self._fill(count)
        degrees = list(map(len, tips))
        all_tips = np.concatenate([np.empty(0, dtype=int), *tips])
        self._keys = np.repeat(np.arange(count - 1, dtype=np.int64), degrees) * count + all_tips
        self.slot_count = len(self._keys) + 1
        self.edge_slots = self._slots(self.tails, self.heads)
        #: No two stars of a level are adjacent, and each needs only the levels before it.
        self.levels: list[list[_Star]] = [[] for _ in range(max(depths))]
        for vertex, arms in checked(enumerate(pairwise(np.cumsum([0, *degrees]).tolist()))):
            between = self._slots(tips[vertex][:, None], tips[vertex])
            self.levels[depths[vertex]].append(_Star(vertex, slice(*arms), tips[vertex], between))
        self._pairs = {degree: np.triu_indices(degree, 1) for degree in set(degrees)}
        largest = max(degrees, default=0)
        #: No unreduced sum exceeds this many products of two residues.
        self.most_terms = 8 + max(
            2 * largest, int(np.bincount(all_tips, minlength=count)[:-1].max(initial=0))
        )
        #: The numbers that are held for one prime at one point.
        self.size = self.slot_count + 2 * largest**2 + 6 * count + 6 * len(self.tails)

    def _fill(self, count: int) -> tuple[list[Indices], list[int]]:
        """Each vertex's neighbours at its turn, of which the first inherits the rest; and its level."""
        later: list[set[int]] = [set() for _ in range(count)]
        for tail, head in checked(zip(self.tails.tolist(), self.heads.tolist(), strict=True)):
            if tail != head:
                later[min(tail, head)].add(max(tail, head))
        tips, depths = [], [0] * count
        for vertex in checked(range(count - 1)):
            heir, *others = sorted(later[vertex])
            later[heir].update(others)
            depths[heir] = max(depths[heir], depths[vertex] + 1)
            tips.append(np.array([heir, *others]))
        return tips, depths

    def _slots(self, one: Indices, other: Indices) -> Indices:
        keys = np.minimum(one, other).astype(np.int64) * len(self.order) + np.maximum(one, other)
        return np.where(one == other, _ZERO_SLOT, np.searchsorted(self._keys, keys))

    def sums(
        self, conductances: Residues, charges: Residues, moduli: Residues, advance: Callable[[float], None]
    ) -> tuple[Residues, Residues, Residues]:
        """The determinant, 6(τ − ℓ/12) and θ. If a determinant is 0, nothing holds for that prime."""
        charges = charges[self.order]
        slots = np.zeros((self.slot_count, *moduli.shape), np.uint64)
        for slot, conductance in checked(zip(self.edge_slots.tolist(), conductances, strict=True)):
            if slot != _ZERO_SLOT:
                slots[slot] += conductance
        carried = charges.copy()
        determinant, reciprocals = self._eliminate(slots, carried, moduli, advance)
        to_base = self._restore(slots, reciprocals, moduli, advance)

        def total(entries: Residues) -> Residues:
            return entries.sum(axis=0) % moduli

        def dot(one: Residues, other: Residues) -> Residues:
            return total(one * other % moduli)

        # The formulas of `descent`, with moduli − x for −x.
        r = slots[self.edge_slots]
        minus_ends = 2 * moduli - to_base[self.tails] - to_base[self.heads]
        products = dot(conductances * r % moduli, r + 3 * minus_ends)
        excess = products * ((moduli + 1) // 2) + 3 * total(to_base) + moduli - total(r)
        energy = dot(carried[:-1] * reciprocals % moduli, carried[:-1])
        theta = 2 * (total(charges) * dot(charges, to_base) + moduli - energy)
        return determinant, excess % moduli, theta % moduli

    def _eliminate(
        self, slots: Residues, charges: Residues, moduli: Residues, advance: Callable[[float], None]
    ) -> tuple[Residues, Residues]:
        """Turn the conductances in `slots` into weights. Gives the determinant, and each star's 1/C."""
        reciprocals = np.empty_like(charges[:-1])
        determinant = np.ones_like(moduli)
        for level in self.levels:
            for star in level:
                slots[star.arms] %= moduli
            totals = np.array([slots[star.arms].sum(axis=0) for star in level]) % moduli
            determinant = determinant * product(totals, moduli) % moduli
            for (vertex, arms, tips, between), reciprocal in zip(
                level, inverses(totals, moduli), strict=True
            ):
                conductances = slots[arms]
                weights = conductances * reciprocal % moduli
                first, second = self._pairs[len(tips)]
                slots[between[first, second]] += conductances[first] * weights[second]
                charges[vertex] %= moduli
                charges[tips] += weights * charges[vertex]  # the base's may overflow, and is never read
                slots[arms], reciprocals[vertex] = weights, reciprocal
                advance(between.size)
        return determinant, reciprocals

    def _restore(
        self, slots: Residues, reciprocals: Residues, moduli: Residues, advance: Callable[[float], None]
    ) -> Residues:
        """Turn the weights in `slots` into resistances, below twice the modulus. Gives those to the base."""
        to_base = np.zeros((len(self.order), *moduli.shape), np.uint64)
        minus_half = moduli // 2
        for level in reversed(self.levels):
            for vertex, arms, tips, between in level:
                weights = slots[arms]
                means = np.einsum("ij...,j...->i...", slots[between], weights) % moduli
                spread = (weights * means).sum(axis=0) % moduli
                height = (reciprocals[vertex] + spread * minus_half) % moduli
                to_base[vertex] = (height + (weights * to_base[tips]).sum(axis=0)) % moduli
                slots[arms] = height + means
                advance(between.size)
        return to_base
