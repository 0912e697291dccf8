"""The component group of a graph with whole lengths, also called its Jacobian or its critical group.

Φ is the cokernel of the pairing ⟨γ, γ′⟩ = Σ L(e) γ(e) γ′(e) on the cycles H₁(Γ, Z). If Γ is the graph of a
semistable curve, Φ is the group of geometric components of the Néron model of its Jacobian (Grothendieck,
SGA 7, IX, 11.5). Bridges and q play no part.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpz_mat

from pmg_magic.algebra import scalars
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import OptionError
from pmg_magic.base.limits import enforce

from .graph.data import GraphData

#: Coefficients by generator, whose sum is 0 in the group.
_Relation: TypeAlias = Counter[int]


class Group(NamedTuple):
    """Cyclic groups of orders `factors`, each dividing the next, for the lengths times `scale`."""

    factors: tuple[int, ...]
    scale: int

    @property
    def order(self) -> int:
        return math.prod(self.factors)


def component_group(data: GraphData) -> Group:
    """Φ, after the lengths are multiplied by their least common denominator.

    >>> from pmg_magic import families
    >>> from pmg_magic.core.graph.data import data_of
    >>> component_group(data_of(families.theta(2, 3, 4)))
    Group(factors=(26,), scale=1)
    """
    lengths = [scalars.exact(length) for length in data.lengths]
    irrational = next((length for length in lengths if not isinstance(length, fmpq)), None)
    if irrational is not None:
        raise OptionError(
            f"The component group needs rational lengths, and one is {mention(irrational)}. "
            "Give each symbol a rational value, as with --at a=1 or g.subs(a=1)."
        )
    scale = math.lcm(*(int(length.q) for length in lengths))
    whole = [int(length * scale) for length in lengths]
    size = min(data.betti_number, data.vertex_count - 1 + sum(length > 1 for length in whole))
    enforce("group_size", size, "The graph is too large for its component group", "Take a smaller one.")
    relations = _simplified(_relations(data, whole))
    generators = sorted({generator for relation in relations for generator in relation})
    smith = fmpz_mat([[relation[generator] for generator in generators] for relation in relations]).snf()
    orders = (int(smith[i, i]) for i in range(len(generators)))
    return Group(tuple(order for order in orders if order > 1), scale)


def _relations(data: GraphData, lengths: list[int]) -> list[_Relation]:
    """Φ has a current for each edge and a potential for each vertex, under the laws of Ohm and Kirchhoff.

    Vertex 0 has potential 0. Unlike the matrix of the pairing, these relations are sparse.
    """
    ohm: list[_Relation] = []
    kirchhoff: list[_Relation] = [Counter() for _ in range(data.vertex_count)]
    for current, ((tail, head), length) in enumerate(
        zip(data.ends(), lengths, strict=True), data.vertex_count
    ):
        ohm.append(Counter({current: length}))
        for vertex, sign in ((tail, 1), (head, -1)):
            if vertex != 0 and tail != head:
                ohm[-1][vertex] = sign
                kirchhoff[vertex][current] = sign
    return ohm + kirchhoff[1:]


def _simplified(relations: list[_Relation]) -> list[_Relation]:
    """The same group, after each relation with a coefficient ±1 has gone with the generator it defines."""
    uses: defaultdict[int, set[int]] = defaultdict(set)
    for index, relation in enumerate(relations):
        for generator in relation:
            uses[generator].add(index)
    kept = []
    for index, relation in enumerate(relations):
        units = [generator for generator, coefficient in relation.items() if abs(coefficient) == 1]
        if not units:
            kept.append(relation)
            continue
        defined = min(units, key=lambda generator: len(uses[generator]))
        for generator in relation:
            uses[generator].discard(index)
        sign = relation.pop(defined)
        for other in uses.pop(defined):
            multiple = relations[other].pop(defined) * sign
            for generator, coefficient in relation.items():
                relations[other][generator] -= multiple * coefficient
                uses[generator].add(other)
    return kept
