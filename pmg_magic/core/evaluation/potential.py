"""Resistances, voltages and Green functions at a caller's points and divisors, in an arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.numbers import Vector
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.values import Value
from pmg_magic.base.errors import OptionError, explaining
from pmg_magic.core import potential
from pmg_magic.core.engines.network import Network
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.points import Place, gap, in_graph_symbols

from .arithmetic import Arithmetic
from .effectiveness import require_effective
from .measures import trusted_edge_masses
from .precision import evaluate_checked

Divisor = dict[int, Scalar] | None  # by vertex number; None is K


def to_divisor(data: GraphData, divisor: object) -> Divisor:
    if divisor is None:
        require_effective(data)
        return None
    if not isinstance(divisor, Mapping):
        raise OptionError('A divisor is a dict by vertex, such as {"p": 1}. The zero divisor is {}.')
    with explaining("A coefficient of the divisor", kind=OptionError):
        values = [in_graph_symbols(data, to_scalar(value)) for value in divisor.values()]
    if scalars.sign(scalars.add([fmpq(2), *values])) == 0:
        raise OptionError("A divisor of degree -2 has no admissible measure. Take one of another degree.")
    coefficients: dict[int, Scalar] = {}
    for vertex, value in zip(map(data.number_of, divisor), values, strict=True):
        coefficients[vertex] = scalars.add([coefficients.get(vertex, scalars.ZERO), value])
    return coefficients


def charges_of(network: Network, divisor: Divisor) -> np.ndarray:
    return network.canonical_divisor if divisor is None else network.divisor(divisor)


def value_at(
    data: GraphData,
    places: Sequence[Place],
    divisor: Divisor,
    mode: str | None,
    digits: int | None,
    formula: Callable[[Network], Vector],
) -> Value:
    """The value of a formula in these places and this divisor, whose numbers share in choosing the field."""
    if divisor is not None:
        data = data.without_symbolic_q()
    extra = [place.distance for place in places if place.edge is not None] + list((divisor or {}).values())
    extra += [gap(x, y) for x, y in combinations(places, 2) if x.edge is not None and x.edge == y.edge]
    arithmetic = Arithmetic.choose(data, mode, digits, extra)
    return evaluate_checked(data, arithmetic, lambda network: {(): formula(network)}, extra).singles()[()]


def green_diagonal(
    data: GraphData, arithmetic: Arithmetic, first: int | None = None
) -> list[tuple[Value, Value, Value]]:
    """The coefficients of the admissible g(x, x) on each edge, or on the `first` ones."""
    require_effective(data)
    edges = slice(first)

    def formula(network: Network) -> dict[int, np.ndarray]:
        solution = network.solve(network.canonical_divisor)
        of_edges = trusted_edge_masses(data, solution, edges)
        return dict(enumerate(potential.green_diagonal(network, solution, of_edges, edges)))

    by_degree = evaluate_checked(data, arithmetic, formula)
    return list(zip(by_degree[0], by_degree[1], by_degree[2], strict=True))
