"""The watch on time and memory, the turn to floats, and sections that compute only what they show."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq

from pmg_magic import LimitError, PMGraph, families, limits, report
from pmg_magic.algebra.fields import Rationals
from pmg_magic.algebra.values import public
from pmg_magic.base import memory, watch
from pmg_magic.core import laplacian
from pmg_magic.core.engines import choice, star_mesh
from pmg_magic.core.engines.network import Network
from pmg_magic.core.engines.ordering import plan_elimination
from pmg_magic.core.evaluation import matrices
from pmg_magic.core.evaluation.arithmetic import EXACT, FLOAT, Arithmetic
from pmg_magic.core.evaluation.measures import measures
from pmg_magic.core.evaluation.potential import green_diagonal
from pmg_magic.core.evaluation.steps import steps
from pmg_magic.core.graph.data import data_of
from tests.support.graphs import random_graph, same


def with_random_lengths(graph, seed=0):
    draw = random.Random(seed)
    return PMGraph(
        [(u, v, Fraction(draw.randint(1, 99), draw.randint(1, 9))) for u, v, _ in graph.edges], q=1
    )


@pytest.fixture
def every_look(monkeypatch):
    monkeypatch.setattr(watch, "_SECONDS_BETWEEN_LOOKS", 0)


@pytest.fixture
def slow_machine(monkeypatch, every_look):
    """A second passes at each checkpoint, which no estimate foresees."""
    monkeypatch.setattr(watch, "_clock", itertools.count().__next__)


@pytest.fixture
def filling_memory(monkeypatch, every_look):
    """Each checkpoint finds 20 MB more in use, on a machine with 500 MB."""
    held = [0]

    def grown():
        held[0] += 20
        return held[0]

    monkeypatch.setattr(memory, "held_megabytes", grown)
    monkeypatch.setattr(memory, "free_megabytes", lambda: 500 - held[0])


WORK = {
    "fractions": lambda: families.ladder(30).invariants(),
    "dense": lambda: families.complete(30).invariants(),
    "digits": lambda: families.ladder(3000).invariants(digits=20),
    "forests": lambda: report("complete(5)", generic=True),
    "grid": lambda: families.ladder(20, "a", "b").invariants(),
    "matrix": lambda: families.ladder(10).pseudo_inverse(),
    "measure": lambda: families.ladder(10, "a").canonical_measure(),
}


@pytest.mark.parametrize("name", WORK)
def test_work_that_outlasts_its_estimate_is_stopped(name, slow_machine):
    with limits(seconds=5), pytest.raises(LimitError, match=r"was stopped.*max_seconds"):
        WORK[name]()


@pytest.mark.parametrize("name", WORK)
def test_work_is_stopped_before_the_memory_runs_out(name, filling_memory):
    with pytest.raises(LimitError, match="memory was running out"):
        WORK[name]()
    assert memory.free_megabytes() > 0


@pytest.mark.parametrize("arithmetic", [{}, {"digits": 20}, {"mode": "float"}])
def test_what_cannot_fit_is_refused_at_once(arithmetic, monkeypatch):
    graph = families.ladder(50_000)
    with (
        limits(seconds=10**9, megabytes=20),
        pytest.raises(LimitError, match="would take too many megabytes"),
    ):
        graph.invariants(**arithmetic)
    monkeypatch.setattr(memory, "free_megabytes", lambda: 10)
    with limits(seconds=10**9, megabytes=10**9), pytest.raises(LimitError, match="10 MB are free"):
        graph.invariants(**arithmetic)


@pytest.mark.parametrize("trouble", ["slow_machine", "filling_memory"])
def test_a_cell_turns_to_floats_when_the_watch_stops_it(trouble, request):
    request.getfixturevalue(trouble)
    result = report("ladder(5)", exact_seconds=3, per_length=True)
    assert result.invariants.tau == pytest.approx(661 / 10868, rel=1e-12)
    assert isinstance(result.invariants.tau, float)
    assert result.rows[0]._result.arithmetic == FLOAT
    assert "floating point" in result.notes[0]


@pytest.mark.parametrize("section", ["pinv", "resistance", "measures", "green"])
def test_a_section_turns_to_floats_by_itself_and_says_so(section, request):
    result = report("complete(70)", exact_seconds=3, show=section, screen_rows=3)
    request.getfixturevalue("slow_machine")
    assert not isinstance(result.invariants.tau, float)
    assert "These values are floats" in repr(result)


def test_a_chosen_arithmetic_is_kept(slow_machine):
    assert not report("ladder(3)", exact_seconds=3, mode="exact").notes


def test_a_long_cycle_keeps_short_numbers():
    """Its determinant has thousands of digits, but its resistances have few."""
    lengths = [Fraction(1 + i * i % 9973, 1000) for i in range(1000)]
    graph = PMGraph([(i, (i + 1) % 1000, length) for i, length in enumerate(lengths)])
    network = Network(data_of(graph), Rationals())
    solution = network.solve(network.canonical_divisor)
    assert public(solution.tau) == sum(lengths) / 12
    assert solution.scale.height_bits() < 40


SHAPES = [families.ladder(60), families.wheel(60), families.complete(12), families.hexagonal_torus(4, 5)]


@pytest.mark.parametrize("shape", SHAPES, ids=range(len(SHAPES)))
def test_the_estimate_knows_how_long_the_numbers_are(shape):
    data = data_of(with_random_lengths(shape))
    network = Network(data, Rationals())
    real = max(r.height_bits() for r in network.solve(network.q).edge_resistances())
    assert real / 2 < choice._data_bits(data) < real * 3


CORNERS = {
    "ladder": with_random_lengths(families.ladder(9)),
    "dense core": families.complete(28),
    "multigraph": random_graph(3, 7, 5).adequate(),
    "symbols": families.ladder(5, "a", "b"),
    "forests": families.complete_bipartite(2, 3, "a"),
}


@pytest.mark.parametrize("name", CORNERS)
@pytest.mark.parametrize("size", [1, 4])
def test_a_corner_is_that_of_the_papers_matrix(name, size):
    data = data_of(CORNERS[name])
    whole = steps(data, EXACT, invert=laplacian.pseudo_inverse)
    part = steps(data, EXACT, most_rows=size)
    plus = np.array([list(map(public, row[:size])) for row in whole.pseudo_inverse[:size]])
    resistances = matrices.resistance_matrix(data, EXACT, size)
    assert len(resistances) == len(part.laplacian) == len(part.pseudo_inverse) == size
    for p, q in itertools.product(range(size), repeat=2):
        assert same(public(part.pseudo_inverse[p][q]), plus[p, q])
        assert same(public(resistances[p][q]), laplacian.resistance(plus, p, q))
        assert part.laplacian[p][q] == whole.laplacian[p][q]
    assert (part.tau_terms, part.theta_terms) == (whole.tau_terms, whole.theta_terms)


@pytest.mark.parametrize("arithmetic", [FLOAT, Arithmetic("exact", 25)])
def test_a_corner_in_decimals(arithmetic):
    count = 1500  # on a cycle, l⁺_pq = (v² − 1)/12v − d(v − d)/2v at distance d
    corner = matrices.pseudo_inverse(data_of(families.cycle(count)), arithmetic, 5)
    expected = [(count**2 - 1) / (12 * count) - d * (count - d) / (2 * count) for d in range(5)]
    assert list(map(float, corner[0])) == pytest.approx(expected, rel=1e-11)


def test_the_first_edges_are_those_of_the_whole():
    data = data_of(random_graph(5, 6, 4))
    assert green_diagonal(data, EXACT, 3) == green_diagonal(data, EXACT)[:3]
    for part, whole in zip(
        *(measures(data, EXACT, [False, True], first) for first in (3, None)), strict=True
    ):
        assert (part.masses, part.densities) == (whole.masses[:3], whole.densities[:3])


def test_kept_vertices_go_last():
    data = data_of(families.ladder(20))
    assert sorted(plan_elimination(40, data.tails, data.heads, 0, kept=5).order[-4:]) == [1, 2, 3, 4]


@pytest.mark.parametrize("section", ["laplacian", "pinv", "resistance"])
def test_the_screen_computes_only_its_corner(section, monkeypatch):
    sizes, among = [], star_mesh.resistances_among
    monkeypatch.setattr(
        star_mesh, "resistances_among", lambda c, plan, n: sizes.append(n) or among(c, plan, n)
    )
    text = repr(report("cycle(400)", show=section, exact_seconds=3))
    assert "first 16 of 400 rows" in text
    assert sizes == ([] if section == "laplacian" else [16])
    assert {"laplacian": "−1", "pinv": str(fmpq(400**2 - 1, 4800)), "resistance": "399/400"}[
        section
    ] in text.replace("-", "−")


def test_a_screen_gets_fewer_digits_where_floats_cancel_on_a_large_graph():
    data = data_of(families.cycle(6000))  # each density is 1/6000, which is 1 − 5999/6000
    (found,) = measures(data, Arithmetic("float", patience=3, shown_digits=6), [False], 2)
    assert list(map(str, found.densities)) == ["0.000166667"] * 2


def test_a_hopeless_section_is_refused_before_the_invariants_are_computed(monkeypatch):
    monkeypatch.delattr(choice.Interpolation, "tau_excess_and_theta")
    with pytest.raises(LimitError, match="too many seconds"):
        report("ladder(1000, a, b)", show="resistance")


def test_a_table_too_long_to_write_is_refused():
    result = report("cycle(300)", show="resistance", mode="float")
    with limits(megabytes=10), pytest.raises(LimitError, match="Write fewer values"):
        result.to_latex()


def test_the_estimate_takes_lengths_that_are_negative_on_the_grid():
    tau = families.ladder(12, "5 - a", "a").tau()
    assert tau.subs(*tau.free_symbols, 2) == families.ladder(12, 3, 2).tau()


def test_the_steps_on_a_large_dense_graph_come_in_floats():
    """τ/ℓ of K_v is (1 − 2/v)²/12 + 2/v³."""
    tau = 19900 * ((1 - 2 / 200) ** 2 / 12 + 2 / 200**3)
    text = repr(report("complete(200)", show="steps", exact_seconds=0.1))
    words = " ".join(text.split())
    assert f"τ = {tau:.2f} " in words
    assert "l⁺_ss = 0 T_3" in words and "l⁺_ps = 0 θ" in words  # T₂ and T₅ vanish by symmetry
