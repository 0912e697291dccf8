"""A family of graphs with no last member, as `for n in 2..` describes one."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from pmg_magic.core.graph.data import GraphData


@dataclass(frozen=True)
class OpenFamily:
    """The graphs `member(n)` for n = first, first + step, first + 2·step, …

    `edge_count(n)` builds nothing. `largest_integer` is the largest integer in the description:
    the pattern may change there, so a formula counts only once it is confirmed beyond it.
    It is also confirmed around each of the description's `integers`, and on every remainder modulo `period`.
    """

    variable: str
    first: int
    step: int
    member: Callable[[int], GraphData]
    edge_count: Callable[[int], int]
    largest_integer: int
    integers: frozenset[int] = frozenset()
    period: int = 1
