"""Symbols' names: how they split into a letter and a subscript, and which ones look alike."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from pmg_magic.base.errors import DescriptionError, brief
from pmg_magic.base.limits import enforce

from .lazy_sympy import sympy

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
_INDICES = re.compile(r"-?[0-9]{1,18}(?:,-?[0-9]{1,18})*")
_INDEXED = re.compile(r"([^\W_]+)_(?:(-?[0-9]+(?:_-?[0-9]+)*)|\{(-?[0-9]+(?:,-?[0-9]+)*)\})('*)")


@lru_cache(maxsize=4096)
def name_parts(name: str) -> tuple[str, str, str]:
    """The stem, subscript and primes of a name. A name of another shape is all stem.

    >>> name_parts("alpha_12'"), name_parts("L1")
    (('α', '12', "'"), ('L', '1', ''))
    >>> name_parts("v_1_2")
    ('v', '1,2', '')
    """
    if match := _PARTS.fullmatch(name):
        stem, subscript, primes = match[1], match[2] or match[3] or match[4] or "", match[5]
    elif match := _INDEXED.fullmatch(name):
        stem, subscript, primes = match[1], match[3] or match[2].replace("_", ","), match[4]
    else:
        return name, "", ""
    if stem != "ℓ":
        stem = unicodedata.normalize("NFKC", stem)
    return LETTERS.get(stem, stem), LETTERS.get(subscript, subscript), primes


def indices_of(name: str) -> tuple[int, ...]:
    """The numbers in a name's subscript, if it holds nothing else.

    >>> indices_of("v_1_2"), indices_of("v12"), indices_of("v_i")
    ((1, 2), (12,), ())
    """
    subscript = name_parts(name)[1]
    return tuple(map(int, subscript.split(","))) if _INDICES.fullmatch(subscript) else ()


def natural_order(name: str) -> tuple[str, str, tuple[tuple[int, str], ...], str]:
    """A sort key that puts L_2 before L_10, and v_1_10 before v_2_1."""
    stem, subscript, primes = name_parts(name)
    return stem.lower(), stem, tuple((len(index), index) for index in subscript.split(",")), primes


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
