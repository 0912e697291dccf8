"""The results of --minimize and --maximize, as columns beside each row's own."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.algebra import scalars
from pmg_magic.analysis.extremes.goals import Extremum, Goal
from pmg_magic.render.sections.extremes import ignored_parameters
from pmg_magic.reports.rows import RowResult

from .records import Record


def extreme_records(rows: Sequence[RowResult], goal: Goal | None) -> list[Record]:
    """A row's invariants belong to its parameters, but its minimum may not: `…_ignores` says so."""
    if goal is None:
        return [{} for _ in rows]
    ignored = " ".join(ignored_parameters(rows, goal))
    records = [_record(row.extremum, goal) | ({"_ignores": ignored} if ignored else {}) for row in rows]
    return [{goal.noun + ending: value for ending, value in record.items()} for record in records]


def _record(found: Extremum | None, goal: Goal) -> Record:
    record: Record = dict.fromkeys(["", "_exact", "_lengths", "_status"])
    if goal.over_symbols:
        record["_symbols"] = found and ", ".join(f"{symbol} = {value}" for symbol, value in found.symbols)
    if found is None:
        return record
    return record | {
        "": found.value,
        "_exact": None if found.exact_value is None else scalars.from_sympy(found.exact_value),
        "_lengths": " ".join(map(str, found.exact_lengths or found.lengths)),
        "_status": "proved" if found.is_proved else "numerical",
    }
