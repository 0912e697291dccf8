"""Users' text, made to stay text in LaTeX, MathJax, HTML and Markdown."""

from __future__ import annotations

import html
import re
import unicodedata
from itertools import groupby

from pmg_magic.algebra.symbols import LETTERS

#: Characters that are set in math mode, where MathJax and pdflatex read them alike.
_IN_MATH = {
    **{letter: f"\\{name}" for name, letter in LETTERS.items()},
    **{greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)},
    **{character: f"\\{character}" for character in "#$%&_{}"},
    "ο": "o", "ς": r"\varsigma", "φ": r"\varphi", "ϕ": r"\phi", "ε": r"\varepsilon", "ϵ": r"\epsilon",
    "ϑ": r"\vartheta", "µ": r"\mu", "\\": r"\backslash", "<": r"\mathord<", ">": r"\mathord>", "|": r"\vert",
    "^": r"\wedge", "~": r"\sim", "−": "-", "×": r"\times", "·": r"\cdot", "≤": r"\leq", "≥": r"\geq",
    "≠": r"\neq", "≈": r"\approx", "→": r"\to", "∞": r"\infty", "′": r"{}^\prime", "√": r"\surd",
    "*": r"\ast", "`": r"\grave{}",  # which some readers of Markdown take for markup even inside math
    "±": r"\pm", "∈": r"\in", "∑": r"\Sigma", "∂": r"\partial", "⁺": "{}^+", "°": r"{}^\circ",
    **{small: f"{{}}_{digit}" for digit, small in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{small: f"{{}}^{digit}" for digit, small in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}  # fmt: skip

_IN_TEXT = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    # A bracket or a star at the start of a table's row would belong to the \\ before it.
    "[": "{[}", "]": "{]}", "*": "{*}", '"': r"\texttt{\char34}", "`": r"\texttt{\char18}",
    "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "\\": r"\textbackslash{}",
    "–": "{--}", "—": "{---}", "‘": "{`}", "’": "{'}", "“": "{``}", "”": "{''}", "…": r"\dots{}",
    "ß": r"\ss{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ø": r"\o{}", "Ø": r"\O{}",
    "ł": r"\l{}", "Ł": r"\L{}", "ı": r"\i{}", "§": r"\S{}", "¿": "{?`}", "¡": "{!`}",
    **{
        letter: rf"{{\fontencoding{{T1}}\selectfont\{name}}}"
        for letter, name in zip("ðÐþÞđĐ", ("dh", "DH", "th", "TH", "dj", "DJ"), strict=True)
    },
}  # fmt: skip

_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0326\u0327\u0328",
        "`'^~=u.\"rHvdcck", strict=True)
)  # fmt: skip
_MATH_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0308",
        ("grave", "acute", "hat", "tilde", "bar", "breve", "ddot"),
        strict=True,
    )
)


def latex_text(text: str) -> str:
    r"""`text` for pdflatex's text mode, with no package needed.

    A character that TeX's standard fonts lack is shown as its code point.

    >>> print(latex_text("a_b% é α 中"))
    a\_b\% \'{e} \ensuremath{\alpha} {[}U+4E2D{]}
    """
    escaped = "".join(map(_latex_character, unicodedata.normalize("NFC", text)))
    return re.sub(r"(?<!\{)-(?=-)", "-{}", escaped)


def _latex_character(character: str) -> str:
    if character in _IN_TEXT:
        return _IN_TEXT[character]
    if character in _IN_MATH:
        return rf"\ensuremath{{{_IN_MATH[character]}}}"
    if character.isspace() or unicodedata.category(character) == "Cc":
        return " "
    if character.isascii():
        return character
    decomposed = unicodedata.normalize("NFD", character)
    base, marks = decomposed[0], decomposed[1:]
    is_latin = base.isascii() and base.isalpha()
    # Text accents do not stack, and do not go on Greek letters.
    if ((len(marks) > 1 and is_latin) or (marks and base in _IN_MATH)) and set(marks) <= _MATH_ACCENTS.keys():
        base = _IN_MATH.get(base, rf"\mathrm{{{base}}}")
        for mark in marks:
            base = f"\\{_MATH_ACCENTS[mark]}{{{base}}}"
        return rf"\ensuremath{{{base}}}"
    if marks and is_latin and set(marks) <= _ACCENTS.keys():
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}"
        return rf"{{\fontencoding{{T1}}\selectfont{base}}}" if "\u0328" in marks else base
    return f"{{[}}U+{ord(character):04X}{{]}}"


def math_text(text: str, *, font: str = "text", unicode: bool = False) -> str:
    r"""`text` for math mode. MathJax reads no commands inside \text, so special characters go outside.

    With `unicode`, letters of any script are left to the browser's fonts.

    >>> print(math_text("a_b"))
    \text{a}{\_}\text{b}
    """
    pieces = []
    for is_special, characters in groupby(text, _IN_MATH.__contains__):
        if is_special:
            pieces += [f"{{{_IN_MATH[character]}}}" for character in characters]
            continue
        run = re.sub(r"[\s\x00-\x1f]", " ", "".join(characters))
        command = "mathit" if font == "textit" and run.isascii() and run.isalnum() else font
        pieces.append(f"\\{command}{{{run if unicode else latex_text(run)}}}")
    return "".join(pieces)


def html_text(text: str) -> str:
    """`text` for HTML. MathJax pairs no delimiters across elements, so each gets one of its own."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_{}\[\]<>#|$~^&@]", r"\\\g<0>", " ".join(text.splitlines()))
