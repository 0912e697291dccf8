"""What names stand for in one row: `for` variables, `let` names, Python variables, or else symbols."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import (
    DescriptionError,
    OptionError,
    UnknownNameError,
    brief,
    did_you_mean,
    explaining,
)

from .graph_specs import Look, Section
from .statements import Let


class Scope:
    def __init__(
        self, section: Section, parameters: dict[str, Scalar], variables: Mapping[str, object]
    ) -> None:
        self.section, self.parameters, self.variables = section, parameters, variables
        self.used: set[Look] = set()  # the names whose values were asked for, also by way of a `let`
        self._values = {name_parts(name): (value, set[Look]()) for name, value in parameters.items()}
        self._open: list[Look] = []

    def let(self, look: Look) -> Let | None:
        return self.section.let(look)

    def name(self, name: str) -> Scalar:
        look = name_parts(name)
        self.section.consulted.add(look)
        if look not in self._values and (let := self.let(look)):
            self._evaluate(let)
        self.used.add(look)
        if look not in self._values:
            return sympy.Symbol(name)
        value, needs = self._values[look]
        self.used |= needs
        return value

    def evaluate_lets(self) -> None:
        """In the order written, so that a long chain of them needs no deep recursion."""
        for look, let in self.section.lets.items():
            if look not in self._values:
                self._evaluate(let)

    def _evaluate(self, let: Let) -> None:
        look = name_parts(let.name)
        if look in self._open:
            chain = [step.name for step in map(self.let, self._open[self._open.index(look) :]) if step]
            raise DescriptionError(
                f"{brief(let.name)} is defined by itself ({brief(' → '.join([*chain, let.name]))}). "
                "Give the new value a name of its own."
            )
        used, self.used = self.used, set()
        self._open.append(look)
        value = let.value.evaluate(self)
        self._open.pop()
        self._values[look] = value, {name for name in self.used if name not in self.section.lets}
        self.used = used

    def python_value(self, name: str) -> object:
        if not self.variables:
            raise UnknownNameError(
                f"${brief(name)} has no value here. Write the value itself, or use it in a cell or with "
                "parse(text, variables)."
            )
        if name not in self.variables:
            guess = did_you_mean(name, (known for known in self.variables if not str(known).startswith("_")))
            mend = guess or f" Define it first, or write {brief(name)} without $ for a symbol."
            raise UnknownNameError(f"There is no Python variable {brief(name)}.{mend}")
        return self.variables[name]

    def variable(self, name: str) -> Scalar:
        return self.scalar(self.python_value(name), name)

    def scalar(self, value: object, name: str) -> Scalar:
        """A value from the Python variable `name`. Its symbols take their values like typed ones."""
        with explaining(f"${name}", kind=OptionError):
            scalar = to_scalar(value)
        return scalars.substitute(scalar, self.values_of(scalars.free_symbols(scalar)))

    def values_of(self, symbols: Iterable[sympy.Symbol]) -> dict[sympy.Symbol, Scalar]:
        values = {}
        for symbol in symbols:
            look = name_parts(symbol.name)
            if look in self._values or (self.let(look) and look not in self._open):
                values[symbol] = self.name(symbol.name)
            self.used.add(look)
        return values

    def at_indices(self, indices: Mapping[str, Scalar]) -> RepetitionScope:
        return RepetitionScope(self, {name_parts(name): value for name, value in indices.items()})

    def values(self) -> str:
        return ", ".join(f"{brief(name)} = {mention(value)}" for name, value in self.parameters.items())

    def context(self) -> str:
        """The words that tell a refusal's row from the others."""
        return f"With {self.values()}" if self.parameters else ""


class RepetitionScope(NamedTuple):
    """A row's scope, and the indices of one repetition of a statement. No `let` sees those."""

    row: Scope
    indices: Mapping[Look, Scalar]

    def name(self, name: str) -> Scalar:
        value = self.indices.get(name_parts(name))
        return self.row.name(name) if value is None else value

    def variable(self, name: str) -> Scalar:
        return self.row.variable(name)

    def python_value(self, name: str) -> object:
        return self.row.python_value(name)

    def scalar(self, value: object, name: str) -> Scalar:
        return self.row.scalar(value, name)
