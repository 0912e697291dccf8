"""The grammar of expressions, by recursive descent. No text is ever handed to `eval` or `sympify`.

sum      = product (("+" | "-") product)*
product  = signed (("*" | "/") signed | power)*      the last is a product by juxtaposition
signed   = ("+" | "-")* power
power    = atom ("^" signed | superscript)?
atom     = number | name | $name | "(" sum ")" | function "(" sum ")" | \\frac{sum}{sum}
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple, Protocol

import sympy
from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import ONE, Scalar
from pmg_magic.base.errors import (
    DescriptionError,
    InvalidLengthError,
    LimitError,
    Location,
    PMGraphError,
    brief,
    explained,
)
from pmg_magic.base.limits import enforce

from .lexer import Kind, Token, Tokens, read_statement

_NOT_FINITE = {"nan", "inf", "infinity", "oo"}
_FUNCTIONS: dict[str, Callable[[Scalar], Scalar]] = {
    "sqrt": lambda value: scalars.power(value, fmpq(1, 2)),
    "log": scalars.logarithm,
}
# Read as a symbol times a bracket, these would give a wrong value without a word.
_OTHER_FUNCTIONS = re.compile(
    "(arc|a)?(sin|cos|tan|cot)h?|exp|log_?[0-9]+|abs|min|max|floor|ceil|cbrt|root|sqr|sqtr|pow|sum|gcd|"
    "binomial|factorial|range|frac|fraction|rational|integer|int|float"
)
_BRACKETS = {"(": ")", "{": "}"}
EXPRESSION_MEND = "Write a number or an expression, such as 2, 1/3 or a + 2b."


def is_reserved(name: str) -> bool:
    """Whether an expression reads `name` as something other than a symbol."""
    return name in ("pi", "π", *_FUNCTIONS) or name.lower() in _NOT_FINITE


class Scope(Protocol):
    def name(self, name: str) -> Scalar: ...
    def variable(self, name: str) -> Scalar: ...


class Expression(NamedTuple):
    """A tree: `operation` applied to the operands, or, for a leaf, to the scope."""

    operation: Callable[..., Scalar]
    operands: tuple[Expression, ...]
    location: Location

    def evaluate(self, scope: Scope) -> Scalar:
        try:
            if not self.operands:
                return self.operation(scope)
            return self.operation(*[operand.evaluate(scope) for operand in self.operands])
        except PMGraphError as error:
            raise explained(error, at=self.location) from None


@dataclass
class Vocabulary:
    """The names and the numbers with an exponent in one graph's text, which together can be ambiguous."""

    names: set[str] = field(default_factory=set)
    exponents: list[tuple[str, Location]] = field(default_factory=list)

    def refuse_ambiguity(self) -> None:
        numbered = {name[0] for name in self.names if re.fullmatch("[eE][0-9]+", name)}
        for text, location in self.exponents:
            mantissa, letter, exponent = re.split("([eE])", text)
            signed = exponent[0] in "+-"
            if letter in (self.names if signed else numbered):
                rest = f" {exponent[0]} {exponent[1:]}" if signed else exponent
                raise DescriptionError(
                    f"{text} is ambiguous beside the symbol {letter if signed else letter + exponent}. Write "
                    f"{mantissa}*{letter}{rest} for the symbol, or {mantissa}*10^{exponent.lstrip('+')} "
                    "for the number.",
                    at=location,
                )


class ExpressionParser:
    """An en dash, which editors make of a minus, is none where it could join vertices or span a range."""

    def __init__(
        self,
        tokens: Tokens,
        vocabulary: Vocabulary,
        stop_words: tuple[str, ...] = (),
        dash_is_minus: bool = True,
    ) -> None:
        self.tokens, self.vocabulary, self.stop_words = tokens, vocabulary, stop_words
        self.dash_is_minus = dash_is_minus
        self.depth = 0

    def parse(self) -> Expression:
        first = self.tokens.peek()
        try:
            return self._sum()
        except RecursionError:
            error = LimitError("This expression is nested too deeply for Python. Use fewer brackets.")
            raise explained(error, at=self.tokens.locate(first)) from None

    def _node(self, operation: Callable[..., Scalar], first: Token, *operands: Expression) -> Expression:
        return Expression(operation, operands, self.tokens.since(first))

    def _constant(self, value: Scalar, first: Token) -> Expression:
        return self._node(lambda _: value, first)

    def _sum(self) -> Expression:
        first = self.tokens.peek()
        terms = [self._product()]
        while self._at_sign():
            sign = self.tokens.take()
            term = self._product()
            terms.append(term if sign.text == "+" else self._node(_negate, sign, term))
        return self._node(lambda *values: scalars.add(values), first, *terms) if terms[1:] else terms[0]

    def _at_sign(self) -> bool:
        return self.tokens.at("+", "-") or (self.dash_is_minus and self.tokens.peek()[:2] == (Kind.EDGE, "–"))

    def _product(self) -> Expression:
        tokens, first = self.tokens, self.tokens.peek()
        factors = [self._signed()]
        slash: Token | None = None
        while True:
            if tokens.at("*", "/"):
                sign = tokens.take()
                slash = sign if sign.text == "/" else None
                factor = self._signed()
                factors.append(self._node(_invert, sign, factor) if slash else factor)
            elif self._at_factor():
                start = tokens.peek()
                factors.append(self._power())
                if slash:
                    raise self._ambiguous_division(first, slash, start)
            elif tokens.peek().kind in (Kind.NUMBER, Kind.FRACTION):
                raise self._missing_sign(first)
            else:
                return self._node(scalars.multiply, first, *factors) if factors[1:] else factors[0]

    def _at_factor(self) -> bool:
        token = self.tokens.peek()
        after_number = self.tokens.peek(-1).kind is Kind.NUMBER
        if token.kind is Kind.NAME:
            if after_number and token.text[0] == "_":
                raise self.tokens.error("A number takes no underscore. Write its digits together.")
            return token.text.lower() not in self.stop_words
        if token.text.endswith("frac") and after_number:
            raise self._missing_sign(self.tokens.peek(-1))
        return token.kind in (Kind.VARIABLE, Kind.COMMAND) or self.tokens.at(*_BRACKETS, "√")

    def _missing_sign(self, first: Token) -> PMGraphError:
        left = brief(self.tokens.typed(first, self.tokens.peek(-1)))
        right = brief(self.tokens.typed(self.tokens.peek()))
        if self.tokens.peek(-1).text in ("x", "X") and first != self.tokens.peek(-1):
            factor = brief(self.tokens.typed(first, self.tokens.peek(-2)))
            return self.tokens.error(
                f"The letter x is no sign. Write `{factor}*{right}`; for parallel edges, repeat the edge."
            )
        return self.tokens.error(
            f"A sign is missing before {right}. Write {left} + {right} or {left}*{right}; "
            "the digits of one number take no spaces."
        )

    def _ambiguous_division(self, first: Token, slash: Token, factor: Token) -> PMGraphError:
        line, whole = self.tokens.line, self.tokens.since(first)
        stretches = (first.start, slash.start), (slash.end, factor.start), (factor.start, whole.end)
        top, bottom, rest = (brief(line[start:end].strip()) for start, end in stretches)
        return DescriptionError(
            f"{brief(line[whole.start : whole.end])} is ambiguous. "
            f"Write ({top}/{bottom})*{rest} or {top}/({bottom}*{rest}).",
            at=whole,
        )

    def _signed(self) -> Expression:
        first, negative = self.tokens.peek(), False
        while self._at_sign():
            negative ^= self.tokens.take().text != "+"
        operand = self._power()
        return self._node(_negate, first, operand) if negative else operand

    def _power(self) -> Expression:
        tokens, first = self.tokens, self.tokens.peek()
        self.depth += 1
        try:
            enforce("nesting", self.depth - 1, "The brackets are nested too deeply", "Use fewer of them.")
        except LimitError as error:
            raise explained(error, at=tokens.locate(first)) from None
        result = self._atom()
        if tokens.accept("^"):
            result = self._node(scalars.power, first, result, self._signed())
        elif tokens.peek().kind is Kind.SUPERSCRIPT:
            result = self._node(scalars.power, first, result, self._number(tokens.take()))
        self.depth -= 1
        return result

    def _atom(self) -> Expression:
        tokens, token = self.tokens, self.tokens.peek()
        if tokens.at(*_BRACKETS):
            return self._bracket()
        if token.kind in (Kind.NUMBER, Kind.FRACTION):
            return self._number(tokens.take())
        if token.kind is Kind.VARIABLE:
            tokens.take()
            return self._node(lambda scope: scope.variable(token.text[1:]), token)
        if token.kind is Kind.NAME:
            return self._named(tokens.take())
        if token.kind is Kind.COMMAND or tokens.at("√", "∞"):
            return self._command(tokens.take())
        raise tokens.unexpected("a number or a symbol", EXPRESSION_MEND)

    def _bracket(self) -> Expression:
        closing = _BRACKETS[self.tokens.take().text]
        inner = self._sum()
        self.tokens.expect(closing, "Close each bracket that you open.")
        return inner

    def _number(self, token: Token) -> Expression:
        if token.kind is Kind.FRACTION:
            return self._constant(fmpq(token.text), token)
        if "e" in token.text.lower():
            self.vocabulary.exponents.append((token.text, self.tokens.locate(token)))
        try:
            return self._constant(read_number(token.text), token)
        except LimitError as error:
            raise explained(error, at=self.tokens.locate(token)) from None

    def _named(self, token: Token) -> Expression:
        tokens, name, called = self.tokens, token.text, self.tokens.at("(")
        if name in ("pi", "π"):
            return self._constant(sympy.pi, token)
        if name.lower() in _NOT_FINITE:
            return self._node(_not_finite, token)
        if called and name.lower() in _FUNCTIONS:
            return self._node(_FUNCTIONS[name.lower()], token, self._bracket())
        if called and name.lower() == "ln":  # on its own, it is a symbol
            return self._node(_FUNCTIONS["log"], token, self._bracket())
        if name in _FUNCTIONS:
            raise tokens.error(f"{name} needs brackets: write {name}(2).", token)
        if called and name == "symbol" and tokens.peek(1).kind is Kind.TEXT:
            tokens.take()
            symbol = sympy.Symbol(tokens.take().text)
            tokens.expect(")", 'Write symbol("any name").')
            return self._constant(symbol, token)
        if called and _OTHER_FUNCTIONS.fullmatch(name.lower()):
            raise tokens.error(
                f"{name} is not a function here: only sqrt and log (the natural logarithm) are. "
                f"Give its value as a decimal; or, for a symbol times a bracket, write {name}*(…).",
                token,
            )
        self.vocabulary.names.add(name)
        return self._node(lambda scope: scope.name(name), token)

    def _command(self, token: Token) -> Expression:
        if token.text in (r"\frac", r"\dfrac", r"\tfrac"):
            top, bottom = self._latex_argument(), self._latex_argument()
            return self._node(scalars.multiply, token, top, self._node(_invert, token, bottom))
        if token.text == r"\sqrt":
            return self._node(_FUNCTIONS["sqrt"], token, self._latex_argument())
        if token.text in ("√", r"\log", r"\ln"):
            bracketed = self.tokens.at(*_BRACKETS)
            operand = self._bracket() if bracketed else self._power()
            if not bracketed and self._at_factor():
                raise self.tokens.error(f"Put brackets around what {token.text} applies to.", token)
            return self._node(_FUNCTIONS["sqrt" if token.text == "√" else "log"], token, operand)
        if token.text in ("∞", r"\infty"):
            return self._node(_not_finite, token)
        raise self.tokens.error(
            rf"{token.text} is not known. Of LaTeX, use \frac, \sqrt, \log, \cdot and Greek letters.", token
        )

    def _latex_argument(self) -> Expression:
        if not self.tokens.at("{"):
            raise self.tokens.unexpected("“{”", r"Give each argument braces, as in \frac{1}{6}.")
        return self._bracket()


def read_number(text: str) -> fmpq:
    """The exact value of a decimal numeral."""
    whole, _, decimals = text.partition(".")
    if len(text) < 40 and (digits := whole + decimals).isdigit():
        return fmpq(int(digits), 10 ** len(decimals))
    mantissa, _, exponent = text.lower().partition("e")
    scalars.enforce_digits(len(mantissa) + abs(float(exponent or 0)))
    return scalars.from_decimal(Decimal(text))


def _negate(value: Scalar) -> Scalar:
    return scalars.multiply(-ONE, value)


def _invert(value: Scalar) -> Scalar:
    return scalars.power(value, -ONE)


def _not_finite(_: Any) -> Scalar:
    raise InvalidLengthError("This is not a finite number. Give a finite one, or leave the edge out.")


class _SymbolsOnly:
    def name(self, name: str) -> Scalar:
        return sympy.Symbol(name)

    def variable(self, name: str) -> Scalar:
        raise DescriptionError(f"${name} has a meaning only in a description. Pass the value itself.")


_PLAIN_NUMBER = re.compile(r"([0-9]+(?:\.[0-9]+)?)(?:/([1-9][0-9]{0,15}))?")


def read_expression(text: str, vocabulary: Vocabulary | None = None, scope: Scope | None = None) -> Scalar:
    """The value of an expression on its own. Pass one `vocabulary` for all the lengths of a graph."""
    if plain := _PLAIN_NUMBER.fullmatch(text):
        return read_number(plain[1]) / int(plain[2] or 1)
    tokens, words = read_statement(text)[0], vocabulary or Vocabulary()
    expression = ExpressionParser(tokens, words).parse()
    refuse_comma(tokens)
    tokens.expect_end(EXPRESSION_MEND)
    if {"#", ";"} & set(text[tokens.peek().start :]):
        raise DescriptionError(f"“{brief(text)}” is not one expression. {EXPRESSION_MEND}")
    if vocabulary is None:
        words.refuse_ambiguity()
    return expression.evaluate(scope or _SymbolsOnly())


def refuse_comma(tokens: Tokens) -> None:
    """A comma after a length is a decimal comma or a list of lengths. Neither may be guessed."""
    if tokens.at(","):
        before, after = tokens.peek(-1), tokens.peek(1)
        decimal = f"{before.text}.{after.text}" if before.text.isdigit() and after.text.isdigit() else "1.5"
        raise tokens.error(
            f"A length takes no comma. For a decimal, write {brief(decimal)}; "
            "for parallel edges, repeat the line."
        )
