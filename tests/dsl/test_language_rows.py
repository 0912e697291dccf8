"""Descriptions of several rows: `graph`, `for`, `stable_graphs` and lists."""

import inspect

import numpy as np
import pytest
import sympy
from sympy import Rational

from pmg_magic import families
from pmg_magic.api.graph import PMGraph
from pmg_magic.base.errors import DescriptionError, InvalidLengthError
from pmg_magic.dsl.evaluate import evaluate
from pmg_magic.sources.catalog.families import EDGE_COUNTS, FAMILIES
from tests.support.descriptions import q_of, refusal, table

a, b, n = sympy.symbols("a b n")


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("2..5", [2, 3, 4, 5]),
        ("2…3:", [2, 3]),
        ("5..22 by 5", [5, 10, 15, 20]),
        ("0.1..0.3 by 0.1", [Rational(1, 10), Rational(1, 5), Rational(3, 10)]),
        ("3..1 by -1", [3, 2, 1]),
        ("1, 1/2, 2b", [1, Rational(1, 2), 2 * b]),
        ("1..2, 10, 20..40 by 20", [1, 2, 10, 20, 40]),
        ("b..3b by b", [b, 2 * b, 3 * b]),
        ("[1, 2]", [1, 2]),
        ("{1, 2}", [1, 2]),
        ("$array, $span, $top", [Rational(1, 2), 1, 7, 9, 3]),
        ("2..$top", [2, 3]),
    ],
)
def test_values_of_for(values, expected):
    rows = table(f"for x in {values}\np -- s : x", array=np.array([0.5, 1]), span=range(7, 10, 2), top=3)
    assert rows == [(None, {"x": value}, value) for value in expected]


def test_several_fors_give_all_combinations_and_may_use_earlier_variables():
    rows = table("banana(m, x); for m in 1..2; let top = m + 1; for x in 2..top; for y in 5, 6; 1 -- 1 : y")
    assert [(*row[1].values(), row[2]) for row in rows] == [
        (1, 2, 5, 7),
        (1, 2, 6, 8),
        (2, 2, 5, 9),
        (2, 2, 6, 10),
        (2, 3, 5, 11),
        (2, 3, 6, 12),
    ]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("graph K4 - e   # a comment", "K4 - e"),
        ("graph Zhang's example 1.2 (a)", "Zhang's example 1.2 (a)"),
        ("graph Abel–Jacobi", "Abel–Jacobi"),
        ('graph "a -- b; #1"', "a -- b; #1"),
        ("graph “curly”", "curly"),
        ("graph", None),
        *((f"graph {name}", name) for name in ["<b>x</b>", "a_b%", r"\input{x}", "$x$", "=1+1"]),
    ],
)
def test_a_graphs_name(line, name):
    (case,) = evaluate(f"{line}\np -- s")
    assert case.name == case.data.name == name


def test_what_comes_before_the_first_graph_is_shared():
    text = "let c = 10; for a in 1, 2; q(*) = 1\n"
    text += "graph A; p -- s : a + c\ngraph B; for k in 3; cycle(k, a); q(1) = 0"
    assert table(text) == [
        ("A", {"a": 1}, 11),
        ("A", {"a": 2}, 12),
        ("B", {"a": 1, "k": 3}, 3),
        ("B", {"a": 2, "k": 3}, 6),
    ]
    assert [list(q_of(case.data).values()) for case in evaluate(text)[1:3]] == [[1, 1], [0, 1, 1]]
    assert not any(case.data.notes for case in evaluate(text))


def test_edges_before_the_first_graph_are_a_graph_that_shares_only_let():
    cases = evaluate("let c = 3; p -- s; q(*) = 1; graph B; p -- s : c")
    assert [(case.name, case.data.genus, case.data.lengths[0]) for case in cases] == [
        (None, 2, 1),
        ("B", 0, 3),
    ]


def test_let_carries_on_until_it_is_defined_anew():
    text = "let a = 1\ngraph; cycle(1, a)\ngraph; cycle(1, a); let a = 2\ngraph C; cycle(1, a)\n"
    assert [row[2] for row in table(text + "graph; for a in 7; cycle(1, a)")] == [1, 2, 2, 7]
    assert [case.data.notes for case in evaluate(text)] == [
        (),
        (),
        ("In graph C, a has the value of its latest `let` (line 3), not the one before the first graph.",),
    ]


def test_a_for_after_the_last_graph_belongs_to_it_and_says_so():
    text = "graph A; cycle(1, a); graph B; cycle(2, a); for a in 1, 2"
    assert table(text) == [("A", {}, a), ("B", {"a": 1}, 2), ("B", {"a": 2}, 4)]
    assert "belongs to graph B, so a is a symbol in graph A" in evaluate(text)[0].data.notes[0]


def test_only_an_unused_variable_gets_a_note():
    assert "Nothing uses n" in evaluate("for n in 1..2; let x = n; cycle(3)")[0].data.notes[0]
    assert not evaluate("for n in 1..2; let x = n; let y = x; cycle(y)")[0].data.notes
    assert not evaluate("for n in 1..2; for m in n..2; cycle(m)")[0].data.notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("for n in 5..2; cycle(n)", "by -1"),
        ("for m in 1..2; for n in m + 1..2; cycle(n)", "With m = 2: The range from 3 to 2 is empty"),
        ("for n in 1..2 by 0; cycle(n)", "step is 0"),
        ("for a in 0.1..0.9; cycle(1, a)", "Give the step"),
        ("for n in 1..k; cycle(n)", "cannot be counted"),
        ("for a in b, 2b; for b in 1, 2; cycle(1, a)", "comes later"),
        ("for n in 1, 2, ..., 5; cycle(n)", "two ends"),
        ("for n in range(5); cycle(n)", "two ends"),
        ("for a in 5-2; cycle(1, a)", "range or a difference"),
        ("for a in 5–2; cycle(1, a)", "2..5"),
        ("for n = 1..2; cycle(n)", "for n in"),
        ("for n in $nothing; cycle(n)", "is empty"),
        ("for n in $once; cycle(n)", "list(once)"),
        ("for n in 1; let n = 2; cycle(n)", "already has a value"),
        ("for n in 1; graph A; for n in 2; cycle(n)", "already has a value"),
        ("graph A; theta; for a in 1, 2; graph B; cycle(1, a)", "belongs to graph A"),
        ("graph A; graph B; p -- s", "empty"),
        ("graph A p -- s", "line of its own"),
        ("stable_graphs(2, trivalant)", "Did you mean trivalent?"),
    ],
)
def test_refusals(text, words):
    message, marked = refusal(text, DescriptionError, nothing=[], once=iter([1]))
    assert words in message
    assert marked


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        ("2", 7),
        ("3", 42),
        ("3, trivalent", 5),
        ("genus=3, Trivalent=True, bridgeless", 2),
        ("2, trivalent=false, edges=1", 2),
        ("2, bridgeless", 4),
    ],
)
def test_stable_graphs(arguments, count):
    assert len(evaluate(f"stable_graphs({arguments})")) == count


def test_for_gives_values_to_a_stable_graphs_symbols():
    cases = evaluate("for a in 5, 6; stable_graphs(2, edges=1)")
    assert [case.data.lengths[0] for case in cases] == [5, 5, 6, 6]
    assert {case.data.family for case in cases} == {("stable", (2,))}


def test_statements_apply_to_each_graph_of_a_list():
    graphs = [families.cycle(3), PMGraph([(1, 2)], name="stick")]
    assert table("$graphs; 1 -- 2 : a", graphs=graphs) == [(None, {}, 3 + a), ("stick", {}, 1 + a)]
    assert [row[0] for row in table("graph mine; $graphs", graphs=graphs)] == ["mine 1", "mine stick"]
    assert refusal("$graphs; q(3) = 1", graphs=graphs)[0].startswith("In graph stick: There is no vertex 3")


def test_a_python_list_without_graphs_is_refused():
    assert refusal("$graphs", graphs=[])[1] == "$graphs"


@pytest.mark.parametrize("name", FAMILIES)
def test_a_familys_size_is_known_before_it_is_built(name):
    parameters = inspect.signature(FAMILIES[name]).parameters
    sizes = {key: size for key, size in {"m": 4, "n": 7, "d": 5}.items() if key in parameters}
    assert EDGE_COUNTS[name](**sizes) == len(getattr(families, name)(**sizes).edges)


def test_an_error_in_a_repeated_length_points_into_its_own_graph():
    with pytest.raises(InvalidLengthError, match="line 2:  graph B"):
        evaluate("graph A; p -- s : a\ngraph B; p -- s : a; let a = 0")
