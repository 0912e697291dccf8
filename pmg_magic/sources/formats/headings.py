"""Where a table's edges begin, and which of its columns hold what."""

from __future__ import annotations

import re
from typing import NamedTuple

from pmg_magic.base.errors import FormatError, OptionError, did_you_mean
from pmg_magic.base.wording import listed, shown
from pmg_magic.sources.objects.attributes import LengthOptions

from .cells import CellTable, is_number

_ENDS = [
    *(("from", "to"), ("source", "target"), ("src", "dst"), ("src", "dest"), ("source", "destination")),
    *(
        ("start", "end"),
        ("tail", "head"),
        ("origin", "destination"),
        ("u", "v"),
        ("i", "j"),
        ("1", "2"),
        ("a", "b"),
    ),
]
_NOUNS = re.compile("node|vertex|endpoint|id$")
_LENGTHS = (
    "length",
    "len",
    "edgelength",
    "lengths",
    "distance",
    "dist",
    "resistance",
    "weight",
    "edgeweight",
    "weights",
)
_SHORT_LENGTHS = ("l", "w")
_REMARKS = re.compile(
    "(?:edge|row)?(?:|id|key|index|no|nr|num|number|label|names?)"
    "|edges|type|colou?r|comments?|notes?|remarks?|unnamed[0-9]*"
)
_ROW_NAMES = re.compile("|edge.*|row.*|index|unnamed[0-9]*")
_MOST_TITLE_ROWS = 20
HEADER_MEND = "Put the header from, to, length above the edges, and # before a title."


class Columns(NamedTuple):
    first_row: int
    tail: int
    head: int
    length: int | None
    width: int
    is_conductance: bool = False
    notes: tuple[str, ...] = ()
    has_header: bool = False


def _word(cell: str) -> str:
    """A heading without its case, punctuation and unit."""
    return re.sub(r"\([^()]*\)|\[[^][]*\]|[\W_]", "", cell.lower())


def end_columns(row: list[str]) -> tuple[int, int] | None:
    """The columns of the two ends, if `row` reads as a header."""
    if len(row) > 1000 or any(map(is_number, row)):
        return None
    words = [_word(cell) for cell in row]
    stems = [_NOUNS.sub("", word) for word in words]
    for tail, head in _ENDS:
        if tail in stems and head in stems:
            ends = stems.index(tail), stems.index(head)
            if tail not in "1a" or words[ends[0]] != tail:  # node1 and node_a are headings; a is a vertex
                return ends
    return None


def header_ends(row: list[str], named: str | None = None) -> tuple[int, int] | None:
    """Those of `end_columns`, or the ends in a header whose other columns show where they are."""
    if len(row) > 1000:
        return None
    if ends := end_columns(row):
        return ends
    if numbered := _numbered_columns(row):
        return numbered[0], numbered[1]
    if len(row) < 3 or any(map(is_number, row)):
        return None
    words = [_word(cell) for cell in row]
    lengths = [c for c, word in enumerate(words) if word in (*_LENGTHS, "conductance") or row[c] == named]
    rest = [c for c, word in enumerate(words) if c not in lengths and not _REMARKS.fullmatch(word)]
    are_letters = all(len(words[column]) == 1 for column in rest)
    if len(rest) == 2 and (lengths or are_letters or _ROW_NAMES.fullmatch(words[0])):
        return rest[0], rest[1]
    return None


def _numbered_columns(row: list[str]) -> list[int]:
    """The columns V1, V2 and perhaps V3, as R heads them; or 0, 1, 2 after the empty corner of pandas."""
    for start, cell in enumerate(row[:-1]):
        found = re.fullmatch(r"(\D*)([01])", cell)
        if found and (found[1] or (start and _ROW_NAMES.fullmatch(_word(row[0])) and not is_number(row[0]))):
            series = [f"{found[1]}{int(found[2]) + step}" for step in range(3)]
            for size in (3, 2):
                if row[start : start + size] == series[:size]:
                    return list(range(start, start + size))
    return []


def _is_other_header(rows: list[list[str]], index: int, ends: tuple[int, int], vertices: set[str]) -> bool:
    """Whether a row of words that are not known heads the rows below it, and so is no edge and no title."""
    row, below = rows[index], rows[index + 1 : index + 50]
    if not below:
        return not row[0]
    if len(below[-1]) > len(row) or len(below[-1]) <= max(ends):
        return False
    if (row[0] and row[0] in vertices) or _has_header_below(rows, index):
        return False
    if len(row) > 3:
        return True
    is_numbered, names_rows = bool(_numbered_columns(row)), bool(_REMARKS.fullmatch(_word(row[0])))
    if ends == (0, 1):  # V1, V2 is an edge among the vertices V3, V4, …
        return is_numbered and row[0][:-1] not in {vertex.rstrip("0123456789") for vertex in vertices}
    return (is_numbered and names_rows) or ((is_numbered or names_rows) and row[1] not in vertices)


def find_columns(table: CellTable, options: LengthOptions) -> Columns:
    rows = table.rows
    if table.is_headed:
        ends = header_ends(rows[0], options.named())
        if len(rows[0]) < 2 or (len(rows[0]) > 3 and not ends):
            raise _unknown_ends(rows[0])
        return _headed(table, 0, ends or (0, 1), options)
    later = {cell for row in rows[_MOST_TITLE_ROWS:] for cell in row[:2]}
    pairs = [[] if _is_plain_header(row) else row[:2] for row in rows[:_MOST_TITLE_ROWS]]
    for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        vertices = later.union(*pairs[index + 1 :])
        ends = end_columns(row)
        if ends and _is_header(table, index, ends, vertices) and not _has_header_next(rows, index):
            return _headed(table, index, ends, options)
        ends = None if ends else header_ends(row, options.named())
        if ends and _is_other_header(rows, index, ends, vertices):
            return _headed(table, index, ends, options)
        if vertices.intersection(filter(None, row[:2])) or not (
            _has_header_below(rows, index) or _stands_apart(row, rows[index + 1 :])
        ):
            break
    else:
        index = 0
    if (
        index and len(rows[index - 1]) == len(rows[index]) > 1 and all(rows[index - 1])
    ):  # a header in words that are not known
        if len(rows[index]) > 3:
            raise _unknown_ends(rows[index - 1])
        return _headed(table, index - 1, (0, 1), options)
    if index and len(rows[index - 1]) == len(rows[index]) and not rows[index - 1][0]:
        raise _unknown_ends(rows[index - 1])
    options.refuse("a table without a header")
    return Columns(index, 0, 1, 2, 3, notes=(*_title_note(rows[:index]), "There is no header."))


def _unknown_ends(header: list[str]) -> FormatError:
    return FormatError(
        f"It is not clear which of the columns {listed(header)} are the ends. Head them from and to."
    )


def _is_header(table: CellTable, index: int, ends: tuple[int, int], vertices: set[str]) -> bool:
    """u, v or node1, node2 is a header, but it is also an edge of a graph with such vertices."""
    row = table.rows[index]
    names = [row[end] for end in ends]
    if (
        _word(names[0]) == "from"
        or not vertices.intersection(names)
        or any(_word(cell) in _LENGTHS for cell in row)
    ):
        return True
    if len(row) == 3 and _word(row[2]) not in _SHORT_LENGTHS:
        return False
    raise FormatError(
        f"Row {table.numbers[index]}, {shown(', '.join(row))}, could be a header or an edge. If it is a "
        "header, rename its columns from and to; if it is an edge, put such a header above it."
    )


def _has_header_next(rows: list[list[str]], index: int) -> bool:
    """A title such as "Roads from A to B" has the words of a header, but one follows it."""
    following = rows[index + 1 : index + 2]
    return bool(following) and following[0] != rows[index] and _is_plain_header(following[0])


def _has_header_below(rows: list[list[str]], index: int) -> bool:
    is_edge = len(rows[index]) > 1 and all(map(is_number, rows[index][:2]))
    return not is_edge and any(map(_is_plain_header, rows[index + 1 : _MOST_TITLE_ROWS]))


def _is_plain_header(row: list[str]) -> bool:
    """Whether `row` is a header by its own words, whatever the vertices are called."""
    ends = end_columns(row)
    if ends is None:
        return False
    stem = _NOUNS.sub("", _word(row[ends[0]]))
    return stem == "from" or (len(stem) > 1 and len(row) != 3) or any(_word(cell) in _LENGTHS for cell in row)


def _stands_apart(row: list[str], below: list[list[str]]) -> bool:
    """Whether `row` has one cell, or words where the last rows all have numbers."""
    if not below:
        return False
    if sum(map(bool, row)) == 1:
        return True
    if all(map(is_number, row[:2])) or (len(row) == len(below[-1]) == 3 and is_number(row[2])):
        return False
    sample = below[-min(50, (len(below) + 1) // 2) :]
    if not any(map(is_number, row[:2])) and all(is_number(cell) for edge in sample for cell in edge[:2]):
        return True
    return not any(map(is_number, row[2:3])) and all(len(edge) == 3 and is_number(edge[2]) for edge in sample)


def _headed(table: CellTable, index: int, ends: tuple[int, int], options: LengthOptions) -> Columns:
    header = table.rows[index]
    if any(_word(header[end]) in _LENGTHS for end in ends):
        raise _unknown_ends(header)
    others = {column: _word(cell) for column, cell in enumerate(header) if column not in ends}
    if _numbered_columns(header)[:1] == [1] and others.get(0) in ("e", "x"):  # R reads an empty corner as X
        others[0] = "edge"
    length = _length_column(header, others, options.named())
    is_conductance = options.conductance is not None or (
        length is not None and options.length is None and others[length] == "conductance"
    )
    unused = [header[column] for column in others if column != length and header[column]]
    notes = [
        *_title_note(table.rows[:index]),
        f"The ends are the columns {listed(header[end] for end in ends)}.",
    ]
    if 0 in others and not header[0]:
        notes.append("The first column names the rows.")
    if length is not None:
        origin = "the inverses of the column" if is_conductance else "the column"
        notes.append(f"Lengths are {origin} {shown(header[length])}.")
    if unused:
        notes.append(f"These columns were not used: {listed(unused)}.")
    return Columns(index + 1, *ends, length, len(header), is_conductance, tuple(notes), has_header=True)


def _length_column(header: list[str], others: dict[int, str], named: str | None) -> int | None:
    if named is not None:
        found = [c for c in others if header[c] == named] or [c for c in others if others[c] == _word(named)]
        if not found:
            known = did_you_mean(named, header) or f" The columns are {listed(header)}."
            raise OptionError(f"There is no column {shown(named)} beside the ends.{known}")
    else:
        choices = (
            [c for c in others if others[c] == word] for word in (*_LENGTHS, "conductance", *_SHORT_LENGTHS)
        )
        found = next(filter(None, choices), []) or [c for c in _numbered_columns(header)[2:] if c in others]
    if len(found) > 1:
        raise FormatError(
            f"The columns {listed(header[c] for c in found)} could each hold the lengths. Keep one."
        )
    if found:
        return found[0]
    if unclear := [header[c] for c, word in others.items() if not _REMARKS.fullmatch(word)]:
        name = unclear[0]
        raise FormatError(
            f"It is not clear whether the column {shown(name)} holds the lengths. If it does, head it "
            f"length or pass length={name[:40]!r}; if not, remove it. Put # before a title."
        )
    return None


def _title_note(rows: list[list[str]]) -> list[str]:
    return [f"Skipped as a title: {listed(' '.join(filter(None, row)) for row in rows)}."] if rows else []
