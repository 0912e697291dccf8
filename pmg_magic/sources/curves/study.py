"""The bad places of a curve with their graphs, and the sums over them.

S(x) = Σ x(Γ_v) log N(v), where log N(v) is log p over Q and the degree of the place over Q(t). It equals the
paper's sum over the finite places of any field over which the curve is semistable, divided by its degree.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias, cast

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.core.evaluation.arithmetic import EXACT
from pmg_magic.core.evaluation.invariants import InvariantValues, compute
from pmg_magic.core.graph.data import GraphData

from .clusters import Cluster
from .dual_graphs import DualGraph
from .low_genus import liu_type
from .models import Model, NotCovered, unknown_graph
from .places import Place

#: What is summed, by the names of the attributes.
SUMMED = ("length", "epsilon", "phi", "lambda_")


@dataclass(frozen=True, eq=False)
class Reduction:
    """A curve at one place."""

    model: Model
    place: Place
    graph: DualGraph

    @cached_property
    def data(self) -> GraphData:
        return self.graph.data()

    @cached_property
    def invariants(self) -> InvariantValues:
        return compute(self.data, EXACT)

    @property
    def liu_type(self) -> str | None:
        return liu_type(self.graph) if self.model.genus == 2 else None


#: What a row's graph was made from.
Origin: TypeAlias = Reduction | Cluster


class SumTerm(NamedTuple):
    coefficient: fmpq
    place: Place


class Intersections(NamedTuple):
    """For a family over the t-line, each divided by the degree of a base change to a semistable one."""

    omega_squared: fmpq
    admissible_omega_squared: fmpq
    hodge_degree: fmpq


@dataclass(frozen=True, eq=False)
class Study:
    """`gaps` say why the sums may lack a term. No term is negative, so the sums are then lower bounds."""

    model: Model
    reductions: tuple[Reduction, ...]
    gaps: tuple[str, ...]

    @property
    def partial_reason(self) -> str | None:
        return "; ".join(self.gaps) or None

    def terms(self, name: str) -> list[SumTerm]:
        """The terms of S(x) that are not 0, for x one of `SUMMED`."""
        terms = [SumTerm(cast(fmpq, at.invariants.value(name)), at.place) for at in self.reductions]
        return [term for term in terms if term.coefficient]

    def total(self, name: str) -> Scalar:
        """S(x): a combination of logarithms over Q, and a rational number over Q(t)."""
        terms = (scalars.to_sympy(c) * scalars.to_sympy(place.weight) for c, place in self.terms(name))
        return scalars.from_sympy(sympy.Add(*terms))

    def intersections(self) -> Intersections:
        """Over Q(t) no place is archimedean, and in genus 1 and 2 the Gross–Schoen height ⟨Δ, Δ⟩ is 0.

        So the paper's equations (1), (2) and (4) give ω_a² = (2g − 2)/(2g + 1)·S(φ), ω² = ω_a² + S(ε) and
        deg f_*ω = S(λ).
        """
        phi, epsilon, lambda_ = (cast(fmpq, self.total(name)) for name in ("phi", "epsilon", "lambda_"))
        admissible = admissible_factor(self.model.genus) * phi
        return Intersections(admissible + epsilon, admissible, lambda_)


def admissible_factor(genus: int) -> fmpq:
    """The factor in ω_a² = (2g − 2)/(2g + 1)·(⟨Δ, Δ⟩ + Σ φ), the paper's equation (2)."""
    return fmpq(2 * genus - 2, 2 * genus + 1)


def reduction_at(model: Model, value: Scalar) -> Reduction:
    place = model.place(value)
    graph = model.graph(place)
    if isinstance(graph, NotCovered):
        raise unknown_graph(place, graph)
    return Reduction(model, place, graph)


def study(model: Model, named: Sequence[Scalar] | None = None) -> Study:
    """Every place whose graph has an edge; or the `named` places, whatever their graphs."""
    if named is None:
        places, unsearched = model.candidates()
    else:
        places = list(dict.fromkeys(map(model.place, named)))
        unsearched = () if model.is_good_outside(places) else (_only_named(model),)
    reductions, gaps = [], []
    for place in places:
        graph = model.graph(place)
        if isinstance(graph, NotCovered):
            if named and len(places) == 1:
                raise unknown_graph(place, graph)
            gaps.append(f"the graph at {mention(place.uniformizer)} is missing, because {graph.reason}")
        elif named or graph.edges:
            reductions.append(Reduction(model, place, graph))
    return Study(model, tuple(reductions), (*gaps, *unsearched))


def _only_named(model: Model) -> str:
    return f"only the {'places' if model.is_over_q_t else 'primes'} that were named are counted"
