"""Sections are computed when they are shown. On screen they are as impatient as the cell was."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from ...core.arithmetic import Arithmetic
from ...core.engines.patience import patiently
from ..document import Block, Note, Page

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
