"""Equations as people have them: typed, from LaTeX, or as Sage, Magma, PARI and the LMFDB give them.

curve = sum ("=" sum)? | list | ("HyperellipticCurve" | "EllipticCurve") "(" item ("," item)* ")"
list  = "[" (item ("," item)*)? "]"
item  = sum | list | name "!" list | name "(" list ")"        a ring's name, as in R![0, 1, 1]
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.expressions import Expression, ExpressionParser, Names, Vocabulary
from pmg_magic.algebra.syntax.lexer import Kind, Token, Tokens, read_statement
from pmg_magic.base.errors import DescriptionError

from .equations import CurveEquation, from_expression, from_list, from_pair
from .places import T

EQUATION_MEND = "Write an equation such as y^2 + (x^3 + 1)y = x^2 + x."

_Item: TypeAlias = "Expression | list[_Item]"
_Assembler: TypeAlias = Callable[[Sequence[Scalar | Sequence[Scalar]]], CurveEquation]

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
    """`assemble` makes the equation from the values of `items`."""

    assemble: _Assembler
    items: Sequence[_Item]
    products: Sequence[str]  # the names, such as xy, that were read as products
    has_t: bool

    def evaluate(self, scope: Names) -> CurveEquation:
        for name in ("x", "y", *self.products):
            if scope.name(name) != sympy.Symbol(name):
                meaning = "a coordinate" if len(name) == 1 else "*".join(name)
                raise DescriptionError(
                    f"In the equation of a curve {name} is {meaning}, so it cannot have a value. "
                    "Give the value another name."
                )
        equation = self.assemble([_evaluated(item, scope) for item in self.items])
        return equation._replace(names_t=self.has_t and scope.name("t") == T)


def _evaluated(item: _Item, scope: Names) -> Scalar | list[Scalar]:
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
    modulo = next((token for token in tokens.tokens if token.text in ("mod", "%", r"\pmod")), None)
    if modulo:
        raise tokens.error("A curve is over Q or Q(t). For its graph at a prime, write `at 7`.", modulo)
    split = [part for token in tokens.tokens for part in _factors(token)]
    reader = _Reader(Tokens(split, line, number), vocabulary)
    assemble, items = reader.curve()
    end = reader.tokens.peek(-1).end
    products = [token.text for token in tokens.tokens if token.end <= end and len(_factors(token)) > 1]
    after = _AFTER.match(line, end)
    assert after
    has_t = any(token[:2] == (Kind.NAME, "t") and token.end <= end for token in split)
    return TypedEquation(assemble, items, products, has_t), after.end()


def _factors(token: Token) -> list[Token]:
    """xy and ax are products here, though elsewhere they are names."""
    is_plain = token.kind is Kind.NAME and len(token.text) == token.end - token.start
    if not (is_plain and _JOINED.fullmatch(token.text)) or token.text == "at":
        return [token]
    return [Token(Kind.NAME, letter, at, at + 1) for at, letter in enumerate(token.text, token.start)]


#: PARI's, SymPy's and NumPy's. A ring of Sage or Magma, and PARI's Polrev, list by rising degree.
_BY_FALLING_DEGREE = ("Pol", "Poly", "poly1d")


class _Reader:
    def __init__(self, tokens: Tokens, vocabulary: Vocabulary) -> None:
        self.tokens, self._vocabulary = tokens, vocabulary

    def curve(self) -> tuple[_Assembler, list[_Item]]:
        tokens, word = self.tokens, self.tokens.peek().text.lower()
        if tokens.at_end():
            raise tokens.unexpected("an equation", EQUATION_MEND)
        if word in ("hyperellipticcurve", "ellipticcurve", "ellinit") and tokens.at("(", ahead=1):
            return self._call(is_hyperelliptic=word.startswith("hyper"))
        if tokens.at("["):
            return from_list, self._list()
        sides: list[_Item] = [self._sum()]
        if not tokens.accept("="):
            return lambda values: from_expression(values[0]), sides
        tokens.accept("=")
        return lambda values: CurveEquation(*values), [*sides, self._sum()]

    def _call(self, is_hyperelliptic: bool) -> tuple[_Assembler, list[_Item]]:
        name = self.tokens.take()
        arguments = self._items(")")
        if is_hyperelliptic and len(arguments) in (1, 2):
            return from_pair, arguments
        if len(arguments) == 1 and isinstance(arguments[0], list):
            return from_list, arguments[0]
        raise self.tokens.error(
            "Write HyperellipticCurve(f, h) or EllipticCurve([a1, a2, a3, a4, a6]).", name
        )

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
            name = tokens.take().text
            is_called = tokens.take().text == "("
            coefficients = self._list()
            if is_called:
                tokens.expect(")", "Close each bracket that you open.")
            return coefficients[::-1] if name in _BY_FALLING_DEGREE else coefficients
        return self._list() if tokens.at("[") else self._sum()

    def _sum(self) -> Expression:
        return ExpressionParser(self.tokens, self._vocabulary, stop_words=("at", "over", "for")).parse()
