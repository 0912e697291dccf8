"""Expressions that print although they hold a long number. In all else they are SymPy's own."""

from __future__ import annotations

from typing import SupportsIndex

from flint import fmpz
from sympy.printing.latex import LatexPrinter
from sympy.printing.pretty.stringpict import prettyForm

from .lazy_sympy import sympy
from .long_numbers import in_lowest_terms, is_long, text_of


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


class _LatexPrinter(LatexPrinter):
    def _print_Rational(self, number: sympy.Rational) -> str:
        if number.q == 1:
            return str(fmpz(number.p))
        return rf"{'- ' if number.p < 0 else ''}\frac{{{fmpz(abs(number.p))}}}{{{fmpz(number.q)}}}"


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
