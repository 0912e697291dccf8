"""Two guards on time and memory: `admit` judges an estimate, and `checkpoint` the real work.

Both raise LimitError. Every loop whose work can grow without bound calls `checkpoint`.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import chain, islice
from typing import TypeVar

from . import memory
from .errors import LimitError
from .limits import enforce, limit
from .progress import progress

Item = TypeVar("Item")

USE_FLOATS = 'Use floating point (--mode float, or mode="float"), with a value for each symbol.'

# Estimates are rough, so work that was admitted may run this many times as long as was allowed.
_OVERRUN = 2
_SECONDS_BETWEEN_LOOKS = 0.02
_BATCH = 16
_NEGLIGIBLE_MEGABYTES = 30
# One step between two looks must still fit: this much, and this share of what the work holds.
_RESERVE_MEGABYTES, _RESERVE_SHARE = 100, 0.5

# Processor time, so that a busy machine changes no result. A browser has no clock for a thread.
_clock = getattr(time, "thread_time", time.process_time)


@dataclass(frozen=True)
class Cost:
    seconds: float = 0.0
    megabytes: float = 0.0

    def __add__(self, other: Cost) -> Cost:
        return Cost(self.seconds + other.seconds, self.megabytes + other.megabytes)

    def repeated(self, times: float) -> Cost:
        """One run after another, each in the memory of the last."""
        return Cost(self.seconds * times, self.megabytes)

    def is_within(self, budget: Cost) -> bool:
        return self.seconds <= budget.seconds and self.megabytes <= budget.megabytes


UNLIMITED = Cost(math.inf, math.inf)


@dataclass
class _Watch:
    """`budget` is a caller's own bound, below the limits."""

    budget: Cost
    started: float
    next_look: float
    held_at_first: float | None = None  # read at the first look, so that short work pays nothing


_watch: ContextVar[_Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watched(budget: Cost | None = None) -> Iterator[None]:
    """Count the work inside as one. Without a budget of its own, it joins the watch around it."""
    current = _watch.get()
    if current is None or budget is not None:
        current = _Watch(budget or UNLIMITED, _clock(), time.monotonic() + _SECONDS_BETWEEN_LOOKS)
    token = _watch.set(current)
    try:
        yield
    finally:
        _watch.reset(token)


def admit(cost: Cost, mend: str = USE_FLOATS) -> None:
    """Refuse work whose estimate is past a limit, the budget or the free memory."""
    enforce("seconds", cost.seconds, "This would take too many seconds", mend)
    enforce("megabytes", cost.megabytes, "This would take too many megabytes of memory", mend)
    _keep_to_budget(cost)
    if cost.megabytes > _NEGLIGIBLE_MEGABYTES and cost.megabytes > (free := memory.free_megabytes()):
        raise LimitError(
            f"This would take about {cost.megabytes:,.0f} MB of memory, and {free:,.0f} MB are free. {mend}"
        )


def allowed_seconds() -> float:
    watch = _watch.get()
    return min(limit("seconds"), watch.budget.seconds if watch else math.inf)


def checkpoint() -> None:
    """Stop the work if it has outgrown a limit, the budget or the free memory."""
    watch = _watch.get()
    if watch is None or time.monotonic() < watch.next_look:
        return
    held = memory.held_megabytes()
    if watch.held_at_first is None:
        watch.held_at_first = held
    spent = Cost(_clock() - watch.started, held - watch.held_at_first)
    if spent.seconds > _OVERRUN * limit("seconds"):
        enforce("seconds", spent.seconds, "The work was stopped, as it took too many seconds", USE_FLOATS)
    enforce("megabytes", spent.megabytes, "The work was stopped, as it took too many megabytes", USE_FLOATS)
    _keep_to_budget(spent.repeated(1 / _OVERRUN))
    reserve = _RESERVE_MEGABYTES + _RESERVE_SHARE * spent.megabytes
    if spent.megabytes > _NEGLIGIBLE_MEGABYTES and memory.free_megabytes() < reserve:
        raise LimitError(
            f"The work was stopped at {spent.megabytes:,.0f} MB, as the memory was running out. {USE_FLOATS}"
        )
    watch.next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS


def checked(items: Iterable[Item]) -> Iterator[Item]:
    """The items, with a checkpoint before every few. One before each would slow short numbers by a third."""
    remaining = iter(items)

    def batch() -> list[Item]:
        checkpoint()
        return list(islice(remaining, _BATCH))

    return chain.from_iterable(iter(batch, []))


def _keep_to_budget(cost: Cost) -> None:
    watch = _watch.get()
    if watch is not None and not cost.is_within(watch.budget):
        raise LimitError(
            "On so large a graph, getting every digit right would take more than a few seconds. "
            "To wait for it, use --mode float or --digits N."
        )


@contextmanager
def stage(total: float, description: str) -> Iterator[Callable[[float], None]]:
    """`progress`, with a checkpoint at each advance."""
    with progress(total, description) as advance_bar:

        def advance(amount: float) -> None:
            checkpoint()
            advance_bar(amount)

        yield advance
