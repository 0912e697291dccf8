"""The canonical divisor and the two measures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.values import Value, of_scalar, public
from pmg_magic.api.display import Displayable
from pmg_magic.core.engines.network import Network, evaluate_checked
from pmg_magic.core.engines.solution import ALL, Solution
from pmg_magic.core.graph.blocks import bridges
from pmg_magic.core.graph.data import GraphData

from .arithmetic import Arithmetic
from .invariants import require_effective

_LARGEST_NOISE = 1e-9  # an edge with a smaller mass may be a bridge


def canonical_divisor(data: GraphData) -> list[Value]:
    """K(p) = valence − 2 + 2q(p), by vertex."""
    pairs = list(zip(data.valences.tolist(), data.q.kinds.tolist(), strict=True))
    by_pair = {
        (valence, kind): of_scalar(scalars.add([fmpq(valence - 2), data.q.values[kind], data.q.values[kind]]))
        for valence, kind in set(pairs)
    }
    return [by_pair[pair] for pair in pairs]


class Measure(Displayable):
    """A measure of mass 1: a point mass at each vertex, and a constant density along each edge.

    >>> from pmg_magic import families
    >>> measure = families.theta(1, 1, 1).canonical_measure()
    >>> measure.masses, measure.densities
    ({1: -1/2, 2: -1/2}, (2/3, 2/3, 2/3))
    """

    def __init__(
        self, data: GraphData, masses: list[Value], densities: list[Value], admissible: bool
    ) -> None:
        self._data, self._masses, self._densities, self._admissible = data, masses, densities, admissible

    @cached_property
    def masses(self) -> dict[Vertex, Any]:
        """The point mass at each vertex."""
        return dict(zip(self._data.vertices, map(public, self._masses), strict=True))

    @cached_property
    def densities(self) -> tuple[Any, ...]:
        """The density along each edge, in the order of `edges`."""
        return tuple(map(public, self._densities))


def edge_masses(data: GraphData, solution: Solution, edges: slice = ALL) -> np.ndarray:
    """L/(L + R) = 1 − r_e/L, which is 0 exactly on the bridges."""
    field, lengths = solution.circuit.field, solution.circuit.lengths[edges]
    masses = 1 - solution.edge_resistances(edges) / lengths
    if field.rounds and (masses.astype(float) < _LARGEST_NOISE).any():
        is_bridge = np.isin(np.arange(data.edge_count)[edges], bridges(data))
        masses[is_bridge] = field.whole(0)
        field.require_digits(masses[~is_bridge], 1)
    else:
        field.require_digits(masses, 1)
    return masses


def measures(
    data: GraphData, arithmetic: Arithmetic, kinds: Sequence[bool], first: int | None = None
) -> list[Measure]:
    """μ_can = Σ (1 − valence/2) δ_p + Σ dx/(L + R), or μ_ad = (Σ q(p) δ_p + Σ dx/(L + R))/ḡ.

    `kinds` says of each whether it is the admissible one. They may be cut to the `first` vertices and edges.
    """
    if any(kinds):
        require_effective(data)
    part = slice(first)

    def formula(network: Network) -> Iterator[Any]:
        densities = edge_masses(data, network.solve(network.divisor({})), part) / network.lengths[part]
        for admissible in kinds:
            if admissible:
                yield from np.concatenate([network.q[part], densities]) / network.genus
            else:
                yield from np.concatenate([network.field.integers(2 - data.valences[part]) / 2, densities])

    values = iter(evaluate_checked(data, arithmetic, formula))
    counts = len(data.valences[part]), len(data.tails[part])
    return [
        Measure(data, list(islice(values, counts[0])), list(islice(values, counts[1])), admissible)
        for admissible in kinds
    ]


def measure(data: GraphData, arithmetic: Arithmetic, admissible: bool) -> Measure:
    return measures(data, arithmetic, [admissible])[0]
