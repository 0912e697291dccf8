"""The `pmgraph` command."""

import io
import os
import subprocess
import sys

import pytest

from pmg_magic import families, read
from pmg_magic.cli import main
from pmg_magic.render.export import files as export


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "theta.pmg").write_text("theta(a, 1, 1)\n")
    return tmp_path


def test_as_a_module_reading_standard_input():
    command = [sys.executable, "-m", "pmg_magic", "-", "--only", "epsilon"]
    done = subprocess.run(command, input="theta()", capture_output=True, encoding="utf-8", check=True)
    assert "5/9" in done.stdout


def test_exports(folder, capsys):
    assert main(["theta.pmg", "--at", "a=1", "--quiet", "--export", "t.tex", "--export", "t.json"]) == 0
    assert capsys.readouterr().out == ""
    assert "{5}{9}" in (folder / "t.tex").read_text()
    assert read("t.json") == families.theta()


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["missing.pmg"], 1, "missing.pmg"),
        (["theta.pmg", "--at", "a=0"], 1, "1 -- 2"),
        (["theta.pmg", "--export", "theta.pmg"], 1, "--force"),
        (["theta.pmg", "--quite"], 2, "Did you mean --quiet"),
        ([], 2, "FILE"),
    ],
)
def test_exit_codes(capsys, arguments, code, words):
    assert main(arguments) == code
    assert words in capsys.readouterr().err


def test_a_table_with_a_failed_row_is_not_exported(folder, capsys):
    (folder / "sweep.pmg").write_text("for n in 3, 12; complete(n)")
    assert main(["sweep.pmg", "--generic", "--export", "t.tex"]) == 1
    assert "1 of 2 rows failed" in capsys.readouterr().err
    assert not (folder / "t.tex").exists()


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
def test_standard_input_is_decoded_as_a_file_is(folder, monkeypatch, capsys, encoding):
    content = '"é" -- "è" : 4\r\nq(*) = 1\r\n'.encode(encoding)
    (folder / "g.pmg").write_bytes(content)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert main(["-", "--export", "g.json"]) == 0
    piped = capsys.readouterr()
    assert read("g.json").vertices == ("é", "è")
    assert ("Windows-1252" in piped.out) == (encoding == "cp1252")
    assert main(["g.pmg"]) == 0
    assert capsys.readouterr() == piped


@pytest.mark.parametrize("arguments", [["theta.pmg", "--export", "t.csv"], ["--help"]])
def test_a_reader_that_stops_early_is_no_failure(folder, arguments):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "pmg_magic", *arguments]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (folder / "t.csv").exists() == ("t.csv" in arguments)


def test_a_warning_reaches_standard_error_even_if_quiet(capsys):
    assert main(["theta.pmg", "--quiet", "--show", "graph,invariants", "--export", "t.tex"]) == 0
    out, err = capsys.readouterr()
    assert out == ""
    assert err.startswith("pmgraph: Warning: The .tex file has no drawing.")


def test_an_interrupted_export_prints_the_rows(monkeypatch, capsys):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(export, "write_all", interrupt)
    assert main(["theta.pmg", "--at", "a=1", "--quiet", "--export", "t.tex"]) == 130
    assert "5/9" in capsys.readouterr().out
