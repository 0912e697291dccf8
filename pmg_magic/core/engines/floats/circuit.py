"""What every stage of the elimination takes, and what it gives back."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pmg_magic.algebra.indexed_values import Indices

FloatArray: TypeAlias = NDArray[np.float64]
Floats: TypeAlias = FloatArray  # as analysis/extremes imports it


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


def simplified(circuit: Mesh) -> tuple[Mesh, Indices]:
    """A circuit without loops with its parallel edges merged, and the new number of each old edge."""
    low, high = np.minimum(circuit.tails, circuit.heads), np.maximum(circuit.tails, circuit.heads)
    keys = low.astype(np.int64) * circuit.vertex_count + high  # indices may have only 32 bits
    order = np.argsort(keys, kind="stable")  # the keys come in long sorted runs, which this sort exploits
    keys = keys[order]
    is_first = np.ones(len(keys), dtype=bool)
    np.not_equal(keys[1:], keys[:-1], out=is_first[1:])
    merged_into = np.empty_like(order)
    merged_into[order] = np.cumsum(is_first) - 1
    firsts = order.compress(is_first)
    conductances = np.bincount(merged_into, circuit.conductances).astype(float, copy=False)
    return circuit._replace(tails=low[firsts], heads=high[firsts], conductances=conductances), merged_into
