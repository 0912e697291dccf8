"""Tokens of one line, with pasted typography and LaTeX read as their plain forms.

The line itself is never rewritten, so that an error's caret points at what the user typed.
"""

from __future__ import annotations

import re
import unicodedata
from enum import Enum, auto
from typing import NamedTuple

from pmg_magic.algebra.symbols import LETTERS
from pmg_magic.base.errors import DescriptionError, Location, PMGraphError, brief


class Kind(Enum):
    NUMBER = auto()
    FRACTION = auto()  # ½
    SUPERSCRIPT = auto()  # ²
    NAME = auto()
    TEXT = auto()
    VARIABLE = auto()
    EDGE = auto()
    SIGN = auto()
    COMMAND = auto()  # \frac
    END = auto()


class Token(NamedTuple):
    kind: Kind
    text: str  # the plain form
    start: int
    end: int


_SUPERSCRIPTS, _SUBSCRIPTS, _FRACTIONS = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉", "¼-¾⅐-⅞"
_NOT_LETTERS = f"{_SUPERSCRIPTS}{_SUBSCRIPTS}{_FRACTIONS}ⁿⁱ"
_MARKS = "\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0dff\u0e31-\u0e4e"
# A subscript that is set off ends its name, so that L₁L₂ and L_{1}a are products.
_NAME_END = rf"(?:(?:_\{{\w+\}}|[{_SUBSCRIPTS}]+)['’′″]*)?"
_NAME_REST = rf"(?:(?!_\{{)[^\W{_NOT_LETTERS}]|[{_MARKS}'’′″])*{_NAME_END}"
_LETTER_COMMANDS = "|".join([*LETTERS, "varepsilon", "vartheta", "varrho", "varphi"])
EDGE_SIGN = "<--?>|--?>|---?|−−|[—–↔→⟷]"
# PARI sets the exponent off. Without a minus it takes several decimals, as 1.5 E2 may be a product.
_PARI_REAL = r"[0-9]+\.(?:[0-9]+[ ]E-|[0-9]{4,}[ ]E)[0-9]+(?![\w.])"
_TOKEN = re.compile(
    rf"""(?:\s|[\u200b\u200e\u200f\u2060\ufeff]|\\[,;!\ ]|\\(?:left|right)(?![A-Za-z]))*
    (?: (?P<END>\#.*|\Z)
      | (?P<NUMBER>{_PARI_REAL}|(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)
      | (?P<FRACTION>[{_FRACTIONS}])
      | (?P<SUPERSCRIPT>⁻?[{_SUPERSCRIPTS}]+)
      | (?P<NAME>[^\W\d{_NOT_LETTERS}]{_NAME_REST}
          | \\(?:{_LETTER_COMMANDS})(?![A-Za-z])'*(?:_\{{\w+\}}|_\w)?'*)
      | (?P<TEXT>"(?:[^"]|"")*"|'[^']*'|[“„][^“”]*[“”]|‘[^‘’]*’)
      | (?P<VARIABLE>\$[^\W\d]\w*)
      | (?P<EDGE>{EDGE_SIGN})
      | (?P<COMMAND>\\[A-Za-z]+)
      | (?P<SIGN>\*\*|\.\.\.?|.)
    )""",
    re.VERBOSE | re.DOTALL,
)
_PLAIN_SIGNS = {
    **dict.fromkeys("−‐‑", "-"),
    **dict.fromkeys(["×", "·", "⋅", "∙", "∗", r"\cdot", r"\times"], "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys(["…", "..."], ".."),
    "**": "^",
    "：": ":",
    "，": ",",
    "（": "(",
    "）": ")",
    "∈": "in",
    **dict.fromkeys(["⩽", "≦", r"\le", r"\leq", r"\leqslant"], "≤"),
    **dict.fromkeys(["⩾", "≧", r"\ge", r"\geq", r"\geqslant"], "≥"),
    **dict.fromkeys([r"\ne", r"\neq"], "≠"),
    r"\bmod": "%",
}
_SUBSCRIPT_RUN = re.compile(f"_?([{_SUBSCRIPTS}]+)")
_PRIMES = str.maketrans({"’": "'", "′": "'", "″": "''", "{": None, "}": None})


def _plain(kind: Kind, text: str) -> tuple[Kind, str]:
    if text in _PLAIN_SIGNS:
        return Kind.SIGN, _PLAIN_SIGNS[text]
    if kind is Kind.NAME and not (text.isascii() and text.isidentifier()):
        if text[0] == "\\":
            text = text[1:].removeprefix("var")
        text = _SUBSCRIPT_RUN.sub(lambda run: "_" + unicodedata.normalize("NFKC", run[1]), text)
        return kind, unicodedata.normalize("NFC", text.translate(_PRIMES))
    if kind is Kind.TEXT:
        return kind, text[1:-1].replace('""', '"') if text[0] == '"' else text[1:-1]
    if kind in (Kind.FRACTION, Kind.SUPERSCRIPT, Kind.NUMBER):
        return kind, unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("−", "-").replace(" ", "")
    return kind, text


def is_plain_name(text: str) -> bool:
    """Whether `text` reads back as itself without quotes."""
    match = _TOKEN.match(text)
    return bool(match and match["NAME"] == text and _plain(Kind.NAME, text)[1] == text)


def read_statement(line: str, start: int = 0, number: int | None = None) -> tuple[Tokens, int]:
    """The tokens from `start` up to a `;`, a `#` or the line's end, and where the next statement starts."""
    found: list[Token] = []
    for match in _TOKEN.finditer(line, start):
        group = match.lastgroup or "END"
        kind, text = _plain(Kind[group], match[group])
        if kind is Kind.END or (kind is Kind.SIGN and text == ";"):
            break
        found.append(Token(kind, text, *match.span(group)))
    stop = found[-1].end if found else start
    return Tokens([*found, Token(Kind.END, "", stop, stop + 1)], line, number), match.end()


class Tokens:
    """A cursor over the tokens of one statement."""

    def __init__(self, tokens: list[Token], line: str, number: int | None) -> None:
        self.tokens, self.line, self.number = tokens, line, number
        self.position = 0

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.position + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self.position += token.kind is not Kind.END
        return token

    def at(self, *signs: str, ahead: int = 0) -> bool:
        token = self.peek(ahead)
        return token.kind is Kind.SIGN and token.text in signs

    def at_end(self, ahead: int = 0) -> bool:
        return self.peek(ahead).kind is Kind.END

    def contains(self, *signs: str) -> bool:
        return any(token.kind is Kind.SIGN and token.text in signs for token in self.tokens)

    def at_indexed_name(self) -> bool:
        """`p[`, with no space: `p -- s [2]` is a slip for a length."""
        name, bracket = self.peek(), self.peek(1)
        return name.kind is Kind.NAME and self.at("[", ahead=1) and bracket.start == name.end

    def group_size(self, ahead: int = 0) -> int:
        """How many tokens there are from the cursor to the end of the bracket that opens `ahead` of it."""
        depth = 0
        while not self.at_end(ahead):
            depth += self.at("(", "[", ahead=ahead) - self.at(")", "]", ahead=ahead)
            ahead += 1
            if depth <= 0:
                break
        return ahead

    def split(self, place: int) -> tuple[Tokens, Tokens]:
        """Cursors over the tokens before `place`, and over the rest."""
        stop = self.tokens[place - 1].end
        head = [*self.tokens[:place], Token(Kind.END, "", stop, stop + 1)]
        return Tokens(head, self.line, self.number), Tokens(self.tokens[place:], self.line, self.number)

    def accept(self, sign: str) -> bool:
        """Take the next token if it is this sign, or this keyword in any case."""
        token = self.peek()
        found = token.kind in (Kind.SIGN, Kind.NAME) and token.text.lower() == sign
        self.position += found
        return found

    def expect(self, sign: str, mend: str) -> None:
        if not self.accept(sign):
            raise self.unexpected(f"“{sign}”", mend)

    def expect_end(self, mend: str) -> None:
        if not self.at_end():
            raise self.unexpected("the end of the statement", mend)

    def since(self, first: Token) -> Location:
        """The stretch from `first` to the last token taken."""
        end = self.tokens[self.position - 1].end if self.position else first.end
        return Location(self.line, first.start, max(end, first.end), self.number)

    def locate(self, token: Token) -> Location:
        return Location(self.line, token.start, token.end, self.number)

    def typed(self, first: Token, last: Token | None = None) -> str:
        return self.line[first.start : (last or first).end]

    def error(self, message: str, token: Token | None = None) -> PMGraphError:
        return DescriptionError(message, at=self.locate(token or self.peek()))

    def unexpected(self, wanted: str, mend: str) -> PMGraphError:
        token = self.peek()
        if self.at('"', "“", "'", "‘"):
            return self.error("This quotation mark is never closed. Close it on the same line.")
        found = "the statement ends" if token.kind is Kind.END else f"found “{brief(self.typed(token))}”"
        return self.error(f"Expected {wanted}, but {found}. {mend}")
