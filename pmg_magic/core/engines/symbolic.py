"""Symbolic τ and θ, block by block."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pmg_magic.algebra.block_sums import BlockSum
from pmg_magic.algebra.fields import Functions, object_array
from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.base.watch import checkpoint
from pmg_magic.core.graph.blocks import blocks
from pmg_magic.core.graph.data import GraphData

from .choice import symbolic_block
from .solution import Circuit


def tau_and_theta(data: GraphData, whole: Circuit, field: Functions) -> tuple[BlockSum, BlockSum]:
    zero = field.whole(0)
    bridges = [zero, zero]
    by_denominator: dict[str, list[RationalFunction]] = {}
    ends = data.ends()
    for block in blocks(data, list(whole.charges)):
        checkpoint()
        if len(block.edges) == 1:
            length = whole.lengths[block.edges[0]]
            parts, sums = (length / 6, length * block.charges[0] * block.charges[1] * 2), bridges
        else:
            place = {vertex: index for index, vertex in enumerate(block.vertices)}
            tails, heads = np.array([[place[vertex] for vertex in ends[edge]] for edge in block.edges]).T
            circuit = replace(
                whole,
                vertex_count=len(place),
                tails=tails,
                heads=heads,
                lengths=whole.lengths[block.edges],
                charges=object_array(block.charges),
                base=0,
            )
            parts = symbolic_block(circuit, field.ring)
            sums = by_denominator.setdefault(_denominator_key(parts), [zero, zero])
        sums[:] = [so_far + part for so_far, part in zip(sums, parts, strict=True)]
    length = field.total(whole.lengths)
    tau, theta = (
        BlockSum(length, coefficient, bridges[i], tuple(sums[i] for sums in by_denominator.values()))
        for i, coefficient in enumerate((field.whole(1) / 12, zero))
    )
    return tau, theta


def _denominator_key(parts: tuple[RationalFunction, RationalFunction]) -> str:
    """Equal blocks, as in a chain of them, share one fraction."""
    largest = max((part.denominator for part in parts), key=len)
    return str(largest.primitive()[1])
