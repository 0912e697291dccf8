"""Showing a readout: the table, the canvas, the plot, and the still that outlives them."""

from __future__ import annotations

import base64
import html
from collections.abc import Callable, Sequence

from IPython.display import DisplayHandle, display

from pmg_magic.base.errors import Caution, PMGraphError
from pmg_magic.render.drawing.geometry import summary

from .arrangement import is_drawable
from .controls import LengthRow
from .history import History
from .panel import Panel, reveal
from .pictures import Plotter, still
from .readout import Readout
from .scene import scene_of
from .sketch import Sketch, View, sketch_of
from .state import State

_ERROR_COLOUR = "var(--jp-error-color1, #d32f2f)"
_WARNING_COLOUR = "var(--jp-warn-color0, #e65100)"
_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_WAITING = "Waiting for the canvas. If it does not come, reload the page, or use these menus."
_NO_SKETCH = Sketch(View(), [], [], [], None)


class Presenter:
    def __init__(self, panel: Panel, history: History) -> None:
        self._panel, self._history, self._plotter = panel, history, Plotter()
        self._shown: Readout | None = None
        self._plotted: object = None
        self._sketch, self._picture = _NO_SKETCH, ""
        self._has_canvas = False
        self._text_source: Callable[[Readout], str] | None = None
        self._still: DisplayHandle | None = None

    def display(self) -> None:
        # Spelt out, as ipywidgets 7 has no `_repr_mimebundle_`.
        view = {"version_major": 2, "version_minor": 0, "model_id": self._panel.root.model_id}
        widget = {_WIDGET_VIEW: view, "text/plain": "(The explorer needs a running Jupyter kernel.)"}
        display(widget, raw=True)
        self._still = display(self._still_bundle(), raw=True, display_id=True)

    def canvas_is_ready(self) -> None:
        self._has_canvas = True
        self._show_stand_ins()

    def toggle_text(self, source: Callable[[Readout], str]) -> None:
        self._text_source = None if source == self._text_source else source

    def refuse(self, error: PMGraphError) -> None:
        """The reason stays until something changes."""
        self._say([error.args[0]], _ERROR_COLOUR)

    def _say(self, messages: Sequence[str], colour: str) -> None:
        self._panel.message.value = "".join(
            f'<div style="color: {colour}; line-height: 1.4">{html.escape(text)}</div>' for text in messages
        )

    def show(self, readout: Readout, plotted: LengthRow | None) -> None:
        """The quick parts go first, so that the values never wait for a picture."""
        before, self._shown = self._shown, readout
        if readout is not before:
            self._panel.table.value = readout.table()
            self._sketch = self._sketched(readout, before)
            notes = readout.state.template.notes
            self._say([note for note in notes if isinstance(note, Caution)], _WARNING_COLOUR)
        too_large = summary(readout.state.template)
        self._panel.canvas.show({} if too_large else scene_of(self._history, self._sketch))
        self._show_text(readout)
        self._show_plot(readout, plotted)
        if readout is not before:
            self._show_still(too_large)
        self._show_stand_ins()

    def _sketched(self, readout: Readout, before: Readout | None) -> Sketch:
        if not is_drawable(readout.state.template):
            return _NO_SKETCH
        keeps_view = before is not None and _looks_alike(before.state, readout.state)
        return sketch_of(readout.state, self._sketch.view if keeps_view else None, readout.shading())

    def _show_text(self, readout: Readout) -> None:
        reveal(self._panel.text, self._text_source is not None)
        try:
            self._panel.text.value = self._text_source(readout) if self._text_source else ""
        except PMGraphError as error:
            self._panel.text.value = error.args[0]

    def _show_plot(self, readout: Readout, row: LengthRow | None) -> None:
        panel = self._panel
        name = panel.plotted.value
        has_value = readout.is_pm_graph or (readout.row is not None and name == "tau")
        reveal(panel.plotting, row is not None and readout.row is not None)
        panel.plot.layout.visibility = "visible" if has_value else "hidden"
        if row is not None and has_value and self._plotted != (readout, row.key, name):
            self._plotted = readout, row.key, name
            plot = self._plotter.plot(readout.state, row.key, row.top, name, readout.options.per_length)
            panel.plot.value = plot.content

    def _show_still(self, too_large: str | None) -> None:
        self._picture = too_large or ""
        if self._sketch.dots:
            picture = still(self._sketch)
            self._panel.drawing.value = picture.content
            source = "data:image/png;base64," + base64.b64encode(picture.content).decode()
            self._picture = f'<img src="{source}" width="{picture.width}" alt="The graph">'
        if self._still:
            self._still.update(self._still_bundle(), raw=True)

    def _show_stand_ins(self) -> None:
        panel, too_large = self._panel, summary(self._history.state.template)
        is_live = self._has_canvas and not too_large
        panel.caption.value = too_large or _WAITING
        reveal(panel.stage, is_live)
        reveal(panel.drawing, not is_live and bool(self._sketch.dots))
        reveal(panel.caption, not is_live)
        reveal(panel.forms, not is_live)

    def _still_bundle(self) -> dict[str, str]:
        page = f"<center>{self._picture}</center>{self._panel.table.value}"
        return {
            "text/html": f'<div class="{self._panel.still_class}">{page}</div>',
            "text/plain": self._shown.text() if self._shown else "",
        }


def _looks_alike(old: State, new: State) -> bool:
    """An edit by hand brings at most one new place. More are a new layout, which needs a new view."""
    new_places = set(new.template.pins.values()) - set(old.template.pins.values())
    return old.case == new.case and len(new_places) <= 1
