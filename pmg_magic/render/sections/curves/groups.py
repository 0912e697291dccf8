"""The section `group`: the component group of each graph, or why it has none."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from pmg_magic.base.errors import LimitError, OptionError
from pmg_magic.core.component_group import Group, component_group
from pmg_magic.render.sections.rows import cut_note, keys_of, sentence, shown_count, symbols_in
from pmg_magic.render.sections.tables import Line, value_table
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import Block, Equations, Page, Paragraph
from pmg_magic.render.typeset.math_tree import Atom, Binding, Bracket, Math, MathRow
from pmg_magic.reports.rows import RowResult

_PHI = Atom(r"\Phi", "Φ", "Φ", 0.73)
_ORDER = Atom(r"|\Phi|", "|Φ|", "|Φ|", 1.3)
_SCALE = atoms.symbol("e_0")
_INTEGERS_MODULO = Atom(r"\mathbf{Z}/", "Z/", "<b>Z</b>/", 1.2)
_TIMES = Atom(r" \times ", " × ", " × ", 1.23)
_OF_A_CURVE = (
    "This is the group of the graph. It is that of the geometric components of the Néron model over a field "
    "that is ramified just enough to make the lengths whole, if the curve is semistable there. "
    "It is not the Tamagawa number."
)


def group_of(row: RowResult) -> Group | str:
    """The row's group, or a sentence that says why there is none."""
    try:
        return component_group(row.data)
    except (OptionError, LimitError) as refusal:
        return sentence(refusal)


def group_math(group: Group) -> Math:
    """Such as (Z/2)² × Z/6."""
    parts: list[Math] = []
    for order, equal_ones in groupby(group.factors):
        cyclic, times = MathRow([_INTEGERS_MODULO, atoms.integer(order)]), len(list(equal_ones))
        factor = cyclic if times == 1 else atoms.power(Bracket(cyclic), times)
        parts.append(MathRow([_TIMES, factor]) if parts else factor)
    return MathRow(parts, Binding.SUM) if parts else atoms.integer(0)


def group_blocks(group: Group, page: Page) -> list[Block]:
    equations = Equations(page.equations([(_PHI, group_math(group)), (_ORDER, atoms.integer(group.order))]))
    if group.scale == 1:
        return [equations]
    scale = glyphs.equal(_SCALE, atoms.integer(group.scale))
    return [
        equations,
        Paragraph(["The lengths are multiplied by their least common denominator ", scale, "."]),
    ]


def group_section(every_row: Sequence[RowResult], page: Page) -> list[Block]:
    rows = every_row[: shown_count(page, len(every_row))]
    groups = [group_of(row) for row in rows]
    if len(set(groups)) == 1 and isinstance(groups[0], str):
        return [Paragraph([groups[0]])]
    if len(every_row) == 1 and isinstance(groups[0], Group):
        blocks = group_blocks(groups[0], page)
    else:
        blocks = _table(every_row, groups, page)
    if any(row.origin for row in rows):
        blocks.append(Paragraph([_OF_A_CURVE]))
    return [*blocks, *cut_note(page, len(rows), len(every_row), "groups")]


def _table(rows: Sequence[RowResult], groups: Sequence[Group | str], page: Page) -> list[Block]:
    heads, keys = keys_of(rows)
    is_scaled = any(isinstance(group, Group) and group.scale > 1 for group in groups)
    lines = []
    for key, group in zip(keys, groups, strict=False):
        if isinstance(group, str):
            lines.append(Line(key, [], group))
            continue
        scale = [atoms.integer(group.scale)] if is_scaled else []
        lines.append(Line(key, [*scale, group_math(group), atoms.integer(group.order)]))
    heads += [_SCALE, _PHI, _ORDER] if is_scaled else [_PHI, _ORDER]
    table = value_table(page, symbols_in(rows), heads, lines, ["The component groups of the graphs."])
    if not is_scaled:
        return [table]
    return [table, Paragraph(["The lengths are multiplied by their least common denominator ", _SCALE, "."])]
