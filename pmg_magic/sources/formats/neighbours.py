"""Lists of neighbours, from the House of Graphs, nauty's listg, Magma, GAP, Sage or networkx."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

from pmg_magic.algebra.conversion import vertex_from_text
from pmg_magic.algebra.scalars import ONE
from pmg_magic.base.errors import FormatError, LimitError, PMGraphError, caution
from pmg_magic.base.wording import counted, shown
from pmg_magic.core.graph.builder import GraphBuilder, enforce_edge_count
from pmg_magic.core.graph.data import GraphData

from .brackets import BLANK, items_of, split_at, unquoted
from .several import numbered

Neighbours: TypeAlias = Mapping[str, Sequence[str]]

# listg folds a long row, and ends it with a semicolon.
_ROW = re.compile(rf"{BLANK}(\w+) *:(?:([0-9\s]*+);|[ \t]*\[?([\w ,\t]*+)\]?[ \t]*(?:;|(?=[#\n]|\Z)))")
_MAGMA_HEADING = re.compile(r"\s*(?:(?:Multi)?[Gg]raph\s+)?Vertex +Neighbours")
_MAGMA_ROW = re.compile(r"\s*([0-9]+)\s([0-9\s]*+);()")
_MAGMA_CALL = re.compile(r"\s*(?:\w+ *:= *)?Graph *<\s*([0-9]+)\s*\|\s*")


def from_neighbours(neighbours: Neighbours, source: str = "lists of neighbours") -> GraphData:
    """Either every edge is listed at both of its ends, or every edge at only one."""
    enforce_edge_count(sum(map(len, neighbours.values())) // 2)
    arcs = _arcs(neighbours)
    is_mutual = any(tail != head and arcs[head, tail] for tail, head in arcs)
    builder, done = GraphBuilder(), set()
    for vertex in neighbours:
        builder.vertex(vertex_from_text(vertex))
    for (tail, head), count in arcs.items():
        if is_mutual and arcs[head, tail] != count:
            raise FormatError(
                f"{shown(tail)} lists {shown(head)} {counted(count, 'time')}, but {shown(head)} lists "
                f"{shown(tail)} {counted(arcs[head, tail], 'time')}. List every edge at both of its ends, "
                "or every edge at only one."
            )
        done.add((head, tail))
        if tail == head or (tail, head) not in done:
            for _ in range(count):
                builder.add_checked_edge(vertex_from_text(tail), vertex_from_text(head), ONE)
    notes = [f"Read as {source}, with {counted(len(builder.tails), 'edge')} of length 1."]
    loops = {tail: count for (tail, head), count in arcs.items() if tail == head}
    if loops and not any(count % 2 for count in loops.values()) and (is_mutual or len(loops) == len(arcs)):
        vertex, count = next(iter(loops.items()))
        notes.append(
            caution(
                f"{shown(vertex)} lists itself {count} times, which was read as {count} loops. "
                "If a loop is listed twice, as igraph does, remove one of each pair."
            )
        )
    return builder.build(notes=notes)


def _arcs(neighbours: Neighbours) -> Counter[tuple[str, str]]:
    return Counter((tail, head) for tail, heads in neighbours.items() for head in heads)


def is_symmetric(neighbours: Neighbours) -> bool:
    if not all(tail in neighbours.get(head, ()) for tail, heads in neighbours.items() for head in heads[:3]):
        return False  # as most are, at little cost
    arcs = _arcs(neighbours)
    return bool(arcs) and all(arcs[head, tail] == count for (tail, head), count in arcs.items())


def by_position(rows: Sequence[Sequence[str]]) -> Neighbours | None:
    """Row i as the neighbours of vertex i, counted from 1 or from 0, if the rows bear that out."""
    readings = ({str(vertex): row for vertex, row in enumerate(rows, first)} for first in (1, 0))
    return next(filter(is_symmetric, readings), None)


def edges_or_neighbours(rows: Sequence[Sequence[str]], as_edges: Callable[[], GraphData]) -> GraphData:
    """Nested lists are edges if they can be, with a warning if they are sound lists of neighbours too."""
    neighbours = by_position(rows)
    if neighbours is None:
        return as_edges()
    try:
        data = as_edges()
    except LimitError:
        raise
    except PMGraphError:
        return from_neighbours(neighbours)
    both_ways = Counter(pair for row in rows for pair in (tuple(row), tuple(row[::-1])))
    if both_ways == _arcs(neighbours):  # the triangle
        return data
    return data.noting(
        caution(
            "Each inner list was read as an edge, but they may list the neighbours of each vertex in turn. "
            "For neighbours, put `adjacency` before them; for edges, write each in round brackets."
        )
    )


def read_neighbours(text: str) -> tuple[list[GraphData], int] | None:
    """The graphs that `text` begins with, as rows `1: 2 3` or in Magma's ways, and where they end."""
    if _MAGMA_CALL.match(text):
        return _read_magma_calls(text)
    heading = _MAGMA_HEADING.match(text)
    pattern, end = (_MAGMA_ROW, heading.end()) if heading else (_ROW, 0)
    lists: list[dict[str, list[str]]] = []
    while row := pattern.match(text, end):
        if not lists or (row[1] == next(iter(lists[-1])) and row[0].count("\n") > 1):
            lists.append({})  # after an empty line, the numbering starts again
        if row[1] in lists[-1]:
            raise FormatError(
                f"There are two rows of neighbours for {shown(row[1])}. Join them, or leave an empty line "
                "between two graphs."
            )
        lists[-1][row[1]] = re.findall(r"\w+", row[2] or row[3] or "")
        end = row.end()
    return (numbered(from_neighbours, lists), end) if lists else None


def _read_magma_calls(text: str) -> tuple[list[GraphData], int]:
    lists, end = [], 0
    while call := _MAGMA_CALL.match(text, end):
        items, end = split_at(text, call.end()) if text.startswith("[", call.end()) else ([], 0)
        rows = [row for item in items if (row := items_of(item, "{")) is not None]
        closing = re.compile(r"\s*>;?").match(text, end)
        if not closing or len(rows) < len(items) or str(len(rows)) != call[1]:
            raise FormatError(
                "Of Magma's Graph<n | …>, a sequence of n sets of neighbours is read, such as "
                "Graph<3 | [{2, 3}, {3}, {}]>. Paste that, or what Magma prints for the graph."
            )
        lists.append({str(vertex): row for vertex, row in enumerate(rows, 1)})
        end = closing.end()
    return numbered(from_neighbours, lists), end


def read_dictionary(items: list[str]) -> GraphData:
    """The items of {0: [1, 2], 1: [2]}."""
    neighbours: dict[str, list[str]] = {}
    for item in items:
        key, _, value = (part.strip() for part in item.partition(":"))
        heads = items_of(value, "[") or []
        names = [unquoted(name) or name for name in (key, *heads)]
        if not value.startswith("[") or not value.endswith("]") or names[0] in neighbours:
            raise FormatError(
                f"{shown(item)} is not a new vertex with its list of neighbours. Write a dictionary such as "
                "{0: [1, 2], 1: [2]}, or paste a list of edges, as G.edges() prints it."
            )
        neighbours[names[0]] = names[1:]
    return from_neighbours(neighbours, "a dictionary of neighbours")
