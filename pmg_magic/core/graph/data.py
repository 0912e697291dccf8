"""A graph as arrays: what every algorithm works on, behind the `PMGraph` facade."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import index
from typing import SupportsIndex, TypeAlias

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.indexed_values import IndexedValues, Indices
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.long_numbers import repr_of, text_of
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.symbols import natural_order
from pmg_magic.base.errors import UnknownNameError, brief, did_you_mean

#: A sentence, in pieces.
Change: TypeAlias = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class GraphData:
    """Edge i joins the vertices numbered `tails[i]` and `heads[i]`.

    The fields after `q` change no value: they say where the graph came from and how to draw it.
    """

    vertices: Sequence[Vertex]
    tails: Indices
    heads: Indices
    lengths: IndexedValues
    q: IndexedValues
    name: str | None = None
    family: tuple[str, tuple[int, ...]] | None = None  # its name and its whole-number arguments
    pins: Mapping[int, tuple[float, float]] = field(default_factory=dict)  # by vertex number
    notes: tuple[str, ...] = ()  # how an input was understood
    changes: tuple[Change, ...] = ()  # what the normalizer did

    @property
    def vertex_count(self) -> int:
        return len(self.vertices)

    @property
    def edge_count(self) -> int:
        return len(self.tails)

    @property
    def betti_number(self) -> int:
        return self.edge_count - self.vertex_count + 1

    @cached_property
    def genus(self) -> Scalar:
        return scalars.add([fmpq(self.betti_number), self.q.total()])

    @cached_property
    def valences(self) -> Indices:
        count = self.vertex_count
        return np.bincount(self.tails, minlength=count) + np.bincount(self.heads, minlength=count)

    @cached_property
    def symbols(self) -> tuple[sympy.Symbol, ...]:
        found = {s for value in self.lengths.expressions + self.q.expressions for s in value.free_symbols}
        return tuple(sorted(found, key=lambda symbol: natural_order(symbol.name)))

    @cached_property
    def has_floats(self) -> bool:
        return any(isinstance(value, float) for value in self.lengths.values)

    @cached_property
    def _number_by_text(self) -> dict[str, int]:
        return {str(vertex): number for number, vertex in enumerate(self.vertices)}

    def find(self, vertex: object) -> int | None:
        """The number of a vertex. Names count as their text, so 1 and "1" are one vertex."""
        if isinstance(self.vertices, range) and isinstance(vertex, int):
            return self.vertices.index(vertex) if vertex in self.vertices else None
        return self._number_by_text.get(text_of(vertex))

    def number_of(self, vertex: object) -> int:
        number = self.find(vertex)
        if number is None:
            raise unknown_vertex(vertex, self.vertices)
        return number

    def ends(self) -> list[tuple[int, int]]:
        return list(zip(self.tails.tolist(), self.heads.tolist(), strict=True))

    def edge_name(self, edge: int) -> str:
        return edge_text(self.vertices[self.tails[edge]], self.vertices[self.heads[edge]])

    def edge_number(self, edge: object) -> int:
        if not isinstance(edge, SupportsIndex) or not 0 <= index(edge) < self.edge_count:
            known = f"They are numbered 0 to {self.edge_count - 1}" if self.edge_count else "There are none"
            raise UnknownNameError(f"There is no edge {brief(repr_of(edge))}. {known}, as in g.edges.")
        return index(edge)

    def without_symbolic_q(self) -> GraphData:
        """For what needs no polarization, so that symbols in q do not bar decimals."""
        if not self.q.expressions:
            return self
        return replace(self, q=IndexedValues.constant(scalars.ZERO, self.vertex_count))

    def noting(self, *notes: str) -> GraphData:
        return replace(self, notes=(*self.notes, *notes))


class GraphHolder:
    """The base of `PMGraph`, by which the packages below it know one when a caller hands it in."""

    _data: GraphData


def data_of(graph: GraphHolder) -> GraphData:
    return graph._data


def edge_text(tail: object, head: object) -> str:
    return f"{brief(text_of(tail))} -- {brief(text_of(head))}"


def unknown_vertex(vertex: object, known: Sequence[Vertex]) -> UnknownNameError:
    listed = ", ".join(brief(str(name), 20) for name in known[:8]) + (", …" if len(known) > 8 else "")
    mend = did_you_mean(text_of(vertex), known) or f" The vertices are {listed}."
    return UnknownNameError(f"There is no vertex {brief(text_of(vertex))}.{mend}")
