"""The rule that a family follows along one arithmetic progression of n.

τ and θ are rational in n, or else U, Uτ and Uθ satisfy linear recurrences, where U is the weighted number
of spanning trees. For a family that repeats one piece along a path or a cycle they do: each is a sum over
forests, which a transfer matrix counts.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from flint import fmpq, fmpz_mpoly

from pmg_magic.algebra.factoring import factored
from pmg_magic.algebra.rational_functions import RationalFunction

from . import shapes
from .functions import N, Point, at_n, collected, substituted, value_at, with_n
from .guessing import NoRuleError, Series, characteristic, exponential_sum, rational_function
from .members import MemberQuantity, Sample
from .sequences import Exact, Fit, Monic, Progression, Recurrent, constant, dot, evaluated, mapped, terms
from .survey import MemberSurvey


@dataclass(frozen=True)
class Rule:
    """τ = `tau`/`trees` and θ = `theta`/`trees`. There is no θ if K is not effective."""

    progression: Progression
    trees: Fit
    tau: Fit
    theta: Fit | None
    length: Fit
    genus: Fit

    @property
    def fits(self) -> list[Fit]:
        return [fit for fit in (self.trees, self.tau, self.theta, self.length, self.genus) if fit]

    def agrees_at_point(self, n: int, survey: MemberSurvey) -> bool:
        point = with_n(survey.coefficients.points[0], n)
        return self._agrees(n, survey.numbers(n), partial(value_at, point=point))

    def agrees_with_symbols(self, n: int, survey: MemberSurvey) -> bool:
        return self._agrees(n, survey.functions(n), partial(at_n, n=n))

    def _agrees(
        self, n: int, sample: Sample[Exact], specialized: Callable[[RationalFunction], Exact]
    ) -> bool:
        if n < 0 or not sample.length or (self.theta and sample.refusal):
            return False
        k = self.progression.k_of(n)
        try:
            trees = evaluated(self.trees, k, specialized)
            return (
                evaluated(self.tau, k, specialized) / trees == sample.tau
                and (self.theta is None or evaluated(self.theta, k, specialized) / trees == sample.theta)
                and evaluated(self.length, k, specialized) == sample.length
                and evaluated(self.genus, k, specialized) == sample.genus
            )
        except ZeroDivisionError:
            return False


def rule_for(survey: MemberSurvey, nodes: range, with_symbols: bool) -> Rule:
    """The rule that the members `nodes` follow, the first few perhaps not. Raises NoRuleError."""
    progression = Progression(nodes.start % nodes.step, nodes.step)
    series = partial(survey.series, nodes, with_symbols=with_symbols)
    is_effective = not any(survey.numbers(n, lettered=True).refusal for n in nodes[len(nodes) // 2 :])
    quantities: list[MemberQuantity] = [lambda s: s.tau, lambda s: s.theta]
    weighted: list[MemberQuantity] = [lambda s: s.trees * s.tau, lambda s: s.trees * s.theta]
    count = 2 if is_effective else 1
    try:
        trees = constant(survey.coefficients.ring.convert(1))
        above = [constant(rational_function(_tail(series(quantity)))) for quantity in quantities[:count]]
    except NoRuleError:
        trees, above = _over_trees(series(lambda s: s.trees), [*map(series, weighted[:count])], progression)
    length = _plain(series(lambda s: s.length), progression)
    genus = _plain(series(lambda s: s.genus), progression)

    def with_lengths(fit: Fit) -> Fit:
        return mapped(fit, partial(substituted, images=survey.letters))

    theta = with_lengths(above[1]) if is_effective else None
    return Rule(progression, with_lengths(trees), with_lengths(above[0]), theta, with_lengths(length), genus)


def oscillates(rule: Rule, point: Point) -> bool:
    """Whether a sequence's greatest root is not alone in its size, as when it depends on n's parity."""
    for fit in rule.fits:
        roots = sorted((complex(root) for u, _ in fit for root in u.roots(point)), key=abs, reverse=True)
        if roots[1:] and math.isclose(abs(roots[0]), abs(roots[1]), rel_tol=1e-13):
            return True
    return False


def _tail(series: Series) -> Series:
    return replace(series, nodes=series.nodes[len(series.nodes) // 4 :])


def _plain(series: Series, progression: Progression) -> Fit:
    try:
        return constant(rational_function(_tail(series)))
    except NoRuleError:
        return exponential_sum(series, progression, [])


def _over_trees(trees: Series, weighted: list[Series], progression: Progression) -> tuple[Fit, list[Fit]]:
    if any(shapes.recurrence(series.numbers()) is None for series in weighted):
        raise NoRuleError
    polynomials = [polynomial for polynomial, _ in characteristic(trees, [])[0]]
    mean = _mean_root(polynomials)
    trees = trees.over_powers(mean, progression)
    scaled = [tuple(c / mean ** (len(p) - 1 - i) for i, c in enumerate(p)) for p in polynomials]
    zero, one = trees.ring.convert(0), trees.ring.convert(1)
    impulses = [Recurrent(p, (*[zero] * (len(p) - 2), one)) for p in scaled]
    known = [_own_sequence(*component) for component in exponential_sum(trees, progression, impulses)]
    below, above = exponential_sum(trees, progression, known), []
    for series in weighted:
        above.append(exponential_sum(series.over_powers(mean, progression), progression, known))
        known += [u for u, _ in above[-1] if u not in known]
    return below, above


def _own_sequence(sequence: Recurrent, weights: Sequence[RationalFunction]) -> Recurrent:
    """The sequence that stands in U with the highest power of n, so that U is short in terms of it."""
    ring = weights[0].ring
    by_power = [collected(weight.numerator, [N]) for weight in weights]
    top = max(power for powers in by_power for power in powers)
    leading = [
        ring.fraction(powers.get(top, ring.one * 0), weight.denominator)
        for powers, weight in zip(by_power, weights, strict=True)
    ]
    shifts = terms(*sequence, 0, 2 * len(weights))
    initial = [dot(leading, shifts[k:]) for k in range(len(weights))]
    above, below = ring.one * 0, ring.one
    for value in initial:
        above, below = above.gcd(value.numerator), below * value.denominator / below.gcd(value.denominator)
    return Recurrent(sequence.polynomial, tuple(value / ring.fraction(above, below) for value in initial))


def _mean_root(polynomials: Sequence[Monic]) -> RationalFunction:
    """A geometric mean of roots that lies in the field, or 1.

    U's roots come in pairs of one product. Divided by its square root they are α and 1/α.
    """
    one = polynomials[0][-1]
    for group in (polynomials, *([polynomial] for polynomial in polynomials)):
        whole = math.prod((polynomial[0] for polynomial in group), start=one)
        degree = sum(len(polynomial) - 1 for polynomial in group)
        above, below = _root(whole.numerator, degree), _root(whole.denominator, degree)
        if above is not None and below is not None:
            return one.ring.fraction(above, below)
    return one


def _root(polynomial: fmpz_mpoly, degree: int) -> fmpz_mpoly | None:
    """A root of ±polynomial."""
    content, factors = factored(polynomial)
    number = abs(content).root(degree)
    if fmpq(number) ** degree != abs(content) or any(times % degree for _, times in factors):
        return None
    powers = (factor ** (times // degree) for factor, times in factors)
    return math.prod(powers, start=polynomial.context().constant(number))
