"""Which engine solves a circuit, and the refusal when none can in reasonable time."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter
from typing import cast

import numpy as np
from flint import fmpq

from pmg_magic.algebra.fields import Decimals, Floats, Functions, Rationals, object_array
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.numbers import Number
from pmg_magic.algebra.rational_functions import RationalFunction, Ring, ring_of
from pmg_magic.algebra.scalars import exact
from pmg_magic.algebra.values import settled
from pmg_magic.base.limits import enforce, limit
from pmg_magic.base.watch import UNLIMITED, Cost, admit, allowed_seconds
from pmg_magic.core.graph.data import GraphData

from . import costs, descent, floats, star_mesh
from .forests import Forests
from .interpolation import Interpolation
from .ordering import Ordering, plan_elimination
from .solution import Circuit, Solution

_TINY = 8  # vertices; no estimate is worth making
_DENSE_DEGREE = 24  # from here on FLINT's dense inverse beats elimination in Python
_CANCELLATION = 64  # θ may lose this factor before a better base vertex is sought
_QUICK_SECONDS, _USUAL_DIGITS = 0.1, 40  # for one of the several runs that settle a float
_FEWER_SYMBOLS = "Give some symbols values (--at), or use one symbol for several edges."


def solve(circuit: Circuit) -> Solution:
    """The one choice of engine: arrays for floats, forests for many symbols, else star–mesh."""
    field = circuit.field
    if isinstance(field, Floats):
        return _solve_in_floats(circuit)
    if isinstance(field, Functions) and _prefers_forests(circuit, field.ring):
        return Forests(replace(circuit, base=0), field.ring).solution()
    return star_mesh.solve(circuit, _plan(circuit))


def exact_tau_and_theta(circuit: Circuit) -> tuple[Number, Number]:
    """τ and θ alone, on rational lengths: by fractions, or modulo primes where the stars grow large."""
    if circuit.vertex_count <= _TINY:
        solution = solve(circuit)
        return solution.tau, solution.theta
    plan = _sparse_plan(circuit, _DENSE_DEGREE)
    by_fractions = costs.descent(len(circuit.tails), _bits(circuit), plan)
    if by_fractions.seconds > _QUICK_SECONDS and costs.has_large_stars(plan):
        functions = Functions(ring_of([]))
        lengths, charges = (_constants(entries, functions) for entries in (circuit.lengths, circuit.charges))
        grid = Interpolation(
            replace(circuit, field=functions, lengths=lengths, charges=charges), functions.ring
        )
        by_residues, whole_plan = _plan_for_residues(circuit, 1, grid.bits, by_fractions.seconds)
        if by_residues.seconds < by_fractions.seconds:
            admit(by_residues)
            excess, theta = (cast(fmpq, settled(part)) for part in grid.tau_excess_and_theta(whole_plan))
            return circuit.field.total(circuit.lengths) / 12 + excess, theta
    admit(by_fractions)
    return descent.tau_and_theta(circuit, plan)


def _constants(entries: np.ndarray, functions: Functions) -> np.ndarray:
    return functions.array(IndexedValues.of(entries))


def _plan_for_residues(
    graph: Circuit | GraphData, points: float, bits: float, enough: float
) -> tuple[Cost, Ordering]:
    """The cost of a grid, and its order of elimination. Planning stops once it is past `enough` seconds."""
    max_work = costs.affordable_residue_work(min(enough, allowed_seconds()), points, bits)
    base = graph.base if isinstance(graph, Circuit) else 0
    plan = plan_elimination(graph.vertex_count, graph.tails, graph.heads, base, max_work=max_work)
    return costs.residues(len(graph.tails), points, bits, plan), plan


def resistances_among(circuit: Circuit, size: int) -> np.ndarray:
    """The resistances between all pairs of the first `size` vertices, one of which is the base."""
    field = circuit.field
    if isinstance(field, Floats):
        whole = floats.all_resistances(circuit.vertex_count, circuit.tails, circuit.heads, circuit.lengths)
        return whole[:size, :size]
    if isinstance(field, Functions) and _prefers_forests(circuit, field.ring):
        return _matrix(Forests(circuit, field.ring).resistances_among(size))
    return _matrix(star_mesh.resistances_among(circuit, _plan(circuit, size), size))


def _matrix(rows: Sequence[Sequence[object]]) -> np.ndarray:
    return object_array(entry for row in rows for entry in row).reshape(len(rows), len(rows))


def admit_formulas(circuit: Circuit) -> None:
    """Refuse now if `solve` would refuse this circuit with symbols."""
    if isinstance(circuit.field, Functions) and not _prefers_forests(circuit, circuit.field.ring):
        _plan(circuit)


def symbolic_block(circuit: Circuit, ring: Ring) -> tuple[RationalFunction, RationalFunction]:
    """τ − ℓ/12 and θ of one block."""
    if _prefers_forests(circuit, ring):
        return Forests(circuit, ring).tau_excess_and_theta()
    return Interpolation(circuit, ring).tau_excess_and_theta(_sparse_plan(circuit))


def _solve_in_floats(circuit: Circuit) -> Solution:
    def grounded(c: Circuit) -> Solution:
        return Solution(c, *floats.solve(c.vertex_count, c.tails, c.heads, c.lengths, c.charges, c.base))

    admit(costs.floats(circuit.vertex_count, len(circuit.tails)), "Use a smaller graph.")
    solution = grounded(circuit)
    if solution.cancellation > _CANCELLATION and circuit.charges.min() >= 0:
        # Grounded where Σ D(p) r(p, ·) is least, θ loses at most a factor of 2.
        return grounded(replace(circuit, base=int(solution.divisor_resistances().argmin())))
    return solution


def _sparse_plan(
    circuit: Circuit, max_degree: float = math.inf, max_work: float = math.inf, kept: int = 0
) -> Ordering:
    return plan_elimination(
        circuit.vertex_count, circuit.tails, circuit.heads, circuit.base, max_degree, max_work, kept
    )


def _plan(circuit: Circuit, size: int = 0) -> Ordering:
    """The order of elimination, if it is affordable together with a matrix of `size` rows."""
    field, count, edge_count = circuit.field, circuit.vertex_count, len(circuit.tails)
    times = 1 + size**2 / count / 8
    if isinstance(field, Functions):
        plan = _sparse_plan(circuit, kept=size)
        terms = Interpolation(circuit, field.ring).dense_terms
        each = 5e-5 + 1e-9 * costs.log2_tree_bound(count, edge_count) * terms
        admit(Cost(times * each * sum(plan.work)), _FEWER_SYMBOLS)
        return plan
    if isinstance(field, Decimals):
        matrix = costs.decimals(0, 2 * size**2, field.digits)
        admit(costs.sparse_decimals(edge_count, field.digits).repeated(times) + matrix)
        affordable = allowed_seconds() / costs.decimals(times, 0, field.digits).seconds
        for max_work in (affordable / 100, affordable):  # a short look may show that it is hopeless
            plan = _sparse_plan(circuit, max_work=max_work, kept=size)
            admit(costs.planned_decimals(edge_count, field.digits, plan).repeated(times) + matrix)
            if not plan.core:
                return plan
        return _sparse_plan(circuit, kept=size)
    if count <= _TINY:
        return _sparse_plan(circuit, kept=size)
    plan, bits = _sparse_plan(circuit, _DENSE_DEGREE, kept=size), _bits(circuit)
    admit(costs.exact(edge_count, bits, plan) + costs.fractions(size**2, bits))
    return plan


def _bits(circuit: Circuit) -> float:
    by_identity = {id(length): length for length in circuit.lengths}
    counted = [(by_identity[key], count) for key, count in Counter(map(id, circuit.lengths)).items()]
    return costs.result_bits(circuit.vertex_count, len(circuit.tails), counted)


def _prefers_forests(circuit: Circuit, ring: Ring) -> bool:
    """Forests, unless a grid is cheaper. Refuses a formula that neither can reach."""
    edge_count = len(circuit.tails)
    if edge_count <= 12 and circuit.vertex_count <= _TINY:
        return True
    terms = costs.formula_terms(circuit)
    by_forests = costs.forests(circuit, terms) if terms <= limit("formula_terms") else UNLIMITED
    if by_forests.seconds < 0.05:
        return True
    grid = Interpolation(circuit, ring)
    points = math.prod(grid.shape)
    enforce("formula_terms", min(terms, points), "The formula would have too many terms", _FEWER_SYMBOLS)
    by_grid = UNLIMITED
    if points <= limit("formula_terms"):
        by_grid = costs.sparse_residues(edge_count, points, grid.bits)
        if by_grid.seconds <= min(by_forests.seconds, allowed_seconds()):
            by_grid, _ = _plan_for_residues(circuit, points, grid.bits, by_forests.seconds)
    is_by_forests = by_forests.seconds <= by_grid.seconds
    admit(by_forests if is_by_forests else by_grid, _FEWER_SYMBOLS)
    return is_by_forests


def enforce_squares(circuit: Circuit) -> None:
    """The paper's terms for τ square the entries of L⁺, so their denominator is U²."""
    if isinstance(circuit.field, Rationals):
        admit(costs.fractions(8 * len(circuit.tails), 2 * _bits(circuit)))
    if isinstance(circuit.field, Functions) and circuit.vertex_count > 1:
        grid = Interpolation(circuit, circuit.field.ring)
        terms = min(costs.formula_terms(circuit), 1e100)
        enforce(
            "formula_terms",
            min(terms**2, math.prod(2 * size - 1 for size in grid.shape)),
            "The steps of the algorithm would have too many terms",
            f"The invariants alone need far fewer. {_FEWER_SYMBOLS}",
        )


def least_exact_cost(data: GraphData) -> Cost:
    """A lower estimate that takes no time, however large the graph."""
    return costs.sparse_descent(data.edge_count, _data_bits(data))


def exact_cost(data: GraphData, enough: float) -> Cost:
    """Roughly what exact invariants cost on numeric lengths. Past `enough` seconds, only a lower estimate."""
    bits = _data_bits(data)
    cost = costs.sparse_descent(data.edge_count, bits)
    if cost.seconds <= enough and data.vertex_count > _TINY:
        plan = plan_elimination(data.vertex_count, data.tails, data.heads, 0, _DENSE_DEGREE)
        cost = costs.descent(data.edge_count, bits, plan)
        if cost.seconds > _QUICK_SECONDS and costs.has_large_stars(plan):
            by_residues, _ = _plan_for_residues(data, 1, bits, min(cost.seconds, enough))
            cost = min(cost, by_residues, key=attrgetter("seconds"))
    return cost.repeated(_grid_points(data))


def solution_cost(data: GraphData, enough: float) -> Cost:
    """The same for work that needs the resistances too, as a measure does."""
    bits = _data_bits(data)
    cost = costs.sparse_exact(data.edge_count, bits)
    if cost.seconds <= enough and data.vertex_count > _TINY:
        plan = plan_elimination(data.vertex_count, data.tails, data.heads, 0, _DENSE_DEGREE)
        cost = costs.exact(data.edge_count, bits, plan)
    return cost.repeated(_grid_points(data))


def _grid_points(data: GraphData) -> float:
    """Each irrational number is a variable to interpolate in."""
    return float(min(data.betti_number + 2, 1e9)) ** min(len(set(data.lengths.expressions)), 9)


def is_quick_in_decimals(data: GraphData) -> bool:
    if costs.sparse_decimals(data.edge_count, _USUAL_DIGITS).seconds > _QUICK_SECONDS:
        return False
    max_work = _QUICK_SECONDS / costs.decimals(1, 0, _USUAL_DIGITS).seconds
    return not plan_elimination(data.vertex_count, data.tails, data.heads, 0, max_work=max_work).core


def _data_bits(data: GraphData) -> float:
    lengths = data.lengths
    if isinstance(lengths.values, np.ndarray) or len(lengths.values) > 2000:
        stride = len(lengths) // 500 + 1
        counted = [(lengths[edge], stride) for edge in range(0, len(lengths), stride)]
    else:
        counted = list(lengths.counted())
    rational = [(exact(value), count) for value, count in counted if not hasattr(value, "free_symbols")]
    return costs.result_bits(data.vertex_count, data.edge_count, rational)
