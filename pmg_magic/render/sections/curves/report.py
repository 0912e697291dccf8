"""Where the sections of curves stand in a report."""

from __future__ import annotations

from pmg_magic.base.errors import caution
from pmg_magic.render.typeset.document import Block, Note, Page
from pmg_magic.reports.options import Options
from pmg_magic.reports.results import Results

from .places import introduction, is_of_curves, places_section
from .sums import sums_section

_TABLE_SECTIONS = ("graph", "invariants")


def curve_section(section: str, report: Results, options: Options, page: Page) -> list[Block] | None:
    """What stands for `graph` and `invariants` where every row is a place; None for any other section."""
    if not is_of_curves(report):
        return None
    if section not in _TABLE_SECTIONS:
        return (
            None if report.rows else [Note(caution(f"No place has a row, so there is no {section} section."))]
        )
    if section == "graph" and "invariants" in options.show:  # they share a table
        return []
    has_sums = section == "invariants" or not report.rows
    sums = sums_section(report, options, page) if has_sums else []
    blocks = [*introduction(report, page), *places_section(report, options, page), *sums]
    if not report.rows and (options.goal or options.at):
        blocks.append(
            Note(caution("No place has a row, so there is no graph to optimize or give values to."))
        )
    return blocks


def sums_beside_graphs(report: Results, options: Options, page: Page) -> list[Block]:
    """In a report that also has other graphs, the sums follow the usual table."""
    if not report.curves or is_of_curves(report) or "invariants" not in options.show:
        return []
    return [*introduction(report, page), *sums_section(report, options, page)]
