"""The least value of an invariant per length over all edge lengths, the boundary included."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import sympy
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_count
from pmg_magic.algebra.indexed_values import IndexedValues, Indices
from pmg_magic.algebra.values import public
from pmg_magic.base.errors import OptionError
from pmg_magic.base.limits import enforce
from pmg_magic.base.progress import job, progress
from pmg_magic.core.engines.floats.circuit import FloatArray
from pmg_magic.core.engines.floats.threads import one_thread
from pmg_magic.core.evaluation.arithmetic import EXACT, FLOAT
from pmg_magic.core.evaluation.effectiveness import require_effective
from pmg_magic.core.evaluation.invariants import compute, invariant_name
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.normalizer import contracted

from .faces import lowest_faces
from .gradients import PerLength

STARTS = 12
_STARTS_PER_FACE = 4
_TIE = 1e-9
# Lengths are scaled to a mean of about 1. A descent stops here, and contraction takes the last step to 0.
_SHORTEST = 1e-10
# The shares of the longest edge below which edges are tried at 0, the boldest guess first.
_VANISHING = (1e-2, 1e-4, 1e-7)
_LARGEST_WHOLE_LENGTH = 120
# Relative to the size of the gradient: values closer than this are equal, and slopes below that are 0.
_SAME_VALUE, _LEVEL = 1e-13, 1e-11


class Extremum(NamedTuple):
    """What `Minimum` shows to callers. `data` is the graph at `lengths`, with those of 0 contracted."""

    invariant: str
    value: float
    lengths: tuple[float, ...]
    data: GraphData
    exact_lengths: tuple[sympy.Rational, ...] | None
    exact_value: sympy.Rational | None


class _Point(NamedTuple):
    value: float
    lengths: FloatArray
    data: GraphData  # what is left of the graph
    edges: Indices  # their numbers in the original


def minimize(data: GraphData, name: str, *, starts: int | None = None, seed: int = 0) -> Extremum:
    """Descend from equal lengths, from `starts` − 1 random ones, and from the lowest centres of faces.

    The graph's own lengths play no part.
    """
    name = invariant_name(name)
    starts = STARTS if starts is None else starts
    starts, seed = to_count(starts, "The number of starts", 1), to_count(seed, "The seed", 0)
    _check(data, name)
    count, function = data.edge_count, PerLength(data, name)
    value, gradient = function(np.ones(count))
    scale = max(abs(value), count * np.abs(gradient).max(), 0.01)
    random = np.random.default_rng(seed)
    with job(), progress(starts + 1, "Minimizing") as advance:
        best = _Point(math.inf, np.ones(count), data, np.arange(count))
        for start in range(starts):
            # Lopsided starts reach the minima in the corners, and even ones those inside.
            lengths = random.exponential(size=count) ** (1, 3, 0.5)[start % 3] if start else np.ones(count)
            value, lengths = _descend(function, lengths, scale)
            if value < best.value - _SAME_VALUE * scale:
                best = best._replace(value=value, lengths=lengths)
            advance(1)
        best = _contracted(best, name, scale)
        with one_thread():
            faces = lowest_faces(function, max(starts, STARTS))
        for face in faces[: math.ceil(starts / _STARTS_PER_FACE)]:
            value, lengths = _descend(function, face.astype(float), scale)
            if value < best.value - _SAME_VALUE * scale:
                best = _contracted(_Point(value, lengths, data, np.arange(count)), name, scale)
        return _evaluated(best, _whole_lengths(best, name, scale), name, count)


def least_of(minima: Sequence[Extremum]) -> list[int]:
    """The places of the minima that tie for the least. Exact ones come first, then those of fewer edges."""
    least = min(minimum.value for minimum in minima)
    ties = [place for place, minimum in enumerate(minima) if minimum.value <= least + _TIE * abs(least)]
    return sorted(ties, key=lambda place: (minima[place].exact_value is None, len(minima[place].lengths)))


def _check(data: GraphData, name: str) -> None:
    if not data.edge_count:
        raise OptionError("The graph has no edges, so there are no lengths to minimize over. Add an edge.")
    enforce("minimize_edges", data.edge_count, "The graph has too many edges to minimize over", "Use fewer.")
    if name == "tau":
        return
    if data.q.expressions:
        raise OptionError(
            "A numerical minimum needs numbers for q. Give its symbols values, with --at or subs."
        )
    require_effective(data)
    if data.genus > 10**100:
        raise OptionError("q is too large for a numerical minimum. Use a genus of at most 10^100.")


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


def _contracted(point: _Point, name: str, scale: float) -> _Point:
    while smaller := _on_the_boundary(point, name, scale):
        point = smaller
    return point


def _on_the_boundary(point: _Point, name: str, scale: float) -> _Point | None:
    """A point that is no worse, with the shortest edges contracted."""
    for share in _VANISHING:
        vanishes = point.lengths < share * point.lengths.max()
        if not vanishes.any():
            break
        data = point.data
        for edge in reversed(np.flatnonzero(vanishes).tolist()):
            data = contracted(data, edge)
        value, lengths = _descend(PerLength(data, name), point.lengths[~vanishes], scale)
        if value <= point.value + _SAME_VALUE * scale:
            return _Point(value, lengths, data, point.edges[~vanishes])
    return None


@one_thread()
def _whole_lengths(point: _Point, name: str, scale: float) -> list[int] | None:
    """Small whole numbers near the lengths' ratios, where the value is the same and the gradient is 0."""
    function = PerLength(point.data, name)
    for longest in range(1, _LARGEST_WHOLE_LENGTH + 1):
        lengths = np.maximum(np.round(point.lengths * longest / point.lengths.max()), 1)
        value, gradient = function(lengths / lengths.sum())
        if value <= point.value + _SAME_VALUE * scale and np.abs(gradient).max() <= _LEVEL * scale:
            return lengths.astype(int).tolist()
    return None


def _evaluated(point: _Point, whole_lengths: list[int] | None, name: str, edge_count: int) -> Extremum:
    """The value that is reported comes from the main engines, at the lengths that are reported."""
    if whole_lengths:
        shares = [fmpq(length, sum(whole_lengths)) for length in whole_lengths]
    else:
        shares = (point.lengths / point.lengths.sum()).tolist()
    data = replace(point.data, lengths=IndexedValues.of(shares), notes=(), changes=())
    unpolarized = replace(data, q=IndexedValues.constant(scalars.ZERO, data.vertex_count))
    results = compute(unpolarized if name == "tau" else data, EXACT if whole_lengths else FLOAT)
    value = public(results.value(name))
    by_edge = dict(zip(point.edges.tolist(), shares, strict=True))
    lengths = [by_edge.get(edge, scalars.ZERO) for edge in range(edge_count)]
    exact = (tuple(map(scalars.to_sympy, lengths)), value) if whole_lengths else (None, None)
    return Extremum(name, float(value), tuple(map(float, lengths)), data, *exact)
