"""A graph as an electric network over one field: what the formulas ask, and the engines answer."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from pmg_magic.algebra.fields import Field, Functions, Rationals, object_array
from pmg_magic.algebra.numbers import Number, V
from pmg_magic.algebra.scalars import ONE, Scalar
from pmg_magic.base.watch import checked
from pmg_magic.core.formulas import Basis, canonical_divisor
from pmg_magic.core.graph.data import GraphData

from . import choice, dense_core, symbolic
from .solution import Circuit, Solution

_MOST_EDGES_RECOMPUTED = 5000


class Network:
    def __init__(self, data: GraphData, field: Field) -> None:
        self.data, self.field = data, field
        self.lengths = field.array(data.lengths)
        self._from_vertex: dict[int, Solution] = {}

    @cached_property
    def q(self) -> np.ndarray:
        return self.field.array(self.data.q)

    @cached_property
    def genus(self) -> Number:
        return self.field.convert(self.data.genus)

    @cached_property
    def canonical_divisor(self) -> np.ndarray:
        valences, q = self.data.valences, self.data.q
        if isinstance(self.field, Functions) and not q.expressions:  # numbers add faster than polynomials
            numbers = canonical_divisor(valences.astype(object), Rationals().array(q))
            return object_array(map(self.field.convert, checked(numbers)))
        return canonical_divisor(self.field.integers(valences), self.q)

    def divisor(self, coefficients: dict[int, Scalar]) -> np.ndarray:
        charges = self.field.integers(np.zeros(self.data.vertex_count, dtype=int))
        for vertex, coefficient in coefficients.items():
            charges[vertex] = self.field.convert(coefficient)
        return charges

    def circuit(self, charges: np.ndarray) -> Circuit:
        # Grounded where the divisor is largest, θ cancels least.
        base = 0 if isinstance(self.field, Functions) else int(np.abs(charges).argmax())
        data = self.data
        return Circuit(self.field, data.vertex_count, data.tails, data.heads, self.lengths, charges, base)

    def solve(self, charges: np.ndarray) -> Solution:
        return choice.solve(self.circuit(charges))

    def from_vertex(self, vertex: int) -> Solution:
        """The solution for a unit charge at `vertex`, which gives r from there to every vertex."""
        if vertex not in self._from_vertex:
            self._from_vertex[vertex] = self.solve(self.divisor({vertex: ONE}))
        return self._from_vertex[vertex]

    @cached_property
    def with_unit_charges(self) -> Solution:
        """The solution for the divisor Σ p, which gives the sums of the rows of r without the matrix."""
        return self.solve(self.field.integers(np.ones(self.data.vertex_count, dtype=int)))

    def basis(self, charges: np.ndarray) -> Basis:
        """τ, θ_D and ℓ. With symbols they are sums over the blocks."""
        if isinstance(self.field, Functions):
            tau, theta = symbolic.tau_and_theta(self.data, self.circuit(charges), self.field)
            return Basis(tau, theta, tau.total_length())
        length = self.field.total(self.lengths)
        if isinstance(self.field, Rationals):
            return Basis(*choice.exact_tau_and_theta(self.circuit(charges)), length)
        solution = self.solve(charges)
        return Basis(solution.tau, solution.theta, length)

    def resistances(self, size: int | None = None) -> np.ndarray:
        """The matrix of r among the vertices, or among the first `size` of them."""
        size = size or self.data.vertex_count
        return choice.resistances_among(self.circuit(self.divisor({})), size)

    def inverse(self, matrix: np.ndarray) -> np.ndarray:
        return dense_core.inverse(matrix, self.field)

    def add(self, first: V, *others: V) -> V:
        """A sum whose terms may cancel. On a large graph, floats that do are not worth a second run."""
        if self.data.edge_count > _MOST_EDGES_RECOMPUTED:
            return sum(others, first)
        return self.field.add(first, *others)
