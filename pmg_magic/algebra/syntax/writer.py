"""Scalars as text that the expression syntax reads back exactly."""

from __future__ import annotations

from flint import fmpq

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.scalars import Scalar, from_sympy
from pmg_magic.base.errors import ExportError, brief

from .expressions import is_reserved
from .lexer import is_plain_name


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def write_symbol(name: str) -> str:
    return name if is_plain_name(name) and not is_reserved(name) else f"symbol({quoted(name)})"


def write_scalar(value: Scalar) -> str:
    """Raises ExportError for a SymPy function that the syntax lacks."""
    if isinstance(value, float):
        mantissa, _, exponent = float.__repr__(value).partition("e")
        return f"{mantissa}*10^{int(exponent)}" if exponent else mantissa
    if isinstance(value, fmpq):
        return str(value)
    if value.is_Rational:
        return str(from_sympy(value))
    if value.is_Symbol:
        return write_symbol(value.name)
    if value is sympy.pi:
        return "pi"
    if isinstance(value, sympy.log):
        return f"log({write_scalar(value.args[0])})"
    if value.is_Add:
        terms = [write_scalar(term) for term in value.as_ordered_terms()]
        return terms[0] + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in terms[1:])
    if value.is_Mul or (value.is_Pow and value.exp.is_Rational and value.exp < 0):
        return _product(value)
    if value.is_Pow:
        if value.exp is sympy.S.Half:
            return f"sqrt({write_scalar(value.base)})"
        return f"{_operand(value.base)}^{_operand(value.exp)}"
    raise ExportError(f"A description cannot hold {brief(text_of(value))}. Use a symbol or a decimal for it.")


def mention(value: Scalar) -> str:
    """A scalar as a message shows it."""
    try:
        return brief(write_scalar(value))
    except ExportError:
        return brief(text_of(value))


def _operand(value: sympy.Expr) -> str:
    text = write_scalar(value)
    return text if value.is_Symbol or text.isdigit() or value is sympy.pi else f"({text})"


def _product(value: sympy.Expr) -> str:
    coefficient, rest = value.as_coeff_Mul()
    number = from_sympy(abs(coefficient))
    top = [str(number.p)] if number.p != 1 else []
    bottom = [str(number.q)] if number.q != 1 else []
    for factor in rest.as_ordered_factors():
        below = factor.is_Pow and factor.exp.is_Rational and factor.exp < 0
        part = factor.base**-factor.exp if below else factor
        text = write_scalar(part)
        (bottom if below else top).append(f"({text})" if part.is_Add or part.is_Mul else text)
    return "/".join([("-" if coefficient < 0 else "") + ("*".join(top) or "1"), *bottom])
