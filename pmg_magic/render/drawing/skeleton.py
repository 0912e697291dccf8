"""The shape of a graph without its lengths and names. A point of the plane is a complex number."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Pair: TypeAlias = tuple[int, int]
Number = TypeVar("Number", float, complex)
TINY = 1e-9


def dot(one: Array, other: Array | complex) -> Array:
    return (one * other.conjugate()).real


def cross(one: Array, other: Array) -> Array:
    return one.real * other.imag - one.imag * other.real


def from_segments(points: Array, starts: Array | complex, ends: Array | complex) -> tuple[Array, Array]:
    """The vector to each point from the nearest point of each segment, and how far along that lies."""
    spans, offsets = ends - starts, points - starts
    along = (offsets * (spans.conjugate() / (np.abs(spans) ** 2 + TINY**2))).real
    along = np.minimum(np.maximum(along, 0), 1)
    return offsets - along * spans, along


def mean(numbers: Sequence[Number]) -> Number:
    """For a few numbers, this is many times quicker than NumPy's."""
    return sum(numbers) / len(numbers)


def polygon(count: int) -> Array:
    """The corners of a regular polygon, clockwise from the top left, standing on a side."""
    return 1j * np.exp(-2j * np.pi * (np.arange(count) - (count + 1) % 2 / 2) / count)


def first_least(costs: Array | Sequence[float]) -> int:
    """The first of the least costs, so that rounding errors never decide between equals."""
    costs = np.asarray(costs)
    return int((costs <= costs[costs.argmin()] + 1e-6).argmax())


@dataclass(frozen=True)
class Skeleton:
    """Parallel edges are one link with a multiplicity, and loops are counted by vertex."""

    links: tuple[Pair, ...]  # sorted, the lower vertex first
    multiplicities: tuple[int, ...]
    loops: tuple[int, ...]

    @classmethod
    def of(cls, vertex_count: int, ends: Iterable[Pair]) -> Skeleton:
        counts = Counter((min(pair), max(pair)) for pair in ends)
        links = tuple(sorted(pair for pair in counts if pair[0] != pair[1]))
        loops = tuple(counts[vertex, vertex] for vertex in range(vertex_count))
        return cls(links, tuple(counts[link] for link in links), loops)

    @property
    def size(self) -> int:
        return len(self.loops)

    @cached_property
    def tails(self) -> Array:
        return np.array([tail for tail, _ in self.links], dtype=np.intp)

    @cached_property
    def heads(self) -> Array:
        return np.array([head for _, head in self.links], dtype=np.intp)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.loops]
        for tail, head in self.links:
            found[tail].append(head)
            found[head].append(tail)
        return found

    @cached_property
    def incident(self) -> Array:
        """Whether a vertex (row) is an end of a link (column)."""
        vertices = np.arange(self.size)[:, None]
        return (vertices == self.tails) | (vertices == self.heads)

    @cached_property
    def hops(self) -> Array:
        """The least number of edges between each two vertices."""
        rows = []
        for source in range(self.size):
            row, queue = [-1] * self.size, [source]
            row[source] = 0
            for vertex in queue:
                for neighbour in self.neighbours[vertex]:
                    if row[neighbour] < 0:
                        row[neighbour] = row[vertex] + 1
                        queue.append(neighbour)
            rows.append(row)
        return np.array(rows, dtype=float)

    def standard_numbers(self) -> list[int]:
        """A new number for each vertex, under which isomorphic graphs nearly always have the same links.

        The next number goes to the least vertex by its distances: to all, and then to those numbered so far.
        """
        rows = self.hops.tolist()
        keys = {vertex: sorted(row) for vertex, row in enumerate(rows)}
        numbers = [0] * self.size
        for number in range(self.size):
            chosen = min(keys, key=keys.__getitem__)
            numbers[chosen] = number
            del keys[chosen]
            for vertex, key in keys.items():
                key.append(rows[chosen][vertex])
        return numbers

    def unit(self, points: Array) -> float:
        """The typical length of a link."""
        return mean(np.abs(points[self.heads] - points[self.tails]).tolist()) if self.links else 1.0

    def crossings(self, points: Array) -> int:
        starts, ends = points[self.tails, None], points[self.heads, None]
        sides = cross(ends - starts, starts.T - starts) * cross(ends - starts, ends.T - starts)
        straddles = sides < -(TINY**2)
        return int((straddles & straddles.T).sum()) // 2

    def clearances(self, points: Array) -> Array:
        """The distance from each vertex (row) to each link (column) that does not end at it."""
        away, _ = from_segments(points[:, None], points[self.tails], points[self.heads])
        return np.where(self.incident, np.inf, np.abs(away))
