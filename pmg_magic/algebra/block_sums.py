"""Symbolic invariants in the form in which papers print them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import cast

from flint import fmpq

from .numbers import Number
from .rational_functions import Operand, RationalFunction


@dataclass(frozen=True, eq=False)
class BlockSum:
    """coefficient·ℓ + linear + Σ fractions: an invariant block by block, before it is made one fraction.

    `linear` comes from the bridges. Entry i of `fractions` belongs to the same block in every BlockSum of one
    graph. With `over_length` the whole is divided by ℓ.
    """

    length: RationalFunction
    coefficient: RationalFunction
    linear: RationalFunction
    fractions: tuple[RationalFunction, ...]
    over_length: bool = False

    def total_length(self) -> BlockSum:
        """ℓ itself, in the shape of this sum."""
        zero = self.length.ring.convert(0)
        return BlockSum(self.length, zero + 1, zero, (zero,) * len(self.fractions))

    def __add__(self, other: BlockSum | RationalFunction) -> BlockSum:
        if not isinstance(other, BlockSum):
            return replace(self, linear=self.linear + other)
        fractions = tuple(a + b for a, b in zip(self.fractions, other.fractions, strict=True))
        return BlockSum(
            self.length, self.coefficient + other.coefficient, self.linear + other.linear, fractions
        )

    def __mul__(self, factor: Number | int) -> BlockSum:
        fractions = tuple(fraction * factor for fraction in self.fractions)
        return BlockSum(self.length, self.coefficient * factor, self.linear * factor, fractions)

    def __sub__(self, other: BlockSum | RationalFunction) -> BlockSum:
        return self + other * -1

    def __truediv__(self, divisor: Number | int) -> BlockSum:
        return self * (self.length.ring.convert(1) / divisor)

    def combined(self, x: Operand, other: BlockSum, y: Operand, of_length: Operand) -> BlockSum:
        """x·self + y·other + of_length·ℓ, in one step. The three factors are of one type."""
        mine, theirs = self.coefficient.as_rational(), other.coefficient.as_rational()
        if mine is None or theirs is None or not isinstance(x, fmpq):
            coefficient = self.coefficient * x + other.coefficient * y + of_length
        else:
            coefficient = self.length.ring.convert(cast(fmpq, mine * x + theirs * y + of_length))
        pairs = zip(self.fractions, other.fractions, strict=True)
        return BlockSum(
            self.length,
            coefficient,
            self.linear * x + other.linear * y,
            tuple([one * x + two * y for one, two in pairs]),
        )

    def total(self) -> RationalFunction:
        whole = sum(self.fractions, self.coefficient * self.length + self.linear)
        return (whole / self.length if self.over_length else whole).tidy()
