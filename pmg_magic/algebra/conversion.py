"""The one place where callers' numbers and names become ours, and are checked."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Callable, Hashable
from decimal import Decimal
from typing import TypeAlias

import numpy as np
from flint import fmpq, fmpz

from pmg_magic.base.errors import (
    FormatError,
    InvalidLengthError,
    InvalidPolarizationError,
    OptionError,
    PMGraphError,
    brief,
    explained,
    explaining,
)

from . import scalars
from .lazy_sympy import is_expression, sympy
from .long_numbers import repr_of, text_of
from .sage_numbers import from_sage, is_sage_element
from .scalars import ONE, Scalar
from .syntax.expressions import EXPRESSION_MEND, Vocabulary, read_expression
from .syntax.writer import mention

Vertex: TypeAlias = Hashable

_CONTROL_CHARACTER = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_INTEGER = re.compile("0|-?[1-9][0-9]{0,17}")


def to_scalar(value: object, vocabulary: Vocabulary | None = None) -> Scalar:
    """A Python, NumPy, SymPy or Sage number, or text in the expression syntax, as a scalar."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, str):
        return read_expression(value.strip(), vocabulary)
    if isinstance(value, bool | np.bool_):
        raise OptionError(f"{value} is not a number. {EXPRESSION_MEND}")
    if is_expression(value) and not value.is_Matrix:
        return _from_expression(value)
    if isinstance(value, int | fmpz | np.integer):
        return fmpq(int(value))
    if isinstance(value, float | np.floating | Decimal):
        if not (value.is_finite() if isinstance(value, Decimal) else math.isfinite(value)):
            raise OptionError(f"{value} is not a finite number. Give a finite one.")
        if isinstance(value, Decimal):
            return scalars.from_decimal(value)
        # A float32 0.1 means 0.1, not the double nearest to its binary value.
        return float(value) if isinstance(value, float) else float(str(value))
    if is_sage_element(value):
        if (converted := from_sage(value)) is not None:
            return to_scalar(converted)
    elif isinstance(value, numbers.Rational):
        parts = value.numerator, value.denominator  # methods, in Sage
        return fmpq(*(int(part() if callable(part) else part) for part in parts))
    elif isinstance(value, numbers.Real):
        return to_scalar(float(value))
    elif hasattr(value, "_sympy_") and isinstance(converted := value._sympy_(), sympy.Expr):
        return to_scalar(converted)
    raise OptionError(f"{brief(repr_of(value))} is not a real number or an expression. {EXPRESSION_MEND}")


def _from_expression(value: sympy.Expr) -> Scalar:
    if value.is_Rational or value.is_Symbol:
        return scalars.from_sympy(value)
    if value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo, sympy.I):
        raise OptionError(f"{brief(text_of(value))} is not a finite real number. Give a finite one.")
    if value.is_Float and value._prec <= 53:
        return float(value)
    decimals = {f: scalars.to_sympy(scalars.from_decimal(Decimal(str(f)))) for f in value.atoms(sympy.Float)}
    result = scalars.within_limits(value.xreplace(decimals))
    if is_expression(result) and result.is_number and not result.evalf(15).is_real:
        raise OptionError(f"{brief(text_of(value))} is not a real number. Give a real one.")
    return result


def to_length(value: object, edge: Callable[[], str], vocabulary: Vocabulary | None = None) -> Scalar:
    """A checked length; None is 1. `edge` gives the words for an error, such as "the edge p -- q"."""
    try:
        length = ONE if value is None else to_scalar(value, vocabulary)
    except PMGraphError as error:
        raise explained(error, f"The length of {edge()}", kind=InvalidLengthError) from None
    sign = scalars.sign(length)
    if sign == 0:
        raise InvalidLengthError(
            f"The length of {edge()} is 0, but lengths must be positive. For the limit as it tends to 0, "
            "contract the edge: give its two ends one name, or use g.contract(edge_index)."
        )
    if sign == -1:
        raise InvalidLengthError(
            f"The length of {edge()} is {mention(length)}, which is negative. Give a positive length."
        )
    return length


def to_polarization(value: object, vertex: object) -> Scalar:
    """A checked value of q. A symbolic one is taken to be a non-negative integer."""
    vertex = brief(text_of(vertex))
    with explaining(f"q({vertex})", kind=InvalidPolarizationError):
        q = scalars.exact(to_scalar(value))
    is_whole = scalars.free_symbols(q) or scalars.whole_number(q) is not None
    if not is_whole or scalars.sign(q) == -1:
        raise InvalidPolarizationError(
            f"q({vertex}) is {mention(q)}, but q is a genus. Give 0, 1, 2, … or a symbol."
        )
    return q


def to_count(value: object, subject: str, least: int) -> int:
    """A whole number of at least `least`, such as a ladder's n."""
    with explaining(subject, kind=OptionError):
        scalar = to_scalar(value)
    count = scalars.whole_number(scalar)
    if count is None or count < least:
        mend = " Give the symbol a value with `let` or `for`." if scalars.free_symbols(scalar) else ""
        raise OptionError(
            f"{subject} must be a whole number of at least {least}, not {mention(scalar)}.{mend}"
        )
    return count


def to_vertex(name: object) -> Vertex:
    """A vertex's name: integers of any make become `int`, and any other hashable is kept."""
    if isinstance(name, str):
        if not name.strip() or _CONTROL_CHARACTER.search(name):
            raise FormatError(f"{brief(repr_of(name))} cannot name a vertex. Use one line of visible text.")
        return str(name)
    if isinstance(name, numbers.Integral) and not isinstance(name, bool):
        return int(name) if abs(int(name)) < 10**18 else str(fmpz(int(name)))
    try:
        str(name)
    except ValueError:  # as a tuple that holds a long integer
        raise FormatError("A vertex's name cannot be printed. Use text or an integer.") from None
    if name is None or not _is_hashable(name) or name != name:
        raise FormatError(f"{brief(repr_of(name))} cannot name a vertex. Use text or an integer.")
    return name


def _is_hashable(name: object) -> bool:
    try:
        hash(name)
    except TypeError:
        return False
    return True


def vertex_from_text(text: str) -> Vertex:
    """The vertex that unquoted text names: 7 is an integer, and 007 stays as it was typed."""
    return int(text) if _INTEGER.fullmatch(text) else to_vertex(text)
