"""A finished drawing: all that a back end has to paint. Lengths are in points, and y runs upwards."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import add, sub
from typing import NamedTuple, TypeAlias

import numpy as np

from . import curves
from .skeleton import Array
from .words import Lettering

#: A role ("line", "text", "name", "q" or "faint"), or a level from 0 to 1 on the colour bar.
Ink: TypeAlias = str | float


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Array, margin: float = 0) -> Box:
        x, y = points.real, points.imag
        return cls(*map(float, (x.min() - margin, y.min() - margin, x.max() + margin, y.max() + margin)))

    @classmethod
    def union(cls, boxes: Iterable[Box]) -> Box:
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        return cls(min(lefts), min(bottoms), max(rights), max(tops))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.bottom + self.top) / 2

    def grown(self, margin: float) -> Box:
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)


@dataclass(frozen=True, eq=False)
class Stroke:
    curve: Array
    width: float
    ink: Ink = "line"
    is_dashed: bool = False
    edge: int | None = None  # the edge that it is part of


@dataclass(frozen=True)
class Dot:
    centre: complex
    radius: float
    ink: Ink = "line"
    ring_width: float = 0  # 0 for a filled disc


@dataclass(frozen=True)
class Label:
    words: Lettering
    centre: complex
    size: float
    ink: Ink = "text"
    flush: int = 0  # -1 or 1: at the left or right of its box, which is wide enough for either back end

    @cached_property
    def box(self) -> Box:
        half = self.words.extent(self.size) / 2
        low, high = self.centre - half, self.centre + half
        return Box(low.real, low.imag, high.real, high.imag)

    @property
    def baseline(self) -> complex:
        """The left end, the middle or the right end of the baseline, as `flush` says."""
        drop = self.size * self.words.outline.box_centre.imag
        return self.centre + complex(self.flush * self.words.extent(self.size).real / 2, -drop)

    @property
    def middle(self) -> complex:
        """Where the centre of `words.outline` goes."""
        slack = self.words.extent(self.size).real - self.size * self.words.outline.extent.real
        return self.centre + self.flush * slack / 2

    @property
    def letters(self) -> Array:
        """The points of `words.outline`, in their place."""
        return self.middle + self.size * self.words.outline.points


@dataclass(frozen=True, eq=False)
class Drawing:
    positions: Array  # (n, 2); pass them back to `layout` to keep the vertices where they are
    strokes: Sequence[Stroke]
    dots: Sequence[Dot]
    labels: Sequence[Label]
    box: Box

    @property
    def width(self) -> float:
        return self.box.width

    @property
    def height(self) -> float:
        return self.box.height


def ink_box(strokes: Sequence[Stroke], dots: Sequence[Dot], labels: Sequence[Label]) -> Box:
    boxes = [label.box for label in labels]
    if strokes:
        pieces = np.concatenate([stroke.curve for stroke in strokes])
        points = np.concatenate([curves.sampled(pieces, 3), pieces[:, 0], pieces[:, 3]])
        boxes.append(Box.around(points, max(stroke.width for stroke in strokes) / 2))
    if dots:
        radii = [dot.radius + dot.ring_width / 2 for dot in dots]
        x, y = [dot.centre.real for dot in dots], [dot.centre.imag for dot in dots]
        lows, highs = (min(map(sub, at, radii)) for at in (x, y)), (max(map(add, at, radii)) for at in (x, y))
        boxes.append(Box(*lows, *highs))
    return Box.union(boxes)
