"""Whether a statement is proved, false or undecided. Only the checker can say that it is proved."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.analysis.quantities import edge_type
from pmg_magic.base.errors import DescriptionError, InvalidLengthError, NotEffectiveError, PMGraphError, brief
from pmg_magic.base.limits import limit
from pmg_magic.base.progress import progress
from pmg_magic.core.evaluation.effectiveness import require_effective
from pmg_magic.core.graph.blocks import bridges
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.substitution import with_values

from .budget import Budget, Exhausted, within
from .checker import NAME, Case, Entry, Graph, Polynomial, Ratio, check
from .points import Domain, Point, refutation, value_at
from .search import GivenUp, Refuted, Search, Tree
from .statements import Quantity, Statement

Values = dict[sympy.Symbol, fmpq]

_NEED_NO_POLARIZATION = {"tau", "ell", "genus", "edges", "vertices"}
#: For each condition on the domain: the error, what fails, and the mend.
_CONDITIONS: dict[str, tuple[type[PMGraphError], str, str]] = {
    "length": (
        InvalidLengthError,
        "a length is not positive",
        "Write the lengths so that they always are: for a and 1 - a, take t/(1 + t) and 1/(1 + t).",
    ),
    "q": (NotEffectiveError, "a value of q is negative", "Shift the symbol: for h - 1, write h."),
    "K": (NotEffectiveError, "K is not effective", "Shift the symbol in q: for h, write h + 1."),
    "divisor": (
        DescriptionError,
        "a divisor is 0 or has changed its sign",
        "Multiply the claim out; or, if it is the genus that can be 0, write h + 1 for a symbol h in q.",
    ),
}


class Counterexample(NamedTuple):
    values: Values
    data: GraphData  # the graph at those values
    left: fmpq
    right: fmpq


@dataclass(frozen=True, eq=False)
class Verdict:
    """`holds` is True with `trees`, False with a `counterexample`, and None with a `reason`."""

    statement: Statement
    holds: bool | None
    trees: tuple[Tree, ...] = ()
    case_count: int = 0
    is_identity: bool = False
    equalities: tuple[Values, ...] = ()  # some points of equality, and perhaps not all
    counterexample: Counterexample | None = None
    reason: str | None = None
    refusal: PMGraphError | None = None  # if the reason is that the claim makes no sense on this graph


def decide(statement: Statement, budget: Budget | None = None) -> Verdict:
    """The search has `budget`, or else the limit proof_seconds."""
    seconds = limit("proof_seconds")
    try:
        return _decided(statement, budget or Budget(seconds=seconds))
    except Exhausted:
        reason = (
            f"Neither a proof nor a counterexample was found within the limit of {seconds:,} s. "
            "To raise it, use --limit proof_seconds=N or `with limits(proof_seconds=N):`."
        )
        return Verdict(statement, None, reason=reason)
    except GivenUp as failure:
        return Verdict(statement, None, reason=str(failure))
    except PMGraphError as refusal:
        return Verdict(statement, None, reason=refusal.args[0], refusal=refusal)


def _decided(statement: Statement, budget: Budget) -> Verdict:
    _require_quantities(statement)
    data = statement.graph()
    with within(budget), progress(1, "Proving") as advance:
        graph, goals = _goals(data, statement.text)
        in_q = {name for text in data["q"] for name in NAME.findall(text)}
        domain = Domain(frozenset(graph.positive), frozenset(in_q))
        trees, zeros = [], [domain.ones()]
        for meaning, p, is_strict in goals:
            try:
                tree, points = _searched(p, is_strict, domain, lambda share: advance(share / len(goals)))
            except Refuted as refuted:
                if meaning != "claim":
                    raise _outside_the_domain(meaning, _values(statement, refuted.point)) from None
                return Verdict(statement, False, counterexample=_counterexample(statement, refuted.point))
            trees.append(tree)
            zeros += [point for point in points if point not in zeros]
    pairs = zip(goals, trees, strict=True)
    try:
        counts = [check(Case.of(p, graph.positive), tree, is_strict) for (_, p, is_strict), tree in pairs]
    except ValueError as failure:
        raise GivenUp(f"The checker rejects the proof that was found: {failure}.") from None
    _, excess, _ = graph.goals[-1]
    equalities = tuple(_values(statement, point) for point in zeros if excess and not value_at(excess, point))
    return Verdict(statement, True, tuple(trees), sum(counts) or 1, not excess, equalities)


def _require_quantities(statement: Statement) -> None:
    data = statement.data
    names = {part.name for side in (statement.left, statement.right) for part in side.atoms(Quantity)}
    if names - _NEED_NO_POLARIZATION:
        require_effective(data)
    if data.q.expressions and any(map(edge_type, names)) and bridges(data):
        raise DescriptionError(
            "The type of a bridge needs numbers for q. Give its symbols values, or write the bridge's length "
            "in the claim."
        )


def _goals(data: Entry, claim: str) -> tuple[Graph, list[tuple[str, Polynomial, bool]]]:
    try:
        graph = Graph(data)
        return graph, list(graph.goals_for(claim))
    except ZeroDivisionError:
        raise DescriptionError(
            "The claim, or a length, divides by something that can be 0. Multiply it out."
        ) from None
    except (RecursionError, SyntaxError):  # the second is how Python declines a number of 4,300 digits
        raise GivenUp("An expression or a number in it is too long for the checker.") from None


def _searched(
    p: Polynomial, is_strict: bool, domain: Domain, advance: Callable[[float], None]
) -> tuple[Tree, list[Point]]:
    """A tree, with the zeros that were met on the way."""
    if (point := refutation(p, is_strict, domain)) is not None:
        raise Refuted(point)
    search = Search(p, is_strict, domain, advance)
    return search.tree(), search.zeros


def _outside_the_domain(meaning: str, values: Values) -> PMGraphError:
    kind, failure, mend = _CONDITIONS[meaning]
    where = brief(", ".join(f"{symbol} = {value}" for symbol, value in values.items()), 100)
    return kind(
        "A claim is about all positive values of the symbols, and all values from 0 on of those in q. "
        f"But at {where}, {failure}. {mend}"
    )


def _values(statement: Statement, point: Point) -> Values:
    return {symbol: fmpq(*point[name].as_integer_ratio()) for symbol, name in statement.names.items()}


def _counterexample(statement: Statement, point: Point) -> Counterexample:
    values = _values(statement, point)
    try:
        data = with_values(statement.data, values)
    except PMGraphError:
        raise GivenUp(
            "It fails for some values of the symbols, but none were found at which q is whole."
        ) from None
    sides = (
        scalars.to_sympy(scalars.substitute(side, dict(values))) for side in (statement.left, statement.right)
    )
    there = Statement(data, next(sides), statement.relation, next(sides))
    graph = Graph(there.graph())
    left, right = (_number(graph.read(text, graph.quantity)) for text in re.split("[<=>]+", there.text))
    return Counterexample(values, data, left, right)


def _number(constant: Ratio) -> fmpq:
    return fmpq(*Fraction(constant.top.get(1, 0)).as_integer_ratio())
