"""Genus 1 and 2 at every place, 2 and 3 included, from the invariants of the binary form F in y² = F.

Genus 2 is Théorème 1 and Proposition 2 of Q. Liu, Courbes stables de genre 2 et leur schéma de modules, 1993.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from .dual_graphs import DualGraph, irreducible, two_components, two_tails
from .places import Element, Place, as_length

#: A binary form of degree n by its n + 1 coefficients, of which number i belongs to xⁱzⁿ⁻ⁱ.
Form: TypeAlias = Sequence[Element]

#: Liu's type of a stable curve of genus 2, other than IV, by its numbers of components and of loops.
_LIU_TYPES = {(1, 0): "I", (1, 1): "II", (1, 2): "III", (2, 0): "V", (2, 1): "VI", (2, 2): "VII"}


class Quotient(NamedTuple):
    above: Element
    below: Element


class JInvariant(NamedTuple):
    j: Quotient

    @classmethod
    def of(cls, quartic: Form, discriminant: Element) -> JInvariant:
        e, d, c, b, a = quartic
        return cls(Quotient(256 * (12 * a * e - 3 * b * d + c * c) ** 3, discriminant))

    def moduli(self) -> list[Quotient]:
        """The graph has an edge exactly where one of these has a pole."""
        return [self.j]

    def graph(self, place: Place) -> DualGraph:
        """Where j has a pole, the curve is a Tate curve, whose node is as thick as the order of the pole."""
        order = place.valuation(self.j.below) - place.valuation(self.j.above)
        return irreducible(1, [as_length(max(order, 0))])


class IgusaInvariants(NamedTuple):
    """J₂, …, J₁₀, which are coordinates of weights 1, …, 5 on the moduli of genus 2 in any characteristic."""

    J2: Element
    J4: Element
    J6: Element
    J8: Element
    J10: Element

    @classmethod
    def of(cls, sextic: Form, discriminant: Element) -> IgusaInvariants:
        """By way of Clebsch's invariants A, B and C."""
        i = transvectant(sextic, sextic, 4)
        (A,) = transvectant(sextic, sextic, 6)
        (B,) = transvectant(i, i, 4)
        (C,) = transvectant(i, transvectant(i, i, 2), 4)
        J2 = -15 * A
        J4 = (4 * J2**2 + 720 * A**2 - 6750 * B) / 96
        J6 = (8 * J2**3 - 160 * J2 * J4 - 8640 * A**3 + 108000 * A * B - 202500 * C) / 576
        return cls(J2, J4, J6, (J2 * J6 - J4**2) / 4, discriminant / 4096)

    def moduli(self) -> list[Quotient]:
        """The graph has an edge exactly where one of these, the J₂ᵢ⁵/J₁₀ⁱ, has a pole."""
        return [Quotient(J**5, self.J10**weight) for weight, J in enumerate(self[:4], 1)]

    def graph(self, place: Place) -> DualGraph:
        """Liu's seven types. Valuations are taken with the J₂ᵢ scaled to be integral, and one a unit."""
        J2, J4, J6, J8, J10 = self
        I4 = J2**2 - 24 * J4
        I12 = -8 * J4**3 + 9 * J2 * J4 * J6 - 27 * J6**2 - J2**2 * J8
        scale = min(place.valuation(J) / weight for weight, J in enumerate(self, 1))
        j4, j6, j10, i4, i12 = (
            place.valuation(invariant) - weight * scale
            for invariant, weight in ((J4, 2), (J6, 3), (J10, 5), (I4, 2), (I12, 6))
        )
        if j10 == 0 or i12 == 0:  # types I and II
            return irreducible(2, [as_length(j10)])
        if i4 == 0 and min(j4, j6) == 0:  # type III
            first = min(i12, j10 / 2)
            return irreducible(2, [as_length(first), as_length(j10 - first)])
        if i4 == 0:  # type IV
            first = min(j4, i12 / 2, j10 / 3)
            second = min(i12 - first, (j10 - first) / 2)
            return two_components(0, [as_length(first), as_length(second), as_length(j10 - first - second)])
        bridge = min(j10, i12, 3 * i4)  # types V, VI and VII, in twelfths
        first = min(i12 - bridge, (j10 - bridge) / 2)
        return two_tails(as_length(bridge / 12), [as_length(first), as_length(j10 - bridge - first)])


def liu_type(graph: DualGraph) -> str:
    """The type, from I to VII, of a stable graph of genus 2."""
    loops = sum(tail == head for tail, head, _ in graph.edges)
    return "IV" if len(graph.edges) - loops == 3 else _LIU_TYPES[len(graph.q), loops]


def transvectant(g: Form, h: Form, k: int) -> list[Element]:
    """(g, h)ₖ = (m − k)!(n − k)!/m!n! · Σⱼ (−1)ʲ C(k, j) ∂ₓᵏ⁻ʲ∂zʲ g · ∂ₓʲ∂zᵏ⁻ʲ h, for degrees m and n."""
    m, n = len(g) - 1, len(h) - 1
    total = [g[0] * 0] * (m + n - 2 * k + 1)
    for j in range(k + 1):
        factor, of_h = (-1) ** j * math.comb(k, j), _derivative(h, j, k - j)
        for left_power, left in enumerate(_derivative(g, k - j, j)):
            for right_power, right in enumerate(of_h):
                total[left_power + right_power] += factor * left * right
    return [coefficient / (math.perm(m, k) * math.perm(n, k)) for coefficient in total]


def _derivative(form: Form, by_x: int, by_z: int) -> list[Element]:
    degree = len(form) - 1
    return [
        form[i] * math.perm(i, by_x) * math.perm(degree - i, by_z) for i in range(by_x, degree - by_z + 1)
    ]
