"""Certificates as files: writing one from findings, and checking one."""

from __future__ import annotations

import json
from collections.abc import Iterator
from importlib.resources import files
from operator import index

from pmg_magic.base.errors import ExportError, FormatError, brief

from .checker import Entry, check_certificate, require
from .findings import Finding, Findings
from .genus import covers_genus
from .verdicts import Verdict

FORMAT, VERSION = "pmg_magic certificate", 1


def certificate_text(findings: Findings | None, comment: str = "") -> str:
    """JSON, with a line for each graph and one for its cases."""
    if findings is None:
        raise ExportError(
            "A .cert file holds a proof, and nothing was claimed. Add a line such as `prove phi >= ell/27`."
        )
    for finding in findings.claims:
        if not finding.holds:
            verdict = "undecided" if finding.holds is None else "false"
            raise ExportError(
                f"There is no certificate, as {brief(finding.statement.text)} is {verdict}. "
                "Change the claim, or export to another format."
            )
    head = f'"format": "{FORMAT}",\n"version": {VERSION},\n"comment": {json.dumps(comment)}'
    claims = ",\n".join(map(_claim, findings.claims))
    return f'{{\n{head},\n"claims": [\n{claims}\n]\n}}\n'


def _claim(finding: Finding) -> str:
    graphs = ",\n".join(map(_graph, finding.verdicts))
    claim, genera = json.dumps(finding.statement.text), json.dumps(finding.genera)
    return f' {{"claim": {claim}, "genera": {genera}, "graphs": [\n{graphs}\n ]}}'


def _graph(verdict: Verdict) -> str:
    statement = verdict.statement
    graph = json.dumps({"name": statement.data.name, **statement.graph()})
    return f'  {graph[:-1]},\n   "cases": {json.dumps(verdict.trees, separators=(",", ":"))}}}'


def checked(content: bytes) -> str:
    """What the certificate proves, in the checker's words. Raises FormatError unless it is a proof."""
    try:
        certificate = json.loads(content)
    except (ValueError, RecursionError):
        certificate = None
    if not isinstance(certificate, dict) or certificate.get("format") != FORMAT:
        raise FormatError("This is not a certificate. Make one with `prove` and --export FILE.cert.")
    if certificate.get("version") != VERSION:
        raise FormatError(
            f"This certificate has version {brief(str(certificate.get('version')))}, and only version "
            f"{VERSION} can be checked. Upgrade pmg_magic."
        )
    try:
        proved = zip(check_certificate(certificate), certificate["claims"], strict=True)
        return "\n".join(line for words, entry in proved for line in (words, *_theorems(entry)))
    except ValueError as failure:
        raise FormatError(f"This is not a proof: {brief(str(failure), 160)}.") from None
    except (LookupError, TypeError, AttributeError, ArithmeticError, SyntaxError, RecursionError) as failure:
        detail = brief(f"{type(failure).__name__}: {failure}", 160)
        raise FormatError(f"This is not a proof: a part of it is malformed ({detail}).") from None


def _theorems(entry: Entry) -> Iterator[str]:
    for genus in entry["genera"]:
        require(
            covers_genus(entry["claim"], entry["graphs"], index(genus)), "the graphs do not cover the genus"
        )
        yield (
            f"By the mass formula, these include all the trivalent graphs of genus {genus}.\n"
            f"So it holds for every pm-graph of genus {genus} on which both sides are defined."
        )


def checker_source() -> str:
    return files(__package__).joinpath("checker.py").read_text(encoding="utf-8")
