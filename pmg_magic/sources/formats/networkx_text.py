"""The files of networkx's write_edgelist and write_adjlist, whose names have no quotation marks."""

from __future__ import annotations

import re

from pmg_magic.base.errors import FormatError, caution
from pmg_magic.base.wording import shown
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import LengthOptions

from .neighbours import from_neighbours
from .numerals import plain_numerals
from .sage_text import read_edges

_TUPLE = r"\w*\((?=[^()]*[,(])(?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
_ATTRIBUTES = re.compile(r"([^\[{].*?)([ \t,;|])(\{(?:['\"0-9].*)?\})(?:\s*#.*)?")
_TUPLE_ROW = re.compile(rf"({_TUPLE}|\w+)([ \t,;|])({_TUPLE}|\w+)(?:\2([^\s,;|]+))?")


def is_edgelist(lines: list[str]) -> bool:
    """Whether the lines end in attributes, or have tuples for ends. Other lists are plain tables."""
    first = lines[0] if lines else ""
    if (
        (found := _ATTRIBUTES.fullmatch(first))
        and found[2] in found[1]
        and not re.search('["=]|--', found[1])
    ):
        return first[-1] == "}" or "#" in first
    rows = [_TUPLE_ROW.fullmatch(plain_numerals(line)) for line in lines[:50]]
    return all(rows) and any(row and "(" in (row[1][0], row[3][0]) for row in rows)


def read_edgelist(text: str, options: LengthOptions) -> GraphData:
    lines = [line for line in map(str.strip, plain_numerals(text).split("\n")) if line]
    data = read_edges([_row(line) for line in lines if line[0] != "#"], options, "a networkx edge list")
    hidden = [line for line in lines if re.match(r"#\S", line) and _ATTRIBUTES.fullmatch(line)]
    if not hidden:
        return data
    return data.noting(
        caution(
            f"{shown(hidden[0])} was skipped as a comment, but may be an edge at a vertex whose name begins "
            "with #. Rename the vertex, or put a space after the # of a comment."
        )
    )


def _row(line: str) -> list[str]:
    if found := _ATTRIBUTES.fullmatch(line):
        mark = re.escape(found[2])
        ends, rest = re.findall(rf"{_TUPLE}(?={mark}|$)|[^{mark}]+", found[1]), [found[3]]
    elif found := _TUPLE_ROW.fullmatch(line):
        ends, rest = [found[1], found[3]], [found[4]] if found[4] else []
    else:
        words = line.split(None, 2)
        ends, rest = words[:2], words[2:]
    if len(ends) != 2:
        raise FormatError(
            f"It is not clear which are the two ends in {shown(line)}. If names hold spaces, "
            'write the file with delimiter="\\t".'
        )
    ends = [end.strip() for end in ends]
    return [*(end if re.fullmatch("-?[0-9]+", end) else f'"{end}"' for end in ends), *rest]


def read_adjlist(text: str) -> GraphData:
    rows = [
        row for line in text.split("\n") if (row := re.findall(rf"{_TUPLE}|[^\s,]+", line.partition("#")[0]))
    ]
    if "{" in text or len({row[0] for row in rows}) < len(rows):
        raise FormatError(
            "This is not one row of neighbours for each vertex, as networkx's write_adjlist gives. Load it "
            'with networkx.read_multiline_adjlist, or add kind="edges" if its rows are edges.'
        )
    return from_neighbours({row[0]: row[1:] for row in rows}, "networkx's lists of neighbours")
