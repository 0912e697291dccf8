"""The graphs of a description in a few words, for a caption."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pmg_magic.algebra.syntax.expressions import Expression
from pmg_magic.base.errors import Location

from .graph_specs import Section
from .plans import Source
from .questions import Where
from .statements import Family, For, NamedStableGraph, Range, StableGraphs, Variable

_LONGEST = 120  # characters


def subject_of(sections: Sequence[Section]) -> str | None:
    """Such as "ladder(n) for n = 2, …, 6". A graph that was typed edge by edge needs a name to have one."""
    subjects = [_subject(section) for section in sections]
    text = "; ".join(dict.fromkeys(subject for subject in subjects if subject))
    filters = [question for question in sections[-1].questions if isinstance(question, Where)]
    text = ", ".join([text, *(_typed(where.location) for where in filters)])
    return text if all(subjects) and len(text) <= _LONGEST else None


def _subject(section: Section) -> str | None:
    ranges = " and ".join(map(_values, section.loops.values()))
    graph = section.name or _base(section) or ("the graph" if ranges else None)
    return f"{graph} for {ranges}" if ranges else graph


def _base(section: Section) -> str | None:
    if not isinstance(section.base, Family | StableGraphs | NamedStableGraph | Source):
        return None
    additions = [
        word
        for word, statements in (("more edges", section.edges), ("a polarization", section.polarizations))
        if statements
    ]
    text = _typed(section.base.location)
    return f"{text} with {' and '.join(additions)}" if additions else text


def _values(loop: For) -> str:
    if any(isinstance(item, Variable) for item in loop.items):
        return f"several {loop.name}"
    if any(isinstance(item, Range) and item.last is None for item in loop.items):
        return f"the first values of {loop.name}"
    return f"{loop.name} = {', '.join(map(_item, loop.items))}"


def _item(item: Expression | Range | Variable) -> str:
    if not isinstance(item, Range):
        return _typed(item.location)
    assert item.last is not None
    ends = f"{_typed(item.first.location)}, …, {_typed(item.last.location)}"
    return f"{ends} in steps of {_typed(item.step.location)}" if item.step else ends


def _typed(location: Location) -> str:
    return re.sub(r"\s+", " ", location.text)
