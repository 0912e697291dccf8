"""A long sequence of scalars of which few are distinct."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar, cast

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from . import scalars
from .lazy_sympy import is_expression, sympy
from .scalars import Scalar

Indices: TypeAlias = NDArray[np.intp]

if TYPE_CHECKING:
    import typing_extensions

    # Only from Python 3.13 on does typing's TypeVar take a default.
    T = typing_extensions.TypeVar("T", default=Scalar, covariant=True)
else:
    T = TypeVar("T", covariant=True)
U = TypeVar("U")


def _without_numpy(value: U) -> U:
    """NumPy's floats are no scalars: a comparison gives no `bool`, and an overflow only a warning."""
    return cast(U, float(value)) if isinstance(value, np.float64) else value


@dataclass(frozen=True, eq=False)
class IndexedValues(Generic[T]):
    """A sequence of scalars, stored as the values that occur and an index into them for each entry.

    A million edges of two lengths then cost two conversions. `values` is a tuple or an array of floats.
    """

    values: tuple[T, ...] | np.ndarray
    kinds: Indices

    def __post_init__(self) -> None:
        # A tuple that was filled from an array holds NumPy's floats.
        if isinstance(self.values, tuple) and np.float64 in set(map(type, self.values)):
            object.__setattr__(self, "values", tuple(map(_without_numpy, self.values)))

    @staticmethod
    def of(entries: Iterable[Scalar]) -> IndexedValues:
        entries = list(entries)  # keeps them alive, so that their ids stay theirs
        values = {id(entry): entry for entry in entries}
        kind_of = {key: kind for kind, key in enumerate(values)}
        return IndexedValues(
            tuple(values.values()), np.array([kind_of[id(e)] for e in entries], dtype=np.intp)
        )

    @staticmethod
    def constant(value: Scalar, count: int) -> IndexedValues:
        return IndexedValues((value,) if count else (), np.zeros(count, dtype=np.intp))

    def __len__(self) -> int:
        return len(self.kinds)

    def __getitem__(self, index: int) -> T:
        return _without_numpy(self.values[self.kinds[index]])

    def __iter__(self) -> Iterator[T]:
        return map(self.distinct().__getitem__, self.kinds.tolist())

    def distinct(self) -> Sequence[T]:
        """`values`, each as a scalar."""
        return self.values.tolist() if isinstance(self.values, np.ndarray) else self.values

    def map(self, function: Callable[[T], U]) -> IndexedValues[U]:
        return IndexedValues(tuple(map(function, self.distinct())), self.kinds)

    def counted(self) -> Iterator[tuple[T, int]]:
        return zip(self.distinct(), np.bincount(self.kinds).tolist(), strict=True)

    def total(self: IndexedValues) -> Scalar:
        return scalars.add(scalars.multiply(value, fmpq(count)) for value, count in self.counted())

    @cached_property
    def expressions(self) -> list[sympy.Expr]:
        """The values that are neither rationals nor floats."""
        if isinstance(self.values, np.ndarray):
            return []
        return [value for value in self.values if is_expression(value)]
