"""Lengths, values of q and parameters as formulas, in the shape in which they were given."""

from __future__ import annotations

from flint import fmpq

from pmg_magic.algebra.lazy_sympy import is_expression, sympy
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.symbols import natural_order

from . import atoms
from .math_tree import SLASH, Atom, Binding, Math, MathRow, SquareRoot, signed_sum

_PI = Atom(r"\pi ", "pi", "<i>π</i>", 0.61)
_EULER = Atom(r"\mathrm{e}", "exp(1)", "e", 0.45)
_FLOAT_DIGITS = 15


def scalar_math(scalar: Scalar) -> Math:
    """A rational, a float or a SymPy expression.

    >>> scalar_math(sympy.Symbol("alpha") / 2 + sympy.sqrt(3)).text()
    'alpha/2 + sqrt(3)'
    """
    if isinstance(scalar, float):
        return atoms.short_decimal(scalar, _FLOAT_DIGITS)
    if not is_expression(scalar):
        return atoms.rational(fmpq(scalar))
    if scalar.is_Add:
        terms = sorted(scalar.args, key=_order_of_term)
        terms.insert(0, terms.pop(next((i for i, t in enumerate(terms) if not _is_negative(t)), 0)))
        return signed_sum((_is_negative(term), _unsigned_term(term)) for term in terms)
    return signed_sum([(_is_negative(scalar), _unsigned_term(scalar))])


def _is_negative(term: sympy.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_negative)


def _names(expression: sympy.Expr) -> list[tuple[object, ...]]:
    return sorted(natural_order(symbol.name) for symbol in expression.free_symbols)


def _order_of_term(term: sympy.Expr) -> tuple[object, ...]:
    return term.is_number, _names(term), not term.is_Rational, sympy.default_sort_key(term)


def _unsigned_term(term: sympy.Expr) -> Math:
    coefficient, rest = term.as_coeff_Mul()
    coefficient = abs(coefficient)
    above: list[Math] = []
    below: list[Math] = []
    if coefficient.is_Float:
        above.append(scalar_math(float(coefficient)))
    else:
        above += [atoms.integer(coefficient.p)] if coefficient.p != 1 else []
        below += [atoms.integer(coefficient.q)] if coefficient.q != 1 else []
    factors = () if rest == 1 else sympy.Mul.make_args(rest)
    for factor in sorted(factors, key=lambda f: (f.is_Add, not f.is_number, _names(f))):
        base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
        if _is_negative(exponent):
            below.append(_power(base, -exponent))
        else:
            above.append(_power(base, exponent))
    return atoms.quotient(above, below)


def _power(base: sympy.Expr, exponent: sympy.Expr) -> Math:
    formula = _base(base)
    if exponent == sympy.S.Half:
        return SquareRoot(formula)
    if exponent.is_Integer:
        return atoms.power(formula, int(exponent))
    if exponent.is_Rational:
        return atoms.power(formula, MathRow([atoms.integer(exponent.p), SLASH, atoms.integer(exponent.q)]))
    return atoms.power(formula, scalar_math(exponent))


def _base(base: sympy.Expr) -> Math:
    if base.is_Symbol:
        return atoms.symbol(base.name)
    if base.is_Add or base.is_Mul or base.is_Pow or base.is_Number:
        return scalar_math(base)
    if base in (sympy.pi, sympy.E):
        return _PI if base == sympy.pi else _EULER
    name = type(base).__name__
    if base.is_Function and len(base.args) == 1 and name.isascii() and name.isalpha():
        return atoms.function(name, scalar_math(base.args[0]))
    return MathRow([atoms.Words(text_of(base))], Binding.SUM)
