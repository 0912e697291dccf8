"""The sums over the places of a curve, and what they do and do not say."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.values import approximate, of_scalar
from pmg_magic.base.wording import counted
from pmg_magic.dsl.plans import CurveCase
from pmg_magic.render.sections.rows import cut_note, shown_count
from pmg_magic.render.sections.tables import ABOUT, lined_up
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import (
    DASH,
    Block,
    Cell,
    Column,
    Page,
    Paragraph,
    Prose,
    Table,
    TableRow,
)
from pmg_magic.render.typeset.math_tree import MINUS, Atom, Math, MathRow
from pmg_magic.reports.options import Options
from pmg_magic.reports.results import Results
from pmg_magic.sources.curves.study import SUMMED, Study, admissible_factor

from .notation import ADMISSIBLE_OMEGA, HODGE_DEGREE, OMEGA, curve_keys, sum_decimal, sum_head, sum_math
from .places import curve_words

_EXCEEDS = Atom(" > ", " > ", " &gt; ", 1.34)
_AT_LEAST = Atom(r" \ge ", " ≥ ", " ≥ ", 1.34)
_SPACE = Atom(r"\,", " ", "&#8239;", 0.17)
_PARTIAL = atoms.Words("(partial)")
_LOWER_BOUNDS = "No term is negative, so a partial sum is a lower bound."
_BESIDE_A_SUM = 16.0  # em, for its name and its decimal
_WIDEST_IN_A_ROW = 14.0
_MOST_REASONS_IN_CAPTION = 3


def summed_names(study: Study, only: Sequence[str] = SUMMED) -> list[str]:
    """In genus 1 the others say nothing: ε and φ are 0, and λ is ℓ/12."""
    return [name for name in SUMMED if name == "length" or (study.model.genus > 1 and name in only)]


def sums_section(report: Results, options: Options, page: Page) -> list[Block]:
    digits = options.digits or page.decimals
    if len(report.curves) == 1:
        blocks = sums_of_one(report.curves[0].study, page, digits, options.only)
    else:
        blocks = _of_several(report.curves, page, digits, options.only)
    remark = _beside_the_rows(report, options)
    return [*blocks, Paragraph([remark])] if remark else blocks


def _beside_the_rows(report: Results, options: Options) -> str:
    """The sums belong to the curve, whatever has become of the rows."""
    shown = {row.origin for row in report.rows}
    left_out = sum(at not in shown for curve in report.curves for at in curve.study.reductions)
    remarks = []
    if left_out:
        remarks.append(
            f"The sums are over the whole curve: they include {counted(left_out, 'row')} left out above."
        )
    if options.per_length:
        remarks.append("The terms of the sums are not divided by the total length.")
    if options.generic:
        remarks.append("The sums are for the curve's own lengths, not for the symbols.")
    return " ".join(remarks)


def sums_of_one(study: Study, page: Page, digits: int, only: Sequence[str] = SUMMED) -> list[Block]:
    model, names = study.model, summed_names(study, only)
    quantities = [
        (sum_head(name, model.is_over_q_t), sum_math(study, name), study.total(name)) for name in names
    ]
    quantities += [(head, atoms.rational(value), value) for head, value in _intersections(study)]
    numbers = [
        approximate(of_scalar(value), digits) if scalars.whole_number(value) is None else None
        for _, _, value in quantities
    ]
    cells: list[list[Cell]] = [
        [[head], page.lines(formula, page.width - _BESIDE_A_SUM)] for head, formula, _ in quantities
    ]
    columns = [
        Column(atoms.Words("partial sum" if study.gaps else "sum"), "l"),
        Column(atoms.Words("value"), "c" if model.is_over_q_t else "l"),
    ]
    if any(numbers):
        columns.append(Column(atoms.Words("decimal"), "l"))
        for row, number in zip(
            cells, lined_up([atoms.decimal(n) if n else None for n in numbers]), strict=True
        ):
            row.append(page.lines(number, page.width - _BESIDE_A_SUM))
    places = "places" if model.is_over_q_t else "primes"
    caption = [f"Partial sums over some {places} of " if study.gaps else f"Sums over the {places} of "]
    table = Table(
        columns, list(map(TableRow, cells)), 1, [*caption, *curve_words(model), _caption_end([study])]
    )
    blocks: list[Block] = [table]
    if study.gaps:
        blocks.append(Paragraph([f"These sums are partial: {study.partial_reason}. {_LOWER_BOUNDS}"]))
    elif not any(at.graph.edges for at in study.reductions):
        good = f"The curve has potentially good reduction at all {places}: each graph is a point."
        blocks.insert(0, Paragraph([good]))
    if names == summed_names(study) and (meaning := _meaning(study, digits)):
        blocks.append(Paragraph(meaning))
    return blocks


def _caption_end(studies: Sequence[Study]) -> str:
    """In a paper the table floats away from the paragraph below it, so it carries the reasons itself."""
    reasons = list(dict.fromkeys(gap for study in studies for gap in study.gaps))
    return f". Why partial: {'; '.join(reasons)}." if 0 < len(reasons) <= _MOST_REASONS_IN_CAPTION else "."


def _intersections(study: Study) -> list[tuple[Math, fmpq]]:
    """Only over Q(t), and only from whole sums, is no term missing."""
    if not study.model.is_over_q_t or study.gaps:
        return []
    return list(zip((OMEGA, ADMISSIBLE_OMEGA, HODGE_DEGREE), study.intersections(), strict=True))


def _meaning(study: Study, digits: int) -> Prose:
    """The paper's identities, as far as they hold without the archimedean places."""
    model = study.model
    if model.is_over_q_t:
        return [] if study.gaps else [
            "No term is missing over a function field. The last three values are those of a semistable base "
            "change, divided by its degree."
        ]  # fmt: skip
    if model.genus == 1:
        return (
            [] if study.gaps else ["The sum is the logarithm of the denominator of ", atoms.symbol("j"), "."]
        )
    difference = MathRow([OMEGA, MINUS, ADMISSIBLE_OMEGA])
    epsilon, phi, lambda_ = (sum_head(name, False) for name in ("epsilon", "phi", "lambda_"))
    prose: list[str | Math] = [
        "Over a field of semistable reduction, and divided by its degree, ",
        MathRow([difference, _AT_LEAST, epsilon]) if study.gaps else glyphs.equal(difference, epsilon),
        ". The other identities have archimedean terms, which are not computed: ",
        lambda_,
        " is neither the Faltings height nor a bound for it.",
    ]
    if model.is_hyperelliptic and study.terms("phi"):
        factor = admissible_factor(model.genus)
        bound = approximate(of_scalar(scalars.multiply(factor, study.total("phi"))), digits)
        assert bound is not None
        multiple = MathRow([glyphs.bracketed(glyphs.slashed(factor), "()"), _SPACE, phi])
        prose += [
            " As the curve is hyperelliptic, ",
            glyphs.about(MathRow([ADMISSIBLE_OMEGA, _EXCEEDS, multiple]), atoms.decimal(bound)),
            ", by the partial sum." if study.gaps else ".",
        ]
    return prose


def _of_several(
    every_curve: Sequence[CurveCase], page: Page, digits: int, only: Sequence[str]
) -> list[Block]:
    """A row for each curve. Each partial sum is marked in its own cell, as the table may be cut."""
    heads, keys = curve_keys(every_curve)
    studies = [curve.study for curve in every_curve[: shown_count(page, len(every_curve))]]
    by_curve = [_cells(study, page, digits, only) for study in studies]
    columns = {text: head for cells in by_curve for text, (head, _) in cells.items()}
    rows = [
        TableRow(
            [
                *(page.lines(formula, _WIDEST_IN_A_ROW) for formula in key),
                *(cells[text][1] if text in cells else [DASH] for text in columns),
            ]
        )
        for key, cells in zip(keys, by_curve, strict=False)
    ]
    table = Table(
        [*map(Column, heads), *(Column(head, "l") for head in columns.values())],
        rows,
        len(heads),
        [f"Sums over the non-archimedean places of {len(every_curve):,} curves", _caption_end(studies)],
    )
    reasons = _reasons(studies, keys, heads)
    return [table, *reasons, *cut_note(page, len(studies), len(every_curve), "curves")]


def _cells(study: Study, page: Page, digits: int, only: Sequence[str]) -> dict[str, tuple[Math, Cell]]:
    """Each cell with its head, by the text of that head."""
    found = []
    for name in summed_names(study, only):
        cell = page.lines(sum_math(study, name), _WIDEST_IN_A_ROW)
        if scalars.whole_number(study.total(name)) is None and (number := sum_decimal(study, name, digits)):
            cell += page.lines(MathRow([ABOUT, atoms.decimal(number)]), _WIDEST_IN_A_ROW)
        found.append((sum_head(name, study.model.is_over_q_t), [*cell, _PARTIAL] if study.gaps else cell))
    found += [(head, [atoms.rational(value)]) for head, value in _intersections(study)]
    return {head.text(): (head, cell) for head, cell in found}


def _reasons(studies: Sequence[Study], keys: Sequence[Sequence[Math]], heads: Sequence[Math]) -> list[Block]:
    """A paragraph for each reason, with the curves that it holds for."""
    curves_by_reason: dict[str, list[Sequence[Math]]] = {}
    for study, key in zip(studies, keys, strict=False):
        if study.partial_reason:
            curves_by_reason.setdefault(study.partial_reason, []).append(key)
    paragraphs: list[list[str | Math]] = []
    for reason, its_keys in curves_by_reason.items():
        if len(curves_by_reason) == 1:
            paragraphs.append([f"The marked sums are partial: {reason}."])
            continue
        named = [part for key in its_keys for part in ("; ", _key_math(heads, key))][1:]
        paragraphs.append(["The sums for ", *named, f" are partial: {reason}."])
    if paragraphs:
        paragraphs[-1].append(f" {_LOWER_BOUNDS}")
    return list(map(Paragraph, paragraphs))


def _key_math(heads: Sequence[Math], key: Sequence[Math]) -> Math:
    pairs = ((head, value) for head, value in zip(heads, key, strict=True) if value is not DASH)
    return glyphs.listed(
        [value if isinstance(head, atoms.Words) else glyphs.equal(head, value) for head, value in pairs]
    )
