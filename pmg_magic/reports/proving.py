"""The `prove` statements of a description, on each of its rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.syntax.expressions import Names
from pmg_magic.analysis.claims import Claim
from pmg_magic.analysis.proofs.findings import Findings, findings_of, raise_if_all_refused
from pmg_magic.analysis.proofs.statements import Statement, statement_of
from pmg_magic.analysis.proofs.verdicts import Verdict, decide
from pmg_magic.base.errors import ComputationError, explaining
from pmg_magic.base.progress import job

from .options import Options
from .planning import values_in_row
from .rows import RowResult
from .survey import Work


class ProofInterrupted(KeyboardInterrupt):
    """An interrupt, with the verdicts so far. The others are undecided."""

    def __init__(self, rows: tuple[RowResult, ...], findings: Findings) -> None:
        super().__init__()
        self.rows, self.findings = rows, findings


def prove_rows(
    rows: Sequence[RowResult],
    claims: Sequence[Sequence[tuple[Claim, Names | None]]],
    options: Options,
    executor: object = None,
) -> tuple[tuple[RowResult, ...], Findings | None]:
    """The rows, each with its proof, and the findings on all of them. `claims[i]` are those of row i."""
    by_row = [_statements(row, own, options, len(rows) == 1) for row, own in zip(rows, claims, strict=True)]
    statements = [statement for own in by_row for statement in own]
    if not statements:
        return tuple(rows), None
    work = Work(decide, statements, _lost, "Proving")

    def results() -> tuple[tuple[RowResult, ...], Findings]:
        unfinished = "The search was interrupted."
        verdicts = (
            work.outcomes.get(number) or Verdict(statement, None, reason=unfinished)
            for number, statement in enumerate(statements)
        )
        grouped = [[next(verdicts) for _ in own] for own in by_row]
        proved = (
            replace(row, proof=findings_of([own])) if own else row
            for row, own in zip(rows, grouped, strict=True)
        )
        return tuple(proved), findings_of(grouped)

    try:
        with job():
            work.run(options.jobs, executor)
    except KeyboardInterrupt:
        raise ProofInterrupted(*results()) from None
    proved_rows, findings = results()
    raise_if_all_refused(findings)
    return proved_rows, findings


def _statements(
    row: RowResult, claims: Sequence[tuple[Claim, Names | None]], options: Options, is_alone: bool
) -> list[Statement]:
    in_row = values_in_row(options.at, row.parameters) if claims else {}
    values = {text_of(key): value for key, value in in_row.items()}
    with explaining("" if is_alone or not row.name else f"On {row.name}"):
        return [statement_of(claim, row.data, scope, values) for claim, scope in claims]


def _lost(statement: Statement, error: ComputationError) -> Verdict:
    return Verdict(statement, None, reason=error.args[0])
