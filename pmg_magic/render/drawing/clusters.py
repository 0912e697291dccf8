"""Cluster pictures as papers draw them: a dot for each root, in nested ovals with depths at their feet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.render.typeset.document import Image
from pmg_magic.render.typeset.expressions import scalar_math
from pmg_magic.render.typeset.math_tree import SLASH, Binding, Bracket, Math, MathRow, bound
from pmg_magic.sources.curves.clusters import Cluster

from . import curves
from .figure import image
from .model import Dot, Drawing, Label, Stroke, ink_box
from .skeleton import Array
from .tikz import tikz
from .words import Lettering, plain, typeset

# In points.
_ROOT_RADIUS, _GAP, _PADDING, _LINE_WIDTH = 2.4, 5.0, 4.0, 0.6
_ROUNDEST = 16.0
_DEPTH_SIZE, _TITLE_SIZE = 8.0, 10.0
_WIDEST, _NARROWEST = 300.0, 80.0  # past its room, a cluster sets its children in several lines
_QUARTER_CIRCLE = 2**0.5 / 2 - 0.5  # as the bulge of an arc
_TITLE_LENGTH = 40


class _Shape(NamedTuple):
    """A root or a cluster. It starts at x = 0, and its oval is centred on y = 0."""

    width: float  # with its depth
    height: float
    roots: list[complex]
    ovals: list[Array]
    depths: list[tuple[Lettering, complex]]


def picture_drawing(top: Cluster, title: str | None = None) -> Drawing:
    """The title stands on the left, as in "p = 3:"."""
    shape = _shape(top, _WIDEST)
    strokes = [Stroke(oval, _LINE_WIDTH) for oval in shape.ovals]
    dots = [Dot(root, _ROOT_RADIUS) for root in shape.roots]
    labels = [Label(words, centre, _DEPTH_SIZE) for words, centre in shape.depths]
    if title:
        words = plain(f"{title}:", _TITLE_LENGTH)
        middle = complex(-_GAP - words.extent(_TITLE_SIZE).real / 2, 0)
        labels.append(Label(words, middle, _TITLE_SIZE, "name", flush=1))
    return Drawing(np.empty((0, 2)), strokes, dots, labels, ink_box(strokes, dots, labels).grown(1))


def _shape(cluster: Cluster, room: float) -> _Shape:
    if not cluster.children:
        return _Shape(2 * _ROOT_RADIUS, 2 * _ROOT_RADIUS, [complex(_ROOT_RADIUS)], [], [])
    inner_room = max(room - 4 * _PADDING - _DEPTH_SIZE, _NARROWEST)
    lines = _lines([_shape(child, inner_room) for child in cluster.children], inner_room)
    heights = [max(child.height for child in line) for line in lines]
    height = sum(heights) + _GAP * (len(lines) - 1) + 2 * _PADDING
    margin = _PADDING if len(lines) == 1 else 2 * _PADDING
    width = max(map(_line_width, lines)) + 2 * margin
    roots, ovals, depths = [], [_oval(width, height)], []
    top = height / 2 - _PADDING
    for line, line_height in zip(lines, heights, strict=True):
        shift = complex((width - _line_width(line)) / 2, top - line_height / 2)
        for child in line:
            roots += [root + shift for root in child.roots]
            ovals += [oval + shift for oval in child.ovals]
            depths += [(words, centre + shift) for words, centre in child.depths]
            shift += child.width + _GAP
        top -= line_height + _GAP
    if cluster.depth is None:
        return _Shape(width, height, roots, ovals, depths)
    words = typeset(_depth_math(cluster.depth))
    extent = words.extent(_DEPTH_SIZE)
    depths.append((words, complex(width + 0.5 + extent.real / 2, extent.imag / 2 - height / 2 - 1)))
    return _Shape(width + _PADDING + extent.real, height + 2, roots, ovals, depths)


def _depth_math(depth: Scalar) -> Math:
    """A stacked fraction would be too small to read, so its denominator follows a slash."""
    above, below = scalars.to_sympy(depth).as_numer_denom()
    if below == 1:
        return scalar_math(depth)
    top = scalar_math(above)
    return MathRow([Bracket(top) if above.is_Add else top, SLASH, bound(scalar_math(below), Binding.POWER)])


def _lines(children: Sequence[_Shape], room: float) -> list[list[_Shape]]:
    lines = [[children[0]]]
    for child in children[1:]:
        if _line_width([*lines[-1], child]) > room:
            lines.append([])
        lines[-1].append(child)
    return lines


def _line_width(line: Sequence[_Shape]) -> float:
    return sum(child.width for child in line) + _GAP * (len(line) - 1)


def _oval(width: float, height: float) -> Array:
    """A rectangle with round corners, anticlockwise. A low one has half circles for ends."""
    radius = min(height / 2, _ROUNDEST)
    half = complex(width / 2 - radius, height / 2 - radius)
    centres = width / 2 + np.array([half.conjugate(), half, -half.conjugate(), -half])
    pieces = []
    for turn, centre in enumerate(centres):
        outward = radius * 1j**turn
        pieces.append(curves.arc(centre - 1j * outward, centre + outward, -_QUARTER_CIRCLE))
        pieces.append(curves.line(centre + outward, centres[(turn + 1) % 4] + outward))
    return np.vstack(pieces)


class ClusterPictures(NamedTuple):
    """Some pictures, each with its title if it has one, as the artwork of an `Illustration`."""

    pictures: Sequence[tuple[Cluster, str | None]]

    def image(self, format: str, screen: bool) -> Image:
        return image([picture_drawing(*picture) for picture in self.pictures], None, format, screen)

    def tikz(self) -> str:
        return "\n\\par\\medskip\n".join(tikz(picture_drawing(*picture)) for picture in self.pictures)

    def text(self) -> str:
        return "\n".join(f"{title}: {top.text()}" if title else top.text() for top, title in self.pictures)
