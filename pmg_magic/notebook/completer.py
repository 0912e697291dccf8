"""Offering our completions through IPython's completer, whose interface changed in IPython 8.6."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from IPython.core import completer as ipython

from .completion import completions
from .overrides import override

_ORIGIN = "pmg_magic"


def install(completer: Any, undo: ExitStack) -> None:
    if hasattr(ipython, "context_matcher"):
        _add_matcher(completer, undo)
    else:
        _wrap_completions(completer, undo)


def _add_matcher(completer: Any, undo: ExitStack) -> None:
    @ipython.context_matcher(identifier=_ORIGIN, priority=100)
    def match(context: ipython.CompletionContext) -> ipython.SimpleMatcherResult:
        fragment, words = completions(context.full_text, context.cursor_line, context.cursor_position)
        found = [ipython.SimpleCompletion(word, type=kind) for word, kind in words.items()]
        return {"completions": found, "matched_fragment": fragment, "suppress": True, "ordered": True}

    def remove() -> None:
        if match in completer.custom_matchers:
            completer.custom_matchers.remove(match)

    completer.custom_matchers.append(match)
    undo.callback(remove)


def _wrap_completions(completer: Any, undo: ExitStack) -> None:
    """In IPython 7, which Colab has, a matcher sees only one line, and we need the whole cell."""
    ipythons_own = completer.completions

    def complete(text: str, offset: int) -> Iterator[ipython.Completion]:
        fragment, words = completions(text, *ipython.position_to_cursor(text, offset))
        for word, kind in words.items():
            yield ipython.Completion(offset - len(fragment), offset, word, type=kind, _origin=_ORIGIN)
        if not words:
            yield from ipythons_own(text, offset)

    override(completer, "completions", complete, undo)
