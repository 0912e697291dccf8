"""Plain text, for a terminal."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Iterable, Sequence

from pmg_magic.base.errors import text_columns
from pmg_magic.render.drawing.pictures import described, filled, in_a_cell, in_words
from pmg_magic.render.typeset.document import (
    Atlas,
    AtlasEntry,
    Block,
    Cell,
    Equation,
    Equations,
    Figure,
    Illustration,
    Note,
    Plot,
    Table,
    prose_text,
)
from pmg_magic.render.typeset.math_tree import Grid, Math

COLUMNS = 100
_GAP = 3
_MARKS = re.compile(r" [-+=] |/(?=\()|[()]")


def write(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(write_block, blocks))


def write_block(block: Block) -> str:
    if isinstance(block, Table):
        block = block.drawn(in_a_cell)
        widths = block.widths(lambda formula: max(map(text_columns, _wrapped(formula, _room(block)))))
        panels = [_table(panel) for panel in block.panels(COLUMNS, widths, _GAP)]
        return "\n\n".join([*panels, _where(block.definitions)] if block.definitions else panels)
    if isinstance(block, Equations):
        return _where(block.equations) if block.are_definitions else _equations(block.equations)
    if isinstance(block, Atlas):
        return "\n\n".join(block.written(_entry))
    if isinstance(block, Illustration):
        return described(block)
    if isinstance(block, Figure | Plot):
        return "\n".join(map(_filled, described(block).splitlines()))
    if isinstance(block, Note):
        return textwrap.indent(block.text, "!! ") if block.is_caution else block.text
    return prose_text(block.prose)


def _filled(text: str) -> str:
    return "\n".join(map(str.rstrip, filled(text, COLUMNS, "  ")))


def _wrapped(formula: Math, room: int) -> list[str]:
    return formula.text().split("\n") if isinstance(formula, Grid) else _broken(formula.text(), room)


def _broken(text: str, room: int) -> list[str]:
    """Lines that break before a sign or a fraction's stroke, in as few brackets as possible."""
    lines, start = [], 0
    while len(text) - start > room:
        end, depth, least = start + room - 2, 0, math.inf
        for mark in _MARKS.finditer(text, start, end):
            depth += {"(": 1, ")": -1}.get(mark[0], 0)
            if mark[0] not in "()" and mark.start() > start + room // 4 and depth <= least:
                end, least = mark.start(), depth
        lines.append(text[start:end])
        start = end
    lines.append(text[start:])
    return [lines[0], *("  " + line.lstrip() for line in lines[1:])]


def _room(table: Table) -> int:
    return COLUMNS - 12 * table.keys


def _aligned(text: str, width: int, align: str) -> str:
    spare = width - text_columns(text)
    left = {"l": 0, "c": spare // 2, "r": spare}[align]
    return " " * left + text + " " * (spare - left)


def _entry(entry: AtlasEntry) -> str:
    title = _filled(entry.name.text() + (f": {in_words(entry.data)}" if entry.data else ""))
    parts = title, _equations(entry.equations, "  "), entry.message and _filled(entry.message)
    return "\n".join(filter(None, parts))


def _rejoined(lines: Cell) -> str:
    """Lines that were broken for print are too long or too short as text."""
    return lines[0].text() + "".join(line.text().removeprefix("  ") for line in lines[1:])


def _cell(cell: Cell, room: int) -> list[str]:
    if len(cell) > 1 and all(line.text().startswith("  ") for line in cell[1:]):  # one formula, continued
        return _broken(_rejoined(cell), room)
    return [text for line in cell for text in _wrapped(line, room)]


def _table(table: Table) -> str:
    rows = [[_cell(cell, _room(table)) for cell in row.cells] for row in table.rows]
    heads = [column.head.text() for column in table.columns]
    widths = [
        max(
            text_columns(head),
            *(text_columns(text) for row in rows for cell in row[i : i + 1] for text in cell),
            0,
        )
        for i, head in enumerate(heads)
    ]
    aligns = ["r" if column.align == "r" else "l" for column in table.columns]

    def joined(texts: Sequence[str]) -> str:
        return (" " * _GAP).join(map(_aligned, texts, widths, aligns))

    lines = [joined(heads), joined(["─" * width for width in widths])]
    for row, cells in zip(table.rows, rows, strict=True):
        lines += [joined([c[i] if i < len(c) else "" for c in cells]) for i in range(max(map(len, cells)))]
        if row.message:
            start = lines.pop() if len(cells) == table.keys else joined([""] * table.keys)
            lines.append(start + " " * _GAP + row.message)
    return "\n".join(line.rstrip() for line in lines)


def _equations(equations: Sequence[Equation], indent: str = "") -> str:
    width = max((text_columns(equation.left.text()) for equation in equations), default=0)
    lines = []
    for left, right in equations:
        text = _rejoined(right)
        first, *rest = text.split("\n") if "\n" in text else _broken(text, COLUMNS - width - 3 - len(indent))
        lines.append(f"{indent}{_aligned(left.text(), width, 'r')} = {first}")
        lines += [" " * (len(indent) + width + 3) + text for text in rest]
    return "\n".join(lines)


def _where(definitions: Sequence[Equation]) -> str:
    return "where\n" + _equations(definitions, "  ")
