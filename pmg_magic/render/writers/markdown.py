"""Markdown with pipe tables and `$` math, as GitHub, Jupyter and pandoc read it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pmg_magic.render.drawing.pictures import described, in_a_cell, in_words
from pmg_magic.render.typeset.atoms import Words
from pmg_magic.render.typeset.document import (
    Atlas,
    AtlasEntry,
    Block,
    Cell,
    Equation,
    Equations,
    Figure,
    Heading,
    Illustration,
    Note,
    Plot,
    Prose,
    Table,
)
from pmg_magic.render.typeset.escaping import markdown_text
from pmg_magic.render.typeset.math_tree import Math, MathRow

_RULES = {"l": ":--", "c": ":-:", "r": "--:"}
_LINES_PER_DISPLAY = 20


def write(blocks: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, map(_block, blocks))) + "\n"


def _inline(formula: Math) -> str:
    if isinstance(formula, Words):
        return markdown_text(formula.words)
    source = formula.render("mathjax").strip()
    # A space before the closing dollar would keep it from closing.
    if source.endswith("\\"):
        source += " {}"
    return f"${source}$" if source else ""


def _prose(parts: Prose) -> str:
    return "".join(markdown_text(part) if isinstance(part, str) else _inline(part) for part in parts)


def _block(block: Block) -> str:
    if isinstance(block, Table):
        table = _table(block.drawn(in_a_cell))
        return "\n\n".join(filter(None, [table, _equations(block.definitions, "where\n\n")]))
    if isinstance(block, Equations):
        return _equations(block.equations, "where\n\n" if block.are_definitions else "")
    if isinstance(block, Atlas):
        return "\n\n".join(block.written(_entry))
    if isinstance(block, Illustration):
        return "\n".join(f"    {line}" for line in described(block).splitlines())  # a code block
    if isinstance(block, Figure | Plot):
        return "\n\n".join(map(markdown_text, described(block).splitlines()))
    if isinstance(block, Note):
        text = markdown_text(block.text)
        return f"> **{text}**" if block.is_caution else f"*{text}*"
    return f"**{_prose(block.prose)}**" if isinstance(block, Heading) else _prose(block.prose)


def _entry(entry: AtlasEntry) -> str:
    edges = markdown_text(in_words(entry.data)) if entry.data else ""
    parts = (
        f"**{_inline(entry.name)}**",
        edges,
        _equations(entry.equations),
        markdown_text(entry.message or ""),
    )
    return "\n\n".join(filter(None, parts))


def _cell(lines: Cell) -> str:
    """A name that was broken into lines is joined again, since Markdown wraps text by itself."""
    pieces = [piece for line in lines for piece in (line.parts if isinstance(line, MathRow) else [line])]
    words = [piece for piece in pieces if piece.text().strip() or isinstance(piece, Words)]  # no indents
    if all(isinstance(piece, Words) for piece in words):
        return markdown_text("".join(piece.text() for piece in words))
    return "<br>".join(map(_inline, lines))


def _table(table: Table) -> str:
    lines = [[_inline(column.head) for column in table.columns], [_RULES[c.align] for c in table.columns]]
    for row in table.rows:
        cells = list(map(_cell, row.cells))
        if row.message and len(cells) > table.keys:
            lines.append(cells)
            cells = [""] * table.keys
        cells += [f"*{markdown_text(row.message)}*"] if row.message else []
        lines.append(cells + [""] * (len(table.columns) - len(cells)))
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _equations(equations: Sequence[Equation], lead: str = "") -> str:
    lines = []
    for left, (first, *rest) in equations:
        lines.append(f"{left.render('mathjax')} &= {first.render('mathjax')}")
        lines += [f"&{line.render('mathjax')}" for line in rest]
    displays = [
        "$$\n\\begin{aligned}\n" + " \\\\\n".join(lines[i : i + _LINES_PER_DISPLAY]) + "\n\\end{aligned}\n$$"
        for i in range(0, len(lines), _LINES_PER_DISPLAY)
    ]
    return lead + "\n\n".join(displays) if displays else ""
