"""Statements gathered by graph, with what the graphs share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import TypeAlias

from pmg_magic.algebra.symbols import name_parts
from pmg_magic.base.errors import DescriptionError, Location, PMGraphError, brief

from .mends import family_in_heading
from .questions import Question
from .statements import (
    Base,
    Declaration,
    Doubt,
    Edges,
    For,
    GraphHeading,
    Let,
    Pin,
    Polarization,
    Repeatable,
    Statement,
)

#: A name as a formula prints it. `let alpha = 1` must reach α, and `let L1 = 1` must reach L₁.
Look: TypeAlias = tuple[str, str, str]


@dataclass(eq=False)
class Section:
    """The statements of one graph."""

    heading: GraphHeading | None = None
    base: Base | None = None
    edges: list[Edges] = field(default_factory=list)
    declarations: list[Declaration] = field(default_factory=list)
    polarizations: list[Polarization] = field(default_factory=list)
    pins: list[Pin] = field(default_factory=list)
    lets: dict[Look, Let] = field(default_factory=dict)
    loops: dict[Look, For] = field(default_factory=dict)
    carried: dict[Look, Let] = field(default_factory=dict)  # from earlier in the description
    displaced: set[Look] = field(default_factory=set)  # carried names that no longer have their shared value
    questions: list[Question] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # the values of rows whose curve is singular
    doubts: list[str] = field(default_factory=list)
    consulted: set[Look] = field(default_factory=set)  # the names that any row has asked the value of
    applied: set[int] = field(
        default_factory=set
    )  # the ids of the repetitions that are not empty in some row

    @property
    def name(self) -> str | None:
        return self.heading.name if self.heading else None

    @property
    def title(self) -> str:
        if self.name:
            return f"graph {brief(self.name)}"
        return "a graph without a name" if self.heading else "the first graph"

    @property
    def is_empty(self) -> bool:
        return not (self.base or self.edges or self.declarations)

    @cached_property
    def repeated(self) -> list[Repeatable]:
        return [statement for statement in self.repeatables() if statement.repetition]

    @cached_property
    def plain_edge_count(self) -> int:
        return sum(len(edges.path) - 1 for edges in self.edges if not edges.repetition)

    def repeatables(self) -> Iterator[Repeatable]:
        return chain(self.edges, self.declarations, self.polarizations, self.pins)

    def let(self, look: Look) -> Let | None:
        return None if look in self.loops else self.lets.get(look) or self.carried.get(look)

    def add(self, statement: Statement) -> None:
        if isinstance(statement, Edges):
            self.edges.append(statement)
        elif isinstance(statement, Declaration):
            self.declarations.append(statement)
        elif isinstance(statement, Polarization):
            self.polarizations.append(statement)
        elif isinstance(statement, Pin):
            self.pins.append(statement)
        elif isinstance(statement, Let | For):
            self._define(statement)
        elif isinstance(statement, GraphHeading):
            self.heading = statement
        elif isinstance(statement, Doubt):
            self.doubts.append(statement.text)
        elif isinstance(statement, Question):
            self.questions.append(statement)
        elif self.base:
            raise DescriptionError(
                f"This graph already starts from another one{on_line(self.base.location)}. "
                "For a row each, put `graph NAME` before each of them.",
                at=statement.location,
            )
        else:
            self.base = statement

    def _define(self, statement: Let | For) -> None:
        look = name_parts(statement.name)
        if earlier := self.lets.get(look) or self.loops.get(look):
            raise DescriptionError(
                f"{brief(statement.name)} already has a value{on_line(earlier.location)}. A `let` or a `for` "
                "holds for its whole graph, so choose another name.",
                at=statement.location,
            )
        if isinstance(statement, Let):
            self.lets[look] = statement
        else:
            self.loops[look] = statement


def on_line(location: Location) -> str:
    return f" (line {location.number})" if location.number else ""


def gather(statements: Iterable[Statement]) -> list[Section]:
    """The graphs' sections. What comes before the first `graph` is shared, unless it is a graph itself.

    The questions all end up in the last section.
    """
    shared, sections = Section(), [Section()]
    for statement in statements:
        if isinstance(statement, GraphHeading):
            if sections[-1].heading is None and sections[-1].is_empty:
                shared = sections.pop()
            sections.append(
                Section(
                    polarizations=[*shared.polarizations],
                    pins=[*shared.pins],
                    loops={**shared.loops},
                    doubts=[*shared.doubts],
                )
            )
        sections[-1].add(statement)
    for section in sections[:-1]:
        if section.questions:
            raise DescriptionError(
                "This concerns the whole table, not one graph of it. Put it after the last graph.",
                at=section.questions[0].location,
            )
    sections[-1].questions[:0] = shared.questions
    carried: dict[Look, Let] = shared.lets
    displaced: set[Look] = set()
    for section in sections:
        if section.is_empty:
            raise _empty(section)
        section.carried, section.displaced = carried, displaced - section.lets.keys()
        if section.lets:
            carried = carried | section.lets
            displaced |= section.lets.keys() & shared.lets.keys()
    return sections


def _empty(section: Section) -> PMGraphError:
    mend = "Write an edge, such as p -- q : 1, a family, such as ladder(3), or vertex p."
    if section.heading:
        mend = family_in_heading(section.name) or mend
        return DescriptionError(f"This graph is empty. {mend}", at=section.heading.location)
    return DescriptionError(f"The description holds no graph. {mend}")
