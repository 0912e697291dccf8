"""`column`, `where` and `sort by`, applied to the rows of a table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cmp_to_key, partial

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.scalars import ZERO
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.conditions import RELATIONS, AllOf, Comparison, decide
from pmg_magic.algebra.syntax.expressions import Expression
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.algebra.values import Value
from pmg_magic.analysis.quantities import SPELLINGS, quantity_name
from pmg_magic.base.errors import (
    DescriptionError,
    Location,
    OptionError,
    UnknownNameError,
    brief,
    did_you_mean,
    explaining,
)
from pmg_magic.base.progress import progress
from pmg_magic.core.graph.substitution import find_symbol
from pmg_magic.dsl.plans import Case
from pmg_magic.dsl.questions import Questions, SortKey
from pmg_magic.reports.rows import RowResult

from .names import RowNames, UndefinedError
from .values import RowQuantity, RowValues, signs_of_difference

_ZERO = RowQuantity(ZERO)


def check_names(questions: Questions, rows: Sequence[RowNames]) -> None:
    """Refuse, before anything is computed, a name that no row knows, or one that would mean two things."""
    _refuse_renamed_symbols(rows[0].at)
    columns: list[str] = []
    for column in questions.columns:
        if any(row.has(column.name) for row in rows):
            raise DescriptionError(
                f"{brief(column.name)} is already a symbol or a variable. Give the column another name.",
                at=column.location,
            )
        _check_expression(column.value, columns, rows)
        columns.append(column.name)
    for expression in questions.of_the_table():
        _check_expression(expression, columns, rows)


def _refuse_renamed_symbols(at: Mapping[object, object]) -> None:
    for key, value in at.items():
        if find_symbol(tuple(scalars.free_symbols(to_scalar(value))), key) is not None:
            raise OptionError(
                f"--at gives {key} a value that uses {key}, so in a question or a claim it could mean "
                "either. Use another letter in the value."
            )


def _check_expression(expression: Expression, columns: Sequence[str], rows: Sequence[RowNames]) -> None:
    for node in expression.nodes():
        name = node.name
        if name is None or node.operands:
            continue
        with explaining(at=node.location):
            if not any(row.has(name) for row in rows):
                _check_name(name, columns, rows)
                continue
            # A `let` may stand for an expression in further names.
            for symbol in scalars.free_symbols(next(row for row in rows if row.has(name)).scope.name(name)):
                _check_name(symbol.name, columns, rows)


def _check_name(name: str, columns: Sequence[str], rows: Sequence[RowNames]) -> None:
    if quantity_name(name) or name_parts(name) in map(name_parts, columns) or any(r.has(name) for r in rows):
        return
    if name_parts(name) in rows[0].columns:
        raise DescriptionError(f"A column can use only those before it. Put the column {brief(name)} first.")
    known = [*SPELLINGS, *columns, *rows[0].case.parameters, *(s.name for s in rows[-1].data.symbols[:12])]
    raise UnknownNameError(
        f"The rows have no value {brief(name)}.{did_you_mean(name, known)} They have {', '.join(known)}."
    )


def may_pass(questions: Questions, names: RowNames) -> bool:
    """False for a row that fails whatever its invariants are, which then need not be computed."""

    def compare(comparison: Comparison) -> bool | None:
        try:
            difference = names.formula(comparison.difference)
        except UndefinedError:
            return None
        sign = None if scalars.free_symbols(difference) else scalars.sign(difference)
        return None if sign is None else sign in RELATIONS[comparison.relation]

    return decide(AllOf(tuple(where.condition for where in questions.filters)), compare) is not False


class Answers:
    """A row that failed is kept, at the end if there is an order, as nothing is known of it."""

    def __init__(self, questions: Questions, names: Sequence[RowNames], rows: Sequence[RowResult]) -> None:
        self.questions, self.names, self.rows = questions, names, rows
        self.values = {i: RowValues(row, row.invariants) for i, row in enumerate(rows) if row.invariants}
        self.undefined: dict[tuple[str, str], list[int]] = {}  # rows, by what follows and by the reason

    def answered(self) -> list[tuple[Case, RowResult]]:
        kept, rows = [], list(self.rows)
        with progress(len(rows), "Answering") as advance:
            for number, row in enumerate(rows):
                with explaining(partial(self._context, number)):
                    if row.error or self._passes(number):
                        kept.append(number)
                        rows[number] = replace(row, columns=self._columns(number))
                advance(1)
        for key in reversed(self.questions.keys):  # sorting is stable
            kept = self._sorted(kept, key)
        return [(self.names[number].case, rows[number]) for number in kept]

    def notes(self) -> list[str]:
        notes = []
        for (consequence, reason), rows in self.undefined.items():
            others = f" and {len(rows) - 1:,} more" if rows[1:] else ""
            notes.append(
                f"For {self._title(rows[0])}{others}, {consequence}. {reason.partition('. ')[0].rstrip('.')}."
            )
        return notes

    def _quantity(self, number: int, expression: Expression) -> RowQuantity:
        return RowQuantity(self.names[number].formula(expression), self.values[number])

    def _note(self, consequence: str, error: UndefinedError, number: int) -> None:
        self.undefined.setdefault((consequence, error.args[0]), []).append(number)

    def _columns(self, number: int) -> dict[str, Value]:
        columns: dict[str, Value] = dict.fromkeys(column.name for column in self.questions.columns)
        for column in self.questions.columns if number in self.values else ():
            try:
                with explaining(at=column.value.location):
                    quantity = self._quantity(number, column.value)
                    columns[column.name] = quantity.in_arithmetic(self.rows[number].arithmetic)
            except UndefinedError as error:
                self._note(f"the column {brief(column.name)} is undefined", error, number)
        return columns

    def _passes(self, number: int) -> bool:
        undefined: list[UndefinedError] = []
        undecided: list[Comparison] = []

        def compare(comparison: Comparison) -> bool | None:
            try:
                with explaining(at=comparison.location):
                    signs = signs_of_difference(self._quantity(number, comparison.difference), _ZERO)
            except UndefinedError as error:
                undefined.append(error)
                return None
            wanted = RELATIONS[comparison.relation]
            if signs <= wanted or signs.isdisjoint(wanted):
                return signs <= wanted
            undecided.append(comparison)
            return None

        verdict = decide(AllOf(tuple(where.condition for where in self.questions.filters)), compare)
        if verdict is None and undecided:
            raise self._undecided("this comparison", number, undecided[0].location)
        if verdict is None:
            self._note("`where` has nothing to compare, and leaves the row out", undefined[0], number)
        return bool(verdict)

    def _sorted(self, numbers: list[int], key: SortKey) -> list[int]:
        quantities: dict[int, RowQuantity] = {}
        for number in filter(self.values.__contains__, numbers):
            try:
                quantity = self._quantity(number, key.value)
                quantity.require_defined()
                quantities[number] = quantity
            except UndefinedError as error:
                self._note("`sort by` has nothing to compare, and puts the row last", error, number)

        def compare(one: int, other: int) -> int:
            with explaining(at=key.value.location):
                signs = signs_of_difference(quantities[one], quantities[other])
            if signs >= {-1, 1}:
                subject = f"the order of {self._title(other)} and {self._title(one)}"
                raise self._undecided(
                    subject, one if self.rows[one].data.symbols else other, key.value.location
                )
            return sum(signs)

        ordered = sorted(quantities, key=cmp_to_key(compare), reverse=key.is_descending)
        return ordered + [number for number in numbers if number not in quantities]

    def _undecided(self, subject: str, number: int, location: Location) -> DescriptionError:
        symbols = [symbol.name for symbol in self.rows[number].data.symbols]
        example = ",".join(f"{brief(name)}=1" for name in symbols[:3]) + (",…" if symbols[3:] else "")
        return DescriptionError(
            f"The symbols leave {subject} undecided. Give them values, as with --at {example}; or use "
            "`prove` to ask whether an inequality holds for all their values.",
            at=location,
        )

    def _title(self, number: int) -> str:
        row = self.rows[number]
        values = [f"{brief(name)} = {mention(value)}" for name, value in row.parameters.items()]
        return ", ".join([brief(row.name), *values] if row.name else values) or "the graph"

    def _context(self, number: int) -> str:
        return f"For {self._title(number)}" if self.rows[1:] else ""
