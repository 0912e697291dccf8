"""The leading term of a formula as n grows."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import arb, ctx, fmpz_mpoly

from pmg_magic.algebra.rational_functions import RationalFunction

from .functions import Exponents, N, Point, collected, highest, substituted, uses, with_n
from .letters import Letters

#: Where rates of growth are compared. Both matter if a base depends on n.
FAR, FARTHER = 10**20, 10**40
PRECISION = 1500


class Leading(NamedTuple):
    """coefficient · n^power · base^k, where n = offset + stride·k."""

    coefficient: RationalFunction
    power: Fraction
    base: RationalFunction
    trend: int  # 1 if it grows without bound, −1 if it tends to 0, and 0 if it tends to the coefficient


class _UndecidedError(Exception):
    """No one term is seen to outgrow the others."""


def rates(letters: Letters, point: Point) -> list[arb]:
    """log |root| for each of the letters' exponentials."""
    found = [abs(letters.size(base, point)).log() for base, _, _ in letters.powers.values()]
    for sequence in letters.sequences:
        greatest = max((abs(root) for root in sequence.recurrent.roots(point)), key=lambda size: size.mid())
        found += [greatest.log()] * len(sequence.shifts)
    return found


def rate_of(monomial: Exponents, logarithms: Sequence[arb]) -> arb:
    return sum(
        (rate * exponent for rate, exponent in zip(logarithms, monomial, strict=True) if exponent), arb(0)
    )


def leading_term(value: RationalFunction, letters: Letters, points: Sequence[Point]) -> Leading | None:
    """None if it cannot be told, as where it depends on the values of the symbols."""
    if not value:
        return Leading(value, Fraction(0), value + 1, trend=0)
    with ctx.workprec(PRECISION):
        try:
            return _Growth(letters, points).leading(value)
        except _UndecidedError:
            return None


class _Growth:
    """Which exponential is the greatest is decided in ball arithmetic, and must not vary among `points`."""

    def __init__(self, letters: Letters, points: Sequence[Point]) -> None:
        self.letters, self.points = letters, [with_n(point, FAR) for point in points]
        self.rates = [[rates(letters, with_n(point, n)) for n in (FAR, FARTHER)] for point in points]

    def leading(self, value: RationalFunction) -> Leading:
        letters = self.letters
        along_root = {
            index: letters.generator(sequence.root) ** shift * letters.generator(sequence.shifts[0])
            for sequence in letters.sequences
            for shift, index in enumerate(sequence.shifts)
        }
        value = substituted(value, along_root)
        (top, above), (bottom, below) = self._greatest(value.numerator), self._greatest(value.denominator)
        (numerator, power), (denominator, lost) = self._algebraic(above), self._algebraic(below)
        coefficient, power = letters.reduced(numerator * letters.inverse(denominator)), power - lost
        base = letters.ring.convert(1)
        if top == bottom:
            return Leading(coefficient, power, base, trend=(power > 0) - (power < 0))
        exponents = dict(
            zip(letters.exponentials, (a - b for a, b in zip(top, bottom, strict=True)), strict=True)
        )
        for index, exponent in exponents.items():
            if exponent and not self._is_steady(index):
                raise _UndecidedError
            if exponent:
                factor, _, shift = letters.powers[index]
                base = letters.reduced(base * self._power(factor, exponent))
                coefficient = letters.reduced(coefficient * self._power(factor, exponent * shift))
        if not (self._outgrows(top, bottom) or self._outgrows(bottom, top)):
            raise _UndecidedError
        trend = 1 if self._outgrows(top, bottom) else -1
        return Leading(coefficient, power, base, trend)

    def _is_steady(self, index: int) -> bool:
        """Whether an exponential is the power of one positive number."""
        power = self.letters.powers.get(index)
        if power is None or power.base == -1:
            return False
        varying = [i for i, d in self.letters.radicals.items() if d.degrees()[self.letters.n] > 0]
        return not any(uses(power.base, i) for i in (self.letters.n, *varying))

    def _power(self, base: RationalFunction, exponent: int) -> RationalFunction:
        return (base if exponent > 0 else self.letters.inverse(base)) ** abs(exponent)

    def _outgrows(self, first: Exponents, second: Exponents) -> bool:
        """Whether the quotient grows faster than every power of n. That of (1 + 1/n)ⁿ and 1 does not."""
        for far, farther in self.rates:
            gap, later_gap = (rate_of(first, at) - rate_of(second, at) for at in (far, farther))
            if not (gap > 0 and later_gap * FARTHER > gap * FAR * 10):
                return False
        return True

    def _greatest(self, polynomial: fmpz_mpoly) -> tuple[Exponents, fmpz_mpoly]:
        groups = collected(polynomial, self.letters.exponentials)
        top = max(groups, key=lambda monomial: rate_of(monomial, self.rates[0][0]).mid())
        if not all(self._outgrows(top, other) for other in groups if other != top):
            raise _UndecidedError
        exponents = dict(zip(self.letters.exponentials, top, strict=True))
        for sequence in self.letters.sequences:
            if exponents[sequence.shifts[0]] == 0:
                continue
            varies = any(uses(coefficient, N) for coefficient in sequence.recurrent.polynomial)
            # Below the degree of the root's polynomial, no sum of its powers is 0 in disguise.
            if varies or groups[top].degrees()[sequence.root] >= len(sequence.shifts):
                raise _UndecidedError
            for point in self.points:
                first, second, *_ = sorted(sequence.recurrent.roots(point), key=lambda root: -abs(root).mid())
                if not first.real > abs(second):
                    raise _UndecidedError
        return top, groups[top]

    def _algebraic(self, polynomial: fmpz_mpoly) -> tuple[RationalFunction, Fraction]:
        """The leading coefficient and power of a polynomial in n and in square roots that may hold n."""
        coefficient, power = self._highest(polynomial)
        if coefficient:
            return coefficient, power
        # The highest terms of p + q√D cancel, so those of p − q√D do not. Their product has no root.
        letters = self.letters
        varying = [index for index, d in letters.radicals.items() if d.degrees()[letters.n] > 0]
        if len(varying) != 1:
            raise _UndecidedError
        conjugate = 2 * polynomial.subs({varying[0]: 0}) - polynomial
        norm = letters.reduced(letters.ring.polynomial(polynomial * conjugate)).numerator
        (above, power), (below, lost) = self._highest(norm), self._highest(conjugate)
        if not (above and below):
            raise _UndecidedError
        return letters.reduced(above * letters.inverse(below)), power - lost

    def _highest(self, polynomial: fmpz_mpoly) -> tuple[RationalFunction, Fraction]:
        letters, ring = self.letters, self.letters.ring
        factors = [(ring.convert(1), Fraction(1)), *map(self._root_of, letters.radicals.values())]
        by_power: dict[Fraction, RationalFunction] = {}
        for exponents, rest in collected(polynomial, [letters.n, *letters.radicals]).items():
            term, power = ring.polynomial(rest), Fraction(0)
            for (number, degree), exponent in zip(factors, exponents, strict=True):
                term, power = term * number**exponent, power + degree * exponent
            by_power[power] = term + by_power.get(power, 0)
        power = max(by_power)
        return letters.reduced(by_power[power]), power

    def _root_of(self, radicand: fmpz_mpoly) -> tuple[RationalFunction, Fraction]:
        """The leading coefficient and power of a square root."""
        leading, degree = highest(radicand, self.letters.n)
        root = self.letters.square_root(leading)
        signs = {self.letters.size(root, point) > 0 for point in self.points}
        if len(signs) > 1:
            raise _UndecidedError
        return root if signs.pop() else -root, Fraction(degree, 2)
