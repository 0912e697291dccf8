"""What the methods of a graph return: invariants, measures and bounds, as SymPy values or floats."""

from __future__ import annotations

import math
from functools import cached_property

from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.values import Public, public, public_count
from pmg_magic.core.evaluation.bounds import BoundValues
from pmg_magic.core.evaluation.invariants import NAMES, InvariantValues
from pmg_magic.core.evaluation.measures import MeasureValues
from pmg_magic.render.screen import objects
from pmg_magic.render.typeset.document import Block

from .display import Displayable


class Invariants(Displayable):
    """τ, θ, φ, λ, ε and Z of a pm-graph, with its total length and genus.

    Exact values are SymPy expressions in lowest terms, each built when it is first read.

    >>> from pmg_magic import families
    >>> invariants = families.theta(1, 1, 1).invariants()
    >>> invariants.epsilon, invariants.per_length().phi
    (5/9, 1/27)
    """

    def __init__(self, values: InvariantValues) -> None:
        self._values = values
        self._public: dict[str, Public] = {}

    def _blocks(self) -> list[Block]:
        return objects.invariants(self._values)

    def _get(self, name: str) -> Public:
        if name not in self._public:
            value = self._values.value(name)
            is_float = isinstance(self._values.value("length"), float)
            self._public[name] = math.nan if value is None and is_float else public(value)
        return self._public[name]

    @property
    def tau(self) -> Public:
        """τ = ¼ ∫ (∂r(x, y)/∂x)² dx."""
        return self._get("tau")

    @property
    def theta(self) -> Public:
        """θ = Σ K(p) K(q) r(p, q)."""
        return self._get("theta")

    @property
    def phi(self) -> Public:
        """φ = 3ḡZ − (ε + ℓ)/4."""
        return self._get("phi")

    @property
    def lambda_(self) -> Public:
        """λ = (ḡ − 1)φ/(6(2ḡ + 1)) + (ε + ℓ)/12."""
        return self._get("lambda_")

    @property
    def epsilon(self) -> Public:
        """ε = ∬ r(x, y) δ_K(x) μ_ad(y)."""
        return self._get("epsilon")

    @property
    def Z(self) -> Public:
        """Z = ½ ∬ r(x, y) μ_ad(x) μ_ad(y)."""
        return self._get("Z")

    @property
    def length(self) -> Public:
        """The total length ℓ, also after `per_length`."""
        return self._get("length")

    @property
    def genus(self) -> Public:
        """ḡ, the first Betti number plus the sum of q."""
        return public_count(self._values.genus)

    @property
    def is_per_length(self) -> bool:
        """Whether the six are divided by ℓ."""
        return self._values.is_per_length

    def per_length(self) -> Invariants:
        """The six divided by ℓ; `nan` if ℓ = 0. A second call changes nothing."""
        return Invariants(self._values.per_length())

    def as_dict(self) -> dict[str, Public]:
        """The six, by their attributes' names."""
        return {name: self._get(name) for name in NAMES}


class Measure(Displayable):
    """A measure of mass 1: a point mass at each vertex, and a constant density along each edge.

    >>> from pmg_magic import families
    >>> measure = families.theta(1, 1, 1).canonical_measure()
    >>> measure.masses, measure.densities
    ({1: -1/2, 2: -1/2}, (2/3, 2/3, 2/3))
    """

    def __init__(self, values: MeasureValues) -> None:
        self._values = values

    def _blocks(self) -> list[Block]:
        return objects.measure(self._values)

    @cached_property
    def masses(self) -> dict[Vertex, Public]:
        """The point mass at each vertex."""
        return dict(zip(self._values.data.vertices, map(public, self._values.masses), strict=True))

    @cached_property
    def densities(self) -> tuple[Public, ...]:
        """The density along each edge, in the order of `edges`."""
        return tuple(map(public, self._values.densities))


class Bounds(Displayable):
    """The lower bounds for φ and λ that Zhang conjectured and Cinkir proved, and the slack in each.

    >>> from pmg_magic import families
    >>> bounds = families.dumbbell(1, 2, 3).bounds()
    >>> bounds.delta, bounds.phi_bound, bounds.lambda_slack
    ({0: 5, 1: 1}, 32/27, 0)
    """

    def __init__(self, values: BoundValues) -> None:
        self._values = values

    def _blocks(self) -> list[Block]:
        return objects.bounds(self._values)

    @property
    def delta(self) -> dict[int, Public]:
        """δ₀, the length of the edges that are no bridges, and δᵢ for each type i of bridge that occurs."""
        return {edge_type: public(length) for edge_type, length in self._values.delta.items()}

    @property
    def phi_bound(self) -> Public:
        """c(ḡ) δ₀ + Σ 2i(ḡ − i)/ḡ · δᵢ."""
        return public(self._values.phi.bound)

    @property
    def phi_slack(self) -> Public:
        """φ minus its bound."""
        return public(self._values.phi.slack)

    @property
    def lambda_bound(self) -> Public:
        """ḡ/(8ḡ + 4) · δ₀ + Σ i(ḡ − i)/(2ḡ + 1) · δᵢ."""
        return public(self._values.lambda_.bound)

    @property
    def lambda_slack(self) -> Public:
        """λ minus its bound."""
        return public(self._values.lambda_.slack)
