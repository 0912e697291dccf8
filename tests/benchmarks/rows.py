"""The rows of the table. To add one, write a function like those in workloads.py and list a `Row` here."""

from tests.benchmarks import baselines, closed_forms, curves, explorer, proofs, workloads
from tests.benchmarks.measuring import FEW_SECONDS, Row, Work

STABLE_GRAPHS = {4: 379, 5: 4555, 6: 69808}  # OEIS A174224
TABLE_6 = "for n in 500, 1000, 5000, 10000, 15000, 20000, 25000\nladder(n)"


def _call(family, arguments):
    return f"{family}({', '.join(map(str, arguments))})"


def _values(family, *arguments, **arithmetic):
    return Work(workloads.values, (family, arguments, arithmetic))


def _float_rows():
    for family, arguments, targets in [
        ("ladder", (400_000,), {"ratio": 2}),
        ("hexagonal_torus", (300, 300), {"ratio": 3}),
        ("grid", (30, 30, 30), {"ratio": 3}),
        ("random_cubic", (20_000,), {"ratio": 4}),
        ("truncated_hexagonal_torus", (300, 300, 1, 3), {"gigabytes": 4}),
    ]:
        work = Work(workloads.floats_on_one_thread, (family, arguments))
        baseline = Work(baselines.cholmod, (family, arguments))
        yield Row(f"floats: {_call(family, arguments)}", work, "CHOLMOD", baseline, **targets)
    dense = Work(baselines.dense_numpy, ("complete", (1000,)))
    yield Row(
        "floats: complete(1000)", _values("complete", 1000, mode="float"), "dense, NumPy", dense, ratio=2
    )
    large, small = _values("ladder", 10**6, mode="float"), _values("ladder", 10**5, mode="float")
    yield Row("floats: 10× the size, ladder(1000000)", large, "ladder(100000)", small, ratio=15, gigabytes=2)


def _exact_rows():
    dense = Work(baselines.dense_flint, ("ladder", (300,)))
    yield Row("exact: ladder(300)", _values("ladder", 300), "dense, FLINT", dense, ratio=1 / 100)
    for family, arguments in ("ladder", (2000,)), ("truncated_hexagonal_torus", (14, 14, 1, 3)):
        yield Row(f"exact: {_call(family, arguments)}", _values(family, *arguments), seconds=FEW_SECONDS)
    yield Row("30 digits: ladder(25000)", _values("ladder", 25000, digits=30))


def _symbolic_rows():
    for name, work, recipe in [
        ("K4, 6 symbols", Work(workloads.generic_values, ("complete", (4,))), ("complete", (4,), True)),
        ("ladder(5, a, b)", _values("ladder", 5, "a", "b"), ("ladder", (5, "a", "b"), False)),
    ]:
        yield Row(
            f"symbolic: {name}", work, "dense, SymPy", Work(baselines.dense_sympy, recipe), ratio=1 / 20
        )
    for name, options, description in [
        ("K6, 15 symbols", "--generic", "complete(6)"),
        ("K7, 21 symbols", "--generic", "complete(7)"),
        ("Petersen, 15 symbols", "--generic", "petersen()"),
        ("ladder(100, a, b)", "", "ladder(100, a, b)"),
    ]:
        work = Work(workloads.cell, (options, description), once=True)
        yield Row(f"symbolic, displayed: {name}", work, seconds=FEW_SECONDS)


def _notebook_rows():
    table = Work(workloads.cell, ("--per-length --mode float", TABLE_6), once=True)
    yield Row("notebook: the paper's Table 6", table, seconds=1)
    for suffix in ".csv", ".pmg":
        yield Row(f"reading: 100,000 edges, {suffix}", Work(workloads.read_edges, (100_000, suffix)))
    path = "p[i] -- p[i+1] for i in 1..100000"
    yield Row(f"reading: `{path}`", Work(workloads.parsing, (path, 100_000)), seconds=1.5)


def _survey_rows(admcycles_python):
    def formulas(genus, show):
        return Work(workloads.all_formulas, (genus, 1, show), once=True)

    for genus, seconds in (3, 1), (4, 5):  # genus 5 is in waiting.py
        yield Row(f"all formulas: genus {genus}", formulas(genus, "invariants"), seconds=seconds)
        yield Row(f"with TikZ figures: genus {genus}", formulas(genus, "graph,invariants"))
    for genus, count in STABLE_GRAPHS.items():
        name, work = f"listing: genus {genus}", Work(workloads.listing, (genus, count))
        # list_strata compares all pairs of graphs, which is too slow past genus 4 to run every time.
        if admcycles_python and genus == 4:
            strata = Work(baselines.list_strata, (admcycles_python, genus, count), once=True)
            yield Row(name, work, "`list_strata`", strata, ratio=1 / 10)
        else:
            yield Row(name, work, **({"seconds": 180, "gigabytes": 2} if genus == 6 else {}))


def all_rows(admcycles_python):
    return [
        *_float_rows(),
        *_exact_rows(),
        *_symbolic_rows(),
        *_notebook_rows(),
        *explorer.rows(),
        *_survey_rows(admcycles_python),
        *closed_forms.closed_form_rows(),
        *proofs.rows(),
        *curves.rows(),
    ]
