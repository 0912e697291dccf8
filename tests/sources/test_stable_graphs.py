"""The lists of stable graphs: their counts, their names, and the invariants of every member."""

import hashlib
import random
from collections import defaultdict
from functools import cache
from itertools import combinations

import networkx as nx
import pytest
import sympy

from pmg_magic import PMGraph, limits, parse, stable_graphs
from pmg_magic.base.errors import LimitError, OptionError
from pmg_magic.core.evaluation.arithmetic import EXACT
from pmg_magic.core.evaluation.bounds import bounds
from pmg_magic.core.graph.data import data_of
from pmg_magic.sources.catalog.canonical_form import canonical_form
from tests.support.definitions import integrate
from tests.support.graphs import REFERENCE

listed = cache(stable_graphs)


def subdivided(graph):
    """A simple graph with the same isomorphisms: each edge becomes a node, which a loop joins only once."""
    result = nx.Graph()
    result.add_nodes_from((vertex, {"kind": str(graph.q[vertex])}) for vertex in graph.vertices)
    for index, (u, v, _) in enumerate(graph.edges):
        result.add_node(("edge", index), kind="edge")
        result.add_edges_from([(u, ("edge", index)), (v, ("edge", index))])
    return result


def same_kind(first, second):
    return first["kind"] == second["kind"]


def at_random_lengths(graph, draw):
    edges = [(u, v, sympy.Rational(draw.randint(1, 40), draw.randint(1, 9))) for u, v, _ in graph.edges]
    return PMGraph(edges, q=graph.q, vertices=graph.vertices)


@pytest.mark.parametrize(("genus", "count"), [(2, 7), (3, 42), (4, 379), (5, 4555)])
def test_counts_are_those_of_oeis_a174224(genus, count):
    assert len(listed(genus)) == count


@pytest.mark.parametrize(("genus", "count"), [(2, 2), (3, 5), (4, 17), (5, 71), (6, 388)])
def test_trivalent_counts_are_those_of_oeis_a005967(genus, count):
    assert len(stable_graphs(genus, trivalent=True)) == count


@pytest.mark.parametrize("genus", [2, 3, 4])
def test_each_is_stable_and_no_two_are_isomorphic(genus):
    alike = defaultdict(list)
    for graph in listed(genus):
        ends = [vertex for edge in graph.edges for vertex in edge[:2]]
        shape = subdivided(graph)
        assert nx.is_connected(shape)
        assert len(graph.edges) - len(graph.vertices) + 1 + sum(graph.q.values()) == genus
        assert all(graph.q[vertex] or ends.count(vertex) >= 3 for vertex in graph.vertices)
        assert len({length for *_, length in graph.edges if length.is_Symbol}) == len(graph.edges)
        alike[tuple(sorted((graph.q[v], ends.count(v)) for v in graph.vertices))].append(shape)
    for shapes in alike.values():
        assert not any(nx.is_isomorphic(*pair, node_match=same_kind) for pair in combinations(shapes, 2))


def test_the_canonical_form_ignores_how_a_graph_is_numbered():
    draw = random.Random(0)
    for graph in [*listed(4), *stable_graphs(6, trivalent=True)]:
        q, edges = [int(graph.q[v]) for v in graph.vertices], [(u - 1, v - 1) for u, v, _ in graph.edges]
        new = draw.sample(range(len(q)), len(q))
        shuffled = [(new[v], new[u]) for u, v in draw.sample(edges, len(edges))]
        assert canonical_form([q[new.index(v)] for v in range(len(q))], shuffled) == (tuple(q), tuple(edges))


def spelled(graph):
    edges = " ".join(f"{u}-{v}:{length}" for u, v, length in graph.edges)
    return f"{graph.name} q={''.join(str(graph.q[v]) for v in graph.vertices)} {edges}".strip()


def test_the_names_of_genus_2_never_change():
    assert [spelled(graph) for graph in listed(2)] == [
        "2.0.1 q=2",
        "2.1.1 q=1 1-1:a",
        "2.1.2 q=11 1-2:a",
        "2.2.1 q=0 1-1:a 1-1:b",
        "2.2.2 q=10 1-2:a 2-2:b",
        "2.3.1 q=00 1-1:a 1-2:b 2-2:c",
        "2.3.2 q=00 1-2:a 1-2:b 1-2:c",
    ]


@pytest.mark.parametrize(
    ("genus", "digest"), [(3, "b2f3b02d82ae8ae4"), (4, "a3ba938aa5d7e33d"), (5, "df901639c82fef4a")]
)
def test_the_names_of_higher_genera_never_change(genus, digest):
    """Papers cite these names. If this fails, mend the code and leave the digest."""
    assert hashlib.sha256("\n".join(map(spelled, listed(genus))).encode()).hexdigest()[:16] == digest


def has_bridge(graph):
    # A loop's node is a leaf, and no bridge of the graph itself.
    shape = subdivided(graph)
    shape.remove_nodes_from([("edge", i) for i, (u, v, _) in enumerate(graph.edges) if u == v])
    return nx.has_bridges(shape)


@pytest.mark.parametrize(
    ("filters", "keeps"),
    [
        ({"trivalent": True}, lambda graph: len(graph.edges) == 9),
        ({"bridgeless": True}, lambda graph: not has_bridge(graph)),
        ({"edges": 0}, lambda graph: not graph.edges),
        ({"edges": 5, "bridgeless": True}, lambda graph: len(graph.edges) == 5 and not has_bridge(graph)),
    ],
)
def test_filters_keep_names_and_order(filters, keeps):
    assert list(map(spelled, stable_graphs(4, **filters))) == list(map(spelled, filter(keeps, listed(4))))


@pytest.mark.parametrize(
    ("genus", "filters", "message"),
    [
        (1, {}, "at least 2"),
        (2.5, {}, "whole number"),
        ("g", {}, "whole number"),
        (3, {"edges": 7}, "0 to 6"),
        (3, {"edges": -1}, "at least 0"),
        (3, {"edges": 5, "trivalent": True}, "6, if it is trivalent"),
        (3, {"bridgeless": "no"}, "True or False"),
    ],
)
def test_refusals(genus, filters, message):
    with pytest.raises(OptionError, match=message):
        stable_graphs(genus, **filters)


def test_the_limit_on_the_genus():
    with pytest.raises(LimitError, match="stable_genus"):
        stable_graphs(7)
    with limits(stable_genus=2), pytest.raises(LimitError):
        stable_graphs(3)


def test_genus_2_matches_the_reference_values():
    matched = set()
    for row in (row for row in REFERENCE if row["name"].startswith("genus 2")):
        reference = parse(row["description"])
        for graph in listed(2):
            matcher = nx.isomorphism.GraphMatcher(subdivided(reference), subdivided(graph), same_kind)
            if matcher.is_isomorphic():
                matched.add(graph.name)
                ours = {
                    e[2]: graph.edges[matcher.mapping["edge", i][1]][2] for i, e in enumerate(reference.edges)
                }
                for name, formula in row["expected"].items():
                    expected = sympy.sympify(formula).xreplace(ours)
                    assert sympy.cancel(getattr(graph.invariants(), name) - expected) == 0
    point, *others = listed(2)
    assert matched == {graph.name for graph in others}
    assert (point.invariants().phi, point.invariants().epsilon) == (0, 0)


def test_the_formulas_of_genus_3_match_the_definitions():
    draw = random.Random(3)
    for graph in listed(3):
        numeric, formulas = at_random_lengths(graph, draw), graph.invariants()
        values = {old[2]: new[2] for old, new in zip(graph.edges, numeric.edges, strict=True)}
        for name, expected in integrate(numeric).items():
            assert getattr(formulas, name).xreplace(values) == expected, (graph.name, name)


@pytest.mark.parametrize("genus", [2, 3, 4])
def test_the_lower_bounds_hold(genus):
    draw = random.Random(genus)
    for graph in listed(genus):
        equilateral = PMGraph([edge[:2] for edge in graph.edges], q=graph.q, vertices=graph.vertices)
        for numeric in equilateral, at_random_lengths(graph, draw):
            values = bounds(data_of(numeric), EXACT)
            assert values.phi.slack >= 0 and values.lambda_.slack >= 0, graph.name
