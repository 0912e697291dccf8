"""A stored graph opens in every later version, so its pickle names nothing that may move."""

import copy
import doctest
import inspect
import io
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy

import pmg_magic
from pmg_magic import PMGraph, parse
from pmg_magic.api import graph as graph_module
from pmg_magic.base.errors import caution
from tests.support.notebooks import ROOT

KITE = PMGraph(
    [("p", "p", "3a"), ("p", "s", 0.5), ("p", "s", Fraction(2, 3))],
    {"s": 1},
    positions={"p": (0, 1)},
    name="kite",
)


def names_in(content):
    """The classes and functions that loading a pickle looks up."""
    names = set()

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            names.add(f"{module}.{name}")
            return super().find_class(module, name)

    Recorder(io.BytesIO(content)).load()
    return names


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_a_pickle_names_only_the_public_class(protocol):
    graphs = [
        KITE,
        KITE.adequate(),
        parse("ladder(3, sqrt(2), 1/3)"),
        PMGraph.from_laplacian([[0.5, -0.5], [-0.5, 0.5]]),
    ]
    content = pickle.dumps(graphs, protocol)
    names = names_in(content)
    assert {name for name in names if name.startswith("pmg_magic")} == {"pmg_magic.PMGraph"}
    assert not any(name.startswith(("flint", "numpy")) for name in names)
    assert pickle.loads(content) == graphs


def test_a_pickle_of_version_0_1_0_loads_before_anything_is_imported():
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer)[0].name)"
    stored = (ROOT / "tests" / "data" / "graph_0.1.0.pickle").read_bytes()
    assert subprocess.check_output([sys.executable, "-c", code], input=stored).strip() == b"kite"


def test_a_pickle_of_version_0_1_0_loads():
    kite, adequate = pickle.loads((ROOT / "tests" / "data" / "graph_0.1.0.pickle").read_bytes())
    assert type(kite) is PMGraph
    assert (kite, kite.name, dict(kite.positions)) == (KITE, "kite", {"p": (0, 1)})
    assert adequate == KITE.adequate()
    assert adequate.changes == KITE.adequate().changes != ()
    # The graph is two circles, and a circle's τ is a twelfth of its length.
    (a,) = kite.symbols
    assert sympy.expand(kite.tau() - (3 * a + sympy.Rational(7, 6)) / 12) == 0
    assert pickle.loads(pickle.dumps(adequate)) == adequate


def test_a_warning_survives_with_one_label(tmp_path):
    note = caution("Look again.")
    for twin in (copy.deepcopy(note), pickle.loads(pickle.dumps(note))):
        assert (twin, twin.doubt) == ("Warning: Look again.", "Look again.")
    (tmp_path / "graph.csv").write_text("0,1\n1,2\n2,3\n3,1")
    with pytest.warns(UserWarning, match="^Row 1"):
        graph = pmg_magic.read(tmp_path / "graph.csv")
    assert pickle.loads(pickle.dumps(graph)).notes == graph.notes


def test_the_examples_of_the_class_run_though_it_names_another_module():
    collected = {test.name for test in doctest.DocTestFinder().find(graph_module) if test.examples}
    collected |= {test.name for test in doctest.DocTestFinder().find(pmg_magic) if test.examples}
    with_examples = [
        name for name, member in vars(PMGraph).items() if ">>>" in (inspect.getdoc(member) or "")
    ]
    assert ">>>" in PMGraph.__doc__
    assert {"PMGraph", *with_examples} <= {name.rpartition(".")[2] for name in collected}
