"""The kinds of matrix that give a graph. The user must say which is meant."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from pmg_magic.base.errors import FormatError, OptionError, caution, did_you_mean
from pmg_magic.base.wording import shown
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.matrices import from_adjacency_matrix, from_intersection_matrix, from_laplacian

from .keywords import MATRIX_KINDS
from .neighbours import Neighbours, by_position, from_neighbours, is_symmetric

_READERS: dict[str, Callable[..., GraphData]] = {
    "laplacian": from_laplacian,
    "intersection": from_intersection_matrix,
    "adjacency": from_adjacency_matrix,
}
WHICH_MATRIX = (
    "`laplacian` (an entry −c is one edge of length 1/c), "
    "or `intersection` or `adjacency` (an entry m is m edges of length 1)"
)


def matrix_reader(kind: str) -> Callable[..., GraphData]:
    if str(kind).lower() not in _READERS:
        raise OptionError(
            f"{shown(kind)} is no kind of matrix.{did_you_mean(str(kind), MATRIX_KINDS)} Say {WHICH_MATRIX}."
        )
    return _READERS[kind.lower()]


def bare_matrix(otherwise: str = "") -> FormatError:
    return FormatError(
        f"This is a matrix, and its kind must be said. Before it, put {WHICH_MATRIX}.{otherwise}"
    )


def other_adjacency(kind: str, rows: Sequence[Sequence[str]]) -> GraphData | None:
    """Besides a matrix, `adjacency` takes rows of digits such as 0110, and rows of neighbours."""
    if matrix_reader(kind) is not from_adjacency_matrix:
        return None
    if all(len(row) == 1 and len(row[0]) == len(rows) and not row[0].strip("01") for row in rows):
        return from_adjacency_matrix([list(row[0]) for row in rows])
    if all(len(row) == len(rows) for row in rows):
        # A complete graph's rows, each after its vertex, are square too. No matrix with a 0 can be mistaken.
        is_complete = len(rows) > 2 and all(len(set(row)) == len(rows) and "0" not in row for row in rows)
        if not is_complete or all(list(row) == [r[i] for r in rows] for i, row in enumerate(rows)):
            return None
    neighbours = metis_neighbours(rows) or neighbours_in(rows)
    if not neighbours:
        return None
    data = from_neighbours(neighbours)
    if by_position(rows) in (None, neighbours):
        return data
    return data.noting(
        caution(
            "The first number of each row was read as its vertex, but may be a neighbour. "
            "To be sure, write each row as 1: 2 3 4."
        )
    )


def neighbours_in(rows: Sequence[Sequence[str]]) -> Neighbours | None:
    """Rows of neighbours, with or without their own vertex in front."""
    labelled = {row[0]: row[1:] for row in rows if row}
    return labelled if len(labelled) == len(rows) and is_symmetric(labelled) else by_position(rows)


def metis_neighbours(rows: Sequence[Sequence[str]]) -> Neighbours | None:
    """METIS has the numbers of vertices and edges, and then a row of neighbours for each vertex."""
    if not rows or rows[0][:1] != [str(len(rows) - 1)] or "".join(rows[0][2:]).strip("0"):
        return None
    return by_position(rows[1:]) if rows[0][1:2] == [str(sum(map(len, rows[1:])) // 2)] else None
