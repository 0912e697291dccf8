"""`report`, and the `Report` that it and the magic return."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from os import PathLike
from pathlib import Path
from typing import Any

from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.analysis.extremes.minimize import Minimum, least_of
from pmg_magic.base.errors import OptionError
from pmg_magic.base.limits import enforce, limits, overridden_limits
from pmg_magic.base.progress import job
from pmg_magic.core.evaluation.invariants import Invariants
from pmg_magic.core.graph.data import GraphData
from pmg_magic.dsl.evaluate import Case, evaluate
from pmg_magic.reports.options import Options
from pmg_magic.reports.overrides import overridden_lengths
from pmg_magic.reports.planning import plan
from pmg_magic.reports.rows import Row, row_of
from pmg_magic.reports.survey import Survey
from pmg_magic.sources.formats.objects import graphs_from_object

from .graph import PMGraph


class Report:
    """The rows of one table, with the options that say how to show and export them.

    >>> result = report("for n in 2..4; ladder(n)", per_length=True)
    >>> [(row.parameters["n"], row.invariants.lambda_) for row in result.rows]
    [(2, 1/12), (3, 1/10), (4, 4/35)]
    """

    def __init__(self, rows: Sequence[Row], options: Options, notes: Sequence[str] = ()) -> None:
        self._rows, self._options, self._notes = tuple(rows), options, tuple(notes)
        self._limits = overridden_limits()  # sections are computed when shown, outside the caller's `with`
        self._outputs: list[tuple[dict[str, Any], dict[str, Any]]] | None = None
        self._explorer: Any = None

    @property
    def rows(self) -> tuple[Row, ...]:
        """One row for each graph, in order."""
        return self._rows

    @property
    def notes(self) -> tuple[str, ...]:
        """How the input was understood, and what was decided for you."""
        return self._notes

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def _only_row(self, attribute: str) -> Row:
        if len(self._rows) != 1:
            raise OptionError(
                f"This report has {len(self._rows)} rows. Pick one, as in .rows[0].{attribute}."
            )
        return self._rows[0]

    @property
    def graph(self) -> PMGraph:
        """The graph of a report with one row."""
        return self._only_row("graph").graph

    @property
    def invariants(self) -> Invariants:
        """The invariants of a report with one row, per length if the report is."""
        return self._only_row("invariants").invariants

    @property
    def minimum(self) -> Minimum:
        """The least of the rows' minima, in a report that was asked to minimize."""
        minima = [row.minimum for row in self._rows if row.minimum is not None]
        if not minima:
            raise OptionError(
                'This report has no minimum. Ask for one with --minimize phi, or minimize="phi".'
            )
        return minima[least_of(minima)[0]]

    @property
    def explorer(self) -> Any:
        """The `Explorer` of `%%pmgraph --interact`. The report itself keeps the state that it began in."""
        if self._explorer is None:
            raise OptionError("This report has no explorer. Use --interact, or explore(graph).")
        return self._explorer

    def _exported(self, function: str, *arguments: Any, **changes: str | None) -> Any:
        from pmg_magic.render.export import files as export

        given = {name: value for name, value in changes.items() if value is not None}
        options = asdict(replace(self._options, caption_tex=None) if "caption" in given else self._options)
        with limits(**(self._limits | overridden_limits())):
            changed = Report(self._rows, Options.checked(options | given), self._notes) if given else self
            return getattr(export, function)(changed, *arguments)

    def to_latex(self, *, caption: str | None = None, label: str | None = None) -> str:
        """What a `.tex` export holds: booktabs tables, for `\\input`."""
        return self._exported("to_latex", caption=caption, label=label)

    def to_html(self, *, caption: str | None = None) -> str:
        """A self-contained web page, which needs no network."""
        return self._exported("to_html", caption=caption)

    def to_pandas(self) -> Any:
        """A `DataFrame` with a row for each graph. Needs pandas."""
        return self._exported("to_pandas")

    def export(
        self,
        *paths: str | PathLike[str],
        force: bool = False,
        caption: str | None = None,
        label: str | None = None,
    ) -> None:
        """Write files, all or none, in the formats that their endings name.

        Raises ExportError rather than replace a file that is not an earlier export, unless `force`.
        """
        self._exported("export", paths, force, caption=caption, label=label)

    def __repr__(self) -> str:
        from pmg_magic.render.screen import outputs as screen

        with limits(**self._limits):
            return screen.plain_text(self)

    def _screen_outputs(self) -> list[tuple[dict[str, Any], dict[str, Any]]]:
        from pmg_magic.render.screen import outputs as screen

        if self._outputs is None:
            with limits(**self._limits):
                self._outputs = screen.outputs(self)
        return self._outputs

    def _ipython_display_(self) -> None:
        from pmg_magic.notebook.display import show

        show(self)


class Interrupted(KeyboardInterrupt):
    """An interrupt of `report`. Its attribute `report` holds the rows that had finished."""

    def __init__(self, finished: Report) -> None:
        super().__init__(finished.notes[-1])
        self.report = finished


def report(
    source: Any, *, variables: Mapping[str, Any] | None = None, executor: Any = None, **options: Any
) -> Report:
    """Compute a description, a graph, a list of graphs or a dict of graphs by name.

    The options are the magic's: `show`, `only`, `per_length`, `mode`, `digits`, `at`, `generic`, `minimize`,
    `starts`, `jobs`, `format`, `caption`, `caption_tex` and `label`, and its settings `exact_seconds`,
    `decimals`, `screen_rows` and `screen_terms`. `variables` gives the values of `$name`. `executor`
    is a `concurrent.futures` executor or a Dask client.

    A row that fails keeps its place and its `error`; if every row fails, the first error is raised.
    """
    checked = Options.checked(options)
    return report_cases(cases_of(source, variables), checked, executor)


def cases_of(source: Any, variables: Mapping[str, Any] | None, folder: Path | None = None) -> list[Case]:
    if isinstance(source, str):
        return evaluate(source, variables, folder)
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
    return cases


def _named(name: str, graphs: Sequence[GraphData]) -> list[tuple[str, GraphData]]:
    """Several graphs under one name are told apart by their own names, or else by number."""
    if len(graphs) == 1:
        return [(name, graphs[0])]
    have_names = len({data.name for data in graphs if data.name}) == len(graphs)
    return [(f"{name} {data.name if have_names else number}", data) for number, data in enumerate(graphs, 1)]


def report_cases(cases: Sequence[Case], options: Options, executor: Any = None) -> Report:
    if not cases:
        raise OptionError("There is no graph to report on. Give at least one.")
    tasks, decisions = plan(cases, options)
    notes = [*dict.fromkeys(note for task in tasks for note in task.data.notes), *decisions]
    notes += overridden_lengths(cases, options)
    survey = Survey(tasks)

    def finished_rows() -> list[Row]:
        done = sorted(survey.outcomes.items())
        return [row_of(cases[i], tasks[i], outcome, options.per_length) for i, outcome in done]

    try:
        with job():
            survey.run(options.jobs, executor)
    except KeyboardInterrupt:
        if not survey.outcomes:
            raise
        note = f"Interrupted after {len(survey.outcomes):,} of {len(tasks):,} rows."
        raise Interrupted(Report(finished_rows(), options, [*notes, note])) from None
    rows = finished_rows()
    notes += dict.fromkeys(note for outcome in survey.outcomes.values() for note in outcome.notes)
    notes += survey.notes
    if rows[0].error and all(row.error for row in rows):
        raise rows[0].error
    if options.minimize and not any(row.minimum for row in rows):
        raise OptionError("A graph without edges has no lengths to minimize over. Give it an edge.")
    return Report(rows, options, notes)
