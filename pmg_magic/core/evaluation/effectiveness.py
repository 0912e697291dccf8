"""Whether a graph with its q is a pm-graph: whether K ≥ 0."""

from __future__ import annotations

import numpy as np

from pmg_magic.base.errors import NotEffectiveError, brief
from pmg_magic.core.formulas import canonical_divisor
from pmg_magic.core.graph.data import GraphData


def effectiveness_refusal(data: GraphData) -> NotEffectiveError | None:
    for vertex in np.flatnonzero(data.valences < 2).tolist():
        if data.q[vertex] == 0:
            name, valence = brief(str(data.vertices[vertex])), int(data.valences[vertex])
            charge = canonical_divisor(valence, 0)
            return NotEffectiveError(
                f"Vertex {name} has valence {valence} and q = 0, so K({name}) = {charge} and K is not "
                f"effective. Set q({name}) = 1 or more{', or remove the leaf' if valence else ''}."
            )
    return None


def require_effective(data: GraphData) -> None:
    if refusal := effectiveness_refusal(data):
        raise refusal
