"""The capabilities in combination, with the options and the exports."""

import csv
import json

import pytest
import sympy
from sympy import Rational, log

from pmg_magic import DescriptionError, ExportError, OptionError, report

CURVES = "for k in 1..3; curve y^2 = x^5 + k*x + 3; column size = ell*log(p); sort by size descending"
CLUSTER = "cluster ((* *)_a (* *)_b (* *)_c); column slack = phi - ell/27; prove slack >= 0"
RING = "p[i] -- p[i mod n + 1] for i in 1..n; hub -- p[i] : 3.14159 for i in 1..n"
TABLES, PICTURES = ("tex", "md", "html", "csv", "json"), ("tikz", "svg", "pmg")


def exported(result, folder, *endings):
    result.export(*(folder / f"result.{ending}" for ending in endings))
    return {ending: (folder / f"result.{ending}").read_text("utf-8-sig") for ending in endings}


@pytest.mark.parametrize("options", [{}, {"per_length": True, "jobs": 2}])
def test_a_sweep_of_curves_with_a_column_and_an_order(tmp_path, options):
    """x⁵ + kx + 3 has the discriminant 4⁴k⁵ + 5⁵3⁴, and a node of thickness v_p of it at each p > 3."""
    result = report(CURVES, **options)
    expected = [
        (k, p, power * log(p))
        for k in (1, 2, 3)
        for p, power in sympy.factorint(4**4 * k**5 + 5**5 * 3**4).items()
        if p > 3
    ]
    found = [(row.parameters["k"], row.parameters["p"], row.columns["size"]) for row in result]
    assert found == sorted(expected, key=lambda row: -float(row[2]))
    texts = exported(result, tmp_path, *TABLES, *PICTURES)
    assert all("size" in texts[ending] for ending in TABLES)
    assert next(csv.DictReader(texts["csv"].splitlines()))["p"] == str(found[0][1])


@pytest.mark.parametrize("options", [{}, {"per_length": True, "jobs": 2}])
def test_a_proof_on_a_cluster_picture_with_symbolic_depths(tmp_path, options):
    result = report(CLUSTER, **options)
    assert result.proof.holds is True and result[0].proof.holds is True
    texts = exported(result, tmp_path, *TABLES, *PICTURES, "cert")
    assert all("proved" in texts[ending].lower() for ending in TABLES)
    assert report(CLUSTER.replace("27", "26"), **options).proof.holds is False


def test_formulas_in_n_agree_with_the_rows_and_take_values_from_at(tmp_path):
    result = report(f"for n in 3..; {RING.replace('3.14159', 'a')}", at="a=2", per_length=True, jobs=2)
    (row,) = report("wheel(9, 2, 1)", per_length=True)
    assert sympy.simplify(result.closed_form.phi.subs("n", 9) - row.invariants.phi) == 0
    assert abs(result.limit.tau - report("wheel(60, 2, 1)", per_length=True)[0].invariants.tau) < 1e-15
    texts = exported(result, tmp_path, *TABLES, *PICTURES)
    assert all("fitted" in texts[ending].lower() for ending in TABLES)
    assert "closed_form" in json.loads(texts["json"])


def test_ones_own_family_with_an_untidy_length():
    typed = report(f"let n = 4; {RING}").invariants
    assert typed.as_dict() == report("wheel(4, 3.14159, 1)").invariants.as_dict()
    assert typed.length == 4 + 4 * Rational("3.14159")


@pytest.mark.parametrize("text", ["curve y^2 + y = x^5", "ladder(3); where tau > 9"])
def test_a_table_without_rows(tmp_path, text):
    result = report(text, show="graph,invariants,bounds,steps")
    assert len(result) == len(result.to_pandas()) == 0
    assert "drawing" not in exported(result, tmp_path, *TABLES)["tex"]
    for ending in PICTURES:
        with pytest.raises(ExportError, match="no rows"):
            result.export(tmp_path / f"picture.{ending}")


@pytest.mark.parametrize("options", [{"generic": True}, {"minimize": "phi"}, {"maximize": "tau"}])
def test_an_option_that_gives_no_formula_in_n_says_so(options):
    with pytest.raises(OptionError, match="Give the range an end"):
        report("for n in 2..; ladder(n)", **options)


def test_a_column_that_no_section_shows_gets_a_note():
    assert any("invariants" in note for note in report("theta(); column x = phi", show="laplacian").notes)
    assert not report("theta(); column x = phi").notes


def test_a_sweep_leaves_out_its_singular_members_and_says_which():
    result = report("for k in -1..2; curve y^2 = x(x - 1)(x - k)")
    assert len(result.sums_by_curve) == 2
    assert any(note.startswith("Warning") and "k = 0; k = 1" in note for note in result.notes)
    with pytest.raises(DescriptionError, match="singular"):
        report("for k in 0, 1; curve y^2 = x(x - 1)(x - k)")


@pytest.mark.parametrize("condition", ["edges > 0", "edges != 1", "edges > 1", "phi >= ell/12 or edges = 3"])
def test_a_search_on_the_rows_that_where_keeps(condition):
    """A graph's faces are other rows, which `where` may have dropped. The theta graph has φ ≥ ℓ/27."""
    least = {"2.1.1": Rational(1, 12), "2.1.2": 1, "2.3.2": Rational(1, 27)}
    least |= dict.fromkeys(["2.2.1", "2.2.2", "2.3.1"], Rational(1, 12))
    result = report(f"stable_graphs(2); where {condition}", minimize="phi")
    found = {row.name: row.minimum.exact_value for row in result if row.graph.edges}
    assert len(found) >= 4 and found == {name: least[name] for name in found}
