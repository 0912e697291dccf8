"""Testing fitted rules on members that the fit did not see."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from pmg_magic.base.errors import LimitError, PMGraphError
from pmg_magic.base.watch import stage

from .family import OpenFamily
from .rules import Rule
from .survey import MemberSurvey

_NEXT_MEMBERS, _MEMBERS_WITH_SYMBOLS = 12, 3
# In edges: of all the consecutive members together; of the far one, and of the largest that is ever tried.
_EDGES_OF_RUN, _EDGES_OF_LONG_RUN = 8_000, 100_000
_EDGES_FAR_OUT, _MOST_EDGES = 3_000, 20_000
_END_OF_RUN, _LONGEST_RUN = 100, 1000
_ROUND_NUMBERS = (50, 100, 200, 500, 1000)
_WORK_OF_DESCENT = 300_000


@dataclass(frozen=True)
class Evidence:
    """Every member from `start` to the last fitted one agrees with the rules, and so do the `confirmed`.

    If there are symbols, those members were compared at a point, and `with_symbols` as formulas.
    """

    start: int
    has_exceptions: bool  # whether the member before `start` has values too
    fitted: range
    confirmed: tuple[int, ...]
    with_symbols: tuple[int, ...]


class ChangeError(Exception):
    """The rules fail at `n`, though they hold just before."""

    def __init__(self, n: int) -> None:
        super().__init__(n)
        self.n = n


def evidence_for(rules: Sequence[Rule], survey: MemberSurvey, fitted: range) -> Evidence:
    """Raises ChangeError if a later member disagrees."""
    trial, step = _Trial(rules, survey), fitted.step
    if not trial.agrees(fitted[-1]):
        raise ChangeError(fitted[-1])
    start = trial.earliest(fitted)
    exception = start - step if trial.has_values(start - step) else None
    later = _later_members(
        survey.family, range(max(start, fitted.start), fitted.stop, step), len(rules), exception
    )
    trial.confirm(fitted[-1], later)
    with_symbols = range(0)
    if survey.coefficients.has_symbols or survey.letters:
        unseen = max(survey.last_with_symbols + step, start)
        with_symbols = range(unseen, unseen + _MEMBERS_WITH_SYMBOLS * len(rules) * step, step)
        for n in (start, *with_symbols):  # the first is the likeliest to differ in a way that the point hides
            if not trial.rule_at(n).agrees_with_symbols(n, survey):
                raise ChangeError(n)
    return Evidence(
        start=start,
        has_exceptions=exception is not None,
        fitted=range(max(start, fitted.start), fitted.stop, step),
        confirmed=(*range(start, fitted.start, step), *later),
        with_symbols=tuple(with_symbols),
    )


@dataclass(frozen=True)
class _Trial:
    rules: Sequence[Rule]
    survey: MemberSurvey

    def rule_at(self, n: int) -> Rule:
        return next(rule for rule in self.rules if rule.progression.holds(n))

    def agrees(self, n: int) -> bool:
        return self.survey.knows(n) and self.rule_at(n).agrees_at_point(n, self.survey)

    def confirm(self, last_fitted: int, later: Sequence[int]) -> None:
        good, step = last_fitted, self.survey.family.step
        with stage(sum(later), "Confirming the formulas") as advance:
            for n in later:
                if not self.agrees(n):
                    while n - good > step:
                        middle = good + (n - good) // step // 2 * step
                        good, n = (middle, n) if self.agrees(middle) else (good, middle)
                    raise ChangeError(n)
                good = n
                advance(n)

    def earliest(self, fitted: range) -> int:
        """The n from which on all members agree, as far as a bounded effort shows."""
        start, allowed = fitted[-1], self.survey.work + _WORK_OF_DESCENT
        while self.has_values(n := start - fitted.step) and self.agrees(n):
            start = n
            if n <= fitted.start and self.survey.work > allowed:
                break
        return start

    def has_values(self, n: int) -> bool:
        if n < self.survey.family.first:
            return False
        try:
            if not self.survey.knows(n):
                return True
            sample = self.survey.numbers(n)
        except LimitError:
            raise
        except PMGraphError:  # its row says what is wrong with it
            return False
        return bool(sample.length) and not (self.rule_at(n).theta and sample.refusal)


def _later_members(family: OpenFamily, fitted: range, period: int, exception: int | None) -> list[int]:
    """The next members, those where an integer of the description could change the pattern, and far ones."""
    step = family.step
    run = _run(family, fitted, max(_NEXT_MEMBERS, 2 * period))
    if family.period > len(fitted) + len(run):
        raise LimitError(
            f"No formula in {family.variable} is given, as none could be confirmed. The remainders in the "
            f"description repeat only after {family.period:,} members, which are too many to check. "
            "Use smaller moduli, or give the range an end."
        )
    chosen = set(run)
    for integer in sorted({family.largest_integer, *family.integers}):
        if integer <= len(fitted) + len(run):  # these members have every remainder that any has
            continue
        for anchor in {0, exception or 0}:  # an exception may come back, as with `n mod 500 == 3`
            later = run[-1] + 1 + (anchor - run[-1] - 1) % integer
            in_family = (
                n for n in range(later, later + step * integer, integer) if _member_from(family, n) == n
            )
            for turn in (later, next(in_family, later)):
                _require_affordable(family, _member_from(family, turn + 1), integer)
                chosen |= {_member_from(family, n) for n in (turn - 1, turn, turn + 1)}
    far = max(2 * fitted[-1], run.stop, family.largest_integer + 1)
    for n in _ROUND_NUMBERS:
        if n > far and family.edge_count(_member_from(family, n)) <= _EDGES_FAR_OUT:
            far = n
    far = _member_from(family, far)
    return sorted(chosen.union(range(far, far + step * period, step)))


def _run(family: OpenFamily, fitted: range, fewest: int) -> range:
    """Consecutive members. If that is affordable, they and the fitted ones outnumber every integer."""
    members = range(fitted.stop, fitted.stop + family.step * _LONGEST_RUN, family.step)
    wanted, count, edges = family.largest_integer - len(fitted), fewest, 0
    for length, n in enumerate(members, 1):
        edges += family.edge_count(n)
        if (edges <= _EDGES_OF_RUN and n <= _END_OF_RUN) or (
            length == wanted and edges <= _EDGES_OF_LONG_RUN
        ):
            count = max(count, length)
        elif length > wanted or edges > _EDGES_OF_LONG_RUN:
            break
    return members[:count]


def _member_from(family: OpenFamily, n: int) -> int:
    return n + (family.first - n) % family.step


def _require_affordable(family: OpenFamily, n: int, integer: int) -> None:
    if n > _MOST_EDGES or family.edge_count(n) > _MOST_EDGES:
        raise LimitError(
            f"No formula in {family.variable} is given, as none could be confirmed. The number {integer:,} "
            f"in the description may change the pattern, and the graph at {family.variable} = {n:,} is too "
            "large to check that. Use a smaller number, or give the range an end."
        )
