"""What other programs write is read rightly, refused by name, or read with a warning."""

import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import sympy

from pmg_magic import PMGraph, parse, read, read_all, stable_graphs
from tests.support.notebooks import ROOT
from tests.support.sources import R, a, b, refusal

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

WRITTEN = ROOT / "tests" / "data" / "written"
PAIRS = [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)]
K4 = PMGraph(PAIRS)
WEIGHTED = [(u, v, u + v + 2) for u, v in PAIRS]
NAMED = PMGraph([(1, 2, 2), (1, 2, 5), (2, 3, R(3, 10)), (3, 3, 4)])


@pytest.fixture
def saved(tmp_path):
    def save(text, name="graph.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.mark.parametrize("rows", [PAIRS, WEIGHTED, [(f"v{u}", f"v{v}", x) for u, v, x in WEIGHTED]])
@pytest.mark.parametrize(
    "heads", [None, "v1 v2 length", "V1 V2 V3", "from to weight", "Von Nach length", "x y len"]
)
def test_tables_from_pandas(tmp_path, rows, heads):
    frame = pd.DataFrame(rows, columns=heads and heads.split()[: len(rows[0])])
    file = tmp_path / "graph.csv"
    for options in (
        {},
        {"sep": "\t"},
        {"sep": ";"},
        {"index_label": "edge"},
        {"index_label": False},
        {"sep": " "},
    ):
        frame.to_csv(file, **options)
        assert read(file) == PMGraph(rows), options
    frame.to_csv(file)
    assert parse("$frame", {"frame": pd.read_csv(file)}) == PMGraph(rows)
    frame.to_excel(tmp_path / "graph.xlsx")
    assert read(tmp_path / "graph.xlsx") == PMGraph(rows)
    file.write_text(frame.to_string())
    assert read(file) == PMGraph(rows)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ('"","V1","V2"', '"{n}",{u},{v}'),
        ('"V1" "V2"', '"{n}" {u} {v}'),
        ("edge,v1,v2,length", "e{n},{u},{v},1"),
        ("e,v1,v2", "{n},{u},{v}"),
        ("left right", "{n} {u} {v}"),
        ("% K4", "{u} {v} % an edge"),
        ("Title: K4\nAuthor: me", "{u} {v}"),
        ("id,end1,end2", "{n},{u},{v}"),
        ("Edge name,left,right", "e{n},{u},{v}"),
        ("#,v1,v2", "{n},{u},{v}"),
        ("v1,v2,length,colour", "{u},{v},1,red"),
        ("My graph\n,v1,v2", "{n},{u},{v}"),
        ("% sym unweighted\n% 6 4 4", "{u} {v}"),
        ("% from,to", "{u},{v}"),
        ("from to length", "{u} {v} 1.0000 E0"),
        ("from,to,length", "{u},{v},Fraction(2, 2)"),
        ("from,to,length", "np.int64({u}),{v},np.float64(1.0)"),
    ],
)
def test_k4_in_a_table(saved, header, row):
    rows = (row.format(n=n, u=u, v=v) for n, (u, v) in enumerate(PAIRS, 1))
    assert read(saved("\n".join([header, *rows]))) == K4


def test_close_calls(saved):
    assert read(saved(",0,1,2\n0,0,1,5\n1,1,2,6\n2,2,0,7")).length == 18
    assert "kind=" in refusal(read, saved(",0,1\n0,0,3\n1,3,0"))
    assert read(saved("V1,V2\np,s\np,s")).vertices == ("p", "s")
    assert read(saved("v1,v2\nv2,v3\nv3,v1")).vertices == ("v1", "v2", "v3")
    assert read(saved("K3, by me\n1,2,5\n2,3,6\n3,1,7")).length == 18
    assert "4 cells" in refusal(read, saved("from,to,length\np,s,1,5\nt,s,1,5"))
    assert parse("[('a;b', 1, 2), # c; d\n (1, 1, 3)]").length == 5


def test_a_word_that_begins_like_a_month_is_a_symbol(saved):
    assert read(saved("p,s,main/2\np,s,margin/3")) == parse("p -- s : main/2; p -- s : margin/3")
    assert "date" in refusal(read, saved("p,s,March-02"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0,1,2\n0,1,5\n1,2,6\n2,0,7", "may be a header"),
        ("0,1\n1,2\n2,3\n3,1", "may be a header"),
        ("1 p\n2 s\n3 t\n#\n1 2\n2 3\n3 1", "TGF"),
        ("# 1\n2 3\n2 2\n2 1", "LGL"),
        ("a pp b\nb pp c\nc pp a", "SIF"),
        ("3 3 3\n2 1 5\n3 1 6\n3 2 7", "Matrix Market"),
        ("2 3 4\n1 3 4\n1 2 4\n1 2 3", "neighbours"),
        ("1 2 4\n2 1 3\n3 2 4\n4 1 3", "neighbours"),
        ("1,1,2\n2,1,3\n3,1,4\n4,2,3\n5,2,4\n6,3,4", "names the rows"),
        ("1,2\n2,1\n2,3\n3,2", "both directions"),
        ("5\n1 2\n2 3\n3 1", "skipped as a title"),
    ],
)
def test_a_second_reading_is_warned_of_until_it_is_ruled_out(saved, text, words):
    with pytest.warns(UserWarning, match=words) as caught:
        graph = read(saved(text))
    assert caught[0].filename == __file__
    assert read(saved(text), kind="edges") == graph


@pytest.mark.parametrize(
    "text",
    [
        "#a b {'weight': 2}\nb c {'weight': 4}",
        "#a b 2\nb c 4\nc b 5",
        "%a,b\nb,c",
        "from,to\n1,2,1\n2,3,1\n3,1,2",
        "from,to,length\n1,2,1,5\n2,3,1,5\n3,1,2,5",
        "left right\n1 1 2\n2 1 3\n3 1 4",
    ],
)
def test_other_warnings(saved, text):
    with pytest.warns(UserWarning, match="may be an edge|one cell short"):
        read_all(saved(text))


@pytest.mark.parametrize("seed", range(3))
def test_ordinary_edge_lists_draw_no_warning(saved, seed):
    rng = random.Random(seed)
    for _ in range(40):
        order = rng.randint(4, 8)
        pairs = [*nx.cycle_graph(order).edges, *nx.gnm_random_graph(order, rng.randint(1, 5), seed=rng).edges]
        rows = [(u + 1, v + 1, rng.randint(1, 4))[: 2 + seed % 2] for u, v in pairs]
        assert read(saved("\n".join(" ".join(map(str, row)) for row in rows))) == PMGraph(rows)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("g.tgf", "1 p\n2 s\n#\n1 2", "TGF"),
        ("g.txt", "1\n2\n3 New York\n#\n1 2\n2 3", "TGF"),
        ("g.sif", "a x b", "SIF"),
        ("g.graph", "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3", "METIS"),
        ("g.graph", "% C3\n3 3\n2 3\n1 3\n1 2", "METIS"),
        ("g.graph", "2 1 001\n2 5\n1 5", "METIS"),
        ("g.txt", "graph{a--b;b--c}", "DOT"),
        ("g.txt", "% bip unweighted\n1 1\n1 2", "bipartite"),
        ("g.mtx", "%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 5", "Matrix Market"),
        ("g.mat", "0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0", "adjacency"),
        ("g.lst", "1: 2 3\n2: 1 3\n3: 1", "“2” lists “3” 1 time, but “3” lists “2” 0 times"),
        ("g.txt", "New York Rome {}", "spaces"),
        ("g.txt", "1 2 {'weight': nan}", "nan"),
        ("g.csv", ",Von,Nach,Länge\n0,1,2,3\n1,1,2,4", "are the ends"),
        ("g.txt", "3 3  0 1 2 0 2 1 1 2 1\n3 3  0 1 2 0 2", "does not fit"),
        ("g.txt", "Graph 1, order 3.\n 0 : 1;\n 1 : 0;", "cut short"),
        ("g.gml", "graph [ node [ id 0 ] edge [ source 0 target 0 weight 2 weight 3 ] ]", "repeated"),
        ("g.csv", ",v1,v2,length", "no edges"),
        ("g.csv", ",v1,v2,length\n,,,km\n0,1,2,3", "Row 2 (“km”) lacks an end"),
        ("g.csv", "length,v2,v1,\n1.5,0,1,0\n2.5,1,0,1\n3.5,0,1,2", "4 cells"),
        ("g.dat", "12345", "no known format"),
    ],
)
def test_refusals_name_the_format(saved, name, text, words):
    assert words in refusal(read, saved(text, name))


@pytest.mark.parametrize(
    ("ending", "name"), [("lgl", "LGL"), ("dot", "DOT"), ("net", "Pajek"), ("leda", "LEDA")]
)
def test_igraphs_other_formats_are_named(ending, name):
    assert name in refusal(read, WRITTEN / f"igraph.{ending}")


@pytest.mark.parametrize("name", ["igraph.gml", "igraph.graphml"])
def test_igraphs_names(name):
    assert read(WRITTEN / name) == NAMED
    assert "Vertices go by the attribute “name”, not by their ids." in read(WRITTEN / name).notes


def test_what_gv2gml_makes_of_dot():
    assert sorted(length for *_, length in read(WRITTEN / "graphviz.gml").edges) == [R(3, 10), 2, 4, 5]


def test_statements_that_use_ids_keep_them():
    def described(name, statement):
        return parse(f"read $file\n{statement}", {"file": WRITTEN / name})

    assert described("igraph.graphml", "q(n0) = 1").q == {"n0": 1, "n1": 0, "n2": 0}
    assert described("igraph.graphml", "q(1) = 1").q == {1: 1, 2: 0, 3: 0}
    assert described("igraph.gml", "q(0) = 1").q == {0: 1, 1: 0, 2: 0}
    with pytest.warns(UserWarning, match="“name”, not by their ids. By the other naming, “1”"):
        assert described("igraph.gml", "q(1) = 1").q == {1: 1, 2: 0, 3: 0}


YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d6" yfiles.type="nodegraphics"/><key for="edge" id="d9" yfiles.type="edgegraphics"/>
<graph edgedefault="directed">
<node id="n0"><data key="d6"><y:ShapeNode><y:NodeLabel>p<y:LabelModel/></y:NodeLabel>
</y:ShapeNode></data></node>
<node id="n1"><data key="d6"><y:ShapeNode><y:NodeLabel>s</y:NodeLabel></y:ShapeNode></data></node>
<edge source="n0" target="n1"><data key="d9"><y:ArcEdge><y:EdgeLabel>3</y:EdgeLabel></y:ArcEdge></data></edge>
</graph></graphml>"""


def test_yed(saved):
    with pytest.warns(UserWarning, match="“label” has numbers"):
        assert read(saved(YED)).edges == (("p", "s", 1),)
    assert read(saved(YED), length="label").edges == (("p", "s", 3),)
    assert read(saved(YED.replace(">s<", ">p<")), length="label").vertices == ("n0", "n1")
    assert read(saved(YED.replace("<edge ", '<edge weight="2" '))).edges == (("p", "s", 2),)


def test_untidy_gml(saved):
    text = """comment "a [ b" # a remark
    graph # another
    [ Creator Gephi directed 0 directed 0 comment one comment two
      node [ id 0 label edge graphics [ fill #FF0000 type oval ] ] node [ id 1 label "#s" label "#s" ]
      edge [ source 0 target 1 weight 1.5E-3 weight 1.5E-3 ] edge [ source 1 target 0 weight a/2 ] ]"""
    assert read(saved(text)).edges == (("edge", "#s", R(3, 2000)), ("#s", "edge", a / 2))


@pytest.mark.parametrize("delimiter", " \t,")
@pytest.mark.parametrize("data", [True, False, ["weight"]])
@pytest.mark.parametrize(
    "names", [(0, 1), ((0, 0), (0, 1)), ((0, ("a b", 1)), "p"), ((np.int64(0), 1), (2,))]
)
def test_all_that_write_edgelist_writes(tmp_path, delimiter, data, names):
    weights = [Fraction(1, 2), np.float64(0.25), np.int64(3), 1e-7]
    graph = nx.MultiGraph([(*names, {"weight": w, "seen": True, "at": np.array([1, 2])}) for w in weights])
    nx.write_edgelist(graph, tmp_path / "g.edgelist", delimiter=delimiter, data=data)
    found = read(tmp_path / "g.edgelist", kind="edges")
    assert found.vertices == tuple(v if v in (0, 1) else str(v).replace("np.int64(0)", "0") for v in names)
    assert [x for *_, x in found.edges] == ([R(1, 2), R(1, 4), 3, R(1, 10**7)] if data else [1] * 4)


def test_write_adjlist(tmp_path):
    graph = nx.MultiGraph([*PAIRS, (1, 2), (3, 3), (3, 3)])
    nx.write_adjlist(graph, tmp_path / "g.txt")
    assert read(tmp_path / "g.txt") == PMGraph.from_networkx(graph)


@pytest.mark.parametrize("name", ["listg", "listg_a", "listg_spaced", "listg_e", "listg_m"])
def test_listg(name):
    assert [graph.tau() for graph in read_all(WRITTEN / f"{name}.txt")] == [R(5, 16), R(4, 12)]


def test_multig_lists_the_trivalent_graphs_of_genus_3():
    taus = sorted(
        graph.subs(dict.fromkeys(graph.symbols, 1)).tau() for graph in stable_graphs(3, trivalent=True)
    )
    assert sorted(graph.tau() for graph in read_all(WRITTEN / "multig_loops.txt")) == taus
    assert [len(graph.edges) for graph in read_all(WRITTEN / "multig.txt")] == [6, 6]
    assert parse("2 1  0 1 3\nq(0) = 1") == PMGraph([(0, 1)] * 3, {0: 1})


@pytest.mark.parametrize(
    "text",
    [
        "1: 2 3 4\n2: 1 3 4\n3: 1 2 4\n4: 1 2 3",
        "1 : 2 3\n  4;\n2 : 1 3 4;\n3 : 1 2 4;\n4 : 1 2 3;",
        "1: 2, 3, 4\n2: 3, 4\n3: 4\n4:",
        "Graph<4 | [{2, 3, 4}, {3, 4}, {4}, {}]>;",
        "{1: [2, 3, 4], 2: [3, 4], 3: [4]}",
        "adjacency [ [ 2, 3, 4 ], [ 1, 3, 4 ], [ 1, 2, 4 ], [ 1, 2, 3 ] ]",
        "adjacency\n1: 2 3 4\n2: 3 4\n3: 4",
        "adjacency\n0111\n1011\n1101\n1110",
        "adjacency matrix [0,1,1,1; 1,0,1,1; 1,1,0,1; 1,1,1,0]",
    ],
)
def test_k4_by_adjacency(saved, text):
    assert read(saved(text)) == K4
    assert parse(f"{text}\nq(1) = 1") == PMGraph(PAIRS, {1: 1})


@pytest.mark.parametrize(
    "text",
    ["4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3", "2 3 4\n1 3 4\n1 2 4\n1 2 3", "0111\n1011\n1101\n1110"],
)
def test_kind_adjacency(saved, text):
    assert read(saved(text), kind="adjacency") == K4


def test_rows_of_neighbours_after_their_vertex(saved):
    with pytest.warns(UserWarning, match="may be a neighbour"):
        assert read(saved("1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3"), kind="adjacency") == K4


def test_several_graphs_in_a_file_of_the_house_of_graphs(saved):
    expected = [PMGraph([(1, 2)]), PMGraph([(1, 2), (2, 3)])]
    assert read_all(saved("1: 2\n2: 1\n\n1: 2\n2: 1 3\n3: 2\n")) == expected
    assert read_all(saved("0 1\n1 0\n\n0 1 0\n1 0 1\n0 1 0\n"), kind="adjacency") == expected


def test_magmas_table(saved):
    assert read(saved("Graph\nVertex  Neighbours\n\n1\t2 3 4 ;\n2\t1 3 4 ;\n3\t1 2 4 ;\n4\t1 2 3 ;\n")) == K4


def test_nested_lists_that_may_be_neighbours():
    rows = [[2, 3, 4], [1, 3, 4], [1, 2, 4], [1, 2, 3]]
    for text in (str(rows), "$rows"):
        with pytest.warns(UserWarning, match="neighbours"):
            assert parse(text, {"rows": rows}) == PMGraph(rows)
    assert parse("adjacency $rows", {"rows": rows}) == K4
    assert parse("[[2, 3, 4], [1], [1], [1]]") == PMGraph(PAIRS[:3])
    assert parse("[[2, 3], [1, 3], [1, 2]]") == PMGraph([(1, 2), (2, 3), (1, 3)])


@pytest.mark.parametrize("seed", range(5))
def test_adjacency_matrices_count_as_networkx_does(tmp_path, seed):
    graph = nx.MultiGraph([*nx.path_graph(6).edges, *nx.gnm_random_graph(6, 7, seed=seed).edges, (2, 2)])
    matrix = nx.to_scipy_sparse_array(graph)
    for form in (matrix, matrix.toarray(), matrix.toarray().astype(float), sympy.Matrix(matrix.toarray())):
        assert PMGraph.from_adjacency_matrix(form, vertices=range(6)) == PMGraph.from_networkx(graph)
    for form in (matrix, matrix.toarray()):
        scipy.io.mmwrite(tmp_path / "g.mtx", form)
        assert read(tmp_path / "g.mtx", kind="adjacency") == PMGraph((u + 1, v + 1) for u, v in graph.edges())


def test_adjacency_matrices_in_doubt():
    with pytest.warns(UserWarning, match="halve the diagonal"):
        assert read(WRITTEN / "igraph.adjacency", kind="adjacency").betti_number == 3
    assert "counts edges" in refusal(parse, "adjacency [[0, 1.5], [1.5, 0]]")
    assert "symmetric" in refusal(parse, "adjacency [[0, 1], [0, 1]]")
    assert parse("adjacency -- p").vertices == ("adjacency", "p")


def test_matrix_market(tmp_path, saved):
    scipy.io.mmwrite(tmp_path / "g.mtx", scipy.sparse.coo_array([[0.1, -0.1], [-0.1, 0.1]]))
    assert read(tmp_path / "g.mtx", kind="laplacian").edges == ((1, 2, 10),)
    banner = "%MatrixMarket matrix coordinate integer symmetric\n"
    for body, words in [
        ("2 2 1\n2 1 3/2", "no entry"),
        ("2 2 1\n2 1 1.5", "counts edges"),
        ("2 2 2\n2 1 1\n1 2 1", "twice"),
        ("2 2 99999999999\n2 1 1", "declares the size"),
        ("2 2 1\n3 1 1", "cannot be read"),
    ]:
        assert words in refusal(read, saved(banner + body), kind="adjacency")


THIRDS = sympy.Matrix([[2, -2], [-2, 2]]) / 3


@pytest.mark.parametrize(
    "text",
    [
        str(THIRDS),
        repr(THIRDS.as_immutable()),
        sympy.latex(THIRDS),
        sympy.latex(THIRDS, mat_str="array", mat_delim="("),
        sympy.pretty(THIRDS, use_unicode=True),
        sympy.pretty(THIRDS, use_unicode=False),
        sympy.octave_code(THIRDS),
        sympy.mathematica_code(THIRDS),
        "matrix(QQ, [[2/3, -2/3], [-2/3, 2/3]])",
        "Matrix(Rationals(), 2, 2, [2/3, -2/3, -2/3, 2/3])",
        "matrix([2/3, -2/3], [-2/3, 2/3])",
        "matrix {{2/3, -2/3}, {-2/3, 2/3}}",
        "%1 = [2/3, -2/3; -2/3, 2/3]",
        "L = [2/3 -2/3\n     -2/3 2/3]",
        "[[Fraction(2, 3), Fraction(-2, 3)], [Fraction(-2, 3), Fraction(2, 3)]]",
        "\\begin{pmatrix}\n 2/3 & -2/3 \\\\\n -2/3 & 2/3 \\\\\n\\end{pmatrix}",
        "o1 = | 2/3  -2/3 |\n     | -2/3 2/3  |\n\n              2       2\no1 : Matrix QQ  <-- QQ",
    ],
)
def test_matrices_as_people_paste_them(saved, text):
    assert parse(f"laplacian {text}\nq(1) = 1") == PMGraph([(1, 2, R(3, 2))], {1: 1})
    assert read(saved(text), kind="laplacian") == PMGraph([(1, 2, R(3, 2))])
    assert "`laplacian`" in refusal(parse, text)


def test_symbolic_and_doubtful_matrices():
    assert parse("laplacian [1/a + 1/b, -1/a - 1/b; -1/a - 1/b, 1/a + 1/b]").length.equals(a * b / (a + b))
    assert "Macaulay2" in refusal(parse, "laplacian | a2 -a2 |\n| -a2 a2 |")
    assert "not real" in refusal(parse, "adjacency matrix(GF(2), [[0, 1], [1, 0]])")
    assert "size given" in refusal(parse, "adjacency matrix(ZZ, 1, 4, [0, 1, 1, 0])")


def test_paris_reals():
    expected = ((1, 2, R(200000, 3)),)
    assert read(WRITTEN / "pari.txt", kind="laplacian").edges == expected
    assert parse("laplacian " + (WRITTEN / "pari.txt").read_text()).edges == expected
    assert parse("[[1, 2, 1.5000 E-5]]").length == R(3, 200000)
