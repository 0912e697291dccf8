"""Whatever the input, the readers give graphs or a PMGraphError."""

import random
import re

import networkx as nx
import pytest
import sympy

from pmg_magic.base.errors import Caution, PMGraphError
from pmg_magic.sources.formats.files import read_graphs
from pmg_magic.sources.formats.pasted import read_pasted, read_pasted_matrix
from tests.support.notebooks import ROOT
from tests.support.sources import edges, unordered

SAMPLES = [
    *(
        path.read_text(encoding="utf-8")
        for path in sorted((ROOT / "tests" / "data").rglob("*.*"))
        if path.suffix != ".pickle"
    ),
    "[2, -2; -2, 2]",
    "matrix(ZZ, 2, 2, [0, 3, 3, 0])",
    r"\begin{pmatrix} 2 & -2 \\ -2 & 2 \end{pmatrix}",
    "| 2  -2 |\n| -2 2  |",
    "1: 2 3\n2: 1 3\n3: 1 2",
    "Graph<3 | [{2, 3}, {3}, {}]>",
    "{0: [1, 2], 1: [2]}",
    ",v1,v2\n0,1,2\n1,2,1",
    "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 2\n2 1 -2\n2 2 2",
    "[(0, 1, None), (0, 'x', 1/2), ((1, 2), 1, a^2)]",
    "EdgeView([(0, 1, {'weight': 2}), (1, 1, {'weight': 0.5})])",
    "Graph[{1, 2}, {1 <-> 2, UndirectedEdge[1, 2]}, {EdgeWeight -> {Sqrt[2] a, 1.5*^-3}}]",
    "{1 -> 2, Annotation[2 <-> x[1], EdgeWeight -> Pi]}",
    "{1 <-> 2, 2 <-> 2}, EdgeWeight -> {1 <-> 2 -> a, UndirectedEdge[2, 2] -> 2}",
    "[[0, 0] [[1, 2, 3], [4, 5, 6]] [(1, 2), (3, 4), (5, 6)], StableGraph([2], [[]], [])]",
    ">>graph6<<C~\n:A_\n:AH\n'DQc'",
    "matrix(QQ, [[2, -2], [-2, 2]])",
    "{{1/a, -1/a}, {-1/a, 1/a}}",
    "[-3  3]\n[ 3 -3]",
    ",p,s\np,0.5,-0.5\ns,-0.5,0.5",
    "2 -1 -1\n-1 2 -1\n-1 -1 2",
    'Title\n\nfrom;to;length;id\np;"s t";1,5;1\n# no\n"s t";p;2a;2',
    "# u v conductance\n1 2 3\n2 1.0 1e-3\n2 2 1/2",
    "0 1 {'weight': 2}\n1 1 {'weight': 3}",
    'graph [ directed 1 \n node [ id 0 label "p" q 1 pos 1 ]\n edge [ source 0 target 0 weight 0.5 ] ]',
    '{"nodes": [{"id": 1, "q": 1}, {"id": [2]}], "edges": [{"source": 1, "target": [2], "weight": 0.5}]}',
]
_PIECE = re.compile(r"\w+|\s+|.")
PIECES = sorted({piece for sample in SAMPLES for piece in _PIECE.findall(sample)})
ODD = [
    "",
    "0",
    "-1",
    "9" * 5000,
    "1e999",
    "1e99999999999999999999",
    "9^9^9",
    "nan",
    "[]",
    "{}",
    "()",
    '""',
    "null",
]
ODD += [
    "true",
    "\0",
    "\t",
    "\r",
    "\\",
    "²",
    "٣",
    "\ufeff",
    "\u2028",
    "#",
    "(*",
    "[" * 200,
    "1.5",
    '"\\ud800"',
    "~",
]


def mutated(rng):
    pieces = _PIECE.findall(rng.choice(SAMPLES))
    for _ in range(rng.choice([1, 1, 1, 2, 3, 6])):
        start = rng.randrange(len(pieces) + 1)
        stretch = slice(start, start + rng.choice([0, 1, 1, 1, 2, 3, 9, 999]))
        pieces[stretch] = rng.choice([[], [rng.choice(PIECES)], [rng.choice(ODD)], pieces[stretch] * 2])
    return "".join(pieces)


def check_graph(data, text):
    """The graph is connected, has positive lengths and distinct names, and says how it was read."""
    graph = nx.MultiGraph([edge[:2] for edge in edges(data)])
    graph.add_nodes_from(data.vertices)
    assert nx.is_connected(graph), text
    assert len(set(map(str, data.vertices))) == len(graph) == data.vertex_count, text
    assert all(sympy.sympify(length).is_positive is not False for *_, length in edges(data)), text
    assert "pmg_magic" in text or data.notes[0].startswith("Read as"), text


def graphs_or_refusals(text, file):
    """Run `text` through every reader. Returns how many of them found graphs."""
    file.write_text(text, encoding="utf-8")
    successes = 0
    for read in (
        lambda: (read_pasted(text) or [None])[0],
        lambda: [read_pasted_matrix("laplacian", text)[0]],
        lambda: [read_pasted_matrix("intersection", text)[0]],
        lambda: [read_pasted_matrix("adjacency", text)[0]],
        lambda: read_graphs(file),
        lambda: read_graphs(file, kind="adjacency"),
        lambda: read_graphs(file, kind="laplacian"),
        lambda: read_graphs(file, conductance="weight"),
    ):
        try:
            graphs = read()
        except PMGraphError as error:
            # A refusal is a cause and then a mend, in sentences of our own.
            message = error.args[0]
            assert re.search(r"[.?:] \S.*[.?]$", message, re.DOTALL), (text, message)
            assert len(message) < 900 and not re.search("object at 0x|NoneType", message), (text, message)
        else:
            for data in graphs or ():
                check_graph(data, text)
            successes += bool(graphs)
    return successes


@pytest.mark.parametrize("seed", range(4))
def test_mutated_samples(tmp_path, seed):
    rng = random.Random(seed)
    assert sum(graphs_or_refusals(mutated(rng), tmp_path / "graph.txt") for _ in range(200)) > 10


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_edge_list_is_read_as_it_stands_or_not_in_silence(tmp_path, seed):
    """The oracle is str.split: each row has three cells, and is an edge."""
    rng, silent = random.Random(seed), 0
    for _ in range(150):
        rows = [[str(u), str(v), str(rng.randint(5, 9))] for u, v in nx.complete_graph(range(1, 5)).edges]
        row = rng.choice(rows)
        start = rng.randrange(3)
        row[start : start + rng.randint(0, 1)] = rng.choice(
            [[], ["2"], ["p"], ["#1"], ["%1"], ["0"], ["3", "4"]]
        )
        separator = rng.choice(",\t ")
        (tmp_path / "graph.txt").write_text("\n".join(map(separator.join, rows)))
        try:
            (data,) = read_graphs(tmp_path / "graph.txt")
        except PMGraphError:
            continue
        if not any(isinstance(note, Caution) for note in data.notes):
            assert {len(row) for row in rows} == {3}, rows
            assert unordered((str(u), str(v), x) for u, v, x in edges(data)) == unordered(rows), rows
            silent += 1
    assert silent > 10
