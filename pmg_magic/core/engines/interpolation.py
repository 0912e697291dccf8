"""τ and θ of a graph with few symbols or none, from their residues on a grid.

With lengths n/d, the product U = det(grounded L)·Πn is an integer polynomial, and so are 6U(τ − ℓ/12) and Uθ.
Their degrees and their coefficients have bounds, so enough points and enough primes determine them.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator
from functools import cached_property, reduce
from itertools import islice
from operator import mul

import numpy as np
from flint import fmpq, fmpz, fmpz_mpoly

from pmg_magic.algebra import residues
from pmg_magic.algebra.rational_functions import RationalFunction, Ring
from pmg_magic.algebra.residues import Residues
from pmg_magic.base.watch import checked, stage

from .modular import Schedule
from .ordering import Ordering
from .solution import Circuit

#: The residues that are held at once, and the most pairs of a prime and a point among them.
HELD_RESIDUES, MOST_LANES = 12_000_000, 2000
_MOST_FAILURES = 100  # primes in a row; then a divisor is 0 whatever the prime


def _distinct(entries: np.ndarray) -> tuple[list[RationalFunction], np.ndarray]:
    _, first, kinds = np.unique([id(entry) for entry in entries], return_index=True, return_inverse=True)
    return list(entries[first]), kinds


def _is_homogeneous(polynomial: fmpz_mpoly) -> bool:
    return len({sum(exponents) for exponents in polynomial.monoms()}) <= 1


def _log_norm(polynomial: fmpz_mpoly) -> float:
    """log₂ of the sum of the sizes of the coefficients, or 0 for the polynomial 0."""
    return math.log2(int(sum(map(abs, polynomial.coeffs()))) or 1)


def _common_unit(lengths: list[RationalFunction]) -> fmpq:
    """The largest number whose quotients into these lengths have no number below the line."""
    tops = (length.numerator.primitive()[0] for length in lengths)
    bottoms = (length.denominator.primitive()[0] for length in lengths)
    return fmpq(reduce(fmpz.gcd, tops), reduce(fmpz.lcm, checked(bottoms)))


class Interpolation:
    def __init__(self, circuit: Circuit, ring: Ring) -> None:
        self.circuit, self.ring = circuit, ring
        lengths, self.length_kinds = _distinct(circuit.lengths)
        charges, self.charge_kinds = _distinct(circuit.charges)
        denominators = (charge.denominator for charge in charges)
        self.charge_denominator = ring.polynomial(reduce(lambda a, b: a * b / a.gcd(b), denominators))
        self.charges = [(charge * self.charge_denominator).numerator for charge in charges]
        self.betti_number = len(circuit.tails) - circuit.vertex_count + 1
        self._given_lengths = lengths

    @cached_property
    def _scaled(self) -> tuple[float, fmpq, list[RationalFunction]]:
        """`bits`, and the unit and the lengths in it that give that bound. τ and θ scale with the lengths."""
        given = self._given_lengths
        choices = [(self._bound(given), fmpq(1), given)]
        unit = _common_unit(given)
        if unit != 1 and unit.q.bit_length() * self.betti_number < choices[0][0]:
            scaled = [length / unit for length in checked(given)]
            choices.append((self._bound(scaled), unit, scaled))
        return min(choices, key=lambda choice: choice[0])

    @property
    def bits(self) -> float:
        """A bound on log₂ of twice the size of any coefficient of the three polynomials."""
        return self._scaled[0]

    def _bound(self, lengths: list[RationalFunction]) -> float:
        """The proof is step 7 of docs/mathematics.md. Every quantity here is a logarithm to base 2."""
        circuit, betti_number = self.circuit, self.betti_number
        tops = np.array([_log_norm(length.numerator) for length in lengths])[self.length_kinds]
        bottoms = np.array([_log_norm(length.denominator) for length in lengths])[self.length_kinds]
        diagonal = np.full(circuit.vertex_count, -np.inf)
        for ends in (circuit.tails, circuit.heads):
            np.logaddexp2.at(diagonal, ends, bottoms - tops)
        by_hadamard = tops.sum() + np.delete(diagonal, circuit.base).sum()
        t = math.log2((betti_number + 1) / circuit.vertex_count) + (bottoms - tops).mean()
        by_subsets = np.logaddexp2(bottoms, tops + t).sum() - betti_number * t
        charge = np.logaddexp2.reduce(np.array(list(map(_log_norm, self.charges)))[self.charge_kinds])
        per_tree = np.logaddexp2.reduce(tops - bottoms) + max(math.log2(len(tops)), 1 + 2 * charge)
        rounding = 1 + 1e-9 * (tops.sum() + bottoms.sum())  # far more than these floats can lose
        return float(1 + min(by_hadamard, by_subsets) + max(per_tree, 0) + rounding)

    def _by_edge(self, measure: Callable[[fmpz_mpoly], int | list[int]]) -> tuple[np.ndarray, np.ndarray]:
        """`measure` of each edge's numerator, and of its denominator."""
        tops = np.array([measure(length.numerator) for length in self._given_lengths], dtype=int)
        bottoms = np.array([measure(length.denominator) for length in self._given_lengths], dtype=int)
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
        parts = (part for length in self._given_lengths for part in (length.numerator, length.denominator))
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

    def tau_excess_and_theta(self, plan: Ordering) -> tuple[RationalFunction, RationalFunction]:
        """τ − ℓ/12, and θ."""
        primes, values = self._grids(Schedule(self.circuit, plan))
        moduli, starts = np.array(primes, np.uint64), self._starts(primes)
        grid = np.moveaxis(values, 1, -1).reshape(3, *(self.shape[v] for v in self._varying), len(primes))
        for axis, variable in enumerate(self._varying, 1):
            coefficients = residues.interpolated(grid.swapaxes(0, axis), starts[variable], moduli)
            grid = coefficients.swapaxes(0, axis)
        trees, excess, theta = (self._polynomial(grid[i], primes, is_forests=i > 0) for i in range(3))
        unit = self._scaled[1]
        return excess * (unit / 6) / trees, theta * unit / trees / self.charge_denominator**2

    @cached_property
    def _varying(self) -> list[int]:
        return [variable for variable, size in enumerate(self.shape) if size > 1]

    def _starts(self, primes: list[int]) -> dict[int, Residues]:
        """Each prime's grid starts somewhere else, so that a length such as a − b vanishes on few of them."""
        draws = list(map(random.Random, primes)) if self._varying else []
        return {
            variable: np.array([draw.getrandbits(32) for draw in draws], np.uint64)
            for variable in self._varying
        }

    def _grids(self, schedule: Schedule) -> tuple[list[int], Residues]:
        """Primes whose product passes the bound, and the three polynomials modulo each at every point."""
        points = math.prod(self.shape)
        lanes = max(1, min(MOST_LANES, HELD_RESIDUES // schedule.size))
        pieces = np.array_split(np.arange(points), math.ceil(points / lanes))
        work = 2 * sum(star.between.size for level in schedule.levels for star in level)
        candidates = residues.primes_for(schedule.most_terms)
        primes: list[int] = []
        grids = []
        missing, failures = self.bits, 0
        with stage(self.bits, "Computing modulo primes") as advance:
            while missing > 0:
                batch = _enough(islice(candidates, max(1, lanes // points)), missing)
                if failures > _MOST_FAILURES or not batch:
                    raise ZeroDivisionError
                share = min(missing, sum(map(math.log2, batch))) / (max(work, 1) * len(pieces))
                parts = [self._values(schedule, batch, piece, advance, share) for piece in pieces]
                values = np.concatenate(parts, axis=2)
                is_good = values[0].all(axis=1)
                good = np.array(batch)[is_good].tolist()
                primes += good
                grids.append(values[:, is_good])
                missing -= sum(map(math.log2, good))
                failures = 0 if good else failures + len(batch)
        return primes, np.concatenate(grids, axis=1)

    def _values(
        self,
        schedule: Schedule,
        primes: list[int],
        points: np.ndarray,
        advance: Callable[[float], None],
        share: float,
    ) -> Residues:
        """The three polynomials at these points of the grid. U is given as 0 where a divisor was."""
        moduli = np.repeat(np.array(primes, np.uint64)[:, None], len(points), axis=1)
        coordinates = [np.ones_like(moduli)] * len(self.shape)
        for variable, starts in self._starts(primes).items():
            steps = points // math.prod(self.shape[variable + 1 :]) % self.shape[variable]
            coordinates[variable] = (starts[:, None] + steps.astype(np.uint64)) % moduli
        lengths = self._scaled[2]
        tops = residues.values_at([length.numerator for length in lengths], coordinates, moduli)
        bottoms = residues.values_at([length.denominator for length in lengths], coordinates, moduli)
        determinant, excess, theta = schedule.sums(
            (bottoms * residues.inverses(tops, moduli) % moduli)[self.length_kinds],
            residues.values_at(self.charges, coordinates, moduli)[self.charge_kinds],
            moduli,
            lambda work: advance(work * share),
        )
        trees = determinant * residues.product(tops[self.length_kinds], moduli) % moduli
        return np.array([trees, trees * excess % moduli, trees * theta % moduli])

    def _polynomial(self, grid: Residues, primes: list[int], is_forests: bool) -> RationalFunction:
        """The polynomial whose coefficients have these residues."""
        is_term = grid.any(axis=-1)
        coefficients = residues.lifted(grid[is_term].T, primes)
        in_lengths = (self._degrees[0] > 0).tolist()
        terms = {}
        for place, coefficient in checked(zip(np.argwhere(is_term).tolist(), coefficients, strict=True)):
            exponents = [0] * len(self.shape)
            for variable, exponent in zip(self._varying, place, strict=True):
                exponents[variable] = exponent
            if self._homogeneity:
                so_far = sum(map(mul, exponents, in_lengths))
                exponents[self._homogeneity[0]] = self._homogeneity[1 + is_forests] - so_far
            terms[tuple(exponents)] = coefficient
        return self.ring.polynomial(self.ring.context.from_dict(terms))


def _enough(candidates: Iterator[int], bits: float) -> list[int]:
    """The first primes whose product has this many bits, or all."""
    primes = []
    for prime in candidates:
        primes.append(prime)
        bits -= math.log2(prime)
        if bits <= 0:
            break
    return primes
