"""An extreme value from start to end: the numerical search, and a short try at proving what it found."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from pmg_magic.algebra import scalars
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.symbols import edge_symbols
from pmg_magic.analysis.proofs.budget import Budget
from pmg_magic.analysis.proofs.statements import Statement, quantity
from pmg_magic.analysis.proofs.verdicts import Verdict, decide
from pmg_magic.analysis.quantities import quantity_name
from pmg_magic.core.graph.data import GraphData

from .edges import over_edges
from .goals import Extremum, Goal, best_of
from .symbols import length_symbols, over_symbols

#: For the best of a report's graphs, and as many again for all the others: a second or two each.
_PROOF_STEPS = 1_500_000
_MOST_MONOMIALS = 5_000  # beyond this, those steps would not be enough


def search(data: GraphData, goal: Goal, hints: Sequence[Sequence[float]] = ()) -> Extremum:
    return (over_symbols if goal.over_symbols else over_edges)(data, goal, hints)


class Searched(NamedTuple):
    data: GraphData
    extremum: Extremum
    faces: tuple[int, ...] = ()  # the keys of its contractions, among graphs that are searched together


def extremum_of(data: GraphData, goal: Goal) -> Extremum:
    return with_proofs({0: Searched(data, search(data, goal))})[0]


def with_proofs(graphs: Mapping[int, Searched]) -> dict[int, Extremum]:
    """The extrema, with the bounds that could be proved in a few seconds.

    First comes the best value on its own graph; then that it bounds the other graphs; then their own values.
    """
    bounds = _Bounds(graphs)
    best = list(graphs)[best_of([graph.extremum for graph in graphs.values()])[0]]
    bounds.attempt(best, graphs[best].extremum.exact_value, Budget(steps=_PROOF_STEPS))
    faces = {face for graph in graphs.values() for face in graph.faces}
    order = sorted(graphs, key=lambda key: graphs[key].data.edge_count)
    budget = Budget(steps=_PROOF_STEPS)
    for key in (key for key in order if key not in faces):
        bounds.attempt(key, bounds.extrema[best].proved_bound, budget)
    for key in order:
        bounds.attempt(key, bounds.extrema[key].exact_value, budget)
    return bounds.extrema


class _Bounds:
    def __init__(self, graphs: Mapping[int, Searched]) -> None:
        self._graphs = graphs
        self.extrema = {key: graph.extremum for key, graph in graphs.items()}
        self._verdicts: dict[Hashable, Verdict | None] = {}  # rows that differ only in lengths share one

    def attempt(self, key: int, bound: sympy.Rational | None, budget: Budget) -> None:
        data, found = self._graphs[key].data, self.extrema[key]
        if bound is None or found.excludes_beyond(bound):
            return
        problem = (key if found.goal.over_symbols else (tuple(data.ends()), tuple(data.q)), bound)
        if problem not in self._verdicts and not budget.is_spent:
            self._verdicts[problem] = _verdict(_varied(data, found.goal), found.goal, bound, budget)
        verdict = self._verdicts.get(problem)
        if verdict and verdict.holds:
            self._pass_on(key, bound)
        elif verdict and verdict.counterexample:  # the search has missed something better
            values, symbols = verdict.counterexample.values, _in_order(verdict.statement.data, found.goal)
            self.extrema[key] = search(data, found.goal, [[float(values[symbol]) for symbol in symbols]])

    def _pass_on(self, key: int, bound: sympy.Rational) -> None:
        """A bound holds on a graph's contractions too, by continuity."""
        if key in self.extrema and not self.extrema[key].excludes_beyond(bound):
            self.extrema[key] = self.extrema[key]._replace(proved_bound=bound)
            for face in self._graphs[key].faces:
                self._pass_on(face, bound)


def _verdict(family: GraphData, goal: Goal, bound: sympy.Rational, budget: Budget) -> Verdict | None:
    size = math.comb(len(family.symbols) + family.betti_number, family.betti_number + 1)
    if size > _MOST_MONOMIALS or any(quantity_name(symbol.name) for symbol in family.symbols):
        return None
    relation = "<=" if goal.is_maximum else ">="
    return decide(Statement(family, quantity(goal.invariant), relation, bound * quantity("length")), budget)


def _varied(data: GraphData, goal: Goal) -> GraphData:
    """The graph with a symbol for all that the search varies, and no other."""
    q = IndexedValues.constant(scalars.ZERO, data.vertex_count) if goal.invariant == "tau" else data.q
    lengths = data.lengths if goal.over_symbols else IndexedValues.of(edge_symbols(data.edge_count))
    return replace(data, lengths=lengths, q=q)


def _in_order(family: GraphData, goal: Goal) -> list[sympy.Symbol]:
    return length_symbols(family) if goal.over_symbols else list(family.lengths)
