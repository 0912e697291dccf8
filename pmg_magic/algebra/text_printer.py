"""SymPy's printer of plain text, with the digits written by FLINT, which has no limit on them."""

from __future__ import annotations

from flint import fmpq
from sympy.printing.str import StrPrinter

from .lazy_sympy import sympy


class TextPrinter(StrPrinter):
    def _print_Rational(self, number: sympy.Rational) -> str:
        return str(fmpq(number.p, number.q))

    _print_Integer = _print_Rational
