"""Sage's and admcycles' objects: stand-ins that behave as they do, and the real ones where installed."""

import numbers
from fractions import Fraction

import pytest
import sympy

from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.scalars import to_public
from pmg_magic.api.curve import Curve
from pmg_magic.api.graph import PMGraph
from pmg_magic.core.graph.data import data_of
from pmg_magic.sources.formats.objects import graphs_from_object
from pmg_magic.sources.formats.pasted import read_pasted, read_pasted_matrix
from pmg_magic.sources.objects.matrices import from_intersection_matrix, from_laplacian
from tests.support.sources import R, a, b, c, edges, genera, invariants, lengths, notes, refusal, unordered


class Element:
    """Answers each named method with the value given for it."""

    def __init__(self, text="", **methods):
        self.text = text
        for name, result in methods.items():
            setattr(self, name, lambda *_, result=result, **__: result)

    def __str__(self):
        return self.text


@numbers.Rational.register
class Rational(Element):
    def __init__(self, top, bottom=1):
        super().__init__(parent=Element(characteristic=0), numerator=top, denominator=bottom)


@numbers.Real.register
class RealNumber(Element):
    def __init__(self, text, bits):
        super().__init__(text, parent=Element(precision=bits))

    def __float__(self):
        return float(self.text)


def polynomial(names, terms, characteristic=0):
    ring = Element(characteristic=characteristic, variable_names=names)
    return Element(parent=ring, dict=terms, monomials=None, degree=None)


class FractionFieldElement(Element):
    pass


A_PLUS_HALF_B = polynomial(("a", "b"), {(1, 0): Rational(1), (0, 1): Rational(1, 2)})
A_SQUARED = polynomial(("a",), {2: Rational(1)})


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (Rational(1, 3), R(1, 3)),
        (RealNumber("0.100000000000000", 53), 0.1),
        (RealNumber("0." + "3" * 40, 140), R(10**40 // 3, 10**40)),
        (Element(parent=None, _sympy_=a**2), a**2),
        (Element(parent=None, _sympy_=0.1), 0.1),
        (A_PLUS_HALF_B, a + b / 2),
        (
            FractionFieldElement(
                parent=Element(characteristic=0), numerator=A_PLUS_HALF_B, denominator=A_SQUARED
            ),
            (a + b / 2) / a**2,
        ),
    ],
)
def test_numbers(value, expected):
    found = to_public(to_scalar(value))
    assert (found, type(found)) == (expected, type(expected))


def test_a_polynomial_modulo_a_prime_is_no_length():
    assert "not a real number" in refusal(to_scalar, polynomial(("a",), {1: Rational(3)}, characteristic=7))


def sage_graph(edge_list, vertices, directed=False):
    return Element(
        edges=edge_list, vertices=vertices, is_directed=directed, name="", allows_multiple_edges=True
    )


def test_graphs():
    (data,) = graphs_from_object(
        sage_graph([(0, 1, None), (0, 1, Rational(1, 2)), (1, 1, A_SQUARED)], [0, 1])
    )
    assert edges(data) == [(0, 1, 1), (0, 1, R(1, 2)), (1, 1, a**2)]
    assert "Sage graph" in notes(data)
    assert lengths(graphs_from_object(sage_graph([(0, 1, {"weight": 3})], [0, 1]))[0]) == [3]
    assert "no path joins 0 to 2" in refusal(graphs_from_object, sage_graph([(0, 1, None)], [0, 1, 2]))
    assert "one edge or two" in refusal(graphs_from_object, sage_graph([(0, 1, 1), (1, 0, 1)], [0, 1], True))


def test_matrices_and_stable_graphs():
    entries = {(i, j): Rational(2 if i == j else -2, 3) for i in (0, 1) for j in (0, 1)}
    matrix = Element(nrows=2, ncols=2, dict=entries)
    assert lengths(from_laplacian(matrix)) == [R(3, 2)]
    assert "`laplacian`" in refusal(graphs_from_object, matrix)
    (data,) = graphs_from_object(Element(genera=[Rational(1)], legs=[[1, 2]], edges=[(Rational(1), 2)]))
    assert (edges(data), genera(data)) == ([(0, 0, a)], {0: 1})


@pytest.fixture
def sage():
    return pytest.importorskip("sage.all")


def test_real_numbers(sage):
    x, y = sage.PolynomialRing(sage.QQ, "a,b").gens()
    t = sage.PolynomialRing(sage.ZZ, "a").gen()
    for value, expected in [
        (sage.Integer(3), R(3)),
        (sage.QQ(1) / 3, R(1, 3)),
        (sage.RealNumber("0.1"), 0.1),
        (sage.RDF(0.1), 0.1),
        (sage.RealField(24)(0.1), 0.1),
        (sage.RealField(200)(1) / 10, R(1, 10)),
        (sage.SR(0.1), 0.1),
        (sage.SR.var("a") ** 2 * sage.pi / 2, a**2 * sympy.pi / 2),
        (sage.SR(2).sqrt(), sympy.sqrt(2)),
        (sage.SR(2).log(), sympy.log(2)),
        (sage.QQbar(2), R(2)),
        (x + y / 2, a + b / 2),
        (x / (x + y), a / (a + b)),
        (t**2 + 1, a**2 + 1),
        (1 / t, 1 / a),
        (sage.PolynomialRing(x.parent(), "c").gen() * x, a * c),
    ]:
        found = to_public(to_scalar(value))
        assert (found, type(found)) == (expected, type(expected))
    assert float(to_public(to_scalar(sage.AA(2).sqrt()))) == pytest.approx(2**0.5)
    for value in (sage.GF(7)(3), sage.I, sage.oo, sage.RIF(1, 2), sage.matrix([[1]]), sage.GF(7)["a"].gen()):
        assert "real number" in refusal(to_scalar, value)


def test_real_graphs(sage):
    labelled = [(0, 1, None), (0, 1, sage.QQ(1) / 2), (1, 1, sage.SR.var("a") ** 2)]
    graph = sage.Graph(labelled, multiedges=True, loops=True)
    expected = unordered([(0, 1, 1), (0, 1, Fraction(1, 2)), (1, 1, a**2)])
    for value in (graph, graph.edges(), PMGraph(graph.edges())):
        assert unordered(edges(graphs_from_object(value)[0])) == expected
    assert unordered(edges(read_pasted(repr(graph.edges()))[0][0])) == expected
    assert invariants(graphs_from_object(sage.graphs.CompleteGraph(4))[0]).tau == R(5, 16)
    assert len(graphs_from_object(sage.graphs.trees(5))) == 3
    assert "one edge or two" in refusal(graphs_from_object, sage.graphs.PathGraph(2).to_directed())
    assert data_of(PMGraph([(sage.Integer(1), 1)])).vertices == (1,)


@pytest.mark.parametrize("count", [1, 2, 3, 4, 8, 16, 17, 64])
def test_real_sparse6(sage, count):
    for extra in ([], [(0, 0)], [(0, 0)] * 3 + [(0, count - 1)], [(count - 1, count - 1)] * 2):
        pairs = [(i // 2, i) for i in range(1, count)] + extra
        code = sage.Graph([list(range(count)), pairs], multiedges=True, loops=True).sparse6_string()
        assert unordered(edges(read_pasted(repr(code))[0][0])) == unordered((u, v, 1) for u, v in pairs)


def test_real_matrices(sage):
    x, y = sage.PolynomialRing(sage.QQ, "a,b").gens()
    for matrix, expected in [
        (sage.graphs.CycleGraph(3).laplacian_matrix() / 2, [2, 2, 2]),
        (sage.matrix([[1 / x + 1 / y, -1 / x, -1 / y], [-1 / x, 1 / x, 0], [-1 / y, 0, 1 / y]]), [a, b]),
    ]:
        assert lengths(from_laplacian(matrix)) == expected
        assert lengths(read_pasted_matrix("laplacian", str(matrix))[0]) == expected
    data = from_intersection_matrix(sage.matrix([[-3, 3], [3, -3]]), genera=sage.vector([0, 0]))
    assert invariants(data).epsilon == R(5, 9)


def test_real_admcycles():
    admcycles = pytest.importorskip("admcycles")
    dumbbell = admcycles.StableGraph([0, 0], [[1, 2, 3], [4, 5, 6]], [(1, 2), (3, 4), (5, 6)])
    assert edges(graphs_from_object(dumbbell)[0]) == [(0, 0, a), (0, 1, b), (1, 1, c)]
    for edge_count in range(7):
        strata = admcycles.list_strata(3, 0, edge_count)
        objects, pasted = graphs_from_object(strata), read_pasted(repr(list(strata)))[0]
        assert [(data.genus, data.edge_count) for data in objects] == [(3, edge_count)] * len(strata)
        assert list(map(edges, pasted)) == list(map(edges, objects))


def test_real_curves(sage):
    """The LMFDB's 249.a.249.1 has one node at each of 3 and 83, and 11a1 has five at 11."""
    x = sage.PolynomialRing(sage.QQ, "x").gen()
    for source in sage.HyperellipticCurve(x**2 + x, x**3 + 1), (x**3 + 1) ** 2 + 4 * (x**2 + x):
        assert Curve(source).sums.length == sympy.log(3) + sympy.log(83)
    elliptic = sage.EllipticCurve([0, -1, 1, -10, -20])
    assert Curve(elliptic).reduction(sage.Integer(11)).length == 5
    assert Curve(str(elliptic)).sums.length == 5 * sympy.log(11)
