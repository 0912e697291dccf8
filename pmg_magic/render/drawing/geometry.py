"""From a graph to its drawing: the one geometry behind matplotlib and TikZ."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import reduce
from statistics import median
from typing import NamedTuple, TypeAlias

import numpy as np

from pmg_magic.core.engines.floats.threads import one_thread
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.typeset.notation import counted_vertices

from . import curves
from .captions import Captions, caption_choices
from .family_layouts import FamilyLayout
from .labels import Setting, box_distances, set_labels
from .legend import colour_bar, notes_below, torus_frame
from .model import Box, Dot, Drawing, Label, Stroke, ink_box
from .shading import Shading
from .shape import scales_to_try, shape
from .skeleton import Array, Skeleton
from .styles import FULL, SMALL, Style
from .words import prose

__all__ = ["Drawing", "Shading", "labelled", "layout", "lettering", "summary"]

Positions: TypeAlias = Array | Sequence[Sequence[float]]

MOST_VERTICES, MOST_EDGES = 300, 1000
_MOST_VERTICES_UNSHARED = 10  # BLAS starts no threads for matrices this small
_STEADY_MARGIN = 22


def summary(data: GraphData) -> str | None:
    """The line that stands for a graph too large to draw; None for any other."""
    if data.vertex_count <= MOST_VERTICES and data.edge_count <= MOST_EDGES:
        return None
    vertices = counted_vertices(data.vertex_count)
    return f"A graph with {vertices} and {data.edge_count:,} edges, too large to draw."


def layout(
    data: GraphData,
    *,
    shading: Shading | None = None,
    positions: Positions | None = None,
    small: bool = False,
) -> Drawing:
    """The drawing of a graph; that of a huge graph is its summary line.

    `positions` of an earlier drawing keep the vertices exactly there. A vertex at NaN finds a place.
    """
    if line := summary(data):
        lines = line.replace(", too", ",\ntoo").replace(" and", "\nand").split("\n") if small else [line]
        return lettering(lines)
    style = SMALL if small else FULL
    kept = _kept(data, positions)
    skeleton = Skeleton.of(data.vertex_count, data.ends())
    with one_thread() if data.vertex_count > _MOST_VERTICES_UNSHARED else nullcontext():
        picture, edges = shape(data, skeleton, kept)
    is_steady = len(kept) > 1
    if is_steady:
        scales, style = [1.0], replace(style, last_resorts=(), widest=np.inf)
    else:
        scales = scales_to_try(skeleton, picture, edges, style)
    draft = _best_draft(data, picture, edges, scales, style, shading)
    return _finished(draft, style, shading, _STEADY_MARGIN if is_steady and not small else 0)


def lettering(lines: Sequence[str]) -> Drawing:
    """A drawing of nothing but these words, which are the package's own."""
    labels = notes_below([prose(line) for line in lines], Box(0, 0, 0, 0))
    return Drawing(np.zeros((0, 2)), [], [], labels, ink_box([], [], labels).grown(2))


def labelled(data: GraphData, picture: FamilyLayout, edges: list[Array], scales: list[float]) -> Drawing:
    """The full drawing of a graph in a given shape, at the first of these scales that has room."""
    return _finished(_best_draft(data, picture, edges, scales, FULL, None), FULL, None, 0)


def _kept(data: GraphData, positions: Positions | None) -> dict[int, complex]:
    if positions is None or len(positions) != data.vertex_count:
        return {}
    points = np.asarray(positions, dtype=float) @ np.array([1, 1j])
    return {vertex: point for vertex, point in enumerate(points.tolist()) if np.isfinite(point)}


class _Draft(NamedTuple):
    edges: list[Array]
    frame: list[Stroke]
    dots: list[Dot]
    captions: Captions
    setting: Setting


def _best_draft(
    data: GraphData,
    picture: FamilyLayout,
    edges: list[Array],
    scales: list[float],
    style: Style,
    shading: Shading | None,
) -> _Draft:
    """The drawing grows until its labels have room. If they never have, it loses some."""

    def draft(captions: Captions, scale: float) -> _Draft:
        scaled = picture.scaled(scale)
        dots = _dots(scaled.points, captions, style, shading)
        frame = torus_frame(*scaled.periods) if scaled.periods else []
        grown = [curve * scale for curve in edges]
        gap = style.gap + (0.8 if shading else 0)
        setting = set_labels(captions.wishes, grown, dots, [stroke.curve for stroke in frame], gap)
        return _Draft(grown, frame, dots, captions, setting)

    for captions in caption_choices(data, style):
        best, least = None, np.inf
        for step, scale in enumerate(scales):
            found = draft(captions, scale)
            cost = found.setting.flaws + step * style.cost_of_growth
            if cost < least and _is_legible(found, style, style.widest):
                best, least = found, cost
            if least <= (step + 1) * style.cost_of_growth:
                break
        if best:
            return best
        for factor, widest in style.last_resorts:
            found = draft(captions, factor * scales[0])
            if _is_legible(found, style, widest):
                return found
    return draft(captions, scales[0])


def _is_legible(draft: _Draft, style: Style, widest: float) -> bool:
    setting = draft.setting
    if setting.overlaps or setting.flaws > max(4, style.most_flawed * len(setting.labels)):
        return False
    for ring in (draft.dots[vertex] for vertex, inside in draft.captions.ringed.items() if inside):
        if any(0 < abs(dot.centre - ring.centre) < dot.radius + ring.radius + 1 for dot in draft.dots):
            return False
    return ink_box([], draft.dots, setting.labels).width <= widest


def _dots(points: Array, captions: Captions, style: Style, shading: Shading | None) -> list[Dot]:
    nearest = np.sort(np.abs(points[:, None] - points), axis=1)[:, 1] if len(points) > 1 else [np.inf]
    plain = min(max(0.17 * float(median(nearest)), 0.6), style.dot_radius)
    masses = shading.relative_masses if shading else None
    dots = []
    for vertex, point in enumerate(points.tolist()):
        dot = Dot(point, plain)
        if vertex in captions.ringed:
            inside = captions.ringed[vertex]
            radius = max(4.3, abs(inside.extent(style.q_size)) / 2 + 1) if inside else 1.3 * plain
            dot = Dot(point, radius, "q", style.line_width * 0.8)
        elif masses is not None and masses[vertex]:
            radius = plain * (1 + 1.2 * abs(masses[vertex]) ** 0.5)
            dot = Dot(point, radius, ring_width=style.line_width if masses[vertex] < 0 else 0)
        elif masses is not None:
            dot = Dot(point, 0.8 * plain)
        dots.append(Dot(point, dot.radius, "q", dot.ring_width) if vertex in captions.polarized else dot)
    return dots


def _finished(draft: _Draft, style: Style, shading: Shading | None, margin: float) -> Drawing:
    dots, captions = draft.dots, draft.captions
    thinning = 1 if len(draft.edges) <= 100 else 0.65
    width = thinning * (style.shaded_width if shading else style.line_width)
    rings = [dot for dot in dots if dot.ring_width]
    strokes = list(draft.frame)
    for edge, curve in enumerate(draft.edges):
        for first, last in _stretches(curve, rings, draft.setting.on_edges):
            parts = shading.coloured(edge, first, last) if shading else [(first, last, "line")]
            for start, end, ink in parts:
                piece = curve if (start, end) == (0, 1) else curves.part(curve, start, end)
                strokes.append(Stroke(piece, width, ink, edge=edge))
    labels = draft.setting.labels + [
        Label(words, dots[vertex].centre, style.q_size, "q")
        for vertex, words in captions.ringed.items()
        if words
    ]
    box = Box.union([ink_box(strokes, dots, []).grown(margin), *(label.box for label in labels)])
    notes = captions.notes
    if shading and style.has_legend:
        bar, bounds = colour_bar(shading, box)
        strokes, labels, notes = strokes + bar, labels + bounds, shading.notes + notes
        box = Box.union([box, ink_box(bar, [], bounds)])
        if notes:
            box = box._replace(bottom=box.bottom + 2)
    written = notes_below(notes, box)
    box = Box.union([box, *(label.box for label in written)]).grown(style.border)
    positions = np.array([(dot.centre.real, dot.centre.imag) for dot in dots])
    return Drawing(positions, strokes, dots, labels + written, box)


def _stretches(curve: Array, rings: Sequence[Dot], labels: Sequence[Label]) -> list[tuple[float, float]]:
    """The page may be of any colour, so an edge is left out under a ring or a label, not painted over."""
    start, end = curve.item(0), curve.item(-1)
    rings = [ring for ring in rings if min(abs(ring.centre - start), abs(ring.centre - end)) < 1e-6]
    if not rings and not labels:
        return [(0, 1)]

    def is_hidden(points: Array) -> Array:
        in_rings = [np.abs(points - ring.centre) < ring.radius for ring in rings]
        in_labels = [box_distances(points - at.centre, at.words.extent(at.size) / 2) < 1.3 for at in labels]
        return reduce(np.logical_or, in_rings + in_labels)

    return curves.visible_stretches(curve, is_hidden)
