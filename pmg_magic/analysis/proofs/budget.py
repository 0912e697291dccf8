"""How long a search for a proof may go on."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from . import checker

#: A step is about a microsecond's work. Unlike seconds, steps stop a search alike on every computer.
_STEPS_PER_SECOND = 1_000_000
_STEPS_BETWEEN_LOOKS = 20_000


class Exhausted(Exception):
    """The budget is spent."""


class Budget:
    """Steps, and seconds of the processor, so that a busy machine changes no verdict."""

    def __init__(self, *, seconds: float = math.inf, steps: float = math.inf) -> None:
        self._deadline = time.process_time() + seconds
        self._steps = steps
        self._unseen = 0

    def spend(self, steps: int) -> None:
        self._steps -= steps
        self._unseen += steps
        if self._steps < 0:
            raise Exhausted
        if self._unseen > _STEPS_BETWEEN_LOOKS:
            self._unseen = 0
            # The steps may be yet to come, in one product that nothing could stop.
            if time.process_time() + steps / _STEPS_PER_SECOND > self._deadline:
                raise Exhausted

    @property
    def is_spent(self) -> bool:
        return self._steps < 0 or time.process_time() > self._deadline


_budget: ContextVar[Budget | None] = ContextVar("proof budget", default=None)


@contextmanager
def within(budget: Budget) -> Iterator[None]:
    token = _budget.set(budget)
    try:
        yield
    finally:
        _budget.reset(token)


def spend(steps: int) -> None:
    if budget := _budget.get():
        budget.spend(steps)


checker.on_work = spend
