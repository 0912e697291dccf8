"""One stable graph by its name: "4.9.17" is the 17th of genus 4 with 9 edges."""

from __future__ import annotations

import re

from pmg_magic.base.errors import OptionError, brief
from pmg_magic.core.graph.data import GraphData

from .stable_graphs import stable_graphs

NAME_MEND = 'Give its genus, its number of edges and its number, in quotes, as in stable_graph("3.6.2").'


def stable_graph(name: object) -> GraphData:
    parts = (
        re.fullmatch(r"([0-9]{1,9})\.([0-9]{1,9})\.([0-9]{1,9})", name.strip())
        if isinstance(name, str)
        else None
    )
    if not parts:
        raise OptionError(f"This is not the name of a stable graph. {NAME_MEND}")
    genus, edges, number = map(int, parts.groups())
    graphs = stable_graphs(genus, edges=edges)
    if not 1 <= number <= len(graphs):
        raise OptionError(
            f"There is no stable graph {brief(parts[0])}. Those of genus {genus} with this many edges are "
            f"{graphs[0].name} to {graphs[-1].name}."
        )
    return graphs[number - 1]
