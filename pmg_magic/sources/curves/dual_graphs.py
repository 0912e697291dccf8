"""The dual graph of a semistable curve: a vertex for each component, and an edge for each node."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.core.graph.builder import GraphBuilder
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.edits import Edge


class DualGraph(NamedTuple):
    """q is the geometric genus of each component, and the length of an edge the thickness of its node."""

    q: Sequence[int]
    edges: Sequence[Edge] = ()

    def data(self) -> GraphData:
        """The pm-graph, with its vertices numbered from 1."""
        builder = GraphBuilder()
        for vertex, genus in enumerate(self.q, 1):
            builder.vertex(vertex)
            builder.set_q(vertex, fmpq(genus))
        for tail, head, length in self.edges:
            builder.add_checked_edge(tail + 1, head + 1, length)
        return builder.build()


def irreducible(genus: int, nodes: Sequence[Scalar] = ()) -> DualGraph:
    """One component of arithmetic genus `genus`, with nodes of these thicknesses. Thickness 0 is no node."""
    loops = [(0, 0, thickness) for thickness in nodes if thickness != 0]
    return DualGraph([genus - len(loops)], loops)


def two_components(genus: int, nodes: Sequence[Scalar]) -> DualGraph:
    """Two smooth components of the same genus, which meet in nodes of these thicknesses."""
    return stabilized(DualGraph([genus, genus], [(0, 1, thickness) for thickness in nodes]))


def two_tails(bridge: Scalar, nodes: Sequence[Scalar]) -> DualGraph:
    """Two components of arithmetic genus 1 that meet once. Each has its node, unless that is 0 thick."""
    loops = [(vertex, vertex, thickness) for vertex, thickness in enumerate(nodes) if thickness != 0]
    return DualGraph([int(thickness == 0) for thickness in nodes], [(0, 1, bridge), *loops])


def stabilized(graph: DualGraph) -> DualGraph:
    """The graph of the stable model: each rational component with one or two nodes is contracted.

    Where it had two, they become one node, and their thicknesses add. A circle keeps one vertex.

    >>> stabilized(DualGraph([1, 0, 0], [(0, 1, fmpq(1)), (0, 1, fmpq(2)), (1, 2, fmpq(5))]))
    DualGraph(q=[1], edges=[(0, 0, 3)])
    """
    edges = dict(enumerate(graph.edges))
    edges_at: dict[int, list[int]] = {vertex: [] for vertex in range(len(graph.q))}  # a loop stands twice
    for index, (tail, head, _) in edges.items():
        edges_at[tail].append(index)
        edges_at[head].append(index)
    waiting = list(edges_at)
    while waiting and len(edges_at) > 1:
        vertex = waiting.pop()
        if vertex not in edges_at or graph.q[vertex] > 0 or len(edges_at[vertex]) > 2:
            continue
        indices = edges_at.pop(vertex)
        removed = [edges.pop(index) for index in indices]
        neighbours = [head if tail == vertex else tail for tail, head, _ in removed]
        for neighbour, index in zip(neighbours, indices, strict=True):
            edges_at[neighbour].remove(index)
        if len(neighbours) == 2:
            edges[indices[0]] = (min(neighbours), max(neighbours), scalars.add(edge[2] for edge in removed))
            for neighbour in neighbours:
                edges_at[neighbour].append(indices[0])
        waiting += neighbours
    number = {vertex: new for new, vertex in enumerate(edges_at)}
    return DualGraph(
        [graph.q[vertex] for vertex in number],
        [(number[tail], number[head], length) for _, (tail, head, length) in sorted(edges.items())],
    )
