"""The canonical and the admissible measure: a point mass at each vertex, and a density along each edge.

A `part` picks the vertices and the edges that are wanted, and `of_edges` are the masses of those edges.
"""

from __future__ import annotations

import numpy as np

from .engines.network import Network


def edge_masses(lengths: np.ndarray, resistances: np.ndarray) -> np.ndarray:
    """L/(L + R) for each edge, where R is the resistance between its ends once it is deleted.

    The edge and the rest are in parallel, so the resistance r between its ends is LR/(L + R), and the mass
    is 1 − r/L. It is 1 on a loop, and 0 exactly on a bridge.

    >>> edge_masses(np.array([2.0, 2.0]), np.array([0.0, 2.0])).tolist()
    [1.0, 0.0]
    """
    return 1 - resistances / lengths


def canonical_measure(network: Network, of_edges: np.ndarray, part: slice) -> tuple[np.ndarray, np.ndarray]:
    """μ_can = Σ (1 − υ(p)/2) δ_p + Σ dx/(L + R), Theorem 2.2."""
    masses = network.field.integers(2 - network.data.valences[part]) / 2
    return masses, of_edges / network.lengths[part]


def admissible_measure(network: Network, of_edges: np.ndarray, part: slice) -> tuple[np.ndarray, np.ndarray]:
    """μ_ad = (Σ q(p) δ_p + Σ dx/(L + R))/ḡ, Zhang's measure, which equation (7) relates to μ_can."""
    return network.q[part] / network.genus, of_edges / network.lengths[part] / network.genus
