"""The grammar of one statement, by recursive descent.

edges   = vertex ("--" vertex)+ (":" sum)?
q       = value ("," value)*
value   = ("q" | "genus") "(" ("*" | vertex ("," vertex)*) ")" "=" sum
declare = "vertex" vertex ("," vertex)*
pin     = "pin" vertex "=" "(" sum "," sum ")"
let     = "let" name "=" sum ("," name "=" sum)*
for     = "for" loop ("," loop)*
loop    = name "in" item ("," item)*
item    = sum (".." sum (("by" | "step") sum)?)?
vertex  = name | integer | "text" | $name | "(" sum ")"
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

from pmg_magic.algebra.conversion import to_vertex, vertex_from_text
from pmg_magic.algebra.syntax.expressions import (
    Expression,
    ExpressionParser,
    Vocabulary,
    is_reserved,
    refuse_comma,
)
from pmg_magic.algebra.syntax.lexer import Kind, Token, Tokens
from pmg_magic.base.errors import Location, PMGraphError, brief, did_you_mean, explained
from pmg_magic.sources.catalog.families import FAMILIES
from pmg_magic.sources.formats.pasted import MATRIX_KINDS

from . import calls, doubts
from .statements import (
    Declaration,
    Doubt,
    Edges,
    For,
    Let,
    Mention,
    Pin,
    Polarization,
    Quoted,
    Range,
    Statement,
    Variable,
)

KEYWORDS = ("graph", "vertex", "let", "for", "pin", "read", "stable_graphs", *MATRIX_KINDS)

_EDGE_MEND = "Write an edge as p -- q : LENGTH, one statement a line or with ; between them."
_VERTEX_MEND = 'A vertex is a name, an integer or text in quotes, such as p, 3 or "node 1.5".'
_Q_MEND = "Write q(p) = 1, q(p, s) = 1 or q(*) = 1, one statement a line or with ; between them."
_PIN_MEND = "Write pin p = (0, 1)."
_LET_MEND = "Write let A = d + e, one statement a line or with ; between them."
_FOR_MEND = "Write for n in 2..5, for n in 5..20 by 5 or for a in 1, 1/2, 1/3."
_TABLE_ROW = re.compile(r"(\w+)[\s,]+(\w+)(?:[\s,]+([^\s,]+))?")


class StatementParser:
    """`step_words` are those that may introduce the step of a range."""

    def __init__(self, tokens: Tokens, vocabulary: Vocabulary, step_words: tuple[str, ...] = ("by",)) -> None:
        self.tokens, self.vocabulary, self.step_words = tokens, vocabulary, step_words
        self.first = tokens.peek()
        self._doubts: list[str] = []

    def parse(self) -> list[Statement]:
        """A statement, or several of one kind with commas between them, and then any doubts about them."""
        return [*self._statements(), *map(Doubt, self._doubts)]

    def _statements(self) -> Sequence[Statement]:
        tokens = self.tokens
        word = self.first.text.lower() if self.first.kind is Kind.NAME else ""
        if tokens.peek(1).kind is Kind.EDGE or (
            tokens.at("-", ahead=1) and not self._at_negative_vertex(word)
        ):
            return [self._edges()]
        if word in FAMILIES:
            return [calls.family(tokens, self._expression)]
        if word == "stable_graphs":
            return [calls.stable_graphs(tokens, self.vocabulary)]
        if word == "read":
            return [calls.read(tokens)]
        if self.first.kind is Kind.VARIABLE and tokens.at_end(1):
            return [calls.variable(tokens)]
        if word == "q" or (word == "genus" and tokens.at("(", ahead=1)):
            return self._listed(self._polarization, _Q_MEND)
        if word in ("vertex", "vertices", "pin", "let", "for"):
            tokens.take()
        if word in ("vertex", "vertices"):
            return [self._declaration()]
        if word == "pin":
            return [self._pin()]
        if word == "let":
            return self._listed(self._let, _LET_MEND)
        if word == "for":
            return self._listed(self._for, _FOR_MEND)
        if any(token.kind is Kind.EDGE for token in tokens.tokens) or tokens.at("(", '"', "-"):
            return [self._edges()]
        raise self._unknown()

    def _listed(self, rule: Callable[[], Statement], mend: str) -> list[Statement]:
        statements = [rule()]
        while self.tokens.peek(1).kind is Kind.NAME and self.tokens.accept(","):
            statements.append(rule())
        self.tokens.expect_end(mend)
        return statements

    def _at_negative_vertex(self, word: str) -> bool:
        dash, following = self.tokens.peek(1), self.tokens.peek(2)
        is_negative = following.kind is Kind.NUMBER and self.first.end < dash.start == following.start - 1
        return word in ("vertex", "vertices", "pin") and is_negative and not self.tokens.at(":", ahead=3)

    def _unknown(self) -> PMGraphError:
        tokens, word = self.tokens, brief(self.tokens.typed(self.first))
        if word.lower() in ("ell", "ℓ", "length", "genus") and tokens.at("=", ahead=1):
            return tokens.error(
                "The total length and the genus follow from the edges and q. For the invariants at total "
                "length 1, use --per-length; for the genus of a vertex, write q(p) = 1."
            )
        if self.first.kind is Kind.NAME and tokens.at("=", ahead=1):
            return tokens.error(f"To name an expression, write let {word} = ….")
        if any(
            token.kind is Kind.SIGN and token.text in "=<>≤≥" for token in tokens.tokens[1:]
        ) and not tokens.at("(", ahead=1):
            return tokens.error(
                "A description takes no conditions, and each symbol is positive as it is. To tie symbols "
                "together, give one its value, as in let b = 1/a."
            )
        guess = did_you_mean(word, [*FAMILIES, *KEYWORDS])
        if self.first.kind is Kind.NAME and tokens.at("(", ahead=1):
            mend = guess or f" The families are {', '.join(FAMILIES)}."
            return tokens.error(f"There is no family {word}.{mend}")
        row = _TABLE_ROW.fullmatch(tokens.typed(self.first, tokens.tokens[-1]).strip())
        if row and not guess:
            tail, head, length = (brief(cell or "") for cell in row.groups())
            return tokens.error(
                f"This looks like a row of a table. For an edge, write {tail} -- {head}"
                f'{length and " : "}{length}; or save the rows in a file and write read "edges.txt". '
                f"Before a matrix, put {' or '.join(f'`{kind}`' for kind in MATRIX_KINDS)}."
            )
        return tokens.error(f"No statement starts like this.{guess} {_EDGE_MEND}")

    def _expression(self, **settings: Any) -> Expression:
        start = self.tokens.position
        expression = ExpressionParser(self.tokens, self.vocabulary, **settings).parse()
        self._doubts += doubts.in_expression(self.tokens, start, self.tokens.position)
        return expression

    def _end(self, mend: str) -> Location:
        self.tokens.expect_end(mend)
        return self.tokens.since(self.first)

    def _vertex(self) -> Mention:
        tokens, token = self.tokens, self.tokens.peek()
        if token.kind is Kind.VARIABLE:
            name = calls.variable(tokens).name
            return Expression(lambda scope: scope.python_value(name), (), tokens.locate(token))
        if tokens.accept("("):
            computed = self._expression()
            tokens.expect(")", _VERTEX_MEND)
            return computed
        if token.kind is Kind.TEXT:
            try:
                return Quoted(str(to_vertex(tokens.take().text)))
            except PMGraphError as error:
                raise explained(error, at=tokens.locate(token)) from None
        if token.kind is Kind.NAME:
            return tokens.take().text
        sign = "-" if tokens.at("-") and tokens.peek(1).start == token.end and tokens.accept("-") else ""
        if tokens.peek().kind is not Kind.NUMBER or not tokens.peek().text.isdigit():
            raise tokens.unexpected("a vertex", _VERTEX_MEND)
        digits = sign + tokens.take().text
        number = vertex_from_text(digits)
        return number if isinstance(number, int) else digits

    def _vertices(self) -> list[tuple[Mention, Location]]:
        found: list[tuple[Mention, Location]] = []
        while not found or self.tokens.accept(","):
            first = self.tokens.peek()
            found.append((self._vertex(), self.tokens.since(first)))
        return found

    def _edges(self) -> Edges:
        tokens = self.tokens
        path: list[Mention] = [self._vertex()]
        signs: list[Token] = []
        while tokens.peek().kind is Kind.EDGE or tokens.at("-"):
            signs.append(tokens.take())
            path.append(self._vertex())
        if not signs:
            raise tokens.unexpected("“--”", f"{_VERTEX_MEND} {_EDGE_MEND}")
        hyphens = [sign for sign in signs if sign.text == "-"]
        if 0 < len(hyphens) < len(signs):
            raise tokens.error(
                'This - could be an edge or part of a name. Write -- for an edge, or quote the name: "p-1". '
                "A computed vertex needs brackets: (n-1).",
                hyphens[0],
            )
        if tokens.at("+") or tokens.peek().text == "_":
            raise tokens.error(
                "A vertex's name cannot be computed. Write the names out, as in v_1 -- v_2 -- v_3, or number "
                "the vertices: (i) -- (i+1)."
            )
        self._doubts += doubts.in_path(tokens, signs)
        length = None
        if tokens.accept(":"):
            length = self._expression(dash_is_minus=all(sign.text != "–" for sign in signs))
            refuse_comma(tokens)
        return Edges(tuple(path), length, self._end(_EDGE_MEND))

    def _declaration(self) -> Declaration:
        vertices = tuple(vertex for vertex, _ in self._vertices())
        return Declaration(vertices, self._end(f"Write vertex p, q. {_VERTEX_MEND}"))

    def _polarization(self) -> Polarization:
        tokens, first = self.tokens, self.tokens.peek()
        if not (tokens.accept("q") or tokens.accept("genus")):
            raise tokens.unexpected("“q”", _Q_MEND)
        tokens.expect("(", _Q_MEND)
        vertices = [] if tokens.accept("*") else self._vertices()
        tokens.expect(")", _Q_MEND)
        tokens.expect("=", _Q_MEND)
        for ahead in range(len(tokens.tokens) - tokens.position):
            token = tokens.peek(ahead)
            if tokens.at(",", ahead=ahead):
                break
            if token.kind is Kind.NAME and token.text in "qQ" and tokens.at("(", ahead=ahead + 1):
                raise tokens.error(f"A value of q cannot refer to another one. {_Q_MEND}", token)
        return Polarization(tuple(vertices), self._expression(), tokens.since(first))

    def _pin(self) -> Pin:
        vertex = self._vertex()
        self.tokens.expect("=", _PIN_MEND)
        self.tokens.expect("(", _PIN_MEND)
        x = self._expression()
        self.tokens.expect(",", _PIN_MEND)
        y = self._expression()
        self.tokens.expect(")", _PIN_MEND)
        return Pin(vertex, (x, y), self._end(_PIN_MEND))

    def _new_name(self, mend: str) -> Token:
        if self.tokens.peek().kind is not Kind.NAME:
            raise self.tokens.unexpected("a name", mend)
        if is_reserved(name := self.tokens.peek().text):
            raise self.tokens.error(f"{name} has a meaning of its own. Choose another name.")
        return self.tokens.take()

    def _let(self) -> Let:
        name = self._new_name(_LET_MEND)
        self.tokens.expect("=", _LET_MEND)
        value = self._expression()
        return Let(name.text, value, self.tokens.locate(name))

    def _for(self) -> For:
        tokens = self.tokens
        name = self._new_name(_FOR_MEND)
        tokens.expect("in", _FOR_MEND)
        is_set = tokens.at("{") and any(token[:2] == (Kind.SIGN, ",") for token in tokens.tokens)
        closing = {"[": "]", "{": "}"}[tokens.take().text] if is_set or tokens.at("[") else ""
        items: list[Expression | Range | Variable] = []
        while not items or (not self._at_next_loop() and tokens.accept(",")):
            items.append(self._item())
            calls.refuse_decimal_comma(tokens)
        if closing:
            tokens.expect(closing, _FOR_MEND)
        tokens.accept(":")
        return For(name.text, tuple(items), tokens.locate(name))

    def _at_next_loop(self) -> bool:
        return self.tokens.peek(1).kind is Kind.NAME and self.tokens.peek(2).text.lower() == "in"

    def _item(self) -> Expression | Range | Variable:
        tokens, start = self.tokens, self.tokens.peek()
        if start.kind is Kind.VARIABLE and (tokens.at_end(1) or tokens.at(",", ":", ahead=1)):
            return calls.variable(tokens)
        if tokens.at("..") or start.text == "range":
            raise tokens.error(f"A range is written with its two ends, which are both included. {_FOR_MEND}")
        first = self._expression(dash_is_minus=False)
        if re.fullmatch(r"[0-9]+-[0-9]+", tokens.typed(start, tokens.peek(-1))) and not tokens.at(".."):
            raise tokens.error(f"This could be a range or a difference. {_FOR_MEND}", start)
        if not tokens.accept(".."):
            return first
        last = self._expression(stop_words=self.step_words, dash_is_minus=False)
        step = self._expression() if any(map(tokens.accept, self.step_words)) else None
        return Range(first, last, step, tokens.since(start))
