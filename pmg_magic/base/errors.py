"""Every refusal, under one root. A message names the cause and the mend."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice

from .printing import printable

_EXCERPT_WIDTH = 76
# The letters and signs of formulas and tables, each of which takes one column.
_NARROW = re.compile("[ -~¡-¬®-ɏΑ-ΡΣ-ϵ‐-‧′-‷⁰ⁱ⁴-₎ₐ-ₜᵢ-ᵪḡℓℤ←-⋿─-╿]*")


@dataclass(frozen=True)
class Location:
    """A stretch of one line of text. `number` is None for text that has only one line."""

    line: str
    start: int
    end: int
    number: int | None = None

    @property
    def text(self) -> str:
        return self.line[self.start : self.end]

    def excerpt(self) -> str:
        """The line with carets under the stretch, cut to a readable width."""
        left = max(0, self.start - _EXCERPT_WIDTH // 2) if len(self.line) > _EXCERPT_WIDTH else 0
        right = left + _EXCERPT_WIDTH
        line = "".join(c if c.isprintable() else " " for c in self.line[left:right])
        lead = ("" if self.number is None else f"line {self.number}:  ") + ("…" if left else "")
        indent = len(lead) + text_columns(line[: self.start - left])
        carets = "^" * max(1, text_columns(line[self.start - left : self.end - left]))
        return f"  {lead}{line}{'…' if right < len(self.line) else ''}\n  {' ' * indent}{carets}"


def text_columns(text: str) -> int:
    """How wide `text` is in a terminal."""
    if text.isascii() or _NARROW.fullmatch(text):
        return len(text)
    from wcwidth import wcswidth, wcwidth  # its tables are slow to load

    width = wcswidth(text)
    # wcswidth gives -1 for the whole of a text that has a control character.
    return width if width >= 0 else sum(max(wcwidth(character), 0) for character in text)


class PMGraphError(Exception):
    """The root of every refusal."""

    def __init__(self, *args: object, at: Location | None = None) -> None:
        super().__init__(*args)
        self._location = at

    def __str__(self) -> str:
        message = super().__str__()
        return printable(f"{message}\n{self._location.excerpt()}" if self._location else message)


class DescriptionError(PMGraphError):
    """A description or an expression cannot be read, or could be read in two ways."""


class SingularError(DescriptionError):
    """An equation is singular. A sweep through a coefficient leaves such a member out, and says so."""


class FormatError(PMGraphError):
    """A file, a matrix or an object does not hold a graph in a form that can be read."""


class InvalidLengthError(PMGraphError):
    """A length is not a positive real number, or a point lies off its edge."""


class InvalidPolarizationError(PMGraphError):
    """A value of q is not a non-negative integer, or a vertex has two."""


class DisconnectedError(PMGraphError):
    """The graph is empty or has several components."""


class NotEffectiveError(PMGraphError):
    """The canonical divisor is negative somewhere, so this is no pm-graph."""


class UnknownNameError(PMGraphError):
    """There is no such vertex, edge, symbol or variable."""


class OptionError(PMGraphError):
    """An option or an argument has a value that cannot be used."""


class LimitError(PMGraphError):
    """The request is past one of the limits, which `limits` can raise."""


class ExportError(PMGraphError):
    """A file cannot be written, or must not be replaced."""


class ComputationError(PMGraphError):
    """A row of a survey failed for a reason outside its graph, such as a lost worker."""


# Tracebacks and pickles name the public classes.
for _kind in (PMGraphError, *PMGraphError.__subclasses__()):
    _kind.__module__ = "pmg_magic"


def explained(
    error: PMGraphError,
    subject: str = "",
    *,
    kind: type[PMGraphError] | None = None,
    at: Location | None = None,
) -> PMGraphError:
    """`error` with what its caller knows: a subject such as "Row 3" in front, its kind, and its place.

    A limit stays a limit, and a place that is already known is the more precise one.
    """
    if kind and not isinstance(error, LimitError):
        error = kind(*error.args, at=error._location)
    if subject:
        error.args = (f"{subject}: {error.args[0]}",)
    error._location = error._location or at
    return error


@contextmanager
def explaining(
    subject: str | Callable[[], str] = "",
    *,
    kind: type[PMGraphError] | None = None,
    at: Location | None = None,
) -> Iterator[None]:
    """Every refusal inside is `explained`. A subject that is slow to word can be a function."""
    try:
        yield
    except PMGraphError as error:
        raise explained(error, subject() if callable(subject) else subject, kind=kind, at=at) from None


def take_location(error: PMGraphError) -> Location | None:
    """Remove the error's place and return it, for a caller that counts lines from somewhere else."""
    location, error._location = error._location, None
    return location


class Caution(str):
    """A note that the input may mean another graph. Unlike a routine note, it is made to stand out."""

    doubt: str  # the note without its label

    def __new__(cls, doubt: str) -> Caution:
        note = super().__new__(cls, f"Warning: {doubt}")
        note.doubt = doubt
        return note

    def __getnewargs__(self) -> tuple[str]:
        return (self.doubt,)


def caution(text: str) -> Caution:
    return Caution(text)


def did_you_mean(word: str, known: Iterable[object]) -> str:
    """A sentence, with a leading space, that offers the nearest known word; or nothing."""
    by_lower_case = {str(name).lower(): str(name) for name in islice(known, 5000)}
    close = difflib.get_close_matches(word[:100].lower(), by_lower_case, n=1)
    return f" Did you mean {brief(by_lower_case[close[0]])}?" if close else ""


def brief(text: str, width: int = 60) -> str:
    """`text`, with its middle cut out if it is too long for a message."""
    return text if len(text) <= width else f"{text[: width // 2]}…{text[-width // 4 :]}"
