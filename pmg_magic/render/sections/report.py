"""A whole report as blocks, in the order in which its sections were asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from pmg_magic.base.errors import LimitError, PMGraphError
from pmg_magic.core.evaluation.arithmetic import Arithmetic
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.typeset.document import Block, Figure, Heading, Note, Page, Paragraph
from pmg_magic.reports.options import Options
from pmg_magic.reports.results import Results
from pmg_magic.reports.rows import RowResult

from . import invariants
from .atlas import atlas, is_atlas
from .drawings import drawings_section
from .matrices import KINDS, matrix_section
from .plot import plot
from .quantities import divisor_blocks, green_section, measures_section
from .rows import cut_note, lone_title, refusal_in, sentence, shown_count, title_of
from .steps import steps_section

if TYPE_CHECKING:
    from pmg_magic.analysis.closed_forms.forms import ClosedForm

_OF_ONE_GRAPH: dict[str, Callable[[GraphData, Arithmetic, Page], list[Block]]] = {
    **{kind: partial(matrix_section, kind) for kind in KINDS},
    "divisor": lambda data, _, page: divisor_blocks(data, page),
    "measures": measures_section,
    "green": green_section,
    "steps": steps_section,
}
_MOST_GRAPHS_ON_SCREEN = 12
SHORTENED = (
    "Long values are shortened here. --export FILE.tex writes them whole, and -o NAME keeps them for Python."
)


def blocks_of(report: Results, page: Page, options: Options | None = None) -> list[Block]:
    options, rows = options or report.options, report.rows
    blocks: list[Block] = []
    shown = tuple(section for section in options.show if section != "proof") if rows or report.curves else ()
    if report.closed_form:
        blocks += _family(report.closed_form, report, options, page)
        shown = tuple(section for section in shown if section not in ("graph", "invariants"))
    if report.curves or any(row.origin is not None for row in rows):
        blocks += _of_curves(shown, report, options, page)
    else:
        for section in shown:
            blocks += _section(section, rows, options, page, report.subject)
    if len(rows) == 1:
        blocks = _with_one_drawing(blocks)
    if report.proof or "proof" in options.show:
        from .proofs import proof_section

        blocks = proof_section(report.proof, rows, page) + blocks
    if options.goal and rows:
        from .extremes import extremes_section

        blocks += extremes_section(rows, options.goal, page)
    said = {refusal_in(row) for row in rows} if "invariants" in options.show else set()
    notes = [Note(note) for note in report.notes if note not in said]
    cautions = [note for note in notes if note.is_caution]
    blocks = [*cautions, *blocks, *(note for note in notes if not note.is_caution)]
    failures = sum(row.error is not None for row in rows[shown_count(page, len(rows)) :])
    if failures:
        blocks.append(
            Note(f"Of the rows that are not shown, {failures:,} failed. Each has its reason in .error.")
        )
    return [*blocks, Note(SHORTENED)] if page.has_shortened else blocks


def _of_curves(shown: Sequence[str], report: Results, options: Options, page: Page) -> list[Block]:
    from .curves.clusters import typed_picture
    from .curves.report import curve_section, sums_beside_graphs

    rows = report.rows
    blocks = typed_picture(rows, options, page)
    for section in shown:
        of_curves = curve_section(section, report, options, page)
        blocks += _section(section, rows, options, page, report.subject) if of_curves is None else of_curves
    return blocks + sums_beside_graphs(report, options, page)


def _family(form: ClosedForm, report: Results, options: Options, page: Page) -> list[Block]:
    """The first members' drawings show how the family was read. With symbols, their values are too long."""
    from .closed_forms import closed_form_section

    rows = report.rows
    blocks = drawings_section(rows, page, report.subject) if "graph" in options.show else []
    blocks += closed_form_section(form, options.only, options.per_length, page)
    if "invariants" in options.show and not any(row.data.symbols for row in rows):
        blocks += invariants.of_several(rows, options, page, report.subject)
    return blocks


def _with_one_drawing(blocks: list[Block]) -> list[Block]:
    """A coloured drawing shows all that the plain one does."""
    plain = [block for block in blocks if isinstance(block, Figure) and not block.pictures[0].shading]
    has_coloured = sum(isinstance(block, Figure) for block in blocks) > len(plain)
    return [block for block in blocks if block is not plain[0]] if plain and has_coloured else blocks


def titles(report: Results) -> list[Block]:
    """What stands above a report where there is no table's caption to say it."""
    title = lone_title(report.rows)
    if report.curves:
        from .curves.places import is_of_curves

        title = None if is_of_curves(report) else title
    return [Heading([text]) for text in (report.options.caption, title) if text]


def _section(
    section: str, rows: Sequence[RowResult], options: Options, page: Page, subject: str | None
) -> list[Block]:
    if section == "plot":
        return [plot(rows, options, subject)]
    if section == "clusters":
        from .curves.clusters import clusters_section

        return clusters_section(rows, page)
    if section == "group":
        from .curves.groups import group_section

        return group_section(rows, page)
    if section == "bounds":
        from .extremes import bounds_section

        return bounds_section(rows, options.per_length, page)
    if section in _OF_ONE_GRAPH:
        return _for_each(rows, _OF_ONE_GRAPH[section], page)
    # The drawings of several graphs share a table with the invariants, which then stands in their place.
    has_table = section == "invariants" or "invariants" not in options.show
    if is_atlas(rows):
        return atlas(rows, options, page) if has_table else []
    blocks = drawings_section(rows, page, subject) if section == "graph" else []
    if len(rows) > 1 and has_table:
        blocks += invariants.of_several(rows, options, page, subject)
    elif section == "invariants":
        blocks += invariants.of_lone_row(rows[0], options, page, subject)
    return blocks


def _for_each(
    rows: Sequence[RowResult], section: Callable[[GraphData, Arithmetic, Page], list[Block]], page: Page
) -> list[Block]:
    if len(rows) == 1:
        return section(rows[0].data, rows[0].arithmetic, page)
    count = shown_count(page, len(rows), _MOST_GRAPHS_ON_SCREEN)
    blocks: list[Block] = []
    for number, row in enumerate(rows[:count], 1):
        blocks.append(Heading([title_of(row, number)]))
        try:
            if row.error:
                blocks.append(Paragraph([sentence(row.error)]))
            else:
                blocks += section(row.data, row.arithmetic, page)
        except LimitError:
            raise
        except PMGraphError as error:
            blocks.append(Paragraph([sentence(error)]))
    return blocks + cut_note(page, count, len(rows), "graphs")
