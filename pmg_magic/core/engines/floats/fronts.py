"""Elimination inside one dense block of vertices, a panel of them at a time, by matrix products.

For a panel P and the vertices B after it, X is the inverse of P's Laplacian grounded at B, and
H = X W_PB holds the weights with which each vertex of P spreads over B. For one vertex these are the 1/C
and the w_i of a star. Only NumPy's BLAS is used: SciPy has its own, and the two sets of threads compete.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmg_magic.base.limits import enforce
from pmg_magic.base.watch import Cost, admit

from .circuit import FloatArray
from .threads import one_thread

# Wide panels make the products with the rest of a front efficient, and cost more themselves.
_NARROW_PANEL, _WIDE_PANEL, _PANELS_IN_FRONT = 64, 256, 16
STRIP_ROWS = 128  # so many rows of a front fit into the processor's cache
_LAPACK_INVERSE_ROWS = 48
# Below these sizes BLAS keeps to one thread by itself, and above them its threads pay.
_ONE_THREAD_SIZES = range(64, 2500)
# Inverting a panel subtracts, and magnifies rounding by about max(X_vv · C_v). One vertex alone gives 1.
_LARGEST_MAGNIFICATION = 64
# Rows scaled by these stay in order under LAPACK's pivoting, which keeps the small entries of X accurate.
_ROW_SCALES = 1 - np.arange(_LAPACK_INVERSE_ROWS) / 2**12
_MINUS_ABOVE_DIAGONAL = -np.triu(np.ones((_WIDE_PANEL, _WIDE_PANEL)), 1)


class _Panel(NamedTuple):
    start: int
    stop: int
    inverse: FloatArray


def enforce_front_size(size: float) -> None:
    enforce(
        "front_vertices",
        size,
        "The graph is so large and well connected that it needs dense blocks of too many vertices",
        f"That would take {math.ceil(24 * size**2 / 1e9):,} GB of memory or so. Use a smaller graph.",
    )
    admit(Cost(megabytes=24 * size**2 / 1e6), "Use a smaller graph.")


def threads_for(size: int) -> AbstractContextManager[None]:
    return one_thread() if size in _ONE_THREAD_SIZES else nullcontext()


def work(own: int, size: int) -> float:
    """Roughly the time that either pass over a front takes, in multiplications."""
    rest = size - own
    return (size**3 - rest**3) / 3 + 60 * (size**2 - rest**2) + 40_000 * own


@dataclass
class Front:
    """The record of eliminating the first vertices of a dense block."""

    weights: FloatArray  # H: a row for each eliminated vertex
    panels: list[_Panel]
    charges: FloatArray  # of each eliminated vertex, when its turn came

    def restore(
        self, resistances: FloatArray, potential: FloatArray, advance: Callable[[float], None]
    ) -> None:
        """Fill in the rows and columns of the eliminated vertices from those of the others."""
        for start, stop, inverse in reversed(self.panels):
            weights = self.weights[start:stop, stop:]
            mean_to_later = weights @ resistances[stop:, stop:]
            half = mean_to_later @ weights.T  # becomes half of the panel's own resistances
            half *= 0.5
            half -= inverse
            offset = -half.diagonal()[:, None]
            half += offset
            mean_to_later += offset
            resistances[start:stop, stop:] = mean_to_later
            resistances[stop:, start:stop] = mean_to_later.T
            np.add(half, half.T, out=resistances[start:stop, start:stop])
            potential[start:stop] = inverse @ self.charges[start:stop] + weights @ potential[stop:]
            advance(work(stop - start, len(potential) - start))


def eliminate(
    mesh: FloatArray, charges: FloatArray, own: int, advance: Callable[[float], None]
) -> tuple[Front, list[FloatArray]]:
    """Eliminate the first `own` vertices, and move their charges to the others.

    Only the entries of `mesh` above its diagonal count. So the conductances left among the others are
    returned as strips of rows, each from the diagonal on.
    """
    size = len(mesh)
    weights = np.empty((own, size))
    panels = []
    step = min(max(size // _PANELS_IN_FRONT, _NARROW_PANEL), _WIDE_PANEL)
    for first in range(0, own, step):
        last = min(first + step, own)
        if first:
            mesh[first:last, first:] += mesh[:first, first:last].T @ weights[:first, first:]
        start, width = first, last - first
        while start < last:
            inverse, outward = _widest_safe_inverse(mesh[start:, start:], min(width, last - start))
            stop = start + len(inverse)
            # Each row of weights must add up to 1, whatever rounding has done to the inverse.
            scaled = inverse / (inverse @ outward)[:, None]
            spread = np.matmul(scaled, mesh[start:stop, stop:], out=weights[start:stop, stop:])
            charges[stop:] += charges[start:stop] @ spread
            if stop < last:
                mesh[stop:last, stop:] += mesh[start:stop, stop:last].T @ spread
            panels.append(_Panel(start, stop, inverse))
            start, width = stop, 2 * (stop - start)
        advance(work(last - first, size - first))
    strips = []
    for first in range(own, size, STRIP_ROWS):
        rows = slice(first, first + STRIP_ROWS)
        strips.append(mesh[:own, rows].T @ weights[:, first:])
        strips[-1] += mesh[rows, first:]
    return Front(weights, panels, charges[:own].copy()), strips


def _widest_safe_inverse(mesh: FloatArray, width: int) -> tuple[FloatArray, FloatArray]:
    """X for at most this many of the first vertices, and each one's conductance to all the later ones."""
    while width > 1:
        outward = mesh[:width, width:].sum(axis=1)
        upper = mesh[:width, :width] * _MINUS_ABOVE_DIAGONAL[:width, :width]
        laplacian = upper + upper.T
        totals = outward - laplacian.sum(axis=1)
        laplacian.ravel()[:: width + 1] = totals
        try:
            return _safe_inverse(laplacian, _LARGEST_MAGNIFICATION / totals), outward
        except np.linalg.LinAlgError:
            width //= 2
    outward = mesh[:1, 1:].sum(axis=1)
    return 1 / outward[:, None], outward


def _safe_inverse(laplacian: FloatArray, largest_diagonal: FloatArray) -> FloatArray:
    """The inverse of a grounded Laplacian. Raises `LinAlgError` if forming it would lose digits.

    A large one is inverted by halves, as products are far quicker than LAPACK at these sizes. The inverse of
    a half is no larger than the whole, so it must keep the same bounds.
    """
    if len(laplacian) <= _LAPACK_INVERSE_ROWS:
        scales = _ROW_SCALES[: len(laplacian)]
        inverse = np.linalg.inv(laplacian * scales[:, None]) * scales
    else:
        top, bottom = slice(len(laplacian) // 2), slice(len(laplacian) // 2, None)
        first = _safe_inverse(laplacian[top, top], largest_diagonal[top])
        coupling = first @ laplacian[top, bottom]
        rest = laplacian[bottom, bottom] - laplacian[bottom, top] @ coupling
        inverse = np.empty_like(laplacian)
        inverse[bottom, bottom] = second = _safe_inverse(rest, largest_diagonal[bottom])
        inverse[top, bottom] = corner = -coupling @ second
        inverse[bottom, top] = corner.T
        inverse[top, top] = first - corner @ coupling.T
    if not (inverse.min() >= 0 and (inverse.diagonal() <= largest_diagonal).all()):
        raise np.linalg.LinAlgError
    return inverse
