"""`for n in 2..`: a description as a family with no last member."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax import expressions
from pmg_magic.algebra.syntax.conditions import comparisons_in
from pmg_magic.algebra.syntax.expressions import Expression
from pmg_magic.base.errors import DescriptionError, PMGraphError, brief, explaining
from pmg_magic.sources.catalog.families import SIZE_PARAMETERS

from .graph_specs import Section
from .scope import Scope
from .statements import Family, For, Indexed, Mention, Range, Repeatable, Variable


def open_loop(sections: Sequence[Section]) -> tuple[For, Range] | None:
    """The `for` whose range has no end, if there is one. It must be all that makes rows."""
    for section in sections:
        for loop in section.loops.values():
            for item in loop.items:
                if isinstance(item, Range) and item.last is None:
                    with explaining(at=item.location):
                        _require_one_family(sections, loop)
                    return loop, item
    return None


def _require_one_family(sections: Sequence[Section], loop: For) -> None:
    subject = f"A range with no end asks for formulas in {brief(loop.name)}"
    if sections[1:]:
        raise DescriptionError(f"{subject}, of one family. Give each `graph` a cell of its own.")
    if loop.items[1:]:
        raise DescriptionError(f"{subject}, so it stands alone. Write `for {brief(loop.name)} in 2..`.")
    if others := [other.name for other in sections[0].loops.values() if other is not loop]:
        raise DescriptionError(
            f"{subject} alone. Leave {brief(others[0])} as a symbol, or give it one value with `let`."
        )
    if sections[0].questions:
        raise DescriptionError(
            f"{subject}, and makes no table for `column`, `where`, `sort by` or `prove`. "
            "Give the range an end, or leave those out."
        )


def first_and_step(item: Range, scope: Scope) -> tuple[int, int]:
    first = scalars.whole_number(item.first.evaluate(scope))
    step = scalars.whole_number(item.step.evaluate(scope)) if item.step else 1
    if first is None or step is None or step < 1:
        raise DescriptionError(
            "A range with no end starts at a whole number and rises in whole steps. "
            "Write for n in 2.., or for n in 4.. by 2.",
            at=item.location,
        )
    return first, step


def turning_points(scope: Scope) -> frozenset[int]:
    """Roughly each n at which the family's pattern can change, such as 40 for `if n < 40`.

    `scope` gives the open variable no value. A length counts only by its indices, remainders and
    roots, as in sqrt((n − 40)²): it has no other way to jump.
    """
    section, sizes = scope.section, [1]
    numbers = [let.value for let in section.lets.values()]
    if isinstance(section.base, Family):
        numbers += section.base.arguments.values()
        sizes += [
            _size(value, scope) for name, value in section.base.arguments.items() if name in SIZE_PARAMETERS
        ]
    for statement in section.repeatables():
        sizes += [_size(part, scope) for written in statement.mentions for part in _parts(written)]
        sizes += [abs(written) for written in statement.mentions if isinstance(written, int)]
        sizes += [_subscript(written) for written in statement.mentions if isinstance(written, str)]
        sizes += _in_clauses(statement, scope)
        numbers += statement.values
    sizes += [_subscript(let.name) for let in section.lets.values()]
    for node in (node for number in numbers for node in number.nodes()):
        if node.operation is expressions.remainder or (node.name and node.operands) or _is_root(node, scope):
            sizes += [_size(operand, scope) for operand in node.operands]
    return frozenset(sizes)


def _is_root(node: Expression, scope: Scope) -> bool:
    """Whether `node` is itself a root or a logarithm of something that varies with n or with an index."""
    if not node.operands or node.operation in (expressions.total, scalars.multiply, expressions.negate):
        return False
    loops = [*scope.section.loops.values()]
    loops += [loop for each in scope.section.repeated if each.repetition for loop in each.repetition.loops]
    try:
        value = scalars.to_sympy(node.evaluate(scope))
    except PMGraphError:
        return True
    varying = {name_parts(loop.name) for loop in loops}
    symbols = [symbol for symbol in value.free_symbols if name_parts(symbol.name) in varying]
    return bool(symbols) and not value.is_rational_function(*symbols)


def _subscript(name: str) -> int:
    """Beside p[i], the vertex p_40 is new until n = 40."""
    return max((int(part) for part in name.split("_")[1:] if part.isdecimal() and len(part) < 19), default=0)


def _parts(written: Mention) -> Sequence[Expression]:
    if isinstance(written, Indexed):
        return written.indices
    return [written] if isinstance(written, Expression) else []


def _in_clauses(statement: Repeatable, scope: Scope) -> Iterator[int]:
    for clause in statement.repetition.clauses if statement.repetition else ():
        if not isinstance(clause, For):
            for link in comparisons_in(clause):
                yield _size(link.left, scope) * _size(link.right, scope)
                yield from (_size(node, scope) for node in link.difference.nodes())
            continue
        for item in clause.items:
            if isinstance(item, Variable):
                yield from (_height(scope.scalar(value, item.name)) for value in _listed(item, scope))
            else:
                ends = (item.first, item.last, item.step) if isinstance(item, Range) else (item,)
                yield max(_size(end, scope) for end in ends if end)


def _listed(item: Variable, scope: Scope) -> list[object]:
    values = scope.python_value(item.name)
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def _size(expression: Expression, scope: Scope) -> int:
    """The height of a constant; a sum or product of those of its parts; 1 for a variable."""
    try:
        value = expression.evaluate(scope)
    except PMGraphError:  # as a remainder of a variable
        value = None
    if isinstance(value, fmpq | float):
        return _height(value)
    if not expression.operands:
        let = scope.let(name_parts(expression.name)) if expression.name else None
        return _size(let.value, scope) if let else 1
    sizes = [_size(operand, scope) for operand in expression.operands]
    return math.prod(sizes) if expression.operation is scalars.multiply else sum(sizes)


def _height(value: Scalar) -> int:
    number = scalars.exact(value)
    return max(abs(int(number.p)), int(number.q)) if isinstance(number, fmpq) else 1
