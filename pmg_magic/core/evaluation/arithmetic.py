"""The one thing that users choose: exact, floating point, or N digits."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from pmg_magic.algebra.conversion import to_count
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.scalars import Scalar, free_symbols
from pmg_magic.base.errors import OptionError, brief, did_you_mean
from pmg_magic.base.limits import enforce
from pmg_magic.core.graph.data import GraphData

MODES = ("exact", "float")


def checked_digits(mode: object, digits: object) -> int | None:
    """Check a mode and a number of digits, which need no graph for it."""
    if mode is not None and mode not in MODES:
        word = brief(text_of(mode))
        raise OptionError(f"The mode is exact or float, not {word}.{did_you_mean(word, MODES)}")
    if digits is None:
        return None
    digits = to_count(digits, "The number of digits", 1)
    enforce("digits", digits, "These are too many digits", "Ask for fewer, or for the exact value.")
    return int(digits)


@dataclass(frozen=True)
class Arithmetic:
    """With `digits`, results are decimals whose every digit is right, whatever the mode."""

    mode: str
    digits: int | None = None
    #: The seconds that a cell waits for more than floats, if nobody chose the arithmetic.
    patience: float | None = field(default=None, compare=False)
    #: The fewest digits worth showing, if the values are only for the screen.
    shown_digits: int | None = field(default=None, compare=False)

    @classmethod
    def choose(
        cls, data: GraphData, mode: str | None = None, digits: object = None, extra: Iterable[Scalar] = ()
    ) -> Arithmetic:
        """The arithmetic asked for; by default exact, unless a length is a float and there is no symbol."""
        digits = checked_digits(mode, digits)
        symbols = [*data.symbols, *sorted({s for value in extra for s in free_symbols(value)}, key=str)]
        if symbols and (digits or mode == "float"):
            names = ", ".join(map(str, symbols[:6])) + (", …" if symbols[6:] else "")
            raise OptionError(
                f"Decimals need numbers, but there are symbols: {names}. Give them values, with "
                f"--at {symbols[0]}=1 or g.subs({symbols[0]}=1), or compute exactly."
            )
        if digits:
            return cls("exact", digits)
        return cls(mode or ("float" if not symbols and data.has_floats else "exact"))


EXACT, FLOAT = Arithmetic("exact"), Arithmetic("float")
