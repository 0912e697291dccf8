"""When a claim that is proved on some graphs holds on every pm-graph of a genus.

Every pm-graph of genus g ≥ 2 is a limit of trivalent ones with q = 0, and the invariants, ℓ and the δᵢ are
continuous. So it is enough that all the trivalent graphs are there, each with a symbol for every edge.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from .checker import NAME, QUANTITY, Entry
from .symmetries import isomorphisms


def trivalent_mass(genus: int) -> Fraction:
    """Σ 1/|Aut| over the connected trivalent graphs of a genus, by Wick's formula.

    The 6k half-edges of 2k vertices can be paired in (6k − 1)!! ways, on which a group of order 6²ᵏ(2k)!
    acts. The logarithm of that series counts the connected graphs.

    >>> trivalent_mass(2) == Fraction(1, 12) + Fraction(1, 8)  # the theta graph and the dumbbell
    True
    """
    every = [Fraction(math.prod(range(1, 6 * k, 2)), 36**k * math.factorial(2 * k)) for k in range(genus)]
    connected = [Fraction(0)]
    for k in range(1, genus):
        in_parts = sum((i * connected[i] * every[k - i] for i in range(k)), Fraction(0))
        connected.append(every[k] - in_parts / k)
    return connected[-1]


def covers_genus(claim: str, graphs: Sequence[Entry], genus: int) -> bool:
    """The claim and the connected graphs are as in a certificate. No list of ours is trusted."""
    # A strict inequality, and one that counts edges or names a length, does not pass to a limit.
    passes = all(QUANTITY.fullmatch(x) and x not in ("edges", "vertices") for x in NAME.findall(claim))
    graphs = [graph for graph in graphs if graph["q"] == ["0"] * len(graph["q"]) and _is_generic(graph)]
    matrices = [_adjacency(graph) for graph in graphs if len(graph["q"]) == 2 * genus - 2]
    matrices = [a for a in matrices if all(sum(row) == 3 for row in a)]
    # There are at least this many. The symmetries of a few large graphs would be counted for nothing.
    if not (passes and "=" in claim and matrices and len(matrices) >= 2 ** (genus - 1)):
        return False
    mass = Fraction(0)
    for a in matrices:  # a graph that is there twice counts half each time
        of_edges = math.prod(math.factorial(count) for p, row in enumerate(a) for count in row[: p + 1])
        mass += Fraction(1, of_edges * sum(1 for b in matrices for _ in isomorphisms(a, b)))
    return mass == trivalent_mass(genus)


def _is_generic(graph: Entry) -> bool:
    return len({length for _, _, length in graph["edges"] if NAME.fullmatch(length)}) == len(graph["edges"])


def _adjacency(graph: Entry) -> list[list[int]]:
    """A loop counts twice."""
    ends = [end for u, v, _ in graph["edges"] for end in ((u, v), (v, u))]
    vertices = range(len(graph["q"]))
    return [[ends.count((p, s)) for s in vertices] for p in vertices]
