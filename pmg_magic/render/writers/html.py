"""HTML that needs no script, no TeX and no style sheet, and takes its colours from the page."""

from __future__ import annotations

import base64
import html
from collections.abc import Iterable, Sequence

from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.drawing.figure import Image
from pmg_magic.render.drawing.pictures import described, image_of, in_words, is_drawable, small_image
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
    TableRow,
)
from pmg_magic.render.typeset.escaping import html_text
from pmg_magic.render.typeset.math_tree import Atom, Math

_FONT = "font-family:'STIX Two Text',STIXGeneral,Cambria,'Times New Roman',serif"
_TABLE = (
    f"border-collapse:collapse;margin:6px auto 16px;color:inherit;font-size:15px;table-layout:auto;{_FONT}"
)
_PIXELS_IN_EM = 16
_RULED = "border-top:2px solid;border-bottom:2px solid"
# A notebook would let the formulas squeeze the drawing.
_DRAWING_ROOM = ";min-width:156px;width:156px"
# A translucent amber suits light and dark pages alike.
_CAUTION = "margin:6px 0;padding:6px 12px;border-left:5px solid #e69500;background:#e6950026;color:inherit"
_PLAIN_ROW = '<tr style="background:none">'
_ALIGN = {"l": "left", "c": "center", "r": "right"}
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>body {{ max-width: 56em; margin: 2em auto; padding: 0 1em; font-size: 16px; {font} }}</style>
</head>
<body>
{body}
</body>
</html>
"""


def page(body: str, title: str) -> str:
    return _PAGE.format(title=html.escape(title), font=_FONT, body=body)


def write(blocks: Iterable[Block], width: float, screen: bool) -> str:
    return "\n".join(write_block(block, width, screen) for block in blocks)


def write_block(block: Block, width: float, screen: bool) -> str:
    if isinstance(block, Table):
        table = block.drawn(lambda data: [_thumbnail(data, screen)])
        return _panels(table.panels(width, table.widths())) + _where(table.definitions)
    if isinstance(block, Equations):
        return (
            _where(block.equations) if block.are_definitions else _equations([[e] for e in block.equations])
        )
    if isinstance(block, Atlas):
        entries = "".join(block.written(lambda entry: _entry(entry, screen)))
        return f'<table style="{_TABLE};{_RULED}">{entries}</table>'
    if isinstance(block, Figure) and not is_drawable(block):
        return "".join(f"<p>{html_text(line)}</p>" for line in described(block).splitlines())
    if isinstance(block, Figure | Illustration | Plot):
        return centred(image_tag(image_of(block, _format(screen), screen), described(block), screen))
    if isinstance(block, Note):
        return _note(block)
    return (
        f"<p><b>{prose(block.prose)}</b></p>"
        if isinstance(block, Heading)
        else f"<p>{prose(block.prose)}</p>"
    )


def _note(note: Note) -> str:
    if note.is_caution:
        return f'<blockquote style="{_CAUTION}"><strong>{html_text(note.text)}</strong></blockquote>'
    return f"<p><small>{html_text(note.text)}</small></p>"


def prose(parts: Prose) -> str:
    return "".join(
        html_text(part)
        if isinstance(part, str)
        else f'<span style="font-size:15px;{_FONT}">{part.html()}</span>'
        for part in parts
    )


def centred(content: str) -> str:
    """As MathJax centres the tables."""
    return f'<p style="text-align:center">{content}</p>'


def _format(screen: bool) -> str:
    """An untrusted notebook refuses SVG."""
    return "png" if screen else "svg"


def image_tag(picture: Image, description: str, screen: bool) -> str:
    source = (
        f"data:image/{'png' if screen else 'svg+xml'};base64,{base64.b64encode(picture.content).decode()}"
    )
    return f'<img src="{source}" width="{picture.width}" alt="{html.escape(description)}">'


def _thumbnail(data: GraphData, screen: bool) -> Math:
    picture = small_image(data, _format(screen), screen)
    # A notebook would let the other cells squeeze the drawing.
    room = f"display:inline-block;vertical-align:middle;width:{picture.width}px"
    tag = f'<span style="{room}">{image_tag(picture, in_words(data), screen)}</span>'
    return Atom("", "", tag, picture.width / _PIXELS_IN_EM)


def _td(content: str, align: str, style: str = "padding:3px 9px", tag: str = "td", span: int = 1) -> str:
    wraps = "white-space" in style
    style = f"text-align:{_ALIGN[align]};max-width:none;{'' if wraps else 'white-space:nowrap;'}{style}"
    columns = f" colspan={span}" if span > 1 else ""
    return f'<{tag}{columns} style="{style}">{content}</{tag}>'


def _lines(cell: Cell) -> str:
    return "<br>".join(line.html() for line in cell)


def _panels(panels: Sequence[Table]) -> str:
    """Several fill a frame that is as wide as the widest, with their key columns in line."""
    if len(panels) == 1:
        return _table(panels[0])
    tables = "\n".join(_table(panel, ";width:100%", ";width:1%") for panel in panels)
    return f'<div style="display:table;margin:auto">{tables}</div>'


def _table(table: Table, width: str = "", key_width: str = "") -> str:
    style = "padding:4px 9px;font-weight:normal;border-bottom:1px solid"
    heads = "".join(
        _td(column.head.html(), column.align, style + (key_width if index < table.keys else ""), "th")
        for index, column in enumerate(table.columns)
    )
    body = "\n".join(_row(row, table) for row in table.rows)
    content = f"<thead>{_PLAIN_ROW}{heads}</tr></thead><tbody>\n{body}</tbody>"
    return f'<table style="{_TABLE};{_RULED}{width}">{content}</table>'


def _row(row: TableRow, table: Table) -> str:
    cells = "".join(
        _td(_lines(cell), column.align) for cell, column in zip(row.cells, table.columns, strict=False)
    )
    if not row.message:
        return f"{_PLAIN_ROW}{cells}</tr>"
    if len(row.cells) > table.keys:
        cells += f"</tr>{_PLAIN_ROW}{'<td></td>' * table.keys}"
    style = "padding:3px 9px;white-space:normal"
    message = _td(f"<em>{html_text(row.message)}</em>", "l", style, span=len(table.columns) - table.keys)
    return f"{_PLAIN_ROW}{cells}{message}</tr>"


def _equations(lines: Sequence[Sequence[Equation]], margin: str = "2px auto") -> str:
    columns = max(map(len, lines), default=1)
    rows = []
    for line in lines:
        cells = ""
        for index, (left, right) in enumerate(line):
            style = "vertical-align:baseline;padding:1px 0"
            cells += _td(left.html(), "r", f"{style} 1px {24 * index}px")
            right_side = "&nbsp;=&nbsp;" + _lines(right).replace("<br>", "<br>&emsp;")
            cells += _td(right_side, "l", style, span=2 * (columns - len(line)) + 1)
        rows.append(f"{_PLAIN_ROW}{cells}</tr>")
    return f'<table style="{_TABLE};margin:{margin}">{"".join(rows)}</table>' if rows else ""


def _where(definitions: Sequence[Equation]) -> str:
    return f"<p>where</p>{_equations([[e] for e in definitions])}" if definitions else ""


def _entry(entry: AtlasEntry, screen: bool) -> str:
    left = f"<b>{entry.name.html()}</b>"
    if entry.data:
        left += "<br>" + _thumbnail(entry.data, screen).html()
    right = _equations([*entry.formulas, *([equation] for equation in entry.definitions)], "2px 0")
    right += f"<em>{html_text(entry.message)}</em>" if entry.message else ""
    style = "padding:6px 9px;vertical-align:middle;border-top:1px solid #8886;white-space:normal"
    cells = _td(left, "c", style + _DRAWING_ROOM if entry.data else style) + _td(right, "l", style)
    return f"{_PLAIN_ROW}{cells}</tr>\n"
