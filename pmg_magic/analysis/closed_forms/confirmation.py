"""Testing fitted rules on members that the fit did not see."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from pmg_magic.base.errors import LimitError, PMGraphError
from pmg_magic.base.watch import stage

from .family import OpenFamily
from .rules import Rule
from .survey import Survey

_NEXT_MEMBERS, _MEMBERS_WITH_SYMBOLS = 12, 3
# In edges: of all the consecutive members together, of the far one, and of the largest that is ever tried.
_EDGES_OF_RUN, _EDGES_FAR_OUT, _MOST_EDGES = 12_000, 3_000, 20_000
_END_OF_RUN, _FARTHEST = 100, 1000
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


def evidence_for(rules: Sequence[Rule], survey: Survey, fitted: range) -> Evidence:
    """Raises ChangeError if a later member disagrees."""
    trial, step = _Trial(rules, survey), fitted.step
    later = _later_members(survey.family, fitted, len(rules))
    trial.confirm(fitted[-1], later)
    start = trial.earliest(fitted)
    with_symbols = range(0)
    if survey.coefficients.has_symbols or survey.letters:
        unseen = max(survey.last_with_symbols + step, start)
        with_symbols = range(unseen, unseen + _MEMBERS_WITH_SYMBOLS * len(rules) * step, step)
        for n in (start, *with_symbols):  # the first is the likeliest to differ in a way that the point hides
            if not trial.rule_at(n).agrees_with_symbols(n, survey):
                raise ChangeError(n)
    return Evidence(
        start=start,
        has_exceptions=trial.has_values(start - step),
        fitted=range(max(start, fitted.start), fitted.stop, step),
        confirmed=(*range(start, fitted.start, step), *later),
        with_symbols=tuple(with_symbols),
    )


@dataclass(frozen=True)
class _Trial:
    rules: Sequence[Rule]
    survey: Survey

    def rule_at(self, n: int) -> Rule:
        return next(rule for rule in self.rules if rule.progression.holds(n))

    def agrees(self, n: int) -> bool:
        return self.survey.knows(n) and self.rule_at(n).agrees_at_point(n, self.survey)

    def confirm(self, last_fitted: int, later: Sequence[int]) -> None:
        good, step = last_fitted, self.survey.family.step
        if not self.agrees(good):
            raise ChangeError(good)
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


def _later_members(family: OpenFamily, fitted: range, period: int) -> list[int]:
    """The next ones; those around each integer of the description and a multiple of it; and some far out."""
    step, largest = family.step, family.largest_integer

    def member_from(n: int) -> int:
        return n + (family.first - n) % step

    chosen = list(range(fitted.stop, fitted.stop + step * max(_NEXT_MEMBERS, 2 * period), step))
    edges = 0
    while edges < _EDGES_OF_RUN and chosen[-1] < max(_END_OF_RUN, fitted.start + 2 * largest):
        chosen.append(chosen[-1] + step)
        edges += 1 + family.edge_count(chosen[-1])
    run_end = chosen[-1]
    beyond = member_from(largest + 1)
    if beyond > run_end and (beyond > _MOST_EDGES or family.edge_count(beyond) > _MOST_EDGES):
        raise LimitError(
            f"A formula is fitted, so it must be confirmed beyond the description's largest integer, "
            f"{largest:,}, and the graph at {family.variable} = {beyond:,} is too large for that. If that "
            "integer is a length, write a symbol in its place. Or give the range an end."
        )
    for integer in {largest, *family.integers}:
        if integer <= run_end - fitted.start:  # the members so far have every remainder
            continue
        multiple = (run_end // integer + 1) * integer
        if multiple <= _MOST_EDGES and family.edge_count(member_from(multiple)) <= 2 * _EDGES_FAR_OUT:
            around = {member_from(n) for n in range(multiple - 1, multiple + 2)}
            chosen += sorted(n for n in around if n > run_end)
    far = 2 * fitted[-1]
    for n in (50, 100, 200, 500, _FARTHEST):
        if n > far and family.edge_count(member_from(n)) <= _EDGES_FAR_OUT:
            far = n
    if far <= 2 * largest and family.edge_count(member_from(2 * largest + 1)) <= _EDGES_FAR_OUT:
        far = 2 * largest + 1
    far = member_from(max(far, largest + 1, run_end + 1))
    return sorted({*chosen, *range(far, far + step * period, step)})
