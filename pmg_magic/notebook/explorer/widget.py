"""`explore`, and the `Explorer` that ties the state to the widgets."""

from __future__ import annotations

import base64
import html
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from IPython.display import display

from pmg_magic.algebra import scalars
from pmg_magic.api.graph import PMGraph
from pmg_magic.api.report import Report, results_of
from pmg_magic.api.results import Invariants
from pmg_magic.base.errors import Caution, OptionError, PMGraphError
from pmg_magic.base.limits import limits, overridden_limits
from pmg_magic.core.evaluation.effectiveness import effectiveness_refusal, require_effective
from pmg_magic.core.graph.data import data_of
from pmg_magic.core.graph.substitution import generic
from pmg_magic.dsl.evaluate import Case
from pmg_magic.dsl.writer import describe
from pmg_magic.render.drawing.figure import Image
from pmg_magic.render.screen import outputs
from pmg_magic.reports.options import Options
from pmg_magic.reports.running import cases_of, run

from .controls import CasePicker, CountRow, LengthRow, Rows, on_change, pretty
from .panel import Panel, close_tree
from .pictures import Pictures
from .state import History, Knob

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_ERROR_COLOUR = "var(--jp-error-color1, #d32f2f)"
_WARNING_COLOUR = "var(--jp-warn-color0, #e65100)"
_MOST_ROWS = 24  # of sliders, and of steppers
_MOST_LISTED = 500  # edges and vertices in a menu
_EXACT_SECONDS = 0.2  # a slider must not wait for exact values


class Explorer:
    """A graph under sliders and edits. `explore` and `%%pmgraph --interact` make one."""

    def __init__(self, cases: Sequence[Case], options: Options) -> None:
        if options.generic:
            cases = [case._replace(data=generic(case.data)) for case in cases]
        self._history, self._pictures = History(cases, options.at), Pictures()
        self._options = replace(
            options, show=("invariants",), at={}, generic=False, exact_seconds=_EXACT_SECONDS
        )
        self._limits = overridden_limits()
        self._report = self._computed(options.per_length, options.mode == "float")
        self._is_updating = False
        self._still_class, self._still = f"pmg-still-{uuid.uuid4().hex[:8]}", None
        self._picker = CasePicker(cases, partial(self._act, self._history.choose))
        # While the widgets live, they hide the still picture that a reopened notebook falls back on.
        self._panel = panel = Panel(self._picker.box, f".{self._still_class} {{display: none}}")
        self._lengths = Rows(lambda: LengthRow(partial(self._act, self._history.turn)), panel.lengths)
        self._counts = Rows(lambda: CountRow(partial(self._act, self._step)), panel.counts)
        panel.per_length.value, panel.decimal.value = options.per_length, options.mode == "float"
        panel.plotted.value = "phi" if "phi" in options.only else options.only[0]
        panel.overlay.value = (
            "green" if "green" in options.show else "admissible" if "measures" in options.show else ""
        )
        self._connect()
        self._act(lambda: None)

    @property
    def graph(self) -> PMGraph:
        """The graph on show: the last valid one, with numbers for its symbols."""
        return self._report.graph

    @property
    def invariants(self) -> Invariants:
        """The invariants on show."""
        return self._report.invariants

    def to_cell(self) -> str:
        """A `%%pmgraph` cell that gives what is on show."""
        options = results_of(self._report).options
        flags = ["--per-length"] * options.per_length + ["--mode float"] * (options.mode == "float")
        return " ".join(["%%pmgraph", *flags]) + "\n" + describe(data_of(self.graph))

    def to_latex(self) -> str:
        """The table on show, as LaTeX."""
        return self._report.to_latex()

    def close(self) -> None:
        """Free the widgets. The still picture takes their place."""
        for box in [self._panel.root, *(row.box for row in self._lengths.made + self._counts.made)]:
            close_tree(box)

    def __repr__(self) -> str:
        return repr(self._report)

    def _ipython_display_(self) -> None:
        # Spelt out, as ipywidgets 7 has no `_repr_mimebundle_`.
        view = {"version_major": 2, "version_minor": 0, "model_id": self._panel.root.model_id}
        widget = {_WIDGET_VIEW: view, "text/plain": "(The explorer needs a running Jupyter kernel.)"}
        display(widget, raw=True)
        self._still = display(self._still_bundle(), raw=True, display_id=True)

    def _connect(self) -> None:
        panel, history = self._panel, self._history
        for control in (
            panel.per_length,
            panel.decimal,
            panel.overlay,
            panel.plotted,
            panel.against,
            panel.edge,
        ):
            on_change(control, lambda _: self._act(lambda: None))
        actions: dict[Any, Callable[[], None]] = {
            panel.delete: lambda: history.delete_edge(panel.edge.value),
            panel.contract: lambda: history.contract_edge(panel.edge.value),
            panel.add: lambda: history.add_edge(panel.tail.value, panel.head.value, panel.length.value),
            panel.undo: history.undo,
            panel.as_cell: partial(self._reveal, self.to_cell),
            panel.as_latex: partial(self._reveal, self.to_latex),
        }
        self._text_source: Callable[[], str] | None = None
        for button in actions:
            button.on_click(lambda pressed: self._act(actions[pressed]))

    def _reveal(self, source: Callable[[], str]) -> None:
        self._text_source = None if source == self._text_source else source
        self._panel.text.layout.display = "flex" if self._text_source else "none"

    def _step(self, key: Any, count: int) -> None:
        (self._history.set_q if isinstance(key, int) else self._history.turn)(key, count)

    def _computed(self, per_length: bool, decimal: bool) -> Report:
        mode = "float" if decimal else None if self._options.mode == "float" else self._options.mode
        options = replace(self._options, per_length=per_length, mode=mode)
        return Report(run([Case(None, {}, replace(self._history.state.graph(), notes=()))], options))

    def _act(self, action: Callable[..., None], *arguments: Any) -> None:
        """Do what a control asks, then update everything. Our own changes to the controls ask nothing."""
        if self._is_updating:
            return
        self._is_updating = True
        try:
            with limits(**self._limits):
                try:
                    action(*arguments)
                finally:
                    self._show_controls()
                self._show_table()
                self._show_pictures()
            notes = self._history.state.template.notes
            self._say([note for note in notes if isinstance(note, Caution)], _WARNING_COLOUR)
        except PMGraphError as error:
            self._say([error.args[0]], _ERROR_COLOUR)
        finally:
            self._is_updating = False

    def _say(self, messages: Sequence[str], colour: str) -> None:
        self._panel.message.value = "".join(
            f'<div style="color: {colour}; line-height: 1.4">{html.escape(text)}</div>' for text in messages
        )

    def _knob_label(self, knob: Knob) -> str:
        template = self._history.state.template
        if not isinstance(knob, int):
            return pretty(knob)
        ends = (pretty(template.vertices[end[knob]]) for end in (template.tails, template.heads))
        return f"{pretty(f'L{knob + 1}')} {'–'.join(ends)}"

    def _show_controls(self) -> None:
        panel, state = self._panel, self._history.state
        template = state.template
        self._picker.show(state.case)
        edges = range(min(template.edge_count, _MOST_LISTED))
        _offer(panel.edge, [(self._knob_label(edge), edge) for edge in edges])
        # Where there are too many to show, the sliders are those around the chosen edge.
        start = (panel.edge.value or 0) // _MOST_ROWS * _MOST_ROWS
        knobs = state.knobs[start : start + _MOST_ROWS] if isinstance(state.knobs, range) else state.knobs
        self._lengths.show([(knob, self._knob_label(knob), state.value(knob)) for knob in knobs])
        _offer(panel.against, [(self._knob_label(knob), place) for place, knob in enumerate(knobs)])
        chosen = [int(end[panel.edge.value]) for end in (template.tails, template.heads)] if edges else []
        vertices = range(template.vertex_count) if template.vertex_count <= _MOST_ROWS else sorted({*chosen})
        numeric = [vertex for vertex in vertices if not scalars.free_symbols(template.q[vertex])]
        self._counts.show(
            [(symbol, pretty(symbol), state.value(symbol)) for symbol in state.q_symbols]
            + [(vertex, f"q({pretty(template.vertices[vertex])})", template.q[vertex]) for vertex in numeric]
        )
        panel.tail.options = panel.head.options = list(map(str, template.vertices[:_MOST_LISTED]))
        panel.delete.disabled = panel.contract.disabled = not edges
        panel.undo.disabled = not self._history.past

    def _show_table(self) -> None:
        panel = self._panel
        report = self._computed(panel.per_length.value, panel.decimal.value)
        if panel.table.value and not effectiveness_refusal(data_of(self.graph)):
            require_effective(data_of(report.graph))
        self._report = report
        panel.table.value = outputs.compact_html(results_of(report))
        if self._text_source:
            panel.text.value = self._text_source()

    def _show_pictures(self) -> None:
        panel, state = self._panel, self._history.state
        self._drawing: Image = self._pictures.drawing(
            data_of(self.graph), state.case, panel.overlay.value or None
        )
        panel.drawing.value = self._drawing.content
        panel.plot.layout.visibility = "hidden" if panel.against.value is None else "visible"
        if panel.against.value is not None:
            row = self._lengths.made[panel.against.value]
            label = f"L_{row.key + 1}" if isinstance(row.key, int) else row.key.name
            plot = self._pictures.plot(
                state, row.key, label, row.top, panel.plotted.value, panel.per_length.value
            )
            panel.plot.value = plot.content
        if self._still:
            self._still.update(self._still_bundle(), raw=True)

    def _still_bundle(self) -> dict[str, str]:
        source = "data:image/png;base64," + base64.b64encode(self._panel.drawing.value).decode()
        picture = f'<img src="{source}" width="{self._drawing.width}" alt="The graph">'
        page = f'<div class="{self._still_class}"><center>{picture}</center>{self._panel.table.value}</div>'
        return {"text/html": page, "text/plain": repr(self)}


def report_of(explorer: Explorer) -> Report:
    """What is on show now, as a report that shows the explorer itself."""
    return Report(results_of(explorer._report), explorer)


def _offer(menu: Any, options: list[tuple[str, int]]) -> None:
    """Change a menu's options, and keep its place."""
    if list(menu.options) != options:
        place = menu.value or 0
        menu.options = options
        menu.value = min(place, len(options) - 1) if options else None


def explore(graph: Any, *, variables: Mapping[str, Any] | None = None, **options: Any) -> Explorer:
    """The explorer for a graph, a list of graphs or a description. Make it a cell's last line to see it.

    The options are those of `report`; `at` gives the sliders their first values.
    """
    checked = Options.checked(options)
    if checked.goal:
        raise OptionError(
            f"The explorer does not {checked.goal.verb}. Explore the {checked.goal.noun}'s graph instead."
        )
    return Explorer(cases_of(graph, variables), checked)
