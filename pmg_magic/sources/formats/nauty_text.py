"""What nauty's multig and listg print."""

from __future__ import annotations

import re
from collections.abc import Iterable

from pmg_magic.algebra.scalars import ONE
from pmg_magic.base.errors import FormatError
from pmg_magic.core.graph.builder import GraphBuilder, enforce_edge_count
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.matrices import from_adjacency_matrix

from .brackets import BLANK
from .neighbours import read_neighbours
from .several import numbered

LISTG_HEADING = re.compile(r"\s*Graph [0-9]+, order ([0-9]{1,9})\.")
_NUMBER_LINE = re.compile(rf"{BLANK}([0-9]{{1,18}}(?: +[0-9]{{1,18}}){{4,}}+)[^\S\n]*(?=[\n;#]|\Z)")


def read_multig(text: str) -> tuple[list[GraphData], int] | None:
    """The graphs of the lines of multig -T or -G that `text` begins with, and where they end."""
    lines, end = [], 0
    while (line := _NUMBER_LINE.match(text, end)) and _multig_edges(line[1]):
        lines.append(line[1])
        end = line.end()
    if not lines:
        return None
    return numbered(lambda line: _graph("multig -T", int(line.split()[0]), _multig_edges(line)), lines), end


def is_multig(text: str) -> bool:
    first = _NUMBER_LINE.match(text)
    return bool(first and _multig_edges(first[1]))


def _multig_edges(line: str) -> list[tuple[int, ...]]:
    """A line has the numbers of vertices and pairs, with -G a group's size, then each u, v, multiplicity."""
    order, pairs, *numbers = map(int, line.split())
    lead = line.partition("  ")[0].split()  # vcolg sets its colours here
    if len(numbers) - 3 * pairs not in (0, 1) or len(lead) not in (2, 3, len(numbers) + 2):
        return []
    edges = [tuple(numbers[i : i + 3]) for i in range(len(numbers) - 3 * pairs, len(numbers), 3)]
    is_sound = all(max(u, v) < order <= pairs + 1 and count for u, v, count in edges)
    return edges if is_sound and len({frozenset(edge[:2]) for edge in edges}) == pairs else []


def _graph(program: str, order: int, edges: Iterable[tuple[int, ...]], first: int = 0) -> GraphData:
    builder = GraphBuilder()
    for vertex in range(first, first + order):
        builder.vertex(vertex)
    for tail, head, count in edges:
        enforce_edge_count(len(builder.tails) + count)
        for _ in range(count):
            builder.add_checked_edge(tail, head, ONE)
    note = (
        f"Read as the output of {program}: vertices are numbered from {first}, and every edge has length 1."
    )
    return builder.build(notes=[note])


def read_listg(text: str) -> list[GraphData]:
    """Under each heading stand lists of neighbours, a matrix (-a, -A) or edges (-e)."""
    parts = LISTG_HEADING.split(text)
    return numbered(_listed_graph, list(zip(map(int, parts[1::2]), parts[2::2], strict=True)))


def _listed_graph(part: tuple[int, str]) -> GraphData:
    order, body = part
    found = read_neighbours(body)
    if found and [data.vertex_count for data in found[0]] == [order] and not body[found[1] :].strip():
        return found[0][0]
    rows = [line.replace(" ", "") for line in body.strip().split("\n")]
    if len(rows) == order and all(len(row) == order and not row.strip("01") for row in rows):
        return from_adjacency_matrix(list(map(list, rows)), vertices=map(int, range(order)))
    numbers = list(map(int, body.split())) if re.fullmatch(r"(?:\s++[0-9]{1,9})++\s*", body) else []
    ends = numbers[2:]
    if (
        ends
        and numbers[:2] == [order, len(ends) / 2]
        and len(set(ends)) == order == max(ends) - min(ends) + 1
    ):
        return _graph(
            "listg -e", order, ((u, v, 1) for u, v in zip(ends[::2], ends[1::2], strict=True)), min(ends)
        )
    raise FormatError(
        "This output of listg is cut short, not connected, or in a form that is not read. "
        "Read the graph6 or sparse6 file that it came from."
    )
