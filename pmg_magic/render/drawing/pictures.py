"""A document's figures and plots, handed to the drawing code."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.typeset.atoms import Words
from pmg_magic.render.typeset.document import Cell, Figure, Illustration, Picture, Plot
from pmg_magic.render.typeset.expressions import scalar_math
from pmg_magic.render.typeset.notation import counted_vertices

from .figure import Image, image
from .geometry import Drawing, layout, lettering, summary
from .grid import is_one_row
from .plot import PlotSeries, plot_image
from .shading import shading_for

_MOST_LISTED_EDGES = 24
_LONGEST_IN_A_CELL = 30
# More drawings than this are made small, to keep a grid on one page.
_MOST_FULL_SIZE = 4


def drawing_of(picture: Picture, small: bool = False) -> Drawing:
    is_shaded = picture.shading is not None and summary(picture.data) is None
    shading = shading_for(picture.data, picture.shading) if is_shaded and picture.shading else None
    return layout(picture.data, shading=shading, small=small)


def drawings_of(figure: Figure) -> list[tuple[Drawing, str]]:
    """Each drawing with its title. One line stands for all the graphs that are too large."""
    pictures, too_large = _by_size(figure)
    titles = [picture.title or "" for picture in pictures]
    is_small = len(pictures) > _MOST_FULL_SIZE
    drawings = [drawing_of(picture, is_small) for picture in pictures]
    if figure.is_compact and not is_small and not is_one_row(drawings, titles):
        drawings = [drawing_of(picture, small=True) for picture in pictures]
    if too_large:
        drawings.append(lettering([f"{len(too_large):,} graphs are", "too large to draw."]))
        titles.append(_named_together(too_large))
    return list(zip(drawings, titles, strict=True))


def _by_size(figure: Figure) -> tuple[Sequence[Picture], Sequence[Picture]]:
    """The pictures that stand alone, and those that are too large, if there are several such."""
    too_large = [picture for picture in figure.pictures if summary(picture.data)]
    if len(too_large) < 2:
        return figure.pictures, []
    return [picture for picture in figure.pictures if not summary(picture.data)], too_large


def _named_together(pictures: Sequence[Picture]) -> str:
    first, second, *rest = (picture.title or "" for picture in pictures)
    return f"{first} and {len(rest) + 1:,} more" if rest else f"{first} and {second}"


def image_of(block: Figure | Illustration | Plot, format: str, screen: bool) -> Image:
    if isinstance(block, Illustration):
        return block.artwork.image(format, screen)
    if isinstance(block, Plot):
        return plot_image(block.parameter, series_of(block), format, screen)
    drawings, titles = zip(*drawings_of(block), strict=True)
    return image(drawings, titles, format, screen)


def series_of(plot: Plot) -> list[PlotSeries]:
    return [PlotSeries(quantity, legend, x, y) for quantity, legend, x, y in plot.lines]


def small_image(data: GraphData, format: str, screen: bool) -> Image:
    return image([layout(data, small=True)], None, format, screen)


def is_drawable(figure: Figure) -> bool:
    return any(summary(picture.data) is None for picture in figure.pictures)


def in_words(data: GraphData) -> str:
    """What stands for a drawing where there are no pictures: the edges and q, or just their number."""
    if max(data.edge_count, data.vertex_count) > _MOST_LISTED_EDGES:
        return (
            summary(data)
            or f"A graph with {counted_vertices(data.vertex_count)} and {data.edge_count:,} edges."
        )
    parts = [
        data.edge_name(edge) + ("" if length == 1 else f" : {scalar_math(length).shortened(10).text()}")
        for edge, length in enumerate(data.lengths)
    ] or [f"vertex {data.vertices[0]}"]
    parts += [
        f"q({vertex}) = {scalar_math(q).shortened(10).text()}"
        for vertex, q in zip(data.vertices, data.q, strict=True)
        if q != 0
    ]
    return "; ".join(parts)


def in_a_cell(data: GraphData) -> Cell:
    """What stands for a thumbnail where there are no pictures: `in_words`, in short lines."""
    return list(map(Words, filled(in_words(data), _LONGEST_IN_A_CELL)))


def filled(description: str, columns: int, indent: str = "") -> list[str]:
    """Lines that break between statements, and keep the space there."""
    lines = [""]
    for statement in re.split("(?<=; )", description):
        if lines[-1] and len(lines[-1]) + len(statement) > columns:
            lines.append(indent)
        lines[-1] += statement
    return lines


def described(block: Figure | Illustration | Plot) -> str:
    if isinstance(block, Illustration):
        return block.artwork.text()
    if isinstance(block, Plot):
        names = dict.fromkeys(line.quantity.text() for line in block.lines)
        return f"A plot of {', '.join(names)} against {block.parameter}."
    pictures, too_large = _by_size(block)
    lines = [
        "The graph, coloured by these values."
        if picture.shading and not summary(picture.data)
        else (f"{picture.title}: " if picture.title else "") + in_words(picture.data)
        for picture in pictures
    ]
    if too_large:
        lines.append(f"{len(too_large):,} graphs are too large to draw: {_named_together(too_large)}.")
    return "\n".join(lines)
