"""The statements that ask something of the whole table, and their grammar.

column = "column" name "=" sum ("," name "=" sum)*
where  = "where" condition
sort   = "sort" "by" key ("," key)*
key    = sum ("ascending" | "descending")?
prove  = "prove" sum (relation sum)+
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.conditions import Condition, ConditionParser, comparisons_in, is_relation
from pmg_magic.algebra.syntax.expressions import Expression, ExpressionParser, Vocabulary, is_reserved
from pmg_magic.algebra.syntax.lexer import Kind, Tokens
from pmg_magic.analysis.claims import Claim, parse_claims
from pmg_magic.analysis.quantities import quantity_name
from pmg_magic.base.errors import DescriptionError, Location, brief

KEYWORDS = ("column", "where", "sort", "prove")

_COLUMN_MEND = "Write column slack = phi - ell/27."
_WHERE_MEND = "Write where phi/ell < 1/10 and edges > 4."
_SORT_MEND = "Write sort by phi/ell, or sort by edges descending, tau."
_DESCENDING, _ASCENDING = ("descending", "desc", "decreasing"), ("ascending", "asc", "increasing")


class NewColumn(NamedTuple):
    name: str
    value: Expression
    location: Location


class Where(NamedTuple):
    condition: Condition
    location: Location


class SortKey(NamedTuple):
    value: Expression
    is_descending: bool


class SortBy(NamedTuple):
    keys: tuple[SortKey, ...]
    location: Location


class Prove(NamedTuple):
    claims: tuple[Claim, ...]
    location: Location


Question: TypeAlias = NewColumn | Where | SortBy | Prove


class Questions(NamedTuple):
    """Wherever they stand, columns are made first, then rows are kept, sorted and proved."""

    columns: tuple[NewColumn, ...] = ()
    filters: tuple[Where, ...] = ()
    keys: tuple[SortKey, ...] = ()
    claims: tuple[Claim, ...] = ()

    @classmethod
    def of(cls, statements: Sequence[Question]) -> Questions:
        columns = tuple(statement for statement in statements if isinstance(statement, NewColumn))
        _refuse_repeated(columns)
        sorts = [statement for statement in statements if isinstance(statement, SortBy)]
        if sorts[1:]:
            raise DescriptionError(
                "A table has one order. Give the keys in one statement, as in sort by edges, tau.",
                at=sorts[1].location,
            )
        return cls(
            columns,
            tuple(statement for statement in statements if isinstance(statement, Where)),
            sorts[0].keys if sorts else (),
            tuple(claim for found in statements if isinstance(found, Prove) for claim in found.claims),
        )

    def of_the_table(self) -> Iterator[Expression]:
        """The expressions of all but the claims."""
        yield from (column.value for column in self.columns)
        for where in self.filters:
            yield from (comparison.difference for comparison in comparisons_in(where.condition))
        yield from (key.value for key in self.keys)

    def expressions(self) -> Iterator[Expression]:
        yield from self.of_the_table()
        yield from (side for claim in self.claims for side in (claim.left, claim.right))


def _refuse_repeated(columns: Iterable[NewColumn]) -> None:
    first: dict[tuple[str, str, str], NewColumn] = {}
    for column in columns:
        if first.setdefault(name_parts(column.name), column) is not column:
            raise DescriptionError(
                f"There is a column {brief(column.name)} already. Choose another name.", at=column.location
            )


def is_question(tokens: Tokens) -> bool:
    """`where -- s` and `where - s` are edges, and `where -phi < 0` is not."""
    first = tokens.peek()
    if first.kind is not Kind.NAME or first.text.lower() not in KEYWORDS or tokens.at_end(1):
        return False
    if tokens.peek(1).kind is Kind.EDGE or tokens.at_indexed_name() or tokens.at("=", ahead=1):
        return False
    return not tokens.at("-", ahead=1) or any(map(is_relation, tokens.tokens))


def parse_question(tokens: Tokens, vocabulary: Vocabulary) -> Sequence[Question]:
    first = tokens.peek()
    if tokens.accept("prove"):
        return [Prove(tuple(parse_claims(tokens, vocabulary)), tokens.since(first))]
    if tokens.accept("where"):
        condition = ConditionParser(tokens, vocabulary).parse()
        tokens.expect_end(_WHERE_MEND)
        return [Where(condition, tokens.since(first))]
    if tokens.accept("sort"):
        tokens.expect("by", _SORT_MEND)
        keys = [_key(tokens, vocabulary)]
        while tokens.accept(","):
            keys.append(_key(tokens, vocabulary))
        tokens.expect_end(_SORT_MEND)
        return [SortBy(tuple(keys), tokens.since(first))]
    tokens.expect("column", _COLUMN_MEND)
    columns = [_column(tokens, vocabulary)]
    while tokens.accept(","):
        columns.append(_column(tokens, vocabulary))
    tokens.expect_end(_COLUMN_MEND)
    return columns


def _key(tokens: Tokens, vocabulary: Vocabulary) -> SortKey:
    value = ExpressionParser(tokens, vocabulary, (*_ASCENDING, *_DESCENDING), has_mod=True).parse()
    is_descending = not any(map(tokens.accept, _ASCENDING)) and any(map(tokens.accept, _DESCENDING))
    return SortKey(value, is_descending)


def _column(tokens: Tokens, vocabulary: Vocabulary) -> NewColumn:
    name = tokens.peek()
    if name.kind is not Kind.NAME or not tokens.at("=", ahead=1):
        raise tokens.error(f"A column needs a name and then its value. {_COLUMN_MEND}")
    if is_reserved(name.text) or quantity_name(name.text):
        raise tokens.error(f"{brief(name.text)} has a meaning of its own. Choose another name.")
    tokens.position += 2
    return NewColumn(
        name.text, ExpressionParser(tokens, vocabulary, has_mod=True).parse(), tokens.locate(name)
    )
