"""Printing where standard output is not Unicode."""

import io
import sys

import pytest

from pmg_magic import parse, report
from pmg_magic.base.errors import Location, text_columns
from pmg_magic.base.printing import printable
from pmg_magic.render.typeset.math_tree import Atom, Grid
from pmg_magic.reports.options import SECTIONS


def printed(monkeypatch, value, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="\n")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        print(value() if callable(value) else value, flush=True)
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_every_section_prints_in_words(monkeypatch, encoding):
    result = report("for n in 1, 2; theta(n, 1, 1); 1 -- 1 : 2", show=SECTIONS, minimize="phi")
    text = printed(monkeypatch, result, encoding)
    assert "lambda" in text
    assert "\\" not in text


def test_columns_stay_in_line(monkeypatch):
    lines = printed(monkeypatch, report("theta(1, 1, 1)", show="invariants"), "cp1252").splitlines()
    (epsilon,) = (line for line in lines if line.startswith("epsilon"))
    assert epsilon.index("5/9") == lines[0].index("value")


def test_only_what_cannot_be_encoded_changes(monkeypatch):
    assert (
        printed(monkeypatch, lambda: printable("é τ L₁₂ 中 文"), "cp1252") == "é tau L_12 \\u4e2d \\u6587\n"
    )
    assert printed(monkeypatch, lambda: printable("é τ L₁₂"), "utf-8") == "é τ L₁₂\n"


def test_invariants_print_on_a_windows_console(monkeypatch):
    text = printed(monkeypatch, parse("theta(1, 1, 1)").invariants(), "cp1252")
    assert [line.split()[1] for line in text.splitlines() if line.startswith("tau")] == ["7/36"]
    assert "lambda" in text and "\\" not in text and "?" not in text


# Vowel signs above and below a letter take no column, though Unicode gives these no combining class.
@pytest.mark.parametrize(
    ("text", "columns"), [("กิน", 2), ("ที่นี่", 2), ("कुल", 2), ("मैं", 1), ("中文", 4), ("L⁺", 2), ("τ\x01กิน", 3)]
)
def test_widths_in_a_terminal(text, columns):
    assert text_columns(text) == columns


def test_carets_stand_under_their_word_after_thai_and_hindi():
    line = "กิน -- कुल : ?"
    assert (
        Location(line, len(line) - 1, len(line)).excerpt().split("\n")[1] == " " * len("  ab -- cd : ") + "^"
    )


def test_a_matrix_keeps_its_columns_around_thai_and_hindi():
    rows = [[Atom(text, text, text, 1)] for text in ("กิน", "कुल", "abc")]
    assert Grid(rows).text().split("\n") == ["[  กิน ]", "[  कुल ]", "[ abc ]"]
