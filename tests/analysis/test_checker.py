"""The checker: its values are the definitions', and it takes nothing in a certificate on trust."""

import ast
import copy
import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from pmg_magic import FormatError, families, report, stable_graphs
from pmg_magic.analysis.proofs import checker
from pmg_magic.analysis.proofs.certificates import certificate_text, checked
from pmg_magic.analysis.proofs.checker import Case, check, check_certificate
from pmg_magic.analysis.proofs.genus import covers_genus, trivalent_mass
from pmg_magic.api.report import results_of
from pmg_magic.cli import main
from tests.support.definitions import integrate
from tests.support.graphs import NAMES, random_graph

VERSION_1 = Path(__file__).parents[1] / "data" / "genus3_version_1.cert"


def as_data(graph):
    number = {vertex: place for place, vertex in enumerate(graph.vertices)}
    edges = [[number[u], number[v], str(length)] for u, v, length in graph.edges]
    return {"q": [str(graph.q.get(vertex, 0)) for vertex in graph.vertices], "edges": edges}


def is_true(data, claim):
    """Without symbols, a claim is true if it leaves no goal."""
    return not list(checker.Graph(data).goals_for(claim))


@pytest.mark.parametrize("seed", range(5))
def test_the_checkers_values_are_those_of_the_definitions(seed):
    graph = random_graph(seed)
    data, expected = as_data(graph), integrate(graph)
    for name in NAMES:
        assert is_true(data, f"{name.rstrip('_')} = {expected[name]}")
        assert not is_true(data, f"{name.rstrip('_')} = {expected[name]} + 1/10^30")
    delta = graph.bounds().delta
    for i in range(6):
        assert is_true(data, f"delta_{i} = {delta.get(i, 0)}")


def test_the_checker_needs_only_the_standard_library(tmp_path, capsys):
    assert main(["--checker"]) == 0
    script = tmp_path / "checker.py"
    script.write_text(capsys.readouterr().out, encoding="utf-8")
    nodes = list(ast.walk(ast.parse(script.read_text(encoding="utf-8"))))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names

    def run(path):
        return subprocess.run([sys.executable, "-I", "-S", script, path], capture_output=True, text=True)

    done = run(VERSION_1)
    assert done.returncode == 0 and "Proved: phi >= 17*delta_0/288 + 4*delta_1/3" in done.stdout
    (tmp_path / "false.cert").write_bytes(VERSION_1.read_bytes().replace(b"17*", b"18*"))
    done = run(tmp_path / "false.cert")
    assert done.returncode != 0 and not done.stdout


def test_a_certificate_of_version_1_is_still_a_proof(capsys):
    assert main(["--check", str(VERSION_1)]) == 0
    printed = capsys.readouterr().out
    assert "phi >= 17*delta_0/288 + 4*delta_1/3" in printed and "every pm-graph of genus 3" in printed


@pytest.fixture(scope="module")
def prism():
    """A certificate with splits, symmetries and squares."""
    graph = stable_graphs(4, trivalent=True)[15]
    result = report("$g; prove phi >= 2/27 * ell", variables={"g": graph})
    return json.loads(certificate_text(results_of(result).proof))


def nodes_of(tree):
    yield tree
    for branch in tree.get("least", {}).values():
        yield from nodes_of(branch)


def first(entry, key):
    return next(node for node in nodes_of(entry["graphs"][0]["cases"][0]) if key in node)


def drop_a_case(entry):
    first(entry, "least")["least"].popitem()


def drop_the_case_that_others_are_like(entry):
    del first(entry, "least")["least"][first(entry, "like")["like"]]


def let_a_case_be_like_itself(entry):
    branches = first(entry, "least")["least"]
    x = next(iter(branches))
    branches[x] = {"like": x, "by": {y: y for y in branches}}


def change_a_symmetry(entry):
    branch = first(entry, "like")
    x, y = [z for z in branch["by"] if z != branch["like"]][:2]
    branch["by"][x], branch["by"][y] = branch["by"][y], branch["by"][x]


def change_a_weight(place, factor):
    def change(entry):
        first(entry, "squares")["squares"][0][place] *= factor

    return change


def rewire_an_edge(entry):
    edge = entry["graphs"][0]["edges"][0]
    edge[1] = edge[0]


def change_a_length(entry):
    entry["graphs"][0]["edges"][0][2] += "*9"


TAMPERINGS = {
    "a stronger claim": lambda entry: entry.update(claim="phi >= 3*ell/27"),
    "the opposite claim": lambda entry: entry.update(claim="phi <= 2*ell/27"),
    "code for a claim": lambda entry: entry.update(claim="__import__('os').getpid() >= 0"),
    "an edge": rewire_an_edge,
    "a length": change_a_length,
    "q": lambda entry: entry["graphs"][0]["q"].__setitem__(0, "-1"),
    "a lone vertex": lambda entry: entry["graphs"][0]["q"].append("1"),
    "a case dropped": drop_a_case,
    "a model case dropped": drop_the_case_that_others_are_like,
    "no branch": lambda entry: first(entry, "least")["least"].clear(),
    "no tree": lambda entry: entry["graphs"][0]["cases"].clear(),
    "no graph": lambda entry: entry["graphs"].clear(),
    "a circular case": let_a_case_be_like_itself,
    "a symmetry": change_a_symmetry,
    "a weight lowered": change_a_weight(2, 0),
    "a weight raised": change_a_weight(2, 10**9),
    "a payment raised": change_a_weight(4, 2),
    "a float": change_a_weight(4, 1.0),
    "the squares dropped": lambda entry: first(entry, "squares")["squares"].clear(),
    "a scale of 0": lambda entry: first(entry, "squares").update(scale=0, squares=[]),
    "a whole genus": lambda entry: entry.update(genera=[4]),
}


@pytest.mark.parametrize("tamper", TAMPERINGS.values(), ids=TAMPERINGS)
def test_a_changed_certificate_is_no_proof(prism, tamper):
    certificate = copy.deepcopy(prism)
    tamper(certificate["claims"][0])
    with pytest.raises(FormatError, match="not a proof"):
        checked(json.dumps(certificate).encode())


def test_the_unchanged_certificate_is_a_proof(prism):
    assert check_certificate(prism)[0].startswith("Proved: phi >= 2*ell/27\n")


def test_a_theorem_needs_every_graph_once_or_more():
    certificate = json.loads(VERSION_1.read_bytes())
    graphs = certificate["claims"][0]["graphs"]
    graphs.append(graphs[0])
    assert "genus 3" in checked(json.dumps(certificate).encode())
    del graphs[1]
    with pytest.raises(FormatError, match="do not cover the genus"):
        checked(json.dumps(certificate).encode())


def test_strictness_is_checked():
    square = {("a", "a"): 1, ("a", "b"): -2, ("b", "b"): 1}
    split = {"least": {"a": {}, "b": {}}}
    assert check(Case.of(square, {"a", "b"}), split, is_strict=False) == 2
    with pytest.raises(ValueError, match="a case fails"):
        check(Case.of(square, {"a", "b"}), split, is_strict=True)
    assert check(Case.of({("a", "b"): 1}, {"a", "b"}), split, is_strict=True) == 2
    with pytest.raises(ValueError, match="a case fails"):  # b may be 0
        check(Case.of({("a", "b"): 1}, {"a"}), split, is_strict=True)


def test_a_square_must_have_a_monomial_in_its_middle():
    """a² + ab − 2a² would pass if √(a³b) were taken for a²."""
    with pytest.raises(ValueError, match="a square is wrong"):
        check(Case.of({("a", "a"): -1, ("a", "b"): 1}, {"a", "b"}), {"squares": [[0, 1, 1, 1, 2]]}, False)


def test_lengths_and_divisors_are_goals_too():
    theta = as_data(families.theta("a", "b", 1))
    assert not is_true(theta, "(a - 2*b)/(a - 2*b) >= 0")
    theta["edges"][1][2] = "2 - a"
    assert not is_true(theta, "1 >= 0")


def test_the_mass_formula():
    """2g − 2 vertices give the rooted cubic maps of OEIS A062980, with 6g − 6 roots and 2 orders at each."""
    for genus, maps in {2: 5, 3: 60, 4: 1105, 5: 27120}.items():
        assert trivalent_mass(genus) == Fraction(maps, (6 * genus - 6) * 4 ** (genus - 1))
    graphs = [as_data(graph) for graph in stable_graphs(4, trivalent=True)]
    assert covers_genus("phi >= 0", graphs, 4)
    assert not covers_genus("phi >= 0", graphs[1:], 4)
    assert not any(covers_genus(claim, graphs, 4) for claim in ("phi > 0", "edges >= 9", "ell >= a"))
    graphs[0]["edges"][0][2] = graphs[0]["edges"][1][2]
    assert not covers_genus("phi >= 0", graphs, 4)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"\xff\xfe\xfd", "not a certificate"),
        (b"[]", "not a certificate"),
        (b'{"format": "pmg_magic certificate", "version": 2}', "version 2"),
        (b'{"format": "pmg_magic certificate", "version": 1}', "malformed"),
        (b'{"format": "pmg_magic certificate", "version": 1, "claims": []}', "nothing is claimed"),
    ],
)
def test_other_files_are_refused(tmp_path, capsys, content, words):
    (tmp_path / "x.cert").write_bytes(content)
    assert main(["--check", str(tmp_path / "x.cert")]) == 1
    printed = capsys.readouterr()
    assert words in printed.err and not printed.out
