"""The explorer, driven through its widgets without a browser."""

import gc

import ipywidgets
import pytest
import sympy
from IPython.utils.capture import capture_output

from pmg_magic import PMGraphError, explore, families, parse
from pmg_magic.api.graph import graph_of
from pmg_magic.base.errors import caution
from pmg_magic.core.graph.data import data_of
from tests.support.definitions import integrate
from tests.support.explorer import captions, scene, sliders, steppers, text

pytestmark = pytest.mark.front_end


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
        panel.part.index = 1
        button.click()
        assert (explorer.graph, panel.message.value) == (parse(description), "")
        states.append(explorer.graph)
    for state in reversed(states[:-1]):
        panel.undo.click()
        assert explorer.graph == state
    assert panel.undo.disabled
    for state in states[1:]:
        panel.redo.click()
        assert explorer.graph == state
    assert panel.redo.disabled


def test_an_invalid_state_shows_its_reason_and_keeps_the_last_result():
    explorer = explore(families.dumbbell())
    panel, table = explorer._panel, explorer._panel.table.value
    panel.part.index = 1
    panel.delete.click()
    assert "not connected" in text(panel.table)
    assert "<table" not in panel.table.value
    assert explorer.graph == families.dumbbell()
    panel.undo.click()
    assert panel.table.value == table
    explorer._knobs.lengths.made[0].text.value = "-1"
    assert "negative" in panel.message.value
    panel.tail.value, panel.head.value = "1", "<b>"
    panel.add.click()
    assert "Set q(&lt;b&gt;) = 1" in panel.table.value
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
    for move in range(12):
        explorer._knobs.lengths.made[move % 3].slider.value = 1 + move
        if move % 10 == 0:
            explorer._panel.part.index = 1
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
    assert ">Warning: &lt;b&gt; may be meant.<" in explorer._panel.message.value
    explorer._panel.part.index = 1
    explorer._panel.contract.click()
    assert explorer._panel.message.value == ""


def test_indexed_names_and_many_symbols():
    edges = "; ".join(f"p_{i} -- p_{i % 9 + 1} : b_{i}" for i in range(1, 10))
    explorer = explore(f"{edges}; p_1 -- v_1_2 : 2b_1 + sqrt(2); q(v_1_2) = k", at={"b_9": "3.14159"})
    assert list(sliders(explorer)) == ["b₁", "b₂", "b₃", "b₄", "b₅", "b₆", "b₇", "b₈", "b₉"]
    assert sliders(explorer)["b₉"].text.value == "3.14159"
    assert {"b₉ = 3.14159", "p₁", "v₁,₂", "2b₁ + √2 = √2 + 2", "q = k = 1"} <= set(captions(explorer))
    circle, bridge = 8 + sympy.Rational("3.14159"), 2 + sympy.sqrt(2)
    assert (explorer.invariants.tau - circle / 12 - bridge / 4).expand() == 0


def test_the_rows_of_a_curve_and_a_cluster_picture():
    """y² = x(x − 3²·5)(x + 1) has type I₄ at 3 and I₂ at 5, and X₀(11) has type I₅."""
    explorer = explore("curve y^2 = x(x - 45)(x + 1) at 3, 5")
    (picker,) = explorer._picker.box.children
    assert (picker.options, explorer.graph.length) == (("3", "5"), 4)
    picker.value = "5"
    assert explorer.graph.length == 2
    explorer = explore("modular_curve(11)")
    assert (explorer._picker.box.children[0].value, explorer.graph.length) == ("from p = 11", 5)
    assert captions(explore("cluster ((* *)_a (* *)_b (* *)_c)"))[:3] == ["2a = 2", "2b = 2", "2c = 2"]


def test_a_length_beyond_floats():
    explorer = explore("theta()")
    sliders(explorer)["L₁ 1–2"].text.value = "10^400"
    assert (explorer.graph.length, explorer._panel.message.value) == (10**400 + 2, "")


def test_a_graph_too_large_to_draw_keeps_its_forms():
    explorer = explore("cycle(400)")
    panel = explorer._panel
    assert "too large to draw" in panel.caption.value
    assert (panel.stage.layout.display, panel.forms.layout.display) == ("none", None)
    assert "edges" not in scene(explorer)
    panel.part.index = 1
    panel.contract.click()
    assert float(explorer.invariants.tau) == pytest.approx(399 / 12)


def test_the_magic_alone_starts_blank(shell):
    with capture_output():
        shell.run_cell("%pmgraph --interact -o r").raise_error()
    report = shell.user_ns["r"]
    assert len(report) == 0
    assert "no graph yet" in repr(report.explorer)
    assert isinstance(repr(report), str)
    assert report.explorer.to_cell() == "%pmgraph --interact"
    with pytest.raises(PMGraphError, match="no graph yet"):
        _ = report.explorer.invariants


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("--minimize phi theta()", "cannot use --minimize"),
        ("--export t.tex theta()", "does not export"),
        ("--maximize phi theta()", "cannot use --maximize"),
        ("for n in 2..; ladder(n)", "range with no end"),
        ("theta(a, b, c); prove phi >= ell/27", "`prove`"),
        ("theta(); column s = phi", "`column`"),
        ("theta(); where phi > 0", "`where`"),
        ("curve y^2 = x^3 + 1", "none with an edge"),
        ("--generic", "needs a graph"),
        ("--at a=1", "no symbol a"),
    ],
)
def test_what_it_cannot_take_is_refused(shell, line, reason):
    with pytest.raises(PMGraphError, match=reason):
        shell.run_line_magic("pmgraph", f"--interact {line}")


@pytest.mark.parametrize("option", ["--jobs 2", "--format text", "--show steps", "--show clusters"])
def test_an_option_that_it_has_no_use_for_still_opens_it_with_a_warning(shell, option):
    """The first release took these, so a notebook that has them must keep running."""
    explorer = shell.run_line_magic("pmgraph", f"--interact {option} theta()").explorer
    assert explorer.graph == families.theta()
    assert f"no use for {option.split()[0]}" in text(explorer._panel.message)


def test_settings_for_ordinary_cells_do_not_bar_it(shell):
    shell.run_line_magic("config", "PMGraphMagics.show = 'steps'")
    shell.run_line_magic("config", "PMGraphMagics.jobs = 2")
    assert shell.run_line_magic("pmgraph", "--interact theta()").explorer.graph == families.theta()
