"""Spellings that people try, each with the statement that was probably meant.

A mend is offered only for a statement that was refused, and only if the mend itself can be read.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from pmg_magic.algebra.syntax.lexer import EDGE_SIGN
from pmg_magic.sources.catalog.families import FAMILIES

#: Options have no space after their dashes. Only words with a hyphen or of some length are taken for one.
OPTION = r"(?:--|—)(?:at\b|[a-z]{4}[a-z-]*|per-length)|-o\b"
_FAMILY_CALL = rf"(?:{'|'.join(FAMILIES)}|stable_graphs)\s*\("

_LONGEST = 200  # characters; a longer statement would make no readable message
_NAME = r"[^\W\d][\w']*"
_VERTEX = r"""(?:[\w']+|"[^"]*")"""
_SIGN = rf"\s*(?:{EDGE_SIGN})\s*"
_SUM = rf"(?P<others>[^=]+?)\s*\+\s*(?:(?P<factor>[0-9]+)\s*\*?\s*)?(?P<name>{_NAME})"
_COMPUTED = r"[+*]|\b[0-9]+[a-z]\b"
_PATH = rf"{_VERTEX}(?:{_SIGN}{_VERTEX})+"


class Mend(NamedTuple):
    reason: str
    statement: str
    remark: str = ""

    @property
    def message(self) -> str:
        return f"{self.reason} Write `{self.statement}`. {self.remark}".rstrip()


class _Slip(NamedTuple):
    pattern: str
    meant: str | Callable[[re.Match[str]], str]  # a template for the pattern's groups, or a function
    reason: str
    remark: str = ""


def _solved(equation: re.Match[str]) -> str:
    others, factor, name, total = equation.group("others", "factor", "name", "total")
    terms = [term.strip() for term in others.split("+")]
    is_plain_sum = not re.search(r"[-−–(){}]", others)
    rest = " - ".join([total, *terms]) if is_plain_sum else f"{total} - ({others})"
    return f"let {name} = ({rest})/{factor}" if factor else f"let {name} = {rest}"


def _bracketed_vertices(edges: re.Match[str]) -> str:
    ends = [end.strip() for end in re.split(EDGE_SIGN, edges[1])]
    variables = {name for end in ends if re.search(_COMPUTED, end) for name in re.findall(_NAME, end)}
    computed = [
        f"({end})" if end in variables or (re.search(_COMPUTED, end) and end[0] != "(") else end
        for end in ends
    ]
    return " -- ".join(computed) + (f" {edges[2]}" if edges[2] else "")


def _with_length(edge: re.Match[str]) -> str:
    return f"{edge['tail']} -- {edge.groupdict().get('head', edge['tail'])}" + (
        f" : {edge['length']}" if edge["length"] else ""
    )


def _python_range(loop: re.Match[str]) -> str:
    first, stop, step = int(loop["first"] or 0), int(loop["stop"]), int(loop["step"] or 1)
    return f"for {loop['name']} in {first}..{stop - 1}" + (f" by {step}" if loop["step"] else "")


_POLARIZATION = "The genus of a vertex is its value of q."
_RANGE = "A range is written with its two ends, which are both included."
_COLON = "An edge is written p -- q : LENGTH."
_STEP = "A range is written with its two ends, and its step follows `by`."
_TWO_LOOPS = "Each variable has its own values, with a comma before the next variable."
_OWN_STATEMENT = "A `for` is a statement of its own."
_EQUATION = "An equation is not solved for you: give one symbol its value."
_PER_LENGTH = "For the invariants at total length 1, --per-length is enough."
_ROWS = "That makes a graph for each value. For an edge for each, put the `for` after the edge."
_SLIPS = (
    _Slip(
        r"(?:(?:q|g|w|genus|weight)(?:\s*[\[(]|\s+)|(?:q|genus)_\{?)([^=\[\](){}]+?)[\])}]?\s*[=:](.+)",
        r"q(\1) =\2",
        _POLARIZATION,
    ),
    _Slip(
        r"q\(([^()]+)\)\s*=\s*q\(([^()]+)\)\s*=(.+)",
        r"q(\1, \2) =\3",
        "A value of q cannot refer to another one.",
    ),
    _Slip(r"(q\(.+?\)\s*=.+?)\s+(?:and\s+)?(q\(.+)", r"\1, \2", "Values of q have commas between them."),
    _Slip(r"(.*)\b(ln|log|sqrt)\s+([0-9.]+)(.*)", r"\1\2(\3)\4", "A function needs brackets."),
    _Slip(r"q\s*=(.+)", r"q(*) =\1", "q needs its vertices, or * for all of them."),
    _Slip(
        rf"loop\s*\(\s*(?P<tail>{_VERTEX})\s*(?:,\s*(?P<length>.+))?\)",
        _with_length,
        "A loop is an edge from a vertex to itself.",
    ),
    _Slip(
        rf"loop\s+(?:at\s+)?(?P<tail>{_VERTEX})\s*(?::\s*(?P<length>.+))?",
        _with_length,
        "A loop is an edge from a vertex to itself.",
    ),
    _Slip(
        rf"(?:add_)?edge\s*\(\s*(?P<tail>{_VERTEX})\s*,\s*(?P<head>{_VERTEX})\s*(?:,\s*(?P<length>.+))?\)",
        _with_length,
        "An edge is written with two dashes.",
    ),
    _Slip(r"edge\s+(.+)", r"\1", "An edge needs no keyword."),
    _Slip(
        rf"(?P<tail>{_VERTEX})\s+[-—–]+\[?(?P<length>[^-—–\s\[\]]+)\]?[-—–]+>?\s+(?P<head>{_VERTEX})",
        _with_length,
        _COLON,
    ),
    _Slip(
        rf"(?P<tail>{_VERTEX}){_SIGN}(?P<length>[0-9]*[./][0-9]+){_SIGN}(?P<head>{_VERTEX})",
        _with_length,
        _COLON,
    ),
    _Slip(rf"(?P<tail>{_VERTEX})\s+--(?P<length>[0-9./]+)\s+(?P<head>{_VERTEX})", _with_length, _COLON),
    _Slip(
        rf"({_PATH})\s+[x×*]\s*([2-9])",
        lambda edge: "; ".join([edge[1]] * int(edge[2])),
        "Parallel edges are written one by one.",
    ),
    _Slip(rf"({_PATH})(?:\s*=|\s+(?:length|len|weight)\b\s*[=:]?)\s*(.+)", r"\1 : \2", _COLON),
    _Slip(rf"({_PATH})\s*\[(?:(?:length|len|weight|label)\s*=)?\s*\"?([^\"]+)\"?\]", r"\1 : \2", _COLON),
    _Slip(rf"({_PATH})\s+(?!x\s*\d|for\b)([\w(.][^:]*)", r"\1 : \2", _COLON),
    _Slip(
        rf"(?![^:]*_)(?=[^:]*(?:{_COMPUTED}))([\w\s+*()]++(?:(?:{EDGE_SIGN})[\w\s+*()]++)+)(:.+)?",
        _bracketed_vertices,
        "A computed vertex needs brackets, and a name such as 2a needs quotes.",
        "For an edge for each i, end the statement with `for i in 1..5`.",
    ),
    _Slip(rf"({_FAMILY_CALL}.+?|read\b.+?)\s+(for\s+{_NAME}\s+in\b.+)", r"\2; \1", _OWN_STATEMENT),
    _Slip(
        rf"{_PATH}.*,\s*{_PATH}.*",
        lambda edges: re.sub(rf",\s*(?={_PATH})", "; ", edges[0]),
        "Put one statement a line, or ; between statements.",
    ),
    _Slip(
        rf"(?:graph\s+)?({_NAME})\s*:?=\s*({_FAMILY_CALL}.*)",
        r"graph \1; \2",
        "`graph` gives a graph its name.",
    ),
    _Slip(rf"(?:let\s+)?{_SUM}\s*==?\s*(?P<total>[^=]+)", _solved, _EQUATION, _PER_LENGTH),
    _Slip(rf"(?P<total>[0-9./]+)\s*==?\s*{_SUM}", _solved, _EQUATION, _PER_LENGTH),
    _Slip(
        rf"(?!(?:ell|ℓ|length|genus)\b)({_NAME})\s*:?=\s*(.+)",
        r"let \1 = \2",
        "A name for an expression needs `let`.",
    ),
    _Slip(
        rf"for\s+({_NAME})\s*(?:=|\bin\b|\bfrom\b)\s*(.+?)\s*(?:\bto\b|\.\.)\s*(.+)",
        r"for \1 in \2..\3",
        _RANGE,
    ),
    _Slip(rf"for\s+({_NAME})\s*(?:=|\bin\b)\s*(\w+)\s*:\s*(\w+)", r"for \1 in \2..\3", _RANGE),
    _Slip(r"(for\s.+\.\..+?)[\s,]+(?:in\s+)?(?:steps?|by)(?:\s+of\b|\s*=)?\s*(.+)", r"\1 by \2", _STEP),
    _Slip(
        r"(for\s+\S+\s+in)\s+([0-9]+),\s*([0-9]+),\s*(?:\.\.\.?|…),?\s*([^.].*)",
        lambda loop: f"{loop[1]} {loop[2]}..{loop[4]} by {int(loop[3]) - int(loop[2])}",
        _STEP,
    ),
    _Slip(
        r"(for\s+\S+\s+in)\s+([0-9]+),\s*([0-9]+),\s*(?:\.\.\.?|…)",
        lambda loop: f"{loop[1]} {loop[2]}.. by {int(loop[3]) - int(loop[2])}",
        "A range with no end is written with its start, and its step follows `by`.",
    ),
    _Slip(rf"for\s+({_NAME})\s*(?:>=|≥)\s*([0-9]+)", r"for \1 in \2..", "The values of a `for` follow `in`."),
    _Slip(rf"(for\s.+?)\s+(?:and|for)\s+({_NAME}\s+in\b.+)", r"\1, \2", _TWO_LOOPS),
    _Slip(rf"for\s+({_NAME}),\s*({_NAME})\s+in\s+([^,]+)", r"for \1 in \3, \2 in \3", _TWO_LOOPS),
    _Slip(r"(for\s[^:]+):\s*(.+)", r"\1; \2", _OWN_STATEMENT, _ROWS),
    _Slip(rf"for\s+({_NAME})\s*=\s*(.+)", r"for \1 in \2", "The values of a `for` follow `in`."),
    _Slip(
        rf"for\s+(?P<name>{_NAME})\s+in\s+range\((?:(?P<first>[0-9]+),\s*)?(?P<stop>[0-9]+)"
        r"(?:,\s*(?P<step>[0-9]+))?\):?",
        _python_range,
        _RANGE,
    ),
)


def mends(statement: str) -> Iterator[Mend]:
    """What `statement` may have meant, the likeliest first.

    >>> next(mends("a + b + c = 1")).statement
    'let c = 1 - a - b'
    """
    if len(statement) > _LONGEST:
        return
    for pattern, meant, reason, remark in _SLIPS:
        if found := re.fullmatch(pattern, statement, re.IGNORECASE):
            yield Mend(reason, found.expand(meant) if isinstance(meant, str) else meant(found), remark)


def family_in_heading(name: str | None) -> str:
    """What to say of `graph G = complete(4)`, or nothing."""
    pattern = rf"(?:(.*?)\s*(?::=|[=:\s])\s*)?({_FAMILY_CALL}.*\)|\$\w+)"
    found = re.fullmatch(pattern, (name or "")[:_LONGEST], re.IGNORECASE)
    if not found:
        return ""
    title = found[1] or found[2].partition("(")[0].lstrip("$")
    return Mend("All that follows `graph` is read as its name.", f"graph {title}; {found[2]}").message


def split_at_options(statement: str) -> tuple[str, str]:
    """What stands before the magic's options in a statement, and those options, if there are any."""
    if magic := re.match(r"%%?pmgraph\b", statement):
        statement = statement[magic.end() :].strip()
    found = re.search(rf"(?:^|\s)(?:{OPTION})", statement)
    return (statement[: found.start()], statement[found.start() :].strip()) if found else (statement, "")


def misplaced_options(options: str) -> str:
    return f"Options go on the cell's first line, not in its body. Write `%%pmgraph {options}` there."
