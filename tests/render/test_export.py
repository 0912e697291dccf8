"""Exports: what they hold, that they read back, and which files they may replace."""

import csv
import io
import json
import os
import re
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest
import sympy

from pmg_magic import ExportError, OptionError, PMGraph, read, read_all, report
from pmg_magic.render.export import ledger
from tests.support.tools import require

pytestmark = pytest.mark.front_end

ENDINGS = ["tex", "tikz", "pdf", "svg", "png", "html", "md", "csv", "json", "pmg"]
EXAMPLE_3 = "p -- p : 3a; p -- s : b; p -- s : 2c; s -- t : d + e; q(p) = 4; q(s, t) = 3"
HOSTILE = ["<b>x</b>", "a_b%", r"\input{x}", "$x$", "=1+1", "@a|b", "-2+3"]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def exported(result, name):
    result.export(name)
    return Path(name).read_text("utf-8")


def table(text):
    return list(csv.reader(io.StringIO(text)))


def hostile_report(**options):
    graph = PMGraph(list(zip(HOSTILE, HOSTILE[1:] + HOSTILE[:1], strict=True)))
    return report({HOSTILE[0]: graph, HOSTILE[4]: graph}, **options)


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_export_replaces_its_own_and_is_the_same_every_time(ending):
    path = Path(f"out.{ending}")
    report("theta(1, 2, 3)").export(path)
    first = path.read_bytes()
    report("cycle(3)").export(path)
    assert path.read_bytes() != first
    report("theta(1, 2, 3)").export(path)
    assert path.read_bytes() == first
    assert os.listdir() == [path.name]


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_strangers_file_needs_force(ending):
    path = Path(f"paper.{ending}")
    path.write_text("My own work, made with pmg_magic.")
    with pytest.raises(ExportError, match="--force"):
        report("cycle(3)").export(path)
    assert path.read_text() == "My own work, made with pmg_magic."
    report("cycle(3)").export(path, force=True)
    assert b"My own work" not in path.read_bytes()


@pytest.mark.parametrize("ending", ["tex", "pmg", "json", "md", "svg", "csv"])
def test_an_edited_export_is_the_users(ending):
    path, result = Path(f"out.{ending}"), report("cycle(3)")
    text = exported(result, path)
    path.write_bytes(text.replace("\n", "\r\n").encode())
    result.export(path)
    path.write_text(text + "My own addition.", "utf-8")
    with pytest.raises(ExportError, match="changed since"):
        result.export(path)


def test_one_refusal_writes_nothing():
    Path("paper.tex").write_text("mine")
    Path("folder.tex").mkdir()
    refusals = {
        "paper.tex": "not written",
        "t.texx": "Did you mean .tex",
        "no/t.tex": "no folder",
        "folder.tex": "a folder",
    }
    for path, message in refusals.items():
        with pytest.raises(ExportError, match=message):
            report("cycle(3)").export("good.csv", path)
    with pytest.raises(OptionError, match="label"):
        report("cycle(3)", label="a}b").export("good.csv", "t.tex")
    assert sorted(os.listdir()) == ["folder.tex", "paper.tex"]


def test_a_full_disk_leaves_the_earlier_exports(monkeypatch):
    before = exported(report("cycle(3)"), "a.csv")
    outcomes = iter([None, OSError(28, "No space left on device")])

    def fsync(_):
        if error := next(outcomes):
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(ExportError, match="No space"):
        report("cycle(4)").export("a.csv", "b.tex")
    assert os.listdir() == ["a.csv"]
    assert Path("a.csv").read_text() == before


@pytest.mark.skipif(sys.platform == "win32", reason="links and modes are POSIX's")
def test_a_link_and_a_mode_are_kept():
    report("cycle(3)").export("real.csv")
    Path("real.csv").chmod(0o640)
    Path("link.csv").symlink_to("real.csv")
    assert exported(report("cycle(4)"), "link.csv") == Path("real.csv").read_text()
    assert Path("link.csv").is_symlink()
    assert Path("real.csv").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("ending", ["json", "pmg"])
@pytest.mark.parametrize(
    "description", [EXAMPLE_3, "for n in 2..4; ladder(n, 1/3, sqrt(2))", "stable_graphs(2)"]
)
def test_graphs_read_back(description, ending):
    result = report(description)
    result.export(f"graphs.{ending}")
    assert read_all(f"graphs.{ending}") == [row.graph for row in result.rows]


def test_json_keeps_exact_values():
    document = json.loads(exported(report("complete(4, 1/6); q(*) = k", show="invariants,pinv"), "k4.json"))
    assert (document["format"], document["version"]) == ("pmg_magic", 1)
    (row,) = document["rows"]
    assert row["invariants"]["tau"] == "5/96"
    assert sympy.sympify(row["invariants"]["theta"]) == sympy.sympify("(1 + 2*k)^2")
    assert row["pinv"]["rows"][0] == ["1", "1/32", "-1/96", "-1/96", "-1/96"]


def test_csv_has_the_papers_table_5():
    text = exported(report("for n in 5, 10; ladder(n)", per_length=True), "t.csv")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [(row["n"], row["edges"], row["phi_per_length"]) for row in rows] == [
        ("5", "13", "411/2717"),
        ("10", "28", "30329/71676"),
    ]
    assert float(rows[0]["phi_per_length_decimal"]) == pytest.approx(411 / 2717, rel=1e-14)


def test_a_parameter_does_not_hide_a_column():
    (row, _) = csv.DictReader(io.StringIO(exported(report("for tau in 4, 5; cycle(3, tau)"), "t.csv")))
    assert (row["tau (parameter)"], row["tau"]) == ("4", "1")


def test_matrices_and_measures_export():
    rows = table(exported(report("p -- s : 1/2; s -- t : a", show="laplacian"), "l.csv"))
    assert rows[1:3] == [["p", "2", "-2", "0"], ["s", "-2", "1/a + 2", "(-1/a)"]]
    rows = table(exported(report("theta(1, 1, 1)", show="measures"), "m.csv"))
    assert ["mass", "1", "", "", "-1/2", "0"] in rows
    assert ["density", "1", "2", "1", "2/3", "1/3"] in rows


def test_no_csv_cell_is_a_spreadsheet_formula():
    rows = table(exported(hostile_report(show="invariants,laplacian,measures"), "t.csv"))
    cells = {cell for row in rows for cell in row}
    assert {"'=1+1", "'@a|b", "'-2+3", "<b>x</b>"} <= cells
    assert all(re.fullmatch(r"-[\d/]+", cell) for cell in cells if cell.startswith(tuple("=+-@")))


def test_a_result_of_thousands_of_digits_is_whole():
    result = report("p -- p : 10^5000 + 1", only="tau")
    digits = "1" + "0" * 4999 + "1"
    assert "5,001 digits" in repr(result)
    assert f"{digits}/12" in exported(result, "t.csv")
    assert f"{digits}/12" in exported(result, "t.json")
    assert digits in re.sub(r"\D", "", exported(result, "t.tex"))
    assert read("t.json") == result.graph


def test_html_is_self_contained_and_names_stay_text():
    html = hostile_report(show="graph,invariants,measures", caption="<script>x</script>").to_html()
    assert not re.search(r"<script|<link|<b>x|https?://", html)
    assert set(re.findall(r'src="([^;]*)', html)) == {"data:image/svg+xml"}


def test_html_is_typeset_offline():
    from playwright.sync_api import sync_playwright

    report("complete(4, 1/6)").export("k4.html")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=require("chromium", "chromium-browser"))
        page = browser.new_context(offline=True, java_script_enabled=False).new_page()
        page.goto(Path("k4.html").resolve().as_uri())
        above, below = (page.get_by_text(digits, exact=True).bounding_box() for digits in ("17", "288"))
        picture = page.locator("img").bounding_box()
        browser.close()
    assert above["x"] == below["x"]
    assert above["y"] + above["height"] <= below["y"] + 1
    assert picture["height"] > 100


def test_markdown_is_a_table_with_math_and_names_stay_text():
    hostile_report(show="invariants,measures").export("t.md")
    command = [require("pandoc"), "--from=gfm+tex_math_dollars", "--to=html", "--mathml", "t.md"]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert run.stdout.count("<table") == 5
    assert "<mfrac>" in run.stdout
    assert "&lt;b&gt;x&lt;/b&gt;" in run.stdout
    assert not run.stderr


def test_pictures_are_valid_files():
    from PIL import Image

    report("for n in 3..5; wheel(n)", show="plot", only="tau").export("p.png", "p.svg", "p.pdf")
    with Image.open("p.png") as picture:
        picture.verify()
    assert ElementTree.parse("p.svg").getroot().tag.endswith("svg")
    run = subprocess.run([require("pdfinfo"), "p.pdf"], capture_output=True, text=True, check=True)
    assert re.search(r"Pages: +1\n", run.stdout)
    assert not run.stderr


def test_a_shaded_drawing_is_exported_for_measures():
    assert "color=" in exported(report("theta(1, 2, 3)", show="measures"), "a.tikz")
    assert "color=" not in exported(report("theta(1, 2, 3)"), "b.tikz")


def test_pandas_holds_sympy_values():
    frame = report("for n in 5, 10; ladder(n)", per_length=True).to_pandas()
    assert list(frame["n"]) == [5, 10]
    assert list(frame["lambda_"]) == [sympy.Rational(5, 39), sympy.Rational(15, 76)]


def test_without_pandas_the_mend_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ExportError, match="pip install pandas"):
        report("cycle(3)").to_pandas()


def folder_contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize("failure", [PermissionError(13, "Access is denied"), KeyboardInterrupt()])
@pytest.mark.parametrize("locked", ["a.tex", "b.csv", "c.md"])
def test_a_target_that_cannot_be_replaced_leaves_all_as_it_was(monkeypatch, locked, failure):
    report("cycle(3)").export("a.tex", "b.csv", "c.md")
    before, replace = folder_contents(), os.replace

    def replace_unless_locked(source, target):
        if locked in (Path(source).name, Path(target).name):
            raise failure
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace_unless_locked)
    with pytest.raises((ExportError, KeyboardInterrupt)) as raised:
        report("cycle(4)").export("new.json", "a.tex", "b.csv", "c.md")
    assert raised.value is failure or re.match(f"{locked} .* has it open", str(raised.value))
    assert folder_contents() == before


def test_a_file_that_cannot_be_put_back_is_kept_and_named(monkeypatch):
    earlier, allowed = exported(report("cycle(3)"), "a.tex"), [os.replace]

    def replace_once(source, target):
        if not allowed:
            raise PermissionError(13, "Access is denied")
        allowed.pop()(source, target)

    monkeypatch.setattr(os, "replace", replace_once)
    with pytest.raises(ExportError, match=r"a\.tex was already written") as raised:
        report("cycle(4)").export("a.tex", "b.tex")
    assert Path(re.search(r"is in (.*)\.$", str(raised.value))[1]).read_text("utf-8") == earlier


def test_a_csv_is_known_to_a_later_program_and_kept_on_another_computer(monkeypatch, tmp_path):
    report("cycle(3)").export("t.csv")
    monkeypatch.setattr(ledger, "_of_this_process", set())
    report("cycle(4)").export("t.csv")
    monkeypatch.setattr(ledger, "_of_this_process", set())
    monkeypatch.setattr(ledger, "_path", lambda: tmp_path / "t.csv" / "cannot be written")
    with pytest.raises(ExportError, match="another computer"):
        report("cycle(5)").export("t.csv")
    report("cycle(4)").export("t.csv")  # it says the same, so nothing is lost
    assert "5/12" in exported(report("cycle(5)"), "t.csv")


def test_only_a_csv_that_needs_one_has_a_byte_order_mark():
    assert exported(report("theta(a, 1, 1)"), "t.csv").startswith("pmg_magic:row,edges,")
    result = report('graph "Γ"; theta(1, 1, 1)')
    assert exported(result, "t.csv").startswith("\ufeffpmg_magic:row,name,")
    assert next(csv.DictReader(io.StringIO(exported(result, "t.csv"))))["name"] == "Γ"
    matrices = report('for m in 1, 2; for n in 1, 2; "α" -- s : m + n', show="laplacian")
    assert table(exported(matrices, "t.csv"))[0][1:] == ["α", "s"]
