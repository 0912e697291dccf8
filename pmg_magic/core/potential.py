"""Resistance between any two points, and the Green functions built from it.

For a divisor D of degree d ≠ −2 the measure is μ = (2μ_can + δ_D)/(d + 2). Since ∫ r(x, z) dμ_can(z) = 2τ
for every x, nothing needs integrating:

    r_μ(x) = (4τ + Σ D(p) r(p, x))/(d + 2)        ∬ r dμ dμ = (8τ(d + 1) + θ_D)/(d + 2)²
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.block_sums import Split
from pmg_magic.algebra.conversion import blaming, to_scalar
from pmg_magic.algebra.scalars import ONE, Scalar
from pmg_magic.algebra.values import Value, public
from pmg_magic.base.errors import OptionError

from .engines.network import Network, evaluate_checked
from .engines.solution import Solution
from .evaluation.arithmetic import Arithmetic
from .evaluation.invariants import require_effective
from .evaluation.measures import edge_masses
from .graph.data import GraphData
from .graph.points import Place, in_graph_symbols, place_of

Divisor = dict[int, Scalar] | None  # by vertex number; None is K

_MOST_EDGES_RECOMPUTED = 5000


def to_divisor(data: GraphData, divisor: Any) -> Divisor:
    if divisor is None:
        require_effective(data)
        return None
    if not isinstance(divisor, Mapping):
        raise OptionError('A divisor is a dict by vertex, such as {"p": 1}. The zero divisor is {}.')
    with blaming(OptionError, "A coefficient of the divisor"):
        values = [in_graph_symbols(data, to_scalar(value)) for value in divisor.values()]
    if scalars.sign(scalars.add([fmpq(2), *values])) == 0:
        raise OptionError("A divisor of degree -2 has no admissible measure. Take one of another degree.")
    coefficients: dict[int, Scalar] = {}
    for vertex, value in zip(map(data.number_of, divisor), values, strict=True):
        coefficients[vertex] = scalars.add([coefficients.get(vertex, scalars.ZERO), value])
    return coefficients


def _gap(x: Place, y: Place) -> Scalar:
    """The distance along their common edge. It is an absolute value if symbols leave the order open."""
    difference = scalars.subtract(scalars.exact(x.distance), scalars.exact(y.distance))
    sign = scalars.sign(difference)
    return sympy.Abs(difference) if sign is None else scalars.multiply(difference, fmpq(sign))


class _Potentials:
    def __init__(self, network: Network, divisor: Divisor) -> None:
        self.network, self.divisor = network, divisor
        self._from_vertex: dict[int, Solution] = {}

    def total(self, *terms: Any) -> Any:
        """A sum whose terms may cancel."""
        total = sum(terms[1:], terms[0])
        if self.network.data.edge_count <= _MOST_EDGES_RECOMPUTED:
            self.network.field.require_digits(total, *terms)
        return total

    def _solved_at(self, vertex: int) -> Solution:
        if vertex not in self._from_vertex:
            self._from_vertex[vertex] = self.network.solve(self.network.divisor({vertex: ONE}))
        return self._from_vertex[vertex]

    def _between_ends(self, x: Place, value_at: Callable[[int], Any], solution: Solution, degree: Any) -> Any:
        """Σ D(p) r(p, x), from its values at the ends of x's edge, for a D of this degree off that edge."""
        if x.edge is None:
            return value_at(x.tail)
        length, field = self.network.lengths[x.edge], self.network.field
        near = field.convert(x.distance) / length
        far = field.convert(scalars.subtract(self.network.data.lengths[x.edge], x.distance)) / length
        bulge = near * far * (length - solution.along_edges[x.edge] / solution.scale)
        return far * value_at(x.tail) + near * value_at(x.head) + degree * bulge

    def resistance(self, x: Place, y: Place) -> Any:
        first = self._solved_at(x.tail)
        if x.edge is not None and x.edge == y.edge:
            field, gap = self.network.field, _gap(x, y)
            # Subtracted before rounding, as the way round a loop can be tiny beside the gap.
            rest = field.convert(scalars.subtract(self.network.data.lengths[x.edge], gap))
            share = field.convert(gap) / self.network.lengths[x.edge]
            return share * rest + share * share * first.along_edges[x.edge] / first.scale

        def from_vertex(vertex: int) -> Any:
            solution = self._solved_at(vertex)
            return self._between_ends(y, solution.divisor_resistance, solution, 1)

        return self._between_ends(x, from_vertex, first, 1)

    def charges(self) -> np.ndarray:
        return self.network.canonical_divisor if self.divisor is None else self.network.divisor(self.divisor)

    def green(self, x: Place, y: Place) -> Any:
        solution = self.network.solve(self.charges())
        self.total(solution.degree, 2)  # the formulas divide by this, so it must not cancel either
        at_x, at_y = (
            self._between_ends(place, solution.divisor_resistance, solution, solution.degree)
            for place in (x, y)
        )
        return self.total(*_diagonal(solution, (at_x + at_y) / 2), -self.resistance(x, y) / 2)


def _diagonal(solution: Solution, divisor_resistance: Any) -> tuple[Any, Any]:
    """The two terms of g(x, x) = r_μ(x) − ½ ∬ r dμ dμ, given Σ D(p) r(p, x)."""
    tau, degree = solution.tau, solution.degree
    mean = (tau * 8 * (degree + 1) + solution.theta) / (degree + 2) ** 2
    return (divisor_resistance + tau * 4) / (degree + 2), -mean / 2


def _value(
    data: GraphData,
    points: Sequence[Any],
    divisor: Divisor,
    options: tuple[Any, Any],
    formula: Callable[..., Any],
) -> Any:
    places = [place_of(data, where) for where in points]
    if divisor is not None:
        data = data.without_symbolic_q()
    extra = [place.distance for place in places if place.edge is not None] + list((divisor or {}).values())
    extra += [_gap(x, y) for x, y in combinations(places, 2) if x.edge is not None and x.edge == y.edge]
    arithmetic = Arithmetic.choose(data, *options, extra=extra)
    (value,) = evaluate_checked(
        data, arithmetic, lambda net: [formula(_Potentials(net, divisor), *places)], extra
    )
    return public(value)


def resistance(data: GraphData, x: Any, y: Any, mode: Any, digits: Any) -> Any:
    return _value(data, (x, y), {}, (mode, digits), _Potentials.resistance)


def voltage(data: GraphData, x: Any, y: Any, z: Any, mode: Any, digits: Any) -> Any:
    def formula(potentials: _Potentials, x: Place, y: Place, z: Place) -> Any:
        if z in (x, y):
            return potentials.network.field.whole(0)
        r = potentials.resistance
        return potentials.total(r(z, x), r(z, y), -r(x, y)) / 2

    return _value(data, (x, y, z), {}, (mode, digits), formula)


def green(data: GraphData, x: Any, y: Any, divisor: Any, mode: Any, digits: Any) -> Any:
    return _value(data, (x, y), to_divisor(data, divisor), (mode, digits), _Potentials.green)


def epsilon(data: GraphData, divisor: Any, mode: Any, digits: Any) -> Any:
    def formula(potentials: _Potentials) -> Any:
        charges = potentials.charges()
        tau, theta = potentials.network.tau_and_theta(charges)
        degree = potentials.network.field.total(charges)
        return potentials.total(tau * (4 * degree), theta) / potentials.total(degree, 2)

    return _value(data, (), to_divisor(data, divisor), (mode, digits), formula)


def tropical_moment(data: GraphData, mode: Any, digits: Any) -> Any:
    def formula(potentials: _Potentials) -> Any:
        network = potentials.network
        if not data.betti_number:  # a tree, where rounding would leave 1e-17
            return network.field.whole(0)
        tau = network.tau_and_theta(potentials.charges())[0]
        length = tau.total_length() if isinstance(tau, Split) else network.field.total(network.lengths)
        return potentials.total(length / 8, tau / -2)

    return _value(data, (), {}, (mode, digits), formula)


def green_diagonal(
    data: GraphData, arithmetic: Arithmetic, first: int | None = None
) -> list[tuple[Value, Value, Value]]:
    """The admissible g(x, x) = c₀ + c₁x + c₂x² on each edge, or on the `first` ones.

    x is the distance from the edge's first end.
    """
    require_effective(data)
    edges = slice(first)

    def formula(network: Network) -> np.ndarray:
        solution, lengths = network.solve(network.canonical_divisor), network.lengths[edges]
        at_tails, at_heads = (solution.divisor_resistances(ends[edges]) for ends in (data.tails, data.heads))
        terms = _diagonal(solution, at_tails)
        start = np.add(*terms)
        bend = edge_masses(data, solution, edges) * solution.degree
        slope = (at_heads - at_tails) / lengths + bend
        network.field.require_digits(start, *terms)
        network.field.require_digits(slope * lengths, at_heads, at_tails, bend * lengths)
        weight = solution.degree + 2
        return np.concatenate([start, slope / weight, -bend / lengths / weight])

    values = evaluate_checked(data, arithmetic, formula)
    count = len(values) // 3
    return list(zip(values[:count], values[count : 2 * count], values[2 * count :], strict=True))
