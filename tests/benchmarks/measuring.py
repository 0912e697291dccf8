"""One measurement: its own process, so that peak memory is its own and nothing is imported beforehand."""

import json
import math
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
FEW_SECONDS = 5  # the target where a user should not have to wait
_REPEAT_FOR_SECONDS = 8
_MOST_REPEATS = 7


@dataclass(frozen=True)
class Work:
    """`prepare(*arguments)` is not timed. It returns the function that is.

    That function may return a `Seconds`, if it keeps its own time.
    """

    prepare: Callable
    arguments: tuple = ()
    once: bool = False  # a second run would find the first one's imports or caches


@dataclass(frozen=True)
class Row:
    """`ratio`, `seconds` and `gigabytes` are the targets: the most that the work may take."""

    name: str
    work: Work
    baseline_name: str = ""
    baseline: Work | None = None
    ratio: float = math.inf  # of the baseline's time
    seconds: float = math.inf
    gigabytes: float = math.inf


class Seconds(float):
    pass


class Measurement(NamedTuple):
    seconds: float
    megabytes: float


class MeasurementError(Exception):
    pass


def measure(work):
    """Runs `work` in a new process."""
    call = json.dumps([work.prepare.__module__, work.prepare.__name__, work.arguments, work.once])
    return Measurement(*json.loads(last_line([sys.executable, "-m", __name__, call])))


def last_line(command):
    # Without cached bytecode, which every installation has, imports would be timed with their compiling.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    try:
        finished = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=environment)
    except OSError as error:
        raise MeasurementError(error) from None
    if finished.returncode:
        lines = finished.stderr.strip().splitlines()
        raise MeasurementError(lines[-1] if lines else f"exit status {finished.returncode}")
    return finished.stdout.splitlines()[-1]


def _best_time(run, once):
    times = []
    while not times or (not once and len(times) < _MOST_REPEATS and sum(times) < _REPEAT_FOR_SECONDS):
        if "sympy" in sys.modules:
            sys.modules["sympy"].core.cache.clear_cache()
        start = time.perf_counter()
        result = run()
        times.append(result if isinstance(result, Seconds) else time.perf_counter() - start)
        del result
    return min(times)


def _peak_megabytes():
    """Of the largest process: this one, or one that it started."""
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def _main(module, name, arguments, once):
    run = getattr(import_module(module), name)(*arguments)
    print(json.dumps([_best_time(run, once), _peak_megabytes()]))


if __name__ == "__main__":
    # The workloads know this module by its full name, and `Seconds` must be the same class for both.
    import_module(__spec__.name)._main(*json.loads(sys.argv[1]))
