"""An inequality or an equation that is to be proved, as it was typed."""

from __future__ import annotations

from typing import NamedTuple

from pmg_magic.algebra.syntax.expressions import Expression, ExpressionParser, Vocabulary
from pmg_magic.algebra.syntax.lexer import Kind, Tokens, read_statement
from pmg_magic.base.errors import DescriptionError, Location, brief

RELATIONS = (">=", "<=", ">", "<", "=")
_OTHER_SPELLINGS = {
    **dict.fromkeys(["≥", "⩾", "≧", r"\ge", r"\geq", r"\geqslant"], ">="),
    **dict.fromkeys(["≤", "⩽", "≦", r"\le", r"\leq", r"\leqslant"], "<="),
    "==": "=",
}
_MEND = "Write a claim such as phi >= ell/27, with one of >=, <=, >, < and =."


class Claim(NamedTuple):
    left: Expression
    relation: str  # one of RELATIONS
    right: Expression
    location: Location


def parse_claims(tokens: Tokens, vocabulary: Vocabulary) -> list[Claim]:
    """The rest of a statement. A chain such as a <= b <= c is one claim for each link."""
    claims = []
    first = tokens.peek()
    left = _side(tokens, vocabulary)
    while relation := _take_relation(tokens):
        following = tokens.peek()
        right = _side(tokens, vocabulary)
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


def _side(tokens: Tokens, vocabulary: Vocabulary) -> Expression:
    # The parser of expressions would take \geq for the start of a factor.
    for place, token in enumerate(tokens.tokens):
        if token.kind is Kind.COMMAND and token.text in _OTHER_SPELLINGS:
            tokens.tokens[place] = token._replace(kind=Kind.SIGN)
    return ExpressionParser(tokens, vocabulary).parse()


def _take_relation(tokens: Tokens) -> str | None:
    if not tokens.at(*RELATIONS, *_OTHER_SPELLINGS):
        return None
    sign = tokens.take()
    text = sign.text
    if text in ("<", ">", "=") and tokens.at("=") and tokens.peek().start == sign.end:
        text += tokens.take().text
    return _OTHER_SPELLINGS.get(text, text)
