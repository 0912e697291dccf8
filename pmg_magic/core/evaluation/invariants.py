"""The six invariants. φ, λ, ε and Z follow from τ, θ, ℓ and the genus, by Theorem 2.3 of the paper."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from pmg_magic.algebra import scalars
from pmg_magic.algebra.block_sums import Split
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.values import Value, public, public_count, settled
from pmg_magic.api.display import Displayable
from pmg_magic.base.errors import NotEffectiveError, OptionError, brief, did_you_mean
from pmg_magic.core.engines.network import Network, evaluate
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.normalizer import minimal

from .arithmetic import Arithmetic

NAMES = ("tau", "theta", "phi", "lambda_", "epsilon", "Z")
_SPELLINGS = {name.lower(): name for name in NAMES} | dict(
    zip("τθφλεϕϵ", (*NAMES[:5], "phi", "epsilon"), strict=True)
)
_SPELLINGS |= {"lambda": "lambda_", "varphi": "phi", "eps": "epsilon"}


def invariant_name(word: object) -> str:
    """The attribute's name for any spelling of an invariant."""
    text = text_of(word).strip().removeprefix("\\").lower()
    if text not in _SPELLINGS:
        known = [name.rstrip("_") for name in NAMES]
        typed = brief(text_of(word))
        raise OptionError(
            f"{typed} is not an invariant.{did_you_mean(text, known)} They are {', '.join(known)}."
        )
    return _SPELLINGS[text]


def derive(name: str, tau: Any, theta: Any, length: Any, genus: Any) -> Any:
    """One invariant, in whatever kind of number the arguments are."""
    g = genus
    match name:
        case "tau":
            return tau
        case "theta":
            return theta
        case "phi":
            return tau * ((5 * g - 2) / g) + theta / (4 * g) - length / 4
        case "lambda_":
            return (
                tau * ((3 * g - 3) / (4 * g + 2)) + theta / (16 * g + 8) + length * ((g + 1) / (16 * g + 8))
            )
        case "epsilon":
            return tau * ((4 * g - 4) / g) + theta / (2 * g)
        case "Z":
            return tau * ((2 * g - 1) / g**2) + theta / (8 * g**2)
    raise KeyError(name)


def effectiveness_refusal(data: GraphData) -> NotEffectiveError | None:
    for vertex in np.flatnonzero(data.valences < 2).tolist():
        if data.q[vertex] == 0:
            name, valence = brief(str(data.vertices[vertex])), int(data.valences[vertex])
            return NotEffectiveError(
                f"Vertex {name} has valence {valence} and q = 0, so K({name}) = {valence - 2} and K is not "
                f"effective. Set q({name}) = 1 or more{', or remove the leaf' if valence else ''}."
            )
    return None


def require_effective(data: GraphData) -> None:
    if refusal := effectiveness_refusal(data):
        raise refusal


def per_length(value: Any, length: Any) -> Any:
    """value/ℓ, which is undefined for a point."""
    if not (length.length if isinstance(length, Split) else length):
        return None
    return replace(value, over_length=True) if isinstance(value, Split) else value / length


class Invariants(Displayable):
    """τ, θ, φ, λ, ε and Z of a pm-graph, with its total length and genus.

    Exact values are SymPy expressions in lowest terms, each built when it is first read.

    >>> from pmg_magic import families
    >>> invariants = families.theta(1, 1, 1).invariants()
    >>> invariants.epsilon, invariants.per_length().phi
    (5/9, 1/27)
    """

    def __init__(
        self,
        values: dict[tuple[str, bool], Value],
        genus: Scalar,
        betti_number: int,
        refusal: NotEffectiveError | None,
        is_per_length: bool = False,
    ) -> None:
        self._values = values  # by name, and by whether it is divided by ℓ
        self._genus, self._betti_number, self._refusal = genus, betti_number, refusal
        self._is_per_length = is_per_length
        self._public: dict[str, Any] = {}

    def _get(self, name: str) -> Any:
        if name not in self._public:
            value = value_of(self, name)
            is_float = isinstance(self._values["tau", False], float)
            self._public[name] = math.nan if value is None and is_float else public(value)
        return self._public[name]

    @property
    def tau(self) -> Any:
        """τ = ¼ ∫ (∂r(x, y)/∂x)² dx."""
        return self._get("tau")

    @property
    def theta(self) -> Any:
        """θ = Σ K(p) K(q) r(p, q)."""
        return self._get("theta")

    @property
    def phi(self) -> Any:
        """φ = 3ḡZ − (ε + ℓ)/4."""
        return self._get("phi")

    @property
    def lambda_(self) -> Any:
        """λ = (ḡ − 1)φ/(6(2ḡ + 1)) + (ε + ℓ)/12."""
        return self._get("lambda_")

    @property
    def epsilon(self) -> Any:
        """ε = ∬ r(x, y) δ_K(x) μ_ad(y)."""
        return self._get("epsilon")

    @property
    def Z(self) -> Any:
        """Z = ½ ∬ r(x, y) μ_ad(x) μ_ad(y)."""
        return self._get("Z")

    @property
    def length(self) -> Any:
        """The total length ℓ, also after `per_length`."""
        return self._get("length")

    @property
    def genus(self) -> Any:
        """ḡ, the first Betti number plus the sum of q."""
        return public_count(self._genus)

    @property
    def is_per_length(self) -> bool:
        """Whether the six are divided by ℓ."""
        return self._is_per_length

    def per_length(self) -> Invariants:
        """The six divided by ℓ; `nan` if ℓ = 0. A second call changes nothing."""
        return Invariants(self._values, self._genus, self._betti_number, self._refusal, is_per_length=True)

    def as_dict(self) -> dict[str, Any]:
        """The six, by their attributes' names."""
        return {name: self._get(name) for name in NAMES}


def value_of(invariants: Invariants, name: str) -> Value:
    """An invariant, "length" or "genus", before it becomes a SymPy expression."""
    values = invariants._values
    if invariants._refusal and name in NAMES[1:]:
        raise NotEffectiveError(*invariants._refusal.args)
    key = (name, invariants.is_per_length and name in NAMES)
    if key not in values:  # formulas wait until they are needed
        tau: Any = values["tau", False]
        genus = tau.length.ring.convert(invariants._genus)
        if name in NAMES:
            whole = derive(name, tau, values["theta", False], tau.total_length(), genus)
            values[key] = per_length(whole, tau.length) if key[1] else whole
        else:
            values[key] = settled(genus if name == "genus" else tau.length)
    return values[key]


def compute(data: GraphData, arithmetic: Arithmetic) -> Invariants:
    """The invariants. If K is not effective, all but τ raise when they are read."""
    refusal = effectiveness_refusal(data)
    names = NAMES[:1] if refusal else NAMES
    keys = [("tau", False), ("theta", False), ("length", False)]
    keys += [(name, divided) for name in names for divided in (False, True)]

    def formula(network: Network) -> list[Any]:
        tau, theta = network.tau_and_theta(network.canonical_divisor)
        length = network.field.total(network.lengths)
        if isinstance(tau, Split):
            if not arithmetic.digits:
                return [tau, theta]
            tau, theta = tau.total(), theta.total()  # in pi or roots, and each value is rounded by itself
        six = {name: derive(name, tau, theta, length, network.genus) for name in names}
        if data.genus == 1:  # a circle, where rounding would leave a φ of 1e-17
            six["phi"] = network.field.whole(0)
        return [
            tau,
            theta,
            length,
            *(per_length(six[n], length) if divided else six[n] for n, divided in keys[3:]),
        ]

    # Edges in series would only multiply the forests.
    model = minimal(data) if data.symbols and data.edge_count <= 20_000 else data
    values = dict(zip(keys, evaluate(model, arithmetic, formula), strict=False))
    if not scalars.free_symbols(data.genus):
        values["genus", False] = data.genus
    return Invariants(values, data.genus, data.betti_number, refusal)
