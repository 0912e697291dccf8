"""One graph from its statements: they are evaluated here, and collected by a GraphBuilder."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import Vertex, to_length, to_polarization, to_scalar, to_vertex
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.lazy_sympy import is_expression
from pmg_magic.algebra.scalars import ONE, Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.expressions import Expression, indexed_names, to_index
from pmg_magic.algebra.syntax.writer import mention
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
from pmg_magic.core.graph.builder import GraphBuilder, component_labels, substituted, to_position
from pmg_magic.core.graph.data import GraphData, edge_text

from .graph_specs import on_line
from .indices import Repeats, repeats_of
from .plans import Names
from .repetitions import variable_as_vertex
from .scope import Scope
from .statements import Edges, Indexed, Mention, Polarization, Quoted, Repeatable


def assemble(base: GraphData | None, scope: Scope) -> GraphData:
    if base and (values := scope.values_of(base.symbols)):
        base = substituted(base, values)
    if base and not any(scope.section.repeatables()):
        return base
    return _Statements(GraphBuilder(base), scope).graph()


def typed_edge_count(scope: Scope) -> int:
    """How many edges the statements add, without making any."""
    section = scope.section
    return section.plain_edge_count + sum(
        (len(edges.path) - 1) * repeats_of(edges.repetition, scope).count
        for edges in section.repeated
        if isinstance(edges, Edges) and edges.repetition
    )


class _Statements:
    def __init__(self, builder: GraphBuilder, scope: Scope) -> None:
        self.builder, self.scope, self.section = builder, scope, scope.section
        self.once = Repeats(scope, 1, {})
        self.first_seen: list[Location] = []  # for each new vertex
        self.lengths: dict[int, list[Scalar]] = {}  # by id, as plain edges of one length share its expression
        self.q: dict[int, list[Scalar]] = {}  # likewise

    def graph(self) -> GraphData:
        declared: list[int] = []
        for declaration in self.section.declarations:
            repeats = self._repeats(declaration)
            vertices = [self._vertices(written, repeats) for written in declaration.mentions]
            declared += self._numbers(vertices, declaration.mentions, declaration.location)
        for edges in self.section.edges:
            self._add_edges(edges)
        self._set_polarization()
        self._set_pins()
        try:
            data = self.builder.build()
        except DisconnectedError as error:
            raise explained(error, at=self._place_of_stranger()) from None
        is_reordered = any(number < self.builder.base.vertex_count for number in declared)
        return _with_first(data, list(dict.fromkeys(declared))) if is_reordered else data

    def _place_of_stranger(self) -> Location | None:
        data = self.builder.unchecked()
        if not data.vertex_count:
            return None
        labels = component_labels(data.vertex_count, data.tails, data.heads)
        return self.first_seen[int(np.argmax(labels != labels[0])) - self.builder.base.vertex_count]

    def _repeats(self, statement: Repeatable) -> Repeats:
        if statement.repetition is None:
            return self.once
        repeats = repeats_of(statement.repetition, self.scope)
        if repeats.count:
            self.section.applied.add(id(statement.repetition))
        return repeats

    def _add_edges(self, edges: Edges) -> None:
        builder, repeats = self.builder, self._repeats(edges)
        path = [self._vertices(written, repeats) for written in edges.path]
        numbers = self._numbers(path, edges.path, edges.location)
        lengths = self._lengths(edges, path, repeats)
        if len(path) == 2:  # as nearly all are
            builder.tails += numbers[0::2]
            builder.heads += numbers[1::2]
            builder.lengths += lengths
            return
        for first, length in zip(range(0, len(numbers), len(path)), lengths, strict=True):
            builder.tails += numbers[first : first + len(path) - 1]
            builder.heads += numbers[first + 1 : first + len(path)]
            builder.lengths += [length] * (len(path) - 1)

    def _lengths(self, edges: Edges, path: list[Sequence[Vertex]], repeats: Repeats) -> list[Scalar]:
        if edges.length is None:
            return [ONE] * repeats.count
        if id(edges.length) not in self.lengths:
            self.lengths[id(edges.length)] = repeats.each(edges.length, partial(_length, edges.length, path))
        return self.lengths[id(edges.length)]

    def _set_polarization(self) -> None:
        given: dict[int | None, tuple[Scalar, Location]] = {}
        for statement in self.section.polarizations:
            for number, name, value in self._values_of_q(statement):
                earlier, place = given.setdefault(number, (value, statement.location))
                if earlier is not value and scalars.sign(scalars.subtract(earlier, value)) != 0:
                    raise InvalidPolarizationError(
                        f"q({brief(str(name))}) has two values, {mention(earlier)}{on_line(place)} and "
                        f"{mention(value)}. Keep one of them.",
                        at=statement.location,
                    )
        self.builder.other_q = given[None][0] if None in given else None
        self.builder.q = {number: value for number, (value, _) in given.items() if number is not None}

    def _values_of_q(self, statement: Polarization) -> Iterator[tuple[int | None, Vertex, Scalar]]:
        """The number, the name and the value of each vertex. The number of `*` is None."""
        repeats, expression = self._repeats(statement), statement.value
        numbers: list[Sequence[int | None]] = []
        names: list[Sequence[Vertex]] = []
        for written, location in statement.vertices:
            names.append(self._vertices(written, repeats))
            numbers.append(self._known(names[-1], written, location, repeats))
        if not statement.vertices:
            numbers, names = [[None] * repeats.count], [["*"] * repeats.count]

        def value(scope: Names, repetition: int) -> Scalar:
            name = brief(str(names[0][repetition]))
            return to_polarization(
                _value(expression, scope, InvalidPolarizationError, lambda: f"q({name})"), name
            )

        if id(expression) not in self.q:
            self.q[id(expression)] = repeats.each(expression, value)
        for vertex_numbers, vertex_names in zip(numbers, names, strict=True):
            yield from zip(vertex_numbers, vertex_names, self.q[id(expression)], strict=True)

    def _set_pins(self) -> None:
        for pin in self.section.pins:
            repeats = self._repeats(pin)
            vertices = self._vertices(pin.vertex, repeats)
            for repetition, number in enumerate(self._known(vertices, pin.vertex, pin.location, repeats)):
                name, names = brief(str(vertices[repetition])), repeats.scope_at(repetition)
                with explaining(partial(repeats.context, repetition), at=pin.location):
                    position = to_position([part.evaluate(names) for part in pin.values], name)
                    if self.builder.pins.setdefault(number, position) != position:
                        raise OptionError(f"{name} is pinned to two places. Keep one of them.")

    def _vertices(self, written: Mention, repeats: Repeats) -> Sequence[Vertex]:
        """What `written` names in each repetition."""
        if not isinstance(written, tuple):
            return [written] * repeats.count
        if isinstance(written, Quoted):
            return [written.text] * repeats.count
        if isinstance(written, Indexed):
            indices = [repeats.whole_numbers(index, to_index) for index in written.indices]
            return indexed_names(written.stem, indices)
        return repeats.whole_numbers(written, _computed_vertex)

    def _numbers(
        self, vertices: list[Sequence[Vertex]], written: Sequence[Mention], at: Location
    ) -> list[int]:
        """The numbers of the vertices, repetition by repetition. Those that are new are added."""
        if self.builder.base.vertex_count:
            for name in written:
                self._refuse_variable(name, at)
        numbers = list(map(self.builder.checked_vertex, chain.from_iterable(zip(*vertices, strict=True))))
        self.first_seen += [at] * (len(self.builder.vertices) - len(self.first_seen))
        return numbers

    def _known(
        self, vertices: Sequence[Vertex], written: Mention, at: Location, repeats: Repeats
    ) -> list[int]:
        if self.builder.base.vertex_count:
            self._refuse_variable(written, at)
        numbers = []
        try:
            for vertex in vertices:
                numbers.append(self.builder.known_vertex(vertex))
        except UnknownNameError as error:
            raise explained(error, repeats.context(len(numbers)), at=at) from None
        return numbers

    def _refuse_variable(self, written: Mention, location: Location) -> None:
        """Beside a numbered graph, `1 -- n` most likely means the vertex whose number is n."""
        if not isinstance(written, str) or self.builder.find(written) is not None:
            return
        look = name_parts(written)
        if look in self.section.loops or (self.scope.let(look) and self._names_a_vertex(written)):
            raise variable_as_vertex(written, location)

    def _names_a_vertex(self, name: str) -> bool:
        number = scalars.whole_number(self.scope.name(name))
        return number is not None and self.builder.find(to_vertex(number)) is not None


def _length(expression: Expression, path: list[Sequence[Vertex]], names: Names, repetition: int) -> Scalar:
    def edge() -> str:
        return f"the edge {edge_text(path[0][repetition], path[1][repetition])}"

    return to_length(_value(expression, names, InvalidLengthError, lambda: f"The length of {edge()}"), edge)


def _value(
    expression: Expression, names: Names, kind: type[PMGraphError], subject: Callable[[], str]
) -> Scalar:
    try:
        return expression.evaluate(names)
    except UnknownNameError:
        raise
    except PMGraphError as error:
        raise explained(error, subject(), kind=kind) from None


def _computed_vertex(value: object) -> Vertex:
    if not (isinstance(value, fmpq | float) or is_expression(value)):
        return to_vertex(value)
    number = scalars.whole_number(to_scalar(value))
    if number is None:
        raise DescriptionError(
            f"A computed vertex must be an integer, not {mention(value)}. Write a name without brackets."
        )
    return to_vertex(number)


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
