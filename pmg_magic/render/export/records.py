"""A report's values as plain rows and columns, for programs: behind CSV, JSON and pandas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from pmg_magic.algebra import scalars
from pmg_magic.algebra.values import Value, of_scalar
from pmg_magic.base.errors import LimitError, PMGraphError
from pmg_magic.core.evaluation.bounds import BoundValues
from pmg_magic.core.evaluation.measures import canonical_divisor
from pmg_magic.core.evaluation.potential import green_diagonal
from pmg_magic.core.evaluation.steps import steps
from pmg_magic.render.sections.extremes import bounds_of
from pmg_magic.render.sections.invariants import available
from pmg_magic.render.sections.matrices import KINDS, matrix_of
from pmg_magic.render.sections.quantities import measures_of
from pmg_magic.render.sections.rows import refusal_in, sentence
from pmg_magic.reports.options import Options
from pmg_magic.reports.rows import RowResult

#: A computed value, a count, text, or None where there is nothing.
Datum: TypeAlias = Value | int | str
Record: TypeAlias = dict[str, Datum]

DECIMAL_DIGITS = 15  # of the decimal beside an exact value
_MOST_COUNT_BITS = 1023  # pandas, and many readers of JSON, fail on an integer that no float can hold


class Sheet(NamedTuple):
    name: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Datum]]


def column_name(name: str, per_length: bool) -> str:
    return name.rstrip("_") + ("_per_length" if per_length else "")


def sizes(row: RowResult) -> Record:
    data = row.data
    genus = scalars.whole_number(data.genus)
    return {
        "edges": data.edge_count,
        "vertices": data.vertex_count,
        "betti_number": data.betti_number,
        "genus": of_scalar(data.genus) if genus is None or genus.bit_length() > _MOST_COUNT_BITS else genus,
        "length": row.invariants.value("length") if row.invariants else None,
    }


def invariants(row: RowResult, options: Options) -> Record:
    """By the names of their attributes."""
    results = row.invariants
    present = available(results, options.only) if results else ()
    return {name: results.value(name) if results and name in present else None for name in options.only}


def bounds(rows: Sequence[RowResult], options: Options) -> list[Record]:
    return [
        {"bounds_error": sentence(found)} if isinstance(found, PMGraphError) else _bounds_record(found)
        for found in bounds_of(rows, options.per_length)
    ]


def _bounds_record(found: BoundValues) -> Record:
    record = {f"delta_{edge_type}": length for edge_type, length in found.delta.items()}
    for name, (value, bound, slack) in (("phi", found.phi), ("lambda", found.lambda_)):
        record |= {name: value, f"{name}_bound": bound, f"{name}_slack": slack}
    return {column_name(name, found.is_per_length): value for name, value in record.items()}


def error(row: RowResult) -> Record:
    return {"error": message} if (message := refusal_in(row)) else {}


def graph_sheets(row: RowResult, options: Options, is_alone: bool) -> list[Sheet]:
    """The sections that are a table for each graph. Among several graphs, one that has none says why."""
    sheets = []
    for section in () if row.error else options.show:
        try:
            sheets += _section(section, row)
        except PMGraphError as refusal:
            if is_alone or isinstance(refusal, LimitError):
                raise
            sheets.append(Sheet(section, ["error"], [[sentence(refusal)]]))
    return sheets


def _matrix(name: str, vertices: Sequence[object], entries: Sequence[Sequence[Value]]) -> Sheet:
    names = list(map(str, vertices))
    return Sheet(name, ["vertex", *names], [[n, *line] for n, line in zip(names, entries, strict=True)])


def _section(section: str, row: RowResult) -> list[Sheet]:
    data, arithmetic = row.data, row.arithmetic
    if section in KINDS:
        model, entries = matrix_of(section, data, arithmetic)
        return [_matrix(section, model.vertices, entries)]
    if section == "divisor":
        return [
            Sheet(
                section,
                ["vertex", "K"],
                list(zip(map(str, data.vertices), canonical_divisor(data), strict=True)),
            )
        ]
    if section == "steps":
        found = steps(data, arithmetic)
        terms = [(f"T{n}", value) for n, value in enumerate([*found.tau_terms, *found.theta_terms], 1)]
        results = [(name.rstrip("_"), value) for name, value in found.results.items()]
        return [
            _matrix("laplacian", found.adequate.vertices, found.laplacian),
            _matrix("pinv", found.adequate.vertices, found.pseudo_inverse),
            Sheet(section, ["quantity", "value"], [*terms, *results]),
        ]
    if section not in ("measures", "green"):
        return []
    lengths = data.lengths.map(of_scalar)
    edges: list[list[Datum]] = [
        [str(data.vertices[tail]), str(data.vertices[head]), length]
        for (tail, head), length in zip(data.ends(), lengths, strict=True)
    ]
    if section == "green":
        lines = [[*edge, *c] for edge, c in zip(edges, green_diagonal(data, arithmetic), strict=True)]
        return [Sheet(section, ["from", "to", "length", "constant", "x", "x^2"], lines)]
    measures = measures_of(data, arithmetic)
    lines = [
        ["mass", str(v), None, None, *(m.masses[i] for m in measures)] for i, v in enumerate(data.vertices)
    ]
    lines += [["density", *edge, *(m.densities[i] for m in measures)] for i, edge in enumerate(edges)]
    kinds = ["canonical", "admissible"][: len(measures)]
    return [Sheet(section, ["kind", "from", "to", "length", *kinds], lines)]
