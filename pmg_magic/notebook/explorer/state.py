"""What the explorer is showing: a graph being edited, values for its symbols, and the way back."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import sympy

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_length, to_polarization, to_scalar, vertex_from_text
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.scalars import ONE, Scalar
from pmg_magic.base.errors import OptionError, explaining
from pmg_magic.core.graph.builder import substituted, validated
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.edits import with_edge, without_edge
from pmg_magic.core.graph.substitution import find_symbol, unknown_symbol
from pmg_magic.core.normalizer import contracted
from pmg_magic.dsl.evaluate import Case

#: What a slider moves: a symbol, or the number of an edge.
Knob: TypeAlias = sympy.Symbol | int

_UNDO_STEPS = 200


class State(NamedTuple):
    """`template` may have symbols, and may be no valid graph."""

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

    def value(self, knob: Knob) -> Scalar:
        return self.template.lengths[knob] if isinstance(knob, int) else self.values.get(knob, ONE)

    def turned(self, knob: Knob, value: Scalar) -> State:
        if not isinstance(knob, int):
            return self._replace(values={**self.values, knob: value})
        return self._replace(
            template=replace(self.template, lengths=_with_entry(self.template.lengths, knob, value))
        )

    def graph(self) -> GraphData:
        """The graph with numbers for its symbols. Raises a PMGraphError if there is no such graph."""
        return substituted(validated(self.template), {s: self.value(s) for s in self.template.symbols})


def _with_entry(palette: IndexedValues, index: int, value: Scalar) -> IndexedValues:
    kinds = palette.kinds.copy()
    kinds[index] = len(palette.values)
    used, kinds = np.unique(kinds, return_inverse=True)
    values = (*palette.values, value)
    return IndexedValues(tuple(values[kind] for kind in used.tolist()), kinds)


class History:
    """The current state, and the edits that lead to the next. A refused edit changes nothing."""

    def __init__(self, cases: Sequence[Case], at: Mapping[Any, Any]) -> None:
        self.cases = cases
        symbols = tuple({symbol for case in cases for symbol in case.data.symbols})
        values = {}
        for key, value in at.items():
            if (symbol := find_symbol(symbols, key)) is None:
                raise unknown_symbol(key, symbols)
            values[symbol] = _number(value, symbol)
        self.state = State(0, cases[0].data, values)
        self.past: deque[State] = deque(maxlen=_UNDO_STEPS)
        self._last_control: Hashable = None

    def _move_to(self, state: State, control: Hashable = None) -> None:
        """The moves of one drag of one control are one step to undo."""
        if control is None or control != self._last_control:
            self.past.append(self.state)
        self.state, self._last_control = state, control

    def _edit(self, template: GraphData) -> None:
        self._move_to(self.state._replace(template=replace(template, notes=(), changes=())))

    def undo(self) -> None:
        if self.past:
            self.state, self._last_control = self.past.pop(), None

    def choose(self, case: int) -> None:
        is_edited = self.state.template is not self.cases[self.state.case].data
        self._move_to(
            self.state._replace(case=case, template=self.cases[case].data), None if is_edited else "case"
        )

    def turn(self, knob: Knob, value: Any) -> None:
        if isinstance(knob, int):
            edge = f"the edge {self.state.template.edge_name(knob)}"
            value = to_length(value, edge.__str__)
        else:
            value = _number(value, knob)
        self._move_to(self.state.turned(knob, value), ("knob", knob))

    def set_q(self, vertex: int, value: Any) -> None:
        template = self.state.template
        q = to_polarization(value, template.vertices[vertex])
        self._edit(replace(template, q=_with_entry(template.q, vertex, q)))

    def add_edge(self, tail: str, head: str, length: str) -> None:
        if not (tail.strip() and head.strip()):
            raise OptionError("An edge needs two ends. Name both; a new name makes a new vertex.")
        checked = to_length(length.strip() or None, f"the edge {tail} -- {head}".__str__)
        ends = vertex_from_text(tail.strip()), vertex_from_text(head.strip())
        self._edit(with_edge(self.state.template, *ends, checked))

    def delete_edge(self, edge: int) -> None:
        self._edit(without_edge(self.state.template, self.state.template.edge_number(edge)))

    def contract_edge(self, edge: int) -> None:
        self._edit(contracted(self.state.template, self.state.template.edge_number(edge)))


def _number(value: Any, symbol: sympy.Symbol) -> Scalar:
    with explaining(f"The value of {symbol}", kind=OptionError):
        number = scalars.exact(to_scalar(value))
        if scalars.free_symbols(number):
            raise OptionError("it must be a number, such as 2, 1/3 or sqrt(2).")
    return number
