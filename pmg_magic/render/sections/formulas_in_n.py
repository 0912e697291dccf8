"""The letters of one branch of a closed form, and its formulas, typeset."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from decimal import Decimal

from flint import fmpq, fmpz_mpoly

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction
from pmg_magic.analysis.closed_forms.asymptotics import Leading
from pmg_magic.analysis.closed_forms.forms import Branch
from pmg_magic.analysis.closed_forms.functions import uses
from pmg_magic.analysis.closed_forms.letters import NamedSequence
from pmg_magic.analysis.closed_forms.names import unused
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.expressions import scalar_math
from pmg_magic.render.typeset.math_tree import (
    SLASH,
    Atom,
    Binding,
    Math,
    MathRow,
    SquareRoot,
    bound,
    signed_sum,
)
from pmg_magic.render.typeset.polynomials import Alphabet, Polynomial, monomials
from pmg_magic.render.typeset.terms import Factor, Term, factors_of, sum_of

_SCRIPT_SCALE = 0.82
_MOST_DECIMALS = 30
_LOW_DOTS = Atom(r"\dots ", "…", "…", 1.2)


class BranchAlphabet(Alphabet):
    """Writes (αⁿ)² as α²ⁿ, and puts a product in the order symbols, n, square roots, exponentials."""

    def __init__(self, branch: Branch, taken: Collection[str]) -> None:
        self.letters = branch.letters
        ring = self.letters.ring
        self._variables = list(ring.context.names())
        super().__init__(self._variables, ring.generators)
        self._running = sympy.Symbol(next(unused("kjm", taken)))
        self._unknown = atoms.symbol(next(unused("xts", taken)))

    def powers(self, letters: str) -> list[Factor]:
        exponents = {}
        for variable, _, exponent in (power.partition("^") for power in letters.split("*") if power):
            exponents[self._variables.index(variable)] = int(exponent or 1)
        n = self.letters.n
        plain = ([index for index in exponents if index > n], [n] if n in exponents else [])
        symbols, variable = ("*".join(f"{self._variables[i]}^{exponents[i]}" for i in part) for part in plain)
        own = [(index, self._own(index, exponents[index])) for index in sorted(exponents) if index < n]
        is_number = {index: radicand.is_constant() for index, radicand in self.letters.radicals.items()}
        return [
            *(factor for index, factor in own if is_number.get(index)),
            *super().powers(symbols),
            *super().powers(variable),
            *(factor for index, factor in own if not is_number.get(index)),
        ]

    def _own(self, index: int, exponent: int) -> Factor:
        letters, k = self.letters, self.letters.index
        if index in letters.radicals:
            return SquareRoot(self.formula(letters.ring.polynomial(letters.radicals[index]))), exponent
        if index in letters.powers:
            base, name, shift = letters.powers[index]
            return atoms.power(
                atoms.symbol(name) if name else self.formula(base), _in_line((k + shift) * exponent)
            ), 1
        sequence = next(u for u in letters.sequences if index in (u.root, *u.shifts))
        if index == sequence.root:
            return atoms.symbol(sequence.root_name), exponent
        return _indexed(sequence.name, k + sequence.shifts.index(index)), exponent

    def term(self, function: RationalFunction) -> Term:
        """A quotient of products, with the square roots and exponentials that it has as factors last."""
        (top, above), (bottom, below) = map(self._factors, (function.numerator, function.denominator))
        return Term(top / bottom, above, below)

    def _factors(self, polynomial: fmpz_mpoly) -> tuple[fmpq, tuple[Factor, ...]]:
        plain, powers = self.letters.separated(polynomial)
        degrees = plain.term_content().degrees()
        roots = [
            i for i, radicand in self.letters.radicals.items() if degrees[i] and not radicand.is_constant()
        ]
        for index in roots:
            plain /= plain.context().gen(index)
        content, first = factors_of(plain, self)
        last = [self._own(index, 1) for index in roots]
        for factor, times in powers:
            terms = monomials(factor if len(factor) > 1 else factor**times)
            last += [(Polynomial(terms, self), times)] if terms[1:] else self.powers(terms[0][1])
        return fmpq(content), (*first, *last)

    def formula(self, function: RationalFunction) -> Math:
        """A short one, such as a base: 2 + √3, with its square root last."""
        is_algebraic = self.letters.has_radicals(function) or any(
            uses(function, u.root) for u in self.letters.sequences
        )
        if len(function.numerator) < 2 or not is_algebraic:
            return sum_of([self.term(function)] if function else [])
        terms = monomials(function.numerator)
        roots = {self._variables[index] for index in self.letters.radicals}
        terms.sort(key=lambda term: bool(roots.intersection(term[1].split("*"))))
        if terms[0][0].startswith("-"):
            terms.reverse()
        content, below = self._factors(function.denominator)
        return sum_of([Term(1 / content, ((Polynomial(terms, self), 1),), below)])

    def coefficient(self, leading: Leading) -> Math:
        """A number is one fraction. With symbols, the part under a root is a summand of its own."""
        value, letters = leading.coefficient, self.letters
        if value.denominator.is_constant():
            return self.formula(value)
        return sum_of(map(self.term, letters.parts(value, list(letters.radicals))))

    def definitions(self) -> list[tuple[Math, Math]]:
        found = [
            (atoms.symbol(name), self.formula(base)) for base, name, _ in self.letters.powers.values() if name
        ]
        for sequence in self.letters.sequences:
            polynomial, initial = sequence.recurrent
            order, k = len(initial), self._running
            earlier = [_indexed(sequence.name, k + shift) for shift in range(order)]
            found.append(
                (_indexed(sequence.name, k + order), self._combination([-c for c in polynomial], earlier))
            )
            first = [_indexed(sequence.name, sympy.Integer(place)) for place in (0, order - 1)]
            names = glyphs.listed(first if order == 2 else [first[0], _LOW_DOTS, first[1]])
            found.append((names, glyphs.listed([self.formula(self.letters.lifted(u)) for u in initial])))
        return found

    def characteristic(self, sequence: NamedSequence) -> Math:
        polynomial = sequence.recurrent.polynomial
        powers = [atoms.power(self._unknown, power) for power in range(1, len(polynomial))]
        return self._combination(polynomial, [None, *powers])

    def _combination(self, coefficients: Sequence[RationalFunction], factors: Sequence[Math | None]) -> Math:
        terms = []
        for coefficient, factor in zip(coefficients, factors, strict=False):
            if coefficient:
                term = self.term(self.letters.lifted(coefficient))
                terms.append(term.times(factor) if factor else term)
        return sum_of(reversed(terms))

    def scaled(self, name: Math, length: Math, leading: Leading) -> Math:
        """An invariant over ℓ and over its growth, so that it tends to the leading coefficient."""
        term = Term(fmpq(1), ((name, 1),))
        n, size = scalar_math(self.letters.family_ring.generators[0]), abs(leading.power)
        power = atoms.power(n, int(size) if size.denominator == 1 else _in_line(sympy.Rational(size)))
        if leading.power > 0:
            term = term.over(power)
        if leading.power < 0:
            term = Term(fmpq(1), ((power, 1), (name, 1)))
        if leading.base != 1:
            term = term.over(atoms.power(self.formula(leading.base), _in_line(self.letters.index)))
        return sum_of([term.over(length)])


def number_math(number: fmpq) -> Math:
    """As a decimal, if that is exact."""
    places = next((places for places in range(_MOST_DECIMALS) if 10**places % number.q == 0), None)
    if places is None or number.q == 1:
        return atoms.rational(number)
    return atoms.decimal(Decimal(f"{(number * 10**places).p}E-{places}"))


def _in_line(linear: sympy.Expr) -> Math:
    """An exponent or an index, such as (n − 1)/2."""
    above, below = sympy.together(linear).as_numer_denom()
    if below == 1:
        return scalar_math(linear)
    return signed_sum(
        [(False, MathRow([bound(scalar_math(above), Binding.PRODUCT), SLASH, scalar_math(below)]))]
    )


def _indexed(name: str, index: sympy.Expr) -> Math:
    letter, script = atoms.symbol(name), _in_line(index)
    return Atom(
        f"{{{letter.latex()}}}_{{{script.latex()}}}"
        if "_" in name
        else f"{letter.latex()}_{{{script.latex()}}}",
        f"{letter.text()}({script.text()})",
        f"{letter.html()}<sub>{script.html()}</sub>",
        letter.width + _SCRIPT_SCALE * script.width,
    )
