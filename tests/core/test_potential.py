"""Points inside edges, and Green functions, against their definitions."""

import random
from fractions import Fraction

import pytest
import sympy

from pmg_magic import InvalidLengthError, OptionError, PMGraph, families
from pmg_magic.algebra.values import public
from pmg_magic.core.evaluation.arithmetic import EXACT
from pmg_magic.core.evaluation.potential import green_diagonal
from pmg_magic.core.graph.data import data_of
from tests.support.definitions import PIECES, Model, integrate
from tests.support.graphs import random_graph, same

s, t, L = sympy.symbols("s t L")


class Example:
    """A graph beside its independent model, whose nodes name the graph's points."""

    def __init__(self, seed):
        self.graph = random_graph(seed, 2 + seed % 3, 2 + seed % 2)
        self.model = Model(self.graph)
        self.points = dict(enumerate(self.graph.vertices))
        for edge, path in enumerate(self.model.nodes):
            for step in range(1, PIECES):
                self.points[path[step]] = self.graph.point(edge, self.graph.edges[edge][2] * step / PIECES)
        self.samples = [0, 1, self.model.nodes[0][2], self.model.nodes[0][4], self.model.nodes[1][4]]

    def green(self, x, y, divisor=None):
        value = self.graph.green(self.points[x], self.points[y], divisor)
        return Fraction(value.p, value.q)

    def charges(self, divisor):
        return self.model.K if divisor is None else [divisor.get(vertex, 0) for vertex in self.graph.vertices]


@pytest.fixture(params=range(5))
def example(request):
    return Example(request.param)


def test_resistance_between_any_points(example):
    for x in example.samples:
        for y, point in example.points.items():
            truth = example.model.r(x, y)
            assert example.graph.resistance(example.points[x], point) == truth
        assert example.graph.resistance(example.points[x], point, mode="float") == pytest.approx(float(truth))


def test_voltage(example):
    (x, y, z), r = example.samples[1:4], example.model.r
    points = [example.points[node] for node in (x, y, z)]
    assert example.graph.voltage(*points) == (r(x, z) + r(y, z) - r(x, y)) / 2
    assert example.graph.voltage(points[2], points[1], points[2]) == 0


@pytest.mark.parametrize("divisor", [None, {}, {0: 3, 1: -1}, {1: -5}], ids=str)
def test_green_functions_satisfy_their_definition(example, divisor):
    model, charges = example.model, example.charges(divisor)
    measure, constants = model.measure(charges), set()
    for x in example.samples:
        y = example.samples[2]
        assert example.green(x, y, divisor) == example.green(y, x, divisor)
        assert model.integral(lambda y, x=x: example.green(x, y, divisor), measure, kink=x) == 0
        diagonal = example.green(x, x, divisor)
        assert diagonal - 2 * example.green(x, y, divisor) + example.green(y, y, divisor) == model.r(x, y)
        constants.add(diagonal + sum(d * example.green(p, x, divisor) for p, d in enumerate(charges)))
    assert len(constants) == 1
    assert example.graph.epsilon(divisor) == model.epsilon(charges)


def test_zhangs_integrals_for_epsilon_and_phi(example):
    model, truth = example.model, integrate(example.graph)
    against_measure = model.integral(lambda x: example.green(x, x), model.measure(model.K))
    against_divisor = sum(k * example.green(p, p) for p, k in enumerate(model.K))
    assert (2 * model.genus - 2) * against_measure + against_divisor == truth["epsilon"]
    assert ((10 * model.genus + 2) * against_measure - against_divisor - sum(model.lengths)) / 4 == truth[
        "phi"
    ]


def test_the_diagonal_polynomials(example):
    polynomials = green_diagonal(data_of(example.graph), EXACT)
    for path, length, coefficients in zip(
        example.model.nodes, example.model.lengths, polynomials, strict=True
    ):
        for step in (0, 1, 4, PIECES):
            x = length * step / PIECES
            assert sum(public(c) * x**n for n, c in enumerate(coefficients)) == example.green(
                path[step], path[step]
            )


def test_a_circle_with_symbolic_points():
    circle = families.cycle(1, L)
    assert same(circle.green(1, circle.point(0, s)), s**2 / (2 * L) - s / 2 + L / 12)
    between = circle.resistance(circle.point(0, s), circle.point(0, t))
    for first, second in ((1, 3), (3, 1)):
        assert between.subs({s: first, t: second, L: 5}) == sympy.Rational(6, 5)
    assert same(circle.resistance(circle.point(0, s + t), circle.point(0, t)), s - s**2 / L)


def test_symbolic_floating_and_exact_green_functions_agree():
    symbolic, numeric = families.wheel(3, "a", "b"), families.wheel(3, 2, 5)
    truth = numeric.green(numeric.point(0, "1/2"), numeric.point(4, 1))
    assert (
        symbolic.green(symbolic.point(0, s), symbolic.point(4, 1)).subs({"a": 2, "b": 5, s: sympy.S.Half})
        == truth
    )
    for options in ({"mode": "float"}, {"digits": 15}):
        value = numeric.green(numeric.point(0, 0.5), numeric.point(4, 1), **options)
        assert float(value) == pytest.approx(float(truth), rel=1e-13)


def test_the_tropical_moment():
    # The second moment of a segment [−L/2, L/2] with the metric of a circle's Jacobian is L/12.
    assert PMGraph([(1, 1, L), (1, 2, s)]).tropical_moment() == L / 12
    assert families.theta().tropical_moment() == sympy.Rational(5, 18)  # the hexagonal lattice
    assert PMGraph([(1, 2, 0.1), (2, 3, 0.7)]).tropical_moment() == 0


def test_large_graphs_take_the_sparse_route():
    ladder = families.ladder(20000, 1.0)
    assert ladder.resistance(1, 2) == pytest.approx(3**0.5 - 1, rel=1e-13)
    assert ladder.canonical_measure().densities[-1] == pytest.approx(2 - 3**0.5, rel=1e-12)


def test_refusals():
    graph = families.theta(1, 2, "a")
    with pytest.raises(InvalidLengthError, match="from 0 to 2"):
        graph.point(1, 3)
    with pytest.raises(InvalidLengthError, match="off the edge"):
        graph.point(2, "2a")
    with pytest.raises(OptionError, match="degree -2"):
        graph.green(1, 2, {1: -2})
    with pytest.raises(OptionError, match="another graph"):
        graph.resistance(1, families.dumbbell().point(1, "1/2"))


@pytest.mark.parametrize("near", [1e-5, 1e-9, 1e-13])
@pytest.mark.parametrize("others", [[], [1e-12], [1e-12, 3.14159]])
def test_floats_keep_their_digits_the_short_way_round(near, others):
    """Points near the two ends of a loop, or of an edge with a short edge beside it."""
    graph = PMGraph([(0, 1 if others else 0, 1.0), *((0, 1, length) for length in others)])
    x, y = (Fraction(repr(distance)) for distance in (near, 1 - near))
    beside = 1 / sum(1 / Fraction(repr(length)) for length in others) if others else 0
    expected = 1 / (1 / (y - x) + 1 / (x + 1 - y + beside))
    found = graph.resistance(graph.point(0, near), graph.point(0, 1 - near))
    assert found == pytest.approx(float(expected), rel=1e-13, abs=0)


@pytest.mark.parametrize("seed", range(25))
def test_floats_agree_with_fractions_near_the_ends_of_edges(seed):
    draw = random.Random(seed)
    ends = [(u, v) for u, v, _ in random_graph(seed, 1 + seed % 4, 3).edges]
    graph = PMGraph([(u, v, Fraction(10) ** draw.randint(-9, 3)) for u, v in ends], q=1)

    def point():
        edge, share = draw.randrange(len(ends)), Fraction(1, 10 ** draw.randint(1, 12))
        return graph.point(edge, graph.edges[edge][2] * draw.choice([share, 1 - share]))

    for _ in range(6):
        x, y, z = point(), point(), point()
        divisor = dict(zip(graph.vertices, draw.sample([2, -2, 1, -1], 4), strict=False))
        divisor = {} if sum(divisor.values()) == -2 else divisor
        for method, arguments in [
            (graph.resistance, (x, y)),
            (graph.voltage, (x, y, z)),
            (graph.green, (x, y)),
            (graph.green, (x, y, divisor)),
            (graph.epsilon, (divisor,)),
        ]:
            expected = float(method(*arguments))
            assert method(*arguments, mode="float") == pytest.approx(expected, rel=1e-11, abs=0)


def test_a_divisor_of_both_signs_keeps_its_digits():
    """For two short dipoles on a path, ε_D = θ_D/2 is minus the energy Σ L·current²."""
    path = PMGraph([(1, 2, 1e-9), (2, 3, 1.0), (3, 4, 1e-9)])
    assert path.epsilon({1: 2, 2: -2, 3: 1, 4: -1}) == pytest.approx(-5e-9, rel=1e-12, abs=0)
