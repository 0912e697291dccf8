"""To and from networkx."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeGuard

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.base.errors import FormatError
from pmg_magic.core.graph.data import GraphData

from .attributes import LengthOptions, from_attributes, plain_name, without_directions

if TYPE_CHECKING:
    import networkx


def is_networkx(graph: object) -> TypeGuard[networkx.Graph]:
    return not isinstance(graph, type) and all(
        hasattr(graph, name) for name in ("adj", "nodes", "is_multigraph")
    )


def from_networkx(
    graph: object, *, length: str | None = None, conductance: str | None = None, q: object = None
) -> GraphData:
    """The graph with its loops and parallel edges.

    Lengths are the attribute that `length` names, or the inverses of the one that `conductance` names;
    by default "length", else "weight", else 1. `q` is an attribute's name (by default "q" or "genus"),
    or values as `PMGraph` takes them.
    """
    if not is_networkx(graph):
        raise FormatError(
            f"from_networkx takes a networkx graph, not a {type(graph).__name__}. "
            "For a list of edges, or a Sage graph's G.edges(), use PMGraph(edges)."
        )
    edges = list(iter(graph.edges(data=True)))  # the view itself would first count them, slowly
    notes = without_directions(
        edges if graph.is_directed() else (),
        "For one, pass G.to_undirected(); for two, networkx.MultiGraph(list(G.edges(data=True))).",
    )
    options = LengthOptions(length, conductance)
    name = plain_name(graph.name)
    data = from_attributes("a networkx graph", graph.nodes(data=True), edges, options, q=q, name=name)
    return data.noting(*notes)


def to_networkx(data: GraphData) -> networkx.MultiGraph:
    """A MultiGraph with "length" on its edges, and "q" and any pinned "pos" on its nodes."""
    import networkx

    graph = networkx.MultiGraph(**({"name": data.name} if data.name else {}))
    vertices = data.vertices
    graph.add_nodes_from((vertex, {"q": q}) for vertex, q in zip(vertices, data.q.map(_plain), strict=True))
    for number, position in data.pins.items():
        graph.nodes[vertices[number]]["pos"] = position
    for (tail, head), length in zip(data.ends(), data.lengths.map(_plain), strict=True):
        graph.add_edge(vertices[tail], vertices[head], length=length)
    return graph


def _plain(value: scalars.Scalar) -> int | scalars.Public:
    # networkx can write an int to a file, but no SymPy number.
    return int(value.p) if isinstance(value, fmpq) and value.q == 1 else scalars.to_public(value)
