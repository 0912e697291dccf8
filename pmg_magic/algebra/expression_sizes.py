"""How large an expression would be if it were multiplied out, without doing so."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from .lazy_sympy import sympy

_FEW_TERMS = 1000


class Size(NamedTuple):
    """Estimates from above, but for `bits`, which leaves out binomial coefficients."""

    terms: int
    degree: int
    bits: int  # of a coefficient
    depth: int


@lru_cache(maxsize=4096)
def size_of(value: sympy.Expr) -> Size:
    if value.is_Rational:
        return Size(1, 0, max(abs(value.p), value.q).bit_length(), 0)
    if not value.args:
        return Size(1, 1, 0, 0)
    terms, degrees, bits, depths = zip(*map(size_of, value.args), strict=True)
    depth = max(depths) + 1
    if value.is_Add:
        return Size(sum(terms), max(degrees), max(bits), depth)
    if value.is_Pow and value.exp.is_Rational:
        times = min(abs(value.exp.p), 10**9)
        count = math.comb(terms[0] + times - 1, min(terms[0] - 1, times, 200))
        return Size(count, max(1, degrees[0]) * times, bits[0] * times, depth)
    count, degree = math.prod(terms), sum(degrees)
    if count > _FEW_TERMS and value.is_Mul and _is_rational_polynomial(value):
        symbols = len(value.free_symbols)
        count = min(count, math.comb(degree + symbols, symbols))  # the monomials up to that degree
    return Size(count, degree, sum(bits), depth)


def _is_rational_polynomial(value: sympy.Expr) -> bool:
    if value.is_Pow:
        return bool(value.exp.is_Integer and value.exp > 0) and _is_rational_polynomial(value.base)
    if value.is_Add or value.is_Mul:
        return all(map(_is_rational_polynomial, value.args))
    return bool(value.is_Symbol or value.is_Rational)
