"""A strip or a ring that was built edge by edge is drawn as one, however its vertices are numbered."""

import random

import networkx as nx
import numpy as np
import pytest

from pmg_magic.render.drawing.geometry import layout
from pmg_magic.render.drawing.skeleton import Skeleton
from pmg_magic.render.drawing.strips import strip_picture
from tests.support.descriptions import only_graph


def drawn(graph):
    """The vertices' places and the number of crossings, with the edges typed in a random order."""
    edges = list(nx.convert_node_labels_to_integers(graph).edges())
    random.Random(len(edges)).shuffle(edges)
    data = only_graph("\n".join(f"{u} -- {v}" for u, v in edges))
    points = layout(data, small=True).positions @ np.array([1, 1j])
    return points, Skeleton.of(data.vertex_count, data.ends()).crossings(points)


def distinct(numbers):
    return 1 + int((np.diff(np.sort(numbers)) > 1e-6).sum())


@pytest.mark.parametrize(("rows", "columns"), [(2, 3), (2, 40), (3, 3), (3, 4), (3, 30), (6, 7)])
def test_a_ladder_or_a_grid_lies_in_rows_and_columns(rows, columns):
    points, crossings = drawn(nx.grid_2d_graph(rows, columns))
    assert (distinct(points.imag), distinct(points.real), crossings) == (rows, columns, 0)


@pytest.mark.parametrize("n", [3, 4, 5, 40])
@pytest.mark.parametrize(
    ("family", "circles", "crossings"),
    [
        (nx.circular_ladder_graph, 2, 0),
        (lambda n: nx.circulant_graph(2 * n, [1, n]), 2, 1),  # the Möbius ladder
        (lambda n: nx.cartesian_product(nx.cycle_graph(n), nx.path_graph(3)), 3, 0),
        (lambda n: nx.wheel_graph(n + 2), 2, 0),
        (lambda n: nx.MultiGraph([*nx.cycle_graph(n + 2).edges] * 2), 1, 0),  # a necklace
    ],
)
def test_a_ring_lies_on_circles(family, circles, crossings, n):
    points, found = drawn(family(n))
    assert (distinct(np.abs(points - points.mean())), found) == (circles, crossings)


@pytest.mark.parametrize("n", [4, 16])
def test_a_fan_opens_upwards_from_its_hub(n):
    fan = nx.path_graph(n)
    fan.add_edges_from((n, vertex) for vertex in range(n))
    points, crossings = drawn(fan)
    assert (distinct(np.abs(points - points[points.imag.argmin()])), crossings) == (2, 0)


def test_a_braced_strip_is_known_by_its_indices():
    sides = [f"{u}[i] -- {v}[i+1] for i in 1..5" for u in "ps" for v in "ps"]
    x, y = layout(only_graph("\n".join([*sides, "p[i] -- s[i] for i in 1..6"]))).positions.T
    assert (distinct(x), distinct(y)) == (6, 2)


def test_only_strips_and_rings_pass_for_them():
    """Up to 7 vertices: 3 cycles, 3 wheels, 3 fans, the ladder, the prism and K₃,₃."""
    graphs = [graph for graph in nx.graph_atlas_g()[1:] if nx.is_connected(graph)]
    assert sum(strip_picture(Skeleton.of(len(g), g.edges), list(g)) is not None for g in graphs) == 12
