"""Curves as both back ends take them: cubic Bézier pieces, one row of four control points for each."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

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
    return start + (end - start) * _unit_arc(bulge)


@lru_cache(maxsize=512)
def _unit_arc(bulge: float) -> Array:
    angle = 2 * math.atan(2 * bulge)
    curve = _circular(angle, -angle, 2)
    return (curve - curve[0, 0]) / (curve[-1, 3] - curve[0, 0])


@lru_cache(maxsize=512)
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
    return sum([abs(b - a) + abs(c - b) + abs(d - c) + abs(d - a) for a, b, c, d in curve.tolist()]) / 2


def sampled(curve: Array, spacing: float) -> Array:
    """Points along the curve, equally many on each piece, about `spacing` apart."""
    return curve.dot(_even_basis(int(length(curve) / len(curve) / spacing) + 4)).ravel()


def all_sampled(curves: Sequence[Array], spacing: float) -> tuple[Array, Array]:
    """The samples of all the curves, and for each sample the number of its curve."""
    samples = [sampled(curve, spacing) for curve in curves]
    owners = np.arange(len(samples)).repeat([len(points) for points in samples])
    return np.concatenate([*samples, np.zeros(0, dtype=complex)]), owners


def at(curve: Array, fractions: Array) -> tuple[Array, Array]:
    """The points and unit tangents at these fractions of the way, each piece counting equally."""
    points, tangents = all_at([curve], fractions)
    return points[0], tangents[0]


def all_at(curves: Sequence[Array], fractions: Array) -> tuple[Array, Array]:
    """`at`, with a row for each curve."""
    shares = tuple(fractions.tolist())
    found = np.array([curve.ravel().dot(_weights(len(curve), shares)) for curve in curves])
    return found[:, : len(shares)], np.exp(1j * np.angle(found[:, len(shares) :]))


@lru_cache(maxsize=64)
def _weights(pieces: int, fractions: tuple[float, ...]) -> Array:
    """The matrix that takes a curve's control points to its points at `fractions`, and then its slopes."""
    weights = np.zeros((pieces, 4, 2, len(fractions)), dtype=complex)
    for column, fraction in enumerate(fractions):
        piece = min(int(fraction * pieces), pieces - 1)
        t = fraction * pieces - piece
        weights[piece, :, 0, column] = _basis(np.array(t))
        weights[piece, :, 1, column] = -np.diff([0, (1 - t) ** 2, 2 * t * (1 - t), t**2, 0])
    return weights.reshape(4 * pieces, -1)


def part(curve: Array, first: float, last: float) -> Array:
    """The stretch between two fractions of the way."""
    first, last = first * len(curve), last * len(curve)
    pieces = range(int(first + 1e-9), math.ceil(last - 1e-9))
    return np.array([_piece_between(curve[i], max(first - i, 0), min(last - i, 1)) for i in pieces])


def _piece_between(piece: Array, first: float, last: float) -> list[complex]:
    a, b, c, d = piece.tolist()

    def point_and_handle(t: float) -> tuple[complex, complex]:
        s = 1 - t
        point = s**3 * a + 3 * s * t * (s * b + t * c) + t**3 * d
        return point, (last - first) * (s * s * (b - a) + 2 * s * t * (c - b) + t * t * (d - c))

    (start, leaving), (end, arriving) = point_and_handle(first), point_and_handle(last)
    return [start, start + leaving, end - arriving, end]


def visible_stretches(curve: Array, is_hidden: Callable[[Array], Array]) -> list[tuple[float, float]]:
    """The fractions between which the curve is not hidden, to a quarter of a unit."""
    hidden = is_hidden(sampled(curve, 0.25))
    padded = np.concatenate([[True], hidden, [True]])
    changes = ((padded[1:] != padded[:-1]).nonzero()[0] / len(hidden)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))


def runs(curve: Array) -> list[Array]:
    """The connected parts of a curve. An edge that goes round a torus has two."""
    if len(curve) == 1:
        return [curve]
    return np.split(curve, np.flatnonzero(np.abs(curve[1:, 0] - curve[:-1, 3]) > 1e-6) + 1)
