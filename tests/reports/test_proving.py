"""`prove` in a description: theorems on a genus, the rows' scopes, exports, jobs and interrupts."""

import csv
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from pmg_magic import DescriptionError, ExportError, Interrupted, UnknownNameError, report
from pmg_magic.cli import main
from pmg_magic.reports import proving

GENUS_3 = "stable_graphs(3, trivalent)\nprove phi >= 17/288 * delta_0 + 4/3 * delta_1"
FALSE = "stable_graphs(3, trivalent)\nprove phi >= 171/2880 * ell"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_cinkirs_bound_in_genus_3_and_every_export(folder):
    result = report(GENUS_3, show="proof")
    assert result.proof.genera == (3,) and all(row.proof.holds for row in result.rows)
    assert result.rows[0].proof.genera == ()
    assert "on 3.6.5 at a = b = c = d = e = f = 1" in repr(result)
    for _ in range(2):  # an earlier export may be replaced
        result.export("p.cert", "p.tex", "p.md", "p.html", "p.csv", "p.json")
    for ending in ("tex", "md", "html", "csv"):
        assert "every pm-graph of genus 3" in (folder / f"p.{ending}").read_text("utf-8")
    (claim,) = json.loads((folder / "p.json").read_bytes())["proof"]["claims"]
    assert (claim["verdict"], claim["genera"], claim["cases"]) == ("proved", [3], result.proof.cases)
    assert main(["--check", "p.cert"]) == 0


def test_genus_4():
    claim = "prove phi >= 2/27 * delta_0 + 3/2 * delta_1 + 2 * delta_2"
    assert report(f"stable_graphs(4, trivalent); {claim}").proof.genera == (4,)


@pytest.mark.parametrize(
    ("description", "genera"),
    [
        ("stable_graphs(2); prove phi >= ell/27", (2,)),
        ("for g in 2..3; stable_graphs(g, trivalent); prove tau <= ell/4", (2, 3)),
        ("stable_graphs(3, trivalent, bridgeless); prove phi >= ell/27", ()),
        ("stable_graphs(2, trivalent); prove phi > 0", ()),
        ("stable_graphs(2, trivalent); prove edges = 3", ()),
        ("stable_graphs(2, trivalent); let a = 1; prove phi >= ell/27", ()),
    ],
)
def test_a_theorem_is_stated_only_where_it_follows(description, genera):
    result = report(description, show="proof")
    assert result.proof.holds and result.proof.genera == genera
    assert ("every pm-graph" in repr(result)) == bool(genera)


def test_a_false_claim_in_the_command(folder, capsys):
    (folder / "false.pmg").write_text(FALSE)
    assert main(["false.pmg", "--show", "proof", "--export", "p.cert"]) == 1
    printed = capsys.readouterr()
    assert "It is false on 3.6.5." in printed.out and "17/48" in printed.out
    assert "no certificate" in printed.err and not (folder / "p.cert").exists()
    assert main(["false.pmg", "--quiet", "--show", "proof", "--export", "p.csv"]) == 1
    *_, last = csv.DictReader((folder / "p.csv").read_text().splitlines())
    assert (last["graph"], last["verdict"], last["left"], last["right"]) == (
        "3.6.5",
        "false",
        "17/48",
        "57/160",
    )


def test_names_take_the_rows_values():
    result = report("for n in 25..28; let c = 1/n; theta(x, y, z); prove phi >= c * ell")
    assert [row.proof.holds for row in result.rows] == [False, False, True, True]
    assert result.proof.holds is False
    assert report("theta(a, b, c); prove phi >= ell/$n", variables={"n": 27}).proof.holds
    assert report("theta(a, b, c); prove a > 2", at="a=3").proof.holds
    assert report("theta(a, b, c); prove phi > ell/27", at="a=1,b=2").proof.holds
    assert report("theta(); prove phi >= (L_1 + L_2 + L_3)/27", generic=True).proof.holds
    assert report("theta(); prove phi <= ell/27", generic=True).proof.holds is False
    with pytest.raises(UnknownNameError, match="neither"):
        report("theta(a, b, c); prove a > 0", generic=True)


def test_a_name_with_two_meanings_is_refused():
    with pytest.raises(DescriptionError, match="Rename"):
        report("theta(tau, 1, 1); prove tau > 0", at="tau=1")


def test_a_graph_on_which_the_claim_makes_no_sense_is_undecided():
    result = report("stable_graphs(2, trivalent); prove phi/delta_1 >= 1")
    assert [row.proof.holds for row in result.rows] == [True, None]
    assert "can be 0" in result.proof.reason and result.proof.genera == ()


def test_a_certificate_needs_a_claim():
    with pytest.raises(ExportError, match="nothing was claimed"):
        report("theta()").export("p.cert")


def test_workers_give_the_same_certificate(folder):
    report(GENUS_3).export("here.cert")
    report(GENUS_3, jobs=2).export("jobs.cert")
    with ThreadPoolExecutor(2) as pool:
        report(GENUS_3, executor=pool).export("threads.cert")
    assert len({(folder / f"{name}.cert").read_bytes() for name in ("here", "jobs", "threads")}) == 1


def test_an_interrupt_keeps_the_verdicts_so_far(monkeypatch):
    decide = proving.decide

    def interrupted(statement):
        if statement.data.name == "3.6.3":
            raise KeyboardInterrupt
        return decide(statement)

    monkeypatch.setattr(proving, "decide", interrupted)
    with pytest.raises(Interrupted) as stop:
        report(GENUS_3)
    assert [row.proof.holds for row in stop.value.report.rows] == [True, True, None, None, None]
    assert "every pm-graph" not in repr(stop.value.report)
