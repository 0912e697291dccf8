"""networkx graphs, admcycles' data, lists, arrays and DataFrames. Sage's objects have a file of their own."""

import itertools
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

from pmg_magic import FormatError, parse
from pmg_magic.api.graph import PMGraph, graph_of
from pmg_magic.base.errors import LimitError
from pmg_magic.base.limits import limits
from pmg_magic.core.graph.data import data_of
from pmg_magic.sources.formats.objects import graphs_from_object, matrix_from_object
from pmg_magic.sources.objects.networkx_graphs import from_networkx, to_networkx
from pmg_magic.sources.objects.stable import from_stable_graph
from tests.support.graphs import random_graph
from tests.support.sources import R, a, b, c, edges, genera, invariants, lengths, notes, refusal, unordered


def one(value):
    (data,) = graphs_from_object(value)
    return data


def path(*attributes, kind=nx.MultiGraph):
    return kind([(i, i + 1, values) for i, values in enumerate(attributes)])


@pytest.mark.parametrize(
    ("attributes", "options", "length", "words"),
    [
        ({"length": 2, "weight": 3}, {}, 2, "attribute “length”"),
        ({"Length": "a/2"}, {}, a / 2, "attribute “Length”"),
        ({"weight": Fraction(1, 3)}, {}, R(1, 3), "attribute “weight”"),
        ({}, {}, 1, "length 1"),
        ({"cost": 5}, {}, 1, "take lengths from “cost”"),
        ({"cost": 5, "length": 2}, {"length": "cost"}, 5, "attribute “cost”"),
        ({"weight": 4}, {"conductance": "weight"}, R(1, 4), "inverses"),
        ({"weight": 4.0}, {"conductance": "weight"}, 0.25, "inverses"),
        ({"c": a}, {"conductance": "c"}, 1 / a, "inverses"),
    ],
)
def test_where_lengths_come_from(attributes, options, length, words):
    data = from_networkx(path(attributes), **options)
    assert lengths(data) == [length]
    assert words in notes(data)


def test_loops_and_parallel_edges_are_kept():
    assert invariants(from_networkx(nx.MultiGraph([(0, 1)] * 3))).epsilon == R(5, 9)
    assert edges(from_networkx(nx.Graph([(0, 0), (0, 1)]))) == [(0, 0, 1), (0, 1, 1)]
    assert invariants(from_networkx(nx.complete_graph(4))).tau == R(5, 16)
    assert from_networkx(nx.grid_2d_graph(2, 2)).vertices == ((0, 0), (0, 1), (1, 0), (1, 1))


def test_q():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: {"q": 1, "g": 5}, 2: {"genus": 2}})
    assert genera(from_networkx(graph)) == {0: 1, 1: 0, 2: 2}
    assert genera(from_networkx(graph, q="g")) == {0: 5, 1: 0, 2: 0}
    assert genera(from_networkx(graph, q={1: 3})) == {0: 0, 1: 3, 2: 0}
    assert "Did you mean genus?" in refusal(from_networkx, graph, q="genu")
    graph.nodes[0]["genus"] = 2
    assert "q = 1 but genus = 2" in refusal(from_networkx, graph)


def test_directions():
    assert "directions" in notes(from_networkx(nx.MultiDiGraph([(0, 1), (0, 1), (1, 1), (1, 1)])))
    both = nx.cycle_graph(3).to_directed()
    assert "one edge or two" in refusal(from_networkx, both)
    assert from_networkx(both.to_undirected()).edge_count == 3
    assert from_networkx(nx.MultiGraph(list(both.edges(data=True)))).edge_count == 6


@pytest.mark.parametrize(
    ("graph", "options", "words"),
    [
        (path({"length": 2}, {"weight": 3}), {}, "1 -- 2 has no “length”"),
        (path({"weight": 2}, {"weight": None}), {}, "1 -- 2 has no “weight”"),
        (path({"weight": 0}), {}, "0 -- 1 is 0"),
        (path({"weight": float("nan")}), {}, "0 -- 1"),
        (path({"weight": 0}), {"conductance": "weight"}, "conductance of the edge 0 -- 1 is 0"),
        (path({"weight": 1}), {"length": "wieght"}, "Did you mean weight?"),
        (path({"x": 1}), {"length": "x", "conductance": "x"}, "one of them"),
        (nx.Graph({0: [1], 7: []}), {}, "no path joins 0 to 7"),
        (nx.Graph([(1, "1")]), {}, "print alike"),
        (nx.Graph(), {}, "empty"),
        ([(0, 1)], {}, "PMGraph(edges)"),
        (nx.Graph, {}, "networkx graph"),
    ],
)
def test_bad_networkx_graphs(graph, options, words):
    assert words in refusal(from_networkx, graph, **options)


@pytest.mark.parametrize("seed", range(10))
def test_to_networkx_and_back(seed):
    graph = random_graph(seed)
    assert graph_of(from_networkx(to_networkx(data_of(graph)))) == graph


def test_to_networkx_keeps_names_pins_and_symbols(tmp_path):
    graph = PMGraph([("p", "s", a), ("p", "s", 0.5)], q={"p": 2}, positions={"s": (1, 2)}, name="G")
    converted = to_networkx(data_of(graph))
    assert list(converted.edges(data="length")) == [("p", "s", a), ("p", "s", 0.5)]
    assert dict(converted.nodes(data=True)) == {"p": {"q": 2}, "s": {"q": 0, "pos": (1, 2)}}
    back = from_networkx(converted)
    assert (back.name, back.pins) == ("G", {1: (1, 2)})
    nx.write_graphml(to_networkx(data_of(PMGraph([(1, 1, 2)]))), tmp_path / "loop.graphml")
    assert list(nx.read_graphml(tmp_path / "loop.graphml").edges(data="length")) == [("1", "1", 2)]


def test_a_large_networkx_graph_makes_no_sympy_objects():
    graph = nx.cycle_graph(5000)
    nx.set_edge_attributes(graph, {edge: Fraction(1, 1 + edge[0]) for edge in graph.edges}, "length")
    data = from_networkx(graph)
    assert (data.edge_count, data.lengths.expressions) == (5000, [])


def test_the_dumbbell_of_admcycles():
    data = from_stable_graph([0, 0], [[1, 2, 3], [4, 5, 6]], [(1, 2), (3, 4), (5, 6)])
    assert edges(data) == [(0, 0, a), (0, 1, b), (1, 1, c)]
    assert sympy.expand(invariants(data).phi) == a / 12 + b + c / 12  # de Jong's table for genus 2


def test_markings_are_dropped_with_a_notice():
    data = from_stable_graph([1, 2], [[1, 2], [3, 2]], [(1, 3)])
    assert (edges(data), genera(data)) == ([(0, 1, a)], {0: 1, 1: 2})
    assert "Dropped 2 markings (unpaired legs: 2, 2)" in notes(data)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([0, 0], [[1], [2], [3]], []), "one of each"),
        (([0, 0], [[1, 2], [3]], [(3, 4)]), "4 is in a pair, but at no vertex"),
        (([0, 0], [[2, 3], [2]], [(2, 3)]), "2 is listed at two places"),
        (([0], [[1, 2, 3]], [(1, 2), (2, 3)]), "2 is paired twice"),
        (([0], [[1]], [(1, 1)]), "1 is paired twice"),
        (([0], [[1, 2, 3]], [(1, 2, 3)]), "not a pair"),
        (([-1], [[]], []), "q(0)"),
        (([1, 1], [[], []], []), "not connected"),
        (([2],), "Expected a list"),
    ],
)
def test_bad_stable_graphs(arguments, words):
    assert words in refusal(from_stable_graph, *arguments)


KITE = [(1, 2, 5), (2, 3, 7), (3, 1, 2), (1, 1, 4)]
WEIGHTED = nx.MultiGraph([(u, v, {"weight": w}) for u, v, w in KITE])


@pytest.mark.parametrize(
    "value",
    [
        KITE,
        tuple(KITE),
        set(KITE),
        (edge for edge in KITE),
        [list(edge) for edge in KITE],
        np.array(KITE),
        list(np.array(KITE)),
        PMGraph(KITE),
        WEIGHTED,
        WEIGHTED.edges,
        WEIGHTED.edges(data=True),
        WEIGHTED.edges(data="weight"),
        nx.to_pandas_edgelist(WEIGHTED),
        pd.DataFrame(KITE),
        pd.DataFrame(KITE, columns=["p", "s", "Length"]),
        pd.DataFrame(KITE, columns=["u", "v", "length"]).iloc[:, ::-1],
        pd.DataFrame(KITE, columns=["from", "to", "length"]).astype({"from": float, "to": str}),
    ],
)
def test_every_holder_of_edges(value):
    assert unordered(edges(one(value))) == unordered(KITE)


def test_a_dataframe_keeps_its_numbers_types():
    frame = pd.DataFrame({"from": [1, 2], "to": [2, 1], "length": [0.1, 1.234]})
    assert [(x, type(x)) for x in lengths(one(frame))] == [(0.1, float), (1.234, float)]
    positive = sympy.Symbol("x", positive=True)
    assert lengths(one(frame.assign(length=[positive, "1/3"]))) == [positive, R(1, 3)]
    assert "Row 2" in refusal(one, frame.assign(length=[1, np.nan]))
    assert "date" in refusal(one, frame.assign(length=pd.to_datetime(["2024-01-02", "2024-01-03"])))


def test_several_graphs():
    graphs = graphs_from_object([nx.petersen_graph(), PMGraph(KITE), [(0, 1), (0, 1)]])
    assert [(data.name, data.edge_count) for data in graphs] == [("Petersen Graph", 15), (None, 4), (None, 2)]
    assert [data.name for data in graphs_from_object({"K": KITE, 5: nx.cycle_graph(5)})] == ["K", "5"]
    assert [data.edge_count for data in graphs_from_object([[(0, 1)], [(0, 1), (0, 1)]])] == [1, 2]
    assert [data.edge_count for data in graphs_from_object(([(0, 1)], [(0, 1), (0, 1)]))] == [1, 2]
    assert "Item 2" in refusal(graphs_from_object, [PMGraph(KITE), 3])
    with limits(rows=10):
        refusal(graphs_from_object, itertools.repeat(PMGraph(KITE)), error=LimitError)


LAPLACIAN = [[2, -2], [-2, 2]]


@pytest.mark.parametrize(
    "matrix",
    [
        LAPLACIAN,
        [(2, -2), (-2, 2)],
        np.array(LAPLACIAN),
        sympy.Matrix(LAPLACIAN),
        scipy.sparse.csr_array(LAPLACIAN),
        pd.DataFrame(LAPLACIAN),
        pd.DataFrame(LAPLACIAN, index=["p", "s"], columns=["p", "s"]),
    ],
)
def test_a_matrix_needs_its_kind(matrix):
    assert "`laplacian`" in refusal(graphs_from_object, matrix)
    assert lengths(matrix_from_object("laplacian", matrix)) == [R(1, 2)]


def test_a_square_of_edges_is_read_unless_it_could_be_a_matrix():
    assert lengths(one(np.array(KITE[:3]))) == [5, 7, 2]
    assert lengths(one([(0, 1), (1, 0)])) == [1, 1]
    assert "matrix" in refusal(one, nx.to_numpy_array(nx.cycle_graph(3)))


@pytest.mark.parametrize("value", [3, None, [], {}, [1, 2], {0: [1]}, nx.Graph, np.zeros(3), np.array(1), a])
def test_what_is_no_graph(value):
    assert "Give" in refusal(graphs_from_object, value)


def test_the_edges_of_a_digraph_with_opposite_arcs_are_refused():
    with pytest.raises(FormatError, match="one edge or two"):
        parse("$E", {"E": nx.DiGraph([(0, 1), (1, 0)]).edges})
