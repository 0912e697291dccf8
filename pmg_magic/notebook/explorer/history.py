"""The edits that lead from one state to the next, and the way back. A refused edit changes nothing."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import Vertex, to_length, to_polarization, to_scalar, vertex_from_text
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import ONE, Scalar
from pmg_magic.base.errors import OptionError, brief, explaining
from pmg_magic.core.graph import edits
from pmg_magic.core.graph.builder import with_consistent_symbols
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.substitution import find_symbol, unknown_symbol
from pmg_magic.core.normalizer import contracted
from pmg_magic.dsl.evaluate import Case

from . import arrangement
from .state import Knob, Part, State

_UNDO_STEPS = 200


class History:
    """`chosen` is what the buttons act on. `numbering` changes whenever a part's number may have."""

    def __init__(self, cases: Sequence[Case], at: Mapping[object, object]) -> None:
        self._cases = cases
        self._opened: dict[int, GraphData] = {}
        symbols = tuple({symbol for case in cases for symbol in case.data.symbols})
        values = {}
        for key, value in at.items():
            if (symbol := find_symbol(symbols, key)) is None:
                raise unknown_symbol(key, symbols)
            values[symbol] = _number(value, symbol)
        self.state = State(0, self._template_of(0), values)
        self.past: deque[State] = deque(maxlen=_UNDO_STEPS)
        self.future: list[State] = []
        self.chosen: Part | None = None
        self.numbering = 0
        self._last_control: Hashable = None

    def _template_of(self, case: int) -> GraphData:
        if case not in self._opened:
            self._opened[case] = arrangement.arranged(self._cases[case].data)
        return self._opened[case]

    def _enter(self, state: State, control: Hashable = None) -> None:
        if not _only_adds(self.state.template, state.template):
            self.chosen = None
            self.numbering += 1
        self.state, self._last_control = state, control

    def _move_to(self, state: State, control: Hashable = None) -> None:
        """The moves of one drag of one control are one step to undo."""
        if control is None or control != self._last_control:
            self.past.append(self.state)
        self.future.clear()
        self._enter(state, control)

    def _edit(
        self,
        template: GraphData,
        values: Mapping[sympy.Symbol, Scalar] | None = None,
        control: Hashable = None,
    ) -> None:
        """This is another graph, to which the old name and notes no longer apply."""
        template = replace(with_consistent_symbols(template), name=None, notes=(), changes=())
        named = {find_symbol(template.symbols, symbol): value for symbol, value in (values or {}).items()}
        state = State(self.state.case, arrangement.completed(template), {**self.state.values, **named})
        self._move_to(state, control)

    def undo(self) -> None:
        if self.past:
            self.future.append(self.state)
            self._enter(self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append(self.state)
            self._enter(self.future.pop())

    def open_case(self, case: int) -> None:
        is_edited = self.state.template is not self._opened[self.state.case]
        state = replace(self.state, case=case, template=self._template_of(case))
        self._move_to(state, None if is_edited else "case")

    def choose(self, part: Part | None) -> None:
        self.chosen = part

    def turn(self, knob: Knob, value: object) -> None:
        if not isinstance(knob, int):
            self._move_to(self.state.turned(knob, _number(value, knob)), ("knob", knob))
        else:
            self.write(Part(True, knob), value, ("knob", knob))

    def write(self, part: Part, value: object, control: Hashable = None) -> None:
        """Give an edge its length or a vertex its q. The text "a = 2" gives both a symbol and its value."""
        values = {}
        if isinstance(value, str) and "=" in value:
            left, _, right = value.partition("=")
            value = self._checked(part, left)
            if not isinstance(value, sympy.Symbol):
                raise OptionError(
                    f"Only a symbol can stand before “=”, as in a = 2, and “{brief(left.strip())}” is none."
                )
            values[value] = _number(self._checked(part, right), value)
        change = edits.with_length if part.is_edge else edits.with_q
        self._edit(change(self.state.template, part.number, self._checked(part, value)), values, control)

    def _checked(self, part: Part, value: object) -> Scalar:
        template = self.state.template
        if part.is_edge:
            return to_length(value, lambda: f"the edge {template.edge_name(part.number)}")
        return to_polarization(value, template.vertices[part.number])

    def move(self, vertex: int, place: complex) -> None:
        self._move_to(replace(self.state, template=arrangement.pinned(self.state.template, vertex, place)))

    def tidy(self) -> None:
        """Forget the places, and lay the graph out anew."""
        self.state.graph()
        self._move_to(
            replace(self.state, template=arrangement.arranged(replace(self.state.template, pins={})))
        )

    def add_vertex(self, place: complex) -> None:
        template = self.state.template
        grown = edits.with_vertex(template, _fresh_name(template))
        self._edit(arrangement.pinned(grown, template.vertex_count, place))

    def join(self, tail: int, head: int) -> None:
        self._edit(edits.with_edge(self.state.template, tail, head, ONE))

    def add_edge(self, tail: str, head: str, length: str) -> None:
        """An edge between two names, of which a new one makes a new vertex."""
        if not (tail.strip() and head.strip()):
            raise OptionError("An edge needs two ends. Name both; a new name makes a new vertex.")
        checked = to_length(length.strip() or None, lambda: f"the edge {tail} -- {head}")
        template, ends = self.state.template, []
        for name in vertex_from_text(tail.strip()), vertex_from_text(head.strip()):
            if template.find(name) is None:
                template = edits.with_vertex(template, name)
            ends.append(template.number_of(name))
        self._edit(edits.with_edge(template, ends[0], ends[1], checked))

    def delete(self) -> None:
        if self.chosen is None:
            raise OptionError("Nothing is chosen. Click the edge or the vertex to delete.")
        without = edits.without_edge if self.chosen.is_edge else edits.without_vertex
        self._edit(without(self.state.template, self.chosen.number))

    def contract(self) -> None:
        self._edit(contracted(self.state.template, self._chosen_edge("contract")))

    def subdivide(self) -> None:
        template, edge = self.state.template, self._chosen_edge("subdivide")
        cut = edits.subdivided(template, edge)
        if arrangement.is_drawable(template):
            cut = arrangement.pinned(cut, template.vertex_count, arrangement.middle_of(template, edge))
        self._edit(cut)

    def _chosen_edge(self, verb: str) -> int:
        if self.chosen is None or not self.chosen.is_edge:
            raise OptionError(f"No edge is chosen. Click the edge to {verb}.")
        return self.chosen.number


def _only_adds(old: GraphData, new: GraphData) -> bool:
    """Whether each old vertex and edge keeps its number."""
    if old.tails is new.tails and old.heads is new.heads and old.vertices is new.vertices:
        return True
    has_vertices = tuple(new.vertices[: old.vertex_count]) == tuple(old.vertices)
    return has_vertices and new.ends()[: old.edge_count] == old.ends()


def _fresh_name(data: GraphData) -> Vertex:
    if data.vertex_count and all(isinstance(vertex, int) for vertex in data.vertices):
        return next(number for number in count(1) if data.find(number) is None)
    return next(edits.fresh_vertices(data, "v"))


def _number(value: object, symbol: sympy.Symbol) -> Scalar:
    with explaining(f"The value of {symbol}", kind=OptionError):
        number = scalars.exact(to_scalar(value))
        if scalars.free_symbols(number):
            raise OptionError("it must be a number, such as 2, 1/3 or sqrt(2).")
    return number
