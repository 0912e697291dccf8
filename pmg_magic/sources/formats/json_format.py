"""Our JSON format, version 1. Files in it must open for ever, so a change of meaning needs a new version.

An exact value is text in the expression syntax. A floating-point length is a number, marked as one.
networkx's node-link JSON is read too.
"""

from __future__ import annotations

import json
from decimal import Decimal, InvalidOperation
from typing import Any

from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.writer import write_scalar
from pmg_magic.base.errors import FormatError, Location, explaining
from pmg_magic.base.limits import enforce
from pmg_magic.base.wording import shown
from pmg_magic.core.graph.builder import GraphBuilder, enforce_edge_count
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import (
    LengthOptions,
    from_attributes,
    plain_name,
    without_directions,
)

_VERSION = 1
FORMAT_HEADER = {"format": "pmg_magic", "version": _VERSION}

_MEND = "Export the file again, or mend it by hand."


def encode_graph(data: GraphData) -> dict[str, object]:
    names = [vertex if type(vertex) is int else str(vertex) for vertex in data.vertices]
    vertices: list[dict[str, object]] = [
        {"name": name, "q": q} for name, q in zip(names, data.q.map(write_scalar), strict=True)
    ]
    for number, position in data.pins.items():
        vertices[number]["position"] = list(position)
    edges = [
        {"from": names[tail], "to": names[head], **length}
        for (tail, head), length in zip(data.ends(), data.lengths.map(_encode_length), strict=True)
    ]
    return {"name": data.name, "vertices": vertices, "edges": edges}


def _encode_length(length: Scalar) -> dict[str, object]:
    if isinstance(length, float):
        return {"length": float(length), "float": True}
    return {"length": write_scalar(length)}


def read_json(text: str, options: LengthOptions) -> list[GraphData]:
    document = _load(text)
    if isinstance(document, dict) and "nodes" in document and "format" not in document:
        return [_from_node_link(document, options)]
    if not isinstance(document, dict) or document.get("format") != FORMAT_HEADER["format"]:
        raise FormatError(
            'This JSON has no "format": "pmg_magic", and is not networkx\'s node-link data. '
            "Give a file that --export wrote, or an edge list in CSV."
        )
    options.refuse("an export of pmg_magic")
    version = _field(document, "version", int)
    if version != _VERSION:
        mend = "Upgrade pmg_magic to open it." if version > _VERSION else _MEND
        raise FormatError(
            f"This file is in version {version} of the format, and version {_VERSION} is read here. {mend}"
        )
    rows = _field(document, "rows", list)
    enforce("rows", len(rows), "The file has too many graphs", "Split it into several.")
    if not rows:
        raise FormatError(f'The list of "rows" is empty. {_MEND}')
    graphs, edge_count = [], 0
    for number, row in enumerate(rows, 1):
        with explaining(f"Row {number}"):
            graph = _field(row, "graph", dict)
            edge_count += len(_field(graph, "edges", list))
            enforce_edge_count(edge_count, "The file")
            graphs.append(_decode_graph(graph, plain_name(row.get("name") or graph.get("name"))))
    return graphs


def _load(text: str) -> object:
    try:
        return json.loads(text, parse_float=Decimal, parse_int=_integer, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        line = text.split("\n")[error.lineno - 1]
        location = Location(line, error.colno - 1, error.colno, error.lineno)
        raise FormatError(f"This is not valid JSON: {error.msg}. {_MEND}", at=location) from None
    except (RecursionError, InvalidOperation):
        raise FormatError(
            f"This JSON is nested too deeply, or a number's exponent is too long. {_MEND}"
        ) from None


def _integer(text: str) -> int | Decimal:
    return int(text) if len(text) < 100 else Decimal(text)  # int() refuses 4,300 digits


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    record: dict[str, object] = {}
    for key, value in pairs:
        if key in record:
            raise FormatError(f"The key {shown(key)} occurs twice in one object. Keep one.")
        record[key] = value
    return record


def _field(record: object, key: str, *types: type) -> Any:
    if not isinstance(record, dict) or key not in record:
        raise FormatError(f'"{key}" is missing from {shown(record)}. {_MEND}')
    if type(record[key]) not in types:
        raise FormatError(f'"{key}" cannot be {shown(record[key])}. {_MEND}')
    return record[key]


def _decode_graph(graph: dict[str, object], name: str | None) -> GraphData:
    builder = GraphBuilder()
    for number, record in enumerate(_field(graph, "vertices", list)):
        vertex = _field(record, "name", int, str)
        if builder.vertex(vertex) != number:
            raise FormatError(f"The vertex {shown(vertex)} is listed twice. Keep one.")
        if (q := _field(record, "q", str, int, Decimal)) != "0":
            builder.set_q(builder.vertices[number], q)
        if record.get("position") is not None:
            builder.pin(builder.vertices[number], _field(record, "position", list))
    for record in _field(graph, "edges", list):
        tail, head = (
            builder.vertices[builder.known_vertex(_field(record, end, int, str))] for end in ("from", "to")
        )
        if record.get("float") is True:
            builder.add_edge(tail, head, float(Decimal(_field(record, "length", int, Decimal))))
        else:
            builder.add_edge(tail, head, _field(record, "length", str, int, Decimal))
    return builder.build(name)


def _from_node_link(document: dict[str, object], options: LengthOptions) -> GraphData:
    def end(record: object, key: str) -> Vertex:
        name = _field(record, key, int, str, list)
        return name if not isinstance(name, list) else tuple(x if type(x) is int else str(x) for x in name)

    nodes = [(end(record, "id"), record) for record in _field(document, "nodes", list)]
    edges = [
        (
            end(record, "source"),
            end(record, "target"),
            {k: v for k, v in record.items() if k not in ("source", "target", "key")},
        )
        for record in _field(document, "links" if "links" in document else "edges", list)
    ]
    known = {vertex for vertex, _ in nodes}
    if strangers := [vertex for edge in edges for vertex in edge[:2] if vertex not in known]:
        stranger = strangers[0]
        raise FormatError(f'An edge ends at {shown(stranger)}, which is not among the "nodes". Add it there.')
    mend = 'For two, set "directed" to false; for one, remove the other.'
    notes = without_directions(edges if document.get("directed") else (), mend)
    return from_attributes("node-link JSON", nodes, edges, options).noting(*notes)
