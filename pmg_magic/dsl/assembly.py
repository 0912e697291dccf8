"""One graph from its statements, on top of a base graph whose arrays are never unpacked."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import (
    Vertex,
    to_length,
    to_polarization,
    to_scalar,
    to_vertex,
    vertex_from_text,
)
from pmg_magic.algebra.indexed_values import IndexedValues, Indices
from pmg_magic.algebra.scalars import ONE, ZERO, Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.expressions import Expression
from pmg_magic.algebra.syntax.writer import mention, quoted
from pmg_magic.base.errors import (
    DescriptionError,
    DisconnectedError,
    InvalidLengthError,
    InvalidPolarizationError,
    Location,
    OptionError,
    PMGraphError,
    UnknownNameError,
    brief,
    explained,
    explaining,
)
from pmg_magic.core.graph.builder import (
    component_labels,
    substituted,
    to_position,
    validated,
    with_consistent_symbols,
)
from pmg_magic.core.graph.data import GraphData, unknown_vertex

from .graph_specs import on_line
from .scope import Scope
from .statements import Edges, Mention, Quoted

_NO_INDICES: Indices = np.zeros(0, dtype=np.intp)
_NOTHING = GraphData(
    (), _NO_INDICES, _NO_INDICES, IndexedValues.constant(ONE, 0), IndexedValues.constant(ZERO, 0)
)


def assemble(base: GraphData | None, scope: Scope) -> GraphData:
    if base and (values := scope.values_of(base.symbols)):
        base = substituted(base, values)
    section = scope.section
    if base and not (section.edges or section.declarations or section.polarizations or section.pins):
        return base
    return _Assembly(base or _NOTHING, scope).build()


class _Assembly:
    def __init__(self, base: GraphData, scope: Scope) -> None:
        self.base, self.scope, self.section = base, scope, scope.section
        self.added: list[Vertex] = []
        self.first_seen: list[Location] = []
        self._number_by_text: dict[str, int] = {}
        self._number_by_name: dict[str | int, int] = {}

    def build(self) -> GraphData:
        declared = self._declared()
        data = self._with_edges()
        data = replace(data, q=self._polarization(data), pins={**data.pins, **self._pins(data)})
        try:
            data = validated(data) if self.section.edges or self.added else with_consistent_symbols(data)
        except DisconnectedError as error:
            labels = component_labels(data.vertex_count, data.tails, data.heads)
            stranger = int(np.argmax(labels != labels[0]))
            raise explained(error, at=self.first_seen[stranger - self.base.vertex_count]) from None
        return _with_first(data, declared) if min(declared, default=np.inf) < self.base.vertex_count else data

    def _declared(self) -> list[int]:
        statements = self.section.declarations
        return list(dict.fromkeys(self._number(v, s.location) for s in statements for v in s.vertices))

    def _with_edges(self) -> GraphData:
        base = self.base
        tails: list[int] = []
        heads: list[int] = []
        kinds: list[int] = []
        values: list[Scalar] = []
        kind_of: dict[int, int] = {}  # edges that repeat a length share its expression
        for statement in self.section.edges:
            path = [self._number(vertex, statement.location) for vertex in statement.path]
            kind = kind_of.setdefault(id(statement.length), len(values))
            if kind == len(values):
                values.append(self._length(statement))
            tails += path[:-1]
            heads += path[1:]
            kinds += [kind] * (len(path) - 1)
        if not (tails or self.added):
            return base
        return GraphData(
            (*base.vertices, *self.added) if self.added else base.vertices,
            np.concatenate([base.tails, np.array(tails, dtype=np.intp)]),
            np.concatenate([base.heads, np.array(heads, dtype=np.intp)]),
            _joined(base.lengths, IndexedValues(tuple(values), np.array(kinds, dtype=np.intp))),
            _joined(base.q, IndexedValues.constant(ZERO, len(self.added))),
            name=base.name,
            pins=base.pins,
            notes=base.notes,
        )

    def _length(self, statement: Edges) -> Scalar:
        if statement.length is None:
            return ONE

        def edge() -> str:
            return "the edge " + " -- ".join(brief(str(self._vertex(end))) for end in statement.path[:2])

        value = self._value(statement.length, InvalidLengthError, lambda: f"The length of {edge()}")
        try:
            return to_length(value, edge)
        except PMGraphError as error:
            raise explained(error, at=statement.length.location) from None

    def _value(self, expression: Expression, kind: type[PMGraphError], subject: Callable[[], str]) -> Scalar:
        try:
            return expression.evaluate(self.scope)
        except UnknownNameError:
            raise
        except PMGraphError as error:
            raise explained(error, subject(), kind=kind) from None

    def _polarization(self, data: GraphData) -> IndexedValues:
        given: dict[int | None, tuple[Scalar, Location]] = {}
        values: dict[int, Scalar] = {}  # statements that repeat a value share its expression
        for vertices, expression, location in self.section.polarizations:
            numbers: list[int | None] = [self._known(data, *vertex) for vertex in vertices]
            for number in numbers or [None]:
                name = "*" if number is None else brief(str(data.vertices[number]))
                if id(expression) not in values:
                    value = self._value(expression, InvalidPolarizationError, f"q({name})".__str__)
                    with explaining(at=expression.location):
                        values[id(expression)] = to_polarization(value, name)
                value = values[id(expression)]
                earlier, place = given.setdefault(number, (value, location))
                if earlier is not value and scalars.sign(scalars.subtract(earlier, value)) != 0:
                    raise InvalidPolarizationError(
                        f"q({name}) has two values, {mention(earlier)}{on_line(place)} and "
                        f"{mention(value)}. Keep one of them.",
                        at=location,
                    )
        rest = IndexedValues.constant(given.pop(None)[0], data.vertex_count) if None in given else data.q
        return (
            _overridden(rest, list(given), IndexedValues.of(v for v, _ in given.values())) if given else rest
        )

    def _pins(self, data: GraphData) -> dict[int, tuple[float, float]]:
        pins: dict[int, tuple[float, float]] = {}
        for statement in self.section.pins:
            number = self._known(data, statement.vertex, statement.location)
            name = brief(str(data.vertices[number]))
            with explaining(at=statement.location):
                position = to_position([part.evaluate(self.scope) for part in statement.position], name)
                if pins.setdefault(number, position) != position:
                    raise OptionError(f"{name} is pinned to two places. Keep one of them.")
        return pins

    def _number(self, written: Mention, location: Location) -> int:
        """The number of a vertex, which is added if it is new."""
        is_plain = not isinstance(written, tuple)
        if is_plain and (known := self._number_by_name.get(written)) is not None:  # type: ignore[arg-type]
            return known
        vertex = self._vertex(written)
        number = self._find(vertex)
        if number is None:
            self._refuse_variable(written, location)
            number = self._number_by_text[str(vertex)] = self.base.vertex_count + len(self.added)
            self.added.append(vertex)
            self.first_seen.append(location)
        if is_plain:
            self._number_by_name[written] = number  # type: ignore[index]
        return number

    def _known(self, data: GraphData, written: Mention, location: Location) -> int:
        vertex = self._vertex(written)
        number = self._find(vertex)
        if number is None:
            self._refuse_variable(written, location)
            raise explained(unknown_vertex(vertex, data.vertices), at=location)
        return number

    def _find(self, vertex: Vertex) -> int | None:
        number = self._number_by_text.get(str(vertex))
        if number is not None or self.base is _NOTHING:
            return number
        if isinstance(self.base.vertices, range):  # a family's, which needs no table of its names
            vertex = vertex if type(vertex) is int else vertex_from_text(str(vertex))
            return self.base.find(vertex) if isinstance(vertex, int) else None
        return self.base.find(vertex)

    def _vertex(self, written: Mention) -> Vertex:
        if isinstance(written, Quoted):
            return written.text
        if not isinstance(written, Expression):
            return written
        with explaining(at=written.location):
            value = written.evaluate(self.scope)
            if not isinstance(value, fmpq | float | sympy.Expr):
                return to_vertex(value)
            number = scalars.whole_number(to_scalar(value))
            if number is None:
                raise DescriptionError(
                    f"A computed vertex must be an integer, not {mention(value)}. "
                    "Write a name without brackets."
                )
            return to_vertex(number)

    def _refuse_variable(self, written: Mention, location: Location) -> None:
        """Beside a numbered graph, `1 -- n` most likely means the vertex whose number is n."""
        if self.base is _NOTHING or not isinstance(written, str):
            return
        look = name_parts(written)
        if look in self.section.loops or (self.scope.let(look) and self._names_a_vertex(written)):
            name = brief(written)
            raise DescriptionError(
                f"{name} is a variable here, so it cannot also name a vertex. Write ({name}) for the vertex "
                f"with that number, or {quoted(name)} for a new vertex called {name}.",
                at=location,
            )

    def _names_a_vertex(self, name: str) -> bool:
        number = scalars.whole_number(self.scope.name(name))
        return number is not None and self._find(to_vertex(number)) is not None


def _joined(first: IndexedValues, second: IndexedValues) -> IndexedValues:
    values = first.values.tolist() if isinstance(first.values, np.ndarray) else first.values
    return IndexedValues((*values, *second.values), np.concatenate([first.kinds, second.kinds + len(values)]))


def _overridden(palette: IndexedValues, places: Sequence[Any], values: IndexedValues) -> IndexedValues:
    """`palette` with `values` at `places`, and without the values that no longer occur."""
    kinds = palette.kinds.copy()
    kinds[places] = values.kinds + len(palette.values)
    occurs = np.bincount(kinds) > 0
    kept = tuple(compress((*palette.values, *values.values), occurs))
    return IndexedValues(kept, (np.cumsum(occurs) - 1)[kinds])


def _with_first(data: GraphData, first: list[int]) -> GraphData:
    """`data` with these vertices moved to the front."""
    order = np.concatenate([first, np.delete(np.arange(data.vertex_count), first)])
    if np.all(order[:-1] < order[1:]):
        return data
    place = np.argsort(order)
    return replace(
        data,
        vertices=tuple(data.vertices[number] for number in order.tolist()),
        tails=place[data.tails],
        heads=place[data.heads],
        q=IndexedValues(data.q.values, data.q.kinds[order]),
        pins={int(place[number]): position for number, position in data.pins.items()},
        family=None,
    )
