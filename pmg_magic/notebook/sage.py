"""Keeping our drawings and tables under Sage's `%display latex`.

Sage's formatter then typesets the `repr` of every object that is not its own, and never asks the object.
"""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any

from IPython.core.formatters import DisplayFormatter

from .overrides import override


def bypass_formatter(shell: Any, undo: ExitStack) -> None:
    """If the shell has a formatter of its own, send our objects to IPython's. Repeating this is harmless."""
    formatter = shell.display_formatter
    is_ipythons = getattr(formatter.format, "__func__", None) is DisplayFormatter.format
    if not is_ipythons and not isinstance(formatter.format, _Bypass):
        override(formatter, "format", _Bypass(formatter), undo)


class _Bypass:
    def __init__(self, formatter: DisplayFormatter) -> None:
        self._formatter, self._their_format = formatter, formatter.format

    def __call__(self, value: object, *arguments: Any, **keywords: Any) -> Any:
        if _shows_itself(value):
            return DisplayFormatter.format(self._formatter, value, *arguments, **keywords)
        return self._their_format(value, *arguments, **keywords)


def _shows_itself(value: object) -> bool:
    kind = type(value)
    is_ours = str(kind.__module__).partition(".")[0] == "pmg_magic"
    return is_ours and (hasattr(kind, "_ipython_display_") or hasattr(kind, "_repr_mimebundle_"))
