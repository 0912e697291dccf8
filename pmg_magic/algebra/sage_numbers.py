"""Elements of Sage's rings as Python or SymPy numbers, without importing Sage."""

from __future__ import annotations

import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from .lazy_sympy import is_expression, sympy

_DOUBLE_BITS = 53

_Converted: TypeAlias = "Fraction | float | Decimal | sympy.Expr | None"


def is_sage_element(value: object) -> bool:
    return not isinstance(value, type) and callable(getattr(value, "parent", None))


def from_sage(value: object) -> _Converted:
    """A Fraction, a float, a Decimal or a SymPy expression; None if `value` is none of these in Sage."""
    try:
        return _convert(value)
    except (AttributeError, TypeError, ValueError, NotImplementedError):
        return None


def _convert(value: Any) -> _Converted:
    if isinstance(value, numbers.Rational):
        rational: Any = value
        return Fraction(int(rational.numerator()), int(rational.denominator()))
    ring = value.parent()
    if isinstance(value, numbers.Real) and hasattr(ring, "precision"):
        # A float would round a longer number, and show the binary noise of a shorter one.
        bits = ring.precision()
        if bits == _DOUBLE_BITS:
            return float(value)
        return Decimal(str(value)) if bits > _DOUBLE_BITS else float(str(value))
    if hasattr(value, "_sympy_"):
        # Sage gives a bare Python float for a symbolic 0.1.
        converted = value._sympy_()
        return converted if isinstance(converted, sympy.Expr | float) else None
    if ring.characteristic() != 0:
        return None
    if hasattr(value, "radical_expression"):
        return _algebraic(value)
    if type(value).__name__.startswith("FractionFieldElement"):
        return _expression(value.numerator()) / _expression(value.denominator())
    return _polynomial(value) if hasattr(value, "monomials") and hasattr(value, "degree") else None


def _algebraic(value: Any) -> _Converted:
    """Exactly if it is rational or Sage finds radicals for it, and else as a float."""
    if value.degree() == 1:
        return _convert(value._rational_())
    try:
        radical = value.radical_expression()
    except ImportError:  # it needs Maxima, which a modular Sage may lack
        radical = value
    return float(value) if radical is value else _convert(radical)


def _polynomial(value: Any) -> sympy.Expr:
    symbols = [sympy.Symbol(name) for name in value.parent().variable_names()]
    terms = []
    for exponents, coefficient in value.dict().items():
        powers = [exponents] if isinstance(exponents, numbers.Integral) else exponents
        factors = (symbol ** int(power) for symbol, power in zip(symbols, powers, strict=True))
        terms.append(sympy.Mul(_expression(coefficient), *factors))
    return sympy.Add(*terms)


def _expression(value: object) -> sympy.Expr:
    converted = _convert(value)
    if converted is None:
        raise TypeError(value)
    return converted if is_expression(converted) else sympy.Rational(str(converted))
