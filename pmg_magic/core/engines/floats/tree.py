"""The tree of fronts: which vertices each dense block holds, found before any arithmetic."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pmg_magic.algebra.indexed_values import Indices

from .fronts import work

# What a front of its own costs besides the arithmetic, in multiplications: for the calls, and for each
# pair of vertices that it shares with its parent.
_FRONT_WORK = 500_000
_SHARED_PAIR_WORK = 100


@dataclass(eq=False)
class TreePart:
    """Vertices that are eliminated together, after those of the children."""

    own: Indices
    later: Indices  # the vertices that they and their descendants touch, in order; the base is the last
    edges: Indices  # those whose earlier end it owns
    children: list[TreePart]

    @property
    def size(self) -> int:
        return len(self.own) + len(self.later)

    @property
    def work(self) -> float:
        return work(len(self.own), self.size)

    def adopt(self, child: TreePart) -> None:
        """Hang a part below this one, or merge the two if one front is less work than both."""
        added = len(child.own)
        apart = self.work + child.work + _FRONT_WORK + _SHARED_PAIR_WORK * len(child.later) ** 2
        if work(len(self.own) + added, self.size + added) > apart:
            self.children.append(child)
            return
        self.own = np.sort(np.concatenate([child.own, self.own]), kind="stable")
        self.edges = np.concatenate([child.edges, self.edges])
        self.children += child.children


def plan(stops: Indices, parents: Indices, earlier: Indices, later: Indices) -> list[TreePart]:
    """The parts, each directly after its descendants, so that few fronts are alive at a time.

    Part i of the dissection ends before vertex `stops[i]`, and comes before part `parents[i]`. The base
    follows the last part. The edges run from `earlier`, in the order of its parts, to `later`.
    """
    base = stops[-1:]
    children: list[list[TreePart]] = [[] for _ in range(len(stops) + 1)]
    start = first_edge = 0
    for number, (stop, last_edge) in enumerate(np.stack([stops, earlier.searchsorted(stops)], 1).tolist()):
        touched = np.concatenate([later[first_edge:last_edge], *(c.later for c in children[number]), base])
        part = TreePart(
            np.arange(start, stop), _distinct(touched[touched >= stop]), np.arange(first_edge, last_edge), []
        )
        for child in sorted(children[number], key=lambda child: -len(child.later)):
            part.adopt(child)
        children[parents[number]].append(part)
        start, first_edge = stop, last_edge
    parts, waiting = [], children[-1]
    while waiting:
        parts.append(waiting.pop())
        waiting += parts[-1].children
    return parts[::-1]


def _distinct(vertices: Indices) -> Indices:
    """As `np.unique`, which takes several times as long on a short array."""
    vertices.sort(kind="stable")
    return np.concatenate([vertices[:1], vertices[1:][vertices[1:] != vertices[:-1]]])
