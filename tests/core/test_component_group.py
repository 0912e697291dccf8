"""The component group, against the Smith form of the pairing on a basis of cycles, and closed forms."""

import random

import pytest
import sympy
from flint import fmpz_mat

from pmg_magic import LimitError, OptionError, PMGraph, families
from pmg_magic.core.component_group import component_group
from pmg_magic.core.graph.data import data_of


def group(graph):
    return component_group(data_of(graph))


def by_definition(edges, vertex_count):
    """An incidence matrix is totally unimodular, so its reduced null vectors are a basis over Z."""
    incidence = sympy.Matrix(
        vertex_count, len(edges), lambda v, e: int(edges[e][0] == v) - int(edges[e][1] == v)
    )
    cycles = sympy.Matrix.hstack(*incidence.nullspace())
    pairing = cycles.T * sympy.diag(*(length for _, _, length in edges)) * cycles
    smith = fmpz_mat([[int(entry) for entry in row] for row in pairing.tolist()]).snf()
    return tuple(int(smith[i, i]) for i in range(cycles.cols) if smith[i, i] > 1)


def test_random_graphs_with_loops_and_parallel_edges():
    rng = random.Random(1)
    for _ in range(60):
        count = rng.randint(1, 6)
        ends = [(vertex, rng.randrange(vertex)) for vertex in range(1, count)]
        ends += [(rng.randrange(count), rng.randrange(count)) for _ in range(rng.randint(1, 6))]
        edges = [(*pair, rng.choice([1, 1, 2, 4, 6])) for pair in ends]
        assert group(PMGraph(edges)).factors == by_definition(edges, count)


def test_closed_forms():
    assert group(families.complete(7)).factors == (7,) * 5
    assert group(families.banana(5000)).factors == (5000,)
    assert group(PMGraph([(1, 2, 3)])) == group(PMGraph(q={1: 2})) == ((), 1)


def test_lengths_are_scaled_by_their_denominator_and_a_float_is_its_decimal():
    assert group(families.theta("1/2", "1/3", 1)) == ((36,), 6)
    assert group(families.cycle(1, 0.7)) == ((7,), 10)


def test_refusals():
    for length in ("a", "sqrt(2)"):
        with pytest.raises(OptionError, match="needs rational lengths"):
            group(families.theta(length, 1, 1))
    with pytest.raises(LimitError, match="group_size"):
        group(families.ladder(1000))
