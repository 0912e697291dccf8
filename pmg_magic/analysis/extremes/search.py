"""An extreme value from start to end: the numerical search, and a short try at proving what it found."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import sympy

from pmg_magic.algebra import scalars
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.symbols import edge_symbols
from pmg_magic.analysis.proofs.budget import Budget
from pmg_magic.analysis.proofs.statements import Statement, quantity
from pmg_magic.analysis.proofs.verdicts import decide
from pmg_magic.analysis.quantities import quantity_name
from pmg_magic.core.graph.data import GraphData

from .edges import over_edges
from .goals import Extremum, Goal, best_of
from .symbols import length_symbols, over_symbols

#: For the best of a report's graphs, and as many again for all the others: a second or two each.
_PROOF_STEPS = 1_000_000
_MOST_MONOMIALS = 5_000  # beyond this, those steps would not be enough


def search(data: GraphData, goal: Goal, hints: Sequence[Sequence[float]] = ()) -> Extremum:
    return (over_symbols if goal.over_symbols else over_edges)(data, goal, hints)


def extremum_of(data: GraphData, goal: Goal) -> Extremum:
    return with_proofs([(data, search(data, goal))])[0]


def with_proofs(found: Sequence[tuple[GraphData, Extremum]]) -> list[Extremum]:
    """The extrema, with the bounds that could be proved: each one's own value, or else the best of all."""
    extrema = [extremum for _, extremum in found]
    first = best_of(extrema)[0]
    extrema[first] = _tried(*found[first], None, Budget(steps=_PROOF_STEPS))
    fallback, budget = extrema[first].proved_bound, Budget(steps=_PROOF_STEPS)
    known: dict[object, Extremum] = {}
    for place in sorted(range(len(found)), key=lambda place: (place != first, found[place][0].edge_count)):
        data, extremum = found[place]
        problem = place if extremum.goal.over_symbols else (tuple(data.ends()), tuple(data.q))
        if problem not in known:  # rows that differ only in their lengths need one proof
            is_done = place == first or budget.is_spent
            known[problem] = extrema[place] if is_done else _tried(data, extremum, fallback, budget)
        is_same = known[problem].value == extremum.value
        extrema[place] = (
            extremum._replace(proved_bound=known[problem].proved_bound) if is_same else known[problem]
        )
    return extrema


def _tried(data: GraphData, found: Extremum, fallback: sympy.Rational | None, budget: Budget) -> Extremum:
    goal = found.goal
    bound = fallback if found.exact_value is None else found.exact_value
    family = _varied(data, goal)
    size = math.comb(len(family.symbols) + family.betti_number, family.betti_number + 1)
    if bound is None or size > _MOST_MONOMIALS or any(quantity_name(s.name) for s in family.symbols):
        return found
    relation = "<=" if goal.is_maximum else ">="
    verdict = decide(
        Statement(family, quantity(goal.invariant), relation, bound * quantity("length")), budget
    )
    if verdict.counterexample:  # the search has missed something better
        values = verdict.counterexample.values
        return search(data, goal, [[float(values[symbol]) for symbol in _in_order(family, goal)]])
    return found._replace(proved_bound=bound) if verdict.holds else found


def _varied(data: GraphData, goal: Goal) -> GraphData:
    """The graph with a symbol for all that the search varies, and no other."""
    q = IndexedValues.constant(scalars.ZERO, data.vertex_count) if goal.invariant == "tau" else data.q
    lengths = data.lengths if goal.over_symbols else IndexedValues.of(edge_symbols(data.edge_count))
    return replace(data, lengths=lengths, q=q)


def _in_order(family: GraphData, goal: Goal) -> list[sympy.Symbol]:
    return length_symbols(family) if goal.over_symbols else list(family.lengths)
