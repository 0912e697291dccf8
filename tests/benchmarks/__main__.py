"""Measure each row beside its baseline, and print a Markdown table."""

import argparse
import math
import os
import platform
import sys
from importlib.metadata import version

from tests.benchmarks.measuring import MeasurementError, measure
from tests.benchmarks.rows import all_rows

COLUMNS = ("work", "time", "peak memory", "baseline", "its time", "its memory", "ratio", "target", "met")


def _figure(number):
    return f"{float(f'{number:.3g}'):,g}"


def _time(seconds):
    return f"{_figure(seconds)} s" if seconds >= 1 else f"{_figure(1000 * seconds)} ms"


def _ratio(ratio):
    return f"{_figure(ratio)}×" if ratio >= 1 else f"{_figure(1 / ratio)}× faster"


def _cost(measurement):
    return _time(measurement.seconds), f"{measurement.megabytes:,.0f} MB"


def _cells(row, measured):
    own = measured(row.work)
    comparison, ratio = ["–"] * 4, 0
    if row.baseline:
        other = measured(row.baseline)
        ratio = own.seconds / other.seconds
        comparison = [row.baseline_name, *_cost(other), _ratio(ratio)]
    checks = [
        (ratio, row.ratio, _ratio),
        (own.seconds, row.seconds, _time),
        (own.megabytes / 1000, row.gigabytes, "{} GB".format),
    ]
    targets = ", ".join(spell(most) for _, most, spell in checks if most < math.inf)
    met = "yes" if all(found <= most for found, most, _ in checks) else "**no**"
    return [*_cost(own), *comparison, *((targets, met) if targets else ("–", "–"))]


def _print(cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("filters", nargs="*", help="only the rows whose names hold one of these")
    parser.add_argument("--admcycles", metavar="PYTHON", help="a Python that can import admcycles")
    options = parser.parse_args()
    filters = [text.lower() for text in options.filters or [""]]
    rows = [row for row in all_rows(options.admcycles) if any(text in row.name.lower() for text in filters)]
    if not rows:
        parser.error("no row matches; try floats, exact, symbolic, explorer, curves, proof or formulas")
    done = {}

    def measured(work):
        if repr(work) not in done:
            done[repr(work)] = measure(work)
        return done[repr(work)]

    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "sympy", "python-flint"))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, {libraries}\n")
    _print(COLUMNS)
    _print(["---"] * len(COLUMNS))
    failures = []
    for row in rows:
        try:
            _print([row.name, *_cells(row, measured)])
        except MeasurementError as error:
            _print([row.name, "failed", *["–"] * (len(COLUMNS) - 2)])
            failures.append(f"{row.name}: {error}")
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
