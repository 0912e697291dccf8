"""What `prove` has found, for programs: a sheet for CSV, and a member for JSON."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.analysis.proofs.findings import Finding, Findings
from pmg_magic.analysis.proofs.verdicts import Values, Verdict
from pmg_magic.render.sections.proofs import VERDICTS
from pmg_magic.render.sections.rows import title_of
from pmg_magic.reports.rows import RowResult

from .records import Datum, Sheet

_COLUMNS = ("claim", "graph", "verdict", "cases", "equality", "counterexample", "left", "right", "reason")


def proof_sheets(findings: Findings, rows: Sequence[RowResult]) -> list[Sheet]:
    """A line for each claim and graph, and one for each genus that a claim is proved in."""
    lines: list[list[Datum]] = []
    for finding in findings.claims:
        for row, verdict in zip(finding.rows, finding.verdicts, strict=True):
            found = verdict.counterexample
            equality = "always" if verdict.is_identity else "; ".join(map(_point, verdict.equalities))
            failure = (_point(found.values), found.left, found.right) if found else (None, None, None)
            answer = VERDICTS[verdict.holds], verdict.case_count or None, equality
            title = title_of(rows[row], row + 1)
            lines.append([finding.statement.text, title, *answer, *failure, verdict.reason])
        for genus in finding.genera:
            theorem = finding.statement.text, f"every pm-graph of genus {genus}", VERDICTS[True]
            lines.append([*theorem, finding.case_count, None, None, None, None, None])
    return [Sheet("claim", _COLUMNS, lines)]


def _point(values: Values) -> str:
    return ", ".join(f"{symbol} = {value}" for symbol, value in values.items())


def proof_member(findings: Findings) -> dict[str, object]:
    """Graphs go by their places among the file's rows, from 0."""
    return {"verdict": VERDICTS[findings.holds], "claims": list(map(_claim_member, findings.claims))}


def _claim_member(finding: Finding) -> dict[str, object]:
    pairs = zip(finding.rows, finding.verdicts, strict=True)
    return {
        "claim": finding.statement.text,
        "verdict": VERDICTS[finding.holds],
        "cases": finding.case_count,
        "genera": finding.genera,
        "rows": [{"row": row, **_verdict_member(verdict)} for row, verdict in pairs],
    }


def _verdict_member(verdict: Verdict) -> dict[str, object]:
    member: dict[str, object] = {"verdict": VERDICTS[verdict.holds]}
    if verdict.holds:
        points = list(map(_by_name, verdict.equalities))
        return member | {"cases": verdict.case_count, "is_identity": verdict.is_identity, "equality": points}
    if found := verdict.counterexample:
        sides = {"left": str(found.left), "right": str(found.right)}
        return member | {"counterexample": _by_name(found.values), **sides}
    return member | {"reason": verdict.reason}


def _by_name(values: Values) -> dict[str, str]:
    return {symbol.name: str(value) for symbol, value in values.items()}
