"""Formulas in n as they are printed: read back, they must give the graphs' values."""

import csv
import io
import json

import pytest
import sympy

from pmg_magic import families
from pmg_magic.core.evaluation.invariants import NAMES
from pmg_magic.render.sections.closed_forms import formula_blocks
from pmg_magic.render.typeset.document import PAPER_WIDTH, Equations, Page
from tests.support.graphs import formula
from tests.support.open_families import GRID, fitted, is_zero
from tests.support.typeset import compile_latex, latex_value

LADDER, WITH_SYMBOLS = "for n in 2..\nladder(n)", "for n in 2..\nladder(n, a, b)"
UNTIDY = "for n in 3..\nwheel(n, 3.14159, b)"


def exported(report, path):
    report.export(path)
    return path.read_text("utf-8-sig")


@pytest.mark.parametrize("per_length", [False, True])
@pytest.mark.parametrize(
    ("description", "graph"),
    [
        (WITH_SYMBOLS, families.ladder(5, 3, 7)),
        ("for n in 3..\nprism(n)", families.prism(5)),
        ("for n in 2..\nladder(n, 2, 3)", families.ladder(5, 2, 3)),
        ("for n in 3..\nwheel(n, 1, 1/n)", families.wheel(5, 1, "1/5")),
        ("for n in 3..\nwheel(n, sqrt(2))", families.wheel(5, "sqrt(2)")),
    ],
    ids=["symbols", "prism", "rational roots", "1/n", "irrational"],
)
def test_the_latex_is_right_and_fits_the_page(description, graph, per_length):
    blocks = formula_blocks(fitted(description)._results.closed_form, NAMES, per_length, Page(PAPER_WIDTH))
    formulas, *definitions = (block.equations for block in blocks if isinstance(block, Equations))
    values = {"n": sympy.Integer(5), "a": sympy.Integer(3), "b": sympy.Integer(7)}

    def value(equation):
        assert all(equation.left.width + line.width <= PAPER_WIDTH for line in equation.lines)
        return latex_value(" ".join(line.latex() for line in equation.lines), values)

    for definition in definitions[0] if definitions else ():
        values[definition.left.text()] = value(definition)
    expected = graph.invariants().per_length() if per_length else graph.invariants()
    for name, equation in zip(("length", "genus", *NAMES), formulas, strict=True):
        assert is_zero(value(equation) - getattr(expected, name)), name


def test_the_ladder_reads_as_in_a_paper():
    text = repr(fitted(LADDER))
    assert "λ = n*(n - 1)*(n + 4)/(12*(2*n - 1))" in text
    assert text.count("2 + sqrt(3)") == 1
    assert "lim τ/ℓ = (9 - 2*sqrt(3))/108 ≈ 0.0512583" in text
    assert "lim θ/(n^2*ℓ) = 2/9" in text


def test_an_untidy_number_is_named_and_a_long_recurrence_is_kept():
    assert "c = 3.14159" in repr(fitted(UNTIDY))
    assert "314159" not in repr(fitted(UNTIDY).closed_form)
    text = repr(fitted(GRID).closed_form)
    assert "u(k + 4) = 15*u(k + 3) - 32*u(k + 2) + 15*u(k + 1) - u(k)" in text
    assert "0, 1, 15, 192" in text  # the spanning trees of the first grids


def test_our_letters_avoid_the_users():
    text = repr(fitted("for k in 3..\nwheel(k, alpha)", only="tau"))
    assert "beta^k" in text
    assert "Fitted formulas for k >= 3" in text


@pytest.mark.parametrize("ending", ["tex", "html", "md", "csv", "json"])
def test_every_format_says_that_it_is_fitted(tmp_path, ending):
    text = exported(fitted(LADDER), tmp_path / f"ladder.{ending}")
    assert "fitted, not proved" in text
    assert "confirmed exactly at" in text
    assert "1000" in text


def test_json_and_csv_can_be_evaluated(tmp_path):
    report = fitted(LADDER, only="tau,theta", per_length=True)
    member = json.loads(exported(report, tmp_path / "a.json"))["closed_form"]
    (branch,) = member["branches"]
    assert (member["proved"], branch["holds_from"]) == (False, 2)
    assert list(branch["formulas"]) == ["length", "genus", "tau", "theta"]
    values = {"n": 6, "alpha": formula(branch["where"]["alpha"])}
    expected = families.ladder(6).invariants().per_length().theta
    assert is_zero(formula(branch["formulas"]["theta"]).subs(values) - expected)
    assert branch["limits_per_length"] == {"tau": "(9 - 2*sqrt(3))/108", "theta": "oo"}
    assert formula(branch["leading_terms_per_length"]["theta"]) == formula("2*n^2/9")
    sheet = exported(report, tmp_path / "a.csv").partition("pmg_magic:closed_form")[2]
    rows = {row[""]: row for row in csv.DictReader(io.StringIO(sheet))}
    assert rows["theta_per_length"]["formula"] == branch["formulas"]["theta"]


def test_nothing_overflows_an_amsart_page(tmp_path):
    descriptions = [WITH_SYMBOLS, GRID, UNTIDY, "for n in 3..\nwheel(n, 1 + (n mod 2))"]
    log, text = compile_latex(tmp_path, "\n".join(fitted(each).to_latex() for each in descriptions))
    assert "Overfull" not in log
    assert "Fitted formulas for odd n" in text
