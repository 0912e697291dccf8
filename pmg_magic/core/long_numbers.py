"""Numbers that print although they pass Python's limit of 4,300 digits, which we leave as it is.

FLINT writes their digits. In all else they are SymPy's own numbers, or Python's.
"""

from __future__ import annotations

import sys
from typing import SupportsIndex

import sympy
from flint import fmpq, fmpz
from sympy.printing.pretty.stringpict import prettyForm
from sympy.printing.str import StrPrinter


def is_long(number: int | fmpz) -> bool:
    """Whether Python may refuse to print it. A digit takes more than 3.32 bits."""
    digits = sys.get_int_max_str_digits() or sys.int_info.default_max_str_digits
    return number.bit_length() > 3.32 * digits


def text_of(value: object) -> str:
    """`str(value)`, also for a long integer or an expression that holds one."""
    if isinstance(value, sympy.Basic):
        return _LongPrinter().doprint(value)
    return str(fmpz(value)) if isinstance(value, int) and is_long(value) else str(value)


def repr_of(value: object) -> str:
    """`repr(value)` for a message, which a long integer inside must not turn into Python's refusal."""
    try:
        return repr(value)
    except ValueError:
        return text_of(value) if isinstance(value, int | sympy.Basic) else f"This {type(value).__name__}"


class _LongPrinter(StrPrinter):
    def _print_Rational(self, number: sympy.Rational) -> str:
        return str(fmpq(number.p, number.q))

    _print_Integer = _print_Rational


def printable_int(number: int) -> int:
    return _LongInt(number) if is_long(number) else number


def printable_rational(number: fmpq) -> sympy.Rational:
    top, bottom = int(number.p), int(number.q)
    if not (is_long(top) or is_long(bottom)):
        return sympy.Rational.from_coprime_ints(top, bottom)
    return _LongInteger(top) if bottom == 1 else _LongRational.from_coprime_ints(top, bottom)


class _LongInt(int):
    def __repr__(self) -> str:
        return str(fmpz(self))

    def __reduce__(self) -> tuple[type[int], tuple[int]]:
        return int, (int(self),)


class _LikeItsBase(type):
    """SymPy hashes and orders by the names of types, and compares the types of the numbers in two
    expressions. A class that passes for its last base keeps log(x) == log(y) true whenever x == y."""

    def __init__(cls, name: str, bases: tuple[type, ...], namespace: dict[str, object]) -> None:
        super().__init__(name, bases, namespace)
        cls.__name__ = bases[-1].__name__

    def __eq__(cls, other: object) -> bool:
        return other is cls or other is cls.__bases__[-1]

    def __hash__(cls) -> int:
        return id(cls)


class _PrintedByFlint:
    """The methods that SymPy's printers look for."""

    __slots__ = ()
    p: int
    q: int

    def _sympystr(self, printer: object) -> str:
        return str(fmpq(self.p, self.q))

    def _sympyrepr(self, printer: object) -> str:
        return f"Integer({fmpz(self.p)})" if self.q == 1 else f"Rational({fmpz(self.p)}, {fmpz(self.q)})"

    def _pretty(self, printer: object) -> prettyForm:
        return prettyForm(self._sympystr(printer))

    def _latex(self, printer: object) -> str:
        if self.q == 1:
            return str(fmpz(self.p))
        return rf"{'- ' if self.p < 0 else ''}\frac{{{fmpz(abs(self.p))}}}{{{fmpz(self.q)}}}"

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[type, tuple[int, int]]:
        """A pickle holds SymPy's own number, so that it opens anywhere."""
        return sympy.Rational, (self.p, self.q)


class _LongRational(_PrintedByFlint, sympy.Rational, metaclass=_LikeItsBase):
    __slots__ = ()


class _LongInteger(_PrintedByFlint, sympy.Integer, metaclass=_LikeItsBase):
    __slots__ = ()
