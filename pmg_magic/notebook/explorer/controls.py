"""The explorer's rows of controls. Rows are reused as the graph changes, so that none is ever leaked."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

import ipywidgets as widgets
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.algebra.values import to_decimal
from pmg_magic.dsl.evaluate import Case

from .spelling import pretty, typed
from .state import Knob, Part

_STEPS = 100


def sized(width: str, **more: str) -> widgets.Layout:
    return widgets.Layout(width=width, flex="0 0 auto", **more)


def on_change(widget: widgets.Widget, action: Callable[[Any], None]) -> None:
    widget.observe(lambda change: action(change["new"]), "value")


class LengthRow:
    """A slider beside a box that takes any exact value."""

    def __init__(self, turn: Callable[[Knob, object], None]) -> None:
        self.key: Knob = -1
        self._step = fmpq(5, _STEPS)
        self.label = widgets.Label(layout=sized("auto", min_width="68px", justify_content="flex-end"))
        self.slider = widgets.IntSlider(min=1, max=_STEPS, readout=False, layout={"min_width": "60px"})
        self.text = widgets.Text(continuous_update=False, layout=sized("76px"))
        self.box = widgets.HBox([self.label, self.slider, self.text], layout=sized("268px"))
        on_change(self.slider, lambda position: turn(self.key, self._step * position))
        on_change(self.text, lambda text: turn(self.key, text))

    @property
    def top(self) -> float:
        return float(self._step * _STEPS)

    def show(self, key: Knob, label: str, value: Scalar) -> None:
        size = abs(float(to_decimal(value, 17)))  # infinite, if it is beyond floats
        if key != self.key or not float(self._step) <= size <= self.top:
            self._step = fmpq(5, _STEPS)
            for _ in range(100):  # the decade that holds the value
                self._step *= 10 if size > self.top else fmpq(1, 10) if 0 < size < float(self._step) else 1
        self.key, self.label.value, self.text.value = key, label, typed(value)
        self.slider.value = round(min(size, self.top) / float(self._step))


class CountRow:
    """A stepper for q at a vertex, or for a symbol in q."""

    def __init__(self, step: Callable[[Part | Knob, int], None]) -> None:
        self.key: Part | Knob = -1
        self.label = widgets.Label(layout=sized("auto", min_width="68px", justify_content="flex-end"))
        self.stepper = widgets.BoundedIntText(min=0, max=10**15, layout=sized("52px"))
        self.box = widgets.HBox([self.label, self.stepper], layout=sized("auto"))
        on_change(self.stepper, lambda count: step(self.key, count))

    def show(self, key: Part | Knob, label: str, value: Scalar) -> None:
        self.key, self.label.value, self.stepper.value = key, label, scalars.whole_number(value) or 0


Row = TypeVar("Row", LengthRow, CountRow)


class Rows(Generic[Row]):
    def __init__(self, make: Callable[[], Row], box: widgets.Box) -> None:
        self._make: Callable[[], Row] = make
        self.box = box
        self.made: list[Row] = []

    def show(self, entries: Sequence[tuple[Part | Knob, str, Scalar]]) -> None:
        self.made += [self._make() for _ in range(len(entries) - len(self.made))]
        for row, entry in zip(self.made, entries, strict=False):
            row.show(*entry)
        self.box.children = [row.box for row in self.made[: len(entries)]]


class CasePicker:
    """A slider for each `for` variable, and a menu if the description has several graphs."""

    def __init__(self, cases: Sequence[Case], choose: Callable[[int], None]) -> None:
        variables = list(dict.fromkeys(name for case in cases for name in case.parameters))
        settings = [
            tuple(mention(c.parameters[v]) if v in c.parameters else "–" for v in variables) for c in cases
        ]
        seen: dict[object, int] = {}
        self._coordinates = []
        for case, setting in zip(cases, settings, strict=True):
            count = seen[case.name, setting] = seen.get((case.name, setting), 0) + 1
            self._coordinates.append(
                (f"{case.name} ({count})" if case.name and count > 1 else case.name or str(count), *setting)
            )
        self._pickers: dict[int, widgets.ValueWidget] = {}
        for axis, label in enumerate(["graph", *variables]):
            options = list(dict.fromkeys(coordinates[axis] for coordinates in self._coordinates))
            if len(options) > 1:
                kind = widgets.SelectionSlider if axis else widgets.Dropdown
                style = {"description_width": "68px"}
                picker = kind(options=options, description=pretty(label), style=style, layout=sized("268px"))
                on_change(picker, lambda _, axis=axis: choose(self._nearest(axis)))  # type: ignore[misc]
                self._pickers[axis] = picker
        # What all the rows share has nothing to pick, but says what is on show, as a curve's only prime does.
        shared = [
            f"{pretty(variable)} = {value}"
            for axis, (variable, value) in enumerate(zip(variables, settings[0], strict=True), 1)
            if axis not in self._pickers
        ]
        if cases[0].name and 0 not in self._pickers:
            shared.insert(0, cases[0].name)
        origin = [widgets.Label(f"from {', '.join(shared)}")] if shared else []
        self.box = widgets.VBox([*origin, *self._pickers.values()])

    def _nearest(self, moved: int) -> int:
        """Not every combination is a row, so the picker that moved has its way and the others follow."""

        def agreement(case: int) -> tuple[bool, int]:
            agrees = {axis: self._coordinates[case][axis] == p.value for axis, p in self._pickers.items()}
            return agrees[moved], sum(agrees.values())

        return max(range(len(self._coordinates)), key=agreement)

    def show(self, case: int) -> None:
        for axis, picker in self._pickers.items():
            picker.value = self._coordinates[case][axis]
