"""A family's members from some n on, each computed once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import InvalidLengthError, OptionError
from pmg_magic.core.graph.data import GraphData

from .family import OpenFamily
from .functions import N, at_n, highest, value_at
from .guessing import NoRuleError, Series, rational_function
from .members import LETTERS, Coefficients, MemberQuantity, Sample, sample_at_point, sample_with_symbols

#: The members, counted from the start, that show which symbols and lengths a family has.
PROBES = range(4, 18)
_PROBES_OF_A_CONSTANT = 3


class MemberSurvey:
    """A length such as 1/n on many edges would spoil every recurrence.

    So the fit sees `lettered` members, with a letter for such a length, and its formula in n is put in
    afterwards, from `letters`. The result is confirmed on the members as they are.
    """

    def __init__(self, family: OpenFamily, start: int) -> None:
        self.family, self.start = family, start
        self.work = 0.0
        self.read: set[int] = set()  # the members that determined a rule
        self._graphs = {n: family.member(n) for n in (start + family.step * k for k in PROBES)}
        self.coefficients = Coefficients(family.variable, list(self._graphs.values()))
        self.letters: dict[int, RationalFunction] = {}
        self._templates: list[tuple[RationalFunction, RationalFunction]] = []
        self._numbers: dict[tuple[int, bool], Sample[fmpq]] = {}
        self._functions: dict[tuple[int, bool], Sample[RationalFunction]] = {}
        for formula in self._varying_lengths(self._graphs):
            self._require_positive(formula)
            self._add_template(formula)

    @property
    def last(self) -> int:
        """The greatest n that was computed."""
        return max(n for n, _ in self._numbers)

    @property
    def last_with_symbols(self) -> int:
        return max(n for n, _ in self._functions)

    def numbers(self, n: int, lettered: bool = False) -> Sample[fmpq]:
        key = n, lettered and bool(self.letters)
        if key not in self._numbers:
            self._numbers[key], work = sample_at_point(
                self._graph(n), self.coefficients, self._replaced(*key)
            )
            self.work += work
        return self._numbers[key]

    def functions(self, n: int, lettered: bool = False) -> Sample[RationalFunction]:
        key = n, lettered and bool(self.letters)
        if key not in self._functions:
            self._functions[key] = sample_with_symbols(
                self._graph(n), self.coefficients, self._replaced(*key)
            )
        return self._functions[key]

    def series(self, nodes: Sequence[int], quantity: MemberQuantity, with_symbols: bool) -> Series:
        """A quantity of the lettered members."""
        ring = self.coefficients.ring

        def number(n: int) -> fmpq:
            return quantity(self.numbers(n, lettered=True))

        def exact(n: int) -> RationalFunction:
            self.read.add(n)
            return quantity(self.functions(n, lettered=True)) if with_symbols else ring.convert(number(n))

        return Series(ring, self.coefficients.points[0], nodes, number, exact)

    def knows(self, n: int) -> bool:
        """Whether a member has no other symbols than the probes."""
        if n not in self._graphs:
            self._graphs[n] = self.family.member(n)
        return self.coefficients.knows(self._graphs[n])

    def _graph(self, n: int) -> GraphData:
        if not self.knows(n):
            name = self.family.variable
            raise OptionError(
                f"At {name} = {n} the family has a symbol or an irrational number that earlier members lack, "
                f"and a formula in {name} needs the same ones throughout. Use one symbol for all edges of "
                f"a kind, or give the range an end, as in `for {name} in {self.family.first}..{n}`."
            )
        return self._graphs[n]

    def _replaced(self, n: int, lettered: bool) -> dict[Scalar, RationalFunction]:
        if not lettered:
            return {}
        lengths = {value: self.coefficients.convert(value) for value in self._graph(n).lengths.distinct()}
        defined = [(f, letter) for f, letter in self._templates if f.denominator.subs({N: n})]
        now = [(at_n(formula, n), letter) for formula, letter in defined]
        return {
            value: letter for value, exact in lengths.items() for length, letter in now if exact == length
        }

    def _varying_lengths(self, probes: dict[int, GraphData]) -> list[RationalFunction]:
        """The lengths that are rational functions of n, if each member has the same few of them."""
        lengths = {n: dict.fromkeys(map(scalars.exact, data.lengths)) for n, data in probes.items()}
        seen = Counter(value for values in lengths.values() for value in values)
        varying = {n: [v for v in values if seen[v] < _PROBES_OF_A_CONSTANT] for n, values in lengths.items()}
        ((count, _),) = Counter(map(len, varying.values())).most_common(1)
        nodes = [n for n, values in varying.items() if len(values) == count]
        point, formulas = self.coefficients.points[0], []
        for place in range(count):
            values = {n: self.coefficients.convert(varying[n][place]) for n in nodes}
            numbers = {n: value_at(value, point) for n, value in values.items()}
            series = Series(self.coefficients.ring, point, nodes, numbers.__getitem__, values.__getitem__)
            try:
                formulas.append(rational_function(series))
            except (NoRuleError, ZeroDivisionError):
                continue
        return formulas

    def _require_positive(self, length: RationalFunction) -> None:
        leading, _ = highest(length.numerator * length.denominator, N)
        if value_at(length.ring.polynomial(leading), self.coefficients.points[0]) < 0:
            name, formula = self.family.variable, mention(length.to_sympy())
            raise InvalidLengthError(
                f"A length follows {formula}, which is negative for large {name}, but lengths must be "
                "positive. Change it, or give the range an end."
            )

    def _add_template(self, formula: RationalFunction) -> None:
        ring = self.coefficients.ring
        for index, other in self.letters.items():
            ratio = formula / other
            if ratio.numerator.is_constant() and ratio.denominator.is_constant():
                self._templates.append((formula, ratio * ring.polynomial(ring.context.gen(index))))
                return
        if len(self.letters) < len(LETTERS):
            index = LETTERS[len(self.letters)]
            self.letters[index] = formula
            self._templates.append((formula, ring.polynomial(ring.context.gen(index))))
