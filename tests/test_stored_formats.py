"""What a release has written, or has read, opens whole. The expected values are that release's own."""

import sympy
from sympy import Rational

from pmg_magic import PMGraph, families, read_all
from tests.support.notebooks import ROOT

DATA = ROOT / "tests" / "data"


def test_a_description_of_version_1():
    kite, small, large, fibre, keywords = read_all(DATA / "description_version_1.pmg")
    edges = [("p", "p", "3a"), ("p", "s", "d + e"), ("p", "s", "2c/3"), ("s", "node 1.5", "1/4")]
    assert kite == PMGraph([*edges, ("node 1.5", "t", "1/4")], q={"p": 4, "t": "k"})
    assert (kite.name, kite.vertices[0], kite.positions) == ("kite", "t", {"p": (0, 1.5)})
    for n, graph in ((2, small), (4, large)):
        assert graph == PMGraph([*families.ladder(n, "a", "sqrt(2)").edges, (1, 2 * n, Rational(1, n))], q=1)
        assert graph.name == "ladders; longer"
    assert fibre == PMGraph([(1, 2)] * 3, q={1: 2})
    assert keywords.vertices == ("for", "if", "curve", "prove", "where", "column", "mod")
    assert keywords.length == 12 * sympy.Symbol("mod")


def test_an_exported_description_of_version_1():
    kite, wheel = read_all(DATA / "exported_version_1.pmg")
    assert kite == PMGraph([("p", "p", "3a"), ("p", "node 1.5", "2/3")], q=1)
    assert kite.positions == {"p": (0, 1)}
    assert (wheel, wheel.name) == (families.wheel(3, "sqrt(2)"), "wheel")
