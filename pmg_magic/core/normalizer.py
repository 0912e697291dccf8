"""Other vertex sets for the same pm-graph, and the two ways to take an edge away that keep the genus."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import ONE, ZERO, Scalar

from .graph import changes
from .graph.data import GraphData
from .graph.edits import Edge, edge_list, fresh_vertices, rebuilt


def adequate(data: GraphData) -> GraphData:
    """The same pm-graph on an adequate vertex set: one without loops or parallel edges, as in Section 3.

    Each loop is cut in three, and all but the first of parallel edges in two. The new vertices have valence
    2 and q = 0, so no invariant changes, by Remark 2.4.

    >>> from pmg_magic import families
    >>> families.banana(2, "a").adequate().edges
    ((1, 2, a), (1, 'm_1', a/2), ('m_1', 2, a/2))
    """
    fresh = fresh_vertices(data)
    q = dict(enumerate(data.q))
    added: list[str] = []
    edges: list[Edge] = []
    joined, made = set(), []
    for index, (tail, head, length) in enumerate(edge_list(data)):
        ends = frozenset((tail, head))
        if tail != head and ends not in joined:
            joined.add(ends)
            edges.append((tail, head, length))
            continue
        pieces = 3 if tail == head else 2
        names = [next(fresh) for _ in range(pieces - 1)]
        inner = range(len(q), len(q) + len(names))
        piece = scalars.multiply(length, fmpq(1, pieces))
        edges += [(start, end, piece) for start, end in pairwise([tail, *inner, head])]
        q |= dict.fromkeys(inner, ZERO)
        added += names
        made.append(changes.cut(data, index, names))
    return rebuilt(data, edges, q, made, added)


def minimal(data: GraphData) -> GraphData:
    """The same pm-graph without the vertices that Remark 2.4 calls eliminable: valence 2 and q = 0.

    The edges through them become one, with the sum of their lengths. A circle keeps its first vertex.

    >>> from pmg_magic import families
    >>> families.cycle(3, "a").minimal().edges
    ((1, 1, 3*a),)
    """
    q = dict(enumerate(data.q))
    dropped = {vertex for vertex in np.flatnonzero(data.valences == 2).tolist() if q[vertex] == 0}
    if len(dropped) == data.vertex_count:
        dropped.remove(0)
    kept = {vertex: value for vertex, value in q.items() if vertex not in dropped}
    edges = _joined_through(edge_list(data), dropped) if dropped else []
    return rebuilt(data, edges, kept, [changes.dropped(data, vertex) for vertex in sorted(dropped)])


def _joined_through(edges: list[Edge], inner: set[int]) -> list[Edge]:
    """Each chain of edges through `inner` vertices, which have valence 2, as one edge."""
    edges_at: dict[int, list[int]] = {vertex: [] for vertex in inner}
    for index, (tail, head, _) in enumerate(edges):
        for vertex in inner & {tail, head}:
            edges_at[vertex].append(index)
    absorbed: set[int] = set()

    def follow(index: int, vertex: int, lengths: list[Scalar]) -> int:
        """Walk on from edge `index` through `vertex`, collecting lengths, to the end of the chain."""
        while vertex in inner:
            first, second = edges_at[vertex]
            index = second if index == first else first
            tail, head, length = edges[index]
            absorbed.add(index)
            lengths.append(length)
            vertex = head if vertex == tail else tail
        return vertex

    chains = []
    for index, (tail, head, length) in enumerate(edges):
        if index not in absorbed:
            lengths = [length]
            start, end = follow(index, tail, lengths), follow(index, head, lengths)
            chains.append((start, end, scalars.add(lengths) if len(lengths) > 1 else length))
    return chains


def without_loops(data: GraphData) -> GraphData:
    """Each loop deleted, and q raised by 1 at its vertex: the graph β of equation (10).

    K, θ and ḡ stay. For a loop of length L, τ falls by L/12.

    >>> from pmg_magic import families
    >>> dict(families.dumbbell().without_loops().q)
    {1: 1, 2: 1}
    """
    q = dict(enumerate(data.q))
    edges, made = [], []
    for index, (tail, head, length) in enumerate(edge_list(data)):
        if tail == head:
            q[tail] = scalars.add([q[tail], ONE])
            made.append(changes.removed_loop(data, index))
        else:
            edges.append((tail, head, length))
    return rebuilt(data, edges, q, made)


def contracted(data: GraphData, index: int) -> GraphData:
    """The limit as an edge's length tends to 0, in which every invariant is continuous.

    The genus stays: the two ends become the first one, with the sum of their q, and a loop raises q by 1.

    >>> from pmg_magic import families
    >>> families.theta("a", "b", "c").contract(0).edges
    ((1, 1, b), (1, 1, c))
    """
    edges, q = edge_list(data), dict(enumerate(data.q))
    kept, gone, _ = edges.pop(index)
    gained = ONE if kept == gone else q.pop(gone)
    q[kept] = scalars.add([q[kept], gained])
    edges = [(kept if u == gone else u, kept if v == gone else v, length) for u, v, length in edges]
    return rebuilt(data, edges, q, [changes.contracted(data, index)])
