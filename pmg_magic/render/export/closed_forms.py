"""Formulas in n for programs: a sheet for CSV, and a member for JSON."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from pmg_magic.analysis.closed_forms.forms import Branch, ClosedForm
from pmg_magic.render.sections.closed_forms import evidence_prose
from pmg_magic.render.sections.formulas_in_n import BranchAlphabet, number_math
from pmg_magic.render.typeset import atoms
from pmg_magic.render.typeset.document import prose_text
from pmg_magic.render.typeset.expressions import scalar_math
from pmg_magic.render.typeset.terms import sum_of

from .records import Datum, Sheet, column_name

Json: TypeAlias = "str | int | Sequence[Json] | dict[str, Json] | None"

_COLUMNS = [
    "quantity", "formula", "limit_per_length", "leading_term_per_length", "where", "variable", "holds_from",
    "step", "status",
]  # fmt: skip


def closed_form_sheet(form: ClosedForm, names: Sequence[str], per_length: bool) -> Sheet:
    """Every row says that it is fitted, as it may be copied alone."""
    status = prose_text(evidence_prose(form))
    rows: list[list[Datum]] = []
    for branch in form.branches:
        where = "; ".join(f"{left} = {right}" for left, right in _definitions(form, branch).items())
        shared: list[Datum] = [where, form.variable, branch.first, branch.rule.progression.stride, status]
        for name, formula in _formulas(form, branch, names, per_length).items():
            is_invariant = name in form.available(names)
            limits = (
                [_limit(form, branch, name), _leading_term(form, branch, name)]
                if is_invariant
                else [None, None]
            )
            rows.append([column_name(name, per_length and is_invariant), formula, *limits, *shared])
    return Sheet("closed_form", _COLUMNS, rows)


def closed_form_member(form: ClosedForm, names: Sequence[str], per_length: bool) -> dict[str, Json]:
    evidence, present = form.evidence, form.available(names)
    branches: list[Json] = [
        {
            "holds_from": branch.first,
            "step": branch.rule.progression.stride,
            "formulas": {n.rstrip("_"): f for n, f in _formulas(form, branch, names, per_length).items()},
            "where": {**_definitions(form, branch)},
            "limits_per_length": {name.rstrip("_"): _limit(form, branch, name) for name in present},
            "leading_terms_per_length": {n.rstrip("_"): _leading_term(form, branch, n) for n in present},
        }
        for branch in form.branches
    ]
    return {
        "variable": form.variable,
        "proved": False,
        "status": prose_text(evidence_prose(form)),
        "fitted_to": list(evidence.fitted),
        "confirmed_at": list(evidence.confirmed),
        "confirmed_with": {
            scalar_math(symbol).text(): str(value) for symbol, value in form.stand_ins.items()
        },
        "confirmed_with_symbols_at": list(evidence.with_symbols),
        "per_length": per_length,
        "branches": branches,
    }


def _formulas(form: ClosedForm, branch: Branch, names: Sequence[str], per_length: bool) -> dict[str, str]:
    alphabet = BranchAlphabet(branch, form.names)
    return {
        name: sum_of(map(alphabet.term, branch.summands(name, per_length))).text()
        for name in ("length", "genus", *form.available(names))
    }


def _definitions(form: ClosedForm, branch: Branch) -> dict[str, str]:
    alphabet = BranchAlphabet(branch, form.names)
    found = {symbol.name: number_math(number).text() for symbol, number in form.named.items()}
    found |= {left.text(): right.text() for left, right in alphabet.definitions()}
    for sequence in branch.letters.sequences:
        found[sequence.root_name] = f"the largest root of {alphabet.characteristic(sequence).text()}"
    return found


def _limit(form: ClosedForm, branch: Branch, name: str) -> str | None:
    leading = branch.leading(name)
    if leading is None:
        return None
    if leading.trend:
        return "oo" if leading.trend > 0 else "0"
    return BranchAlphabet(branch, form.names).coefficient(leading).text()


def _leading_term(form: ClosedForm, branch: Branch, name: str) -> str | None:
    leading, growth = branch.leading(name), branch.growth(name)
    if leading is None or growth is None:
        return None
    coefficient = BranchAlphabet(branch, form.names).coefficient(leading)
    return atoms.product([coefficient] if growth[1] == 1 else [coefficient, scalar_math(growth[1])]).text()
