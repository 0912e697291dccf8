"""The rows of a matrix, as computer algebra systems print it and as LaTeX has it."""

from __future__ import annotations

import math
import re
from typing import TypeAlias

from pmg_magic.base.errors import FormatError
from pmg_magic.base.wording import shown

from .brackets import BLANK, items_of, split_at
from .numerals import plain_numerals
from .wolfram_expressions import translate

#: The rows, of which there are none if there is no matrix, and the offset where they end.
Rows: TypeAlias = tuple[list[list[str]], int]

# What is copied along with a matrix: M =, M :=, PARI's %1 = or Out[3]=
_LEAD = rf"{BLANK}(?:(?:Out\[[0-9]+\](?://\w+)?|%?\w+) *(?::?=|(?<=\]):)\s*)?"
_NAME = r"(?:\w+\.)?(?:\w*Matrix|matrix|Mat|array) *"
_LATEX_START = (
    r"(?:(?:\\\[|\$\$?)\s*)?(?:\\left *[(\[]\s*)?"
    r"\\begin\{(?:[pbB]?matrix|smallmatrix|array)\*?\}"
)
_LATEX = re.compile(
    rf"{_LATEX_START}(?:\s*[\[{{][lcr| ]+[\]}}])?(.*?)\\end\{{\w+\*?\}}"
    r"(?:\s*\\right *[)\]])?(?:\s*\\\]| *\$\$?(?!\w))?",
    re.DOTALL,
)
_SEMICOLONS = re.compile(r"\[([^][;]*+(?:;[^][;]*+)++|[^][,\n]++(?:\n[^][,\n]*+)++)\]")
_BARRED_ROW = re.compile(r"\s*(?:\{[-0-9, ]+\} *)?[|⎡⎢⎣]([^|⎤⎥⎦\n]*)[|⎤⎥⎦](?=[^\S\n]*(?:[\n;#]|\Z))")
_MACAULAY2_TYPE = re.compile(r"[\s0-9]*o[0-9]+ : Matrix.*")
_PRINTED_ROW = re.compile(r"\s*\[([^][,;\n]*)\]")
_NUMBER_ROW = re.compile(
    rf"{BLANK}((?:[-+−]?[0-9.][0-9./]*+(?:(?:e| ?E)[-+]?[0-9]+)?(?:(?:,|[^\S\n])++|(?![-+−])))++)"
    r"(?:#.*)?(?=[\n;]|\Z)"
)
#: The start of what can be nothing but a matrix.
SURELY_MATRIX = re.compile(
    rf"{_LEAD}(?:{_NAME}(?:\([^][\n]*\[|\{{\s*\{{)|{_LATEX_START}|\[\s*[-\w][^][;#'\"]*+;|\[[^][,\n#]++\n[^][,]*+\]"
    r"|[|⎡] *[-0-9][^|\n]*[|⎤] *(?:\n|\Z))"
)


def matrix_rows(text: str) -> Rows:
    """The matrix that `text` begins with."""
    lead = re.match(rf"{_LEAD}(?:{_NAME}(?=[({{]))?", text)
    start = lead.end() if lead else 0
    for read in (_latex_rows, _barred_rows, _semicolon_rows, _printed_rows, _nested_rows, _number_rows):
        rows, end = read(text, start)
        if rows:
            return [list(map(plain_numerals, row)) for row in rows], end
    return [], start


def spaced_rows(text: str) -> list[list[str]]:
    """The rows without commas between them that `text` begins with."""
    return _number_rows(text, 0)[0] or _printed_rows(text, 0)[0]


def _spaced_entries(row: str) -> list[str]:
    # The + and - inside an entry stand between single spaces, and a leading minus is set close up.
    return re.sub(r"(?<=\S) ([-+]) (?=\S)", r"\1", plain_numerals(row)).split()


def _latex_rows(text: str, start: int) -> Rows:
    found = _LATEX.match(text, start)
    if not found:
        return [], start
    lines = re.split(r"\\\\(?:\[[^]]*\])?|\\cr\b", re.sub(r"%.*|\\hline|\\phantom\{-\}", "", found[1]))
    return [[entry.strip() for entry in line.split("&")] for line in lines if line.strip()], found.end()


def _barred_rows(text: str, start: int) -> Rows:
    """As Macaulay2 prints a matrix, and SymPy's pprint."""
    rows, end = [], start
    while row := _BARRED_ROW.match(text, end):
        if "|" in row[0] and (word := re.search(r"[A-Za-z][A-Za-z0-9]+", row[1])):
            raise FormatError(
                f"{shown(word[0])} could be one symbol, or Macaulay2's product or power. "
                "Paste what toString M prints."
            )
        rows.append(_spaced_entries(row[1]))
        end = row.end()
    trailer = _MACAULAY2_TYPE.match(text, end)
    return list(filter(None, rows)), trailer.end() if trailer else end


def _semicolon_rows(text: str, start: int) -> Rows:
    """PARI's [2, -2; -2, 2], and MATLAB's and Julia's [2 -2; -2 2]."""
    found = _SEMICOLONS.match(text, start)
    if not found:
        return [], start
    lines = filter(str.strip, re.split(";" if "," in found[1] else "[;\n]", found[1]))
    rows = [split_at(f"[{line}]", 0)[0] if "," in line else _spaced_entries(line) for line in lines]
    return rows, found.end()


def _printed_rows(text: str, start: int) -> Rows:
    """Rows in brackets without commas, as Sage and PARI print them; NumPy puts one more bracket around."""
    outer = re.compile(r"\[(?=\s*\[)").match(text, start)
    rows, end = [], outer.end() if outer else start
    while row := _PRINTED_ROW.match(text, end):
        rows.append(_spaced_entries(row[1]))
        end = row.end()
    rows = list(filter(None, rows))
    if not outer:
        return rows, end
    closing = re.compile(r"\s*\]").match(text, end)
    if closing:
        return rows, closing.end()
    # igraph has commas within its rows, but none between them.
    found = re.compile(r"\[((?:\s*\[[^][]*\])++)\s*\]").match(text, start)
    return (
        ([items_of(row) or [] for row in re.findall(r"\[.*?\]", found[1], re.S)], found.end())
        if found
        else ([], start)
    )


def _nested_rows(text: str, start: int) -> Rows:
    if not text.startswith(("[", "{", "("), start):
        return [], start
    items, end = split_at(text, start)
    rows = [items_of(item) or [] for item in items]
    if text[start] == "(" and not (all(rows) and all(len(row) == len(rows) for row in rows) and rows[1:]):
        return _rows_of_call(items), end
    if text[start] == "{":
        entries = {entry: translate(entry) for entry in dict.fromkeys(entry for row in rows for entry in row)}
        rows = [[entries[entry] for entry in row] for row in rows]
    return (rows if all(rows) else []), end


def _rows_of_call(arguments: list[str]) -> list[list[str]]:
    """Of matrix(rows), matrix(ZZ, rows) or matrix(ZZ, 2, 2, entries)."""
    lists = [argument for argument in arguments if argument.startswith(("[", "{", "("))]
    if len(lists) != 1:
        return [arguments] if arguments == ["0"] else [items_of(row) or [] for row in lists]  # PARI's Mat(0)
    if re.match(r"(?:GF|FiniteField|Zmod|Integers|IntegerModRing)\(\w", arguments[0]):
        raise FormatError(f"The entries of a matrix over {shown(arguments[0])} are not real. Lift it to ZZ.")
    rows = matrix_rows(lists[0])[0]
    if not rows:
        entries = items_of(lists[0]) or []
        size = math.isqrt(len(entries)) or 1
        rows = [entries[i : i + size] for i in range(0, len(entries), size)]
    if any(argument.isdecimal() and argument != str(len(rows)) for argument in arguments):
        raise FormatError("This matrix's entries do not fill a square of the size given. Check both.")
    return rows


def _number_rows(text: str, start: int) -> Rows:
    rows: list[list[str]] = []
    end = start
    while row := _NUMBER_ROW.match(text, end + (bool(rows) and text.startswith(";", end))):
        rows.append(plain_numerals(row[1]).replace(",", " ").split())
        end = row.end()
    return rows, end
