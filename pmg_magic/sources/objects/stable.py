"""Stable graphs as admcycles gives them: genera, half-edges by vertex, and pairs of half-edges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Protocol, TypeGuard, runtime_checkable

from pmg_magic.algebra.conversion import to_count
from pmg_magic.algebra.symbols import edge_symbols
from pmg_magic.base.errors import FormatError
from pmg_magic.base.wording import counted, shown
from pmg_magic.core.graph.builder import GraphBuilder
from pmg_magic.core.graph.data import GraphData

_MEND = "Give genera, half-edges by vertex and pairs of half-edges, as in [1, 1], [[1], [2]], [(1, 2)]."


@runtime_checkable
class StableGraph(Protocol):
    """What is used of admcycles' class."""

    def genera(self) -> object: ...
    def legs(self) -> object: ...
    def edges(self) -> object: ...


def is_stable_graph(value: object) -> TypeGuard[StableGraph]:
    if isinstance(value, type) or not isinstance(value, StableGraph):
        return False
    return all(map(callable, (value.genera, value.legs, value.edges)))


def from_stable_graph(genera: object, legs: object = None, edges: object = None) -> GraphData:
    """The graph with a symbol for each edge. Vertices are numbered from 0, as in admcycles."""
    if is_stable_graph(genera) and legs is None and edges is None:
        graph = genera
        genera, legs, edges = graph.genera(), graph.legs(), graph.edges()
    genera, legs, edges = _as_list(genera), _as_list(legs), _as_list(edges)
    if len(genera) != len(legs):
        raise FormatError(
            f"The genera number {len(genera)}, but the lists of half-edges {len(legs)}. "
            "Give one of each for every vertex."
        )
    builder = GraphBuilder()
    owners: dict[int, list[int]] = defaultdict(list)  # markings may repeat
    for vertex, genus in enumerate(genera):
        builder.vertex(vertex)
        builder.set_q(vertex, genus)
        for leg in _half_edges(legs[vertex]):
            owners[leg].append(vertex)
    for edge, symbol in zip(edges, edge_symbols(len(edges)), strict=True):
        pair = _half_edges(edge)
        if len(pair) != 2:
            raise FormatError(f"{shown(edge)} is not a pair of half-edges. {_MEND}")
        tail, head = (_take_owner(owners, leg) for leg in pair)
        builder.add_checked_edge(tail, head, symbol)
    notes = [
        "Read as an admcycles stable graph: the vertices are numbered from 0, q is their genus, "
        "and each edge has a symbol for its length."
    ]
    if markings := [leg for leg, vertices in sorted(owners.items()) for _ in vertices]:
        some = ", ".join(map(str, markings[:8])) + (", …" if len(markings) > 8 else "")
        notes.append(f"Dropped {counted(len(markings), 'marking')} (unpaired legs: {some}).")
    return builder.build(notes=notes)


def _as_list(value: object) -> list[object]:
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        raise FormatError(f"Expected a list, but found {shown(value)}. {_MEND}")
    return list(value)


def _half_edges(value: object) -> list[int]:
    legs = [to_count(leg, "A half-edge", 0) for leg in _as_list(value)]
    if any(leg >= 10**18 for leg in legs):
        raise FormatError("The number of a half-edge has over 18 digits. Number them 1, 2, 3, ….")
    return legs


def _take_owner(owners: dict[int, list[int]], leg: int) -> int:
    if leg not in owners:
        raise FormatError(f"The half-edge {leg} is in a pair, but at no vertex. Add it to a vertex's list.")
    if not owners[leg]:
        raise FormatError(f"The half-edge {leg} is paired twice. Give each end of an edge its own number.")
    if len(owners[leg]) > 1:
        raise FormatError(f"The half-edge {leg} is listed at two places. Give each its own number.")
    return owners[leg].pop()
