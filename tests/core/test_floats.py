"""The floating-point engine against exact values, on graphs that reach each of its stages."""

import random

import networkx as nx
import numpy as np
import pytest
from flint import arb, arb_mat, ctx
from threadpoolctl import threadpool_info, threadpool_limits

from pmg_magic import PMGraph, families, limits
from pmg_magic.base.errors import LimitError
from pmg_magic.core.engines.floats import all_resistances, dissection, solve, solver
from pmg_magic.core.engines.floats.circuit import Mesh, simplified
from pmg_magic.core.engines.floats.threads import one_thread
from tests.support.graphs import REFERENCE

NAMES = ("tau", "theta", "phi", "lambda_", "epsilon", "Z")
REFERENCES = {row["name"]: row for row in REFERENCE}


def with_loops_and_parallels(graph):
    graph = nx.MultiGraph(graph)
    graph.add_edges_from([*list(graph.edges())[::5], *((v, v) for v in list(graph)[::7])])
    return graph


def with_hub(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    graph.add_edges_from([(len(graph), v) for v in graph])
    return graph


GRAPHS = {
    "ladder": nx.ladder_graph(40),
    "tree": nx.random_labeled_tree(70, seed=1),
    "cubic multigraph": with_loops_and_parallels(nx.random_regular_graph(3, 80, seed=1)),
    "grid on a torus": nx.grid_graph((4, 4, 5), periodic=True),
    "grid and hub": with_hub(nx.grid_2d_graph(9, 9)),
    "cliques at one vertex": nx.windmill_graph(7, 11),
    "chain of cliques": nx.ring_of_cliques(7, 11),
    "complete": nx.complete_graph(70),
}
# Thresholds that send a small graph along the routes of large ones.
TREE_OF_FRONTS = {"_FEW_VERTICES": 1, "_ONE_FRONT_VERTICES": 1, "_DENSE_SHARE_OF_PAIRS": 2}
ROUTES = {
    "one front": {"_FEW_VERTICES": 1000},
    "rounds, then one front": {"_FEW_VERTICES": 1, "_DENSE_SHARE_OF_PAIRS": 2},
    "a tree of fronts": TREE_OF_FRONTS | {"_LEAST_SHARE_ELIMINATED": 1},
    "rounds, then a tree of fronts": TREE_OF_FRONTS | {"_LEAST_SHARE_ELIMINATED": 0.2},
}


def take(route, patch):
    for name, value in ROUTES[route].items():
        patch.setattr(solver, name, value)
    patch.setattr(dissection, "_LEAF_VERTICES", 4)
    patch.setattr(dissection, "_HUB_DEGREE_RATIO", 3)


def arrays(graph, orders_of_magnitude, seed):
    tails, heads = np.array(list(nx.convert_node_labels_to_integers(graph).edges()), dtype=np.intp).T
    exponents = np.random.default_rng(seed).uniform(-0.5, 0.5, len(tails)) * orders_of_magnitude
    return len(graph), tails, heads, 10**exponents


def by_inversion(count, tails, heads, lengths, charges, base, bits=500):
    """All resistances and the potential, from the grounded Laplacian's inverse in high precision."""
    with ctx.workprec(bits):
        laplacian = arb_mat(count, count)
        for u, v, length in zip(tails.tolist(), heads.tolist(), lengths.tolist(), strict=True):
            for i, j, sign in (u, u, 1), (v, v, 1), (u, v, -1), (v, u, -1):
                if u != v and base not in (i, j):
                    laplacian[i, j] += sign / arb(length)
        laplacian[base, base] = 1
        inverse = laplacian.inv()
        inverse[base, base] = 0
        green = np.array(inverse.tolist(), dtype=object)
        resistances = green.diagonal()[:, None] + green.diagonal() - 2 * green
        return resistances.astype(float), (green @ charges.astype(object)).astype(float)


@pytest.mark.parametrize("orders_of_magnitude", [0, 6, 30])
@pytest.mark.parametrize("name", GRAPHS)
def test_every_resistance_keeps_its_digits_on_every_route(name, orders_of_magnitude):
    count, tails, heads, lengths = graph = arrays(GRAPHS[name], orders_of_magnitude, seed=2)
    charges, base = np.arange(count) % 4 + 0.5, 0 if orders_of_magnitude else count // 2
    resistances, potential = by_inversion(*graph, charges, base)
    np.testing.assert_allclose(all_resistances(*graph), resistances, rtol=1e-12)
    for route in ROUTES:
        with pytest.MonkeyPatch.context() as patch:
            take(route, patch)
            found = solve(count, tails, heads, lengths, charges, base)
        for values, expected in zip(
            found, (resistances[tails, heads], resistances[base], potential), strict=True
        ):
            np.testing.assert_allclose(values, expected, rtol=1e-12, err_msg=route)


@pytest.mark.parametrize("route", ROUTES)
def test_charges_of_either_sign_and_arguments_left_alone(route, monkeypatch):
    count, *edges = arrays(GRAPHS["cubic multigraph"], 1, seed=3)
    arguments = *edges, np.random.default_rng(3).normal(size=count)
    for array in arguments:
        array.flags.writeable = False
    take(route, monkeypatch)
    expected = by_inversion(count, *arguments, 5)[1]
    np.testing.assert_allclose(solve(count, *arguments, 5).potential, expected, atol=1e-12)


@pytest.mark.parametrize("loops", [0, 3])
def test_one_vertex(loops):
    ends = np.zeros(loops, dtype=np.intp)
    found = solve(1, ends, ends, np.ones(loops), np.ones(1), 0)
    assert [array.tolist() for array in found] == [[0] * loops, [0], [0]]


def assert_close(found, expected, length, tolerance):
    for name, value in expected.items():
        size = abs(value) if name in ("tau", "theta") else max(abs(value), length)
        assert abs(getattr(found, name) - value) <= tolerance * size, name


@pytest.mark.parametrize("name", ["ladder", "tree", "cubic multigraph", "grid and hub", "chain of cliques"])
def test_invariants_with_lengths_over_thirty_orders_of_magnitude(name):
    draw = random.Random(4)
    ends = nx.convert_node_labels_to_integers(GRAPHS[name]).edges()
    edges = [(u, v, 2 ** draw.randint(0, 100)) for u, v in ends]
    graph = PMGraph(edges, q={v: draw.randint(1, 3) for v in range(len(GRAPHS[name]))})
    exact = graph.invariants(mode="exact")
    for route in ROUTES:
        with pytest.MonkeyPatch.context() as patch:
            take(route, patch)
            found = PMGraph(edges, q=graph.q).invariants(mode="float")
        assert_close(found, {n: float(getattr(exact, n)) for n in NAMES}, float(graph.length), 1e-12)


@pytest.mark.parametrize(
    ("name", "family", "arguments"),
    [
        ("ladder 25000 numeric", families.ladder, (25000,)),
        ("hexagonal_torus 30", families.hexagonal_torus, (30, 30)),
        ("hexagonal_torus 100", families.hexagonal_torus, (100, 100)),
        ("hexagonal_torus 300", families.hexagonal_torus, (300, 300)),
        ("truncated_hexagonal_torus 14", families.truncated_hexagonal_torus, (14, 14, 1, 3)),
        ("truncated_hexagonal_torus 100", families.truncated_hexagonal_torus, (100, 100, 1, 3)),
    ],
)
def test_large_graphs_against_the_reference_values(name, family, arguments):
    expected = {key: float(value) for key, value in REFERENCES[name]["expected"].items()}
    assert_close(family(*arguments).invariants(mode="float").per_length(), expected, 1, 1e-11)


def test_a_large_front_against_the_complete_graphs_closed_form():
    count = 700
    found = solve(count, *np.triu_indices(count, 1), np.ones(count * (count - 1) // 2), np.ones(count), 3)
    np.testing.assert_allclose(found.along_edges, 2 / count, rtol=1e-13)
    np.testing.assert_allclose(np.delete(found.potential, 3), 1, rtol=1e-13)


@pytest.mark.parametrize("graph", [families.complete(60), families.hypercube(11)], ids=["dense", "dissected"])
def test_a_front_past_the_limit_is_refused(graph):
    with limits(front_vertices=50), pytest.raises(LimitError, match="front_vertices"):
        graph.tau(mode="float")


def test_blas_gets_its_threads_back_after_overlapping_calls():
    def counts():
        return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}

    first, second = one_thread(), one_thread()
    with threadpool_limits(2):
        before = counts()
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        during = counts()
        second.__exit__(None, None, None)
        assert during <= {1} and counts() == before


def test_indices_of_32_bits_do_not_overflow():
    """On a cycle of v unit edges, r(p, q) = d(v − d)/v. Here a product of two indices passes 2³²."""
    count = 2**17
    tails = np.arange(count, dtype=np.int32)
    readings = solve(count, tails, np.roll(tails, -1), np.ones(count), np.zeros(count), 0)
    np.testing.assert_allclose(readings.along_edges, (count - 1) / count, rtol=1e-11)
    np.testing.assert_allclose(readings.to_base, tails * (1 - tails / count), rtol=1e-10)


def test_edges_whose_keys_agree_in_32_bits_are_not_merged():
    tails, heads = np.array([[0, 2**15], [2**16, 2**16]], dtype=np.int32)
    merged, _ = simplified(Mesh(tails, heads, np.ones(2), np.zeros(2**17), 0))
    assert merged.conductances.tolist() == [1, 1]


def test_a_cut_is_rated_without_overflow():
    side = np.array([10**5], dtype=np.int32)
    assert dissection._pairs(side, side).tolist() == [10**10]
