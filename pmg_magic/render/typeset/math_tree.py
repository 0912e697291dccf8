"""Formulas as small trees that print in four styles, know their width, and break into lines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from typing import Literal, TypeAlias

from pmg_magic.base.errors import text_columns

#: "mathjax" differs from "latex" only in leaving letters of any script as they are.
Style: TypeAlias = Literal["latex", "mathjax", "text", "html"]


class Binding(IntEnum):
    """How tightly a formula holds together, which decides where it needs brackets."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


class Math:
    """A formula. Its `width` is in em, as TeX's standard fonts set it in display style."""

    width: float
    binding = Binding.ATOM
    is_tall = False

    def render(self, style: Style) -> str:
        raise NotImplementedError

    def latex(self) -> str:
        return self.render("latex")

    def text(self) -> str:
        return self.render("text")

    def html(self) -> str:
        return self.render("html")

    def pieces(self, width: float) -> Iterator[Math]:
        """The formula cut, as little as possible, into pieces that are no wider than `width`."""
        if self.width <= width:
            yield self
        else:
            yield from self._cut(width)

    def _cut(self, width: float) -> Iterator[Math]:
        yield self

    def shortened(self, terms: int) -> Math:
        """The formula without the middle of its huge sums and integers; itself if it has none."""
        return self


class Atom(Math):
    def __init__(self, latex: str, text: str, html: str, width: float, mathjax: str | None = None) -> None:
        self._forms = {"latex": latex, "mathjax": mathjax or latex, "text": text, "html": html}
        self.width = width

    def render(self, style: Style) -> str:
        return self._forms[style]


EMPTY = Atom("", "", "", 0)
PLUS = Atom(" + ", " + ", " + ", 1.23)
MINUS = Atom(" - ", " - ", " − ", 1.23)
NEGATIVE = Atom("-", "-", "−", 0.78)
_OPEN, _CLOSE, SLASH = Atom("(", "(", "(", 0.39), Atom(")", ")", ")", 0.39), Atom("/", "/", "/", 0.5)
_INDENT = Atom(r"\quad{}", "  ", "&emsp;", 1.0)


class MathRow(Math):
    """Formulas side by side."""

    def __init__(self, parts: Iterable[Math], binding: Binding = Binding.PRODUCT) -> None:
        self.parts: Sequence[Math] = tuple(parts)
        width, is_tall = 0.0, False
        for part in self.parts:  # one loop, as a whole genus makes a million rows
            width += part.width
            is_tall = is_tall or part.is_tall
        self.binding, self.width, self.is_tall = binding, width, is_tall
        self._rendered: dict[Style, str] = {}

    def render(self, style: Style) -> str:
        if style not in self._rendered:
            self._rendered[style] = "".join([part.render(style) for part in self.parts])
        return self._rendered[style]

    def _cut(self, width: float) -> Iterator[Math]:
        for part in self.parts:
            if part.width <= width:
                yield part
            else:
                yield from part._cut(width)

    def shortened(self, terms: int) -> Math:
        parts = tuple(part.shortened(terms) for part in self.parts)
        return self if parts == self.parts else MathRow(parts, self.binding)


class Bracket(Math):
    def __init__(self, inside: Math) -> None:
        self.inside, self.is_tall = inside, inside.is_tall
        self.width = inside.width + (1.8 if inside.is_tall else 0.78)

    def render(self, style: Style) -> str:
        inside = self.inside.render(style)
        return rf"\left({inside}\right)" if self.is_tall and style in ("latex", "mathjax") else f"({inside})"

    def _cut(self, width: float) -> Iterator[Math]:
        pieces = list(self.inside.pieces(width - 0.78))
        pieces[0] = MathRow([_OPEN, pieces[0]])
        pieces[-1] = MathRow([pieces[-1], _CLOSE])
        yield from pieces

    def shortened(self, terms: int) -> Math:
        inside = self.inside.shortened(terms)
        return self if inside is self.inside else Bracket(inside)


def bound(formula: Math, binding: Binding) -> Math:
    """`formula`, in brackets if it binds less tightly than `binding`."""
    return Bracket(formula) if formula.binding < binding else formula


def _hidden(text: str) -> str:
    return f'<span style="display:none">{text}</span>'


class Fraction(Math):
    binding = Binding.PRODUCT
    is_tall = True

    def __init__(self, above: Math, below: Math) -> None:
        self.above, self.below = above, below
        self.width = max(above.width, below.width) + 0.24

    def _on_one_line(self) -> MathRow:
        return MathRow([bound(self.above, Binding.PRODUCT), SLASH, bound(self.below, Binding.POWER)])

    def render(self, style: Style) -> str:
        if style == "text":
            return self._on_one_line().text()
        above, below = self.above.render(style), self.below.render(style)
        if style != "html":
            return rf"\frac{{{above}}}{{{below}}}"
        # An untrusted notebook strips the styles. What is hidden here then keeps the formula right.
        if self.above.binding < Binding.PRODUCT:
            above = _hidden("(") + above + _hidden(")")
        if self.below.binding < Binding.POWER:
            below = _hidden("(") + below + _hidden(")")
        return (
            '<span style="display:inline-block;vertical-align:middle;text-align:center;margin:2px">'
            f'<span style="display:block;border-bottom:1px solid;padding:0 2px">{above}</span>'
            f'{_hidden("/")}<span style="display:block;padding:0 2px">{below}</span></span>'
        )

    def _cut(self, width: float) -> Iterator[Math]:
        return self._on_one_line()._cut(width)

    def shortened(self, terms: int) -> Math:
        above, below = self.above.shortened(terms), self.below.shortened(terms)
        return self if (above, below) == (self.above, self.below) else Fraction(above, below)


class SquareRoot(Math):
    def __init__(self, inside: Math) -> None:
        self.inside, self.is_tall = inside, inside.is_tall
        self.width = inside.width + (1.0 if inside.is_tall else 0.84)

    def render(self, style: Style) -> str:
        inside = self.inside.render(style)
        if style == "html":
            return f'√{_hidden("(")}<span style="border-top:1px solid">{inside}</span>{_hidden(")")}'
        return f"sqrt({inside})" if style == "text" else rf"\sqrt{{{inside}}}"

    def _cut(self, width: float) -> Iterator[Math]:
        yield from Bracket(self.inside).pieces(width)
        yield Atom("^{1/2}", "^(1/2)", "<sup>1/2</sup>", 1.3)


class Grid(Math):
    """A matrix in square brackets. Its text has several lines."""

    is_tall = True

    def __init__(self, rows: Sequence[Sequence[Math]]) -> None:
        self.rows = rows
        self.width = sum(max(entry.width for entry in column) + 1 for column in zip(*rows, strict=True)) + 1.7

    def render(self, style: Style) -> str:
        rows = [[entry.render(style) for entry in row] for row in self.rows]
        if style == "text":
            widths = [max(map(text_columns, column)) for column in zip(*rows, strict=True)]
            return "\n".join(f"[ {'  '.join(map(_flush_right, row, widths))} ]" for row in rows)
        if style == "html":
            cell = '<td style="text-align:center;padding:1px 8px;border:0">{}</td>'
            body = "".join(f'<tr style="background:none">{"".join(map(cell.format, r))}</tr>' for r in rows)
            # Bars alone would make it a determinant.
            side = f'<td rowspan="{len(rows) + 1}" style="padding:2px;border:1px solid;border-{{}}:0"></td>'
            first = f'<tr style="background:none">{side.format("right")}<td colspan="{len(rows[0])}" '
            first += f'style="padding:0"></td>{side.format("left")}</tr>'
            frame = "display:inline-table;vertical-align:middle;border-collapse:collapse;table-layout:auto"
            return f'<table style="{frame};font-size:100%;color:inherit;margin:2px">{first}{body}</table>'
        gap = r" \\[4pt]" if any(entry.is_tall for row in self.rows for entry in row) else r" \\"
        body = f"{gap}\n".join(" & ".join(row) for row in rows)
        return f"\\left[\\begin{{array}}{{{'c' * len(rows[0])}}}\n{body}\n\\end{{array}}\\right]"


def signed_sum(terms: Iterable[tuple[bool, Math]]) -> Math:
    """The sum of terms, each given with whether it is subtracted."""
    parts: list[Math] = []
    for is_negative, term in terms:
        term = bound(term, Binding.PRODUCT) if is_negative else term
        if parts:
            parts.append(MathRow([MINUS if is_negative else PLUS, term]))
        else:
            parts.append(MathRow([NEGATIVE, term], Binding.SUM) if is_negative else term)
    return parts[0] if len(parts) == 1 else MathRow(parts, Binding.SUM)


def break_lines(formula: Math, width: float) -> list[Math]:
    """Lines no wider than `width`. A sum breaks before a sign, and later lines are indented."""
    if formula.width <= width:
        return [formula]
    lines: list[list[Math]] = [[]]
    room = width
    for piece in formula._cut(width - _INDENT.width):
        if piece.width > room and lines[-1]:
            lines.append([_INDENT])
            room = width - _INDENT.width
        lines[-1].append(piece)
        room -= piece.width
    return [MathRow(line) for line in lines]


def _flush_right(text: str, width: int) -> str:
    return " " * (width - text_columns(text)) + text
