"""A description's rows. All of them are sized up first, and only then built."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from flint import fmpq

from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.expressions import Vocabulary
from pmg_magic.analysis.closed_forms.family import OpenFamily
from pmg_magic.base.collector import collector_paused
from pmg_magic.base.errors import (
    DescriptionError,
    LimitError,
    Location,
    SingularError,
    brief,
    caution,
    explaining,
)
from pmg_magic.base.progress import job, progress
from pmg_magic.core.graph.builder import enforce_edge_count
from pmg_magic.core.graph.data import GraphData

from .assembly import assemble, typed_edge_count
from .description import Description
from .graph_sources import Bases, file_path
from .graph_specs import Look, Section, gather
from .lint import remarks
from .loops import enforce_rows, expand
from .open_ranges import first_and_step, open_loop
from .plans import Case, CurveCase, Plan, Source
from .questions import Questions
from .repetitions import refuse_clashes, refuse_escaped_indices
from .scanner import Scanner
from .scope import Scope
from .statements import StableGraphs
from .subjects import subject_of
from .turning_points import period, turning_points

__all__ = ["Case", "describe", "describe_file", "evaluate", "evaluate_file"]

_MEMBERS_SHOWN = 4  # of a family with no last member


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


def evaluate_file(path: object, options: dict[str, str]) -> list[Case]:
    return Bases(_nested, Path()).file(path, options).build()


def describe_file(name: str) -> Description:
    """What a file asks for, whether it is a description or holds graphs in another format."""
    from pmg_magic.sources.formats.files import read_graphs, read_text

    path = file_path(name, Path())
    graphs = read_graphs(path)
    if graphs is not None:
        return Description([Case(graph.name, {}, graph) for graph in graphs])
    text, notes = read_text(path)
    with explaining(f"In {path.name}"):
        return _described(text, Bases(_nested, path.parent, (path.resolve(),)), {}).noting(*notes)


def _nested(text: str, bases: Bases) -> list[Case]:
    return _describe(text, bases, {}).graphs_alone()


@collector_paused()  # on 100,000 edges, searching the statements for garbage took nearly half of the time
def _describe(text: str, bases: Bases, variables: Mapping[str, object]) -> Description:
    vocabulary = Vocabulary()
    sections = gather(Scanner(text, vocabulary))
    vocabulary.refuse_ambiguity()
    for section in sections:
        refuse_clashes(section)
    questions = Questions.of(sections[-1].questions)
    family = _open_family(sections, bases, variables)
    used: dict[Section, set[Look]] = {section: set() for section in sections}
    planned = list(_plan(used, bases, variables, family))
    built = []
    for scope, plan in planned:
        built += [(scope.section, case) for case in _build(scope, plan)]
        used[scope.section] |= scope.used
    symbols: dict[Section, set[str]] = {section: set() for section in sections}
    for section, case in built:
        symbols[section].update(symbol.name for symbol in case.data.symbols)
    asked = {name for expression in questions.expressions() for name in expression.names()}
    for section in sections:
        refuse_escaped_indices(section, symbols[section])
        used[section] |= _consult(asked, section)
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
    return Description(cases, tuple(curves), subject_of(sections), questions, family, _left_out(sections))


def _left_out(sections: list[Section]) -> tuple[str, ...]:
    return tuple(
        caution(f"The equation is singular for {brief('; '.join(section.left_out), 200)}, which is left out.")
        for section in sections
        if section.left_out
    )


def _consult(names: Iterable[str], section: Section) -> set[Look]:
    """Questions are answered later, but the names in them, and in the `let`s behind those, are in use."""
    found: set[Look] = set()
    waiting = list(names)
    while waiting:
        look = name_parts(waiting.pop())
        if look not in found and (let := section.let(look)):
            waiting += let.value.names()
        found.add(look)
    section.consulted |= found
    return found


def _open_family(sections: list[Section], bases: Bases, variables: Mapping[str, object]) -> OpenFamily | None:
    found = open_loop(sections)
    if found is None:
        return None
    (section,), (loop, values) = sections, found

    def planned(n: int) -> tuple[Scope, Plan | None, int]:
        scope = Scope(section, {loop.name: fmpq(n)}, variables)
        plan, edges = _plan_row(scope, bases)
        if plan and (plan.rows != 1 or plan.curve):
            raise DescriptionError(
                f"Formulas in {brief(loop.name)} need one graph for each {brief(loop.name)}, and this gives "
                "a list of graphs. Give the range an end.",
                at=_place(section),
            )
        return scope, plan, edges

    def member(n: int) -> GraphData:
        scope, plan, edges = planned(n)
        enforce_edge_count(edges)
        return _build(scope, plan)[0].data

    first, step = first_and_step(values, Scope(section, {}, variables))
    planned(first)
    without_n = Scope(section, {}, variables)
    turns, cycle = turning_points(without_n), period(without_n)
    integers = turns | {cycle}
    section.applied.update(id(each.repetition) for each in section.repeated)  # if only to later members
    return OpenFamily(loop.name, first, step, member, lambda n: planned(n)[2], max(integers), integers, cycle)


def _first_members(family: OpenFamily) -> list[dict[str, Scalar]]:
    return [{family.variable: fmpq(family.first + k * family.step)} for k in range(_MEMBERS_SHOWN)]


def _plan(
    used: dict[Section, set[Look]], bases: Bases, variables: Mapping[str, object], family: OpenFamily | None
) -> Iterator[tuple[Scope, Plan | None]]:
    rows = edges = 0
    for section, names in used.items():
        all_parameters, in_loops = (_first_members(family), set()) if family else expand(section, variables)
        names |= in_loops
        if isinstance(section.base, StableGraphs):  # a genus past the limit most likely comes last
            _plan_row(Scope(section, all_parameters[-1], variables), bases)
        for done, parameters in enumerate(_with_progress(all_parameters, section)):
            scope = Scope(section, parameters, variables)
            try:
                plan, new_edges = _plan_row(scope, bases)
            except SingularError:
                section.left_out.append(scope.values())
                if len(section.left_out) == len(all_parameters):
                    raise
                continue
            new_rows = plan.rows if plan else 1
            alike = len(all_parameters) - done if scope.used.isdisjoint(section.loops) else 1
            with explaining(at=_place(section)):
                enforce_rows(rows + alike * new_rows)
                subject = "The table" if rows + alike * new_rows > 1 else "The graph"
                enforce_edge_count(edges + alike * new_edges, subject)
            rows, edges = rows + new_rows, edges + new_edges
            yield scope, plan


def _with_progress(rows: list[dict[str, Scalar]], section: Section) -> Iterator[dict[str, Scalar]]:
    """To size up a curve is to find all its reductions, which is slow enough to show."""
    if not isinstance(section.base, Source):
        yield from rows
        return
    with job(), progress(len(rows), "Reducing") as advance:
        for row in rows:
            yield row
            advance(1)


def _plan_row(scope: Scope, bases: Bases) -> tuple[Plan | None, int]:
    """The graphs that the row starts from, and how many edges it will have in all."""
    with explaining(scope.context, at=_place(scope.section)):
        scope.evaluate_lets()
        plan = bases.plan(scope.section.base, scope) if scope.section.base else None
        typed = typed_edge_count(scope)
        return plan, plan.rows * typed + plan.edges if plan else typed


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
            if section.name and plan.rows > 1 and not plan.curve:
                name = f"{section.name} {base.name or number}"
            with explaining(f"In graph {brief(name or str(number))}") if plan.rows > 1 else nullcontext():
                data = assemble(base.data, scope)
            origin = None if section.edges or section.polarizations else base.origin
            cases.append(Case(name, scope.parameters | base.parameters, data, origin, scope))
        return cases


def _place(section: Section) -> Location:
    """Where to point for a refusal that concerns a graph as a whole."""
    return (section.base or section.heading or (section.edges or section.declarations)[0]).location
