"""A description's rows. All of them are sized up first, and only then built."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

from pmg_magic.algebra.syntax.expressions import Vocabulary
from pmg_magic.base.errors import DescriptionError, LimitError, Location, brief, explaining
from pmg_magic.core.graph.builder import enforce_edge_count
from pmg_magic.sources.formats.files import read_graphs, read_text

from .assembly import assemble
from .description import Description
from .graph_sources import Bases, file_path
from .graph_specs import Look, Section, gather
from .lint import remarks
from .loops import enforce_rows, expand
from .plans import Case, CurveCase, Plan
from .scanner import Scanner
from .scope import Scope
from .statements import StableGraphs
from .subjects import subject_of

__all__ = ["Case", "describe", "describe_file", "evaluate", "evaluate_file"]


def evaluate(
    text: str, variables: Mapping[str, object] | None = None, folder: Path | None = None
) -> list[Case]:
    """The rows of a description that asks for nothing else."""
    return describe(text, variables, folder).graphs_alone()


def describe(
    text: str, variables: Mapping[str, object] | None = None, folder: Path | None = None
) -> Description:
    """What `text` asks for. `variables` serves `$name`, and `read` starts from `folder`."""
    return _described(text, Bases(_nested, folder or Path()), {} if variables is None else variables)


def _described(text: str, bases: Bases, variables: Mapping[str, object]) -> Description:
    try:
        return _describe(text, bases, variables)
    except RecursionError:
        raise LimitError(
            "This description is nested too deeply for Python. Put each `let` before the ones that use it, "
            "and use fewer brackets or files."
        ) from None


def evaluate_file(path: Any, options: dict[str, Any]) -> list[Case]:
    return Bases(_nested, Path()).file(path, options).build()


def describe_file(name: str) -> Description:
    """What a file asks for, whether it is a description or holds graphs in another format."""
    path = file_path(name, Path())
    graphs = read_graphs(path)
    if graphs is not None:
        return Description([Case(graph.name, {}, graph) for graph in graphs])
    text, notes = read_text(path)
    with explaining(f"In {path.name}"):
        return _described(text, Bases(_nested, path.parent, (path.resolve(),)), {}).noting(*notes)


def _nested(text: str, bases: Bases) -> list[Case]:
    return _describe(text, bases, {}).graphs_alone()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """On 100,000 edges, nearly half of the time went on searching the statements for garbage."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def _describe(text: str, bases: Bases, variables: Mapping[str, object]) -> Description:
    vocabulary = Vocabulary()
    sections = gather(Scanner(text, vocabulary))
    vocabulary.refuse_ambiguity()
    used: dict[Section, set[Look]] = {section: set() for section in sections}
    planned = list(_plan(used, bases, variables))
    built = []
    for scope, plan in planned:
        built += [(scope.section, case) for case in _build(scope, plan)]
        used[scope.section] |= scope.used
    symbols: dict[Section, set[str]] = {section: set() for section in sections}
    for section, case in built:
        symbols[section].update(symbol.name for symbol in case.data.symbols)
    notes = remarks(used, symbols)
    cases = [
        case._replace(data=replace(case.data.noting(*notes[section]), name=case.name))
        if notes[section] or case.name != case.data.name
        else case
        for section, case in built
    ]
    curves = [
        CurveCase(scope.section.name, scope.parameters, plan.curve())
        for scope, plan in planned
        if plan and plan.curve
    ]
    return Description(cases, tuple(curves), subject_of(sections))


def _plan(
    used: dict[Section, set[Look]], bases: Bases, variables: Mapping[str, Any]
) -> Iterator[tuple[Scope, Plan | None]]:
    rows = edges = 0
    for section, names in used.items():
        all_parameters, in_loops = expand(section, variables)
        names |= in_loops
        typed_edges = sum(len(statement.path) - 1 for statement in section.edges)
        if isinstance(section.base, StableGraphs):  # a genus past the limit most likely comes last
            _plan_row(Scope(section, all_parameters[-1], variables), bases)
        for done, parameters in enumerate(all_parameters):
            scope = Scope(section, parameters, variables)
            plan = _plan_row(scope, bases)
            new_rows = plan.rows if plan else 1
            new_edges = new_rows * typed_edges + (plan.edges if plan else 0)
            alike = len(all_parameters) - done if scope.used.isdisjoint(section.loops) else 1
            with explaining(at=_place(section)):
                enforce_rows(rows + alike * new_rows)
                subject = "The table" if rows + alike * new_rows > 1 else "The graph"
                enforce_edge_count(edges + alike * new_edges, subject)
            rows, edges = rows + new_rows, edges + new_edges
            yield scope, plan


def _plan_row(scope: Scope, bases: Bases) -> Plan | None:
    with explaining(scope.context, at=_place(scope.section)):
        scope.evaluate_lets()
        return bases.plan(scope.section.base, scope) if scope.section.base else None


def _build(scope: Scope, plan: Plan | None) -> list[Case]:
    section = scope.section
    with explaining(scope.context, at=_place(section)):
        if plan is None:
            return [Case(section.name, scope.parameters, assemble(None, scope), names=scope)]
        if plan.curve and (section.edges or section.declarations or section.polarizations):
            raise DescriptionError(
                "A curve determines its graphs, so no edge, vertex or q can be added to them. "
                "To change one, take it in Python with Curve(…).reduction(p), and start from that."
            )
        cases = []
        for number, base in enumerate(plan.build(), 1):
            name = section.name if section.name is not None else base.name
            if section.name and plan.rows > 1:
                name = f"{section.name} {base.name or number}"
            with explaining(f"In graph {brief(name or str(number))}") if plan.rows > 1 else nullcontext():
                data = assemble(base.data, scope)
            origin = None if section.edges or section.polarizations else base.origin
            cases.append(Case(name, scope.parameters | base.parameters, data, origin, scope))
        return cases


def _place(section: Section) -> Location:
    """Where to point for a refusal that concerns a graph as a whole."""
    return (section.base or section.heading or (section.edges or section.declarations)[0]).location
