"""Large coefficients, many or high roots, NumPy's floats, and integers too long for Python to print."""

import json
import math
import pickle
import random
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpz_mpoly_ctx
from sympy import Rational, log, pi, sqrt

from pmg_magic import OptionError, PMGraph, PMGraphError, families, parse, report
from pmg_magic.algebra.factoring import factored
from pmg_magic.algebra.sympy_polynomials import to_expression
from pmg_magic.algebra.values import approximate, of_scalar

a, b = sympy.symbols("a b")
LONG = 10**5000
DIGITS = "1" + "0" * 5000


def banana(lengths):
    return PMGraph([(1, 2, length) for length in lengths])


def banana_tau(lengths):
    """τ = ℓ/12 − (n − 2)r/6 for n parallel edges whose resistance together is r."""
    return sum(lengths) / 12 - (len(lengths) - 2) / sum(1 / length for length in lengths) / 6


def assert_same_value(found, expected):
    at = {a: Rational(7, 5), b: Rational(3, 11)}
    assert abs(found.evalf(50, subs=at) / expected.evalf(50, subs=at) - 1) < 1e-40


def test_factors_with_large_coefficients():
    x, y = fmpz_mpoly_ctx.get(("x", 2), "lex").gens()
    rng = random.Random(0)
    for _ in range(30):
        parts = [rng.getrandbits(90) * x + rng.getrandbits(70) * y - 1 for _ in range(3)]
        content, factors = factored(-6 * parts[0] ** 2 * parts[1] * parts[2])
        assert content == -6
        assert {str(f): n for f, n in factors} == dict(zip(map(str, parts), (2, 1, 1), strict=True))


@pytest.mark.parametrize("others", [("3.14159", "2.71828"), ("1e-10", "1"), ("123456789012", "0.987654321")])
def test_long_decimals_beside_a_symbol(others):
    lengths = [a, *map(Rational, others)]
    result = report(f"theta(a, {', '.join(others)})", per_length=True)
    assert "τ/ℓ" in repr(result)
    assert sympy.cancel(result.invariants.tau - banana_tau(lengths) / sum(lengths)) == 0


def test_a_symbol_on_some_edges_of_a_long_ladder():
    result = report("ladder(35); 1--70:a", show="invariants")
    assert "τ" in repr(result)
    assert result.invariants.tau.subs(a, 2) == parse("ladder(35); 1--70:2").tau()


def power(base, exponent):
    return sympy.sympify(base) ** Rational(exponent)


ROOTS = [sqrt(prime) for prime in sympy.primerange(40)]
BIG = 2**89 - 1, 2**107 - 1  # primes, whose product is too long to be factored


@pytest.mark.parametrize(
    "lengths",
    [
        [a, *ROOTS[:5]],
        ROOTS[:5],
        ROOTS[:8],
        [a, pi, log(2), *ROOTS[:3]],
        [a, power(2, "0.37"), 1],
        [a, power(2, "0.37"), power(2, "0.63"), power(2, "0.123"), sqrt(2)],
        [a, power(a, "0.37"), power(a, "1/997"), power(a, "-1/991")],
        [power(Rational("3.14159"), "0.37"), power(12, "0.99"), sqrt(3)],
        [power(a + 2, "0.37"), 1 / (a + 2), power(pi, "0.77")],
        [sqrt(BIG[0]) + sqrt(BIG[1]), sqrt(BIG[0] * BIG[1]), 1],
        [a + sqrt(2) * b, sqrt(2) * a + 2 * b, sqrt(3) * (a + sqrt(2) * b)],
    ],
    ids=lambda lengths: str(lengths)[:50],
)
def test_many_roots_and_high_roots(lengths, tmp_path):
    """The value in Python, and the formula that is printed, against the closed form."""
    lengths = list(map(sympy.sympify, lengths))
    result, expected = report(banana(lengths), only="tau"), banana_tau(lengths)
    assert_same_value(result.invariants.tau, expected)
    result.export(tmp_path / "roots.json")
    printed = (tmp_path / "roots.json").read_text()
    assert_same_value(sympy.sympify(json.loads(printed)["rows"][0]["invariants"]["tau"]), expected)
    if expected.is_number:
        assert str(banana(lengths).tau(digits=30)) == str(expected.evalf(60).evalf(30))


def random_irrational(rng):
    base = rng.choice([2, 3, 6, 12, Rational(3, 2), a, b, a + 1, 1 + sqrt(2), pi, log(2)])
    root = power(base, rng.choice(["1", "1/2", "1/2", "-1/2", "3/2", "2/3", "0.37", "0.74", "-0.63", "5/13"]))
    return rng.choice([root, root + 1, a * root, root + sqrt(2)])


@pytest.mark.parametrize("seed", range(30))
def test_random_roots(seed, tmp_path):
    rng = random.Random(seed)
    test_many_roots_and_high_roots([random_irrational(rng) for _ in range(3)], tmp_path)


@pytest.mark.parametrize("ratio", [sqrt(2), sqrt(2) + sqrt(15), power(2, "1/8"), power(3, "2/3") * sqrt(2)])
def test_a_factor_that_only_the_roots_reveal_cancels(ratio):
    length = a + sqrt(2) * b
    resistance = banana([length, (ratio * length).expand()]).resistance(1, 2)
    assert resistance.is_polynomial(a, b)
    assert_same_value(resistance, length * ratio / (1 + ratio))


def test_a_high_root_on_many_edges():
    root = power(2, "0.37")
    assert_same_value(families.ladder(10, root, a).tau(), families.ladder(10, b, a).tau().subs(b, root))


def test_roots_are_written_as_one():
    shown = repr(report("p -- p : sqrt(6) a; p -- p : 5^0.37", show="invariants"))
    assert "sqrt(6)*a" in shown
    assert "5^(37/100)" in shown


def test_decimals_of_irrational_numbers_that_cancel():
    assert str(approximate(of_scalar(log(6) - log(2) - log(3) + Rational(1, 10**900)), 3)) == "1.00E-900"
    assert approximate(of_scalar(log(6) - log(2) - log(3)), 3) == 0
    assert str(approximate(of_scalar((sqrt(2) - 1) ** 200), 10)) == f"{(1 + 2**0.5) ** -200:.9E}"


def test_sums_of_roots_are_built_as_sympy_builds_them():
    generators = (sqrt(11), sqrt(2), sqrt(3), log(2), log(a + 1), pi, a)
    context, rng = fmpz_mpoly_ctx.get(("x", len(generators)), "lex"), random.Random(0)
    for _ in range(40):
        terms = {
            tuple(rng.choice([0, 0, 0, 0, 1, 1 + (i > 2)]) for i in range(7)): rng.choice([1, 1, -1, 2, -30])
            for _ in range(12)
        }
        expected = sum(c * math.prod(map(pow, generators, powers)) for powers, c in terms.items())
        assert to_expression(generators, context.from_dict(terms)) == expected


def test_floats_from_arrays_are_pythons():
    graph = PMGraph.from_laplacian([[2.0, -2.0], [-2.0, 2.0]])
    assert repr(graph) == "PMGraph(1 -- 2 : 0.5)"
    extended = parse("$G; 1 -- 2 : a; 2 -- 2 : 1/3", {"G": graph})
    assert repr(extended) == "PMGraph(1 -- 2 : 0.5; 1 -- 2 : a; 2 -- 2 : 1/3)"
    table = PMGraph(np.array([[1, 2, 0.25], [1, 2, 0.75]]))
    assert "1 -- 2 : 0.25; 1 -- 2 : 0.75" in repr(report(table))


@pytest.mark.parametrize(
    ("length", "plain", "text", "latex"),
    [
        (12 * LONG, sympy.Integer(LONG), DIGITS, DIGITS),
        (Fraction(12, LONG), Rational(1, LONG), f"1/{DIGITS}", rf"\frac{{1}}{{{DIGITS}}}"),
        ("12a + 12*10^5000", a + LONG, f"a + {DIGITS}", f"a + {DIGITS}"),
        ("12*10^5000 pi", LONG * pi, f"{DIGITS}*pi", rf"{DIGITS} \pi"),
        ("12 log(a + 10^5000)", log(a + LONG), f"log(a + {DIGITS})", rf"\log{{\left(a + {DIGITS} \right)}}"),
    ],
    ids=["integer", "fraction", "sum", "product", "logarithm"],
)
def test_a_long_value_prints_and_is_still_sympys(length, plain, text, latex):
    limit = sys.get_int_max_str_digits()
    tau = PMGraph([(1, 1, length)]).tau()
    assert (str(tau), repr(tau), f"{tau}", sympy.latex(tau)) == (text, text, text, latex)
    assert isinstance(tau, type(plain))
    assert [tau == plain, plain == tau, tau in {plain}, tau - plain == 0] == [True] * 4
    assert sympy.sin(tau, evaluate=False) == sympy.sin(plain, evaluate=False)
    assert b"pmg_magic" not in pickle.dumps(tau)
    assert pickle.loads(pickle.dumps(tau)) == plain
    assert sys.get_int_max_str_digits() == limit


def test_the_tau_of_a_long_ladder_prints():
    tau = families.ladder(100, 10**50 + 1, 10**49 + 3).tau()
    assert len(str(tau)) > 2 * 4300
    assert fmpq(str(tau)) == fmpq(tau.p, tau.q)


def test_long_integers_throughout_a_cell(tmp_path):
    result = report(f"for n in {DIGITS}; {DIGITS} -- {DIGITS} : n; q({DIGITS}) = {DIGITS}")
    assert result.graph.vertices == (DIGITS,)
    assert result.graph.resistance(LONG, LONG) == 0
    assert str(result.graph.genus) == DIGITS[:-1] + "1"
    assert DIGITS in repr(result.rows[0])
    assert "1000000000" in str(result.to_pandas())
    result.export(*(tmp_path / f"long.{ending}" for ending in ("csv", "json", "tex", "pmg")))
    assert json.loads((tmp_path / "long.json").read_text())["rows"][0]["genus"] == DIGITS[:-1] + "1"
    assert parse((tmp_path / "long.pmg").read_text()) == result.graph


@pytest.mark.parametrize(
    "mistake",
    [
        lambda g: g.contract(LONG),
        lambda g: g.point(LONG, 1),
        lambda g: g.point(0, LONG),
        lambda g: g.resistance(LONG, 1),
        lambda g: PMGraph([(LONG, 1, -1)]),
        lambda g: PMGraph([(LONG, 1, 1, 1)]),
        lambda g: PMGraph([((LONG,), 1)]),
        lambda g: PMGraph([(1, 1)], q={LONG: 1}),
        lambda g: parse(f"for n in 1..{DIGITS}; ladder(n)"),
    ],
)
def test_a_long_integer_in_the_wrong_place_gets_a_short_message(mistake):
    with pytest.raises(PMGraphError) as refusal:
        mistake(families.theta(1, 1, 1))
    assert len(str(refusal.value)) < 500


def test_a_plot_drops_no_point_that_floats_cannot_hold():
    with pytest.raises(OptionError, match="Scale the lengths"):
        repr(report("for n in 1, 2; theta(10^(200n), 1, 1)", show="plot"))
