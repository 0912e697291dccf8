"""Symbolic τ and θ, block by block."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from flint import fmpq

from pmg_magic.algebra.block_sums import BlockSum
from pmg_magic.algebra.factoring import Keyed
from pmg_magic.algebra.fields import Functions, object_array
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction, Ring, plainest, ring_of
from pmg_magic.base.watch import checkpoint
from pmg_magic.core.graph.blocks import blocks
from pmg_magic.core.graph.data import GraphData

from .choice import symbolic_block
from .solution import Circuit

_MOST_EDGES_REMEMBERED = 12
_Ends: TypeAlias = tuple[tuple[int, int], ...]
_Parts: TypeAlias = tuple[RationalFunction, RationalFunction]


def tau_and_theta(data: GraphData, whole: Circuit, field: Functions) -> tuple[BlockSum, BlockSum]:
    zero = field.whole(0)
    bridges = [zero, zero]
    by_denominator: dict[Keyed, list[RationalFunction]] = {}
    ends = data.ends()
    for block in blocks(data, list(map(plainest, whole.charges))):
        checkpoint()
        if len(block.edges) == 1:
            length = whole.lengths[block.edges[0]]
            parts, sums = (length / 6, length * (block.charges[0] * block.charges[1] * 2)), bridges
        else:
            place = {vertex: index for index, vertex in enumerate(block.vertices)}
            pairs = tuple((place[ends[edge][0]], place[ends[edge][1]]) for edge in block.edges)
            parts = _of_block(field.ring, pairs, whole.lengths[block.edges], block.charges)
            sums = by_denominator.setdefault(_denominator_key(parts), [zero, zero])
        sums[:] = [so_far + part for so_far, part in zip(sums, parts, strict=True)]
    length = field.total(whole.lengths)
    tau, theta = (
        BlockSum(length, coefficient, bridges[i], tuple(sums[i] for sums in by_denominator.values()))
        for i, coefficient in enumerate((field.ring.convert(fmpq(1, 12)), zero))
    )
    return tau, theta


def _of_block(
    ring: Ring, ends: _Ends, lengths: np.ndarray, charges: Sequence[RationalFunction | int]
) -> _Parts:
    """τ − ℓ/12 and θ. Small blocks with a symbol of its own on each edge recur throughout a genus."""
    numbers = tuple(charge for charge in charges if isinstance(charge, int))
    if len(ends) <= _MOST_EDGES_REMEMBERED and len(numbers) == len(charges):
        variables = [number for number in map(ring.variable_of, lengths) if number is not None]
        if len(set(variables)) == len(ends):
            order = sorted(range(len(ends)), key=variables.__getitem__)
            excess, theta = _of_generic_block(tuple(ends[edge] for edge in order), numbers)
            renaming: dict[str | int, str | int] = dict(enumerate(sorted(variables)))
            return _renamed(excess, ring, renaming), _renamed(theta, ring, renaming)
    return _computed(ring, ends, lengths, charges)


@lru_cache(maxsize=2048)
def _of_generic_block(ends: _Ends, charges: tuple[int, ...]) -> _Parts:
    symbols = sympy.symbols(f"x:{len(ends)}")
    ring = ring_of(symbols)
    return _computed(ring, ends, object_array(map(ring.convert, symbols)), charges)


def _renamed(
    function: RationalFunction, ring: Ring, renaming: dict[str | int, str | int]
) -> RationalFunction:
    """The variables keep their order, so the leading terms stay the same."""
    parts = (function.numerator, function.denominator)
    return RationalFunction(ring, *(part.project_to_context(ring.context, renaming) for part in parts))


def _computed(
    ring: Ring, ends: _Ends, lengths: np.ndarray, charges: Sequence[RationalFunction | int]
) -> _Parts:
    tails, heads = np.array(ends).T
    functions = object_array(
        ring.convert(charge) if isinstance(charge, int) else charge for charge in charges
    )
    return symbolic_block(Circuit(Functions(ring), len(charges), tails, heads, lengths, functions), ring)


def _denominator_key(parts: _Parts) -> Keyed:
    """Equal blocks, as in a chain of them, share one fraction."""
    largest = max((part.denominator for part in parts), key=len)
    return Keyed(largest.primitive()[1])
