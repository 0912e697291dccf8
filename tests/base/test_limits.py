"""Requests past a limit are refused at once, in a process whose memory and processor time are capped."""

import json
import subprocess
import sys

import pytest

from pmg_magic import limits, parse
from pmg_magic.base.errors import LimitError
from pmg_magic.dsl.evaluate import evaluate

#: A magic's line, and the limit that must stop it.
REQUESTS = {
    "p -- q : " + "(" * 10_000 + "1" + ")" * 10_000: "nesting",
    "p -- q : " + "2^" * 10_000 + "2": "nesting",
    "p -- q : " + "sqrt(" * 10_000: "nesting",
    "[" * 10_000: "nesting",
    "p -- q : 9^9^9": "number_digits",
    "p -- q : 1e999999999999": "number_digits",
    "p -- q : 1e-999999999999": "number_digits",
    "p -- q : a^(10^9)": "degree",
    "p -- q : (a+b+c+d)^900": "expression_terms",
    "let x = (a+b+c+d)^30; let y = (x+1)^30; p -- q : y": "expression_terms",
    "--at a=9^9 p -- q : 9^a": "number_digits",
    "ladder(10^12)": "edges",
    "complete(10^6)": "edges",
    "hypercube(10^50000)": "edges",
    "for n in 1..1000; ladder(10^6)": "edges",
    "for n in 1000..2000; complete(n)": "edges",
    "for a in 1..10^5; ladder(70, a)": "edges",
    "graph A; ladder(6*10^6); graph B; ladder(6*10^6)": "edges",
    "intersection [[-10^12, 10^12], [10^12, -10^12]]": "edges",
    "for n in 1..10^12; cycle(n)": "rows",
    "for a in 1..2 by 10^-5000; cycle(3, a)": "rows",
    "for a in 1..300; for b in 1..300; for c in 1..300; theta(a, b, c)": "rows",
    "for a in 1..99999; for b in a..a+1; theta(a, b)": "rows",
    "let x0 = a;"
    + "".join(f"let x{i + 1} = sqrt(x{i}) + log(x{i} + 1);" for i in range(60))
    + "p -- q : x60": "expression_terms",
    "for n in $huge; cycle(n)": "rows",
    "for g in 2..9; stable_graphs(g)": "stable_genus",
    "--digits 10^9 theta()": "digits",
    "--show pinv cycle(50000)": "matrix_vertices",
    "--generic complete(12)": "formula_terms",
    "--generic --show steps complete(6)": "formula_terms",
    "--generic ladder(10^5)": "symbols",
    "--show green ladder(1000, a, b)": "seconds",
    "--limit megabytes=50 --mode exact ladder(50000)": "megabytes",
}

CAPPED_SCRIPT = """
import json, os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config
import scipy.sparse.csgraph, scipy.sparse.linalg

shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
shell.run_line_magic("load_ext", "pmg_magic")
shell.user_ns["huge"] = range(10**30)
taken = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (taken + 200 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for line in json.load(sys.stdin):
    try:
        shell.run_line_magic("pmgraph", line)
        message = "It was not refused."
    except Exception as error:
        message = f"{type(error).__name__}: {error}"
    print("outcome", json.dumps(message), flush=True)
"""


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("only Linux enforces a cap on memory")
    child = subprocess.run(
        [sys.executable, "-c", CAPPED_SCRIPT],
        input=json.dumps(list(REQUESTS)),
        capture_output=True,
        text=True,
        cwd=tmp_path_factory.mktemp("limits"),
    )
    lines = [line.removeprefix("outcome") for line in child.stdout.splitlines() if line.startswith("outcome")]
    died = dict.fromkeys(REQUESTS, f"The process ended with {child.returncode}: {child.stderr[-2000:]}")
    return died | dict(zip(REQUESTS, map(json.loads, lines), strict=False))


@pytest.mark.parametrize("line", REQUESTS, ids=lambda line: line[:40])
def test_refused_under_a_memory_cap(outcomes, line):
    assert "the limit is" in outcomes[line]
    assert f"max_{REQUESTS[line]} = N" in outcomes[line]


@pytest.mark.parametrize(
    ("text", "name", "least"),
    [
        ("p -- q : (((a)))", "nesting", 3),
        ("p -- q : (a + b + c)^4", "expression_terms", 15),
        ("p -- q : a^2000", "degree", 2000),
        ("for n in 3..5; cycle(n); 1 -- 2", "edges", 15),
        ("graph; theta; graph; for a in 1, 2; stable_graphs(2)", "rows", 15),
        ("theta(a, b, c)", "symbols", 3),
    ],
)
def test_a_limit_is_met_exactly_and_can_be_changed(text, name, least):
    with limits(**{name: least}):
        assert evaluate(text)
    with limits(**{name: least - 1}), pytest.raises(LimitError, match=name):
        evaluate(text)


def test_depth_beyond_pythons_own_is_refused_too():
    with limits(nesting=10**6), pytest.raises(LimitError, match="too deeply"):
        parse("p -- q : " + "(" * 10_000 + "1" + ")" * 10_000)
    with pytest.raises(LimitError, match="each `let` before"):
        parse("".join(f"let x{i} = x{i + 1}\n" for i in range(10_000)) + "p -- q")


UNFORESEEN_SCRIPT = """
import resource
from pmg_magic import LimitError, families, report
from pmg_magic.base import watch
from pmg_magic.core.engines import costs

# Estimates that are as wrong as can be.
costs.sparse_exact = costs.exact = costs.sparse_descent = costs.descent = lambda *_: watch.Cost()
graph = families.ladder(50_000)
graph.invariants(mode="float")
taken = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (taken + 150 * 2**20,) * 2)
try:
    graph.invariants()
except LimitError as error:
    print(error)
print(*report(graph, exact_seconds=3).notes)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_the_process_survives_work_that_no_estimate_foresaw():
    child = subprocess.run([sys.executable, "-c", UNFORESEEN_SCRIPT], capture_output=True, text=True)
    assert child.returncode == 0, child.stderr[-2000:]
    assert "memory was running out" in child.stdout
    assert "Computed in floating point where" in child.stdout
