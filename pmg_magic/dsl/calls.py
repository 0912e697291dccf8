"""The grammar of the statements that take arguments: families, `stable_graphs` and `read`."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Container, Iterator, Sequence

from pmg_magic.algebra.syntax.expressions import Expression, ExpressionParser, Vocabulary
from pmg_magic.algebra.syntax.lexer import Kind, Tokens
from pmg_magic.base.errors import brief, did_you_mean
from pmg_magic.sources.catalog.families import FAMILIES, SIZE_PARAMETERS
from pmg_magic.sources.catalog.stable_names import NAME_MEND

from .statements import Family, NamedStableGraph, Read, StableGraphs, Variable

STABLE_FILTERS = ("trivalent", "bridgeless", "edges")
READ_OPTIONS = ("kind", "length", "conductance", "encoding")

_STABLE_MEND = "Write stable_graphs(3) or stable_graphs(3, trivalent, bridgeless, edges=6)."
_READ_MEND = 'Write read "graph.csv" or read "graph.csv", length="weight".'


def family(tokens: Tokens, expression: Callable[[], Expression]) -> Family:
    first = tokens.take()
    name = first.text.lower()
    parameters = inspect.signature(FAMILIES[name]).parameters
    names = list(parameters)
    mend = f"Write {name}({', '.join(names)}); the lengths may be left out."
    arguments: dict[str, Expression] = {}
    for position in () if tokens.at_end() else _arguments(tokens, mend):
        if tokens.at("=", ahead=1):
            parameter = _option(tokens, names, arguments)
            tokens.take()
        elif position >= len(names):
            raise tokens.error(
                f"{name} takes at most {len(names)} {'arguments' if names[1:] else 'argument'}. {mend}"
            )
        elif (parameter := names[position]) in arguments:
            raise tokens.error(f"{parameter} is given twice. {mend}")
        arguments[parameter] = expression()
        if parameter not in SIZE_PARAMETERS:
            refuse_decimal_comma(tokens)
    tokens.expect_end(mend)
    for parameter, details in parameters.items():
        if details.default is details.empty and parameter not in arguments:
            raise tokens.error(f"{name} needs its {parameter}. {mend}", first)
    return Family(name, arguments, tokens.since(first))


def stable_graphs(tokens: Tokens, vocabulary: Vocabulary) -> StableGraphs:
    first = tokens.take()
    numbers: dict[str, Expression] = {}
    filters: dict[str, bool] = {}
    for position in _arguments(tokens, _STABLE_MEND):
        if position == 0 and not tokens.at("=", ahead=1):
            numbers["genus"] = ExpressionParser(tokens, vocabulary).parse()
            continue
        option = _option(tokens, ("genus", *STABLE_FILTERS), {*numbers, *filters})
        if option in ("genus", "edges"):
            tokens.expect("=", _STABLE_MEND)
            numbers[option] = ExpressionParser(tokens, vocabulary).parse()
        else:
            filters[option] = not tokens.accept("=") or _truth(tokens)
    tokens.expect_end(_STABLE_MEND)
    if "genus" not in numbers:
        raise tokens.error(f"stable_graphs needs a genus. {_STABLE_MEND}", first)
    return StableGraphs(numbers["genus"], filters, numbers.get("edges"), tokens.since(first))


def stable_graph(tokens: Tokens) -> NamedStableGraph:
    first = tokens.take()
    tokens.expect("(", NAME_MEND)
    if tokens.peek().kind not in (Kind.TEXT, Kind.VARIABLE):
        raise tokens.error(
            f"stable_graph takes one graph's name. {NAME_MEND} For a whole genus: stable_graphs(3)."
        )
    name = variable(tokens) if tokens.peek().kind is Kind.VARIABLE else tokens.take().text
    tokens.expect(")", NAME_MEND)
    tokens.expect_end(NAME_MEND)
    return NamedStableGraph(name, tokens.since(first))


def read(tokens: Tokens) -> Read:
    first = tokens.take()
    bracketed = tokens.accept("(")
    if tokens.peek().kind not in (Kind.TEXT, Kind.VARIABLE):
        raise tokens.unexpected("a file's name in quotes", _READ_MEND)
    path = variable(tokens) if tokens.peek().kind is Kind.VARIABLE else tokens.take().text
    options: dict[str, str] = {}
    while tokens.accept(",") or tokens.peek().kind is Kind.NAME:
        option = _option(tokens, READ_OPTIONS, options)
        tokens.expect("=", _READ_MEND)
        if tokens.peek().kind not in (Kind.TEXT, Kind.NAME):
            raise tokens.unexpected("text in quotes", _READ_MEND)
        options[option] = tokens.take().text
    if bracketed:
        tokens.expect(")", _READ_MEND)
    tokens.expect_end(_READ_MEND)
    return Read(path, options, tokens.since(first))


def variable(tokens: Tokens) -> Variable:
    token = tokens.take()
    return Variable(token.text[1:], tokens.locate(token))


def refuse_decimal_comma(tokens: Tokens) -> None:
    """In a list whose other commas have a space after them, 1,5 may well be one number."""
    before, after = tokens.peek(-1), tokens.peek(1)
    if not (tokens.at(",") and before.text.isdigit() and after.text.isdigit()):
        return
    if after.start == before.end + 1 and ", " in tokens.typed(tokens.tokens[0], tokens.tokens[-1]):
        left, right = brief(before.text), brief(after.text)
        raise tokens.error(f"Write {left}.{right} for a decimal, or {left}, {right} for two values.")


def _arguments(tokens: Tokens, mend: str) -> Iterator[int]:
    """Take the brackets and commas of a call, pausing at each argument with its position."""
    tokens.expect("(", mend)
    position = 0
    while not tokens.accept(")"):
        if position and not tokens.accept(","):
            raise tokens.unexpected("“,” or “)”", mend)
        yield position
        position += 1


def _option(tokens: Tokens, known: Sequence[str], given: Container[str]) -> str:
    listed = f"The options here are {', '.join(known)}."
    if tokens.peek().kind is not Kind.NAME:
        raise tokens.unexpected("an option", listed)
    token = tokens.take()
    name = token.text.lower()
    if name not in known:
        raise tokens.error(f"There is no option {brief(name)}.{did_you_mean(name, known)} {listed}", token)
    if name in given:
        raise tokens.error(f"{name} is given twice. Keep one of them.", token)
    return name


def _truth(tokens: Tokens) -> bool:
    if tokens.accept("true"):
        return True
    if tokens.accept("false"):
        return False
    raise tokens.unexpected("True or False", _STABLE_MEND)
