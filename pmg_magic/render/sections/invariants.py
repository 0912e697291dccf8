"""The invariants: of one graph a line each, and of several a row each."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

import sympy
from flint import fmpq

from pmg_magic.algebra.block_sums import Split
from pmg_magic.algebra.values import of_scalar
from pmg_magic.core.evaluation.invariants import Invariants, value_of
from pmg_magic.render.typeset import glyphs
from pmg_magic.render.typeset.document import DASH, Block, Page, Paragraph
from pmg_magic.render.typeset.formulas import length_letter, value_math

from .rows import apart_from, cut_note, data_in, keys_of, refusal_in, sentence, shown_count, symbols_in
from .tables import Entry, Line, TableMaker, Written, quantity_table

if TYPE_CHECKING:
    from pmg_magic.reports.options import Options
    from pmg_magic.reports.rows import Row


def available(results: Invariants, names: Sequence[str]) -> Sequence[str]:
    """If K is not effective there is only τ, whatever was asked for."""
    return ("tau",) if results._refusal else names


def length_entry(results: Invariants) -> Entry:
    """ℓ. As a float it is a sum of what was typed, and needs no trailing zeros."""
    length = value_of(results, "length")
    return value_math(length) if isinstance(length, float) else length


def of_one_graph(
    results: Invariants,
    names: Sequence[str],
    page: Page,
    symbols: Collection[sympy.Symbol] = (),
    title: str | None = None,
) -> list[Block]:
    if isinstance(tau := value_of(results, "tau"), Split):
        symbols = {*symbols, *(s for generator in tau.length.ring.generators for s in generator.free_symbols)}
    length = length_letter(symbols)
    quantities = [(length, length_entry(results)), (glyphs.BETTI_NUMBER, fmpq(results._betti_number))]
    if not results._refusal:
        quantities.append((glyphs.GENUS, value_of(results, "genus")))
    quantities += [
        (glyphs.invariant(name, results.is_per_length, length), value_of(results, name))
        for name in available(results, names)
    ]
    letters, values = zip(*quantities, strict=True)
    table = quantity_table(
        page,
        symbols,
        list(zip(apart_from(symbols, letters), values, strict=True)),
        [f"Invariants of the pm-graph{f' {title}' if title else ''}."],
    )
    return [table, Paragraph([sentence(results._refusal)])] if results._refusal else [table]


def of_several(every_row: Sequence[Row], options: Options, page: Page) -> list[Block]:
    """With the drawings come the sizes e, v, g and ℓ; without them the table is just the invariants."""
    heads, keys = keys_of(every_row)
    count = shown_count(page, len(every_row))
    rows, keys = every_row[:count], keys[:count]
    maker = TableMaker(page, symbols_in(rows), [heads, *keys])
    names = options.only if "invariants" in options.show else ()
    has_sizes = "graph" in options.show
    has_genus = has_sizes and any(data_in(row).genus != data_in(row).betti_number for row in rows)
    entries = [_invariants(row, names, maker) for row in rows]
    has_length = has_sizes or maker.formulas.uses_length
    letters = [glyphs.EDGE_COUNT, glyphs.VERTEX_COUNT, glyphs.BETTI_NUMBER] * has_sizes
    letters += [glyphs.GENUS] * has_genus + [maker.formulas.length] * has_length
    letters += [glyphs.invariant(name, options.per_length, maker.formulas.length) for name in names]
    heads += apart_from(symbols_in(rows), letters)
    lines = []
    for row, key, invariants in zip(rows, keys, entries, strict=True):
        data = data_in(row)
        sizes: list[Entry] = []
        if row._results is not None:
            counts = (data.edge_count, data.vertex_count, data.betti_number)
            sizes += [*map(fmpq, counts)] * has_sizes
            sizes += [of_scalar(data.genus)] * has_genus
            sizes += [length_entry(row._results)] * has_length
        lines.append(Line(key, [*sizes, *invariants], refusal_in(row) if names or row.error else None))
    caption = "Invariants of the pm-graphs." if names else "Edges, vertices, genus and length of the graphs."
    table = maker.make(
        heads,
        lines,
        [caption],
        decimals_below=page.is_screen and not any(data_in(row).symbols for row in rows),
    )
    return [table, *cut_note(count, len(every_row), "rows")]


def _invariants(row: Row, names: Sequence[str], maker: TableMaker) -> list[Entry]:
    """Those that may use the letter ℓ are written now, since it then needs a column."""
    if row._results is None:
        return []
    present = available(row._results, names)
    values: dict[str, Entry] = {name: value_of(row._results, name) for name in names if name in present}
    splits = {name: value for name, value in values.items() if isinstance(value, Split)}
    formulas = maker.formulas.write(list(splits.values()))
    values |= zip(splits, map(Written, formulas, splits.values()), strict=True)
    return [values.get(name, DASH) for name in names]
