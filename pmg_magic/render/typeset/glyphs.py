"""The subject's fixed notation, as the paper writes it."""

from __future__ import annotations

from flint import fmpq

from .atoms import Words, integer, notation, symbol
from .document import EQUALS
from .formulas import LENGTH
from .math_tree import SLASH, Atom, Binding, Math, MathRow

INVARIANTS = {
    name: symbol(letter)
    for name, letter in zip(("tau", "theta", "phi", "lambda_", "epsilon", "Z"), "τθφλεZ", strict=True)
}
BETTI_NUMBER = symbol("g")
GENUS = notation(r"\bar{g}", "ḡ", 0.52)
VERTEX_COUNT, EDGE_COUNT = symbol("v"), symbol("e")
LAPLACIAN = Atom(r"\mathrm{L}", "L", "L", 0.63)
PSEUDO_INVERSE = Atom(r"\mathrm{L}^{+}", "L⁺", "L<sup>+</sup>", 1.3)
RESISTANCE = notation("r(p,s)", "r(p, s)", 2.7)
DIVISOR = symbol("K")
CANONICAL = notation(r"\mu_{\mathrm{can}}", "μ_{can}", 1.9)
ADMISSIBLE = notation(r"\mu_{\mathrm{ad}}", "μ_{ad}", 1.6)
COMMA = Atom(r",\ ", ", ", ", ", 0.8)
_EDGE_DASH = Atom(r"\,\text{--}\,", " -- ", " – ", 0.85, r"\,\text{–}\,")


def invariant(name: str, per_length: bool, length: Math = LENGTH) -> Math:
    return over_length(INVARIANTS[name], per_length, length)


def over_length(quantity: Math, per_length: bool, length: Math = LENGTH) -> Math:
    return MathRow([quantity, SLASH, length]) if per_length else quantity


def edge(tail: Math, head: Math) -> Math:
    return MathRow([tail, _EDGE_DASH, head])


def listed(formulas: list[Math]) -> Math:
    """With commas between them, after which a line may break."""
    return MathRow([*(MathRow([formula, COMMA]) for formula in formulas[:-1]), *formulas[-1:]], Binding.SUM)


def bracketed(formula: Math, brackets: str = "[]") -> Math:
    opening, closing = (Atom(f"{{{mark}}}", mark, mark, 0.39) for mark in brackets)
    return MathRow([opening, formula, closing], Binding.ATOM)


def equal(left: Math, right: Math) -> Math:
    return MathRow([left, EQUALS, right])


def about(left: Math, right: Math) -> Math:
    return MathRow([left, Atom(r" \approx ", " ≈ ", " ≈ ", 1.34), right])


def slashed(number: fmpq) -> Math:
    """A fraction that keeps to one line of text."""
    return integer(number.p) if number.q == 1 else MathRow([integer(number.p), SLASH, integer(number.q)])


def titled(words: str, formula: Math) -> Math:
    return MathRow([Words(f"{words} "), formula])
