"""Graphs from descriptions and files."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from pmg_magic.base.errors import DescriptionError, FormatError, OptionError, brief, did_you_mean
from pmg_magic.base.wording import warn_of
from pmg_magic.dsl.calls import READ_OPTIONS
from pmg_magic.dsl.evaluate import evaluate, evaluate_file

from .graph import PMGraph, graph_of


def parse(text: str, variables: Mapping[str, Any] | None = None) -> PMGraph:
    """The one graph that `text` describes. `variables` holds the values of `$name`.

    Raises a PMGraphError that shows the line at fault, also if there are several graphs.

    >>> parse("p -- q : $x; q -- p : 2a; q(p) = 1", {"x": 3}).length
    2*a + 3
    """
    if not isinstance(text, str):
        raise OptionError(
            f"parse takes text, not {brief(repr(text))}. For a file use read(), and for edges PMGraph()."
        )
    if variables is not None and not isinstance(variables, Mapping):
        raise OptionError('Give the variables as a dict, such as {"x": 3} or globals().')
    cases = evaluate(text, variables)
    if len(cases) != 1:
        raise DescriptionError(
            f"This describes {len(cases):,} graphs, but parse gives one. Use report() for several."
        )
    warn_of(cases[0].data.notes)
    return graph_of(cases[0].data)


def read(path: str | os.PathLike[str], **options: str | None) -> PMGraph:
    """The one graph in a file. The options are those of `read_all`."""
    graphs = _read_all(path, options)
    if len(graphs) != 1:
        raise FormatError(
            f"{path} holds {len(graphs):,} graphs, but read gives one. Use read_all() for them."
        )
    warn_of(graphs[0].notes)
    return graphs[0]


def read_all(path: str | os.PathLike[str], **options: str | None) -> list[PMGraph]:
    """Every graph in a file: an edge list, a graph format, a matrix or a description.

    `kind` says what a table holds: "edges", "laplacian", "intersection" or "adjacency". `length` names the
    column or attribute that holds the lengths, or `conductance` one that holds their inverses. `encoding`
    is that of the text. If the file may mean another graph, a UserWarning says so.
    """
    graphs = _read_all(path, options)
    warn_of(note for graph in graphs for note in graph.notes)
    return graphs


def _read_all(path: str | os.PathLike[str], options: Mapping[str, str | None]) -> list[PMGraph]:
    if unknown := options.keys() - {*READ_OPTIONS}:
        name = min(unknown)
        raise OptionError(
            f"There is no option {name}.{did_you_mean(name, READ_OPTIONS)} "
            f"The options are {', '.join(READ_OPTIONS)}."
        )
    given = {name: value for name, value in options.items() if value is not None}
    return [graph_of(case.data) for case in evaluate_file(path, given)]
