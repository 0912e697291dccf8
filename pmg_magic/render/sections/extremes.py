"""The lower bounds with their slack, and numerical minima."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace

import sympy
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.values import Value, approximate
from pmg_magic.analysis.extremes.minimize import Extremum, least_of
from pmg_magic.base.errors import LimitError, PMGraphError
from pmg_magic.core.evaluation.bounds import BoundValues, bounds
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import DASH, Block, Figure, Page, Paragraph, Picture, Prose
from pmg_magic.render.typeset.formulas import length_letter, value_math
from pmg_magic.render.typeset.math_tree import Math, Row
from pmg_magic.reports.rows import RowResult

from .quantities import edge_math
from .rows import (
    apart_from,
    cut_note,
    keys_of,
    parameter_names,
    refusal_in,
    sentence,
    shown_count,
    symbols_in,
    title_of,
)
from .tables import Entry, Line, TableMaker, quantity_table, value_table

_NO_PROOF = "This is a numerical minimum, not a proof."
_MOST_NAMED = 4
# A minimum is flat, so its place is known to fewer digits than its value.
_VALUE_DIGITS, _LENGTH_DIGITS = 10, 6
_SUM_OF_ONE = atoms.notation(r"\ell = 1", "ℓ = 1", 2.3)


def _bounds_heads(edge_types: Iterable[int], per_length: bool, length: Math) -> list[Math]:
    deltas = (atoms.symbol(f"δ_{edge_type}") for edge_type in edge_types)
    heads = [glyphs.over_length(delta, per_length, length) for delta in deltas]
    for name in ("phi", "lambda_"):
        letter = glyphs.invariant(name, per_length, length)
        heads += [letter, glyphs.titled("bound for", letter), glyphs.titled("slack in", letter)]
    return heads


def _bounds_entries(found: BoundValues, edge_types: Iterable[int]) -> list[Entry]:
    return [*(found.delta.get(edge_type, fmpq(0)) for edge_type in edge_types), *found.phi, *found.lambda_]


def bounds_table(found: BoundValues, page: Page, symbols: Collection[sympy.Symbol]) -> list[Block]:
    heads = _bounds_heads(found.delta, found.is_per_length, length_letter(symbols))
    quantities = list(zip(heads, _bounds_entries(found, found.delta), strict=True))
    return [quantity_table(page, symbols, quantities, _bounds_caption(), head="quantity")]


def _bounds_caption() -> Prose:
    return ["Lower bounds for ", glyphs.INVARIANTS["phi"], " and ", glyphs.INVARIANTS["lambda_"], "."]


def bounds_of(
    rows: Sequence[RowResult], per_length: bool, shown_digits: int | None = None
) -> list[BoundValues | PMGraphError]:
    """Each row's bounds, or why it has none. If no row has any, that is a refusal."""
    found: list[BoundValues | PMGraphError] = []
    for row in rows:
        try:
            arithmetic = replace(row.arithmetic, shown_digits=shown_digits)
            found.append(row.error or bounds(row.data, arithmetic, per_length))
        except LimitError:
            raise
        except PMGraphError as error:
            found.append(error)
    if isinstance(found[0], PMGraphError) and not any(isinstance(one, BoundValues) for one in found):
        raise found[0]
    return found


def bounds_section(rows: Sequence[RowResult], per_length: bool, page: Page) -> list[Block]:
    count = shown_count(page, len(rows))
    found = bounds_of(rows[:count], per_length, page.decimals if page.is_screen else None)
    symbols = symbols_in(rows[:count])
    if len(rows) == 1 and isinstance(found[0], BoundValues):
        return bounds_table(found[0], page, symbols)
    heads, keys = keys_of(rows)
    types = sorted({edge_type for one in found if isinstance(one, BoundValues) for edge_type in one.delta})
    lines = [
        Line(key, _bounds_entries(one, types))
        if isinstance(one, BoundValues)
        else Line(key, [], sentence(one))
        for key, one in zip(keys, found, strict=False)
    ]
    heads += apart_from(symbols, _bounds_heads(types, per_length, length_letter(symbols)))
    return [
        value_table(page, symbols, heads, lines, _bounds_caption()),
        *cut_note(page, count, len(rows), "rows"),
    ]


def _least(minimum: Extremum, page: Page) -> Math:
    """The value, exact if the lengths are, and in any case with its decimal."""
    decimal = value_math(approximate(minimum.value, min(page.decimals, _VALUE_DIGITS)))
    letter = glyphs.invariant(minimum.invariant, per_length=True)
    if minimum.exact_value is None:
        return glyphs.about(letter, decimal)
    exact = scalars.from_sympy(minimum.exact_value)
    equation = glyphs.equal(letter, glyphs.slashed(exact))
    return equation if exact.q == 1 else glyphs.about(equation, value_math(approximate(exact, page.decimals)))


def _lengths(minimum: Extremum, page: Page) -> list[Value]:
    if minimum.exact_lengths is None:
        return [approximate(length, min(page.decimals, _LENGTH_DIGITS)) for length in minimum.lengths]
    return [scalars.from_sympy(length) for length in minimum.exact_lengths]


def minimum_blocks(minimum: Extremum, page: Page, original: GraphData | None = None) -> list[Block]:
    """Without the `original` graph, edges are known by their numbers."""
    letter = glyphs.invariant(minimum.invariant, per_length=True)
    lengths = _lengths(minimum, page)
    count = shown_count(page, len(lengths))
    lines = [
        Line([edge_math(original, edge) if original else atoms.integer(edge)], [lengths[edge]])
        for edge in range(count)
    ]
    caption: Prose = ["Edge lengths, with ", _SUM_OF_ONE, ", at the numerical minimum of ", letter, "."]
    table = value_table(page, (), [atoms.Words("edge"), atoms.Words("length")], lines, caption)
    contracted = " Edges of length 0 are contracted in the minimizing graph." * (0 in minimum.lengths)
    return [
        Paragraph(["The least value found is ", _least(minimum, page), f". {_NO_PROOF}{contracted}"]),
        table,
        *cut_note(page, count, len(lengths), "edges"),
        Figure([Picture(minimum.data)]),
    ]


def _distinct_problems(rows: Sequence[RowResult]) -> list[RowResult]:
    """The rows without the parameters that only set lengths, of which a minimum knows nothing; each once."""
    shapes = [(tuple(row.data.ends()), tuple(map(str, row.data.q))) for row in rows]

    def key(row: RowResult, names: Sequence[str]) -> Hashable:
        return row.name, *(row.parameters.get(name) for name in names)

    def rivals(names: Sequence[str]) -> list[int]:
        """For each row, how many shapes there are among the rows that `names` do not tell from it."""
        groups: dict[Hashable, set[Hashable]] = {}
        for row, shape in zip(rows, shapes, strict=True):
            groups.setdefault(key(row, names), set()).add(shape)
        return [len(groups[key(row, names)]) for row in rows]

    kept = parameter_names(rows)
    for name in kept[::-1]:
        others = [other for other in kept if other != name]
        if rivals(others) == rivals(kept):
            kept = others
    problems: dict[Hashable, RowResult] = {}
    for number, (row, shape) in enumerate(zip(rows, shapes, strict=True)):
        parameters = {name: value for name, value in row.parameters.items() if name in kept}
        problem = (key(row, kept), shape) if row.parameters else number
        if problem not in problems or (row.minimum and not problems[problem].minimum):
            problems[problem] = replace(row, parameters=parameters)
    return list(problems.values())


def minima_section(every_row: Sequence[RowResult], name: str, page: Page) -> list[Block]:
    rows = _distinct_problems(every_row)
    if len(rows) == 1:
        minimum = rows[0].minimum
        return minimum_blocks(minimum, page, rows[0].data) if minimum else [Paragraph([_no_minimum(rows[0])])]
    heads, keys = keys_of(rows)
    count = shown_count(page, len(rows))
    lines = [_minimum_line(key, row, page) for key, row in zip(keys, rows[:count], strict=False)]
    letter = glyphs.invariant(name, per_length=True)
    maker = TableMaker(page, (), [heads, *keys[:count]], reserved=14)
    heads += [
        glyphs.titled("least", letter),
        atoms.Words("exactly"),
        Row([atoms.Words("lengths, with "), _SUM_OF_ONE]),
    ]
    caption: Prose = ["Numerical minima of ", letter, " over all edge lengths."]
    return [
        maker.make(heads, lines, caption, align="l"),
        *cut_note(page, count, len(rows), "rows"),
        *_winner(rows, page),
    ]


def _no_minimum(row: RowResult) -> str:
    return refusal_in(row) or "The graph is a point, so there are no lengths to vary."


def _minimum_line(key: list[Math], row: RowResult, page: Page) -> Line:
    if row.minimum is None:
        return Line(key, [], _no_minimum(row))
    exact = None if row.minimum.exact_value is None else scalars.from_sympy(row.minimum.exact_value)
    lengths = [
        glyphs.slashed(n) if isinstance(n, fmpq) else value_math(n) for n in _lengths(row.minimum, page)
    ]
    decimal = approximate(row.minimum.value if exact is None else exact, min(page.decimals, _VALUE_DIGITS))
    return Line(key, [decimal, DASH if exact is None else glyphs.slashed(exact), glyphs.listed(lengths)])


def _winner(rows: Sequence[RowResult], page: Page) -> list[Block]:
    found = [(row.minimum, title_of(row, number)) for number, row in enumerate(rows, 1) if row.minimum]
    if not found:
        return []
    ties = [found[place] for place in least_of([minimum for minimum, _ in found])]
    best, title = ties[0]
    others = "; ".join(title for _, title in ties[1:_MOST_NAMED]) + "; …" * (len(ties) > _MOST_NAMED)
    where = f", on {title}" + (f" (also on {others})" if others else "")
    return [
        Paragraph(
            [f"The least over all {len(rows):,} rows is ", _least(best, page), f"{where}. {_NO_PROOF}"]
        ),
        Figure([Picture(best.data, title)]),
    ]
