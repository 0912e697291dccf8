"""The modular curves X₀(N), at the primes p with p² ∤ N, and those from 5 on with p³ ∤ N.

Write N = pᵏM with p ∤ M. The fibre for k = 1 is that of Deligne and Rapoport (Les schémas de modules de
courbes elliptiques), and for k = 2 that of Edixhoven (Minimal resolution and stable reduction of X₀(N)).
"""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import NamedTuple

from flint import fmpq, fmpz

from pmg_magic.algebra.conversion import to_count
from pmg_magic.base.errors import OptionError
from pmg_magic.base.limits import enforce
from pmg_magic.core.graph.edits import Edge

from .clusters import Cluster
from .dual_graphs import DualGraph, irreducible, stabilized, two_components
from .models import Candidates, Model, NotCovered
from .places import Place, Prime, multiplicity


class Signature(NamedTuple):
    """The index of Γ₀(N) in SL₂(Z), its numbers of elliptic points of orders 2 and 3, and of cusps."""

    degree: int
    nu2: int
    nu3: int
    cusps: int

    @classmethod
    def of(cls, level: int) -> Signature:
        powers = [(int(p), int(k)) for p, k in fmpz(level).factor()]
        return cls(
            math.prod(p ** (k - 1) * (p + 1) for p, k in powers),
            math.prod(1 + _kronecker(4, p) for p, _ in powers) if level % 4 else 0,
            math.prod(1 + _kronecker(3, p) for p, _ in powers) if level % 9 else 0,
            math.prod(p ** (k // 2) + p ** ((k - 1) // 2) for p, k in powers),
        )

    @property
    def genus(self) -> int:
        return 1 + (self.degree - 3 * self.nu2 - 4 * self.nu3 - 6 * self.cusps) // 12

    def supersingular_widths(self, p: int) -> list[int]:
        """Half the number of automorphisms of each supersingular point modulo a prime p ∤ N.

        An elliptic point is supersingular where p does not split in its field, and Eichler's mass formula,
        Σ 1/width = (p − 1)·index/12, counts the rest.
        """
        twos = self.nu2 * (1 - _kronecker(4, p)) // 2
        threes = self.nu3 * (1 - _kronecker(3, p)) // 2
        ones = ((p - 1) * self.degree - 6 * twos - 4 * threes) // 12
        return [1] * ones + [2] * twos + [3] * threes


def _kronecker(d: int, p: int) -> int:
    """(−d | p) for d = 3 or 4."""
    return {1: 1, d - 1: -1}.get(p % d, 0)


class Modular(Model):
    def __init__(self, level: object) -> None:
        self.level = to_count(level, "The level N", 1)
        enforce("modular_level", self.level, "The level is too high", "Take a lower one.")
        self.genus = Signature.of(self.level).genus
        self.is_hyperelliptic = self.genus == 2
        if self.genus == 0:
            raise OptionError(
                f"X_0({self.level}) has genus 0, so it has no reduction graphs. "
                "The first levels of positive genus are 11, 14, 15, 17 and 19."
            )

    def candidates(self) -> Candidates:
        return Candidates([Prime(p) for p in sorted(int(p) for p, _ in fmpz(self.level).factor())])

    def is_good_outside(self, places: Collection[Place]) -> bool:
        return all(place in places for place in self.candidates().places)

    def graph(self, place: Place) -> DualGraph | NotCovered:
        assert isinstance(place, Prime)
        p = place.p
        k = multiplicity(fmpz(p), fmpz(self.level))
        if k == 0:
            return irreducible(self.genus)
        below = Signature.of(self.level // p**k)
        if k == 1:  # two copies of X₀(M) cross at the supersingular points
            return two_components(below.genus, [fmpq(width) for width in below.supersingular_widths(p)])
        if k == 2 and p >= 5:
            return _at_a_square(below, p)
        return NotCovered(f"the methods here do not cover a level that {p ** (2 if p < 5 else 3)} divides")

    def cluster_picture(self, place: Place) -> Cluster:
        raise OptionError("X_0(N) is not given by an equation y² = F here, so it has no cluster picture.")


def _at_a_square(below: Signature, p: int) -> DualGraph:
    """Two copies of X₀(M) and two Igusa curves, each of which meets one curve for each supersingular point.

    An Igusa curve covers X₀(M) with degree n = (p − 1)/2, branched totally over the supersingular points and
    otherwise over the ordinary elliptic points, so its genus is that of Riemann and Hurwitz.
    """
    widths, n = below.supersingular_widths(p), (p - 1) // 2
    elliptic = fmpq(below.nu2 - widths.count(2), 2) + fmpq(2 * (below.nu3 - widths.count(3)), 3)
    igusa = int((n * (2 * below.genus - 2 + elliptic) + len(widths) * (n - 1)) / 2 + 1)
    q = [below.genus, below.genus, igusa, igusa]
    edges: list[Edge] = []
    for vertex, width in enumerate(widths, len(q)):
        q.append((p + 1) // (2 * width) - 1)
        edges += [(outer, vertex, fmpq(width, p + 1)) for outer in (0, 1)]
        edges += [(inner, vertex, fmpq(2 * width, p * p - 1)) for inner in (2, 3)]
    return stabilized(DualGraph(q, edges))
