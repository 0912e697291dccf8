"""An inequality or an equation that is to be proved, as it was typed."""

from __future__ import annotations

from typing import NamedTuple

from pmg_magic.algebra.syntax.conditions import take_relation
from pmg_magic.algebra.syntax.expressions import Expression, ExpressionParser, Vocabulary
from pmg_magic.algebra.syntax.lexer import Tokens, read_statement
from pmg_magic.base.errors import DescriptionError, Location, brief

_MEND = "Write a claim such as phi >= ell/27, with one of >=, <=, >, < and =."


class Claim(NamedTuple):
    left: Expression
    relation: str  # >=, <=, >, < or =
    right: Expression
    location: Location


def parse_claims(tokens: Tokens, vocabulary: Vocabulary) -> list[Claim]:
    """The rest of a statement. A chain such as a <= b <= c is one claim for each link."""
    claims = []
    first = tokens.peek()
    left = ExpressionParser(tokens, vocabulary).parse()
    while relation := _take_relation(tokens):
        following = tokens.peek()
        right = ExpressionParser(tokens, vocabulary).parse()
        claims.append(Claim(left, relation, right, tokens.since(first)))
        first, left = following, right
    if not claims:
        raise tokens.unexpected("a relation", _MEND)
    tokens.expect_end(_MEND)
    return claims


def read_claim(text: str) -> list[Claim]:
    """The links of a claim that stands on its own."""
    tokens, vocabulary = read_statement(text)[0], Vocabulary()
    claims = parse_claims(tokens, vocabulary)
    if {"#", ";"} & set(text[tokens.peek().start :]):
        raise DescriptionError(f"“{brief(text)}” is not one claim. {_MEND}")
    vocabulary.refuse_ambiguity()
    return claims


def _take_relation(tokens: Tokens) -> str | None:
    sign = tokens.peek()
    relation = take_relation(tokens)
    if relation == "!=":
        raise tokens.error(
            "A claim cannot say that two sides differ. Claim which is larger, with < or >.", sign
        )
    return relation
