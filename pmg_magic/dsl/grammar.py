"""The grammar of one statement, by recursive descent.

edges   = vertex ("--" vertex)+ (":" sum)?
q       = value ("," value)*
value   = ("q" | "genus") "(" ("*" | vertex ("," vertex)*) ")" "=" sum
declare = "vertex" vertex ("," vertex)*
pin     = "pin" vertex "=" "(" sum "," sum ")"
let     = "let" name "=" sum ("," name "=" sum)*
for     = "for" loop ("," loop)*
loop    = name "in" item ("," item)*
item    = sum (".." sum? (("by" | "step") sum)?)?
vertex  = name indices? | integer | "text" | $name | "(" sum ")"

After edges, q, declare and pin may follow ("for" loop ("," loop)* | "if" condition)+, which repeats them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from pmg_magic.algebra.conversion import to_vertex, vertex_from_text
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.conditions import Condition, ConditionParser
from pmg_magic.algebra.syntax.expressions import (
    Expression,
    ExpressionParser,
    Vocabulary,
    indexed_names,
    is_reserved,
    refuse_comma,
)
from pmg_magic.algebra.syntax.lexer import Kind, Token, Tokens
from pmg_magic.base.errors import DescriptionError, Location, PMGraphError, brief, did_you_mean, explained
from pmg_magic.sources.catalog.families import FAMILIES
from pmg_magic.sources.formats.keywords import MATRIX_KINDS

from . import calls, doubts, questions, repetitions
from .curve_keywords import CURVE_KEYWORDS
from .statements import (
    Declaration,
    Doubt,
    Edges,
    For,
    Indexed,
    Let,
    Mention,
    Pin,
    Polarization,
    Quoted,
    Range,
    Repeatable,
    Repetition,
    Statement,
    Variable,
)

KEYWORDS = (
    "graph",
    "vertex",
    "let",
    "for",
    "pin",
    "read",
    "stable_graphs",
    "stable_graph",
    *MATRIX_KINDS,
    *CURVE_KEYWORDS,
    *questions.KEYWORDS,
)

_EDGE_MEND = "Write an edge as p -- q : LENGTH, one statement a line or with ; between them."
_VERTEX_MEND = 'A vertex is a name, an integer or text in quotes, such as p, 3 or "node 1.5".'
_Q_MEND = "Write q(p) = 1, q(p, s) = 1 or q(*) = 1, one statement a line or with ; between them."
_PIN_MEND = "Write pin p = (0, 1)."
_LET_MEND = "Write let A = d + e, one statement a line or with ; between them."
_FOR_MEND = "Write for n in 2..5, for n in 5..20 by 5 or for a in 1, 1/2, 1/3."
_REPEAT_MEND = "Write p[i] -- p[j] : LENGTH for i in 1..n, j in 1..n if i < j, with the length first."
_LET_ONCE = (
    "A `let` names one value. Write the expression where it is used, as in p[i] -- s[i] : 1/i for i in 1..n."
)
_TABLE_ROW = re.compile(r"(\w+)[\s,]+(\w+)(?:[\s,]+([^\s,]+))?")


class StatementParser:
    """`step_words` are those that may introduce the step of a range."""

    def __init__(self, tokens: Tokens, vocabulary: Vocabulary, step_words: tuple[str, ...] = ("by",)) -> None:
        self.tokens, self.vocabulary, self.step_words = tokens, vocabulary, step_words
        self.first = tokens.peek()
        self._doubts: list[str] = []
        self._repetition: Repetition | None = None
        self._indices: list[str] = []
        self._is_repeated = False

    def parse(self) -> list[Statement]:
        """A statement, or several of one kind with commas between them, and then any doubts about them."""
        start = None if questions.is_question(self.tokens) else repetitions.clauses_start(self.tokens)
        statements = self._statements() if start is None else self._repeated(start)
        return [*statements, *map(Doubt, self._doubts)]

    def _repeated(self, start: int) -> Sequence[Statement]:
        tokens = self.tokens
        if repetitions.could_be_product(tokens, start) and self._is_whole_statement():
            self._doubts.append(
                doubts.clause_as_product(tokens.typed(tokens.tokens[start], tokens.tokens[-2]))
            )
            return self._statements()
        head, self.tokens = tokens.split(start)
        self._is_repeated = True
        self._repetition = self._clauses()
        repetitions.refuse_literal_subscripts(tokens, self._indices)
        self.tokens = head
        statements = self._statements()
        if not isinstance(statements[0], Repeatable):
            raise DescriptionError(_not_repeatable(statements[0]), at=self._repetition.location)
        return statements

    def _is_whole_statement(self) -> bool:
        tokens = Tokens(self.tokens.tokens, self.tokens.line, self.tokens.number)
        try:
            StatementParser(tokens, Vocabulary(), self.step_words)._statements()
        except DescriptionError:
            return False
        return True

    def _clauses(self) -> Repetition:
        tokens, first = self.tokens, self.tokens.peek()
        clauses: list[For | Condition] = []
        while not tokens.at_end():
            if tokens.accept("if"):
                clauses.append(ConditionParser(tokens, self.vocabulary).parse())
                continue
            if not (tokens.accept("for") or (self._at_next_loop() and tokens.accept(","))):
                raise tokens.unexpected("the end of the statement", _REPEAT_MEND)
            loop = self._for()
            if name_parts(loop.name) in map(name_parts, self._indices):
                raise DescriptionError("This index is given twice. Rename one.", at=loop.location)
            clauses.append(loop)
            self._indices.append(loop.name)
        return Repetition(tuple(clauses), tokens.since(first))

    def _statements(self) -> Sequence[Statement]:
        tokens = self.tokens
        word = self.first.text.lower() if self.first.kind is Kind.NAME else ""
        if questions.is_question(tokens):
            return questions.parse_question(tokens, self.vocabulary)
        after = tokens.group_size(1) if tokens.at_indexed_name() else 1
        if tokens.peek(after).kind is Kind.EDGE or (
            tokens.at("-", ahead=after) and not self._at_negative_vertex(word)
        ):
            return [self._edges()]
        if word in FAMILIES:
            return [calls.family(tokens, self._expression)]
        if word == "stable_graphs":
            return [calls.stable_graphs(tokens, self.vocabulary)]
        if word == "stable_graph":
            return [calls.stable_graph(tokens)]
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
                "Each symbol is positive as it is, and takes no conditions. To tie symbols together, give "
                "one its value, as in let b = 1/a. Put `prove` before a claim, or `where` to keep some rows."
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

    def _expression(self, stop_words: tuple[str, ...] = (), dash_is_minus: bool = True) -> Expression:
        start, is_repeated = self.tokens.position, self._is_repeated
        stop_words = (*stop_words, "for", "if") if is_repeated else stop_words
        expression = ExpressionParser(
            self.tokens, self.vocabulary, stop_words, dash_is_minus, is_repeated
        ).parse()
        self._doubts += doubts.in_expression(self.tokens, start, self.tokens.position, is_repeated)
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
        if tokens.at_indexed_name():
            return Indexed(tokens.take().text, ExpressionParser(tokens, self.vocabulary).indices())
        if token.kind is Kind.NAME and name_parts(token.text) in map(name_parts, self._indices):
            tokens.take()  # an index alone is the vertex with that number
            return Expression(lambda scope: scope.name(token.text), (), tokens.locate(token), token.text)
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
                "A computed vertex needs brackets. Write v[i] -- v[i+1], or number the vertices: "
                "(i) -- (i+1)."
            )
        self._doubts += doubts.in_path(tokens, signs)
        length = None
        if tokens.accept(":"):
            length = self._expression(dash_is_minus=all(sign.text != "–" for sign in signs))
            refuse_comma(tokens)
        return Edges(tuple(path), length, self._end(_EDGE_MEND), self._repetition)

    def _declaration(self) -> Declaration:
        vertices = tuple(vertex for vertex, _ in self._vertices())
        return Declaration(vertices, self._end(f"Write vertex p, q. {_VERTEX_MEND}"), self._repetition)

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
        return Polarization(tuple(vertices), self._expression(), tokens.since(first), self._repetition)

    def _pin(self) -> Pin:
        vertex = self._vertex()
        self.tokens.expect("=", _PIN_MEND)
        self.tokens.expect("(", _PIN_MEND)
        x = self._expression()
        self.tokens.expect(",", _PIN_MEND)
        y = self._expression()
        self.tokens.expect(")", _PIN_MEND)
        return Pin(vertex, (x, y), self._end(_PIN_MEND), self._repetition)

    def _new_name(self, mend: str) -> Token:
        if self.tokens.peek().kind is not Kind.NAME:
            raise self.tokens.unexpected("a name", mend)
        if is_reserved(name := self.tokens.peek().text):
            raise self.tokens.error(f"{name} has a meaning of its own. Choose another name.")
        return self.tokens.take()

    def _let(self) -> Let:
        is_indexed = self.tokens.at_indexed_name()
        name = self._new_name(_LET_MEND)
        text = indexed_names(name.text, self._literal_indices())[0] if is_indexed else name.text
        self.tokens.expect("=", _LET_MEND)
        value = self._expression()
        return Let(text, value, self.tokens.locate(name))

    def _literal_indices(self) -> list[list[int]]:
        indices = ExpressionParser(self.tokens, self.vocabulary).indices()
        if not all(re.fullmatch("[0-9]{1,18}", index.text) for index in indices):
            raise DescriptionError(_LET_ONCE, at=indices[0].location)
        return [[int(index.text)] for index in indices]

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
        is_last = tokens.at_end(1) or (self._is_repeated and tokens.peek(1).text.lower() in ("for", "if"))
        if start.kind is Kind.VARIABLE and (is_last or tokens.at(",", ":", ahead=1)):
            return calls.variable(tokens)
        if tokens.at("..") or start.text == "range":
            raise tokens.error(f"A range is written with its two ends, which are both included. {_FOR_MEND}")
        first = self._expression(dash_is_minus=False)
        if re.fullmatch(r"[0-9]+-[0-9]+", tokens.typed(start, tokens.peek(-1))) and not tokens.at(".."):
            raise tokens.error(f"This could be a range or a difference. {_FOR_MEND}", start)
        if not tokens.accept(".."):
            return first
        last = None if self._accept_no_end() else self._expression(self.step_words, dash_is_minus=False)
        step = self._expression() if any(map(tokens.accept, self.step_words)) else None
        return Range(first, last, step, tokens.since(start))

    def _accept_no_end(self) -> bool:
        """Nothing, ∞, or at once the step. In `1..by` and `1..step + 1` the word is a variable."""
        tokens = self.tokens
        if any(map(tokens.accept, ("∞", "oo", "inf", "infinity"))):
            return True
        if tokens.peek().text == r"\infty":
            return bool(tokens.take())
        is_step = tokens.peek().text.lower() in self.step_words and tokens.peek(1).kind is Kind.NUMBER
        return tokens.at_end() or tokens.at(",", ":") or is_step


def _not_repeatable(statement: Statement) -> str:
    if isinstance(statement, Let):
        return _LET_ONCE
    if isinstance(statement, For):
        return (
            "A `for` that makes rows takes no `if`. To keep some rows, add a statement such as `where m < n`."
        )
    return "Only edges, `vertex`, `q` and `pin` can be repeated. For rows, give `for` a line of its own."
