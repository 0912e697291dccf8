"""Putting a graph together, and the checks that concern it as a whole."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, compress
from typing import cast

import numpy as np

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import (
    Vertex,
    to_length,
    to_polarization,
    to_scalar,
    to_vertex,
    vertex_from_text,
)
from pmg_magic.algebra.indexed_values import IndexedValues, Indices
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.long_numbers import repr_of, text_of
from pmg_magic.algebra.scalars import ONE, ZERO, Scalar
from pmg_magic.algebra.symbols import one_symbol_per_name
from pmg_magic.algebra.syntax.expressions import Vocabulary
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import (
    DisconnectedError,
    FormatError,
    InvalidLengthError,
    InvalidPolarizationError,
    OptionError,
    brief,
    explaining,
)
from pmg_magic.base.limits import enforce

from .data import GraphData, edge_text, unknown_vertex

_EDGE_MEND = "Give each edge as (u, v) or (u, v, length)."
_NO_INDICES: Indices = np.zeros(0, dtype=np.intp)
_NOTHING = GraphData(
    (), _NO_INDICES, _NO_INDICES, IndexedValues.constant(ONE, 0), IndexedValues.constant(ZERO, 0)
)


class GraphBuilder:
    """Collects vertices, edges, q and pins, on top of a base graph whose arrays are never unpacked.

    The lists hold what was added. The numbers of the new vertices follow those of the base.
    """

    def __init__(self, base: GraphData | None = None) -> None:
        self.base = base or _NOTHING
        self.vertices: list[Vertex] = []
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.lengths: list[Scalar] = []
        self.q: dict[int, Scalar] = {}
        self.other_q: Scalar | None = None  # for the vertices that are not in `q`; None keeps the base's
        self.pins: dict[int, tuple[float, float]] = {}
        self._base_count = self.base.vertex_count
        self._number_by_text: dict[str, int] = {}
        self._number_by_name: dict[object, int] = {}
        self._known_lengths: dict[object, Scalar] = {}
        self._vocabulary = Vocabulary()

    def vertex(self, name: object) -> int:
        """The number of a vertex, which is added if it is new."""
        try:
            return self._number_by_name[name]
        except (KeyError, TypeError):
            vertex = to_vertex(name)
        number = self._number_by_name[name] = self.checked_vertex(vertex)
        return number

    def checked_vertex(self, vertex: Vertex) -> int:
        text = str(vertex)
        number = self._number_by_text.get(text) if self.base is _NOTHING else self.find(vertex)
        if number is None:
            number = self._number_by_text[text] = self._base_count + len(self.vertices)
            self.vertices.append(vertex)
        return number

    def find(self, vertex: object) -> int | None:
        text = vertex if isinstance(vertex, str) else text_of(vertex)
        number = self._number_by_text.get(text)
        if number is not None or self.base is _NOTHING:
            return number
        if isinstance(self.base.vertices, range):  # a family's, which needs no table of its names
            vertex = vertex if type(vertex) is int else vertex_from_text(text)
            return self.base.find(vertex) if isinstance(vertex, int) else None
        return self.base.find(vertex)

    def known_vertex(self, name: object) -> int:
        number = self.find(name)
        if number is None:
            raise unknown_vertex(name, [*self.base.vertices, *self.vertices])
        return number

    def refuse_alike_names(self) -> None:
        """Python objects such as 1 and "1" are different to their owner, but one vertex on the page."""
        first_name: dict[int, object] = {}
        for name, number in self._number_by_name.items():
            if first_name.setdefault(number, name) is not name:
                one, other = brief(repr_of(first_name[number])), brief(repr_of(name))
                raise FormatError(f"The vertices {one} and {other} print alike. Rename one.")

    def add_edge(self, tail: object, head: object, length: object = None) -> None:
        """Add an edge whose length is anything that a caller may give; None is 1."""
        key = (type(length), length) if isinstance(length, str | int) else None
        checked = self._known_lengths.get(key)
        if checked is None:
            checked = to_length(length, lambda: f"the edge {edge_text(tail, head)}", self._vocabulary)
            if key:
                self._known_lengths[key] = checked
        self.add_checked_edge(tail, head, checked)

    def add_checked_edge(self, tail: object, head: object, length: Scalar) -> None:
        self.tails.append(self.vertex(tail))
        self.heads.append(self.vertex(head))
        self.lengths.append(length)

    def set_q(self, vertex: object, value: object) -> None:
        self.q[self.known_vertex(vertex)] = to_polarization(value, vertex)

    def pin(self, vertex: object, position: object) -> None:
        self.pins[self.known_vertex(vertex)] = to_position(position, vertex)

    def build(self, name: str | None = None, notes: Iterable[str] = ()) -> GraphData:
        self._vocabulary.refuse_ambiguity()
        data = self.unchecked().noting(*notes)
        data = replace(data, name=name or data.name)
        is_connected = self.base is not _NOTHING and not (self.tails or self.vertices)
        return with_consistent_symbols(data) if is_connected else validated(data)

    def unchecked(self) -> GraphData:
        data = self._enlarged() if self.tails or self.vertices else self.base
        q = data.q if self.other_q is None else IndexedValues.constant(self.other_q, data.vertex_count)
        return replace(data, q=_overridden(q, self.q), pins={**data.pins, **self.pins})

    def _enlarged(self) -> GraphData:
        base = self.base
        return GraphData(
            (*base.vertices, *self.vertices) if self.vertices else base.vertices,
            np.concatenate([base.tails, np.array(self.tails, dtype=np.intp)]),
            np.concatenate([base.heads, np.array(self.heads, dtype=np.intp)]),
            _joined(base.lengths, IndexedValues.of(self.lengths)),
            _joined(base.q, IndexedValues.constant(ZERO, len(self.vertices))),
            name=base.name,
            pins=base.pins,
            notes=base.notes,
        )


def _joined(first: IndexedValues, second: IndexedValues) -> IndexedValues:
    values = first.distinct()
    return IndexedValues((*values, *second.values), np.concatenate([first.kinds, second.kinds + len(values)]))


def _overridden(values: IndexedValues, changes: Mapping[int, Scalar]) -> IndexedValues:
    """`values` with these entries changed, and without the values that no longer occur."""
    if not changes:
        return values
    new, kinds = IndexedValues.of(changes.values()), values.kinds.copy()
    kinds[list(changes)] = new.kinds + len(values.values)
    occurs = np.bincount(kinds) > 0
    kept = tuple(compress((*values.values, *new.values), occurs))
    return IndexedValues(kept, (np.cumsum(occurs) - 1)[kinds])


def to_position(position: object, vertex: object) -> tuple[float, float]:
    vertex = brief(text_of(vertex))
    try:
        with explaining(f"The position of {vertex}", kind=OptionError):
            x, y = (float(to_scalar(coordinate)) for coordinate in cast(Iterable[object], position))
    except (TypeError, ValueError, OverflowError):
        x = y = math.nan
    if not (abs(x) < 1e9 and abs(y) < 1e9):
        raise OptionError(f"The position of {vertex} must be two ordinary numbers, such as (0, 1.5).")
    return x, y


def from_edges(edges: object, q: object, vertices: object, positions: object) -> GraphData:
    """The graph of the `PMGraph` constructor's arguments."""
    if isinstance(edges, str | Mapping) or hasattr(edges, "adj") or not isinstance(edges, Iterable):
        raise FormatError(f"{_EDGE_MEND} For text use parse(), and for networkx PMGraph.from_networkx().")
    if isinstance(vertices, str) or not isinstance(vertices, Iterable | None):
        raise OptionError('vertices is a list of names, such as ["p", "s"] or range(1, 4).')
    if not isinstance(positions, Mapping | None):
        raise OptionError('positions is a dict by vertex, such as {"p": (0, 1.5)}.')
    declared, positions = [] if vertices is None else list(vertices), positions or {}
    if _is_numeric_table(edges) and not declared and not positions:
        return with_polarization(validated(_from_table(np.asarray(edges))), q)
    builder = GraphBuilder()
    for vertex in declared:
        builder.vertex(vertex)
    for edge in edges:
        if isinstance(edge, np.ndarray):
            edge = [int(x) if isinstance(x, float) and x.is_integer() else x for x in edge[:2]] + [*edge[2:]]
        if not isinstance(edge, tuple | list) or len(edge) not in (2, 3):
            raise FormatError(f"{brief(repr_of(edge))} is not an edge. {_EDGE_MEND}")
        builder.add_edge(*edge)
        if not len(builder.tails) % 65536:
            enforce_edge_count(len(builder.tails))
    if not builder.vertices and isinstance(q, Mapping):
        for vertex in q:
            builder.vertex(vertex)
    builder.refuse_alike_names()
    for vertex, position in positions.items():
        builder.pin(vertex, position)
    return with_polarization(builder.build(), q)


def _is_numeric_table(edges: object) -> bool:
    if not (isinstance(edges, np.ndarray) and edges.ndim == 2 and edges.shape[1] in (2, 3) and len(edges)):
        return False
    ends = edges[:, :2]
    return edges.dtype.kind in "iu" or (
        edges.dtype == np.float64 and bool(np.all((np.abs(ends) < 2**53) & (ends == np.floor(ends))))
    )


def _from_table(table: np.ndarray) -> GraphData:
    """Rows (u, v) or (u, v, length) of an array, without a Python object for each edge."""
    names, first, numbers = np.unique(table[:, :2].ravel(), return_index=True, return_inverse=True)
    by_mention = np.argsort(first)
    ends = np.argsort(by_mention)[numbers].reshape(-1, 2)
    vertices = tuple(map(int, names[by_mention].tolist()))
    column = table[:, 2] if table.shape[1] == 3 else np.ones(len(table), dtype=int)
    lengths = array_lengths(column, ends[:, 0], ends[:, 1], vertices)
    q = IndexedValues.constant(ZERO, len(vertices))
    return GraphData(vertices, ends[:, 0].copy(), ends[:, 1].copy(), lengths, q)


def array_lengths(
    column: np.ndarray, tails: Indices, heads: Indices, vertices: Sequence[Vertex]
) -> IndexedValues:
    """Checked lengths from an array of floats or of integers."""
    is_length = np.isfinite(column) & (column > 0)
    if not is_length.all():
        edge = int(np.argmin(is_length))
        name = f"the edge {edge_text(vertices[tails[edge]], vertices[heads[edge]])}"
        to_length(column[edge], name.__str__)
    if column.dtype.kind == "f":
        return IndexedValues(column.astype(float), np.arange(len(column)))
    values, kinds = np.unique(column, return_inverse=True)
    return IndexedValues(tuple(map(to_scalar, values.tolist())), kinds)


def with_polarization(data: GraphData, q: object) -> GraphData:
    """`data` with q from a dict by vertex, a sequence in vertex order, or one value for every vertex."""
    if q is None:
        return data
    if isinstance(q, np.ndarray) and not q.ndim:
        q = q[()]
    if isinstance(q, list | tuple | range | np.ndarray):
        if len(q) != data.vertex_count:
            raise InvalidPolarizationError(
                f"There are {len(q)} values of q for {data.vertex_count} vertices. Give one for each vertex."
            )
        q = dict(zip(data.vertices, q, strict=True))
    if isinstance(q, Mapping):
        given: dict[int, Scalar] = {}
        for vertex, value in q.items():
            checked = to_polarization(value, vertex)
            if given.setdefault(data.number_of(vertex), checked) != checked:  # as 1 and "1"
                raise InvalidPolarizationError(
                    f"q({brief(text_of(vertex))}) has two values. Keep one of them."
                )
        entries = IndexedValues.of(given.get(number, value) for number, value in enumerate(data.q))
    else:
        entries = IndexedValues.constant(to_polarization(q, "*"), data.vertex_count)
    return with_consistent_symbols(replace(data, q=entries))


def enforce_edge_count(count: int, subject: str = "The graph") -> None:
    enforce("edges", count, f"{subject} has too many edges", "Take a smaller graph.")


def validated(data: GraphData) -> GraphData:
    """`data`, once it is known to be connected and to have symbols that can be told apart."""
    if not data.vertex_count:
        raise DisconnectedError("The graph is empty. Give it an edge, such as p -- q, or a vertex.")
    enforce_edge_count(data.edge_count)
    labels = component_labels(data.vertex_count, data.tails, data.heads)
    if (labels != labels[0]).any():
        stranger = int(np.argmax(labels != labels[0]))
        one, other = (brief(str(data.vertices[vertex])) for vertex in (0, stranger))
        raise DisconnectedError(
            f"The graph is not connected: no path joins {one} to {other}. "
            "Add an edge between the parts, or look for a misspelt vertex."
        )
    return with_consistent_symbols(data)


def component_labels(count: int, tails: Indices, heads: Indices) -> Indices:
    """A label for each vertex, the same within a component."""
    if len(tails) > 2000:
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        matrix = coo_array((np.ones(len(tails), dtype=bool), (tails, heads)), shape=(count, count))
        return connected_components(matrix, directed=False)[1]
    # Importing SciPy takes longer than all the rest of a small cell.
    parent = list(range(count))

    def root(vertex: int) -> int:
        while parent[vertex] != vertex:
            parent[vertex] = parent[parent[vertex]]
            vertex = parent[vertex]
        return vertex

    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        parent[root(tail)] = root(head)
    return np.array([root(vertex) for vertex in range(count)], dtype=np.intp)


def with_consistent_symbols(data: GraphData) -> GraphData:
    if replacements := one_symbol_per_name(data.symbols):
        return substituted(data, replacements)
    doubtful = [value for value in set(data.lengths.expressions) if scalars.sign(value) is None]
    doubtful = sorted(doubtful, key=mention)[:12]
    groups: list[Sequence[Scalar]] = [*combinations(doubtful, 2), doubtful] if doubtful[1:] else []
    for group in groups:
        if scalars.sign(scalars.add(group)) in (0, -1):
            *others, last = map(mention, group)
            raise InvalidLengthError(
                f"The lengths {', '.join(others)} and {last} cannot {'all' if others[1:] else 'both'} "
                "be positive. Check their signs."
            )
    return data


def substituted(data: GraphData, values: dict[sympy.Symbol, Scalar]) -> GraphData:
    """`data` with symbols replaced, and checked anew."""

    def length(kind: int, value: Scalar) -> Scalar:
        edge = f"the edge {data.edge_name(int(np.argmax(data.lengths.kinds == kind)))}"
        with explaining(f"The length of {edge}", kind=InvalidLengthError):
            value = scalars.substitute(value, values)
        return to_length(value, edge.__str__)

    def polarization(kind: int, value: Scalar) -> Scalar:
        vertex = brief(str(data.vertices[int(np.argmax(data.q.kinds == kind))]))
        with explaining(f"q({vertex})", kind=InvalidPolarizationError):
            value = scalars.substitute(value, values)
        return to_polarization(value, vertex)

    def each(entries: IndexedValues, change: Callable[[int, Scalar], Scalar]) -> IndexedValues:
        if not entries.expressions:
            return entries
        changed = (change(k, v) if scalars.free_symbols(v) else v for k, v in enumerate(entries.values))
        return IndexedValues(tuple(changed), entries.kinds)

    result = replace(data, lengths=each(data.lengths, length), q=each(data.q, polarization), changes=())
    return with_consistent_symbols(result)
