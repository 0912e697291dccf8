"""What stands around the graph: the sides of a torus, the colour bar and notes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from . import curves
from .model import Box, Label, Stroke
from .shading import LEVELS, Shading
from .words import Lettering, formula

NOTE_SIZE = 8
_BAR_LENGTH, _BAR_WIDTH = 96, 5


def torus_frame(first: complex, second: complex) -> list[Stroke]:
    """A parallelogram, with like arrows on the sides that are glued."""
    strokes = []
    for side, other, arrows in ((first, second, 1), (second, first, 2)):
        barb = side / abs(side) * (-3 + 2j), side / abs(side) * (-3 - 2j)
        for corner in (0, other):
            strokes.append(Stroke(curves.line(corner, corner + side), 0.4, "faint", is_dashed=True))
            for arrow in range(arrows):
                tip = corner + side / abs(side) * (9 + 3 * arrow)
                head = np.vstack([curves.line(tip + barb[0], tip), curves.line(tip, tip + barb[1])])
                strokes.append(Stroke(head, 0.5, "faint"))
    return strokes


def colour_bar(shading: Shading, graph: Box) -> tuple[list[Stroke], list[Label]]:
    """A bar under the graph, between the least and the greatest value, with its name below."""
    low, high = shading.range
    middle = complex(graph.centre.real, graph.bottom - 12)
    length = _BAR_LENGTH if high > low else _BAR_LENGTH / 4
    levels = np.linspace(0, 1, LEVELS).tolist() if high > low else [0.5]
    bar, step = curves.line(middle - length / 2, middle + length / 2), 1 / len(levels)
    # Each step runs on under the next, so that no seam shows between them.
    strokes = [
        Stroke(curves.part(bar, index * step, min(1, (index + 2) * step)), _BAR_WIDTH, level)
        for index, level in enumerate(levels)
    ]
    labels = [Label(formula(shading.label_latex), middle - 11.5j, NOTE_SIZE + 1, "name")]
    for side, text in zip((-1, 1) if high > low else (1,), _bounds(low, high), strict=False):
        words = formula(text)
        offset = side * (length / 2 + 4 + words.extent(NOTE_SIZE).real / 2)
        labels.append(Label(words, middle + offset, NOTE_SIZE, "name"))
    return strokes, labels


def _bounds(low: float, high: float) -> list[str]:
    """Three digits, or as many as tell the two apart."""
    digits = next((d for d in range(3, 12) if f"{low:.{d}g}" != f"{high:.{d}g}"), 3)
    parts = [f"{value:.{digits}g}".partition("e") for value in (low, high)]
    return [f"{{{m}}}" + (rf"\times 10^{{{int(e)}}}" if e else "") for m, _, e in parts]


def notes_below(notes: Sequence[Lettering], above: Box) -> list[Label]:
    first = complex(above.centre.real, above.bottom - 9)
    return [Label(words, first - 11j * line, NOTE_SIZE, "name") for line, words in enumerate(notes)]
