"""Families of graphs, built as arrays. The vertices are 1, 2, 3, …, and lengths default to 1."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from pmg_magic.algebra.conversion import to_count, to_length
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.scalars import ZERO
from pmg_magic.algebra.syntax.expressions import Vocabulary
from pmg_magic.base.errors import brief
from pmg_magic.core.graph.builder import enforce_edge_count, with_consistent_symbols
from pmg_magic.core.graph.data import GraphData

#: Tails, heads (both counted from 0), and the name and value of the length that these edges share.
Group = tuple[Any, Any, str, Any]

#: The parameters that are whole numbers, and each family's number of edges from them.
SIZE_PARAMETERS = ("m", "n", "d")
EDGE_COUNTS: dict[str, Callable[..., int]] = {
    "ladder": lambda n: 3 * n - 2,
    "complete": lambda n: n * (n - 1) // 2,
    "complete_bipartite": lambda m, n: m * n,
    "cycle": lambda n: n,
    "bouquet": lambda n: n,
    "banana": lambda n: n,
    "theta": lambda: 3,
    "dumbbell": lambda: 3,
    "wheel": lambda n: 2 * n,
    "prism": lambda n: 3 * n,
    "hypercube": lambda d: d * 2 ** min(d, 1000) // 2,
    "petersen": lambda: 15,
    "hexagonal_torus": lambda m, n: 3 * m * n,
    "truncated_hexagonal_torus": lambda m, n: 9 * m * n,
}


def _check_size(name: str, *counts: int) -> None:
    shown = ", ".join(brief(str(count), 20) if count < 10**100 else "…" for count in counts)
    enforce_edge_count(EDGE_COUNTS[name](*counts), f"{name}({shown})")


def _family(name: str, counts: tuple[int, ...], vertex_count: int, *groups: Group) -> GraphData:
    vocabulary = Vocabulary()
    lengths = [
        to_length(value, f"the edges {role} of {name}".__str__, vocabulary) for _, _, role, value in groups
    ]
    vocabulary.refuse_ambiguity()
    used = [(group, length) for group, length in zip(groups, lengths, strict=True) if len(group[0])]
    tails, heads = (
        np.concatenate([group[end] for group in groups]).astype(np.intp, copy=False) for end in (0, 1)
    )
    kinds = np.repeat(np.arange(len(used)), np.array([len(group[0]) for group, _ in used], dtype=np.intp))
    palette = IndexedValues(tuple(length for _, length in used), kinds)
    q = IndexedValues.constant(ZERO, vertex_count)
    data = GraphData(range(1, vertex_count + 1), tails, heads, palette, q, family=(name, counts))
    return with_consistent_symbols(data)


def ladder(n: object, a: object = 1, b: object = 1) -> GraphData:
    """n rungs of length b, between two rails of edges of length a. Rung i joins 2i − 1 to 2i."""
    n = to_count(n, "The n of ladder", 1)
    _check_size("ladder", n)
    rails, rungs = np.arange(2 * n - 2), np.arange(0, 2 * n, 2)
    return _family("ladder", (n,), 2 * n, (rails, rails + 2, "a", a), (rungs, rungs + 1, "b", b))


def complete(n: object, a: object = 1) -> GraphData:
    """The complete graph on n vertices."""
    n = to_count(n, "The n of complete", 1)
    _check_size("complete", n)
    tails, heads = np.triu_indices(n, 1)
    return _family("complete", (n,), n, (tails, heads, "a", a))


def complete_bipartite(m: object, n: object, a: object = 1) -> GraphData:
    """Each of the first m vertices joined to each of the next n."""
    m, n = to_count(m, "The m of complete_bipartite", 1), to_count(n, "The n of complete_bipartite", 1)
    _check_size("complete_bipartite", m, n)
    tails, heads = np.divmod(np.arange(m * n), n)
    return _family("complete_bipartite", (m, n), m + n, (tails, heads + m, "a", a))


def cycle(n: object, a: object = 1) -> GraphData:
    """A circle of n edges."""
    n = to_count(n, "The n of cycle", 1)
    _check_size("cycle", n)
    around = np.arange(n)
    return _family("cycle", (n,), n, (around, (around + 1) % n, "a", a))


def bouquet(n: object, a: object = 1) -> GraphData:
    """One vertex with n loops."""
    n = to_count(n, "The n of bouquet", 0)
    _check_size("bouquet", n)
    return _family("bouquet", (n,), 1, (np.zeros(n, dtype=int), np.zeros(n, dtype=int), "a", a))


def banana(n: object, a: object = 1) -> GraphData:
    """Two vertices joined by n parallel edges."""
    n = to_count(n, "The n of banana", 1)
    _check_size("banana", n)
    return _family("banana", (n,), 2, (np.zeros(n, dtype=int), np.ones(n, dtype=int), "a", a))


def theta(a: object = 1, b: object = 1, c: object = 1) -> GraphData:
    """Two vertices joined by three edges."""
    return _family("theta", (), 2, ([0], [1], "a", a), ([0], [1], "b", b), ([0], [1], "c", c))


def dumbbell(bridge: object = 1, left: object = 1, right: object = 1) -> GraphData:
    """A bridge with a loop at each end."""
    return _family(
        "dumbbell", (), 2, ([0], [1], "bridge", bridge), ([0], [0], "left", left), ([1], [1], "right", right)
    )


def wheel(n: object, spoke: object = 1, rim: object = 1) -> GraphData:
    """A circle of n vertices, each joined to the hub n + 1."""
    n = to_count(n, "The n of wheel", 1)
    _check_size("wheel", n)
    around = np.arange(n)
    return _family(
        "wheel", (n,), n + 1, (np.full(n, n), around, "spoke", spoke), (around, (around + 1) % n, "rim", rim)
    )


def prism(n: object, a: object = 1, b: object = 1) -> GraphData:
    """A ladder closed up: two circles of n edges of length a, and rungs of length b from i to n + i."""
    n = to_count(n, "The n of prism", 1)
    _check_size("prism", n)
    both, rungs = np.arange(2 * n), np.arange(n)
    return _family(
        "prism", (n,), 2 * n, (both, both // n * n + (both + 1) % n, "a", a), (rungs, rungs + n, "b", b)
    )


def hypercube(d: object, a: object = 1) -> GraphData:
    """The d-dimensional cube. Vertex v + 1 has the binary digits of v as coordinates."""
    d = to_count(d, "The d of hypercube", 0)
    _check_size("hypercube", d)
    tails, axes = np.nonzero(~np.arange(2**d)[:, None] >> np.arange(d) & 1)
    return _family("hypercube", (d,), 2**d, (tails, tails | 1 << axes, "a", a))


def petersen(a: object = 1) -> GraphData:
    """The Petersen graph: a pentagon 1…5, a pentagram 6…10, and spokes from i to i + 5."""
    five = np.arange(5)
    tails, heads = np.r_[five, five, five + 5], np.r_[(five + 1) % 5, five + 5, (five + 2) % 5 + 5]
    return _family("petersen", (), 10, (tails, heads, "a", a))


def _honeycomb(name: str, m: object, n: object) -> tuple[tuple[int, int], np.ndarray, np.ndarray]:
    """The two counts, and the ends of a hexagonal torus's edges, three to a cell."""
    m, n = to_count(m, f"The m of {name}", 1), to_count(n, f"The n of {name}", 1)
    _check_size(name, m, n)
    cells = np.arange(m * n).reshape(m, n)
    reached = np.stack([cells, np.roll(cells, -1, axis=0), np.roll(cells, -1, axis=1)], axis=-1)
    return (m, n), np.repeat(2 * cells.ravel(), 3), 2 * reached.ravel() + 1


def hexagonal_torus(m: object, n: object, a: object = 1) -> GraphData:
    """m × n cells of two vertices. The first of (i, j) meets the second of (i, j), (i+1, j) and (i, j+1)."""
    counts, tails, heads = _honeycomb("hexagonal_torus", m, n)
    return _family("hexagonal_torus", counts, len(tails) // 3 * 2, (tails, heads, "a", a))


def truncated_hexagonal_torus(m: object, n: object, a: object = 1, b: object = 1) -> GraphData:
    """A hexagonal torus with edges of length b, and a triangle of side a in place of each vertex."""
    name = "truncated_hexagonal_torus"
    counts, tails, heads = _honeycomb(name, m, n)
    corners, direction = np.arange(2 * len(tails)), np.arange(len(tails)) % 3
    sides = (corners, corners // 3 * 3 + (corners + 1) % 3, "a", a)
    return _family(name, counts, len(corners), sides, (3 * tails + direction, 3 * heads + direction, "b", b))


FAMILIES: dict[str, Callable[..., GraphData]] = {
    family.__name__: family
    for family in (
        ladder, complete, complete_bipartite, cycle, bouquet, banana, theta, dumbbell, wheel, prism,
        hypercube, petersen, hexagonal_torus, truncated_hexagonal_torus,
    )
}  # fmt: skip
