"""`report`, and the `Report` that it and the magic return."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import asdict, replace
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, overload

from pmg_magic.algebra import scalars
from pmg_magic.algebra.values import Public, public
from pmg_magic.analysis.extremes.goals import best_of
from pmg_magic.base.errors import ComputationError, NotEffectiveError, OptionError, PMGraphError
from pmg_magic.base.limits import limits, overridden_limits
from pmg_magic.render.screen import outputs
from pmg_magic.reports.options import Options
from pmg_magic.reports.results import Results
from pmg_magic.reports.rows import RowResult
from pmg_magic.reports.running import Unfinished, answer, description_of

from .graph import Maximum, Minimum, PMGraph, graph_of
from .results import Invariants

if TYPE_CHECKING:
    from pmg_magic.analysis.closed_forms.forms import ClosedForm

    from .closed_forms import Formulas, Limits
    from .proofs import Proof
    from .sums import Sums


class Row:
    """One graph of a report, with its results."""

    def __init__(self, result: RowResult) -> None:
        self._result = result

    def __repr__(self) -> str:
        return f"Row(name={self.name!r}, parameters={self.parameters!r})"

    @property
    def name(self) -> str | None:
        """The graph's name, if it has one."""
        return self._result.name

    @cached_property
    def parameters(self) -> dict[str, Public]:
        """The values of the `for` variables."""
        return {name: scalars.to_public(value) for name, value in self._result.parameters.items()}

    @cached_property
    def columns(self) -> dict[str, Public]:
        """The values of the `column` statements, by name. One that is undefined here is `nan`."""
        return {name: public(value) for name, value in self._result.columns.items()}

    @cached_property
    def graph(self) -> PMGraph:
        """The graph, with the values that `at` gave its symbols."""
        return graph_of(self._result.data)

    @property
    def error(self) -> PMGraphError | None:
        """Why the row failed, if it did."""
        return self._result.error

    @cached_property
    def minimum(self) -> Minimum | None:
        """The least value per length, if the report was asked to minimize."""
        found = self._result.extremum
        return Minimum.of(found) if found and not found.goal.is_maximum else None

    @cached_property
    def maximum(self) -> Maximum | None:
        """The greatest value per length, if the report was asked to maximize."""
        found = self._result.extremum
        return Maximum.of(found) if found and found.goal.is_maximum else None

    @cached_property
    def proof(self) -> Proof[PMGraph] | None:
        """The verdict on this graph, if the description has a `prove`."""
        from pmg_magic.render.sections.proofs import row_titles

        from .proofs import Proof

        found = self._result.proof
        return Proof(found, row_titles([self._result]), graph_of) if found else None

    @cached_property
    def invariants(self) -> Invariants:
        """The invariants, per length if the report is. Raises the row's error, or NotEffectiveError."""
        values = self._result.invariants
        if values is None:
            raise self.error or ComputationError("This row has no results.")
        if values.refusal:
            raise NotEffectiveError(*values.refusal.args)
        return Invariants(values)


class Report:
    """The rows of one table, with the options that say how to show and export them.

    >>> result = report("for n in 2..4; ladder(n)", per_length=True)
    >>> [(row.parameters["n"], row.invariants.lambda_) for row in result.rows]
    [(2, 1/12), (3, 1/10), (4, 4/35)]
    """

    def __init__(self, results: Results, explorer: object = None) -> None:
        self._results, self._explorer = results, explorer
        self._limits = overridden_limits()  # sections are computed when shown, outside the caller's `with`
        self._outputs: list[outputs.Output] | None = None

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        """One row for each graph, in order."""
        return tuple(map(Row, self._results.rows))

    @property
    def notes(self) -> tuple[str, ...]:
        """How the input was understood, and what was decided for you."""
        return self._results.notes

    def __len__(self) -> int:
        return len(self._results.rows)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Row, ...]: ...
    def __getitem__(self, index: int | slice) -> Row | tuple[Row, ...]:
        return self.rows[index]

    def _only_row(self, attribute: str) -> Row:
        if len(self) != 1:
            raise OptionError(f"This report has {len(self)} rows. Pick one, as in .rows[0].{attribute}.")
        return self.rows[0]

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
        if (found := self._best_row("minimize", "minimum").minimum) is None:
            raise OptionError("This report has a maximum, and no minimum. Use .maximum.")
        return found

    @property
    def maximum(self) -> Maximum:
        """The greatest of the rows' maxima, in a report that was asked to maximize."""
        if (found := self._best_row("maximize", "maximum").maximum) is None:
            raise OptionError("This report has a minimum, and no maximum. Use .minimum.")
        return found

    def _best_row(self, verb: str, noun: str) -> Row:
        found = {place: row.extremum for place, row in enumerate(self._results.rows) if row.extremum}
        if not found:
            raise OptionError(f'This report has no {noun}. Ask for one with --{verb} phi, or {verb}="phi".')
        return self.rows[list(found)[best_of(list(found.values()))[0]]]

    @cached_property
    def proof(self) -> Proof[PMGraph]:
        """The verdict on all the rows, for a description with a `prove`."""
        from pmg_magic.render.sections.proofs import row_titles

        from .proofs import Proof

        if self._results.proof is None:
            raise OptionError("This report has no proof. Add a line such as `prove phi >= ell/27`.")
        return Proof(self._results.proof, row_titles(self._results.rows), graph_of)

    @cached_property
    def sums_by_curve(self) -> tuple[Sums, ...]:
        """The sums over the places of each curve, in order."""
        from .sums import Sums

        return tuple(map(Sums, self._results.curves))

    @property
    def sums(self) -> Sums:
        """The sums over the places of a report's only curve, whichever rows the report has kept."""
        count = len(self.sums_by_curve)
        if count != 1:
            mend = "Pick one, as in .sums_by_curve[0]." if count else "Start from one with `curve y^2 = …`."
            raise OptionError(f"This report has {count or 'no'} curves. {mend}")
        return self.sums_by_curve[0]

    @cached_property
    def closed_form(self) -> Formulas:
        """The invariants as formulas in n, for a range with no end. They are fitted, not proved."""
        from .closed_forms import Formulas

        return Formulas(self._closed_form(), self._results.options.per_length)

    @cached_property
    def limit(self) -> Limits:
        """The limits of the six per length, for a range with no end: exact, or `sympy.oo`."""
        from .closed_forms import Limits

        return Limits(self._closed_form())

    def _closed_form(self) -> ClosedForm:
        if self._results.closed_form is None:
            raise OptionError(
                "This report has no formulas in n. Ask for them with a range such as `for n in 2..`."
            )
        return self._results.closed_form

    @property
    def explorer(self) -> Any:
        """The `Explorer` of `%%pmgraph --interact`. The report itself keeps the state that it began in."""
        if self._explorer is None:
            raise OptionError("This report has no explorer. Use --interact, or explore(graph).")
        return self._explorer

    def _under_its_limits(self) -> AbstractContextManager[None]:
        return limits(**(self._limits | overridden_limits()))

    def _titled(self, caption: str | None, label: str | None = None) -> Results:
        options = asdict(self._results.options)
        if caption is not None:
            options |= {"caption": caption, "caption_tex": None}
        if label is not None:
            options["label"] = label
        return replace(self._results, options=Options.checked(options))

    def to_latex(self, *, caption: str | None = None, label: str | None = None) -> str:
        """What a `.tex` export holds: booktabs tables, for `\\input`."""
        from pmg_magic.render.export import files

        with self._under_its_limits():
            return files.to_latex(self._titled(caption, label))

    def to_html(self, *, caption: str | None = None) -> str:
        """A self-contained web page, which needs no network."""
        from pmg_magic.render.export import files

        with self._under_its_limits():
            return files.to_html(self._titled(caption))

    def to_pandas(self) -> Any:
        """A `DataFrame` with a row for each graph. Needs pandas."""
        from pmg_magic.render.export.data_formats import to_pandas

        with self._under_its_limits():
            return to_pandas(self._results)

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
        from pmg_magic.render.export import files

        with self._under_its_limits():
            files.export(self._titled(caption, label), paths, force)

    def __repr__(self) -> str:
        with self._under_its_limits():
            return outputs.plain_text(self._results)

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if self._explorer is not None:
            display(self._explorer)
            return
        for bundle, metadata in rendered(self):
            display(bundle, metadata=metadata, raw=True)


def results_of(report: Report) -> Results:
    return report._results


def rendered(report: Report) -> list[outputs.Output]:
    """What the running IPython shows for `report`. Pictures are slow, so they are made once."""
    from IPython.core.getipython import get_ipython

    shell = get_ipython()
    formatter = shell.display_formatter if shell else None
    if formatter is None or "text/latex" not in formatter.active_types:
        return [({"text/plain": repr(report)}, {})]
    if report._outputs is None:
        with report._under_its_limits():
            report._outputs = outputs.outputs(report._results)
    return report._outputs


class Interrupted(KeyboardInterrupt):
    """An interrupt of `report`. Its attribute `report` holds the rows that had finished."""

    def __init__(self, finished: Report) -> None:
        super().__init__(finished.notes[-1])
        self.report = finished


def report(
    source: object,
    *,
    variables: Mapping[str, object] | None = None,
    executor: object = None,
    **options: object,
) -> Report:
    """Compute a description, a graph, a list of graphs or a dict of graphs by name.

    The options are the magic's: `show`, `only`, `per_length`, `mode`, `digits`, `at`, `generic`, `minimize`,
    `maximize`, `over`, `starts`, `jobs`, `format`, `caption`, `caption_tex` and `label`, and its settings
    `exact_seconds`, `decimals`, `screen_rows` and `screen_terms`. `variables` gives the values of `$name`.
    `executor` is a `concurrent.futures` executor or a Dask client.

    A row that fails keeps its place and its `error`; if every row fails, the first error is raised.
    """
    checked = Options.checked(options)
    try:
        return Report(answer(description_of(source, variables), checked, executor))
    except Unfinished as interrupt:
        raise Interrupted(Report(interrupt.results)) from None
