"""Text copied from another program, at the start of a description."""

from __future__ import annotations

import re

from pmg_magic.base.errors import FormatError, PMGraphError, take_location
from pmg_magic.base.wording import shown
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.matrices import from_adjacency_matrix

from .brackets import items_of, split_at
from .mathematica import GRAPH, read_mathematica
from .matrix_kinds import bare_matrix, matrix_reader, other_adjacency
from .matrix_text import SURELY_MATRIX, matrix_rows, spaced_rows
from .nauty import read_pasted_codes
from .nauty_text import read_multig
from .neighbours import edges_or_neighbours, read_dictionary, read_neighbours
from .sage_text import read_edges, read_stable_graphs
from .shapes import could_be_matrix
from .wolfram_expressions import translate

# What is copied along with a graph: Out[3]= or g =
_PREFIX = re.compile(r"(?:Out\[[0-9]+\](?://\w+)?[=:]|\w+ *:?=)\s*(?=[\[{]|\w*Graph[\[(])")
_EDGE_VIEW = re.compile(r"(?:Multi)?Edge(?:Data)?View(?=\(\[)")
_SAGE_CALL = re.compile(r"(?:Di)?Graph\(\s*[\[{'\"]")
# A lone `p: 2` is more likely a slip than a graph.
_NEIGHBOURS = re.compile(
    r"\w+ *:[^:=(]*[\n;]\s*\w+ *:|(?:(?:Multi)?[Gg]raph\s+)?Vertex|(?:\w+ *:= *)?Graph *<"
)


def read_pasted(text: str) -> tuple[list[GraphData], int] | None:
    """The graphs that `text` begins with, and the offset where they end; None if it begins otherwise."""
    prefix = _PREFIX.match(text)
    if not prefix:
        return _read_graphs(text)
    try:
        found = _read_graphs(text[prefix.end() :])
    except PMGraphError as error:
        take_location(error)  # it counts from the prefix's end
        raise
    return found and (found[0], prefix.end() + found[1])


def _read_graphs(text: str) -> tuple[list[GraphData], int] | None:
    if found := read_pasted_codes(text) or read_stable_graphs(text) or read_multig(text):
        return found
    if _NEIGHBOURS.match(text) and (found := read_neighbours(text)):
        return found
    if _SAGE_CALL.match(text):
        raise FormatError("Sage's Graph(…) is not run here. Paste what G.edges() prints, or write $G.")
    spaced = spaced_rows(text)
    if SURELY_MATRIX.match(text) or (len(spaced) > 1 and could_be_matrix(spaced)):
        raise bare_matrix()
    if GRAPH.match(text):
        data, end = read_mathematica(text)
    elif view := _EDGE_VIEW.match(text):
        items, end = split_at(text, view.end())
        if view[0] == "MultiEdgeView":
            raise FormatError("The third numbers here are keys, not lengths. Paste G.edges(data=True).")
        data = _read_list(items[0])[0]
    elif text.startswith(("[", "{")):
        data, end = _read_list(text)
    else:
        return None
    return [data], end


def _read_list(text: str) -> tuple[GraphData, int]:
    items, end = split_at(text, 0)
    is_mathematica = text[0] == "{"
    rows = [items_of(item, "{" if is_mathematica else "([") for item in items]
    table = [row for row in rows if row is not None]
    if is_mathematica and items and re.match(r"[^:{]*:\s*[\[{]", items[0]):
        return read_dictionary(items), end
    if is_mathematica and len(table) < len(rows):
        return read_mathematica(text)
    if len(table) < len(rows):
        raise FormatError(
            f"{shown(items[rows.index(None)])} is not an edge. Write a list such as [(0, 1), (0, 1, 1/2)]."
        )
    if could_be_matrix(table, written_as_edges=all(item[0] == "(" for item in items)):
        edge = "1 <-> 2" if is_mathematica else "(u, v, length)"
        raise bare_matrix(f" If its rows are edges, write each as {edge}." if len(table) in (2, 3) else "")
    edges = [[*row[:2], *map(translate, row[2:])] for row in table] if is_mathematica else table
    if any(item[0] == "(" for item in items):
        return read_edges(edges), end
    return edges_or_neighbours(table, lambda: read_edges(edges)), end


def read_pasted_matrix(kind: str, text: str) -> tuple[GraphData, int]:
    """The graph of the matrix that `text` begins with, and the offset where that ends."""
    reader = matrix_reader(kind)
    if reader is from_adjacency_matrix and re.match(r"(?:\{\s*)?\w+ *:(?!=)", text):  # neighbours
        graphs, stop = _read_graphs(text) or ([], 0)
        if len(graphs) == 1:
            return graphs[0], stop
    rows, end = matrix_rows(text)
    if not rows:
        raise FormatError(
            f"Expected a matrix after `{kind}`. Write it as [[2, -2], [-2, 2]], as {{{{2, -2}}, {{-2, 2}}}}, "
            "or with one row of numbers on each line."
        )
    return other_adjacency(kind, rows) or reader(rows), end
