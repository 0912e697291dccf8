"""One row of a report, and the computing of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.values import Value
from pmg_magic.analysis.extremes.goals import Extremum, Goal
from pmg_magic.base.errors import ComputationError, PMGraphError
from pmg_magic.core.evaluation.arithmetic import Arithmetic
from pmg_magic.core.evaluation.invariants import InvariantValues, compute
from pmg_magic.core.evaluation.patience import patiently
from pmg_magic.core.graph.data import GraphData
from pmg_magic.dsl.evaluate import Case

if TYPE_CHECKING:
    from pmg_magic.analysis.extremes.edges import EdgeSearch
    from pmg_magic.analysis.proofs.findings import Findings

_STOPPED = (
    "Computed in floating point where exact values took too much time or memory. "
    "For more, use --digits N or --mode exact."
)


class Task(NamedTuple):
    data: GraphData
    arithmetic: Arithmetic
    goal: Goal | None = None
    faces: tuple[int, ...] = ()  # the rows that hold its contractions, if all of them are rows


class Outcome(NamedTuple):
    results: InvariantValues | None = None
    extremum: Extremum | None = None
    error: PMGraphError | None = None
    notes: tuple[str, ...] = ()
    arithmetic: Arithmetic | None = None  # if it is not the task's
    inside: EdgeSearch | None = None  # a search that waits for the task's faces


def perform(task: Task) -> Outcome:
    """A failure becomes the outcome, so that it costs no other row."""
    try:
        extremum = inside = None
        if task.goal and task.faces:
            from pmg_magic.analysis.extremes.sweeps import search_inside

            inside = search_inside(task.data, task.goal)
        elif task.goal and task.data.edge_count:  # a point has no lengths to choose
            from pmg_magic.analysis.extremes.search import search

            extremum = search(task.data, task.goal)
        results, arithmetic = patiently(partial(compute, task.data), task.arithmetic)
        if arithmetic == task.arithmetic:
            return Outcome(results, extremum, inside=inside)
        return Outcome(results, extremum, notes=(_STOPPED,), arithmetic=arithmetic, inside=inside)
    except PMGraphError as error:
        return Outcome(error=error)
    except MemoryError:
        return Outcome(error=ComputationError("The memory ran out. Take a smaller graph, or fewer symbols."))


@dataclass(frozen=True, eq=False)
class RowResult:
    """One graph of a report. It has either `invariants`, per length if the report is, or an `error`."""

    name: str | None
    parameters: dict[str, Scalar]
    data: GraphData
    arithmetic: Arithmetic
    invariants: InvariantValues | None
    extremum: Extremum | None
    error: PMGraphError | None
    origin: object = None  # what the row came from, such as a place of a curve
    columns: Mapping[str, Value] = field(default_factory=dict)  # the user's, in order; None where undefined
    proof: Findings | None = None


def row_of(case: Case, task: Task, outcome: Outcome, per_length: bool) -> RowResult:
    invariants = outcome.results.per_length(per_length) if outcome.results else None
    arithmetic = outcome.arithmetic or task.arithmetic
    return RowResult(
        case.name,
        case.parameters,
        task.data,
        arithmetic,
        invariants,
        outcome.extremum,
        outcome.error,
        case.origin,
    )
