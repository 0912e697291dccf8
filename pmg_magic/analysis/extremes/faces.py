"""The centres of the faces of the simplex of lengths: some edges have length 1, and the rest are contracted.

A minimum often lies at or near such a point, in a basin so narrow that descents from inside miss it. The
typical one is a cut, whose edges join the two vertices that its sides are contracted to.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from pmg_magic.core.engines.floats.circuit import FloatArray

from .gradients import PerLength

#: A row for each face, which is true at the edges that are kept.
Faces = NDArray[np.bool_]

#: Up to this many edges, every face is tried.
MOST_EDGES_FOR_ALL = 13
# Values are good to about 7 digits, so those that agree to 6 are taken for one face and its mirror images.
_DIGITS = 6
# What the search may spend for each unit of its width, where a face costs the cube of the number of vertices.
_WORK = 10**8


def lowest_faces(function: PerLength, width: int) -> Faces:
    """Up to `width` faces with the lowest distinct values that were found, the lowest first."""
    edge_count = len(function.incidence)
    if edge_count > MOST_EDGES_FOR_ALL:
        return _searched(function, width)
    faces = (np.arange(1, 2**edge_count)[:, None] >> np.arange(edge_count)) % 2 == 1
    return faces[_lowest(function.at_faces(faces), width)]


def _lowest(values: FloatArray, count: int) -> NDArray[np.intp]:
    order = np.argsort(values, kind="stable")
    rounded = np.round(values[order] / max(1.0, abs(values[order[0]])), _DIGITS)
    return order[np.unique(rounded, return_index=True)[1][:count]]


def _searched(function: PerLength, width: int) -> Faces:
    """A beam search. A move switches one edge, or all the edges at a vertex, which takes a cut to a cut."""
    edge_count, vertex_count = function.incidence.shape
    stars = function.incidence.T != 0
    moves = np.vstack([stars, np.eye(edge_count, dtype=bool)])
    allowance = width * _WORK // max(vertex_count, 20) ** 3
    seen = {bytes(edge_count)}  # with no edge there is no length
    found = []
    # Cuts are searched by themselves first, as larger faces would crowd out the steps that lead to them.
    for candidates, steps in ((stars, stars), (np.vstack([moves, ~moves]), moves)):
        beam, values = candidates[:0], np.zeros(0)
        while allowance > 0:
            new = {key: face for face in candidates if (key := face.tobytes()) not in seen}
            if not new:
                break
            seen.update(new)
            faces = np.array(list(new.values())[:allowance])
            allowance -= len(faces)
            beam, values = np.vstack([beam, faces]), np.concatenate([values, function.at_faces(faces)])
            best = _lowest(values, width)
            beam, values = beam[best], values[best]
            candidates = (beam[:, None] ^ steps).reshape(-1, edge_count)
        found.append(beam)
    faces = np.vstack(found)
    return faces[_lowest(function.at_faces(faces), width)]
