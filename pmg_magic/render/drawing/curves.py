"""Curves as both back ends take them: cubic Bézier pieces, one row of four control points for each."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import pairwise

import numpy as np

from .skeleton import Array

_THIRDS = np.linspace(0, 1, 4)


def line(start: complex, end: complex) -> Array:
    return (start + (end - start) * _THIRDS)[None]


def is_straight(piece: Iterable[complex]) -> bool:
    start, first, second, end = piece
    third = (end - start) / 3
    return bool(abs(start + third - first) < 1e-6 and abs(end - third - second) < 1e-6)


def _circular(first: float, last: float, pieces: int) -> Array:
    """An arc of the unit circle between two angles."""
    step = (last - first) / pieces
    handle = 4j / 3 * math.tan(step / 4)
    shape = np.array([1, 1 + handle, np.exp(1j * step) * (1 - handle), np.exp(1j * step)])
    return np.exp(1j * (first + step * np.arange(pieces)))[:, None] * shape


def arc(start: complex, end: complex, bulge: float) -> Array:
    """A circular arc whose middle lies `bulge` chords to the left of its chord."""
    if abs(bulge) < 1e-3:
        return line(start, end)
    angle = 2 * math.atan(2 * bulge)
    curve = _circular(angle, -angle, 2)
    return start + (curve - curve[0, 0]) * (end - start) / (curve[-1, 3] - curve[0, 0])


def petal(half_angle: float) -> Array:
    """A loop from 0 to 1 and back, within `half_angle` of the axis. At a right angle it is a circle."""
    aspect = min(1.0, math.tan(0.62 * half_angle))
    centre, radius = 1 / (1 + aspect), aspect / (1 + aspect)
    widest = complex(centre, radius)
    corner = complex(radius / math.tan(half_angle), radius)
    side = np.array([[0, 0.5523 * corner, widest + 0.5523 * (corner - widest), widest]])
    cap = centre + radius * _circular(np.pi / 2, -np.pi / 2, 2)
    return np.vstack([side, cap, reverse(side.conj())])


def reverse(curve: Array) -> Array:
    return curve[::-1, ::-1]


def _basis(t: Array) -> Array:
    return np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])


@lru_cache(maxsize=512)
def _even_basis(count: int) -> Array:
    return _basis((np.arange(count) + 0.5) / count).astype(complex)


def length(curve: Array) -> float:
    """Nearly the length: the mean of the chords and the control polygons."""
    return float(np.abs(curve[:, 1:] - curve[:, :-1]).sum() + np.abs(curve[:, 3] - curve[:, 0]).sum()) / 2


def sampled(curve: Array, spacing: float) -> Array:
    """Points along the curve, equally many on each piece, about `spacing` apart."""
    return (curve @ _even_basis(int(length(curve) / len(curve) / spacing) + 4)).ravel()


def at(curve: Array, fractions: Array) -> tuple[Array, Array]:
    """The points and unit tangents at these fractions of the way, each piece counting equally."""
    index = np.minimum((fractions * len(curve)).astype(int), len(curve) - 1)
    t, pieces = fractions * len(curve) - index, curve[index]
    slopes = (np.diff(pieces).T * np.array([(1 - t) ** 2, 2 * t * (1 - t), t**2])).sum(0)
    return (pieces.T * _basis(t)).sum(0), np.exp(1j * np.angle(slopes))


def part(curve: Array, first: float, last: float) -> Array:
    """The stretch between two fractions of the way."""
    first, last = first * len(curve), last * len(curve)
    pieces = range(int(first + 1e-9), math.ceil(last - 1e-9))
    return np.array([_piece_between(curve[i], max(first - i, 0), min(last - i, 1)) for i in pieces])


def _piece_between(piece: Array, first: float, last: float) -> list[complex]:
    def blossom(*times: float) -> complex:
        points = piece.tolist()
        for t in times:
            points = [a + t * (b - a) for a, b in pairwise(points)]
        return points[0]

    return [blossom(*[first] * (3 - k), *[last] * k) for k in range(4)]


def visible_stretches(curve: Array, is_hidden: Callable[[Array], Array]) -> list[tuple[float, float]]:
    """The fractions between which the curve is not hidden, to a quarter of a unit."""
    shown = ~is_hidden(sampled(curve, 0.25))
    changes = np.flatnonzero(np.diff(shown, prepend=False, append=False)) / len(shown)
    return list(zip(changes[::2].tolist(), changes[1::2].tolist(), strict=True))


def runs(curve: Array) -> list[Array]:
    """The connected parts of a curve. An edge that goes round a torus has two."""
    if len(curve) == 1:
        return [curve]
    return np.split(curve, np.flatnonzero(np.abs(curve[1:, 0] - curve[:-1, 3]) > 1e-6) + 1)
