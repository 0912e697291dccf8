"""The `for` and `if` that follow a statement and repeat it within one graph.

repeated = statement ("for" loop ("," loop)* | "if" condition)+
"""

from __future__ import annotations

from collections.abc import Collection

from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.conditions import is_relation
from pmg_magic.algebra.syntax.lexer import Kind, Token, Tokens
from pmg_magic.algebra.syntax.writer import quoted
from pmg_magic.base.errors import DescriptionError, Location, PMGraphError, brief

from .graph_specs import Section, on_line


def clauses_start(tokens: Tokens) -> int | None:
    """The place of the first `for` or `if` that follows a statement. Elsewhere these words are names."""
    run = tokens.tokens
    for place in range(2, len(run) - 2):
        if run[place].kind is not Kind.NAME or run[place - 1].kind is Kind.EDGE:
            continue
        word = run[place].text.lower()
        if word == "for" and run[place + 1].kind is Kind.NAME and run[place + 2].text.lower() == "in":
            return place
        if word == "if" and any(map(is_relation, run[place:])):
            return place
    return None


def could_be_product(tokens: Tokens, start: int) -> bool:
    """Whether `: a for b in c` might be a length, the product of five symbols. Keywords are not reserved."""
    return not tokens.contains("[", "%") and all(
        token.kind is not Kind.VARIABLE for token in tokens.tokens[start:]
    )


def refuse_literal_subscripts(tokens: Tokens, indices: Collection[str]) -> None:
    """In `b_i for i in 1..3` the name would be the same three times."""
    looks = {name_parts(name) for name in indices}
    for token in tokens.tokens:
        if token.kind is Kind.NAME and name_parts(token.text) not in looks:
            _refuse_subscript(tokens, token, looks)


def _refuse_subscript(tokens: Tokens, token: Token, looks: Collection[tuple[str, str, str]]) -> None:
    stem, *parts = token.text.replace("'", "").split("_")
    if len(parts) == 1 and all(name_parts(letter) in looks for letter in parts[0]):
        parts = list(parts[0])  # v_ij
    if stem and any(name_parts(part) in looks for part in parts):
        raise tokens.error(
            f"An index is not put into a name such as {brief(tokens.typed(token))}. "
            f"Write {brief(stem)}[{brief(', '.join(parts))}].",
            token,
        )


def refuse_clashes(section: Section) -> None:
    """An index is not also a variable of the row, and no such variable stands for a repeated vertex."""
    for statement in section.repeated:
        for loop in statement.repetition.loops if statement.repetition else ():
            look = name_parts(loop.name)
            if earlier := section.loops.get(look) or section.let(look):
                raise DescriptionError(
                    f"{brief(loop.name)} already has a value{on_line(earlier.location)}. "
                    "Give this index another name.",
                    at=loop.location,
                )
        for written in statement.mentions:
            if isinstance(written, str) and name_parts(written) in section.loops:
                raise variable_as_vertex(written, statement.location)


def refuse_escaped_indices(section: Section, symbols: Collection[str]) -> None:
    """An index that is left as a symbol of the graph was used where it has no value."""
    looks = {name_parts(name) for name in symbols} if section.repeated else set()
    for statement in section.repeated:
        for loop in statement.repetition.loops if statement.repetition else ():
            if name_parts(loop.name) in looks:
                name = brief(loop.name)
                raise DescriptionError(
                    f"The index {name} has its values in this statement only, but {name} is also used in "
                    "a `let` or another statement. Write that expression here, or rename the symbol.",
                    at=loop.location,
                )


def variable_as_vertex(variable: str, location: Location) -> PMGraphError:
    name = brief(variable)
    return DescriptionError(
        f"{name} is a variable here, so it cannot also name a vertex. Write ({name}) for the vertex "
        f"with that number, or {quoted(name)} for a new vertex called {name}.",
        at=location,
    )
