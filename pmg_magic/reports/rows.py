"""One row of a report, and the computing of it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from pmg_magic.algebra import scalars
from pmg_magic.analysis.extremes.minimize import Minimum, minimize
from pmg_magic.api.graph import PMGraph, graph_of
from pmg_magic.base.errors import ComputationError, NotEffectiveError, PMGraphError
from pmg_magic.core.evaluation.arithmetic import Arithmetic
from pmg_magic.core.evaluation.invariants import Invariants, compute
from pmg_magic.core.evaluation.patience import patiently
from pmg_magic.core.graph.data import GraphData
from pmg_magic.dsl.evaluate import Case

_STOPPED = (
    "Computed in floating point where exact values took too much time or memory. "
    "For more, use --digits N or --mode exact."
)


class Task(NamedTuple):
    data: GraphData
    arithmetic: Arithmetic
    minimize: str | None
    starts: int | None = None


class Outcome(NamedTuple):
    results: Invariants | None = None
    minimum: Minimum | None = None
    error: PMGraphError | None = None
    notes: tuple[str, ...] = ()
    arithmetic: Arithmetic | None = None  # if it is not the task's


def perform(task: Task) -> Outcome:
    """A failure becomes the outcome, so that it costs no other row."""
    try:
        minimum = None
        if task.minimize and task.data.edge_count:  # a point has no lengths to choose
            minimum = minimize(task.data, task.minimize, starts=task.starts)
        results, arithmetic = patiently(partial(compute, task.data), task.arithmetic)
        if arithmetic == task.arithmetic:
            return Outcome(results, minimum)
        return Outcome(results, minimum, notes=(_STOPPED,), arithmetic=arithmetic)
    except PMGraphError as error:
        return Outcome(error=error)
    except MemoryError:
        return Outcome(error=ComputationError("The memory ran out. Take a smaller graph, or fewer symbols."))


@dataclass(frozen=True, eq=False)
class Row:
    """One graph of a report, with its results.

    `name` is its name, if it has one, and `parameters` are the values of the `for` variables. `error` says
    why the row failed, if it did. `minimum` is there if the report was asked to minimize.
    """

    name: str | None
    parameters: dict[str, Any]
    graph: PMGraph
    error: PMGraphError | None
    minimum: Minimum | None
    _results: Invariants | None
    _arithmetic: Arithmetic

    def __repr__(self) -> str:
        return f"Row(name={self.name!r}, parameters={self.parameters!r})"

    @property
    def invariants(self) -> Invariants:
        """The invariants, per length if the report is. Raises the row's error, or NotEffectiveError."""
        if self._results is None:
            raise self.error or ComputationError("This row has no results.")
        if self._results._refusal:
            raise NotEffectiveError(*self._results._refusal.args)
        return self._results


def row_of(case: Case, task: Task, outcome: Outcome, per_length: bool) -> Row:
    results = outcome.results.per_length() if outcome.results and per_length else outcome.results
    parameters = {name: scalars.to_public(value) for name, value in case.parameters.items()}
    arithmetic = outcome.arithmetic or task.arithmetic
    return Row(
        case.name, parameters, graph_of(task.data), outcome.error, outcome.minimum, results, arithmetic
    )
