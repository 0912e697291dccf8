"""Tables and displayed equations in LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.drawing.geometry import layout
from pmg_magic.render.drawing.tikz import tikz
from pmg_magic.render.typeset.atoms import Words
from pmg_magic.render.typeset.document import EQUALS, GUTTER, PAPER_WIDTH, Equation, Table, TableRow
from pmg_magic.render.typeset.escaping import latex_text
from pmg_magic.render.typeset.math_tree import EMPTY, Math, Style, break_lines

#: What is wide is set in ten points, so that it also fits the page of a twelve-point paper.
TEN_POINT = r"\fontsize{10}{12}\selectfont"
_FITS_ANY_SIZE = 28
_TALLEST_FLOAT = 44  # in em; an amsart page has 58
_LINE, _TALL_LINE, _RULES = 1.25, 3.1, 4.5
# A table among headings and displays must not float away from them.
_IN_PLACE = (
    r"\par\bigskip\noindent\begin{minipage}{\linewidth}\expandafter\def\csname @captype\endcsname{table}",
    r"\end{minipage}\par\bigskip",
)
# longtable has a caption style of its own, which would differ from that of the paper's other tables.
_CAPTION_OF_CLASS = (
    r"\makeatletter\def\LT@makecaption#1#2#3{\LT@mcol\LT@cols c{\makebox[0pt]{\parbox[t]{\linewidth}{%"
    "\n"
    r"  \def\@captype{table}\@makecaption{#2}{#3}\medskip}}}}\makeatother"
)
# TeX holds a whole display in memory.
_LINES_PER_DISPLAY = 100


class _Drawn(Math):
    """A thumbnail in TikZ, whose middle is level with that of the letters beside it."""

    is_tall = True

    def __init__(self, data: GraphData) -> None:
        self._drawing = layout(data, small=True)
        self.width, self.height = self._drawing.width / 10, self._drawing.height / 10

    def render(self, style: Style) -> str:
        return rf"\vcenter{{\hbox{{{tikz(self._drawing)}}}}}"


def in_cell(formula: Math, display: bool = True) -> str:
    if isinstance(formula, Words):
        return latex_text(formula.words)
    source = formula.latex()
    return (rf"$\displaystyle {source}$" if display and formula.is_tall else f"${source}$") if source else ""


def _sized(source: str, width: float) -> str:
    return f"\\begingroup{TEN_POINT}\n{source}\n\\endgroup" if width > _FITS_ANY_SIZE else source


def _width(equations: Sequence[Equation]) -> float:
    lefts = max((equation.left.width for equation in equations), default=0)
    return lefts + EQUALS.width + max((line.width for e in equations for line in e.lines), default=0)


def aligned_lines(rows: Sequence[Sequence[Equation]]) -> Iterator[str]:
    """Lines for `aligned`. Among pairs, an equation on its own may run across both columns."""
    has_pairs = any(len(row) > 1 for row in rows)
    for row in rows:
        if len(row) > 1:
            yield r" &\quad ".join(f"{left.latex()} &= {right[0].latex()}" for left, right in row)
            continue
        left, (first, *rest) = row[0]
        rights = [f"= {first.latex()}", *(line.latex() for line in rest)]
        for number, right in enumerate(rights):
            right = rf"\rlap{{$\displaystyle{{}}{right}$}}" if has_pairs else right
            yield f"{'' if number else left.latex()} &{right}"


def displayed(equations: Sequence[Equation], label: str | None = None) -> str:
    lines = list(aligned_lines([[equation] for equation in equations]))
    displays = []
    for start in range(0, len(lines), _LINES_PER_DISPLAY):
        chunk = lines[start : start + _LINES_PER_DISPLAY]
        if label and not start:
            chunk[0] += rf" \refstepcounter{{equation}}\tag{{\theequation}}\label{{{label}}}"
        displays.append("\\begin{align*}\n" + " \\\\\n".join(chunk) + "\n\\end{align*}")
    source = "\n".join(displays)
    if len(lines) > 8:
        source = f"\\begingroup\\allowdisplaybreaks\n{source}\n\\endgroup"
    return _sized(source, _width(equations))


def write(table: Table, caption: str, may_float: bool) -> str:
    """A float if it is short. If it is too wide, panels of one width stand one above the other."""
    table = table.drawn(lambda data: [_Drawn(data)])
    panels = table.panels(PAPER_WIDTH, table.widths())
    width = max(_natural_width(panel) for panel in panels)
    if any(row.message for row in table.rows):
        width = max(width, _FITS_ANY_SIZE)
    height = sum(_RULES + sum(map(_height, panel.rows)) for panel in panels)
    where = f"\\noindent where\n{displayed(table.definitions)}" if table.definitions else ""
    height += sum(_LINE + 0.3 for equation in table.definitions for _ in equation.lines)
    if height > _TALLEST_FLOAT:
        parts = [
            _long(panel, caption if panel is panels[0] else None, width, len(panels) > 1) for panel in panels
        ]
        return "\n".join(filter(None, [_sized("\n".join(parts), width), where]))
    tabulars = "\n\\par\\bigskip\n".join(_tabular(panel, width, len(panels) > 1) for panel in panels)
    opening, closing = (r"\begin{table}[htbp]", r"\end{table}") if may_float else _IN_PLACE
    lines = [opening, caption, r"\centering", _sized(tabulars, width)]
    lines += [r"\par\medskip\raggedright", where] if where else []
    return "\n".join([*lines, closing])


def _natural_width(table: Table) -> float:
    return sum(table.widths()) + GUTTER * (len(table.columns) - 1)


def _height(row: TableRow) -> float:
    lines = sum(_TALL_LINE if any(cell.is_tall for cell in line) else _LINE for line in row.lines())
    lines += max((cell[0].height - _LINE for cell in row.cells if isinstance(cell[0], _Drawn)), default=0)
    return lines + _LINE * (len(row.message) // 45 + 1 if row.message else 0)


def _layout(table: Table, stretched: bool) -> str:
    aligns = "".join(column.align for column in table.columns)
    if not stretched:
        return f"@{{}}{aligns}@{{}}"
    return rf"@{{\extracolsep{{\fill}}}}{aligns}@{{}}"


def _head(table: Table) -> str:
    """Decimals are flush left, for their points to line up, but their head belongs over their middle."""

    def has_decimals(index: int) -> bool:
        lines = (line for row in table.rows[:5] for cell in row.cells[index : index + 1] for line in cell)
        return any(re.fullmatch(r" *-?\d+\.\d+", line.text()) for line in lines)

    heads = (
        (r"\hfil " if column.align == "l" and has_decimals(index) else "") + in_cell(column.head)
        for index, column in enumerate(table.columns)
    )
    return " & ".join(heads) + r" \\"


def _tabular(table: Table, width: float, stretched: bool) -> str:
    name, size = ("tabular*", f"{{{width:.1f}em}}") if stretched else ("tabular", "")
    lines = [
        rf"\begin{{{name}}}{size}{{{_layout(table, stretched)}}}",
        r"\toprule",
        _head(table),
        r"\midrule",
    ]
    return "\n".join([*lines, *_body(table, width), r"\bottomrule", rf"\end{{{name}}}"])


def long_head(columns: str, head: str, caption: str | None, rule_each_page: bool = True) -> Iterator[str]:
    """The start of a longtable. One without a caption continues the table before, and takes no number."""
    rules = f"\\toprule\n{head}\n\\midrule"
    yield _CAPTION_OF_CLASS if caption else r"\addtocounter{table}{-1}"
    yield rf"\begin{{longtable}}{{{columns}}}"
    if caption:
        yield f"{caption} \\\\\n{rules}\n\\endfirsthead"
    yield f"{rules}\n\\endhead\n\\bottomrule\n" + (r"\endfoot" if rule_each_page else r"\endlastfoot")


def _long(table: Table, caption: str | None, width: float, stretched: bool) -> str:
    margins = rf"\LTleft=\dimexpr(\linewidth-{width:.1f}em)/2\relax\LTright=\LTleft"
    lines = [
        r"\begingroup" + (margins if stretched else ""),
        *long_head(_layout(table, stretched), _head(table), caption),
    ]
    return "\n".join([*lines, *_body(table, width), r"\end{longtable}", r"\endgroup"])


def message_lines(message: str, width: float) -> list[str]:
    lines = break_lines(Words(message), width)
    return [rf"\emph{{{latex_text(line.text().strip())}}}" for line in lines]


def _body(table: Table, width: float) -> Iterator[str]:
    key_width = sum(table.widths()[: table.keys]) + GUTTER * table.keys
    previous: TableRow | None = None
    for row in table.rows:
        if previous and any(r.is_tall or max(map(len, r.cells)) > 1 for r in (previous, row)):
            yield r"\addlinespace[0.7em]"
        previous = row
        lines = [[in_cell(cell) for cell in line] for line in row.lines()]
        if row.message:
            span = len(table.columns) - table.keys
            start = 0 if len(row.cells) == table.keys else len(lines)
            for number, text in enumerate(message_lines(row.message, width - key_width), start):
                if number == len(lines):
                    lines.append([in_cell(EMPTY)] * table.keys)
                lines[number].append(rf"\multicolumn{{{span}}}{{l@{{}}}}{{{text}}}")
        yield from (" & ".join(line) + r" \\" for line in lines)
