"""What a table's cells mean, after spreadsheets and local habits have had their way with them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from pmg_magic.algebra.conversion import Vertex, vertex_from_text
from pmg_magic.base.errors import FormatError, InvalidLengthError, brief
from pmg_magic.base.wording import shown
from pmg_magic.sources.objects.attributes import PLACEHOLDER


class CellTable(NamedTuple):
    """Rows that are not empty, of text without blanks around it, and without empty cells at their ends."""

    rows: list[list[str]]
    numbers: list[int]  # of each row, as its owner sees them
    source: str  # such as "separated by commas"
    separator: str = ""
    values: Mapping[str, object] = {}  # cells that stand for Python objects
    is_headed: bool = False  # whether the first row is known to be a header

    def without(self, count: int) -> CellTable:
        return self._replace(rows=self.rows[count:], numbers=self.numbers[count:])


_MONTH = (
    "(?:jan(?:uary?|v|vier)?|feb(?:ruary?|rero)?|mar(?:ch|s|t|zo)?|märz?|mrz|apr(?:il)?|may(?:o|ıs)?|mai"
    "|jun[eio]?|junio|jul[yi]?|julio|aug(?:ust)?|sept?(?:ember|embre|iembre)?|o[ck]t(?:ober|obre|ubre)?"
    "|nov(?:ember|embre|iembre)?|de[cz](?:ember)?|ene(?:ro)?|abr(?:il)?|févr?(?:ier)?|avr(?:il)?|ocak?"
    "|şub(?:at)?|nis(?:an)?)"
)
_DATE = re.compile(
    rf"""(?: [0-9]{{1,2}}([-/.])[0-9]{{1,2}}\1[0-9]{{2}}(?:[0-9]{{2}})?
           | [0-9]{{4}}([-/.])[0-9]{{1,2}}\2[0-9]{{1,2}} )(?:[ T].*)?
      | [0-9]{{1,2}}[-/. ]+{_MONTH}\.?(?:[-/., ]+[0-9]{{2,4}})?
      | {_MONTH}[-/. ]+[0-9]{{1,4}}(?:[-/., ]+[0-9]{{2,4}})?
      | 0[0-9][-/][0-9]{{1,2}} | [0-9]{{1,2}}[-/]0[0-9] | [0-9]+月[0-9]+日""",
    re.IGNORECASE | re.VERBOSE,
)
_WHOLE_FLOAT = re.compile(r"-?(?:[0-9]{1,17}[.,]0{1,2}|[0-9]{1,17}\.0{4,}|[0-9]\.[0-9]{6,20}e\+[01][0-9])")
_DECIMAL_COMMA = re.compile(r"[-−+]?[0-9]*,[0-9]+(?:[eE][-+]?[0-9]+)?")
_DECIMAL_POINT = re.compile(r"[-−+]?[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"[-−+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[-−+]?[1-9][0-9]{0,2}([.,'’\s])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))


def tidy(cells: list[str]) -> list[str]:
    if not "".join(cells).isascii():
        cells = [unicodedata.normalize("NFC", cell).translate(_INVISIBLE) for cell in cells]
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-−+]?[0-9.,/]*[0-9]\.?(?:[eE][-+]?[0-9]+)?", cell))


def vertex_of(cell: str) -> Vertex:
    """A column of floats writes the vertex 1 as 1.0."""
    if _WHOLE_FLOAT.fullmatch(cell) and (number := Decimal(cell.replace(",", "."))) == int(number):
        return int(number)
    return vertex_from_text(cell)


def number_texts(first_rows: Mapping[str, int], separator: str) -> tuple[dict[str, str], list[str]]:
    """Each cell in the expression syntax, and notes. `first_rows` says where each cell first occurs."""
    for cell, row in first_rows.items():
        if PLACEHOLDER.fullmatch(cell):
            found = (
                f"has {shown(cell)} where a number belongs" if cell else "has an empty cell among filled ones"
            )
            raise InvalidLengthError(f"Row {row} {found}. Fill in its value.")
        if _DATE.fullmatch(cell):
            raise InvalidLengthError(
                f"Row {row} has {shown(cell)}, which looks like a date: spreadsheets make one of a fraction "
                "such as 1/2. Format the column as text, and type the value again."
            )
    commas = [cell for cell in first_rows if "," in cell and _DECIMAL_COMMA.fullmatch(cell)]
    points = [cell for cell in first_rows if "." in cell and _DECIMAL_POINT.fullmatch(cell)]
    decimals = {*commas, *points}
    grouped = [match for cell in first_rows if cell not in decimals and (match := _GROUPED.fullmatch(cell))]
    # Those who separate cells by semicolons are those who write 1.234 for 1234.
    doubtful = _in_doubt(commas, True, bool(points) or any(match[1] == "," for match in grouped))
    doubtful += _in_doubt(points, separator == ";", bool(commas) or any(match[1] == "." for match in grouped))
    if doubtful:
        cell = doubtful[0]
        raise FormatError(
            f"Row {first_rows[cell]} has {shown(cell)}, which can be read in two ways. "
            f"Write {re.sub('[.,]', '', cell)} or {cell.replace(',', '.')}0."
        )
    changed = {cell: cell.replace(",", ".") for cell in commas}
    changed |= {match[0]: match[0].replace(match[1], "").replace(",", ".") for match in grouped}
    examples = [*commas[:1], *(match[0] for match in grouped[:1])]
    notes = [f"{shown(cell)} was read as {brief(changed[cell])}." for cell in examples]
    return {cell: changed.get(cell, cell) for cell in first_rows}, notes


def _in_doubt(cells: list[str], needs_witness: bool, is_contradicted: bool) -> list[str]:
    """The cells whose mark may separate thousands. A cell such as 0,5 is a witness that it does not."""
    if not (needs_witness or is_contradicted):
        return []
    doubtful = [cell for cell in cells if _MAYBE_THOUSANDS.fullmatch(cell)]
    return doubtful if is_contradicted or len(doubtful) == len(cells) else []
