"""Where the pattern of a family with no last member may change, as far as its description shows."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax import expressions
from pmg_magic.algebra.syntax.conditions import Comparison, comparisons_in
from pmg_magic.algebra.syntax.expressions import Expression
from pmg_magic.base.errors import DescriptionError, PMGraphError
from pmg_magic.sources.catalog.families import SIZE_PARAMETERS

from .scope import Scope
from .statements import Family, For, Indexed, Mention, Range, Repeatable, Variable

_MOST_EXTREMES = 81  # all of them for four indices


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
        sizes += [n for difference in _thresholds(statement) for n in _crossings(difference, scope) if n]
        numbers += statement.values
    sizes += [_subscript(let.name) for let in section.lets.values()]
    for node in (node for number in numbers for node in number.nodes()):
        if node.operation is expressions.remainder or (node.name and node.operands) or _is_root(node, scope):
            sizes += [_size(operand, scope) for operand in node.operands]
    return frozenset(sizes)


def period(scope: Scope) -> int:
    """The least common multiple of the constant moduli, after which all remainders repeat together."""
    section = scope.section
    numbers = [let.value for let in section.lets.values()]
    numbers += section.base.arguments.values() if isinstance(section.base, Family) else ()
    for statement in section.repeatables():
        numbers += [*statement.values, *(part for written in statement.mentions for part in _parts(written))]
        numbers += _thresholds(statement)
        numbers += (item for item in _items(statement) if isinstance(item, Expression))
    remainders = (n for number in numbers for n in number.nodes() if n.operation is expressions.remainder)
    moduli = (_value(node.operands[1], scope) for node in remainders)
    return math.lcm(*(int(modulus) for modulus in moduli if modulus is not None and modulus.is_Integer))


def _items(statement: Repeatable) -> list[Expression | Range | Variable]:
    return (
        [item for loop in statement.repetition.loops for item in loop.items] if statement.repetition else []
    )


def _thresholds(statement: Repeatable) -> Iterator[Expression]:
    """Differences whose signs decide which repetitions there are."""
    for item in _items(statement):
        if isinstance(item, Range) and item.last:
            yield Comparison(item.last, ">=", item.first, item.location).difference
    for clause in statement.repetition.clauses if statement.repetition else ():
        if not isinstance(clause, For):
            yield from (link.difference for link in comparisons_in(clause))


def _crossings(difference: Expression, scope: Scope) -> Iterator[int]:
    """The n at which `difference` changes its sign, with its indices at their extremes: small, or near n."""
    for node in difference.nodes():
        value = _value(node, scope)
        if value is not None and not scalars.is_rational(value):
            raise DescriptionError(
                "With a range that has no end, a condition must be rational, so that it is known where the "
                "pattern changes. Write it without roots, logarithms and π, or give the range an end.",
                at=node.location,
            )
    value = _value(difference, scope)
    if value is None:
        return
    n = sympy.Symbol(next(iter(scope.section.loops.values())).name)
    others = [symbol for symbol in value.free_symbols if name_parts(symbol.name) != name_parts(n.name)]
    value = value.xreplace({symbol: n for symbol in value.free_symbols if symbol not in others})
    for extremes in islice(product((0, 1, n), repeat=len(others)), _MOST_EXTREMES):
        for part in sympy.together(value.subs(dict(zip(others, extremes, strict=True)))).as_numer_denom():
            if part.has(n) and part.is_polynomial(n):
                yield from (int(root) for root in sympy.real_roots(part) if root > 0)


def _value(expression: Expression, scope: Scope) -> sympy.Expr | None:
    """With n and the indices as symbols. None for what has no such value, as a remainder of n."""
    try:
        return scalars.to_sympy(expression.evaluate(scope))
    except PMGraphError:
        return None


def _is_root(node: Expression, scope: Scope) -> bool:
    """Whether `node` is itself a root or a logarithm of something that varies with n or with an index."""
    if not node.operands or node.operation in (expressions.total, scalars.multiply, expressions.negate):
        return False
    loops = [*scope.section.loops.values()]
    loops += [loop for each in scope.section.repeated if each.repetition for loop in each.repetition.loops]
    value = _value(node, scope)
    if value is None:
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
