"""Numbers that print although they pass Python's limit of 4,300 digits, which we leave as it is.

FLINT writes their digits. In all else they are SymPy's own numbers, or Python's.
"""

from __future__ import annotations

import sys
from typing import SupportsIndex

import sympy
from flint import fmpq, fmpz
from sympy.printing.latex import LatexPrinter
from sympy.printing.pretty.stringpict import prettyForm
from sympy.printing.str import StrPrinter


def is_long(number: int | fmpz) -> bool:
    """Whether Python may refuse to print it. A digit takes more than 3.32 bits."""
    digits = sys.get_int_max_str_digits() or sys.int_info.default_max_str_digits
    return number.bit_length() > 3.32 * digits


def text_of(value: object) -> str:
    """`str(value)`, also for a long integer or an expression that holds one."""
    if isinstance(value, sympy.Basic):
        return _TextPrinter().doprint(value)
    return str(fmpz(value)) if isinstance(value, int) and is_long(value) else str(value)


def repr_of(value: object) -> str:
    """`repr(value)` for a message, which a long integer inside must not turn into Python's refusal."""
    try:
        return repr(value)
    except ValueError:
        return text_of(value) if isinstance(value, int | sympy.Basic) else f"This {type(value).__name__}"


def in_lowest_terms(top: int, bottom: int, kind: type[sympy.Rational] = sympy.Rational) -> sympy.Rational:
    """The fraction of coprime integers, without the gcd that is slow for long ones."""
    if hasattr(kind, "from_coprime_ints"):
        return kind.from_coprime_ints(top, bottom)
    return kind(top, bottom, 1)  # before SymPy 1.14, the third argument is the gcd


def printable_int(number: int) -> int:
    return _LongInt(number) if is_long(number) else number


def printable_expression(value: sympy.Expr) -> sympy.Expr:
    """`value` itself, or if it holds a long number, an equal expression that prints."""
    twin = _TWINS.get(type(value))
    if twin is None or not any(is_long(n.p) or is_long(n.q) for n in value.atoms(sympy.Rational)):
        return value
    return _recast(value, twin)


def _recast(value: sympy.Expr, kind: type[sympy.Expr]) -> sympy.Expr:
    if value.is_Rational:
        return kind(value.p) if value.is_Integer else in_lowest_terms(value.p, value.q, kind)
    return kind._from_args(value.args) if value.is_Add or value.is_Mul else kind(*value.args, evaluate=False)


class _TextPrinter(StrPrinter):
    def _print_Rational(self, number: sympy.Rational) -> str:
        return str(fmpq(number.p, number.q))

    _print_Integer = _print_Rational


class _LatexPrinter(LatexPrinter):
    def _print_Rational(self, number: sympy.Rational) -> str:
        if number.q == 1:
            return str(fmpz(number.p))
        return rf"{'- ' if number.p < 0 else ''}\frac{{{fmpz(abs(number.p))}}}{{{fmpz(number.q)}}}"


class _LongInt(int):
    def __repr__(self) -> str:
        return str(fmpz(self))

    def __reduce__(self) -> tuple[type[int], tuple[int]]:
        return int, (int(self),)


class _LikeItsBase(type):
    """A class that passes for its last base, whose name it also bears.

    SymPy compares expressions by their types, and hashes and orders them by their types' names.
    """

    def __eq__(cls, other: object) -> bool:
        return other is cls or other is cls.__bases__[-1]

    def __hash__(cls) -> int:
        return id(cls)


class _LikeItsFunction(_LikeItsBase, sympy.FunctionClass):
    """The same for a function, whose class has a class of SymPy's."""


class _PrintedByFlint:
    """The methods that SymPy's printers look for."""

    __slots__ = ()

    def _sympystr(self, printer: object) -> str:
        return text_of(_recast(self, self.func))

    def _pretty(self, printer: object) -> prettyForm:
        return prettyForm(text_of(self))

    def _latex(self, printer: object) -> str:
        return _LatexPrinter().doprint(_recast(self, self.func))

    @property
    def func(self) -> type:
        """What SymPy rebuilds from the parts is its own again."""
        return type(self).__bases__[-1]

    def __reduce_ex__(self: sympy.Expr, protocol: SupportsIndex) -> tuple[type, tuple[object, ...]]:
        """A pickle holds SymPy's own class, so that it opens anywhere."""
        return self.func, self.__getnewargs__()


def _twin(base: type) -> type:
    metaclass = _LikeItsFunction if isinstance(base, sympy.FunctionClass) else _LikeItsBase
    return metaclass(base.__name__, (_PrintedByFlint, base), {"__slots__": ()})


_TWINS = {
    base: _twin(base) for base in (sympy.Integer, sympy.Rational, sympy.Add, sympy.Mul, sympy.Pow, sympy.log)
}
