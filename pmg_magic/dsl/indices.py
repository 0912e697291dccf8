"""The values that the indices of a repeated statement run through, counted before they are made.

Indices are nearly always small integers. Then an expression is evaluated for all repetitions at once, on
arrays. Anything else is evaluated once for each combination of the indices that it uses.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax import expressions
from pmg_magic.algebra.syntax.conditions import RELATIONS, AllOf, Comparison, Condition, Not
from pmg_magic.algebra.syntax.expressions import Expression
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import DescriptionError, PMGraphError, brief, explained, explaining
from pmg_magic.base.limits import enforce

from .loops import values_of
from .plans import Names
from .scope import RepetitionScope, Scope
from .statements import For, Range, Repetition, Variable

#: An array of int64, or of scalars as objects.
Values: TypeAlias = np.ndarray
_Result = TypeVar("_Result")

_LARGEST = 10**18  # less than an int64 holds, and than the largest index


@dataclass(frozen=True, eq=False)
class Repeats:
    """The values of each index in each of `count` repetitions."""

    scope: Scope
    count: int
    indices: Mapping[str, Values]

    def each(self, expression: Expression, compute: Callable[[Names, int], _Result]) -> list[_Result]:
        """`compute(names, repetition)` in each repetition, where it depends on `expression` alone.

        A refusal names the indices at which it arose.
        """
        columns = [self.indices[name].tolist() for name in self._used_by(expression)]
        keys = zip(*columns, strict=True) if columns else [()] * self.count
        known: dict[tuple[object, ...], _Result] = {}
        results = []
        for number, key in enumerate(keys):
            if key not in known:
                try:
                    known[key] = compute(self.scope_at(number), number)
                except PMGraphError as error:
                    raise explained(error, self.context(number), at=expression.location) from None
            results.append(known[key])
        return results

    def values(self, expression: Expression) -> Values:
        integers = self._integers(expression)
        return _array(self._scalars(expression)) if integers is None else integers

    def whole_numbers(
        self, expression: Expression, check: Callable[[Scalar], _Result]
    ) -> Sequence[int | _Result]:
        """Where the values are not plainly small integers, `check` converts or refuses each."""
        if self.indices and (integers := self._integers(expression)) is not None:
            return integers.tolist()
        return self.each(expression, lambda names, _: check(expression.evaluate(names)))

    def scope_at(self, number: int) -> RepetitionScope:
        return self.scope.at_indices({name: _scalar(values[number]) for name, values in self.indices.items()})

    def context(self, number: int) -> str:
        pairs = [f"{brief(name)} = {mention(_scalar(v[number]))}" for name, v in self.indices.items()]
        return f"At {', '.join(pairs)}" if pairs else ""

    def taking(self, numbers: NDArray[np.intp]) -> Repeats:
        return Repeats(self.scope, len(numbers), {name: v[numbers] for name, v in self.indices.items()})

    def _scalars(self, expression: Expression) -> list[Scalar]:
        return self.each(expression, lambda names, _: expression.evaluate(names))

    def _used_by(self, expression: Expression) -> list[str]:
        """By their stems, since k[1] is another spelling of k_1."""
        stems = {name_parts(name)[0] for name in expression.names()} if self.indices else set()
        return [name for name in self.indices if name_parts(name)[0] in stems]

    def _integers(self, expression: Expression) -> NDArray[np.int64] | None:
        """None unless it is a sum, product or remainder of integers that surely fits an int64."""
        if not self.count:
            return np.zeros(0, dtype=np.int64)
        if not self._used_by(expression):
            value = _array(self.taking(np.zeros(1, dtype=np.intp))._scalars(expression))
            return None if value.dtype == object else np.repeat(value, self.count)
        if not expression.operands:
            index = self.indices.get(expression.name or "")
            return None if index is None or index.dtype == object else index.astype(np.int64)
        parts = []
        for operand in expression.operands:
            if (part := self._integers(operand)) is None:
                return None
            parts.append(part)
        sizes = [int(np.abs(part).max()) + 1 for part in parts]
        if expression.operation is expressions.total and sum(sizes) < _LARGEST:
            return np.sum(parts, axis=0)
        if expression.operation is scalars.multiply and math.prod(sizes) < _LARGEST:
            return np.prod(parts, axis=0)
        if expression.operation is expressions.negate:
            return -parts[0]
        if expression.operation is expressions.remainder and parts[1].min() > 0:
            return parts[0] % parts[1]
        return None


def repeats_of(repetition: Repetition, scope: Scope) -> Repeats:
    repeats = Repeats(scope, 1, {})
    for clause in repetition.clauses:
        if isinstance(clause, For):
            with explaining(at=clause.location):
                repeats = _through(clause, repeats)
        else:
            repeats = repeats.taking(np.flatnonzero(_holds(clause, repeats)))
    return repeats


def _through(loop: For, outer: Repeats) -> Repeats:
    """Each repetition of `outer`, once for each value of `loop`."""
    owners: list[Values] = []
    values: list[Values] = []
    for item in loop.items:
        counts, item_values = _item(item, outer, sum(map(len, values)))
        owners.append(np.repeat(np.arange(outer.count), counts))
        values.append(item_values)
    owner = np.concatenate(owners)
    order = np.argsort(owner, kind="stable")
    inner = outer.taking(owner[order])
    return replace(inner, indices={**inner.indices, loop.name: np.concatenate(values)[order]})


def _item(item: Expression | Range | Variable, outer: Repeats, before: int) -> tuple[Values, Values]:
    """How many values `item` has in each outer repetition, and all of them in order."""
    if isinstance(item, Expression):
        _enforce_count(before + outer.count)
        return np.ones(outer.count, dtype=np.int64), outer.values(item)
    if isinstance(item, Range) and item.last:
        first, last = outer.values(item.first), outer.values(item.last)
        step = outer.values(item.step) if item.step else np.ones(outer.count, dtype=np.int64)
        is_varying = any(any(end.names()) for end in (item.first, item.last))
        if object not in (first.dtype, last.dtype, step.dtype) and step.all():
            counts = np.maximum((last - first) // step + 1, 0)
            if is_varying or counts.all():  # a range such as 5..1 is a slip, which `values_of` explains
                _enforce_count(before + counts.sum(dtype=float))
                places = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
                return counts, np.repeat(first, counts) + places * np.repeat(step, counts)
    else:
        is_varying = False
    sizes: list[int] = []
    found: list[Scalar] = []
    for number in range(outer.count):
        with explaining(outer.context(number), at=item.location):
            values = values_of(item, outer.scope_at(number), may_be_empty=is_varying)
            _enforce_count(before + len(found) + values.size)
            sizes.append(values.size)
            found += values.each
    return np.array(sizes, dtype=np.int64), _array(found)


def _enforce_count(count: float) -> None:
    enforce("edges", count, "This `for` has too many values, counted before any `if`", "Take fewer.")


def _holds(condition: Condition, repeats: Repeats) -> NDArray[np.bool_]:
    if isinstance(condition, Comparison):
        return np.isin(_signs(condition, repeats), list(RELATIONS[condition.relation]))
    if isinstance(condition, Not):
        return ~_holds(condition.part, repeats)
    # A later part sees only the repetitions that are still open, so that `j > 0 and i mod j = 0` is safe.
    is_all = isinstance(condition, AllOf)
    answer = np.full(repeats.count, is_all)
    for part in condition.parts:
        still_open = np.flatnonzero(answer == is_all)
        answer[still_open] = _holds(part, repeats.taking(still_open))
    return answer


def _signs(comparison: Comparison, repeats: Repeats) -> Values:
    place = comparison.location
    differences = repeats.values(comparison.difference)
    if differences.dtype != object:
        return np.sign(differences)
    for number, difference in enumerate(differences):
        if symbols := sorted(map(str, scalars.free_symbols(difference))):
            error = DescriptionError(
                f"An `if` compares numbers, but {brief(symbols[0])} has no value here. "
                "Give it one with `let` or `for`."
            )
            raise explained(error, repeats.context(number), at=place)
    return np.array([scalars.sign(difference) for difference in differences], dtype=np.int64)


def _is_small(value: Scalar) -> bool:
    return isinstance(value, fmpq) and value.q == 1 and abs(value.p) < _LARGEST // 2


def _array(values: list[Scalar]) -> Values:
    if all(map(_is_small, values)):
        return np.array([int(value) for value in values], dtype=np.int64)
    array = np.empty(len(values), dtype=object)
    array[:] = values
    return array


def _scalar(entry: Scalar) -> Scalar:
    return fmpq(int(entry)) if isinstance(entry, np.integer | int) else entry
