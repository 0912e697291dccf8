"""Formulas in n as SymPy expressions, which give the exact value when a number is put for n."""

from __future__ import annotations

from collections.abc import Iterable

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import RationalFunction

from .letters import Letters
from .sequences import terms


class Recurrence(sympy.Function):
    """Recurrence(k, (c_0, …, c_{d−1}, 1), (u_0, …, u_{d−1})) is u_k, where Σ c_i u_{k+i} = 0.

    >>> Recurrence(10, sympy.Tuple(-1, -1, 1), sympy.Tuple(0, 1))
    55
    """

    @classmethod
    def eval(cls, k: sympy.Expr, polynomial: sympy.Tuple, initial: sympy.Tuple) -> sympy.Expr | None:
        if not (k.is_Integer and k >= 0):
            return None
        field, entries = sympy.construct_domain([*polynomial, *initial], field=True)
        (term,) = terms(entries[: len(polynomial)], entries[len(polynomial) :], int(k), 1)
        return field.to_sympy(term)

    def _eval_is_commutative(self) -> bool:
        return True

    def _eval_evalf(self, precision: int) -> None:
        """It has a value only at a whole number, and there it is exact."""


class LargestRoot(sympy.Function):
    """LargestRoot(c_0, …, c_d) is the largest real root of Σ c_i x^i. It waits for rational coefficients.

    >>> LargestRoot(-2, 0, 1)
    sqrt(2)
    """

    @classmethod
    def eval(cls, *coefficients: sympy.Expr) -> sympy.Expr | None:
        if not all(coefficient.is_Rational for coefficient in coefficients):
            return None
        return sympy.Poly(coefficients[::-1], sympy.Symbol("x")).real_roots()[-1]

    def _eval_evalf(self, precision: int) -> sympy.Expr | None:
        if self.free_symbols:
            return None
        digits = precision // 3 + 20
        return type(self)(*(sympy.Rational(c.evalf(digits)) for c in self.args)).evalf(digits - 15)


def meanings(letters: Letters) -> dict[sympy.Expr, sympy.Expr]:
    """What each of the letters' own generators stands for."""
    ring, k = letters.ring, letters.index
    found = {ring.generators[i]: sympy.sqrt(ring.expression(d)) for i, d in letters.radicals.items()}
    for index, (base, _, shift) in letters.powers.items():
        found[ring.generators[index]] = base.to_sympy().xreplace(found) ** (k + shift)
    for sequence in letters.sequences:
        polynomial, initial = (sympy.Tuple(*(c.to_sympy() for c in part)) for part in sequence.recurrent)
        found[ring.generators[sequence.root]] = LargestRoot(*polynomial)
        for shift, index in enumerate(sequence.shifts):
            found[ring.generators[index]] = Recurrence(k + shift, polynomial, initial)
    return found


def expression(summands: Iterable[RationalFunction], letters: Letters) -> sympy.Expr:
    meaning, ring = meanings(letters), letters.ring
    products = []
    for summand in summands:
        plain, powers = letters.separated(summand.denominator)
        below = (ring.expression(factor) ** -times for factor, times in powers)
        products.append(sympy.Mul(ring.fraction(summand.numerator, plain).to_sympy(), *below))
    return sympy.Add(*products).xreplace(meaning)
