"""Equations as people have them: typed, from LaTeX, or as Sage, Magma, PARI and the LMFDB give them.

curve = sum ("=" sum)? | list | ("HyperellipticCurve" | "EllipticCurve") "(" item ("," item)* ")"
list  = "[" (item ("," item)*)? "]"
item  = sum | list | name "!" list | name "(" list ")"        a ring's name, as in R![0, 1, 1]
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import sympy

from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.expressions import Expression, ExpressionParser, Scope, Vocabulary
from pmg_magic.algebra.syntax.lexer import Kind, Token, Tokens, read_statement
from pmg_magic.base.errors import DescriptionError

from .equations import Equation, from_expression, from_list
from .places import T

EQUATION_MEND = "Write an equation such as y^2 + (x^3 + 1)y = x^2 + x."

_Item: TypeAlias = "Expression | list[_Item]"

_CALLS = ("hyperellipticcurve", "ellipticcurve", "ellinit")
# What stands around an equation that was copied: a name, Sage's words, and the marks of LaTeX.
_BEFORE = re.compile(
    r"\s*(?P<math>\$\$?(?=[^$]*\$+[.,]?(?:\s|;|\Z))|\\[(\[])?\s*"
    r"(?:[A-Z]\w*\s*(?::=?|=(?=\s*[A-Z]\w*Curve)))?\s*"
    r"(?:(?:Hyperelliptic Curve over Rational Field|Elliptic Curve) defined by)?"
)
_AFTER = re.compile(r"(?:\s*over Rational Field|[.,]?\s*(?:\$+(?!\w)|\\[)\]]))?(?:\.(?![\w.]))?")
_LABEL = re.compile(r"\s*[0-9]+\.?[a-z]+(?:\.[0-9]+\.)?[0-9]+\s*(?:[;#]|\Z|at\b)")
_JOINED = re.compile(r"[^\W\d_]?[txy]+")


class TypedEquation(NamedTuple):
    """The two sides of an equation, or one expression; or else the entries of a list."""

    sides: Sequence[Expression]
    entries: Sequence[_Item]
    products: Sequence[str]  # the names, such as xy, that were read as products
    has_t: bool

    def evaluate(self, scope: Scope) -> Equation:
        for name in ("x", "y", *self.products):
            if scope.name(name) != sympy.Symbol(name):
                meaning = "a coordinate" if len(name) == 1 else "*".join(name)
                raise DescriptionError(
                    f"In the equation of a curve {name} is {meaning}, so it cannot have a value. "
                    "Give the value another name."
                )
        values = [side.evaluate(scope) for side in self.sides]
        if not values:
            equation = from_list([_evaluated(entry, scope) for entry in self.entries])
        else:
            equation = Equation(*values) if len(values) == 2 else from_expression(values[0])
        return equation._replace(names_t=self.has_t and scope.name("t") == T)


def _evaluated(item: _Item, scope: Scope) -> Scalar | list[Scalar]:
    if isinstance(item, Expression):
        return item.evaluate(scope)
    coefficients = [entry.evaluate(scope) for entry in item if isinstance(entry, Expression)]
    if len(coefficients) < len(item):
        raise DescriptionError(
            "These lists are nested too deeply. Write [[0, 1, 1], [1, 0, 0, 1]] for [f, h]."
        )
    return coefficients


def read_equation(
    line: str, start: int, number: int | None, vocabulary: Vocabulary
) -> tuple[TypedEquation, int]:
    """The equation that starts at `start`, and where it ends."""
    before = _BEFORE.match(line, start)
    assert before
    tokens, _ = read_statement(line, before.end(), number)
    if _LABEL.match(line, start):
        raise tokens.error(
            "A label is not looked up. Paste the curve's equation, or its list of coefficients."
        )
    split = [part for token in tokens.tokens for part in _factors(token)]
    reader = _Reader(Tokens(split, line, number), vocabulary)
    sides, entries = reader.curve()
    end = reader.tokens.peek(-1).end
    products = [token.text for token in tokens.tokens if token.end <= end and len(_factors(token)) > 1]
    after = _AFTER.match(line, end)
    assert after
    has_t = any(token[:2] == (Kind.NAME, "t") and token.end <= end for token in split)
    return TypedEquation(sides, entries, products, has_t), after.end()


def _factors(token: Token) -> list[Token]:
    """xy and ax are products here, though elsewhere they are names."""
    is_plain = token.kind is Kind.NAME and len(token.text) == token.end - token.start
    if not (is_plain and _JOINED.fullmatch(token.text)) or token.text == "at":
        return [token]
    return [Token(Kind.NAME, letter, at, at + 1) for at, letter in enumerate(token.text, token.start)]


class _Reader:
    def __init__(self, tokens: Tokens, vocabulary: Vocabulary) -> None:
        self.tokens, self._vocabulary = tokens, vocabulary

    def curve(self) -> tuple[list[Expression], list[_Item]]:
        """The sides, or the entries."""
        tokens = self.tokens
        if tokens.at_end():
            raise tokens.unexpected("an equation", EQUATION_MEND)
        if tokens.peek().text.lower() in _CALLS and tokens.at("(", ahead=1):
            return [], self._call()
        if tokens.at("["):
            return [], self._list()
        sides = [self._sum()]
        if tokens.accept("="):
            tokens.accept("=")
            sides.append(self._sum())
        return sides, []

    def _call(self) -> list[_Item]:
        name = self.tokens.take()
        arguments = self._items(")")
        if len(arguments) == 1 and isinstance(arguments[0], list):
            is_pair = any(isinstance(entry, list) for entry in arguments[0])
            if is_pair or name.text.lower() != _CALLS[0]:
                return arguments[0]
        if name.text.lower() != _CALLS[0] or len(arguments) not in (1, 2):
            raise self.tokens.error(
                "Write HyperellipticCurve(f, h) or EllipticCurve([a1, a2, a3, a4, a6]).", name
            )
        return arguments if len(arguments) == 2 else [*arguments, []]

    def _list(self) -> list[_Item]:
        return self._items("]")

    def _items(self, closing: str) -> list[_Item]:
        """From an opening bracket to its `closing` one."""
        self.tokens.take()
        items = [] if self.tokens.at(closing) else [self._item()]
        while self.tokens.accept(","):
            items.append(self._item())
        self.tokens.expect(closing, "Put commas between the entries, and close each bracket that you open.")
        return items

    def _item(self) -> _Item:
        tokens = self.tokens
        if tokens.peek().kind is Kind.NAME and tokens.at("!", "(", ahead=1) and tokens.at("[", ahead=2):
            tokens.take()
            is_called = tokens.take().text == "("
            coefficients = self._list()
            if is_called:
                tokens.expect(")", "Close each bracket that you open.")
            return coefficients
        return self._list() if tokens.at("[") else self._sum()

    def _sum(self) -> Expression:
        return ExpressionParser(self.tokens, self._vocabulary, stop_words=("at", "over", "for")).parse()
