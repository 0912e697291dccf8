"""Symbols' names: how they split into a letter and a subscript, and which ones look alike."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import sympy

from pmg_magic.base.errors import DescriptionError, brief
from pmg_magic.base.limits import enforce

_LOWER_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon "
    "phi chi psi omega"
)
_UPPER_GREEK = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
#: The letters that LaTeX has a command for, by the command's name.
LETTERS = {
    **dict(zip(_LOWER_GREEK.split(), "αβγδεζηθικλμνξπρστυφχψω", strict=True)),
    **dict(zip(_UPPER_GREEK.split(), "ΓΔΘΛΞΠΣΥΦΨΩ", strict=True)),
    "ell": "ℓ",
}

_PARTS = re.compile(r"([^\W\d_]+)(?:_\{([^\W_]+)\}|_([^\W_]+)|([0-9]+))?('*)")


@lru_cache(maxsize=4096)
def name_parts(name: str) -> tuple[str, str, str]:
    """The stem, subscript and primes of a name. A name of another shape is all stem.

    >>> name_parts("alpha_12'"), name_parts("L1")
    (('α', '12', "'"), ('L', '1', ''))
    """
    match = _PARTS.fullmatch(name)
    if not match:
        return name, "", ""
    stem, subscript = match[1], match[2] or match[3] or match[4] or ""
    if stem != "ℓ":
        stem = unicodedata.normalize("NFKC", stem)
    return LETTERS.get(stem, stem), LETTERS.get(subscript, subscript), match[5]


def natural_order(name: str) -> tuple[Any, ...]:
    """A sort key that puts L_2 before L_10."""
    stem, subscript, primes = name_parts(name)
    return stem.lower(), stem, len(subscript), subscript, primes


def one_symbol_per_name(symbols: Iterable[sympy.Symbol]) -> dict[sympy.Symbol, sympy.Symbol]:
    """Replacements that merge a plain symbol into the caller's symbol of the same name.

    Raises DescriptionError for any other two symbols that a formula would print alike.
    """
    by_look: dict[tuple[str, str, str], sympy.Symbol] = {}
    replacements = {}
    for symbol in sorted(symbols, key=lambda s: (s == sympy.Symbol(s.name), s.name)):
        first = by_look.setdefault(name_parts(symbol.name), symbol)
        if first is symbol:
            continue
        if symbol != sympy.Symbol(first.name):
            raise DescriptionError(
                f"{brief(first.name)} and {brief(symbol.name)} are different symbols, but a formula would "
                "print them alike. Use one of them throughout, or rename one."
            )
        replacements[symbol] = first
    enforce_symbol_count(len(by_look))
    return replacements


def enforce_symbol_count(count: int) -> None:
    enforce("symbols", count, "The graph has too many symbols", "Give most of the edges numeric lengths.")


def numbered_symbols(count: int) -> list[sympy.Symbol]:
    enforce_symbol_count(count)
    return [sympy.Symbol(f"L_{number}") for number in range(1, count + 1)]


def edge_symbols(count: int) -> list[sympy.Symbol]:
    """a, b, c, …, without the letters that mean something else here; L_1, L_2, … if those run out."""
    letters = "abcdefhjkmnstuvwxyz"
    return [sympy.Symbol(c) for c in letters[:count]] if count <= len(letters) else numbered_symbols(count)
