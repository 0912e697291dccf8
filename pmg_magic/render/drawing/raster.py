"""Painting drawings for the screen, as a PNG with a clear ground.

Every mark becomes polygons, and a pixel takes as much ink as they cover of it. Pillow's own polygons have
jagged edges, and importing matplotlib's figures would be the longest wait of a first cell.
"""

from __future__ import annotations

import io
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import TYPE_CHECKING

import numpy as np

from . import curves
from .inks import DASH, HAIRLINE, SCREEN, colour
from .model import Box, Dot, Drawing, Ink, Label, Stroke
from .skeleton import Array
from .words import CLOSE, CUBIC, LINE, MOVE, QUADRATIC, Lettering

if TYPE_CHECKING:
    from PIL.Image import Image

_SCANLINES = 8  # to a row of pixels
_CIRCLE = np.exp(2j * np.pi * np.arange(33) / 32)
_DEGREES = {LINE: 1, QUADRATIC: 2, CUBIC: 3}


def screen_png(
    placed: Sequence[tuple[Drawing, complex]], headings: Sequence[Label], box: Box, scale: float
) -> bytes:
    """What lies in `box`, with `scale` pixels to a point."""
    from PIL import Image

    page = Image.new("RGBA", (max(1, int(box.width * scale)), max(1, int(box.height * scale))))
    # Like marks of one ink are painted together, so that no seam shows where they meet.
    layers: list[tuple[Sequence[Stroke | Dot | Label], complex]] = [
        (marks, shift)
        for drawing, shift in placed
        for marks in (drawing.strokes, drawing.dots, drawing.labels)
    ]
    layers += [([heading], 0j) for heading in headings]
    for marks, shift in layers:
        origin = (shift - complex(box.left, box.bottom)).conjugate() * scale + 1j * page.height
        for ink, alike in groupby(marks, lambda mark: mark.ink):
            starts, ends = np.hstack([_sides(mark) for mark in alike]).conj() * scale + origin
            _paint(page, starts, ends, ink)
    content = io.BytesIO()
    page.save(content, "png", compress_level=3, dpi=(72 * scale, 72 * scale))
    return content.getvalue()


def _paint(page: Image, starts: Array, ends: Array, ink: Ink) -> None:
    from PIL import Image

    if not len(starts):
        return
    left, top = math.floor(starts.real.min()), math.floor(starts.imag.min())
    covered = coverage(starts - complex(left, top), ends - complex(left, top))
    mask = Image.fromarray((255 * covered + 0.5).astype(np.uint8))
    layer = Image.new("RGBA", mask.size, colour(ink, SCREEN))
    layer.putalpha(mask)
    page.alpha_composite(layer, (max(left, 0), max(top, 0)), (max(-left, 0), max(-top, 0)))


def coverage(starts: Array, ends: Array) -> Array:
    """The share of each pixel that is inside the closed polygons with these sides, where x, y ≥ 0.

    Along a scanline, the winding number changes by one at each side that crosses it.

    >>> corners = np.array([0.5, 2, 2 + 1j, 0.5 + 1j])
    >>> coverage(corners, np.roll(corners, -1))[0].tolist()
    [0.5, 1.0, 0.0, 0.0]
    """
    width, height = int(starts.real.max()) + 2, int(starts.imag.max()) + 1
    first, last = (np.ceil(points.imag * _SCANLINES - 0.5).astype(int) for points in (starts, ends))
    counts = abs(last - first)
    side = np.arange(len(counts)).repeat(counts)  # of each crossing
    line = np.minimum(first, last)[side] + np.arange(len(side)) - (counts.cumsum() - counts)[side]
    start, step = starts[side], (ends - starts)[side]
    x = start.real + step.real * np.clip(((line + 0.5) / _SCANLINES - start.imag) / step.imag, 0, 1)
    column = np.clip(x.astype(int), 0, width - 2)
    pixel, change = line // _SCANLINES * width + column, np.sign(step.imag) / _SCANLINES
    delayed = change * (x - column)  # a crossing's own pixel is covered only to its right
    changes = np.bincount(np.r_[pixel, pixel + 1], np.r_[change - delayed, delayed], width * height)
    return np.minimum(abs(changes.reshape(height, width).cumsum(axis=1, dtype=np.float32)), 1)


def _sides(mark: Stroke | Dot | Label) -> Array:
    """A row of starts and a row of ends. The polygons turn clockwise, as those of a TrueType letter do."""
    polygons: list[Array]
    if isinstance(mark, Label):
        polygons = [mark.middle + contour for contour in _letters(mark.words, mark.size)]
    elif isinstance(mark, Stroke):
        polygons = [_band(path, mark.width) for path in _paths(mark)]
    else:
        polygons = [mark.centre + (mark.radius + mark.ring_width / 2) * _CIRCLE[::-1]]
        if mark.ring_width:
            polygons.append(mark.centre + (mark.radius - mark.ring_width / 2) * _CIRCLE)
    closed = [np.array([polygon, np.concatenate([polygon[1:], polygon[:1]])]) for polygon in polygons]
    return np.hstack([np.zeros((2, 0), dtype=complex), *closed])


def _paths(stroke: Stroke) -> Iterator[Array]:
    """The points along each connected part, or along each dash."""
    for run in curves.runs(stroke.curve):
        is_line = len(run) == 1 and curves.is_straight(run[0])
        inner = () if is_line else curves.sampled(run, 0.7)
        path = np.concatenate([run[:1, 0], inner, run[-1:, 3]])
        if not stroke.is_dashed:
            yield path
            continue
        along = np.r_[0, abs(np.diff(path)).cumsum()]
        for start in np.arange(0, along[-1], sum(DASH) * stroke.width):
            end = min(start + DASH[0] * stroke.width, along[-1])
            yield np.interp([start, (start + end) / 2, end], along, path)


def _band(path: Array, width: float) -> Array:
    padded = np.concatenate([path[:1], path, path[-1:]])
    to_the_left = width / 2 * _leftwards(padded[2:] - padded[:-2])
    return np.concatenate([path + to_the_left, (path - to_the_left)[::-1]])


@lru_cache(maxsize=1024)
def _letters(words: Lettering, size: float) -> list[Array]:
    """Polygons around the middle of the words, with the hairlines thickened."""
    contours = list(_contours(size * words.outline.points, words.outline.codes))
    if sum(np.vdot(contour, np.roll(contour, -1)).imag for contour in contours) > 0:
        contours = [contour[::-1] for contour in contours]  # a PostScript font's turn the other way
    return [
        contour + 0.5 * HAIRLINE * _leftwards(np.roll(contour, -1) - np.roll(contour, 1))
        for contour in contours
    ]


def _leftwards(directions: Array) -> Array:
    return 1j * np.exp(1j * np.angle(directions))


def _contours(points: Array, codes: Array) -> Iterator[Array]:
    """The closed curves of an outline, as polygons."""
    polygon: list[complex] = []
    controls: list[complex] = []
    for point, code in zip(points.tolist(), codes.tolist(), strict=True):
        if code == MOVE:
            polygon = [point]
        elif code == CLOSE:
            yield np.array(polygon)
        else:
            controls.append(point)
            if len(controls) == _DEGREES[code]:
                polygon += [_on_curve([polygon[-1], *controls], t) for t in (0.25, 0.5, 0.75, 1)]
                controls = []


def _on_curve(controls: list[complex], t: float) -> complex:
    """De Casteljau's algorithm."""
    while len(controls) > 1:
        controls = [a + t * (b - a) for a, b in pairwise(controls)]
    return controls[0]
