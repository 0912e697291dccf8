"""Indexed names, a `for` after a statement, `mod`, `if`, and ranges with no end."""

import itertools
import random

import pytest
import sympy

from pmg_magic import families, limits, parse
from pmg_magic.base.errors import DescriptionError, InvalidLengthError, LimitError, UnknownNameError
from pmg_magic.dsl.evaluate import describe, evaluate
from tests.support.descriptions import edges_of, only_graph, q_of, refusal

a, b, c = sympy.symbols("a b c")

LADDER = """
p[i] -- p[i+1] : a   for i in 1..n-1
s[i] -- s[i+1] : a   for i in 1..n-1
p[i] -- s[i] : b     for i in 1..n
"""


@pytest.mark.parametrize(
    "text, built_in",
    [
        (LADDER, families.ladder(5, a, b)),
        ("v[i] -- v[j] for i in 1..n, j in 1..n if i < j", families.complete(5)),
        ("v[i] -- v[j] for i in 1..n for j in i+1..n", families.complete(5)),
        ("i -- j for i in 1..n, j in 1..n if not (i >= j or i = 99)", families.complete(5)),
        ("r[i] -- r[i mod n + 1] : b for i in 1..n; h -- r[i] : a for i in 1..n", families.wheel(5, a, b)),
        (
            "v[k, i] -- v[k, (i+1) % n] for k in 0, 1, i in 0..n-1; v[0, i] -- v[1, i] for i in 0..n-1",
            families.prism(5),
        ),
        ("p -- s : x for x in a, b, c", families.theta(a, b, c)),
        ("p -- s for i in 1..n", families.banana(5)),
    ],
)
def test_a_typed_family_is_the_built_in_one(text, built_in):
    typed = parse(f"let n = 5; {text}")
    for name in ("tau", "theta"):
        assert sympy.cancel(getattr(typed.invariants(), name) - getattr(built_in.invariants(), name)) == 0


@pytest.mark.parametrize(
    "text, expected",
    [
        ("p[3] -- v[1, 2] : b[3]", [("p_3", "v_1_2", sympy.Symbol("b_3"))]),
        ("p[1] -- p_1 : b[1]; let b_1 = 5", [("p_1", "p_1", 5)]),
        ("let b[2] = 7; p -- s : b[1+1]", [("p", "s", 7)]),
        ("p'[i] -- p[-i] : 1/i for i in 2", [("p_2'", "p_-2", sympy.Rational(1, 2))]),
        (
            "q[i] -- theta[i] -- q[i+1] : i for i in 1, 2",
            [("q_1", "theta_1", 1), ("theta_1", "q_2", 1), ("q_2", "theta_2", 2), ("theta_2", "q_3", 2)],
        ),
        ("p[1] - p[2]", [("p_1", "p_2", 1)]),
        ("p -- s : i for i in 5..1 by -2", [("p", "s", 5), ("p", "s", 3), ("p", "s", 1)]),
        (
            "p -- s : x for x in 0.5..1 by 1/2, 3.14159",
            [("p", "s", sympy.Rational(1, 2)), ("p", "s", 1), ("p", "s", sympy.Rational("3.14159"))],
        ),
        ("p -- s : -7 mod 3", [("p", "s", 2)]),
        ("p -- s : 2i mod 5 for i in 3, 4", [("p", "s", 1), ("p", "s", 3)]),
        (
            "p -- s : i for i in 0..6 if i > 0 and 6 mod i = 0 and i ≠ 3",
            [("p", "s", 1), ("p", "s", 2), ("p", "s", 6)],
        ),
        ("p -- s : i for i in 1..9 if 1 < sqrt(i) <= 3/2", [("p", "s", 2)]),
        ("p -- s : i^2 mod 7 for i in 10^17 + 1", [("p", "s", (10**17 + 1) ** 2 % 7)]),
        ("p -- s : 1 for i in 4*10^9 if i*i*i mod 9 = 1", [("p", "s", 1)]),
    ],
)
def test_edges(text, expected):
    assert edges_of(only_graph(text)) == expected


def test_q_pins_and_declarations_repeat_too():
    data = only_graph(
        "vertex p[i] for i in 3..1 by -1; p[1] -- p[2] -- p[3]; q(p[i]) = i, q(p[2]) = 0 for i in 1, 3;"
        "pin p[i] = (i, i^2) for i in 1..2"
    )
    assert q_of(data) == {"p_3": 3, "p_2": 0, "p_1": 1}
    assert data.vertices == ("p_3", "p_2", "p_1") and data.pins == {2: (1, 1), 1: (2, 4)}


def test_an_if_alone_and_a_range_that_is_empty_in_one_row():
    cases = evaluate("for n in 1..3; vertex p[1]; p[i] -- p[i+1] for i in 1..n-1; p[1] -- p[n] if n > 2")
    assert [case.data.edge_count for case in cases] == [0, 1, 3]
    assert not any(case.data.notes for case in cases)


def test_indices_from_python():
    assert [length for *_, length in edges_of(only_graph("p -- s : x for x in $xs", xs=[2, b]))] == [2, b]


@pytest.mark.parametrize("seed", range(20))
def test_repetitions_agree_with_a_python_comprehension(seed):
    rng = random.Random(seed)
    n, m, k, r = rng.randint(2, 7), rng.randint(2, 5), rng.randint(-9, 9), rng.randint(1, 3)
    text = (
        f"h -- v[({k}*i - j) mod {m}, j] : i + j/2 for i in 1..{n}, j in i..{n} by {r}, 1 "
        f"if (i + j) mod {m} != 1 or i = {n}"
    )
    expected = [
        ("h", f"v_{(k * i - j) % m}_{j}", i + sympy.Rational(j, 2))
        for i in range(1, n + 1)
        for j in itertools.chain(range(i, n + 1, r), [1])
        if (i + j) % m != 1 or i == n
    ]
    assert edges_of(only_graph(text)) == expected


@pytest.mark.parametrize(
    "text, words, under",
    [
        (
            "for n in 3; p -- s[i] : 2 - i for i in 1..n",
            "With n = 3: At i = 2: The length of the edge p -- s_2 is 0",
            "2 - i",
        ),
        (
            "p -- s[i] : 1/(i - j) for i in 2..3, j in 1..2",
            "At i = 2, j = 2: The length of the edge p -- s_2: This divides",
            "/(i - j)",
        ),
        ("p -- s[i/2] for i in 2..3", "At i = 3: An index must be a whole number", "i/2"),
        ("p -- s[i] for i in 1..2; q(s[i]) = 1 for i in 1..3", "At i = 3: There is no vertex s_3", "s[i]"),
        ("p -- s[i] for i in 1..2; q(s[i]) = 1 - i for i in 1..2", "At i = 2: q(s_2) is -1", "1 - i"),
        ("p[i] -- p[i+1]", "end it with `for i in 1..3`", "i"),
        ("p[i+1 mod 3] -- s for i in 1..3", "(i+ 1) mod 3 or i+ (1 mod 3)", "i+1 mod 3"),
        ("p[i mod 2n] -- s for i in 1..3", "where the modulus ends", "n"),
        ("p[i] -- s for i in 1..9 if i = 1 mod 3", "(i - 1) mod 3 = 0", "i = 1 mod 3"),
        ("p[i mod 0] -- s for i in 1..3", "positive whole number", "i mod 0"),
        ("p_i -- s for i in 1..3", "Write p[i]", "p_i"),
        ("p[i] -- s : b_{ij} for i in 1..3, j in 1..2", "Write b[i, j]", "b_{ij}"),
        ("let w = 1/i; p[i] -- s : w for i in 1..3", "in this statement only", "i"),
        ("for i in 1..2; p[i] -- s for i in 1..3", "i already has a value", "i"),
        ("p[i] -- s for i in 1..3, i in 1..2", "given twice", "i"),
        ("for n in 4; i -- n for i in 1..3", "Write (n)", "i -- n"),
        ("p[i] -- s for i in 3..1", "is empty", "3..1"),
        ("p[i] -- s for i in 1..n", "cannot be counted", "1..n"),
        ("p[i] -- s for i in 1..", "has no end", "1.."),
        ("p[i] -- s for i in 1..3 if i < a", "a has no value", "i < a"),
        ("p[i] -- s for i in 1..3 : 2", "with the length first", "2"),
        ("let b[i] = i for i in 1..3; p -- s", "A `let` names one value", "i"),
        ("for m in 1..3, n in 1..3 if m < n; ladder(n)", "`where m < n`", "if m < n"),
        ("p[1][2] -- s", "v[i, j]", "["),
        ("p[i] -- s : $w[i] for i in 1..2", "for x in $w", "["),
    ],
)
def test_a_refusal_names_the_index_the_place_and_the_mend(text, words, under):
    message, marked = refusal(text)
    assert words in message and marked == under


def test_refusals_keep_their_kinds():
    refusal("p -- s : -i for i in 1..2", InvalidLengthError)
    refusal("p -- s; q(t[i]) = 1 for i in 1..2", UnknownNameError)


@pytest.mark.parametrize(
    "text",
    [
        "p[i] -- p[i+1] for i in 1..10^12",
        "p[i] -- p[i+1] for i in 1..10^30",
        "v[i] -- v[j] for i in 1..10^6, j in i..10^6",
        "for n in 1..50000; p[i] -- p[i+1] for i in 1..10^6",
    ],
)
def test_the_size_is_counted_before_anything_is_built(text):
    refusal(text, LimitError)


def test_the_limit_counts_the_edges_of_each_path():
    text = "p[i] -- s[i] -- p[i+1] for i in 1..5"
    with limits(edges=10):
        assert only_graph(text).edge_count == 10
    with limits(edges=9):
        refusal(text, LimitError)


@pytest.mark.parametrize(
    "text, length, warning",
    [
        ("p -- s : a mod b", a * b * sympy.Symbol("mod"), "write `%`"),
        ("p -- s : a for b in c", a * b * c * sympy.Symbol("for") * sympy.Symbol("in"), "read as a product"),
        ("p -- s : 2 mod", 2 * sympy.Symbol("mod"), None),
        ("p -- s : a if", a * sympy.Symbol("if"), None),
        ("for -- if -- mod", 2, None),
        ("where -- sort -- column -- prove; where - column", 4, None),
    ],
)
def test_the_new_words_are_not_reserved(text, length, warning):
    graph = parse(text)
    assert graph.length == length
    assert [warning in note for note in graph.notes] == ([True] if warning else [])


@pytest.mark.parametrize(
    "text, warning",
    [
        ("let n = 1; p -- s; p[i] -- s for i in 1..n-1", "leaves nothing"),
        ("for i in 1..3; p[i] -- p[i+1]", "a graph for each value"),
        ("p[i] -- s : b(i) for i in 1..2", "`b[i]`"),
    ],
)
def test_warnings(text, warning):
    assert any(warning in note for note in evaluate(text)[0].data.notes)


@pytest.mark.parametrize(
    "spelling, first, step", [("2..", 2, 1), ("3..∞", 3, 1), ("4.. by 2", 4, 2), ("2...", 2, 1)]
)
def test_a_range_with_no_end(spelling, first, step):
    family = describe(f"for n in {spelling}\n{LADDER}").family
    assert (family.variable, family.first, family.step) == ("n", first, step)
    assert family.edge_count(1000) == 2998 and family.member(7).edge_count == 19


@pytest.mark.parametrize(
    "statement, least",
    [
        ("1 -- 2 if n > 40", 40),
        ("1 -- 2 if n/10 > 10", 100),
        ("let k = 5*9; 1 -- 2 if n > k", 45),
        ("1 -- 2 : n mod 37 + 1", 37),
        ("1 -- 2 for i in 60..n", 60),
        ("1 -- 70", 70),
        ("1 -- 2 : sqrt((n - 2000)^2) + 1", 2000),
        ("let d = (i0 - 50)^2, i0 = n; 1 -- 2 : d^(1/2) + 1", 50),
        ("1 -- 2 for i in $xs if i < n", 90),
    ],
)
def test_the_largest_integer_is_past_each_change_of_pattern(statement, least):
    family = describe(f"for n in 2..; ladder(n); {statement}", {"xs": [1, 90]}).family
    assert least <= family.largest_integer <= 3 * least


def test_a_plain_length_is_no_change_of_pattern():
    assert describe("for n in 2..; ladder(n, 3.14159, 1000000)").family.largest_integer < 5


@pytest.mark.parametrize(
    "text, words",
    [
        ("for n in 2.., a in 1, 2; ladder(n, a)", "Leave a as a symbol"),
        ("for n in 1, 2..; ladder(n)", "stands alone"),
        ("for n in 2..; graph A; ladder(n); graph B; wheel(n)", "cell of its own"),
        ("for n in 1/2..; ladder(2n)", "starts at a whole number"),
        ("for n in 2..; stable_graphs(n)", "one graph for each n"),
        ("for n in 2..; ladder(n); where tau > 1", "makes no table"),
        ("for n in 2, 4, ...; ladder(n)", "`for n in 2.. by 2`"),
    ],
)
def test_what_a_range_with_no_end_refuses(text, words):
    with pytest.raises(DescriptionError) as caught:
        describe(text)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    "text", ["for n in 2..; ladder(n)", "ladder(3); where tau > 1", "ladder(3); prove tau > 1"]
)
def test_a_reader_of_graphs_ignores_no_question(text):
    with pytest.raises(DescriptionError, match="report"):
        parse(text)
    with pytest.raises(DescriptionError, match="report"):
        evaluate("$inner", {"inner": text})
