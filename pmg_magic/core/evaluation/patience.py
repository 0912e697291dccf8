"""What a cell does when nobody chose the arithmetic: exact values if they come soon, else floats."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from pmg_magic.base.errors import LimitError
from pmg_magic.base.watch import Cost, watched

from .arithmetic import EXACT, Arithmetic

Result = TypeVar("Result")

TURNED_TO_FLOATS = (
    "Computed in floating point, as exact values would be slow. For more, use --digits N or --mode exact."
)
MOST_MEGABYTES = 1000
_LEAST_SECONDS = 1.0  # below this, imports and garbage collection would decide the arithmetic


def budget_of(patience: float) -> Cost:
    return Cost(max(patience, _LEAST_SECONDS), MOST_MEGABYTES)


def patiently(work: Callable[[Arithmetic], Result], arithmetic: Arithmetic) -> tuple[Result, Arithmetic]:
    """The result of `work`, and the arithmetic that gave it."""
    if arithmetic.patience is not None and arithmetic == EXACT:
        try:
            with watched(budget_of(arithmetic.patience)):
                return work(arithmetic), arithmetic
        except (LimitError, MemoryError):
            # The floats start after this block, whose traceback still holds all the long numbers.
            arithmetic = replace(arithmetic, mode="float")
    return work(arithmetic), arithmetic
