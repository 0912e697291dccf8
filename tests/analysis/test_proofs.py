"""Verdicts on one graph: known theorems, counterexamples, the domain, and agreement with sampling."""

import operator
import random
from fractions import Fraction

import pytest
from sympy import Rational, Symbol

from pmg_magic import (
    DescriptionError,
    ExportError,
    InvalidLengthError,
    NotEffectiveError,
    OptionError,
    UnknownNameError,
    families,
    limits,
    parse,
    stable_graphs,
)
from pmg_magic.analysis.proofs import verdicts
from pmg_magic.cli import main
from tests.support.definitions import integrate
from tests.support.graphs import NAMES

THETA = "theta(a, b, c)"
RELATIONS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}


@pytest.mark.parametrize(
    ("graph", "claim"),
    [
        (THETA, "theta <= 2/9 * ell"),
        (THETA, r"φ \geq ℓ/27"),
        (THETA, "ell/16 < tau < ell/12"),
        (THETA, "phi/tau >= 4/7"),
        (THETA, "lambda = ell/10"),
        (THETA, "tau = ell/12 - a*b*c/(6(a*b + b*c + c*a))"),
        (THETA, "(a + b + c)^3 >= 27/4 * (a^2 b + b^2 c + c^2 a + a b c)"),
        ("theta(a, b, 1)", "a^4 b^2 + a^2 b^4 + 1 >= 3 a^2 b^2"),  # Motzkin's, which is no sum of squares
        ("theta(a, b, 1)", "(a - 7b)^2 + (b - 3)^2 >= 0"),
        ("theta(a, 3.14159, 1)", "phi > ell/27"),
        ("theta(t/(1 + t), 1/(1 + t), 1)", "phi >= ell/24"),
        ("theta(a, b, c); q(1) = h", "phi >= ell/27"),
        ("1 -- 2 : a; q(1) = h + 1; q(2) = 1", "phi = 2(h + 1)/genus * a"),
        ("1 -- 2 : a; 2 -- 3 : b", "tau = ell/4"),
        ("dumbbell(a, b, c)", "phi = delta_0/12 + delta_1"),
        ("theta(1, 1, 1)", "epsilon = 5/9"),
        ('theta(a\', symbol("x y"), α)', '27 phi >= a\' + symbol("x y") + alpha'),
    ],
)
def test_true_claims_are_proved_and_their_certificates_pass(tmp_path, graph, claim):
    proof = parse(graph).prove(claim)
    assert proof and proof.holds is True and proof.counterexample is None and proof.reason is None
    proof.export(tmp_path / "p.cert")
    assert main(["--check", str(tmp_path / "p.cert"), "--quiet"]) == 0


def test_a_false_claim_has_an_exact_counterexample(tmp_path):
    graph = stable_graphs(3, trivalent=True)[-1]
    proof = graph.prove("phi >= 171/2880 * ell")
    there = graph.subs(proof.counterexample)
    assert proof.holds is False and not proof and proof.counterexample_graph == there
    assert integrate(there)["phi"] < Rational(171, 2880) * there.length
    assert proof.counterexample["a"] == proof.counterexample[Symbol("a")]
    with pytest.raises(ExportError, match="is false"):
        proof.export(tmp_path / "p.cert")


def test_counterexamples_that_are_hard_to_hit():
    assert parse(THETA).prove("phi > ell/27").counterexample == dict.fromkeys(map(Symbol, "abc"), 1)
    point = parse("theta(a, b, 1)").prove("(a - 7b)^2 + (b - 3)^2 > 0").counterexample
    assert (point["a"], point["b"]) == (21, 3)
    point = parse(THETA).prove("a < 10^30 * b").counterexample
    assert point["a"] >= 10**30 * point["b"] > 0
    assert parse("theta(); q(1) = h").prove("h > 0").counterexample["h"] == 0
    narrow = parse("theta(a, 2, 1)").prove("tau >= 0.06622645 * ell")  # the least is 0.06622641…, at a = √2
    assert 108 * narrow.counterexample_graph.tau() / narrow.counterexample_graph.length < 108 * 0.06622645


def test_equality():
    assert parse(THETA).prove("phi >= ell/27").equalities == (dict.fromkeys(map(Symbol, "abc"), 1),)
    assert parse(THETA).prove("phi >= ell/28").equalities == ()
    assert "The two sides are equal." in repr(parse(THETA).prove("lambda >= ell/10"))


@pytest.mark.parametrize(
    ("graph", "claim", "words"),
    [
        ("theta(a, b, 1)", "(a^2 - 2b^2)^2 > 0", "irrational"),  # false only where a/b = √2
        ("theta(); q(1) = h", "h^2 >= h", "q is whole"),  # false only between 0 and 1
        ("complete(40)", "tau > 0", "proof_seconds=N"),
    ],
)
def test_undecided_claims_say_why(graph, claim, words):
    with limits(proof_seconds=1):
        proof = parse(graph).prove(claim)
    assert proof.holds is None and not proof and words in proof.reason


def test_the_checker_overrules_the_search(monkeypatch):
    monkeypatch.setattr(verdicts, "_searched", lambda *_: ({}, []))
    proof = parse(THETA).prove("phi >= ell/26")
    assert proof.holds is None and "checker" in proof.reason


@pytest.mark.parametrize(
    ("graph", "claim", "error", "words"),
    [
        ("theta(a, 1 - a, 1)", "phi > 0", InvalidLengthError, r"t/\(1 \+ t\)"),
        ("theta(a, pi, 1)", "phi > 0", InvalidLengthError, "rational"),
        ("1 -- 2 : a; q(1) = h; q(2) = 1", "phi >= 0", NotEffectiveError, "h = 0"),
        ("1 -- 2; 2 -- 2", "phi >= 0", NotEffectiveError, "Vertex 1"),
        ("dumbbell(); q(1) = h", "delta_1 >= 0", DescriptionError, "numbers for q"),
        (THETA, "1/(a - 2b) >= 0", DescriptionError, "divisor"),
        (THETA, "phi/delta_1 >= 0", DescriptionError, "can be 0"),
        (THETA, "sqrt(a) >= 0", DescriptionError, "rational"),
        (THETA, "phy >= 0", UnknownNameError, "Did you mean phi"),
        (THETA, "x - x >= 0", UnknownNameError, "neither"),
        ("theta(tau, 1, 1)", "τ >= 0", DescriptionError, "both"),
        (THETA, "phi", DescriptionError, "relation"),
        (THETA, "phi != 0", DescriptionError, "differ"),
        (THETA, "phi > 0; tau < 0", DescriptionError, "not one claim"),
        (THETA, True, OptionError, "text"),
    ],
)
def test_refusals(graph, claim, error, words):
    with pytest.raises(error, match=words):
        parse(graph).prove(claim)


@pytest.mark.parametrize("seed", range(30))
def test_no_verdict_contradicts_sampling(seed):
    """The constant is near the extreme of a sample, so that true and false claims are both close."""
    draw = random.Random(seed)
    graph = draw.choice([g for genus in (2, 3) for g in stable_graphs(genus) if len(g.edges) > 2])
    weights = {name: draw.randint(-3, 3) for name in draw.sample(NAMES, 2)}
    sign = draw.choice(list(RELATIONS))

    def ratio(values):
        invariants = graph.subs(values).invariants()
        return sum(weight * getattr(invariants, name) for name, weight in weights.items()) / invariants.length

    sizes = [1, 1, 1, 2, 3, 7, 1000, Fraction(1, 1000)]
    ratios = [ratio({symbol: draw.choice(sizes) for symbol in graph.symbols}) for _ in range(25)]
    slack = Rational(draw.choice([0, 1, 10, 100]), 1000)
    constant = min(ratios) - slack if ">" in sign else max(ratios) + slack
    left = " + ".join(f"({weight})*{name.rstrip('_')}" for name, weight in weights.items())
    proof = graph.prove(f"{left} {sign} ({constant}) * ell")
    assert proof.holds is not None
    if proof.holds:
        assert all(RELATIONS[sign](value, constant) for value in ratios)
    else:
        assert not RELATIONS[sign](ratio(proof.counterexample), constant)


def test_the_statement_for_a_paper():
    latex = families.theta("a", "b", "c").prove("phi >= ell/27").to_latex()
    assert r"\geq" in latex and "1 case" in latex and "a = b = c = 1" in latex


@pytest.mark.parametrize(
    "text",
    [
        "theta(a/(1 + b), b^2, 3.14159); q(1) = h",
        "complete(4); 1 -- 1 : a; 1 -- 2 : 1/a; 2 -- 5 : b; q(5) = h + 1",
        "ladder(3, a, (a - b)^2 + 1)",
    ],
)
def test_the_checker_and_the_engines_agree_on_formulas(text):
    graph = parse(text)
    for name in ("tau", "phi", "Z"):
        formula = getattr(graph.invariants(), name)
        assert graph.prove(f"{name} = {formula}").holds
        assert graph.prove(f"{name} = {formula} + a/10^20").holds is False
