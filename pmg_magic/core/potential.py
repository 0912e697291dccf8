"""The resistance between any two points, and the voltages and Green functions built from it.

A divisor D of degree d ≠ −2 has the measure μ = (2μ_can + δ_D)/(d + 2): equation (7) is the case D = K. Since
∫ r(x, z) dμ_can(z) = 2τ for every x, nothing needs integrating. With r_μ(x) = ∫ r(x, z) dμ(z),

    r_μ(x) = (4τ + Σ D(p) r(p, x))/(d + 2)        ∬ r dμ dμ = (8τ(d + 1) + θ_D)/(d + 2)².

A `solution` holds τ, θ_D and Σ D(p) r(p, ·) at the vertices, for one D.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from pmg_magic.algebra import scalars
from pmg_magic.algebra.numbers import Number, Vector

from .engines.network import Network
from .engines.solution import Solution
from .graph.points import Place, gap


def _inside_edge(
    network: Network, x: Place, at_vertex: Callable[[int], Number], solution: Solution, degree: Number | int
) -> Number:
    """Σ D(p) r(p, x), from its values at the ends of x's edge, for a D of this degree off that edge.

    If x is at distance sL from p on the edge (p, q), then by step 1 of docs/mathematics.md

        r(x, y) = (1 − s) r(p, y) + s r(q, y) + s(1 − s)(L − r(p, q)).
    """
    if x.edge is None:
        return at_vertex(x.tail)
    length, field = network.lengths[x.edge], network.field
    s = field.convert(x.distance) / length
    one_minus_s = field.convert(scalars.subtract(network.data.lengths[x.edge], x.distance)) / length
    bulge = s * one_minus_s * (length - solution.edge_resistance(x.edge))
    return one_minus_s * at_vertex(x.tail) + s * at_vertex(x.head) + degree * bulge


def resistance(network: Network, x: Place, y: Place) -> Number:
    """The effective resistance r(x, y), when each edge's resistance is its length: Section 2.

    For two points of one edge (p, q) at distance sL, it is s(L − sL) + s² r(p, q).

    >>> from pmg_magic import families
    >>> circle = families.cycle(1, 4)
    >>> circle.resistance(circle.point(0, 1), circle.point(0, 3))
    1
    """
    from_tail = network.from_vertex(x.tail)
    if x.edge is not None and x.edge == y.edge:
        distance = gap(x, y)
        rest = network.field.convert(scalars.subtract(network.data.lengths[x.edge], distance))
        s = network.field.convert(distance) / network.lengths[x.edge]
        return s * rest + s * s * from_tail.edge_resistance(x.edge)

    def from_vertex_to_y(vertex: int) -> Number:
        solution = network.from_vertex(vertex)
        return _inside_edge(network, y, solution.divisor_resistance, solution, 1)

    return _inside_edge(network, x, from_vertex_to_y, from_tail, 1)


def voltage(network: Network, x: Place, y: Place, z: Place) -> Number:
    """j_z(x, y) = ½ (r(z, x) + r(z, y) − r(x, y)): the voltage at x, if a unit current runs from y to z."""
    if z in (x, y):
        return network.field.whole(0)
    return network.add(resistance(network, z, x), resistance(network, z, y), -resistance(network, x, y)) / 2


def _diagonal_terms(solution: Solution, divisor_resistance: Number) -> tuple[Number, Number]:
    """The two terms of g(x, x) = r_μ(x) − ½ ∬ r dμ dμ, given Σ D(p) r(p, x)."""
    tau, degree = solution.tau, solution.degree
    double_integral = (tau * 8 * (degree + 1) + solution.theta) / (degree + 2) ** 2
    return (divisor_resistance + tau * 4) / (degree + 2), -double_integral / 2


def green(network: Network, divisor: np.ndarray, x: Place, y: Place) -> Number:
    """g(x, y) = ½ (r_μ(x) + r_μ(y) − r(x, y)) − ½ ∬ r dμ dμ, the Green function of μ.

    >>> from pmg_magic import families
    >>> families.cycle(1, "L").green(1, 1)
    L/12
    """
    solution = network.solve(divisor)
    network.add(solution.degree, network.field.whole(2))  # d + 2, by which the formulas divide
    at_x = _inside_edge(network, x, solution.divisor_resistance, solution, solution.degree)
    at_y = _inside_edge(network, y, solution.divisor_resistance, solution, solution.degree)
    return network.add(*_diagonal_terms(solution, (at_x + at_y) / 2), -resistance(network, x, y) / 2)


def green_diagonal(
    network: Network, solution: Solution, of_edges: np.ndarray, edges: slice
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The coefficients of g(x, x) = c₀ + c₁x + c₂x² on these edges, with x the distance from the first end.

    Only r_μ depends on x. By `_inside_edge`, Σ D(p) r(p, x) is linear in x but for d·m·x(1 − x/L), where
    m is the edge's mass in `of_edges`.
    """
    data, field, lengths = network.data, network.field, network.lengths[edges]
    at_tails = solution.divisor_resistances(data.tails[edges])
    at_heads = solution.divisor_resistances(data.heads[edges])
    bend, weight = of_edges * solution.degree, solution.degree + 2
    constant = np.asarray(field.add(*_diagonal_terms(solution, at_tails)))
    slope = field.add(at_heads, -at_tails, bend * lengths) / lengths
    return constant, slope / weight, -bend / lengths / weight


def epsilon(network: Network, divisor: np.ndarray) -> Vector:
    """ε_D = Σ D(p) r_μ(p) = (4τd + θ_D)/(d + 2). For D = K it is the ε of equation (9)."""
    tau, theta, _ = network.basis(divisor)
    degree = network.field.total(divisor)
    return network.add(tau * (4 * degree), theta) / network.add(degree, network.field.whole(2))


def tropical_moment(network: Network) -> Vector:
    """ℓ/8 − τ/2, the tropical moment of the Jacobian. That of a tree is a point, with moment 0."""
    if network.data.betti_number == 0:
        return network.field.whole(0)
    tau, _, length = network.basis(network.divisor({}))
    return network.add(length / 8, tau / -2)
