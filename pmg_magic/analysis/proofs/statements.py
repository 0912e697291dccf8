"""A claim about one graph, with its names resolved, and in the words that the checker reads."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.expressions import Expression, Names
from pmg_magic.algebra.syntax.writer import mention, write_scalar, write_symbol
from pmg_magic.analysis.claims import Claim
from pmg_magic.analysis.quantities import SPELLINGS, quantity_name
from pmg_magic.base.errors import (
    DescriptionError,
    InvalidLengthError,
    UnknownNameError,
    brief,
    did_you_mean,
    explaining,
)
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.substitution import find_symbol

from .checker import NAME, Entry

_WORDS = {"lambda_": "lambda", "length": "ell"}


class Quantity(sympy.Symbol):
    """One of a graph's own values, by the checker's word for it. It equals no symbol of the user's."""

    __slots__ = ()


def quantity(name: str) -> Quantity:
    """`name` is as `quantity_name` gives it."""
    return Quantity(_WORDS.get(name, name))


@dataclass(frozen=True, eq=False)
class Statement:
    """Both sides are rational in the quantities and the graph's symbols."""

    data: GraphData
    left: sympy.Expr
    relation: str
    right: sympy.Expr

    @cached_property
    def names(self) -> dict[sympy.Symbol, str]:
        """What the checker calls each symbol: its own name, unless that needs quotation marks."""
        taken = {symbol.name for symbol in self.data.symbols}
        spare = (name for number in count(1) if (name := f"x_{number}") not in taken)
        return {s: s.name if _is_plain(s.name) else next(spare) for s in self.data.symbols}

    @cached_property
    def text(self) -> str:
        return f"{self._written(self.left)} {self.relation} {self._written(self.right)}"

    @property
    def has_divisor(self) -> bool:
        return any(power.exp < 0 for side in (self.left, self.right) for power in side.atoms(sympy.Pow))

    def graph(self) -> Entry:
        """The graph as a certificate holds it."""
        data = self.data
        for value in data.lengths.expressions + data.q.expressions:
            if not scalars.is_rational(value):
                raise InvalidLengthError(
                    f"A proof needs lengths and q that are rational in their symbols, and {mention(value)} "
                    "is not. Put a symbol in its place, which covers every positive value."
                )
        edges = [
            [u, v, text] for (u, v), text in zip(data.ends(), data.lengths.map(self._written), strict=True)
        ]
        return {"q": list(data.q.map(self._written)), "edges": edges}

    def _written(self, value: Scalar) -> str:
        renamed = {s: sympy.Symbol(name) for s, name in self.names.items() if name != s.name}
        return write_scalar(scalars.to_sympy(value).xreplace(renamed))


def _is_plain(name: str) -> bool:
    return bool(NAME.fullmatch(name)) and write_symbol(name) == name


class _Names:
    """A row's scope, in which every name must mean something. `values` are those of --at."""

    def __init__(self, data: GraphData, scope: Names | None, values: Mapping[str, Scalar]) -> None:
        self._data, self._scope = data, scope
        self._values = {sympy.Symbol(name): value for name, value in values.items()}

    def name(self, name: str) -> Scalar:
        value = self._scope.name(name) if self._scope else sympy.Symbol(name)
        if quantity_name(name) and value != sympy.Symbol(name):
            raise DescriptionError(
                f"{name} is a quantity of the graph, but `for` or `let` gives it a value. Rename that one."
            )
        return self.resolved(value)

    def variable(self, name: str) -> Scalar:
        if self._scope is None:
            raise DescriptionError(f"${name} has a meaning only in a description. Write the value itself.")
        return self.resolved(self._scope.variable(name))

    def resolved(self, value: Scalar) -> Scalar:
        unresolved = scalars.free_symbols(value) - set(self._data.symbols)
        clashing = {symbol for symbol in scalars.free_symbols(value) if quantity_name(symbol.name)}
        open_symbols = sorted((s for s in unresolved | clashing if not isinstance(s, Quantity)), key=str)
        return scalars.substitute(value, {symbol: self._meaning(symbol.name) for symbol in open_symbols})

    def _meaning(self, name: str) -> Scalar:
        symbols, given = self._data.symbols, tuple(self._values)
        if own := quantity_name(name):
            if any(quantity_name(symbol.name) == own for symbol in symbols + given):
                raise DescriptionError(
                    f"{name} is both a quantity of the graph and one of its symbols. Rename the symbol."
                )
            return quantity(own)
        if (key := find_symbol(given, name)) is not None:
            return _Names(self._data, None, {}).resolved(self._values[key])
        if (symbol := find_symbol(symbols, name)) is not None:
            return symbol
        own_symbols = (
            f"Its symbols are {', '.join(map(str, symbols[:12]))}" if symbols else "It has no symbols"
        )
        raise UnknownNameError(
            f"{brief(name)} is neither a quantity nor a symbol of the graph."
            f"{did_you_mean(name, [*SPELLINGS, *symbols])} {own_symbols}, and the quantities are "
            f"{', '.join(SPELLINGS)}, delta_1, …"
        )


def statement_of(
    claim: Claim, data: GraphData, scope: Names | None = None, values: Mapping[str, Scalar] | None = None
) -> Statement:
    names = _Names(data, scope, values or {})

    def side(expression: Expression) -> sympy.Expr:
        with explaining(at=expression.location):
            value = scalars.to_sympy(expression.evaluate(names))
            if not scalars.is_rational(value):
                raise DescriptionError(
                    f"A claim must be rational in its quantities and symbols, and {mention(value)} is not. "
                    "Square both sides to remove a root, and bound an irrational number by a fraction."
                )
        return value

    return Statement(data, side(claim.left), claim.relation, side(claim.right))
