"""L, L⁺ and the resistances: in brackets where that fits, and otherwise as a table in panels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pmg_magic.algebra.values import Value
from pmg_magic.core.evaluation import matrices
from pmg_magic.core.evaluation.arithmetic import Arithmetic
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.normalizer import adequate
from pmg_magic.render.typeset import glyphs
from pmg_magic.render.typeset.atoms import Words
from pmg_magic.render.typeset.document import (
    EQUALS,
    Block,
    Equation,
    Page,
    Paragraph,
    with_definitions,
)
from pmg_magic.render.typeset.formulas import FormulaWriter, terms_of
from pmg_magic.render.typeset.math_tree import EMPTY, Grid, Math
from pmg_magic.render.typeset.notation import counted_vertices, vertex_math
from pmg_magic.render.typeset.terms import Glossary, sum_of

from .effort import admit_writing, computed_for
from .rows import cut_note, shown_count
from .tables import Line, value_table

KINDS = {
    "laplacian": ("The discrete Laplacian", glyphs.LAPLACIAN),
    "pinv": ("The pseudo-inverse", glyphs.PSEUDO_INVERSE),
    "resistance": ("The resistances", glyphs.RESISTANCE),
}
_BUILDERS = {
    "laplacian": matrices.laplacian,
    "pinv": matrices.pseudo_inverse,
    "resistance": matrices.resistance_matrix,
}
_MOST_ON_SCREEN = 16
_MOST_IN_BRACKETS = 16
# MathJax may refuse a longer formula.
_LONGEST_SOURCE = 4000


def rows_shown(page: Page) -> int | None:
    """How many rows and columns of a matrix the page has room for. A file has room for all."""
    return shown_count(page, _MOST_ON_SCREEN) if page.is_screen else None


def matrix_of(
    kind: str, data: GraphData, arithmetic: Arithmetic, most_rows: int | None = None
) -> tuple[GraphData, list[list[Value]]]:
    """A matrix or its corner, and the graph whose vertices index it."""
    matrices.enforce_matrix_size(data.vertex_count)
    model = data if kind == "resistance" else adequate(data)
    entries = _BUILDERS[kind](model, arithmetic, min(model.vertex_count, most_rows or model.vertex_count))
    admit_writing(entries)
    return model, entries


def matrix_section(kind: str, data: GraphData, arithmetic: Arithmetic, page: Page) -> list[Block]:
    (model, entries), notes = computed_for(
        page, arithmetic, lambda chosen: matrix_of(kind, data, chosen, rows_shown(page))
    )
    blocks = matrix_blocks(kind, model, entries, page) + notes
    if model.vertex_count > data.vertex_count:
        added = model.vertex_count - data.vertex_count
        blocks.insert(
            0, Paragraph([f"Loops and parallel edges are subdivided, which adds {counted_vertices(added)}."])
        )
    return blocks


def matrix_blocks(kind: str, data: GraphData, entries: Sequence[Sequence[Value]], page: Page) -> list[Block]:
    title, letter = KINDS[kind]
    admit_writing(entries)
    size = shown_count(page, data.vertex_count, _MOST_ON_SCREEN)
    names = [vertex_math(vertex) for vertex in data.vertices[:size]]
    if size == data.vertex_count <= _MOST_IN_BRACKETS and max(name.width for name in names) < page.width / 3:
        left = glyphs.bracketed(letter) if kind == "resistance" else letter
        if equations := _in_brackets(left, data, entries, page):
            order: list[str | Math] = [part for name in names for part in (name, ", ")][:-1]
            return [Paragraph([f"{title}, with the vertices in the order ", *order, ":"]), *equations]
    lines = [Line([name], row[:size]) for name, row in zip(names, entries, strict=False)]
    # A name too long for the head of a column is known by the number of its row.
    heads = [name if name.width < page.width / 3 else Words(f"(row {i})") for i, name in enumerate(names, 1)]
    table = value_table(page, data.symbols, [EMPTY, *heads], lines, [f"{title} ", letter, "."])
    blocks: list[Block] = [Paragraph([f"{title} ", letter, ":"]), table] if page.is_screen else [table]
    return blocks + cut_note(page, size, data.vertex_count, "rows and columns", "csv")


def _diagonal(row: Sequence[Value], index: int, formula: Math) -> Math:
    """1/a + 1/(b + c) says more than the one fraction that it adds up to."""
    others = [term for other, entry in enumerate(row) if other != index for term in terms_of(entry)]
    conductances = sum_of(replace(term, coefficient=-term.coefficient) for term in others)
    return min(formula, conductances, key=lambda candidate: len(candidate.text()))


def _in_brackets(left: Math, data: GraphData, entries: Sequence[Sequence[Value]], page: Page) -> list[Block]:
    """Nothing, if the matrix is too wide even with letters for its long polynomials."""
    size, room = len(entries), page.width - left.width - EQUALS.width
    for width in (room, room / size + 1) if data.symbols else (room,):
        formulas = FormulaWriter(Glossary(data.symbols), width)
        flat = formulas.write([entry for row in entries for entry in row])
        rows = [flat[start : start + size] for start in range(0, len(flat), size)]
        if left is glyphs.LAPLACIAN and data.symbols:
            for index, row in enumerate(entries):
                rows[index][index] = _diagonal(row, index, rows[index][index])
        grid = Grid(rows)
        if grid.width <= room and len(grid.latex()) <= _LONGEST_SOURCE:
            definitions = page.equations(formulas.glossary.definitions)
            return with_definitions([Equation(left, [grid])], definitions)
    return []
