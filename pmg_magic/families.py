"""Families of graphs. The vertices are 1, 2, 3, …, and lengths default to 1."""

from .sources.catalog.families import (
    banana,
    bouquet,
    complete,
    complete_bipartite,
    cycle,
    dumbbell,
    hexagonal_torus,
    hypercube,
    ladder,
    petersen,
    prism,
    theta,
    truncated_hexagonal_torus,
    wheel,
)

__all__ = [
    "banana",
    "bouquet",
    "complete",
    "complete_bipartite",
    "cycle",
    "dumbbell",
    "hexagonal_torus",
    "hypercube",
    "ladder",
    "petersen",
    "prism",
    "theta",
    "truncated_hexagonal_torus",
    "wheel",
]
