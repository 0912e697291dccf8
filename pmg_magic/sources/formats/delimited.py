"""CSV, TSV and columns separated by spaces, as a table."""

from __future__ import annotations

import csv
import io
import re
from itertools import islice

from pmg_magic.base.errors import FormatError
from pmg_magic.core.graph.builder import enforce_edge_count

from .cells import CellTable, is_number, tidy
from .numerals import plain_numerals

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_DECLARATION = re.compile(r'"?sep=([\t;|, ])"?[^\S\n]*(?=\n)', re.IGNORECASE)
_CONTENT_LINE = re.compile(r"^[^\S\n]*+[^\s#%].*", re.MULTILINE)
_SPACED_WITH_DECIMAL_COMMA = re.compile(r"\s*[^\s,]+\s+[^\s,]+(?:\s+-?[0-9]+(?:,[0-9]+)?)+\s*")
_SAMPLE_LINES = 200


def split_table(text: str) -> CellTable:
    # A bound from below, so that too long a list is refused before its rows take memory.
    blank_lines = 2 * text.count("\n\n") + text.count("\n#") + text.count("\n%")
    enforce_edge_count(text.count("\n") - blank_lines - _SAMPLE_LINES, "The table")
    text = plain_numerals(text)
    if declared := _DECLARATION.match(text):  # Excel's way of naming the separator
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator([line[0] for line in islice(_CONTENT_LINE.finditer(text), _SAMPLE_LINES)])
    if separator == " ":
        text = re.sub(r"[^\S\n ]", " ", text)
    if '"' in text:
        # Padding after a quotation mark is harmless, and one in a comment must not swallow the next lines.
        text = re.sub(rf'(?m)" +(?={re.escape(separator)}|$)', '"', text) if separator != " " else text
        text = re.sub(r"(?m)^ *[#%].*", lambda comment: comment[0].replace('"', ""), text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    marks = [mark for mark in "#%" if separator == " " and mark in text]  # of a comment after a row
    rows, numbers, number = [], [], 1
    try:
        for cells in reader:
            for mark in marks:
                if mark in cells[1:]:
                    cells = cells[: cells.index(mark, 1)]
            if cells := tidy(cells):
                rows.append(cells)
                numbers.append(number)
            number = reader.line_num + 1
    except csv.Error as error:
        raise FormatError(
            f"Row {number} cannot be split into cells ({error}). Check its quotation marks."
        ) from None
    return CellTable(rows, numbers, f"separated by {_SEPARATORS[separator]}", separator)


def _separator(lines: list[str]) -> str:
    """The first that divides half of the lines, not counting a title's."""
    bare = [re.sub('"[^"]*"', "x", line) for line in lines]
    body = bare[min(len(bare) // 2, 10) :]
    for separator in _SEPARATORS:
        divided = [line for line in body if separator in line.strip()]
        if not divided or 2 * len(divided) < len(body):
            continue
        if separator == "," and all(map(_SPACED_WITH_DECIMAL_COMMA.fullmatch, divided)):
            return " "
        if separator == "\t" and _is_aligned_by_eye(bare):
            return " "
        return separator
    return " "


def _is_aligned_by_eye(lines: list[str]) -> bool:
    """Whether there are three words on each line, with tabs and spaces between them as they came."""
    words = [line.split() for line in lines]
    is_regular = all(len(line.strip().split("\t")) == 3 for line in lines)
    return not is_regular and all(len(w) == 3 for w in words) and all(is_number(w[2]) for w in words[1:])
