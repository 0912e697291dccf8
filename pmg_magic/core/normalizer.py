"""Other vertex sets for the same graph, and the edits of one edge."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.scalars import ONE, ZERO, Scalar
from pmg_magic.algebra.syntax.writer import mention

from .graph.data import GraphData, Palette

Edge = tuple[int, int, Scalar]


def _edges(data: GraphData) -> list[Edge]:
    return [(tail, head, length) for (tail, head), length in zip(data.ends(), data.lengths, strict=True)]


def _rebuilt(
    data: GraphData,
    edges: Sequence[Edge],
    q: dict[int, Scalar],
    changes: Sequence[str],
    added: Sequence[Vertex] = (),
) -> GraphData:
    """The graph on the vertices that `q` lists, by their old numbers; added ones follow the old."""
    if not changes:
        return replace(data, changes=())
    names = [*data.vertices, *added]
    number = {old: new for new, old in enumerate(q)}
    return replace(
        data,
        vertices=tuple(names[old] for old in q),
        tails=np.array([number[edge[0]] for edge in edges], dtype=np.intp),
        heads=np.array([number[edge[1]] for edge in edges], dtype=np.intp),
        lengths=Palette.of(edge[2] for edge in edges),
        q=Palette.of(q.values()),
        family=None,
        pins={number[old]: position for old, position in data.pins.items() if old in number},
        changes=tuple(changes),
    )


def fresh_vertices(data: GraphData) -> Iterator[str]:
    return (name for number in count(1) if data.find(name := f"m_{number}") is None)


def adequate(data: GraphData) -> GraphData:
    """Cut each loop in three, and all but the first of parallel edges in two."""
    fresh, q = fresh_vertices(data), dict(enumerate(data.q))
    added: list[Vertex] = []
    edges: list[Edge] = []
    changes, joined = [], set()
    for index, (tail, head, length) in enumerate(_edges(data)):
        pair = (min(tail, head), max(tail, head))
        pieces = 3 if tail == head else 2 if pair in joined else 1
        joined.add(pair)
        if pieces == 1:
            edges.append((tail, head, length))
            continue
        names = [next(fresh) for _ in range(pieces - 1)]
        path = [tail, *range(len(q), len(q) + len(names)), head]
        added += names
        q |= dict.fromkeys(path[1:-1], ZERO)
        piece = scalars.multiply(length, fmpq(1, pieces))
        edges += [(path[i], path[i + 1], piece) for i in range(pieces)]
        kind, parts = ("loop", "three") if tail == head else ("parallel edge", "two")
        changes.append(
            f"Cut the {kind} {data.edge_name(index)} of length {mention(length)} in {parts} "
            f"at {' and '.join(names)}."
        )
    return _rebuilt(data, edges, q, changes, added)


def minimal(data: GraphData) -> GraphData:
    """Drop the vertices of valence 2 with q = 0. A circle keeps its first vertex."""
    q = dict(enumerate(data.q))
    dropped = {vertex for vertex in np.flatnonzero(data.valences == 2).tolist() if q[vertex] == 0}
    if len(dropped) == data.vertex_count:
        dropped.remove(0)
    if not dropped:
        return replace(data, changes=())
    old = _edges(data)
    edges_at: dict[int, list[int]] = {vertex: [] for vertex in dropped}
    for index, edge in enumerate(old):
        for vertex in dropped.intersection(edge[:2]):
            edges_at[vertex].append(index)
    used: set[int] = set()

    def follow(index: int, vertex: int, chain: list[Scalar]) -> int:
        while vertex in dropped:
            index = sum(edges_at[vertex]) - index
            used.add(index)
            chain.append(old[index][2])
            vertex = old[index][0] + old[index][1] - vertex
        return vertex

    edges = []
    for index, (tail, head, length) in enumerate(old):
        if index not in used:
            chain = [length]
            tail, head = follow(index, tail, chain), follow(index, head, chain)
            edges.append((tail, head, scalars.add(chain) if chain[1:] else length))
    changes = [f"Dropped {data.vertices[v]}, which has valence 2 and q = 0." for v in sorted(dropped)]
    return _rebuilt(data, edges, {v: value for v, value in q.items() if v not in dropped}, changes)


def without_loops(data: GraphData) -> GraphData:
    """Delete each loop and raise q by 1 at its vertex, which keeps K and the genus."""
    q, edges, changes = dict(enumerate(data.q)), [], []
    for tail, head, length in _edges(data):
        if tail == head:
            q[tail] = scalars.add([q[tail], ONE])
            name = data.vertices[tail]
            changes.append(
                f"Removed a loop of length {mention(length)} at {name}, and raised q({name}) by 1."
            )
        else:
            edges.append((tail, head, length))
    return _rebuilt(data, edges, q, changes)


def contracted(data: GraphData, index: int) -> GraphData:
    """Shrink an edge to a point, which keeps the name of its first end. The genus stays."""
    edges, q = _edges(data), dict(enumerate(data.q))
    kept, gone, _ = edges.pop(index)
    q[kept] = scalars.add([q[kept], ONE if kept == gone else q.pop(gone)])
    edges = [(kept if u == gone else u, kept if v == gone else v, length) for u, v, length in edges]
    return _rebuilt(data, edges, q, [f"Contracted the edge {data.edge_name(index)}."])


def with_edge(data: GraphData, tail: Vertex, head: Vertex, length: Scalar) -> GraphData:
    """One more edge, whose ends may be new. The result is not checked."""
    added = [vertex for vertex in dict.fromkeys((tail, head)) if data.find(vertex) is None]
    u, v = (
        data.vertex_count + added.index(end) if end in added else data.number_of(end) for end in (tail, head)
    )
    q = dict(enumerate([*data.q, *[ZERO] * len(added)]))
    return _rebuilt(data, [*_edges(data), (u, v, length)], q, [f"Added the edge {tail} -- {head}."], added)


def without_edge(data: GraphData, index: int) -> GraphData:
    """One edge fewer. A leaf goes with its edge. The result is not checked."""
    edges, q = _edges(data), dict(enumerate(data.q))
    tail, head, _ = edges.pop(index)
    for end in (head, tail):
        if data.valences[end] == 1 and len(q) > 1:
            del q[end]
    return _rebuilt(data, edges, q, [f"Deleted the edge {data.edge_name(index)}."])
