"""GraphML. networkx reads it, from a tree prepared so that it neither rounds, merges nor drops anything."""

from __future__ import annotations

import re
import warnings
from collections.abc import Set
from xml.etree import ElementTree

from pmg_magic.base.errors import FormatError
from pmg_magic.base.wording import shown
from pmg_magic.core.graph.builder import enforce_edge_count
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import (
    LengthOptions,
    from_attributes,
    plain_name,
    without_directions,
)

from .naming import vertex_names

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"
_STRUCTURE = ("id", "source", "target", "sourceport", "targetport")
_MEND = "Save the graph again, or mend the file by hand."


def read_graphml(text: str, options: LengthOptions, mentioned: Set[str]) -> list[GraphData]:
    import networkx
    from networkx.readwrite.graphml import GraphMLReader

    root = _parse(text)
    elements = root.findall(f"{_NAMESPACE}graph")
    if not elements:
        raise FormatError("This XML has no GraphML <graph> in it. Save the graph as GraphML.")
    if len(elements) < len(list(root.iter(f"{_NAMESPACE}graph"))):
        raise FormatError(
            "This GraphML has a graph nested inside another. Ungroup its nodes, and save it again."
        )
    defaults = _prepare_keys(root)
    reader, graphs = GraphMLReader(force_multigraph=True), []
    for element in elements:
        notes = _prepare_graph(element)
        try:
            with warnings.catch_warnings(action="ignore"):  # about ports, which change nothing here
                graph = reader.make_graph(element, reader.find_graphml_keys(root)[0], {})
        except (networkx.NetworkXError, TypeError) as error:
            raise FormatError(f"This GraphML cannot be read: {shown(error)}. {_MEND}") from None
        name = plain_name(graph.name) or (plain_name(element.get("id")) if len(elements) > 1 else None)
        node_tags = {node.get("id"): node for node in element.findall(f"{_NAMESPACE}node")}
        by_id = {v: defaults["node"] | _values(node_tags[v], data) for v, data in graph.nodes(data=True)}
        are_serial = all(re.fullmatch("n[0-9]+", v) for v in by_id)  # as igraph and yEd make them up
        names, naming = vertex_names(by_id, ("name", "label"), mentioned, prefer_ids=not are_serial)
        vertex, nodes = dict(zip(by_id, names, strict=True)), zip(names, by_id.values(), strict=True)
        in_order = sorted(graph.edges(keys=True, data=True), key=lambda edge: edge[2])
        edges = [
            (vertex[u], vertex[v], defaults["edge"] | _values(tag, data))
            for (u, v, _, data), tag in zip(in_order, element.findall(f"{_NAMESPACE}edge"), strict=True)
        ]
        graphs.append(from_attributes("GraphML", nodes, edges, options, name=name).noting(*naming, *notes))
    return graphs


def _parse(text: str) -> ElementTree.Element:
    if "<!ENTITY" in text:
        raise FormatError("This XML defines entities, which can expand without bound. Remove its <!DOCTYPE>.")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise FormatError(f"This is not valid XML: {error}. {_MEND}") from None
    own = root.tag.removesuffix("graphml")  # some programs write no namespace, or an older one
    for element in root.iter() if own != _NAMESPACE else ():
        if element.tag.startswith(own) and "}" not in element.tag[len(own) :]:
            element.tag = _NAMESPACE + element.tag[len(own) :]
    return root


def _prepare_keys(root: ElementTree.Element) -> dict[str, dict[str, str]]:
    """Have every value read as text, so that decimals stay exact. Returns the defaults by owner."""
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    for key in root.findall(f"{_NAMESPACE}key"):
        name = key.get("attr.name", key.get("id", "")).strip()
        key.attrib |= {"attr.type": "string", "attr.name": name}
        default = (key.findtext(f"{_NAMESPACE}default") or "").strip()
        for owner, values in defaults.items():
            if default and key.get("for", "all") in (owner, "all"):
                values[name] = default
    return defaults


def _prepare_graph(graph: ElementTree.Element) -> tuple[str, ...]:
    """Number the edges and make them arcs, so that their order and their ends' survive. Returns notes."""
    declared = set()
    for node in graph.findall(f"{_NAMESPACE}node"):
        if (name := node.get("id")) is None or name in declared:
            raise FormatError(
                f"The id of a node is {'missing' if name is None else shown(name) + ' twice'}. {_MEND}"
            )
        declared.add(name)
        node.attrib.pop("yfiles.foldertype", None)
    edges, arcs = graph.findall(f"{_NAMESPACE}edge"), []
    enforce_edge_count(len(edges))
    default = "true" if graph.get("edgedefault") == "directed" else "false"
    for number, edge in enumerate(edges, 1):
        ends = edge.get("source"), edge.get("target")
        if strangers := [end for end in ends if end not in declared]:
            raise FormatError(f"Edge {number} ends at {shown(strangers[0])}, which is no node's id. {_MEND}")
        if edge.attrib.pop("directed", default) in ("true", "1"):
            arcs.append(ends)
        edge.set("id", str(number))
    graph.set("edgedefault", "directed")
    return without_directions(arcs, 'For two, write edgedefault="undirected"; for one, remove the other.')


def _values(tag: ElementTree.Element, data: dict[str, str]) -> dict[str, str]:
    """The <data> of a node or an edge, and what is written into its tag, as in <edge weight="2">."""
    values = {key: value for key, value in tag.attrib.items() if key not in _STRUCTURE} | data
    return {key: value.strip() for key, value in values.items() if value and value.strip()}
