"""The lower bounds for φ and λ, and their slack, in an arithmetic."""

from __future__ import annotations

from typing import NamedTuple

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.long_numbers import printable_int
from pmg_magic.algebra.numbers import Vector
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.algebra.values import Value
from pmg_magic.base.errors import OptionError
from pmg_magic.core.bounds import edges_by_type, lambda_weight, phi_weight
from pmg_magic.core.engines.network import Network
from pmg_magic.core.formulas import INVARIANTS
from pmg_magic.core.graph.data import GraphData

from .arithmetic import Arithmetic
from .effectiveness import require_effective
from .invariants import per_length as divided
from .precision import evaluate_checked

_WEIGHTS = {"phi": phi_weight, "lambda_": lambda_weight}


class Bound(NamedTuple):
    value: Value
    bound: Value
    slack: Value


class BoundValues(NamedTuple):
    delta: dict[int, Value]  # by the type of edge
    phi: Bound
    lambda_: Bound
    is_per_length: bool
    symbols: tuple[sympy.Symbol, ...]


def bounds(data: GraphData, arithmetic: Arithmetic, per_length: bool = False) -> BoundValues:
    require_effective(data)
    genus = scalars.whole_number(data.genus)
    if genus is None or genus < 2 or data.q.expressions:
        mend = "Give q a value." if data.q.expressions else "Raise q, or add an edge."
        raise OptionError(
            f"The bounds are for a genus of 2, 3, …, and this one is {mention(data.genus)}. {mend}"
        )
    by_type = edges_by_type(data)

    def formula(network: Network) -> dict[int | tuple[str, str], Vector | None]:
        field, basis = network.field, network.basis(network.canonical_divisor)
        length = field.total(network.lengths)
        delta = {edge_type: field.total(network.lengths[edges]) for edge_type, edges in by_type.items()}
        values: dict[int | tuple[str, str], Vector] = {edge_type: delta[edge_type] for edge_type in delta}
        for name, weight in _WEIGHTS.items():
            value = INVARIANTS[name](basis, network.genus)
            weights = {edge_type: field.convert(weight(genus, edge_type)) for edge_type in delta}
            bound = sum((delta[i] * weights[i] for i in delta), field.whole(0))
            # Taking the bound's multiple of ℓ off first leaves a formula with ℓ in one place.
            slack = value - basis.length * weights[0] - (bound - length * weights[0])
            field.require_digits(slack, value, basis.length)
            values |= {(name, "value"): value, (name, "bound"): bound, (name, "slack"): slack}
        return {key: divided(value, length) if per_length else value for key, value in values.items()}

    found = evaluate_checked(data, arithmetic, formula).singles()
    phi, lambda_ = (Bound(*(found[name, part] for part in Bound._fields)) for name in _WEIGHTS)
    delta = {printable_int(edge_type): found[edge_type] for edge_type in by_type}
    return BoundValues(delta, phi, lambda_, per_length, data.symbols)
