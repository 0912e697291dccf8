"""From a description or some graphs to the results of a report."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.analysis.claims import Claim
from pmg_magic.analysis.closed_forms.family import OpenFamily
from pmg_magic.base.errors import OptionError
from pmg_magic.base.limits import enforce
from pmg_magic.base.progress import job
from pmg_magic.core.graph.data import GraphData
from pmg_magic.dsl.description import Description
from pmg_magic.dsl.evaluate import Case, describe
from pmg_magic.dsl.plans import Names
from pmg_magic.dsl.questions import Questions

from .options import Options
from .overrides import overridden_lengths
from .planning import plan
from .results import Results
from .rows import RowResult, Task, row_of
from .survey import Survey

_UNANSWERED = "Interrupted before the statements `column`, `where`, `sort by` or `prove` were answered."


class Unfinished(KeyboardInterrupt):
    """An interrupt, with the rows that had finished."""

    def __init__(self, results: Results) -> None:
        super().__init__()
        self.results = results


def cases_of(
    source: object, variables: Mapping[str, object] | None, folder: Path | None = None
) -> list[Case]:
    """The graphs of a source that asks for nothing else."""
    return description_of(source, variables, folder).graphs_alone()


def description_of(
    source: object, variables: Mapping[str, object] | None, folder: Path | None = None
) -> Description:
    if isinstance(source, str):
        return describe(source, variables, folder)
    return _of_objects(source)


def _of_objects(source: object) -> Description:
    from pmg_magic.sources.curves.models import ModelHolder
    from pmg_magic.sources.formats.objects import graphs_from_object

    if isinstance(source, ModelHolder):
        return replace(describe("curve $curve", {"curve": source}), subject=None)
    if isinstance(source, Mapping):
        named = [
            pair
            for name, graphs in source.items()
            for pair in _named(text_of(name), graphs_from_object(graphs))
        ]
        cases = [Case(name, {}, replace(data, name=name)) for name, data in named]
    else:
        cases = [Case(data.name, {}, data) for data in graphs_from_object(source)]
    enforce("rows", len(cases), "There are too many graphs", "Take fewer at a time.")
    return Description(cases)


def _named(name: str, graphs: Sequence[GraphData]) -> list[tuple[str, GraphData]]:
    """Several graphs under one name are told apart by their own names, or else by number."""
    if len(graphs) == 1:
        return [(name, graphs[0])]
    have_names = len({data.name for data in graphs if data.name}) == len(graphs)
    return [(f"{name} {data.name if have_names else number}", data) for number, data in enumerate(graphs, 1)]


def answer(description: Description, options: Options, executor: object = None) -> Results:
    """Compute all that a description asks for."""
    if description.family:
        from .families import refuse_options

        refuse_options(description.family, options)
    if description.curves and not description.cases:
        if any(description.questions):
            raise OptionError("This curve has no graph with an edge, so there is no row to ask about.")
        results = Results((), options)
    else:
        results = _table(description.cases, description.questions, options, executor)
    results = replace(results, subject=description.subject, curves=description.curves).noting(
        *description.notes
    )
    return _with_formulas(results, description.family) if description.family else results


def _with_formulas(results: Results, family: OpenFamily) -> Results:
    from .families import with_closed_form

    try:
        return with_closed_form(results, family)
    except KeyboardInterrupt:
        raise Unfinished(results.noting("Interrupted before a formula was found.")) from None


def run(cases: Sequence[Case], options: Options, executor: object = None) -> Results:
    return _table(cases, Questions(), options, executor)


def _table(cases: Sequence[Case], questions: Questions, options: Options, executor: object) -> Results:
    if not cases:
        raise OptionError("There is no graph to report on. Give at least one.")
    tasks, decisions = plan(cases, options)
    notes = [*dict.fromkeys(note for task in tasks for note in task.data.notes), *decisions]
    notes += overridden_lengths(cases, options)
    if not any(questions):
        return _computed(cases, tasks, notes, options, executor)
    return _answered(cases, tasks, notes, questions, options, executor)


def _answered(
    cases: Sequence[Case],
    tasks: Sequence[Task],
    notes: Sequence[str],
    questions: Questions,
    options: Options,
    executor: object,
) -> Results:
    from .tables.answering import Answers, check_names, may_pass
    from .tables.names import ClaimNames, RowNames

    names = [
        RowNames(case, task.data, questions.columns, options.at)
        for case, task in zip(cases, tasks, strict=True)
    ]
    check_names(questions, names)
    candidates = [number for number, row in enumerate(names) if may_pass(questions, row)]
    names, tasks = [names[number] for number in candidates], [tasks[number] for number in candidates]
    results = Results((), options, tuple(notes))
    try:
        if tasks:
            results = _computed([row.case for row in names], tasks, notes, options, executor)
    except Unfinished as interrupt:
        raise Unfinished(interrupt.results.noting(_UNANSWERED)) from None
    try:
        with job():
            table = Answers(questions, names, results.rows)
            answered = table.answered()
    except KeyboardInterrupt:
        raise Unfinished(results.noting(_UNANSWERED)) from None
    results = replace(results, rows=tuple(row for _, row in answered)).noting(*table.notes())
    has_table = {"invariants", "plot"} & set(options.show) or ("graph" in options.show and answered[1:])
    if questions.columns and not has_table:
        results = results.noting("To see the columns, add invariants to --show.")
    if questions.filters:
        results = results.noting(f"Rows that pass `where`: {len(answered):,} of {len(cases):,}.")
    if not questions.claims:
        return results
    if not answered:
        raise OptionError("No row passes `where`, so there is nothing to prove. Change the condition.")
    scopes = [ClaimNames(case, questions.columns) for case, _ in answered]
    return _proved(results, [[(claim, scope) for claim in questions.claims] for scope in scopes], executor)


def _proved(results: Results, claims: list[list[tuple[Claim, Names | None]]], executor: object) -> Results:
    from .proving import ProofInterrupted, prove_rows

    try:
        rows, proof = prove_rows(results.rows, claims, results.options, executor)
    except ProofInterrupted as stop:
        results = replace(results, rows=stop.rows, proof=stop.findings)
        raise Unfinished(results.noting("Interrupted while proving.")) from None
    return replace(results, rows=rows, proof=proof)


def _computed(
    cases: Sequence[Case], tasks: Sequence[Task], notes: Sequence[str], options: Options, executor: object
) -> Results:
    survey = Survey(tasks)

    def finished_rows() -> tuple[RowResult, ...]:
        done = sorted(survey.outcomes.items())
        return tuple(row_of(cases[i], tasks[i], outcome, options.per_length) for i, outcome in done)

    try:
        with job():
            survey.run(options.jobs, executor)
    except KeyboardInterrupt:
        if not survey.outcomes:
            raise
        note = f"Interrupted after {len(survey.outcomes):,} of {len(tasks):,} rows."
        raise Unfinished(Results(finished_rows(), options, (*notes, note))) from None
    rows = finished_rows()
    remarks = dict.fromkeys(note for outcome in survey.outcomes.values() for note in outcome.notes)
    if rows[0].error and all(row.error for row in rows):
        raise rows[0].error
    if options.goal and not any(row.extremum for row in rows):
        raise OptionError(f"A graph without edges has no lengths to {options.goal.verb} over. Add an edge.")
    return Results(rows, options, (*notes, *remarks, *survey.notes))
