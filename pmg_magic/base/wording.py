"""Phrases that the notes and refusals of all sources share."""

from __future__ import annotations

import warnings
from collections.abc import Iterable

from .errors import Caution, brief


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shown(text: object) -> str:
    """Text from the input, on one line and in quotation marks."""
    return "“" + "".join(c if c.isprintable() else " " for c in brief(str(text))) + "”"


def listed(texts: Iterable[object]) -> str:
    texts = list(texts)
    return ", ".join(map(shown, texts[:6])) + (", …" if len(texts) > 6 else "")


def warn_of(notes: Iterable[str]) -> None:
    """Python's callers see no notes unless they ask, so the warnings among them are issued at the call."""
    for note in dict.fromkeys(note for note in notes if isinstance(note, Caution)):
        warnings.warn(note.doubt, stacklevel=3)
