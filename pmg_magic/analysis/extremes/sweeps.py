"""A search on many graphs, among which are each other's faces, as among the stable graphs of a genus.

Setting an edge's length to 0 contracts it. So if all of a graph's contractions are searched anyway, its own
search can keep to the inside. And the invariants add over blocks, so that a graph of several blocks is
nowhere better than on one of them: it needs no search at all.
"""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.algebra import scalars
from pmg_magic.analysis.proofs.symmetries import isomorphisms
from pmg_magic.core.graph.blocks import blocks
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.catalog.canonical_form import Form, canonical_form

from .edges import EdgeSearch
from .goals import Extremum, Goal, best_of, extremum_at, require_searchable

_MOST_EDGES = 15  # the canonical form of a larger graph can be slow
_STARTS_INSIDE = 3


def faces_among(graphs: Sequence[GraphData]) -> list[tuple[int, ...]]:
    """For each graph, the places of its contractions, by edge; or nothing unless all of them are there."""
    counts = {data.edge_count for data in graphs if 0 < data.edge_count <= _MOST_EDGES}
    shapes = {
        place: _shape(data)
        for place, data in enumerate(graphs)
        if data.edge_count in counts
        and counts & {data.edge_count - 1, data.edge_count + 1}
        and not data.q.expressions
    }
    places = {canonical_form(*shape): place for place, shape in shapes.items()}
    found: list[tuple[int, ...]] = [()] * len(graphs)
    for place, shape in shapes.items():
        by_ends: dict[tuple[int, int], int] = {}
        for ends in dict.fromkeys(shape.edges):
            face = places.get(canonical_form(*_contraction(shape, shape.edges.index(ends))))
            if face is None:
                break
            by_ends[ends] = face
        else:
            found[place] = tuple(by_ends[ends] for ends in shape.edges)
    return found


def search_inside(data: GraphData, goal: Goal) -> EdgeSearch | None:
    """The part of the search that needs no other graph. None if there is nothing to find inside."""
    require_searchable(data, goal)
    if [len(block.edges) for block in blocks(data, [0] * data.vertex_count)] != [data.edge_count]:
        return None
    search = EdgeSearch(data, goal)
    search.descend_from_inside(goal.starts or _STARTS_INSIDE)
    return search


def with_faces(
    data: GraphData, inside: EdgeSearch | None, faces: Sequence[tuple[GraphData, Extremum]]
) -> Extremum:
    """The best of the inside and of the faces, which are given by edge."""
    edge = best_of([found for _, found in faces])[0]
    face, best = faces[edge]
    order = _matching(_contraction(_shape(data), edge), _shape(face))
    lengths = [best.lengths[other] for other in order]
    lengths.insert(edge, 0.0)
    if inside is not None:
        inside.descend_from(lengths)  # a narrow basin may lie just beside the face
        if inside.improves_on(best):
            return inside.extremum()
    if best.exact_lengths is None:
        return extremum_at(data, best.goal, lengths)
    exact = [scalars.from_sympy(best.exact_lengths[other]) for other in order]
    return extremum_at(data, best.goal, [*exact[:edge], scalars.ZERO, *exact[edge:]])


def _shape(data: GraphData) -> Form:
    return Form(tuple(int(value) for value in data.q), tuple(data.ends()))


def _contraction(shape: Form, edge: int) -> Form:
    (kept, gone), q = sorted(shape.edges[edge]), list(shape.q)
    rest = shape.edges[:edge] + shape.edges[edge + 1 :]
    if kept == gone:
        q[kept] += 1
        return Form(tuple(q), rest)
    new = [*range(gone), kept, *range(gone, len(q) - 1)]
    q[kept] += shape.q[gone]
    return Form(tuple(q[:gone] + q[gone + 1 :]), tuple((new[u], new[v]) for u, v in rest))


def _matching(shape: Form, other: Form) -> list[int]:
    """For each edge of `shape`, its number in the isomorphic `other`."""

    def matrix(of: Form) -> list[list[tuple[int, int]]]:
        ends, vertices = [sorted(edge) for edge in of.edges], range(len(of.q))
        return [[(ends.count(sorted((p, s))), of.q[p] if p == s else 0) for s in vertices] for p in vertices]

    image = next(isomorphisms(matrix(shape), matrix(other)))
    numbers: dict[frozenset[int], list[int]] = {}
    for number, edge in enumerate(other.edges):
        numbers.setdefault(frozenset(edge), []).append(number)
    return [numbers[frozenset((image[u], image[v]))].pop(0) for u, v in shape.edges]
