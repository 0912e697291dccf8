"""Graphs from a file. One table says how each format is recognized, and how it is read."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Set
from typing import NamedTuple, TypeAlias

from pmg_magic.base.errors import (
    FormatError,
    LimitError,
    OptionError,
    PMGraphError,
    caution,
    did_you_mean,
    explaining,
)
from pmg_magic.base.wording import shown
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.objects.attributes import LengthOptions

from . import lookalikes
from .brackets import BLANK
from .decoding import decode, read_bytes, to_path
from .delimited import split_table
from .gml import read_gml
from .graphml import read_graphml
from .headings import header_ends
from .json_format import read_json
from .keywords import MATRIX_KINDS
from .matrix_market import BANNER, read_matrix_market
from .matrix_text import SURELY_MATRIX
from .nauty import is_code, read_codes
from .nauty_text import LISTG_HEADING, is_multig, read_listg, read_multig
from .neighbours import read_neighbours
from .networkx_text import is_edgelist, read_adjlist, read_edgelist
from .pasted import read_pasted_matrix
from .several import numbered
from .tables import read_table
from .workbooks import read_workbook


class File(NamedTuple):
    """A file's text, and what the user said about it."""

    text: str
    lines: list[str]  # those that are neither blank nor comments
    ending: str
    kind: str | None
    options: LengthOptions
    mentioned: Set[str]


#: Gives the graphs, or None for a description, which the caller is to parse.
Reader: TypeAlias = Callable[[File], list[GraphData] | None]


class Format(NamedTuple):
    """The ending or the shape settles that a file is in this format. A likeness is only worth a warning."""

    name: str
    endings: str = ""
    shape: Callable[[File], object] = lambda file: False
    read: Reader | None = None
    mend: str = ""  # for a format that is not read, or of which there is only a likeness
    likeness: Callable[[lookalikes.Rows], bool] = lambda rows: False
    kinds: tuple[str, ...] = ("edges",)  # the values of kind= that it takes
    has_columns: bool = False  # whether any other kind= overrules it, and has the file read as a table
    has_attributes: bool = False  # whether length= applies


def _starts(pattern: str | re.Pattern[str]) -> Callable[[File], object]:
    return lambda file: re.match(pattern, file.text)


def _has_line(pattern: str) -> Callable[[File], object]:
    return lambda file: re.search(f"(?m)^{pattern}", file.text[:10_000])


def _is_description(file: File) -> bool:
    # A title can look like anything, but the last line of a table is a row.
    lines = [line for line in file.lines if line[0] != "%"] or [""]
    last = re.sub('"[^"]*"', "x", lines[-1]).partition("#")[0]
    if file.ending in (".csv", ".tsv", ".tab") and re.search("[,;\t]", last):
        return False
    is_pasted = _PASTED.match(lines[0]) or is_code(lines[0]) or lines[0] in MATRIX_KINDS
    is_family = len(lines) == 1 and last.strip().isidentifier()
    return bool(is_pasted or is_family or _STATEMENT.search(last) or SURELY_MATRIX.match(file.text))


def _is_neighbours(file: File) -> bool:
    # Titles can have colons too, and statements may follow pasted rows.
    last = "".join(file.lines[-1:])
    return bool(re.match(_NEIGHBOURS, file.text) and re.search("[:;>]", last) and not _STATEMENT.search(last))


def _whole(file: File, found: tuple[list[GraphData], int] | None) -> list[GraphData]:
    graphs, end = found or ([], 0)
    if not graphs or not re.compile(rf";?{BLANK}").fullmatch(file.text, end):
        raise FormatError(
            f"{shown(file.text[end:].strip())} does not fit what precedes it. Mend or remove it."
        )
    return graphs


def _read_description(file: File) -> list[GraphData] | None:
    if file.kind is None or file.kind not in MATRIX_KINDS:
        return None
    data, end = read_pasted_matrix(file.kind, file.text)
    return _whole(file, ([data], end))


def _read_table(file: File) -> list[GraphData]:
    """A table, with a warning for each other format that it may be in."""
    blocks = re.split(r"\n\s*\n", file.text.strip()) if file.kind in MATRIX_KINDS else []
    if blocks[1:] and all(len(b.split()) == (b.count("\n") + 1) ** 2 > 1 for b in blocks):  # several matrices
        return numbered(lambda block: read_table(split_table(block), file.kind, file.options), blocks)
    table = split_table(file.text)
    rows = table.rows if file.kind is None else []
    doubts = [f"{other.name}. {other.mend}" for other in _FORMATS if rows and other.likeness(rows)]
    settle = 'If the rows are edges, add kind="edges".'
    warnings = [caution(f"This was read as edges, but may be {doubt} {settle}") for doubt in doubts[:1]]
    try:
        return [read_table(table, file.kind, file.options, if_headless=warnings)]
    except PMGraphError as error:
        if doubts and not isinstance(error, LimitError) and not header_ends(table.rows[0]):
            raise FormatError(f"This seems to be {doubts[0]} As a list of edges it fails: {error}") from None
        raise


_KINDS = ("edges", *MATRIX_KINDS)
_PASTED = re.compile(
    r"[\[{]|\(\[|(?:\w*Graph|UndirectedEdge|\w*View|[Mm]atrix|array)[\[(]"
    rf"|(?i:(?:{'|'.join(MATRIX_KINDS)})(?: +matrix)?)\s*(?:[-\[{{(0-9\\|]|\w+\()"
)
_STATEMENT = re.compile(
    r"--|->|[—–↔→⟷]|−−|=|^\S+ +[-−] "
    r"|^\s*(?:\$|\w+\s*\(.*\)[\s;]*+$|(?:let|for|vertex|graph|read|laplacian|intersection)\s)",
    re.IGNORECASE,
)
_NEIGHBOURS = (
    rf"{BLANK}(?:\w+ *:[ \t]*\[?[\w ,\t]*+\]?[;\s]*+(?:\w+ *:|\Z)|[0-9]+ :[0-9\s]*;"
    r"|(?:(?:Multi)?[Gg]raph\s+)?Vertex +Neighbours\s+[0-9\s]+;|(?:\w+ *:= *)?Graph *<)"
)
_DOT = r"(?:strict +)?(?:di)?graph(?: +\S+)?\s*\{"
_FORMATS = (
    Format(
        "GraphML",
        ".graphml",
        _starts(r"\s*<(?:\?xml|graphml|!--|!DOCTYPE)"),
        lambda file: read_graphml(file.text, file.options, file.mentioned),
        has_attributes=True,
    ),
    Format(
        "GML",
        ".gml",
        _starts(rf'{BLANK}(?:(?:Creator|Version|(?i:comment))\s+(?:"[^"]*"|\S+){BLANK})*+graph{BLANK}\['),
        lambda file: [read_gml(file.text, file.options, file.mentioned)],
        has_attributes=True,
    ),
    Format(
        "JSON",
        "",
        lambda file: (
            re.match(r'\s*\{\s*"(?:[^"\\]|\\.)*+"\s*:', file.text)
            or (file.ending == ".json" and not file.text.lstrip().startswith("["))
        ),
        lambda file: read_json(file.text, file.options),
        has_attributes=True,
    ),
    Format("graph6", ".g6 .s6 .d6 .graph6 .sparse6", read=lambda file: read_codes(file.text.split("\n"))),
    Format(
        "Matrix Market",
        shape=_starts(BANNER),
        read=lambda file: [read_matrix_market(file.text, file.kind)],
        kinds=_KINDS,
    ),
    Format(
        "Matrix Market without its banner",
        ".mtx",
        mend="Put %%MatrixMarket matrix coordinate real symmetric, or the like, in its first line.",
        likeness=lookalikes.like_matrix_market,
        kinds=(),
        has_columns=True,
    ),
    Format(
        "listg's output",
        shape=_starts(rf"{LISTG_HEADING.pattern}[\s0-9:;]*+(?:Graph|\Z)"),
        read=lambda file: read_listg(file.text),
        kinds=("adjacency",),
    ),
    Format(
        "multig's output",
        shape=lambda file: is_multig(file.text) and not _is_description(file),
        read=lambda file: _whole(file, read_multig(file.text)),
        kinds=(),
        has_columns=True,
    ),
    Format(
        "lists of neighbours",
        shape=_is_neighbours,
        read=lambda file: _whole(file, read_neighbours(file.text)),
        kinds=("adjacency",),
        has_columns=True,
    ),
    Format(
        "networkx's lists of neighbours",
        ".adjlist",
        _starts(r"#.*\n# GMT "),
        lambda file: [read_adjlist(file.text)],
        kinds=("adjacency",),
        has_columns=True,
    ),
    Format(
        "a networkx edge list",
        shape=lambda file: is_edgelist(file.lines),
        read=lambda file: [read_edgelist(file.text, file.options)],
        has_attributes=True,
    ),
    Format(
        "Graphviz's DOT",
        shape=_has_line(rf"{_DOT}(?:\s|.*\}}\s*\Z)"),
        mend="Convert it with Graphviz's gv2gml -o graph.gml, and read that.",
    ),
    Format(
        "DIMACS",
        shape=_has_line(r"p \w+ [0-9]+ [0-9]+ *$"),
        mend="Keep the lines of edges, without their e.",
        likeness=lookalikes.like_dimacs,
    ),
    Format(
        "Pajek",
        shape=_has_line(r"\*(?i:vertices)"),
        mend="Load it with networkx.read_pajek, and use PMGraph.from_networkx.",
    ),
    Format("LEDA", shape=_has_line(r"LEDA\.GRAPH"), mend="Write its edges as rows of from, to, length."),
    Format(
        "a bipartite graph of KONECT",
        shape=_starts(r"% bip\b"),
        mend="Its columns are numbered separately: rename the vertices of one, and remove line 1.",
    ),
    Format(
        "TGF",
        ".tgf",
        mend="Delete the list of vertices down to the #, and save the edges below it as .txt.",
        likeness=lookalikes.like_tgf,
        kinds=(),
        has_columns=True,
    ),
    Format(
        "LGL",
        ".lgl",
        mend='Convert it with igraph.Graph.Read_Lgl(…).write_ncol("edges.txt"), and read that.',
        likeness=lookalikes.like_lgl,
        kinds=(),
        has_columns=True,
    ),
    Format(
        "SIF",
        ".sif",
        mend="Give each edge a row without the type between its ends, and save that as .txt.",
        likeness=lookalikes.like_sif,
        kinds=(),
        has_columns=True,
    ),
    Format(
        "METIS",
        ".metis",
        mend='Add kind="adjacency"; or, if it has weights, write it as rows of from, to, length.',
        likeness=lookalikes.like_metis,
        kinds=(),
        has_columns=True,
    ),
    Format(
        "rows of neighbours", mend='For those, add kind="adjacency".', likeness=lookalikes.like_neighbours
    ),
    Format(
        "a table whose first column names the rows",
        mend="For that, give it the header edge, from, to.",
        likeness=lookalikes.like_named_rows,
    ),
    Format("a description", ".pmg", _is_description, _read_description, kinds=_KINDS),
    Format(
        "a table",
        shape=lambda file: len(file.text.split(None, 1)) != 1 or re.search("[,;|]", file.text),
        read=_read_table,
        kinds=_KINDS,
        has_attributes=True,
    ),
)
_FOREIGN_BYTES = {
    (
        b"\xd0\xcf\x11\xe0",
    ): "an old or protected Excel workbook. Save it as .xlsx without a password, or as CSV",
    (b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ"): "compressed. Unpack it first",
    (b"\x93NUMPY",): "a NumPy array. Load it with numpy.load, and pass the array",
}


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding was guessed."""
    file = to_path(path)
    content = read_bytes(file)
    with explaining(shown(file.name)):
        return decode(content, encoding)


def read_graphs(
    path: str | os.PathLike[str],
    *,
    kind: str | None = None,
    length: str | None = None,
    conductance: str | None = None,
    encoding: str | None = None,
    mentioned: Set[str] = frozenset(),
) -> list[GraphData] | None:
    """The graphs of a file, or None if it is a description, which the caller is to parse.

    `kind` says what a table holds: "edges" or a kind of matrix. `length` or `conductance` names a column or
    an attribute. `mentioned` are the vertices that statements go on to name.
    """
    if kind is not None and (kind := str(kind).lower()) not in _KINDS:
        raise OptionError(
            f"{shown(kind)} is no kind of table.{did_you_mean(kind, _KINDS)} Give {', '.join(_KINDS)}."
        )
    file, options = to_path(path), LengthOptions(length, conductance)
    content = read_bytes(file)
    with explaining(shown(file.name)):
        if content.startswith(b"PK\x03\x04"):
            return read_workbook(content, kind, options)
        for marks, advice in _FOREIGN_BYTES.items():
            if content.startswith(marks):
                raise FormatError(f"This file is {advice}.")
        text, notes = decode(content, encoding)
        lines = [line for line in map(str.strip, text.split("\n")) if line and line[0] != "#"]
        graphs = _read(File(text, lines, file.suffix.lower(), kind, options, mentioned))
    return graphs and [data.noting(*notes) for data in graphs]


def _read(file: File) -> list[GraphData] | None:
    found = _format_of(file)
    if found.read is None:
        otherwise = ' If its rows are edges after all, add kind="edges".' if found.has_columns else ""
        raise FormatError(f"This file is {found.name}, which is not read. {found.mend}{otherwise}")
    if file.kind is not None and file.kind not in found.kinds:
        raise OptionError(
            f'This file is {found.name}, to which kind="{file.kind}" does not apply. Leave it out.'
        )
    if not found.has_attributes:
        file.options.refuse(found.name)
    return found.read(file)


def _format_of(file: File) -> Format:
    possible = [f for f in _FORMATS if not f.has_columns or file.kind is None or file.kind in f.kinds]
    # The ending of a format that is read comes first. After that, the table's order decides.
    found = next((f for f in possible if f.read and file.ending in f.endings.split()), None) or next(
        (f for f in possible if file.ending in f.endings.split() or f.shape(file)), None
    )
    if found is None:
        raise FormatError(
            f"{shown(file.text.strip())} is in no known format. Give one edge in each row, such as p, q, 2."
        )
    return found
