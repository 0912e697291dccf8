"""The stable graphs of a genus, each with a small drawing beside its formulas."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.core.graph.blocks import bridges
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import (
    ATLAS_COLUMN,
    EQUALS,
    GUTTER,
    Atlas,
    AtlasEntry,
    Block,
    Equation,
    Page,
    Prose,
)
from pmg_magic.render.typeset.formulas import FormulaWriter, length_letter
from pmg_magic.render.typeset.terms import Glossary
from pmg_magic.reports.options import Options
from pmg_magic.reports.rows import RowResult
from pmg_magic.sources.catalog.stable_graphs import COUNTS

from .captions import ending
from .columns import column_head, column_names
from .invariants import available
from .rows import apart_from, cut_note, refusal_in, shown_count, symbols_in, title_of

_LEFT_SIDE = 2.0
_BETWEEN_PAIRS = 2.0


def is_atlas(rows: Sequence[RowResult]) -> bool:
    return len(rows) > 1 and all((row.data.family or ("",))[0] == "stable" for row in rows)


def atlas(rows: Sequence[RowResult], options: Options, page: Page) -> list[Block]:
    count = shown_count(page, len(rows))
    entries: list[Callable[[], AtlasEntry]] = [
        partial(_entry, row, number, options, page) for number, row in enumerate(rows[:count], 1)
    ]
    if page.is_screen:  # the page must know by now if anything was shortened
        entries = [partial(lambda entry: entry, make()) for make in entries]
    subject = _subject([row.data for row in rows])
    caption: Prose = [f"{subject}."]
    if "invariants" in options.show:
        length = length_letter(symbols_in(rows)) if options.per_length else None
        caption = [f"{subject} and their invariants", *ending(length, column_names(rows))]
    return [
        Atlas(entries, caption, 1 if page.is_screen else options.jobs),
        *cut_note(page, count, len(rows), "graphs"),
    ]


def _subject(graphs: Sequence[GraphData]) -> str:
    """What the graphs are. Only all the stable graphs of their genera go without a qualification."""
    genera = dict.fromkeys(data.family[1][0] for data in graphs if data.family)
    of_genus = f"of genus {' and '.join(map(str, genera))}"
    if any(data.family != ("stable", (data.genus,)) for data in graphs):
        return f"Pm-graphs made from stable graphs {of_genus} by changing q"
    count = len({(tuple(data.ends()), tuple(data.q)) for data in graphs})
    total = sum(COUNTS[genus] for genus in genera) if genera.keys() <= COUNTS.keys() else None
    if count == total:
        return f"Stable pm-graphs {of_genus}"
    is_trivalent = all(data.edge_count == 3 * data.genus - 3 for data in graphs)
    words = ["trivalent"] if is_trivalent else []
    words += [] if any(map(bridges, graphs)) else ["bridgeless"]
    words.append(f"stable pm-graphs {of_genus}")
    edge_counts = {data.edge_count for data in graphs}
    if len(edge_counts) == 1 and not is_trivalent:
        words.append("with 1 edge" if edge_counts == {1} else f"with {graphs[0].edge_count} edges")
    words.append(f"({count:,} of the {total:,} stable graphs)" if total else f"({count:,} graphs)")
    return " ".join(words).capitalize()


def _entry(row: RowResult, number: int, options: Options, page: Page) -> AtlasEntry:
    data, results, name = row.data, row.invariants, atoms.Words(title_of(row, number))
    drawn = data if "graph" in options.show else None
    if results is None:
        return AtlasEntry(name, drawn, [], [], refusal_in(row))
    width = page.width - ATLAS_COLUMN - GUTTER
    own_letters = list(map(sympy.Symbol, row.columns))
    formulas = FormulaWriter(Glossary([*data.symbols, *own_letters]), width - _LEFT_SIDE - EQUALS.width)
    names = available(results, options.only) if "invariants" in options.show else ()
    lefts = [formulas.length, *(glyphs.invariant(n, options.per_length, formulas.length) for n in names)]
    lefts = apart_from(own_letters, lefts)
    rights = formulas.write([results.value(name) for name in ("length", *names)])
    length, *equations = page.equations(list(zip(lefts, rights, strict=True)), width)
    own = zip(map(column_head, row.columns), formulas.write(list(row.columns.values())), strict=True)
    lines = [[length], *_paired(equations, width), *([line] for line in page.equations(list(own), width))]
    definitions = page.equations(formulas.glossary.definitions, width)
    return AtlasEntry(name, drawn, lines, definitions, refusal_in(row))


def _paired(equations: list[Equation], width: float) -> list[list[Equation]]:
    """Two to a line, as the paper has them, if they all fit so."""
    if len(equations) > 1 and all(len(equation.lines) == 1 for equation in equations):
        sides = (equations[::2], equations[1::2])
        needed = sum(
            max(e.left.width for e in side) + EQUALS.width + max(e.lines[0].width for e in side)
            for side in sides
        )
        if needed + _BETWEEN_PAIRS <= width:
            return [equations[start : start + 2] for start in range(0, len(equations), 2)]
    return [[equation] for equation in equations]
