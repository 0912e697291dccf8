"""What is computed for one state: its report, or the reason why it has none."""

from __future__ import annotations

import html
from dataclasses import dataclass, replace

from pmg_magic.api.report import Report, results_of
from pmg_magic.base.errors import PMGraphError
from pmg_magic.core.evaluation.effectiveness import effectiveness_refusal
from pmg_magic.core.graph.builder import substituted
from pmg_magic.core.graph.data import GraphData
from pmg_magic.dsl.evaluate import Case
from pmg_magic.dsl.writer import describe
from pmg_magic.render.drawing.geometry import layout
from pmg_magic.render.drawing.shading import Shading, shading_for
from pmg_magic.render.drawing.tikz import tikz
from pmg_magic.render.screen import outputs
from pmg_magic.reports.options import Options
from pmg_magic.reports.rows import RowResult
from pmg_magic.reports.running import run

from .arrangement import is_drawable
from .state import State


@dataclass(frozen=True, eq=False)
class Readout:
    state: State
    options: Options
    overlay: str
    outcome: Report | PMGraphError

    @classmethod
    def of(cls, state: State, options: Options, overlay: str) -> Readout:
        try:
            results = run([Case(None, {}, replace(state.graph(), notes=()))], options)
        except PMGraphError as error:
            return cls(state, options, overlay, error)
        return cls(state, options, overlay, Report(results))

    @property
    def report(self) -> Report:
        """Raises what is missing, if there is no report."""
        if isinstance(self.outcome, PMGraphError):
            raise self.outcome.with_traceback(None)
        return self.outcome

    @property
    def row(self) -> RowResult | None:
        return results_of(self.outcome).rows[0] if isinstance(self.outcome, Report) else None

    @property
    def is_pm_graph(self) -> bool:
        return self.row is not None and not effectiveness_refusal(self.row.data)

    def shading(self) -> Shading | None:
        """Only the canonical measure can do without an effective K."""
        if self.row is None or not self.overlay or not is_drawable(self.row.data):
            return None
        is_defined = self.is_pm_graph or self.overlay == "canonical"
        return shading_for(self.row.data, self.overlay) if is_defined else None

    def table(self) -> str:
        """No numbers stand beside a drawing that they do not belong to."""
        if isinstance(self.outcome, PMGraphError):
            return f'<p style="line-height: 1.4; margin: 8px 0">{html.escape(self.outcome.args[0])}</p>'
        return outputs.compact_html(results_of(self.outcome))

    def text(self) -> str:
        return repr(self.outcome) if isinstance(self.outcome, Report) else self.outcome.args[0]

    def cell(self) -> str:
        """Also of a half-drawn graph, so that the work can be kept."""
        options, data = self.options, self._numeric()
        flags = {
            "--interact": not data.vertex_count,
            "--per-length": options.per_length,
            "--mode float": options.mode == "float" and not options.digits,
            f"--digits {options.digits}": bool(options.digits),
        }
        line = " ".join(["%%pmgraph", *(flag for flag, is_set in flags.items() if is_set)])
        return f"{line}\n{describe(data)}" if data.vertex_count else line.removeprefix("%")

    def latex(self) -> str:
        return self.report.to_latex()

    def tikz(self) -> str:
        """What exporting the cell would draw."""
        return tikz(layout(results_of(self.report).rows[0].data, shading=self.shading()))

    def _numeric(self) -> GraphData:
        """Values that give no length leave the symbols standing."""
        try:
            return substituted(self.state.template, self.state.numbers)
        except PMGraphError:
            return self.state.template
