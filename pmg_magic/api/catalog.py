"""The built-in families and the stable graphs, as `PMGraph`s."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.catalog import stable_graphs as catalog
from pmg_magic.sources.catalog import stable_names

from .graph import PMGraph, graph_of

_Arguments = ParamSpec("_Arguments")


def public_family(family: Callable[_Arguments, GraphData]) -> Callable[_Arguments, PMGraph]:
    @wraps(family)
    def graph(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> PMGraph:
        return graph_of(family(*arguments, **named))

    graph.__module__ = "pmg_magic.families"  # where help() and pickle look for it
    vars(graph)["__signature__"] = inspect.signature(family).replace(return_annotation=PMGraph)
    return graph


def stable_graphs(
    genus: int, *, trivalent: bool = False, bridgeless: bool = False, edges: int | None = None
) -> list[PMGraph]:
    """Each stable pm-graph of a genus, once up to isomorphism, with a symbol for each edge's length.

    A pm-graph is stable if every vertex with q = 0 has valence at least 3. The graph without edges counts.
    The graphs come in order of their number of edges, and "3.5.2" names the second one of genus 3 with 5
    edges. Names, order and symbols are fixed, whatever the filters.

    Args:
        trivalent: only those with 3·genus − 3 edges, where every vertex has valence 3 and q = 0.
        bridgeless: only those that stay connected when any one edge is removed.
        edges: only those with this many edges.

    Raises:
        OptionError: if the genus is less than 2, or no stable graph has that many edges.
        LimitError: if the genus is past the limit `stable_genus`.

    >>> [graph.name for graph in stable_graphs(2)]
    ['2.0.1', '2.1.1', '2.1.2', '2.2.1', '2.2.2', '2.3.1', '2.3.2']
    >>> stable_graphs(2, trivalent=True, bridgeless=True)[0].edges
    ((1, 2, a), (1, 2, b), (1, 2, c))
    """
    found = catalog.stable_graphs(genus, trivalent=trivalent, bridgeless=bridgeless, edges=edges)
    return [graph_of(data) for data in found]


def stable_graph(name: str) -> PMGraph:
    """The one graph of `stable_graphs` that has this name.

    >>> stable_graph("2.3.2").edges == stable_graphs(2)[-1].edges
    True
    """
    return graph_of(stable_names.stable_graph(name))
