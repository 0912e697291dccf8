"""Names and values as plain text, since neither a widget's label nor the canvas is typeset."""

from __future__ import annotations

import re
from decimal import Decimal

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.writer import mention, write_scalar
from pmg_magic.algebra.values import decimal_context, to_decimal
from pmg_magic.base.errors import ExportError, brief
from pmg_magic.core.graph.data import GraphData

_SUBSCRIPTS = str.maketrans("0123456789-", "₀₁₂₃₄₅₆₇₈₉₋")
_ROOT = re.compile(r"sqrt\((\w+)\)(?!\^)")
_NAME = re.compile(r"[^\W\d][\w']*")
_AFTER_COEFFICIENT = re.compile(r"(?<![\w^/])([0-9]+)\*(?=√|[^\W\d])")
_LONGEST_NAME, _LONGEST_NUMBER, _LONGEST_FORMULA = 20, 11, 24
_PLAIN_DENOMINATOR = 100  # 7/20 is left alone, but 314159/100000 was typed as a decimal


def pretty(name: object) -> str:
    """
    >>> pretty("alpha_12'"), pretty("v_1_2"), pretty("x_left")
    ("α₁₂'", 'v₁,₂', 'x_left')
    """
    text = text_of(name)
    stem, subscript, primes = name_parts(text)
    return stem + subscript.translate(_SUBSCRIPTS) + primes if re.fullmatch("[-0-9,]*", subscript) else text


def vertex_name(data: GraphData, vertex: int) -> str:
    return brief(pretty(data.vertices[vertex]), _LONGEST_NAME)


def edge_name(data: GraphData, edge: int) -> str:
    ends = (vertex_name(data, int(end[edge])) for end in (data.tails, data.heads))
    return f"{pretty(f'L{edge + 1}')} {'–'.join(ends)}"


def typed(value: Scalar) -> str:
    """The text for a box, which reads back as the same value.

    >>> typed(fmpq(314159, 100000)), typed(fmpq(1, 3))
    ('3.14159', '1/3')
    """
    if isinstance(value, fmpq) and value.q > _PLAIN_DENOMINATOR and 10**15 % value.q == 0:
        return format(_rounded(value, len(str(value.p)) + 15), "f")
    try:
        return write_scalar(value)
    except ExportError:
        return mention(value)


def formula(value: Scalar) -> str:
    """The text for a label. A long number is rounded, and says so."""
    text = typed(value)
    if not scalars.free_symbols(value) and len(text) > _LONGEST_NUMBER:
        return f"≈ {float_text(value, 4)}"
    text = _ROOT.sub(r"√\1", text).replace("sqrt(", "√(")
    text = _AFTER_COEFFICIENT.sub(r"\1", text).replace("*", "·").replace("-", "−")
    return brief(_NAME.sub(lambda name: pretty(name[0]), text), _LONGEST_FORMULA)


def equation(left: str, value: Scalar) -> str:
    """
    >>> equation("a", fmpq(2)), equation("a", fmpq(10**12, 3 * 10**12 + 1))
    ('a = 2', 'a ≈ 0.3333')
    """
    right = formula(value)
    return f"{left} {right}" if right.startswith("≈") else f"{left} = {right}"


def float_text(value: Scalar, digits: int) -> str:
    number = _rounded(value, digits)
    return format(number, "f" if -5 < number.adjusted() < digits else "e").replace("-", "−")


def _rounded(value: Scalar, digits: int) -> Decimal:
    return decimal_context(digits).normalize(to_decimal(value, digits))
