"""From an equation ay² + by + c = 0 to the curve y² = F, where F = b² − 4ac."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx

from pmg_magic.algebra import scalars
from pmg_magic.algebra.generators import generators_of
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.rational_functions import Ring
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import DescriptionError, SingularError
from pmg_magic.base.limits import enforce

from .hyperelliptic import Hyperelliptic, OverQ, OverQt
from .places import Element, T

X, Y = sympy.symbols("x y")
_RING = Ring((X, Y, T))
_CONTEXT: fmpz_mpoly_ctx = _RING.context
_EXAMPLE = "y^2 + (x^3 + 1)y = x^2 + x"
_GENUS_ZERO = "This curve has genus 0, so it has no reduction graphs. In y^2 = f, f needs degree 3 or more."


class CurveEquation(NamedTuple):
    left: Scalar
    right: Scalar
    names_t: bool = False  # it was typed with a t, which may since have been multiplied by 0


def from_polynomials(f: Scalar, h: Scalar = scalars.ZERO) -> CurveEquation:
    """y² + hy = f."""
    if Y in scalars.free_symbols(f) | scalars.free_symbols(h):
        raise DescriptionError("In y^2 + hy = f, the polynomials f and h hold no y. Write them in x.")
    return CurveEquation(scalars.add([Y**2, scalars.multiply(h, Y)]), f)


def from_expression(expression: Scalar) -> CurveEquation:
    """With a y it is set to 0, and without one it is the f of y² = f."""
    has_y = Y in scalars.free_symbols(expression)
    return CurveEquation(expression, scalars.ZERO) if has_y else from_polynomials(expression)


def from_list(entries: Sequence[Scalar | Sequence[Scalar]]) -> CurveEquation:
    """[f, h], each a polynomial or its coefficients by rising degree; [a₁, a₂, a₃, a₄, a₆]; or [a₄, a₆]."""
    is_plain = not any(isinstance(entry, Sequence) or X in scalars.free_symbols(entry) for entry in entries)
    if is_plain and len(entries) in (2, 5):
        a1, a2, a3, a4, a6 = [scalars.ZERO] * (5 - len(entries)) + list(entries)
        return from_polynomials(polynomial([a6, a4, a2, scalars.ONE]), polynomial([a3, a1]))
    if is_plain or len(entries) > 2:
        raise DescriptionError(
            "This list is not a curve. Give [f, h] for y^2 + hy = f, each by rising degree, as in "
            "[[0, 1, 1], [1, 0, 0, 1]], or the five a-invariants of an elliptic curve."
        )
    return from_pair(entries)


def from_pair(entries: Sequence[Scalar | Sequence[Scalar]]) -> CurveEquation:
    """f and perhaps h, each a polynomial or its coefficients by rising degree."""
    return from_polynomials(*(polynomial(e) if isinstance(e, Sequence) else e for e in entries))


def polynomial(coefficients: Sequence[Scalar]) -> Scalar:
    """The polynomial in x with these coefficients, by rising degree."""
    if any(X in scalars.free_symbols(coefficient) for coefficient in coefficients):
        raise DescriptionError("A list of coefficients holds no x. For two polynomials, write [f, h].")
    return scalars.add(scalars.multiply(c, X**power) for power, c in enumerate(coefficients))


def model_of_equation(equation: CurveEquation) -> Hyperelliptic:
    """The curve, over Q(t) if t occurs, or a refusal that says why this is none that is covered."""
    sides = scalars.to_sympy(equation.left), scalars.to_sympy(equation.right)
    _require_rational(sides)
    try:
        whole = (_RING.convert(sides[0]) - _RING.convert(sides[1])).numerator
    except ZeroDivisionError:
        raise DescriptionError("This divides by zero. Change the value that is 0.") from None
    c, b, a = _in_powers_of_y(whole)
    F = b * b - 4 * a * c
    _enforce_size(F)
    degree = F.degrees()[0]
    if F == 0 or F.gcd(F.derivative(0)).degrees()[0] > 0:
        raise SingularError(
            "This equation is singular: written as y^2 = F, with F = h^2 + 4f, it has a repeated root. "
            "Check the coefficients, or divide F by the square factor."
        )
    if degree < 3:
        raise DescriptionError(_GENUS_ZERO)
    F = F.primitive()[1]
    form = _coefficients(F, degree + degree % 2)
    if not equation.names_t and not any(T in side.free_symbols for side in sides):
        numbers = [coefficient[0] for coefficient in form]
        return OverQ(numbers, _of_form(fmpq_poly(numbers).discriminant(), numbers), sides)
    if degree > 6:
        raise DescriptionError(
            f"Over Q(t) only genus 1 and 2 are covered, and this curve has genus {(degree - 1) // 2}. "
            "For a curve over Q, give t a value with `let` or `for`."
        )
    return OverQt(form, _of_form(_coefficients(F.discriminant(0), 0)[0], form), sides)


def _require_rational(sides: Sequence[sympy.Expr]) -> None:
    strangers = [generator for generator in generators_of(sides) if generator not in (X, Y, T)]
    if not strangers:
        return
    stranger = strangers[0]
    if not stranger.is_Symbol:
        raise DescriptionError(
            f"The equation holds {mention(stranger)}, but it must be a polynomial with rational "
            "coefficients. Number fields are not covered."
        )
    mend = "Give it a value with `let` or `for`, or call it t for a curve over Q(t)."
    if pasted := re.fullmatch("([xyt])([0-9]+)", stranger.name):
        mend = f"For a power, write {pasted[1]}^{pasted[2]}."
    elif re.search("[XYz]|.[xy]$", stranger.name):
        mend = f"Write it in x and y, with * between a name and x or y, as in {_EXAMPLE}."
    raise DescriptionError(f"The equation holds {mention(stranger)}, which is not x, y or t. {mend}")


def _in_powers_of_y(whole: fmpz_mpoly) -> list[fmpz_mpoly]:
    """c, b and a in ay² + by + c. If only x occurs as a square, x and y change places."""
    x_degree, y_degree, _ = whole.degrees()
    if min(x_degree, y_degree) < 1:
        raise DescriptionError(
            f"This is not the equation of a curve in x and y. Write one such as {_EXAMPLE}."
        )
    if min(x_degree, y_degree) == 1:
        raise DescriptionError(_GENUS_ZERO)
    if 2 not in (x_degree, y_degree):
        raise _not_a_double_cover(max(i + j for i, j, _ in whole.monoms()))
    parts: list[dict[tuple[int, ...], int]] = [{}, {}, {}]
    for (i, j, k), coefficient in whole.terms():
        i, j = (i, j) if y_degree == 2 else (j, i)
        parts[j][i, 0, k] = int(coefficient)
    return [_CONTEXT.from_dict(part) for part in parts]


def _not_a_double_cover(degree: int) -> DescriptionError:
    if degree == 3:
        return DescriptionError(
            "This plane cubic does not have degree 2 in y. Give a Weierstrass equation of its Jacobian."
        )
    subject = "Plane quartics are" if degree == 4 else f"This plane curve of degree {degree} is"
    return DescriptionError(
        f"{subject} not covered: the equation must have degree 2 in y, as {_EXAMPLE} has. "
        "If you know the reduction graph, type its edges."
    )


def _enforce_size(F: fmpz_mpoly) -> None:
    x_degree, _, t_degree = map(int, F.degrees())
    enforce("curve_degree", x_degree, "The degree in x is too high", "Take a curve of lower genus.")
    enforce("curve_t_degree", t_degree, "The degree in t is too high", "Take a simpler family.")
    digits = max((coefficient.bit_length() for coefficient in F.coeffs()), default=0) * math.log10(2)
    enforce("curve_digits", digits, "A coefficient has too many digits", "Give a reduced equation.")


def _coefficients(F: fmpz_mpoly, degree: int) -> list[fmpq_poly]:
    """The coefficients of 1, x, …, x^degree, as polynomials in t."""
    table = [[fmpq(0)] * (F.degrees()[2] + 1) for _ in range(degree + 1)]
    for (i, _, k), coefficient in F.terms():
        table[i][k] = fmpq(coefficient)
    return [fmpq_poly(row) for row in table]


def _of_form(discriminant: Element, form: Sequence[Element]) -> Element:
    """The discriminant of a binary form, from that of its polynomial, which may lack a root at ∞."""
    return discriminant * form[-2] ** 2 if form[-1] == 0 else discriminant
