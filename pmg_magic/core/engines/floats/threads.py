"""Small matrix products on one thread.

BLAS gains little by sharing them out, and its threads wait for each other at every call. While another
program held one of two cores, that made the complete graph on 1,000 vertices 25 times slower.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from threadpoolctl import ThreadpoolController

# The number of threads belongs to the whole process, so the last caller to leave restores it.
_lock = threading.Lock()
_callers = 0
_restore = ExitStack()


@cache
def _libraries(has_scipy: bool) -> ThreadpoolController:
    """The search takes milliseconds, so it is repeated only once SciPy has brought its own BLAS."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    global _callers
    with _lock:
        if not _callers:
            _restore.enter_context(_libraries("scipy.linalg" in sys.modules).limit(limits=1, user_api="blas"))
        _callers += 1
    try:
        yield
    finally:
        with _lock:
            _callers -= 1
            if not _callers:
                _restore.close()
