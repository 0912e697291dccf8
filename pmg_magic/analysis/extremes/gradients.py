"""An invariant and its derivatives by the edge lengths, in floating point.

Everything is written in currents, which stay bounded as lengths tend to 0. With the cycles as the columns of
Z and the lengths on the diagonal of D, let M = Z (ZᵀDZ)⁻¹ Zᵀ. A unit flow P becomes the current
J = P − M D P, and dM = −M dD M, dJ = −M dD J. A resistance is Σ L_e J_e², and its derivative by L_e is J_e².
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pmg_magic.algebra import fields
from pmg_magic.core import formulas
from pmg_magic.core.engines.floats.circuit import FloatArray
from pmg_magic.core.formulas import INVARIANTS, Basis, canonical_divisor
from pmg_magic.core.graph.data import GraphData

# The conductance that stands for a contracted edge. More would cost as many digits in rounding as it gains.
_SHORT_CIRCUIT = 1e8
_BATCH_ENTRIES = 2**17


class _Rows(fields.Floats):
    """Many graphs at once, one in each row of an array."""

    def total(self, entries: np.ndarray) -> Any:
        return entries.sum(axis=-1)


_ROWS = _Rows()
# mypy cannot tell that an array of floats scales like a vector.
_basis: Callable[..., Basis] = Basis


class PerLength:
    """One invariant divided by ℓ, times `sign`, as a function of the positive lengths of a graph's edges."""

    def __init__(self, data: GraphData, name: str, sign: int = 1) -> None:
        self._sign = sign
        self._name, self._tails, self._heads = name, data.tails, data.heads
        self._formula: Callable[..., Any] = INVARIANTS[name]
        self._paths, self._cycles = _paths_and_cycles(data)
        vertices = np.eye(data.vertex_count)
        self.incidence = vertices[data.tails] - vertices[data.heads]  # a row for each edge
        # τ does not depend on q, which may then be anything.
        q = np.zeros(data.vertex_count) if name == "tau" else np.array([float(value) for value in data.q])
        self._divisor, self._genus = canonical_divisor(data.valences, q), data.betti_number + q.sum()

    def __call__(self, lengths: FloatArray) -> tuple[float, FloatArray]:
        """The value and the gradient."""
        gradient = self._sign * self._gradient(lengths)
        total = lengths.sum()
        value = gradient @ lengths / total  # by Euler's theorem: the invariant is homogeneous of degree 1
        return float(value), (gradient - value) / total

    def scale(self) -> float:
        """The size of the values and slopes, against which a difference is small or not."""
        count = len(self.incidence)
        value, gradient = self(np.ones(count))
        return max(abs(value), count * np.abs(gradient).max(), 0.01)

    def at_faces(self, faces: NDArray[np.bool_]) -> FloatArray:
        """The values, to about 7 digits, where a row's true edges have length 1 and the others 0."""
        size = max(1, _BATCH_ENTRIES // self.incidence.size)
        return np.concatenate([self._at_faces(faces[i : i + size]) for i in range(0, len(faces), size)])

    def _at_faces(self, faces: NDArray[np.bool_]) -> FloatArray:
        incidence, divisor, tails, heads = self.incidence, self._divisor, self._tails, self._heads
        conductances = np.where(faces, 1.0, _SHORT_CIRCUIT)
        laplacians = (incidence.T * conductances[:, None, :]) @ incidence
        # With the first vertex y grounded, the inverse holds j_y(p, s), and its diagonal r(p, y).
        voltages = np.zeros_like(laplacians)
        voltages[:, 1:, 1:] = np.linalg.inv(laplacians[:, 1:, 1:])
        to_ground = voltages.diagonal(axis1=1, axis2=2)
        resistances = to_ground[:, tails] + to_ground[:, heads] - 2 * voltages[:, tails, heads]
        rises = to_ground[:, tails] - to_ground[:, heads]
        # A contracted edge adds nothing to τ, like an edge that has its whole length as r and no rise.
        resistances, rises = np.where(faces, resistances, 1), np.where(faces, rises, 0)
        tau = formulas.tau(_ROWS, np.ones(faces.shape), resistances, rises)
        theta = formulas.theta(_ROWS, divisor, to_ground, voltages @ divisor)
        length = faces.sum(axis=1)
        return self._sign * self._formula(_basis(tau, theta, length), self._genus) / length

    def _gradient(self, lengths: FloatArray) -> FloatArray:
        roots = np.sqrt(lengths)[:, None]
        basis = np.linalg.qr(roots * self._cycles)[0] / roots
        response = basis @ basis.T
        currents = self._paths - response @ (lengths[:, None] * self._paths)

        # τ = Σ L (share² / 12 + slope² / 4), where share = 1 − r_e / L and slope = (r(p, y) − r(q, y)) / L.
        shares = lengths * response.diagonal()
        at_ends = currents[:, self._tails] + currents[:, self._heads]
        slopes = at_ends.diagonal()
        tau = (
            (shares**2 + slopes**2) / 4
            - response**2 @ (lengths**2 * shares) / 6
            - (response * at_ends) @ (lengths * slopes) / 2
        )
        if self._name == "tau":
            return tau
        divisor = self._divisor
        theta = 2 * divisor.sum() * (currents**2 @ divisor) - 2 * (currents @ divisor) ** 2
        return self._formula(_basis(tau, theta, np.ones(len(lengths))), self._genus)


def _paths_and_cycles(data: GraphData) -> tuple[FloatArray, FloatArray]:
    """As columns of flows on the edges: a path from the first vertex to each, and a basis of the cycles."""
    around: list[list[tuple[int, int, int]]] = [[] for _ in data.vertices]
    for edge, (tail, head) in enumerate(data.ends()):
        around[tail].append((head, edge, 1))
        around[head].append((tail, edge, -1))
    paths = np.zeros((data.edge_count, data.vertex_count))
    reached = [0]
    for vertex in reached:
        for other, edge, direction in around[vertex]:
            if other not in reached:
                reached.append(other)
                paths[:, other] = paths[:, vertex]
                paths[edge, other] = direction
    closed = paths[:, data.tails] + np.eye(data.edge_count) - paths[:, data.heads]
    return paths, closed[:, closed.any(axis=0)]
