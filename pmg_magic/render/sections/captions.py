"""The captions that tables and figures have unless the user gives one."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.render.typeset.document import Prose
from pmg_magic.render.typeset.math_tree import Math
from pmg_magic.render.typeset.notation import counted_vertices
from pmg_magic.reports.rows import RowResult

from .columns import column_head
from .rows import lone_title

_MOST_NAMES = 4


def subject_of(rows: Sequence[RowResult], subject: str | None) -> str:
    """What the graphs are: the report's `subject` if it has one, and otherwise their names or sizes."""
    title = lone_title(rows)
    if title and rows[0].name and subject in (None, title):
        return f"the pm-graph {title}"
    if subject:
        return subject
    if len(rows) == 1:
        data = rows[0].data
        edges = "1 edge" if data.edge_count == 1 else f"{data.edge_count:,} edges"
        graph = f"a pm-graph with {counted_vertices(data.vertex_count)} and {edges}"
        return f"{graph}, for {title}" if title else graph
    names = [row.name for row in rows if row.name]
    if len(set(names)) == len(rows) <= _MOST_NAMES:
        return f"the pm-graphs {', '.join(names[:-1])} and {names[-1]}"
    return f"{len(rows):,} pm-graphs"


def caption_of(what: str, subject: str, length: Math | None, columns: Sequence[str] = ()) -> Prose:
    return [f"{what} of {subject}", *ending(length, columns)]


def ending(length: Math | None, columns: Sequence[str]) -> Prose:
    """`length` is the letter of the total length, if the invariants are over it. The `columns` never are."""
    if length is None:
        return ["."]
    heads: list[str | Math] = [part for name in columns for part in (column_head(name), ", ")][:-1]
    return [", divided by the total length ", length, *([". Not divided: ", *heads] if heads else []), "."]
