"""Checked curves, a comparison of graphs up to isomorphism, and PARI/GP."""

import json
import subprocess
from collections import Counter
from pathlib import Path

import networkx as nx

from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.sources.curves.dual_graphs import DualGraph
from tests.support.tools import require

CASES = json.loads((Path(__file__).parents[1] / "data" / "curve_cases.json").read_text(encoding="utf-8"))


def graph_of_case(case):
    q = [case["q"][str(vertex)] for vertex in range(len(case["q"]))]
    return DualGraph(q, [(tail, head, to_scalar(length)) for tail, head, length in case["edges"]])


def dual_graph(data):
    return DualGraph(
        [int(q) for q in data.q], [(*ends, n) for ends, n in zip(data.ends(), data.lengths, strict=True)]
    )


def _simple(graph):
    simple = nx.Graph()
    simple.add_nodes_from((vertex, {"q": q}) for vertex, q in enumerate(graph.q))
    for tail, head, length in graph.edges:
        simple.add_edge(tail, head)
        simple[tail][head].setdefault("lengths", Counter())[str(length)] += 1
    return simple


def are_isomorphic(one, other):
    return nx.is_isomorphic(_simple(one), _simple(other), node_match=dict.__eq__, edge_match=dict.__eq__)


def gp(script):
    """The lines that PARI/GP prints."""
    command = [require("gp"), "-q", "-f", "-s", "200000000"]
    finished = subprocess.run(command, input=script, capture_output=True, text=True, check=True, timeout=300)
    assert "***" not in finished.stderr, finished.stderr
    return finished.stdout.splitlines()
