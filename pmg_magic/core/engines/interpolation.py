"""Symbolic τ and θ of a graph with many edges and few symbols, from exact values on a grid.

With lengths n/d, the product U = det(grounded L)·Πn is a polynomial, and so are 6U(τ − ℓ/12) and Uθ.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from itertools import product
from operator import mul

import numpy as np
from flint import fmpq, fmpz, fmpz_mpoly, fmpz_poly

from pmg_magic.algebra.fields import Rationals, balanced, object_array
from pmg_magic.algebra.rational_functions import RationalFunction, Ring
from pmg_magic.base.watch import checkpoint, stage

from .ordering import Ordering
from .solution import Circuit
from .star_mesh import Elimination

_ATTEMPTS = 6


def _distinct(entries: np.ndarray) -> tuple[list[RationalFunction], np.ndarray]:
    _, first, kinds = np.unique([id(entry) for entry in entries], return_index=True, return_inverse=True)
    return list(entries[first]), kinds


def _is_homogeneous(polynomial: fmpz_mpoly) -> bool:
    return len({sum(exponents) for exponents in polynomial.monoms()}) <= 1


class Interpolation:
    def __init__(self, circuit: Circuit, ring: Ring) -> None:
        self.circuit, self.ring = circuit, ring
        self.lengths, self.length_kinds = _distinct(circuit.lengths)
        charges, self.charge_kinds = _distinct(circuit.charges)
        denominators = (charge.denominator for charge in charges)
        self.charge_denominator = ring.polynomial(reduce(lambda a, b: a * b / a.gcd(b), denominators))
        self.charges = [(charge * self.charge_denominator).numerator for charge in charges]
        self.betti_number = len(circuit.tails) - circuit.vertex_count + 1

    def _by_edge(self, measure: Callable[[fmpz_mpoly], int | list[int]]) -> tuple[np.ndarray, np.ndarray]:
        """`measure` of each edge's numerator, and of its denominator."""
        tops = np.array([measure(length.numerator) for length in self.lengths], dtype=int)
        bottoms = np.array([measure(length.denominator) for length in self.lengths], dtype=int)
        return tops[self.length_kinds], bottoms[self.length_kinds]

    @cached_property
    def _degrees(self) -> tuple[np.ndarray, np.ndarray]:
        """For each variable, bounds on the degree that the lengths give, and that the charges give."""
        tops, bottoms = self._by_edge(lambda polynomial: list(map(int, polynomial.degrees())))
        gains = -np.sort(bottoms - tops, axis=0)
        outside = np.maximum(
            gains[: self.betti_number].sum(axis=0), gains[: self.betti_number + 1].sum(axis=0)
        )
        charges = np.array([list(map(int, charge.degrees())) for charge in self.charges], dtype=int)
        return bottoms.sum(axis=0) + outside, 2 * np.maximum(charges.max(axis=0), 0)

    @cached_property
    def _homogeneity(self) -> tuple[int, int, int] | None:
        """If scaling the symbols scales all lengths alike: a variable to set to 1, and two total degrees."""
        from_lengths, from_charges = self._degrees
        tops, bottoms = self._by_edge(lambda polynomial: int(polynomial.total_degree()))
        parts = (part for length in self.lengths for part in (length.numerator, length.denominator))
        if not from_lengths.any() or np.ptp(tops - bottoms) or (from_lengths * from_charges).any():
            return None
        if not all(map(_is_homogeneous, parts)):
            return None
        step = int(tops[0] - bottoms[0])
        degree = int(bottoms.sum()) + self.betti_number * step
        return int(from_lengths.argmax()), degree, degree + step

    @cached_property
    def shape(self) -> list[int]:
        """The number of grid points along each variable."""
        sizes = (self._degrees[0] + self._degrees[1] + 1).tolist()
        if self._homogeneity:
            sizes[self._homogeneity[0]] = 1
        return sizes

    @property
    def dense_terms(self) -> float:
        """The terms that a gcd works on. It gains from homogeneity only if there is one variable."""
        degrees = self._degrees[0][self._degrees[0] > 0]
        return 1 if self._homogeneity and len(degrees) == 1 else math.prod((degrees + 1.0).tolist())

    def sample(self) -> Circuit:
        """The circuit at the far corner of the grid, to estimate the cost from."""
        for attempt in range(_ATTEMPTS):
            try:
                return self._at([axis[-1] for axis in self._axes(attempt)])[0]
            except ZeroDivisionError:
                continue
        raise ZeroDivisionError

    def _axes(self, attempt: int) -> list[range]:
        # Lengths such as a − b vanish on the first grid, and then a shifted one is tried.
        starts = [1 + attempt * (max(self.shape) + 7**attempt) * (i + 1) ** 2 for i in range(len(self.shape))]
        if self._homogeneity:
            starts[self._homogeneity[0]] = 1
        return [range(start, start + size) for start, size in zip(starts, self.shape, strict=True)]

    def _at(self, point: Sequence[int]) -> tuple[Circuit, fmpz]:
        """The circuit at a point, and Πn there."""
        tops = object_array(length.numerator(*point) for length in self.lengths)
        lengths = object_array(
            fmpq(n, length.denominator(*point)) for n, length in zip(tops, self.lengths, strict=True)
        )
        charges = object_array(fmpq(charge(*point)) for charge in self.charges)
        if not all(tops):
            raise ZeroDivisionError
        circuit = replace(
            self.circuit,
            field=Rationals(),
            lengths=lengths[self.length_kinds],
            charges=charges[self.charge_kinds],
        )
        return circuit, balanced(mul, list(tops[self.length_kinds]))

    def _values(self, axes: list[range], plan: Ordering) -> np.ndarray:
        values = []
        with stage(math.prod(self.shape) * 3 * sum(plan.work), "Evaluating on a grid") as advance:
            for point in product(*axes):
                circuit, numerators = self._at(point)
                elimination = Elimination(circuit, plan, advance)
                solution, trees = elimination.solution(), elimination.determinant * numerators
                excess = solution.tau - circuit.field.total(circuit.lengths) / 12
                values += [(trees * factor).p for factor in (1, 6 * excess, solution.theta)]
        return object_array(values)

    def tau_excess_and_theta(self, plan: Ordering) -> tuple[RationalFunction, RationalFunction]:
        """τ − ℓ/12, and θ."""
        for attempt in range(_ATTEMPTS):
            axes = self._axes(attempt)
            try:
                values = self._values(axes, plan)
                break
            except ZeroDivisionError:
                if attempt == _ATTEMPTS - 1:
                    raise
        varying = [variable for variable, size in enumerate(self.shape) if size > 1]
        grid = values.reshape([*(self.shape[variable] for variable in varying), 3])
        for axis, variable in enumerate(varying):
            grid = np.apply_along_axis(_coefficients, axis, grid, axes[variable].start)
        trees, excess, theta = (self._polynomial(grid[..., i], varying, is_forests=i > 0) for i in range(3))
        return excess / 6 / trees, theta / trees / self.charge_denominator**2

    def _polynomial(self, coefficients: np.ndarray, varying: list[int], is_forests: bool) -> RationalFunction:
        terms = {}
        in_lengths = (self._degrees[0] > 0).tolist()
        for place, coefficient in np.ndenumerate(coefficients):
            if coefficient:
                exponents = [0] * len(self.shape)
                for variable, exponent in zip(varying, place, strict=True):
                    exponents[variable] = exponent
                if self._homogeneity:
                    so_far = sum(map(mul, exponents, in_lengths))
                    exponents[self._homogeneity[0]] = self._homogeneity[1 + is_forests] - so_far
                terms[tuple(exponents)] = coefficient
        return self.ring.polynomial(self.ring.context.from_dict(terms))


def _coefficients(values: np.ndarray, start: int) -> np.ndarray:
    """The integer polynomial with these values at start, start + 1, …, by Newton's divided differences."""
    leading = []
    for order in range(1, len(values) + 1):
        checkpoint()
        leading.append(values[0])
        values = (values[1:] - values[:-1]) // order
    polynomial = fmpz_poly([])
    for offset, difference in reversed(list(enumerate(leading))):
        checkpoint()
        polynomial = polynomial * fmpz_poly([-(start + offset), 1]) + difference
    return object_array(polynomial[degree] for degree in range(len(leading)))
