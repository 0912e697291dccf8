"""Signs that a table without a header is not a list of edges, though it can be read as one.

Each test takes all the rows, also those that are comments.
"""

from __future__ import annotations

from collections import Counter
from typing import TypeAlias

from .cells import is_number
from .matrix_kinds import metis_neighbours, neighbours_in

Rows: TypeAlias = list[list[str]]


def _content(rows: Rows) -> Rows:
    return [row for row in rows if not row[0].startswith(("#", "%"))]


def like_tgf(rows: Rows) -> bool:
    """Vertices with their labels, a lone #, and edges between those vertices."""
    if ["#"] not in rows:
        return False
    middle = rows.index(["#"])
    vertices, edges = {row[0] for row in rows[:middle]}, rows[middle + 1 :]
    return len(vertices) == middle and bool(edges) and all(vertices.issuperset(row[:2]) for row in edges)


def like_lgl(rows: Rows) -> bool:
    """# and a vertex, above its neighbours with their weights."""
    if rows[0][0] != "#" or any(len(row) > 2 for row in rows):
        return False
    cells = {cell for row in _content(rows) for cell in row}
    return any(row[0] == "#" and (row[-1] in cells or row[-1].isdecimal()) for row in rows)


def like_sif(rows: Rows) -> bool:
    """A vertex, one of a few types of interaction, and more vertices."""
    rows = _content(rows)
    if len(rows) < 2 or any(len(row) < 3 or is_number(row[1]) for row in rows):
        return False
    types, tails = {row[1] for row in rows}, {row[0] for row in rows}
    heads = {cell for row in rows for cell in row[2:]}
    is_linked = bool(tails & heads) and not all(map(is_number, heads - tails or ["p"]))
    return types.isdisjoint(tails | heads) and (is_linked or types <= {"pp", "pd", "interacts"})


def like_metis(rows: Rows) -> bool:
    rows = _content(rows)
    if (
        len(rows) < 2
        or rows[0][0] != str(len(rows) - 1)
        or len(rows[0]) != 3
        or rows[0][2].lstrip("0") != "1"
    ):
        return bool(metis_neighbours(rows))
    return bool(metis_neighbours([rows[0][:2], *(row[::2] for row in rows[1:])]))  # with weights


def like_matrix_market(rows: Rows) -> bool:
    """The size of a square matrix and the number of its entries, and then those."""
    rows = _content(rows)
    return (
        len(rows) > 2
        and rows[0] == [rows[0][0], rows[0][0], str(len(rows) - 1)]
        and rows[0][0] == str(len({cell for row in rows[1:] for cell in row[:2]}))
    )


def like_dimacs(rows: Rows) -> bool:
    """The lines `e u v` of edges, perhaps with weights and with comments `c …`, but without the line `p`."""
    rows = [row for row in _content(rows) if row[0] != "c"]
    return bool(rows) and all(
        row[0] == "e" and len(row) >= 3 and row[1].isdecimal() and row[2].isdecimal() for row in rows
    )


def like_neighbours(rows: Rows) -> bool:
    # As edges, rows of two neighbours give a cycle of the same length, or are not connected.
    rows = _content(rows)
    return any(len(row) > 2 for row in rows) and bool(neighbours_in(rows))


def like_named_rows(rows: Rows) -> bool:
    """No name repeats in the first column, and only the other two give a graph without leaves."""
    rows = [row for row in _content(rows) if len(row) == 3]
    if len(rows) < 3 or len({row[0] for row in rows}) < len(rows):
        return False
    if len({row[1] for row in rows}) == len(rows):  # a path or a cycle either way
        return False
    first, last = (Counter(cell for row in rows for cell in row[i : i + 2]) for i in (0, 1))
    is_joined = not {row[1] for row in rows}.isdisjoint(row[2] for row in rows) or len(last) == 2
    return is_joined and 1 in first.values() and 1 not in last.values()
