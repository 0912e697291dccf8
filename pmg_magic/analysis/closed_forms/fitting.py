"""The search for a family's formulas in n: fit on more and more members, and confirm on others."""

from __future__ import annotations

from pmg_magic.base.errors import LimitError, OptionError, PMGraphError
from pmg_magic.base.progress import job
from pmg_magic.base.watch import Cost, stage, watched

from .confirmation import ChangeError, evidence_for
from .family import OpenFamily
from .forms import ClosedForm
from .functions import with_n
from .guessing import NoRuleError
from .rules import Rule, oscillates, rule_for
from .survey import PROBES, MemberSurvey

_WINDOWS = (16, 24, 36, 48, 72, 108, 150, 200, 260)  # how many members are fitted to
_LONGEST_PERIOD, _FEWEST_OF_A_CLASS = 12, 12
_MOST_WORK = 500_000  # in steps of an elimination, so that no result depends on the machine
_MOST_PROBED_EDGES = 20_000
_ATTEMPTS = 4
_BUDGET_WITH_SYMBOLS = Cost(seconds=20, megabytes=2000)  # the watch allows twice as much
_LARGE_N, _LONG_BITS = 1000, 200


def closed_form(family: OpenFamily) -> ClosedForm:
    """τ, θ, ℓ and ḡ as formulas in the family's variable, or a refusal that says what would work."""
    start, failures = _first_sound_member(family), []
    with job(), watched():
        for _ in range(_ATTEMPTS):
            _require_slow_growth(family, start)
            survey = MemberSurvey(family, start)
            try:
                rules, fitted = _search(survey)
                return ClosedForm.of(rules, evidence_for(rules, survey, fitted), survey)
            except ChangeError as change:
                failures.append(change.n)
                start = change.n + family.step
                if failures[1:] and change.n > family.largest_integer + family.step:  # it comes back
                    break
            except NoRuleError:
                break
    name = family.variable
    if failures:
        where = ", ".join(map(str, failures))
        raise _refusal(family, f"The formulas that fit the first members fail at {name} = {where}.")
    raise _refusal(
        family,
        f"The values up to {name} = {survey.last} are not rational in {name}, and satisfy no short linear "
        "recurrence.",
    )


def _first_sound_member(family: OpenFamily) -> int:
    """The first few members may be no graphs at all."""
    start = family.first if family.first >= 0 else family.first % family.step
    _require_slow_growth(family, start)
    for n in reversed(range(start, start + PROBES.start * family.step, family.step)):
        try:
            family.member(n)
        except PMGraphError:
            return n + family.step
    return start


def _require_slow_growth(family: OpenFamily, start: int) -> None:
    last = start + family.step * PROBES[-1]
    if family.edge_count(last) > _MOST_PROBED_EDGES:
        cause = f"A fit needs the members up to {family.variable} = {last}, which has too many edges."
        raise _refusal(family, cause)


def _search(survey: MemberSurvey) -> tuple[list[Rule], range]:
    """A rule for each class of n modulo the shortest period that has one, and the members that gave them."""
    step = survey.family.step
    with stage(_MOST_WORK, "Fitting formulas") as advance:
        for count in _WINDOWS:
            nodes = range(survey.start, survey.start + count * step, step)
            for n in nodes:
                if survey.work > _MOST_WORK and count > _WINDOWS[0]:
                    nodes = range(nodes.start, n, step)
                    break
                before = survey.work
                survey.numbers(n, lettered=True)
                advance(survey.work - before)
                if _explodes(survey, n):
                    raise NoRuleError
            for period in range(1, min(_LONGEST_PERIOD, len(nodes) // _FEWEST_OF_A_CLASS) + 1):
                try:
                    return _rules(survey, [nodes[place::period] for place in range(period)]), nodes
                except (NoRuleError, ZeroDivisionError):
                    continue
            if survey.work > _MOST_WORK:
                break
    raise NoRuleError


def _explodes(survey: MemberSurvey, n: int) -> bool:
    """Whether the graph and the digits of τ both grow like n² or faster. A formula's digits grow like n."""
    earlier = range(survey.start, n // 2 + 1, survey.family.step)
    bits = survey.numbers(n, lettered=True).tau.height_bits()
    if not earlier or bits < _LONG_BITS:
        return False
    earlier_bits = max(survey.numbers(m, lettered=True).tau.height_bits() for m in earlier)
    return bits > 3 * earlier_bits and survey.family.edge_count(n) > 3 * survey.family.edge_count(earlier[-1])


def _rules(survey: MemberSurvey, classes: list[range]) -> list[Rule]:
    survey.read.clear()
    rules = [rule_for(survey, nodes, with_symbols=False) for nodes in classes]
    if any(oscillates(rule, with_n(survey.coefficients.points[0], _LARGE_N)) for rule in rules):
        raise NoRuleError
    if survey.coefficients.has_symbols or survey.letters:
        try:
            with watched(_BUDGET_WITH_SYMBOLS):
                with stage(sum(n**3 for n in survey.read), "Computing with symbols") as advance:
                    for n in sorted(survey.read):
                        survey.functions(n, lettered=True)
                        advance(n**3)
                rules = [rule_for(survey, nodes, with_symbols=True) for nodes in classes]
        except LimitError:
            raise LimitError(
                f"The family seems to have formulas in {survey.family.variable}, but with so many symbols "
                "they take too long to find. Give some symbols values, or use one symbol for several edges."
            ) from None
    return sorted(rules, key=lambda rule: rule.progression)


def _refusal(family: OpenFamily, cause: str) -> OptionError:
    name, first = family.variable, family.first
    by = f" by {family.step}" if family.step > 1 else ""
    return OptionError(
        f"No formula in {name} was found. {cause} There are formulas for families that repeat one piece "
        "along a path or a cycle, and for some very symmetric ones, such as complete graphs. For a table, "
        f"give the range an end, as in `for {name} in {first}..{first + 6 * family.step}{by}`; "
        "with --per-length --show plot it shows the trend."
    )
