"""Sources through the language and the report, as a user meets them."""

import networkx as nx
import pytest

from pmg_magic import parse, read_all, report
from tests.support.sources import R, a


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[(0, 1, None),\n (0, 1, 1), (1, 0)]", "Sage"),
        ("{1 <-> 2, 1 <-> 2, 2 <-> 1}", "Mathematica"),
        (":A_", "sparse6"),
        ("intersection [[-3, 3], [3, -3]]", "intersection matrix"),
        ("laplacian\n[ 1 -1]\n[-1  1]\n1 -- 2 -- 1", "Laplacian"),
        ("$G", "networkx"),
    ],
)
def test_theta_from_each_source(text, words):
    variables = {"G": nx.MultiGraph([(1, 2)] * 3)}
    graph = parse(text, variables)
    assert graph.invariants().epsilon == R(5, 9)
    assert words in " ".join(report(graph).notes)
    assert parse(f"# pasted\n{text}\nq(1) = 2", variables).genus == 4


def test_an_export_is_read_back(tmp_path):
    table = report("graph A\nvertex s, p\np -- s : a/3\np -- s : sqrt(2)\nq(p) = 1\ngraph B\ncomplete(4)")
    table.export(tmp_path / "table.json")
    first, second = read_all(tmp_path / "table.json")
    assert [first, second] == [row.graph for row in table.rows]
    assert (first.name, first.vertices, first.edges[0], second.name) == (
        "A",
        ("s", "p"),
        ("p", "s", a / 3),
        "B",
    )
