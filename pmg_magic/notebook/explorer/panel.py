"""The explorer's widgets, and where each stands."""

from __future__ import annotations

import sys
import uuid
from collections.abc import Iterable

import ipywidgets as widgets

from pmg_magic.core.evaluation.invariants import NAMES

from .canvas import Canvas
from .controls import sized

_OVERLAYS = {
    "none": "",  # ipywidgets would take None as nothing selected
    "admissible measure": "admissible",
    "canonical measure": "canonical",
    "Green function g(x, x)": "green",
}
# Rows of one height, whether they hold a fraction or an integer, so that the table stands still.
_STYLE = """
.pmg-explorer textarea {font-family: monospace}
.pmg-explorer .widget-html-content {line-height: 1.15}
.pmg-explorer table {width: 100%; margin: 2px 0 !important}
.pmg-explorer td {height: 39px; padding-top: 0 !important; padding-bottom: 0 !important}
"""


def _row(*children: widgets.Widget) -> widgets.Box:
    return widgets.Box(children, layout=widgets.Layout(flex_flow="row wrap", align_items="center"))


def _column(width: str, *children: widgets.Widget) -> widgets.VBox:
    return widgets.VBox(children, layout=sized(width, overflow="hidden"))


def _menu(label: str, width: str, options: Iterable[tuple[str, str]] = ()) -> widgets.Dropdown:
    return widgets.Dropdown(
        options=list(options), description=label, style={"description_width": "initial"}, layout=sized(width)
    )


def _button(label: str, tooltip: str) -> widgets.Button:
    return widgets.Button(description=label, tooltip=tooltip, layout=sized("auto"))


def _picture(width: str, height: str) -> widgets.Image:
    # A fixed frame, so that nothing below it moves when the picture changes.
    return widgets.Image(format="png", layout=sized(width, height=height, object_fit="contain"))


def _must_wait_for_canvas() -> bool:
    """In ipywidgets 7 a box fails with any of its children, so the canvas joins only once it has loaded.

    Colab cannot wait, as it loads a widget only to show it.
    """
    return widgets.__version__.startswith("7.") and "google.colab" not in sys.modules


class Panel:
    def __init__(self, cases: widgets.Box) -> None:
        # While the widgets live, they hide the still picture that a reopened notebook falls back on.
        self.still_class = f"pmg-still-{uuid.uuid4().hex[:8]}"
        style = f"<style>{_STYLE}.{self.still_class} {{display: none}}</style>"

        self.undo = _button("Undo", "Take back the last change (Ctrl+Z)")
        self.redo = _button("Redo", "Make it again (Ctrl+Shift+Z)")
        self.delete = _button("Delete", "Delete the chosen edge or vertex (Del)")
        self.contract = _button("Contract", "Shrink the chosen edge to a point, keeping the genus (Alt+C)")
        self.subdivide = _button("Subdivide", "Cut the chosen edge in half (Alt+S)")
        self.tidy = _button("Tidy", "Lay the graph out anew")
        tools = _row(self.undo, self.redo, self.delete, self.contract, self.subdivide, self.tidy)
        tools.add_class("pmg-tools")

        self.canvas = Canvas()
        self.stage = widgets.Box([] if _must_wait_for_canvas() else [self.canvas])
        # These do the canvas's work until it has loaded, and for a graph too large to draw.
        self.drawing = _picture("560px", "280px")
        self.caption = widgets.Label()
        self.part = _menu("choose", "200px")
        self.tail, self.head = (
            widgets.Combobox(placeholder=end, layout=sized("72px")) for end in ("from", "to")
        )
        self.length = widgets.Text(placeholder="length", layout=sized("72px"))
        self.add = _button("Add edge", "A new name makes a new vertex")
        self.forms = _row(self.part, self.tail, self.head, self.length, self.add)

        self.message = widgets.HTML()

        # Half a row shows that there are more to scroll to.
        self.lengths = widgets.VBox(layout={"max_height": "400px", "overflow": "hidden auto"})
        self.counts = _row()
        self.plotted = _menu("plot", "88px", zip("τθφλεZ", NAMES, strict=True))
        self.against = _menu("against", "170px")
        self.plot = _picture("266px", "184px")
        self.plotting = _column("272px", _row(self.plotted, self.against), self.plot)
        below = _row(_column("290px", cases, self.lengths, self.counts), self.plotting)
        below.layout.align_items = "flex-start"
        drawing = [self.stage, self.drawing, self.caption, self.forms]
        left = _column("576px", tools, *drawing, self.message, below)

        self.per_length = widgets.Checkbox(description="per length", indent=False, layout=sized("100px"))
        self.decimal = widgets.Checkbox(description="decimals only", indent=False, layout=sized("120px"))
        self.table = widgets.HTML(layout=widgets.Layout(overflow="auto hidden", min_height="388px"))
        self.overlay = _menu("overlay", "264px", _OVERLAYS.items())
        self.as_cell = _button("As a cell", "This graph, with its pins, as a %%pmgraph cell")
        self.as_latex = _button("As LaTeX", "This table as LaTeX")
        self.as_tikz = _button("As TikZ", "This drawing as a tikzpicture")
        self.text = widgets.Textarea(rows=8, layout=sized("auto", display="none"))
        switches, exports = (
            _row(self.per_length, self.decimal),
            _row(self.as_cell, self.as_latex, self.as_tikz),
        )
        right = widgets.VBox(
            [switches, self.table, self.overlay, exports, self.text],
            layout={"flex": "1 1 290px", "min_width": "0", "max_width": "480px"},
        )

        styles = widgets.HTML(style, layout={"display": "none"})
        self.root = widgets.Box([left, right, styles], layout={"flex_flow": "row wrap"})
        self.root.add_class("pmg-explorer")

    def close(self) -> None:
        close_tree(self.root)
        close_tree(self.canvas)


def reveal(widget: widgets.DOMWidget, is_shown: bool) -> None:
    widget.layout.display = None if is_shown else "none"


def close_tree(widget: widgets.Widget) -> None:
    for part in (
        *getattr(widget, "children", ()),
        getattr(widget, "layout", None),
        getattr(widget, "style", None),
    ):
        if isinstance(part, widgets.Widget):
            close_tree(part)
    widget.close()
