"""Cluster pictures, and the reduction graph that one determines at an odd prime.

A cluster of y² = F is a set of at least two roots of F that a p-adic disc cuts out. Its depth is the least
v(α − β) among them, and its relative depth is by how much that exceeds the depth of the next larger cluster.
See Dokchitser, Dokchitser, Maistret and Morgan, Arithmetic of hyperelliptic curves over local fields.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.writer import write_scalar
from pmg_magic.core.graph.edits import Edge

from .dual_graphs import DualGraph, stabilized

_NEEDS_NO_BRACES = re.compile(r"-?[0-9]+(/[0-9]+)?|[A-Za-z]")


@dataclass(frozen=True)
class Cluster:
    """A cluster, or without children a root. Depths are relative, but the outermost is absolute or None."""

    children: tuple[Cluster, ...] = ()
    depth: Scalar | None = None

    @property
    def size(self) -> int:
        """The number of roots."""
        return sum(child.size for child in self.children) or 1

    def text(self) -> str:
        """As it can be typed, such as (* * (* *)_1/2)_0."""
        if not self.children:
            return "*"
        inside = f"({' '.join(child.text() for child in self.children)})"
        if self.depth is None:
            return inside
        depth = write_scalar(self.depth)
        return f"{inside}_{depth}" if _NEEDS_NO_BRACES.fullmatch(depth) else f"{inside}_{{{depth}}}"


ROOT = Cluster()


class ClusterHolder:
    """The base of `ClusterPicture`, by which the packages below it know one when a caller hands it in."""

    _top: Cluster


def cluster_of(picture: ClusterHolder) -> Cluster:
    return picture._top


def picture_graph(top: Cluster) -> DualGraph:
    """The reduction graph at an odd prime, as a double cover of the tree of clusters.

    A cluster is a line, over which the cover branches at each child of odd size, and towards its parent if
    its own size is odd. With b > 0 branch points the cover is one curve of genus b/2 − 1, and with none it
    is two lines. A node of thickness δ lifts to one node of thickness δ/2 if the cover branches there, and
    else to two of thickness δ. Twins, cotwins and a root at ∞ are all settled by stabilizing.

    >>> twin = Cluster((ROOT, ROOT), fmpq(3))
    >>> picture_graph(Cluster((ROOT, ROOT, ROOT, twin)))
    DualGraph(q=[1], edges=[(0, 0, 6)])
    """
    q: list[int] = []
    edges: list[Edge] = []

    def cover(cluster: Cluster) -> tuple[int, int]:
        """Add what lies over `cluster` and inside it. Returns its vertex on each of the two sheets."""
        branch_points = sum(child.size % 2 for child in cluster.children) + cluster.size % 2
        first = len(q)
        q.extend([branch_points // 2 - 1] if branch_points else [0, 0])
        sheets = first, len(q) - 1
        for child in cluster.children:
            if not child.children:
                continue
            inner = cover(child)
            if child.size % 2:
                edges.append((sheets[0], inner[0], scalars.multiply(child.depth, fmpq(1, 2))))
            else:
                edges.extend((tail, head, child.depth) for tail, head in zip(sheets, inner, strict=True))
        return sheets

    cover(top)
    return stabilized(DualGraph(q, edges))
