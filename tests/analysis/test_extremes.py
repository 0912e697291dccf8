"""Maxima, searches over symbols, proved extremes, and sweeps whose graphs are each other's faces."""

import json
import math

import pytest
from sympy import Rational, Symbol

from pmg_magic import Interrupted, OptionError, PMGraph, families, parse, report
from pmg_magic.algebra.scalars import ONE
from pmg_magic.analysis.extremes import search
from pmg_magic.analysis.extremes.goals import extremum_at

A, B = Symbol("a"), Symbol("b")


def test_known_maxima():
    """θ ≤ 2ℓ/9 on the theta graph, by the means; τ ≤ ℓ/4, with equality on a tree."""
    greatest = families.theta().maximize("theta")
    assert (greatest.exact_value, greatest.is_proved) == (Rational(2, 9), True)
    assert "The greatest value is θ/ℓ = 2/9" in repr(greatest)
    result = report("stable_graphs(2)", maximize="tau/ell")
    assert result.maximum.exact_value == Rational(1, 4) and result.rows[1].minimum is None
    with pytest.raises(OptionError, match="no minimum"):
        _ = result.minimum


def test_only_what_is_proved_is_called_so():
    assert families.complete_bipartite(3, 3).minimize("phi").is_proved
    for graph in (families.prism(3), families.petersen()):  # irrational; too large
        least = graph.minimize("tau")
        assert not least.is_proved and "not a proof" in repr(least)
    mixed = repr(report([families.theta(), families.petersen()], maximize="tau"))
    assert "(also on" in mixed and "numerical maximum, not a proof" in mixed


def test_the_least_phi_of_genus_4_is_proved_on_all_its_graphs():
    assert "φ/ℓ = 2/27 ≈ 0.0740741, on 4.9.17. This is proved" in repr(
        report("stable_graphs(4)", minimize="phi", show="proof")
    )


def test_a_counterexample_to_a_minimum_leads_to_a_better_one(monkeypatch):
    over_edges = search.over_edges

    def misses(data, goal, hints=()):
        return (
            over_edges(data, goal, hints) if hints else extremum_at(data, goal, [ONE / 2, ONE / 4, ONE / 4])
        )

    monkeypatch.setattr(search, "over_edges", misses)
    assert families.theta().minimize("phi").exact_value == Rational(1, 27)


@pytest.mark.parametrize(
    ("text", "method", "value", "symbols", "is_proved"),
    [
        ("theta(a, 1, 1)", PMGraph.minimize, Rational(7, 108), {A: 1}, True),
        ("theta(2a, b, b)", PMGraph.minimize, Rational(7, 108), {A: Rational(1, 2), B: 1}, True),
        ("theta(a, 1 - a, 1/2)", PMGraph.minimize, Rational(7, 108), {A: Rational(1, 2)}, False),
        ("dumbbell(a, 1, 1)", PMGraph.minimize, Rational(1, 12), {A: 0}, True),
        ("dumbbell(a, 1, 1)", PMGraph.maximize, Rational(1, 4), {A: math.inf}, True),
        ("dumbbell(a, 1, b)", PMGraph.maximize, Rational(1, 4), {A: math.inf, B: 1}, True),
    ],
)
def test_over_symbols(text, method, value, symbols, is_proved):
    found = method(parse(text), "tau", over="symbols")
    assert (found.exact_value, found.symbols, found.is_proved) == (value, symbols, is_proved)


def test_a_length_at_its_least_is_no_limit():
    least = parse("theta(log(a/200)^2 + 2, 1, 1)").minimize("tau", over="symbols")
    assert least.symbols[A] == pytest.approx(200, rel=1e-5)


def test_an_irrational_minimum_over_symbols():
    """τ/ℓ = 1/12 − abc/6ℓ(ab + bc + ca) is least where a² = bc."""
    b, c = 3.14159, 1
    a = math.sqrt(b * c)
    least = parse("theta(a, 3.14159, 1)").minimize("tau", over="symbols")
    assert least.exact_value is None and least.symbols[A] == pytest.approx(a, rel=1e-7)
    assert least.value == pytest.approx(1 / 12 - a * b * c / (6 * (a + b + c) * (a * b + b * c + c * a)))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"minimize": "phi", "maximize": "phi"}, "one search"),
        ({"over": "symbols"}, "Add --minimize"),
        ({"minimize": "phi", "over": "symbol"}, "Did you mean symbols"),
        ({"minimize": "phi", "over": "symbols"}, "No length has a symbol"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(OptionError, match=words):
        report("theta()", **options)


@pytest.mark.parametrize(("option", "name"), [("minimize", "phi"), ("maximize", "epsilon")])
def test_a_sweep_agrees_with_each_graph_alone(option, name):
    for row in report("stable_graphs(3)", **{option: name}).rows[1::2]:
        found, alone = row.minimum or row.maximum, getattr(row.graph, option)(name)
        assert found.value == pytest.approx(alone.value, rel=1e-11)
        there = row.graph
        for edge in reversed([edge for edge, length in enumerate(found.lengths) if not length]):
            there = there.contract(edge)
        there = there.subs({s: x for (*_, s), x in zip(row.graph.edges, found.lengths, strict=True) if x})
        assert getattr(there.invariants(), name) == pytest.approx(found.value, rel=1e-9)


def test_an_interrupted_sweep_keeps_no_half_searched_row(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("pmg_magic.analysis.extremes.sweeps.with_faces", interrupted)
    with pytest.raises(Interrupted) as stop:
        report("stable_graphs(2)", minimize="phi")
    assert [len(row.graph.edges) for row in stop.value.report.rows] == [0, 1, 1]


def test_exports_say_which_parameters_the_search_ignored(tmp_path):
    sweep = "for n in 3..4; for a in 1, 2; banana(n, a)"
    report(sweep, minimize="tau").export(tmp_path / "m.json", tmp_path / "m.csv")
    row = json.loads((tmp_path / "m.json").read_bytes())["rows"][0]
    assert (row["minimum_exact"], row["minimum_status"], row["minimum_ignores"]) == ("7/108", "proved", "a")
    assert "minimum_ignores" in (tmp_path / "m.csv").read_text()
    frame = report("for c in 1, 2; theta(a, c, 1)", maximize="theta", over="symbols").to_pandas()
    assert "maximum_ignores" not in frame and frame["maximum_symbols"][0] == "a = 1"
