"""Families of graphs. The vertices are 1, 2, 3, …, and lengths default to 1.

>>> ladder(3, "a", "b").length
4*a + 3*b
"""

from .api.catalog import public_family as _public
from .sources.catalog import families as _catalog

banana = _public(_catalog.banana)
bouquet = _public(_catalog.bouquet)
complete = _public(_catalog.complete)
complete_bipartite = _public(_catalog.complete_bipartite)
cycle = _public(_catalog.cycle)
dumbbell = _public(_catalog.dumbbell)
hexagonal_torus = _public(_catalog.hexagonal_torus)
hypercube = _public(_catalog.hypercube)
ladder = _public(_catalog.ladder)
petersen = _public(_catalog.petersen)
prism = _public(_catalog.prism)
theta = _public(_catalog.theta)
truncated_hexagonal_torus = _public(_catalog.truncated_hexagonal_torus)
wheel = _public(_catalog.wheel)

__all__ = list(_catalog.FAMILIES)
