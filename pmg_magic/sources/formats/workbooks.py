"""Excel workbooks, through openpyxl."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING

from pmg_magic.base.errors import FormatError, PMGraphError, explaining
from pmg_magic.base.wording import listed, shown
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import LengthOptions, plain_name

from .cells import CellTable, tidy
from .decoding import enforce_size
from .headings import header_ends
from .numerals import plain_numerals
from .tables import read_table

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet.worksheet import Worksheet

_SHEET_ROWS = 1_048_576  # Excel's own bound; openpyxl would count up to any row that a file names


def read_workbook(content: bytes, kind: str | None, options: LengthOptions) -> list[GraphData]:
    """A graph for each sheet with a header of an edge list; if none has one, for each sheet in use."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            enforce_size(sum(member.file_size for member in archive.infolist()), "Unpacked, the workbook")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            sheets = _tables(content)
    except PMGraphError:
        raise
    except Exception as error:  # openpyxl has no root error, and a damaged file can raise nearly any
        raise FormatError(
            f"This cannot be opened as an Excel workbook ({shown(error)}). Save it as .xlsx or CSV."
        ) from None
    if not sheets:
        raise FormatError("The workbook is empty. Give one edge in each row, such as p, q, 2.")
    headed = [name for name, table in sheets.items() if any(map(header_ends, table.rows[:20]))]
    chosen = headed or list(sheets)
    notes = []
    if skipped := [name for name in sheets if name not in chosen]:
        notes.append(f"These sheets have no header of an edge list, and were skipped: {listed(skipped)}.")
    graphs = []
    for name in chosen:
        with explaining(f"Sheet {shown(name)}"):
            data = read_table(sheets[name], kind, options).noting(*notes)
        graphs.append(replace(data, name=plain_name(name)) if len(chosen) > 1 else data)
    return graphs


def _tables(content: bytes) -> dict[str, CellTable]:
    import openpyxl

    tables, results = {}, None
    for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, keep_links=False).worksheets:
        rows, formulas = {}, set[tuple[int, int]]()
        for number, cells in _rows(sheet):
            formulas.update((number, column) for column, cell in enumerate(cells) if cell.data_type == "f")
            rows[number] = list(map(_text, cells))
        if formulas:
            results = results or openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for number, cells in _rows(results[sheet.title]):
                for column, cell in enumerate(cells):
                    if (number, column) in formulas:
                        is_computed = cell.value is not None or cell.data_type == "str"
                        rows[number][column] = _text(cell) if is_computed else _refuse_formula(sheet, cell)
        filled = {number: texts for number, row in rows.items() if (texts := tidy(row))}
        if filled:
            tables[sheet.title] = CellTable(
                list(filled.values()), list(filled), f"from the sheet {shown(sheet.title)}"
            )
    return tables


def _rows(sheet: Worksheet) -> Iterator[tuple[int, tuple[ReadOnlyCell, ...]]]:
    sheet.reset_dimensions()  # some programs declare too few rows
    return (
        (number, cells) for number, cells in enumerate(islice(sheet.iter_rows(), _SHEET_ROWS), 1) if cells
    )


def _refuse_formula(sheet: Worksheet, cell: ReadOnlyCell) -> str:
    raise FormatError(
        f"The formula in cell {cell.coordinate} of the sheet {shown(sheet.title)} has never been computed. "
        "Open the workbook in a spreadsheet program, and save it."
    )


def _text(cell: ReadOnlyCell) -> str:
    value = cell.value
    if not isinstance(value, float):
        return "" if value is None else plain_numerals(str(value))
    if "?/" in cell.number_format:  # typed and shown as a fraction, but stored as a float
        fraction = Fraction(value).limit_denominator(10**4)
        if abs(fraction - value) <= abs(value) * 1e-14:
            return str(fraction)
    return str(int(value)) if value.is_integer() and abs(value) < 1e15 else repr(value)
