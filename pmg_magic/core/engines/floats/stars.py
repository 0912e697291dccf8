"""The star–mesh step, on many stars of one degree at once.

An array has a column for each star. Its rows are the arms, or the pairs of arms i < j in lexical order.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .circuit import FloatArray


class Stars(NamedTuple):
    weights: FloatArray  # each arm's share of the star's conductance
    to_tips: FloatArray  # the resistance from the centre to all its tips joined
    charges: FloatArray  # at the centre

    @classmethod
    def of(cls, conductances: FloatArray, charges: FloatArray) -> Stars:
        total = conductances.sum(axis=0)
        return cls(conductances / total, 1 / total, charges)

    def mesh(self, conductances: FloatArray, out: FloatArray) -> FloatArray:
        """The conductances between the tips that replace those of the arms."""
        for arm, rows in pairs_by_arm(len(conductances)):
            np.multiply(conductances[arm], self.weights[arm + 1 :], out=out[rows])
        return out

    def restore(self, between_tips: FloatArray, out: FloatArray) -> FloatArray:
        """Write the resistances along the arms, and return r(centre, x) less the mean of r(tip, x)."""
        out[:] = 0
        for arm, rows in pairs_by_arm(len(out)):
            out[arm] += _dot(self.weights[arm + 1 :], between_tips[rows])
            out[arm + 1 :] += self.weights[arm] * between_tips[rows]
        offset = self.to_tips - self.mean(out) / 2
        out += offset
        return offset

    def potential(self, at_tips: FloatArray) -> FloatArray:
        return self.charges * self.to_tips + self.mean(at_tips)

    def mean(self, at_tips: FloatArray) -> FloatArray:
        return _dot(self.weights, at_tips)


def pair_count(count: int) -> int:
    return count * (count - 1) // 2


def pairs_by_arm(degree: int) -> Iterator[tuple[int, slice]]:
    """Each arm, and the rows of its pairs with the later arms."""
    start = 0
    for arm in range(degree - 1):
        stop = start + degree - 1 - arm
        yield arm, slice(start, stop)
        start = stop


def _dot(first: FloatArray, second: FloatArray) -> FloatArray:
    return np.einsum("ij,ij->j", first, second)
