"""Blocks (2-connected components), over which τ and θ add."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, Protocol, Self, TypeVar

from pmg_magic.base.watch import checked, checkpoint

from .data import GraphData


class _Additive(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...


Charge = TypeVar("Charge", bound=_Additive)


class Block(NamedTuple, Generic[Charge]):
    """A bridge is a block of one edge. Each vertex's charge includes all that hangs from it."""

    vertices: list[int]
    edges: list[int]
    charges: list[Charge]


def blocks(data: GraphData, charges: Sequence[Charge]) -> Iterator[Block[Charge]]:
    """The blocks other than loops, by Hopcroft and Tarjan's search.

    networkx's version knows no parallel edges, and does not give the order that carrying charges needs.
    """
    around: list[list[tuple[int, int]]] = [[] for _ in range(data.vertex_count)]
    for edge, (tail, head) in enumerate(checked(data.ends())):
        if tail != head:
            around[tail].append((head, edge))
            around[head].append((tail, edge))
    carried, total = list(charges), sum(charges[1:], charges[0])
    depth, low = {0: 0}, {0: 0}
    open_vertices: list[int] = []
    open_edges: list[int] = []
    path = [(0, -1, iter(around[0]), 0, 0)]
    while path:
        checkpoint()
        vertex, arrival, neighbours, vertices_before, edges_before = path[-1]
        for other, edge in neighbours:
            if other not in depth:
                depth[other] = low[other] = len(path)
                path.append((other, edge, iter(around[other]), len(open_vertices), len(open_edges)))
                open_vertices.append(other)
                open_edges.append(edge)
                break
            if edge != arrival and depth[other] < depth[vertex]:
                low[vertex] = min(low[vertex], depth[other])
                open_edges.append(edge)
        else:
            path.pop()
            if not path:
                return
            top = path[-1][0]
            low[top] = min(low[top], low[vertex])
            if low[vertex] >= depth[top]:
                inner, edges = open_vertices[vertices_before:], open_edges[edges_before:]
                del open_vertices[vertices_before:], open_edges[edges_before:]
                inner_charges = [carried[v] for v in inner]
                below = sum(inner_charges[1:], inner_charges[0])
                carried[top] = carried[top] + below
                yield Block([top, *inner], edges, [total - below, *inner_charges])


def bridges(data: GraphData) -> list[int]:
    return [block.edges[0] for block in blocks(data, [0] * data.vertex_count) if len(block.edges) == 1]
