"""Elimination along the tree of a nested dissection, with one dense front for each part."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.progress import progress

from . import fronts
from .circuit import FloatArray, Mesh, Readings, grouping_order
from .dissection import dissect
from .tree import TreePart, plan


class _Record(NamedTuple):
    """What the way back needs of a part."""

    front: fronts.Front
    cells: Indices  # where its edges lie in the flattened front
    places: list[Indices]  # for each child, where its later vertices lie in this front


def solve_by_fronts(circuit: Mesh) -> Readings:
    count = circuit.vertex_count
    part_of, parents = dissect(circuit)
    # From here on, parts and vertices are numbered with the children first.
    last_part = len(parents) - 1
    part_of, parents = last_part - part_of, last_part - parents[::-1]
    part_of[circuit.base] = last_part + 1
    order = grouping_order(part_of)
    place = np.empty_like(order)
    place[order] = np.arange(count)
    tails, heads = place[circuit.tails], place[circuit.heads]
    earlier, later = np.minimum(tails, heads), np.maximum(tails, heads)
    edge_order = grouping_order(part_of[order][earlier])
    ordered = Mesh(
        earlier[edge_order],
        later[edge_order],
        circuit.conductances[edge_order],
        circuit.charges[order],
        count - 1,
    )
    parts = plan(np.cumsum(np.bincount(part_of))[:-1], parents, ordered.tails, ordered.heads)

    largest = max(part.size for part in parts)
    stored = sum(len(part.own) * part.size for part in parts)
    fronts.enforce_front_size(max(largest, (stored / 3) ** 0.5))  # the one front that is as heavy as all
    work = 2 * sum(part.work for part in parts)
    with fronts.threads_for(largest), progress(work, "Eliminating") as advance:
        readings = _restore(ordered, parts, _eliminate(ordered, parts, advance), advance)
    along_edges = np.empty(len(edge_order))
    along_edges[edge_order] = readings.along_edges
    return Readings(along_edges, readings.to_base[place], readings.potential[place])


def _eliminate(circuit: Mesh, parts: list[TreePart], advance: Callable[[float], None]) -> list[_Record]:
    records = []
    charges = circuit.charges.copy()
    place = np.empty(circuit.vertex_count, dtype=np.intp)  # in the present front
    meshes_left: dict[TreePart, list[FloatArray]] = {}
    room = np.empty(max(part.size for part in parts) ** 2)  # reused, as fresh memory is slow to touch
    for part in parts:
        vertices, size = np.concatenate([part.own, part.later]), part.size
        place[vertices] = np.arange(size)
        cells = place[circuit.tails[part.edges]] * size + place[circuit.heads[part.edges]]
        mesh = room[: size**2].reshape(size, size)
        mesh.fill(0)
        mesh.ravel()[cells] = circuit.conductances[part.edges]
        places = [place[child.later] for child in part.children]
        for child, shared in zip(part.children, places, strict=True):
            _add_strips(mesh, shared, meshes_left.pop(child))
        front_charges = charges[vertices]
        front, meshes_left[part] = fronts.eliminate(mesh, front_charges, len(part.own), advance)
        charges[vertices] = front_charges
        records.append(_Record(front, cells, places))
    return records


def _add_strips(mesh: FloatArray, places: Indices, strips: list[FloatArray]) -> None:
    for strip in strips:
        cells = places[: len(strip), None] * len(mesh) + places
        np.add.at(mesh.ravel(), cells.ravel(), strip.ravel())
        places = places[len(strip) :]


def _restore(
    circuit: Mesh, parts: list[TreePart], records: list[_Record], advance: Callable[[float], None]
) -> Readings:
    along_edges = np.empty(len(circuit.tails))
    to_base, potential = np.zeros(circuit.vertex_count), np.zeros(circuit.vertex_count)
    known = {
        parts[-1]: (np.zeros((1, 1)), np.zeros(1, dtype=np.intp))
    }  # the parent's front, and places in it
    for part in reversed(parts):
        front, cells, places = records.pop()
        own = len(part.own)
        resistances = np.empty((part.size, part.size))
        _copy_strips(*known.pop(part), resistances[own:, own:])
        front_potential = potential[np.concatenate([part.own, part.later])]
        front.restore(resistances, front_potential, advance)
        along_edges[part.edges] = resistances.ravel()[cells]
        to_base[part.own] = resistances[-1, :own]
        potential[part.own] = front_potential[:own]
        for child, shared in zip(part.children, places, strict=True):
            known[child] = resistances, shared
    return Readings(along_edges, to_base, potential)


def _copy_strips(source: FloatArray, places: Indices, target: FloatArray) -> None:
    for first in range(0, len(places), fronts.STRIP_ROWS):
        rows = slice(first, first + fronts.STRIP_ROWS)
        target[rows] = source.take(places[rows], axis=0).take(places, axis=1)
