"""What the names in a question mean in one row."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.expressions import Expression, SymbolsOnly
from pmg_magic.analysis.quantities import edge_type, quantity_name
from pmg_magic.base.errors import DescriptionError, OptionError, brief
from pmg_magic.core.bounds import edges_by_type
from pmg_magic.core.evaluation.effectiveness import effectiveness_refusal
from pmg_magic.core.evaluation.invariants import NAMES
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.substitution import find_symbol
from pmg_magic.dsl.plans import Case
from pmg_magic.dsl.questions import NewColumn

#: A formula holds these in place of the six invariants, so that it serves in any arithmetic.
INVARIANTS = {sympy.Dummy(name): name for name in NAMES}
_BY_NAME = {name: symbol for symbol, name in INVARIANTS.items()}


class UndefinedError(Exception):
    """The row has no such value, as a point has no φ/ℓ. The argument says why."""


class RowNames:
    """A scope in which an expression becomes a formula in `INVARIANTS` and the graph's symbols.

    `data` is the case's graph after --generic and --at.
    """

    def __init__(
        self, case: Case, data: GraphData, columns: Sequence[NewColumn], at: Mapping[object, object]
    ) -> None:
        self.case, self.data, self.at = case, data, at
        self.columns = {name_parts(column.name): column for column in columns}
        self.scope = case.names or SymbolsOnly()

    def formula(self, expression: Expression) -> Scalar:
        try:
            return expression.evaluate(self)
        except DescriptionError as error:  # such as a division by zero
            raise UndefinedError(error.args[0]) from None

    def name(self, name: str) -> Scalar:
        value = self.scope.name(name)
        if quantity_name(name) and value != sympy.Symbol(name):
            raise _two_meanings(name, "a variable")
        return self._resolved(value)

    def variable(self, name: str) -> Scalar:
        return self._resolved(self.scope.variable(name))

    def has(self, name: str) -> bool:
        """Whether `name` is a symbol, a variable or a parameter of this row."""
        symbols = (*self.case.data.symbols, *self.data.symbols, *map(sympy.Symbol, self.case.parameters))
        return find_symbol(symbols, name) is not None or self.scope.name(name) != sympy.Symbol(name)

    def _resolved(self, value: Scalar) -> Scalar:
        meanings = {symbol: self._meaning(symbol.name) for symbol in scalars.free_symbols(value)}
        return scalars.exact(scalars.substitute(value, meanings))

    def _meaning(self, name: str) -> Scalar:
        if quantity := quantity_name(name):
            if find_symbol(self.case.data.symbols, name) is not None:
                raise _two_meanings(name, "a symbol of the graph")
            return self._quantity(quantity)
        if column := self.columns.get(name_parts(name)):
            return column.value.evaluate(self)
        if name in self.case.parameters:
            return self.case.parameters[name]
        if (symbol := find_symbol(self.data.symbols, name)) is not None:
            return symbol
        for key, given in self.at.items():
            if find_symbol((sympy.Symbol(name),), key) is not None:
                return self._resolved(to_scalar(given))
        raise UndefinedError(f"The graph has no symbol {brief(name)}.")

    def _quantity(self, quantity: str) -> Scalar:
        data, bridge_type = self.data, edge_type(quantity)
        if bridge_type is not None:
            return self._length_of(self._edges_by_type.get(bridge_type, []))
        if quantity == "length":
            return self._length
        counts = {"edges": fmpq(data.edge_count), "vertices": fmpq(data.vertex_count), "genus": data.genus}
        return counts[quantity] if quantity in counts else _BY_NAME[quantity]

    @cached_property
    def _length(self) -> Scalar:
        return self._length_of(range(self.data.edge_count))

    def _length_of(self, edges: Sequence[int]) -> Scalar:
        lengths = self.data.lengths
        counts = np.bincount(lengths.kinds[np.array(edges, dtype=np.intp)]).tolist()
        pairs = zip(lengths.distinct(), counts, strict=False)
        return scalars.add(scalars.multiply(scalars.exact(value), fmpq(n)) for value, n in pairs if n)

    @cached_property
    def _edges_by_type(self) -> dict[int, list[int]]:
        if self.data.q.expressions or effectiveness_refusal(self.data):
            raise UndefinedError("The types of edges need a pm-graph whose q has no symbols.")
        return edges_by_type(self.data)


class ClaimNames:
    """For a claim, which keeps the quantities as symbols: a row's variables, parameters and columns."""

    def __init__(self, case: Case, columns: Sequence[NewColumn]) -> None:
        self.scope, self.parameters = case.names or SymbolsOnly(), case.parameters
        self.columns = {name_parts(column.name): column for column in columns}

    def name(self, name: str) -> Scalar:
        if column := self.columns.get(name_parts(name)):
            return column.value.evaluate(self)
        return self.parameters[name] if name in self.parameters else self.scope.name(name)

    def variable(self, name: str) -> Scalar:
        return self.scope.variable(name)


def _two_meanings(name: str, other: str) -> OptionError:
    return OptionError(
        f"{brief(name)} is one of the row's own values here, but also {other}. Rename that one."
    )
