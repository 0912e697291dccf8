"""Sections are computed when they are shown. On screen they are as impatient as the cell was."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TypeVar

from flint import fmpq

from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.algebra.values import Value
from pmg_magic.base.watch import admit
from pmg_magic.core.engines import costs
from pmg_magic.core.evaluation.arithmetic import Arithmetic
from pmg_magic.core.evaluation.patience import patiently
from pmg_magic.render.typeset.document import Block, Note, Page

Result = TypeVar("Result")

_IN_FLOATS = "These values are floats, as exact ones would be slow. To wait for those, use --mode exact."


def computed_for(
    page: Page, arithmetic: Arithmetic, work: Callable[[Arithmetic], Result]
) -> tuple[Result, list[Block]]:
    """The result of `work`, with a note if it had to turn to floats. A file gets the row's arithmetic."""
    if not page.is_screen:
        return work(arithmetic), []
    result, used = patiently(work, replace(arithmetic, shown_digits=page.decimals))
    return result, [] if used == arithmetic else [Note(_IN_FLOATS)]


def admit_writing(rows: Sequence[Sequence[Value]]) -> None:
    """Refuse a table whose text would not fit in memory, judging by a sample of it."""
    sample = [value for row in rows[:: len(rows) // 20 + 1] for value in row[:: len(row) // 20 + 1]]
    bits = sum(map(_bits, sample)) / max(len(sample), 1)
    admit(costs.text(sum(map(len, rows)), bits), "Write fewer values, or floats: --mode float.")


def _bits(value: Value) -> float:
    if isinstance(value, RationalFunction):
        terms = [*value.numerator.coeffs(), *value.denominator.coeffs()]
        return sum(coefficient.bit_length() + 40 for coefficient in terms) / 2
    if isinstance(value, Decimal):
        return 1.7 * len(value.as_tuple().digits)
    return value.height_bits() if isinstance(value, fmpq) else 0
