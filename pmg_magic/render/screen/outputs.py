"""A report as the outputs of a cell.

Formulas go as `text/latex`, which every front end typesets. HTML carries what TeX cannot: prose, long
tables, a failed row's message, and the atlas. It never holds TeX, which some front ends would leave raw.
"""

from __future__ import annotations

import base64
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeAlias

from pmg_magic.base.printing import printable
from pmg_magic.render.drawing.pictures import image_of, is_drawable
from pmg_magic.render.sections.report import blocks_of, titles
from pmg_magic.render.typeset.document import (
    SCREEN_WIDTH,
    Block,
    Equations,
    Figure,
    Heading,
    Illustration,
    Note,
    Page,
    Paragraph,
    Plot,
    Table,
)
from pmg_magic.render.writers import html, mathjax, text
from pmg_magic.reports.options import Options
from pmg_magic.reports.results import Results

#: Content by MIME type.
Bundle: TypeAlias = dict[str, str]
#: A MIME bundle and its metadata.
Output: TypeAlias = tuple[Bundle, dict[str, dict[str, int]]]

_COMPACT_WIDTH = 36.0


def screen_page(options: Options, width: float = SCREEN_WIDTH) -> Page:
    return Page(width, options.decimals, options.screen_terms, options.screen_rows)


def outputs(report: Results) -> list[Output]:
    options = report.options
    blocks = titles(report) + blocks_of(report, screen_page(options))
    if options.format == "text":
        return [({"text/plain": text.write(blocks)}, {})]
    shown: list[Output] = []
    for is_prose, found in groupby(blocks, lambda block: isinstance(block, Heading | Paragraph | Note)):
        run = list(found)
        shown += [_output(group, options.format) for group in ([run] if is_prose else [[b] for b in run])]
    return shown


def _output(blocks: list[Block], format: str | None) -> Output:
    block = blocks[0]
    if isinstance(block, Illustration | Plot) or (isinstance(block, Figure) and is_drawable(block)):
        return picture_output(block, text.write(blocks))
    return bundle_of(blocks, format), {}


def picture_output(block: Figure | Illustration | Plot, words: str) -> Output:
    """The HTML centres the picture over its table. The bare image serves exports that drop HTML."""
    picture = image_of(block, "png", screen=True)
    bundle = {
        "text/plain": words,
        "text/html": html.centred(html.image_tag(picture, words, screen=True)),
        "image/png": base64.b64encode(picture.content).decode(),
    }
    return bundle, {"image/png": {"width": picture.width, "height": picture.height}}


def bundle_of(blocks: Sequence[Block], format: str | None = None) -> Bundle:
    """One bundle for these blocks. It has HTML, which front ends prefer, only where HTML is better."""
    bundle = {"text/plain": text.write(blocks)}
    formulas = [mathjax.write_block(block, SCREEN_WIDTH) for block in blocks]
    if format != "html" and any(formulas):
        bundle["text/latex"] = "\n".join(formula for found in formulas for formula in found)
    if format == "html" or (format is None and not all(map(_suits_mathjax, blocks, formulas))):
        bundle["text/html"] = html.write(blocks, SCREEN_WIDTH, screen=True)
    return bundle


def _suits_mathjax(block: Block, formulas: list[str]) -> bool:
    if isinstance(block, Table):
        # A table that had to be cut into several formulas would have ragged columns.
        is_whole = sum(r"\hline" in f for f in formulas) == len(block.panels(SCREEN_WIDTH, block.widths()))
        return is_whole and not block.has_thumbnails and not any(row.message for row in block.rows)
    return isinstance(block, Equations)


def plain_text(report: Results, whole: bool = False) -> str:
    options = report.options
    page = Page(SCREEN_WIDTH, options.decimals) if whole else screen_page(options)
    return printable(text.write(titles(report) + blocks_of(report, page)))


def compact_html(report: Results) -> str:
    """Only the invariants, with no picture and no TeX: quick enough to follow a slider."""
    options = replace(report.options, show=("invariants",), minimize=None, maximize=None)
    blocks = blocks_of(report, screen_page(options, _COMPACT_WIDTH), options)
    return html.write(blocks, _COMPACT_WIDTH, screen=True)
