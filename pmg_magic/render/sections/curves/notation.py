"""How curves, places and the sums over them are written."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.values import approximate, of_scalar
from pmg_magic.dsl.plans import CurveCase
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import DASH, EQUALS
from pmg_magic.render.typeset.expressions import scalar_math
from pmg_magic.render.typeset.formulas import LENGTH
from pmg_magic.render.typeset.math_tree import Atom, Math, MathRow, signed_sum
from pmg_magic.sources.curves.equations import X, Y
from pmg_magic.sources.curves.hyperelliptic import Hyperelliptic
from pmg_magic.sources.curves.models import Model
from pmg_magic.sources.curves.modular import Modular
from pmg_magic.sources.curves.places import LinePlace, Place, T
from pmg_magic.sources.curves.study import Study, SumTerm

OMEGA = atoms.notation(r"\omega^2", "ω^{2}", 1.1)
ADMISSIBLE_OMEGA = atoms.notation(r"\omega_a^2", "ω_{a}^{2}", 1.2)
HODGE_DEGREE = Atom(r"\deg f_*\omega", "deg f_*ω", "deg <i>f</i><sub>∗</sub><i>ω</i>", 3.4)
_INFINITY = Atom(r"\infty", "∞", "∞", 1.0)
_SIGMA = Atom(r"{\textstyle\sum}\,", "Σ ", "∑&#8239;", 1.3)
_TIMES = Atom("", "*", "&#8239;", 0.17)
_LOG, _END_OF_LOG = Atom(r"\log ", "log(", "log&#8239;", 1.5), Atom("", ")", "", 0)


def base_field(model: Model) -> Math:
    if model.is_over_q_t:
        return Atom(r"\mathbf{Q}(t)", "Q(t)", "<b>Q</b>(<i>t</i>)", 2.0)
    return Atom(r"\mathbf{Q}", "Q", "<b>Q</b>", 0.87)


def curve_math(model: Model) -> Math:
    if isinstance(model, Modular):
        return atoms.notation(f"X_0({model.level})", f"X_{{0}}({model.level})", 2 + len(str(model.level)) / 2)
    assert isinstance(model, Hyperelliptic)
    left, right = map(polynomial_math, model.sides)
    return MathRow([left, EQUALS, right])


def polynomial_math(polynomial: sympy.Expr) -> Math:
    """By falling powers of y, x and t, with the brackets that were typed, as in y² + (x³ + 1)y."""
    terms = []
    for term in sorted(sympy.Add.make_args(polynomial), key=_falling):
        coefficient, rest = term.as_coeff_Mul()
        factors = sorted(sympy.Mul.make_args(rest), key=_order_of_factor)
        if rest == 1 or any(factor.is_Pow and factor.exp < 0 for factor in factors):
            terms.append((coefficient < 0, scalar_math(abs(coefficient) * rest)))
            continue
        number = [] if abs(coefficient) == 1 else [scalar_math(abs(coefficient))]
        terms.append((coefficient < 0, atoms.product([*number, *map(_factor_math, factors)])))
    return signed_sum(terms)


def _order_of_factor(factor: sympy.Expr) -> tuple[object, ...]:
    """As in x(x − 1)(x − 2)y."""
    return _degrees(factor)[0], factor.is_Add, abs(factor.as_coeff_Add()[0])


def _factor_math(factor: sympy.Expr) -> Math:
    base, exponent = factor.as_base_exp()
    return atoms.power(polynomial_math(base) if base.is_Add else scalar_math(base), int(exponent))


def _degrees(expression: sympy.Expr) -> tuple[int, ...]:
    """In y, x and t, without multiplying out."""
    if expression.is_Pow:
        return tuple(degree * int(expression.exp) for degree in _degrees(expression.base))
    if expression.args:
        by_variable = zip(*map(_degrees, expression.args), strict=True)
        return tuple(max(degrees) if expression.is_Add else sum(degrees) for degrees in by_variable)
    return tuple(int(expression == variable) for variable in (Y, X, T))


def _falling(term: sympy.Expr) -> list[int]:
    return [-degree for degree in _degrees(term)]


def place_math(place: Place) -> Math:
    """A prime, a value of t, or the polynomial whose roots the place is."""
    if not isinstance(place, LinePlace):
        return atoms.integer(place.p)
    if place.is_infinity:
        return glyphs.equal(atoms.symbol("t"), _INFINITY)
    if place.weight == 1:
        return glyphs.equal(atoms.symbol("t"), glyphs.slashed(-place.polynomial[0] / place.polynomial[1]))
    return polynomial_math(place.uniformizer)


def sum_head(name: str, is_over_q_t: bool) -> Math:
    """Σ φ(Γ_p) log p, or over Q(t) Σ φ(Γ_v) deg v."""
    letter = LENGTH if name == "length" else glyphs.INVARIANTS[name]
    if is_over_q_t:
        return MathRow([_SIGMA, letter, atoms.notation(r"(\Gamma_v) \deg v", "(Γ_{v}) deg v", 4.2)])
    return MathRow([_SIGMA, letter, atoms.notation(r"(\Gamma_p) \log p", "(Γ_{p}) log p", 4.0)])


def sum_math(study: Study, name: str) -> Math:
    """The exact sum. Its text can be typed as a length."""
    terms = study.terms(name)
    if study.model.is_over_q_t or not terms:
        return scalar_math(study.total(name))
    return signed_sum((False, _logarithm(term)) for term in terms)


def _logarithm(term: SumTerm) -> Math:
    factor = [] if term.coefficient == 1 else [atoms.rational(term.coefficient), _TIMES]
    return MathRow([*factor, _LOG, place_math(term.place), _END_OF_LOG])


def sum_decimal(study: Study, name: str, digits: int) -> Decimal | None:
    return approximate(of_scalar(study.total(name)), digits)


def curve_keys(curves: Sequence[CurveCase]) -> tuple[list[Math], list[list[Math]]]:
    """The heads of the columns that tell curves apart, and each curve's keys."""
    names = list(dict.fromkeys(name for curve in curves for name in curve.parameters))
    heads = [atoms.symbol(name) for name in names]
    keys = [[scalar_math(c.parameters[n]) if n in c.parameters else DASH for n in names] for c in curves]
    if len({tuple(curve.parameters.items()) for curve in curves}) < len(curves) or any(
        c.name for c in curves
    ):
        heads.insert(0, atoms.Words("curve"))
        for curve, key in zip(curves, keys, strict=True):
            key.insert(0, atoms.Words(curve.name) if curve.name else curve_math(curve.study.model))
    return heads, keys
