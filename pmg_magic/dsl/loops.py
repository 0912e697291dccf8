"""The rows that the `for` statements of a graph ask for, counted before they are made."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from itertools import chain
from typing import NamedTuple

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import is_expression
from pmg_magic.algebra.scalars import ONE, Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.expressions import Expression
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import DescriptionError, brief, explaining
from pmg_magic.base.limits import enforce, limit

from .graph_specs import Look, Section
from .scope import RepetitionScope, Scope
from .statements import For, Range, Variable


class _Values(NamedTuple):
    size: int
    each: Iterator[Scalar]


def enforce_rows(count: int) -> None:
    enforce("rows", count, "The table has too many rows", "Take fewer values, for instance with `by`.")


def expand(section: Section, variables: Mapping[str, object]) -> tuple[list[dict[str, Scalar]], set[Look]]:
    """The values of the `for` variables in each row, and the names that those values use."""
    rows: list[dict[str, Scalar]] = [{}]
    used: set[Look] = set()
    pending, most_rows = set(section.loops), limit("rows")
    for look, loop in section.loops.items():
        pending.remove(look)
        counted: list[tuple[_Values, Scope, int]] = []
        total = len(rows) * len(loop.items)  # at least, as no item is empty
        for row in rows:
            scope = Scope(section, row, variables)
            with explaining(scope.context, at=loop.location):
                values = _values(loop, scope)
                if later := scope.used & pending:
                    raise DescriptionError(
                        f"These values use {brief(section.loops[min(later)].name)}, whose `for` comes later. "
                        "Put that `for` first."
                    )
            varies = not scope.used.isdisjoint(map(name_parts, row))
            repeats = 1 if varies else len(rows) - len(counted)
            total += (values.size - len(loop.items)) * repeats
            if total > most_rows:
                with explaining(at=loop.location):
                    enforce_rows(total)
            counted.append((values, scope, repeats))
            used |= scope.used
            if not varies:
                break
        lists: list[list[Scalar]] = []
        for values, scope, repeats in counted:
            with explaining(scope.context, at=loop.location):
                lists += [list(values.each)] * repeats
        rows = [row | {loop.name: value} for row, each in zip(rows, lists, strict=True) for value in each]
    return rows, used


def _values(loop: For, scope: Scope) -> _Values:
    parts = []
    for item in loop.items:
        with explaining(at=item.location):
            parts.append(values_of(item, scope))
    return _Values(sum(part.size for part in parts), chain.from_iterable(part.each for part in parts))


def values_of(
    item: Expression | Range | Variable, scope: Scope | RepetitionScope, may_be_empty: bool = False
) -> _Values:
    if isinstance(item, Range):
        return _range(item, scope, may_be_empty)
    if isinstance(item, Variable):
        return _from_python(item.name, scope)
    return _Values(1, iter([item.evaluate(scope)]))


def _range(item: Range, scope: Scope | RepetitionScope, may_be_empty: bool) -> _Values:
    if item.last is None:
        raise DescriptionError(
            "This range has no end. Give it one; or, for formulas in n, make `for n in 2..` the cell's "
            "only `for` on a line of its own."
        )
    first, last = (scalars.exact(end.evaluate(scope)) for end in (item.first, item.last))
    step = scalars.exact(item.step.evaluate(scope)) if item.step else ONE
    if scalars.sign(step) == 0:
        raise DescriptionError("This range never ends, since its step is 0. Give another step.")
    if all(isinstance(value, fmpq) for value in (first, last, step)):
        steps = (last - first) / step  # far quicker, and a dependent range is counted once for each row
    else:
        steps = scalars.multiply(scalars.subtract(last, first), scalars.power(step, -ONE))
    if not isinstance(steps, fmpq):
        raise DescriptionError(
            f"The steps from {mention(first)} to {mention(last)} cannot be counted. Give numbers for "
            "the ends and the step; a symbol needs a `let`, or a `for` before this one."
        )
    if steps < 0 and may_be_empty:
        return _Values(0, iter(()))
    if steps < 0:
        raise DescriptionError(
            f"The range from {mention(first)} to {mention(last)} is empty. "
            f"Swap its ends, or write `by {mention(scalars.multiply(-ONE, step))}`."
        )
    if not item.step and steps.q != 1:
        raise DescriptionError(
            f"Steps of 1 from {mention(first)} do not reach {mention(last)}. Give the step, as in `by 1/10`."
        )
    count = int(steps.floor()) + 1
    return _Values(count, (scalars.add([first, scalars.multiply(fmpq(i), step)]) for i in range(count)))


def _from_python(name: str, scope: Scope | RepetitionScope) -> _Values:
    values = scope.python_value(name)
    if isinstance(values, np.ndarray) and not values.ndim:
        values = values[()]
    if isinstance(values, Iterator | Mapping):
        raise DescriptionError(f"${name} is not a list of values. In Python, write {name} = list({name}).")
    if isinstance(values, str | bytes) or is_expression(values) or not isinstance(values, Collection):
        values = [values]
    # len() fails on a range of more than 2^63 numbers.
    count = (
        (values[-1] - values[0]) // values.step + 1 if isinstance(values, range) and values else len(values)
    )
    if not count:
        raise DescriptionError(f"${name} is empty. Give it at least one value.")
    enforce_rows(count)
    return _Values(count, iter([scope.scalar(value, name) for value in values]))
