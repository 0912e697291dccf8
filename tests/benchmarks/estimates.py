"""Compare the estimates of time and memory with the real work, on many shapes, as a Markdown table.

python -m tests.benchmarks.estimates [WORD ...]
"""

import json
import random
import resource
import sys
import time
from fractions import Fraction

from tests.benchmarks.measuring import MeasurementError, last_line

LENGTHS = {
    "equal": lambda draw: 1,
    "1 to 9": lambda draw: draw.randint(1, 9),
    "decimals": lambda draw: Fraction(draw.randint(1, 9973), 1000),
    "fractions": lambda draw: Fraction(draw.randint(1, 999), draw.randint(1, 999)),
    "100 digits": lambda draw: draw.randint(1, 10**100),
    "a or b": lambda draw: draw.choice("ab"),
    "a, b, c or 1": lambda draw: draw.choice(["a", "b", "c", 1]),
    "all symbols": lambda draw: f"x_{draw.randrange(10**9)}",
}
#: A shape with its size, the kind of its lengths, and the digits asked for.
CASES = [
    ("chorded_cycle 30000", "decimals", None),
    ("chorded_cycle 10000", "fractions", None),
    ("chorded_cycle 10000", "100 digits", None),
    ("tree 20000", "fractions", None),
    ("necklace 1500", "decimals", None),
    ("banana 5000", "decimals", None),
    ("bouquet 30000", "fractions", None),
    ("ladder 10000", "equal", None),
    ("ladder 1000", "decimals", None),
    ("ladder 600", "fractions", None),
    ("ladder 150", "100 digits", None),
    ("wheel 2500", "equal", None),
    ("wheel 700", "decimals", None),
    ("hexagonal_torus 30 30", "equal", None),
    ("hexagonal_torus 12 12", "decimals", None),
    ("grid 25", "1 to 9", None),
    ("cubic 400", "equal", None),
    ("cubic 200", "fractions", None),
    ("hypercube 7", "1 to 9", None),
    ("complete 150", "equal", None),
    ("complete 70", "1 to 9", None),
    ("complete 30", "decimals", None),
    ("complete 14", "100 digits", None),
    ("complete_bipartite 5 600", "1 to 9", None),
    ("ladder 8000", "decimals", 30),
    ("ladder 600", "decimals", 1000),
    ("hexagonal_torus 30 30", "decimals", 30),
    ("complete 100", "decimals", 30),
    ("ladder 250", "a or b", None),
    ("ladder 24", "a, b, c or 1", None),
    ("hexagonal_torus 10 10", "a or b", None),
    ("complete 7", "all symbols", None),
    ("wheel 11", "all symbols", None),
]


def _ends(shape, *sizes):
    import networkx as nx

    from pmg_magic import families

    n = sizes[0]
    others = {
        "chorded_cycle": lambda: [*nx.cycle_graph(n).edges, (0, n // 2)],
        "tree": lambda: nx.random_labeled_tree(n, seed=0).edges,
        "necklace": lambda: [*nx.cycle_graph(n).edges] * 2,
        "grid": lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(n, n)).edges,
        "cubic": lambda: nx.random_regular_graph(3, n, seed=0).edges,
    }
    if shape in others:
        return others[shape]()
    return [(u, v) for u, v, _ in getattr(families, shape)(*sizes).edges]


def _measure(shape, kind, digits):
    """The largest estimate that was admitted, and the processor time and the growth in memory."""
    from pmg_magic import PMGraph
    from pmg_magic.base import memory
    from pmg_magic.core.engines import choice
    from pmg_magic.core.evaluation import precision

    name, *sizes = shape.split()
    draw = random.Random(0)
    graph = PMGraph([(u, v, LENGTHS[kind](draw)) for u, v in _ends(name, *map(int, sizes))], q=1)
    estimates = []
    precision.admit = choice.admit = lambda cost, mend=None: estimates.append(cost)
    held, started = memory.held_megabytes(), time.process_time()
    graph.invariants(digits=digits)
    seconds = time.process_time() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e6 / 1024
    )
    runs = 2 if digits else 1  # each precision is admitted by itself
    expected = max(estimates[0].seconds, runs * max((cost.seconds for cost in estimates[1:]), default=0))
    return expected, seconds, max(cost.megabytes for cost in estimates), peak - held


def main(words):
    print("| graph | lengths | digits | estimate | time | ratio | estimate | memory | ratio |")
    print("|---" * 9 + "|")
    for case in CASES:
        if words and not any(word in " ".join(map(str, case)) for word in words):
            continue
        try:
            figures = json.loads(last_line([sys.executable, "-m", __spec__.name, "--one", json.dumps(case)]))
        except MeasurementError as error:
            sys.exit(f"{case}: {error}")
        expected, seconds, expected_megabytes, megabytes = figures
        print(
            f"| {case[0]} | {case[1]} | {case[2] or 'exact'} "
            f"| {expected:.2f} s | {seconds:.2f} s | {expected / seconds:.2f} "
            f"| {expected_megabytes:.0f} MB | {megabytes:.0f} MB "
            f"| {expected_megabytes / max(megabytes, 1):.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(_measure(*json.loads(sys.argv[2]))))
    else:
        main(sys.argv[1:])
