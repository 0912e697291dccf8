"""The seam between the engines and the formulas: a circuit goes in, and a solution comes out."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from operator import mul, sub
from typing import TypeAlias, cast

import numpy as np

from pmg_magic.algebra.fields import Field, Floats, entrywise
from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.algebra.numbers import Number
from pmg_magic.core import formulas

Selection: TypeAlias = slice | Indices
ALL = slice(None)


@dataclass(frozen=True, eq=False)
class Circuit:
    """A connected graph with lengths in a field, and a divisor D given by its `charges`."""

    field: Field
    vertex_count: int
    tails: Indices
    heads: Indices
    lengths: np.ndarray
    charges: np.ndarray
    base: int = 0


@dataclass(frozen=True, eq=False)
class Solution:
    """r along each edge, r from each vertex to the base y, and G·D, where G inverts L grounded at y.

    All three are multiplied by `scale`. Exact engines make it the common denominator, so that sums
    need no large gcd.
    """

    circuit: Circuit
    along_edges: np.ndarray
    to_base: np.ndarray
    potential: np.ndarray
    scale: Number | int = 1

    @cached_property
    def tau(self) -> Number:
        circuit = self.circuit
        at_tails, at_heads = self.to_base[circuit.tails], self.to_base[circuit.heads]
        rises: Iterable[Number] = map(sub, at_tails, at_heads)
        if isinstance(circuit.field, Floats):
            # |rise| ≤ r_e. On a very short edge, rounding in the far larger r(p, y) would break that.
            rises = np.minimum(np.abs(at_tails - at_heads), self.along_edges)
        return formulas.tau(circuit.field, circuit.lengths, self.along_edges, rises, self.scale)

    @cached_property
    def degree(self) -> Number:
        return self.circuit.field.total(self.circuit.charges)

    @cached_property
    def _divisor_to_base(self) -> Number:
        return self.circuit.field.total(entrywise(mul, self.circuit.charges, self.to_base))

    @cached_property
    def theta(self) -> Number:
        """Σ D(p) D(q) r(p, q)."""
        return (
            formulas.theta(self.circuit.field, self.circuit.charges, self.to_base, self.potential)
            / self.scale
        )

    @property
    def cancellation(self) -> float:
        """How many times larger than θ the terms that gave it are, in floating point."""
        terms = abs(cast(float, 2 * self.degree * self._divisor_to_base))
        return terms / max(abs(cast(float, self.theta)), terms * 1e-20) if terms else 1.0

    def edge_resistances(self, edges: Selection = ALL) -> np.ndarray:
        """r between the ends of these edges. Each costs a long gcd, so ask only for those that you need."""
        return entrywise(lambda scaled: scaled / self.scale, self.along_edges[edges])

    def edge_resistance(self, edge: int) -> Number:
        return self.along_edges[edge] / self.scale

    def divisor_resistances(self, vertices: Selection = ALL) -> np.ndarray:
        """Σ D(p) r(p, x) at these vertices x."""

        def value(to_base: Number, potential: Number) -> Number:
            return (to_base * self.degree + self._divisor_to_base - potential * 2) / self.scale

        return entrywise(value, self.to_base[vertices], self.potential[vertices])

    def divisor_resistance(self, vertex: int) -> Number:
        return self.divisor_resistances(slice(vertex, vertex + 1))[0]
