"""The answer to `prove`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import Generic, TypeVar

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.analysis.claims import read_claim
from pmg_magic.analysis.proofs.certificates import certificate_text
from pmg_magic.analysis.proofs.findings import Findings, findings_of, raise_if_all_refused
from pmg_magic.analysis.proofs.statements import statement_of
from pmg_magic.analysis.proofs.verdicts import Counterexample, Values, decide
from pmg_magic.base.errors import ExportError, OptionError
from pmg_magic.base.progress import job
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.export.safe_files import MARK, check_writable, sealed, write_all
from pmg_magic.render.sections.proofs import proof_blocks
from pmg_magic.render.typeset.document import PAPER_WIDTH, SCREEN_WIDTH, Block, Figure, Page
from pmg_magic.render.writers import latex

from .display import Displayable

_Graph = TypeVar("_Graph")  # PMGraph, whose module imports this one


class _BySymbol(dict[sympy.Symbol, sympy.Rational]):
    """A symbol's name serves as a key too."""

    def __missing__(self, key: object) -> sympy.Rational:
        return {symbol.name: value for symbol, value in self.items()}[str(key)]


def _public(values: Values) -> dict[sympy.Symbol, sympy.Rational]:
    return _BySymbol({symbol: scalars.to_sympy(value) for symbol, value in values.items()})


class Proof(Displayable, Generic[_Graph]):
    """Whether a claim is proved, false or undecided. With several claims or graphs, it speaks of them all."""

    def __init__(
        self, findings: Findings, titles: Sequence[str], graph_of: Callable[[GraphData], _Graph]
    ) -> None:
        self._findings, self._titles, self._graph_of = findings, titles, graph_of

    def _blocks(self) -> list[Block]:
        return proof_blocks(
            self._findings, self._titles, Page(SCREEN_WIDTH, most_rows=50, offers_export=False)
        )

    def __bool__(self) -> bool:
        """True only if it is proved."""
        return self.holds is True

    @property
    def holds(self) -> bool | None:
        """True if it is proved, False if there is a counterexample, and None if it is undecided."""
        return self._findings.holds

    @property
    def _failure(self) -> Counterexample | None:
        return next((v.counterexample for v in self._findings.verdicts if v.counterexample), None)

    @property
    def counterexample(self) -> dict[sympy.Symbol, sympy.Rational] | None:
        """Exact values of the symbols at which it is false, on the first graph that has such."""
        return _public(self._failure.values) if self._failure else None

    @property
    def counterexample_graph(self) -> _Graph | None:
        """That graph, at those values."""
        return self._graph_of(self._failure.data) if self._failure else None

    @property
    def reason(self) -> str | None:
        """Why it is undecided, if it is."""
        reasons = (verdict.reason for verdict in self._findings.verdicts if verdict.reason)
        return next(reasons) if self.holds is None else None

    @property
    def cases(self) -> int:
        """How many cases the checker has gone through."""
        return sum(finding.case_count for finding in self._findings.claims)

    @property
    def equalities(self) -> tuple[dict[sympy.Symbol, sympy.Rational], ...]:
        """Values at which the two sides of a proved claim meet, unless they always do. There may be more."""
        return tuple(_public(point) for verdict in self._findings.verdicts for point in verdict.equalities)

    @property
    def genera(self) -> tuple[int, ...]:
        """The genera on all of whose pm-graphs every claim is proved."""
        first, *others = (set(finding.genera) for finding in self._findings.claims)
        return tuple(sorted(first.intersection(*others)))

    def to_latex(self) -> str:
        """The statement of the result, for a paper."""
        blocks = proof_blocks(self._findings, self._titles, Page(PAPER_WIDTH))
        return latex.write([block for block in blocks if not isinstance(block, Figure)], None, None)

    def export(self, path: str | PathLike[str], *, force: bool = False) -> None:
        """Write the certificate, which `pmgraph --check` checks. Raises ExportError unless it is proved."""
        target = Path(path).expanduser()
        if target.suffix.lower() != ".cert":
            raise ExportError(f"A proof is exported as a certificate. Let “{path}” end in .cert.")
        content = sealed(certificate_text(self._findings, MARK).encode())
        check_writable(target, force, content)
        write_all({target: content})


def proof_on(data: GraphData, claim: str, graph_of: Callable[[GraphData], _Graph]) -> Proof[_Graph]:
    if not isinstance(claim, str):
        raise OptionError(f'A claim is text, such as "phi >= ell/27", and not a {type(claim).__name__}.')
    statements = [statement_of(link, data) for link in read_claim(claim)]
    with job():
        findings = findings_of([list(map(decide, statements))])
    raise_if_all_refused(findings)
    return Proof(findings, [data.name or "this graph"], graph_of)
