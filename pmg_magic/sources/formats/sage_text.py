"""Lists as Sage and Python print them: edges, and admcycles' stable graphs."""

from __future__ import annotations

import re

from pmg_magic.algebra.conversion import Vertex, vertex_from_text
from pmg_magic.base.errors import FormatError
from pmg_magic.base.wording import counted, shown
from pmg_magic.core.graph.builder import GraphBuilder, enforce_edge_count
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import NO_OPTIONS, PLACEHOLDER, LengthOptions, from_attributes
from pmg_magic.sources.objects.stable import from_stable_graph

from .brackets import STRING, items_of, split_at, unquoted
from .numerals import plain_numerals
from .several import numbered

_EDGE_MEND = "Write each edge as (u, v) or (u, v, length), as in [(0, 1, None), (0, 1, 1/2)]."
_BARE_VERTEX = re.compile(r"-?[0-9]+(?:[./][0-9]+)?|[^\W\d][\w']*")
_CALL = re.compile(r"(?<!\w)(?!(?:sqrt|log)\()[^\W\d]\w*+\(|^(?:True|False|true|false)$")
_PAIR = re.compile(rf"({STRING}|\w+)\s*:(.*)", re.DOTALL)
_STABLE_GRAPH = re.compile(r"\s*(?:(StableGraph|stgraph)\s*(?=\()|(?=\[[0-9,\s]*+\]\s*\[\s*\[))")
_SPACE = re.compile(r"\s*")


def read_edges(
    rows: list[list[str]], options: LengthOptions = NO_OPTIONS, source: str = "a Sage list"
) -> GraphData:
    """The graph of rows (u, v), (u, v, label) or (u, v, {attributes})."""
    enforce_edge_count(len(rows))
    for row in rows:
        if len(row) not in (2, 3) or not all(row):
            raise FormatError(f"{shown('(' + ', '.join(row) + ')')} is not an edge. {_EDGE_MEND}")
    names = {text: _vertex(text) for text in dict.fromkeys(text for row in rows for text in row[:2])}
    if any(row[-1].startswith("{") for row in rows):
        edges = [
            (names[row[0]], names[row[1]], _attributes(row[2], options) if row[2:] else {}) for row in rows
        ]
        return from_attributes("a networkx edge list", (), edges, options)
    options.refuse(source)
    labels = {text: _label(text) for text in dict.fromkeys(row[2] for row in rows if row[2:])}
    for given in labels.values():
        if given is not None and PLACEHOLDER.fullmatch(given):
            raise FormatError(f"The label {shown(given)} is not a length. Give one, or None for 1.")
    builder = GraphBuilder()
    for tail, head, *label in rows:
        builder.add_edge(names[tail], names[head], labels[label[0]] if label else None)
    builder.refuse_alike_names()
    note = f"Read as {source} of {counted(len(rows), 'edge')}: a label is a length, and None is 1."
    return builder.build(notes=[note])


def _vertex(text: str) -> Vertex:
    text = re.sub(r"np\.str_\(('[^']*')\)", r"\1", plain_numerals(text))
    if _BARE_VERTEX.fullmatch(text):
        return vertex_from_text(text)
    if (name := unquoted(text)) is not None:
        return name
    if (parts := items_of(text, "(")) is not None:
        return tuple(map(_vertex, parts))
    raise FormatError(
        f"{shown(text)} cannot name a vertex. Use an integer, or put the name in quotation marks."
    )


def _label(text: str) -> str | None:
    text = plain_numerals(text)
    if text in ("None", "null"):
        return None
    if _CALL.search(text):  # the expression syntax would read f(2) as a product
        raise FormatError(f"The label {shown(text)} is not a length. Of functions, use only sqrt and log.")
    return unquoted(text) or text


def _attributes(text: str, options: LengthOptions) -> dict[str, str | None]:
    items = items_of(text, "{")
    pairs = [pair for item in items or () if (pair := _PAIR.fullmatch(item))]
    if items is None or len(pairs) < len(items):
        raise FormatError(
            f"Expected attributes such as {{'length': 2}}, but found {shown(text)}. {_EDGE_MEND}"
        )
    values = {unquoted(pair[1]) or pair[1]: pair[2].strip() for pair in pairs}
    # Other attributes may hold anything.
    lengths = {named.lower()} if (named := options.named()) else {"length", "weight"}
    return {key: _label(value) if key.lower() in lengths else value for key, value in values.items()}


def read_stable_graphs(text: str) -> tuple[list[GraphData], int] | None:
    """The admcycles graphs at the start of `text`, one after another or in a list, and where they end."""
    found: list[list[str]] = []
    end = 0
    if text[:1] in "[(" and _STABLE_GRAPH.match(text, 1):
        items, end = split_at(text, 0)
        for item in items:
            parts, stop = _three_lists(item, 0) if _STABLE_GRAPH.match(item) else ([], -1)
            if stop != len(item):
                raise FormatError(f"{shown(item)} is not a stable graph, as the first item is. Remove it.")
            found.append(parts)
    while _STABLE_GRAPH.match(text, end):
        parts, end = _three_lists(text, end)
        found.append(parts)
    return (numbered(_stable_graph, found, "Stable graph"), end) if found else None


def _three_lists(text: str, start: int) -> tuple[list[str], int]:
    opening = _STABLE_GRAPH.match(text, start)
    parts: list[str] = []
    if opening and opening[1]:
        parts, start = split_at(text, opening.end())
    else:
        while len(parts) < 3 and (space := _SPACE.match(text, start)) and text.startswith("[", space.end()):
            start = split_at(text, space.end())[1]
            parts.append(text[space.end() : start])
    if len(parts) != 3:
        raise FormatError(
            "A stable graph has three lists: genera, half-edges by vertex, and pairs of half-edges. "
            "Write it as in [1] [[1, 2]] [(1, 2)]."
        )
    return parts, start


def _stable_graph(parts: list[str]) -> GraphData:
    def nested(text: str, depth: int) -> object:
        items = items_of(text, "[(") if depth else None
        return text if items is None else [nested(item, depth - 1) for item in items]

    return from_stable_graph(nested(parts[0], 1), nested(parts[1], 2), nested(parts[2], 2))
