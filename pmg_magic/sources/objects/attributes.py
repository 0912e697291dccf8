"""Graphs whose vertices and edges carry named attributes, as in networkx, GraphML and GML."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import Vertex, to_length, to_polarization, to_scalar
from pmg_magic.algebra.syntax.expressions import read_number
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import (
    FormatError,
    InvalidLengthError,
    InvalidPolarizationError,
    OptionError,
    PMGraphError,
    caution,
    did_you_mean,
    explained,
)
from pmg_magic.base.wording import counted, listed, shown
from pmg_magic.core.graph.builder import (
    GraphBuilder,
    enforce_edge_count,
    with_polarization,
)
from pmg_magic.core.graph.data import GraphData

Attributes: TypeAlias = Mapping[str, object]
Node: TypeAlias = tuple[Vertex, Attributes]
Edge: TypeAlias = tuple[Vertex, Vertex, Attributes]

NUMERAL = re.compile(r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
#: What programs write for a missing value. As an expression, N/A would be a quotient of symbols.
PLACEHOLDER = re.compile(r"|[-–—?.]|n/a|na|<na>|nat|null|none|missing|unknown|true|false|#.*", re.IGNORECASE)
_NO_LENGTH = re.compile(r"(?:edge.?)?id|_?igraph_index|index|key|pos|lp|colou?r|(?:pen)?width", re.IGNORECASE)
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


class LengthOptions(NamedTuple):
    """The attribute or column that the user named as holding the lengths, or their inverses."""

    length: str | None = None
    conductance: str | None = None

    def named(self) -> str | None:
        if self.length is not None and self.conductance is not None:
            raise OptionError("Both length= and conductance= are given. Give one of them.")
        name = self.conductance if self.length is None else self.length
        if not isinstance(name, str | None):
            raise OptionError('length= and conductance= take a name, as in length="distance".')
        return name

    def refuse(self, source: str) -> None:
        if self.named() is not None:
            raise OptionError(
                f"length= and conductance= name a column or an attribute, and {source} has none."
            )


NO_OPTIONS = LengthOptions()


def from_attributes(
    source: str,
    nodes: Iterable[Node],
    edges: Sequence[Edge],
    options: LengthOptions = NO_OPTIONS,
    *,
    q: object = None,
    name: str | None = None,
) -> GraphData:
    """The graph of these vertices and edges. `source` is what the note calls it, such as "GraphML"."""
    enforce_edge_count(len(edges))
    nodes, builder = list(nodes), GraphBuilder()
    for vertex, attributes in nodes:
        builder.vertex(vertex)
        if "pos" in attributes and not isinstance(attributes["pos"], str):
            with suppress(OptionError):  # a position in space, say, is of no use but does no harm
                builder.pin(builder.vertices[builder.vertex(vertex)], attributes["pos"])
    notes = [f"Read as {source} with {counted(len(edges), 'edge')}. {_add_edges(builder, edges, options)}"]
    notes += _unused_numbers(edges) if options.named() is None else []
    builder.refuse_alike_names()
    if q is None or isinstance(q, str):
        return builder.build(name, notes + _set_q(builder, nodes, q))
    return with_polarization(builder.build(name, notes), q)


def _add_edges(builder: GraphBuilder, edges: Sequence[Edge], options: LengthOptions) -> str:
    """Returns the sentence that says where the lengths came from."""
    present = _keys(attributes for *_, attributes in edges)
    named = options.named()
    key = _find(named, present) if named is not None else _find("length", present) or _find("weight", present)
    if key is None:
        if named is not None and edges:
            raise _no_such_attribute("edge", named, present)
        for tail, head, _ in edges:
            builder.add_checked_edge(tail, head, scalars.ONE)
        unused = f" To take lengths from {listed(present)}, pass length= or conductance=." if present else ""
        return f"Every edge has length 1.{unused}"
    values = [attributes.get(key) for *_, attributes in edges]
    numerals = numerals_among(values)
    for (tail, head, _), value in zip(edges, values, strict=True):
        if _is_blank(value):
            raise InvalidLengthError(
                f"The edge {tail} -- {head} has no {shown(key)}, though other edges have. Give it one."
            )
        length = numerals[value] if numerals else value
        if options.conductance is not None:
            length = length_of_conductance(length, tail, head)
        builder.add_edge(tail, head, length)
    if options.conductance is None:
        return f"Lengths are the attribute {shown(key)}."
    return f"Lengths are the inverses of the attribute {shown(key)}."


def _unused_numbers(edges: Sequence[Edge]) -> list[str]:
    """A warning if every length is 1 for want of an attribute, though one holds other numbers."""
    present = _keys(attributes for *_, attributes in edges)
    if _find("length", present) or _find("weight", present):
        return []
    for key in present:
        values = (str(attributes[key]) for *_, attributes in edges if key in attributes)
        is_numeric = any(NUMERAL.match(value) and value not in ("1", "1.0") for value in values)
        if is_numeric and not _NO_LENGTH.fullmatch(str(key)):
            mend = f"If it holds them, pass length={str(key)[:40]!r}; if not, remove it."
            return [caution(f"Every length is 1, but the edges' attribute {shown(key)} has numbers. {mend}")]
    return []


def numerals_among(values: Sequence[object]) -> dict[object, scalars.Scalar]:
    """The value of each text if all are plain numerals, which then need no parser; else nothing."""
    if all(isinstance(value, str) and NUMERAL.fullmatch(value) for value in values):
        return {value: read_number(str(value)) for value in set(values)}
    return {}


def length_of_conductance(conductance: object, tail: object, head: object) -> scalars.Scalar:
    edge = f"the edge {tail} -- {head}"
    try:
        value = to_scalar(conductance)
    except PMGraphError as error:
        raise explained(error, f"The conductance of {edge}", kind=InvalidLengthError) from None
    if scalars.sign(value) in (0, -1):
        raise InvalidLengthError(
            f"The conductance of {edge} is {mention(value)}. Give a positive one, or leave the edge out."
        )
    length = 1 / value if isinstance(value, float) else scalars.power(value, -scalars.ONE)
    return to_length(length, lambda: edge)


def _set_q(builder: GraphBuilder, nodes: list[Node], named: str | None) -> list[str]:
    present = _keys(attributes for _, attributes in nodes)
    keys = [key for word in (["q", "genus"] if named is None else [named]) if (key := _find(word, present))]
    if named is not None and not keys:
        raise _no_such_attribute("vertex", named, present)
    if not keys:
        return []
    for vertex, attributes in nodes:
        values = [
            to_polarization(attributes[key], vertex) for key in keys if not _is_blank(attributes.get(key))
        ]
        if len(values) == 2 and scalars.subtract(*values) != 0:
            raise InvalidPolarizationError(
                f"The vertex {vertex} has q = {mention(values[0])} but genus = {mention(values[1])}. "
                "Remove one of the two attributes."
            )
        if values:
            builder.q[builder.vertex(vertex)] = values[0]
    rest = ", and 0 where that is missing" if len(builder.q) < len(builder.vertices) else ""
    return [f"q is the attribute {' or '.join(map(shown, keys))}{rest}."]


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and bool(PLACEHOLDER.fullmatch(value.strip())))


def _keys(records: Iterable[Attributes]) -> list[str]:
    return list({key: None for record in records for key, value in record.items() if value is not None})


def _find(word: str, keys: list[str]) -> str | None:
    """The key that is `word`, in that case or else in any."""
    return word if word in keys else next((key for key in keys if str(key).lower() == word.lower()), None)


def _no_such_attribute(owner: str, name: str, present: list[str]) -> OptionError:
    known = f" The attributes are {listed(present)}." if present else " There are no attributes."
    return OptionError(f"No {owner} has the attribute {shown(name)}.{did_you_mean(name, present) or known}")


def without_directions(arcs: Iterable[Sequence[object]], mend: str) -> tuple[str, ...]:
    """The note that directions were dropped. Opposite arcs may be one edge or two, so they are refused."""
    seen = set()
    for tail, head, *_ in arcs:
        if tail != head and (head, tail) in seen:
            raise FormatError(
                f"The graph is directed, and has both {head} → {tail} and {tail} → {head}. "
                f"That could be one edge or two parallel ones. {mend}"
            )
        seen.add((tail, head))
    return ("The directions of the edges were dropped.",) if seen else ()


def plain_name(name: object) -> str | None:
    """A graph's name as one line of text, or None if it has none."""
    text = _UNPRINTABLE.sub(" ", name).strip() if isinstance(name, str) else ""
    return text or None
