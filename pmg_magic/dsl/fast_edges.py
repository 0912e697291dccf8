"""Plain edges and q statements read by regular expressions, several times faster than by the grammar.

Whatever these do not match in full is left to the grammar, which gives the same statements.
"""

from __future__ import annotations

import re

from pmg_magic.algebra.conversion import vertex_from_text
from pmg_magic.algebra.syntax.expressions import Expression, Vocabulary, read_number
from pmg_magic.base.errors import Location

from .statements import Edges, Mention, Polarization, Quoted, Statement

_LETTERS = "A-Za-z_À-ÖØ-öø-ɏΑ-ΡΣ-Ωα-ωА-я一-鿿"  # those that the lexer leaves as they are
_VERTEX = rf"""(?![0-9'])[{_LETTERS}0-9']++|[0-9]++|"[!#-~][ !#-~]*+\""""
_SIGN = r"\s*+(?:--|<->|->|[—–]|-\s)\s*+"
_WORD = r"[^\s;#\"'‘“„–]++(?<!\\)"  # with nothing that could hide a ; or depend on the edge's sign
_VALUE = rf"(?P<value>{_WORD}(?:\s++{_WORD})*+)"
_END = r"\s*+(?:;|#.*|\Z)"
_EDGE = re.compile(rf"(?P<all>(?P<tail>{_VERTEX}){_SIGN}(?P<head>{_VERTEX})(?:\s*+:\s*+{_VALUE})?){_END}")
_Q = re.compile(rf"(?P<all>q\((?P<vertex>{_VERTEX})\)\s*+=\s*+(?P<value>[0-9]{{1,9}})){_END}")
_NUMBER = re.compile(r"([0-9]{1,40}(?:\.[0-9]{1,40})?([eE][-+]?[0-9]{1,2})?)(?:/([1-9][0-9]{0,40}))?")


class Shortcuts:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._values: dict[tuple[bool, str], Expression] = {}  # apart for q, so that an error finds its line

    def match(self, line: str, start: int, number: int | None) -> tuple[Statement, int] | None:
        """The statement at `start`, and where the next one starts."""
        found = _EDGE.match(line, start) or _Q.match(line, start)
        if not found:
            return None
        value = None
        if text := found["value"]:
            value = self._values.get((found.re is _Q, text)) or self._number(found, number)
            if not value:
                return None
        location = Location(line, start, found.end("all"), number)
        if value and found.re is _Q:
            vertex = _mention(found["vertex"]), Location(line, *found.span("vertex"), number)
            return Polarization((vertex,), value, location), found.end()
        return Edges((_mention(found["tail"]), _mention(found["head"])), value, location), found.end()

    def remember(self, line: str, start: int, edges: Edges) -> None:
        """Keep a length that the grammar has read, for the edges that repeat it."""
        found = _EDGE.match(line, start)
        if found and edges.length:
            self._values[False, found["value"]] = edges.length

    def _number(self, found: re.Match[str], number: int | None) -> Expression | None:
        parts = _NUMBER.fullmatch(found["value"])
        if not parts:
            return None
        location = Location(found.string, *found.span("value"), number)
        if parts[2]:
            self._vocabulary.exponents.append((parts[1], location))
        value = read_number(parts[1]) / int(parts[3]) if parts[3] else read_number(parts[1])
        expression = Expression(lambda _: value, (), location)
        self._values[found.re is _Q, parts[0]] = expression
        return expression


def _mention(text: str) -> Mention:
    if text[0] > "9":
        return text
    if text[0] == '"':
        return Quoted(text[1:-1])
    vertex = vertex_from_text(text)
    return vertex if isinstance(vertex, int) else text
