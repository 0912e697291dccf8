"""A family's formulas in n, with the evidence for them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from flint import ctx, fmpq, fmpz_mpoly

from pmg_magic.algebra import scalars
from pmg_magic.algebra.factoring import factored
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.base.errors import NotEffectiveError
from pmg_magic.core.formulas import INVARIANTS, Basis

from .asymptotics import FAR, PRECISION, Leading, leading_term, rate_of, rates
from .confirmation import Evidence
from .expressions import expression
from .functions import N, Point, collected, with_n
from .letters import Letters
from .rules import Rule
from .survey import MemberSurvey

_MOST_TERMS_REPEATED = 2
_NAMED_AT = 10**4  # where roots that depend on n are compared, to name the greater


class Branch:
    """The formulas along one progression of n. A quantity is an invariant's name, "length" or "genus"."""

    def __init__(self, rule: Rule, start: int, points: Sequence[Point], names: set[str]) -> None:
        self.rule, self.start, self._points, self._names = rule, start, points, names
        self._leading: dict[str, Leading | None] = {}

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Branch, (self.rule, self.start, self._points, self._names)

    @cached_property
    def letters(self) -> Letters:
        with ctx.workprec(PRECISION):
            return Letters(
                self.rule.fits, self.rule.progression, with_n(self._points[0], _NAMED_AT), self._names
            )

    @property
    def first(self) -> int:
        """The least n of the progression for which the formulas are stated."""
        offset, stride = self.rule.progression
        return self.start + (offset - self.start) % stride

    @cached_property
    def _basis(self) -> tuple[Basis, RationalFunction]:
        rule, letters = self.rule, self.letters
        trees = letters.written(rule.trees)
        tau, theta = (letters.written(fit or ()) / trees for fit in (rule.tau, rule.theta))
        return Basis(tau, theta, letters.written(rule.length)), letters.written(rule.genus)

    def value(self, name: str, per_length: bool = False) -> RationalFunction:
        basis, genus = self._basis
        length = cast(RationalFunction, basis.length)
        if name not in INVARIANTS:
            return genus if name == "genus" else length
        whole = cast(RationalFunction, INVARIANTS[name](basis, genus))
        return self.letters.reduced(whole / length if per_length else whole)

    def summands(self, name: str, per_length: bool = False) -> list[RationalFunction]:
        """The value as a paper would write it: first the part without exponentials, then a remainder.

        Each is split by its square roots and exponentials, unless that would repeat a long denominator.
        """
        letters, found = self.letters, []
        for part in self._main_and_rest(self.value(name, per_length)):
            _, powers = letters.separated(part.denominator)
            if any(len(factor) > _MOST_TERMS_REPEATED for factor, _ in powers):
                found.append(part)
                continue
            for multiple in letters.parts(part, list(letters.radicals)):
                found += letters.parts(multiple, letters.exponentials)
        return [summand for summand in found if summand]

    def _main_and_rest(self, value: RationalFunction) -> list[RationalFunction]:
        """Divide by the denominator's greatest exponential, unless that could bring in a false pole."""
        letters, ring = self.letters, self.letters.ring
        above, below = (
            collected(part, letters.exponentials) for part in (value.numerator, value.denominator)
        )
        with ctx.workprec(PRECISION):
            logarithms = rates(letters, with_n(self._points[0], FAR))
            top = max(below, key=lambda monomial: (rate_of(monomial, logarithms).mid(), monomial))
        inverse = letters.inverse(ring.polynomial(below[top]))
        nonzero = math.prod(letters.radicals.values(), start=letters.separated(value.denominator)[0])
        new = (factor for factor, _ in factored(inverse.denominator)[1] if nonzero % factor)
        if not all(ring.polynomial(f).is_number or _has_one_sign(f, letters.n, self.start) for f in new):
            return [value]
        main = letters.reduced(ring.polynomial(above.get(top, ring.one * 0)) * inverse)
        numerator, denominator = (
            letters.reduced(ring.polynomial(part) * inverse) for part in (value.numerator, value.denominator)
        )
        return [main, letters.reduced(numerator - main * denominator) / denominator]

    def leading(self, name: str) -> Leading | None:
        """The leading term of an invariant per length, or of ℓ or ḡ."""
        if name not in self._leading:
            self._leading[name] = leading_term(self.value(name, True), self.letters, self._points)
        return self._leading[name]

    def expression(self, summands: Iterable[RationalFunction]) -> sympy.Expr:
        return expression(summands, self.letters)

    def growth(self, name: str) -> tuple[sympy.Expr, sympy.Expr] | None:
        """The leading term as its coefficient and a function of n, by which branches can be compared."""
        leading = self.leading(name)
        if leading is None:
            return None
        n, letters = self.letters.family_ring.generators[0], self.letters
        coefficient = self.expression(letters.parts(leading.coefficient, list(letters.radicals)))
        return coefficient, n ** sympy.Rational(leading.power) * self.expression(
            [leading.base]
        ) ** letters.index

    def limit(self, name: str) -> sympy.Expr:
        leading, growth = self.leading(name), self.growth(name)
        if leading is None or growth is None:
            return sympy.nan
        # No invariant is negative, so one that grows tends to +∞.
        return {1: sympy.oo, 0: growth[0], -1: sympy.S.Zero}[leading.trend]

    @property
    def may_have_poles(self) -> bool:
        """Whether a denominator might vanish at some positive values of the symbols."""
        weights = (weight for fit in self.rule.fits for _, weights in fit for weight in weights)
        return not all(_has_one_sign(weight.denominator, N, self.start) for weight in weights)


def _has_one_sign(polynomial: fmpz_mpoly, n: int, start: int) -> bool:
    """Whether its coefficients show that it is not 0 from `start` on. `n` is that variable's index."""
    generators = list(polynomial.context().gens())
    generators[n] += start
    shifted = polynomial.compose(*generators)
    return bool(shifted.subs({n: 0})) and len({coefficient > 0 for coefficient in shifted.coeffs()}) == 1


@dataclass(frozen=True, eq=False)
class ClosedForm:
    """One branch, or one for each class of n modulo a period. With a `refusal` there is only τ.

    `named` are the letters that stand for untidy numbers, and `stand_ins` the values that the symbols had
    in the confirmations.
    """

    variable: str
    step: int
    branches: tuple[Branch, ...]
    evidence: Evidence
    refusal: NotEffectiveError | None
    named: Mapping[sympy.Symbol, fmpq]
    stand_ins: Mapping[sympy.Expr, fmpq]
    names: frozenset[str]

    @classmethod
    def of(cls, rules: Sequence[Rule], evidence: Evidence, survey: MemberSurvey) -> ClosedForm:
        coefficients = survey.coefficients
        branches = tuple(
            Branch(rule, evidence.start, coefficients.points, coefficients.names) for rule in rules
        )
        refusals = (survey.numbers(n, lettered=True).refusal for n in reversed(evidence.fitted))
        return cls(
            variable=survey.family.variable,
            step=survey.family.step,
            branches=branches,
            evidence=evidence,
            refusal=None if all(rule.theta for rule in rules) else next(filter(None, refusals)),
            named={symbol: number for number, symbol in coefficients.named.items()},
            stand_ins=coefficients.stand_ins(),
            names=frozenset(coefficients.names),
        )

    def available(self, names: Sequence[str]) -> Sequence[str]:
        return ("tau",) if self.refusal else names

    def expression(self, name: str, per_length: bool = False) -> sympy.Expr:
        """Piecewise, if there are several branches, or if an earlier member has another value."""
        self._require(name)
        n = sympy.Symbol(self.variable)
        pieces = []
        for branch in self.branches:
            offset, stride = branch.rule.progression
            in_class = sympy.Eq(sympy.Mod(n, stride), offset) if self.branches[1:] else sympy.true
            is_late = n >= self.evidence.start if self.evidence.has_exceptions else sympy.true
            formula = self.with_numbers(branch.expression(branch.summands(name, per_length)))
            pieces.append((formula, in_class & is_late))
        return sympy.Piecewise(*pieces)

    def limit(self, name: str) -> sympy.Expr:
        """Of an invariant per length; nan if there is none, or if it cannot be told."""
        self._require(name)
        limits = {self.with_numbers(branch.limit(name)) for branch in self.branches}
        return limits.pop() if len(limits) == 1 else sympy.nan

    def with_numbers(self, value: sympy.Expr) -> sympy.Expr:
        return value.xreplace({symbol: scalars.to_sympy(number) for symbol, number in self.named.items()})

    def _require(self, name: str) -> None:
        if self.refusal and name in INVARIANTS and name != "tau":
            raise NotEffectiveError(*self.refusal.args)
