"""Families with no last member. Each is fitted once for all the tests."""

import functools

import sympy

RAILS = "p[i] -- p[i+1] for i in 1..n-1\ns[i] -- s[i+1] for i in 1..n-1"
MOEBIUS = "for n in 2..\nv[i] -- v[i mod (2n) + 1] for i in 1..2n\nv[i] -- v[i+n] for i in 1..n"
FAN = "for n in 2..\nv[i] -- v[i+1] for i in 1..n-1\nhub -- v[i] for i in 1..n"
NECKLACE = (
    "for n in 1..\np[i] -- s[i] -- u[i] -- t[i] -- p[i] for i in 1..n\ns[i] -- t[i] for i in 1..n\n"
    "u[i] -- p[i mod n + 1] for i in 1..n"
)
GRID = (
    "for n in 2..\nv[i, j] -- v[i, j+1] for i in 1..3, j in 1..n-1\n"
    "v[i, j] -- v[i+1, j] for i in 1..2, j in 1..n"
)


@functools.cache
def fitted(description, **options):
    from pmg_magic import report

    return report(description, **options)


def is_zero(number):
    """To 40 digits, whatever cancels on the way."""
    return abs(sympy.sympify(number).evalf(50, maxn=1000)) < 1e-40
