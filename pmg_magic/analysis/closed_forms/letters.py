"""The letters in which a rule is written: square roots, powers αⁿ, and named sequences.

They are further generators of a ring, so that a formula is a quotient of polynomials in which common
factors cancel. A quadratic recurrence is solved by radicals. A longer one keeps its sequence u_n.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from functools import reduce
from itertools import count
from typing import NamedTuple

from flint import arb, fmpq, fmpz, fmpz_mpoly

from pmg_magic.algebra.factoring import factored
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction, Ring

from .functions import N, Point, collected, highest, substituted, uses, value_at
from .guessing import irreducible
from .names import unused
from .sequences import Fit, Monic, Progression, Recurrent

_GREEK = ("alpha", "beta", "gamma", "kappa", "rho", "sigma", "omega", "xi", "eta", "zeta")
_EXPONENTS = (1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6)
_LONGEST_STRIDE, _FARTHEST_SHIFT = 12, 100
_SMOOTH_BITS = 24  # larger squares may stay under a root, as they are slow to find


class Power(NamedTuple):
    """base^(k + shift). A base that is short has no name."""

    base: RationalFunction
    name: str | None
    shift: int = 0


class NamedSequence(NamedTuple):
    """`shifts` are the generators u_k, u_{k+1}, …, and `root` is that for its greatest root."""

    name: str
    recurrent: Recurrent
    shifts: tuple[int, ...]
    root: int
    root_name: str


class Letters:
    """`radicals` and `powers` are by generator. The family's own generators come last, from `n` on.

    The first of `fits` is U.
    """

    def __init__(
        self, fits: Sequence[Fit], progression: Progression, point: Point, taken: Collection[str]
    ) -> None:
        recurrents: list[Recurrent] = []
        for fit in fits:
            recurrents += [u for u, _ in fit if u not in recurrents]
        self.family_ring = recurrents[0].initial[0].ring
        self.n = 1 + sum(4 * len(u.initial) for u in recurrents)
        self.ring = Ring((*(sympy.Dummy("x") for _ in range(self.n)), *self.family_ring.generators))
        self.radicals: dict[int, fmpz_mpoly] = {}
        self.powers: dict[int, Power] = {}
        self.sequences: list[NamedSequence] = []
        self._point, self._free = point, count()
        self._greek, self._latin = unused(_GREEK, taken), unused("uvwyz", taken)
        roots = [self._roots(u.polynomial) for u in recurrents]
        # Along n = offset + stride·k, αⁿ reads better than a power of α^stride, if there is such an α.
        finer = [
            self._finer(u.polynomial, found, progression.stride)
            for u, found in zip(recurrents, roots, strict=True)
        ]
        bases, offset = (finer, progression.offset) if all(finer) else (roots, 0)
        self.progression = Progression(0, 1) if all(finer) else progression
        # Units and small roots first, so that others are written as their multiples and powers.
        for base in sorted((base for found in bases for base in found), key=self._simplicity):
            self._power_of(base)
        self._shifts = [
            (u, self._shifts_of(u, found, [self._power_of(b) * self.inverse(b) ** offset for b in own]))
            for u, found, own in zip(recurrents, roots, bases, strict=True)
        ]

        for index in self.powers:
            self._centre(index, fits[0])

    @property
    def index(self) -> sympy.Expr:
        """k, the exponent of the powers and the index of the sequences, in terms of n."""
        return (self.family_ring.generators[N] - self.progression.offset) / self.progression.stride

    @property
    def exponentials(self) -> list[int]:
        return [*self.powers, *(index for sequence in self.sequences for index in sequence.shifts)]

    def generator(self, index: int) -> RationalFunction:
        return self.ring.polynomial(self.ring.context.gen(index))

    def lifted(self, function: RationalFunction) -> RationalFunction:
        """A function of the family's ring in this one."""
        context = self.ring.context
        own = context.gens()[self.n :]
        above, below = (
            part.compose(*own, ctx=context) for part in (function.numerator, function.denominator)
        )
        return RationalFunction(self.ring, above, below).tidy()

    def written(self, fit: Fit) -> RationalFunction:
        total = self.ring.convert(0)
        for sequence, weights in fit:
            shifts = next(shifts for known, shifts in self._shifts if known == sequence)
            for weight, shift in zip(weights, shifts, strict=True):
                total += self.lifted(weight) * shift
        return total

    def reduced(self, function: RationalFunction) -> RationalFunction:
        """Without squares of square roots."""
        above, below = function.numerator, function.denominator
        for index, radicand in self.radicals.items():
            relation = self.ring.context.gen(index) ** 2 - radicand
            above, below = above % relation, below % relation
        return self.ring.fraction(self.ring.reduced(above), self.ring.reduced(below))

    def inverse(self, number: RationalFunction) -> RationalFunction:
        """1/number, without square roots in its denominator."""
        result = self.ring.convert(1)
        for index in self.radicals:
            if number.numerator.degrees()[index] > 0:
                conjugate = self.ring.polynomial(2 * number.numerator.subs({index: 0}) - number.numerator)
                number, result = self.reduced(number * conjugate), self.reduced(result * conjugate)
        return result / number

    def square_root(self, polynomial: fmpz_mpoly) -> RationalFunction:
        """One of the two."""
        outside, radicand = _square_parts(polynomial)
        if radicand.is_one():
            return self.ring.polynomial(outside)
        index = next((i for i, known in self.radicals.items() if known == radicand), None)
        index = self.n - 1 - len(self.radicals) if index is None else index  # so that αⁿ leads a sum
        self.radicals[index] = radicand
        return self.ring.polynomial(outside) * self.generator(index)

    def parts(self, value: RationalFunction, indices: Sequence[int]) -> list[RationalFunction]:
        """Summands in lowest terms, each with one product of the generators `indices` in its numerator."""
        found = []
        for exponents, coefficient in sorted(collected(value.numerator, indices).items()):
            powers = (self.ring.context.gen(index) ** e for index, e in zip(indices, exponents, strict=True))
            found.append(self.ring.fraction(math.prod(powers, start=coefficient), value.denominator))
        return found

    def separated(self, polynomial: fmpz_mpoly) -> tuple[fmpz_mpoly, list[tuple[fmpz_mpoly, int]]]:
        """A factor without exponentials, and powers of ones with them. α²ⁿ − 1 stays whole."""
        plain = reduce(fmpz_mpoly.gcd, collected(polynomial, self.exponentials).values())
        sign, factors = factored(polynomial / plain)
        by_times: dict[int, fmpz_mpoly] = {}
        for factor, times in factors:
            if len(factor) > 1:
                by_times[times] = by_times.get(times, self.ring.one) * factor
        single = [(factor, times) for factor, times in factors if len(factor) == 1]
        return plain * sign, [*single, *((factor, times) for times, factor in by_times.items())]

    def has_radicals(self, function: RationalFunction) -> bool:
        return any(uses(function, index) for index in self.radicals)

    def size(self, number: RationalFunction, point: Point) -> arb:
        """The value of a function without exponentials, at a point of the family's ring."""
        whole_point = (*[fmpq(0)] * self.n, *point)

        def value(polynomial: fmpz_mpoly) -> arb:
            return arb(value_at(self.ring.polynomial(polynomial), whole_point))

        def with_radicals(polynomial: fmpz_mpoly) -> arb:
            total = arb(0)
            for exponents, coefficient in collected(polynomial, list(self.radicals)).items():
                powers = zip(self.radicals.values(), exponents, strict=True)
                total += math.prod((value(d).sqrt() ** e for d, e in powers if e), start=value(coefficient))
            return total

        return with_radicals(number.numerator) / with_radicals(number.denominator)

    def _roots(self, polynomial: Monic) -> list[RationalFunction]:
        """No roots, for a sequence that is better left as it is."""
        if len(polynomial) == 2:
            return [-self.lifted(polynomial[0])]
        if len(polynomial) > 3:
            return []
        constant, linear, _ = map(self.lifted, polynomial)
        discriminant = self.reduced(linear * linear - constant * 4)
        if not self.size(discriminant, self._point) > 0:
            return []
        product = self.ring.reduced(discriminant.numerator * discriminant.denominator)
        self.square_root(highest(product, self.n)[0])  # the limits will need this one
        root = self.square_root(product) / self.ring.polynomial(discriminant.denominator)
        return [self.reduced((root - linear) / 2), self.reduced((-root - linear) / 2)]

    def _finer(self, polynomial: Monic, roots: list[RationalFunction], stride: int) -> list[RationalFunction]:
        """For each root a number of its field whose power `stride` it is; or nothing."""
        if not roots or stride > _LONGEST_STRIDE:
            return []
        lower = [polynomial[0] * 0] * (len(roots) * stride)
        lower[::stride] = [-coefficient for coefficient in polynomial[:-1]]
        factors = [
            factor for factor, _ in irreducible(self.family_ring, lower) if len(factor) == len(polynomial)
        ]
        candidates = [root for factor in factors for root in self._roots(factor)]
        candidates.sort(key=lambda root: bool(self.size(root, self._point) < 0))
        found = [next((c for c in candidates if self.reduced(c**stride) == root), None) for root in roots]
        return [base for base in found if base] if all(found) else []

    def _centre(self, index: int, trees: Fit) -> None:
        """Shift an exponent if that shortens U. A ladder of n + 5 rungs has αⁿ⁺⁵ − α⁻ⁿ⁻⁵."""
        before, power = self.reduced(self.written(trees)), self.powers[index]
        groups = collected(before.numerator, [index])
        if len(self.exponentials) > 1 or len(groups) < 2 or power.base == -1:
            return
        high, low = max(groups), min(groups)
        ratio = self.size(self.ring.fraction(groups[high], groups[low]), self._point)
        steps = float(abs(ratio).log() / self.size(power.base, self._point).log()) / (high[0] - low[0])
        shift = round(steps) if abs(steps) < _FARTHEST_SHIFT else 0
        factor = (self.inverse(power.base) if shift > 0 else power.base) ** abs(shift)
        image = {index: self.generator(index) * self.reduced(factor)}

        def shifted(function: RationalFunction) -> RationalFunction:
            result = self.reduced(substituted(function, image))
            divisor = self.ring.polynomial(result.denominator.subs({index: 1}))
            return self.reduced(result * divisor * self.inverse(divisor))

        if len(repr(shifted(before))) < len(repr(before)):
            self.powers[index] = power._replace(shift=shift)
            self._shifts = [(u, [shifted(term) for term in own]) for u, own in self._shifts]

    def _simplicity(self, root: RationalFunction) -> tuple[bool, float]:
        is_unit = self.has_radicals(root) and self.inverse(root).denominator == root.denominator
        return not is_unit, abs(float(abs(self.size(root, self._point)).log()))

    def _power_of(self, root: RationalFunction) -> RationalFunction:
        """root^k, in the powers that there are, or as a new one."""
        if root == 1:
            return root
        if root != -1 and self.size(root, self._point) < 0:
            return self._power_of(self.ring.convert(-1)) * self._power_of(-root)
        ratios = [
            (
                self.reduced(root * (self.inverse(base) if e > 0 else base) ** abs(e)),
                self.generator(index) ** e,
            )
            for e in _EXPONENTS
            for index, (base, _, _) in self.powers.items()
        ]
        for ratio, power in ratios:
            if ratio == 1:
                return power
        for ratio, power in ratios if self.has_radicals(root) else ():
            if not self.has_radicals(ratio):
                return power * self._power_of(ratio)
        is_small = root != -1 and self.size(root, self._point) < 1
        base = self.inverse(root) if is_small else root
        is_short = len(base.numerator) == 1 and base.denominator.is_one() and not self.has_radicals(base)
        index = next(self._free)
        self.powers[index] = Power(base, None if is_short else next(self._greek))
        return self.generator(index) ** (-1 if is_small else 1)

    def _shifts_of(
        self, sequence: Recurrent, roots: list[RationalFunction], powers: list[RationalFunction]
    ) -> list[RationalFunction]:
        """u_k, u_{k+1}, …, from the roots and their k-th powers."""
        initial = [self.lifted(value) for value in sequence.initial]
        if len(roots) == 1:
            return [initial[0] * powers[0]]
        if roots:  # Binet's formula
            parts = [
                (initial[1] - other * initial[0]) * self.inverse(root - other) * power
                for root, other, power in zip(roots, roots[::-1], powers, strict=True)
            ]
            return [
                self.reduced(parts[0] + parts[1]),
                self.reduced(parts[0] * roots[0] + parts[1] * roots[1]),
            ]
        shifts = tuple(next(self._free) for _ in initial)
        self.sequences.append(
            NamedSequence(next(self._latin), sequence, shifts, next(self._free), next(self._greek))
        )
        return [self.generator(index) for index in shifts]


def _square_parts(polynomial: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    """s and r with polynomial = s²·r."""
    content, factors = factored(polynomial)
    primes = abs(content).factor_smooth(_SMOOTH_BITS)
    number = math.prod((fmpz(p) ** (times // 2) for p, times in primes), start=fmpz(1))
    if (abs(content) // number**2).is_square():
        number = abs(content).isqrt()
    outside = math.prod(
        (f ** (times // 2) for f, times in factors), start=polynomial.context().constant(number)
    )
    return outside, polynomial / outside**2
