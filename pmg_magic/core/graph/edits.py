"""A graph taken apart into edges and put together again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.scalars import ZERO, Scalar

from . import changes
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
        changes=tuple(made),
    )


def fresh_vertices(data: GraphData) -> Iterator[str]:
    names = (f"m_{number}" for number in count(1))
    return (name for name in names if data.find(name) is None)


def with_edge(data: GraphData, tail: Vertex, head: Vertex, length: Scalar) -> GraphData:
    """One more edge, whose ends may be new. The result is not checked."""
    added = [vertex for vertex in dict.fromkeys((tail, head)) if data.find(vertex) is None]
    u, v = (
        data.vertex_count + added.index(end) if end in added else data.number_of(end) for end in (tail, head)
    )
    q = dict(enumerate([*data.q, *[ZERO] * len(added)]))
    return rebuilt(data, [*edge_list(data), (u, v, length)], q, [changes.added(tail, head)], added)


def without_edge(data: GraphData, index: int) -> GraphData:
    """One edge fewer. A leaf goes with its edge. The result is not checked."""
    edges, q = edge_list(data), dict(enumerate(data.q))
    tail, head, _ = edges.pop(index)
    for end in (head, tail):
        if data.valences[end] == 1 and len(q) > 1:
            del q[end]
    return rebuilt(data, edges, q, [changes.deleted(data, index)])
