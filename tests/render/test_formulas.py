"""Formulas have the paper's form, and say what the definitions say when they are read back."""

import json
import random
import re
import sys
from decimal import Decimal

import pytest
import sympy
from flint import fmpq

from pmg_magic import PMGraph, parse, report, stable_graphs
from pmg_magic.core.evaluation.invariants import NAMES
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.typeset import atoms
from pmg_magic.render.typeset.escaping import html_text, latex_text, math_text
from pmg_magic.render.typeset.formulas import FormulaWriter
from pmg_magic.render.typeset.math_tree import break_lines
from pmg_magic.render.typeset.notation import scalar_math, value_math, vertex_math
from pmg_magic.render.typeset.terms import Glossary
from tests.support.definitions import integrate
from tests.support.graphs import random_graph
from tests.support.notebooks import ROOT
from tests.support.typeset import html_value, latex_value

REFERENCE = json.loads((ROOT / "tests" / "reference_values.json").read_text("utf-8"))
EXAMPLE_1 = "p -- q : 1/a; p -- s : 1/b; p -- t : 1/c; q -- s : 1/d; q -- t : 1/e; s -- t : 1/f"


def written(graph, width=30, per_length=False):
    results = graph.invariants(mode="exact")
    results = results.per_length() if per_length else results
    formulas = FormulaWriter(Glossary(data_of(graph).symbols), width)
    six = formulas.write([results._values.value(name) for name in NAMES])
    return dict(zip(NAMES, six, strict=True)), formulas.glossary.definitions, results


def assert_reads_back(graph, seed, width, per_length):
    chance = random.Random(seed)
    values = {s.name: sympy.Rational(chance.randint(1, 30), chance.randint(1, 7)) for s in graph.symbols}
    values |= (
        {"k": sympy.Integer(2)}
        if "k" in values and any(not isinstance(q, int) for q in graph.q.values())
        else {}
    )
    numeric = graph.subs(**values)
    expected = integrate(numeric)
    six, definitions, results = written(graph, width, per_length)
    letters = values | {"ell": numeric.length}
    for name, formula in definitions:
        letters[name.text()] = latex_value(formula.latex(), letters)
    for name, formula in six.items():
        wanted = expected[name] / (numeric.length if per_length else 1)
        assert latex_value(formula.latex(), letters) == wanted
        assert html_value(formula.html(), letters) == wanted
        assert sympy.sympify(formula.text().replace("ℓ", "ell"), locals=dict(letters)) == wanted
        assert sympy.sympify(value_math(results._values.value(name)).text(), locals=dict(values)) == wanted
        if width > 20:
            assert (
                latex_value("".join(line.latex() for line in break_lines(formula, width)), letters) == wanted
            )


def test_example_1_has_the_papers_three_polynomials():
    six, definitions, _ = written(parse(EXAMPLE_1))
    assert six["tau"].text() == "ℓ/12 - (A + 2*B)/(6*C)"
    assert six["phi"].text() == "ℓ/9 - (2*A + 7*B)/(9*C)"
    assert six["lambda_"].text() == "3*ℓ/28 + A/(28*C)"
    assert six["Z"].text() == "5*ℓ/108 - (A + 8*B)/(108*C)"
    papers = {
        "A": "ab ac bc ad bd ae ce de bf cf df ef",
        "B": "cd be af",
        "C": "abc acd bcd abe bce ade bde cde abf acf adf bdf cdf aef bef cef",
    }
    found = {name.text(): set(formula.text().replace("*", "").split(" + ")) for name, formula in definitions}
    assert found == {name: set(terms.split()) for name, terms in papers.items()}


@pytest.mark.parametrize(
    ("description", "per_length", "name", "papers"),
    [
        ("ladder(3, a, b)", True, "tau", r"\frac{8a^2+14ab+7b^2}{12(2a+3b)(4a+3b)}"),
        ("ladder(3, a, b)", True, "theta", r"\frac{2b(2a+b)}{(2a+3b)(4a+3b)}"),
        ("ladder(3, a, b)", True, "Z", r"\frac{(a+b)^2}{2(2a+3b)(4a+3b)}"),
        ("ladder(5, a, b)", True, "lambda_", r"\frac{5(2a+b)}{9(8a+5b)}"),
        ("complete(4, 1/6); q(*) = k", False, "Z", r"\frac{48k^2+88k+37}{96(4k+3)^2}"),
        ("theta(a, b, c)", False, "tau", r"\frac{\ell}{12}-\frac{abc}{6(ab+ac+bc)}"),
    ],
)
def test_the_form_is_the_papers(description, per_length, name, papers):
    latex = written(parse(description), per_length=per_length)[0][name].latex()
    assert re.sub(r"\^\{(\d)\}", r"^\1", latex.replace(" ", "")) == papers


@pytest.mark.parametrize("q", ["q(*) = k", "q(p) = k"])
def test_symbols_of_q_stay_out_of_the_named_parts(q):
    graph = parse(f"{EXAMPLE_1}; {q}")
    _, definitions, _ = written(graph)
    assert 3 <= len(definitions) <= 5
    assert not any("k" in formula.text() for _, formula in definitions)
    assert_reads_back(graph, 0, 30, per_length=False)


def test_every_stable_graph_of_genus_3_reads_back():
    for seed, graph in enumerate(stable_graphs(3)[1:]):
        assert_reads_back(graph, seed, 21, per_length=seed % 2)


@pytest.mark.parametrize("seed", range(16))
def test_random_graphs_read_back(seed):
    shape, chance = random_graph(seed), random.Random(seed)
    choices = (["a", "b", "2"], ["a", "b", "c", "d", "1/e", "a + 2b", "3/2"], None, ["A", "B", "C", "L_1"])[
        seed % 4
    ]
    edges = [
        (u, v, chance.choice(choices) if choices else f"L_{i}") for i, (u, v, _) in enumerate(shape.edges)
    ]
    q = dict(shape.q) | ({shape.vertices[0]: "k"} if seed % 5 == 0 else {})
    assert_reads_back(PMGraph(edges, q), seed, (8, 30, 30)[seed % 3], per_length=seed > 7)


@pytest.mark.parametrize("case", [c for c in REFERENCE if "Table 5" in c["source"]], ids=lambda c: c["name"])
def test_decimals_are_rounded_from_the_exact_value(case):
    shown = repr(report(case["description"], per_length=case["per_length"], decimals=25))
    for name in NAMES:
        exact = sympy.Rational(case["expected"][name])
        assert re.search(rf" {exact} +{sympy.N(exact, 25)}\n?", shown)


def test_a_decimal_is_not_rounded_twice():
    shown = repr(report("p -- p : 0.12345649999999999999999999999", only="tau"))
    assert re.search(r"ℓ .* 0\.123456\n", shown)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("alpha_1 + L12", r"\alpha_{1} + L_{12}"),
        ("3a/2", r"\frac{3 a}{2}"),
        ("1 - a", "1 - a"),
        ("2 sqrt(a + b)", r"2 \sqrt{a + b}"),
        ("a'^2", "(a')^{2}"),
        ("ab c", r"\mathit{ab}\,c"),
        ("3 * 2^(1/3)", r"3 \cdot 2^{1/3}"),
    ],
)
def test_lengths_keep_their_shape(text, latex):
    length = data_of(PMGraph([(1, 1, text)])).lengths[0]
    assert sorted(scalar_math(length).latex().split(" + ")) == sorted(latex.split(" + "))
    assert data_of(PMGraph([(1, 1, scalar_math(length).text())])).lengths[0] == length


def test_roots_are_reduced():
    six, _, _ = written(parse("theta(sqrt(2), sqrt(2), sqrt(2))"))
    assert latex_value(six["epsilon"].latex(), {"ell": 3 * sympy.sqrt(2)}) == 5 * sympy.sqrt(2) / 9
    assert "^" not in "".join(formula.text() for formula in six.values())


@pytest.mark.parametrize(
    ("number", "text"),
    [("0.0520830", "0.0520830"), ("1.38869E+8", "1.38869e8"), ("100000", "100000"), ("-2.50E-9", "-2.50e-9")],
)
def test_a_decimal_shows_exactly_its_digits(number, text):
    assert value_math(Decimal(number)).text() == text


def test_a_huge_integer_is_whole_or_says_how_long_it_is():
    limit = sys.get_int_max_str_digits()
    formula = value_math(fmpq(10**6000 + 7))
    assert "".join(line.text().strip() for line in break_lines(formula, 30)) == "1" + "0" * 5999 + "7"
    assert formula.shortened(60).text().endswith("…0000000007 [6,001 digits]")
    assert sys.get_int_max_str_digits() == limit


def test_lines_fit_and_break_before_a_sign():
    _, definitions, _ = written(report("complete(5)", generic=True).graph)
    lines = break_lines(definitions[-1][1], 30)
    assert all(line.width <= 30 for line in lines)
    assert all(line.text().lstrip().startswith("+") for line in lines[1:])
    assert sum(line.text().count("+") for line in lines) + 1 == 5**3  # Cayley's formula


def test_letters_avoid_the_users_symbols():
    _, definitions, _ = written(parse(EXAMPLE_1.replace("1/a", "A").replace("1/b", "C_1")))
    assert [name.text() for name, _ in definitions][:2] == ["B", "D"]
    assert "ℓ(Γ)/12" in repr(report("theta(ell, b, c)"))


@pytest.mark.parametrize("name", ["<b>x</b>", "a_b%", r"\input{x}", "$x$", "=1+1", "^^M"])
def test_names_stay_text(name):
    assert vertex_math(name).text() == name
    assert not re.search(r"\\input|(?<!\\)[$%]|\^\^", latex_text(name) + math_text(name))
    assert "<b>" not in html_text(name) + atoms.symbol(name).html()
    assert not re.search(r"\$[^<>]*\$", html_text(name))
