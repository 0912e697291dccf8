"""Factoring of integer polynomials, whatever the size of their coefficients."""

from __future__ import annotations

import math

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz, fmpz_mpoly

_FEW_TERMS, _MANY_TERMS = 4, 20_000


def content(polynomial: fmpz_mpoly) -> fmpz:
    return abs(polynomial.content())  # type: ignore[attr-defined]


def common_factor(one: fmpz_mpoly, other: fmpz_mpoly) -> fmpz_mpoly:
    """Their gcd. Long polynomials seldom have one, and a small part of their terms can show that.

    A factor's leading monomial divides that of `other`. So a factor that is no number stays one when
    a variable outside that monomial is set to 0, and it then divides what is left of both.
    """
    if len(other) > _MANY_TERMS:
        powers = enumerate(zip(other.degrees(), other.monomial(0), strict=True))
        spare = [variable for variable, (degree, leading) in powers if degree and not leading]
        if spare and one.subs({spare[-1]: 0}).gcd(other.subs({spare[-1]: 0})).is_constant():
            return one.context().constant(content(one).gcd(content(other)))
    return one.gcd(other)


def is_plainly_irreducible(polynomial: fmpz_mpoly) -> bool:
    """Whether it is Ax + B for a variable x, with A and B coprime. That is far quicker than factoring."""
    degrees = polynomial.degrees()
    slopes = [polynomial.derivative(variable) for variable, degree in enumerate(degrees) if degree == 1]
    if not slopes or not polynomial.term_content().is_one():
        return False
    # If each variable has degree 1, factors have none in common. So the number of terms of the factor without
    # x divides both the number of all terms and that of the terms with x.
    if max(degrees) == 1 and any(math.gcd(len(polynomial), len(slope)) == 1 for slope in slopes):
        return True
    shortest = min(slopes, key=len)
    return len(shortest) == 1 or polynomial.gcd(shortest).is_one()


def coefficient_bits(polynomial: fmpz_mpoly) -> int:
    return max(map(fmpz.bit_length, polynomial.coeffs()), default=0)


def factored(polynomial: fmpz_mpoly) -> tuple[fmpz, list[tuple[fmpz_mpoly, int]]]:
    """The signed content, and the primitive irreducible factors with their multiplicities.

    The factoring is done over ℚ, which gives the same factors. Over ℤ, python-flint 0.9 overflows when it
    sorts factors whose coefficients do not fit a machine word.
    """
    context = polynomial.context()
    over_rationals = fmpq_mpoly_ctx.get(context.names(), context.ordering())
    content, factors = fmpq_mpoly(polynomial, over_rationals).factor()
    return content.p, [
        (context.from_dict({powers: number.p for powers, number in factor.terms()}), int(times))
        for factor, times in factors
    ]


class Keyed:
    """A polynomial as the key of a dict. FLINT's have no hash."""

    def __init__(self, polynomial: fmpz_mpoly) -> None:
        self.polynomial = polynomial

    def __hash__(self) -> int:
        polynomial, count = self.polynomial, len(self.polynomial)
        if count <= _FEW_TERMS:
            return hash(str(polynomial))
        return hash((count, int(polynomial.coefficient(0)), int(polynomial.coefficient(count - 1))))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Keyed)
            and self.polynomial.context() is other.polynomial.context()
            and self.polynomial == other.polynomial
        )
