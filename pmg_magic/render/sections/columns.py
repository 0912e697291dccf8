"""The user's own `column`s, which stand after the invariants and are never divided by the length."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.algebra.values import Value
from pmg_magic.render.typeset import atoms
from pmg_magic.render.typeset.document import DASH
from pmg_magic.render.typeset.math_tree import Math
from pmg_magic.reports.rows import RowResult

from .tables import Entry


def column_names(rows: Sequence[RowResult]) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in row.columns))


def column_head(name: str) -> Math:
    return atoms.word(name)


def column_entry(value: Value) -> Entry:
    return DASH if value is None else value


def column_entries(row: RowResult, names: Sequence[str]) -> list[Entry]:
    return [column_entry(row.columns.get(name)) for name in names]
