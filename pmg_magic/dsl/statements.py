"""What a description says, before anything is evaluated."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from pmg_magic.algebra.syntax.conditions import Condition
from pmg_magic.algebra.syntax.expressions import Expression
from pmg_magic.base.errors import Location
from pmg_magic.core.graph.data import GraphData

from .plans import Source
from .questions import Question


class Quoted(NamedTuple):
    """A vertex's name in quotes, which can never be meant as a variable."""

    text: str


class Indexed(NamedTuple):
    stem: str
    indices: tuple[Expression, ...]


#: A vertex as it is written: a name, an integer, quoted text, or `p[i]`, `$v` or `(2n)`, which are computed.
Mention: TypeAlias = str | int | Quoted | Indexed | Expression


class Repetition(NamedTuple):
    """The `for`s and `if`s after a statement, in order."""

    clauses: tuple[For | Condition, ...]
    location: Location

    @property
    def loops(self) -> list[For]:
        return [clause for clause in self.clauses if isinstance(clause, For)]


class Edges(NamedTuple):
    path: tuple[Mention, ...]
    length: Expression | None
    location: Location
    repetition: Repetition | None = None

    @property
    def mentions(self) -> tuple[Mention, ...]:
        return self.path

    @property
    def values(self) -> tuple[Expression, ...]:
        return (self.length,) if self.length else ()


class Declaration(NamedTuple):
    mentions: tuple[Mention, ...]
    location: Location
    repetition: Repetition | None = None
    values: tuple[Expression, ...] = ()


class Polarization(NamedTuple):
    vertices: tuple[tuple[Mention, Location], ...]  # empty for q(*)
    value: Expression
    location: Location
    repetition: Repetition | None = None

    @property
    def mentions(self) -> tuple[Mention, ...]:
        return tuple(vertex for vertex, _ in self.vertices)

    @property
    def values(self) -> tuple[Expression, ...]:
        return (self.value,)


class Pin(NamedTuple):
    vertex: Mention
    values: tuple[Expression, Expression]  # x and y
    location: Location
    repetition: Repetition | None = None

    @property
    def mentions(self) -> tuple[Mention, ...]:
        return (self.vertex,)


class Let(NamedTuple):
    name: str
    value: Expression
    location: Location


class Range(NamedTuple):
    first: Expression
    last: Expression | None  # None if the range is open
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


class GraphHeading(NamedTuple):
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


class NamedStableGraph(NamedTuple):
    name: str | Variable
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
Base: TypeAlias = Family | StableGraphs | NamedStableGraph | Read | Matrix | Pasted | Variable | Source
Repeatable: TypeAlias = Edges | Declaration | Polarization | Pin
Statement: TypeAlias = Base | Repeatable | Question | Let | For | GraphHeading | Doubt
