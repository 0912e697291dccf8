"""Permutations of the variables that leave a form as it is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from .checker import Case, Monomial, places

_PRIME = 1_000_003
_MOST_TRIES = 50


def isomorphisms(
    a: Sequence[Sequence[object]], b: Sequence[Sequence[object]], image: tuple[int, ...] = ()
) -> Iterator[tuple[int, ...]]:
    """The permutations that begin with `image` and take the symmetric matrix a to b."""
    p = len(image)
    if p == len(a):
        yield image
    for s in sorted(set(range(len(a))) - set(image)):
        if all(a[p][k] == b[s][t] for k, t in enumerate((*image, s))):
            yield from isomorphisms(a, b, (*image, s))


@lru_cache(maxsize=4)
def _exponents(variables: Monomial, degree: int) -> NDArray[np.int64]:
    return np.array([[m.count(x) for x in variables] for m in places(variables, degree)], dtype=np.int64)


class Symmetries:
    """Each pair of variables gets a fingerprint, which a symmetry must keep. Few other permutations do."""

    def __init__(self, case: Case, among: list[str]) -> None:
        self._case = case
        exponents = _exponents(case.variables, case.degree)
        hashes = np.array([pow(c, 3, _PRIME) for c in case.coefficients], dtype=np.int64)
        powers = exponents**3 + exponents
        self._prints = ((powers.T * hashes) @ powers).tolist()
        for i, x in enumerate(case.variables):
            self._prints[i][i] = (self._prints[i][i], x in among)

    def taking(self, x: str, y: str) -> dict[str, str] | None:
        """A symmetry that takes x to y, and keeps the variables of the split among themselves."""
        variables = self._case.variables
        i, j = variables.index(x), variables.index(y)
        if self._prints[i][i] != self._prints[j][j]:
            return None
        order = [i, *(k for k in range(len(variables)) if k != i)]
        x_first = [[self._prints[p][s] for s in order] for p in order]
        for found in islice(isomorphisms(x_first, self._prints, (j,)), _MOST_TRIES):
            image = {variables[k]: variables[to] for k, to in sorted(zip(order, found, strict=True))}
            if self._case.has_symmetry(image):
                return image
        return None
