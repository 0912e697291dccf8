"""The paper's algorithm, run so that every step can be shown."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pmg_magic.algebra.fields import object_array
from pmg_magic.algebra.numbers import Vector
from pmg_magic.algebra.values import Value
from pmg_magic.core import paper
from pmg_magic.core.engines import choice
from pmg_magic.core.engines.network import Network
from pmg_magic.core.formulas import INVARIANTS, Basis
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.laplacian import laplacian, pseudo_inverse_from_resistances
from pmg_magic.core.normalizer import adequate

from .arithmetic import Arithmetic
from .effectiveness import effectiveness_refusal
from .invariants import NAMES
from .matrices import Matrix, as_rows, enforce_matrix_size
from .measures import canonical_divisor
from .precision import evaluate_cancelling


@dataclass(frozen=True)
class Steps:
    """Everything that the algorithm passes through. If K is not effective, it stops at τ."""

    adequate: GraphData
    laplacian: Matrix
    pseudo_inverse: Matrix
    divisor: list[Value]
    tau_terms: list[Value]
    theta_terms: list[Value]
    results: dict[str, Value]


def steps(
    data: GraphData,
    arithmetic: Arithmetic,
    invert: Callable[[Network], np.ndarray] = pseudo_inverse_from_resistances,
    most_rows: int | None = None,
) -> Steps:
    """Run the algorithm. By default L⁺ comes from the engines, as inverting with symbols is very slow.

    Of a matrix with more than `most_rows` rows, only that corner is computed.
    """
    enforce_matrix_size(data.vertex_count)
    model = adequate(data)
    enforce_matrix_size(model.vertex_count)
    size = min(model.vertex_count, most_rows or model.vertex_count)
    names = NAMES[:1] if effectiveness_refusal(data) else NAMES

    def formula(network: Network) -> dict[str, Vector | np.ndarray]:
        field = network.field
        choice.enforce_squares(network.circuit(network.canonical_divisor))
        if size == model.vertex_count:
            plus = invert(network)
            parts = paper.parts_of(network, plus)
        else:
            plus, parts = pseudo_inverse_from_resistances(network, size), paper.parts_by_elimination(network)
        of_tau = paper.tau_terms(network, parts)
        of_theta = paper.theta_terms(network, parts) if "theta" in names else []
        tau, theta = field.add(*of_tau), field.add(field.whole(0), *of_theta)
        basis = Basis(tau, theta, field.total(network.lengths))
        results = {name: INVARIANTS[name](basis, network.genus) for name in names}
        if "phi" in results:
            field.require_digits(results["phi"], tau, basis.length)
        of_tau = [field.share_of(tau, term) for term in of_tau]
        of_theta = [field.share_of(theta, term) for term in of_theta]
        terms = {"tau terms": object_array(of_tau), "theta terms": object_array(of_theta)}
        return {"L": laplacian(network, size), "L⁺": plus, **terms, **results}

    found = evaluate_cancelling(model, arithmetic, formula)
    return Steps(
        model,
        as_rows(found["L"]),
        as_rows(found["L⁺"]),
        canonical_divisor(model),
        found["tau terms"],
        found["theta terms"],
        {name: found[name][0] for name in names},
    )
