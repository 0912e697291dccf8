"""Notes on statements that are valid, but may not do what their writer meant."""

from __future__ import annotations

from collections.abc import Iterator

from pmg_magic.algebra.symbols import name_parts
from pmg_magic.base.errors import DescriptionError, brief, caution

from . import doubts
from .graph_specs import Look, Section, on_line
from .statements import For, Let

_MOST_EDGES_COMPARED = 1000
_MOST_CAUTIONS = 6  # for one graph; more would bury the result


def remarks(
    used: dict[Section, set[Look]], symbols: dict[Section, set[str]]
) -> dict[Section, tuple[str, ...]]:
    """The notes for each graph, from the names that it used and those that stayed symbols.

    A `for` in the wrong graph is refused.
    """
    cautions = {section: [*doubts.in_section(section, sorted(symbols[section]))] for section in used}
    for section, let in _unused_lets(list(used)):
        cautions[section].append(doubts.unused_let(let, sorted(symbols[section])))
    owners = {look: section for section in used for look in section.loops}
    busy = {id(loop) for section in used for look, loop in section.loops.items() if look in used[section]}
    return {
        section: (
            *(_unused(loop) for loop in section.loops.values() if id(loop) not in busy),
            *_strays(section, sorted(names), owners, busy),
            *_alike_vertices(section),
            *map(caution, list(dict.fromkeys(cautions[section]))[:_MOST_CAUTIONS]),
        )
        for section, names in used.items()
    }


def _unused(loop: For) -> str:
    name = brief(loop.name)
    fact = f"Nothing uses {name} of `for {name}`{on_line(loop.location)}, so its values give equal rows."
    return fact + doubts.generic_hint(loop.name)


def _unused_lets(sections: list[Section]) -> Iterator[tuple[Section, Let]]:
    """Each with the first graph that it holds for."""
    busy = {id(section.let(look)) for section in sections for look in section.consulted}
    lets = [(sections[0], let) for let in sections[0].carried.values()]
    lets += [(section, let) for section in sections for let in section.lets.values()]
    return ((section, let) for section, let in lets if id(let) not in busy)


def _strays(
    section: Section, names: list[Look], owners: dict[Look, Section], busy: set[int]
) -> Iterator[str]:
    for look in names:
        if look in section.loops or look in section.lets:
            continue
        if look in section.displaced:
            let = section.carried[look]
            yield (
                f"In {section.title}, {brief(let.name)} has the value of its latest `let`"
                f"{on_line(let.location)}, not the one before the first graph."
            )
        elif look in owners and look not in section.carried:
            loop = owners[look].loops[look]
            name = brief(loop.name)
            fact = f"`for {name}` belongs to {owners[look].title}, so {name} is a symbol in {section.title}."
            if id(loop) not in busy:
                mend = "Put the `for` under the `graph` line of the graph that uses it, or before all graphs."
                raise DescriptionError(f"{fact} {mend}", at=loop.location)
            yield f"{fact} A `for` before all graphs applies to each of them."


def _alike_vertices(section: Section) -> Iterator[str]:
    if len(section.edges) > _MOST_EDGES_COMPARED:
        return
    first: dict[Look, str] = {}
    for name in dict.fromkeys(end for edges in section.edges for end in edges.path if isinstance(end, str)):
        if (other := first.setdefault(name_parts(name), name)) != name:
            yield f"{brief(other)} and {brief(name)} are two vertices, though they print alike."
