"""Drawings as images. matplotlib paints those for files and for Axes."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from pmg_magic.render.typeset.document import Image

from . import curves
from .grid import grid
from .inks import DASH, HAIRLINE, PAPER, SCREEN, colour
from .model import Box, Drawing, Label, Stroke
from .raster import screen_png
from .skeleton import Array

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.figure import Figure
    from matplotlib.transforms import Affine2D

__all__ = ["SCREEN_ZOOM", "Image", "artists_of", "figure_of", "image", "own_settings", "saved"]

#: CSS pixels to a point: a label of 10 points is as large as a notebook's formulas.
SCREEN_ZOOM = 1.6
_PAPER_DPI = 300
_MOST_PIXELS = 40_000_000
_STYLE_GROUPS = (
    "axes", "figure", "font", "grid", "legend", "lines", "mathtext", "patch", "path", "pdf", "savefig", "svg",
    "text", "xtick", "ytick",
)  # fmt: skip
_DATELESS: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}


def image(drawings: Sequence[Drawing], titles: Sequence[str] | None, format: str, screen: bool) -> Image:
    """The drawings in one picture, in rows. Titles are plain text."""
    placed, headings, box = grid(drawings, titles, screen)
    if screen and format == "png":
        inches = np.array([box.width, box.height]) / 72
        return _sized(screen_png(placed, headings, box, _png_dpi(inches, screen) / 72), inches)
    with own_settings():
        return saved(figure_of(placed, headings, box, SCREEN if screen else PAPER), format, screen)


def figure_of(
    placed: Sequence[tuple[Drawing, complex]], headings: Sequence[Label], box: Box, palette: dict[str, str]
) -> Figure:
    from matplotlib.figure import Figure

    labels = [(label, shift) for drawing, shift in placed for label in drawing.labels]
    figure = Figure(figsize=(box.width / 72, box.height / 72))
    to_page = _from_points(box) + figure.dpi_scale_trans
    for artist in artists_of(placed, labels + [(heading, 0j) for heading in headings], palette):
        artist.set_transform(to_page)
        figure.add_artist(artist)
    return figure


def _from_points(box: Box) -> Affine2D:
    from matplotlib.transforms import Affine2D

    return Affine2D().translate(-box.left, -box.bottom).scale(1 / 72)


@cache
def _settings() -> dict[Any, Any]:
    from matplotlib import rcParamsDefault

    defaults = {
        key: rcParamsDefault[key] for key in rcParamsDefault if key.partition(".")[0] in _STYLE_GROUPS
    }
    return {**defaults, "svg.hashsalt": "pmg_magic", "pdf.fonttype": 42, "mathtext.fontset": "cm"}


def own_settings() -> AbstractContextManager[None]:
    """Keeps the user's matplotlib style out, so that a picture is the same wherever it is made."""
    from matplotlib import rc_context

    return rc_context(_settings())


def saved(figure: Figure, format: str, screen: bool) -> Image:
    """The figure's bytes, with no date in them."""
    inches = figure.get_size_inches()
    dpi = _png_dpi(inches, screen) if format == "png" else _PAPER_DPI
    options: dict[str, Any] = {"pil_kwargs": {"compress_level": 3}} if screen and format == "png" else {}
    content = io.BytesIO()
    is_clear = screen or format != "png"
    figure.savefig(
        content, format=format, dpi=dpi, transparent=is_clear, metadata=_DATELESS[format], **options
    )
    return _sized(content.getvalue(), inches)


def _png_dpi(inches: Array, screen: bool) -> float:
    """The screen gets two pixels to a CSS pixel."""
    wanted = 2 * 72 * SCREEN_ZOOM if screen else _PAPER_DPI
    return min(wanted, math.sqrt(_MOST_PIXELS / inches.prod()), 60_000 / inches.max())


def _sized(content: bytes, inches: Array) -> Image:
    width, height = (max(1, round(72 * SCREEN_ZOOM * side)) for side in inches)
    return Image(content, width, height)


def artists_of(
    placed: Sequence[tuple[Drawing, complex]],
    labels: Sequence[tuple[Label, complex]],
    palette: dict[str, str],
) -> Iterator[Artist]:
    """One collection for the strokes, one for the dots and one for the labels: artists are slow to make."""
    from matplotlib.collections import PathCollection
    from matplotlib.path import Path

    strokes = [(stroke, shift) for drawing, shift in placed for stroke in drawing.strokes]
    dots = [(dot, shift) for drawing, shift in placed for dot in drawing.dots]
    collections = [
        PathCollection(
            [Path(*_outline(stroke, shift)) for stroke, shift in strokes],
            facecolors="none",
            edgecolors=[colour(stroke.ink, palette) for stroke, _ in strokes],
            linewidths=[stroke.width for stroke, _ in strokes],
            linestyles=[(0, DASH) if stroke.is_dashed else "solid" for stroke, _ in strokes] or "solid",
            capstyle="butt",
        ),
        PathCollection(
            [Path.circle(tuple(_xy(dot.centre + shift)), dot.radius) for dot, shift in dots],
            facecolors=["none" if dot.ring_width else colour(dot.ink, palette) for dot, _ in dots],
            edgecolors=[colour(dot.ink, palette) for dot, _ in dots],
            linewidths=[dot.ring_width for dot, _ in dots],
        ),
        PathCollection(
            [Path(_xy(at.letters + shift), at.words.outline.codes) for at, shift in labels],
            facecolors=[colour(label.ink, palette) for label, _ in labels],
            edgecolors="face",
            linewidths=HAIRLINE if palette is SCREEN else 0,
        ),
    ]
    for collection in collections:
        if collection.get_paths():
            collection.set_snap(False)
            yield collection


def _outline(stroke: Stroke, shift: complex) -> tuple[Array, list[np.uint8]]:
    from matplotlib.path import Path

    points: list[complex] = []
    codes: list[np.uint8] = []
    for run in curves.runs(stroke.curve):
        points += [run[0, 0], *run[:, 1:].ravel()]
        codes += [Path.MOVETO, *[Path.CURVE4] * (3 * len(run))]
    return _xy(np.array(points) + shift), codes


def _xy(points: Array | complex) -> Array:
    return np.stack([points.real, points.imag], axis=-1)
