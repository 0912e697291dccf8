"""The kinds of number that formulas run over. Formulas see only arrays and the four operations."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import starmap
from operator import add
from typing import Generic, TypeAlias, TypeVar, cast

import numpy as np
from flint import fmpq

from pmg_magic.base.errors import OptionError
from pmg_magic.base.watch import checked

from . import scalars
from .indexed_values import IndexedValues
from .numbers import N, Number, V, Vector
from .rational_functions import RationalFunction, Ring
from .scalars import Scalar
from .values import decimal_context, to_decimal

N_co = TypeVar("N_co", bound=Number, covariant=True)
T = TypeVar("T")
_Summand: TypeAlias = Vector | np.ndarray | int

_NOISE = 1e-13


def object_array(entries: Iterable[object]) -> np.ndarray:
    return np.fromiter(entries, dtype=object)


def balanced(operation: Callable[[T, T], T], entries: list[T]) -> T:
    """Combine in pairs, so that exact operands stay of like size."""
    while len(entries) > 1:
        pairs = zip(entries[::2], entries[1::2], strict=False)
        entries = [*starmap(operation, checked(pairs)), *entries[len(entries) // 2 * 2 :]]
    return entries[0]


def entrywise(formula: Callable[..., object], first: np.ndarray, *others: Iterable[Number]) -> np.ndarray:
    """`formula` of the arrays' entries. Long numbers go one at a time, so that the watch sees them."""
    if first.dtype != object:
        return cast(np.ndarray, formula(first, *others))
    return object_array(starmap(formula, checked(zip(first, *others, strict=True))))


class TooFewDigitsError(Exception):
    """Raised by a formula that sees its floats cancel."""


class Field(Generic[N_co]):
    rounds = False

    def require_digits(self, total: _Summand, *terms: _Summand) -> None:
        """Raise TooFewDigitsError if floats, or any in an array, cancel too far in this sum."""

    def share_of(self, total: N, term: N) -> N:
        """A term whose rounding is that of `total`. In floats it must have digits of its own, or be 0."""
        return term

    def add(self, first: V, *others: V) -> V:
        """A sum of numbers or of arrays, whose terms may cancel."""
        total = sum(others, first)
        self.require_digits(total, first, *others)
        return total

    def convert(self, scalar: Scalar) -> N_co:
        raise NotImplementedError

    def whole(self, number: int) -> N_co:
        return self.convert(fmpq(number))

    def array(self, entries: IndexedValues) -> np.ndarray:
        return object_array(map(self.convert, checked(entries.values)))[entries.kinds]

    def integers(self, numbers: np.ndarray) -> np.ndarray:
        values, kinds = np.unique(numbers, return_inverse=True)
        return self.array(IndexedValues(tuple(map(fmpq, values.tolist())), kinds))

    def total(self, entries: np.ndarray) -> N_co:
        return balanced(add, [self.whole(0), *entries])


class Rationals(Field[fmpq]):
    def convert(self, scalar: Scalar) -> fmpq:
        return scalars.exact(scalar)


@dataclass
class Functions(Field[RationalFunction]):
    ring: Ring

    def convert(self, scalar: Scalar) -> RationalFunction:
        return self.ring.convert(scalar)


@dataclass
class Decimals(Field[Decimal]):
    """Plain multiprecision. `decimal` is written in C and, unlike FLINT, keeps a precision per thread."""

    digits: int
    rounds = True

    def convert(self, scalar: Scalar) -> Decimal:
        return decimal_context(self.digits).normalize(to_decimal(scalar, self.digits))


@dataclass
class Floats(Field[float]):
    spare_digits: int = 3  # that a sum may lose: the engine gives about 14, and 11 are promised
    rounds = True
    #: Products of a few numbers in this range neither overflow nor lose digits to underflow.
    RANGE = 1e100

    def require_digits(self, total: _Summand, *terms: _Summand) -> None:
        size, *term_sizes = (abs(cast(float, number)) for number in (total, *terms))
        if np.any(size * 10.0**self.spare_digits < sum(term_sizes)):
            raise TooFewDigitsError

    def share_of(self, total: N, term: N) -> N:
        if abs(cast(float, term)) < _NOISE * abs(cast(float, total)):
            return cast(N, 0.0)
        self.require_digits(term, total)
        return term

    def convert(self, scalar: Scalar) -> float:
        try:
            number = float(scalar if isinstance(scalar, float | fmpq) else to_decimal(scalar, 20))
        except OverflowError:
            number = math.inf
        if scalar != 0:
            self._require_range(abs(number), abs(number))
        return number

    def _require_range(self, least: float, greatest: float) -> None:
        if least < 1 / self.RANGE or greatest > self.RANGE:
            raise OptionError(
                "Floating point takes numbers from 1e-100 to 1e100, and this graph has one outside. "
                "Ask for digits (--digits 15) or for exact values (--mode exact)."
            )

    def array(self, entries: IndexedValues) -> np.ndarray:
        values = entries.values
        if not isinstance(values, np.ndarray):
            return np.array([self.convert(value) for value in values], dtype=float)[entries.kinds]
        if len(values):
            self._require_range(values.min(), values.max())
        return values[entries.kinds]

    def integers(self, numbers: np.ndarray) -> np.ndarray:
        return numbers.astype(float)

    def total(self, entries: np.ndarray) -> float:
        return float(entries.sum())  # NumPy adds in pairs
