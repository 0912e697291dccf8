"""The geometry of drawings, measured on their curves and boxes without the layout's own tools."""

import itertools
import math
import random
from fractions import Fraction

import networkx
import numpy as np
import pytest

from pmg_magic import PMGraph, families, stable_graphs
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.drawing.geometry import Shading, layout, summary
from pmg_magic.render.drawing.shading import shading_for

EXAMPLE = PMGraph(
    [("p", "p", "3a"), ("p", "s", "b"), ("p", "s", "2c"), ("s", "t", "d + e")], q={"p": 4, "s": 3, "t": 3}
)


def drawn(graph, **options):
    return layout(data_of(graph), **options)


def polyline(stroke, steps=16):
    t = np.linspace(0, 1, steps + 1)
    return stroke.curve @ np.array([math.comb(3, k) * t**k * (1 - t) ** (3 - k) for k in range(4)])


def points_of(drawing, edge):
    return np.concatenate([polyline(s, 60).ravel() for s in drawing.strokes if s.edge == edge])


def vertices_of(drawing):
    return drawing.positions @ np.array([1, 1j])


def crossings(drawing):
    """The pairs of edges that cross."""
    pieces = [(s.edge, row) for s in drawing.strokes if s.edge is not None for row in polyline(s, 15)]
    if not pieces:
        return set()
    edges = np.repeat([edge for edge, _ in pieces], 15)
    starts, ends = (np.concatenate([row[part] for _, row in pieces]) for part in (slice(-1), slice(1, None)))
    spans = (ends - starts).conj()[:, None]
    one_side, other_side = ((spans * (points - starts[:, None])).imag.round(9) for points in (starts, ends))
    straddles = one_side * other_side < 0
    return {(edges[i], edges[j]) for i, j in np.argwhere(straddles & straddles.T) if edges[i] < edges[j]}


def distance(box, points):
    x, y = points.real.clip(box.left, box.right), points.imag.clip(box.bottom, box.top)
    return np.abs(points - (x + 1j * y)).min()


def assert_labels_are_clear(drawing):
    boxes = [label.box for label in drawing.labels]
    for a, b in itertools.combinations(boxes, 2):
        assert a.right < b.left or b.right < a.left or a.top < b.bottom or b.top < a.bottom
    ink = np.concatenate([polyline(stroke, 40).ravel() for stroke in drawing.strokes] or [[1e6 + 0j]])
    for label, box in zip(drawing.labels, boxes, strict=True):
        assert distance(box, ink) > 0
        for dot in drawing.dots:
            is_in_ring = dot.ring_width and dot.centre == label.centre
            assert is_in_ring or distance(box, np.array([dot.centre])) > dot.radius
        assert drawing.box.left <= box.left and box.right <= drawing.box.right
        assert drawing.box.bottom <= box.bottom and box.top <= drawing.box.top


def written(drawing, ink=None):
    return [label.words.latex for label in drawing.labels if ink in (None, label.ink)]


def random_planar(seed):
    generator = random.Random(seed)
    size = generator.randint(3, 13)
    graph = networkx.MultiGraph((generator.randrange(v), v) for v in range(1, size))
    for _ in range(generator.randint(1, 2 * size)):
        ends = generator.randrange(size), generator.randrange(size)
        graph.add_edge(*ends)
        if not networkx.is_planar(graph):
            graph.remove_edge(*ends)
    lengths = ["a", "2b", "1/3", "7", "a + b"]
    return PMGraph([(u, v, generator.choice(lengths)) for u, v in graph.edges()], q={0: 2})


@pytest.mark.parametrize("small", [False, True])
@pytest.mark.parametrize("genus", [2, 3])
def test_stable_graphs_have_no_crossing_and_all_their_labels(genus, small):
    for graph in stable_graphs(genus):
        drawing = drawn(graph, small=small)
        assert not crossings(drawing), graph.name
        assert_labels_are_clear(drawing)
        assert sorted(written(drawing, "text")) == sorted(f"${length}$" for *_, length in graph.edges)
        assert len(written(drawing, "q")) == sum(value != 0 for value in data_of(graph).q)
        assert len(written(drawing, "name")) == (0 if small else len(graph.vertices))
        assert drawing.width <= (96 if small else 360)


@pytest.mark.parametrize("seed", range(30))
def test_random_planar_multigraphs_have_no_crossing(seed):
    graph = random_planar(seed)
    drawing = drawn(graph)
    assert not crossings(drawing)
    assert_labels_are_clear(drawing)
    assert {stroke.edge for stroke in drawing.strokes} == set(range(len(graph.edges)))
    assert drawing.width <= 360


@pytest.mark.parametrize("solid", ["tetrahedral", "cubical", "octahedral", "dodecahedral", "icosahedral"])
def test_polyhedra_have_no_crossing(solid):
    assert not crossings(drawn(PMGraph(list(getattr(networkx, f"{solid}_graph")().edges))))


def test_the_crossing_count_sees_crossings():
    assert len(crossings(drawn(families.complete(5)))) == 5


@pytest.mark.parametrize(
    "graph",
    [
        families.ladder(6),
        families.cycle(7),
        families.wheel(6),
        families.prism(3),
        families.prism(8),
        families.complete(4),
        families.hypercube(3),
        families.complete_bipartite(2, 5),
        families.complete_bipartite(4, 1),
        families.bouquet(7),
        families.banana(9),
        families.hexagonal_torus(2, 2),
        families.hexagonal_torus(3, 4),
        families.truncated_hexagonal_torus(3, 2),
    ],
    ids=lambda graph: str(data_of(graph).family),
)
def test_families_have_no_crossing(graph):
    drawing = drawn(graph)
    assert not crossings(drawing)
    assert_labels_are_clear(drawing)


def test_a_ladder_has_two_level_rails_and_upright_rungs():
    points = vertices_of(drawn(families.ladder(5, "a", "b")))
    assert np.ptp(points[::2].imag) == np.ptp(points[1::2].imag) == 0
    assert np.allclose(points[::2].real, points[1::2].real)
    assert np.allclose(np.diff(points[::2]), points[2] - points[0])


def test_theta_is_a_circle_with_a_level_bar():
    drawing = drawn(families.theta("a", "b", "c"))
    left, right = vertices_of(drawing)
    top, bar, bottom = (
        (points_of(drawing, edge) - (left + right) / 2) * 2 / (right - left) for edge in range(3)
    )
    assert left.imag == right.imag and np.allclose(bar.imag, 0)
    assert np.allclose(np.abs([top, bottom]), 1, atol=1e-3)
    assert top.imag.mean() > 0 > bottom.imag.mean()


def test_loops_point_away():
    drawing = drawn(PMGraph([(1, 1), (2, 2), (1, 2)]))
    left, right = vertices_of(drawing).real
    assert points_of(drawing, 0).real.max() <= left + 1e-6 < right - 1e-6 <= points_of(drawing, 1).real.min()


def test_each_edge_runs_from_its_tail_to_its_head_and_its_length_is_nearest_to_it():
    graph = PMGraph([(1, 2, "a"), (2, 1, "b"), (3, 2, "c"), (1, 3, "d"), (3, 3, "e"), (2, 1, "f")])
    drawing = drawn(graph)
    place = dict(zip(graph.vertices, vertices_of(drawing), strict=True))
    boxes = {label.words.latex: label.box for label in drawing.labels}
    for edge, (tail, head, length) in enumerate(graph.edges):
        assert np.allclose(points_of(drawing, edge)[[0, -1]], [place[tail], place[head]])
        assert np.argmin([distance(boxes[f"${length}$"], points_of(drawing, e)) for e in range(6)]) == edge


def test_q_is_spelt_out_in_a_figure_and_ringed_in_a_small_drawing():
    assert written(drawn(EXAMPLE), "q") == [r"$\mathbf{q}=4$", r"$\mathbf{q}=3$", r"$\mathbf{q}=3$"]
    assert written(drawn(EXAMPLE), "name") == ["$p$", "$s$", "$t$"]
    small = drawn(EXAMPLE, small=True)
    assert written(small, "q") == ["$4$", "$3$", "$3$"]
    assert all(dot.ring_width for dot in small.dots)


@pytest.mark.parametrize(
    ("length", "label"),
    [
        (Fraction(1, 6), "$1/6$"),
        (0.25, "$0.25$"),
        (100.0, "$100$"),
        (1 / 3, r"${\approx}0.3333$"),
        (1e-12, "$10^{-12}$"),
        ("2^20000", r"${\approx}3.98\cdot 10^{6020}$"),
        (" + ".join("abcdefhjk"), r"$\cdots$"),
    ],
)
def test_a_rounded_or_omitted_length_says_so(length, label):
    assert written(drawn(PMGraph([(1, 1, length)])), "text") == [label]


def test_pins_are_kept_up_to_scale():
    pins = {1: (0, 0), 2: (2, 0), 3: (2, 1), 4: (-1, 3)}
    edges = [(1, 2), (2, 3), (3, 4), (4, 1), (1, 3), (4, 5), (5, 3), (5, 5)]
    for given in (pins, pins | {5: (2, 3)}, {1: (0, 0), 2: (2, 0)}):
        drawing = drawn(PMGraph(edges, positions=given))
        points = drawing.positions[: len(given)] - drawing.positions[0]
        assert points[1, 0] > 0 and np.allclose(points * 2 / points[1, 0], list(given.values()))
        assert not crossings(drawing)


def test_an_edge_goes_around_a_vertex_pinned_in_its_way():
    drawing = drawn(PMGraph([(1, 2), (2, 3), (1, 3)], positions={1: (0, 0), 2: (1, 0), 3: (2, 0)}))
    assert np.abs(points_of(drawing, 2) - vertices_of(drawing)[1]).min() > 10


@pytest.mark.parametrize("third", [(1, 0), (0, 0)])
@pytest.mark.parametrize("second", [(0, 0), (0, 0.002)])
def test_vertices_pinned_to_one_spot_stay_apart(second, third):
    drawing = drawn(PMGraph([(1, 2), (2, 3), (1, 3)], positions={1: (0, 0), 2: second, 3: third}))
    assert min(abs(a - b) for a, b in itertools.combinations(vertices_of(drawing), 2)) > 6


@pytest.mark.parametrize(
    "graph", [EXAMPLE, families.wheel(5), families.hexagonal_torus(2, 3), families.bouquet(2)]
)
def test_positions_passed_back_give_the_same_picture(graph):
    first = drawn(graph)
    second = drawn(graph, positions=first.positions)
    assert np.allclose(first.positions, second.positions)
    assert np.allclose(*(np.vstack([s.curve for s in d.strokes]) for d in (first, second)), atol=1e-6)


def test_the_picture_stays_put_when_a_length_changes_or_a_vertex_is_added():
    positions = drawn(families.theta()).positions
    one, other = (drawn(families.theta(a, 1, 1), positions=positions) for a in (1, "137/100"))
    assert one.box == other.box
    larger = drawn(PMGraph([(1, 2), (1, 2), (2, 3)]), positions=[*positions, (math.nan, math.nan)])
    assert np.allclose(larger.positions[:2], positions) and np.isfinite(larger.positions).all()


def test_large_graphs_lose_their_labels_and_say_so():
    assert written(drawn(families.ladder(40, "a", "b"))) == ["lengths not shown"]
    assert written(drawn(families.ladder(40, "a", "a"))) == ["every edge has length $a$"]
    path = drawn(PMGraph([(v, (v + 1) % 200) for v in range(200)], q={7: 1}))
    assert [vertex for vertex, dot in enumerate(path.dots) if dot.ring_width] == [7]


def test_a_huge_graph_is_one_line():
    line = "A graph with 10,000 vertices and 14,998 edges, too large to draw."
    assert summary(data_of(families.ladder(5000))) == line
    assert written(drawn(families.ladder(5000))) == [line]
    assert summary(data_of(families.ladder(100))) is None


def test_shading_shows_the_canonical_measure():
    # The density is 1/(L + R), where R is the resistance of the rest; the mass is 1 - valence/2.
    data = data_of(families.theta(1, 2, 2))
    shading = shading_for(data, "canonical")
    assert np.allclose(shading.along_edges, [[1 / 2], [3 / 8], [3 / 8]])
    assert np.allclose(shading.masses, -1 / 2)
    drawing = layout(data, shading=shading)
    assert np.allclose([s.ink for s in drawing.strokes if s.edge is not None], [1, 0, 0])
    assert {"${0.375}$", "${0.5}$"} <= set(written(drawing))
    assert all(dot.ring_width for dot in drawing.dots)
    assert_labels_are_clear(drawing)


def test_the_green_function_of_a_circle_is_one_colour():
    data = data_of(PMGraph([(1, 2, 1), (2, 1, 2)]))
    shading = shading_for(data, "green")
    assert np.allclose(shading.along_edges, 3 / 12)
    assert len({stroke.ink for stroke in layout(data, shading=shading).strokes}) == 1


def test_colour_runs_from_tail_to_head():
    drawing = layout(data_of(PMGraph([(2, 1)], vertices=[1, 2])), shading=Shading("f", [[0, 1]]))
    tail = vertices_of(drawing)[1]
    parts = sorted((s for s in drawing.strokes if s.edge == 0), key=lambda s: abs(s.curve[0, 0] - tail))
    assert parts[0].ink < 0.05 and parts[-1].ink > 0.95


def test_symbols_have_no_shading():
    assert shading_for(data_of(EXAMPLE), "admissible") is None
