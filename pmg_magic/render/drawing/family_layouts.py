"""The customary picture of each family."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pmg_magic.core.graph.data import GraphData

from .skeleton import Array, polygon

_LONGEST_SQUARE_LADDER = 14


@dataclass(frozen=True, eq=False)
class FamilyLayout:
    points: Array  # of the vertices 1, 2, 3, …
    is_round: bool = False  # links between points of the unit circle follow it
    periods: tuple[complex, complex] | None = None  # the sides of a torus, from its corner at 0

    def scaled(self, factor: float) -> FamilyLayout:
        periods = self.periods and (self.periods[0] * factor, self.periods[1] * factor)
        return FamilyLayout(self.points * factor, self.is_round, periods)


def rectangle(rungs: int, tracks: int = 2) -> FamilyLayout:
    """A ladder or a grid, rung by rung from the top left."""
    height = max(1, rungs / _LONGEST_SQUARE_LADDER / (tracks - 1))
    return FamilyLayout((np.arange(rungs)[:, None] + 1j * height * np.arange(tracks)[::-1]).ravel())


def concentric(sides: int, rings: int = 2) -> FamilyLayout:
    """Polygons from the outside in."""
    ratio = 0.36 if sides == 3 else max(0.48, 1 - 5 / sides)
    radii = np.linspace(1, max(ratio ** (rings - 1), 0.72 / rings), rings)
    return FamilyLayout((radii[:, None] * polygon(sides)).ravel())


def _wheel(spokes: int) -> FamilyLayout | None:
    return FamilyLayout(np.append(polygon(spokes), 0), is_round=True) if spokes >= 3 else None


def _complete(count: int) -> FamilyLayout | None:
    if count == 4:
        return FamilyLayout(np.append(polygon(3), 0))
    return FamilyLayout(polygon(count)) if count >= 3 else None


def _complete_bipartite(first: int, second: int) -> FamilyLayout | None:
    def row(count: int) -> Array:
        return np.arange(count) - (count - 1) / 2

    fewer, more = sorted((first, second))
    if fewer == 1:
        sides = [np.zeros(1), polygon(more)]
    elif fewer == 2:
        sides = [row(2) * max(1.0, 0.8 * more), -1j * row(more)]
    else:
        return FamilyLayout(np.concatenate([row(first) + 1j * max(1.4, 0.4 * more), row(second)]))
    return FamilyLayout(np.concatenate(sides if first <= second else sides[::-1])) if more > 2 else None


def _hypercube(dimension: int) -> FamilyLayout | None:
    if dimension < 2:
        return None
    signs = 2 * ((np.arange(2**dimension)[:, None] >> np.arange(dimension)) & 1) - 1
    if dimension <= 3:
        return FamilyLayout((signs[:, 0] - 1j * signs[:, 1]) * np.where(np.arange(2**dimension) < 4, 1, 0.46))
    axes = np.exp(1j * np.pi * np.arange(dimension) / dimension)
    # With equal axes, vertices coincide unless the dimension is a power of 2.
    return FamilyLayout(signs @ (axes * (1 if dimension == 4 else 0.87 ** np.arange(dimension))))


def _hexagonal_torus(across: int, up: int) -> FamilyLayout | None:
    if min(across, up) < 2:
        return None
    right, slant = 1 + 0j, complex(np.exp(1j * np.pi / 3))
    if up > across:
        right, slant = slant, right
    cells = (np.arange(across)[:, None] * right + np.arange(up) * slant).reshape(-1, 1)
    points = cells + np.array([2 / 3, 1 / 3]) * (right + slant)
    return FamilyLayout(points.ravel(), periods=(across * right, up * slant))


def _truncated_hexagonal_torus(data: GraphData, names: Array, across: int, up: int) -> FamilyLayout | None:
    """Each corner of a triangle lies part of the way along the old edge that leaves it."""
    torus = _hexagonal_torus(across, up)
    if torus is None or torus.periods is None or data.vertex_count != 3 * len(torus.points):
        return None
    centres = np.repeat(torus.points, 3)
    points = centres.copy()
    for tail, head in zip(names[data.tails], names[data.heads], strict=True):
        span = shortest_span(centres[head] - centres[tail], torus.periods)
        points[tail] += 0.28 * span
        points[head] -= 0.28 * span
    return FamilyLayout(points, periods=torus.periods)


def coordinates(point: complex, periods: tuple[complex, complex]) -> Array:
    sides = np.array(periods)
    return np.linalg.solve([sides.real, sides.imag], [point.real, point.imag])


def shortest_span(span: complex, periods: tuple[complex, complex]) -> complex:
    return complex(span - coordinates(span, periods).round() @ np.array(periods))


_PICTURES: dict[str, Callable[..., FamilyLayout | None]] = {
    "ladder": rectangle,
    "cycle": lambda count: FamilyLayout(polygon(count), is_round=True) if count >= 3 else None,
    "wheel": _wheel,
    "complete": _complete,
    "complete_bipartite": _complete_bipartite,
    "prism": lambda sides: concentric(sides) if sides >= 3 else None,
    "petersen": lambda: FamilyLayout(np.concatenate([polygon(5), 0.52 * polygon(5)])),
    "hypercube": _hypercube,
    "hexagonal_torus": _hexagonal_torus,
}


def family_picture(data: GraphData) -> FamilyLayout | None:
    """The picture of the graph's family, in the graph's order of vertices, if it has one of its own."""
    if data.family is None:
        return None
    numbers = [data.find(name) for name in range(1, data.vertex_count + 1)]
    if None in numbers:
        return None
    names = np.argsort(np.array(numbers))
    family, arguments = data.family
    if family == "truncated_hexagonal_torus":
        picture = _truncated_hexagonal_torus(data, names, *arguments)
    else:
        picture = _PICTURES[family](*arguments) if family in _PICTURES else None
    if picture is None or len(picture.points) != data.vertex_count:
        return None
    return FamilyLayout(picture.points[names], picture.is_round, picture.periods)
