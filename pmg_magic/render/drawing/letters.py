"""The commonest labels, such as 3a, 1/2 and v_12, set from stored outlines as mathtext would set them.

Starting mathtext takes as long as all the rest of a first cell. tests/refresh_letters.py writes the file.
"""

from __future__ import annotations

import json
import re
from functools import cache
from pathlib import Path

import numpy as np

from .skeleton import Array

FILE = Path(__file__).with_suffix(".json")
UNITS = 2048  # to an em, in the file
_SUBSCRIPT_SIZE, _SUBSCRIPT_DROP = 0.7, 0.15

_Q = re.escape(r"\mathbf{q}\hspace{0.1}=\hspace{0.1}")
_RUN = r"[A-Za-z0-9]+(?:(?:[/+]|(?<=[0-9])\.(?=[0-9]))[A-Za-z0-9]+)*"
_SUBSCRIPT = r"(?<=[A-Za-z])_\{(?P<subscript>[0-9]+(?:,[0-9]+)*)\}"
_FORMULA = re.compile(rf"(?P<main>(?:{_Q})?{_RUN})(?:{_SUBSCRIPT})?|\\,")
_SENTENCE = re.compile(r"(?P<words>[a-z ]*)\$(?P<formula>[^$]*)\$")
_PIECE = re.compile(f"{_Q}|.")


def plainly_set(source: str) -> tuple[Array, Array] | None:
    """The points and codes of a formula of size 1, perhaps after words. None if it needs mathtext."""
    sentence = _SENTENCE.fullmatch(source)
    formula = sentence and _FORMULA.fullmatch(sentence["formula"].replace(" ", ""))
    if not sentence or not formula:
        return None
    main = [f"${letter}$" for letter in sentence["words"]] + _PIECE.findall(formula["main"] or "")
    if not main:
        return None
    points, codes, pen = [], [], 0.0
    for pieces, size, drop in (main, 1, 0), (formula["subscript"] or "", _SUBSCRIPT_SIZE, _SUBSCRIPT_DROP):
        for piece in pieces:
            advance, own_codes, xy = _pieces()[piece]
            points.append(complex(pen, -drop) + size / UNITS * np.array(xy, dtype=float).view(complex))
            codes += own_codes
            pen += size / UNITS * advance
    return np.concatenate(points), np.array(codes, dtype=np.uint8)


@cache
def _pieces() -> dict[str, tuple[int, list[int], list[int]]]:
    """For each piece: how far it advances, its codes, and the x and y of its points in turn.

    A piece is named as it would be typed within a formula, so `$a$` is the a of a word.
    """
    return json.loads(FILE.read_text(encoding="ascii"))["pieces"]
