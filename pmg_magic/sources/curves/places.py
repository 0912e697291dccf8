"""The non-archimedean places of Q and of Q(t), each with the valuation for which a uniformizer has v = 1."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq, fmpq_poly, fmpz

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import OptionError
from pmg_magic.base.limits import enforce

#: A rational number, or `math.inf`, which is v(0).
Valuation: TypeAlias = Fraction | float
#: An element of Q, or of Q[t].
Element: TypeAlias = fmpq | fmpq_poly

T = sympy.Symbol("t")
#: The place t = ∞, by its uniformizer, as every place is named.
INFINITY = 1 / T


def as_length(valuation: Valuation) -> fmpq:
    return fmpq(*valuation.as_integer_ratio())


def multiplicity(factor: fmpz | fmpq_poly, of: fmpz | fmpq_poly) -> int:
    """How often `factor` divides `of`, which is not 0."""
    count = 0
    while of % factor == 0:
        of, count = of // factor, count + 1
    return count


@dataclass(frozen=True, order=True)
class Prime:
    p: int

    def valuation(self, element: Element) -> Valuation:
        assert isinstance(element, fmpq)
        if element == 0:
            return math.inf
        return Fraction(multiplicity(fmpz(self.p), element.p) - multiplicity(fmpz(self.p), element.q))

    @property
    def uniformizer(self) -> Scalar:
        return fmpq(self.p)

    @property
    def weight(self) -> Scalar:
        """The factor log N(v) of the product formula."""
        return sympy.log(self.p, evaluate=False)


@dataclass(frozen=True)
class LinePlace:
    """A closed point of the t-line: the roots of an irreducible polynomial, or ∞ if there is none.

    The polynomial is primitive in Z[t] with a positive leading coefficient, and is given by rising degree.
    """

    coefficients: tuple[int, ...] = ()

    @classmethod
    def at_roots_of(cls, irreducible: fmpq_poly) -> LinePlace:
        monic = irreducible / irreducible.leading_coefficient()
        return cls(tuple(map(int, monic.numer().coeffs())))

    @property
    def is_infinity(self) -> bool:
        return not self.coefficients

    @property
    def polynomial(self) -> fmpq_poly:
        return fmpq_poly(list(self.coefficients))

    def valuation(self, element: Element) -> Valuation:
        assert isinstance(element, fmpq_poly)
        if element == 0:
            return math.inf
        return Fraction(-element.degree() if self.is_infinity else multiplicity(self.polynomial, element))

    @property
    def uniformizer(self) -> Scalar:
        if self.is_infinity:
            return INFINITY
        return sympy.Add(*(coefficient * T**power for power, coefficient in enumerate(self.coefficients)))

    @property
    def weight(self) -> Scalar:
        """The degree: the number of points over the algebraic closure, which all have the same graph."""
        return fmpq(max(1, len(self.coefficients) - 1))


Place: TypeAlias = Prime | LinePlace


def to_prime(value: Scalar) -> Prime:
    if value == INFINITY:
        raise OptionError(
            "Over Q the place ∞ is archimedean, and has no graph. Name primes, such as 3 or 83."
        )
    number = scalars.whole_number(value)
    if number is not None:
        digits = number.bit_length() * math.log10(2)
        enforce("curve_digits", digits, "This prime has too many digits", "Name a smaller one.")
    if number is None or number < 2 or not fmpz(number).is_probable_prime():
        mend = "Give the symbol a value with `let` or `for`." if scalars.free_symbols(value) else ""
        raise OptionError(f"{mention(value)} is not a prime. {mend or 'Name primes, such as 3 or 83.'}")
    return Prime(number)


def to_point(value: Scalar) -> LinePlace:
    """A number a means t = a, an irreducible polynomial means its roots, and 1/t means ∞."""
    expression = scalars.to_sympy(value)
    if expression == INFINITY:
        return LinePlace()
    if expression.is_Rational:
        expression = T - expression
    if expression.free_symbols == {T} and expression.is_polynomial(T):
        coefficients = sympy.Poly(expression, T).all_coeffs()[::-1]
        if all(coefficient.is_Rational for coefficient in coefficients):
            polynomial = fmpq_poly([fmpq(c.p, c.q) for c in coefficients])
            if [times for _, times in polynomial.factor()[1]] == [1]:
                return LinePlace.at_roots_of(polynomial)
    raise OptionError(
        f"{mention(value)} is not a place of Q(t). Name a rational value of t, "
        "an irreducible polynomial in t with rational coefficients, or oo."
    )
