"""The paper's examples and tables, and other checked values, through the magic."""

import pytest
import sympy

from tests.support.graphs import REFERENCE, formula, same

EXACT = [case for case in REFERENCE if not case.get("approximate")]
LADDERS = [case for case in REFERENCE if "printed" in case]
TORI = [case for case in REFERENCE if "torus" in case["name"] and "300" not in case["name"]]


def by_name(cases):
    return pytest.mark.parametrize("case", cases, ids=[case["name"] for case in cases])


def run(shell, case, options=""):
    return shell.run_cell_magic(
        "pmgraph", options + " --per-length" * case["per_length"], case["description"]
    )


@by_name(EXACT)
def test_exact_values_in_lowest_terms(shell, case):
    invariants = run(shell, case).invariants
    for name, expected in case["expected"].items():
        value = sympy.sympify(getattr(invariants, name))
        assert same(value, formula(expected)), name
        assert not value.has(sympy.Float)
        assert sympy.gcd(*value.as_numer_denom()).is_number


def test_table_6_in_one_cell(shell):
    cell = "for n in 500, 1000, 5000..25000 by 5000\nladder(n)"
    report = shell.run_cell_magic("pmgraph", "--per-length", cell)
    assert "floating point" in repr(report)
    assert "138868882.15" in repr(report)
    for row, case in zip(report.rows, LADDERS, strict=True):
        assert f"ladder({row.parameters['n']}," in case["description"]
        for name, expected in case["expected"].items():
            assert getattr(row.invariants, name) == pytest.approx(float(expected), rel=1e-11, abs=0)


@by_name([LADDERS[0], LADDERS[-1]])
def test_thirty_digits(shell, case):
    invariants = run(shell, case, "--digits 30").invariants
    for name, expected in case["expected"].items():
        assert str(getattr(invariants, name)).rstrip("0") == expected


@by_name(TORI)
def test_tori(shell, case):
    tau = run(shell, case, "--mode float --quiet").invariants.tau
    assert tau == pytest.approx(float(case["expected"]["tau"]), rel=1e-11, abs=0)


def test_exact_tau_below_the_conjectured_bound(shell):
    tau = shell.run_line_magic(
        "pmgraph", "--per-length truncated_hexagonal_torus(14, 14, 1, 3)"
    ).invariants.tau
    assert tau.is_Rational
    assert tau < sympy.Rational(1, 108)
    assert float(tau) == pytest.approx(0.00925667032541, rel=1e-11, abs=0)
