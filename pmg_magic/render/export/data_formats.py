"""CSV, JSON and pandas. Exact values stay exact: as text in the syntax of lengths, or as SymPy values."""

from __future__ import annotations

import csv
import io
import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from flint import fmpq

from pmg_magic.algebra.block_sums import BlockSum
from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.algebra.values import Value, approximate, of_scalar, public
from pmg_magic.base.errors import ExportError
from pmg_magic.base.progress import progress
from pmg_magic.dsl.plans import CurveCase
from pmg_magic.render.sections.rows import parameter_names, title_of
from pmg_magic.render.typeset.formulas import FLOAT_DIGITS, value_math
from pmg_magic.reports.results import Results
from pmg_magic.reports.rows import RowResult
from pmg_magic.sources.formats.json_format import FORMAT_HEADER, encode_graph

from . import records
from .closed_forms import closed_form_member, closed_form_sheet
from .curves import curve_record, curve_sheets, row_record
from .extremes import extreme_records
from .proofs import proof_member, proof_sheets
from .records import DECIMAL_DIGITS, Datum, Record, Sheet

#: How the first cell of our CSV files starts. A comment line would trip the programs that read them.
CSV_MARK = "pmg_magic:"
_OWN_COLUMN = re.compile(
    r"name|length|betti_number|liu_type|place_degree|clusters|(minimum|maximum|proof|group)\w*|\w*error|\w+_(decimal|bound|slack|per_length)"
)
_PLAIN_NUMBER = re.compile(r"-[0-9./]+(e-?[0-9]+)?")
_QUOTED_FIRST_CELL = re.compile(r'\A"((?:[^"]|"")*)"')
_WITHOUT_QUOTING = str.maketrans(',"\r\n', ";'  ")
_STARTS_FORMULA = re.compile(r"\s*[-=+@＝＋－＠]|[\t\r]")


def _text(value: Value) -> str:
    return str(value) if isinstance(value, fmpq) else value_math(value).text()


def _parameters(row: RowResult | CurveCase) -> Record:
    return {name: of_scalar(value) for name, value in row.parameters.items()}


def _records(report: Results, decimals: bool) -> Sheet:
    """A row for each graph: what it is, its sizes, and whichever values are one number a graph."""
    options, rows = report.options, report.rows
    bounds = records.bounds(rows, options) if rows and "bounds" in options.show else [{}] * len(rows)
    by_row = []
    for row, row_bounds, extreme in zip(rows, bounds, extreme_records(rows, options.goal), strict=True):
        record = records.sizes(row) | row_record(row, options)
        if not decimals:  # a frame's columns are named like attributes, also when they are per length
            plain = {name.removesuffix("_per_length"): value for name, value in row_bounds.items()}
            row_bounds = {"lambda_" if name == "lambda" else name: value for name, value in plain.items()}
        for name, value in records.invariants(row, options).items():
            if decimals:
                name = records.column_name(name, options.per_length)
                record[name] = value
                if not isinstance(value, float | Decimal | int | str) and not row.data.symbols:
                    record[f"{name}_decimal"] = approximate(value, DECIMAL_DIGITS)
            else:
                record[name] = value
        for name, value in row.columns.items():
            name = f"{name} (column)" if _OWN_COLUMN.fullmatch(name) else name
            record[name] = value
            if decimals and not isinstance(value, float | Decimal) and not row.data.symbols:
                record[f"{name}_decimal"] = approximate(value, DECIMAL_DIGITS)
        by_row.append(record | row_bounds | extreme | records.error(row))
    columns = sorted(
        dict.fromkeys(name for r in by_row for name in r), key=lambda name: name.endswith("error")
    )
    parameters = parameter_names(rows)
    has_names = any(row.name for row in rows)
    heads = [f"{name} (parameter)" if name in (*columns, "name") else name for name in parameters]
    lines = [
        [
            *([row.name] if has_names else []),
            *map(_parameters(row).get, parameters),
            *map(record.get, columns),
        ]
        for row, record in zip(rows, by_row, strict=True)
    ]
    return Sheet("row", [*(["name"] if has_names else []), *heads, *columns], lines)


def _csv_cell(datum: Datum) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    if datum is None:
        return ""
    text = datum if isinstance(datum, str) else str(datum) if isinstance(datum, int) else _text(datum)
    if not _STARTS_FORMULA.match(text) or _PLAIN_NUMBER.fullmatch(text):
        return text
    return f"'{text}" if isinstance(datum, str) else f"({text})"


def _csv_sheets(report: Results) -> Iterator[Sheet]:
    options, rows = report.options, report.rows
    others = [
        sheet._replace(name=f"{sheet.name} of {title_of(row, number)}") if len(rows) > 1 else sheet
        for number, row in enumerate(rows, 1)
        for sheet in records.graph_sheets(row, options, len(rows) == 1)
    ]
    is_alone = not others and options.show != ("proof",)
    if is_alone or options.goal or {"invariants", "bounds", "clusters", "group"} & set(options.show):
        table = _records(report, decimals=True)
        yield Sheet(table.name, ["", *table.columns], [[n, *line] for n, line in enumerate(table.rows, 1)])
    yield from others
    yield from curve_sheets(report.curves, options)
    if report.proof:
        yield from proof_sheets(report.proof, rows)
    if report.closed_form:
        yield closed_form_sheet(report.closed_form, options.only, options.per_length)


def to_csv(report: Results) -> str:
    """Each table starts with a cell that names it. Several stand one under another, a blank line apart."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    for sheet in _csv_sheets(report):
        if output.tell():
            writer.writerow([])
        writer.writerow([CSV_MARK + sheet.name, *map(_csv_cell, sheet.columns[1:])])
        with progress(len(sheet.rows), "Writing") as advance:
            for line in sheet.rows:
                writer.writerow(map(_csv_cell, line))
                advance(1)
    return output.getvalue()


def csv_bytes(text: str) -> bytes:
    """Excel reads UTF-8 only after a byte order mark. ASCII needs none, and other programs prefer none."""
    if text.isascii():
        return text.encode()
    # A reader that keeps the mark would miss a quotation mark behind it, so the first cell must need none.
    text = _QUOTED_FIRST_CELL.sub(lambda cell: cell[1].translate(_WITHOUT_QUOTING), text)
    return text.encode("utf-8-sig", "replace")


def _json_value(datum: Datum) -> int | float | str | None:
    if datum is None or isinstance(datum, int | str):
        return datum
    if isinstance(datum, float):
        return float(f"{datum:.{FLOAT_DIGITS}g}") if math.isfinite(datum) else None
    return _text(datum)


def _json_record(record: Record) -> dict[str, object]:
    return {name: _json_value(datum) for name, datum in record.items()}


def to_json(report: Results, mark: str) -> str:
    options, rows = report.options, report.rows
    bounds = records.bounds(rows, options) if rows and "bounds" in options.show else [{}] * len(rows)
    lines = []
    with progress(len(rows), "Writing") as advance:
        for row, row_bounds, extreme in zip(rows, bounds, extreme_records(rows, options.goal), strict=True):
            invariants = {name.rstrip("_"): value for name, value in records.invariants(row, options).items()}
            entry: dict[str, object] = {
                "name": row.name,
                "parameters": _json_record(_parameters(row)),
                "graph": encode_graph(row.data),
                **_json_record(records.sizes(row) | row_record(row, options)),
                "arithmetic": {"mode": row.arithmetic.mode, "digits": row.arithmetic.digits},
                "per_length": options.per_length,
                "invariants": _json_record(invariants),
                **({"columns": _json_record(dict(row.columns))} if row.columns else {}),
                **({"bounds": _json_record(row_bounds)} if row_bounds else {}),
                **_json_record(extreme | records.error(row)),
            }
            for sheet in records.graph_sheets(row, options, len(rows) == 1):
                values = [list(map(_json_value, line)) for line in sheet.rows]
                entry[sheet.name] = {"columns": sheet.columns, "rows": values}
            lines.append(_json_object(entry, "    "))
            advance(1)
    head: dict[str, object] = {**FORMAT_HEADER, "comment": mark, "notes": report.notes}
    if report.curves:
        head["curves"] = [
            {"name": curve.name, "parameters": _json_record(_parameters(curve))}
            | _json_record(curve_record(curve, options))
            for curve in report.curves
        ]
    if report.proof:
        head["proof"] = proof_member(report.proof)
    if report.closed_form:
        head["closed_form"] = closed_form_member(report.closed_form, options.only, options.per_length)
    return _json_object(head, "").removesuffix("\n}") + ',\n  "rows": [\n' + ",\n".join(lines) + "\n  ]\n}\n"


def _json_object(entry: Mapping[str, object], indent: str) -> str:
    """A member a line: `indent=` would give every number of a matrix a line of its own."""
    members = (
        f"{indent}  {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}"
        for key, value in entry.items()
    )
    return f"{indent}{{\n" + ",\n".join(members) + f"\n{indent}}}"


def to_pandas(report: Results) -> Any:
    try:
        import pandas
    except ImportError:
        raise ExportError(
            "to_pandas needs pandas. Run `pip install pandas`, or export a .csv file."
        ) from None
    table = _records(report, decimals=False)
    return pandas.DataFrame([_public(line) for line in table.rows], columns=list(table.columns))


def _public(line: Sequence[Datum]) -> list[object]:
    computed = (fmpq, Decimal, RationalFunction, BlockSum)
    return [public(datum) if isinstance(datum, computed) else datum for datum in line]
