"""What the tests of sources and formats share."""

from collections import Counter

import pytest
import sympy

from pmg_magic.algebra.scalars import to_public
from pmg_magic.api.graph import graph_of
from pmg_magic.base.errors import PMGraphError

R = sympy.Rational
a, b, c = sympy.symbols("a b c")


def edges(data):
    """(u, v, length) in order, with SymPy or float lengths."""
    names = data.vertices
    return [(names[u], names[v], to_public(x)) for (u, v), x in zip(data.ends(), data.lengths, strict=True)]


def lengths(data):
    return [length for *_, length in edges(data)]


def unordered(edge_list):
    return Counter((frozenset((u, v)), sympy.sympify(length)) for u, v, length in edge_list)


def genera(data):
    return dict(zip(data.vertices, map(to_public, data.q), strict=True))


def notes(data):
    return " ".join(data.notes)


def invariants(data):
    return graph_of(data).invariants()


def refusal(function, *arguments, error=PMGraphError, **options):
    """The message with which the call is refused."""
    with pytest.raises(error) as caught:
        function(*arguments, **options)
    return str(caught.value)
