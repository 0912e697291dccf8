"""What the package does in each row. Every function prepares, and returns the work to be timed."""

import atexit
import random
import tempfile
from importlib import import_module
from pathlib import Path

NAMES = ("tau", "theta", "phi", "lambda_", "epsilon", "Z")


def _random_cubic(count):
    import networkx as nx

    return nx.random_regular_graph(3, count, seed=0)


def _grid(*sides):
    import networkx as nx

    return nx.convert_node_labels_to_integers(nx.grid_graph(sides))


def builder(family, arguments):
    """A function that makes the graph: a family's member, or another graph from an array of its edges."""
    import numpy as np

    from pmg_magic import PMGraph, families

    others = {"random_cubic": _random_cubic, "grid": _grid}
    if family not in others:
        return lambda: getattr(families, family)(*arguments)
    edges = np.array(others[family](*arguments).edges)
    return lambda: PMGraph(edges)


def generic(graph):
    from pmg_magic import PMGraph

    return PMGraph([(u, v, f"L_{number}") for number, (u, v, _) in enumerate(graph.edges, 1)])


def six_values(graph, **arithmetic):
    invariants = graph.invariants(**arithmetic)
    return [getattr(invariants, name) for name in NAMES]


def values(family, arguments, arithmetic):
    for module in "scipy.sparse.csgraph", "sympy":  # imports are not part of the time
        import_module(module)
    build = builder(family, arguments)
    return lambda: six_values(build(), **arithmetic)


def floats_on_one_thread(family, arguments):
    from threadpoolctl import threadpool_limits

    run = values(family, arguments, {"mode": "float"})
    threadpool_limits(1)
    return run


def generic_values(family, arguments):
    build = builder(family, arguments)
    return lambda: six_values(generic(build()))


def _shell():
    from IPython.core.interactiveshell import InteractiveShell

    return InteractiveShell.instance()


def _show_cell(shell, options, description):
    shell.display_formatter.format(shell.run_cell_magic("pmgraph", options, description))


def load_extension():
    shell = _shell()
    return lambda: shell.run_line_magic("load_ext", "pmg_magic")


def cell(options, description):
    """A cell, up to its displayed output. It follows a small cell, which has paid for the imports."""
    load_extension()()
    _show_cell(_shell(), "", "theta(a, b, c)")
    return lambda: _show_cell(_shell(), options, description)


def parsing(description, edge_count):
    from pmg_magic import parse

    def run():
        found = len(parse(description).edges)
        assert found == edge_count, f"{found} edges, where there are {edge_count}"

    return run


def read_edges(count, suffix):
    from pmg_magic import read

    draw = random.Random(0)
    separator = {".csv": "{},{},{}", ".pmg": "{} -- {} : {}"}[suffix]
    ends = [(v // 2, v // 2 + 1 + v % 2) for v in range(count)]
    lines = [separator.format(f"v{u}", f"v{v}", draw.randint(1, 9999) / 100) for u, v in ends]
    folder = tempfile.TemporaryDirectory()
    atexit.register(folder.cleanup)
    path = Path(folder.name, f"graph{suffix}")
    path.write_text("\n".join(["source,target,length"] * (suffix == ".csv") + lines))
    return lambda: read(path)


def listing(genus, count):
    from pmg_magic import stable_graphs

    def run():
        found = len(stable_graphs(genus))
        assert found == count, f"{found} graphs, where there are {count}"

    return run


def all_formulas(genus, jobs, show):
    from pmg_magic import report

    report("theta(a, b, c)").to_latex()
    return lambda: report(f"stable_graphs({genus})", jobs=jobs, show=show).to_latex()
