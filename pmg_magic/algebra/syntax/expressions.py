"""The grammar of expressions, by recursive descent. No text is ever handed to `eval` or `sympify`.

sum      = product (("+" | "-") product)*
product  = factors (("mod" | "%") signed)?
factors  = signed (("*" | "/") signed | power)*      the last is a product by juxtaposition
signed   = ("+" | "-")* power
power    = atom ("^" signed | superscript)?
atom     = number | name indices? | $name | "(" sum ")" | function "(" sum ")" | \\frac{sum}{sum}
indices  = "[" sum ("," sum)* "]"
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import NamedTuple, Protocol

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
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
_INDEX_MEND = "Write p[i], v[i, j] or p'[i]."
EXPRESSION_MEND = "Write a number or an expression, such as 2, 1/3 or a + 2b."


def is_reserved(name: str) -> bool:
    """Whether an expression reads `name` as something other than a symbol."""
    return name in ("pi", "π", *_FUNCTIONS) or name.lower() in _NOT_FINITE


class Names(Protocol):
    def name(self, name: str) -> Scalar: ...
    def variable(self, name: str) -> Scalar: ...


class Expression(NamedTuple):
    """A tree: `operation` applied to the operands, or, for a leaf, to the scope.

    A node with a `name` is looked up in the scope. Its operands, if it has any, are the name's indices.
    """

    operation: Callable[..., Scalar]
    operands: tuple[Expression, ...]
    location: Location
    name: str | None = None

    @property
    def text(self) -> str:
        return self.location.text

    def nodes(self) -> Iterator[Expression]:
        yield self
        for operand in self.operands:
            yield from operand.nodes()

    def names(self) -> Iterator[str]:
        return (node.name for node in self.nodes() if node.name)

    def evaluate(self, scope: Names) -> Scalar:
        try:
            if not self.operands:
                return self.operation(scope)
            values = [operand.evaluate(scope) for operand in self.operands]
            return self.operation(scope, *values) if self.name else self.operation(*values)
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
    """An en dash, which editors make of a minus, is none where it could join vertices or span a range.

    `mod` is a symbol like any other name, unless `has_mod` is set or a number follows it.
    """

    def __init__(
        self,
        tokens: Tokens,
        vocabulary: Vocabulary,
        stop_words: tuple[str, ...] = (),
        dash_is_minus: bool = True,
        has_mod: bool = False,
    ) -> None:
        self.tokens, self.vocabulary, self.stop_words = tokens, vocabulary, stop_words
        self.dash_is_minus, self.has_mod = dash_is_minus, has_mod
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
            if is_bare_remainder(term):
                raise self._ambiguous_remainder(first, sign, term)
            terms.append(term if sign.text == "+" else self._node(negate, sign, term))
        return self._node(total, first, *terms) if terms[1:] else terms[0]

    def _at_sign(self) -> bool:
        return self.tokens.at("+", "-") or (self.dash_is_minus and self.tokens.peek()[:2] == (Kind.EDGE, "–"))

    def _product(self) -> Expression:
        tokens, first = self.tokens, self.tokens.peek()
        number = self._factors()
        if not self._at_mod():
            return number
        tokens.take()
        modulus = self._signed()
        if tokens.at("*", "/") or self._at_mod() or self._at_factor():
            raise tokens.error("It is unclear where the modulus ends. Use brackets, as in i mod (2n).")
        return self._node(remainder, first, number, modulus)

    def _at_mod(self) -> bool:
        tokens = self.tokens
        is_word = tokens.peek().kind is Kind.NAME and tokens.peek().text.lower() == "mod"
        return tokens.at("%") or (is_word and (self.has_mod or tokens.peek(1).kind is Kind.NUMBER))

    def _ambiguous_remainder(self, first: Token, sign: Token, term: Expression) -> PMGraphError:
        before = brief(self.tokens.typed(first, sign))
        number, modulus = (brief(operand.text) for operand in term.operands)
        return DescriptionError(
            f"It is unclear what mod applies to. Write ({before} {number}) mod {modulus} "
            f"or {before} ({number} mod {modulus}).",
            at=self.tokens.since(first),
        )

    def _factors(self) -> Expression:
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
            return token.text.lower() not in self.stop_words and not self._at_mod()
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
            f"{brief(whole.text)} is ambiguous. Write ({top}/{bottom})*{rest} or {top}/({bottom}*{rest}).",
            at=whole,
        )

    def _signed(self) -> Expression:
        first, negative = self.tokens.peek(), False
        while self._at_sign():
            negative ^= self.tokens.take().text != "+"
        operand = self._power()
        return self._node(negate, first, operand) if negative else operand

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
            if tokens.at("["):
                raise tokens.error(
                    f"A Python variable takes no index here. For its values in turn, write "
                    f"`for x in {brief(token.text)}` after the statement, and use x."
                )
            return self._node(lambda scope: scope.variable(token.text[1:]), token)
        if tokens.at_indexed_name():
            tokens.take()
            indices = self.indices()
            return Expression(partial(_indexed_symbol, token.text), indices, tokens.since(token), token.text)
        if token.kind is Kind.NAME and not (self.has_mod and self._at_mod()):
            return self._named(tokens.take())
        if token.kind is Kind.COMMAND or tokens.at("√", "∞"):
            return self._command(tokens.take())
        raise tokens.unexpected("a number or a symbol", EXPRESSION_MEND)

    def indices(self) -> tuple[Expression, ...]:
        inner = ExpressionParser(self.tokens, self.vocabulary, has_mod=True)
        inner.depth = self.depth
        self.tokens.expect("[", _INDEX_MEND)
        found = [inner.parse()]
        while self.tokens.accept(","):
            found.append(inner.parse())
        self.tokens.expect("]", _INDEX_MEND)
        if self.tokens.at("[") or self.tokens.typed(self.tokens.peek()).startswith("'"):
            raise self.tokens.error(f"A name ends with its indices. {_INDEX_MEND}")
        return tuple(found)

    def _bracket(self) -> Expression:
        opening = self.tokens.take()
        closing = _BRACKETS[opening.text]
        inner = self._sum()
        self.tokens.expect(closing, "Close each bracket that you open.")
        return self._node(total, opening, inner) if is_bare_remainder(inner) else inner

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
        return Expression(lambda scope: scope.name(name), (), tokens.since(token), name)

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


def to_index(value: Scalar) -> int:
    index = scalars.whole_number(value)
    if symbols := sorted(map(str, scalars.free_symbols(value))):
        name = brief(symbols[0])
        raise DescriptionError(
            f"An index must be a whole number, but {name} has no value. To repeat this statement, "
            f"end it with `for {name} in 1..3`; for a row each, put that on a line of its own."
        )
    if index is None or abs(index) >= 10**18:
        raise DescriptionError(
            f"An index must be a whole number of at most 18 digits, not {brief(str(value))}. Change it."
        )
    return index


def indexed_names(stem: str, indices: Sequence[Sequence[int]]) -> list[str]:
    """The names that `stem[i, j, …]` stands for, given the values of each index. Primes go last.

    >>> indexed_names("v", [[1, 1], [2, 3]]), indexed_names("p'", [[3]])
    (['v_1_2', 'v_1_3'], ["p_3'"])
    """
    letters = stem.rstrip("'")
    template = letters.removesuffix("_") + "_{}" * len(indices) + stem[len(letters) :]
    return list(map(template.format, *indices))


def _indexed_symbol(stem: str, scope: Names, *indices: Scalar) -> Scalar:
    return scope.name(indexed_names(stem, [[to_index(index)] for index in indices])[0])


def total(*terms: Scalar) -> Scalar:
    return scalars.add(terms)


def remainder(number: Scalar, modulus: Scalar) -> Scalar:
    """One of 0, …, modulus − 1, also for a negative number."""
    whole, size = scalars.whole_number(number), scalars.whole_number(modulus)
    if whole is None or size is None or size < 1:
        raise DescriptionError(
            "mod needs a whole number, and after it a positive whole number. "
            "Give each symbol in them a value with `let` or `for`."
        )
    return fmpq(whole % size)


def is_bare_remainder(expression: Expression) -> bool:
    """Whether it is `a mod b` with no brackets around it."""
    return expression.operation is remainder


def negate(value: Scalar) -> Scalar:
    return scalars.multiply(-ONE, value)


def _invert(value: Scalar) -> Scalar:
    return scalars.power(value, -ONE)


def _not_finite(_: Names) -> Scalar:
    raise InvalidLengthError("This is not a finite number. Give a finite one, or leave the edge out.")


class SymbolsOnly:
    def name(self, name: str) -> Scalar:
        return sympy.Symbol(name)

    def variable(self, name: str) -> Scalar:
        raise DescriptionError(f"${name} has a meaning only in a description. Pass the value itself.")


_PLAIN_NUMBER = re.compile(r"([0-9]+(?:\.[0-9]+)?)(?:/([1-9][0-9]{0,15}))?")


def read_expression(text: str, vocabulary: Vocabulary | None = None, scope: Names | None = None) -> Scalar:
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
    return expression.evaluate(scope or SymbolsOnly())


def refuse_comma(tokens: Tokens) -> None:
    """A comma after a length is a decimal comma or a list of lengths. Neither may be guessed."""
    if tokens.at(","):
        before, after = tokens.peek(-1), tokens.peek(1)
        decimal = f"{before.text}.{after.text}" if before.text.isdigit() and after.text.isdigit() else "1.5"
        raise tokens.error(
            f"A length takes no comma. For a decimal, write {brief(decimal)}; "
            "for parallel edges, repeat the line."
        )
