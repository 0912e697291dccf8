"""GML. networkx reads it, from text prepared so that it neither rounds nor refuses parallel edges."""

from __future__ import annotations

import re
from collections.abc import Set
from itertools import count

from pmg_magic.base.errors import FormatError
from pmg_magic.base.wording import shown
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import (
    Attributes,
    LengthOptions,
    from_attributes,
    plain_name,
    without_directions,
)

from .naming import names_in, vertex_names

_COLOUR = r"\#[0-9A-Fa-f]{6}\b"
_PAIR = re.compile(
    rf'\#.*|(?P<key>[A-Za-z_][\w.-]*+)(?:\s|(?!{_COLOUR})\#.*)*+(?P<value>"[^"]*+"?|\[|{_COLOUR}|[^\s\][#"]++)?'
)
_ORDER, _DECLARED = "pmg_order", "pmg_declared_"


def read_gml(text: str, options: LengthOptions, mentioned: Set[str]) -> GraphData:
    import networkx

    try:
        graph = networkx.parse_gml(_prepared(text).split("\n"), label=None)
    except networkx.NetworkXError as error:
        raise FormatError(f"This GML cannot be read: {shown(error)}. Save the graph again.") from None
    except (AttributeError, IndexError, TypeError, ValueError, RecursionError):
        raise FormatError("The lists of this GML are not those of a graph. Save the graph again.") from None
    by_id = {str(node): _single(data, {"q", "genus"}) for node, data in graph.nodes(data=True)}
    if len(by_id) < len(graph):
        raise FormatError("Two nodes of this GML have ids that print alike. Rename one.")
    if names_in(by_id, "label"):  # GML's own way to name a node: a name that is only an id is a new vertex
        mentioned = frozenset()
    has_words = not names_in(by_id, "label") and any(isinstance(node, str) for node in graph)
    names, notes = vertex_names(by_id, ("label", "name"), mentioned, prefer_ids=has_words)
    vertex = dict(zip(graph, names, strict=True))
    in_order = sorted(graph.edges(data=True), key=lambda edge: str(edge[2].pop(_ORDER, "")).zfill(12))
    length_keys = {(options.named() or "length").lower(), "weight"}
    edges = [(vertex[tail], vertex[head], _single(data, length_keys)) for tail, head, data in in_order]
    declared = _single(graph.graph, {f"{_DECLARED}directed"})
    arcs = edges if declared.get(f"{_DECLARED}directed") not in (None, 0, "false") else ()
    notes += without_directions(arcs, "For two, write `directed 0`; for one, remove the other.")
    nodes = zip(names, by_id.values(), strict=True)
    return from_attributes("GML", nodes, edges, options, name=plain_name(declared.get("name"))).noting(*notes)


def _single(attributes: Attributes, needed: Set[str]) -> Attributes:
    """networkx makes a list of a repeated key's values. Those of a key that is needed must agree."""
    result = dict(attributes)
    for key, values in attributes.items():
        if not isinstance(values, list) or not values or key == "pos":
            continue
        if all(value == values[0] for value in values):
            result[key] = values[0]
        elif key.lower() in needed:
            raise FormatError(
                f"The key {shown(key.removeprefix(_DECLARED))} is repeated in one list, with the values "
                f"{' and '.join(map(shown, values[:3]))}. Keep one."
            )
    return result


def _prepared(text: str) -> str:
    """As a directed multigraph with numbered edges, whose words and decimals are strings, to stay exact."""
    numbers = count()

    def rewrite(pair: re.Match[str]) -> str:
        key, value = pair["key"], pair["value"]
        if not value:
            return key or ""
        if (key, value) == ("graph", "["):
            return "graph [ directed 1 multigraph 1 "
        if (key, value) == ("edge", "["):
            return f"edge [ {_ORDER} {next(numbers)} "
        if key in ("directed", "multigraph") or key[0] == "_":
            key = _DECLARED + key
        if value[0] not in '["' and not re.fullmatch("[-+]?[0-9]{1,18}", value):
            value = f'"{value}"'
        return re.sub("[.-]", "_", key) + " " + value.replace("\n", " ") + " "

    return _PAIR.sub(rewrite, text)
