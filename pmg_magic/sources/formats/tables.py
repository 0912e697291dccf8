"""A table as an edge list, or as a matrix."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np
from flint import fmpq

from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.scalars import ONE, ZERO
from pmg_magic.base.errors import DisconnectedError, FormatError, PMGraphError, caution, explained
from pmg_magic.base.wording import counted, listed, shown
from pmg_magic.core.graph.builder import GraphBuilder, component_labels, enforce_edge_count
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import LengthOptions, length_of_conductance, numerals_among

from .cells import CellTable, is_number, number_texts, vertex_of
from .headings import HEADER_MEND, Columns, end_columns, find_columns, header_ends
from .keywords import MATRIX_KINDS
from .lookalikes import like_named_rows
from .matrix_kinds import WHICH_MATRIX, matrix_reader, other_adjacency
from .shapes import could_be_matrix


def read_table(
    table: CellTable, kind: str | None, options: LengthOptions, if_headless: Sequence[str] = ()
) -> GraphData:
    """`kind` is "edges", a kind of matrix, or None if the user did not say.

    `if_headless` are warnings that a header makes needless.
    """
    table, comments = _without_comments(table)
    if not table.rows:
        raise FormatError("The table is empty. Give one edge in each row, such as p, q, 2.")
    if kind in MATRIX_KINDS:
        options.refuse("a matrix")
        table = _without_margin(table)
        return other_adjacency(kind, table.rows) or _read_matrix(table, kind)
    if kind is None:
        _refuse_matrix(table)
    table, doubts = _with_corner(_without_margin(table))
    columns = find_columns(table, options)
    edges = table.without(columns.first_row)
    if kind is None and not columns.has_header:
        _refuse_matrix(edges)
        _refuse_counts(edges)
        doubts += [*(if_headless or _doubts_of_counts(edges)), *_doubts_at_top(table, columns.first_row)]
    return _read_edges(edges, columns, is_settled=kind is not None).noting(*comments, *doubts)


def _with_corner(table: CellTable) -> tuple[CellTable, list[str]]:
    """R's write.table and a printed DataFrame have no heading above the names of the rows. Supply it."""
    header, *body = table.rows
    if table.is_headed or len(header) < 2 or not body or any(len(row) != len(header) + 1 for row in body):
        return table, []
    names = [row[0] for row in body]
    ends = header_ends(["", *header])
    may_be_decimal_commas = table.separator == "," and len(header) > 2 and not all(map(is_number, names))
    if not ends or len(set(names)) < len(names) or may_be_decimal_commas or not _is_connected(body, ends):
        return table, []
    if any(is_number(name) and not name.isdecimal() for name in names):  # these are lengths
        return table, []
    cornered = table._replace(rows=[["", *header], *body])
    has_loop = any(row[0] == row[1] for row in body)
    is_title_like = len(header) == 2 and not header_ends(header) and not is_number(header[0])
    if (
        (has_loop and not is_title_like)
        or not _is_connected(body, (0, 1))
        or like_named_rows([row[:3] for row in body])
    ):
        return cornered, []
    if is_title_like:
        warning = (
            f"{shown(' '.join(header))} was skipped as a title, but may be a header one cell short, with the "
            "names of the rows in the first column. Give every column a heading, or put # before a title."
        )
        return table, [caution(warning)]
    warning = (
        "The header is one cell short, so the first column was read as the names of the rows. "
        "It may hold an end instead. Give every column a heading."
    )
    return cornered, [caution(warning)]


def _is_connected(rows: list[list[str]], ends: tuple[int, int]) -> bool:
    names, numbers = np.unique([[row[end] for row in rows] for end in ends], return_inverse=True)
    return len(set(component_labels(len(names), *numbers.reshape(2, -1)).tolist())) == 1


def _doubts_at_top(table: CellTable, first: int) -> list[str]:
    """Warnings about a first edge that may be a header, and a title that may be data."""
    row, edges = table.rows[first], table.rows[first:]
    if row in (["0", "1"], ["0", "1", "2"]) and table.separator != " " and edges[1:]:
        return [
            caution(
                f"Row {table.numbers[first]}, {shown(', '.join(row))}, was read as an edge, but may be a "
                "header: pandas numbers its columns so. If it is a header, remove it; if it is an edge, "
                'add kind="edges".'
            )
        ]
    numeric = [title for title in table.rows[:first] if is_number(title[0])]
    if numeric and not {title[0] for title in numeric} <= {
        str(len(edges)),
        str(len({cell for edge in edges for cell in edge[:2]})),
    }:
        return [
            caution(
                f"{shown(' '.join(numeric[0]))} was skipped as a title, but may be a vertex, or a count "
                "that the edges do not bear out. Check that no edge is missing, and put # before a title."
            )
        ]
    return []


def _without_comments(table: CellTable) -> tuple[CellTable, list[str]]:
    rows = table.rows
    comments = {index for index, row in enumerate(rows) if row[0].startswith(("#", "%"))}
    if not comments:
        return table, []
    heads = {cell for row in rows for cell in row[1:2]}
    comments -= {index for index in comments if rows[index][0][0] == "%" and rows[index][0] in heads - {"%"}}
    first = next((index for index in range(len(rows)) if index not in comments), 0)
    if first and not end_columns(rows[first]):  # NumPy and others write the header as a comment
        header = [rows[first - 1][0].lstrip("#% "), *rows[first - 1][1:]]
        header = header[1:] if len(header) > len(rows[first]) and not header[0] else header
        has_corner = not header[0] and header_ends(header)  # or head the rows' numbers with #
        if len(header) == len(rows[first]) and (
            end_columns(header) or (has_corner and table.separator != " ")
        ):
            rows = [*rows[: first - 1], header, *rows[first:]]
            comments.remove(first - 1)
    kept = [index for index in range(len(rows)) if index not in comments]
    vertices = {cell for index in kept for cell in rows[index][:2]}
    marks = " or ".join(sorted({rows[index][0][0] for index in comments}))
    notes = [f"Skipped {counted(len(comments), 'row')} beginning with {marks}."] if comments else []
    for index in sorted(comments):
        row, start = rows[index], f"Row {table.numbers[index]} begins with {shown(rows[index][0])}"
        if (row[0] in heads and row[0] != "%") or row[0] in ("#N/A", "#REF!", "#VALUE!", "#NAME?"):
            raise FormatError(
                f"{start}, which could be a comment or a vertex. Give the vertex a name without #."
            )
        is_like_edge = row[0][1:2].strip("#% ") and not vertices.isdisjoint(row[1:2])
        if is_like_edge and not notes[1:]:
            mend = f"Rename the vertex, or put a space after the {row[0][0]} of a comment."
            notes.append(caution(f"{start} and was skipped as a comment, but may be an edge. {mend}"))
    return table._replace(rows=[rows[i] for i in kept], numbers=[table.numbers[i] for i in kept]), notes


def _without_margin(table: CellTable) -> CellTable:
    """Without the empty columns at its left. A title may stand in them."""
    wide = [row for row in table.rows if len(row) > 1]
    is_lone_header = len(wide) == 1 and header_ends(wide[0]) and not end_columns(wide[0])
    if not wide or any(row[0] for row in wide) or is_lone_header:
        return table
    margin = min(next(column for column, cell in enumerate(row) if cell) for row in wide)
    return table._replace(rows=[row[margin:] or row for row in table.rows])


def _refuse_matrix(table: CellTable) -> None:
    rows = table.rows
    is_labelled = not rows[0][0] and rows[0][1:] == [row[0] for row in rows[1:]]
    if is_labelled and rows[0][1:] in (["0", "1"], ["0", "1", "2"]):  # pandas numbers edges so too
        is_labelled = could_be_matrix([row[1:] for row in rows[1:]])
    if is_labelled or (len(rows) > 1 and could_be_matrix(rows) and _has_numbers(rows)):
        message = f'This table is square, like a matrix. Add kind="…" to say which it is: {WHICH_MATRIX}.'
        if len(rows) < 4:
            message += f" If its rows are edges: {HEADER_MEND[0].lower()}{HEADER_MEND[1:]}"
        raise FormatError(message)


def _has_numbers(rows: list[list[str]]) -> bool:
    return all(is_number(cell) for row in rows for cell in row) or any(
        c[:1] == "-" for c in rows[0] + rows[1]
    )


def _begins_with_counts(table: CellTable) -> bool:
    """Whether the first two cells are the numbers of vertices and of edges in the rows below."""
    first, *rest = table.rows
    if first[1:2] != [str(len(rest))]:
        return False
    return first[0] == str(len({cell for row in rest for cell in row[:2]}))


def _refuse_counts(table: CellTable) -> None:
    first, *rest = table.rows
    if _begins_with_counts(table) and (len(first) == 2 or all(len(row) == 2 for row in rest)):
        raise FormatError(
            f"Row {table.numbers[0]}, {shown(' '.join(first))}, could be an edge or the numbers of "
            "vertices and edges. Remove it, or put the header from, to above it."
        )


def _doubts_of_counts(table: CellTable) -> list[str]:
    """A warning about counts that a flag follows, as in `3 3 1`: they look like an edge with its length."""
    first = table.rows[0]
    if not (_begins_with_counts(table) and first[-1].isdecimal()):
        return []
    warning = (
        f"Row {table.numbers[0]}, {shown(' '.join(first))}, was read as an edge, but may give the numbers "
        'of vertices and edges. If it does, remove it; if it is an edge, add kind="edges".'
    )
    return [caution(warning)]


def _read_edges(table: CellTable, columns: Columns, *, is_settled: bool) -> GraphData:
    enforce_edge_count(len(table.rows))
    if not table.rows:
        raise FormatError("The table has a header, but no edges. Give one in each row below it.")
    ends = _ends(table, columns)
    lengths, notes = _lengths(table, columns)
    builder, vertex_numbers = GraphBuilder(), dict[str, int]()
    for number, (tail, head), length in zip(table.numbers, ends, lengths, strict=True):
        try:
            for cell in (tail, head):
                if cell not in vertex_numbers:
                    vertex_numbers[cell] = builder.vertex(vertex_of(cell))
            if columns.is_conductance:
                length = length_of_conductance(length, tail, head)
            if type(length) is fmpq and length > ZERO:  # the common case, at half the cost
                builder.tails.append(vertex_numbers[tail])
                builder.heads.append(vertex_numbers[head])
                builder.lengths.append(length)
            else:
                builder.add_edge(vertex_of(tail), vertex_of(head), length)
        except PMGraphError as error:
            raise explained(error, f"Row {number}") from None
    opening = f"Read as a list of {counted(len(ends), 'edge')}, {table.source}."
    notes = [" ".join([opening, *columns.notes, *notes]), *_doubts(builder, is_settled)]
    try:
        return builder.build(notes=notes)
    except DisconnectedError as error:
        is_alone = not any(cell in pair for pair in ends[1:] for cell in ends[0])
        if is_alone and not columns.has_header:
            error.args = (
                f"{error.args[0]} If row {table.numbers[0]} is a header, name its columns from and to.",
            )
        raise


def _ends(table: CellTable, columns: Columns) -> list[tuple[str, str]]:
    tail, head, last = columns.tail, columns.head, max(columns.tail, columns.head)
    for number, row in zip(table.numbers, table.rows, strict=True):
        if len(row) > columns.width:
            mend = "Write decimals with a point, and quote a cell that holds a space or a comma."
            raise FormatError(
                f"Row {number} has {len(row)} cells ({listed(row)}), but there are {columns.width} columns. "
                f"{mend} {'Give every column a heading.' if columns.has_header else HEADER_MEND}"
            )
        if len(row) <= last or not (row[tail] and row[head]):
            raise FormatError(
                f"Row {number} ({listed(filter(None, row))}) lacks an end of its edge. Give both ends, or "
                "remove the row, or put # before it."
            )
    return [(row[tail], row[head]) for row in table.rows]


def _lengths(table: CellTable, columns: Columns) -> tuple[list[object], list[str]]:
    column = columns.length
    cells = [row[column] if column is not None and column < len(row) else "" for row in table.rows]
    if not any(cells) and not columns.is_conductance:
        cause = (
            "That column is empty" if column is not None and columns.has_header else "No lengths are given"
        )
        return [ONE] * len(cells), [f"{cause}, so every edge has length 1."]
    first_rows: dict[str, int] = {}
    for cell, number in zip(cells, table.numbers, strict=True):
        if cell not in table.values:
            first_rows.setdefault(cell, number)
    texts, notes = number_texts(first_rows, table.separator)
    numerals = numerals_among(list(texts.values()))
    values = {**table.values, **{cell: numerals.get(text, text) for cell, text in texts.items()}}
    if not columns.has_header:
        notes.append("The third column holds the lengths.")
    return [values[cell] for cell in cells], notes


def _doubts(builder: GraphBuilder, is_settled: bool) -> list[str]:
    """Notes on what is read as it stands, but is often not what was meant."""
    notes = []
    arcs = Counter(arc for arc in zip(builder.tails, builder.heads, strict=True) if arc[0] != arc[1])
    if arcs and all(arcs[head, tail] == count for (tail, head), count in arcs.items()):
        note = "Every edge is listed in both directions, and each row was read as an edge of its own."
        edges = Counter(zip(builder.tails, builder.heads, builder.lengths, strict=True))
        if is_settled or any(edges[head, tail, length] != n for (tail, head, length), n in edges.items()):
            notes.append(note)
        else:
            notes.append(caution(f'{note} If two rows are one edge, remove one; if not, add kind="edges".'))
    if not any(isinstance(vertex, str) for vertex in builder.vertices):
        return notes
    spellings: dict[str, Vertex] = {}
    for vertex in builder.vertices:
        first = spellings.setdefault(" ".join(str(vertex).casefold().split()).lstrip("0"), vertex)
        if first != vertex:
            return [*notes, f"{shown(first)} and {shown(vertex)} were read as different vertices."]
    return notes


def _read_matrix(table: CellTable, kind: str) -> GraphData:
    """The rows may stand under a title, under the vertices' names, and beside them."""
    while len(table.rows) > 1 and len(table.rows[0]) == 1 and len(table.rows[-1]) > 1:
        table = table.without(1)
    rows, names = table.rows, None
    size = len(rows) - 1
    if size and rows[0][-size:] == [row[0] for row in rows[1:]] and len(rows[1]) == size + 1:
        # A symmetric matrix begins with the same row and column too.
        if len(rows[0]) == size or not rows[0][0] or (rows[0][0].isalpha() and len(rows[0][0]) > 1):
            names, table = rows[0][-size:], table.without(1)._replace(rows=[row[1:] for row in rows[1:]])
    elif len(rows[0]) == size and len(set(rows[0])) == size and not any(cell[:1] in "-−" for cell in rows[0]):
        names, table = rows[0], table.without(1)
    first_rows: dict[str, int] = {}
    for row, number in zip(table.rows, table.numbers, strict=True):
        for cell in row:
            first_rows.setdefault(cell, number)
    texts, notes = number_texts(first_rows, table.separator)
    matrix = [[texts[cell] for cell in row] for row in table.rows]
    data = matrix_reader(kind)(matrix, vertices=None if names is None else map(vertex_of, names))
    if names is not None:
        notes.append("The first row names the vertices.")
    return data.noting(*notes)
