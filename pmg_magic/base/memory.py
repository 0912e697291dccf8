"""How much memory this process holds, and how much more it can get.

FLINT aborts the process when an allocation fails, and a system that runs out kills it. Neither can be
caught, so work has to stop beforehand.
"""

from __future__ import annotations

import math
import sys
from pathlib import Path

# A container's limit, its use, and the entry of memory.stat for the file cache that it can drop.
_CONTROL_GROUPS = [
    ("/sys/fs/cgroup", "memory.max", "memory.current", "file"),
    ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_cache"),
]


def held_megabytes() -> float:
    if sys.platform == "emscripten":  # a browser has no psutil
        return 0.0
    import psutil

    return psutil.Process().memory_info().rss / 1e6


def free_megabytes() -> float:
    """The least of what the machine, a container and `ulimit -v` leave."""
    if sys.platform == "emscripten":
        return 2000.0  # half of what 32 bits can address
    import psutil

    free = [psutil.virtual_memory().available]
    if sys.platform == "linux":
        process = psutil.Process()
        cap = process.rlimit(psutil.RLIMIT_AS)[0]
        if cap != psutil.RLIM_INFINITY:
            free.append(cap - process.memory_info().vms)
        free += [_left_in_container(*group) for group in _CONTROL_GROUPS]
    return max(min(free), 0) / 1e6


def _left_in_container(folder: str, cap_file: str, use_file: str, cache_entry: str) -> float:
    try:
        cap, use = (int(Path(folder, name).read_text()) for name in (cap_file, use_file))
        entries = dict(line.split() for line in Path(folder, "memory.stat").read_text().splitlines())
        return cap - use + int(entries.get(cache_entry, 0))
    except (OSError, ValueError):  # there is no such group, or its cap is "max"
        return math.inf
