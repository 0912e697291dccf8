"""Sparing Python's garbage collector the searches that can find nothing."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def lasting_objects() -> Iterator[None]:
    """For making objects that stay, as imports do. Searching them took a sixth of `%load_ext`."""
    with collector_paused():
        yield
        # This moves them, unsearched, to the oldest generation, which is seldom searched.
        if not gc.get_freeze_count():  # what a host program has frozen must stay so
            gc.freeze()
            gc.unfreeze()
