"""The controls that depend on the graph: its sliders, steppers, menus and buttons."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import ipywidgets as widgets

from pmg_magic.algebra import scalars

from .controls import CountRow, LengthRow, Rows, on_change
from .history import History
from .panel import Panel, close_tree
from .spelling import edge_name, pretty, vertex_name
from .state import Knob, Part

_MOST_ROWS = 24  # of sliders for edges, and of steppers
_MOST_LISTED = 500  # edges and vertices in a menu


class Knobs:
    """`act(action, *arguments)` is called with what a control asks of the history."""

    def __init__(self, panel: Panel, history: History, act: Callable[..., None]) -> None:
        self._panel, self._history = panel, history
        self.lengths = Rows(lambda: LengthRow(partial(act, history.turn)), panel.lengths)
        self.counts = Rows(lambda: CountRow(partial(act, self._step)), panel.counts)
        on_change(panel.part, lambda part: act(history.choose, part or None))
        actions: dict[widgets.Button, Callable[[], None]] = {
            panel.undo: history.undo,
            panel.redo: history.redo,
            panel.delete: history.delete,
            panel.contract: history.contract,
            panel.subdivide: history.subdivide,
            panel.tidy: history.tidy,
            panel.add: lambda: history.add_edge(panel.tail.value, panel.head.value, panel.length.value),
        }
        for button in actions:
            button.on_click(lambda pressed: act(actions[pressed]))

    @property
    def plotted(self) -> LengthRow | None:
        """The slider that the plot runs along."""
        place = self._panel.against.value
        return None if place is None else self.lengths.made[place]

    def close(self) -> None:
        for row in self.lengths.made + self.counts.made:
            close_tree(row.box)

    def _step(self, key: Part | Knob, count: int) -> None:
        if isinstance(key, Part):
            self._history.write(key, count)
        else:
            self._history.turn(key, count)

    def show(self) -> None:
        self._show_sliders()
        self._show_steppers()
        self._show_tools()

    def _label(self, knob: Knob) -> str:
        return edge_name(self._history.state.template, knob) if isinstance(knob, int) else pretty(knob)

    def _show_sliders(self) -> None:
        """Where there are too many edges to show, the sliders are those around the chosen one."""
        state, chosen = self._history.state, self._history.chosen
        start = chosen.number // _MOST_ROWS * _MOST_ROWS if chosen and chosen.is_edge else 0
        knobs = state.knobs[start : start + _MOST_ROWS] if isinstance(state.knobs, range) else state.knobs
        self.lengths.show([(knob, self._label(knob), state.value(knob)) for knob in knobs])
        place = min(self._panel.against.value or 0, len(knobs) - 1) if knobs else None
        _offer(self._panel.against, [(self._label(knob), place) for place, knob in enumerate(knobs)], place)

    def _show_steppers(self) -> None:
        state = self._history.state
        data = state.template
        numeric = [vertex for vertex in self._stepped_vertices() if not scalars.free_symbols(data.q[vertex])]
        self.counts.show(
            [(symbol, pretty(symbol), state.value(symbol)) for symbol in state.q_symbols]
            + [(Part(False, vertex), f"q({vertex_name(data, vertex)})", data.q[vertex]) for vertex in numeric]
        )

    def _stepped_vertices(self) -> Sequence[int]:
        data, chosen = self._history.state.template, self._history.chosen
        if data.vertex_count <= _MOST_ROWS:
            return range(data.vertex_count)
        if chosen is None:
            return []
        if chosen.is_edge:
            return sorted({int(data.tails[chosen.number]), int(data.heads[chosen.number])})
        return [chosen.number]

    def _show_tools(self) -> None:
        panel, history = self._panel, self._history
        data, chosen = history.state.template, history.chosen
        edges = [(edge_name(data, e), Part(True, e)) for e in range(data.edge_count)[:_MOST_LISTED]]
        vertices = [(vertex_name(data, v), Part(False, v)) for v in range(data.vertex_count)[:_MOST_LISTED]]
        is_listed = chosen is not None and chosen.number < _MOST_LISTED
        _offer(panel.part, [("nothing", ()), *edges, *vertices], chosen if is_listed else ())
        panel.tail.options = panel.head.options = list(map(str, data.vertices[:_MOST_LISTED]))
        panel.delete.disabled = chosen is None
        panel.contract.disabled = panel.subdivide.disabled = chosen is None or not chosen.is_edge
        panel.undo.disabled, panel.redo.disabled = not history.past, not history.future


def _offer(menu: widgets.Dropdown, options: Sequence[tuple[str, object]], value: object) -> None:
    if list(menu.options) != options:
        menu.options = options
    menu.value = value
