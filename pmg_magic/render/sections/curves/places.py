"""The table by place: a row for each, with its graph, its type and its invariants."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.values import Value, of_scalar
from pmg_magic.core.bounds import edges_by_type
from pmg_magic.core.graph.data import GraphData
from pmg_magic.dsl.plans import CurveCase
from pmg_magic.render.sections.captions import ending
from pmg_magic.render.sections.columns import column_entries, column_head, column_names
from pmg_magic.render.sections.invariants import length_entry
from pmg_magic.render.sections.rows import apart_from, cut_note, refusal_in, shown_count, symbols_in
from pmg_magic.render.sections.tables import Entry, Line, TableMaker
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import (
    ATLAS_COLUMN,
    DASH,
    Block,
    Equations,
    Page,
    Paragraph,
    Prose,
    Thumbnail,
)
from pmg_magic.render.typeset.math_tree import Math
from pmg_magic.reports.options import Options
from pmg_magic.reports.results import Results
from pmg_magic.reports.rows import RowResult
from pmg_magic.sources.curves.hyperelliptic import Hyperelliptic
from pmg_magic.sources.curves.models import Model
from pmg_magic.sources.curves.modular import Modular
from pmg_magic.sources.curves.study import Reduction

from .notation import base_field, curve_keys, curve_math, place_math, polynomial_math

_WIDEST_PLACE = 5.0  # in em; a longer polynomial gets a letter
_WIDEST_IN_PROSE = 22.0
_MOST_PARALLEL_EDGES = 8
_LARGEST_PLAIN_DENOMINATOR = 10_000


def is_of_curves(report: Results) -> bool:
    """Whether every row is a place of a curve, so that the table by place stands for the usual one."""
    return bool(report.curves) and all(isinstance(row.origin, Reduction) for row in report.rows)


def node_lengths(data: GraphData) -> dict[int, Value]:
    """δ₀, and δᵢ for each type of bridge that occurs."""
    lengths = list(data.lengths)
    return {i: of_scalar(scalars.add(lengths[e] for e in edges)) for i, edges in edges_by_type(data).items()}


def curve_words(model: Model) -> Prose:
    """The curve within a sentence. A long equation would not break there, and stands by itself."""
    formula = curve_math(model)
    return [formula] if formula.width <= _WIDEST_IN_PROSE else ["the curve"]


def introduction(report: Results, page: Page) -> list[Block]:
    """Which curve it is, and exactly what its graphs are."""
    models = [curve.study.model for curve in report.curves]
    place = "place" if any(model.is_over_q_t for model in models) else "prime"
    valuation = (
        atoms.notation("v(p) = 1", "v(p) = 1", 3.7) if place == "prime" else "valuation 1 for a uniformizer"
    )
    meaning: Prose = [
        f"The graph at a {place} is that of the stable model over an algebraic closure, with ",
        valuation,
        ".",
    ]
    if len(models) > 1:
        return [Paragraph(meaning)]
    (model,) = models
    formula = curve_math(model)
    facts: Prose = [f" has genus {model.genus} over ", base_field(model), ". ", *meaning]
    if isinstance(model, Modular):
        return [Paragraph(["The modular curve ", formula, *facts])]
    if formula.width <= _WIDEST_IN_PROSE:
        return [Paragraph(["The curve ", formula, *facts])]
    assert isinstance(model, Hyperelliptic)
    left, right = map(polynomial_math, model.sides)
    return [Equations(page.equations([(left, right)])), Paragraph(["This curve", *facts])]


def places_section(report: Results, options: Options, page: Page) -> list[Block]:
    if not report.rows:
        return []
    rows = report.rows[: shown_count(page, len(report.rows))]
    heads, keys, polynomials = _keys(rows, report.curves)
    is_drawn = "graph" in options.show
    maker = TableMaker(page, symbols_in(rows), [heads, *keys], ATLAS_COLUMN if is_drawn else 0)
    names = options.only if "invariants" in options.show else ()
    columns = {**_facts(rows, is_drawn), **_values(rows, names, options, maker.formulas.length)}
    own = column_names(report.rows)
    lines = [
        Line(key, [*(column[index] for column in columns.values()), *column_entries(row, own)])
        if row.invariants
        else Line(key, [], refusal_in(row))
        for index, (row, key) in enumerate(zip(rows, keys, strict=True))
    ]
    table = maker.make(
        [*heads, *apart_from(symbols_in(rows), list(columns)), *map(column_head, own)],
        lines,
        _caption(report, maker.formulas.length if names and options.per_length else None),
        decimals_below=page.is_screen and any(_is_hard_to_read(e) for line in lines for e in line.entries),
    )
    table = replace(table, definitions=[*page.equations(polynomials), *table.definitions])
    return [table, *cut_note(page, len(rows), len(report.rows), "rows")]


def _is_hard_to_read(entry: Entry) -> bool:
    """Decimals double the width of the table, so they come only with long fractions."""
    return isinstance(entry, fmpq) and entry.q > _LARGEST_PLAIN_DENOMINATOR


def _reduction(row: RowResult) -> Reduction:
    assert isinstance(row.origin, Reduction)
    return row.origin


def _keys(
    rows: Sequence[RowResult], curves: Sequence[CurveCase]
) -> tuple[list[Math], list[list[Math]], list[tuple[Math, Math]]]:
    """The heads of the key columns, each row's keys, and the polynomials that got letters."""
    heads, by_curve = curve_keys(curves) if len(curves) > 1 else ([], [[]])
    of_curve = {at: key for curve, key in zip(curves, by_curve, strict=True) for at in curve.study.reductions}
    keys: list[list[Math]] = []
    polynomials: list[tuple[Math, Math]] = []
    for at in map(_reduction, rows):
        place = place_math(at.place)
        if at.model.is_over_q_t and at.place.weight > 1 and place.width > _WIDEST_PLACE:
            polynomials.append((atoms.symbol(f"P_{len(polynomials) + 1}"), place))
            place = polynomials[-1][0]
        keys.append([*of_curve[at], place])
    names = {list(row.parameters)[-1] for row in rows}
    return [*heads, atoms.word(names.pop() if len(names) == 1 else "place")], keys, polynomials


def _facts(rows: Sequence[RowResult], is_drawn: bool) -> dict[Math, list[Entry]]:
    """The columns that describe the graph, by their heads."""
    reductions = [_reduction(row) for row in rows]
    columns: dict[Math, list[Entry]] = {}
    if any(at.model.is_over_q_t for at in reductions):
        columns[atoms.Words("degree")] = [
            at.place.weight if at.model.is_over_q_t else DASH for at in reductions
        ]
    if is_drawn:
        columns[atoms.Words("graph")] = [_graph_entry(row.data) for row in rows]
    if any(at.liu_type for at in reductions):
        columns[atoms.Words("type")] = [
            atoms.Words(at.liu_type) if at.liu_type else DASH for at in reductions
        ]
    columns[glyphs.BETTI_NUMBER] = [fmpq(row.data.betti_number) for row in rows]
    deltas = [node_lengths(row.data) for row in rows]
    types = sorted({i for delta in deltas for i in delta})
    if types != [0]:  # without bridges, δ₀ is ℓ
        columns |= {atoms.symbol(f"δ_{i}"): [delta.get(i, fmpq(0)) for delta in deltas] for i in types}
    return columns


def _graph_entry(data: GraphData) -> Math:
    """Many parallel edges, as X₀(N) has, would hide their lengths in a small drawing. They are counted."""
    is_bundle = data.vertex_count == 2 and all(tail != head for tail, head in data.ends())
    if not is_bundle or data.edge_count <= _MOST_PARALLEL_EDGES or data.symbols:
        return Thumbnail(data)
    genera = ", ".join(map(str, data.q))
    counts = ", ".join(
        f"{count:,} of length {length}" for length, count in sorted(Counter(data.lengths).items())
    )
    return atoms.Words(f"q = {genera}; edges: {counts}")


def _values(
    rows: Sequence[RowResult], names: Sequence[str], options: Options, length: Math
) -> dict[Math, list[Entry]]:
    results = [row.invariants for row in rows]
    columns = {length: [length_entry(found) if found else DASH for found in results]}
    for name in names:
        head = glyphs.invariant(name, options.per_length, length)
        columns[head] = [found.value(name) if found else DASH for found in results]
    return columns


def _caption(report: Results, length: Math | None) -> Prose:
    curves = report.curves
    subject = curve_words(curves[0].study.model) if len(curves) == 1 else [f"{len(curves):,} curves"]
    has_types = any(curve.study.model.genus == 2 for curve in curves)
    return [
        "The reduction graphs of ",
        *subject,
        " and their invariants",
        *ending(length, column_names(report.rows)),
        " The type is Liu's, and the" if has_types else " The",
        " first Betti number ",
        glyphs.BETTI_NUMBER,
        " is the potential toric rank.",
    ]
