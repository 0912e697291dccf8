"""Text that `print` can write where the output is not Unicode, as in a redirected console on Windows."""

from __future__ import annotations

import re
import sys
import unicodedata

_SPELLINGS = {
    "ℓ": "ell", "ḡ": "gbar", "λ": "lambda", "Λ": "Lambda", "─": "-", "│": "|", "−": "-", "–": "-", "—": "--",
    "≈": "~", "≤": "<=", "≥": ">=", "≠": "!=", "→": "->", "…": "...", "⋯": "...", "⋮": ":", "⋱": ".",
    "·": "*", "×": "x", "√": "sqrt", "∞": "oo", "∑": "sum", "∫": "integral", "′": "'", "“": '"', "”": '"',
}  # fmt: skip
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
_SCRIPT_SIGNS = {"<sub>": "_", "<super>": "^"}
_LEAST_GAP = 2  # between the columns of a table


def printable(text: str) -> str:
    """`text`, with τ spelt tau and so on, for just those characters that standard output cannot encode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    if _fits(text, encoding):
        return text
    return "\n".join(_spelt_line(line, encoding) for line in text.split("\n"))


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _spelt_line(line: str, encoding: str) -> str:
    """Longer spellings take their room from the padding after them, so that columns stay in line."""
    pieces, excess = [], 0
    for piece in re.split(rf"( {{{_LEAST_GAP},}})", line):
        if piece.isspace():
            spelt = piece[: max(_LEAST_GAP, len(piece) - excess)]
        else:
            spelt = _spelt_words(piece, encoding)
        excess += len(spelt) - len(piece)
        pieces.append(spelt)
    return "".join(pieces)


def _spelt_words(text: str, encoding: str) -> str:
    spelt, last_sign = "", None
    for character in text:
        if _fits(character, encoding):
            spelt, last_sign = spelt + character, None
            continue
        sign = _SCRIPT_SIGNS.get(unicodedata.decomposition(character).partition(" ")[0])
        if sign and sign != last_sign:  # L₁₂ is L_12
            spelt += sign
        spelt += _spelling(unicodedata.normalize("NFKC", character) if sign else character)
        last_sign = sign
    return spelt


def _spelling(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if len(character) == 1 and (greek := _GREEK.fullmatch(unicodedata.name(character, ""))):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    # An escape keeps two names apart, as a question mark or a dropped accent would not.
    return character.encode("ascii", "backslashreplace").decode()
