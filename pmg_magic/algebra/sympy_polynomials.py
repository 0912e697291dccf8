"""FLINT polynomials as SymPy expressions, several times faster than SymPy's own constructors.

`Add` and `Mul` spend their time collecting like terms, of which there are none here, and sorting by
`Basic.compare`. Integer keys give the same order; a test holds the two together.
"""

from __future__ import annotations

import math
from functools import cmp_to_key

from flint import fmpz_mpoly

from pmg_magic.base.progress import progress

from .lazy_sympy import sympy


def to_expression(generators: tuple[sympy.Expr, ...], polynomial: fmpz_mpoly) -> sympy.Expr:
    degrees = polynomial.degrees()
    used = {index: generator for index, generator in enumerate(generators) if degrees[index] > 0}
    primes = {index: g.base.p for index, g in used.items() if degrees[index] == 1 and _is_root_of_prime(g)}
    if all(index in primes or _has_plain_powers(generator) for index, generator in used.items()):
        return _in_canonical_order(generators, polynomial, primes)
    return sympy.Add(
        *(
            sympy.Mul(int(coefficient), *(g ** int(exponents[index]) for index, g in used.items()))
            for exponents, coefficient in polynomial.terms()
        )
    )


def _is_root_of_prime(value: sympy.Expr) -> bool:
    return value.is_Pow and value.exp is sympy.S.Half and value.base.is_Integer and sympy.isprime(value.base)


def _has_plain_powers(value: sympy.Expr) -> bool:
    """Whether SymPy leaves its powers as they are, and merges them with no other factor."""
    return value.is_Symbol or value is sympy.pi or isinstance(value, sympy.log)


def _in_canonical_order(
    generators: tuple[sympy.Expr, ...], polynomial: fmpz_mpoly, primes: dict[int, int]
) -> sympy.Expr:
    """`primes` are the variables that are square roots of primes. In a term they become one root."""

    def powers_in(exponents: tuple[int, ...]) -> list[tuple[int | None, int]]:
        """(variable, exponent) for each factor, and (None, n) for the square root of n."""
        radicand = math.prod(prime for index, prime in primes.items() if exponents[index])
        plain = [(index, int(e)) for index, e in enumerate(exponents) if e and index not in primes]
        return [*plain, (None, radicand)] if radicand > 1 else [*plain]

    def factor(index: int | None, number: int) -> sympy.Expr:
        if index is None:
            return sympy.Pow(number, sympy.S.Half, evaluate=False)
        return generators[index] ** number

    monomials = list(map(powers_in, polynomial.monoms()))
    coefficients = list(map(int, polynomial.coeffs()))
    factors: dict[object, sympy.Expr] = {c: sympy.Integer(c) for c in set(coefficients)}
    factors |= {power: factor(*power) for power in set().union(*monomials)}
    canonical = cmp_to_key(sympy.Basic.compare)
    in_order = sorted(factors, key=lambda key: canonical(factors[key]))
    rank = {key: place for place, key in enumerate(in_order)}
    by_rank = [factors[key] for key in in_order]

    terms = []
    for coefficient, powers in zip(coefficients, monomials, strict=True):
        ranks = sorted(map(rank.__getitem__, powers))
        terms.append([rank[coefficient], *ranks] if coefficient != 1 or not ranks else ranks)
    logarithms = [[place] for place, found in enumerate(by_rank) if isinstance(found, sympy.log)]
    terms.sort(key=lambda ranks: (ranks in logarithms, len(ranks), ranks))  # a lone one follows the products
    products = []
    with progress(len(terms), "Building the SymPy expression") as advance:
        for ranks in terms:
            products.append(sympy.Mul._from_args(tuple(map(by_rank.__getitem__, ranks)), True))
            advance(1)
    return sympy.Add._from_args(tuple(products), True)
