"""Cluster pictures as text, such as (* * (* *)_1/2)_0, and as the LMFDB's labels, such as c4c2_1~2_0."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.syntax.expressions import Expression, ExpressionParser, Names, Vocabulary, read_number
from pmg_magic.algebra.syntax.lexer import Tokens, read_statement
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import DescriptionError, InvalidLengthError, Location, explaining
from pmg_magic.base.limits import enforce

from .clusters import Cluster

PICTURE_MEND = "Write a picture such as ((* *)_2 (* * *)_1/2 *)_0, or an LMFDB label such as c4c2_1~2_0."

_BLANK = re.compile(r"[\s,]*")
_ROOT = re.compile(r"[*●•∙⋆∗]")
_BARE_DEPTH = re.compile(r"\\[dt]?frac\{[^{}]*\}\{[^{}]*\}|[-−]?[$\\]?[\w.']+(?:/\$?[\w.']+)?")
_LOW_DIGITS = re.compile("[₀-₉]+")
_LABEL_OPENING = re.compile("c([0-9]{0,9})")
_LABEL_CLOSING = re.compile("_(-?)([0-9]+)(?:~(0*[1-9][0-9]*))?")


class TypedCluster(NamedTuple):
    """A cluster whose depths have no values yet. A root has no children."""

    children: tuple[TypedCluster, ...] = ()
    depth: Expression | None = None

    def evaluate(self, scope: Names, is_top: bool = True) -> Cluster:
        children = tuple(child.evaluate(scope, is_top=False) for child in self.children)
        if self.depth is None:
            return Cluster(children)
        depth = scalars.exact(self.depth.evaluate(scope))
        if not is_top and scalars.sign(depth) in (0, -1):
            raise InvalidLengthError(
                f"This depth is {mention(depth)}, but an inner depth is relative, and so positive. "
                "Give by how much the cluster is deeper than the one around it.",
                at=self.depth.location,
            )
        return Cluster(children, depth)


def read_picture(
    line: str, start: int, number: int | None, vocabulary: Vocabulary
) -> tuple[TypedCluster, int]:
    """The picture that starts at `start`, and where it ends."""
    reader = _Reader(line, start, number, vocabulary)
    reader.take(_BLANK)
    first = reader.position
    if not line.startswith(("(", "c"), first):
        raise reader.error(f"This is not a cluster picture. {PICTURE_MEND}")
    with explaining(at=Location(line, first, len(line), number)):
        top = reader.labelled(0) if line[first] == "c" else reader.bracketed(0)
    if reader.roots < 3:
        raise reader.error("A picture of two roots has genus 0. Give at least three.", first)
    return top, reader.position


class _Reader:
    def __init__(self, line: str, position: int, number: int | None, vocabulary: Vocabulary) -> None:
        self.line, self.position, self._number, self._vocabulary = line, position, number, vocabulary
        self.roots = 0

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.line, self.position)
        if found:
            self.position = found.end()
        return found

    def error(self, message: str, start: int | None = None) -> DescriptionError:
        stretch = (self.position, self.position + 1) if start is None else (start, self.position)
        return DescriptionError(message, at=Location(self.line, *stretch, self._number))

    def _at(self, *signs: str) -> bool:
        return self.line.startswith(signs, self.position)

    def bracketed(self, level: int) -> TypedCluster:
        _enforce_nesting(level)
        start, children = self.position, []
        self.position += 1
        while self.take(_BLANK) and not self._at(")"):
            if self._at("("):
                children.append(self.bracketed(level + 1))
            elif self.take(_ROOT):
                children += self._roots(1)
            else:
                raise self.error(
                    "Expected a root *, a cluster (…) or a closing bracket. A depth follows its bracket at "
                    "once, as in (* *)_1/2, and a longer one needs braces, as in (* *)_{a + 1}."
                )
        self.position += 1
        depth = self._depth()
        if depth is None and level:
            raise self.error(
                "This inner cluster has no depth. Give its relative depth, as in (* *)_1.", start
            )
        return self._cluster(children, depth, start)

    def labelled(self, level: int) -> TypedCluster:
        """c opens a cluster, a number counts its single roots, and _ with its depth closes it."""
        _enforce_nesting(level)
        start, opening = self.position, self.take(_LABEL_OPENING)
        assert opening
        children = self._roots(int(opening[1] or 0))
        while self._at("c"):
            children.append(self.labelled(level + 1))
        closing = self.take(_LABEL_CLOSING)
        if not closing:
            raise self.error(f"Expected the depth that closes a cluster, such as _1~2. {PICTURE_MEND}")
        depth = read_number(closing[2]) / read_number(closing[3] or "1")
        return self._cluster(children, self._constant(-depth if closing[1] else depth, closing), start)

    def _roots(self, count: int) -> list[TypedCluster]:
        self.roots += count
        enforce("degree", self.roots, "The picture has too many roots", "Take a smaller one.")
        return [TypedCluster()] * count

    def _cluster(self, children: list[TypedCluster], depth: Expression | None, start: int) -> TypedCluster:
        if len(children) < 2:
            raise self.error("A cluster holds at least two roots or smaller clusters. Add one.", start)
        return TypedCluster(tuple(children), depth)

    def _constant(self, value: fmpq, typed: re.Match[str]) -> Expression:
        return Expression(lambda _: value, (), Location(self.line, *typed.span(), self._number))

    def _depth(self) -> Expression | None:
        if low := self.take(_LOW_DIGITS):
            return self._constant(read_number(unicodedata.normalize("NFKC", low[0])), low)
        if self._at("^"):
            raise self.error("The sign of a cluster does not change the graph. Leave it out.")
        if not self._at("_"):
            return None
        self.position += 1
        start = self.position
        if self._at("{", "("):
            self._skip_group()
        elif not self.take(_BARE_DEPTH):
            raise self.error("Expected a depth, such as 2, 1/2, a or {a + 1}.")
        found, _ = read_statement(self.line[: self.position], start, self._number)
        tokens = Tokens(found.tokens, self.line, self._number)
        depth = ExpressionParser(tokens, self._vocabulary).parse()
        tokens.expect_end("Write a depth such as 2, 1/2, a or {a + 1}.")
        return depth

    def _skip_group(self) -> None:
        open_brackets = 0
        for position in range(self.position, len(self.line)):
            open_brackets += (self.line[position] in "{(") - (self.line[position] in "})")
            if not open_brackets:
                self.position = position + 1
                return
        raise self.error("This bracket is never closed. Close it after the depth.")


def _enforce_nesting(level: int) -> None:
    enforce("nesting", level, "The clusters are nested too deeply", "Take a smaller picture.")
