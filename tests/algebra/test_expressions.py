"""The syntax of expressions, the arithmetic behind it, and symbols' names."""

import random
import sys
from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from sympy import Rational, Symbol, log, pi, sqrt

from pmg_magic.algebra import scalars
from pmg_magic.algebra.symbols import edge_symbols, name_parts, natural_order, one_symbol_per_name
from pmg_magic.algebra.syntax.expressions import read_expression
from pmg_magic.algebra.syntax.writer import write_scalar
from pmg_magic.base.errors import DescriptionError, ExportError, PMGraphError

a, b, c, e = sympy.symbols("a b c e")


def value(text):
    return scalars.to_sympy(read_expression(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2*3 - 4/8", Rational(13, 2)),
        ("1 - 2 - 3", -4),
        ("12/2/3", 2),
        ("2^3^2", 512),
        ("2**3", 8),
        ("2^-2", Rational(1, 4)),
        ("-a^2", -(a**2)),
        ("(-1)^(10^30 + 1)", -1),
        ("3a", 3 * a),
        ("2(a + b)", 2 * a + 2 * b),
        ("a b", a * b),
        ("a^2b", a**2 * b),
        ("3a/2", 3 * a / 2),
        ("ab", Symbol("ab")),
        ("0.1", Rational(1, 10)),
        (".5 + 2.", Rational(5, 2)),
        ("007", 7),
        ("1e-3", Rational(1, 1000)),
        ("2E+1", 20),
        ("2e + 1", 2 * e + 1),
        ("2pi + sqrt(8) + log(2)", 2 * pi + 2 * sqrt(2) + log(2)),
        ("SQRT(9/4)", Rational(3, 2)),
        ("3 − 1", 2),
        ("a – b", a - b),
        ("2 × 3 · a ÷ 4", 3 * a / 2),
        ("a²b⁻¹", a**2 / b),
        ("10¹²", 10**12),
        ("½a", a / 2),
        ("√2", sqrt(2)),
        ("L₁", Symbol("L_1")),
        ("L₁L₂", Symbol("L_1") * Symbol("L_2")),
        ("a’", Symbol("a'")),
        ("a\u00a0+\tb", a + b),
        (r"\frac{1}{6}", Rational(1, 6)),
        (r"\frac{a}{2}b", a * b / 2),
        (r"\alpha_1 + \varepsilon", Symbol("alpha_1") + Symbol("epsilon")),
        (r"L_{12}", Symbol("L_12")),
        (r"L_{1}a", Symbol("L_1") * a),
        (r"2 \cdot a^{12}", 2 * a**12),
        (r"2\,\pi\left(a + \sqrt{2}\right)", 2 * pi * (a + sqrt(2))),
        ('symbol("x ""y""")', Symbol('x "y"')),
    ],
)
def test_values(text, expected):
    assert value(text) == expected


@pytest.mark.parametrize("name", ["e", "E", "I", "N", "S", "O", "beta", "gamma", "lambda", "α", "__import__"])
def test_every_other_name_is_a_plain_symbol(name):
    assert value(name) == Symbol(name)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1/2a", ["(1/2)*a", "1/(2*a)"]),
        ("1/2(a + b)", ["ambiguous"]),
        ("2e+1 + e", ["2*e + 1", "2*10^1"]),
        ("2e1 + e1", ["2*e1", "2*10^1"]),
        ("1,5", ["1.5", "repeat the line"]),
        ("1 1/2", ["sign is missing"]),
        ("2½", ["sign is missing"]),
        (r"2\frac{1}{2}", ["sign is missing"]),
        ("1 000", ["no spaces"]),
        ("1_000", ["underscore"]),
        ("1.2.3", ["sign is missing"]),
        ("exp(1)", ["not a function"]),
        ("Rational(1)", ["not a function"]),
        ("log_2(8)", ["not a function"]),
        ("√2a", ["brackets"]),
        ("sqrt 2", ["needs brackets"]),
        ("(a + b", ["Close each bracket"]),
        ("a +", ["Expected a number"]),
        ("", ["Expected a number"]),
        ("a; b", ["not one expression"]),
        ("a # b", ["not one expression"]),
        ("1/0", ["divides by zero"]),
        ("1/((a + 1)^2 - a^2 - 2a - 1)", ["divides by zero"]),
        ("sqrt(-2)", ["negative"]),
        ("log(0)", ["not positive"]),
        ("log(10^5000 + 9801)", ["over 300 digits"]),
        ("NaN", ["not a finite"]),
        ("∞", ["not a finite"]),
        (r"\input{x}", ["not known"]),
        ("$x", ["only in a description"]),
        ("a.subs(a, 1)", ["Expected the end"]),
    ],
)
def test_refusals(text, words):
    with pytest.raises(PMGraphError) as caught:
        read_expression(text)
    assert all(word in str(caught.value) for word in words), caught.value


def random_arithmetic(rng, depth):
    """Text and its value, the latter by Python's fractions."""
    if not depth:
        number = rng.randint(1, 999)
        return rng.choice([(str(number), Fraction(number)), (f"{number / 100}", Fraction(number, 100))])
    (left, x), (right, y) = random_arithmetic(rng, depth - 1), random_arithmetic(rng, rng.randrange(depth))
    choices = [
        (f"{left} + {right}", x + y),
        (f"{left} - ({right})", x - y),
        (f"({left})({right})", x * y),
        (f"-({left})^2", -(x**2)),
    ]
    return rng.choice([*choices, (rf"\frac{{{left}}}{{{right}}}", x / y)] if y else choices)


def test_arithmetic_agrees_with_fractions():
    rng = random.Random(1)
    for _ in range(300):
        text, expected = random_arithmetic(rng, 4)
        assert value(f"({text})") == expected, text


def random_expression(rng, depth):
    if not depth:
        odd = map(Symbol, ["pi", "nan", "x y", "L_{1}", "a'", "e1", "2"])
        return rng.choice([a, b, e, pi, Rational(rng.randint(1, 9), rng.randint(1, 3)), *odd])
    x, y = random_expression(rng, depth - 1), random_expression(rng, rng.randrange(depth))
    return rng.choice([x + y, x * y, x / y, x**2, sqrt(x), log(2 + x), x ** Rational(-2, 3), x**a])


def test_written_expressions_read_back():
    rng = random.Random(2)
    for _ in range(200):
        # doit() merges powers of one base, which SymPy's arithmetic sometimes leaves apart.
        expression = random_expression(rng, 2).doit() - rng.choice([0, c, 2 * c / 3])
        assert value(write_scalar(scalars.from_sympy(expression))) == expression


@pytest.mark.parametrize("number", [0.1, 1e-7, 1.5e300, 5e-324, -2.5])
def test_a_float_is_written_as_the_decimal_it_prints_as(number):
    assert value(write_scalar(number)) == Fraction(repr(number))


def test_a_function_outside_the_syntax_is_not_written():
    with pytest.raises(ExportError, match="sin"):
        write_scalar(sympy.sin(a) + 2)


def test_long_numbers_leave_pythons_limit_alone():
    before, digits = sys.get_int_max_str_digits(), "1" + "0" * 5000
    assert read_expression(digits) == 10**5000
    assert write_scalar(read_expression("10^5000 a + 10^5000 b")) == f"{digits}*a + {digits}*b"
    assert write_scalar(read_expression("a/(10^5000 + b) + log(c + 10^5000)")).count(digits) == 2
    assert sys.get_int_max_str_digits() == before


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (a + 2 * b, 1),
        (-a, -1),
        (a - b, None),
        (pi - 3, 1),
        ((1 - a) ** 99, None),
        (-((a - b) ** 2), -1),
        (10**5000 - a, None),
        ((a - b) / 99 ** ((a - 2) ** 40), None),
        (a / (a + b) - 1, -1),
        (a / (a + b) + b / (a + b) - 1, 0),
        ((a + b) ** 2 - a**2, 1),
        (sqrt((a - b) ** 2) - a + b, None),
        (sqrt(3 + 2 * sqrt(2)) - sqrt(2) - 1, 0),
        (sqrt(3 + 2 * sqrt(2)) - sqrt(2) - 1 - Rational(1, 10**3000), -1),
        (-log(1 + a), -1),
        (sympy.sin(4), -1),
        (sympy.sin(a) ** 2 + sympy.cos(a) ** 2 - 1, 0),
        (sympy.Function("f")(a), None),
        (Symbol("x", negative=True), -1),
        (sqrt(2) - Rational(3, 2), -1),
        (log(6) - log(2) - log(3), 0),
        ((a + 1) ** 2 - a**2 - 2 * a - 1, 0),
    ],
    ids=lambda _: "",
)
def test_sign(expression, expected):
    assert scalars.sign(expression) == expected


def test_substitution_is_simultaneous_and_keeps_floats():
    assert scalars.substitute(a + 2 * b, {a: b, b: a}) == b + 2 * a
    assert scalars.substitute(a**2 / b, {a: fmpq(3), b: fmpq(2)}) == fmpq(9, 2)
    result = scalars.substitute(a + b, {a: 0.1, b: 0.2})
    assert (type(result), result) == (float, 0.3)


def test_names():
    assert name_parts("alpha_{12}'") == name_parts("α12'") == ("α", "12", "'")
    assert sorted(["L_10", "b", "L2", "a"], key=natural_order) == ["a", "b", "L2", "L_10"]
    assert edge_symbols(3) == [a, b, c]
    assert len(set(edge_symbols(40))) == 40


def test_a_callers_symbol_absorbs_the_plain_one_but_lookalikes_are_refused():
    positive = Symbol("a", positive=True)
    assert one_symbol_per_name([a, positive, b]) == {a: positive}
    with pytest.raises(DescriptionError, match="alike"):
        one_symbol_per_name(sympy.symbols("L1 L_1"))
