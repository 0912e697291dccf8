"""A drawing as a tikzpicture, which needs no TikZ library."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from . import curves
from .inks import PAPER, colour
from .model import Box, Dot, Drawing, Ink, Label, Stroke


def tikz(drawing: Drawing) -> str:
    commands = [*map(_stroke, drawing.strokes), *map(_dot, drawing.dots), *map(label_node, drawing.labels)]
    return picture(drawing.box, commands)


def picture(box: Box, commands: Sequence[str]) -> str:
    corners = point(complex(box.left, box.bottom)), point(complex(box.right, box.top))
    lines = [r"\useasboundingbox {} rectangle {};".format(*corners), *commands]
    options = "x=1pt, y=1pt, baseline=(current bounding box.center), inner sep=0pt"
    return "\n".join(
        [rf"\begin{{tikzpicture}}[{options}]", *("  " + line for line in lines), r"\end{tikzpicture}"]
    )


@lru_cache(maxsize=256)
def _number(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}"


def point(place: complex) -> str:
    return f"({place.real:z.2f},{place.imag:z.2f})"


def colour_option(code: str) -> str:
    """Black is left unsaid, so that the picture takes the colour of the text around it."""
    red, green, blue = bytes.fromhex(code[1:])
    return f"color={{rgb,255:red,{red};green,{green};blue,{blue}}}" if red or green or blue else ""


@lru_cache(maxsize=256)
def _options(ink: Ink, *others: str) -> str:
    options = ", ".join(filter(None, [*others, colour_option(colour(ink, PAPER))]))
    return f"[{options}]" if options else ""


def _stroke(stroke: Stroke) -> str:
    steps, reached = [], None
    for start, first, second, end in stroke.curve.tolist():
        if reached is None or abs(start - reached) > 1e-6:
            steps.append(point(start))
        if curves.is_straight((start, first, second, end)):
            steps.append(f"-- {point(end)}")
        else:
            steps.append(f".. controls {point(first)} and {point(second)} .. {point(end)}")
        reached = end
    dashes = "dash pattern=on 2.4pt off 2pt" if stroke.is_dashed else ""
    return rf"\draw{_options(stroke.ink, f'line width={_number(stroke.width)}pt', dashes)} {' '.join(steps)};"


def _dot(dot: Dot) -> str:
    circle = f"{point(dot.centre)} circle ({_number(dot.radius)}pt);"
    if dot.ring_width:
        return rf"\draw{_options(dot.ink, f'line width={_number(dot.ring_width)}pt')} {circle}"
    return rf"\fill{_options(dot.ink)} {circle}"


def label_node(label: Label) -> str:
    anchor = ("base west", "base", "base east")[label.flush + 1]
    return node(label.words.latex, label.baseline, label.size, anchor, label.ink)


def node(latex: str, place: complex, size: float, anchor: str, ink: Ink = "text") -> str:
    font = rf"font=\normalfont\fontsize{{{size:g}}}{{{size + 2:g}}}\selectfont"
    return rf"\node{_options(ink, f'anchor={anchor}', font)} at {point(place)} {{{latex}}};"
