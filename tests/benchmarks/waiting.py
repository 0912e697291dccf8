"""What users wait for, in this checkout and in an earlier commit, as a Markdown table.

python -m tests.benchmarks.waiting [WORD ...]

Each time is taken once, in a new process. A new row goes in ROWS, and its work must run in both versions.
"""

import io
import json
import math
import os
import resource
import subprocess
import sys
import tarfile
import tempfile
import time
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks import workloads
from tests.benchmarks.measuring import ROOT, MeasurementError, Work

EARLIER = "92245ca"


class Row(NamedTuple):
    """`factor` and `megabytes` are the targets. `beside` is a baseline in this checkout."""

    name: str
    work: Work
    factor: float
    megabytes: float = math.inf
    beside: Work | None = None


class Figures(NamedTuple):
    seconds: float
    processor_seconds: float  # without those of workers
    megabytes: float


def first_cell():
    shell = import_module("IPython.core.interactiveshell").InteractiveShell.instance()

    def run():
        shell.run_line_magic("load_ext", "pmg_magic")
        shell.display_formatter.format(shell.run_cell_magic("pmgraph", "", "theta(a, b, c)"))

    return run


def minima(genus):
    from pmg_magic import report

    report("theta(a, b, c)", minimize="phi").to_latex()
    return lambda: report(f"stable_graphs({genus})", minimize="phi", jobs=1).to_latex()


def _formulas(jobs, show):
    return Work(workloads.all_formulas, (5, jobs, show))


PLAIN, DRAWN = "invariants", "graph,invariants"
ROWS = [
    Row("`%load_ext` and a first small cell", Work(first_cell), 2),
    Row("all formulas of genus 5", _formulas(1, PLAIN), 3),
    Row("all formulas of genus 5, `--jobs 2`", _formulas(2, PLAIN), 1.7, beside=_formulas(1, PLAIN)),
    Row("genus 5 with TikZ figures", _formulas(1, DRAWN), 3),
    Row("genus 5 with TikZ figures, `--jobs 2`", _formulas(2, DRAWN), 1.7, beside=_formulas(1, DRAWN)),
    Row("`--minimize phi` on `stable_graphs(4)`", Work(minima, (4,)), 4),
    Row("`ladder(25000)` exactly", Work(workloads.values, ("ladder", (25000,), {})), 4, megabytes=500),
    Row("`hexagonal_torus(30, 30)` exactly", Work(workloads.values, ("hexagonal_torus", (30, 30), {})), 4),
    Row("`ladder(300, a, b)`, shown", Work(workloads.cell, ("", "ladder(300, a, b)")), 8),
    Row("`complete(8)` with `--generic`, shown", Work(workloads.cell, ("--generic", "complete(8)")), 3),
]


def _unpack_earlier(folder):
    """Whether the earlier commit's package is now in `folder`."""
    try:
        archive = subprocess.run(
            ["git", "archive", EARLIER, "pmg_magic"], capture_output=True, cwd=ROOT, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        return False
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, **({"filter": "data"} if hasattr(tarfile, "data_filter") else {}))
    return True


def _python(folder, *arguments):
    """Runs Python with the package in `folder`, and the benchmarks of this checkout."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment["PYTHONPATH"] = os.pathsep.join([str(folder), str(ROOT)])
    finished = subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, cwd=folder, env=environment
    )
    if finished.returncode:
        raise MeasurementError(
            (finished.stderr.strip() or f"exit status {finished.returncode}").splitlines()[-1]
        )
    return finished.stdout


def _measure(work, folder):
    module = __spec__.name if work.prepare.__module__ == "__main__" else work.prepare.__module__
    call = json.dumps([module, work.prepare.__name__, work.arguments, str(folder)])
    return Figures(*json.loads(_python(folder, "-m", __spec__.name, "--one", call).splitlines()[-1]))


def _measure_here(module, name, arguments, folder):
    run = getattr(import_module(module), name)(*arguments)
    started, processor_started = time.perf_counter(), time.process_time()
    run()
    seconds, processor_seconds = time.perf_counter() - started, time.process_time() - processor_started
    if not Path(sys.modules["pmg_magic"].__file__).resolve().is_relative_to(Path(folder).resolve()):
        sys.exit(f"The package was not the one in {folder}.")
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return Figures(seconds, processor_seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def _cells(row, own, other):
    factor = other.seconds / own.seconds
    target = f"{row.factor:g}×" + (f", {row.megabytes:g} MB" if row.megabytes < math.inf else "")
    return [
        row.name,
        f"{own.seconds:.2f} s",
        f"{own.megabytes:,.0f} MB",
        "one process" if row.beside else EARLIER,
        f"{other.seconds:.2f} s",
        f"{other.megabytes:,.0f} MB",
        f"{factor:.1f}×",
        "–" if row.beside else f"{other.processor_seconds / own.processor_seconds:.1f}×",
        target,
        "yes" if factor >= row.factor and own.megabytes <= row.megabytes else "**no**",
    ]


def main(words):
    rows = [row for row in ROWS if not words or any(word.lower() in row.name.lower() for word in words)]
    if not rows:
        sys.exit("No row matches. Try cell, genus, minimize, exactly or shown.")
    done, failures = {}, []

    def measured(work, folder):
        if (key := (repr(work), folder)) not in done:
            done[key] = _measure(work, folder)
        return done[key]

    with tempfile.TemporaryDirectory() as earlier:
        if not _unpack_earlier(earlier):
            print(f"Skipped: this needs git, and a clone that has commit {EARLIER}.")
            return
        for folder in ROOT, earlier:  # an installation has its bytecode
            _python(folder, "-m", "compileall", "-q", "pmg_magic")
        print("| work | time | peak memory | baseline | its time | its memory", end=" ")
        print("| faster | in processor time | target | met |")
        print("| --- " * 10 + "|")
        for row in rows:
            try:
                other = measured(row.beside, ROOT) if row.beside else measured(row.work, earlier)
                print(f"| {' | '.join(_cells(row, measured(row.work, ROOT), other))} |", flush=True)
            except MeasurementError as error:
                failures.append(f"{row.name}: {error}")
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(_measure_here(*json.loads(sys.argv[2]))))
    else:
        main(sys.argv[1:])
