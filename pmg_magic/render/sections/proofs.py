"""What `prove` has found, in sentences that a paper can take as they are."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.values import approximate
from pmg_magic.analysis.proofs.findings import Finding, Findings
from pmg_magic.analysis.proofs.statements import Quantity, Statement
from pmg_magic.analysis.proofs.verdicts import Values, Verdict
from pmg_magic.base.wording import counted
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import EQUALS, Block, Figure, Heading, Note, Page, Paragraph, Picture
from pmg_magic.render.typeset.formulas import value_math
from pmg_magic.render.typeset.math_tree import Atom, Math, MathRow
from pmg_magic.render.typeset.notation import scalar_math
from pmg_magic.reports.rows import RowResult

from .rows import cut_note, lone_title, shown_count, title_of

VERDICTS = {True: "proved", False: "false", None: "undecided"}
_RELATIONS = {
    ">=": Atom(r" \geq ", " ≥ ", " ≥ ", 1.34),
    "<=": Atom(r" \leq ", " ≤ ", " ≤ ", 1.34),
    ">": Atom(" > ", " > ", " &gt; ", 1.34),
    "<": Atom(" < ", " < ", " &lt; ", 1.34),
    "=": EQUALS,
}
_LETTERS = {"tau": "τ", "theta": "θ", "phi": "φ", "lambda": "λ", "epsilon": "ε", "ell": "ℓ"}
_MOST_NAMED, _MOST_CLAIMS_ON_SCREEN, _MOST_DIGITS = 5, 12, 40

#: Prose that is being put together.
_Parts = list[str | Math]


def proof_section(findings: Findings | None, rows: Sequence[RowResult], page: Page) -> list[Block]:
    if findings is None:
        return [Note("There is no proof to show, as nothing was claimed. Add `prove phi >= ell/27`, say.")]
    return proof_blocks(findings, row_titles(rows), page)


def row_titles(rows: Sequence[RowResult]) -> list[str]:
    if len(rows) == 1 and not lone_title(rows):
        return ["this graph"]
    return [_as_a_noun(row, title_of(row, number)) for number, row in enumerate(rows, 1)]


def _as_a_noun(row: RowResult, title: str) -> str:
    has_own_name = row.name and row.origin is None
    return f"the graph with {title}" if row.parameters and not has_own_name else title


def proof_blocks(findings: Findings, titles: Sequence[str], page: Page) -> list[Block]:
    """`titles` name the graphs. Where the screen cannot hold every claim, the failures come first."""
    claims = findings.claims
    count = shown_count(page, len(claims), _MOST_CLAIMS_ON_SCREEN)
    blocks: list[Block] = []
    if count < len(claims):
        claims = tuple(sorted(claims, key=lambda finding: (False, None, True).index(finding.holds)))
        answers = [finding.holds for finding in claims]
        tally = ", ".join(f"{answers.count(a):,} {word}" for a, word in VERDICTS.items() if a in answers)
        blocks.append(Paragraph([f"There are {len(claims):,} claims: {tally}."]))
    for finding in claims[:count]:
        graphs = [(titles[row], verdict) for row, verdict in zip(finding.rows, finding.verdicts, strict=True)]
        blocks.append(Heading([f"{VERDICTS[finding.holds].capitalize()}: ", _claim_math(finding.statement)]))
        blocks += _proved(finding, graphs) if finding.holds else _not_proved(graphs, page)
    return blocks + cut_note(page, count, len(claims), "claims")


def _claim_math(statement: Statement) -> Math:
    def side(value: sympy.Expr) -> Math:
        letters = {
            part: sympy.Symbol(_LETTERS.get(part.name, part.name.replace("delta", "δ")))
            for part in value.atoms(Quantity)
        }
        return scalar_math(value.xreplace(letters))

    return MathRow([side(statement.left), _RELATIONS[statement.relation], side(statement.right)])


def _named(titles: Sequence[str]) -> str:
    if len(titles) > _MOST_NAMED:
        titles = [*titles[: _MOST_NAMED - 1], f"{len(titles) - _MOST_NAMED + 1:,} more"]
    comma = "; " if any("," in title for title in titles) else ", "
    return titles[0] if len(titles) == 1 else f"{comma.join(titles[:-1])} and {titles[-1]}"


def _proved(finding: Finding, graphs: Sequence[tuple[str, Verdict]]) -> list[Block]:
    cases = counted(finding.case_count, "case")
    if finding.genera:
        genera = _named([str(genus) for genus in finding.genera])
        defined = " on which both sides are defined" if finding.statement.has_divisor else ""
        text = (
            f"This holds for every pm-graph of genus {genera}{defined}. It was checked in exact "
            f"arithmetic on {len(graphs):,} graphs{_domain(finding)}, in {cases}. These graphs include all "
            "the trivalent ones, of which every other is a limit."
        )
    else:
        where = graphs[0][0] if len(graphs) == 1 else f"each of the {len(graphs):,} graphs"
        text = f"This holds on {where}{_domain(finding)}. It was checked in exact arithmetic, in {cases}."
    equality = [] if finding.statement.relation == "=" else _equality(graphs)
    return [Paragraph([text, *equality])]


def _domain(finding: Finding) -> str:
    in_lengths: set[sympy.Symbol] = set()
    in_q_alone: set[sympy.Symbol] = set()
    for data in (verdict.statement.data for verdict in finding.verdicts):
        own = {symbol for length in data.lengths.expressions for symbol in length.free_symbols}
        in_lengths |= own
        in_q_alone |= set(data.symbols) - own
    if in_lengths and in_q_alone:
        return ", for all positive values of the symbols in lengths and all non-negative values of the others"
    if in_q_alone:
        return ", for all non-negative values of the symbols"
    return ", for all positive values of the symbols" if in_lengths else ""


def _equality(graphs: Sequence[tuple[str, Verdict]]) -> _Parts:
    parts: _Parts = []
    if always := [title for title, verdict in graphs if verdict.is_identity]:
        where = "" if len(always) == len(graphs) else f" on {_named(always)}"
        parts.append(f" The two sides are equal{where}.")
    touching = [(title, verdict.equalities[0]) for title, verdict in graphs if verdict.equalities]
    for number, (title, values) in enumerate(touching[:_MOST_NAMED]):
        lead = ", and" if number else " Equality holds, for instance,"
        parts += [lead, "" if len(graphs) == 1 else f" on {title}", *_at(values)]
    return [*parts, "."] if touching else parts


def _at(values: Values) -> _Parts:
    """Such as " at a = b = 1, c = 2". A graph without symbols needs no such words."""
    by_value: dict[fmpq, list[Math]] = {}
    for symbol, value in values.items():
        by_value.setdefault(value, []).append(atoms.symbol(symbol.name))
    parts: _Parts = []
    for value, symbols in by_value.items():
        chain = [part for symbol in symbols for part in (symbol, EQUALS)]
        parts += [", " if parts else " at ", MathRow([*chain, glyphs.slashed(value)])]
    return parts


def _not_proved(graphs: Sequence[tuple[str, Verdict]], page: Page) -> list[Block]:
    titles = {answer: [title for title, verdict in graphs if verdict.holds is answer] for answer in VERDICTS}
    blocks: list[Block] = []
    if len(graphs) > 1:
        tally = [f"{VERDICTS[a]} on {_named(titles[a])}" for a in (False, None, True) if titles[a]]
        blocks.append(Paragraph([" ".join(f"It is {part}." for part in tally)]))
    reasons: dict[str, list[str]] = {}
    for title, verdict in graphs:
        if verdict.reason:
            reasons.setdefault(verdict.reason, []).append(title)
    for reason, where in list(reasons.items())[:_MOST_NAMED]:
        blocks.append(Paragraph([reason if len(graphs) == 1 else f"On {_named(where)}: {reason}"]))
    for title, verdict in graphs:
        if found := verdict.counterexample:
            left, right = _told_apart(found.left, found.right, page.decimals)
            sides: _Parts = [", the left side is ", left, " and the right side is ", right, "."]
            if found.left == found.right:
                sides = [", both sides are ", left, "."]
            figure = Figure([Picture(found.data, "counterexample")])
            return [*blocks, Paragraph([f"On {title}", *_at(found.values), *sides]), figure]
    return blocks


def _told_apart(left: fmpq, right: fmpq, digits: int) -> list[Math]:
    """Both numbers, with enough decimals to show which is the larger."""
    while left != right and digits < _MOST_DIGITS and approximate(left, digits) == approximate(right, digits):
        digits += 1
    return [
        glyphs.slashed(x) if x.q == 1 else glyphs.about(glyphs.slashed(x), value_math(approximate(x, digits)))
        for x in (left, right)
    ]
