"""`explore`, and the `Explorer` that ties the history to the widgets."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from pmg_magic.api.graph import PMGraph
from pmg_magic.api.report import Report, results_of
from pmg_magic.api.results import Invariants
from pmg_magic.base.errors import PMGraphError
from pmg_magic.base.limits import limits, overridden_limits
from pmg_magic.dsl.evaluate import Case
from pmg_magic.reports.options import Options
from pmg_magic.reports.results import Results

from .admission import cases_to_explore
from .controls import CasePicker, on_change
from .details import details
from .history import History
from .knobs import Knobs
from .messages import Message, obey
from .panel import Panel
from .presenter import Presenter
from .readout import Readout

_EXACT_SECONDS = 0.2  # a slider must not wait for exact values


class Explorer:
    """A graph under the mouse and under sliders. `explore` and `%%pmgraph --interact` make one."""

    def __init__(self, cases: Sequence[Case], options: Options) -> None:
        self._history = history = History(cases, options.at)
        patience = _EXACT_SECONDS if options.exact_seconds is None else options.exact_seconds
        self._options = replace(options, show=("invariants",), at={}, generic=False, exact_seconds=patience)
        self._limits = overridden_limits()
        overlay = "green" if "green" in options.show else "admissible" if "measures" in options.show else ""
        self._readout = self._last_valid = Readout.of(history.state, self._options, overlay)
        if history.state.template.vertex_count and isinstance(self._readout.outcome, PMGraphError):
            raise self._readout.outcome
        self._is_updating = False
        self._picker = CasePicker(cases, partial(self._act, history.open_case))
        self._panel = panel = Panel(self._picker.box)
        self._knobs, self._presenter = Knobs(panel, history, self._act), Presenter(panel, history)
        panel.per_length.value, panel.decimal.value = options.per_length, options.mode == "float"
        panel.decimal.disabled = bool(options.digits)
        panel.plotted.value = "phi" if "phi" in options.only else options.only[0]
        panel.overlay.value = overlay
        self._connect()
        self._act(lambda: None)

    @property
    def graph(self) -> PMGraph:
        """The graph on show: the last valid one, with numbers for its symbols and its vertices pinned."""
        return self._last_valid.report.graph

    @property
    def invariants(self) -> Invariants:
        """The invariants of `graph`."""
        return self._last_valid.report.invariants

    def to_cell(self) -> str:
        """A `%%pmgraph` cell that gives what is on show, arranged as it is."""
        return self._readout.cell()

    def to_latex(self) -> str:
        """The table of `graph`, as LaTeX."""
        return self._last_valid.latex()

    def close(self) -> None:
        """Free the widgets. The still picture takes their place."""
        self._panel.close()
        self._knobs.close()

    def __repr__(self) -> str:
        return self._readout.text()

    def _ipython_display_(self) -> None:
        self._presenter.display()

    def _connect(self) -> None:
        panel = self._panel
        for control in panel.per_length, panel.decimal, panel.overlay, panel.plotted, panel.against:
            on_change(control, lambda _: self._act(lambda: None))
        sources = {panel.as_cell: Readout.cell, panel.as_latex: Readout.latex, panel.as_tikz: Readout.tikz}
        for button in sources:
            button.on_click(lambda pressed: self._act(self._presenter.toggle_text, sources[pressed]))
        panel.canvas.on_msg(lambda _canvas, content, _buffers: self._receive(content))

    def _receive(self, content: object) -> None:
        match content:
            case {"action": "loaded"}:
                self._panel.stage.children = [self._panel.canvas]
            case {"action": "ready"}:
                self._presenter.canvas_is_ready()
            case {"action": "inspect"}:
                with limits(**self._limits), suppress(PMGraphError):  # a late hover is worth no message
                    part = Message(content, self._history).part()
                    self._panel.canvas.tell(part, details(self._history.state, self._readout.row, part))
            case _:
                self._act(lambda: obey(Message(content, self._history), self._history))

    def _act(self, action: Callable[..., None], *arguments: object) -> None:
        """Do what a control asks, then update everything. Our own changes to the controls ask nothing."""
        if self._is_updating:
            return
        self._is_updating = True
        try:
            with limits(**self._limits):
                try:
                    action(*arguments)
                finally:
                    self._update()
        except PMGraphError as error:
            self._presenter.refuse(error)
        finally:
            self._is_updating = False

    def _update(self) -> None:
        panel, state, old = self._panel, self._history.state, self._readout
        self._picker.show(state.case)
        self._knobs.show()
        exact = None if self._options.mode == "float" else self._options.mode
        mode = "float" if panel.decimal.value else exact
        options = replace(self._options, per_length=panel.per_length.value, mode=mode)
        if (state, options, panel.overlay.value) != (old.state, old.options, old.overlay):
            self._readout = Readout.of(state, options, panel.overlay.value)
        if self._readout.is_pm_graph or (self._readout.row and not self._last_valid.is_pm_graph):
            self._last_valid = self._readout
        self._presenter.show(self._readout, self._knobs.plotted)


def report_of(explorer: Explorer) -> Report:
    """What is on show now, as a report that shows the explorer itself. A blank canvas gives no rows."""
    readout = explorer._last_valid
    return Report(results_of(readout.report) if readout.row else Results((), readout.options), explorer)


def explore(
    graph: object = None, *, variables: Mapping[str, object] | None = None, **options: object
) -> Explorer:
    """The explorer for a graph, a list of graphs or a description. Make it a cell's last line to see it.

    Without a graph it starts blank. The options are those of `report` that suit one graph with numbers for
    its lengths; `at` gives the sliders their first values.
    """
    checked = Options.checked(options)
    return Explorer(cases_to_explore(graph, variables, checked), checked)
