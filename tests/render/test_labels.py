"""Heads, captions, names and notes say no more than holds."""

import re

import pytest

from pmg_magic import PMGraphError, families, report, stable_graphs

SWEEP = "for a in 1/4, 1/2; theta(a, 1-a, 1)"


def test_a_minimum_is_not_put_at_a_value_of_a_length():
    result = report(SWEEP, minimize="phi", show="invariants")
    assert "a = 1/4" not in repr(result) and "least value is φ/ℓ = 1/27" in repr(result)
    both = repr(report("for n in 3..4; for a in 1, 2; banana(n, a)", minimize="tau", show="invariants"))
    assert "The least over all 2 rows is τ/ℓ = 1/16 ≈ 0.0625" in both and ", on n = 4. " in both


def test_parameters_that_set_q_stay_in_the_minima():
    text = repr(report("for j in 0, 1; for k in 0, 1; theta(); q(1) = j + k", minimize="phi"))
    assert "all 4 rows" in text and "on j = 0, k = 0" in text


@pytest.mark.parametrize(
    ("cell", "options", "words"),
    [
        (SWEEP, {"minimize": "phi"}, "given lengths play no part"),
        ("theta(a, a, b)", {"minimize": "phi"}, "given lengths play no part"),
        ("theta(a, b, c)", {"minimize": "phi", "at": "a=1"}, "values of --at play no part"),
        ("theta()", {"minimize": "phi", "generic": True, "at": "L_1=1"}, "values of --at play no part"),
        (SWEEP, {"generic": True}, "`let` and `for`"),
        ("let a = 2; theta(a, b, c)", {"generic": True}, "`let` and `for`"),
        ("theta(a, b, c)", {"minimize": "phi"}, None),
        ("theta(); q(1) = k", {"minimize": "phi", "at": "k=1"}, None),
        ("for n in 2..3; ladder(n)", {"generic": True}, None),
    ],
)
def test_lengths_that_are_set_aside_get_a_note(cell, options, words):
    assert [words in note for note in report(cell, **options).notes] == ([True] if words else [])


def test_the_screen_and_the_attribute_name_the_same_one_of_equal_minima():
    result = report("graph big; theta(); 1 -- 1; graph small; theta()", minimize="tau", show="invariants")
    assert "on small (also on big)" in repr(result)
    assert result.minimum is result.rows[1].minimum


@pytest.mark.parametrize(("name", "letter"), [("g", "g"), ("e", "e"), ("v", "v"), ("tau", "τ"), ("phi", "φ")])
def test_no_two_columns_have_one_head(name, letter):
    page = report(f"for {name} in 3..4; theta(); q(1) = {name} - 2").to_html()
    heads = [re.sub("<.*?>", "", head) for head in re.findall("<th .*?</th>", page)]
    assert len(set(heads)) == len(heads) and {letter, f"{letter}(Γ)"} <= set(heads)


@pytest.mark.parametrize(
    ("source", "caption"),
    [
        ("stable_graphs(2)", "Stable pm-graphs of genus 2 and"),
        ("stable_graphs(3, trivalent)", "Trivalent stable pm-graphs of genus 3 (5 of the 42 stable graphs)"),
        ("stable_graphs(2, bridgeless)", "Bridgeless stable pm-graphs of genus 2 (4 of the 7 stable graphs)"),
        ("stable_graphs(2, edges=2)", "Stable pm-graphs of genus 2 with 2 edges (2 of the 7 stable graphs)"),
        ("stable_graphs(2); q(1) = 3", "Pm-graphs made from stable graphs of genus 2 by changing q"),
        (stable_graphs(2)[:3], "Stable pm-graphs of genus 2 (3 of the 7 stable graphs)"),
    ],
)
def test_a_selection_of_stable_graphs_is_captioned_as_one(source, caption):
    assert rf"\caption{{{caption}" in report(source, show="invariants", only="tau").to_latex()


def test_graphs_under_one_key_get_names_of_their_own():
    source = {"A": [families.theta(), families.cycle(3)], "B": stable_graphs(2)[5:], "C": [families.theta()]}
    assert [row.name for row in report(source)] == ["A 1", "A 2", "B 2.3.1", "B 2.3.2", "C"]


def test_markdown_keeps_graphs_apart_and_long_names_as_text(tmp_path):
    name = "a very long name with *c* in it, far wider than a column of names may be"
    report({name: families.theta(), "short": families.cycle(3)}).export(tmp_path / "a.md")
    text, escaped = (tmp_path / "a.md").read_text(), name.replace("*", r"\*")
    assert "\n\nshort: 1 -- 2" in text
    assert f"| {escaped} |" in text and "*c*" not in text


@pytest.mark.parametrize("option", ["show", "format", "per_length", "at"])
def test_a_very_long_integer_as_an_option_is_refused(option):
    with pytest.raises(PMGraphError):
        report("theta()", **{option: 10**5000})
