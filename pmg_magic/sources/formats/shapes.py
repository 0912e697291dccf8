"""Telling a matrix from a list of edges, when nothing but the values says which it is."""

from __future__ import annotations

from collections.abc import Sequence


def could_be_matrix(rows: Sequence[Sequence[object]], *, written_as_edges: bool = False) -> bool:
    """Whether the rows make a square that is wider than an edge, symmetric, or negative somewhere.

    Tuples are how edges are written, so those must be both symmetric and negative somewhere.
    """
    size = len(rows)
    if not size or any(len(row) != size for row in rows):
        return False
    if size not in (2, 3):
        return True
    texts = [[str(value).strip() for value in row] for row in rows]
    is_symmetric = all(texts[i][j] == texts[j][i] for i in range(size) for j in range(i))
    is_negative = any(text.startswith(("-", "−")) for row in texts for text in row)
    return is_symmetric and is_negative if written_as_edges else is_symmetric or is_negative
