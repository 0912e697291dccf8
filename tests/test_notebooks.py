"""The example notebooks run in a real kernel, give the paper's values, and are saved as they run today."""

import json

import nbformat
import pytest

from tests.support.graphs import REFERENCE, formula, same
from tests.support.notebooks import NOTEBOOKS, executed

pytestmark = pytest.mark.front_end

#: A last cell for a notebook, which must hold there.
CLAIMS = {
    "1_tour": "assert result.invariants.lambda_ == result.graph.length / 10",
    "3_cell_to_paper": "assert Path('kite.pdf').read_bytes().startswith(b'%PDF')",
    "4_explorer_and_green_functions": "assert 9 * start.explorer.invariants.epsilon == 5",
    "5_atlas": "assert (27 * genus_2.minimum.exact_value, 288 * genus_3.minimum.exact_value) == (1, 17)",
    "6_large_graphs": "assert torus.invariants.tau.is_Rational and 108 * torus.invariants.tau < 1",
    "7_curves": "assert first.sums.phi.is_Add and family.sums.hodge_degree == 1",
}
DUMP = """
import json
reports = example_1, example_2, example_3, tables_1_to_4, table_5, table_6
print(json.dumps([
    {"sizes": [len(row.graph.edges), len(row.graph.vertices), row.graph.betti_number],
     **{name: str(getattr(row.invariants, name)) for name in (*row.invariants.as_dict(), "genus", "length")}}
    for report in reports for row in report.rows
]))
"""
TABLE_1 = [
    ([4, 4, 1], "2*(a+b)"),
    ([7, 6, 2], "4*a+3*b"),
    ([10, 8, 3], "2*(3*a+2*b)"),
    ([13, 10, 4], "8*a+5*b"),
]


def formulas_shown(document):
    outputs = (output for cell in document.cells for output in cell.get("outputs", ()))
    return [output["data"]["text/latex"] for output in outputs if "text/latex" in output.get("data", {})]


def run(name, last_cell, folder):
    (path,) = (path for path in NOTEBOOKS if path.stem == name)
    document = nbformat.read(path, 4)
    saved = formulas_shown(document)
    document.cells.append(nbformat.v4.new_code_cell(last_cell))
    document = executed(document, folder)
    assert not [
        out for cell in document.cells for out in cell.get("outputs", ()) if out.get("name") == "stderr"
    ]
    assert saved
    assert formulas_shown(document) == saved, "run python -m tests.refresh_examples"
    return document.cells[-1].outputs


def test_every_notebook_is_tested():
    assert {path.stem for path in NOTEBOOKS} == {*CLAIMS, "2_the_paper"}


@pytest.mark.parametrize("name", CLAIMS)
def test_notebook(name, tmp_path):
    assert run(name, CLAIMS[name] + "\nprint('holds')", tmp_path)[0].text == "holds\n"


def test_the_paper_is_reproduced(tmp_path):
    rows = json.loads("".join(output.text for output in run("2_the_paper", DUMP, tmp_path)))
    cases = [case for case in REFERENCE if case["source"].startswith("Cinkir")]
    for row, case in zip(rows, cases, strict=True):
        for name, expected in case["expected"].items():
            if case.get("approximate"):
                assert float(row[name]) == pytest.approx(float(expected), rel=1e-11, abs=0)
            else:
                assert same(formula(row[name]), formula(expected)), (case["name"], name)
    for row, (sizes, length) in zip(rows[3:7], TABLE_1, strict=True):
        assert row["sizes"] == sizes
        assert same(formula(row["length"]), formula(length))
