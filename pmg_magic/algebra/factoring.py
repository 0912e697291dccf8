"""Factoring of integer polynomials, whatever the size of their coefficients."""

from __future__ import annotations

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz, fmpz_mpoly


def coefficient_bits(polynomial: fmpz_mpoly) -> int:
    return max((coefficient.bit_length() for coefficient in polynomial.coeffs()), default=0)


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
