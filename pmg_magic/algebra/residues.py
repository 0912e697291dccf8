"""Integers modulo many primes at once, as arrays, and the way back by the Chinese remainder theorem.

An array's last two axes are a prime and a point at which polynomials are evaluated. `moduli` has these two.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from operator import mul
from typing import TypeAlias

import numpy as np
from flint import fmpz, fmpz_mpoly
from numpy.typing import NDArray

from pmg_magic.base.watch import checked, checkpoint

from .fields import balanced

Residues: TypeAlias = NDArray[np.uint64]


def primes_for(terms: int) -> Iterator[int]:
    """Odd primes, from the largest for which a sum of `terms` products of residues fits 64 bits."""
    largest = math.isqrt(2**64 // terms) - 1
    return (number for number in range(largest, 2, -1) if fmpz(number).is_prime())


def product(factors: Residues, moduli: Residues) -> Residues:
    """The product along the first axis."""
    total = np.ones_like(moduli)
    while len(factors):
        if len(factors) % 2:
            total = total * factors[-1] % moduli
        half = len(factors) // 2
        factors = factors[:half] * factors[half : 2 * half] % moduli
    return total


def inverses(numbers: Residues, moduli: Residues) -> Residues:
    """Each entry's inverse, for three axes. A zero spoils all the results for its prime, and no others.

    Since 1/a = b/ab, one inversion for each prime is enough.
    """
    if len(numbers) > 1:
        half = len(numbers) // 2
        first, second = numbers[:half], numbers[half : 2 * half]
        of_pairs = inverses(np.concatenate([first * second % moduli, numbers[2 * half :]]), moduli)
        both = of_pairs[:half]
        return np.concatenate([both * second % moduli, both * first % moduli, of_pairs[half:]])
    if numbers.shape[2] > 1:
        return inverses(numbers.T, moduli[:, :1]).T
    pairs = zip(numbers.ravel().tolist(), moduli.ravel().tolist(), strict=True)
    return np.array([pow(number or 1, -1, prime) for number, prime in pairs], np.uint64).reshape(1, -1, 1)


def values_at(
    polynomials: Sequence[fmpz_mpoly], coordinates: Sequence[Residues], moduli: Residues
) -> Residues:
    """Each polynomial at the points, of which `coordinates` has one array for each variable."""
    primes = moduli[:, 0].tolist()

    @cache
    def power(variable: int, exponent: int) -> Residues:
        if exponent == 1:
            return coordinates[variable]
        return power(variable, exponent // 2) * power(variable, exponent - exponent // 2) % moduli

    values = np.zeros((len(polynomials), *moduli.shape), np.uint64)
    for value, polynomial in checked(zip(values, polynomials, strict=True)):
        for exponents, coefficient in polynomial.terms():
            whole = int(coefficient)
            term = np.array([whole % prime for prime in primes], np.uint64)[:, None]
            for variable, exponent in enumerate(exponents):
                if exponent:
                    term = term * power(variable, int(exponent)) % moduli
            value += term
    return values % moduli


def interpolated(values: Residues, starts: Residues, primes: Residues) -> Residues:
    """The coefficients of the polynomials with these values at start, start + 1, …, by Newton's formula.

    Here the points, and then the degrees, run along the first axis, and the primes along the last.
    """
    differences = values.copy()
    for order in range(1, len(values)):
        checkpoint()
        reciprocals = np.array([pow(order, -1, prime) for prime in primes.tolist()], np.uint64)
        differences[order:] = (
            (differences[order:] + primes - differences[order - 1 : -1]) * reciprocals % primes
        )
    for order in reversed(range(len(values) - 1)):
        checkpoint()
        minus_point = primes - (starts + np.uint64(order)) % primes
        differences[order:-1] = (differences[order:-1] + differences[order + 1 :] * minus_point) % primes
    return differences


def lifted(residues: Residues, primes: Sequence[int]) -> np.ndarray:
    """The integers of least size with these residues, which have a row for each prime."""
    whole = balanced(mul, list(map(fmpz, primes)))

    def share(row: Residues, prime: int) -> tuple[np.ndarray, fmpz]:
        inverse = pow(int(whole % prime**2) // prime, -1, prime)
        return (row * np.uint64(inverse) % np.uint64(prime)).astype(object), fmpz(prime)

    def joined(one: tuple[np.ndarray, fmpz], other: tuple[np.ndarray, fmpz]) -> tuple[np.ndarray, fmpz]:
        checkpoint()
        return one[0] * other[1] + other[0] * one[1], one[1] * other[1]

    sums, _ = balanced(joined, [share(*pair) for pair in checked(zip(residues, primes, strict=True))])
    half = whole // 2
    return (sums + half) % whole - half
