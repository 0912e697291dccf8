"""The extreme value of an invariant per length over all edge lengths, the boundary included."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.progress import job, progress
from pmg_magic.core.engines.floats.circuit import FloatArray
from pmg_magic.core.engines.floats.threads import one_thread
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.normalizer import contracted

from .faces import lowest_faces
from .goals import STARTS, Extremum, Goal, extremum_at, require_searchable
from .gradients import PerLength

_STARTS_PER_FACE = 4
# Lengths are scaled to a mean of about 1. A descent stops here, and contraction takes the last step to 0.
_SHORTEST = 1e-10
# The shares of the longest edge below which edges are tried at 0, the boldest guess first.
_VANISHING = (1e-2, 1e-4, 1e-7)
_LARGEST_WHOLE_LENGTH = 120
# Relative to the size of the gradient: values closer than this are equal, and slopes below that are 0.
SAME_VALUE, _LEVEL = 1e-13, 1e-11


class _Point(NamedTuple):
    value: float  # times the goal's sign
    lengths: FloatArray
    data: GraphData  # what is left of the graph
    edges: Indices  # their numbers in the original


class EdgeSearch:
    """Descents on one graph, whose own lengths play no part. It keeps the lowest point that they reach."""

    def __init__(self, data: GraphData, goal: Goal) -> None:
        require_searchable(data, goal)
        self._data, self._goal = data, goal
        self.function = self._function_on(data)
        self._scale = self.function.scale()
        self._best = _Point(math.inf, np.ones(data.edge_count), data, np.arange(data.edge_count))

    def _function_on(self, data: GraphData) -> PerLength:
        return PerLength(data, self._goal.invariant, self._goal.sign)

    def descend_from_inside(self, starts: int) -> None:
        """From equal lengths, and from `starts` − 1 random ones."""
        random, count = np.random.default_rng(0), self._data.edge_count
        with progress(starts + 1, "Searching") as advance:
            for start in range(starts):
                # Lopsided starts reach the minima in the corners, and even ones those inside.
                power = (1, 3, 0.5)[start % 3]
                self.descend_from(random.exponential(size=count) ** power if start else np.ones(count))
                advance(1)

    def descend_from(self, lengths: Sequence[float] | FloatArray) -> None:
        value, found = _descend(self.function, np.array(lengths, dtype=float), self._scale)
        if value < self._best.value - SAME_VALUE * self._scale:
            self._best = _Point(value, found, self._data, np.arange(len(found)))

    def improves_on(self, rival: Extremum) -> bool:
        return self._best.value < self._goal.sign * rival.value - SAME_VALUE * self._scale

    def extremum(self) -> Extremum:
        point = self._best
        while smaller := self._on_the_boundary(point):
            point = smaller
        lengths = np.zeros(self._data.edge_count)
        whole = self._whole_lengths(point)
        lengths[point.edges] = point.lengths if whole is None else whole
        if whole is None:
            return extremum_at(self._data, self._goal, (lengths / lengths.sum()).tolist())
        return extremum_at(self._data, self._goal, [fmpq(int(x), int(lengths.sum())) for x in lengths])

    def _on_the_boundary(self, point: _Point) -> _Point | None:
        """A point that is no worse, with the shortest edges contracted."""
        for share in _VANISHING:
            vanishes = point.lengths < share * point.lengths.max()
            if not vanishes.any():
                break
            data = point.data
            for edge in reversed(np.flatnonzero(vanishes).tolist()):
                data = contracted(data, edge)
            value, lengths = _descend(self._function_on(data), point.lengths[~vanishes], self._scale)
            if value <= point.value + SAME_VALUE * self._scale:
                return _Point(value, lengths, data, point.edges[~vanishes])
        return None

    @one_thread()
    def _whole_lengths(self, point: _Point) -> FloatArray | None:
        """Small whole numbers near the lengths' ratios, where the value is the same and the gradient is 0."""
        function, scale = self._function_on(point.data), self._scale
        for longest in range(1, _LARGEST_WHOLE_LENGTH + 1):
            lengths = np.maximum(np.round(point.lengths * longest / point.lengths.max()), 1)
            value, gradient = function(lengths / lengths.sum())
            if value <= point.value + SAME_VALUE * scale and np.abs(gradient).max() <= _LEVEL * scale:
                return lengths
        return None


def over_edges(data: GraphData, goal: Goal, hints: Sequence[Sequence[float]] = ()) -> Extremum:
    """Descend from inside, from the lowest centres of faces, and from the lengths in `hints`."""
    search, starts = EdgeSearch(data, goal), goal.starts or STARTS
    with job(), one_thread():
        search.descend_from_inside(starts)
        faces = lowest_faces(search.function, max(starts, STARTS))
        for lengths in [*faces[: math.ceil(starts / _STARTS_PER_FACE)], *hints]:
            search.descend_from(lengths)
        return search.extremum()


def _descend(function: PerLength, lengths: FloatArray, scale: float) -> tuple[float, FloatArray]:
    from scipy import optimize

    def scaled(point: FloatArray) -> tuple[float, FloatArray]:
        value, gradient = function(point)
        return value * len(point) / scale, gradient * len(point) / scale

    with one_thread():
        found = optimize.minimize(
            scaled,
            np.maximum(lengths / lengths.mean(), _SHORTEST),
            jac=True,
            method="L-BFGS-B",
            bounds=optimize.Bounds(_SHORTEST, np.inf),
            options={"ftol": 0, "gtol": 1e-10, "maxiter": 1000, "maxcor": 20},
        )
        return function(found.x)[0], found.x
