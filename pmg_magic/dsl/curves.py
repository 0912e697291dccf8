"""The statements that start from a curve.

curve     = "curve" (equation | $name) places?
modular   = "modular_curve" "(" sum ")" places?
places    = "at" place ("," place)*
place     = (("p" | "t") "=")? (sum | "oo" | $name)
cluster   = "cluster" (picture | $name)
reduction = "reduction" (symbol | $name)
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.expressions import Expression, ExpressionParser, Vocabulary
from pmg_magic.algebra.syntax.lexer import Kind, Tokens, read_statement
from pmg_magic.base.errors import DescriptionError, Location
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.curves.cluster_text import PICTURE_MEND, read_picture
from pmg_magic.sources.curves.clusters import Cluster, picture_graph
from pmg_magic.sources.curves.equation_text import EQUATION_MEND, read_equation
from pmg_magic.sources.curves.equations import model_of_equation
from pmg_magic.sources.curves.models import Model
from pmg_magic.sources.curves.modular import Modular
from pmg_magic.sources.curves.objects import (
    INFINITY_WORD,
    to_model,
    to_picture,
    to_place_values,
    to_symbol_graph,
)
from pmg_magic.sources.curves.places import INFINITY
from pmg_magic.sources.curves.study import Study, study

from .curve_keywords import CURVE_KEYWORDS
from .plans import Case, Names, Plan, Source
from .scope import Scope

_VARIABLE = re.compile(r"\s*\$([^\W\d]\w*)(?=\s*(?:[;#]|\Z)|\s+at\b)")
_SYMBOL = re.compile(r"[^;#]*")
_MODULAR_MEND = "Write modular_curve(389) for X_0(389)."
_PLACES_MEND = "Name primes as in `at 3, 5`, or places of Q(t) as in `at 0, t^2 + 1, oo`."

_Planner: TypeAlias = Callable[[Scope], Plan]
#: A place as it is typed: an expression, or the name of a Python variable that may hold several.
_TypedPlace: TypeAlias = Expression | str


def read_source(found: re.Match[str], number: int | None, vocabulary: Vocabulary) -> tuple[Source, int]:
    """The statement that `CURVE_START` has found in a line, and where the next one starts."""
    line, start = found.string, found.start()
    reader = _Reader(line, found.end(), number, vocabulary)
    rules = (reader.curve, reader.modular, reader.cluster, reader.reduction)
    planner = rules[CURVE_KEYWORDS.index(found[1].lower())]()

    def plan(names: Names) -> Plan:
        assert isinstance(names, Scope)
        return planner(names)

    location = Location(line, start, reader.position, number)
    return Source(plan, location), read_statement(line, reader.position, number)[1]


@dataclass
class _Reader:
    line: str
    position: int
    number: int | None
    vocabulary: Vocabulary

    def curve(self) -> _Planner:
        if name := self._variable():
            return self._at_places(lambda scope: to_model(scope.python_value(name), scope), EQUATION_MEND)
        typed, self.position = read_equation(self.line, self.position, self.number, self.vocabulary)
        return self._at_places(lambda scope: model_of_equation(typed.evaluate(scope)), EQUATION_MEND)

    def modular(self) -> _Planner:
        tokens = self._rest()
        tokens.expect("(", _MODULAR_MEND)
        _skip_label(tokens, "N")
        level = ExpressionParser(tokens, self.vocabulary).parse()
        tokens.expect(")", _MODULAR_MEND)
        self.position = tokens.peek(-1).end
        return self._at_places(lambda scope: Modular(level.evaluate(scope)), _MODULAR_MEND)

    def cluster(self) -> _Planner:
        name = self._variable()
        if name:
            _expect_end(self._rest(), PICTURE_MEND)
            return lambda scope: _plan_of_picture(to_picture(scope.python_value(name), scope))
        typed, self.position = read_picture(self.line, self.position, self.number, self.vocabulary)
        _expect_end(self._rest(), PICTURE_MEND)
        return lambda scope: _plan_of_picture(typed.evaluate(scope))

    def reduction(self) -> _Planner:
        if name := self._variable():
            _expect_end(self._rest(), "A symbol has no primes.")
            return lambda scope: _plan_of_graph(to_symbol_graph(scope.python_value(name), scope))
        found = _SYMBOL.match(self.line, self.position)
        text = found[0].rstrip() if found else ""
        self.position += len(text)
        return lambda scope: _plan_of_graph(to_symbol_graph(text, scope))

    def _rest(self) -> Tokens:
        return read_statement(self.line, self.position, self.number)[0]

    def _variable(self) -> str | None:
        """The name in `$name`, where that is all that there is."""
        found = _VARIABLE.match(self.line, self.position)
        if found:
            self.position = found.end()
        return found[1] if found else None

    def _at_places(self, model: Callable[[Scope], Model], mend: str) -> _Planner:
        tokens = self._rest()
        if not tokens.accept("at"):
            _expect_end(tokens, mend)
            return partial(_plan_of_curve, model, None)
        places = [self._place(tokens)]
        while tokens.accept(","):
            places.append(self._place(tokens))
        _expect_end(tokens, _PLACES_MEND)
        self.position = tokens.peek(-1).end
        return partial(_plan_of_curve, model, places)

    def _place(self, tokens: Tokens) -> _TypedPlace:
        _skip_label(tokens, "p", "t")
        token = tokens.peek()
        if tokens.at_end():
            raise tokens.unexpected("a prime", _PLACES_MEND)
        if INFINITY_WORD.fullmatch(token.text):
            return Expression(lambda _: INFINITY, (), tokens.locate(tokens.take()))
        if token.kind is Kind.VARIABLE and (tokens.at_end(1) or tokens.at(",", ahead=1)):
            return tokens.take().text[1:]
        return ExpressionParser(tokens, self.vocabulary, stop_words=("for", "and")).parse()


def _skip_label(tokens: Tokens, *labels: str) -> None:
    if tokens.peek().text in labels and tokens.at("=", ahead=1):
        tokens.take()
        tokens.take()


def _expect_end(tokens: Tokens, mend: str) -> None:
    if tokens.peek().text.lower() == "for":
        raise tokens.error("A graph comes from one curve. For several, put the `for` on a line of its own.")
    tokens.expect_end(mend)


def _values(places: list[_TypedPlace], scope: Scope) -> Iterator[Scalar]:
    for place in places:
        if isinstance(place, Expression):
            yield place.evaluate(scope)
        elif values := to_place_values(scope.python_value(place)):
            yield from values
        else:
            raise DescriptionError(f"${place} is empty. Give it at least one prime.")


def _plan_of_curve(model: Callable[[Scope], Model], places: list[_TypedPlace] | None, scope: Scope) -> Plan:
    found = study(model(scope), None if places is None else list(_values(places, scope)))
    edges = sum(len(at.graph.edges) for at in found.reductions)
    return Plan(len(found.reductions), edges, partial(cases_of_study, found, scope.parameters), lambda: found)


def cases_of_study(found: Study, taken: Collection[str] = ()) -> list[Case]:
    """A row for each place. `taken` are the names of the `for` variables."""
    key = _place_key(found.model, taken)
    return [Case(None, {key: at.place.uniformizer}, at.data, at) for at in found.reductions]


def _place_key(model: Model, taken: Collection[str]) -> str:
    """The parameter that holds a row's place. It gives way to a `for p`, as in y^2 = x^6 - p."""
    key = "place" if model.is_over_q_t else "prime" if "p" in taken else "p"
    while key in taken:
        key += "'"
    return key


def _plan_of_picture(picture: Cluster) -> Plan:
    return _plan_of_graph(picture_graph(picture).data(), picture)


def _plan_of_graph(data: GraphData, origin: Cluster | None = None) -> Plan:
    return Plan(1, data.edge_count, lambda: [Case(None, {}, data, origin)])
