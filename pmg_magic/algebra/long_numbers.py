"""Numbers that print although they pass Python's limit of 4,300 digits, which we leave as it is.

FLINT writes their digits. `long_expressions` does the same for what callers get as SymPy values.
"""

from __future__ import annotations

import sys

from flint import fmpz

from .lazy_sympy import sympy


def is_long(number: int | fmpz) -> bool:
    """Whether Python may refuse to print it. A digit takes more than 3.32 bits."""
    digits = sys.get_int_max_str_digits() or sys.int_info.default_max_str_digits
    return number.bit_length() > 3.32 * digits


def text_of(value: object) -> str:
    """`str(value)`, also for a long integer or an expression that holds one."""
    if _is_sympys(value):
        from .text_printer import TextPrinter

        return TextPrinter().doprint(value)
    return str(fmpz(value)) if isinstance(value, int) and is_long(value) else str(value)


def repr_of(value: object) -> str:
    """`repr(value)` for a message, which a long integer inside must not turn into Python's refusal."""
    try:
        return repr(value)
    except ValueError:
        is_known = isinstance(value, int) or _is_sympys(value)
        return text_of(value) if is_known else f"This {type(value).__name__}"


def _is_sympys(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sympy.Basic)


def in_lowest_terms(top: int, bottom: int, kind: type[sympy.Rational]) -> sympy.Rational:
    """The fraction of coprime integers, without the gcd that is slow for long ones."""
    if hasattr(kind, "from_coprime_ints"):
        return kind.from_coprime_ints(top, bottom)
    return kind(top, bottom, 1)  # before SymPy 1.14, the third argument is the gcd


def printable_int(number: int) -> int:
    return _LongInt(number) if is_long(number) else number


class _LongInt(int):
    def __repr__(self) -> str:
        return str(fmpz(self))

    def __reduce__(self) -> tuple[type[int], tuple[int]]:
        return int, (int(self),)
