"""LaTeX for a notebook: `$$` and `array`, which MathJax, KaTeX and nbconvert's PDF export all read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pmg_magic.render.drawing.pictures import in_a_cell
from pmg_magic.render.typeset.atoms import Words
from pmg_magic.render.typeset.document import (
    GUTTER,
    Atlas,
    AtlasEntry,
    Block,
    Column,
    Equation,
    Equations,
    Heading,
    Note,
    Paragraph,
    Prose,
    Table,
    prose_text,
)
from pmg_magic.render.typeset.math_tree import EMPTY, Atom, Math, MathRow, break_lines

#: MathJax may refuse a formula of about 5,000 characters.
LONGEST_BLOCK = 4400
# Invisible, and a little higher and deeper than a fraction, so that no rule and no other line touches one.
_TALL_STRUT = r"\vphantom{\dfrac{\big|}{\big|}}"
_STRUT = r"\vphantom{\big|}"
_DEEP_STRUT = r"\vphantom{\underset{|}{x}}"
_ARRAY_GUTTER = 1.0
_POINTER = Atom(r"\blacktriangleright\;", "▶ ", "▶ ", 1.1)
_FAILED = Words("see below")


def write_block(block: Block, width: float) -> list[str]:
    """The formulas that make up a block. A picture has none."""
    if isinstance(block, Table):
        block = block.drawn(in_a_cell)
        panels = block.panels(width, block.widths())
        formulas = [formula for panel in panels for formula in _table(panel, len(panels) > 1)]
        for row in block.rows:
            if row.message:
                keys = ", ".join(line.text() for cell in row.cells[: block.keys] for line in cell)
                formulas += _prose([f"{keys}: {row.message}"], width)
        return formulas + _equations(block.definitions, "where")
    if isinstance(block, Equations):
        return _equations(block.equations, "where" if block.are_definitions else "")
    if isinstance(block, Atlas):
        return [
            formula for written in block.written(lambda entry: _entry(entry, width)) for formula in written
        ]
    if isinstance(block, Note):
        return _prose([_POINTER, block.text] if block.is_caution else [block.text], width)
    return _prose(block.prose, width) if isinstance(block, Heading | Paragraph) else []


def _cell(formula: Math) -> str:
    source = formula.render("mathjax")
    return rf"\displaystyle {source}" if formula.is_tall or r"\frac" in source else source


def _strut(cells: Sequence[str]) -> str:
    return _TALL_STRUT if any(cell.startswith(r"\displaystyle") for cell in cells) else _STRUT


def _arrays(layout: str, lines: Sequence[str], head: str = "", foot: str = "") -> Iterator[str]:
    start = 0
    while start < len(lines):
        end, size = start, len(head) + len(layout) + 60
        while end < len(lines) and (end == start or size + len(lines[end]) + 4 <= LONGEST_BLOCK):
            size += len(lines[end]) + 4
            end += 1
        body = " \\\\\n".join(lines[start:end])
        yield f"$$\\begin{{array}}{{{layout}}}\n{head}{body}{foot}\n\\end{{array}}$$"
        start = end


def _stretched(table: Table) -> Table:
    """Each head is made as wide as we reckon its column, so that all panels come out equally wide."""
    columns = list(table.columns)
    for index, width in list(enumerate(table.widths()))[table.keys :]:
        head, align, slack = columns[index]
        slack += GUTTER - _ARRAY_GUTTER
        if align == "r":  # integers, whose width is known exactly
            source = _space(width - head.width + slack / 2) + _cell(head) + _space(slack / 2)
        else:
            source = rf"\smash{{\underset{{\textstyle{_space(width + slack)}}}{{{_cell(head)}}}}}"
        columns[index] = Column(Atom(source, "", "", width + slack), align, slack)
    return replace(table, columns=columns)


def _space(width: float) -> str:
    return rf"\hspace{{{width:.2f}em}}" if width else ""


def _padded(source: str, column: Column) -> str:
    """A flush column keeps to the middle of its room."""
    space = _space(column.slack / 2)
    return {"l": space + source, "c": source, "r": source + space}[column.align]


def _table(table: Table, is_panel: bool) -> Iterator[str]:
    table = _stretched(table) if is_panel else table
    lines = []
    for row in table.rows:
        cells = [*row.cells, [_FAILED]] if len(row.cells) < len(table.columns) else row.cells
        for number, line in enumerate(row._replace(cells=cells).lines()):
            sources = list(map(_cell, line))
            is_last = number == max(map(len, cells)) - 1
            strut = _strut(sources)
            if number and strut != _TALL_STRUT:
                strut = _DEEP_STRUT if is_last else ""
            lines.append("{}" + " & ".join(map(_padded, sources, table.columns)) + strut)
    heads = " & ".join(_cell(column.head) for column in table.columns)
    layout = "".join(column.align for column in table.columns)
    return _arrays(layout, lines, f"\\hline\n{heads}{_STRUT} \\\\\n\\hline\n", " \\\\\n\\hline")


def _entry(entry: AtlasEntry, width: float) -> list[str]:
    title = prose_text([entry.name, f": {entry.message}" if entry.message else ""])
    return _prose([title], width) + _equations(entry.equations)


def _equations(equations: Sequence[Equation], lead: str = "") -> list[str]:
    """In one column, since two would put too much space before the equals sign."""
    lines, before = [], ""
    for left, (first, *rest) in equations:
        before = rf"\phantom{{{before}}}" if left is EMPTY else _cell(left)
        lines.append(f"{{}}{before} = {_cell(first)}{_strut([_cell(first)])}")
        lines += [rf"\quad {_cell(line)}{_TALL_STRUT if line.is_tall else ''}" for line in rest]
    return list(_arrays("l", [rf"\text{{{lead}}}", *lines] if lead and lines else lines))


def _prose(prose: Prose, width: float) -> list[str]:
    whole = MathRow(Words(part) if isinstance(part, str) else part for part in prose)
    return list(_arrays("l", ["{}" + _merged(line).render("mathjax") for line in break_lines(whole, width)]))


def _merged(line: Math) -> Math:
    """A line with each run of words in one piece."""
    parts: list[Math] = []
    for part in line.parts if isinstance(line, MathRow) else [line]:
        if parts and isinstance(last := parts[-1], Words) and isinstance(part, Words):
            parts[-1] = Words(last.words + part.words)
        else:
            parts.append(part)
    return MathRow(parts)
