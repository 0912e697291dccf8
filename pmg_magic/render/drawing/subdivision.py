"""A graph with the vertices that `adequate` adds, which lie on its edges as they are usually drawn."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from pmg_magic.core.graph.data import GraphData

from . import curves
from .figure import Image, image
from .geometry import Drawing, labelled
from .pictures import filled, in_words
from .shape import scales_to_try, shape
from .skeleton import Skeleton
from .styles import FULL
from .tikz import tikz

_LONGEST_LINE = 100


class Subdivision(NamedTuple):
    """`model` lists the vertices of `data` first, and has its edges in order, some in parts."""

    data: GraphData
    model: GraphData

    def cuts(self) -> list[list[int]]:
        """The added vertices on each edge of `data`."""
        heads, old = iter(self.model.heads.tolist()), self.data.vertex_count
        # takewhile also consumes the old vertex at which the edge ends.
        return [list(takewhile(lambda head: head >= old, heads)) for _ in range(self.data.edge_count)]

    def drawing(self) -> Drawing:
        skeleton = Skeleton.of(self.data.vertex_count, self.data.ends())
        picture, edges = shape(self.data, skeleton, {})
        points = np.resize(picture.points, self.model.vertex_count).astype(complex)
        parts = []
        for curve, added in zip(edges, self.cuts(), strict=True):
            shares = np.linspace(0, 1, len(added) + 2)
            points[added] = curves.at(curve, shares[1:-1])[0]
            parts += [curves.part(curve, first, last) for first, last in pairwise(shares)]
        scales = scales_to_try(skeleton, picture, edges, FULL)
        # The added vertices need more room than the graph alone.
        return labelled(self.model, replace(picture, points=points), parts, scales[1:] or scales)

    def image(self, format: str, screen: bool) -> Image:
        return image([self.drawing()], None, format, screen)

    def tikz(self) -> str:
        return tikz(self.drawing())

    def text(self) -> str:
        return "\n".join(map(str.rstrip, filled(in_words(self.model), _LONGEST_LINE)))
