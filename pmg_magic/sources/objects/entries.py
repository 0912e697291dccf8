"""The nonzero entries of a square matrix, whichever library holds it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.indexed_values import IndexedValues, Indices
from pmg_magic.algebra.scalars import ZERO, Scalar
from pmg_magic.algebra.syntax.expressions import Vocabulary
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import DisconnectedError, FormatError, explaining
from pmg_magic.base.wording import counted
from pmg_magic.core.graph.builder import enforce_edge_count

_MEND = "Give a square matrix, such as [[2, -2], [-2, 2]]."
_PRINTED_FLOAT = re.compile(r"\.[0-9]{12}")
_DOUBLE_ROUND_OFF, _SINGLE_ROUND_OFF = 1e-12, 1e-5


@dataclass(frozen=True)
class Entries:
    """Entry i is `values[i]`, at (`rows[i]`, `columns[i]`); they are in reading order."""

    size: int
    rows: Indices
    columns: Indices
    values: IndexedValues
    round_off: float = 0.0  # the relative error that the entries may carry
    labels: Sequence[object] | None = None

    @property
    def is_float(self) -> bool:
        return isinstance(self.values.values, np.ndarray)

    @property
    def floats(self) -> np.ndarray:
        """The entries, if they are floats."""
        return np.asarray(self.values.values)

    def place(self, index: int) -> str:
        return _place(self.rows[index], self.columns[index])

    def statement(self, index: int) -> str:
        return f"The entry in {self.place(index)} is {mention(self.values[index])}"

    def mirrors(self) -> Indices:
        """For each entry, the index of the one across the diagonal, or -1 if that is 0."""
        keys, wanted = self.rows * self.size + self.columns, self.columns * self.size + self.rows
        found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[found] == wanted, found, -1)

    def row_values(self) -> Iterator[list[Scalar]]:
        values, bounds = list(self.values), np.searchsorted(self.rows, np.arange(self.size + 1)).tolist()
        return (values[bounds[row] : bounds[row + 1]] for row in range(self.size))


def _place(row: int, column: int) -> str:
    return f"row {row + 1}, column {column + 1}"


def entries_of(matrix: Any) -> Entries:
    """From nested lists, NumPy, SciPy, pandas, SymPy or Sage."""
    if isinstance(matrix, Entries):
        return matrix
    if isinstance(matrix, type):
        raise FormatError(f"{matrix.__name__} is a class, not a matrix. {_MEND}")
    if hasattr(matrix, "iloc") and hasattr(matrix, "columns"):
        return replace(entries_of(matrix.to_numpy()), labels=_frame_labels(matrix))
    if hasattr(matrix, "tocoo"):
        size = _size(matrix.shape)
        sparse = matrix.tocoo(copy=True)
        sparse.sum_duplicates()
        return _from_arrays(size, sparse.row, sparse.col, sparse.data)
    if isinstance(matrix, np.ndarray):
        size, dense = _size(matrix.shape), np.asarray(matrix)
        if dense.dtype.kind not in "iuf":
            return entries_of(dense.tolist())
        rows, columns = np.nonzero(dense)
        return _from_arrays(size, rows, columns, dense[rows, columns])
    if hasattr(matrix, "todok"):
        return from_items(_size(matrix.shape), sorted(matrix.todok().items()))
    if hasattr(matrix, "nrows"):
        size = _size((matrix.nrows(), matrix.ncols()))
        if hasattr(matrix, "dict"):
            return from_items(size, sorted(matrix.dict().items()))
        return entries_of(matrix.tolist())
    lists = [_as_list(row) for row in _as_list(matrix)]
    size = len(lists)
    for number, row in enumerate(lists, 1):
        if len(row) != size:
            raise FormatError(
                f"The matrix has {counted(size, 'row')}, but row {number} has "
                f"{counted(len(row), 'value')}. {_MEND}"
            )
    items = (((i, j), value) for i, row in enumerate(lists) for j, value in enumerate(row))
    return from_items(_size((size, size)), items)


def _as_list(value: object) -> list[object]:
    if isinstance(value, str | bytes | Mapping | set) or not isinstance(value, Iterable):
        raise FormatError(f"Expected a matrix's rows, not a value of type {type(value).__name__}. {_MEND}")
    return list(value)


def _size(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1] or not shape[0]:
        raise FormatError(f"The matrix has the shape {' × '.join(map(str, shape)) or 'of a number'}. {_MEND}")
    return int(shape[0])


def _frame_labels(frame: Any) -> list[object] | None:
    plain = list(range(len(frame)))
    named = [names for names in (list(frame.columns), list(frame.index)) if names != plain]
    if len(named) == 2 and list(map(str, named[0])) != list(map(str, named[1])):
        raise FormatError("The rows and the columns are named differently. Put both in one order.")
    return named[0] if named else None


def _refuse_empty_rows(size: int, count: int) -> None:
    # A sparse matrix may declare any size, and nothing is to be allocated for it.
    if size > max(count, 1):
        raise DisconnectedError(
            f"The graph is not connected: most of the matrix's {size:,} rows are 0. "
            "Remove the rows and columns of vertices that have no edge."
        )


def _from_arrays(size: int, rows: np.ndarray, columns: np.ndarray, values: np.ndarray) -> Entries:
    if values.dtype.kind not in "iuf":
        raise FormatError(f"The matrix holds values of type {values.dtype}. Give real numbers.")
    if size > 10**6:
        _refuse_empty_rows(size, len(values))
    enforce_edge_count((len(values) - size) // 2)
    order = np.lexsort((columns, rows))
    order = order[values[order] != 0]
    rows, columns, values = rows[order].astype(np.intp), columns[order].astype(np.intp), values[order]
    if values.dtype.kind != "f":
        distinct, kinds = np.unique(values, return_inverse=True)
        return Entries(size, rows, columns, IndexedValues(tuple(map(fmpq, distinct.tolist())), kinds))
    if not np.isfinite(values).all():
        index = np.flatnonzero(~np.isfinite(values))[0]
        place = _place(rows[index], columns[index])
        raise FormatError(f"The entry in {place} is {values[index]}. Give a finite number.")
    is_short = values.dtype.itemsize < 8
    floats = (values.astype(str) if is_short else values).astype(float)  # a float32 0.1 means 0.1
    round_off = _SINGLE_ROUND_OFF if is_short else _DOUBLE_ROUND_OFF
    return Entries(size, rows, columns, IndexedValues(floats, np.arange(len(floats))), round_off)


def _fits_a_float(value: Scalar) -> bool:
    return isinstance(value, float) or (isinstance(value, fmpq) and value.height_bits() < 1000)


def from_items(size: int, items: Iterable[tuple[tuple[int, int], object]]) -> Entries:
    vocabulary = Vocabulary()
    known: dict[tuple[type, str | float], Scalar] = {}
    places, values = [], []
    for place, given in items:
        key = (type(given), given) if isinstance(given, str | int | float) else None
        value = known.get(key) if key else None
        if value is None:
            with explaining(f"The entry in {_place(*place)}", kind=FormatError):
                value = to_scalar(given, vocabulary)
            value = ZERO if scalars.sign(value) == 0 else value
            if key:
                known[key] = value
        if value is not ZERO:
            places.append(place)
            values.append(value)
    vocabulary.refuse_ambiguity()
    if size > 10**6:
        _refuse_empty_rows(size, len(values))
    rows, columns = np.array(places, dtype=np.intp).reshape(-1, 2).T
    indexed = IndexedValues.of(values)
    has_floats = any(isinstance(value, float) for value in indexed.values)
    if has_floats and all(map(_fits_a_float, indexed.values)):
        return _from_arrays(size, rows, columns, np.array(list(indexed.map(float))))
    was_float = has_floats or any(kind is str and _PRINTED_FLOAT.search(str(given)) for kind, given in known)
    return Entries(size, rows, columns, indexed.map(scalars.exact), _DOUBLE_ROUND_OFF if was_float else 0.0)
