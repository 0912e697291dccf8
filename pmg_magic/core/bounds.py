"""The types of edges, and the lower bounds for φ and λ that Zhang conjectured and Cinkir proved.

    φ ≥ Σ phi_weight(ḡ, i) · δᵢ        λ ≥ Σ lambda_weight(ḡ, i) · δᵢ        for ḡ ≥ 2,

where δᵢ is the total length of the edges of type i. The paper does not state them; see docs/mathematics.md.
"""

from __future__ import annotations

from flint import fmpq

from .formulas import canonical_divisor
from .graph.blocks import blocks
from .graph.data import GraphData


def edges_by_type(data: GraphData) -> dict[int, list[int]]:
    """The edges of each type that occurs, and always those of type 0. Every q must be a number.

    A bridge has type i ≤ ḡ/2 if it parts the graph into pieces of genus i and ḡ − i. Every other edge, loops
    included, has type 0. On a piece of genus i, K has degree 2i − 1, as the bridge adds 1 to a valence.

    >>> from pmg_magic import families
    >>> families.dumbbell(bridge=1, left=2, right=3).bounds().delta
    {0: 5, 1: 1}
    """
    valences = data.valences.tolist()
    divisor = [canonical_divisor(valence, int(q)) for valence, q in zip(valences, data.q, strict=True)]
    bridges = (block for block in blocks(data, divisor) if len(block.edges) == 1)
    type_of_bridge = {bridge.edges[0]: (min(bridge.charges) + 1) // 2 for bridge in bridges}
    by_type: dict[int, list[int]] = {0: []}
    for edge in range(data.edge_count):
        by_type.setdefault(type_of_bridge.get(edge, 0), []).append(edge)
    return dict(sorted(by_type.items()))


def phi_weight(g: int, i: int) -> fmpq:
    """2i(ḡ − i)/ḡ for a bridge. For i = 0 it is 1/27, 17/288, and (ḡ − 1)²/2ḡ(7ḡ + 5) from ḡ = 4 on.

    The first two are sharp, at the equilateral theta graph and the equilateral K₄.
    """
    if i > 0:
        return fmpq(2 * i * (g - i), g)
    if g == 2:
        return fmpq(1, 27)
    if g == 3:
        return fmpq(17, 288)
    return fmpq((g - 1) ** 2, 2 * g * (7 * g + 5))


def lambda_weight(g: int, i: int) -> fmpq:
    """i(ḡ − i)/(2ḡ + 1) for a bridge, and ḡ/(8ḡ + 4) for i = 0, which Proposition 2.5 shows is sharp."""
    if i > 0:
        return fmpq(i * (g - i), 2 * g + 1)
    return fmpq(g, 8 * g + 4)
