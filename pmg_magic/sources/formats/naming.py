"""Whether the vertices of a GML or GraphML file go by their ids or by an attribute."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set

from pmg_magic.algebra.conversion import Vertex, vertex_from_text
from pmg_magic.base.errors import FormatError, caution
from pmg_magic.base.wording import shown
from pmg_magic.sources.objects.attributes import Attributes


def names_in(nodes: Mapping[str, Attributes], key: str) -> list[str] | None:
    """The values of this attribute, if they tell all the vertices apart."""
    names = [str(data[key]).strip() for data in nodes.values() if isinstance(data.get(key), str | int)]
    return names if all(names) and len(set(names)) == len(nodes) else None


def vertex_names(
    nodes: Mapping[str, Attributes], keys: Sequence[str], mentioned: Set[str], *, prefer_ids: bool
) -> tuple[list[Vertex], list[str]]:
    """The vertices of the nodes, which are given by id, and notes that say which naming is in force.

    The first of `keys` that tells the nodes apart names them, unless the ids are preferred, or the statements
    after the file mention a vertex that only the ids have.
    """
    ids = list(nodes)
    key, names = next(((key, names) for key in keys if (names := names_in(nodes, key))), ("", ids))
    uses_ids = prefer_ids or not mentioned.isdisjoint(set(ids) - set(names))
    used, unused = (ids, names) if uses_ids else (names, ids)
    vertices = list(map(vertex_from_text, used))
    if len(set(vertices)) < len(vertices):
        raise FormatError("Two nodes have names that print alike. Rename one.")
    if not key and (partial := [k for k in keys if any(k in data for data in nodes.values())]):
        unused = [str(data.get(partial[0], name)).strip() for name, data in nodes.items()]
        note = f"Vertices go by their ids, since the attribute {shown(partial[0])} does not tell all apart."
    elif names == ids:
        return vertices, []
    elif uses_ids:
        note = f"Vertices go by their ids, not by the attribute {shown(key)}."
    else:
        note = f"Vertices go by the attribute {shown(key)}, not by their ids."
    doubtful = {other for name, other in zip(used, unused, strict=True) if other != name} & mentioned
    if not doubtful:
        return vertices, [note]
    return vertices, [caution(f"{note} By the other naming, {shown(min(doubtful))} would be another vertex.")]
