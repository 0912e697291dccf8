"""The exact inverse of what is left of a graph once elimination has made it dense."""

from __future__ import annotations

import numpy as np
from flint import fmpq, fmpq_mat

from pmg_magic.algebra.fields import Field, Floats, Rationals, object_array
from pmg_magic.base.watch import stage

_ONE_CALL_SIZE = 60
_COLUMNS_PER_CALL = 24


def invert_core(core: list[int], mesh: list[dict[int, fmpq]]) -> tuple[list[list[fmpq]], fmpq]:
    """The inverse and the determinant of the Laplacian's rows and columns `core`."""
    size = len(core)
    matrix = fmpq_mat([[sum(mesh[p].values()) if p == q else -mesh[p].get(q, 0) for q in core] for p in core])
    if size <= _ONE_CALL_SIZE:
        return matrix.inv().tolist(), matrix.det()
    # FLINT cannot be interrupted, so it gets a few columns at a time.
    rows: list[list[fmpq]] = []
    with stage(size, "Inverting the dense part") as advance:
        for start in range(0, size, _COLUMNS_PER_CALL):
            columns = range(start, min(size, start + _COLUMNS_PER_CALL))
            unit = fmpq_mat([[int(i == j) for j in columns] for i in range(size)])
            rows += matrix.solve(unit).transpose().tolist()
            advance(len(columns))
    return rows, matrix.det()


def inverse(matrix: np.ndarray, field: Field) -> np.ndarray:
    """The inverse of a whole matrix, as the paper takes it."""
    size = len(matrix)
    if isinstance(field, Floats):
        return np.linalg.inv(matrix)
    if isinstance(field, Rationals):
        return object_array(fmpq_mat(matrix.tolist()).inv().entries()).reshape(size, size)
    work = np.hstack([matrix, field.integers(np.eye(size, dtype=int).ravel()).reshape(size, size)])
    for column in range(size):  # Gauss–Jordan
        pivot = next(row for row in range(column, size) if work[row, column])
        work[[column, pivot]] = work[[pivot, column]]
        work[column] = work[column] / work[column, column]
        for row in range(size):
            if row != column and work[row, column]:
                work[row] = work[row] - work[column] * work[row, column]
    return work[:, size:]
