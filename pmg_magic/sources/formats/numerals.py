"""Numbers as other programs print them, in the expression syntax."""

from __future__ import annotations

import re

_PARI_REAL = re.compile(r"(?<![\w.])([0-9]\.[0-9]+) (E[-+]?[0-9]+)(?![\w.])")
_WRAPPED = re.compile(
    r"(?<![\w.])(?:(?:np|numpy)\.(?:float[0-9]+|u?int[0-9]+|longdouble)|Decimal|Integer|mpf|mpz|fmpz)"
    r"\('?([-+.0-9eE]+)'?\)"
)
_QUOTIENT = re.compile(
    r"(?<![\w.^/*])(?:Fraction|Rational|mpq|fmpq)\((-?[0-9]+), ?([0-9]+)\)(?! *(?:\^|\*\*))"
)


def plain_numerals(text: str) -> str:
    """`text` with PARI's reals closed up, and Python's numbers out of their wrappers.

    >>> plain_numerals("1.5000 E-5, np.float64(0.5), Fraction(1, 2)")
    '1.5000E-5, 0.5, 1/2'
    """
    if " E" in text:
        text = _PARI_REAL.sub(r"\1\2", text)
    return _QUOTIENT.sub(r"\1/\2", _WRAPPED.sub(r"\1", text)) if "(" in text else text
