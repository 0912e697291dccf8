"""The six invariants of one graph, in an arithmetic."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import cast

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.block_sums import BlockSum
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.numbers import Number, Vector
from pmg_magic.algebra.rational_functions import Operand
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.values import Value, settled
from pmg_magic.base.errors import NotEffectiveError, OptionError, brief, did_you_mean
from pmg_magic.core.engines.network import Network
from pmg_magic.core.formulas import INVARIANTS, Basis
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.normalizer import minimal

from .arithmetic import Arithmetic
from .effectiveness import effectiveness_refusal
from .precision import evaluate

NAMES = tuple(INVARIANTS)
_SPELLINGS = {name.lower(): name for name in NAMES} | {
    "τ": "tau", "θ": "theta", "φ": "phi", "ϕ": "phi", "varphi": "phi", "λ": "lambda_", "lambda": "lambda_",
    "ε": "epsilon", "ϵ": "epsilon", "eps": "epsilon",
}  # fmt: skip
_MOST_EDGES_JOINED = 20_000
_FEW_TERMS = 100

#: The name of an invariant or "length", and whether it is divided by ℓ.
_Key = tuple[str, bool]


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


def per_length(value: Vector, length: Number) -> Vector | None:
    """value/ℓ, which is undefined for a point."""
    if not length:
        return None
    return replace(value, over_length=True) if isinstance(value, BlockSum) else value / length


@dataclass(frozen=True, eq=False)
class InvariantValues:
    """The results for one graph, before they become SymPy expressions.

    With a `refusal`, K is not effective and there is only τ.
    """

    known: dict[_Key, Value]
    genus: Scalar
    betti_number: int
    refusal: NotEffectiveError | None
    is_per_length: bool = False

    def per_length(self, wanted: bool = True) -> InvariantValues:
        return replace(self, is_per_length=wanted)

    def value(self, name: str) -> Value:
        """An invariant, "length" or "genus"."""
        if self.refusal and name in NAMES[1:]:
            raise NotEffectiveError(*self.refusal.args)
        key = (name, self.is_per_length and name in NAMES)
        if key in self.known:
            return self.known[key]
        value = self._formula(*key)
        if not _is_short(value):  # keeping the short ones of a whole genus costs more than making them again
            self.known[key] = value
        return value

    def _formula(self, name: str, is_divided: bool) -> Value:
        """With symbols only τ and θ are computed at first. The rest can be long, so it waits until needed."""
        tau, theta = self.known["tau", False], self.known["theta", False]
        assert isinstance(tau, BlockSum) and isinstance(theta, BlockSum)
        genus = self.genus if isinstance(self.genus, fmpq) else tau.length.ring.convert(self.genus)
        if name not in INVARIANTS:
            return settled(genus if name == "genus" else tau.length)
        x, y, z = _weights_in_genus(name, int(genus)) if isinstance(genus, fmpq) else _weights(name, genus)
        whole = cast(BlockSum, self.known.get((name, False)) or tau.combined(x, theta, y, z))
        return settled(cast(Value, per_length(whole, tau.length) if is_divided else whole))


def _is_short(value: Value) -> bool:
    return isinstance(value, BlockSum) and sum(len(part.numerator) for part in value.fractions) <= _FEW_TERMS


def _weights(name: str, genus: Number) -> list[Operand]:
    """The invariant's multiples of τ, θ and ℓ."""
    zero = genus * 0
    one = zero + 1
    units = (Basis(one, zero, zero), Basis(zero, one, zero), Basis(zero, zero, one))
    return [cast(Operand, INVARIANTS[name](unit, genus)) for unit in units]


@lru_cache(maxsize=256)
def _weights_in_genus(name: str, genus: int) -> list[Operand]:
    return _weights(name, fmpq(genus))


def compute(data: GraphData, arithmetic: Arithmetic) -> InvariantValues:
    """The invariants. If K is not effective, all but τ raise when they are read."""
    refusal = effectiveness_refusal(data)
    # Edges in series would only multiply the forests.
    model = minimal(data) if data.symbols and data.edge_count <= _MOST_EDGES_JOINED else data
    formula = partial(_invariants, names=NAMES[:1] if refusal else NAMES, to_digits=bool(arithmetic.digits))
    known = evaluate(model, arithmetic, formula).singles()
    if not scalars.free_symbols(data.genus):
        known["genus", False] = data.genus
    return InvariantValues(known, data.genus, data.betti_number, refusal)


def _invariants(network: Network, names: tuple[str, ...], to_digits: bool) -> dict[_Key, Vector | None]:
    basis = network.basis(network.canonical_divisor)
    if isinstance(basis.tau, BlockSum) and isinstance(basis.theta, BlockSum):
        if not to_digits:
            return {("tau", False): basis.tau, ("theta", False): basis.theta}
        # The lengths hold π or roots, and each value is rounded by itself.
        basis = Basis(basis.tau.total(), basis.theta.total(), basis.tau.length)
    values: dict[_Key, Vector | None] = {("length", False): basis.length}
    length = cast(Number, basis.length)  # no longer a sum over blocks
    for name in names:
        value = INVARIANTS[name](basis, network.genus)
        if name == "phi" and network.data.genus == 1:  # a circle, where rounding would leave 1e-17
            value = network.field.whole(0)
        values[name, False] = value
        values[name, True] = per_length(value, length)
    return values
