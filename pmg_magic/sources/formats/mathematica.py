"""Graphs as Mathematica writes them: {1 <-> 2, …} or Graph[…], with EdgeWeight."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import NamedTuple

from pmg_magic.algebra.conversion import Vertex, vertex_from_text
from pmg_magic.base.errors import FormatError, InvalidLengthError, UnknownNameError
from pmg_magic.base.wording import counted, listed, shown
from pmg_magic.core.graph.builder import GraphBuilder, enforce_edge_count
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import without_directions

from .brackets import items_of, split_at, unquoted
from .wolfram_expressions import plain_names, translate

# The characters from \uf120 on are those that Mathematica's front end puts on the clipboard.
_RULE = r"->|→|\\\[Rule\]|\uf522"
_UNDIRECTED = r"<->|↔|⟷|\\\[(?:UndirectedEdge|TwoWayRule)\]|[\uf3d4\uf120]"
_DIRECTED = rf"{_RULE}|\\\[DirectedEdge\]|\uf3d5"
_VERTEX = (
    r'"(?:[^"\\]|\\.)*+"|“[^”]*+”|\{[^{}]*+\}|-?(?:\w|\\\[(?!\w*(?:Edge|Rule))\w+\])++(?:\[[\w\s,\\]*+\])?'
)
_INFIX = re.compile(rf"({_VERTEX})\s*(?:({_UNDIRECTED})|{_DIRECTED})\s*({_VERTEX})")
_HEAD = re.compile(r"([A-Z]\w*)\s*(?=\[)")
_OPTION = re.compile(rf"([A-Z]\w*)\s*(?:{_RULE}|:>)\s*(.*)", re.DOTALL)
_WEIGHT = re.compile(rf"\s*(?:{_RULE})\s*(.*)", re.DOTALL)
_LOOSE_WEIGHTS = re.compile(rf"[\s,;]*EdgeWeight\s*(?:{_RULE})\s*(?=\{{)")
_EDGE_HEADS = {"UndirectedEdge": False, "TwoWayRule": False, "DirectedEdge": True, "Rule": True}
_WRAPPERS = ("Annotation", "Property", "Labeled", "Style", "Tooltip")
_MEND = "Paste InputForm[EdgeList[g]], such as {1 <-> 2, 2 <-> 3}, and then any EdgeWeight -> {a, b}."

GRAPH = re.compile(r"(?:EdgeTagged)?Graph(?=\[)|(?=UndirectedEdge\[)")


class _Edge(NamedTuple):
    tail: Vertex
    head: Vertex
    is_directed: bool
    weight: str | None = None


def read_mathematica(text: str) -> tuple[GraphData, int]:
    """The graph at the start of `text`, and the offset where it ends."""
    vertices, edge_texts, options, end = _arguments(text)
    if loose := _LOOSE_WEIGHTS.match(text, end):
        end = split_at(text, loose.end())[1]
        options.append(f"EdgeWeight -> {text[loose.end() : end]}")
    enforce_edge_count(len(edge_texts))
    edges = [_edge(edge) for edge in edge_texts]
    settings, ignored = _weight_settings(options)
    weights = _weights(edges, settings)
    builder = GraphBuilder()
    for vertex in vertices or ():
        builder.vertex(_vertex(vertex))
    lengths = {weight: translate(weight) for weight in dict.fromkeys(weights) if weight is not None}
    for edge, weight in zip(edges, weights, strict=True):
        for end_vertex in edge[:2] if vertices else ():
            try:
                builder.known_vertex(end_vertex)
            except UnknownNameError:
                raise FormatError(f"The list of vertices lacks {shown(end_vertex)}. Add it there.") from None
        builder.add_edge(edge.tail, edge.head, None if weight is None else lengths[weight])
    builder.refuse_alike_names()
    origin = "Lengths are its EdgeWeight." if lengths else "Every edge has length 1."
    notes = [f"Read as a Mathematica graph with {counted(len(edges), 'edge')}. {origin}"]
    arcs = (edge for edge in edges if edge.is_directed)
    notes += without_directions(arcs, "Write <-> for each edge that is meant.")
    if ignored:
        notes.append(f"These options were not used: {listed(ignored)}.")
    return builder.build(notes=notes), end


def _arguments(text: str) -> tuple[list[str] | None, list[str], list[str], int]:
    """The vertices if they are listed, the edges, the options, and the offset after them."""
    opening = GRAPH.match(text)
    if not opening:
        edges, end = split_at(text, 0)
        options = [edges.pop()] if edges and edges[-1].startswith("EdgeWeight") else []
        return None, edges, options, end
    if not opening[0]:
        edges, end = [], 0
        while more := re.compile(r"[\s,]*(?=UndirectedEdge\[)UndirectedEdge").match(text, end):
            end = split_at(text, more.end())[1]
            edges.append(f"UndirectedEdge{text[more.end() : end]}")
        return None, edges, [], end
    arguments, end = split_at(text, opening.end())
    lists = [items_of(argument, "{") for argument in arguments[:2]]
    if not lists or lists[0] is None:
        raise FormatError(f"Graph[…] must begin with a list. {_MEND}")
    second = lists[1] if lists[1:] else None
    begins_with_edge = bool(lists[0] and _edge_or_none(lists[0][0]))
    if second is None or begins_with_edge:
        return None, lists[0], arguments[1:], end
    return lists[0], second, arguments[2:], end


def _edge(text: str) -> _Edge:
    edge = _edge_or_none(text)
    if edge is None:
        raise FormatError(f"{shown(text)} is not an edge. {_MEND}")
    return edge


def _edge_or_none(text: str) -> _Edge | None:
    if infix := _INFIX.fullmatch(text):
        return _Edge(_vertex(infix[1]), _vertex(infix[3]), not infix[2])
    head = _HEAD.match(text)
    arguments = items_of(text[head.end() :], "[") if head else items_of(text, "(")
    if not arguments:
        return None
    if not head:
        return _edge_or_none(arguments[0]) if len(arguments) == 1 else None
    if head[1] in _EDGE_HEADS and len(arguments) in (2, 3):  # a third is a tag, to tell parallel edges apart
        return _Edge(_vertex(arguments[0]), _vertex(arguments[1]), _EDGE_HEADS[head[1]])
    edge = _edge_or_none(arguments[0]) if head[1] in _WRAPPERS else None
    if edge and head[1] in _WRAPPERS[:2] and (settings := _weight_settings(arguments[1:])[0]):
        return edge._replace(weight=settings[0])
    return edge


def _vertex(text: str) -> Vertex:
    if text.isalnum():
        return vertex_from_text(text)
    if (name := unquoted(text)) is not None:
        return name
    if (parts := items_of(text, "{")) is not None:
        return tuple(map(_vertex, parts))
    if not re.fullmatch(_VERTEX, text):
        raise FormatError(f"{shown(text)} cannot name a vertex. Use an integer, a symbol or a string.")
    return vertex_from_text("".join(plain_names(text).split()))


def _weight_settings(options: list[str]) -> tuple[list[str], list[str]]:
    """The value of EdgeWeight, if it is there, and the names of the other options."""
    settings, others = [], []
    for text in (item for option in options for item in items_of(option, "{") or [option] if item != "{}"):
        option = _OPTION.fullmatch(text)
        if not option or (
            option[1] != "EdgeWeight" and re.search(rf"EdgeWeight\"?\s*(?:{_RULE})", option[2])
        ):
            raise FormatError(f"{shown(text)} cannot be read as an option. {_MEND}")
        if option[1] != "EdgeWeight":
            others.append(option[1])
        elif option[2] != "Automatic":
            settings.append(option[2])
    if len(settings) > 1:
        raise FormatError("EdgeWeight is given twice. Keep one.")
    return settings, others


def _weights(edges: list[_Edge], settings: list[str]) -> list[str | None]:
    weights = [edge.weight for edge in edges]
    if settings:
        items = items_of(settings[0], "{")
        if items is None or any(weights):
            raise FormatError(
                "Give the weights as one list, with a weight for each edge: EdgeWeight -> {a, b}."
            )
        if any(re.search(_RULE, item) for item in items):
            weights = _weights_by_rule(edges, items)
        elif len(items) == len(edges):
            weights = [*items]
        else:
            raise FormatError(
                f"EdgeWeight has {counted(len(items), 'value')} for {counted(len(edges), 'edge')}. "
                "Give one for each edge, in the order of the edges."
            )
    if any(weights) and None in weights:
        tail, head = edges[weights.index(None)][:2]
        raise InvalidLengthError(
            f"The edge {tail} -- {head} has no EdgeWeight, though others have. Give it one."
        )
    return weights


def _weights_by_rule(edges: list[_Edge], rules: list[str]) -> list[str | None]:
    numbers = defaultdict(list)
    for number, edge in enumerate(edges):
        numbers[frozenset(edge[:2])].append(number)
    weights: list[str | None] = [None] * len(edges)
    for rule in rules:
        head = _HEAD.match(rule)
        infix = None if head and head[1] in _EDGE_HEADS else _INFIX.match(rule)
        start = head.end() if head else 0
        end = infix.end() if infix else split_at(rule, start)[1] if rule.startswith(("(", "["), start) else 0
        weight = _WEIGHT.fullmatch(rule, end)
        matching = numbers[frozenset(_edge(rule[:end])[:2])] if weight and end else []
        if not weight or len(matching) != 1 or weights[matching[0]] is not None:
            raise FormatError(
                f"The rule {shown(rule)} does not pick out one edge of its own. "
                "List the weights in the order of the edges: EdgeWeight -> {a, b}."
            )
        weights[matching[0]] = weight[1]
    return weights
