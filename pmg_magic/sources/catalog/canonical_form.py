"""One numbering of the vertices for each isomorphism class of small multigraphs with a q.

The names of the stable graphs depend on which numbering this is, so it must never change.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

Pair: TypeAlias = tuple[int, int]


class Form(NamedTuple):
    q: tuple[int, ...]
    edges: tuple[Pair, ...]


def canonical_form(q: Sequence[int], edges: Sequence[Pair]) -> Form:
    """The graph renumbered, the same for isomorphic graphs: q falls, and the edges are sorted.

    Of the numberings that colour refinement leaves open, it is the one with the least list of edges.

    >>> canonical_form([0, 1], [(1, 0), (0, 0)])
    Form(q=(1, 0), edges=((0, 1), (1, 1)))
    """
    traits = [[-value, 0, 0] for value in q]  # then minus the valence, and minus the number of loops
    for u, v in edges:
        traits[u][1] -= 1
        traits[v][1] -= 1
        traits[u][2] -= u == v
    ordered = sorted(traits)
    links = [(u, v) for u, v in edges if u != v]
    least = min(
        sorted([(new[u], new[v]) if new[u] < new[v] else (new[v], new[u]) for u, v in edges])
        for new in _numberings([ordered.index(trait) for trait in traits], links)
    )
    return Form(tuple(sorted(q, reverse=True)), tuple(least))


def _numberings(colours: list[int], links: list[Pair]) -> Iterator[list[int]]:
    """A vertex's colour is the number of vertices before its class, so distinct colours are a numbering."""
    colours = _refined(colours, links)
    if len(set(colours)) == len(colours):
        yield colours
        return
    shared = min(colour for colour in colours if colours.count(colour) > 1)
    for chosen, colour in enumerate(colours):
        if colour == shared:
            split = [other + 1 if other == shared else other for other in colours]
            split[chosen] = shared
            yield from _numberings(split, links)


def _refined(colours: list[int], links: list[Pair]) -> list[int]:
    """Split classes by their neighbours' colours until none splits. Neighbours of early vertices go first."""
    count, bits = len(colours), len(links).bit_length()
    while len(set(colours)) < count:
        # One integer holds a vertex's colour, and below it how many neighbours it has of each colour.
        weights = [1 << bits * (count - 1 - colour) for colour in colours]
        signatures = [colour << bits * count for colour in colours]
        for u, v in links:
            signatures[u] -= weights[v]
            signatures[v] -= weights[u]
        finer = list(map(sorted(signatures).index, signatures))
        if finer == colours:
            break
        colours = finer
    return colours
