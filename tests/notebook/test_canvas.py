"""What the canvas's messages do, and what it is given to paint."""

import json
import random

import numpy as np
import pytest
import sympy

from pmg_magic import explore, families, parse
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.drawing.geometry import layout
from tests.support.definitions import integrate
from tests.support.explorer import captions, deliver, edge, scene, send, sliders, text, vertex

pytestmark = pytest.mark.front_end


def test_a_graph_from_nothing_says_at_each_step_what_is_missing():
    explorer = explore(per_length=True)
    steps = [
        ("add", {"place": [0, 0]}, "Set q(v_1) = 1"),
        ("add", {"place": [1.5, 0.25]}, "no path joins v₁ to v₂"),
        ("join", {"tail": 0, "head": 1}, "K is not effective"),
        ("join", {"tail": 1, "head": 0}, "1/12"),
        ("join", {"tail": 0, "head": 1}, "1/27"),
    ]
    for action, fields, shown in steps:
        assert send(explorer, action, **fields) == ""
        assert shown in text(explorer._panel.table)
    assert explorer.invariants.phi == sympy.Rational(1, 27)
    assert explorer.to_cell().endswith("pin v_1 = (0, 0)\npin v_2 = (1.5, 0.25)\n")


def test_a_half_drawn_graph_is_kept_in_the_cell_and_the_still():
    explorer = explore("theta(1, 2, 3)")
    picture = bytes(explorer._panel.drawing.value)
    send(explorer, "add", place=[2, 0])
    send(explorer, "join", tail=2, head=2)
    assert parse(explorer.to_cell().partition("\n")[2] + "2 -- 3") == parse("theta(1, 2, 3); 3 -- 3; 2 -- 3")
    assert bytes(explorer._panel.drawing.value) != picture
    explorer._panel.as_latex.click()
    assert "not connected" in explorer._panel.text.value


@pytest.mark.parametrize(
    ("part", "typed", "caption", "description"),
    [
        (edge(0), "a = 5/2", "a = 5/2", "theta(5/2, 5/2, 1)"),
        (edge(0), "7", "7", "theta(7, 1, 1)"),
        (edge(2), "alpha = 3.14159", "α = 3.14159", "theta(1, 1, 3.14159)"),
        (edge(2), "3a", "3a = 3", "theta(1, 1, 3)"),
        (edge(2), "10^12/7", "≈ 1.429e+11", "theta(1, 1, 10^12/7)"),
        (vertex(1), "2", "q = 2", "theta(); q(2) = 2"),
        (vertex(1), "k = 3", "q = k = 3", "theta(); q(2) = 3"),
    ],
)
def test_typing_in_place(part, typed, caption, description):
    explorer = explore("theta(a, a, 1)")
    assert send(explorer, "write", part=part, text=typed) == ""
    assert caption in captions(explorer)
    assert explorer.graph == parse(description)
    send(explorer, "undo")
    assert captions(explorer)[:3] == ["a = 1", "a = 1", "1"]


def test_subdividing_changes_no_value_and_deleting_a_vertex_takes_its_edges():
    explorer = explore("complete(4, a); 1 -- 1 : 3", at={"a": 2})
    before = explorer.invariants.as_dict()
    for number in 6, 0:
        send(explorer, "choose", part=edge(number))
        assert send(explorer, "subdivide") == ""
    assert (len(explorer.graph.vertices), explorer.invariants.as_dict()) == (6, before)
    assert captions(explorer)[:2] == ["a/2 = 1", "a/2 = 1"]
    send(explorer, "choose", part=vertex(3))
    send(explorer, "delete")
    assert explorer.graph == parse("1 -- m_2 -- 2; 1 -- 3 -- 2 : 2; 1 -- m_1 -- 1 : 3/2")


def test_an_edited_graph_loses_the_name_that_it_no_longer_deserves():
    explorer = explore("graph 2.2.3; theta()")
    send(explorer, "move", vertex=0, place=[-1, 0])
    assert explorer.graph.name == "2.2.3"
    send(explorer, "join", tail=0, head=0)
    assert explorer.graph.name is None


def test_bad_messages_change_nothing_and_say_so():
    explorer, good = explore("theta(a, b_1, 1)"), {"numbering": 0}
    for content, reason in [
        ([], "content"),
        ({}, "action"),
        ({"action": "__init__"}, "action"),
        ({"action": "add", "place": [float("nan"), 0]}, "place"),
        ({"action": "add", "place": [10**400, 0]}, "place"),
        ({"action": "add", "place": ["1", True]}, "place"),
        ({"action": "add", "place": [1, 0]}, "Another vertex"),
        ({"action": "join", "tail": 0, "head": -1, **good}, "head"),
        ({"action": "join", "tail": True, "head": 1, **good}, "tail"),
        ({"action": "join", "tail": 0, "head": 1, "numbering": 7}, "graph changed"),
        ({"action": "write", "part": edge(3), "text": "1", **good}, "edge"),
        ({"action": "write", "part": edge(0), "text": 1, **good}, "text"),
        ({"action": "write", "part": edge(0), "text": "1" * 20_000, **good}, "too long"),
        ({"action": "write", "part": edge(0), "text": "__import__('os')", **good}, "length of the edge"),
        ({"action": "write", "part": edge(0), "text": "", **good}, "length of the edge"),
        ({"action": "write", "part": edge(0), "text": "a = -1", **good}, "negative"),
        ({"action": "write", "part": edge(0), "text": "2a = 1", **good}, "Only a symbol"),
        ({"action": "write", "part": edge(0), "text": "a = c", **good}, "must be a number"),
        ({"action": "write", "part": edge(0), "text": "b1", **good}, "print them alike"),
        ({"action": "write", "part": vertex(0), "text": "1/2", **good}, "q is a genus"),
        ({"action": "contract"}, "No edge is chosen"),
        ({"action": "delete"}, "Nothing is chosen"),
    ]:
        state, explorer._panel.message.value = explorer._history.state, ""
        assert reason in deliver(explorer, content), content
        assert reason in send(explorer, "release")
        assert explorer._history.state is state


def test_a_click_on_an_old_picture_cannot_delete_another_edge():
    explorer = explore("banana(4)")
    old = scene(explorer)["numbering"]
    for _ in range(2):
        deliver(explorer, {"action": "choose", "part": edge(1), "numbering": old})
        deliver(explorer, {"action": "delete"})
    assert len(explorer.graph.edges) == 3


@pytest.mark.parametrize(
    ("mode", "values"),
    [(None, ["= 6/11", "= 5/11", "= 5/22"]), ("float", ["≈ 0.545455", "≈ 0.454545", "≈ 0.227273"])],
)
def test_hovering_tells_the_resistance_and_the_densities(mode, values):
    """The other two edges have R = 6/5, so r = 1·R/(1 + R) and the canonical density is 1/(1 + R)."""
    explorer, told = explore("theta(a, 2, 3)", mode=mode), []
    explorer._panel.canvas.send = told.append
    send(explorer, "inspect", part=edge(0))
    send(explorer, "inspect", part=edge(9))
    names = ["resistance r(1, 2)", "canonical density", "admissible density"]
    assert [message["lines"] for message in told] == [["length a = 1", *map("{} {}".format, names, values)]]


@pytest.mark.parametrize(
    "description",
    ["dumbbell(); 1 -- 2", "wheel(4)", "cycle(4)", "hexagonal_torus(2, 2)", "ladder(3); 1 -- 5"],
)
@pytest.mark.parametrize("is_moved", [False, True])
def test_the_cell_and_the_tikz_give_the_picture_that_was_arranged(shell, tmp_path, description, is_moved):
    explorer = explore(description)
    if is_moved:
        assert send(explorer, "move", vertex=1, place=[1.87, -0.63]) == ""
    shell.run_cell(
        explorer.to_cell().replace("%%pmgraph", "%%pmgraph --quiet -o r --export g.tikz")
    ).raise_error()
    explorer._panel.as_tikz.click()
    assert explorer._panel.text.value in (tmp_path / "g.tikz").read_text("utf-8")

    def normalized(points):
        points = np.array(points) - np.mean(points)
        return points / np.abs(points).max()

    figure = layout(data_of(shell.user_ns["r"].graph))
    on_canvas = [complex(x, -y) for x, y in (vertex["at"] for vertex in scene(explorer)["vertices"])]
    in_figure = [dot.centre for dot in figure.dots]
    for number, drawn in enumerate(scene(explorer)["edges"]):
        strokes = [stroke for stroke in figure.strokes if stroke.edge == number]
        if len(strokes) == 1:  # a label may interrupt it
            on_canvas += [complex(x, -y) for piece in drawn["curve"] for x, y in piece]
            in_figure += strokes[0].curve.ravel().tolist()
    assert len(on_canvas) > 2 * len(figure.dots)
    assert normalized(on_canvas) == pytest.approx(normalized(in_figure), abs=1e-3)


def test_the_view_stands_still_until_the_graph_leaves_it():
    explorer = explore(families.complete(3))
    view = scene(explorer)["view"]
    send(explorer, "move", vertex=0, place=[0.2, 0.1])
    assert scene(explorer)["view"] == view
    send(explorer, "move", vertex=0, place=[40, 0])
    assert scene(explorer)["view"]["scale"] < view["scale"]
    explorer._panel.tidy.click()
    assert scene(explorer)["view"]["scale"] >= view["scale"]


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_keep_the_picture_whole_and_the_values_right(seed):
    draw, explorer = random.Random(seed), explore("theta(a, 2, 3); q(*) = 1", show="measures")
    explorer._presenter._show_plot = explorer._presenter._show_still = lambda *_: None  # they are slow
    checked = 0
    for _ in range(50):
        vertices, edges = (range(len(scene(explorer)[kind])) for kind in ("vertices", "edges"))
        place = [draw.uniform(-2, 2), draw.uniform(-1, 1)]
        action = draw.choice(
            ["add", "move", "join", "join", "delete", "contract", "subdivide", "undo", "redo"]
        )
        if edges:
            send(explorer, "choose", part=edge(draw.choice(edges)))
        ends = {name: draw.choice(vertices) for name in ("vertex", "tail", "head")}
        send(explorer, action, place=place, **ends)
        shown = json.loads(json.dumps(scene(explorer), allow_nan=False))
        for drawn in shown["edges"]:
            tail, head = (shown["vertices"][end]["at"] for end in drawn["ends"])
            assert [*drawn["curve"][0][0], *drawn["curve"][-1][-1]] == pytest.approx([*tail, *head], abs=1)
        assert all((np.abs(vertex["at"]) < np.divide(shown["size"], 2)).all() for vertex in shown["vertices"])
        if "φ" in text(explorer._panel.table) and 0 < len(shown["edges"]) < 6 and checked < 3:
            assert len(explorer.graph.edges) == len(shown["edges"])
            assert explorer.invariants.as_dict() == integrate(explorer.graph)
            checked += 1
    assert checked


def test_a_symbol_typed_beside_a_slider_gets_its_own():
    explorer = explore("theta(1, 2, 3)")
    sliders(explorer)["L₂ 1–2"].text.value = "t"
    assert list(sliders(explorer)) == ["t"]
    assert explorer.graph == families.theta(1, 1, 3)
