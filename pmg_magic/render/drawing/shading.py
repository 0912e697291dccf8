"""Values along the edges, shown as colour."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from pmg_magic.algebra.values import Value, approximate, of_scalar
from pmg_magic.base.errors import OptionError
from pmg_magic.core.evaluation.arithmetic import FLOAT
from pmg_magic.core.evaluation.measures import measure
from pmg_magic.core.evaluation.potential import green_diagonal
from pmg_magic.core.graph.data import GraphData

from .skeleton import Array
from .words import Lettering, prose

LEVELS = 32
_SAMPLES = 17
_NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class Shading:
    label_latex: str
    along_edges: list[Sequence[float]]  # evenly from tail to head; one value if it is constant
    masses: Sequence[float] | None = None

    @cached_property
    def range(self) -> tuple[float, float]:
        """The least and the greatest value. Rounding errors do not count as a difference."""
        values = [value for samples in self.along_edges for value in samples] or [0.0]
        low, high = min(values), max(values)
        noise = _NOISE * max(abs(low), abs(high))
        return (high, high) if high - low <= noise else (low if abs(low) > noise else 0.0, high)

    @cached_property
    def relative_masses(self) -> Array | None:
        if self.masses is None:
            return None
        masses = np.where(np.abs(self.masses) > _NOISE, self.masses, 0)
        return masses / max(np.abs(masses).max(), 0.5)

    @property
    def notes(self) -> list[Lettering]:
        masses = self.relative_masses
        if masses is None or not masses.any():
            return []
        return [prose("large dots: point masses" + (", hollow if negative" if masses.min() < 0 else ""))]

    def coloured(self, edge: int, first: float, last: float) -> list[tuple[float, float, float]]:
        """A stretch of an edge, in parts of one colour: where each starts and ends, and its level."""
        samples, (low, high) = np.asarray(self.along_edges[edge]), self.range
        if high == low:
            return [(first, last, 0.5)]
        levels = ((samples - low) / (high - low)).clip(0, 1)
        count = min(LEVELS, max(1, math.ceil(np.abs(np.diff(levels)).sum() * LEVELS * (last - first))))
        places, overlap = np.linspace(0, 1, len(levels)), (last - first) / count / 3
        return [
            # Each part runs on under the next, so that no seam shows between them.
            (start, min(last, end + overlap), float(np.interp((start + end) / 2, places, levels)))
            for start, end in pairwise(np.linspace(first, last, count + 1).tolist())
        ]


def _float(value: Value) -> float:
    return value if isinstance(value, float) else float(approximate(value, 15) or 0)


def shading_for(data: GraphData, what: str) -> Shading | None:
    """The density of the "admissible" or "canonical" measure, or the diagonal of the "green" function.

    None if there is nothing to show: the graph has symbols or no edge, or the values are beyond floats.
    """
    if what not in ("admissible", "canonical", "green"):
        raise OptionError(f"A drawing cannot be shaded by {what}. Choose admissible, canonical or green.")
    if data.symbols or not data.edge_count:
        return None
    lengths = np.array([_float(of_scalar(length)) for length in data.lengths])
    if not np.all((lengths > 1e-100) & (lengths < 1e100)):
        return None
    if what == "green":
        polynomials = [[_float(c) for c in reversed(edge)] for edge in green_diagonal(data, FLOAT)]
        distances = lengths[:, None] * np.linspace(0, 1, _SAMPLES)
        return Shading(
            "g(x,x)", [np.polyval(p, x).tolist() for p, x in zip(polynomials, distances, strict=True)]
        )
    found = measure(data, FLOAT, admissible=what == "admissible")
    name = r"\mathrm{density\ of\ }\mu_{\mathrm{%s}}" % ("ad" if what == "admissible" else "can")
    return Shading(name, [[_float(density)] for density in found.densities], list(map(_float, found.masses)))
