"""What a search for an extreme value is after, and what it finds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_count
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.values import public
from pmg_magic.base.errors import OptionError, brief
from pmg_magic.base.limits import enforce
from pmg_magic.core.evaluation.arithmetic import EXACT, FLOAT
from pmg_magic.core.evaluation.effectiveness import require_effective
from pmg_magic.core.evaluation.invariants import compute, invariant_name
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.normalizer import contracted

STARTS = 12
OVER = ("edges", "symbols")
_TIE = 1e-9


class Goal(NamedTuple):
    invariant: str
    is_maximum: bool = False
    over_symbols: bool = False  # rather than over every edge's length
    starts: int | None = None

    @staticmethod
    def checked(name: object, is_maximum: bool, over: object, starts: object) -> Goal:
        """From a caller's values, where None is the default."""
        if over not in (None, *OVER):
            raise OptionError(f"over is “edges” or “symbols”, not “{brief(text_of(over))}”.")
        count = None if starts is None else to_count(starts, "The number of starts", 1)
        return Goal(invariant_name(name), is_maximum, over == "symbols", count)

    @property
    def sign(self) -> int:
        """A search lowers the invariant times this."""
        return -1 if self.is_maximum else 1

    @property
    def verb(self) -> str:
        return "maximize" if self.is_maximum else "minimize"

    @property
    def noun(self) -> str:
        return "maximum" if self.is_maximum else "minimum"


class Extremum(NamedTuple):
    """`data` is the graph at `lengths`, which add up to 1, with those of 0 contracted."""

    goal: Goal
    value: float
    lengths: tuple[float, ...]
    data: GraphData
    exact_lengths: tuple[sympy.Rational, ...] | None
    exact_value: sympy.Rational | None
    #: After a search over symbols, their values. 0 and infinity are limits.
    symbols: tuple[tuple[sympy.Symbol, sympy.Rational | float], ...] = ()
    #: No value on this graph is beyond this one, as the checker of proofs has confirmed.
    proved_bound: sympy.Rational | None = None

    @property
    def is_proved(self) -> bool:
        return self.exact_value is not None and self.proved_bound == self.exact_value

    def excludes_beyond(self, bound: sympy.Rational | None) -> bool:
        """Whether it is proved that nothing on this graph is better than `bound`."""
        if self.proved_bound is None or bound is None:
            return False
        return bool(self.goal.sign * (self.proved_bound - bound) >= 0)


def best_of(found: Sequence[Extremum]) -> list[int]:
    """The places of those that tie for the best. Exact ones come first, then those of fewer edges."""
    values = [one.goal.sign * one.value for one in found]
    least = min(values)
    ties = [place for place, value in enumerate(values) if value <= least + _TIE * abs(least)]
    return sorted(ties, key=lambda place: (found[place].exact_value is None, len(found[place].lengths)))


def require_searchable(data: GraphData, goal: Goal) -> None:
    verb, noun = goal.verb, goal.noun
    if not data.edge_count:
        raise OptionError(f"The graph has no edges, so there are no lengths to {verb} over. Add an edge.")
    enforce("minimize_edges", data.edge_count, f"The graph has too many edges to {verb} over", "Use fewer.")
    if goal.invariant == "tau":
        return
    if data.q.expressions:
        raise OptionError(
            f"A numerical {noun} needs numbers for q. Give its symbols values, with --at or subs."
        )
    require_effective(data)
    if data.genus > 10**100:
        raise OptionError(f"q is too large for a numerical {noun}. Use a genus of at most 10^100.")


def extremum_at(data: GraphData, goal: Goal, shares: Sequence[fmpq] | Sequence[float]) -> Extremum:
    """The value that is reported comes from the main engines, at the lengths that are reported."""
    is_exact = isinstance(shares[0], fmpq)
    for edge in reversed([edge for edge, share in enumerate(shares) if not share]):
        data = contracted(data, edge)
    data = replace(data, lengths=IndexedValues.of(share for share in shares if share), notes=(), changes=())
    unpolarized = replace(data, q=IndexedValues.constant(scalars.ZERO, data.vertex_count))
    results = compute(unpolarized if goal.invariant == "tau" else data, EXACT if is_exact else FLOAT)
    value = public(results.value(goal.invariant))
    exact = (tuple(map(scalars.to_sympy, shares)), value) if is_exact else (None, None)
    return Extremum(goal, float(value), tuple(map(float, shares)), data, *exact)
