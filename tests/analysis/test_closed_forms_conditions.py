"""A cycle that gains a loop of length 1 under a condition has τ = (n + 1)/12 there, and n/12 elsewhere."""

import pytest
from sympy import Rational

from pmg_magic import PMGraphError, report


def family(condition):
    return report(f"for n in 3..; cycle(n); 1 -- 1 if {condition}", only="tau")


@pytest.mark.parametrize(("condition", "last"), [("3n = 500 + n", 250), ("n - 60 = 160 - n", 110)])
def test_a_lone_exception_is_found_where_the_two_sides_cross(condition, last):
    formulas = family(condition).closed_form
    assert formulas.holds_from == last + 1
    assert formulas.tau.subs("n", 2 * last) == Rational(2 * last, 12)


def test_a_late_change_gives_the_late_formula_and_no_warning():
    result = family("n > 300")
    assert result.closed_form.tau.subs("n", 500) == Rational(501, 12)
    assert not result.notes


@pytest.mark.parametrize(
    "condition",
    [
        "n mod 11 = 0 and n mod 13 = 0",
        "n mod 7 = 0 and n mod 9 = 0 and n mod 2 = 0",
        "n mod 101 = 3 and n mod 103 = 5",
        "sqrt(n) > 40",
        "log(n) > 7",
        "n > 400pi",
    ],
)
def test_what_cannot_be_confirmed_is_refused(condition):
    with pytest.raises(PMGraphError, match="give the range an end"):
        family(condition)
