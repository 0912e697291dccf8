"""Tables of values: each in its best form, decimals lined up, and long parts named underneath."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from flint import fmpq

from pmg_magic.algebra.block_sums import BlockSum
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.algebra.values import Value, approximate
from pmg_magic.render.typeset import atoms
from pmg_magic.render.typeset.document import (
    DASH,
    GUTTER,
    Alignment,
    Cell,
    Column,
    Page,
    Prose,
    Table,
    TableRow,
)
from pmg_magic.render.typeset.formulas import FLOAT_DIGITS, FormulaWriter, value_math
from pmg_magic.render.typeset.math_tree import EMPTY, Atom, Math, MathRow
from pmg_magic.render.typeset.terms import Glossary

#: A value to be written, or a formula that is ready.
Entry: TypeAlias = Value | Math

ABOUT = Atom(r"{}\approx ", "≈ ", "≈ ", 1.34)
_WIDEST_KEY = 0.3  # of the page
_MOST_PADDING = 20


class Written(MathRow):
    """A formula that remembers its value, for the decimal beside it."""

    def __init__(self, formula: Math, value: Value) -> None:
        super().__init__([formula])
        self.value = value


class Line(NamedTuple):
    keys: Sequence[Math]
    entries: Sequence[Entry]  # none if the row failed
    message: str | None = None


def rounded_math(value: Value) -> Math:
    """A float with all the digits that it is good for, so that a column of them is even."""
    return value_math(approximate(value, FLOAT_DIGITS) if isinstance(value, float) else value)


def decimal_of(value: Entry, digits: int) -> Decimal | None:
    """The decimal that belongs beside an exact number that is not whole."""
    if isinstance(value, Written):
        value = value.value
    if isinstance(value, BlockSum):
        is_cheap = sum(len(fraction.numerator) for fraction in value.fractions) <= 20
        if not (is_cheap or value.length.is_number):
            return None
        value = value.total()
    if isinstance(value, RationalFunction):
        is_whole = value.numerator.is_constant() and value.denominator.is_one()
        return None if is_whole else approximate(value, digits)
    return approximate(value, digits) if isinstance(value, fmpq) and value.q != 1 else None


def lined_up(numbers: Sequence[Math | None]) -> list[Math]:
    """Decimals, padded on the left so that their points are in line in a flush-left column."""
    wholes = [number.text().partition(".")[0].partition("e")[0] if number else "" for number in numbers]
    widest = max((whole for whole in wholes if len(whole) <= _MOST_PADDING), key=len, default="")
    padded = []
    for number, whole in zip(numbers, wholes, strict=True):
        missing = len(widest) - len(whole)
        if number and missing > 0:
            blank = "-" if widest[0] == "-" != whole[0] else ""
            blank += "0" * (missing - len(blank))
            pad = Atom(rf"\phantom{{{blank}}}", " " * missing, "&#8199;" * missing, 0.5 * missing + 0.3)
            number = MathRow([pad, number])
        padded.append(number or EMPTY)
    return padded


def _line_up(head: Math, entries: Sequence[Entry], column: list[Math]) -> Alignment | None:
    """Pad the numbers of one column in place. The alignment that they need, if they need one."""
    decimals = [row for row, entry in enumerate(entries) if isinstance(entry, float | Decimal)]
    for row, number in zip(decimals, lined_up([column[row] for row in decimals]), strict=True):
        column[row] = number
    if decimals:
        return "l"
    if not all(formula is DASH or _is_integer(formula) for formula in column):
        return None
    if head.width <= max((formula.width for formula in column), default=0) + 1:
        return "r"
    column[:] = lined_up(column)  # flush right, they would hang at the far end of their head
    return "c"


def _aligned_column(
    head: Math, index: int, lines: Sequence[Line], written: list[list[Math]]
) -> Alignment | None:
    rows = [row for row, formulas in enumerate(written) if index < len(formulas)]
    column = [written[row][index] for row in rows]
    keys = len(lines[0].keys)
    if index < keys and any(isinstance(key, atoms.Words) for key in column):
        return "l"
    alignment = _line_up(
        head, [lines[row].entries[index - keys] for row in rows] if index >= keys else [], column
    )
    for row, formula in zip(rows, column, strict=True):
        written[row][index] = formula
    return alignment


def _is_integer(formula: Math) -> bool:
    return (
        formula.width < _MOST_PADDING / 2
        and formula.text().removeprefix("-").isdigit()
        and not isinstance(formula, atoms.Words)
    )


class TableMaker:
    """Makes one table. `formulas` is there for callers that compose their own entries."""

    def __init__(
        self,
        page: Page,
        symbols: Collection[sympy.Symbol],
        keys: Sequence[Sequence[Math]],
        reserved: float = 0,
    ) -> None:
        self._page = page
        key_count = max(map(len, keys), default=0)
        self._key_width = page.width * _WIDEST_KEY / max(1, key_count - 1)
        taken = [max(3.0, *(key.width for key in column)) for column in zip(*keys, strict=True)]
        self._width = max(
            10, page.width - reserved - sum(min(width, self._key_width) + GUTTER for width in taken)
        )
        self.formulas = FormulaWriter(Glossary(symbols), self._width)

    def make(
        self,
        heads: Sequence[Math],
        lines: Sequence[Line],
        caption: Prose,
        *,
        decimals_below: bool = False,
        align: Alignment = "c",
    ) -> Table:
        keys = len(lines[0].keys)
        written = [[*line.keys, *self._written(line.entries)] for line in lines]
        aligns: list[Alignment] = [
            _aligned_column(head, index, lines, written) or ("c" if index < keys else align)
            for index, head in enumerate(heads)
        ]
        rows = []
        for line, formulas in zip(lines, written, strict=True):
            cells: list[Cell] = [self._page.lines(key, self._key_width) for key in formulas[:keys]]
            for entry, formula in zip(line.entries, formulas[keys:], strict=True):
                cell = self._page.lines(formula, self._width)
                if len(cell) > 1:
                    aligns[len(cells)] = "l"
                if decimals_below and (number := decimal_of(entry, self._page.decimals)):
                    cell += self._page.lines(MathRow([ABOUT, atoms.decimal(number)]), self._width)
                cells.append(cell)
            rows.append(TableRow(cells, line.message))
        definitions = self._page.equations(self.formulas.glossary.definitions)
        return Table(list(map(Column, heads, aligns)), rows, keys, caption, definitions)

    def _written(self, entries: Sequence[Entry]) -> list[Math]:
        values = [entry for entry in entries if not isinstance(entry, Math | float)]
        formulas = iter(self.formulas.write(values))
        return [
            entry
            if isinstance(entry, Math)
            else rounded_math(entry)
            if isinstance(entry, float)
            else next(formulas)
            for entry in entries
        ]


def value_table(
    page: Page,
    symbols: Collection[sympy.Symbol],
    heads: Sequence[Math],
    lines: Sequence[Line],
    caption: Prose,
) -> Table:
    return TableMaker(page, symbols, [heads[: len(lines[0].keys)], *(line.keys for line in lines)]).make(
        heads, lines, caption
    )


def quantity_table(
    page: Page,
    symbols: Collection[sympy.Symbol],
    quantities: Sequence[tuple[Math, Entry]],
    caption: Prose,
    head: str = "invariant",
) -> Table:
    """The values of one graph, a line each, with a decimal beside each fraction."""
    numbers = [decimal_of(value, page.decimals) for _, value in quantities]
    decimals = lined_up([atoms.decimal(number) if number else None for number in numbers])
    title = atoms.Words(head)
    width = page.width - max(title.width, *(name.width for name, _ in quantities)) - GUTTER
    decimal_width = min(max(4.0, *(number.width for number in decimals)), width / 2)
    width -= decimal_width + GUTTER if any(numbers) else 0
    formulas = FormulaWriter(Glossary(symbols), width)
    values = iter(formulas.write([value for _, value in quantities if not isinstance(value, Math)]))
    written = [value if isinstance(value, Math) else next(values) for _, value in quantities]
    if any(isinstance(value, float | Decimal) for _, value in quantities):
        written = [
            rounded_math(value) if isinstance(value, float) else formula
            for (_, value), formula in zip(quantities, written, strict=True)
        ]
        written = lined_up(written)
    cells = [page.lines(formula, width) for formula in written]
    is_centred = not symbols and any(numbers) and all(len(cell) == 1 for cell in cells)
    columns = [Column(title), Column(atoms.Words("value"), "c" if is_centred else "l")]
    rows: list[list[Cell]] = [[[name], cell] for (name, _), cell in zip(quantities, cells, strict=True)]
    if any(numbers):
        columns.append(Column(atoms.Words("decimal"), "l"))
        rows = [[*row, page.lines(number, decimal_width)] for row, number in zip(rows, decimals, strict=True)]
    definitions = page.equations(formulas.glossary.definitions)
    return Table(columns, list(map(TableRow, rows)), 1, caption, definitions)
