"""Splitting bracketed text at its commas. Nothing is evaluated."""

from __future__ import annotations

import re

from pmg_magic.base.errors import FormatError, Location, PMGraphError
from pmg_magic.base.limits import enforce, limit

BLANK = r"(?:\s|#.*)*+"
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_FLAT = r"""[^][(){}"'“‘#]*+"""
STRING = r""""(?:[^"\\\n]|\\.)*+"?|(?<![\w'])'(?:[^'\\\n]|\\.)*+'?|“[^“”\n]*+”?|‘[^‘’\n]*+’?"""
# A # begins a comment, unless it is the slot of a function in Mathematica.
_MARK = re.compile(
    rf"(?P<comment>\(\*(?s:.*?)(?:\*\)|\Z)|\#(?![0-9]*\s*[]&,)}}]).*)"
    rf"|\({_FLAT}\)|\[{_FLAT}\]|\{{{_FLAT}\}}|{STRING}|(?P<sign>[][(){{}},])"
)
_FLAT_GROUP = re.compile(rf"\((?!\*){_FLAT}\)|\[{_FLAT}\]|\{{{_FLAT}\}}")
_QUOTED = re.compile(r""""(.*)"|'(.*)'|“(.*)”|‘(.*)’""")


def split_at(text: str, start: int) -> tuple[list[str], int]:
    """The items inside the bracket that opens at `start`, and the offset after it closes."""
    if flat := _FLAT_GROUP.match(text, start):
        return _trimmed(flat[0][1:-1].split(",")), flat.end()
    opened, items, pieces, position = [start], [], [], start + 1
    for mark in _MARK.finditer(text, start + 1):
        sign = mark["sign"]
        if mark["comment"]:
            pieces.append(text[position : mark.start()])
            position = mark.end()
        elif sign in _CLOSING:
            opened.append(mark.start())
            if len(opened) > limit("nesting"):
                enforce("nesting", len(opened), "The brackets are nested too deeply", "Use fewer.")
        elif sign:
            if sign != "," and sign != (wanted := _CLOSING[text[opened.pop()]]):
                raise _error(
                    f"Expected “{wanted}”, but found “{sign}”. Match the brackets.", text, mark.start()
                )
            if len(opened) == (sign == ","):
                items.append(" ".join([*pieces, text[position : mark.start()]]))
                pieces, position = [], mark.end()
            if not opened:
                return _trimmed(items), position
    raise _error("This bracket is never closed. Paste the whole of it.", text, opened[-1])


def _trimmed(items: list[str]) -> list[str]:
    items = [item.strip() for item in items]
    return items if items[-1] else items[:-1]


def items_of(text: str, openings: str = "([{") -> list[str] | None:
    """The items of `text` if it is one bracket from end to end."""
    if not text or text[0] not in openings:
        return None
    items, end = split_at(text, 0)
    return items if end == len(text) else None


def unquoted(text: str) -> str | None:
    """What a string literal holds, or None if `text` is none."""
    match = _QUOTED.fullmatch(text)
    return re.sub(r"""\\([\\'"])""", r"\1", match[match.lastindex or 0]) if match else None


def _error(message: str, text: str, offset: int) -> PMGraphError:
    before, after = text[:offset].rpartition("\n")[2], text[offset:].partition("\n")[0]
    number = text.count("\n", 0, offset) + 1 if "\n" in text else None
    return FormatError(message, at=Location(before + after, len(before), len(before) + 1, number))
