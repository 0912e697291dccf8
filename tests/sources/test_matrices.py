"""Laplacians and intersection matrices."""

import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

from pmg_magic.base.errors import DisconnectedError, LimitError
from pmg_magic.sources.objects.matrices import from_intersection_matrix, from_laplacian
from tests.support.sources import R, a, b, edges, genera, invariants, lengths, notes, refusal, unordered

TRIANGLE = [[3, -1, -2], [-1, 5, -4], [-2, -4, 6]]
HOLDERS = [
    list,
    np.array,
    sympy.Matrix,
    sympy.SparseMatrix,
    sympy.ImmutableMatrix,
    pd.DataFrame,
    scipy.sparse.csr_array,
    scipy.sparse.coo_matrix,
    scipy.sparse.dok_array,
    scipy.sparse.dia_array,
    lambda rows: np.array(rows, dtype=object),
    lambda rows: np.array(rows, dtype=np.int8),
    lambda rows: scipy.sparse.csr_matrix(rows).todense(),
    lambda rows: tuple(tuple(map(str, row)) for row in rows),
    lambda rows: [[Fraction(x) for x in row] for row in rows],
]


@pytest.mark.parametrize("holder", HOLDERS)
def test_an_entry_of_a_laplacian_is_one_edge(holder):
    data = from_laplacian(holder(TRIANGLE))
    assert edges(data) == [(1, 2, 1), (1, 3, R(1, 2)), (2, 3, R(1, 4))]
    assert not data.has_floats
    assert invariants(data).tau == R(7, 4) / 12  # a circle


@pytest.mark.parametrize("holder", [*HOLDERS, lambda rows: np.array(rows, dtype=float)])
def test_an_entry_of_an_intersection_matrix_is_that_many_edges(holder):
    data = from_intersection_matrix(holder([[-3, 3], [3, -3]]))
    assert edges(data) == [(1, 2, 1)] * 3
    assert invariants(data).epsilon == R(5, 9)


@pytest.mark.parametrize("seed", range(10))
def test_laplacians_of_networkx_give_their_graphs_back(seed):
    graph, rng = nx.connected_watts_strogatz_graph(9, 4, 0.5, seed=seed), random.Random(seed)
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 9) for edge in graph.edges}, "weight")
    data = from_laplacian(nx.laplacian_matrix(graph), vertices=graph)
    assert unordered(edges(data)) == unordered((u, v, R(1, w)) for u, v, w in graph.edges(data="weight"))


def test_symbolic_laplacian():
    c = 1 / a + 1 / b
    data = from_laplacian(sympy.Matrix([[(a + b) / (a * b), -c], [-sympy.together(c), c]]))
    assert sympy.cancel(lengths(data)[0] - a * b / (a + b)) == 0
    assert lengths(from_laplacian([["1/a", "-1/a"], ["-1/a", "1/a"]])) == [a]


def test_names_and_q():
    frame = pd.DataFrame(TRIANGLE, index=list("pst"), columns=list("pst"))
    assert genera(from_laplacian(frame, q={"s": 2})) == {"p": 0, "s": 2, "t": 0}
    assert genera(from_laplacian(TRIANGLE, vertices="xyz", q=range(3))) == {"x": 0, "y": 1, "z": 2}
    assert genera(from_laplacian(frame, q=pd.Series({"t": 1}))) == {"p": 0, "s": 0, "t": 1}
    assert "named differently" in refusal(from_laplacian, frame.set_axis(list("spt")))
    assert "2 names" in refusal(from_laplacian, TRIANGLE, vertices=[1, 2])
    assert "both named “1”" in refusal(from_laplacian, TRIANGLE, vertices=[1, 2, "1"])


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_round_off_is_accepted_and_said(kind):
    x, y, z = kind(0.1), kind(0.2), kind(1 / 3)
    data = from_laplacian(np.array([[x + y, -x, -y], [-x, x + z, -z], [-y, -z, y + z]]))
    assert lengths(data) == pytest.approx([10, 5, 3], rel=1e-6)
    assert lengths(data)[:2] == [10.0, 5.0]
    assert "round-off" in notes(data)


def test_round_off_in_printed_floats():
    data = from_laplacian([["0.30000000000000004", "-0.3"], ["-0.3", "0.3"]])
    assert lengths(data) == [R(10, 3)]
    assert "round-off" in notes(data)
    assert "round-off" not in notes(from_laplacian([[0.5, -0.5], [-0.5, 0.5]]))


def test_noise_in_place_of_a_zero_is_pointed_out():
    data = from_laplacian([[1, -1, -1e-17], [-1, 2, -1], [-1e-17, -1, 1]])
    assert data.edge_count == 3
    assert "row 1, column 3 is -1*10^-17, and was read as a very long edge" in notes(data)


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        ([[2, -2], [-1, 1]], "row 1, column 2 is -2, but that in row 2, column 1 is -1"),
        (np.array([[2.0, -2], [0, 0]]), "row 1, column 2 is -2.0, but that in row 2, column 1 is 0"),
        ([[a, -a], [-b, b]], "must be symmetric"),
        ([[2, -2], [-a, 2]], "must be symmetric"),
        ([[2, -2], [-2, 3]], "Row 2 adds up to 1"),
        ([[1.0, -1.0], [-1.0, 1.000001]], "row 2, column 2"),
        ([["0.667", "-2/3"], ["-2/3", "2/3"]], "Row 1 adds up to 1/3000"),
        ([[a, -a], [-a, b]], "Row 2 adds up to"),
        ([[-3, 3], [3, -3]], "intersection matrix"),
        ([[0, 1], [1, 0]], "row 1, column 2 is 1"),
        ([[1, -1], [-1]], "row 2 has 1 value"),
        (np.zeros((2, 3)), "shape 2 × 3"),
        ([], "shape"),
        ([1, 2], "type int"),
        ("[[1]]", "type str"),
        (None, "type NoneType"),
        ([[1, None], [-1, 1]], "row 1, column 2"),
        (np.array([[1, np.nan], [-1, 1]]), "row 1, column 2 is nan"),
        (np.eye(2, dtype=complex), "not a real number"),
        (scipy.sparse.eye(2, dtype=bool), "real numbers"),
        ([[1, -1, 0], [-1, 1, 0], [0, 0, 0]], "no path joins 1 to 3"),
        (np.zeros((2, 2)), "not connected"),
    ],
)
def test_bad_laplacians(matrix, words):
    assert words in refusal(from_laplacian, matrix)


def test_a_sparse_matrix_is_left_as_it_was_and_its_repeats_add():
    matrix = scipy.sparse.coo_array(([2, -1, -1, -2, 2, 0], ([0, 0, 0, 1, 1, 1], [0, 1, 1, 0, 1, 1])))
    assert lengths(from_laplacian(matrix)) == [R(1, 2)]
    assert matrix.nnz == 6


def test_a_huge_empty_matrix_takes_no_memory():
    refusal(from_laplacian, scipy.sparse.coo_array((10**12, 10**12)), error=DisconnectedError)


@pytest.mark.parametrize("kind", [int, float])
def test_a_large_sparse_laplacian_makes_no_sympy_objects(kind):
    data = from_laplacian(nx.laplacian_matrix(nx.cycle_graph(20_000)).astype(kind) * 4)
    assert not data.lengths.expressions
    assert (data.edge_count, set(map(float, data.lengths))) == (20_000, {0.25})


def test_genera_and_self_nodes():
    data = from_intersection_matrix([[-1, 1], [1, -1]], genera=[1, 0], self_nodes={2: 2})
    assert edges(data) == [(1, 2, 1), (2, 2, 1), (2, 2, 1)]
    assert (genera(data), data.genus) == ({1: 1, 2: 0}, 3)
    assert edges(from_intersection_matrix([[0]], self_nodes=2)) == [(1, 1, 1)] * 2
    assert invariants(from_intersection_matrix([[0]], genera=[2])).epsilon == 0
    # Two elliptic curves that meet once: Moriwaki's value is 1.
    assert invariants(from_intersection_matrix([[-1, 1], [1, -1]], genera=1)).epsilon == 1


def test_kodairas_fibre_with_a_double_component_is_refused():
    star = [[-2, 1, 1, 1, 1], *([1, *(-2 * (i == j) for j in range(4))] for i in range(4))]
    assert "not reduced, with multiplicities “2, 1, 1, 1, 1”" in refusal(from_intersection_matrix, star)


@pytest.mark.parametrize(
    ("matrix", "options", "words"),
    [
        ([[-3, 3], [3, -2]], {}, "row 2, column 2"),
        ([[-3, 3], [2, -2]], {}, "symmetric"),
        ([[2, -2], [-2, 2]], {}, "Laplacian"),
        ([[-0.5, 0.5], [0.5, -0.5]], {}, "whole numbers"),
        ([[-a, a], [a, -a]], {}, "whole numbers"),
        ([[0]], {"self_nodes": [-1]}, "self_nodes at 1"),
        ([[0]], {"self_nodes": [1, 1]}, "2 values for 1 component"),
        ([[0]], {"self_nodes": {0: 1}}, "no vertex 0"),
        ([[0]], {"genera": [R(1, 2)]}, "q(1)"),
    ],
)
def test_bad_fibres(matrix, options, words):
    assert words in refusal(from_intersection_matrix, matrix, **options)


def test_a_huge_intersection_number_is_refused_at_once():
    refusal(from_intersection_matrix, [[-(10**30), 10**30], [10**30, -(10**30)]], error=LimitError)
    refusal(from_intersection_matrix, [[0]], self_nodes=10**12, error=LimitError)
