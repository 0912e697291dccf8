"""Processes of our own, for `jobs`."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager, nullcontext
from functools import partial
from typing import Any, TypeVar

from pmg_magic.base.errors import ComputationError
from pmg_magic.base.limits import limits, overridden_limits
from pmg_magic.base.progress import job, progress

Item = TypeVar("Item")
Result = TypeVar("Result")

_BATCHES = 128  # enough to balance the load and move the bar, few enough to cost little
_IDLE_SECONDS = 60  # workers wait this long for another cell, which then need not start them

#: Our pools, by their size. Loky's reusable pool is one to a program, and may be the user's.
_pools: dict[int, Any] = {}


def batches(items: Sequence[Item]) -> list[Sequence[Item]]:
    size = -(-len(items) // _BATCHES)
    return [items[start : start + size] for start in range(0, len(items), size)]


def for_a_worker(function: Callable[[Item], Result]) -> Callable[[Sequence[Item]], list[Result]]:
    """`function` on a batch, under the limits that hold here, and without a progress bar."""
    return partial(_on_batch, function, overridden_limits())


def _on_batch(
    function: Callable[[Item], Result], overrides: dict[str, int], batch: Sequence[Item]
) -> list[Result]:
    with limits(**overrides), job(silent=True):
        return list(map(function, batch))


@contextmanager
def processes(jobs: int) -> Iterator[Executor | None]:
    """A pool that works, or None where processes cannot be started, as in a browser.

    Leave its futures uncancelled: an interrupt kills the workers, and loky then fails on a cancelled one.
    """
    try:
        yield _working_pool(jobs)
    except BaseException:
        _discard(jobs)
        raise


def _working_pool(jobs: int) -> Executor | None:
    if sys.platform in ("emscripten", "wasi"):
        return None
    for _ in range(2 if jobs in _pools else 1):  # a pool that we kept may have lost a worker since
        try:
            threading.Thread().start()  # without a thread to manage them, workers would be left behind
            if jobs not in _pools:
                _pools[jobs] = _new_pool(jobs)
            with _interrupts_held_back():
                trial = _pools[jobs].submit(int)  # this starts the workers
            trial.result()
            return _pools[jobs]
        except (ImportError, OSError, RuntimeError):
            _discard(jobs)
    return None


def _new_pool(jobs: int) -> Executor:
    # Unlike multiprocessing, loky neither forks a kernel's threads nor runs a user's script again.
    from loky import ProcessPoolExecutor

    threads = str(max(1, (os.cpu_count() or 1) // jobs))
    return ProcessPoolExecutor(
        jobs,
        timeout=_IDLE_SECONDS,
        env={"OPENBLAS_NUM_THREADS": threads},
        # Ctrl-C reaches the workers too, and each would print a traceback.
        initializer=signal.signal,
        initargs=(signal.SIGINT, signal.SIG_IGN),
    )


@contextmanager
def _interrupts_held_back() -> Iterator[None]:
    """Processes started inside inherit this, which covers them until their initializer has run."""
    if sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it lets interrupts through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _discard(jobs: int) -> None:
    if pool := _pools.pop(jobs, None):
        pool.shutdown(kill_workers=True)


def mapped(
    function: Callable[[Item], Result], items: Sequence[Item], jobs: int, description: str
) -> list[Result]:
    """`function` of each item, in order, with a progress bar."""
    results: list[Result] = []
    with (
        progress(len(items), description) as advance,
        processes(jobs) if jobs > 1 else nullcontext() as pool,
    ):
        if pool is None:
            for item in items:
                results.append(function(item))
                advance(1)
            return results
        try:
            work = for_a_worker(function)
            for future in [pool.submit(work, batch) for batch in batches(items)]:
                results += future.result()
                advance(len(future.result()))
        except BrokenExecutor:
            raise ComputationError("A worker was lost, perhaps for lack of memory. Try fewer jobs.") from None
    return results
