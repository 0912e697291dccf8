"""Text pasted from Sage, Mathematica, admcycles and nauty."""

import networkx as nx
import pytest
import sympy

from pmg_magic.base.errors import DisconnectedError, LimitError
from pmg_magic.sources.formats.pasted import read_pasted, read_pasted_matrix
from tests.support.sources import R, a, b, c, edges, genera, invariants, lengths, notes, refusal, unordered

AFTER = "\nq(1) = 2\n1 -- 2"


def pasted(text):
    """The one graph of `text`, which must leave the statements after it alone."""
    (data,), end = read_pasted(text + AFTER)
    assert (text + AFTER)[end:] == AFTER
    assert "Read as" in notes(data)
    return data


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[(0, 1, None), (0, 1, 1/2), (1, 1, a^2)]", [(0, 1, 1), (0, 1, R(1, 2)), (1, 1, a**2)]),
        ("[(0, 1),\n (1, 0),  # it's (second\n]", [(0, 1, 1), (1, 0, 1)]),
        ("[[0, 1, 2], [1, 0, 3]]", [(0, 1, 2), (1, 0, 3)]),
        ("[(0, 1, 0.100000000000000), (0, 1, 1.00000000000000e-6)]", [(0, 1, R(1, 10)), (0, 1, R(1, 10**6))]),
        ("[(0, 0, 1/2*(a + b)*sqrt(2))]", [(0, 0, (a + b) * sympy.sqrt(2) / 2)]),
        ("[('00', 'a, (b', 'a'), (“x”, '00', pi)]", [("00", "a, (b", a), ("x", "00", sympy.pi)]),
        ("[((0, 0), (0, 1), None)]", [((0, 0), (0, 1), 1)]),
        ("[(p', s, a), (-1, s, 2)]", [("p'", "s", a), (-1, "s", 2)]),
        ("[(0, 1, {'weight': 2.5}), (0, 1, {'weight': 3})]", [(0, 1, R(5, 2)), (0, 1, 3)]),
        ("EdgeView([(0, 1), (1, 2)])", [(0, 1, 1), (1, 2, 1)]),
        ("{1 <-> 2, 1 <-> 2}", [(1, 2, 1), (1, 2, 1)]),
        ("{1<->2,(* a, [ *)\n 2\\[UndirectedEdge]x, x\uf3d41}", [(1, 2, 1), (2, "x", 1), ("x", 1, 1)]),
        ("Out[3]//InputForm=\n{1 <-> 2}", [(1, 2, 1)]),
        ("edges = [(1, 2)]", [(1, 2, 1)]),
        ("UndirectedEdge[1, 2]", [(1, 2, 1)]),
        (
            '{UndirectedEdge["a b", v[1]], UndirectedEdge[v[1], {0, 1}]}',
            [("a b", "v_1", 1), ("v_1", (0, 1), 1)],
        ),
        ("{1 -> 2, DirectedEdge[1, 2]}", [(1, 2, 1), (1, 2, 1)]),
        ("{{1, 2}, {2, 3}, {3, 1}}", [(1, 2, 1), (2, 3, 1), (3, 1, 1)]),
        ("Graph[{3 <-> 1, 1 <-> 2, 3 <-> 1}, EdgeWeight -> {a, b, c}]", [(3, 1, a), (1, 2, b), (3, 1, c)]),
        ("{2 <-> 1, 1 <-> 2}, EdgeWeight -> {a, b}", [(2, 1, a), (1, 2, b)]),
        ("{2 <-> 1, 1 <-> 2}\nEdgeWeight -> {a, b}", [(2, 1, a), (1, 2, b)]),
        ("Graph[{2, 1}, {UndirectedEdge[1, 2]}, {EdgeWeight -> {a}, ImageSize -> 9}]", [(1, 2, a)]),
        ("Graph[{1 <-> 2}, {EdgeWeight -> {a}}]", [(1, 2, a)]),
        ("Graph[{1 <-> 2, 2 <-> 3}, EdgeWeight -> {3 <-> 2 -> b, (1 <-> 2) -> a}]", [(1, 2, a), (2, 3, b)]),
        ("Graph[{1 <-> 2}, EdgeWeight -> {UndirectedEdge[1, 2] -> 5}]", [(1, 2, 5)]),
        ("Graph[{Annotation[1 <-> 2, EdgeWeight -> 3]}, VertexLabels -> (# &)]", [(1, 2, 3)]),
        ("Graph[{1 <-> 2}, EdgeWeight -> Automatic]", [(1, 2, 1)]),
    ],
)
def test_edges(text, expected):
    assert edges(pasted(text)) == expected


@pytest.mark.parametrize(
    ("weight", "value"),
    [
        ("Sqrt[2]", sympy.sqrt(2)),
        ("2 Pi", 2 * sympy.pi),
        (r"\[Pi]/2", sympy.pi / 2),
        ("1.5*^-3", R(3, 2000)),
        ("1/2*^3", R(1, 2000)),
        ("0.25`15.95", R(1, 4)),
        ("2.", 2),
        ("1/2 a", a / 2),
        ("2e3", 2 * sympy.Symbol("e3")),
        ("a (b + c)", a * (b + c)),
        ("a^2 b", a**2 * b),
        ("Log[2]/Sqrt[a + Sqrt[b]]", sympy.log(2) / sympy.sqrt(a + sympy.sqrt(b))),
        ("Subscript[L, 12] + x[1]", sympy.Symbol("L_12") + sympy.Symbol("x_1")),
        ("2x[1]", 2 * sympy.Symbol("x_1")),
        (r"\[Alpha]", sympy.Symbol("α")),
        ("Rational[1, 3]^2", R(1, 9)),
        ("GoldenRatio", (1 + sympy.sqrt(5)) / 2),
    ],
)
def test_mathematicas_numbers(weight, value):
    (length,) = lengths(pasted(f"Graph[{{1 <-> 1}}, EdgeWeight -> {{{weight}}}]"))
    assert sympy.expand(length - value) == 0


@pytest.mark.parametrize(
    "weight", ["E", "2 I", "Exp[1]", "Log[2, 8]", "{1, 2}", '"a"', "Infinity", "2^^101", "3!"]
)
def test_mathematicas_other_values_are_refused(weight):
    assert refusal(read_pasted, f"Graph[{{1 <-> 1}}, EdgeWeight -> {{{weight}}}]")


def test_mathematicas_vertex_order_and_unused_options():
    data = pasted("Graph[{2, 1}, {1 <-> 2}, VertexWeight -> {1, 1}]")
    assert genera(data) == {2: 0, 1: 0}
    assert data.vertices == (2, 1)
    assert "not used: “VertexWeight”" in notes(data)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[(0, 1, 2), (0, 1", "never closed"),
        ("[(0, 1, 2]]", "Expected “)”"),
        ("[(0, 1, 1,5)]", "is not an edge"),
        ("[(0, 1, 2), 3]", "“3” is not an edge"),
        ("[(0, 1, f(2))]", "only sqrt and log"),
        ("[(0, 1, 0)]", "0 -- 1 is 0"),
        ("[(1, '1')]", "print alike"),
        ("[(0, 1, {'weight': 2}), (0, 1, {})]", "has no “weight”"),
        ("[]", "empty"),
        ('[(0, 1, "N/A")]', "is not a length"),
        ("MultiEdgeView([(0, 1, 1)])", "keys, not lengths"),
        ("Graph([(0, 1)])", "G.edges()"),
        ("{0: {1: 2}}", "dictionary"),
        ("{1 -> 2, 2 -> 1}", "one edge or two"),
        ("{1 <-> 2 <-> 3}", "not an edge"),
        ("Graph[{1 <-> 2, 1 <-> 2}, EdgeWeight -> {a}]", "1 value for 2 edges"),
        ("Graph[{1 <-> 2, 1 <-> 2}, EdgeWeight -> {1 <-> 2 -> a}]", "does not pick out one edge"),
        ("Graph[{1 <-> 2, 2 <-> 3}, EdgeWeight -> {1 <-> 2 -> a}]", "2 -- 3 has no EdgeWeight"),
        (
            "Graph[{1 <-> 2}, AnnotationRules -> {1 <-> 2 -> {EdgeWeight -> 2}}]",
            "cannot be read as an option",
        ),
        ("Graph[{1, 2, 3}, {1 <-> 2}]", "no path joins 1 to 3"),
        ("Graph[{1, 2}, {1 <-> 3}]", "lacks “3”"),
        ("Graph[{1, 2}, {Null, SparseArray[Automatic, {2, 2}]}]", "EdgeList[g]"),
        ("[0, 0] [[1], [2]]", "three lists"),
        (":A!", "Character 3"),
        (">>graph6<<Cé", "Character 2"),
        ("C~~", "1 character must follow that number, not 2"),
        ("B~", "cannot end a graph6 string"),
        (":A_~~~~", "goes on after its last edge"),
        (":", "ends before"),
        ("&DI?AO?", "digraph6"),
        ("C~\nC?", "Line 2"),
    ],
)
def test_refusals(text, words):
    assert words in refusal(read_pasted, text)


@pytest.mark.parametrize(
    "text",
    [
        "[0, 0] [[1, 2, 3], [4, 5, 6]] [(1, 2), (3, 4), (5, 6)]",
        "[0,0][[1,2,3],[4,5,6]]\n[(1,2),(3,4),(5,6)]",
        "StableGraph([0, 0], [[1, 2, 3], [4, 5, 6]], [(1, 2), (3, 4), (5, 6)])",
    ],
)
def test_admcycles(text):
    assert edges(pasted(text)) == [(0, 0, a), (0, 1, b), (1, 1, c)]


@pytest.mark.parametrize("layout", ["{}\n{}", "[{},\n {}]", "({}, {})"])
def test_several_stable_graphs(layout):
    text = layout.format("[2] [[]] []", "[1, 1] [[1, 7], [2]] [(1, 2)]")
    graphs, end = read_pasted(text)
    assert ([genera(data) for data in graphs], end) == ([{0: 2}, {0: 1, 1: 1}], len(text))
    assert "1 marking" in notes(graphs[1])


def test_graph6_and_sparse6():
    for text in ("C~", "'C~'", ">>graph6<<C~"):
        assert invariants(pasted(text)).tau == R(5, 16)
    assert invariants(pasted(":A_")).epsilon == R(5, 9)
    assert edges(pasted(":AH")) == [(0, 0, 1), (0, 1, 1), (1, 1, 1)]
    # The example in nauty's description of the format.
    assert unordered(edges(pasted("DQc"))) == unordered([(0, 2, 1), (0, 4, 1), (1, 3, 1), (3, 4, 1)])
    graphs, end = read_pasted("C~  # K4\n\n:A_; q(0) = 1")
    assert ([data.name for data in graphs], end) == (["C~", ":A_"], 13)


def test_loops_at_a_single_vertex_are_counted_as_nauty_does():
    assert [pasted(code).edge_count for code in (":@", ":@^", ":@N", ":@?")] == [0, 1, 2, 6]


@pytest.mark.parametrize("count", [2, 3, 4, 8, 16, 28, 60, 63, 64])
def test_what_networkx_writes(count):
    for seed in range(5):
        graph = nx.random_labeled_tree(count, seed=seed)
        graph.add_edges_from(nx.gnm_random_graph(count, seed, seed=seed).edges)
        multigraph = nx.MultiGraph([*graph.edges, *[(0, 0), (0, 1)][: seed % 3]])
        for original, write in ((graph, nx.to_graph6_bytes), (multigraph, nx.to_sparse6_bytes)):
            code = write(original, nodes=range(count), header=False).decode().strip()
            assert unordered(edges(pasted(code))) == unordered((u, v, 1) for u, v in original.edges())


def test_declared_sizes_take_no_memory():
    refusal(read_pasted, ":~~~~~~~~", error=DisconnectedError)
    assert "68,719,476,735 vertices" in refusal(read_pasted, "~~~~~~~~")
    refusal(read_pasted, "[" * 10_000 + "]" * 10_000, error=LimitError)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "p -- q",
            "p->q",
            "1 -- 2\n2 -- 1",
            "1 - 2",
            "Cp -- s",
            '"C~" -- "x?"',
            "C~ -- x",
            "petersen",
            "Petersen()",
        ),
        *(
            "graph A",
            "Graph",
            "GRAPH",
            "graph [1]",
            "vertex p",
            "let A = 2",
            "$G",
            "q(*) = 1",
            "laplacian [[0]]",
        ),
        *('read "a~.csv"', 'read"a~.csv"', "for n in 1..2", "Ladder(3)", "\\alpha -- b", "THETA", ""),
    ],
)
def test_statements_are_left_alone(text):
    assert read_pasted(text) is None


MATRICES = [
    "[[2, -2], [-2, 2]]",
    "[(2, -2),\n (-2, 2)]",
    "{{2, -2}, {-2, 2}}",
    "[ 2 -2]\n[-2  2]",
    "[[ 2. -2.]\n [-2.  2.]]",
    "2 -2\n-2 2",
    "2, −2  # first\n−2, 2",
    "2 -2; -2 2",
    "matrix(QQ, [[2, -2], [-2, 2]])",
    "array([[ 2, -2],\n       [-2,  2]], dtype=int32)",
    "Matrix([\n[ 2, -2],\n[-2,  2]])",
]


@pytest.mark.parametrize("text", MATRICES)
def test_a_matrix_is_read_once_its_kind_is_said(text):
    assert "`laplacian`" in refusal(read_pasted, text)
    data, end = read_pasted_matrix("laplacian", text + AFTER)
    assert (edges(data), (text + AFTER)[end:]) == ([(1, 2, R(1, 2))], AFTER)


def test_symbolic_matrices():
    sage = "[1/a + 1/b      -1/a      -1/b]\n[     -1/a       1/a         0]\n[     -1/b         0       1/b]"
    assert lengths(read_pasted_matrix("laplacian", sage)[0]) == [a, b]
    wolfram = "{{Sqrt[2], -Sqrt[2]}, {-Sqrt[2], Sqrt[2]}}"
    assert lengths(read_pasted_matrix("laplacian", wolfram)[0]) == [1 / sympy.sqrt(2)]


def test_pasted_intersection_matrix():
    assert invariants(read_pasted_matrix("intersection", "[[-3, 3], [3, -3]]")[0]).epsilon == R(5, 9)
    assert read_pasted_matrix("intersection", "[[0]]")[0].vertex_count == 1
    assert "Expected a matrix" in refusal(read_pasted_matrix, "intersection", "p -- q")
