"""Printing where standard output is not Unicode."""

import io
import sys

import pytest

from pmg_magic import report
from pmg_magic.base.printing import printable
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
