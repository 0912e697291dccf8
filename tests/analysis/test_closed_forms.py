"""Formulas in n, against the paper, known closed forms, and the graphs themselves."""

import functools
import pickle
import random

import pytest
import sympy
from flint import fmpq
from sympy import Rational, sqrt
from sympy.polys.matrices import DomainMatrix

from pmg_magic import InvalidLengthError, LimitError, NotEffectiveError, OptionError, families, report
from pmg_magic.analysis.closed_forms import shapes
from pmg_magic.analysis.closed_forms.family import OpenFamily
from pmg_magic.analysis.closed_forms.fitting import closed_form
from pmg_magic.core.evaluation.invariants import NAMES
from pmg_magic.sources.catalog import families as catalog
from tests.support.graphs import REFERENCE, formula
from tests.support.open_families import FAN, GRID, MOEBIUS, NECKLACE, RAILS, fitted, is_zero

n, a, b, x = sympy.symbols("n a b x")
RUNGS = "p[i] -- s[i] for i in 1..n"


def member(description, value, **options):
    head, _, body = description.partition("\n")
    return report(f"for {head.split()[1]} in {value}\n{body}", mode="exact", **options).rows[0].invariants


def assert_gives_the_members(description, values, names=NAMES, at=None):
    formulas, at = fitted(description).closed_form, at or {}
    for value in values:
        expected = member(description, value, at=at)
        for name in (*names, "length", "genus"):
            found = getattr(formulas, name).subs(formulas.variable, value).subs(at)
            assert is_zero(found - getattr(expected, name)), (name, value)


def by_the_papers_algorithm(edges):
    """τ and θ by Theorem 3.3 and equation (8), from the dense pseudo-inverse, for unit lengths."""
    vertices = sorted({v for edge in edges for v in edge})
    size, pairs = len(vertices), [(vertices.index(p), vertices.index(s)) for p, s in edges]
    laplacian = sympy.zeros(size)
    for p, s in pairs:
        laplacian[p, s] = laplacian[s, p] = -1
        laplacian[p, p] += 1
        laplacian[s, s] += 1
    mean = sympy.ones(size) / size
    plus = DomainMatrix.from_Matrix(laplacian + mean).to_field().inv().to_Matrix() - mean
    r = sympy.Matrix(size, size, lambda p, s: plus[p, p] - 2 * plus[p, s] + plus[s, s])
    tau = sum((1 - r[p, s]) ** 2 / 12 + (plus[p, p] - plus[s, s]) ** 2 / 4 for p, s in pairs)
    divisor = laplacian.diagonal() - 2 * sympy.ones(1, size)
    return tau + plus.trace() / size, (divisor * r * divisor.T)[0]


def test_the_unit_ladder():
    found, alpha = fitted("for n in 2..\nladder(n)"), 2 + sqrt(3)
    rising = -Rational(5, 9) + sqrt(3) / 3 + (Rational(1, 4) - sqrt(3) / 18) * n
    falling = Rational(5, 9) + sqrt(3) / 3 - (Rational(1, 4) + sqrt(3) / 18) * n
    difference = found.closed_form.tau * (alpha**n - alpha**-n) - rising * alpha**n - falling * alpha**-n
    assert all(is_zero(difference.subs(n, value)) for value in (2, 7, Rational(7, 2)))
    assert sympy.simplify(found.closed_form.tau.subs(n, 4)) == Rational(107, 168)
    assert found.limit.tau == (9 - 2 * sqrt(3)) / 108
    assert (found.limit.theta, found.limit.Z, found.limit.length) == (sympy.oo, Rational(1, 36), sympy.oo)
    assert (found.closed_form.length, found.closed_form.genus) == (3 * n - 2, n - 1)


LADDERS = [case for case in REFERENCE if case["description"].startswith("ladder(")]


@pytest.mark.parametrize("case", LADDERS, ids=lambda case: case["name"])
def test_the_papers_tables(case):
    size, *lengths = case["description"].removeprefix("ladder(").removesuffix(")").split(",")
    formulas = fitted("for n in 2..\nladder(n, a, b)").closed_form
    formulas = formulas.per_length() if case["per_length"] else formulas
    point = {a: Rational(3, 7), b: Rational(11, 5)}
    values = dict(zip((a, b), (formula(text).subs(point) for text in lengths or "11"), strict=True))
    for name, expected in case["expected"].items():
        found = getattr(formulas, name).subs(values).subs(n, int(size)).evalf(40)
        assert abs(found - formula(expected).subs(point)) <= 1e-25 * (1 + abs(found)), name


@pytest.mark.parametrize(
    ("description", "edges", "polynomial"),
    [
        (
            "for n in 3..\nprism(n)",
            [((c, i), (c, (i + 1) % 7)) for c in (0, 1) for i in range(7)]
            + [((0, i), (1, i)) for i in range(7)],
            (x - 1) * (x**2 - 4 * x + 1),
        ),
        (
            MOEBIUS,
            [(i, (i + 1) % 14) for i in range(14)] + [(i, i + 7) for i in range(7)],
            (x - 1) * (x**2 - 4 * x + 1),
        ),
        (
            "for n in 3..\nwheel(n)",
            [(i, (i + 1) % 7) for i in range(7)] + [(i, 7) for i in range(7)],
            (x - 1) * (x**2 - 3 * x + 1),
        ),
        (FAN, [(i, i + 1) for i in range(6)] + [(i, 7) for i in range(7)], x**2 - 3 * x + 1),
        (
            NECKLACE,
            [
                (4 * i + p, (4 * i + s) % 28)
                for i in range(7)
                for p, s in [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)]
            ],
            x - 1,
        ),
        (
            GRID,
            [(i, i + 3) for i in range(18)] + [(i, i + 1) for i in range(21) if i % 3 < 2],
            x**4 - 15 * x**3 + 32 * x**2 - 15 * x + 1,
        ),
    ],
    ids=["prism", "moebius", "wheel", "fan", "necklace", "grid"],
)
def test_repeated_pieces_agree_with_the_dense_algorithm(description, edges, polynomial):
    found = fitted(description)
    tau, theta = by_the_papers_algorithm(edges)
    assert is_zero(found.closed_form.tau.subs(n, 7) - tau)
    assert is_zero(found.closed_form.theta.subs(n, 7) - theta)
    (branch,) = found._results.closed_form.branches
    factors = (sympy.Poly([c.to_sympy() for c in u.polynomial[::-1]], x) for u, _ in branch.rule.trees)
    assert sympy.prod(factors) == sympy.Poly(polynomial, x)
    # τ − (its limit per length)·ℓ converges, so its steps vanish.
    excess = found.closed_form.tau - found.limit.tau * found.closed_form.length
    assert abs((excess.subs(n, 90) - excess.subs(n, 89)).evalf(30)) < 1e-20


def test_rational_families():
    complete = fitted("for n in 2..\ncomplete(n)")
    assert sympy.cancel(complete.closed_form.per_length().tau - (1 - 2 / n) ** 2 / 12 - 2 / n**3) == 0
    assert complete.closed_form.holds_from == 3  # K₂ is no pm-graph
    assert (complete.limit.tau, complete.limit.theta) == (Rational(1, 12), sympy.oo)
    # Between the two vertices of a banana, r = a/n and K = n − 2.
    m = sympy.Symbol("m")
    assert (
        sympy.cancel(fitted("for m in 2..\nbanana(m, a)").closed_form.theta - 2 * (m - 2) ** 2 * a / m) == 0
    )
    assert_gives_the_members("for n in 2..\ncomplete_bipartite(3, n)", (2, 37))


@pytest.mark.parametrize(
    ("description", "at"),
    [
        ("for n in 3..\nwheel(n, a, b)", {"a": Rational(2, 7), "b": 5}),
        ("for n in 2..\nladder(n, 2, 3)", {}),
        ("for n in 3..\nwheel(n, 1, 1/n)", {}),
        ("for n in 3..\nwheel(n, 3.14159, b)", {"b": 2}),
        ("for n in 3..\nwheel(n, sqrt(2))", {}),
        ("for n in 3..\nwheel(n)\nq(1) = n\nq(2) = k", {"k": 4}),
        ("for n in 3..\nwheel(n, 1 + (n mod 2))", {}),
        (f"for n in 2..\n{RAILS}\n{RUNGS}\np[1] -- s[1] : 2^n", {}),
    ],
)
def test_lengths_and_q_of_every_kind(description, at):
    assert_gives_the_members(description, (3, 8), ("tau", "phi"), at)


def test_a_ladder_of_total_length_one():
    scaled = fitted("for n in 2..\nladder(n, 1/(3n - 2), 1/(3n - 2))").closed_form
    assert scaled.length == 1
    assert is_zero((scaled.phi - fitted("for n in 2..\nladder(n)").closed_form.per_length().phi).subs(n, 9))


def test_a_step_keeps_the_natural_root():
    tau = fitted("for n in 3.. by 2\nwheel(n)").closed_form.tau
    assert tau == fitted("for n in 3..\nwheel(n)").closed_form.tau


def test_limits_where_the_root_depends_on_n():
    found = fitted("for n in 3..\nwheel(n, 1, 1/n)")
    far = found.closed_form.per_length().phi.subs(n, sympy.Float(10**14, 80))
    assert abs(far - found.limit.phi) < 1e-6
    # Here αⁿ tends to e, and no term outgrows the others.
    undecided = fitted("for n in 3..\nwheel(n, n, 1/n)")
    assert undecided.limit.tau is sympy.nan
    assert "no limit was determined" in repr(undecided.limit)


def test_classes_with_different_limits_have_no_limit():
    assert fitted("for n in 3..\nwheel(n, 1 + (n mod 2))").limit.tau is sympy.nan


def test_without_an_effective_divisor_there_is_only_tau():
    formulas = fitted("for n in 1..\nv[i] -- v[i+1] : i for i in 1..n").closed_form
    assert sympy.expand(formulas.tau) == n**2 / 8 + n / 8  # a quarter of a tree's length
    with pytest.raises(NotEffectiveError):
        _ = formulas.phi


@pytest.mark.parametrize(("condition", "start"), [("n >= 40", 40), ("n == 40", 41), ("n == 8*8", 65)])
def test_a_late_change_moves_the_start(condition, start):
    description = f"for n in 2..\nbanana(n)\n1 -- 2 : 5 for i in 1..1 if {condition}"
    formulas = fitted(description).closed_form
    assert formulas.holds_from == start
    assert formulas.tau.subs(n, start - 1) is sympy.nan
    assert_gives_the_members(description, (start, 150), ("tau",))


def test_a_change_in_a_ladder_at_40():
    assert_gives_the_members(
        f"for n in 2..\n{RAILS}\n{RUNGS}\np[i] -- s[i] for i in 1..n if i == 40", (40, 43)
    )


def test_a_period_of_seven():
    description = "for n in 2..\nbanana(n)\n1 -- 2 : 5 for i in 1..n if i mod 7 == 0"
    assert len(fitted(description).closed_form.tau.args) == 7
    assert_gives_the_members(description, range(200, 207), ("tau", "epsilon"))


@pytest.mark.parametrize(("modulus", "remainder"), [(50, 0), (150, 70), (1500, 3), (1500, 0)])
def test_an_exception_that_comes_back_is_not_taken_for_the_last(modulus, remainder):
    def banana(size):
        return catalog.banana(3, 2 if size % modulus == remainder else 1)

    with pytest.raises(OptionError, match="fail at n = "):
        closed_form(OpenFamily("n", 2, 1, banana, lambda size: 3, modulus))


@pytest.mark.parametrize(
    ("body", "kind", "cause"),
    [
        ("hypercube(n)", OptionError, "too many edges"),
        ("hexagonal_torus(n, n)", OptionError, "no short linear recurrence"),
        (
            f"{RAILS}\np[i] -- s[i] : 1/i for i in 1..n",
            OptionError,
            "no short linear recurrence",
        ),
        ("1 -- 2 : c[i] for i in 1..n", OptionError, "a symbol"),
        ("banana(n)\n1 -- 2 for i in 1..n if i > 10^7", LimitError, "none could be confirmed"),
    ],
)
def test_refusals_say_what_would_work(body, kind, cause):
    with pytest.raises(kind, match=f"{cause}.*give the range an end"):
        report(f"for n in 2..\n{body}")


@pytest.mark.parametrize("length", ["30 - n", "5000 - n", "a - n"])
def test_a_length_that_turns_negative_is_an_error(length):
    with pytest.raises(InvalidLengthError, match="lengths must be positive"):
        report(f"for n in 2..\nbanana(n, {length})")


def test_a_shifted_family_has_a_shifted_exponent():
    shifted = fitted("for n in 0..\nladder(n + 5)")
    assert "(alpha^(2*n + 10) - 1)" in repr(shifted)
    assert is_zero(shifted.closed_form.phi.subs(n, 1) - families.ladder(6).invariants().phi)


def test_an_exponential_leading_term():
    """Between its two vertices r = 2ⁿ/(2·2ⁿ + 1), so θ = 2r → 1 while ℓ = 2ⁿ + 2."""
    found = fitted("for n in 1..\ntheta(1, 1, 2^n)")
    assert "lim θ/((1/2)^n*ℓ) = 1\n" in repr(found.limit)
    assert (found.limit.theta, found.limit.tau) == (0, Rational(1, 12))


def test_confirmations_are_unused_and_go_past_every_integer():
    seen = []

    def banana(size):
        seen.append(size)
        return catalog.banana(size)

    evidence = closed_form(OpenFamily("n", 2, 1, banana, lambda size: size, 1234)).evidence
    assert set(evidence.confirmed) <= set(seen) - set(evidence.fitted)
    assert {1233, 1234, 1235} <= set(evidence.confirmed)


@pytest.mark.parametrize("seed", range(2))
def test_random_strips_and_rings(seed):
    rng = random.Random(seed)
    last = rng.choice(["n-1", "n"])
    pieces = [("p", "p"), ("s", "s"), *rng.sample([("p", "s"), ("s", "p")], seed % 2)]
    lines = [f"{u}[i] -- {v}[i mod n + 1] : {rng.randint(1, 4)} for i in 1..{last}" for u, v in pieces]
    lines += [f"p[i] -- s[i] : {rng.randint(1, 5)}/2 for i in 1..n", f"q(p[1]) = {rng.randint(0, 2)}"]
    assert_gives_the_members("\n".join(["for n in 3..", *lines]), (4, 11), ("tau", "Z"))


def test_shapes_need_spare_values():
    noise = functools.partial(random.Random(0).randint, 1, 10**9)
    numbers = [fmpq(noise()) for _ in range(30)]
    assert shapes.recurrence(numbers) is None
    assert shapes.rational_degrees(range(30), numbers) is None
    squares = [fmpq(k * k + (k == 9)) for k in range(30)]
    assert shapes.rational_degrees(range(30), squares) is None


def test_formulas_can_be_pickled():
    found = fitted(GRID)
    formulas, limit = pickle.loads(pickle.dumps((found.closed_form, found.limit)))
    assert formulas.tau.subs(n, 2) == families.ladder(3).tau()
    assert limit.tau == found.limit.tau
