"""What a description says, before anything is evaluated."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from pmg_magic.algebra.syntax.expressions import Expression
from pmg_magic.base.errors import Location
from pmg_magic.core.graph.data import GraphData

from .plans import Source


class Quoted(NamedTuple):
    """A vertex's name in quotes, which can never be meant as a variable."""

    text: str


#: A vertex as it is written: a name, an integer, quoted text, or `$v` or `(2n)`, which are computed.
Mention: TypeAlias = str | int | Quoted | Expression


class Edges(NamedTuple):
    path: tuple[Mention, ...]
    length: Expression | None
    location: Location


class Declaration(NamedTuple):
    vertices: tuple[Mention, ...]
    location: Location


class Polarization(NamedTuple):
    vertices: tuple[tuple[Mention, Location], ...]  # empty for q(*)
    value: Expression
    location: Location


class Pin(NamedTuple):
    vertex: Mention
    position: tuple[Expression, Expression]
    location: Location


class Let(NamedTuple):
    name: str
    value: Expression
    location: Location


class Range(NamedTuple):
    first: Expression
    last: Expression
    step: Expression | None
    location: Location


class Variable(NamedTuple):
    """`$name` on its own, where it need not be a number."""

    name: str
    location: Location


class For(NamedTuple):
    name: str
    items: tuple[Expression | Range | Variable, ...]
    location: Location


class Doubt(NamedTuple):
    """Why the statement before it may not say what was meant."""

    text: str


class Heading(NamedTuple):
    name: str | None
    location: Location


class Family(NamedTuple):
    name: str
    arguments: dict[str, Expression]  # by the names of the function's parameters
    location: Location


class StableGraphs(NamedTuple):
    genus: Expression
    filters: dict[str, bool]
    edges: Expression | None
    location: Location


class Read(NamedTuple):
    path: str | Variable
    options: dict[str, str]
    location: Location


class Matrix(NamedTuple):
    kind: str
    variable: Variable
    location: Location


class Pasted(NamedTuple):
    graphs: list[GraphData]
    location: Location


#: The statements that give whole graphs, which the others add to.
Base: TypeAlias = Family | StableGraphs | Read | Matrix | Pasted | Variable | Source
Statement: TypeAlias = Base | Edges | Declaration | Polarization | Pin | Let | For | Heading | Doubt
