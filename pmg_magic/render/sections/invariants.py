"""The invariants: of one graph a line each, and of several a row each."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from flint import fmpq

from pmg_magic.algebra.block_sums import BlockSum
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.values import Value, of_scalar
from pmg_magic.core.evaluation.invariants import InvariantValues
from pmg_magic.render.typeset import glyphs
from pmg_magic.render.typeset.document import DASH, Block, Page, Paragraph
from pmg_magic.render.typeset.formulas import length_letter, value_math
from pmg_magic.reports.options import Options
from pmg_magic.reports.rows import RowResult

from .captions import caption_of, subject_of
from .columns import column_entries, column_entry, column_head, column_names
from .rows import apart_from, cut_note, keys_of, refusal_in, sentence, shown_count, symbols_in
from .tables import Entry, Line, TableMaker, Written, quantity_table


def available(results: InvariantValues, names: Sequence[str]) -> Sequence[str]:
    """If K is not effective there is only τ, whatever was asked for."""
    return ("tau",) if results.refusal else names


def length_entry(results: InvariantValues) -> Entry:
    """ℓ. As a float it is a sum of what was typed, and needs no trailing zeros."""
    length = results.value("length")
    return value_math(length) if isinstance(length, float) else length


def of_one_graph(
    results: InvariantValues,
    names: Sequence[str],
    page: Page,
    symbols: Collection[sympy.Symbol] = (),
    subject: str = "the pm-graph",
    columns: Mapping[str, Value] | None = None,
) -> list[Block]:
    """The user's `columns` follow the invariants."""
    columns = columns or {}
    if isinstance(tau := results.value("tau"), BlockSum):
        symbols = {*symbols, *(s for generator in tau.length.ring.generators for s in generator.free_symbols)}
    length = length_letter(symbols)
    quantities = [(length, length_entry(results)), (glyphs.BETTI_NUMBER, fmpq(results.betti_number))]
    if not results.refusal:
        quantities.append((glyphs.GENUS, results.value("genus")))
    quantities += [
        (glyphs.invariant(name, results.is_per_length, length), results.value(name))
        for name in available(results, names)
    ]
    letters, values = zip(*quantities, strict=True)
    lines = list(zip(apart_from(symbols, letters), values, strict=True))
    lines += [(column_head(name), column_entry(value)) for name, value in columns.items()]
    caption = caption_of(
        "Invariants",
        subject,
        length if results.is_per_length else None,
        list(columns),
    )
    table = quantity_table(page, symbols, lines, caption)
    return [table, Paragraph([sentence(results.refusal)])] if results.refusal else [table]


def of_lone_row(row: RowResult, options: Options, page: Page, subject: str | None = None) -> list[Block]:
    if row.invariants is None:
        return [Paragraph([refusal_in(row) or ""])]
    return of_one_graph(
        row.invariants, options.only, page, symbols_in([row]), subject_of([row], subject), row.columns
    )


def of_several(
    every_row: Sequence[RowResult], options: Options, page: Page, subject: str | None = None
) -> list[Block]:
    """With the drawings come the sizes e, v, g and ℓ; without them the table is just the invariants."""
    heads, keys = keys_of(every_row)
    count = shown_count(page, len(every_row))
    rows, keys = every_row[:count], keys[:count]
    maker = TableMaker(page, symbols_in(rows), [heads, *keys])
    names = options.only if "invariants" in options.show else ()
    has_sizes = "graph" in options.show
    has_genus = has_sizes and any(row.data.genus != row.data.betti_number for row in rows)
    columns = column_names(every_row)
    entries = [_values(row, names, columns, maker) for row in rows]
    has_length = has_sizes or maker.formulas.uses_length
    letters = [glyphs.EDGE_COUNT, glyphs.VERTEX_COUNT, glyphs.BETTI_NUMBER] if has_sizes else []
    if has_genus:
        letters.append(glyphs.GENUS)
    if has_length:
        letters.append(maker.formulas.length)
    letters += [glyphs.invariant(name, options.per_length, maker.formulas.length) for name in names]
    heads += apart_from(symbols_in(rows), letters)
    heads += map(column_head, columns)
    lines = []
    for row, key, invariants in zip(rows, keys, entries, strict=True):
        data = row.data
        sizes: list[Entry] = []
        if row.invariants is not None:
            if has_sizes:
                sizes += map(fmpq, (data.edge_count, data.vertex_count, data.betti_number))
            if has_genus:
                sizes.append(of_scalar(data.genus))
            if has_length:
                sizes.append(length_entry(row.invariants))
        lines.append(Line(key, [*sizes, *invariants], refusal_in(row) if names or row.error else None))
    caption = caption_of(
        "Invariants" if names else "Edges, vertices, genus and length",
        subject_of(every_row, subject),
        maker.formulas.length if names and options.per_length else None,
        columns,
    )
    table = maker.make(
        heads,
        lines,
        caption,
        decimals_below=page.is_screen and not any(row.data.symbols for row in rows),
    )
    return [table, *cut_note(page, count, len(every_row), "rows")]


def _values(row: RowResult, names: Sequence[str], columns: Sequence[str], maker: TableMaker) -> list[Entry]:
    """Those that may use the letter ℓ are written now, since it then needs a column."""
    if row.invariants is None:
        return []
    present = available(row.invariants, names)
    entries: list[Entry] = [row.invariants.value(name) if name in present else DASH for name in names]
    entries += column_entries(row, columns)
    splits = {index: entry for index, entry in enumerate(entries) if isinstance(entry, BlockSum)}
    for index, formula in zip(splits, maker.formulas.write(list(splits.values())), strict=True):
        entries[index] = Written(formula, splits[index])
    return entries
