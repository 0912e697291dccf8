"""Every stable graph of a genus: the trivalent ones from the genus below, and the rest by contraction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from flint import fmpq

from pmg_magic.algebra.conversion import to_count
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.symbols import edge_symbols
from pmg_magic.base.errors import OptionError, brief
from pmg_magic.base.limits import enforce
from pmg_magic.base.progress import job, progress
from pmg_magic.core.graph.blocks import bridges
from pmg_magic.core.graph.data import GraphData

from .canonical_form import Form, Pair, canonical_form

#: How many stable graphs there are of each genus (OEIS A174224).
COUNTS = {2: 7, 3: 42, 4: 379, 5: 4555, 6: 69808}


def stable_graphs(
    genus: int, *, trivalent: bool = False, bridgeless: bool = False, edges: int | None = None
) -> list[GraphData]:
    """Each stable pm-graph of a genus, once up to isomorphism, in order of their number of edges."""
    genus = to_count(genus, "The genus of stable_graphs", 2)
    enforce("stable_genus", genus, "The genus is too high to list its stable graphs", "Choose a lower one.")
    trivalent, bridgeless = _to_flag(trivalent, "trivalent"), _to_flag(bridgeless, "bridgeless")
    most = 3 * genus - 3
    wanted = set(range(most if trivalent else 0, most + 1))
    if edges is not None:
        edges = to_count(edges, "The number of edges in stable_graphs", 0)
        if edges not in wanted:
            allowed = f"{most}, if it is trivalent" if trivalent else f"0 to {most}"
            raise OptionError(
                f"The number of edges of a stable graph of genus {genus} is {allowed}. Change it."
            )
        wanted = {edges}
    found: list[GraphData] = []
    with job():
        for edge_count, forms in _levels(genus, min(wanted)):
            if edge_count in wanted:
                found[:0] = [d for d in _named(genus, forms) if not (bridgeless and bridges(d))]
    return found


def _to_flag(value: Any, name: str) -> bool:
    if value not in (True, False):
        raise OptionError(f"{name} must be True or False, not {brief(repr(value))}.")
    return bool(value)


def _named(genus: int, forms: set[Form]) -> Iterator[GraphData]:
    ordered = sorted(forms, key=lambda form: (len(form.q), form))
    lengths = IndexedValues.of(edge_symbols(len(ordered[0].edges)))
    whole_numbers = [fmpq(value) for value in range(genus + 1)]
    palettes = {
        q: IndexedValues.of(whole_numbers[value] for value in q) for q in {form.q for form in ordered}
    }
    ends = np.array([form.edges for form in ordered], dtype=np.intp).reshape(len(ordered), len(lengths), 2)
    for index, (form, (tails, heads)) in enumerate(zip(ordered, ends.transpose(0, 2, 1).copy(), strict=True)):
        name, vertices = f"{genus}.{len(lengths)}.{index + 1}", range(1, len(form.q) + 1)
        yield GraphData(vertices, tails, heads, lengths, palettes[form.q], name, ("stable", (genus,)))


def _levels(genus: int, fewest_edges: int) -> Iterator[tuple[int, set[Form]]]:
    """The stable graphs with each number of edges, from the most to the fewest."""
    forms, most = _trivalent(genus), 3 * genus - 3
    yield most, forms
    with progress(most - fewest_edges, "Listing stable graphs") as advance:
        for edge_count in reversed(range(fewest_edges, most)):
            larger, forms = forms, set()
            for form in larger:
                forms.update(_contractions(form))
                advance(1 / len(larger))
            yield edge_count, forms


def _contractions(form: Form) -> Iterator[Form]:
    """A graph with some q > 0 comes from contracting a loop, so other edges matter only where q = 0."""
    q, edges = form
    for kept, gone in set(edges):
        if kept != gone and any(q):
            continue
        rest = list(edges)
        rest.remove((kept, gone))
        if kept == gone:
            yield canonical_form([value + (vertex == kept) for vertex, value in enumerate(q)], rest)
        else:
            new = [*range(gone), kept, *range(gone, len(q) - 1)]
            yield canonical_form(q[1:], [(new[u], new[v]) for u, v in rest])


def _trivalent(genus: int) -> set[Form]:
    """Removing an edge of a cycle, or a loop with its stem, leaves a trivalent graph of the genus below."""
    theta, dumbbell = [(0, 1)] * 3, [(0, 0), (0, 1), (1, 1)]
    forms = {canonical_form([0, 0], edges) for edges in (theta, dumbbell)}
    for _ in range(2, genus):
        smaller, forms = forms, set()
        with progress(len(smaller), "Listing trivalent graphs") as advance:
            for q, edges in smaller:
                forms.update(canonical_form([*q, 0, 0], larger) for larger in _extensions(edges, len(q)))
                advance(1)
    return forms


def _extensions(edges: Sequence[Pair], vertex_count: int) -> Iterator[list[Pair]]:
    u, v = vertex_count, vertex_count + 1
    for edge in set(edges):
        yield [*_subdivided(edges, edge, u), (u, v), (v, v)]
    for first, second in combinations_with_replacement(range(len(edges)), 2):
        second_edge = (u, edges[first][1]) if first == second else edges[second]
        yield [*_subdivided(_subdivided(edges, edges[first], u), second_edge, v), (u, v)]


def _subdivided(edges: Sequence[Pair], edge: Pair, middle: int) -> list[Pair]:
    result = [*edges, (edge[0], middle), (middle, edge[1])]
    result.remove(edge)
    return result
