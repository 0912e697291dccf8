"""A description's text as statements. Pasted graphs and matrices may run over several lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from pmg_magic.algebra.syntax.expressions import Vocabulary
from pmg_magic.algebra.syntax.lexer import EDGE_SIGN, Kind, read_statement
from pmg_magic.base.errors import DescriptionError, Location, PMGraphError, explained, take_location
from pmg_magic.sources.formats.keywords import MATRIX_KINDS

from . import calls
from .curve_keywords import CURVE_START
from .fast_edges import Shortcuts
from .grammar import StatementParser
from .mends import mends, misplaced_options, split_at_options
from .plans import Source
from .statements import Edges, GraphHeading, Matrix, Pasted, Statement

LINE_BREAK = re.compile("\r\n?|[\n\x0b\x0c\x85\u2028\u2029]")

_BLANK = re.compile(r"(?:[\s;\ufeff\u200b]|#.*)*+")
_SURROGATE = re.compile("[\ud800-\udfff]")
_NO_EDGE = rf"(?!\s*(?:{EDGE_SIGN}|[-−]\s))"
_HEADING = re.compile(rf"graph(?=[\s;#\"“]|\Z){_NO_EDGE}\s*([^;#]*)", re.IGNORECASE)
_MATRIX = re.compile(rf"({'|'.join(MATRIX_KINDS)})(?:\s+matrix)?(?![\w'-]){_NO_EDGE}\s*[:=]?", re.I | re.A)
_DEFINES_STEP = re.compile(r"\b(?:let|for)\s+step\b", re.IGNORECASE)
# How Magma prints a graph, which starts like a `graph` line and a `vertex` line.
_MAGMA = re.compile(r"(?:(?:Multi)?[Gg]raph\s+)?Vertex +Neighbours\s+[0-9]")
_PYTHON_VARIABLE = re.compile(r"\$(?![$\s]*\\)")  # and not the dollars around LaTeX
_SURELY_FOREIGN = re.compile(r"[\[{:>]|\w*Graph[\[(]")


class Scanner:
    def __init__(self, text: str, vocabulary: Vocabulary, offers_mends: bool = True) -> None:
        self._text, self._vocabulary = LINE_BREAK.sub("\n", text), vocabulary
        self._shortcuts = Shortcuts(vocabulary)
        self._number = 1 if "\n" in self._text.rstrip() else None
        self._line, self._line_start, self._column = self._text.partition("\n")[0], 0, 0
        self._has_edges, self._offers_mends = False, offers_mends
        # Where step is a variable, `10 step` is a product.
        self._step_words = ("by",) if _DEFINES_STEP.search(text) else ("by", "step")

    def __iter__(self) -> Iterator[Statement]:
        if broken := _SURROGATE.search(self._text):
            self._move_to(broken.start())
            message = "This character was damaged in copying or decoding. Type it again."
            raise DescriptionError(message, at=self._up_to(self._column + 1))
        while self._skip_blanks():
            if plain := self._shortcuts.match(self._line, self._column, self._number):
                statement, self._column = plain
                further: list[Statement] = []
            elif special := self._neighbour_lists() or self._heading() or self._matrix() or self._curve():
                statement, further = special, []
            else:
                statement, *further = self._statements()
            if isinstance(statement, Edges):
                self._has_edges = True
            elif isinstance(statement, GraphHeading):
                # An error in a repeated length must point into its own graph.
                self._has_edges, self._shortcuts = False, Shortcuts(self._vocabulary)
            yield statement
            yield from further

    def _skip_blanks(self) -> bool:
        """Move to the start of the next statement, if there is one."""
        blanks = _BLANK.match(self._text, self._line_start + self._column)
        offset = blanks.end() if blanks else len(self._text)
        if offset == len(self._text):
            return False
        self._move_to(offset)
        return True

    def _move_to(self, offset: int) -> None:
        text, line_end = self._text, self._line_start + len(self._line)
        if offset > line_end:
            self._number = self._number and self._number + text.count("\n", line_end, offset)
            self._line_start = text.rfind("\n", line_end, offset) + 1
            end = text.find("\n", offset)
            self._line = text[self._line_start : end if end >= 0 else None]
        self._column = offset - self._line_start

    def _up_to(self, end: int) -> Location:
        return Location(self._line, self._column, end, self._number)

    def _neighbour_lists(self) -> Pasted | None:
        is_magma = _MAGMA.match(self._text, self._line_start + self._column)
        return self._pasted() if is_magma else None

    def _heading(self) -> GraphHeading | None:
        found = _HEADING.match(self._line, self._column)
        if not found:
            return None
        name = found[1].strip() or None
        location, end = self._up_to(found.start(1) + len(name or "")), found.end()
        tokens, after = read_statement(self._line, found.start(1), self._number)
        if tokens.peek().kind is Kind.TEXT and tokens.at_end(1):
            name, end = tokens.peek().text, after
        elif tokens.at('"', "“"):
            raise tokens.unexpected("a name", "")
        elif name and "--" in name:
            raise DescriptionError(
                "A graph's name holds -- only in quotes. Quote the name, or give the edge a line of its own.",
                at=location,
            )
        self._column = end
        return GraphHeading(name, location)

    def _matrix(self) -> Matrix | Pasted | None:
        found = _MATRIX.match(self._line, self._column)
        if not found:
            return None
        kind, location = found[1].lower(), self._up_to(found.end(1))
        self._column = found.end()
        if not self._skip_blanks():
            mend = f"Write {kind} [[…], […]], or {kind} $M for a Python variable."
            raise DescriptionError(f"A matrix must follow {kind}. {mend}", at=location)
        if _PYTHON_VARIABLE.match(self._line, self._column):
            tokens, self._column = read_statement(self._line, self._column, self._number)
            if tokens.peek().kind is not Kind.VARIABLE or not tokens.at_end(1):
                raise tokens.error(f"Write {kind} $M, with the name of one Python variable.")
            return Matrix(kind, calls.variable(tokens), location)
        from pmg_magic.sources.formats.pasted import read_pasted_matrix

        offset = self._line_start + self._column
        with self._placing_errors():
            graph, size = read_pasted_matrix(kind, self._text[offset:])
        self._move_to(offset + size)
        return Pasted([graph], location)

    def _curve(self) -> Source | None:
        found = CURVE_START.match(self._line, self._column)
        if not found:
            return None
        from .curves import read_source

        source, self._column = read_source(found, self._number, self._vocabulary)
        return source

    def _statements(self) -> list[Statement]:
        line, start = self._line, self._column
        if _SURELY_FOREIGN.match(line, start) and (pasted := self._pasted()):
            return [pasted]
        tokens, end = read_statement(line, start, self._number)
        try:
            statements = StatementParser(tokens, self._vocabulary, self._step_words).parse()
        except DescriptionError as error:
            # Among edges, a stray word such as Cp is a slip, though it is valid graph6.
            if not self._has_edges and (pasted := self._pasted()):
                return [pasted]
            if self._offers_mends and (message := _mended(line[start : tokens.tokens[-1].start])):
                error.args = (message,)
            raise
        if isinstance(statements[0], Edges) and not statements[0].repetition:
            self._shortcuts.remember(line, start, statements[0])
        self._column = end
        return statements

    def _pasted(self) -> Pasted | None:
        from pmg_magic.sources.formats.pasted import read_pasted

        offset = self._line_start + self._column
        with self._placing_errors():
            found = read_pasted(self._text[offset:])
        if found is None:
            return None
        graphs, size = found
        location = self._up_to(min(len(self._line), self._column + size))
        self._move_to(offset + size)
        return Pasted(graphs, location)

    @contextmanager
    def _placing_errors(self) -> Iterator[None]:
        """The readers of pasted text count lines and columns from where it starts."""
        try:
            yield
        except PMGraphError as error:
            inner = take_location(error)
            if inner is None:
                raise explained(error, at=self._up_to(len(self._line))) from None
            if inner.number in (None, 1):
                shift = self._column
                inner = Location(self._line, inner.start + shift, inner.end + shift, self._number)
            else:
                inner = replace(inner, number=(self._number or 1) + (inner.number or 1) - 1)
            raise explained(error, at=inner) from None


def _mended(statement: str) -> str | None:
    """A message for a refused statement that gives what was meant, if that can be guessed."""
    before, options = split_at_options(statement)
    if options and _is_readable(before):
        return misplaced_options(options)
    return next((mend.message for mend in mends(statement) if _is_readable(mend.statement)), None)


def _is_readable(text: str) -> bool:
    try:
        list(Scanner(text, Vocabulary(), offers_mends=False))
    except PMGraphError:
        return False
    return True
