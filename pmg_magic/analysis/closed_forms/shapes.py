"""Whether some numbers follow a rule, and of what size. Modulo a prime, that takes no time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpz_mod, fmpz_mod_ctx, fmpz_mod_poly, fmpz_mod_poly_ctx

#: A rule counts only if it predicts this many more values than determine it.
SPARE_VALUES = 4

_RESIDUES = fmpz_mod_ctx(2**62 - 57)
_POLYNOMIALS = fmpz_mod_poly_ctx(_RESIDUES)


class Degrees(NamedTuple):
    above: int
    below: int


def _residue(number: fmpq) -> fmpz_mod:
    return _RESIDUES(number.p) / _RESIDUES(number.q)


def reduced_polynomial(coefficients: Sequence[fmpq]) -> fmpz_mod_poly:
    return _POLYNOMIALS([_residue(coefficient) for coefficient in coefficients])


def rational_degrees(nodes: Sequence[int], values: Sequence[fmpq]) -> Degrees | None:
    """The degrees of a rational function with these values, by Cauchy's interpolation.

    Euclid's algorithm, on Π(x − node) and the interpolating polynomial, passes through every quotient that
    takes the values. The one sought has degrees whose sum is small.

    >>> rational_degrees(range(1, 12), [fmpq(n * n + 1, n + 3) for n in range(1, 12)])
    Degrees(above=2, below=1)
    """
    x = _POLYNOMIALS.gen()
    previous, above = _POLYNOMIALS.one(), _POLYNOMIALS.zero()
    for node, value in zip(nodes, values, strict=True):
        above += previous * ((_residue(value) - above(node)) / previous(node))
        previous *= x - node
    previous_below, below = _POLYNOMIALS.zero(), _POLYNOMIALS.one()
    while max(above.degree(), 0) + below.degree() + 1 + SPARE_VALUES > len(nodes):
        if above.is_zero():
            return None
        quotient, remainder = divmod(previous, above)
        previous, above = above, remainder
        previous_below, below = below, previous_below - quotient * below
    if any(below(node) == 0 for node in nodes):  # the quotient would skip a value that does not fit
        return None
    return Degrees(max(above.degree(), 0), below.degree())


def recurrence(values: Sequence[fmpq]) -> tuple[fmpz_mod_poly, int] | None:
    """The shortest linear recurrence's polynomial, by Berlekamp–Massey, and how many values precede it.

    >>> polynomial, skipped = recurrence([fmpq(7), *(fmpq(n * 2**n) for n in range(1, 12))])
    >>> polynomial.degree(), skipped
    (2, 1)
    """
    residues = [_residue(value) for value in values]
    polynomial = _POLYNOMIALS.minpoly(residues)
    if 2 * polynomial.degree() + SPARE_VALUES > len(values):
        return None
    skipped = next(power for power, coefficient in enumerate(polynomial.coeffs()) if coefficient != 0)
    return polynomial.right_shift(skipped), skipped
