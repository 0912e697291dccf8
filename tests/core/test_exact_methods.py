"""Residues, the descent and the shortcuts in algebra, each against the plain method that it stands in for."""

import math
import random
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
import sympy
from flint import fmpq

from pmg_magic import InvalidLengthError, PMGraph, families, parse, report
from pmg_magic.algebra import factoring, residues
from pmg_magic.algebra.expression_sizes import size_of
from pmg_magic.algebra.fields import Rationals
from pmg_magic.algebra.rational_functions import ring_of
from pmg_magic.algebra.values import public
from pmg_magic.core.engines import descent, interpolation, star_mesh, symbolic
from pmg_magic.core.engines.forests import Forests
from pmg_magic.core.engines.interpolation import Interpolation
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.typeset import polynomials
from tests.benchmarks.workloads import generic
from tests.core.test_engines import GRAPHS, SYMBOLIC, circuit_of, expected, functions, plan_of, values
from tests.support.graphs import random_graph

a, b, c = sympy.symbols("a b c")


def with_lengths(graph, length, q=1):
    return PMGraph([(u, v, length()) for u, v, _ in graph.edges], q=q)


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("max_degree", [2, math.inf])
def test_the_descent_agrees_with_the_definitions(name, max_degree):
    circuit = circuit_of(data_of(GRAPHS[name]), Rationals())
    found = descent.tau_and_theta(circuit, plan_of(circuit, max_degree=max_degree))
    assert tuple(map(public, found)) == (expected(name)["tau"], expected(name)["theta"])


@pytest.mark.parametrize("seed", range(30))
def test_any_branch_may_be_done_with_linear_forms(seed, monkeypatch):
    """With loops, parallel edges, lengths far apart, and charges that are fractions of either sign."""
    draw = random.Random(seed)
    graph = with_lengths(
        random_graph(seed, 25, seed),
        lambda: (
            Fraction(draw.randint(1, 30), draw.randint(1, 30)) * Fraction(10) ** draw.randint(-seed, seed)
        ),
    )
    circuit = circuit_of(data_of(graph), Rationals())
    circuit.charges[:] = [fmpq(draw.randint(-(9**seed), 9**seed), draw.randint(1, 9)) for _ in range(25)]
    branches = []
    monkeypatch.setattr(
        descent._Descent,
        "_is_short_branch",
        lambda self, top: self.sizes[top] <= 1 + seed and not branches.append(top),
    )
    plan = plan_of(circuit)
    assert descent.tau_and_theta(circuit, plan) == values(star_mesh.solve(circuit, plan))
    assert branches


def test_a_long_ladder_takes_branches_and_keeps_its_value(monkeypatch):
    graph, branches, of_branch = families.ladder(1300, 100, "1/13"), [], descent._Descent._terms_of_branch
    monkeypatch.setattr(
        descent._Descent, "_terms_of_branch", lambda *given: branches.append(1) or of_branch(*given)
    )
    circuit, invariants = circuit_of(data_of(graph), Rationals()), graph.invariants()
    truth = values(star_mesh.solve(circuit, plan_of(circuit)))
    assert (invariants.tau, invariants.theta) == tuple(map(public, truth))
    assert branches


@pytest.mark.parametrize(
    "length", [lambda draw: draw.choice(["3/7", "9/7"]), lambda draw: Fraction(draw.randint(1, 9999), 1000)]
)
def test_a_torus_goes_by_residues_and_keeps_its_value(length, monkeypatch):
    draw = random.Random(0)
    graph = with_lengths(families.hexagonal_torus(12, 11), lambda: length(draw))
    circuit = circuit_of(data_of(graph), Rationals())
    truth = values(star_mesh.solve(circuit, plan_of(circuit, max_degree=24)))
    monkeypatch.delattr(descent, "tau_and_theta")
    invariants = graph.invariants()
    assert (invariants.tau, invariants.theta) == tuple(map(public, truth))


TIGHT = ["1 -- 2 : 10^30 a; q(*) = 10^9", "theta(a - 10^20 b, b/10^20, 1)", "banana(6, a/7); q(1) = 5k"]


@pytest.mark.parametrize("description", [*SYMBOLIC, *TIGHT])
def test_no_coefficient_passes_the_bound(description):
    data = data_of(parse(description))
    circuit = circuit_of(data, field := functions(data))
    grid = Interpolation(circuit, field.ring)
    circuit.lengths[:] = [length / grid._scaled[1] for length in circuit.lengths]
    forests = Forests(circuit, field.ring)
    trees, (excess, theta) = forests._denominator, forests.tau_excess_and_theta()
    for polynomial in trees, excess * trees * 6, theta * trees * grid.charge_denominator**2:
        assert polynomial.denominator.is_one()
        assert 2 * int(sum(map(abs, polynomial.numerator.coeffs()))) < 2**grid.bits


@pytest.mark.parametrize("description", SYMBOLIC)
@pytest.mark.parametrize("lanes", [7, 2000])
def test_primes_that_divide_a_pivot_are_passed_over(description, lanes, monkeypatch):
    data = data_of(parse(description))
    circuit = circuit_of(data, field := functions(data))
    grid = Interpolation(circuit, field.ring)
    start = max(3 * math.prod(grid.shape), 30)  # so small that many primes fail
    monkeypatch.setattr(residues, "primes_for", lambda terms: iter(sympy.primerange(start, 10**6)))
    monkeypatch.setattr(interpolation, "MOST_LANES", lanes)
    assert grid.tau_excess_and_theta(plan_of(circuit)) == Forests(circuit, field.ring).tau_excess_and_theta()


def test_lengths_that_cannot_be_positive_are_refused_on_a_grid():
    edges = [(u, v, ["a - b", "b - c", "c - a"][u % 3]) for u, v, _ in families.cycle(600).edges]
    with pytest.raises(InvalidLengthError, match="cannot all be positive"):
        PMGraph(edges, q=1).invariants()


@pytest.mark.parametrize("terms", [8, 100, 10**5])
def test_sums_of_products_fit_a_word_and_lift_with_their_signs(terms):
    primes = list(islice(residues.primes_for(terms), 5))
    assert terms * primes[0] ** 2 < 2**64 and all(map(sympy.isprime, primes))
    half = math.prod(primes) // 2
    numbers = [0, 1, -1, half, -half, 10**20]
    rows = np.array([[number % prime for number in numbers] for prime in primes], np.uint64)
    assert residues.lifted(rows, primes).tolist() == numbers


@pytest.mark.parametrize("seed", range(10))
def test_a_remembered_block_gets_the_symbols_of_its_graph(seed, monkeypatch):
    draw = random.Random(seed)
    shape = random_graph(seed % 5, 5, 4)
    names = iter(draw.sample([f"x_{number}" for number in range(30)], len(shape.edges)))
    graph = with_lengths(shape, names.__next__, shape.q)
    found = graph.invariants().theta
    monkeypatch.setattr(symbolic, "_MOST_EDGES_REMEMBERED", 0)
    assert found == PMGraph(graph.edges, q=graph.q).invariants().theta


@pytest.mark.parametrize("shared", [1, 6, c + 1, b * c, a + c, a * b + 2 * c**2])
def test_a_common_factor_is_found_in_long_polynomials(shared, monkeypatch):
    monkeypatch.setattr(factoring, "_MANY_TERMS", 0)
    ring = ring_of([a, b, c])
    one, other = (ring.convert(shared * rest).numerator for rest in (a + b + c + 5, a**2 + b * c + 1))
    assert factoring.common_factor(one, other) == ring.convert(sympy.S(shared)).numerator


@pytest.mark.parametrize(
    ("polynomial", "is_plain"),
    [(a * b + a * c + b * c, True), ((a + b) * (b + c), False), (a * b + a, False), (2 * a + 2, False)],
)
def test_only_what_has_no_factor_is_plainly_irreducible(polynomial, is_plain):
    assert factoring.is_plainly_irreducible(ring_of([a, b, c]).convert(polynomial).numerator) == is_plain


@pytest.mark.parametrize("seed", range(20))
def test_numbers_act_on_fractions_as_constants_do(seed):
    draw, ring = random.Random(seed), ring_of([a, b])
    top, bottom = (draw.choice([-6, -1, 4, 15]) * (a + draw.randint(1, 3) * b) for _ in range(2))
    function, number = ring.convert(top / bottom), fmpq(draw.choice([-10, -1, 9, 4]), draw.randint(1, 12))
    constant = ring.convert(number)
    assert function * number == function * constant
    assert function / number == function / constant
    assert function + function * number == function * (constant + 1)
    assert function + seed == function + ring.convert(seed)


def test_terms_that_are_read_late_are_the_same_terms(monkeypatch):
    def outputs(graph):
        result = report(graph, show="invariants")
        return repr(result), result.to_latex()

    graph = generic(families.complete(5))
    early = outputs(graph)
    monkeypatch.setattr(polynomials, "_MOST_TERMS_READ", 3)
    polynomials.alphabet_of.cache_clear()  # and with the alphabet, all that was remembered under it
    assert outputs(graph) == early


def test_a_product_in_one_variable_has_few_terms():
    assert size_of(sympy.prod(a - i for i in range(20))).terms == 21
