"""What a report and the other objects show on a screen."""

import re
from dataclasses import replace

import pytest

from pmg_magic import LimitError, OptionError, families, limits, parse, report
from pmg_magic.api.report import results_of
from pmg_magic.base.errors import ComputationError
from pmg_magic.render.screen import outputs as screen
from pmg_magic.reports.options import SECTIONS

LOOPED = "p -- p : 1; p -- s : 2; p -- s : 1; s -- t : 3; q(t) = 1"


def bundles(result):
    return [bundle for bundle, _ in screen.outputs(results_of(result))]


def words(text):
    return [line.split() for line in text.splitlines()]


def with_failure(result, index):
    results = results_of(result)
    rows = list(results.rows)
    rows[index] = replace(rows[index], error=ComputationError("The worker was <lost>."), invariants=None)
    return type(result)(replace(results, rows=tuple(rows)))


def test_one_graph_is_a_drawing_and_a_typeset_table():
    drawing, table = bundles(report("complete(4, 1/6)"))
    assert "image/png" in drawing
    assert set(table) == {"text/latex", "text/plain"}
    assert r"\frac{17}{288}" in table["text/latex"]
    expected = [["ℓ", "1"], ["g", "3"], ["ḡ", "3"], ["τ", "5/96", "0.0520833"], ["θ", "1"]]
    assert words(table["text/plain"])[2:7] == expected


def test_the_papers_table_1_can_be_read_off():
    rows = words(repr(report("for n in 2..5; ladder(n, a, b)", only="lambda")))
    assert ["n", "e", "v", "g", "ℓ", "λ"] in rows
    assert ["5", "13", "10", "4", "8*a", "+", "5*b"] in [row[:7] for row in rows]


def test_formulas_that_use_the_length_get_its_column():
    shown = repr(report("for n in 1, 2; theta(n a, b, c)", show="invariants", only="tau"))
    assert words(shown)[0] == ["n", "ℓ", "τ"]


def test_decimal_points_are_in_line():
    shown = repr(report("for n in 5, 500, 25000; ladder(n)", mode="float", only="theta", show="invariants"))
    rows = shown.splitlines()[2:]
    assert len({row.replace("e", " ").index(".") for row in rows[:2]}) == 1
    assert {len(re.sub(r"\D", "", row.split()[1].partition("e")[0])) for row in rows} == {11}


@pytest.mark.parametrize("description", [LOOPED, "theta(a, b, c)", "vertex p; q(p) = 2", "theta(1, pi, 0.5)"])
@pytest.mark.parametrize("format", [None, "latex", "html", "text"])
def test_every_section_in_every_format(description, format):
    for bundle in bundles(report(description, show=SECTIONS[:-1], format=format)):
        assert bundle["text/plain"].strip()
        assert not re.search(r"\\[a-z]+|\$", bundle.get("text/html", "") + bundle["text/plain"])
        formulas = bundle.get("text/latex", "").split("$$")
        assert not "".join(formulas[::2]).strip()
        assert all(f.count("{") == f.count("}") and len(f) < 4500 for f in formulas)
        unwanted = {"latex": "text/html", "html": "text/latex", "text": "image/png"}.get(format)
        assert unwanted not in bundle or (format == "latex" and "image/png" in bundle)


def test_steps_show_the_papers_example_2():
    shown = repr(report("complete(4, 1/6)", show="steps"))
    assert "L = [ 18  -6  -6  -6 ]" in shown
    assert "L⁺ = [  1/32  -1/96  -1/96  -1/96 ]" in shown
    assert "K = (1) + (2) + (3) + (4)" in shown
    assert all(
        value in shown for value in ("τ = 5/96", "θ = 1", "= 17/288", "= 25/224", "= 11/36", "= 37/864")
    )


def test_measures_resistances_and_green_function_of_a_circle():
    shown = repr(report("p -- s : 1; p -- s : 3", show="resistance,measures,green"))
    assert "[   0  3/4 ]" in shown
    assert ["p", "--", "s", "3", "1/4", "1/4"] in words(shown)
    assert ["p", "--", "s", "3", "1/3"] in words(shown)  # g(x, x) = ℓ/12


def test_the_green_functions_variable_is_not_the_users():
    assert "g(t, t)" in repr(report("theta(x, 1, 1)", show="green"))


def test_bounds_are_sharp_at_the_theta_graph():
    rows = words(repr(report("theta(1, 1, 1)", show="bounds", per_length=True)))
    assert ["bound", "for", "φ/ℓ", "1/27", "0.0370370"] in rows
    assert ["slack", "in", "φ/ℓ", "0"] in rows


def test_a_row_without_bounds_says_why_and_a_lone_one_refuses():
    assert re.search(
        r"\n2 +The bounds are for a genus", repr(report("for n in 2..3; ladder(n)", show="bounds"))
    )
    with pytest.raises(OptionError, match="genus"):
        repr(report("cycle(3)", show="bounds"))


def test_a_divisor_that_is_not_effective_leaves_length_tau_and_a_sentence():
    shown = repr(report("p -- s : 2", show="invariants"))
    assert ["τ", "1/2", "0.500000"] in words(shown)
    assert "θ" not in shown
    assert shown.count("not effective") == 1
    assert "no admissible measure" in repr(report("p -- s : 2", show="measures,steps"))


def test_a_point_has_undefined_values_per_length():
    assert repr(report("vertex p; q(p) = 2", per_length=True)).count("undefined") == 6


@pytest.mark.parametrize("description", ["for n in 2..4; ladder(n)", "stable_graphs(2)"])
def test_a_failed_row_keeps_its_place(description):
    result = with_failure(report(description, show="invariants"), 1)
    before, after = ("2 ", "4 ") if "ladder" in description else (result.rows[0].name, result.rows[2].name)
    assert re.search(rf"^{before}.*The worker was <lost>.*^{after}", repr(result), re.S | re.M)
    assert "The worker was &lt;lost&gt;." in bundles(result)[0]["text/html"]
    assert "The worker was" in result.to_latex()


def test_a_long_sweep_is_cut_on_screen_only():
    result = report("for n in 3..80; cycle(n)", show="invariants", only="tau")
    assert "first 50 of 78 rows" in repr(result)
    assert ["80", "20/3"] in words(screen.plain_text(results_of(result), whole=True))
    assert "failed" in repr(with_failure(result, 70))


def test_a_huge_formula_is_shortened_with_its_number_of_terms():
    result = report("complete(6)", generic=True, show="invariants")
    table, note = bundles(result)
    assert "[1,296 terms]" in table["text/plain"]  # Cayley's formula
    assert len(table["text/latex"]) < 15_000
    assert "--export" in note["text/plain"]
    assert "terms" not in result.to_latex()


def test_a_large_matrix_is_cut_and_a_huge_one_refused():
    assert "first 16 of 40 rows and columns" in repr(report("ladder(20)", show="pinv"))
    with limits(matrix_vertices=10), pytest.raises(LimitError):
        repr(report("for n in 2, 20; ladder(n)", show="pinv"))


def test_the_atlas_has_a_drawing_beside_each_graphs_formulas():
    (atlas,) = bundles(report("stable_graphs(2)"))
    assert atlas["text/html"].count("data:image/png") == 7
    assert atlas["text/latex"].count(r"\tau =") == 7
    assert "first 3 of 7 graphs" in repr(report("stable_graphs(2)", screen_rows=3))


def test_a_minimum_is_called_proved_and_the_least_is_named():
    result = report("stable_graphs(2)", minimize="phi", show="invariants")
    theta = next(
        row.name
        for row in result.rows
        if sorted(map(len, map(set, (e[:2] for e in row.graph.edges)))) == [2] * 3
    )
    assert f"is φ/ℓ = 1/27 ≈ 0.0370370, on {theta}. This is proved, in exact arithmetic." in repr(result)


def test_a_plot_needs_a_sweep_of_numbers():
    (plot,) = bundles(report("for n in 2..5; for b in 1, 2; ladder(n, 1, b)", show="plot", only="tau"))
    assert plot["text/plain"] == "A plot of τ against n."
    assert "image/png" in plot
    for description, mend in (("ladder(3)", "for n in"), ("for n in 3, 4; ladder(n, a)", "--at a=1")):
        with pytest.raises(OptionError, match=mend):
            repr(report(description, show="plot"))


def test_a_sweep_of_floats_plots():
    result = report(
        "for a in $values; theta(a, 1, 1)", variables={"values": [0.5, 1.5]}, show="plot", only="Z"
    )
    assert bundles(result)[0]["text/plain"] == "A plot of Z against a."


def test_a_coloured_drawing_replaces_the_plain_one():
    for description in (LOOPED, "theta(a, b, c)"):
        assert sum("image/png" in b for b in bundles(report(description, show="graph,measures"))) == 1


def test_a_lone_graph_shows_its_name():
    result = report("graph Dumbbell; dumbbell(1, 2, 3)", show="invariants")
    assert repr(result).startswith("Dumbbell\n")
    assert r"\caption{Invariants of the pm-graph Dumbbell.}" in result.to_latex()


def test_a_huge_graph_is_one_line():
    summary = bundles(report("ladder(500)", mode="float"))[0]
    assert "image/png" not in summary
    assert "1,000 vertices" in summary["text/html"]


def test_compact_html_has_no_picture_and_no_tex():
    html = screen.compact_html(results_of(report(LOOPED, show="graph,steps")))
    assert "1.08333" in html
    assert not re.search(r"<img|\\|Step", html)


def test_objects_show_themselves():
    graph = families.theta(1, 1, 1)
    assert str(parse("p -- p : a; q(p) = 1")) == "PMGraph(p -- p : a; q(p) = 1)"
    assert "image/png" in graph._repr_mimebundle_()
    assert r"\frac{5}{9}" in graph.invariants()._repr_mimebundle_()["text/latex"]
    assert ["1", "--", "2", "1", "2/3"] in words(str(graph.canonical_measure()))
    assert "slack" in str(graph.bounds())
    assert "This is proved" in graph.minimize("phi")._repr_mimebundle_()["text/html"]


def test_bounds_on_their_own_do_not_take_the_users_letters():
    graph = report("1--2:A; 1--3:B; 1--4:C; 2--3:D; 2--4:F; 3--4:G").graph
    defined = set(re.findall(r"^ +(\w) = ", str(graph.bounds()), re.MULTILINE))
    assert defined
    assert not defined & set("ABCDFG")
