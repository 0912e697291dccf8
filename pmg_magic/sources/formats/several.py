"""Several graphs from one text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from pmg_magic.base.errors import explaining
from pmg_magic.base.limits import enforce
from pmg_magic.core.graph.builder import enforce_edge_count
from pmg_magic.core.graph.data import GraphData

Part = TypeVar("Part")


def numbered(
    read: Callable[[Part], GraphData], parts: Sequence[Part], noun: str = "Graph"
) -> list[GraphData]:
    """The graph of each part. If there are several, they are named 1, 2, 3, …"""
    enforce("rows", len(parts), "There are too many graphs", "Take them in several parts.")
    if len(parts) == 1:
        return [read(parts[0])]
    graphs, edge_count = [], 0
    for number, part in enumerate(parts, 1):
        with explaining(f"{noun} {number}"):
            graphs.append(replace(read(part), name=str(number)))
        edge_count += graphs[-1].edge_count
        enforce_edge_count(edge_count, "The list of graphs")
    return graphs
