"""LaTeX for a paper: a fragment for `\\input`, set for the width of an amsart page."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from pmg_magic.base.errors import OptionError, brief
from pmg_magic.render.drawing.model import Drawing
from pmg_magic.render.drawing.pictures import drawing_of, drawings_of, series_of
from pmg_magic.render.drawing.plot_tikz import plot_tikz
from pmg_magic.render.drawing.tikz import tikz
from pmg_magic.render.typeset.document import (
    ATLAS_COLUMN,
    GUTTER,
    PAPER_WIDTH,
    Atlas,
    AtlasEntry,
    Block,
    Equations,
    Figure,
    Heading,
    Illustration,
    Note,
    Paragraph,
    Picture,
    Plot,
    Prose,
    Table,
)
from pmg_magic.render.typeset.escaping import latex_text
from pmg_magic.render.typeset.math_tree import break_lines

from . import latex_tables
from .latex_tables import TEN_POINT, aligned_lines, displayed, in_cell

_LABEL = re.compile(r"[A-Za-z0-9:._/+ -]+")
_NEEDED_FOR = {"booktabs": r"\toprule", "longtable": r"\begin{longtable}", "tikz": r"\begin{tikzpicture}"}
_MOST_LINES_BESIDE_DRAWING = 14
_FRAME = "%" * 79
_END_OF_PARAGRAPH = r"{\sloppy\par}"


def write(blocks: Sequence[Block], caption: str | None, label: str | None) -> str:
    """`caption` is LaTeX. It and the label go to the first table, or to whatever else comes first."""
    if label is not None and not _LABEL.fullmatch(label):
        raise OptionError(
            f"The label {brief(label)} would not work in LaTeX. "
            "Use letters, digits and : . _ -, as in tab:ladder."
        )
    kinds = ((Table, Atlas), (Figure, Plot), (Equations,))
    principal = next((block for kind in kinds for block in blocks if isinstance(block, kind)), None)
    may_float = not any(isinstance(block, Heading) for block in blocks)
    parts = [
        _block(block, *((caption, label) if block is principal else (None, None)), may_float)
        for block in blocks
    ]
    body = ""
    for block, part in zip(blocks, parts, strict=True):
        # The end of a paragraph would leave a gap above a display.
        body = body.removesuffix(_END_OF_PARAGRAPH) + "\n" if isinstance(block, Equations) else body + "\n\n"
        body += part
    return with_packages(body.lstrip("\n"))


def with_packages(body: str) -> str:
    packages = ["amsmath", *(name for name, command in _NEEDED_FOR.items() if command in body)]
    return f"% Needs \\usepackage{{{', '.join(packages)}}}\n{body}\n"


def prose(parts: Prose) -> str:
    return "".join(
        latex_text(part) if isinstance(part, str) else in_cell(part, display=False) for part in parts
    )


def _captioned(caption: str, label: str | None) -> str:
    return rf"\caption{{{caption}}}" + (rf"\label{{{label}}}" if label else "")


def _block(block: Block, caption: str | None, label: str | None, may_float: bool) -> str:
    if isinstance(block, Table):
        return latex_tables.write(block, _captioned(caption or prose(block.caption), label), may_float)
    if isinstance(block, Atlas):
        return "\n".join(_atlas(block, _captioned(caption or prose(block.caption), label)))
    if isinstance(block, Equations):
        lead = r"\noindent where" + "\n" if block.are_definitions else f"{caption}\n" if caption else ""
        return lead + displayed(block.equations, label)
    if isinstance(block, Figure | Plot):
        title = caption or prose(block.caption)
        lines = [r"\begin{figure}[htbp]", r"\centering", pictures(block), _captioned(title, label)]
        return "\n".join([*lines, r"\end{figure}"])
    if isinstance(block, Illustration):
        return "\n".join([r"\begin{center}", block.artwork.tikz(), r"\end{center}"])
    if isinstance(block, Heading):
        return rf"\par\medskip\noindent\textbf{{{prose(block.prose)}}}\par\nopagebreak\smallskip"
    if isinstance(block, Paragraph):
        return rf"\noindent {prose(block.prose)}{_END_OF_PARAGRAPH}"
    return _comment(block)


def _comment(note: Note) -> str:
    line = "% " + " ".join(note.text.split())
    return f"{_FRAME}\n{line}\n{_FRAME}" if note.is_caution else line


def pictures(block: Figure | Plot) -> str:
    """One tikzpicture, or several with their titles, which flow like words."""
    if isinstance(block, Plot):
        return plot_tikz(block.parameter, series_of(block))
    titled = drawings_of(block)
    return tikz(titled[0][0]) if len(block.pictures) == 1 else side_by_side(titled)


def side_by_side(titled: Sequence[tuple[Drawing, str]]) -> str:
    boxes = [_stacked([tikz(drawing), _title(title)], "b") for drawing, title in titled]
    return "{\\centering\\lineskip=1.5em\n" + "\\hskip 2em plus 1em\n".join(boxes) + "\\par}"


def _title(title: str) -> str:
    return rf"\small {latex_text(brief(title, 40))}"


def _stacked(lines: Sequence[str], position: str) -> str:
    return f"\\begin{{tabular}}[{position}]{{@{{}}c@{{}}}}\n" + "\\\\[2pt]\n".join(lines) + "\n\\end{tabular}"


def _atlas(atlas: Atlas, caption: str) -> Iterator[str]:
    formulas_width = PAPER_WIDTH - ATLAS_COLUMN - GUTTER
    yield rf"\begingroup{TEN_POINT}"
    yield from latex_tables.long_head(
        rf"@{{}}p{{{ATLAS_COLUMN:g}em}}p{{{formulas_width:g}em}}@{{}}",
        r"\hfil graph & invariants \\",
        caption,
        rule_each_page=False,
    )
    yield "\n\\specialrule{0.2pt}{1ex}{1ex}\n".join(
        atlas.written(lambda entry: "\n".join(_entry(entry, formulas_width)))
    )
    yield "\\end{longtable}\n\\endgroup"


def _entry(entry: AtlasEntry, width: float) -> Iterator[str]:
    """The drawing and the formulas stay on one page. Long definitions follow a line at a time."""
    left = [
        rf"\makebox[\linewidth]{{\bfseries {in_cell(line)}}}"
        for line in break_lines(entry.name, ATLAS_COLUMN - 1)
    ]
    left += [tikz(drawing_of(Picture(entry.data), small=True))] if entry.data else []
    lines = list(entry.formulas)
    heights = [len(equation.lines) for line in (*lines, entry.definitions) for equation in line]
    are_beside = sum(heights) <= _MOST_LINES_BESIDE_DRAWING
    if are_beside:
        lines += [[definition] for definition in entry.definitions]
    formulas = (
        "$\\begin{aligned}\n" + "\\\\\n".join(aligned_lines(lines)) + "\n\\end{aligned}$" if lines else ""
    )
    yield f"{_stacked(left, 'c')} &\n{formulas} \\\\"
    if entry.definitions and not are_beside:
        yield r"\addlinespace"
        for name, (first, *rest) in entry.definitions:
            yield rf"& ${name.latex()} = {first.latex()}$ \\"
            yield from (rf"& $\phantom{{{name.latex()}}}\;{line.latex()}$ \\" for line in rest)
    if entry.message:
        yield from (rf"& {line} \\" for line in latex_tables.message_lines(entry.message, width))
