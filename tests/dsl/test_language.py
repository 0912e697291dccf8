"""The statements of one graph, and their refusals."""

import gc
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy
from sympy import Rational

from pmg_magic.api.graph import PMGraph
from pmg_magic.api.reading import parse, read, read_all
from pmg_magic.base import errors
from tests.support.descriptions import edges_of, only_graph, q_of, refusal, table

a, b, c, d, e, k = sympy.symbols("a b c d e k")


def test_loops_parallel_edges_and_q():
    data = only_graph(
        "p -- p : 3a  # a loop\np -- s : b; p -- s : 2c\n\ns -- t : d + e\nq(p) = 4; q(s, t) = 3"
    )
    assert edges_of(data) == [("p", "p", 3 * a), ("p", "s", b), ("p", "s", 2 * c), ("s", "t", d + e)]
    assert q_of(data) == {"p": 4, "s": 3, "t": 3}


def test_a_path_gives_each_edge_its_length():
    assert edges_of(only_graph("p -- q -- s -- p : a")) == [("p", "q", a), ("q", "s", a), ("s", "p", a)]


@pytest.mark.parametrize("sign", ["--", "—", "–", "<->", "->", "-", "−", "---", "-->", "↔"])
@pytest.mark.parametrize("form", ["{} {} {} : 2", "{}{}{}:2"])
@pytest.mark.parametrize("ends", [("p", "q"), (1, 2)])
def test_signs_of_an_edge(sign, form, ends):
    assert edges_of(only_graph(form.format(ends[0], sign, ends[1]))) == [(*ends, 2)]


@pytest.mark.parametrize("word", ["q", "graph", "for", "let", "vertex", "read", "laplacian", "theta", "pin"])
@pytest.mark.parametrize("sign", ["--", "–", "-"])
def test_keywords_may_be_vertices(word, sign):
    data = only_graph(f"{word} {sign} 1 {sign} {word} : a; q({word}) = 1")
    assert (edges_of(data), q_of(data)) == ([(word, 1, a), (1, word, a)], {word: 1, 1: 0})


def test_vertex_names():
    data = only_graph('''p' -- p’’ -- 頂点 -- 7 -- 007 -- "7" -- -7 -- “a; #b” -- "say ""x""" -- P -- v₁''')
    assert data.vertices == ("p'", "p''", "頂点", 7, "007", -7, "a; #b", 'say "x"', "P", "v_1")


def test_vertices_that_print_alike_get_a_note():
    assert only_graph("v1 -- v₁").notes == ("v1 and v_1 are two vertices, though they print alike.",)


@pytest.mark.parametrize("line_break", ["\n", "\r\n", "\r", "\u2028"])
def test_pasted_spacing(line_break):
    data = only_graph(f"\ufeffp\u00a0--\ts : ½{line_break}\t s -- p : 1e-3 {line_break}Q(p) = 1{line_break}")
    assert edges_of(data) == [("p", "s", Rational(1, 2)), ("s", "p", Rational(1, 1000))]
    assert q_of(data) == {"p": 1, "s": 0}


def test_keywords_in_any_case_and_names_in_their_own():
    assert table("GRAPH Big; LET A = 2; FOR n IN 2..4 BY 2; Ladder(n, A, a)") == [
        ("Big", {"n": 2}, 4 + 2 * a),
        ("Big", {"n": 4}, 12 + 4 * a),
    ]


def test_a_named_vertex_overrides_the_star_in_any_order():
    for text in ("q(p) = 0; q(*) = k; p -- s", "p -- s; q(*) = k; q(p) = 0; q(p) = 1 - 1"):
        assert q_of(only_graph(text)) == {"p": 0, "s": k}


def test_an_overridden_q_leaves_no_symbol_behind():
    data = only_graph("p -- s; q(*) = k; q(p, s) = 1")
    assert (data.symbols, data.genus) == ((), 2)


def test_declared_vertices_come_first():
    assert only_graph("p -- s -- t -- -1; vertex -1, t").vertices == (-1, "t", "p", "s")
    assert q_of(only_graph("vertex p; q(p) = 2")) == {"p": 2}


def test_reordering_a_familys_vertices_keeps_the_graph():
    data = only_graph("cycle(3, a); vertex 3, 1; q(3) = 2; pin 1 = (1/2, -1)")
    assert list(q_of(data).items()) == [(3, 2), (1, 0), (2, 0)]
    assert edges_of(data) == edges_of(only_graph("cycle(3, a)"))
    assert (data.pins, data.family) == ({1: (0.5, -1.0)}, None)


def test_let_holds_for_the_whole_graph_and_for_every_spelling():
    assert table("p -- s : 2A; let A = B + L₁; let B = α; let alpha = d; let L1 = e")[0][2] == 2 * d + 2 * e


def test_a_long_chain_of_lets():
    chain = "".join(f"let x{i + 1} = x{i} + 1\n" for i in range(2000))
    assert table(f"let x0 = 1\n{chain}p -- s : x2000")[0][2] == 2001


def test_statements_add_to_a_family():
    data = only_graph('theta(a, b); 2 -- x : d; x -- "1"; q(x) = 1')
    assert edges_of(data) == [(1, 2, a), (1, 2, b), (1, 2, 1), (2, "x", d), ("x", 1, 1)]
    assert (q_of(data), data.family) == ({1: 0, 2: 0, "x": 1}, None)


def test_q_and_pins_leave_a_familys_arrays_alone():
    data = only_graph('ladder(10^5); q(*) = 1; q(7, "8") = 0; pin 3 = (0, 1)')
    assert data.vertices == range(1, 200_001)
    assert (data.family, data.genus) == (("ladder", (10**5,)), 99_999 + 199_998)
    assert (len(data.q.values), len(data.lengths.values)) <= (2, 2)


def test_named_arguments_and_bare_families():
    assert table("wheel(4, rim=a)")[0][2] == 4 + 4 * a
    assert table("complete_bipartite(2,3, 2)")[0][2] == table("theta(3,4,5)")[0][2] == 12
    assert table("petersen")[0][2] == table("petersen()")[0][2] == 15


def test_computed_vertices():
    data = only_graph('for n in 3; cycle(2n); 1 -- (n + 1) -- "n" -- $v; q((n)) = 1', v=np.int64(6))
    assert edges_of(data)[6:] == [(1, 4, 1), (4, "n", 1), ("n", 6, 1)]
    assert q_of(data)[3] == 1


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (Fraction(1, 3), Rational(2, 3)),
        (np.int32(3), 6),
        (0.1, Rational(1, 5)),
        ("b + 1", 2 * b + 2),
        (a, 10),
    ],
)
def test_a_python_number_in_place(value, expected):
    assert table("let a = 5; p -- s : 2$x", x=value)[0][2] == expected


def test_a_callers_symbol_comes_back_itself():
    positive = sympy.Symbol("a", positive=True)
    assert only_graph("let b = $b; p -- s : $x; p -- s : a + b", x=positive, b=b).symbols == (positive, b)


def test_statements_override_a_python_graph():
    graph = PMGraph([("p", "s", a), ("p", "s", 0.5)], q={"p": 1, "s": 2})
    data = only_graph("$g; let a = 3; q(p) = 0; s -- s", g=graph)
    assert edges_of(data) == [("p", "s", 3), ("p", "s", Rational(1, 2)), ("s", "s", 1)]
    assert q_of(data) == {"p": 0, "s": 2}
    assert q_of(only_graph("$g; q(*) = 4", g=graph)) == {"p": 4, "s": 4}


def test_other_python_objects():
    assert table("$g", g=nx.complete_graph(4))[0][2] == table("$g", g="C~")[0][2] == 6
    assert table("laplacian $M; q(1) = 1", M=np.array([[2, -2], [-2, 2]]))[0][2] == Rational(1, 2)


@pytest.mark.parametrize(
    ("body", "length", "genus"),
    [
        ("[(0, 1, None),\n (0, 1, 1/2), (1, 1, a^2)]", Rational(3, 2) + a**2, 2),
        ("{1 <-> 2,\n 1 <-> 2}", 2, 1),
        ("Graph[{UndirectedEdge[1, 2], UndirectedEdge[1, 2]}, EdgeWeight -> {a, b}]", a + b, 1),
        ("[0, 0] [[1, 2, 3], [4, 5, 6]] [(1, 2), (3, 4), (5, 6)]", a + b + c, 2),
        ("C~", 6, 3),
        (":A_", 3, 2),
        ("laplacian [[2, -2],\n  [-2, 2]]", Rational(1, 2), 0),
        ("Laplacian\n# its rows\n2 -2\n-2 2", Rational(1, 2), 0),
        ("intersection {{-3, 3}, {3, -3}}", 3, 2),
        ("intersection -3 3\n3 -3", 3, 2),
    ],
)
@pytest.mark.parametrize("separator", ["\n", "; ", "  # pasted\n"])
def test_statements_follow_a_pasted_graph(body, length, genus, separator):
    data = only_graph(f"# first\ngraph G\n{body}{separator}q(1) = 5\n1 -- 1 : 7")
    assert sum(edge[2] for edge in edges_of(data)) == length + 7
    assert (data.name, data.genus) == ("G", genus + 6)
    assert data.notes


def test_lines_are_counted_through_a_pasted_graph():
    with pytest.raises(errors.UnknownNameError, match=r"line 5:  q\(9\)"):
        parse("\n[(0, 1),\n (1, 2)]\n\nq(9) = 1")


REFUSALS = {
    errors.DescriptionError: [
        ("p -- q : 1,5", "write 1.5", ","),
        ("p -- q : 1/2a", "1/(2*a)", "1/2a"),
        ("graph; p -- q : 2e+1; graph; p -- q : e", "2*e + 1", "2e+1"),
        ("lader(3)", "Did you mean ladder?", "lader"),
        ("vertx p", "Did you mean vertex?", "vertx"),
        ("a = 2", "let a =", "a"),
        ("p -- q 2", "p -- q : LENGTH", "2"),
        ("p -- q, q -- s", "one statement a line", ","),
        ("p -- 1.5", "in quotes", "1.5"),
        ("p -- q :", "Expected a number", ""),
        ('p -- "q', "never closed", '"'),
        ("v-1 -- s", "part of a name", "-"),
        ("p -- s\nCp", "No statement", "Cp"),
        ("1 2 3", "write 1 -- 2 : 3;", "1"),
        ("p,s\ns,t", "write p -- s;", "p"),
        ("1\t2\t1/2\n2\t3\ta", "write 1 -- 2 : 1/2;", "1"),
        ("p -- s; q(p) = q(s)", "cannot refer", "q"),
        ("p -- s; q(p) = 1 + q(s)", "cannot refer", "q"),
        ("p -- s; q(p, s) = 1, 2", "q(p, s) = 1", ","),
        ("ladder(3, 1, 2, 3)", "at most 3", "3"),
        ("ladder(3, 1,5)", "1.5 for a decimal, or 1, 5 for two", ","),
        ("for a in 1,5, 2,5; cycle(3, a)", "1.5 for a decimal", ","),
        ("ladder()", "needs its n", "ladder"),
        ("ladder(3, n=4)", "twice", "n"),
        ("wheel(4, rin=2)", "Did you mean rim?", "rin"),
        ("ladder(3)\ncycle(4)", "graph NAME", "cycle(4)"),
        ("let pi = 3", "meaning of its own", "pi"),
        ("let a = 1; let a = 2; p -- s", "already has a value", "a"),
        ("let a = b; let b = 2a; p -- s", "a → b → a", "a"),
        ("for n in 3..4; cycle(n); 1 -- n", "Write (n)", "1 -- n"),
        ("let n = 4; cycle(n); q(n) = 1", "Write (n)", "n"),
        ("cycle(3); 1 -- (1/2)", "must be an integer", "1/2"),
        ("read graph.csv", "in quotes", "graph"),
        ('read "g.csv", lenght="w"', "Did you mean length?", "lenght"),
        ("laplacian", "matrix must follow", "laplacian"),
        ("p -- s\nq\ud800(p) = 1", "damaged", " "),
        ("# nothing", "holds no graph", None),
    ],
    errors.InvalidLengthError: [
        ("p -- s\ns -- t : 0", "s -- t is 0", "0"),
        ("p -- s : a - a", "contract", "a - a"),
        ("p -- s : -1", "p -- s is -1", "-1"),
        ("p -- s : -a", "p -- s is -a", "-a"),
        ("p -- s : 1/0", "edge p -- s: This divides by zero", "/0"),
        ("p -- s : nan", "edge p -- s", "nan"),
        ("p -- s : 2inf", "edge p -- s", "inf"),
        ("p -- s : a - b; p -- s : b - a", "cannot both be positive", "p -- s : a - b"),
        ("for a in 1, 2; p -- s : 2 - a", "With a = 2: The length of the edge p -- s is 0", "2 - a"),
        ("theta(1, 0)", "contract", "theta(1, 0)"),
    ],
    errors.InvalidPolarizationError: [
        ("p -- s; q(p) = -1", "q(p) is -1", "-1"),
        ("p -- s; q(p) = 1/2", "q(p) is 1/2", "1/2"),
        ("p -- s\nq(p) = 1\nq(s, p) = 2", "q(p) has two values, 1 (line 2) and 2", "q(s, p) = 2"),
        ("p -- s; q(*) = 1; q(*) = k", "two values", "q(*) = k"),
    ],
    errors.UnknownNameError: [
        ("p -- s; q(s, pp) = 1", "Did you mean p?", "pp"),
        ("cycle(3); q(4) = 1", "no vertex 4", "4"),
        ("p -- s; pin t = (0, 0)", "no vertex t", "pin t = (0, 0)"),
        ("p -- s : 2$lenght", "Did you mean length?", "$lenght"),
        ("p -- s; q(p) = $k", "no Python variable k", "$k"),
    ],
    errors.DisconnectedError: [
        ("p -- s\nt -- u", "joins p to t", "t -- u"),
        ("cycle(3); vertex x", "joins 1 to x", "vertex x"),
    ],
    errors.OptionError: [
        ("ladder(n)", "`let` or `for`", "ladder(n)"),
        ("p -- s; pin p = (a, 0)", "two ordinary numbers", "pin p = (a, 0)"),
        ("p -- s; pin p = (0, 0); pin p = (0, 1)", "two places", "pin p = (0, 1)"),
    ],
    errors.FormatError: [
        ("[[2, -2], [-2, 2]]", "laplacian", "[[2, -2], [-2, 2]]"),
        ('read "absent.csv"', "absent.csv", 'read "absent.csv"'),
        ('p -- ""', "cannot name a vertex", '""'),
    ],
}


@pytest.mark.parametrize(
    ("kind", "text", "words", "marked"), [(kind, *row) for kind, rows in REFUSALS.items() for row in rows]
)
def test_a_refusal_shows_the_place_and_the_mend(kind, text, words, marked):
    message, under_carets = refusal(text, kind, length=1)
    assert words in message
    assert under_carets == marked


def test_garbage_collection_is_back_on_after_a_refusal():
    refusal("p -- s : 0")
    assert gc.isenabled()


def test_parse_wants_text_of_one_graph():
    assert parse("graph G; p -- s : $x", {"x": 2}) == PMGraph([("p", "s", 2)])
    with pytest.raises(errors.DescriptionError, match="2 graphs"):
        parse("for n in 3..4; cycle(n)")
    with pytest.raises(errors.UnknownNameError, match="variables"):
        parse("p -- s : $x")
    with pytest.raises(errors.OptionError, match="takes text"):
        parse([("p", "s")])


def test_read_with_options_and_further_statements(tmp_path):
    path = tmp_path / "net.csv"
    path.write_text("from,to,ohms,siemens\np,s,2,4\np,s,a,5\n")
    assert table(f'read "{path}", length="ohms"; let a = 3')[0][2] == 5
    assert table("read($path, conductance=siemens)", path=path)[0][2] == Rational(9, 20)
    assert read(path, length="ohms", encoding=None).length == 2 + a
    with pytest.raises(errors.OptionError, match="Did you mean length"):
        read(path, lenght="ohms")


def test_a_description_reads_from_its_own_folder(tmp_path):
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner" / "cycles.pmg").write_text("for n in 3..4\ncycle(n)\n", encoding="utf-16")
    (tmp_path / "inner" / "main.pmg").write_text('read "cycles.pmg"\nq(*) = 1\n')
    (tmp_path / "top.pmg").write_text('read "inner/main.pmg"')
    assert [graph.genus for graph in read_all(tmp_path / "top.pmg")] == [4, 5]
    assert table("read $p", p=tmp_path / "top.pmg") == [(None, {"n": 3}, 3), (None, {"n": 4}, 4)]
    with pytest.raises(errors.FormatError, match="read_all"):
        read(tmp_path / "top.pmg")


def test_a_description_cannot_read_itself(tmp_path):
    (tmp_path / "one.pmg").write_text('read "two.pmg"')
    (tmp_path / "two.pmg").write_text('\nread "./one.pmg"')
    with pytest.raises(
        errors.DescriptionError, match=r"(?s)In two\.pmg: one\.pmg ends up reading itself.*line 2"
    ):
        read(tmp_path / "one.pmg")
