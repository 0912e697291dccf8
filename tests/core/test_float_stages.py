"""Bands, wide panels and merged fronts, against inversion in high precision and against closed forms."""

import networkx as nx
import numpy as np
import pytest

from pmg_magic.core.engines.floats import dissection, solve, solver, tree
from pmg_magic.core.engines.floats.band import bandwidth, solve_in_band
from pmg_magic.core.engines.floats.circuit import Mesh
from tests.core.test_floats import GRAPHS, arrays, by_inversion, take


def assert_keeps_its_digits(found, graph, charges, base, bits=500):
    _, tails, heads, _ = graph
    resistances, potential = by_inversion(*graph, charges, base, bits)
    for values, expected in zip(
        found, (resistances[tails, heads], resistances[base], potential), strict=True
    ):
        np.testing.assert_allclose(values, expected, rtol=1e-12)


def random_band(draw, count, width, base):
    """A tree within the band, more edges there, some parallel, and a few from anywhere to the base."""
    heads = np.r_[1:count, draw.integers(1, count, draw.integers(2 * count))]
    tails = np.maximum(heads - draw.integers(1, width + 1, len(heads)), 0)
    far = np.setdiff1d(draw.integers(count, size=draw.integers(4)), base)
    ends = np.r_[tails, far], np.r_[heads, np.full(len(far), base)]
    return draw.permuted(np.stack(ends), axis=0)


@pytest.mark.parametrize("orders_of_magnitude", [0, 30, 100])
@pytest.mark.parametrize("width", [1, 2, 3, 8])
def test_a_band_keeps_its_digits_whatever_its_length_and_base(width, orders_of_magnitude):
    draw = np.random.default_rng(width + orders_of_magnitude)
    for count in 2, 3, 7, 8, 9, 16, 17, 24, 43:
        for base in 0, int(draw.integers(count)), count - 1:
            tails, heads = random_band(draw, count, width, base)
            lengths = 10 ** (draw.uniform(-0.5, 0.5, len(tails)) * orders_of_magnitude)
            circuit = Mesh(tails, heads, 1 / lengths, draw.uniform(0.5, 2, count), base)
            assert bandwidth(circuit) <= width
            found = solve_in_band(circuit, width)
            assert_keeps_its_digits(found, (count, tails, heads, lengths), circuit.charges, base, bits=6000)


def test_a_long_ladder_with_loops_gives_the_same_as_a_band_and_in_any_numbering(monkeypatch):
    draw, count = np.random.default_rng(5), 6002
    rails, rungs, loops = np.arange(count - 2), np.arange(0, count, 2), np.arange(0, count, 7)
    tails, heads = np.r_[rails, loops, rungs], np.r_[rails + 2, loops, rungs + 1]
    lengths, charges = 10 ** draw.uniform(-15, 15, len(tails)), draw.uniform(0.5, 2, count)
    new = draw.permutation(count)
    shuffled = solve(count, new[tails], new[heads], lengths, charges[np.argsort(new)], new[1234])
    monkeypatch.delattr(solver, "_solve_in_rounds")
    for array in tails, heads, lengths, charges:
        array.flags.writeable = False
    banded = solve(count, tails, heads, lengths, charges, 1234)
    np.testing.assert_allclose(banded.along_edges, shuffled.along_edges, rtol=1e-12)
    np.testing.assert_allclose(banded.to_base, shuffled.to_base[new], rtol=1e-12)
    np.testing.assert_allclose(banded.potential, shuffled.potential[new], rtol=1e-12)


def test_indices_of_32_bits_do_not_overflow_in_rounds():
    """A cycle that takes every 11th vertex is no band. On it, r(p, q) = d(v − d)/v."""
    count = 2**17
    steps = np.arange(count)
    tails = (11 * steps % count).astype(np.int32)
    readings = solve(count, tails, np.roll(tails, -1), np.ones(count), np.zeros(count), 0)
    np.testing.assert_allclose(readings.along_edges, (count - 1) / count, rtol=1e-11)
    np.testing.assert_allclose(readings.to_base[tails], steps * (1 - steps / count), rtol=1e-10)


@pytest.mark.parametrize("orders_of_magnitude", [0, 3, 30])
@pytest.mark.parametrize("route", ["one front", "a tree of fronts"])
def test_fronts_of_several_panels_and_strips_keep_their_digits(route, orders_of_magnitude, monkeypatch):
    graph = arrays(nx.random_regular_graph(6, 150, seed=6), orders_of_magnitude, seed=6)
    take(route, monkeypatch)
    monkeypatch.setattr("pmg_magic.core.engines.floats.fronts.STRIP_ROWS", 7)
    charges = np.arange(150) % 4 + 0.5
    assert_keeps_its_digits(solve(*graph, charges, 9), graph, charges, 9)


@pytest.mark.filterwarnings("error")
def test_lengths_at_both_ends_of_their_range_overflow_nowhere():
    """The short edges see only each other, and the long ones see the short ones contracted."""
    count, tails, heads, _ = arrays(nx.grid_2d_graph(60, 60), 0, seed=0)
    is_short = np.random.default_rng(8).random(len(tails)) < 0.5
    found = solve(count, tails, heads, np.where(is_short, 1e-100, 1e100), np.zeros(count), 0)
    # Foster's theorem: Σ r/L over the edges is one less than the number of vertices.
    clusters = nx.Graph(zip(tails[is_short], heads[is_short], strict=True))
    contracted = len(clusters) - nx.number_connected_components(clusters)
    assert found.along_edges[is_short].sum() * 1e100 == pytest.approx(contracted, rel=1e-13)
    assert found.along_edges[~is_short].sum() / 1e100 == pytest.approx(count - 1 - contracted, rel=1e-13)


@pytest.mark.parametrize("front_work", [-(10**9), 10**4], ids=["none merged", "some merged"])
@pytest.mark.parametrize("name", GRAPHS)
def test_a_deep_tree_of_small_fronts_keeps_its_digits(name, front_work, monkeypatch):
    """At the usual cost of a front, the parts of so small a graph would nearly all be merged."""
    count, *_ = graph = arrays(GRAPHS[name], 30, seed=7)
    take("a tree of fronts", monkeypatch)
    monkeypatch.setattr(tree, "_FRONT_WORK", front_work)
    monkeypatch.setattr("pmg_magic.core.engines.floats.fronts.STRIP_ROWS", 5)
    charges = np.arange(count) % 4 + 0.5
    assert_keeps_its_digits(solve(*graph, charges, 3), graph, charges, 3)


def parts_of(graph):
    count, tails, heads, lengths = arrays(graph, 0, seed=0)
    return dissection.dissect(Mesh(tails, heads, lengths, np.zeros(count), 0))[0]


def test_a_grid_is_cut_along_no_more_than_its_side():
    assert np.bincount(parts_of(nx.grid_2d_graph(40, 40)))[1] <= 40


def test_a_graph_whose_best_cut_holds_over_half_of_it_is_still_cut():
    """Left whole, it would be one front, and far more work."""
    assert 500 < np.bincount(parts_of(nx.random_regular_graph(24, 1000, seed=9)))[1] < 750


def test_pieces_without_edges():
    assert sorted(parts_of(nx.star_graph(200)).tolist()) == list(range(201))
