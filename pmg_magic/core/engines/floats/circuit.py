"""What every stage of the elimination takes, and what it gives back."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pmg_magic.algebra.indexed_values import Indices

FloatArray: TypeAlias = NDArray[np.float64]


class Mesh(NamedTuple):
    """A connected graph with conductances on its edges and charges on its vertices, grounded at `base`."""

    tails: Indices
    heads: Indices
    conductances: FloatArray
    charges: FloatArray
    base: int

    @property
    def vertex_count(self) -> int:
        return len(self.charges)


class Readings(NamedTuple):
    along_edges: FloatArray  # the resistance between the ends of each edge
    to_base: FloatArray  # the resistance from each vertex to the base
    potential: FloatArray  # at each vertex, when the charges flow to the base


def grouping_order(groups: Indices) -> Indices:
    """The stable order that sorts these numbers. In 16 bits or fewer, NumPy finds it by counting."""
    return np.argsort(groups.astype(np.min_scalar_type(groups.max())), kind="stable")


def edge_keys(low: Indices, high: Indices, out: NDArray[np.int64] | None = None) -> NDArray[np.int64]:
    """One number for each pair of vertices, in the pairs' order."""
    return np.bitwise_or(
        low.astype(np.int64, copy=False) << 32, high, out=out
    )  # indices may have only 32 bits


def simplified(circuit: Mesh) -> tuple[Mesh, Indices]:
    """A circuit without loops with its parallel edges merged, and the new number of each old edge."""
    keys = edge_keys(np.minimum(circuit.tails, circuit.heads), np.maximum(circuit.tails, circuit.heads))
    return merged(keys, circuit.conductances, circuit.charges, circuit.base)


def merged(
    keys: NDArray[np.int64], conductances: FloatArray, charges: FloatArray, base: int
) -> tuple[Mesh, Indices]:
    """The circuit with one edge for each distinct key, in their order; and the edge of each key."""
    order = np.argsort(keys, kind="stable")  # the keys come in long sorted runs, which this sort exploits
    keys = keys[order]
    is_first = np.ones(len(keys), dtype=bool)
    np.not_equal(keys[1:], keys[:-1], out=is_first[1:])
    keys = keys.compress(is_first)
    numbers = is_first.astype(np.intp)
    numbers[:1] = 0
    merged_into = np.empty_like(order)
    merged_into[order] = np.cumsum(numbers, out=numbers)
    tails, heads = (keys >> 32).astype(np.intp, copy=False), (keys & 0xFFFFFFFF).astype(np.intp, copy=False)
    conductances = np.bincount(merged_into, conductances).astype(float, copy=False)
    return Mesh(tails, heads, conductances, charges, base), merged_into
