"""The sentences that say how one graph was made from another."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import brief

from .data import Change, GraphData


def cut(data: GraphData, edge: int, at: Sequence[str]) -> Change:
    tail, head = (brief(str(data.vertices[ends[edge]])) for ends in (data.tails, data.heads))
    length = mention(data.lengths[edge])
    if len(at) == 1:
        return (f"Cut the parallel edge {tail} -- {head} of length {length} in two at {at[0]}.",)
    return (f"Cut the loop {tail} -- {head} of length {length} in three at {at[0]} and {at[1]}.",)


def dropped(data: GraphData, vertex: int) -> Change:
    return (f"Dropped {data.vertices[vertex]}, which has valence 2 and q = 0.",)


def removed_loop(data: GraphData, edge: int) -> Change:
    name = data.vertices[data.tails[edge]]
    return (f"Removed a loop of length {mention(data.lengths[edge])} at {name}, and raised q({name}) by 1.",)


def contracted(data: GraphData, edge: int) -> Change:
    return (f"Contracted the edge {data.edge_name(edge)}.",)
