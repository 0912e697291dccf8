"""Setting labels beside what they name, clear of the vertices, of each other and of the edges."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from . import curves
from .model import Dot, Label
from .skeleton import Array, dot, first_least, mean

_PADDING = 0.8
_IN_ITS_EDGE, _ON_AN_EDGE = 5.0, 24.0
_CROWDED, _OVERLAP = 2.0, 1000.0
#: Gaps between two labels, and their costs.
_JOSTLING = np.array([(_PADDING - 1e-9, _OVERLAP + 4.5), (_PADDING, 4.5), (3.8, 0)]).T.copy()
_ALONG = np.array([0.5, 0.43, 0.57, 0.36, 0.64, 0.28, 0.72, 0.2, 0.8])
#: On the left of an edge, on its right, and in a gap of it.
_COSTS_ALONG = np.add.outer([1, 1, 0], 5 * np.abs(_ALONG - 0.5)).ravel()
_FAR = 99.0
_STEPS = (0, 2.5, 5.5, 9, 14)  # away from a vertex
_AROUND = np.exp(2j * np.pi * np.arange(24) / 24)


class Wish(NamedTuple):
    """A label that has no place yet, for an edge or else for a vertex."""

    label: Label
    edge: int | None = None
    vertex: int = 0


class Setting(NamedTuple):
    labels: list[Label]
    overlaps: int  # labels that cover a vertex or another label
    on_edges: list[Label]  # the edges are interrupted under these
    doubtful: float  # labels that are crowded, or about as near to something else as to what they name

    @property
    def flaws(self) -> float:
        return 0.7 * len(self.on_edges) + self.doubtful


class _Options(NamedTuple):
    centres: Array
    sides: Array  # the directions in which they lie from what they name
    half: complex
    costs: Array
    touches_ink: Array
    is_doubtful: Array


def box_distances(offsets: Array, half: complex | Array) -> Array:
    """The distances to points from boxes, given as the points' offsets from the boxes' centres."""
    x, y = np.maximum(abs(offsets.real) - half.real, 0), np.maximum(abs(offsets.imag) - half.imag, 0)
    return np.sqrt(x * x + y * y)


def set_labels(
    wishes: Sequence[Wish], edges: Sequence[Array], dots: Sequence[Dot], frame: Sequence[Array], gap: float
) -> Setting:
    """`gap` is the space between a label and its edge or dot; `frame` is other ink to keep off."""
    if not wishes:
        return Setting([], 0, [], 0)
    scene = _Scene([*edges, *frame], dots, gap)
    of_edges = iter(scene.beside_edges([wish for wish in wishes if wish.edge is not None]))
    options = [scene.around_vertex(wish) if wish.edge is None else next(of_edges) for wish in wishes]
    choices, costs = _chosen(options)
    labels, on_edges, doubtful = [], [], sum(cost > _CROWDED for cost in costs) / 2
    for (label, _, _), option, choice in zip(wishes, options, choices, strict=True):
        flush = -round(option.sides.item(choice).real)
        labels.append(Label(label.words, option.centres.item(choice), label.size, label.ink, flush))
        if option.touches_ink[choice]:
            on_edges.append(labels[-1])
        doubtful += option.is_doubtful.item(choice)
    return Setting(labels, sum(cost >= _OVERLAP / 2 for cost in costs), on_edges, doubtful)


def _chosen(options: list[_Options]) -> tuple[list[int], list[float]]:
    """Each label in turn takes its best place among the others, until none moves.

    Also returns what each then pays for being near other labels, or on a vertex.
    """
    counts = [len(option.centres) for option in options]
    spans = [slice(*ends) for ends in pairwise(accumulate(counts, initial=0))]
    centres = np.concatenate([option.centres for option in options])
    halves = np.array([option.half for option in options]).repeat(counts)
    # What each label (row), where it stands now, adds to the cost of every place of the others.
    pressures = np.zeros((len(options), len(centres)))
    choices, costs = [-1] * len(options), [0.0] * len(options)
    for _ in range(5):
        before = choices.copy()
        for index, (option, span) in enumerate(zip(options, spans, strict=True)):
            total = option.costs + pressures[:, span].sum(0)
            best = first_least(total)
            costs[index] = total.item(best) - option.costs.item(best) % _OVERLAP
            if best != choices[index]:
                choices[index] = best
                pressures[index] = _jostling(centres - option.centres[best], halves + option.half)
                pressures[index, span] = 0
        if choices == before:
            break
    return choices, costs


def _jostling(offsets: Array, halves: Array) -> Array:
    """What it costs two labels to be near. Side by side they need more space, or they read as one."""
    gaps = np.maximum((abs(offsets.real) - halves.real) / 2.2, abs(offsets.imag) - halves.imag)
    return np.interp(gaps, *_JOSTLING)


class _Scene:
    def __init__(self, strokes: Sequence[Array], dots: Sequence[Dot], gap: float) -> None:
        self.strokes = strokes
        self.ink, self.owners = curves.all_sampled(strokes, 2)
        self.centres = np.array([vertex.centre for vertex in dots])
        self.radii = np.array([vertex.radius for vertex in dots])
        self.middle = mean([vertex.centre for vertex in dots])
        self.gap = gap

    def beside_edges(self, wishes: Sequence[Wish]) -> list[_Options]:
        """All at once, a row for each wish, since NumPy's cost is mostly per call."""
        if not wishes:
            return []
        edges = [wish.edge or 0 for wish in wishes]
        halves = np.array([wish.label.words.extent(wish.label.size) / 2 for wish in wishes])[:, None]
        points, tangents = curves.all_at([self.strokes[edge] for edge in edges], _ALONG)
        sides = np.concatenate([1j * tangents, -1j * tangents, 0 * tangents], axis=1)
        centres = np.concatenate([points] * 3, axis=1) + sides * (_reach(sides, halves) + self.gap)
        # Prefer the middle of the edge, the outside of its bend and of the picture, and above to below.
        chords = np.array([self.strokes[edge].item(0) + self.strokes[edge].item(-1) for edge in edges])
        bow, outwards = points[:, 0] - chords / 2, points[:, 0] - self.middle
        liked = 0.4 * bow / (abs(bow) + 1) + 0.3 * outwards / (abs(outwards) + 3) + (0.1j + 0.02)
        costs = _COSTS_ALONG - dot(sides, liked[:, None])
        to_own, to_others, covered = self._to_ink(centres, halves, np.array(edges))
        is_doubtful = to_others < np.maximum(1.9 * to_own, _PADDING)
        costs += _IN_ITS_EDGE * (to_own < _PADDING) + _ON_AN_EDGE * (to_others < _PADDING)
        costs += np.minimum(covered, 20)
        costs += 4 * np.maximum(1 - to_others / (3.5 * self.gap), 0) + 6 * (to_others < 1.4 * to_own)
        to_dots = (
            box_distances(centres - self.centres[:, None, None], halves) - self.radii[:, None, None]
        ).min(0)
        costs += _OVERLAP * (to_dots < _PADDING) + 0.3 * np.maximum(5 - to_dots, 0)
        touches = np.minimum(to_own, to_others) < _PADDING
        return list(map(_Options, centres, sides, halves[:, 0].tolist(), costs, touches, is_doubtful))

    def _to_ink(self, centres: Array, halves: Array, edges: Array) -> tuple[Array, Array, Array]:
        """Each box's distance to its own edge and to the others, and how much of the others it covers."""
        middles = centres.sum(1, keepdims=True) / centres.shape[1]
        reaches = np.abs(centres - middles).max(1, keepdims=True) + abs(halves) + 3 * self.gap
        rows, near = np.nonzero(np.abs(self.ink - middles) < reaches)
        x, y = centres.real[rows], centres.imag[rows]
        for offsets, ink, half in ((x, self.ink.real, halves.real), (y, self.ink.imag, halves.imag)):
            offsets -= ink[near, None]  # in place, as these are the largest arrays of a drawing
            np.abs(offsets, out=offsets)
            offsets -= half[rows]
            np.maximum(offsets, 0, out=offsets)
            offsets *= offsets
        squares = x + y
        is_own = (self.owners[near] == edges[rows])[:, None]
        firsts = np.searchsorted(rows, np.arange(len(edges)))
        to_own = np.minimum.reduceat(np.where(is_own, squares, _FAR**2), firsts)
        squares[is_own[:, 0]] = _FAR**2
        covered = np.add.reduceat(squares < _PADDING**2, firsts, dtype=int)
        return np.sqrt(to_own), np.sqrt(np.minimum.reduceat(squares, firsts)), covered

    def around_vertex(self, wish: Wish) -> _Options:
        half = wish.label.words.extent(wish.label.size) / 2
        here, steps = self.centres[wish.vertex], np.repeat(_STEPS, len(_AROUND))
        directions = np.tile(_AROUND, len(_STEPS))
        clear = self.radii[wish.vertex] + self.gap + steps
        # The centres of the boxes whose nearest point is `clear` away, sliding along their sides.
        slide = (2 * directions.real).clip(-1, 1) * half.real + 1j * (2 * directions.imag).clip(
            -1, 1
        ) * half.imag
        centres = here + directions * clear + slide
        outwards = here - self.middle
        liked = 0.5 * outwards / (abs(outwards) + 3) - 0.1j - 0.02
        costs = 1 + 0.45 * steps - dot(directions, liked) - 0.15 * (directions**4).real
        distances = box_distances(centres[:, None] - self.ink[self._near(centres, half)], half)
        to_ink = distances.min(1, initial=_FAR)
        costs += _ON_AN_EDGE * (to_ink < _PADDING) + 4 * np.maximum(1 - to_ink / (1.6 * self.gap), 0)
        to_dots = self._to_dots(centres, half)
        to_others = np.delete(to_dots, wish.vertex, 1).min(1, initial=_FAR)
        is_doubtful = to_others < 1.5 * to_dots[:, wish.vertex]
        costs += _OVERLAP * (to_dots.min(1) < _PADDING) + 3 * is_doubtful
        return _Options(centres, directions, half, costs, to_ink < _PADDING, is_doubtful)

    def _near(self, centres: Array, half: complex) -> Array:
        middle = centres.mean()
        return np.abs(self.ink - middle) < np.abs(centres - middle).max() + abs(half) + 3 * self.gap

    def _to_dots(self, centres: Array, half: complex) -> Array:
        return box_distances(centres[:, None] - self.centres, half) - self.radii


def _reach(directions: Array, half: Array) -> Array:
    """How far a box extends from its centre in each direction."""
    return np.abs(directions.real) * half.real + np.abs(directions.imag) * half.imag
