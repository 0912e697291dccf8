"""How the rows of a report are told apart: by name, by parameters, or by number."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.base.errors import brief
from pmg_magic.render.typeset import atoms, math_tree
from pmg_magic.render.typeset.document import DASH, Note, Page
from pmg_magic.render.typeset.math_tree import Math
from pmg_magic.render.typeset.notation import scalar_math
from pmg_magic.reports.rows import RowResult

from .columns import column_names

_OF_THE_GRAPH = atoms.notation(r"(\Gamma)", "(Γ)", 1.4)


def symbols_in(rows: Sequence[RowResult]) -> set[sympy.Symbol]:
    """All the user's letters: the graphs' symbols, the parameters and the columns."""
    names = [*parameter_names(rows), *column_names(rows)]
    return {sympy.Symbol(name) for name in names}.union(*(row.data.symbols for row in rows))


def parameter_names(rows: Sequence[RowResult]) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in row.parameters))


def sentence(error: Exception) -> str:
    """An error's message on one line, without the excerpt of a description."""
    return " ".join(str(error.args[0] if error.args else error).split())


def refusal_in(row: RowResult) -> str | None:
    """Why a row has no values, or only τ."""
    error = row.error or (row.invariants and row.invariants.refusal)
    return sentence(error) if error else None


def keys_of(rows: Sequence[RowResult]) -> tuple[list[Math], list[list[Math]]]:
    """The heads of the key columns, and each row's keys."""
    names = parameter_names(rows)
    heads = [atoms.symbol(name) for name in names]
    keys = [[scalar_math(row.parameters[n]) if n in row.parameters else DASH for n in names] for row in rows]
    if any(row.name for row in rows) or not all(row.parameters for row in rows):
        heads.insert(0, atoms.Words("graph"))
        for number, (row, key) in enumerate(zip(rows, keys, strict=True), 1):
            key.insert(0, atoms.Words(row.name) if row.name else atoms.integer(number))
    return heads, keys


def apart_from(symbols: Collection[sympy.Symbol], letters: Sequence[Math]) -> list[Math]:
    """Our letters. One that is also the user's, as g is in `for g in 3..4`, becomes g(Γ)."""
    taken = {atoms.symbol(symbol.name).html() for symbol in symbols}
    return [
        math_tree.MathRow([letter, _OF_THE_GRAPH]) if letter.html() in taken else letter for letter in letters
    ]


def title_of(row: RowResult, number: int) -> str:
    values = [f"{name} = {brief(scalar_math(value).text(), 30)}" for name, value in row.parameters.items()]
    return ", ".join([row.name, *values] if row.name else values) or f"graph {number}"


def lone_title(rows: Sequence[RowResult]) -> str | None:
    """The name and parameters of a report's only graph, which has no key column for them."""
    return title_of(rows[0], 1) if len(rows) == 1 and (rows[0].name or rows[0].parameters) else None


def shown_count(page: Page, count: int, most: int | None = None) -> int:
    return count if page.most_rows is None else min(count, page.most_rows, most or count)


def cut_note(page: Page, shown: int, count: int, what: str, extension: str = "tex") -> list[Note]:
    if shown >= count:
        return []
    advice = f" --export FILE.{extension} writes them all." if page.offers_export else ""
    return [Note(f"Showing the first {shown:,} of {count:,} {what}.{advice}")]
