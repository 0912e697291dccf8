"""The verdicts on several graphs and claims, and what they add up to."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from .genus import covers_genus
from .statements import Statement
from .verdicts import Verdict


def _conjunction(answers: Iterable[bool | None]) -> bool | None:
    found = set(answers)
    return False if False in found else None if None in found else True


@dataclass(frozen=True, eq=False)
class Finding:
    """One claim, on all the graphs that it was made of. `rows` are their places in the report."""

    verdicts: tuple[Verdict, ...]
    rows: tuple[int, ...]

    @property
    def statement(self) -> Statement:
        return self.verdicts[0].statement

    @property
    def holds(self) -> bool | None:
        return _conjunction(verdict.holds for verdict in self.verdicts)

    @property
    def case_count(self) -> int:
        return sum(verdict.case_count for verdict in self.verdicts)

    @cached_property
    def genera(self) -> tuple[int, ...]:
        """The genera on all of whose pm-graphs the claim is proved, as the trivalent ones are all here."""
        if not self.holds:
            return ()
        graphs = [verdict.statement.graph() for verdict in self.verdicts]
        genera = sorted({verdict.statement.data.betti_number for verdict in self.verdicts})
        return tuple(genus for genus in genera if covers_genus(self.statement.text, graphs, genus))


@dataclass(frozen=True, eq=False)
class Findings:
    """All that `prove` has found, on one row or on a whole report."""

    claims: tuple[Finding, ...]

    @property
    def holds(self) -> bool | None:
        return _conjunction(finding.holds for finding in self.claims)

    @property
    def verdicts(self) -> list[Verdict]:
        return [verdict for finding in self.claims for verdict in finding.verdicts]


def findings_of(by_row: Sequence[Sequence[Verdict]]) -> Findings:
    """Claims that read alike are one."""
    groups: dict[tuple[object, ...], dict[int, Verdict]] = {}
    for row, verdicts in enumerate(by_row):
        for verdict in verdicts:
            statement = verdict.statement
            groups.setdefault((statement.text, statement.left, statement.right), {})[row] = verdict
    return Findings(tuple(Finding(tuple(group.values()), tuple(group)) for group in groups.values()))


def raise_if_all_refused(findings: Findings) -> None:
    """Among graphs on which a claim makes sense, one on which it does not is merely undecided."""
    refusals = [verdict.refusal for verdict in findings.verdicts]
    if refusals and refusals[0] and all(refusals):
        raise refusals[0]
