"""What the explorer is showing: a graph being drawn, and values for its symbols."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import ONE, Scalar
from pmg_magic.base.errors import DisconnectedError
from pmg_magic.core.graph.builder import component_labels, substituted, validated
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.edits import with_length

from .spelling import vertex_name

#: What a slider moves: a symbol, or the number of an edge.
Knob: TypeAlias = sympy.Symbol | int


class Part(NamedTuple):
    """An edge or a vertex."""

    is_edge: bool
    number: int


@dataclass(frozen=True, eq=False)
class State:
    """`template` may have symbols, and may be half drawn. Its pins are the places on the canvas."""

    case: int
    template: GraphData
    values: Mapping[sympy.Symbol, Scalar]

    @property
    def knobs(self) -> Sequence[Knob]:
        """The symbols of the lengths, or else the edges."""
        in_q = self.q_symbols
        return [s for s in self.template.symbols if s not in in_q] or range(self.template.edge_count)

    @property
    def q_symbols(self) -> list[sympy.Symbol]:
        used = {symbol for value in self.template.q.expressions for symbol in value.free_symbols}
        return [symbol for symbol in self.template.symbols if symbol in used]

    @property
    def numbers(self) -> dict[sympy.Symbol, Scalar]:
        """The value of each symbol."""
        return {symbol: self.value(symbol) for symbol in self.template.symbols}

    def value(self, knob: Knob) -> Scalar:
        return self.template.lengths[knob] if isinstance(knob, int) else self.values.get(knob, ONE)

    def written(self, part: Part) -> Scalar:
        """An edge's length or a vertex's q, with its symbols."""
        return (self.template.lengths if part.is_edge else self.template.q)[part.number]

    def turned(self, knob: Knob, value: Scalar) -> State:
        if isinstance(knob, int):
            return replace(self, template=with_length(self.template, knob, value))
        return replace(self, values={**self.values, knob: value})

    def graph(self) -> GraphData:
        """The graph with numbers for its symbols. If there is none yet, the error says what is missing."""
        _require_one_piece(self.template)
        return substituted(validated(self.template), self.numbers)


def _require_one_piece(data: GraphData) -> None:
    if not data.vertex_count:
        raise DisconnectedError("There is no graph yet. Click the canvas for a first vertex.")
    pieces = component_labels(data.vertex_count, data.tails, data.heads)
    is_apart = pieces != pieces[0]
    if is_apart.any():
        one, other = vertex_name(data, 0), vertex_name(data, int(is_apart.argmax()))
        raise DisconnectedError(
            f"The graph is not connected yet: no path joins {one} to {other}. Add an edge between the pieces."
        )
