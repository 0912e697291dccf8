"""The names by which a claim or a question to a table calls a graph's own values."""

from __future__ import annotations

from pmg_magic.algebra.symbols import name_parts

_BY_STEM = {
    "τ": "tau", "θ": "theta", "φ": "phi", "varphi": "phi", "λ": "lambda_", "lambda_": "lambda_",
    "ε": "epsilon", "Z": "Z", "ℓ": "length", "genus": "genus", "edges": "edges", "vertices": "vertices",
}  # fmt: skip
#: For a message that lists them.
SPELLINGS = ("tau", "theta", "phi", "lambda", "epsilon", "Z", "ell", "genus", "edges", "vertices", "delta_0")


def quantity_name(name: str) -> str | None:
    """One name for all the spellings of a quantity, or None if `name` is no quantity.

    The six invariants, "length" and "genus" are named as `InvariantValues.value` takes them.

    >>> [quantity_name(name) for name in ("τ", "lambda", "ell", "delta0", "δ_1", "edges", "z", "tau_1")]
    ['tau', 'lambda_', 'length', 'delta_0', 'delta_1', 'edges', None, None]
    """
    stem, subscript, primes = name_parts(name)
    if primes:
        return None
    if stem == "δ" and subscript.isascii() and subscript.isdigit():
        return f"delta_{subscript.lstrip('0') or 0}"
    return None if subscript else _BY_STEM.get(stem)


def edge_type(quantity: str) -> int | None:
    """The i of the quantity delta_i, and None for the others."""
    return int(quantity.removeprefix("delta_")) if quantity.startswith("delta_") else None
