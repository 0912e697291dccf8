"""The members of a family, and their exact U, τ, θ, ℓ and ḡ: with the symbols, or at a point."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from operator import mul
from typing import Any, Generic, Protocol

import numpy as np
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.fields import Field, Functions, Rationals, balanced, object_array
from pmg_magic.algebra.generators import generators_of
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction, Ring
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.base.errors import InvalidLengthError, NotEffectiveError, OptionError
from pmg_magic.base.watch import checkpoint
from pmg_magic.core.engines.ordering import plan_elimination
from pmg_magic.core.engines.solution import Circuit
from pmg_magic.core.engines.star_mesh import Elimination
from pmg_magic.core.evaluation.effectiveness import effectiveness_refusal
from pmg_magic.core.formulas import canonical_divisor
from pmg_magic.core.graph.data import GraphData

from .functions import Point, value_at
from .names import unused
from .sequences import Exact

#: How many lengths can be replaced by letters. Each is a further symbol to compute with.
LETTERS = range(2, 5)
_MOST_SYMBOLS_WITH_NAMED_NUMBERS = 3
_TIDY_BITS = 10
_DENSE_DEGREE = 24
_BITS_OF_A_STEP = 3000  # an operation on numbers this long takes about as long as Python's own share
_POINTS_TRIED, _POINTS_KEPT = 200, 12


@dataclass(frozen=True)
class Sample(Generic[Exact]):
    """`trees` is U, the sum over the spanning trees of the product of the lengths outside them."""

    trees: Exact
    tau: Exact
    theta: Exact
    length: Exact
    genus: Exact
    refusal: NotEffectiveError | None


class MemberQuantity(Protocol):
    def __call__(self, sample: Sample[Exact], /) -> Exact: ...


class Coefficients:
    """The field of a family's formulas, and points at which its lengths are positive.

    π and √2 count as symbols, since what holds for a symbol holds for them. So does an untidy number such
    as 3.14159, whose powers would make a formula unreadable: it is `named` by a letter.
    """

    def __init__(self, variable: str, probes: Sequence[GraphData]) -> None:
        self.variable = variable
        self._own = generators_of(e for data in probes for e in data.lengths.expressions + data.q.expressions)
        self.names = {variable, *(symbol.name for own in self._own for symbol in own.free_symbols)}
        untidy, earlier = _untidy_numbers(probes[-1]), _untidy_numbers(probes[len(probes) // 2])
        if set(untidy) != set(earlier) or len(untidy) + len(self._own) > _MOST_SYMBOLS_WITH_NAMED_NUMBERS:
            untidy = []
        self.named = dict(zip(untidy, map(sympy.Symbol, unused("cdhkrst", self.names)), strict=False))
        self.names |= {symbol.name for symbol in self.named.values()}
        hidden = [sympy.Dummy("x") for _ in range(LETTERS.stop - 1)]
        self.ring = Ring((sympy.Symbol(variable), *hidden, *self._own, *self.named.values()))
        self.has_symbols = bool(self._own or self.named)
        lengths = [self.convert(length) for length in probes[-1].lengths.distinct()]
        self.points = list(islice(self._points(lengths), _POINTS_KEPT))
        if not self.points:
            raise OptionError("No values of the symbols were found that make all the lengths positive.")

    def convert(self, value: Scalar) -> RationalFunction:
        number = _numeric_factor(value) if self.named else None
        if number in self.named:
            return self.ring.convert(value) / number * self.ring.convert(self.named[number])
        return self.ring.convert(value)

    def knows(self, data: GraphData) -> bool:
        return generators_of([*self._own, *data.lengths.expressions, *data.q.expressions]) == self._own

    def stand_ins(self) -> dict[sympy.Expr, fmpq]:
        """What the first point gives each symbol."""
        return dict(zip(self._own, self.points[0][LETTERS.stop :], strict=False))

    def _points(self, lengths: Sequence[RationalFunction]) -> Iterator[Point]:
        """The first has small primes, which are quick and satisfy no relation. The others spread widely."""
        rng = random.Random(0)
        primes = list(islice(sympy.primerange(7, 10**5), 20 + len(self._own)))
        is_first = True
        for attempt in range(_POINTS_TRIED):
            values = [fmpq(prime) for prime in rng.sample(primes, LETTERS.stop + len(self._own))]
            if not is_first or attempt > _POINTS_TRIED // 4:
                values = [value * fmpq(4) ** rng.randint(-6, 1) for value in values]
            for place, generator in enumerate(self._own, LETTERS.stop):
                if generator.is_number:
                    close = Fraction(str(generator.evalf(20))).limit_denominator(10**4)
                    values[place] = fmpq(close.numerator, close.denominator) or values[place]
            point = (*values, *self.named)
            if all(_is_positive(length, point) for length in lengths):
                is_first = False
                yield point


def _is_positive(length: RationalFunction, point: Point) -> bool:
    return value_at(length.ring.polynomial(length.numerator * length.denominator), point) > 0


def _untidy_numbers(data: GraphData) -> list[fmpq]:
    numbers = dict.fromkeys(map(_numeric_factor, data.lengths.distinct()))
    return [number for number in numbers if number.q > 1 and number.height_bits() > _TIDY_BITS]


def _numeric_factor(value: Scalar) -> fmpq:
    value = scalars.exact(value)
    return value if isinstance(value, fmpq) else scalars.from_sympy(value.as_coeff_Mul(rational=True)[0])


def sample_at_point(
    data: GraphData, coefficients: Coefficients, lettered: Mapping[Scalar, RationalFunction]
) -> tuple[Sample[fmpq], float]:
    """The values at the first point, and the work that they took. `lettered` replaces some lengths."""

    def number(value: Scalar) -> fmpq:
        if isinstance(value, fmpq):
            return value
        return value_at(coefficients.convert(value), coefficients.points[0])

    def length(value: Scalar) -> fmpq:
        return value_at(lettered[value], coefficients.points[0]) if value in lettered else number(value)

    lengths = data.lengths.map(length)
    if not all(value > 0 for value in lengths.distinct()):
        raise InvalidLengthError(
            "The values of the symbols that make the first members' lengths positive fail for a later one. "
            "Write the lengths without a difference, or give the range an end."
        )
    sample, steps = _sample(data, Rationals(), lengths, data.q.map(number))
    return sample, steps * (1 + sample.tau.height_bits() / _BITS_OF_A_STEP)


def sample_with_symbols(
    data: GraphData, coefficients: Coefficients, lettered: Mapping[Scalar, RationalFunction]
) -> Sample[RationalFunction]:
    lengths = data.lengths.map(lambda value: lettered.get(value) or coefficients.convert(value))
    return _sample(data, Functions(coefficients.ring), lengths, data.q.map(coefficients.ring.convert))[0]


def _sample(data: GraphData, field: Field, lengths: IndexedValues, q: IndexedValues) -> tuple[Sample, float]:
    by_edge, by_vertex = object_array(lengths), object_array(q)
    divisor = canonical_divisor(field.integers(data.valences), by_vertex)
    base = int(np.argmax(data.valences))
    circuit = Circuit(field, data.vertex_count, data.tails, data.heads, by_edge, divisor, base)
    most_degree = _DENSE_DEGREE if isinstance(field, Rationals) else math.inf
    plan = plan_elimination(data.vertex_count, data.tails, data.heads, base, most_degree)
    elimination = Elimination(circuit, plan, lambda _: checkpoint())
    solution = elimination.solution()
    sample = Sample[Any](  # the engines are typed for any field
        trees=balanced(mul, [elimination.determinant, *by_edge]),  # by Kirchhoff's theorem
        tau=solution.tau,
        theta=solution.theta,
        length=field.total(by_edge),
        genus=field.total(by_vertex) + data.betti_number,
        refusal=effectiveness_refusal(data),
    )
    return sample, 3 * data.edge_count + sum(plan.work) + len(plan.core) ** 3 / 10
