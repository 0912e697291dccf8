"""One table of graphs through every engine, against the paper's algorithm and the definitions."""

import random
from dataclasses import replace
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache

import pytest
import sympy
from flint import fmpq

from pmg_magic import LimitError, OptionError, PMGraph, families, limits, parse
from pmg_magic.algebra.fields import Decimals, Floats, Functions, Rationals
from pmg_magic.algebra.rational_functions import ring_of
from pmg_magic.algebra.values import public
from pmg_magic.core import laplacian
from pmg_magic.core.engines import choice, star_mesh
from pmg_magic.core.engines.forests import Forests
from pmg_magic.core.engines.interpolation import Interpolation
from pmg_magic.core.engines.network import Network
from pmg_magic.core.engines.ordering import plan_elimination
from pmg_magic.core.evaluation import precision
from pmg_magic.core.evaluation.arithmetic import EXACT
from pmg_magic.core.evaluation.steps import steps
from pmg_magic.core.graph.data import data_of
from tests.support.definitions import integrate
from tests.support.graphs import NAMES, random_graph, same

a, b, k = sympy.symbols("a b k")
GRAPHS = {
    "point": PMGraph(q={"p": 2}),
    "segment": PMGraph([(1, 2, 3)], q=1),
    "circle": families.cycle(1, 5),
    "dumbbell": families.dumbbell(1, 2, 3),
    "banana": families.banana(5, "1/3"),
    "K5": families.complete(5),
    "petersen": families.petersen(),
    "ladder": families.ladder(6, 2, 3),
    "torus": families.hexagonal_torus(2, 3),
    **{f"random {seed}": random_graph(seed, 2 + seed % 7, seed % 6) for seed in range(16)},
}


@cache
def expected(name):
    return integrate(GRAPHS[name])


def circuit_of(data, field):
    net = Network(data, field)
    return net.circuit(net.canonical_divisor)


def plan_of(circuit, **options):
    return plan_elimination(circuit.vertex_count, circuit.tails, circuit.heads, circuit.base, **options)


def values(solution):
    return solution.tau, solution.theta


def by_star_mesh(data, field, **options):
    circuit = circuit_of(data, field)
    return values(star_mesh.solve(circuit, plan_of(circuit, **options)))


def functions(data):
    return Functions(ring_of([a, *data.lengths.expressions, *data.q.expressions]))


def by_forest_sums(data):
    circuit = circuit_of(data, field := functions(data))
    excess, theta = Forests(circuit, field.ring).tau_excess_and_theta()
    return excess + field.total(circuit.lengths) / 12, theta


def by_interpolation(data):
    circuit = circuit_of(data, field := functions(data))
    excess, theta = Interpolation(circuit, field.ring).tau_excess_and_theta(plan_of(circuit))
    return excess + field.total(circuit.lengths) / 12, theta


def by_blocks(data):
    net = Network(data, functions(data))
    return net.basis(net.canonical_divisor)[:2]


def by_the_paper(data):
    results = steps(data, EXACT, invert=laplacian.pseudo_inverse).results
    return results["tau"], results["theta"]


SYMBOLIC_ENGINES = {
    "star-mesh over functions": lambda data: by_star_mesh(data, functions(data)),
    "forest sums": by_forest_sums,
    "forest resistances": lambda data: values(
        Forests(circuit_of(data, functions(data)), functions(data).ring).solution()
    ),
    "interpolation": by_interpolation,
    "blocks": by_blocks,
}
EXACT_ENGINES = {
    "paper": by_the_paper,
    "star-mesh": lambda data: by_star_mesh(data, Rationals()),
    "dense core": lambda data: by_star_mesh(data, Rationals(), max_degree=2),
    **SYMBOLIC_ENGINES,
}


@pytest.mark.parametrize("name", GRAPHS)
def test_every_engine_agrees_with_the_definitions(name):
    data, truth = data_of(GRAPHS[name]), (expected(name)["tau"], expected(name)["theta"])
    for engine, run in EXACT_ENGINES.items():
        if data.edge_count or engine != "interpolation":  # it only ever gets blocks, which have edges
            assert tuple(map(public, run(data))) == truth, engine
    assert values(choice.solve(circuit_of(data, Floats()))) == pytest.approx(
        list(map(float, truth)), rel=1e-13
    )
    with localcontext(prec=50):
        for value, exact in zip(by_star_mesh(data, Decimals(50)), truth, strict=True):
            assert abs(value - Decimal(exact.p) / exact.q) < Decimal("1e-45")


@pytest.mark.parametrize("name", GRAPHS)
def test_all_six_agree_with_the_definitions(name):
    graph, truth = GRAPHS[name], expected(name)
    assert graph.invariants().as_dict() == truth
    found = steps(data_of(graph), EXACT)
    assert {name: public(value) for name, value in found.results.items()} == truth
    floats = graph.invariants(mode="float").as_dict()
    assert floats == pytest.approx({name: float(value) for name, value in truth.items()}, rel=1e-12)
    assert {type(value) for value in floats.values()} == {float}


SYMBOLIC = [
    "ladder(4, a, b)",
    "ladder(4, 1/a, a + 2b)",
    "wheel(3, a^2, 1); q(1) = k",
    "wheel(4, a, b); q(*) = k; q(5) = k(k + 1)/2",
    "prism(3, a/(a + b), 2/3)",
    "complete(4, a); 1 -- 2 : a - b; q(3) = 2",
    "theta(a, a, a); q(1) = a",
    "1 -- 2 : 1/a; 2 -- 3 : 1/b; 3 -- 1 : 1/a; 1 -- 1 : 2/b; 3 -- 4 : 1/a; q(4, 2) = 1",
]


@pytest.mark.parametrize("description", SYMBOLIC)
def test_symbolic_engines_agree_and_specialize_to_the_definitions(description):
    graph = parse(description)
    point = {symbol: {a: 7, b: sympy.Rational(2, 3), k: 3}[symbol] for symbol in graph.symbols}
    truth, invariants = integrate(graph.subs(point)), graph.invariants()
    assert {name: value.subs(point) for name, value in invariants.as_dict().items()} == truth
    for engine, run in {**SYMBOLIC_ENGINES, "paper": by_the_paper}.items():
        assert tuple(map(public, run(data_of(graph)))) == (invariants.tau, invariants.theta), engine


@pytest.mark.parametrize(
    "lengths",
    ["pi/2, 1, 2", "sqrt(2), 1, 2", "sqrt(2), sqrt(3), sqrt(6)", "a, sqrt(2), pi", "sqrt(a), a, 1",
     "log(2), 2^(1/3), 1", "sqrt(a + b), a, b", "sqrt(1 + sqrt(2)), sqrt(2), 1", "2^k, 1, a",
     "sqrt(a b), a^(3/2), 1/sqrt(b)", "sqrt(8/3), 1, 1"],
)  # fmt: skip
def test_lengths_of_every_kind_give_the_closed_form_for_theta(lengths):
    graph = parse(f"theta({lengths})")
    x, y, z = (length for _, _, length in graph.edges)
    closed = (x + y + z - 5 * x * y * z / (x * y + x * z + y * z)) / 12
    assert abs((graph.invariants().phi - closed).subs({a: 3, b: 5, k: 2}).evalf(50)) < 1e-45


def test_roots_are_reduced():
    assert parse("theta(1, sqrt(2), 2)").invariants().theta == (12 - 4 * sympy.sqrt(2)) / 7
    # a + √2·b divides √2·a + 2b, which no gcd over the rationals sees.
    assert same(
        parse("1 -- 2 : a + sqrt(2) b; 1 -- 2 : sqrt(2) a + 2b").resistance(1, 2),
        (a + sympy.sqrt(2) * b) * (2 - sympy.sqrt(2)),
    )
    assert (
        not parse("1 -- 2 : a + sqrt(2) b; 1 -- 2 : sqrt(2) a + 2b")
        .resistance(1, 2)
        .as_numer_denom()[1]
        .free_symbols
    )


def test_a_long_symbolic_ladder_specializes():
    invariants = families.ladder(40, a, b).invariants()
    assert invariants.theta.subs({a: 2, b: 5}) == families.ladder(40, 2, 5).invariants().theta
    assert invariants.tau.subs({a: 2, b: 5}) == families.ladder(40, 2, 5).tau()


def test_a_symbol_on_each_edge_of_k6_specializes():
    numeric = PMGraph([(u, v, 1 + (u * v) % 5) for u, v, _ in families.complete(6).edges])
    graph = PMGraph([(u, v, f"x{u}{v}") for u, v, _ in numeric.edges])
    point = {
        symbol: length for (_, _, symbol), (_, _, length) in zip(graph.edges, numeric.edges, strict=True)
    }
    assert graph.invariants().theta.xreplace(point) == integrate(numeric)["theta"]


def test_a_large_dense_core_gives_the_closed_form():
    n = 70  # on K_n, r = 2/n between any two vertices
    invariants = families.complete(n).invariants()
    assert invariants.theta == 2 * (n - 1) * (n - 3) ** 2
    assert invariants.tau == sympy.Rational((n - 1) * (n - 2) ** 2, 24 * n) + sympy.Rational(n - 1, n**2)


@pytest.mark.parametrize("seed", range(20))
def test_sympy_expressions_are_in_canonical_form(seed):
    rng = random.Random(seed)
    ring = ring_of([*sympy.symbols("a b L_2 L_10 Z"), sympy.Symbol("p", positive=True)])
    terms = {
        tuple(rng.choice([0, 0, 0, 1, 1, 2, 11]) for _ in range(6)): rng.choice([1, 1, -1, 2, -7, 10**20])
        for _ in range(rng.randint(0, 30))
    }
    terms |= {(0,) * 6: rng.choice([1, -1, 5])} if seed % 2 else {}
    slow = sympy.Add(
        *(c * sympy.prod(g**e for g, e in zip(ring.generators, es, strict=True)) for es, c in terms.items())
    )
    assert ring.expression(ring.context.from_dict(terms)) == slow


def spread_graph(seed):
    rng = random.Random(seed)
    graph = random_graph(seed, 30, 25)
    return PMGraph(
        [
            (u, v, Fraction(rng.randint(1, 9)) * Fraction(10) ** rng.randint(-15, 15))
            for u, v, _ in graph.edges
        ],
        q=graph.q,
    )


@pytest.mark.parametrize("seed", range(6))
def test_floats_survive_thirty_orders_of_magnitude(seed):
    graph = spread_graph(seed)
    exact, floats = graph.invariants(), graph.invariants(mode="float")
    for name in NAMES:
        assert getattr(floats, name) == pytest.approx(float(getattr(exact, name)), rel=1e-12, abs=0)
    densities = list(map(float, graph.admissible_measure().densities))
    assert graph.admissible_measure(mode="float").densities == pytest.approx(densities, rel=1e-11, abs=0)
    for u, v, _ in graph.edges[:8]:
        assert graph.resistance(u, v, mode="float") == pytest.approx(
            float(graph.resistance(u, v)), rel=1e-12, abs=0
        )


def test_theta_is_regrounded_when_the_largest_charge_is_far_from_the_rest():
    cluster = [(u, v, Fraction(1, 10**9)) for u, v, _ in families.prism(300).edges]
    data = data_of(PMGraph([*cluster, (1, "far", 1)], q={"far": 2}))
    circuit = circuit_of(data, Floats())
    solution = choice.solve(circuit)
    assert data.vertices[circuit.base] == "far"
    assert solution.cancellation <= 2.001


def test_a_circle_has_no_rounding_noise():
    invariants = PMGraph([(1, 2, 0.1), (2, 3, 0.7), (3, 1, 0.3)]).invariants()
    assert (invariants.phi, invariants.epsilon, invariants.theta) == (0.0, 0.0, 0.0)


@pytest.mark.parametrize("seed", range(4))
def test_multiprecision_rounds_like_the_exact_value(seed, monkeypatch):
    graph = spread_graph(seed) if seed % 2 else random_graph(seed, 12, 9)
    exact = graph.invariants().per_length()
    monkeypatch.setattr(precision, "_QUICK_EXACT_SECONDS", -1)
    for digits in (3, 40):
        invariants = graph.invariants(digits=digits).per_length()
        for name, value in exact.as_dict().items():
            with localcontext(prec=digits):
                assert Decimal(str(getattr(invariants, name))) == Decimal(value.p) / Decimal(value.q)


def test_multiprecision_tells_zero_from_noise(monkeypatch):
    monkeypatch.setattr(precision, "_QUICK_EXACT_SECONDS", -1)
    assert families.dumbbell("1/3", "1/7", "1/9").bounds(digits=20).lambda_slack.is_zero
    nearly = families.theta(1, 1, 1 + Fraction(1, 10**40))
    assert float(nearly.bounds(digits=10).phi_slack) == pytest.approx(
        float(nearly.bounds().phi_slack), rel=1e-9, abs=0
    )


def test_noise_is_not_printed_where_a_zero_cannot_be_proved(monkeypatch):
    monkeypatch.setattr(precision, "_QUICK_EXACT_SECONDS", -1)
    monkeypatch.setattr(precision, "_ZERO_PROOF_SECONDS", -1)
    assert families.theta("1/3", "1/7", "1/9").bounds(digits=20).lambda_slack.is_zero


def test_a_single_tiny_value_is_never_taken_for_zero(monkeypatch):
    wheel = families.wheel(600)
    exact = wheel.voltage(1, 300, 601)
    monkeypatch.setattr(precision, "_QUICK_EXACT_SECONDS", -1)
    monkeypatch.setattr(precision, "_ZERO_PROOF_SECONDS", -1)
    assert 0 < exact < 1e-120
    assert abs(wheel.voltage(1, 300, 601, digits=12) / exact - 1) < 1e-11


def test_digits_of_irrational_lengths():
    assert str(families.cycle(3, "pi").tau(digits=40)) == str((sympy.pi / 4).evalf(40))


def test_the_library_never_changes_arithmetic_with_size():
    assert families.ladder(1500).tau().is_Rational
    assert isinstance(families.ladder(2, 0.5).tau(), float)
    assert families.cycle(1, 0.1).tau(mode="exact") == sympy.Rational(1, 120)
    assert families.theta(0.5, "a", 1).length == a + sympy.Rational(3, 2)


def test_large_graphs_make_no_sympy_object_for_each_edge(monkeypatch):
    made, make = [], sympy.Rational.from_coprime_ints
    monkeypatch.setattr(sympy.Rational, "from_coprime_ints", lambda p, q: made.append(p) or make(p, q))
    tau = families.ladder(400, 2, 3).tau()
    assert made == [tau.p]


def test_hopeless_requests_are_refused_with_what_would_work():
    with pytest.raises(LimitError, match="floating point"):
        families.ladder(10**6).invariants()
    with pytest.raises(LimitError, match="Give some symbols values"):
        PMGraph([(u, v, f"x{u}_{v}") for u, v, _ in families.complete(12).edges]).invariants()
    with pytest.raises(LimitError, match=r"resistance\(p, q\)"):
        families.ladder(25000).pseudo_inverse()
    with pytest.raises(OptionError, match="--at a=1"):
        families.theta("a").invariants(mode="float")
    with pytest.raises(OptionError, match="--digits"):
        families.theta("10^-400").invariants(mode="float")
    with limits(digits=5), pytest.raises(LimitError, match="digits"):
        families.theta().tau(digits=6)


def test_any_base_vertex_gives_the_same_values():
    circuit = circuit_of(data_of(random_graph(3, 7, 5)), Rationals())
    results = {values(choice.solve(replace(circuit, base=base))) for base in range(7)}
    assert len(results) == 1
    assert isinstance(results.pop()[0], fmpq)
