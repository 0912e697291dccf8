"""The explorer's widgets, and where each stands."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from pmg_magic.core.evaluation.invariants import NAMES

from .controls import sized

_GREEK = dict(zip(NAMES, "τθφλεZ", strict=True))
_OVERLAYS = {
    "none": "",  # ipywidgets would take None as nothing selected
    "admissible measure": "admissible",
    "canonical measure": "canonical",
    "Green function g(x, x)": "green",
}
_COLUMN = "340px"
# Rows of one height, whether they hold a fraction or an integer, so that the table stands still.
_TABLE_STYLE = """
.pmg-explorer .widget-html-content {line-height: 1.15}
.pmg-explorer table {width: 100%}
.pmg-explorer td {height: 40px; padding-top: 0 !important; padding-bottom: 0 !important}
"""


def _row(*children: Any) -> widgets.Box:
    return widgets.Box(children, layout=widgets.Layout(flex_flow="row wrap", align_items="center"))


def _column(*children: Any) -> widgets.VBox:
    return widgets.VBox(children, layout=sized(_COLUMN, overflow="hidden"))


def _menu(label: str, width: str, options: Any = ()) -> widgets.Dropdown:
    return widgets.Dropdown(
        options=options, description=label, style={"description_width": "initial"}, layout=sized(width)
    )


def _button(label: str, tooltip: str) -> widgets.Button:
    return widgets.Button(description=label, tooltip=tooltip, layout=sized("auto"))


def _picture() -> widgets.Image:
    # A fixed frame, so that nothing below it moves when the picture changes.
    return widgets.Image(format="png", layout=sized("336px", height="250px", object_fit="contain"))


class Panel:
    def __init__(self, cases: widgets.Box, style: str) -> None:
        self.lengths = widgets.VBox(layout=widgets.Layout(max_height="200px", overflow="hidden auto"))
        self.counts = _row()
        self.drawing, self.plot = _picture(), _picture()
        self.table = widgets.HTML(layout=sized("296px", overflow="auto hidden"))
        self.message = widgets.HTML(layout=widgets.Layout(min_height="28px"))
        self.per_length = widgets.Checkbox(description="per length", indent=False, layout=sized("100px"))
        self.decimal = widgets.Checkbox(description="decimals only", indent=False, layout=sized("120px"))
        self.overlay = _menu("overlay", "236px", _OVERLAYS)
        self.plotted = _menu("plot", "96px", {letter: name for name, letter in _GREEK.items()})
        self.against = _menu("against", "170px")
        self.edge = _menu("edge", "170px")
        self.delete = _button("Delete", "Delete this edge")
        self.contract = _button("Contract", "Shrink this edge to a point, keeping the genus")
        self.tail, self.head = (
            widgets.Combobox(placeholder=end, layout=sized("72px")) for end in ("from", "to")
        )
        self.length = widgets.Text(placeholder="length", layout=sized("72px"))
        self.add = _button("Add edge", "A new name makes a new vertex")
        self.undo = _button("Undo", "Take back the last change")
        self.as_cell = _button("As a cell", "The current graph as a %%pmgraph cell")
        self.as_latex = _button("As LaTeX", "The current table as LaTeX")
        self.text = widgets.Textarea(
            rows=8, layout=widgets.Layout(width="680px", max_width="98%", display="none")
        )
        left = _column(self.drawing, self.overlay, cases, self.lengths, self.counts)
        middle = _column(
            self.plot,
            _row(self.plotted, self.against),
            _row(self.edge, self.delete, self.contract),
            _row(self.tail, self.head, self.length, self.add),
            _row(self.undo, self.as_cell, self.as_latex),
        )
        right = widgets.VBox([_row(self.per_length, self.decimal), self.table], layout=sized("300px"))
        styles = widgets.HTML(f"<style>{_TABLE_STYLE}{style}</style>", layout=widgets.Layout(display="none"))
        columns = widgets.Box([left, middle, right], layout=widgets.Layout(flex_flow="row wrap"))
        self.root = widgets.VBox([columns, self.message, self.text, styles])
        self.root.add_class("pmg-explorer")


def close_tree(widget: widgets.Widget) -> None:
    for part in (
        *getattr(widget, "children", ()),
        getattr(widget, "layout", None),
        getattr(widget, "style", None),
    ):
        if isinstance(part, widgets.Widget):
            close_tree(part)
    widget.close()
