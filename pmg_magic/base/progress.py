"""A progress bar that appears only once work has lasted a second."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tqdm import tqdm

DELAY_SECONDS = 1.0


@dataclass
class _Job:
    """What nested stages share: one clock, and the right to the one bar."""

    started: float
    bar_taken: bool


_job: ContextVar[_Job | None] = ContextVar("progress", default=None)


@contextmanager
def job(*, silent: bool = False) -> Iterator[_Job]:
    """Time the stages inside together, so that many short ones still get a bar."""
    current = _job.get()
    if current is None or silent:
        current = _Job(time.monotonic(), bar_taken=silent)
    token = _job.set(current)
    try:
        yield current
    finally:
        _job.reset(token)


@contextmanager
def progress(total: float, description: str) -> Iterator[Callable[[float], None]]:
    """Yield a function to call with each amount of work done."""
    bar: tqdm | None = None
    done = 0.0
    started = time.monotonic()
    with job() as shared:

        def advance(amount: float) -> None:
            nonlocal bar, done
            done += amount
            if bar is not None:
                bar.update(min(done, total) - bar.n)
            elif not shared.bar_taken and 0 < done < total:
                now = time.monotonic()
                # A stage that has only just begun leaves the bar to the longer one around it.
                if now - shared.started >= DELAY_SECONDS and now - started >= DELAY_SECONDS / 5:
                    shared.bar_taken = True
                    bar = _open_bar(total, done, description, started)

        try:
            yield advance
        finally:
            if bar is not None:
                bar.n = total  # in a notebook, a bar that is closed short of its end stays, in red
                bar.close()
                shared.bar_taken = False


def _open_bar(total: float, done: float, description: str, started: float) -> tqdm:
    from tqdm.auto import tqdm

    class Bar(tqdm):
        monitor_interval = 0  # the monitor is a thread, which Pyodide lacks

        @property
        def format_dict(self) -> dict[str, object]:
            """The time left is judged from the whole stage, so it is known when the bar appears."""
            return super().format_dict | {"elapsed": time.monotonic() - started, "initial": 0, "rate": None}

    layout = "{l_bar}{bar}| {remaining} left"
    # `disable=None` draws only on a terminal or in a notebook.
    return Bar(total=total, initial=done, desc=description, leave=False, bar_format=layout, disable=None)
