"""Points of a graph: its vertices, and points inside its edges."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import ZERO, Public, Scalar
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import InvalidLengthError, OptionError, explaining

from .data import GraphData


@dataclass(frozen=True)
class Point:
    """The point of edge number `edge` at `distance` from its first end. `PMGraph.point` makes one."""

    edge: int
    distance: Public
    _edge_name: str = field(repr=False)


class Place(NamedTuple):
    """A vertex (`edge` is None, and `tail` and `head` are the vertex), or a point of an edge."""

    tail: int
    head: int
    edge: int | None = None
    distance: Scalar = ZERO


def point(data: GraphData, edge: object, distance: object) -> Point:
    number = data.edge_number(edge)
    length, name = data.lengths[number], data.edge_name(number)
    with explaining("The distance", kind=InvalidLengthError):
        given = to_scalar(distance)
    from_tail = in_graph_symbols(data, given)
    to_head = scalars.subtract(length, from_tail)
    if scalars.sign(from_tail) == -1 or scalars.sign(to_head) == -1:
        raise InvalidLengthError(
            f"The distance {mention(from_tail)} is off the edge {name}. Give one from 0 to {mention(length)}."
        )
    return Point(number, scalars.to_public(from_tail), name)


def in_graph_symbols(data: GraphData, value: Scalar) -> Scalar:
    """`value`, with each symbol replaced by the graph's own of that name, which may carry assumptions."""
    own = {symbol.name: symbol for symbol in data.symbols}
    return scalars.substitute(value, {s: own[s.name] for s in scalars.free_symbols(value) if s.name in own})


def place_of(data: GraphData, where: object) -> Place:
    if not isinstance(where, Point):
        vertex = data.number_of(where)
        return Place(vertex, vertex)
    if where.edge >= data.edge_count or where._edge_name != data.edge_name(where.edge):
        raise OptionError("This point belongs to another graph. Make one with this graph's point().")
    distance = to_scalar(point(data, where.edge, where.distance).distance)
    return Place(int(data.tails[where.edge]), int(data.heads[where.edge]), where.edge, distance)


def gap(x: Place, y: Place) -> Scalar:
    """The distance along their common edge. It is an absolute value if symbols leave the order open."""
    difference = scalars.subtract(scalars.exact(x.distance), scalars.exact(y.distance))
    sign = scalars.sign(difference)
    return sympy.Abs(difference) if sign is None else scalars.multiply(difference, fmpq(sign))
