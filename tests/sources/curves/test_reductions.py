"""The graphs of curves: checked values, PARI's genus2red, and what must not change them."""

import json
import math
import random
import re
from fractions import Fraction
from itertools import combinations

import pytest
from flint import fmpq, fmpq_poly, fmpz

from pmg_magic.core.component_group import component_group
from pmg_magic.sources.curves.clusters import ROOT, Cluster, picture_graph
from pmg_magic.sources.curves.factoring import prime_factors
from pmg_magic.sources.curves.nodes_at_two import nodal_graph
from pmg_magic.sources.curves.objects import to_model, to_picture, to_symbol_graph
from pmg_magic.sources.curves.places import Prime
from pmg_magic.sources.curves.root_clusters import cluster_picture
from pmg_magic.sources.curves.study import SUMMED, reduction_at, study
from tests.support.curves import CASES, are_isomorphic, dual_graph, gp, graph_of_case

X = fmpq_poly([0, 1])
NUMERALS = ["I", "II", "III", "IV", "V", "VI", "VII"]


def curve(f, h=()):
    return to_model([[*fmpq_poly(f).coeffs()], [*fmpq_poly(h or [0]).coeffs()]])


def clustered(rng, degree, p):
    """A squarefree polynomial whose roots crowd together p-adically, often in ramified fields."""
    while True:
        f = fmpq_poly([1])
        while f.degree() < degree:
            n = rng.randint(1, min(p + 1, degree - f.degree()))
            centre = rng.randrange(3) + p * rng.randrange(2)
            f *= (X - centre) ** n + rng.choice([1, 2, -1]) * p ** rng.randint(0, 5)
        f += p ** rng.randint(2, 9) * fmpq_poly([rng.randint(-1, 1) for _ in range(degree)])
        if f.discriminant() != 0:
            return f


def canonical(cluster):
    return str(cluster.depth), sorted(map(canonical, cluster.children))


@pytest.mark.parametrize("case", CASES["curves"], ids=lambda case: f"{case['curve'][:40]} at {case['p']}")
def test_checked_curves(case):
    found = reduction_at(to_model(case["curve"]), fmpq(case["p"]))
    assert found.model.genus == case["genus"]
    assert are_isomorphic(found.graph, graph_of_case(case))
    assert [str(found.invariants.value(name)) for name in ("tau", "phi")] == [case["tau"], case["phi"]]
    if "liu_type" in case:
        assert found.liu_type == NUMERALS[case["liu_type"] - 1]
    if "picture" in case:
        assert canonical(found.model.cluster_picture(found.place)) == canonical(to_picture(case["picture"]))


@pytest.mark.parametrize("case", CASES["cluster_text"], ids=lambda case: case["picture"])
def test_checked_pictures(case):
    picture = to_picture(case["picture"])
    assert are_isomorphic(picture_graph(picture), graph_of_case(case))
    assert to_picture(picture.text()) == picture


@pytest.mark.parametrize("case", CASES["sums"], ids=lambda case: case["curve"][:40])
def test_checked_sums(case):
    found = study(to_model(case["curve"]))
    assert bool(found.gaps) == case["partial"]
    for name in SUMMED:
        assert {str(place.p): str(c) for c, place in found.terms(name)} == case[name.rstrip("_")]


def test_wild_roots_that_look_alike():
    assert cluster_picture(X**3 - 3, Prime(3)).depth == fmpq(5, 6)
    assert cluster_picture(X**3 - 3 * X - 3, Prime(3)).depth == fmpq(1, 2)


def picture_of_rationals(roots, prime, outer=0):
    """By the definition."""
    if len(roots) == 1:
        return ROOT
    depth = min(prime.valuation(a - b) for a, b in combinations(roots, 2))
    parts = {tuple(b for b in roots if prime.valuation(a - b) > depth) for a in roots}
    return Cluster(
        tuple(picture_of_rationals(part, prime, depth) for part in parts), fmpq(int(depth - outer))
    )


def test_pictures_of_rational_roots_are_those_of_the_definition():
    rng = random.Random(1)
    for _ in range(40):
        prime = Prime(rng.choice([3, 5]))
        roots = list({fmpq(rng.randint(-90, 90), rng.choice([1, 1, 1, 3, 25])) for _ in range(9)})
        found = cluster_picture(math.prod(X - root for root in roots), prime)
        assert canonical(found) == canonical(picture_of_rationals(roots, prime))


def test_clusters_and_lius_theorem_agree():
    rng, types = random.Random(2), set()
    for _ in range(300):
        p = rng.choice([3, 3, 5, 7])
        found = reduction_at(curve(clustered(rng, rng.choice([5, 6, 6]), p)), fmpq(p))
        assert are_isomorphic(found.graph, picture_graph(found.model.cluster_picture(found.place)))
        types.add(found.liu_type)
    assert types == set(NUMERALS)


def test_nodes_at_two_and_lius_theorem_agree():
    rng, with_edges = random.Random(3), 0
    for _ in range(150):
        f, h = (fmpq_poly([rng.randint(-8, 8) for _ in range(n)]) for n in (7, 4))
        model = curve(f, h)
        nodal = nodal_graph(fmpq_poly(model.form), 2, model.discriminant)
        if nodal:
            assert are_isomorphic(nodal, model.graph(Prime(2)))
            with_edges += bool(nodal.edges)
    assert with_edges > 20


def cornalba_harris(cluster, genus):
    """The order of the discriminant, which is (8g + 4)λ."""
    total = 0
    for child in cluster.children:
        if child.children:
            k = child.size
            weight = (k - 1) * (2 * genus + 1 - k) if k % 2 else k * (2 * genus + 2 - k)
            total += child.depth * weight / 2 + cornalba_harris(child, genus)
    return total


def test_moebius_changes_and_twists_keep_the_graph_and_cornalba_harris_holds():
    rng, with_edges = random.Random(4), 0
    for _ in range(60):
        p, degree = rng.choice([3, 3, 5]), rng.randint(7, 12)
        f = clustered(rng, degree, p)
        found = reduction_at(curve(f), fmpq(p))
        genus = found.model.genus
        a, b, c, d = rng.choice([(p, 1, 0, 1), (1, 2, p * p, 1), (0, 1, 1, 0), (2, 1, 1, 1 - p)])
        moved = sum(f[i] * (a * X + b) ** i * (c * X + d) ** (2 * genus + 2 - i) for i in range(degree + 1))
        assert are_isomorphic(found.graph, curve(moved * rng.choice([-1, p, fmpq(2, p)])).graph(Prime(p)))
        order = cornalba_harris(found.model.cluster_picture(Prime(p)), genus)
        assert (8 * genus + 4) * found.invariants.value("lambda_") == order
        with_edges += bool(found.graph.edges)
    assert with_edges > 30


def test_the_candidates_miss_no_prime():
    rng = random.Random(5)
    for _ in range(60):
        model = curve(clustered(rng, rng.randint(3, 6), rng.choice([2, 3, 5])))
        every_prime = [Prime(int(p)) for p, _ in (2 * model.discriminant.p).factor()]
        assert model.candidates().places == sorted(p for p in every_prime if model.graph(p).edges)


GENUS2RED = """
show(f, h, p) = my(r = genus2red([Polrev(f), Polrev(h)], p)[4]); \
  print([r[2][1], if(#r[3], r[3][1], ""), if(#r[3], r[3][2], [])]);
"""


def test_against_genus2red():
    """Liu's type at every prime; the graph and the group of PARI's symbol, where it gives the graph."""
    rng, cases = random.Random(6), []
    for _ in range(400):
        p = rng.choice([2, 3, 5, 5, 7])
        f = clustered(rng, rng.choice([5, 6]), p) * rng.choice([1, 1, p])
        h = fmpq_poly([rng.randrange(2) for _ in range(4)] if p == 2 else [0])
        cases.append((f, h, p))
    script = "".join(f"show({f.coeffs()}, {h.coeffs()}, {p})\n" for f, h, p in cases)
    symbols = groups = 0
    for (f, h, p), line in zip(cases, gp(GENUS2RED + script), strict=True):
        liu_type, symbol, group = json.loads(line)
        found = reduction_at(curve(f, h), fmpq(p))
        assert found.liu_type == NUMERALS[liu_type - 1]
        is_semistable = re.search(r"\[(I\{\d+-\d+-\d+\}|I\{\d+\}-I\{\d+\}-\d+)\]", symbol)
        if is_semistable or (p > 3 and re.search(r"\[(I\*\{\d+-\d+-\d+\}|I[^-]*-I[^-]*-[^\]]+)\]", symbol)):
            assert are_isomorphic(dual_graph(to_symbol_graph(symbol)), found.graph), symbol
            symbols += 1
        if is_semistable:
            assert component_group(found.data).order == math.prod(group)
            groups += 1
    assert symbols > 80 and groups > 30


def test_genus_one_against_paris_j():
    rng = random.Random(7)
    curves = [[rng.randint(-9, 9) * rng.choice([1, 4, 9]) for _ in range(5)] for _ in range(60)]
    for a, line in zip(curves, gp("".join(f"print(ellinit({a}).j)\n" for a in curves)), strict=True):
        terms = study(to_model(a)).terms("length")
        assert math.prod(place.p ** int(n) for n, place in terms) == Fraction(line).denominator


def test_factoring_stops_at_two_large_primes():
    large = [fmpz(10) ** 40 + 121, fmpz(10) ** 41 + 109]
    assert all(number.is_prime() for number in large)
    assert prime_factors(45 * large[0] ** 3) == ([3, 5, large[0]], 0)
    assert prime_factors(45 * large[0] * large[1]) == ([3, 5], 82)


@pytest.mark.parametrize(
    ("equation", "length", "lambda_", "intersections"),
    [
        ("y^2 = x^6 + x + 1 + t(x^5 - 2x^2 + 3)", "10", "1", ("2", "1/3", "1")),
        ("y^2 = x^3(x^3 + x + 1) + t(x^5 - 2x^2 + 3)", "49/6", "5/6", ("11/6", "1/3", "5/6")),
        ("y^2 = x(x - 1)(x - t)", "6", "1/2", ("0", "0", "1/2")),  # j has degree 6 on Legendre's line
        ("y^2 = x^5 + t", "0", "0", ("0", "0", "0")),
    ],
)
def test_families_over_the_line(equation, length, lambda_, intersections):
    found = study(to_model(equation))
    assert (str(found.total("length")), str(found.total("lambda_"))) == (length, lambda_)
    assert tuple(map(str, found.intersections())) == intersections


def test_noethers_formula_and_base_change_over_the_line():
    rng = random.Random(8)
    for _ in range(12):
        f = " + ".join(
            f"({rng.randint(-2, 2)} + {rng.randint(0, 1)}*T^{rng.randint(1, 3)})x^{i}" for i in range(6)
        )
        once, twice = (
            study(to_model(f"y^2 = T*x^6 + 1/T + {f}".replace("T", t))) for t in ("t", "((t^2+1)/t)")
        )
        omega, _, hodge = once.intersections()
        assert 12 * hodge == omega + once.total("length") > 0
        assert [2 * once.total(name) for name in SUMMED] == [twice.total(name) for name in SUMMED]
