"""A document's figures and plots, handed to the drawing code."""

from __future__ import annotations

import re

from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.typeset.atoms import Words
from pmg_magic.render.typeset.document import ATLAS_COLUMN, Cell, Figure, Illustration, Picture, Plot
from pmg_magic.render.typeset.expressions import scalar_math
from pmg_magic.render.typeset.notation import counted_vertices

from .figure import Image, image
from .geometry import Drawing, layout, summary
from .plot import Series, plot_image
from .shading import shading_for

_MOST_LISTED_EDGES = 24
# More drawings than this are made small, to keep a grid on one page.
_MOST_FULL_SIZE = 4


def drawing_of(picture: Picture, small: bool = False) -> Drawing:
    is_shaded = picture.shading is not None and summary(picture.data) is None
    shading = shading_for(picture.data, picture.shading) if is_shaded and picture.shading else None
    return layout(picture.data, shading=shading, small=small)


def drawings_of(figure: Figure) -> list[Drawing]:
    return [drawing_of(picture, len(figure.pictures) > _MOST_FULL_SIZE) for picture in figure.pictures]


def image_of(block: Figure | Illustration | Plot, format: str, screen: bool) -> Image:
    if isinstance(block, Illustration):
        return block.artwork.image(format, screen)
    if isinstance(block, Plot):
        series = [Series(line.invariant.latex(), *line[1:]) for line in block.lines]
        return plot_image(block.parameter, series, format, screen)
    titles = [picture.title or "" for picture in block.pictures]
    return image(drawings_of(block), titles if any(titles) else None, format, screen)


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
    """What stands for a thumbnail where there are no pictures: `in_words`, broken between statements."""
    lines = [""]
    for statement in re.split("(?<=; )", in_words(data)):
        if lines[-1] and Words(lines[-1] + statement).width > 1.5 * ATLAS_COLUMN:
            lines.append("")
        lines[-1] += statement
    return list(map(Words, lines))


def described(block: Figure | Illustration | Plot) -> str:
    if isinstance(block, Illustration):
        return block.artwork.text()
    if isinstance(block, Plot):
        names = dict.fromkeys(line.invariant.text() for line in block.lines)
        return f"A plot of {', '.join(names)} against {block.parameter}."
    return "\n".join(
        "The graph, coloured by these values."
        if picture.shading and not summary(picture.data)
        else (f"{picture.title}: " if picture.title else "") + in_words(picture.data)
        for picture in block.pictures
    )
