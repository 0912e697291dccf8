"""The lower bounds with their slack, and extreme values."""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.values import Value, approximate
from pmg_magic.analysis.extremes.goals import Extremum, Goal, best_of
from pmg_magic.base.errors import LimitError, PMGraphError
from pmg_magic.core.evaluation.bounds import BoundValues, bounds
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import DASH, Block, Figure, Page, Paragraph, Picture, Prose
from pmg_magic.render.typeset.formulas import length_letter, value_math
from pmg_magic.render.typeset.math_tree import Math, MathRow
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

_MOST_NAMED = 4
# A minimum is flat, so its place is known to fewer digits than its value.
_VALUE_DIGITS, _LENGTH_DIGITS = 10, 6
_SUM_OF_ONE = atoms.notation(r"\ell = 1", "ℓ = 1", 2.3)
_TO_ZERO, _TO_INFINITY = atoms.notation(r" \to 0", " → 0", 2.1), atoms.notation(r" \to \infty ", " → ∞", 2.6)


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


def _value(found: Extremum, page: Page) -> Math:
    """The value, exact if the lengths are, and in any case with its decimal."""
    decimal = value_math(approximate(found.value, min(page.decimals, _VALUE_DIGITS)))
    letter = glyphs.invariant(found.goal.invariant, per_length=True)
    if found.exact_value is None:
        return glyphs.about(letter, decimal)
    exact = scalars.from_sympy(found.exact_value)
    equation = glyphs.equal(letter, glyphs.slashed(exact))
    return equation if exact.q == 1 else glyphs.about(equation, value_math(approximate(exact, page.decimals)))


def _lengths(found: Extremum, page: Page) -> list[Value]:
    if found.exact_lengths is None:
        return [approximate(length, min(page.decimals, _LENGTH_DIGITS)) for length in found.lengths]
    return [scalars.from_sympy(length) for length in found.exact_lengths]


def _symbols(found: Extremum, page: Page) -> Math:
    def setting(letter: Math, value: sympy.Rational | float) -> Math:
        if value == 0 or value == math.inf:
            return MathRow([letter, _TO_INFINITY if value else _TO_ZERO])
        if value == 1.0:  # the symbol that fixes the scale
            return glyphs.equal(letter, atoms.integer(1))
        if isinstance(value, float):
            return glyphs.about(letter, value_math(approximate(value, min(page.decimals, _LENGTH_DIGITS))))
        return glyphs.equal(letter, glyphs.slashed(scalars.from_sympy(value)))

    return glyphs.listed([setting(atoms.symbol(symbol.name), value) for symbol, value in found.symbols])


def _superlative(goal: Goal) -> str:
    return "greatest" if goal.is_maximum else "least"


def _standing(goal: Goal, is_proved: bool) -> str:
    return (
        "This is proved, in exact arithmetic."
        if is_proved
        else f"This is a numerical {goal.noun}, not a proof."
    )


def extremum_blocks(found: Extremum, page: Page, original: GraphData | None = None) -> list[Block]:
    """Without the `original` graph, edges are known by their numbers."""
    goal = found.goal
    letter = glyphs.invariant(goal.invariant, per_length=True)
    lengths = _lengths(found, page)
    count = shown_count(page, len(lengths))
    lines = [
        Line([edge_math(original, edge) if original else atoms.integer(edge)], [lengths[edge]])
        for edge in range(count)
    ]
    noun = goal.noun if found.is_proved else f"numerical {goal.noun}"
    caption: Prose = ["Edge lengths, with ", _SUM_OF_ONE, f", at the {noun} of ", letter, "."]
    table = value_table(page, (), [atoms.Words("edge"), atoms.Words("length")], lines, caption)
    lead = f"The {_superlative(goal)} value {'is' if found.is_proved else 'found is'} "
    where: Prose = [", at ", _symbols(found, page)] if found.symbols else []
    contracted = " Edges of length 0 are contracted in the drawing." if 0 in found.lengths else ""
    return [
        Paragraph([lead, _value(found, page), *where, f". {_standing(goal, found.is_proved)}{contracted}"]),
        table,
        *cut_note(page, count, len(lengths), "edges"),
        Figure([Picture(found.data)]),
    ]


def _shape(row: RowResult) -> Hashable:
    return tuple(row.data.ends()), tuple(map(str, row.data.q))


def _key(row: RowResult, names: Sequence[str]) -> Hashable:
    return row.name, *(row.parameters.get(name) for name in names)


def ignored_parameters(rows: Sequence[RowResult], goal: Goal) -> list[str]:
    """The parameters that only set lengths, of which a search over all edge lengths knows nothing."""
    shapes = list(map(_shape, rows))

    def rivals(names: Sequence[str]) -> list[int]:
        """For each row, how many shapes there are among the rows that `names` do not tell from it."""
        groups: dict[Hashable, set[Hashable]] = {}
        for row, shape in zip(rows, shapes, strict=True):
            groups.setdefault(_key(row, names), set()).add(shape)
        return [len(groups[_key(row, names)]) for row in rows]

    kept = parameter_names(rows)
    for name in [] if goal.over_symbols else kept[::-1]:
        others = [other for other in kept if other != name]
        if rivals(others) == rivals(kept):
            kept = others
    return [name for name in parameter_names(rows) if name not in kept]


def _distinct_problems(rows: Sequence[RowResult], goal: Goal) -> list[RowResult]:
    """The rows without their ignored parameters, each once."""
    ignored = ignored_parameters(rows, goal)
    kept = [name for name in parameter_names(rows) if name not in ignored]
    problems: dict[Hashable, RowResult] = {}
    for number, row in enumerate(rows):
        parameters = {name: value for name, value in row.parameters.items() if name in kept}
        problem = (_key(row, kept), _shape(row)) if row.parameters and not goal.over_symbols else number
        if problem not in problems or (row.extremum and not problems[problem].extremum):
            problems[problem] = replace(row, parameters=parameters)
    return list(problems.values())


def extremes_section(every_row: Sequence[RowResult], goal: Goal, page: Page) -> list[Block]:
    rows = _distinct_problems(every_row, goal)
    if len(rows) == 1:
        found = rows[0].extremum
        return extremum_blocks(found, page, rows[0].data) if found else [Paragraph([_no_extremum(rows[0])])]
    heads, keys = keys_of(rows)
    count = shown_count(page, len(rows))
    lines = [_line(key, row, page) for key, row in zip(keys, rows[:count], strict=False)]
    letter = glyphs.invariant(goal.invariant, per_length=True)
    maker = TableMaker(page, (), [heads, *keys[:count]], reserved=18)
    heads += [
        glyphs.titled(_superlative(goal), letter),
        atoms.Words("exactly"),
        atoms.Words("proved"),
        atoms.Words("at") if goal.over_symbols else MathRow([atoms.Words("lengths, with "), _SUM_OF_ONE]),
    ]
    varied = "the symbols" if goal.over_symbols else "all edge lengths"
    caption: Prose = [
        f"The {_superlative(goal)} values of ",
        letter,
        f" over {varied}. One that is not proved is a numerical {goal.noun}.",
    ]
    return [
        maker.make(heads, lines, caption, align="l"),
        *cut_note(page, count, len(rows), "rows"),
        *_winner(rows, goal, page),
    ]


def _no_extremum(row: RowResult) -> str:
    return refusal_in(row) or "The graph is a point, so there are no lengths to vary."


def _line(key: list[Math], row: RowResult, page: Page) -> Line:
    found = row.extremum
    if found is None:
        return Line(key, [], _no_extremum(row))
    exact = None if found.exact_value is None else scalars.from_sympy(found.exact_value)
    lengths = [glyphs.slashed(n) if isinstance(n, fmpq) else value_math(n) for n in _lengths(found, page)]
    decimal = approximate(found.value if exact is None else exact, min(page.decimals, _VALUE_DIGITS))
    proved = atoms.Words("yes" if found.is_proved else "no")
    where = _symbols(found, page) if found.symbols else glyphs.listed(lengths)
    return Line(key, [decimal, DASH if exact is None else glyphs.slashed(exact), proved, where])


def _winner(rows: Sequence[RowResult], goal: Goal, page: Page) -> list[Block]:
    found = [(row.extremum, title_of(row, number)) for number, row in enumerate(rows, 1) if row.extremum]
    if not found:
        return []
    ties = [found[place] for place in best_of([extremum for extremum, _ in found])]
    best, title = ties[0]
    others = [title for _, title in ties[1:_MOST_NAMED]] + (["…"] if len(ties) > _MOST_NAMED else [])
    where = f", on {title}" + (f" (also on {'; '.join(others)})" if others else "")
    is_proved = all(
        row.extremum.excludes_beyond(best.exact_value) if row.extremum else not row.data.edge_count
        for row in rows
    )
    lead = f"The {_superlative(goal)} over all {len(rows):,} rows is "
    return [
        Paragraph([lead, _value(best, page), f"{where}. {_standing(goal, is_proved)}"]),
        Figure([Picture(best.data, title)]),
    ]
