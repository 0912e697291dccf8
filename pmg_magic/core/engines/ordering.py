"""The order of star–mesh elimination, and what it will cost."""

from __future__ import annotations

import math
from typing import NamedTuple

from pmg_magic.algebra.indexed_values import Indices
from pmg_magic.base.watch import checked, stage

_ALWAYS_CHEAP_DEGREE = 6


class Ordering(NamedTuple):
    order: list[int]
    work: list[int]  # the square of each vertex's degree when its turn comes
    core: list[int]  # what is left for a dense method, without the base


def plan_elimination(
    vertex_count: int,
    tails: Indices,
    heads: Indices,
    base: int,
    max_degree: float = math.inf,
    max_work: float = math.inf,
    kept: int = 0,
) -> Ordering:
    """Minimum degree, in rounds of independent vertices.

    Rounds halve a long graph again and again instead of eating it from one end, so that most exact
    numbers on the way stay small. Planning stops at `max_degree`, or once the work passes `max_work`.
    The first `kept` vertices wait until all others are gone.
    """
    neighbours: list[set[int]] = [set() for _ in range(vertex_count)]
    for tail, head in checked(zip(tails.tolist(), heads.tolist(), strict=True)):
        if tail != head:
            neighbours[tail].add(head)
            neighbours[head].add(tail)
    remaining = [vertex for vertex in range(kept, vertex_count) if vertex != base]
    last = [vertex for vertex in range(kept) if vertex != base]
    order: list[int] = []
    work: list[int] = []
    spent = 0
    with stage(vertex_count - 1, "Ordering vertices") as advance:
        while (remaining or last) and spent <= max_work:
            if not remaining:
                remaining, last = last, []
            remaining.sort(key=lambda vertex: len(neighbours[vertex]))
            least = len(neighbours[remaining[0]])
            if least > max_degree:
                break
            threshold = min(max(least + 1 + least // 8, _ALWAYS_CHEAP_DEGREE), max_degree)
            touched: set[int] = set()
            waiting = []
            for vertex in checked(remaining):
                star = neighbours[vertex]
                if vertex in touched or len(star) > threshold:
                    waiting.append(vertex)
                    continue
                touched |= star
                for other in star:
                    mesh = neighbours[other]
                    mesh |= star
                    mesh -= {vertex, other}
                order.append(vertex)
                work.append(len(star) ** 2)
                spent += work[-1]
            advance(len(remaining) - len(waiting))
            remaining = waiting
    return Ordering(order, work, remaining + last)
