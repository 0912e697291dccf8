"""The grammar of conditions, and their logic, in which a comparison may also be undecided.

condition  = all ("or" all)*
all        = negation ("and" negation)*
negation   = "not" negation | "(" condition ")" | comparison
comparison = sum (relation sum)+
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from pmg_magic.base.errors import DescriptionError, Location, brief
from pmg_magic.base.limits import enforce

from .expressions import Expression, ExpressionParser, Vocabulary, is_bare_remainder, negate, total
from .lexer import Kind, Token, Tokens

#: The signs of left − right for which each relation holds.
RELATIONS = {"<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "==": "=", "<>": "!=", "=<": "<=", "=>": ">="}
_MEND = "Compare with <, <=, =, !=, >= or >, and join comparisons with and, or and not."


class Comparison(NamedTuple):
    left: Expression
    relation: str  # a key of RELATIONS
    right: Expression
    location: Location

    @property
    def difference(self) -> Expression:
        return Expression(total, (self.left, Expression(negate, (self.right,), self.location)), self.location)


class AllOf(NamedTuple):
    parts: tuple[Condition, ...]


class AnyOf(NamedTuple):
    parts: tuple[Condition, ...]


class Not(NamedTuple):
    part: Condition


Condition: TypeAlias = Comparison | AllOf | AnyOf | Not


def is_relation(token: Token) -> bool:
    return token.kind is Kind.SIGN and token.text in ("<", ">", "=", "≤", "≥", "≠")


def take_relation(tokens: Tokens) -> str | None:
    """The next relation, as a key of RELATIONS. One of two characters is two tokens."""
    first, second = tokens.peek(), tokens.peek(1)
    pair = first.text + second.text if second.start == first.end and second.kind is Kind.SIGN else ""
    if first.kind is Kind.SIGN and pair in (*RELATIONS, *_SPELLINGS):
        tokens.position += 2
        return _SPELLINGS.get(pair, pair)
    return _SPELLINGS.get(first.text, tokens.take().text) if is_relation(first) else None


def chained(
    tokens: Tokens, side: Callable[[], Expression], relation: Callable[[Tokens], str | None] = take_relation
) -> Iterator[Comparison]:
    """The links of a chain: a < b < c says a < b and b < c. A lone side has none."""
    first, left = tokens.peek(), side()
    while sign := relation(tokens):
        following, right = tokens.peek(), side()
        yield Comparison(left, sign, right, tokens.since(first))
        first, left = following, right


class ConditionParser:
    def __init__(self, tokens: Tokens, vocabulary: Vocabulary) -> None:
        self.tokens, self.vocabulary = tokens, vocabulary
        self.depth = 0

    def parse(self) -> Condition:
        parts = [self._all()]
        while self.tokens.accept("or"):
            parts.append(self._all())
        return AnyOf(tuple(parts)) if parts[1:] else parts[0]

    def _all(self) -> Condition:
        parts = [self._negation()]
        while self.tokens.accept("and"):
            parts.append(self._negation())
        return AllOf(tuple(parts)) if parts[1:] else parts[0]

    def _negation(self) -> Condition:
        self.depth += 1
        enforce("nesting", self.depth, "This condition is nested too deeply", "Use fewer brackets.")
        condition: Condition
        if self.tokens.accept("not"):
            condition = Not(self._negation())
        elif self._at_bracketed_condition():
            self.tokens.take()
            condition = self.parse()
            self.tokens.expect(")", _MEND)
        else:
            condition = self._chain()
        self.depth -= 1
        return condition

    def _at_bracketed_condition(self) -> bool:
        tokens = self.tokens
        return tokens.at("(") and any(is_relation(tokens.peek(ahead)) for ahead in range(tokens.group_size()))

    def _chain(self) -> Condition:
        tokens, links = self.tokens, []
        for link in chained(tokens, self._side):
            _refuse_congruence(link)
            links.append(link)
        if not links:
            raise tokens.unexpected("a comparison", _MEND)
        return AllOf(tuple(links)) if links[1:] else links[0]

    def _side(self) -> Expression:
        stop_words = ("and", "or", "not", "for", "if")
        return ExpressionParser(self.tokens, self.vocabulary, stop_words, has_mod=True).parse()


def _refuse_congruence(link: Comparison) -> None:
    """To a mathematician i = 4 mod 3 is a congruence, and to a program it says that i is 1."""
    left, right = link.left, link.right
    if link.relation not in ("=", "!=") or is_bare_remainder(left) or not is_bare_remainder(right):
        return
    typed_left, number, modulus = (brief(part.text) for part in (left, *right.operands))
    raise DescriptionError(
        f"This could be a congruence. For that, write ({typed_left} - {number}) mod {modulus} "
        f"{link.relation} 0; for the remainder, {typed_left} {link.relation} ({number} mod {modulus}).",
        at=link.location,
    )


def comparisons_in(condition: Condition) -> Iterator[Comparison]:
    if isinstance(condition, Comparison):
        yield condition
    elif isinstance(condition, Not):
        yield from comparisons_in(condition.part)
    else:
        for part in condition.parts:
            yield from comparisons_in(part)


def decide(condition: Condition, compare: Callable[[Comparison], bool | None]) -> bool | None:
    """Kleene's logic: None is undecided, so that False and None is False, and True or None is True."""
    if isinstance(condition, Comparison):
        return compare(condition)
    if isinstance(condition, Not):
        inner = decide(condition.part, compare)
        return None if inner is None else not inner
    deciding = isinstance(condition, AnyOf)
    answer: bool | None = not deciding
    for part in condition.parts:
        found = decide(part, compare)
        if found is deciding:
            return deciding
        if found is None:
            answer = None
    return answer
