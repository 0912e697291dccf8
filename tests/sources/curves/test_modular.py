"""X₀(N), against equations, modular forms and modular degrees."""

import json
import math

import pytest
from flint import fmpq, fmpz

from pmg_magic.core.component_group import component_group
from pmg_magic.sources.curves.dual_graphs import DualGraph, stabilized
from pmg_magic.sources.curves.modular import Modular, Signature
from pmg_magic.sources.curves.objects import to_model
from pmg_magic.sources.curves.study import reduction_at, study
from tests.support.curves import CASES, are_isomorphic, gp, graph_of_case


def modular(level, p):
    return reduction_at(Modular(level), fmpq(p))


@pytest.mark.parametrize("case", CASES["modular"], ids=lambda case: f"{case['N']} at {case['p']}")
def test_checked_levels(case):
    found = modular(case["N"], case["p"])
    assert are_isomorphic(found.graph, graph_of_case(case))
    assert component_group(found.data) == (
        tuple(case["component_group"]["factors"]),
        case["component_group"]["e"],
    )


def test_every_graph_has_the_genus_that_pari_gives():
    levels = range(1, 500)
    for level, genus in zip(levels, gp("for(N = 1, 499, print(mfdim([N, 2], 1)))"), strict=True):
        assert Signature.of(level).genus == int(genus)
        for at in study(Modular(level)).reductions if int(genus) else ():
            assert at.data.genus == int(genus)


def test_the_group_at_a_prime_level_is_mazurs():
    for p in (p for p in range(17, 400) if fmpz(p).is_prime()):
        assert component_group(modular(p, p).data).factors == ((p - 1) // math.gcd(p - 1, 12),)


#: y² = sextic for a quotient of genus 2, from the q-expansions of its two cusp forms.
SEXTIC = """
sextic(N, Q) = my(space = mfinit([N, 2], 1), w = mfatkininit(space, Q), K = matker(w[2] / w[3] - 1), \
  [f, g] = [Ser(mfcoefs(mflinear(space, K[, i]), 60), q) | i <- [1..#K]], \
  X = f / g, Y = q * deriv(X, q) / g, terms = concat([g^6 * X^i | i <- [0..6]], [-g^6 * Y^2]), \
  R = matker(matrix(40, 8, i, j, polcoef(terms[j], i, q)))); print([Vec(R[1..7, 1] / R[8, 1])]);
"""


@pytest.mark.parametrize("level", [22, 23, 26, 29, 31, 37, 50])
def test_the_levels_of_genus_two_against_their_equations(level):
    by_equation = study(to_model(gp(f"{SEXTIC}sextic({level}, 1)")[0])).reductions
    by_level = study(Modular(level)).reductions
    assert [at.place for at in by_equation] == [at.place for at in by_level]
    assert all(
        are_isomorphic(one.graph, other.graph) for one, other in zip(by_equation, by_level, strict=True)
    )


def four_paths(level, p):
    """With two supersingular points, the lengths of the paths through an Igusa curve and through X₀(M)."""
    graph = modular(level, p).graph
    paths = sorted(length for _, _, length in stabilized(DualGraph([0] * len(graph.q), graph.edges)).edges)
    assert paths == [paths[0]] * 2 + [paths[3]] * 2
    return paths[0], paths[3]


OPTIMAL_TWIST = """
optimal(a, p) = my(twist = ellminimalmodel(elltwist(ellinit(a), (-1)^((p - 1) / 2) * p)), \
  [curves, lattices] = ellweilcurve(twist), \
  E = ellinit(curves[select(lattice -> lattice == [1, 1], lattices, 1)[1]])); \
  print([ellglobalred(E)[1], ellmoddegree(E), -valuation(E.j, p)]);
"""


@pytest.mark.parametrize(
    ("level", "p", "a_invariants"),
    [
        (75, 5, [1, 1, 1, -10, -10]),
        (98, 7, [1, 0, 1, 4, -6]),
        (100, 5, [0, 1, 0, 4, 4]),
        (121, 11, [0, -1, 1, -10, -20]),
        (147, 7, [1, 0, 0, -4, -1]),
        (289, 17, [1, -1, 1, -1, -14]),
        (361, 19, [0, 1, 1, -9, -15]),
    ],
)
def test_the_igusa_edges_at_a_square_against_modular_degrees(level, p, a_invariants):
    """The twist of a curve of conductor N/p is a quotient of X₀(N), of degree m, with a loop of length n.

    Its cycle runs out along one Igusa path and back along the other. If it is optimal, each of the two paths
    goes once round the loop, with slope n/length, and so m = 2n/length.
    """
    conductor, degree, loop = json.loads(gp(f"{OPTIMAL_TWIST}optimal({a_invariants}, {p})")[0])
    assert conductor == level
    assert four_paths(level, p)[0] == fmpq(2 * loop, degree)


@pytest.mark.parametrize(("level", "p"), [(98, 7), (121, 11)])
def test_the_outer_edges_at_a_square_against_the_fricke_quotient(level, p):
    """The involution swaps the paths in pairs, which leaves one loop."""
    quotient = reduction_at(to_model(gp(f"{SEXTIC}sextic({level}, {level})")[0]), fmpq(p))
    assert quotient.graph.edges == [(0, 0, sum(four_paths(level, p)))]
