"""The explorer, driven through its widgets without a browser."""

import gc
import re

import ipywidgets
import pytest
import sympy
from IPython.utils.capture import capture_output

from pmg_magic import explore, families, parse
from pmg_magic.api.graph import graph_of
from pmg_magic.base.errors import caution
from pmg_magic.core.graph.data import data_of
from tests.support.definitions import integrate

pytestmark = pytest.mark.front_end


def sliders(explorer):
    return {
        row.label.value: row for row in explorer._lengths.made if row.box in explorer._panel.lengths.children
    }


def steppers(explorer):
    return {row.label.value: row.stepper for row in explorer._counts.made}


def text(widget):
    return re.sub("<[^>]*>", "", widget.value)


def test_a_slider_and_a_typed_value_for_each_symbol():
    explorer = explore("theta(a, b, 1); q(1) = k", at={"b": 2})
    panel, before = explorer._panel, (explorer._panel.drawing.value, explorer._panel.plot.value)
    assert list(sliders(explorer)) == ["a", "b"]
    sliders(explorer)["a"].slider.value = 30
    sliders(explorer)["b"].text.value = "100/3"
    steppers(explorer)["k"].value = 2
    steppers(explorer)["q(2)"].value = 1
    assert explorer.graph == parse("theta(3/2, 100/3, 1); q(1) = 2; q(2) = 1")
    assert explorer.invariants.as_dict() == integrate(explorer.graph)
    assert str(explorer.invariants.phi.p) in text(panel.table)
    assert sliders(explorer)["a"].text.value == "3/2"
    assert panel.drawing.value != before[0]
    assert panel.plot.value != before[1]


def test_edits_and_undo():
    explorer = explore(families.theta(1, 2, 3))
    panel, states = explorer._panel, [explorer.graph]
    panel.tail.value, panel.head.value, panel.length.value = "1", "1", "5"
    for button, description in [
        (panel.add, "theta(1, 2, 3); 1 -- 1 : 5"),
        (panel.delete, "1 -- 2 : 2; 1 -- 2 : 3; 1 -- 1 : 5"),
        (panel.contract, "1 -- 1 : 3; 1 -- 1 : 5"),
        (panel.contract, "1 -- 1 : 5; q(1) = 1"),
        (panel.contract, "vertex 1; q(1) = 2"),
    ]:
        button.click()
        assert (explorer.graph, panel.message.value) == (parse(description), "")
        states.append(explorer.graph)
    for state in reversed(states[:-1]):
        panel.undo.click()
        assert explorer.graph == state
    assert panel.undo.disabled


def test_an_invalid_state_shows_its_reason_and_keeps_the_last_result():
    explorer = explore(families.dumbbell())
    panel, table = explorer._panel, explorer._panel.table.value
    panel.delete.click()
    assert "not connected" in panel.message.value
    assert (explorer.graph, panel.table.value) == (families.dumbbell(), table)
    panel.undo.click()
    assert panel.message.value == ""
    explorer._lengths.made[0].text.value = "-1"
    assert "negative" in panel.message.value
    panel.tail.value, panel.head.value = "1", "<b>"
    panel.add.click()
    assert "Set q(&lt;b&gt;) = 1" in panel.message.value
    assert explorer.graph == families.dumbbell()
    steppers(explorer)["q(<b>)"].value = 1
    assert (explorer.graph.genus, panel.message.value) == (3, "")


def test_a_for_variable_gets_a_slider():
    explorer = explore("for n in 2..6; ladder(n, a, 1)", at={"a": 2})
    (picker,) = explorer._picker.box.children
    picker.value = "5"
    assert explorer.graph == families.ladder(5, 2, 1)
    explorer._panel.undo.click()
    assert (picker.value, explorer.graph) == ("2", families.ladder(2, 2, 1))


def test_switches_overlays_and_buttons(shell):
    explorer = explore("complete(4, a)")
    panel, pictures = explorer._panel, set()
    panel.per_length.value = True
    assert explorer.invariants.phi == sympy.Rational(17, 288)
    for overlay in ("", "admissible", "canonical", "green"):
        panel.overlay.value = overlay
        pictures.add(bytes(panel.drawing.value))
    assert len(pictures) == 4
    panel.as_latex.click()
    assert "{17}{288}" in panel.text.value
    panel.as_cell.click()
    panel.decimal.value = True
    again = shell.run_cell(panel.text.value).result
    assert again.graph == explorer.graph
    assert again.invariants.phi == explorer.invariants.phi == pytest.approx(17 / 288)


def test_nothing_leaks_over_many_moves():
    def census():
        gc.collect()
        things = gc.get_objects()
        figures = sum(type(thing).__name__ == "Figure" for thing in things)
        open_widgets = sum(
            issubclass(type(thing), ipywidgets.Widget) and thing.comm is not None for thing in things
        )
        return open_widgets, figures

    start = census()
    explorer = explore(families.theta())
    before = census()
    for move in range(40):
        explorer._lengths.made[move % 3].slider.value = 1 + move
        if move % 10 == 0:
            explorer._panel.contract.click()
            explorer._panel.undo.click()
    assert census() == before
    explorer.close()
    assert census()[0] == start[0]


def test_the_magic_leaves_a_still_result_and_a_way_to_the_graph(shell):
    with capture_output() as captured:
        shell.run_cell("%%pmgraph --interact -o r\ntheta(a, b, c)").raise_error()
    widget, still = (output.data for output in captured.outputs)
    assert "application/vnd.jupyter.widget-view+json" in widget
    assert "data:image/png" in still["text/html"]
    assert "5/9" in still["text/plain"]
    assert shell.user_ns["r"].explorer.graph == families.theta()


def test_the_overlay_menu_shows_its_choice_of_none():
    overlay = explore("theta()")._panel.overlay
    overlay.index = 1
    overlay.index = 0
    assert explore("theta()")._panel.overlay.label == overlay.label == "none"


def test_a_warning_about_the_input_stays_until_the_graph_is_edited():
    explorer = explore(graph_of(data_of(families.theta()).noting(caution("<b> may be meant."))))
    assert text(explorer._panel.message) == "Warning: &lt;b&gt; may be meant."
    explorer._panel.contract.click()
    assert explorer._panel.message.value == ""
