"""An inequality or an equation that is to be proved, as it was typed."""

from __future__ import annotations

from typing import TypeAlias

from pmg_magic.algebra.syntax.conditions import Comparison, chained, take_relation
from pmg_magic.algebra.syntax.expressions import ExpressionParser, Vocabulary
from pmg_magic.algebra.syntax.lexer import Tokens, read_statement
from pmg_magic.base.errors import DescriptionError, brief

_MEND = "Write a claim such as phi >= ell/27, with one of >=, <=, >, < and =."


#: Its relation is never !=.
Claim: TypeAlias = Comparison


def parse_claims(tokens: Tokens, vocabulary: Vocabulary) -> list[Claim]:
    """The rest of a statement. A chain such as a <= b <= c is one claim for each link."""
    claims = list(chained(tokens, ExpressionParser(tokens, vocabulary).parse, _take_relation))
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
