"""Extremal lengths: the gradients, the known minima, the boundary and the refusals."""

import pickle
import random
from itertools import product

import numpy as np
import pytest
from sympy import Rational

from pmg_magic import PMGraph, families, limits, parse, stable_graphs
from pmg_magic.analysis.extremes.faces import MOST_EDGES_FOR_ALL, lowest_faces
from pmg_magic.analysis.extremes.gradients import PerLength
from pmg_magic.api.graph import graph_of
from pmg_magic.base.errors import LimitError, NotEffectiveError, OptionError
from pmg_magic.core.graph.data import data_of
from pmg_magic.core.normalizer import contracted
from tests.support.definitions import integrate
from tests.support.graphs import random_graph

NAMES = ("tau", "theta", "phi", "lambda_", "epsilon", "Z")


def with_lengths(graph, lengths):
    edges = [(u, v, length) for (u, v, _), length in zip(graph.edges, lengths, strict=True)]
    return PMGraph(edges, q=graph.q, vertices=graph.vertices)


@pytest.mark.parametrize("shortest", [1, Rational(1, 10**10)], ids=["inside", "near the boundary"])
@pytest.mark.parametrize("seed", range(4))
def test_gradients_match_exact_difference_quotients(seed, shortest):
    graph, step = random_graph(seed), Rational(1, 10**30)
    lengths = [length * (shortest if index % 3 else 1) for index, (*_, length) in enumerate(graph.edges)]
    here = with_lengths(graph, lengths).invariants().per_length()
    moved = [
        with_lengths(graph, [x + step * int(i == edge) for i, x in enumerate(lengths)])
        .invariants()
        .per_length()
        for edge in range(len(lengths))
    ]
    for name in NAMES:
        value, gradient = PerLength(data_of(graph), name)(np.array(lengths, dtype=float))
        expected = [float((getattr(there, name) - getattr(here, name)) / step) for there in moved]
        assert value == pytest.approx(float(getattr(here, name)), rel=1e-10, abs=1e-12)
        np.testing.assert_allclose(gradient, expected, rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize(("genus", "least", "edges"), [(2, Rational(1, 27), 3), (3, Rational(17, 288), 6)])
def test_the_least_phi_of_a_genus(genus, least, edges):
    minima = [graph.minimize("phi") for graph in stable_graphs(genus) if graph.edges]
    best = min(minima, key=lambda minimum: minimum.value)
    assert (best.exact_value, best.value) == (least, float(least))
    assert best.exact_lengths == (Rational(1, edges),) * edges
    assert len({frozenset(edge[:2]) for edge in best.graph.edges}) == {2: 1, 3: 6}[genus]  # theta, K4


def test_a_minimum_on_the_boundary_contracts_edges():
    # φ = a + (b + c)/12, so the bridge vanishes.
    minimum = PMGraph([("p", "s"), ("p", "p"), ("s", "s")]).minimize("phi")
    assert minimum.exact_value == Rational(1, 12)
    assert minimum.lengths[0] == 0 and sum(minimum.exact_lengths) == 1
    assert (len(minimum.graph.vertices), minimum.graph.genus) == (1, 2)


def test_a_vanishing_cycle_becomes_genus():
    # A loop adds 1/12 of its length to τ, and a theta graph only 7/108.
    minimum = PMGraph([(1, 1), (1, 2), (1, 2), (1, 2)]).minimize("tau")
    assert minimum.exact_lengths == (0, *[Rational(1, 3)] * 3)
    assert minimum.graph == PMGraph([(1, 2, "1/3")] * 3, q={1: 1})


def test_lambda_reaches_its_lower_bound_on_the_boundary_of_k4():
    minimum = families.complete(4).minimize("lambda")
    assert (minimum.invariant, minimum.exact_value) == ("lambda_", Rational(3, 28))
    assert 0 in minimum.lengths and minimum.graph.genus == 3


@pytest.mark.parametrize("name", ["tau", "phi", "lambda_", "epsilon"])
@pytest.mark.parametrize("seed", range(3))
def test_the_minimum_is_attained_and_no_sample_is_lower(seed, name):
    graph, draw = random_graph(seed, vertices=4, extra_edges=4), random.Random(seed)
    minimum = graph.minimize(name)
    kept = [length for length in minimum.lengths if length]
    assert [float(length) for *_, length in minimum.graph.edges] == kept
    assert sum(kept) == pytest.approx(1) and minimum.graph.genus == graph.genus
    attained = integrate(with_lengths(minimum.graph, map(Rational, kept)))[name]
    assert minimum.value == pytest.approx(float(attained), rel=1e-11)
    for _ in range(30):
        sample = with_lengths(graph, [draw.expovariate(1) ** 3 for _ in graph.edges])
        assert getattr(sample.invariants().per_length(), name) >= minimum.value - 1e-12


def test_irrational_lengths_are_not_taken_for_fractions():
    minimum = families.prism(3).minimize("tau")
    assert minimum.exact_value is None and minimum.exact_lengths is None
    assert minimum.value < families.prism(3).invariants().per_length().tau


def test_tau_needs_no_polarization():
    assert PMGraph([(1, 2), (2, 3), (3, 1), (3, 4)]).minimize("tau").exact_value == Rational(1, 12)
    assert PMGraph([(1, 2)] * 3, q={1: "k"}).minimize("tau").exact_value == Rational(7, 108)


def test_the_result_repeats_and_survives_pickling():
    minimum = families.wheel(4).minimize("phi")
    assert pickle.loads(pickle.dumps(minimum)) == minimum == families.wheel(4, "a", 5).minimize("phi")


@pytest.mark.parametrize(
    ("graph", "name", "error", "message"),
    [
        (families.theta(), "phy", OptionError, "Did you mean phi"),
        (families.theta(), None, OptionError, "not an invariant"),
        (PMGraph([], q={1: 2}, vertices=[1]), "phi", OptionError, "no edges"),
        (PMGraph([(1, 1)], q={1: "k"}), "phi", OptionError, "numbers for q"),
        (PMGraph([(1, 1)], q={1: 10**400}), "phi", OptionError, "too large"),
        (PMGraph([(1, 1), (1, 2)]), "phi", NotEffectiveError, "2"),
        (families.ladder(101), "tau", LimitError, "minimize_edges"),
    ],
)
def test_refusals(graph, name, error, message):
    with pytest.raises(error, match=message):
        graph.minimize(name)


def test_the_limit_on_edges_can_be_moved():
    with limits(minimize_edges=2), pytest.raises(LimitError):
        families.theta().minimize("tau")


def test_minima_in_narrow_basins_on_faces_are_found():
    assert parse("complete(5); q(1) = 1").minimize("phi").exact_value == Rational(5, 42)
    by_name = {graph.name: graph for edges in (10, 11) for graph in stable_graphs(5, edges=edges)}
    for name in ("5.10.213", "5.10.311", "5.11.83"):
        assert by_name[name].minimize("phi").exact_value == Rational(5, 54)


def centre_of(graph, face):
    """The graph with length 1 at the face's edges, and the others contracted."""
    data = data_of(with_lengths(graph, [1] * len(face)))
    for edge in reversed([edge for edge, is_kept in enumerate(face) if not is_kept]):
        data = contracted(data, edge)
    return graph_of(data).invariants().per_length()


@pytest.mark.parametrize("seed", range(3))
def test_no_vector_of_zeros_and_ones_is_lower_than_the_minimum(seed):
    graph = random_graph(seed, vertices=4, extra_edges=4)
    faces = list(product((False, True), repeat=len(graph.edges)))[1:]
    centres = [centre_of(graph, face) for face in faces]
    for name in NAMES:
        exact = [float(getattr(centre, name)) for centre in centres]
        np.testing.assert_allclose(
            PerLength(data_of(graph), name).at_faces(np.array(faces)), exact, atol=1e-4
        )
        assert graph.minimize(name, starts=1).value <= min(exact) + 1e-12


@pytest.mark.parametrize("text", ["complete(6); q(1) = 2", "petersen()", "prism(5); q(1) = 1", "wheel(7)"])
def test_the_search_among_many_faces_finds_the_lowest(text):
    graph = parse(text)
    function = PerLength(data_of(graph), "phi")
    every_face = np.array(list(product((False, True), repeat=len(graph.edges)))[1:])
    assert len(graph.edges) > MOST_EDGES_FOR_ALL
    found = function.at_faces(lowest_faces(function, 12))[0]
    assert found == pytest.approx(function.at_faces(every_face).min(), abs=1e-6)
