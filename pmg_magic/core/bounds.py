"""The lengths of each type of edge, and the lower bounds for φ and λ that they give."""

from __future__ import annotations

from typing import Any

from flint import fmpq, fmpz

from pmg_magic.algebra import scalars
from pmg_magic.algebra.block_sums import Split
from pmg_magic.algebra.long_numbers import printable_int
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.algebra.values import Value, public
from pmg_magic.api.display import Displayable
from pmg_magic.base.errors import OptionError

from .engines.network import Network, evaluate_checked
from .evaluation.arithmetic import Arithmetic
from .evaluation.invariants import derive, require_effective
from .evaluation.invariants import per_length as divided
from .graph.blocks import blocks
from .graph.data import GraphData


class Bounds(Displayable):
    """The lower bounds for φ and λ that Zhang conjectured and Cinkir proved, and the slack in each.

    >>> from pmg_magic import families
    >>> bounds = families.dumbbell(1, 2, 3).bounds()
    >>> bounds.delta, bounds.phi_bound, bounds.lambda_slack
    ({0: 5, 1: 1}, 32/27, 0)
    """

    def __init__(self, values: dict[str, Value], is_per_length: bool, symbols: tuple[Any, ...]) -> None:
        self._values, self._is_per_length, self._symbols = values, is_per_length, symbols

    @property
    def delta(self) -> dict[int, Any]:
        """δ₀, the length of the edges that are no bridges, and δᵢ for each type i of bridge that occurs."""
        prefix = "delta_"
        return {
            printable_int(int(fmpz(key[len(prefix) :]))): public(v)
            for key, v in self._values.items()
            if key.startswith(prefix)
        }

    @property
    def phi_bound(self) -> Any:
        """c(ḡ) δ₀ + Σ 2i(ḡ − i)/ḡ · δᵢ."""
        return public(self._values["phi_bound"])

    @property
    def phi_slack(self) -> Any:
        """φ minus its bound."""
        return public(self._values["phi_slack"])

    @property
    def lambda_bound(self) -> Any:
        """ḡ/(8ḡ + 4) · δ₀ + Σ i(ḡ − i)/(2ḡ + 1) · δᵢ."""
        return public(self._values["lambda_bound"])

    @property
    def lambda_slack(self) -> Any:
        """λ minus its bound."""
        return public(self._values["lambda_slack"])


def _phi_weight(genus: int, edge_type: int) -> fmpq:
    if edge_type:
        return fmpq(2 * edge_type * (genus - edge_type), genus)
    return {2: fmpq(1, 27), 3: fmpq(17, 288)}.get(genus, fmpq((genus - 1) ** 2, 2 * genus * (7 * genus + 5)))


def _lambda_weight(genus: int, edge_type: int) -> fmpq:
    return fmpq(edge_type * (genus - edge_type), 2 * genus + 1) if edge_type else fmpq(genus, 8 * genus + 4)


def _edges_by_type(data: GraphData) -> dict[int, list[int]]:
    """A part of genus i that hangs from a bridge carries a K of degree 2i − 1."""
    divisor = [valence - 2 + 2 * int(q) for valence, q in zip(data.valences.tolist(), data.q, strict=True)]
    types = {b.edges[0]: (min(b.charges) + 1) // 2 for b in blocks(data, divisor) if len(b.edges) == 1}
    by_type: dict[int, list[int]] = {0: []}
    for edge in range(data.edge_count):
        by_type.setdefault(types.get(edge, 0), []).append(edge)
    return dict(sorted(by_type.items()))


def bounds(data: GraphData, arithmetic: Arithmetic, per_length: bool = False) -> Bounds:
    require_effective(data)
    genus = scalars.whole_number(data.genus)
    if genus is None or genus < 2 or data.q.expressions:
        mend = "Give q a value." if data.q.expressions else "Raise q, or add an edge."
        raise OptionError(
            f"The bounds are for a genus of 2, 3, …, and this one is {mention(data.genus)}. {mend}"
        )
    by_type = _edges_by_type(data)
    keys = [f"delta_{fmpz(edge_type)}" for edge_type in by_type]
    keys += ["phi", "phi_bound", "phi_slack", "lambda_", "lambda_bound", "lambda_slack"]

    def formula(network: Network) -> list[Any]:
        field = network.field
        tau, theta = network.tau_and_theta(network.canonical_divisor)
        length = field.total(network.lengths)
        delta = {edge_type: field.total(network.lengths[edges]) for edge_type, edges in by_type.items()}
        values = list(delta.values())
        whole = tau.total_length() if isinstance(tau, Split) else length
        for name, weight in (("phi", _phi_weight), ("lambda_", _lambda_weight)):
            value = derive(name, tau, theta, whole, network.genus)
            weights = {edge_type: field.convert(weight(genus, edge_type)) for edge_type in delta}
            bound = sum(part * weights[edge_type] for edge_type, part in delta.items())
            # Taking the bound's multiple of ℓ off first leaves a formula with ℓ in one place.
            slack = value - whole * weights[0] - (bound - length * weights[0])
            field.require_digits(slack, value, whole)
            values += [value, bound, slack]
        return [divided(value, length) for value in values] if per_length else values

    return Bounds(
        dict(zip(keys, evaluate_checked(data, arithmetic, formula), strict=True)), per_length, data.symbols
    )
