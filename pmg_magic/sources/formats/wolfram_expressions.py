"""Mathematica's way of writing a number or an expression, turned into ours."""

from __future__ import annotations

import re

from pmg_magic.algebra.symbols import LETTERS
from pmg_magic.base.errors import FormatError
from pmg_magic.base.wording import shown

_NAME = r"[^\W\d_][^\W_]*+"
_TOKEN = re.compile(
    rf"""\s*(?:(?P<number>[0-9]+\.?[0-9]*|\.[0-9]+)(?:`+[0-9.]*)?(?:\*\^(?P<exponent>[-+]?[0-9]+))?
      | (?P<name>{_NAME})(?P<call>\s*\[)?
      | (?P<sign>\S))""",
    re.VERBOSE,
)
_LETTER = re.compile(r"\\\[(Capital|Curly)?([A-Za-z]+)\]")
_SUBSCRIPT = re.compile(rf"Subscript\[\s*({_NAME})\s*,\s*(\w+)\s*\]|(?<![^\W\d])([^\W\d_A-Z])\[([0-9]+)\]")
_RATIONAL = re.compile(r"Rational\[\s*(-?[0-9]+)\s*,\s*([0-9]+)\s*\]")
_FUNCTIONS = {"Sqrt": "sqrt(", "Log": "log("}
_VALUES = {"Pi": "pi", "π": "pi", "GoldenRatio": "((1+sqrt(5))/2)", "Degree": "(pi/180)"}
# As symbols, these would lose the value that they have in Mathematica.
_OTHER_CONSTANTS = {
    *("E", "I", "ⅇ", "ⅈ", "EulerGamma", "Catalan", "Glaisher", "Khinchin", "GoldenAngle"),
    *("Indeterminate", "ComplexInfinity", "Null", "None", "Automatic", "True", "False"),
}


def plain_names(text: str) -> str:
    r"""`text` with \[Alpha] as α, and with Subscript[a, 1] and a[1] as a_1."""

    def letter(match: re.Match[str]) -> str:
        return LETTERS.get(match[2] if match[1] == "Capital" else match[2].lower(), match[0])

    return _SUBSCRIPT.sub(lambda m: f"{m[1] or m[3]}_{m[2] or m[4]}", _LETTER.sub(letter, text))


def translate(text: str) -> str:
    """The same value in the expression syntax.

    >>> translate("1/2 a Sqrt[2]"), translate("1.5`20*^-3 Pi")
    ('1/2*a*sqrt(2)', '(1.5*10^(-3))*pi')
    """
    pieces: list[str] = []
    after_operand = after_underscore = False
    for token in _TOKEN.finditer(_RATIONAL.sub(r"(\1/\2)", plain_names(text))):
        piece = _piece(token, text)
        if after_operand and not after_underscore and (token["sign"] in (None, "(")):
            pieces.append("*")
        pieces.append(piece)
        after_underscore = piece == "_"
        after_operand = piece not in ("sqrt", "log") and (
            piece == ")" or not (token["sign"] or token["call"])
        )
    return "".join(pieces)


def _piece(token: re.Match[str], text: str) -> str:
    name = token["name"]
    if token["number"]:
        return f"({token['number']}*10^({token['exponent']}))" if token["exponent"] else token["number"]
    if token["call"] and name in _FUNCTIONS:
        return _FUNCTIONS[name]
    if token["call"] or name in _OTHER_CONSTANTS or token["sign"] in ("[", "{", ",", "\\", '"'):
        raise FormatError(
            f"{shown(text)} cannot be read, because of {shown(name or token['sign'])}. Use numbers, symbols, "
            "+ - * / ^, Pi, Sqrt[x] and Log[x], or apply N to it in Mathematica."
        )
    return _VALUES.get(name, name) if name else token["sign"].replace("]", ")")
