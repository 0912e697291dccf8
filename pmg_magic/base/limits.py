"""The limits past which a request is refused before it takes time or memory."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from flint import fmpz

from .errors import LimitError, OptionError, brief, did_you_mean


class Limit(NamedTuple):
    default: int
    meaning: str


LIMITS = {
    "nesting": Limit(100, "depth of brackets in an expression"),
    "number_digits": Limit(100_000, "digits of a number in an expression"),
    "degree": Limit(1_000, "degree of an expression in its symbols"),
    "expression_terms": Limit(100_000, "terms of an expression, multiplied out"),
    "edges": Limit(20_000_000, "edges of a graph, or of all the rows of a table"),
    "rows": Limit(100_000, "rows of a table"),
    "digits": Limit(10_000, "digits asked for"),
    "symbols": Limit(1_000, "symbols of a graph"),
    "formula_terms": Limit(1_000_000, "terms of a formula's denominator"),
    "matrix_vertices": Limit(2_000, "vertices of a graph whose whole matrix is asked for"),
    "front_vertices": Limit(15_000, "vertices of a dense block in floating point"),
    "seconds": Limit(600, "estimated seconds of exact or many-digit work on one graph"),
    "megabytes": Limit(64_000, "megabytes of memory for the work on one graph, if that many are free"),
    "stable_genus": Limit(6, "genus whose stable graphs are listed"),
    "minimize_edges": Limit(300, "edges of a graph to minimize over"),
    "curve_degree": Limit(32, "degree in x of a curve's equation y² = F"),
    "curve_t_degree": Limit(120, "degree in t of the equation of a curve over Q(t)"),
    "curve_digits": Limit(300, "digits of a coefficient of a curve, or of a prime that is named"),
    "factor_digits": Limit(50, "digits of a part of a discriminant that is factored whatever its primes"),
    "modular_level": Limit(1_000_000, "level N of a modular curve"),
    "group_size": Limit(300, "generators of a component group, before it is simplified"),
    "proof_seconds": Limit(60, "seconds of search for a proof of one claim on one graph"),
    "file_megabytes": Limit(500, "megabytes of a file to read"),
}

_overrides: ContextVar[dict[str, int] | None] = ContextVar("limits", default=None)


def overridden_limits() -> dict[str, int]:
    return dict(_overrides.get() or {})


def limit(name: str) -> int:
    return (_overrides.get() or {}).get(name, LIMITS[name].default)


@contextmanager
def limits(**values: int) -> Iterator[None]:
    """Raise or lower limits inside a `with` block.

    >>> from pmg_magic import families
    >>> with limits(edges=10):
    ...     families.complete(6)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    pmg_magic.LimitError: complete(6) has too many edges (15; the limit is 10). ...
    """
    for name, value in values.items():
        if name not in LIMITS:
            raise OptionError(
                f"There is no limit called {name}.{did_you_mean(name, LIMITS)} "
                f"The limits are {', '.join(LIMITS)}."
            )
        if not hasattr(value, "__index__") or value < 1:
            given = brief(str(fmpz(value)) if type(value) is int else repr(value))
            raise OptionError(f"The limit {name} must be a positive whole number, not {given}.")
    token = _overrides.set(overridden_limits() | {name: int(value) for name, value in values.items()})
    try:
        yield
    finally:
        _overrides.reset(token)


def enforce(name: str, amount: float, cause: str, mend: str) -> None:
    """Refuse if `amount` is past the limit `name`. `cause` has no full stop; `mend` is a sentence."""
    if amount > limit(name):
        raise LimitError(
            f"{cause} ({_magnitude(amount)}; the limit is {limit(name):,}). {mend} To raise the limit, "
            f"use --limit {name}=N, %config PMGraphMagics.max_{name} = N or `with limits({name}=N):`."
        )


def _magnitude(amount: float) -> str:
    if amount < 10**10:
        return f"{math.ceil(amount):,}"
    return f"about 10^{round(math.log10(amount))}" if amount < 1e300 else "more than 10^300"
