"""graph6 and sparse6, the formats of nauty. networkx decodes them, once they are known to be sound."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from pmg_magic.algebra.scalars import ONE
from pmg_magic.base.errors import DisconnectedError, FormatError, PMGraphError, explained
from pmg_magic.base.limits import enforce
from pmg_magic.base.wording import counted, shown
from pmg_magic.core.graph.builder import GraphBuilder, enforce_edge_count
from pmg_magic.core.graph.data import GraphData

from .brackets import unquoted

_HEADER = re.compile(">>(?:graph6|sparse6|digraph6)<<")
_BAD_CHARACTER = re.compile("[^?-~]")
_LINE = re.compile(r"\s*([^\s;#]+)[^\S\n]*(?:#.*)?(?=[\n;]|\Z)")
_MEND = "Copy the whole string again."
_LONGEST_NAME = 24


def read_pasted_codes(text: str) -> tuple[list[GraphData], int] | None:
    """The graphs of the lines at the start of `text` that are graph6 or sparse6, and where they end."""
    codes, end = [], 0
    while (line := _LINE.match(text, end)) and is_code(code := unquoted(line[1]) or line[1]):
        codes.append(code)
        end = line.end()
    return (read_codes(codes), end) if codes else None


def is_code(word: str) -> bool:
    """Whether `word` is meant as graph6 or sparse6, though it may be damaged. No statement is."""
    if word.startswith((":", "&")) or _HEADER.match(word):
        return True
    if word and not _BAD_CHARACTER.search(word) and _has_graph6_length(word):
        return True
    return bool(re.fullmatch(r"(?=.*[?@`~])[?-Z~][^-\s—–−↔→⟷(=,]*", word)) and not word.startswith("Graph[")


def _has_graph6_length(code: str) -> bool:
    count, body = _split(code)
    return count is not None and len(body) == _graph6_length(count)


def read_codes(lines: Sequence[str]) -> list[GraphData]:
    """One graph for each line that is not blank. Several are named by their codes."""
    codes = {n: code for n, line in enumerate(lines, 1) if (code := _HEADER.sub("", line.strip(), count=1))}
    if not codes:
        raise FormatError("There is no graph6 or sparse6 string here. Give one on each line, such as C~.")
    enforce("rows", len(codes), "There are too many graphs", "Split them into several files.")
    if len(codes) == 1:
        return [_decode(*codes.values())]
    are_names = len(set(codes.values())) == len(codes) and max(map(len, codes.values())) <= _LONGEST_NAME
    graphs, edge_count = [], 0
    for number, code in codes.items():
        try:
            graphs.append(replace(_decode(code), name=code if are_names else f"line {number}"))
        except PMGraphError as error:
            if isinstance(error, DisconnectedError):
                error.args = (f"{error.args[0]} nauty's geng -c lists only connected graphs.",)
            raise explained(error, f"Line {number}, {shown(code)}") from None
        edge_count += graphs[-1].edge_count
        enforce_edge_count(edge_count, "The list of graphs")
    return graphs


def _decode(code: str) -> GraphData:
    if code[0] in "&;":
        kind = "digraph6" if code[0] == "&" else "incremental sparse6"
        raise FormatError(f"This is {kind}, which is not read. Write undirected graphs in graph6 or sparse6.")
    is_sparse = code[0] == ":"
    kind = "sparse6" if is_sparse else "graph6"
    if bad := _BAD_CHARACTER.search(code, is_sparse):
        raise FormatError(
            f"Character {bad.start() + 1} of {shown(code)} is {bad[0]!r}, but {kind} uses only those "
            f"from ? to ~. {_MEND}"
        )
    count, body = _split(code[is_sparse:])
    if count is None:
        raise FormatError(f"The {kind} string {shown(code)} ends before its number of vertices. {_MEND}")
    edges = (_sparse6_edges if is_sparse else _graph6_edges)(code, count, body)
    builder = GraphBuilder()
    for vertex in range(count):
        builder.vertex(vertex)
    for tail, head in edges:
        builder.add_checked_edge(tail, head, ONE)
    notes = [f"Read as {kind}: the vertices are numbered from 0, and every edge has length 1."]
    if count == 1 and body:
        notes.append(
            f"By nauty's rule this is {counted(len(edges), 'loop')}; networkx writes twice too many."
        )
    return builder.build(notes=notes)


def _split(code: str) -> tuple[int | None, str]:
    """The declared number of vertices, and the rest."""
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    return (int(_bits(code[start:end]), 2) if len(code) >= end else None), code[end:]


def _bits(characters: str) -> str:
    return "".join(f"{ord(character) - 63:06b}" for character in characters)


def _graph6_length(count: int) -> int:
    return (count * (count - 1) // 2 + 5) // 6


def _graph6_edges(code: str, count: int, body: str) -> list[tuple[int, int]]:
    import networkx

    if len(body) != _graph6_length(count):
        raise FormatError(
            f"As graph6, {shown(code)} has {count:,} vertices, so "
            f"{counted(_graph6_length(count), 'character')} must follow that number, "
            f"not {len(body):,}. {_MEND}"
        )
    padding = -(count * (count - 1) // 2) % 6
    if padding and "1" in _bits(body[-1])[-padding:]:
        raise FormatError(f"The last character of {shown(code)} cannot end a graph6 string. {_MEND}")
    enforce_edge_count(sum(body.count(chr(63 + value)) * value.bit_count() for value in range(64)))
    return list(networkx.from_graph6_bytes(code.encode()).edges())


def _sparse6_edges(code: str, count: int, body: str) -> list[tuple[int, int]]:
    import networkx

    step = max(count - 1, 0).bit_length() + 1  # bits for one edge, or for one jump to a later vertex
    most_edges = 6 * len(body) // step
    if count > most_edges + 1:
        raise DisconnectedError(
            f"The graph is not connected: {shown(code)} declares {count:,} vertices, but has room for only "
            f"{counted(most_edges, 'edge')}. {_MEND}"
        )
    enforce_edge_count(most_edges - count - 5)
    if count == 1:
        # Here a vertex's number takes no bits, as nauty and Sage write it. networkx would read one.
        edges = [(0, 0)] * len(_bits(body).partition("1")[0])
    else:
        edges = list(networkx.from_sparse6_bytes(code.encode()).edges())
    # networkx stops without a word at a vertex that is out of range.
    jumps = count - len({max(edge) for edge in edges})
    if 6 * len(body) >= (len(edges) + jumps) * step + 6:
        raise FormatError(f"The sparse6 string {shown(code)} goes on after its last edge. {_MEND}")
    return edges
