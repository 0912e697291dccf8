"""Graphs as descriptions that read back equal, with their order, names and pins."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np

from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.syntax.lexer import is_plain_name
from pmg_magic.algebra.syntax.writer import mention, quoted, write_scalar
from pmg_magic.base.errors import ExportError, brief
from pmg_magic.core.graph.data import GraphData

from .plans import Case
from .scanner import LINE_BREAK

_PATH_WIDTH = 60
_LIST_WIDTH = 90
_PLAIN_TITLE = re.compile(r"\w+(?:(?:, ?| = |[ .])\w+)*")


def describe(data: GraphData) -> str:
    """A description of one graph, ending in a line break. A float is written as the decimal it prints as."""
    return _text([*([] if data.name is None else [_heading(data.name)]), *_body(data)])


def describe_all(cases: Sequence[Case]) -> str:
    """A graph for each row. Its name tells the values that `for` gave it."""
    if len(cases) == 1 and _title(cases[0]) is None:
        return _text(list(_body(cases[0].data)))
    return "\n".join(_text([_heading(_title(case)), *_body(case.data)]) for case in cases)


def write_vertex(vertex: Vertex) -> str:
    text = str(vertex)
    return text if type(vertex) is int or is_plain_name(text) else quoted(text)


def _text(lines: list[str]) -> str:
    if line := next(filter(LINE_BREAK.search, lines), None):
        raise ExportError(
            f"A description cannot hold the line break in {brief(repr(line))}. Change the name."
        )
    return "\n".join(lines) + "\n"


def _title(case: Case) -> str | None:
    values = [f"{name} = {mention(value)}" for name, value in case.parameters.items()]
    return ", ".join([case.name, *values] if case.name else values) or case.name


def _heading(name: str | None) -> str:
    if name is None:
        return "graph"
    return f"graph {name if _PLAIN_TITLE.fullmatch(name) else quoted(name)}"


def _body(data: GraphData) -> Iterator[str]:
    names = list(map(write_vertex, data.vertices))
    if not _in_order_of_mention(data):
        yield from (f"vertex {listed}" for listed in _wrapped(names))
    yield from _paths(data, names)
    by_value: dict[str, list[str]] = {}
    for name, value in zip(names, data.q.map(write_scalar), strict=True):
        by_value.setdefault(value, []).append(name)
    for value, vertices in by_value.items():
        if value != "0":
            lists = ["*"] if len(vertices) == len(names) > 1 else _wrapped(vertices)
            yield from (f"q({listed}) = {value}" for listed in lists)
    for number, position in sorted(data.pins.items()):
        x, y = (write_scalar(float(part)).removesuffix(".0") for part in position)
        yield f"pin {names[number]} = ({x}, {y})"


def _in_order_of_mention(data: GraphData) -> bool:
    first_mentions = np.unique(np.column_stack([data.tails, data.heads]), return_index=True)[1]
    return len(first_mentions) == data.vertex_count and bool(np.all(np.diff(first_mentions) > 0))


def _wrapped(names: list[str]) -> Iterator[str]:
    line = names[0]
    for name in names[1:]:
        if len(line) + len(name) > _LIST_WIDTH:
            yield line
            line = name
        else:
            line += f", {name}"
    yield line


def _paths(data: GraphData, names: list[str]) -> Iterator[str]:
    """Edges that follow on from each other with one length share a line. A loop has its own."""
    path, suffix, end = "", "", None
    suffixes = data.lengths.map(lambda length: f" : {text}" if (text := write_scalar(length)) != "1" else "")
    for (tail, head), length in zip(data.ends(), suffixes, strict=True):
        if end != tail or tail == head or length != suffix or len(path) > _PATH_WIDTH:
            if path:
                yield path + suffix
            path, suffix = names[tail], length
        path += f" -- {names[head]}"
        end = None if tail == head else head
    if path:
        yield path + suffix
