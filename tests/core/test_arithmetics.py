"""Exact values, digits and floats agree, also on irrational lengths and where terms cancel."""

import pytest
import sympy
from sympy import Rational, pi, sqrt

from pmg_magic import PMGraph, families, parse, report
from pmg_magic.base.errors import LimitError


def theta_closed_forms(a, b, c):
    """De Jong's formulas for the theta graph."""
    length, ratio = a + b + c, a * b * c / (a * b + b * c + c * a)
    return {"phi": length / 12 - 5 * ratio / 12, "epsilon": length / 6 + ratio / 6, "lambda_": length / 10}


@pytest.mark.parametrize("a", [pi, sqrt(2), sympy.log(3) + sqrt(5)])
def test_digits_of_irrational_lengths(a):
    found = families.theta(a, 1, 2).invariants(digits=30)
    assert str(found.length) == str((a + 3).evalf(30))
    for name, value in theta_closed_forms(a, 1, 2).items():
        assert str(getattr(found, name)) == str(value.evalf(30))
        assert str(getattr(found.per_length(), name)) == str((value / (a + 3)).evalf(30))


def test_a_report_prints_digits_of_irrational_lengths():
    assert "0.5141592654" in repr(report("theta(pi, 1, 1)", digits=10))  # λ = ℓ/10


def test_a_zero_in_disguise_has_no_digits():
    """The bound for φ is sharp at the equilateral theta graph."""
    assert parse("theta(log(6), log(2) + log(3), log(6))").bounds(digits=10).phi_slack.is_zero


def test_a_tiny_voltage_in_floats():
    """Half-way round a wheel of n spokes, with the hub grounded, it is 1/(√5 sinh(n log φ))."""
    expected = 1 / (sqrt(5) * sympy.sinh(100 * sympy.log(sympy.GoldenRatio)))
    assert families.wheel(100).voltage(1, 51, 101, mode="float") == pytest.approx(float(expected), 1e-11, 0)


def test_a_long_bridge_adds_nothing_to_the_tropical_moment():
    assert families.dumbbell(1e20, 0.5, 1).tropical_moment() == pytest.approx(1.5 / 12, 1e-11, 0)


def test_a_green_function_near_its_zero_in_floats():
    """On a circle of length 1, g(0, x) = x²/2 − x/2 + 1/12."""
    circle, x = families.cycle(1, 1.0), Rational("0.2113248654")
    expected = float(x**2 / 2 - x / 2 + Rational(1, 12))
    assert circle.green(1, circle.point(0, float(x))) == pytest.approx(expected, 1e-11, 0)


def test_symbols_in_q_bar_no_decimals_that_need_no_q():
    graph = PMGraph([("p", "s", 0.5), ("p", "s", 0.5)], q="k")
    assert isinstance(graph.resistance("p", "s"), float)
    assert graph.resistance("p", "s", mode="float") == pytest.approx(0.25)
    assert graph.canonical_measure(mode="float").densities == pytest.approx((1, 1))
    assert graph.laplacian(mode="float")[0, 0] == pytest.approx(6)


def test_a_green_function_with_a_symbol_on_each_edge():
    """On the equilateral K4, τ = 5/16, θ = 6 and r = 1/2."""
    graph = report("complete(4)", generic=True).graph
    tau, theta, degree = Rational(5, 16), 6, 4
    mean = (8 * tau * (degree + 1) + theta) / (degree + 2) ** 2
    expected = (4 * tau + Rational(3, 2)) / (degree + 2) - mean / 2
    assert graph.green(1, 1).subs(dict.fromkeys(graph.symbols, 1)) == expected


def test_hopeless_potentials_are_refused():
    with pytest.raises(LimitError, match="Give some symbols values"):
        families.ladder(600, "a", "b").resistance(1, 2)
    with pytest.raises(LimitError, match="fewer digits"):
        families.ladder(1000).pseudo_inverse(digits=10_000)


def test_digits_of_a_huge_value():
    assert str(parse("p -- p : 10^5000").tau(digits=5)) == "8.3333e+4998"
