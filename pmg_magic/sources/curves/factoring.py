"""The primes of a discriminant, with a bounded effort."""

from __future__ import annotations

import math
from typing import NamedTuple

from flint import fmpz

from pmg_magic.base.limits import limit

#: For a number of at most so many digits, the bits of the primes that are sought. Each takes under a second.
_EFFORT = {100: 48, 300: 40, 1000: 28, 2000: 16}
_TRIAL_PRIMES = 3000


class Factors(NamedTuple):
    primes: list[int]
    unfactored_digits: int  # 0 if these are all the primes


def prime_factors(number: fmpz) -> Factors:
    """Small primes are split off, and what is left is factored if it is within the limit `factor_digits`.

    A prime is a number that passes the Baillie–PSW test, to which no exception is known.

    >>> prime_factors(fmpz(-249 * 4096))
    Factors(primes=[2, 3, 83], unfactored_digits=0)
    """
    primes: set[int] = set()
    unfactored = 0
    for part in _parts(abs(number)):
        if _digits(part) <= limit("factor_digits"):
            primes.update(int(prime) for prime, _ in part.factor())
        elif _digits(part) <= max(_EFFORT) and part.is_probable_prime():
            primes.add(int(part))
        else:
            unfactored += len(str(part))
    return Factors(sorted(primes), unfactored)


def _parts(number: fmpz) -> list[fmpz]:
    """Divisors that together hold every prime of `number`."""
    parts = []
    for part, _ in number.factor(trial_limit=_TRIAL_PRIMES):
        bits = next((bits for digits, bits in _EFFORT.items() if _digits(part) <= digits), None)
        if bits and _digits(part) > limit("factor_digits"):
            parts += [divisor for divisor, _ in part.factor_smooth(bits, proved=0)]
        else:
            parts.append(part)
    return parts


def _digits(number: fmpz) -> float:
    return math.log10(int(number))
