"""Elimination along the tree of a nested dissection, with one dense front for each part."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.progress import progress

from . import fronts
from .circuit import FloatArray, Mesh, Readings
from .dissection import dissect


@dataclass
class _Part:
    """The vertices from `start` to `stop`, in the order of elimination."""

    start: int
    stop: int
    vertices: Indices  # of its front: its own, then the later ones that it touches, the base last
    edges: slice  # those whose earlier end it owns
    cells: Indices  # where these edges lie in the flattened front
    children: list[tuple[int, Indices]]  # each with the places of its later vertices in this front

    @property
    def own(self) -> int:
        return self.stop - self.start


def solve_by_fronts(circuit: Mesh) -> Readings:
    count = circuit.vertex_count
    part_of, parents = dissect(circuit)
    # From here on, parts and vertices are numbered in the order of elimination: children first.
    last_part = len(parents) - 1
    part_of, parents = last_part - part_of, last_part - parents[::-1]
    part_of[circuit.base] = last_part + 1
    order = np.argsort(part_of, kind="stable")
    place = np.empty_like(order)
    place[order] = np.arange(count)
    tails, heads = place[circuit.tails], place[circuit.heads]
    earlier, later = np.minimum(tails, heads), np.maximum(tails, heads)
    edge_order = np.argsort(earlier)
    parts = _plan(np.cumsum(np.bincount(part_of))[:-1], parents, earlier[edge_order], later[edge_order])

    largest = max(len(part.vertices) for part in parts)
    stored = sum(part.own * len(part.vertices) for part in parts)
    fronts.enforce_front_size(max(largest, (stored / 3) ** 0.5))  # the one front that is as heavy as all
    work = 2 * sum(fronts.work(part.own, len(part.vertices)) for part in parts)
    with fronts.threads_for(largest), progress(work, "Eliminating") as advance:
        records = _eliminate(parts, circuit.conductances[edge_order], circuit.charges[order], advance)
        readings = _restore(parts, records, advance)
    along_edges = np.empty(len(edge_order))
    along_edges[edge_order] = readings.along_edges
    return Readings(along_edges, readings.to_base[place], readings.potential[place])


def _plan(stops: Indices, parents: Indices, earlier: Indices, later: Indices) -> list[_Part]:
    base = int(stops[-1])
    children: list[list[int]] = [[] for _ in range(len(stops) + 1)]
    parts: list[_Part] = []
    start = first_edge = 0
    for number, (stop, last_edge) in enumerate(np.stack([stops, earlier.searchsorted(stops)], 1).tolist()):
        edges = slice(first_edge, last_edge)
        passed_up = {child: parts[child].vertices[parts[child].own :] for child in children[number]}
        vertices = np.unique(
            np.concatenate([np.arange(start, stop), later[edges], *passed_up.values(), [base]])
        )
        cells = (earlier[edges] - start) * len(vertices) + vertices.searchsorted(later[edges])
        places = [(child, vertices.searchsorted(shared)) for child, shared in passed_up.items()]
        parts.append(_Part(start, stop, vertices, edges, cells, places))
        children[parents[number]].append(number)
        start, first_edge = stop, last_edge
    return parts


def _eliminate(
    parts: list[_Part], conductances: FloatArray, charges: FloatArray, advance: Callable[[float], None]
) -> list[fronts.Front]:
    records = []
    meshes_left: dict[int, FloatArray] = {}
    for number, part in enumerate(parts):
        size = len(part.vertices)
        mesh = np.zeros((size, size))
        mesh.ravel()[part.cells] = conductances[part.edges]
        for child, places in part.children:
            np.add.at(mesh.ravel(), (places[:, None] * size + places).ravel(), meshes_left.pop(child))
        front_charges = charges[part.vertices]
        records.append(fronts.eliminate(mesh, front_charges, part.own, advance))
        charges[part.vertices] = front_charges
        meshes_left[number] = mesh[part.own :, part.own :].flatten()
    return records


def _restore(parts: list[_Part], records: list[fronts.Front], advance: Callable[[float], None]) -> Readings:
    root = parts[-1]
    along_edges, to_base, potential = (
        np.empty(root.edges.stop),
        np.zeros(root.stop + 1),
        np.zeros(root.stop + 1),
    )
    known = {len(parts) - 1: np.zeros((1, 1))}
    for number in reversed(range(len(parts))):
        part = parts[number]
        resistances = np.empty((len(part.vertices), len(part.vertices)))
        resistances[part.own :, part.own :] = known.pop(number)
        front_potential = potential[part.vertices]
        records.pop().restore(resistances, front_potential, advance)
        along_edges[part.edges] = resistances.ravel()[part.cells]
        to_base[part.start : part.stop] = resistances[: part.own, -1]
        potential[part.start : part.stop] = front_potential[: part.own]
        for child, places in part.children:
            known[child] = resistances.take(places, axis=0).take(places, axis=1)
    return Readings(along_edges, to_base, potential)
