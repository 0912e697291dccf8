"""Rough times and memory, to choose an engine and to refuse what is hopeless.

The constants are fitted to the shapes of `tests.benchmarks.estimates`, which prints how far off they are.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from flint import fmpq, fmpz, fmpz_mpoly

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.watch import Cost

from .interpolation import HELD_RESIDUES, MOST_LANES
from .ordering import Ordering
from .solution import Circuit

_DENSE_DETERMINANT_VERTICES = 300
_FEW_EDGES = 30
_EARLY_WORK = 36  # larger stars come late, when the fractions are long and each sum takes a long gcd
_TOP_STARS = 40
_LONGEST_MULTIPLE_BITS = 20_000


def log2_tree_bound(vertex_count: int, edge_count: int) -> float:
    """A bound on log₂ of the number of spanning trees that needs only the two counts."""
    chosen = (
        math.lgamma(edge_count + 1) - math.lgamma(vertex_count) - math.lgamma(edge_count - vertex_count + 2)
    )
    return min(chosen / math.log(2), vertex_count * math.log2(max(2 * edge_count / vertex_count, 1)))


def result_bits(vertex_count: int, edge_count: int, counted_lengths: Sequence[tuple[fmpq, int]]) -> float:
    """The size of an exact resistance, from (rational length, number of edges) pairs.

    It is a quotient of sums over forests: of the lengths outside each, or of the conductances inside.
    """
    if not edge_count:
        return 0.0
    trees = log2_tree_bound(vertex_count, edge_count)
    if edge_count <= _FEW_EDGES or not counted_lengths:  # a crude bound will do, and keeps sweeps quick
        return trees + sum(length.height_bits() * count for length, count in counted_lengths)
    unit = max(counted_lengths, key=lambda counted: counted[1])[0]
    lengths = [(length / unit, count) for length, count in counted_lengths]
    # Dividing by the commonest length shortens equal lengths, but lengthens unrelated ones.
    spreads = (
        min(
            _product_bits(scaled, edge_count - vertex_count + 2),
            _product_bits([(1 / length, count) for length, count in scaled], vertex_count - 1),
        )
        for scaled in (counted_lengths, lengths)
    )
    return trees + min(spreads) + unit.height_bits()


def _product_bits(counted: Sequence[tuple[fmpq, int]], factors: int) -> float:
    """The size of a sum of products of `factors` of these numbers, over its common denominator."""
    total = sum(count for _, count in counted)
    tops = sum(math.log2(abs(int(number.p))) * count for number, count in counted)
    bottoms = sum(math.log2(int(number.q)) * count for number, count in counted)
    multiple = fmpz(1)
    for number, _ in counted:
        multiple = multiple.lcm(number.q)
        if multiple.bit_length() > _LONGEST_MULTIPLE_BITS:
            common = bottoms
            break
    else:
        common = min(bottoms, factors * math.log2(int(multiple)))
    longest = max(number.p.bit_length() - number.q.bit_length() for number, _ in counted)
    typical = max(abs(tops - bottoms) / total, longest / 2)
    return common + min(tops, factors * typical)


def sparse_exact(edge_count: int, bits: float) -> Cost:
    """The part that even the sparsest graph costs."""
    return Cost(edge_count * (3e-5 + 3e-10 * bits**1.35), edge_count * (1000 + 0.9 * bits) / 1e6)


def exact(edge_count: int, bits: float, plan: Ordering) -> Cost:
    fill = sum(map(math.sqrt, plan.work))
    stars = Cost(sum(plan.work) * (1e-6 + 4e-10 * bits), fill * (300 + 0.2 * bits) / 1e6)
    return sparse_exact(edge_count, bits) + stars + _large_stars(bits, plan)


def _large_stars(bits: float, plan: Ordering) -> Cost:
    late_work = sum(work for work in plan.work if work > _EARLY_WORK)
    # Elimination leaves long fractions in the core. A graph that was dense from the start has short ones.
    size, growth = len(plan.core), 10 if plan.work else 1
    each = 3e-6 + growth * (size * 1e-11 * bits + 3e-10 * bits**1.35)
    return Cost(late_work * 5e-10 * bits**1.35 + size**2 * each, size**2 * (300 + bits) / 1e6)


def has_large_stars(plan: Ordering) -> bool:
    return bool(plan.core) or max(plan.work, default=0) > _EARLY_WORK


def sparse_descent(edge_count: int, bits: float) -> Cost:
    """The part of τ and θ alone that even the sparsest graph costs."""
    products = 1.2e-10 * bits**1.35
    return Cost(edge_count * (4e-5 + min(products, 4e-5 + products / 12)), edge_count * 1000 / 1e6)


def descent(edge_count: int, bits: float, plan: Ordering) -> Cost:
    """The fill has long numbers only at the top of the search, and in large stars."""
    top = sum(plan.work[-_TOP_STARS:])
    stars = Cost(sum(plan.work) * 2e-6 + top * 4e-10 * bits**1.35, top * bits / 4e6)
    return sparse_descent(edge_count, bits) + stars + _large_stars(bits, plan)


def fractions(count: float, bits: float) -> Cost:
    """Bringing `count` results to lowest terms, and keeping them."""
    return Cost(count * (2e-6 + 1e-10 * bits**1.5), count * (200 + 0.5 * bits) / 1e6)


def text(count: float, bits: float) -> Cost:
    """Writing `count` fractions to a file, on the way to which the text is held about four times."""
    return Cost(megabytes=count * (300 + 4 * 0.6 * bits) / 1e6)


def decimals(operations: float, numbers: float, digits: int) -> Cost:
    """One run at this precision, which keeps that many numbers."""
    each = 7e-7 + 2e-11 * digits**2 if digits < 3000 else 9e-8 * digits
    return Cost(operations * each, numbers * (150 + 0.45 * digits) / 1e6)


def sparse_decimals(edge_count: int, digits: int) -> Cost:
    return decimals(30 * edge_count, 11 * edge_count, digits)


def planned_decimals(edge_count: int, digits: int, plan: Ordering) -> Cost:
    """If planning stopped early, what is left is at least as dense as the last star."""
    work = sum(plan.work) + len(plan.core) * max(plan.work[-1:], default=0)
    fill = sum(map(math.sqrt, plan.work))
    return sparse_decimals(edge_count, digits) + decimals(work, 2 * fill, digits)


def floats(vertex_count: int, edge_count: int) -> Cost:
    """Without the dense fronts, which are judged when their sizes are known."""
    return Cost(megabytes=(300 * vertex_count + 100 * edge_count) / 1e6)


def sparse_residues(edge_count: int, points: float, bits: float) -> Cost:
    """Values at every point modulo every prime, and the three polynomials through them."""
    lanes = points * _prime_count(bits)
    seconds = 1e-3 + edge_count * (5e-5 + 1.3e-7 * lanes) + points * (2e-5 + 1e-6 * _prime_count(bits))
    return Cost(seconds, (points * 1000 + lanes * 150 + edge_count * 600) / 1e6)


def residues(edge_count: int, points: float, bits: float, plan: Ordering) -> Cost:
    """For a plan that was cut short, this is a lower estimate."""
    lanes, work = points * _prime_count(bits), sum(plan.work)
    size = sum(map(math.sqrt, plan.work)) + 2 * max(plan.work, default=0) + 10 * edge_count
    held = min(size * min(lanes, MOST_LANES), max(size, HELD_RESIDUES))
    seconds = work * _seconds_per_residue_work(points, bits)
    return sparse_residues(edge_count, points, bits) + Cost(seconds, 8 * (held + work) / 1e6)


def affordable_residue_work(seconds: float, points: float, bits: float) -> float:
    return seconds / _seconds_per_residue_work(points, bits)


def _seconds_per_residue_work(points: float, bits: float) -> float:
    return 1.5e-7 + 5e-9 * points * _prime_count(bits)


def _prime_count(bits: float) -> float:
    return 1 + bits / 28


def formula_terms(circuit: Circuit) -> float:
    """A bound on the terms of U: the spanning trees, each counted as often as its weight has terms."""
    count = circuit.vertex_count
    if count > _DENSE_DETERMINANT_VERTICES:
        return math.inf
    real = circuit.tails != circuit.heads
    sizes = np.array([(len(L.numerator), len(L.denominator)) for L in circuit.lengths[real]], dtype=float)
    outside, inside = sizes.reshape(-1, 2).T
    laplacian = dense_laplacian(count, circuit.tails[real], circuit.heads[real], inside / outside)
    logarithm = np.linalg.slogdet(laplacian[1:, 1:])[1] + np.log(outside).sum()
    return round(math.exp(min(logarithm, 700)))


def dense_laplacian(count: int, tails: Indices, heads: Indices, conductances: np.ndarray) -> np.ndarray:
    adjacency = np.zeros((count, count))
    np.add.at(adjacency, (tails, heads), conductances)
    adjacency = adjacency + adjacency.T
    return np.diag(adjacency.sum(axis=1)) - adjacency


def forests(circuit: Circuit, terms: float) -> Cost:
    count = circuit.vertex_count
    splits = min(1.75 ** min(count, 1000), terms * count)
    # A coefficient has a factor from each edge: from its denominator in the forest, else from its numerator.
    outside = min(1.0, (len(circuit.tails) - count + 2) / max(len(circuit.tails), 1))
    bits = sum(outside * _height(L.numerator) + _height(L.denominator) for L in circuit.lengths)
    seconds = splits * count * 1e-5 + terms * count * (1e-6 + 1e-11 * bits**1.35)
    return Cost(seconds, (splits * 500 + terms * count * (60 + bits / 4)) / 1e6)


def _height(polynomial: fmpz_mpoly) -> int:
    return max(coefficient.bit_length() for coefficient in polynomial.coeffs()) - 1
