"""`column`, `where` and `sort by`. The theta graph has φ = ℓ/27 exactly when it is equilateral."""

import csv
import json
import random
from fractions import Fraction

import pytest
import sympy
from sympy import Rational

from pmg_magic import (
    DescriptionError,
    OptionError,
    PMGraphError,
    families,
    report,
    stable_graph,
    stable_graphs,
)

a, b, c, k = sympy.symbols("a b c k")


def theta_phi(a, b, c):
    """De Jong's table for genus 2."""
    return (a + b + c) / 12 - 5 * a * b * c / (12 * (a * b + b * c + c * a))


def kept(text, name="a", **options):
    return [row.parameters[name] for row in report(text, **options)]


def test_a_column_is_the_rows_own_value_even_per_length():
    result = report(
        "for a in 1..3; theta(a, 1, 1); column slack = phi - ell/27, twice = 2slack", per_length=True
    )
    for n, row in enumerate(result, 1):
        slack = theta_phi(Rational(n), 1, 1) - Rational(n + 2, 27)
        assert row.columns == {"slack": slack, "twice": 2 * slack}


@pytest.mark.parametrize(
    "formula, expected",
    [
        ("φ - ℓ/27", theta_phi(a, b, c) - (a + b + c) / 27),
        (r"\varphi/a", theta_phi(a, b, c) / a),
        ("pi*phi + sqrt(2)", sympy.pi * theta_phi(a, b, c) + sympy.sqrt(2)),
        ("phi^2/ell", theta_phi(a, b, c) ** 2 / (a + b + c)),
        ("edges + 10vertices + 100genus", 223),
        ("delta_0 + 5δ_1", a + b + c),
    ],
)
def test_columns_with_symbols(formula, expected):
    assert sympy.simplify(report(f"theta(a, b, c); column x = {formula}")[0].columns["x"] - expected) == 0


def test_the_types_of_edges():
    (row,) = report("dumbbell(2, 3.14159, b); column loops = delta_0, bridge = delta_1")
    assert row.columns == {"loops": b + Rational("3.14159"), "bridge": 2}


def test_let_python_variables_and_at_reach_into_questions():
    text = "let bound = ell/27; theta(a, 1, 1); column x = phi - bound + $shift*a"
    result = report(text, variables={"shift": 10}, at="a=1")
    assert result[0].columns == {"x": 10} and not result.notes


@pytest.mark.parametrize("options", [{}, {"mode": "float"}, {"digits": 5}, {"digits": 40}])
def test_a_comparison_is_exact_in_every_arithmetic(options):
    sweep = "for a in 1, 1 + 10^-9, 1 + 10^-40, 2; theta(a, 1, 1)"
    assert kept(f"{sweep}; where phi = ell/27", **options) == [1]
    assert len(kept(f"{sweep}; where phi > ell/27", **options)) == 3
    assert kept(f"{sweep}; sort by phi/ell descending", **options) == sorted(kept(sweep), reverse=True)


@pytest.mark.parametrize("options, digits", [({"mode": "float"}, 11), ({"digits": 30}, 29)])
def test_a_column_keeps_its_digits_where_it_cancels(options, digits):
    result = report("for a in 1, 1 + 10^-9; theta(a, 1, 1); column slack = phi - ell/27", **options)
    x = 1 + Rational(1, 10**9)
    exact = theta_phi(x, 1, 1) - (x + 2) / 27
    assert Rational(result[0].columns["slack"]) == 0
    assert abs(Rational(result[1].columns["slack"]) / exact - 1) < Rational(1, 10**digits)


@pytest.mark.parametrize("seed", range(6))
def test_where_and_sort_agree_with_fractions(seed):
    rng = random.Random(seed)
    values, bound = rng.sample(range(1, 60), 12), Fraction(rng.randint(40, 70), 1000)
    ratio = {x: theta_phi(Fraction(x, 7), 1, 2) / (Fraction(x, 7) + 3) for x in values}
    text = f"for a in $values; theta(a/7, 1, 2); where phi/ell < {bound} or a mod 5 = 0"
    text += "; sort by a mod 2, -phi/ell"
    expected = sorted((x for x in values if ratio[x] < bound or x % 5 == 0), key=lambda x: (x % 2, -ratio[x]))
    assert kept(text, variables={"values": values}, mode=rng.choice(["exact", "float"])) == expected


def test_symbols_that_decide_a_comparison():
    assert [row.name for row in report("stable_graphs(2); where edges < 3 and phi > ell/12")] == [
        "2.1.2",
        "2.2.2",
    ]
    assert len(report("theta(a, b, 1); where (a - b)^2 >= 0")) == 1
    assert kept("for n in 4, 2, 3; ladder(n, a, a); sort by tau", "n") == [2, 3, 4]


@pytest.mark.parametrize(
    "text",
    [
        "theta(a, b, c); where phi > ell/27",
        "theta(a, b, 1); where (a - b)^2 > 0",
        "theta(); q(1) = k; where genus > 2",
        "stable_graphs(2); sort by phi",
    ],
)
def test_what_symbols_leave_undecided_is_an_error(text):
    with pytest.raises(DescriptionError, match=r"undecided.*--at"):
        report(text)


def test_an_undefined_value_is_said_and_never_passes():
    at = "a=1,b=1,c=1"
    result = report("stable_graphs(2); column x = phi/ell; sort by x descending", at=at)
    assert result[-1].name == "2.0.1" and result[-1].columns["x"] is sympy.nan
    assert any("2.0.1" in note and "undefined" in note for note in result.notes)
    for condition in ("phi/ell < 5", "not phi/ell >= 5"):
        assert len(report(f"stable_graphs(2); where {condition}", at=at)) == 6
    assert len(report("stable_graphs(2); where edges = 0 or phi/ell < 5", at=at)) == 7
    result = report("graph path; p -- s; graph circle; p -- p; where phi >= 0")
    assert [row.name for row in result] == ["circle"] and any("effective" in note for note in result.notes)


def test_rows_that_their_size_rules_out_are_not_computed():
    assert kept("for n in 3, 40; complete(n, a); where edges < 10", "n", generic=True) == [3]


@pytest.mark.parametrize(
    "text, words",
    [
        ("theta(tau, 1, 1); where tau > 1", "also a symbol of the graph"),
        ("for genus in 2; stable_graphs(genus); where genus = 2", "also a variable"),
        ("theta(); where tua > 1", "Did you mean tau?"),
        ("let x = tua; theta(); where x > 1", "no value tua"),
        ("theta(); column x = y, y = 1", "Put the column y first"),
        ("theta(); column x = x", "only those before it"),
        ("theta(a, 1, 1); column a = 1", "already a symbol"),
        ("theta(); column phi = 1", "meaning of its own"),
        ("theta(); column x = 1; column x = 2", "already"),
        ("theta(); column phi/ell", "needs a name"),
        ("theta(); sort by tau; sort by phi", "one order"),
        ("theta(); sort tau", "“by”"),
        ("theta(); where tau", "a comparison"),
        ("graph A; theta(); where tau > 1; graph B; theta()", "whole table"),
        ('stable_graph("4.9.18")', "4.9.1 to 4.9.17"),
        ("stable_graph(4)", "stable_graphs(3)"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(PMGraphError) as caught:
        report(text)
    assert words in str(caught.value)


def test_a_quantitys_name_stays_a_symbol_in_a_length():
    assert report("theta(tau, 1, 1); column x = ell")[0].columns["x"] == sympy.Symbol("tau") + 2


def test_columns_are_in_every_export(tmp_path):
    result = report("for a in 1..2; theta(a, 1, 1); column slack = phi - ell/27, length = ell")
    paths = {ending: tmp_path / f"table.{ending}" for ending in ("tex", "md", "html", "csv", "json")}
    result.export(*paths.values())
    assert all("slack" in path.read_text(encoding="utf-8") for path in paths.values())
    with paths["csv"].open(encoding="utf-8") as file:
        assert [(r["slack"], r["length (column)"]) for r in csv.DictReader(file)] == [
            ("0", "3"),
            ("1/54", "4"),
        ]
    assert json.loads(paths["json"].read_text())["rows"][1]["columns"] == {"slack": "1/54", "length": "4"}
    assert list(result.to_pandas()["slack"]) == [0, Rational(1, 54)]


@pytest.mark.parametrize("ending", ["tex", "md", "html", "csv", "json"])
def test_a_table_that_keeps_no_row_says_so(tmp_path, ending):
    result = report("for n in 2..3; ladder(n); where tau > 100")
    assert len(result) == 0 and "0 of 2" in repr(result)
    result.export(tmp_path / f"none.{ending}")
    assert (tmp_path / f"none.{ending}").stat().st_size


@pytest.mark.parametrize("ending", ["pdf", "tikz", "pmg"])
def test_a_table_that_keeps_no_row_has_nothing_to_draw(tmp_path, ending):
    with pytest.raises(PMGraphError, match="no graph"):
        report("ladder(3); where tau > 100").export(tmp_path / f"none.{ending}")


def test_a_report_is_a_sequence():
    result = report([families.ladder(n) for n in (2, 3, 4)])
    assert len(result) == 3 and list(result) == list(result.rows)
    assert result[-1] is result.rows[2] and result[1:] == result.rows[1:]


def test_a_stable_graph_by_its_name():
    for graph in stable_graphs(3)[::7]:
        assert stable_graph(graph.name).edges == graph.edges
        assert report(f'stable_graph("{graph.name}")').graph.q == graph.q
    with pytest.raises(OptionError, match="in quotes"):
        stable_graph(3.6)


def test_a_column_beyond_the_range_of_floats_keeps_its_size():
    result = report("theta(1, 2, 3); column small = phi^1000, large = phi^-1000", mode="float")
    exact = theta_phi(Rational(1), 2, 3) ** 1000
    assert abs(result[0].columns["small"] / exact - 1) < 1e-10
    assert abs(result[0].columns["large"] * exact - 1) < 1e-10
    assert "e-565" in repr(result)


@pytest.mark.parametrize("question", ["prove ell = a + 2", "column d = ell - a"])
def test_a_symbol_that_at_gives_in_terms_of_itself_is_refused(question):
    with pytest.raises(OptionError, match="could mean either"):
        report(f"theta(a, 1, 1); {question}", at="a=2a")
