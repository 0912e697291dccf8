"""The canonical divisor and the two measures, in an arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pmg_magic.algebra import scalars
from pmg_magic.algebra.values import Value, of_scalar
from pmg_magic.core import formulas
from pmg_magic.core.engines.network import Network
from pmg_magic.core.engines.solution import Solution
from pmg_magic.core.graph.blocks import bridges
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.measures import admissible_measure, canonical_measure, edge_masses

from .arithmetic import Arithmetic
from .effectiveness import require_effective
from .precision import evaluate_checked

_LARGEST_NOISE = 1e-9  # an edge with a smaller mass may be a bridge


def canonical_divisor(data: GraphData) -> list[Value]:
    """K by vertex. It is worked out once for each valence and q that occur together."""
    pairs = list(zip(data.valences.tolist(), data.q.kinds.tolist(), strict=True))
    q = [scalars.to_sympy(value) for value in data.q.distinct()]
    by_pair = {
        (valence, kind): of_scalar(scalars.from_sympy(formulas.canonical_divisor(valence, q[kind])))
        for valence, kind in set(pairs)
    }
    return [by_pair[pair] for pair in pairs]


class MeasureValues(NamedTuple):
    data: GraphData
    masses: list[Value]
    densities: list[Value]
    is_admissible: bool


def trusted_edge_masses(data: GraphData, solution: Solution, edges: slice) -> np.ndarray:
    """The `edge_masses`, where rounding has left neither noise on a bridge nor too few digits elsewhere."""
    field, lengths = solution.circuit.field, solution.circuit.lengths[edges]
    masses = edge_masses(lengths, solution.edge_resistances(edges))
    if field.rounds and (masses.astype(float) < _LARGEST_NOISE).any():
        is_bridge = np.isin(np.arange(data.edge_count)[edges], bridges(data))
        masses[is_bridge] = field.whole(0)
        field.require_digits(masses[~is_bridge], 1)
    else:
        field.require_digits(masses, 1)
    return masses


def measures(
    data: GraphData, arithmetic: Arithmetic, kinds: Sequence[bool], first: int | None = None
) -> list[MeasureValues]:
    """`kinds` says of each whether it is admissible. They may be cut to the `first` vertices and edges."""
    if any(kinds):
        require_effective(data)
    part = slice(first)

    def formula(network: Network) -> dict[tuple[str, bool], np.ndarray]:
        of_edges = trusted_edge_masses(data, network.solve(network.divisor({})), part)
        parts = {}
        for kind in kinds:
            definition = admissible_measure if kind else canonical_measure
            parts["masses", kind], parts["densities", kind] = definition(network, of_edges, part)
        return parts

    found = evaluate_checked(data, arithmetic, formula)
    return [MeasureValues(data, found["masses", kind], found["densities", kind], kind) for kind in kinds]


def measure(data: GraphData, arithmetic: Arithmetic, admissible: bool) -> MeasureValues:
    return measures(data, arithmetic, [admissible])[0]
