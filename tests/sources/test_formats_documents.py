"""GraphML, GML, graph6 files and JSON."""

import json

import networkx as nx
import pytest
import sympy

from pmg_magic.api.graph import PMGraph, graph_of
from pmg_magic.core.graph.data import data_of
from pmg_magic.sources.formats.files import read_graphs
from pmg_magic.sources.formats.json_format import FORMAT_HEADER, encode_graph
from tests.support.graphs import random_graph
from tests.support.notebooks import ROOT
from tests.support.sources import R, a, edges, genera, invariants, lengths, notes, refusal, unordered

DATA = ROOT / "tests" / "data"
GRAPHML = (DATA / "loop_and_pair.graphml").read_text(encoding="utf-8")
EXPORT = (DATA / "export_version_1.json").read_text(encoding="utf-8")
GML = """Creator "graph [ of mine"
graph [  # no word of a multigraph
  node [ id 0 label "p" genus 1 ]
  node [ id 1 label "&#233;" ]
  edge [ source 1 target 1 length 1e-1 ]
  edge [ source 1 target 0 length 2 ]
  edge [ source 1 target 0 length 1.00000000000000000001 ]
]"""


@pytest.fixture
def read(tmp_path):
    def read(text, name="graph", encoding="utf-8", **options):
        (tmp_path / name).write_text(text, encoding=encoding)
        return read_graphs(tmp_path / name, **options)

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (GRAPHML, "utf-8"),
        (GRAPHML, "utf-16"),
        (GRAPHML.replace("UTF-8", "mac-roman"), "mac-roman"),
        (GRAPHML.replace(' xmlns="http://graphml.graphdrawing.org/xmlns"', ""), "utf-8"),
        (GRAPHML.replace('for="edge"', 'for="all"').replace(">0.1<", ">\n 0.1\n<"), "utf-8"),
        (GRAPHML.replace('"undirected"', '"directed"'), "utf-8"),
        (GML, "utf-8"),
        (GML.replace("&#233;", "é"), "utf-8-sig"),
        (GML.replace("[  #", "[ directed 1 multigraph 0 #"), "utf-8"),
    ],
)
def test_order_parallel_edges_and_decimals_are_kept(read, text, encoding):
    (data,) = read(text, encoding=encoding)
    assert edges(data) == [("é", "é", R(1, 10)), ("é", "p", 2), ("é", "p", 1 + R(1, 10**20))]
    assert genera(data) == {"p": 1, "é": 0}


def write_node_link(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph)))


@pytest.mark.filterwarnings("ignore::FutureWarning")  # node_link_data, before networkx 3.6
@pytest.mark.parametrize(
    ("write", "name"), [(nx.write_graphml, "g.graphml"), (nx.write_gml, "g.gml"), (write_node_link, "g.json")]
)
def test_what_networkx_writes(tmp_path, write, name):
    graph = nx.MultiGraph([(1, 2, {"weight": 0.1}), (1, 2, {"weight": 4}), (2, 2, {"weight": 1e-7})])
    graph.nodes[1]["q"] = 3
    write(graph, tmp_path / name)
    (data,) = read_graphs(tmp_path / name)
    assert unordered(edges(data)) == unordered([(1, 2, R(1, 10)), (1, 2, 4), (2, 2, R(1, 10**7))])
    assert genera(data) == {1: 3, 2: 0}
    assert "attribute “weight”" in notes(data)
    assert lengths(read_graphs(tmp_path / name, conductance="weight")[0]) == [10, R(1, 4), 10**7]
    write(nx.complete_graph(4), tmp_path / name)
    assert invariants(read_graphs(tmp_path / name)[0]).tau == R(5, 16)
    write(nx.cycle_graph(3).to_directed(), tmp_path / name)
    assert "one edge or two" in refusal(read_graphs, tmp_path / name)


def test_several_graphs_in_one_graphml(read):
    text = GRAPHML.replace(
        "</graphml>", '<graph id="H"><node id="1"/><edge source="1" target="1"/></graph></graphml>'
    )
    assert [(data.name, data.edge_count) for data in read(text)] == [("G", 3), ("H", 1)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GRAPHML[:-20], "not valid XML"),
        (GRAPHML.replace("<default>2</default>", ""), "é -- p has no “length”"),
        (GRAPHML.replace('target="p"/>', 'target="pp"/>'), "Edge 2 ends at “pp”"),
        (GRAPHML.replace('<node id="é"/>', '<node id="é"/><node id="x"/>'), "no path joins p to x"),
        (GRAPHML.replace('<node id="é"/>', '<node id="p"/>'), "twice"),
        (GRAPHML.replace('<node id="é"/>', '<node id="é"><graph/></node>'), "nested"),
        (GRAPHML.replace("</graph>", "<hyperedge/></graph>"), "hyperedges"),
        (GRAPHML.replace(">0.1<", ">0,1<"), "no comma"),
        (GRAPHML.replace(">0.1<", ">N/A<"), "é -- é has no “length”"),
        ('<?xml version="1.0"?><!DOCTYPE x [<!ENTITY a "b">]><x/>', "entities"),
        ('<?xml version="1.0"?><gexf/>', "no GraphML"),
        (GML[:-1], "GML cannot be read"),
        (GML.replace("target 0", "target 5"), "undefined target"),
        ("graph [ node 3 ]", "not those of a graph"),
        (EXPORT.replace('"version": 1', '"version": 2'), "Upgrade pmg_magic"),
        (EXPORT.replace('"version": 1', '"version": true'), '"version" cannot be'),
        (EXPORT.replace('"pmg_magic"', '"other"'), 'no "format"'),
        (EXPORT.replace('"length": "1/3"', '"length": null'), '"length" cannot be'),
        (EXPORT.replace('"length": "1/3"', '"lenght": "1/3"'), '"length" is missing'),
        (EXPORT.replace('"length": "1/3"', '"length": "1", "length": "2"'), "twice"),
        (EXPORT.replace('"length": "1/3"', '"length": "0"'), "Row 1: The length of the edge 7 -- é s is 0"),
        (EXPORT.replace('"from": "007"', '"from": "008"'), "no vertex 008"),
        (EXPORT.replace('"name": "007"', '"name": "7"'), "listed twice"),
        (EXPORT.replace("0.1,", "NaN,"), "Row 2"),
        (EXPORT.replace('"rows": [', '"rows": [,'), "line 4"),
        ('{"a":' * 10_000, "nested too deeply"),
    ],
    ids=lambda value: value[-30:],
)
def test_refusals(read, text, words):
    assert words in refusal(read, text)


def test_a_file_of_graph6(read):
    graphs = read(">>graph6<<C~\r\n\r\n:A_\r\n", "all.g6")
    assert [(data.name, data.edge_count) for data in graphs] == [("C~", 6), (":A_", 3)]
    assert "Line 3, “C 1”: Character 2" in refusal(read, "C~\n\nC 1", "all.g6")
    assert "geng -c" in refusal(read, "C~\nC?", "all.g6")


def test_version_1_always_opens():
    mixed, loop = read_graphs(DATA / "export_version_1.json")
    assert edges(mixed) == [
        (7, "é s", R(1, 3)),
        ("é s", 7, a / 2 + sympy.sqrt(2) * sympy.pi),
        (7, 7, sympy.Symbol("x y") ** 2 * sympy.log(3)),
        ("007", 7, 123456789012345678901234567890),
    ]
    assert list(genera(mixed).items()) == [("é s", sympy.Symbol("k") + 1), (7, 0), ("007", 2)]
    assert (mixed.name, mixed.pins) == ("mixed", {0: (0.5, -1)})
    assert (loop.name, lengths(loop), loop.has_floats) == (None, [0.1], True)
    assert encode_graph(loop) == json.loads(EXPORT)["rows"][1]["graph"]
    assert encode_graph(mixed)["vertices"] == json.loads(EXPORT)["rows"][0]["graph"]["vertices"]


def test_json_written_by_hand_is_exact(read):
    assert lengths(read(EXPORT.replace(', "float": true', ""))[1]) == [R(1, 10)]


def test_json_gives_the_graphs_back(read):
    odd = PMGraph([((0, 1), 'a"b', 10**5000), ('a"b', 'a"b', R(1, 10**5000)), ((0, 1), (0, 1), 1e-300)])
    graphs = [odd, *map(random_graph, range(10))]
    rows = [{"name": f"<b>{n}</b>", "graph": encode_graph(data_of(g))} for n, g in enumerate(graphs)]
    found = read(json.dumps({**FORMAT_HEADER, "rows": rows}), "table.json")
    assert [graph_of(data) for data in found[1:]] == graphs[1:]
    assert [edges(data) for data in found[1:]] == [list(graph.edges) for graph in graphs[1:]]
    assert lengths(found[0]) == [10**5000, R(1, 10**5000), 1e-300]
    assert (found[0].name, found[0].vertices) == ("<b>0</b>", ("(0, 1)", 'a"b'))
