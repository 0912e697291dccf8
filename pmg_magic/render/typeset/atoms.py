"""The leaves of formulas: numbers, symbols and words; and products and powers of them."""

from __future__ import annotations

import re
import string
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache

from flint import fmpq, fmpz

from pmg_magic.algebra.symbols import indices_of, name_parts

from .escaping import html_text, latex_text, math_text
from .math_tree import Atom, Binding, Fraction, Math, MathRow, Style, bound, signed_sum

_ITALIC_WIDTHS = dict(
    zip(
        string.ascii_letters + "ℓ",
        (.53, .43, .44, .53, .47, .6, .52, .58, .35, .47, .56, .32, .88, .61, .49, .51, .49, .48, .47, .37,
         .58, .53, .75, .58, .53, .51, .75, .81, .79, .86, .8, .79, .79, .92, .52, .66, .93, .69, 1.08, .92,
         .8, .79, .8, .77, .68, .73, .8, .81, 1.09, .91, .81, .76, .42),
        strict=True,
    )
)  # fmt: skip
_SCRIPT_SCALE = 0.82
#: On screen, an integer may take this many digits for each term that a sum may have.
_DIGITS_PER_TERM = 4
DOTS = Atom(r"\cdots ", "…", "⋯", 1.5)
_TIMES = Atom(" ", "*", "", 0)
_SPACED_TIMES = Atom(r"\,", "*", "&#8239;", 0.17)
_DOT_TIMES = Atom(r" \cdot ", "*", "·", 0.73)


def _text_width(text: str) -> float:
    return sum(map(_character_width, text))


@lru_cache(maxsize=1024)
def _character_width(character: str) -> float:
    if character in " .,:;'!()[]fijlrt-":
        return 0.39
    if character.isascii() and character.isalnum() and character not in "mwMW":
        return 0.79 if character.isupper() else 0.54
    return 4.9 if "U+" in latex_text(character) else 1.03


class Words(Math):
    """Upright text, such as a graph's name."""

    def __init__(self, words: str) -> None:
        self.words, self.width = words, _text_width(words)

    def render(self, style: Style) -> str:
        if style == "text":
            return self.words
        return html_text(self.words) if style == "html" else math_text(self.words, unicode=style == "mathjax")

    def _cut(self, width: float) -> Iterator[Math]:
        for word in re.findall(r"\S+\s*|\s+", self.words):
            yield from [Words(word)] if _text_width(word) <= width else map(Words, word)


class Digits(Math):
    """A number without its sign."""

    def __init__(self, digits: str) -> None:
        self.digits, self.width = digits, 0.5 * len(digits)

    def render(self, style: Style) -> str:
        return self.digits

    def _cut(self, width: float) -> Iterator[Math]:
        return (Digits(self.digits[start : start + 10]) for start in range(0, len(self.digits), 10))

    def shortened(self, terms: int) -> Math:
        if len(self.digits) <= max(60, _DIGITS_PER_TERM * terms) or "." in self.digits:
            return self
        size = Words(f" [{len(self.digits):,} digits]")
        return MathRow([Digits(self.digits[:20]), DOTS, Digits(self.digits[-10:]), size], Binding.ATOM)


def integer(number: int | fmpz) -> Math:
    return signed_sum([(number < 0, Digits(str(abs(fmpz(number)))))])


def rational(number: fmpq) -> Math:
    if number.q == 1:
        return integer(number.p)
    return signed_sum([(number < 0, Fraction(integer(abs(number.p)), integer(number.q)))])


def decimal(number: Decimal) -> Math:
    """Exactly the digits of `number`, with a power of ten where zeros would have to pad them."""
    if not number:
        return Digits("0")
    size = number.copy_abs()
    exponent = size.adjusted()
    if -6 <= exponent < len(size.as_tuple().digits):
        return signed_sum([(number < 0, Digits(f"{size:f}"))])
    scale = Atom(
        rf" \times 10^{{{exponent}}}",
        f"e{exponent}",
        f" × 10<sup>{exponent}</sup>".replace("-", "−"),
        2.5 + 0.45 * len(str(exponent)),
    )
    return signed_sum([(number < 0, MathRow([Digits(f"{size:e}".partition("e")[0]), scale]))])


def short_decimal(number: float, digits: int) -> Math:
    """`number` to at most `digits` significant digits, without trailing zeros."""
    return decimal(Decimal(f"{number:.{digits}g}"))


class _Word(Atom):
    """A symbol of several letters, which needs space around it in a product."""


def _letters(letters: str) -> Math:
    if letters.isascii() and letters.isdigit():
        return Digits(letters)
    html = f"<i>{html_text(letters)}</i>"
    if len(letters) == 1 and letters.isascii() and letters.isalpha():
        return Atom(letters, letters, html, _ITALIC_WIDTHS[letters])
    latex, mathjax = (math_text(letters, font="textit", unicode=unicode) for unicode in (False, True))
    if re.fullmatch(r"\{\\[A-Za-z]+\}", latex):  # a Greek letter needs no braces
        latex = mathjax = latex[1:-1]
    width = _ITALIC_WIDTHS.get(letters) or 1.05 * _text_width(letters)
    return (Atom if len(letters) == 1 else _Word)(latex, letters, html, width, mathjax)


@lru_cache(maxsize=4096)
def symbol(name: str) -> Math:
    """A name in italics, with its Greek letter, subscript and primes. Its text is the name itself."""
    return _with_scripts(_letters(name_parts(name)[0]), name)


@lru_cache(maxsize=4096)
def word(name: str) -> Math:
    """A name that need be no symbol's: p, v_2 or alpha as a symbol, and anything else upright.

    A word keeps its indices, as in top_3, but K4 is a symbol and Table4 is all text.
    """
    stem = name_parts(name)[0]
    if len(stem) == 1 and stem.isalpha():
        return symbol(name)
    return _with_scripts(Words(stem), name) if "_" in name and indices_of(name) else Words(name)


def _with_scripts(base: Math, name: str) -> Math:
    stem, subscript, primes = name_parts(name)
    latex, mathjax, html = base.latex() + primes, base.render("mathjax") + primes, base.html()
    html += "′" * len(primes)
    width = base.width + 0.3 * len(primes)
    if subscript:
        index = _indices(subscript) if indices_of(name) else _letters(subscript)
        latex += f"_{{{index.latex()}}}"
        mathjax += f"_{{{index.render('mathjax')}}}"
        html += f"<sub>{index.html()}</sub>"
        width += _SCRIPT_SCALE * index.width + 0.05
    return (_Word if len(stem) > 1 else Atom)(latex, name, html, width, mathjax)


def _indices(subscript: str) -> Math:
    width = 0.5 * len(subscript) + 0.28 * (subscript.count("-") - subscript.count(","))
    return Atom(subscript, subscript, subscript.replace("-", "−"), width)


def power(base: Math, exponent: Math | int) -> Math:
    if exponent == 1:
        return base
    exponent = integer(exponent) if isinstance(exponent, int) else exponent
    script = Atom(
        f"^{{{exponent.latex()}}}",
        f"^{bound(exponent, Binding.ATOM).text()}",
        f"<sup>{exponent.html()}</sup>",
        _SCRIPT_SCALE * exponent.width + 0.05,
    )
    has_primes = isinstance(base, Atom) and "'" in base.latex()  # TeX takes a prime for an exponent
    base = bound(MathRow([base]) if has_primes else base, Binding.ATOM)
    return MathRow([base, script], Binding.POWER)


def product(factors: Sequence[Math]) -> Math:
    if len(factors) <= 1:
        return factors[0] if factors else Digits("1")
    factors = [bound(factor, Binding.PRODUCT) for factor in factors]
    parts = [factors[0]]
    for left, right in zip(factors, factors[1:], strict=False):  # noqa: RUF007
        first = _leading(right)
        if isinstance(first, Digits):
            parts.append(_DOT_TIMES)
        elif isinstance(first, _Word) or isinstance(_leading(left), _Word | Fraction):
            parts.append(_SPACED_TIMES)
        else:
            parts.append(_TIMES)
        parts.append(right)
    return MathRow(parts)


def _leading(formula: Math) -> Math:
    while isinstance(formula, MathRow):
        formula = formula.parts[0]
    return formula


def quotient(above: Sequence[Math], below: Sequence[Math]) -> Math:
    return Fraction(product(above), product(below)) if below else product(above)


def function(name: str, argument: Math) -> Math:
    head = _Word(rf"\operatorname{{{name}}}", name, name, _text_width(name) + 0.17)
    return MathRow([head, bound(MathRow([argument], Binding.SUM), Binding.ATOM)], Binding.POWER)


def notation(latex: str, text: str, width: float) -> Math:
    """A fixed piece of notation. In `text`, `_{…}` is a subscript and `^{…}` a superscript."""
    html = re.sub(r"(?<![A-Za-z])[A-Za-zα-ωℓḡ](?![A-Za-z])", r"<i>\g<0></i>", text)
    html = re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", re.sub(r"_\{(.*?)\}", r"<sub>\1</sub>", html))
    return Atom(latex, re.sub(r"[{}]", "", text), html, width)
