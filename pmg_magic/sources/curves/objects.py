"""Curves, pictures and places as Python hands them in: text, lists, and SymPy's and Sage's objects."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.lazy_sympy import is_expression, sympy
from pmg_magic.algebra.long_numbers import repr_of, text_of
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.expressions import Names, SymbolsOnly, Vocabulary
from pmg_magic.algebra.syntax.lexer import read_statement
from pmg_magic.base.errors import DescriptionError, FormatError, OptionError, brief, explaining
from pmg_magic.core.graph.data import GraphData

from .cluster_text import PICTURE_MEND, read_picture
from .clusters import Cluster, ClusterHolder, cluster_of
from .equation_text import EQUATION_MEND, read_equation
from .equations import CurveEquation, X, from_expression, from_list, from_pair, model_of_equation
from .hyperelliptic import OverQt
from .models import Model, ModelHolder, model_of
from .places import INFINITY, T
from .symbols import symbol_graph

INFINITY_WORD = re.compile(r"\+?(oo|∞|\\infty|inf|infinity)", re.IGNORECASE)


def to_model(source: object, scope: Names | None = None) -> Model:
    """Symbols count by their names, and take the values that `scope` has for them."""
    scope = scope or SymbolsOnly()
    if not isinstance(source, ModelHolder):
        return model_of_equation(_equation(source, scope))
    model = model_of(source)
    if isinstance(model, OverQt) and scope.name("t") != T:
        left, right = (_valued(side, scope) for side in model.sides)
        return model_of_equation(CurveEquation(left, right))
    return model


def pair_to_model(f: object, h: object) -> Model:
    """y² + hy = f."""
    return model_of_equation(from_pair([_entry(polynomial, SymbolsOnly()) for polynomial in (f, h)]))


def _equation(source: Any, scope: Names) -> CurveEquation:
    if isinstance(source, str):
        line, vocabulary = " ".join(source.split()), Vocabulary()
        typed, end = read_equation(line, 0, None, vocabulary)
        _expect_end(line, end, vocabulary, EQUATION_MEND)
        return typed.evaluate(scope)
    if hasattr(source, "hyperelliptic_polynomials"):  # a curve of Sage's, elliptic ones included
        if source.base_ring().characteristic() != 0:
            raise FormatError(
                "This curve is over a field of positive characteristic. Give one over Q or Q(t)."
            )
        source = [list(polynomial.list()) for polynomial in source.hyperelliptic_polynomials()]
    if isinstance(source, sympy.Equality):
        return CurveEquation(_scalar(source.lhs, scope), _scalar(source.rhs, scope))
    if _is_list(source):
        return from_list([_entry(entry, scope) for entry in source])
    if isinstance(source, bool):
        raise FormatError(
            f"Python has compared the two sides, and got {source}. Write sympy.Eq(y**2, f), or text."
        )
    return from_expression(_scalar(source, scope))


def _is_list(source: object) -> bool:
    return isinstance(source, list | tuple) or (isinstance(source, np.ndarray) and source.ndim > 0)


def _entry(entry: Any, scope: Names) -> Scalar | list[Scalar]:
    return (
        [_scalar(coefficient, scope) for coefficient in entry] if _is_list(entry) else _scalar(entry, scope)
    )


def _in_x(polynomial: sympy.Poly) -> sympy.Expr:
    """The one variable of a polynomial is x, whatever it is called."""
    if polynomial.domain.is_FiniteField:
        raise FormatError("This polynomial is over a finite field. Give one over Q or Q(t).")
    is_in_one = polynomial.is_univariate and {s.name for s in polynomial.free_symbols_in_domain} <= {"t"}
    return polynomial.as_expr().xreplace({polynomial.gen: X} if is_in_one else {})


def _refuse_rounded(value: object) -> None:
    """Python's 1/3 is a decimal of 16 digits, which gives another curve with other primes."""
    floats = value.atoms(sympy.Float) if is_expression(value) else [value]
    rounded = [number for number in floats if isinstance(number, float | sympy.Float) and float(number) % 1]
    if rounded:
        raise FormatError(
            f"The coefficient {rounded[0]} is a float, and may have been rounded. "
            'Give it exactly, as in sympy.Rational(1, 3) or "1/3".'
        )


def _scalar(value: object, scope: Names) -> Scalar:
    value = _in_x(value) if isinstance(value, sympy.Poly) else value
    _refuse_rounded(value)
    try:
        scalar = to_scalar(value)
    except OptionError:
        raise FormatError(
            f"{brief(repr_of(value))} cannot be read as part of a curve. {EQUATION_MEND}"
        ) from None
    _refuse_rounded(scalar)  # as Sage's reals and algebraic numbers have become
    return _valued(scalars.exact(scalar), scope)


def _valued(scalar: Scalar, scope: Names) -> Scalar:
    return scalars.substitute(
        scalar, {symbol: scope.name(symbol.name) for symbol in scalars.free_symbols(scalar)}
    )


def to_picture(text: object, scope: Names | None = None) -> Cluster:
    if isinstance(text, ClusterHolder):
        return cluster_of(text)
    if not isinstance(text, str):
        raise FormatError(f"A cluster picture is text, not {brief(repr_of(text))}. {PICTURE_MEND}")
    line, vocabulary = " ".join(text.split()), Vocabulary()
    typed, end = read_picture(line, 0, None, vocabulary)
    _expect_end(line, end, vocabulary, PICTURE_MEND)
    return typed.evaluate(scope or SymbolsOnly())


def to_symbol_graph(text: object, scope: Names | None = None) -> GraphData:
    """Sage's Kodaira symbols print as their names."""
    return symbol_graph(text_of(text), scope or SymbolsOnly())


def _expect_end(line: str, end: int, vocabulary: Vocabulary, mend: str) -> None:
    tokens, after = read_statement(line, end)
    tokens.expect_end(mend)
    if line[after:].strip() or "#" in line:
        raise DescriptionError(f"“{brief(line)}” holds a ; or a #, after which nothing would be read. {mend}")
    vocabulary.refuse_ambiguity()


def to_place_values(source: Any) -> list[Scalar]:
    """One place, or a list of them."""
    is_several = _is_list(source) or isinstance(source, range | set | frozenset)
    return [to_place_value(place) for place in (source if is_several else [source])]


def to_place_value(value: object) -> Scalar:
    """What `Model.place` takes. Infinity may be spelt in any of the usual ways."""
    if value is sympy.oo or value == math.inf or INFINITY_WORD.fullmatch(repr_of(value).strip("' ")):
        return INFINITY
    with explaining("The place", kind=OptionError):
        return _valued(to_scalar(value), SymbolsOnly())
