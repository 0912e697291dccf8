"""Identities that hold on every pm-graph, on seeded random ones."""

import random

import numpy as np
import pytest
import sympy

from pmg_magic import PMGraph, families
from pmg_magic.algebra.fields import Rationals
from pmg_magic.algebra.values import public
from pmg_magic.core import laplacian, paper
from pmg_magic.core.engines.network import Network
from pmg_magic.core.graph.data import data_of
from tests.support.graphs import random_graph, same

t = sympy.Symbol("t")


@pytest.fixture(params=range(10))
def graph(request):
    return random_graph(request.param, 2 + request.param % 5, 1 + request.param % 4)


def test_moore_penrose_identities(graph):
    L, plus = graph.laplacian(), graph.pseudo_inverse()
    assert L * plus * L == L
    assert plus * L * plus == plus
    assert (L * plus).is_symmetric()
    assert (plus * L).is_symmetric()
    assert np.allclose(graph.pseudo_inverse(mode="float"), np.array(plus, dtype=float), rtol=1e-12, atol=0)


def test_symbolic_pseudo_inverse():
    graph = families.theta("a", "b", 1)
    L, plus = graph.laplacian(), graph.pseudo_inverse()
    assert (L * plus).applyfunc(sympy.cancel) == sympy.eye(4) - sympy.ones(4) / 4


def test_the_pseudo_inverse_of_a_large_graph_in_floats():
    graph = families.ladder(50, 1.0, 2.0)
    # The paper's formula; NumPy's pinv can take the rounded eigenvalue 0 for a true one.
    expected = np.linalg.inv(graph.laplacian() - 1 / 100) + 1 / 100
    assert np.allclose(graph.pseudo_inverse(), expected, rtol=0, atol=1e-9)


def test_measures_have_mass_one_and_are_the_papers(graph):
    model = graph.adequate()
    network = Network(data_of(model), Rationals())
    plus = laplacian.pseudo_inverse(network)
    for name in ("canonical_measure", "admissible_measure"):
        measure = getattr(graph, name)()
        along = sum(
            density * length for density, (_, _, length) in zip(measure.densities, graph.edges, strict=True)
        )
        assert sum(measure.masses.values()) + along == 1
        masses, densities = getattr(paper, name)(network, plus)
        assert list(getattr(model, name)().masses.values()) == list(map(public, masses))
        assert list(getattr(model, name)().densities) == list(map(public, densities))


def test_subdivision_changes_nothing(graph):
    (u, v, length), *others = graph.edges
    cut = PMGraph([(u, "new", length / 3), ("new", v, 2 * length / 3), *others], q=graph.q)
    for model in (cut, cut.minimal(), graph.adequate(), graph.adequate().minimal()):
        assert model.invariants().as_dict() == graph.invariants().as_dict()


def test_relabelling_changes_nothing(graph):
    edges = [(f"v{v}", f"v{u}", length) for u, v, length in graph.edges]
    random.Random(0).shuffle(edges)
    renamed = PMGraph(edges, q={f"v{vertex}": q for vertex, q in graph.q.items()})
    assert renamed.invariants().as_dict() == graph.invariants().as_dict()


def test_scaling(graph):
    scaled = PMGraph([(u, v, t * length) for u, v, length in graph.edges], q=graph.q).invariants()
    assert scaled.as_dict() == {name: t * value for name, value in graph.invariants().as_dict().items()}
    assert scaled.per_length().as_dict() == graph.invariants().per_length().as_dict()


def loop_shares(g):
    g = sympy.sympify(g)
    return {"tau": sympy.Rational(1, 12), "theta": 0, "phi": (g - 1) / (6 * g), "lambda_": g / (8 * g + 4),
            "epsilon": (g - 1) / (3 * g), "Z": (2 * g - 1) / (12 * g**2)}  # fmt: skip


def test_the_loop_formula(graph):
    looped = PMGraph([*graph.edges, (0, 0, t)], q=graph.q)
    bare = looped.without_loops()
    assert bare.genus == looped.genus
    assert all(u != v for u, v, _ in bare.edges)
    with_loops, without = looped.invariants().as_dict(), bare.invariants().as_dict()
    for name, share in loop_shares(looped.genus).items():
        assert same(with_loops[name], without[name] + share * (looped.length - bare.length))


def test_the_bouquet_formula():
    graph = PMGraph([(1, 1, "a"), (1, 1, "b"), (1, 1, 2)], q="k")
    values = graph.invariants().per_length().as_dict()
    assert all(same(values[name], share) for name, share in loop_shares(graph.genus).items())


def test_contraction_is_the_limit(graph):
    for index, (u, v, _) in enumerate(graph.edges[:3]):
        edges = [*graph.edges[:index], (u, v, t), *graph.edges[index + 1 :]]
        limit = {
            name: value.subs(t, 0) for name, value in PMGraph(edges, q=graph.q).invariants().as_dict().items()
        }
        assert graph.contract(index).genus == graph.genus
        assert graph.contract(index).invariants().as_dict() == limit


def test_edge_types_and_bounds():
    graph = PMGraph([(1, 2, "a"), (2, 3, "b"), (3, 3, "c"), (2, 4, "d"), (4, 2, "e")], q={1: 1, 2: 1, 3: 1})
    a, b, c, d, e = graph.symbols
    bounds = graph.bounds()
    assert bounds.delta == {0: c + d + e, 1: a, 2: b}
    assert same(bounds.phi_bound, sympy.Rational(16, 400) * (c + d + e) + 8 * a / 5 + 12 * b / 5)
    assert same(bounds.lambda_bound, 5 * (c + d + e) / 44 + 4 * a / 11 + 6 * b / 11)
    assert same(bounds.phi_slack, graph.invariants().phi - bounds.phi_bound)
    assert families.theta().bounds().phi_slack == families.complete(4).bounds().phi_slack == 0
