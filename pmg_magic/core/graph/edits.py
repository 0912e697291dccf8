"""A graph taken apart into edges and put together again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.scalars import ZERO, Scalar

from .data import Change, GraphData

Edge = tuple[int, int, Scalar]


def edge_list(data: GraphData) -> list[Edge]:
    return [(tail, head, length) for (tail, head), length in zip(data.ends(), data.lengths, strict=True)]


def rebuilt(
    data: GraphData,
    edges: Sequence[Edge],
    q: dict[int, Scalar],
    made: Sequence[Change],
    added: Sequence[Vertex] = (),
) -> GraphData:
    """The graph on the vertices that `q` lists, by their old numbers; added ones follow the old.

    If no change was `made`, it is `data` itself, which keeps its family's drawing.
    """
    if not made:
        return replace(data, changes=())
    return replace(_assembled(data, edges, q, added), changes=tuple(made))


def _assembled(
    data: GraphData, edges: Sequence[Edge], q: dict[int, Scalar], added: Sequence[Vertex] = ()
) -> GraphData:
    names = [*data.vertices, *added]
    number = {old: new for new, old in enumerate(q)}
    return replace(
        data,
        vertices=tuple(names[old] for old in q),
        tails=np.array([number[edge[0]] for edge in edges], dtype=np.intp),
        heads=np.array([number[edge[1]] for edge in edges], dtype=np.intp),
        lengths=IndexedValues.of(edge[2] for edge in edges),
        q=IndexedValues.of(q.values()),
        family=None,
        pins={number[old]: position for old, position in data.pins.items() if old in number},
        changes=(),
    )


def fresh_vertices(data: GraphData, letter: str = "m") -> Iterator[str]:
    names = (f"{letter}_{number}" for number in count(1))
    return (name for name in names if data.find(name) is None)


# The steps of drawing a graph by hand. Their results are not checked, and may be in several pieces.


def with_vertex(data: GraphData, name: Vertex) -> GraphData:
    """One more vertex, the last, with q = 0."""
    return _assembled(data, edge_list(data), dict(enumerate([*data.q, ZERO])), [name])


def with_edge(data: GraphData, tail: int, head: int, length: Scalar) -> GraphData:
    return _assembled(data, [*edge_list(data), (tail, head, length)], dict(enumerate(data.q)))


def without_edge(data: GraphData, index: int) -> GraphData:
    edges = edge_list(data)
    del edges[index]
    return _assembled(data, edges, dict(enumerate(data.q)))


def without_vertex(data: GraphData, vertex: int) -> GraphData:
    """One vertex fewer. Its edges go with it."""
    edges = [(tail, head, length) for tail, head, length in edge_list(data) if vertex not in (tail, head)]
    return _assembled(data, edges, {other: q for other, q in enumerate(data.q) if other != vertex})


def subdivided(data: GraphData, index: int) -> GraphData:
    """An edge cut in half at a new vertex, the last, with q = 0. This is the same pm-graph."""
    edges, middle = edge_list(data), data.vertex_count
    tail, head, length = edges[index]
    half = scalars.multiply(length, fmpq(1, 2))
    edges[index : index + 1] = [(tail, middle, half), (middle, head, half)]
    return _assembled(data, edges, dict(enumerate([*data.q, ZERO])), [next(fresh_vertices(data))])


def with_length(data: GraphData, index: int, length: Scalar) -> GraphData:
    return replace(data, lengths=_with_entry(data.lengths, index, length))


def with_q(data: GraphData, vertex: int, q: Scalar) -> GraphData:
    return replace(data, q=_with_entry(data.q, vertex, q))


def _with_entry(entries: IndexedValues, index: int, value: Scalar) -> IndexedValues:
    kinds = entries.kinds.copy()
    kinds[index] = len(entries.values)
    used, kinds = np.unique(kinds, return_inverse=True)
    values = (*entries.values, value)
    return IndexedValues(tuple(values[kind] for kind in used.tolist()), kinds)
