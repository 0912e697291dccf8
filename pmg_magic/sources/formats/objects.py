"""Graphs from whatever a Python variable holds."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from pmg_magic.base.errors import FormatError, explaining
from pmg_magic.base.limits import enforce
from pmg_magic.base.wording import counted
from pmg_magic.core.graph.builder import enforce_edge_count, from_edges
from pmg_magic.core.graph.data import GraphData, GraphHolder, data_of
from pmg_magic.sources.objects.attributes import NO_OPTIONS, from_attributes, plain_name, without_directions
from pmg_magic.sources.objects.networkx_graphs import from_networkx, is_networkx
from pmg_magic.sources.objects.stable import from_stable_graph, is_stable_graph

from .cells import CellTable, tidy
from .matrix_kinds import bare_matrix, matrix_reader, other_adjacency
from .neighbours import edges_or_neighbours
from .shapes import could_be_matrix
from .tables import read_table

_MEND = "Give a PMGraph, a graph of networkx, Sage or admcycles, a list of edges, or a list of such graphs."


def graphs_from_object(value: object) -> list[GraphData]:
    """The graph that `value` is, or the graphs that it holds. A dict's keys name its graphs."""
    if (data := _single_graph(value)) is not None:
        return [data]
    if isinstance(value, str | bytes | os.PathLike):
        raise FormatError(
            'Text is not a graph. Use parse(text) for a description, and read "name" for a file.'
        )
    if isinstance(value, type) or not np.iterable(value):
        raise FormatError(f"A value of type {type(value).__name__} is not a graph. {_MEND}")
    if isinstance(value, Mapping):
        return _several([(str(key), item) for key, item in value.items()])
    items: list[object] = []
    are_edges = False
    for item in value:  # a generator may never end
        are_edges = are_edges if items else _is_edge(item)
        items.append(item)
        if not are_edges:
            enforce("rows", len(items), "There are too many graphs", "Take them in several parts.")
        elif not len(items) % 65536:
            enforce_edge_count(len(items))
    return [_from_rows(items)] if are_edges else _several([(None, item) for item in items])


def matrix_from_object(kind: str, value: object) -> GraphData:
    """The graph of a matrix of this kind: "laplacian", "intersection" or "adjacency"."""
    if isinstance(value, GraphHolder) or is_networkx(value) or _is_sage_graph(value):
        raise FormatError(f"This is a graph already, not a matrix. Leave out `{kind}`.")
    rows = _integer_lists(value)
    return (other_adjacency(kind, rows) if rows else None) or matrix_reader(kind)(value)


def _integer_lists(value: object) -> list[list[str]]:
    """The texts of a list of lists of integers, which may be neighbours; of anything else, nothing."""
    if not isinstance(value, list) or not all(isinstance(row, list) for row in value):
        return []
    if all(isinstance(x, Integral) and 0 <= int(x) <= len(value) for row in value for x in row):
        return [list(map(str, row)) for row in value]
    return []


def _single_graph(value: Any) -> GraphData | None:
    if isinstance(value, type):
        return None
    if isinstance(value, GraphHolder):
        return data_of(value)
    if is_networkx(value):
        return from_networkx(value)
    if _is_sage_graph(value):
        return _from_sage_graph(value)
    if is_stable_graph(value):
        return from_stable_graph(value)
    if hasattr(value, "iloc") and hasattr(value, "columns"):
        return _from_frame(value)
    if any(hasattr(value, name) for name in ("tocoo", "todok", "nrows")):
        raise _bare_matrix()
    if isinstance(value, np.ndarray) and value.ndim == 2:
        return _from_rows(np.asarray(value))
    if type(value).__name__.endswith("EdgeView"):  # networkx's G.edges, whose third items may be keys
        edges = list(value.data())
        arcs = edges if type(value).__name__.startswith(("Out", "In")) else ()
        notes = without_directions(
            arcs, "For one, pass G.to_undirected(); for two, list(G.edges(data=True))."
        )
        return _from_rows(edges).noting(*notes)
    return None


def _several(items: list[tuple[str | None, object]]) -> list[GraphData]:
    if not items:
        raise FormatError(f"The list is empty. {_MEND}")
    graphs, edge_count = [], 0
    for number, (name, item) in enumerate(items, 1):
        with explaining(f"Item {name or number}"):
            data = _single_graph(item)
            if data is None and isinstance(item, list | tuple) and item and _is_edge(item[0]):
                data = _from_rows(item)
            if data is None:
                raise FormatError(f"A value of type {type(item).__name__} is not a graph. {_MEND}")
        edge_count += data.edge_count
        enforce_edge_count(edge_count, "The list of graphs")
        graphs.append(data if name is None else replace(data, name=plain_name(name)))
    return graphs


def _is_edge(item: object) -> bool:
    """Whether `item` is a row, and not a list of edges. Only in a tuple may a vertex be a tuple."""
    if isinstance(item, np.ndarray):
        return item.ndim == 1
    return isinstance(item, tuple) or (
        isinstance(item, list) and not any(isinstance(x, tuple | list) for x in item[:1])
    )


def _from_rows(rows: Any) -> GraphData:
    if len(rows) and hasattr(rows[0], "__len__") and len(rows[0]) == len(rows):
        is_square = all(isinstance(row, tuple | list | np.ndarray) for row in rows)
        if is_square and could_be_matrix(rows, written_as_edges=isinstance(rows[0], tuple)):
            raise _bare_matrix()
    if not isinstance(rows, np.ndarray) and all(
        isinstance(row, tuple | list) and len(row) == 3 and isinstance(row[2], Mapping) for row in rows
    ):
        return from_attributes("a networkx edge list", (), rows)
    return edges_or_neighbours(_integer_lists(rows), lambda: _from_edges(rows))


def _from_edges(rows: object) -> GraphData:
    data = from_edges(rows, None, (), {})
    return data.noting(
        f"Read as a list of {counted(data.edge_count, 'edge')}, each (u, v) or (u, v, length)."
    )


def _bare_matrix() -> FormatError:
    return bare_matrix(
        " In Python, use PMGraph.from_laplacian, from_intersection_matrix or from_adjacency_matrix, "
        "or PMGraph(rows) if they are edges."
    )


def _is_sage_graph(value: object) -> bool:
    return hasattr(value, "allows_multiple_edges") and hasattr(value, "edges")


def _from_sage_graph(graph: Any) -> GraphData:
    edges, vertices = list(graph.edges(sort=False)), graph.vertices(sort=False)
    mend = "For two, pass Graph(list(G.edges()), multiedges=True, loops=True); for one, delete the other."
    notes = without_directions(edges if graph.is_directed() else (), mend)
    name = plain_name(graph.name())
    if edges and all(isinstance(label, Mapping) for *_, label in edges):  # it came from networkx
        return from_attributes("a Sage graph", [(v, {}) for v in vertices], edges, name=name).noting(*notes)
    data = replace(from_edges(edges, None, vertices, {}), name=name)
    return data.noting("Read as a Sage graph: a label is a length, and None is 1.", *notes)


def _from_frame(frame: Any) -> GraphData:
    """As the table would be read from a file, except that numbers keep their types."""
    headings = list(map(str, frame.columns))
    are_numbered = headings == list(map(str, range(len(headings))))
    if len(frame) > 1 and headings == list(map(str, frame.index)) and not are_numbered:
        raise _bare_matrix()
    values: dict[str, object] = {}

    def text(value: object, is_missing: bool) -> str:
        if not is_missing and not isinstance(value, str) and not hasattr(value, "isoformat"):
            values[str(value)] = value
        return "" if is_missing else str(value)

    columns = [list(map(text, column.to_numpy(), column.isna())) for _, column in frame.items()]
    rows = [list(cells) for cells in zip(*columns, strict=True)]
    is_headed = list(frame.columns) != list(range(frame.shape[1]))
    if not is_headed and could_be_matrix(rows):
        raise _bare_matrix()
    numbered = enumerate([headings if is_headed else [], *rows])
    filled = {number: cells for number, row in numbered if (cells := tidy(row))}
    table = CellTable(
        list(filled.values()), list(filled), "from a DataFrame", values=values, is_headed=is_headed
    )
    return read_table(table, "edges", NO_OPTIONS)
