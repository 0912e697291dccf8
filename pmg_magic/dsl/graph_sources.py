"""The graphs that statements start from: families, stable graphs, files and Python objects."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from pmg_magic.algebra.conversion import to_count
from pmg_magic.algebra.scalars import Scalar, whole_number
from pmg_magic.base.errors import DescriptionError, FormatError, OptionError, brief, explaining
from pmg_magic.core.graph.data import GraphData
from pmg_magic.sources.catalog.families import EDGE_COUNTS, FAMILIES, SIZE_PARAMETERS
from pmg_magic.sources.catalog.stable_graphs import stable_graphs
from pmg_magic.sources.catalog.stable_names import stable_graph

from .graph_specs import Section
from .plans import Case, Plan, Source
from .scope import Scope
from .statements import Base, Family, Matrix, NamedStableGraph, Pasted, Quoted, Read, StableGraphs, Variable


@dataclass
class Bases:
    """`evaluate` gives the rows of a description that a file or a variable holds."""

    evaluate: Callable[[str, Bases], list[Case]]
    folder: Path
    reading: tuple[Path, ...] = ()  # the descriptions that led to this one
    loaded: dict[object, Plan] = field(default_factory=dict)

    def plan(self, base: Base, scope: Scope) -> Plan:
        if isinstance(base, Source):
            return base.plan(scope)
        if isinstance(base, Family):
            return _family(base, scope)
        if isinstance(base, StableGraphs):
            return self._stable_graphs(base, scope)
        if isinstance(base, NamedStableGraph):
            name = base.name if isinstance(base.name, str) else scope.python_value(base.name.name)
            return self._once(("stable", repr(name)), lambda: _cases([stable_graph(name)]))
        if isinstance(base, Read):
            path = base.path if isinstance(base.path, str) else scope.python_value(base.path.name)
            return self.file(path, base.options, _mentioned(scope.section))
        if isinstance(base, Pasted):
            return _plan_of(_cases(base.graphs))
        if isinstance(base, Matrix):
            from pmg_magic.sources.formats.objects import matrix_from_object

            matrix = scope.python_value(base.variable.name)
            key = (base.kind, base.variable.name)
            return self._once(key, lambda: _cases([matrix_from_object(base.kind, matrix)]))
        value = scope.python_value(base.name)
        return self._once(("$", base.name), lambda: self._object(base, value))

    def file(self, name: object, options: dict[str, str], mentioned: frozenset[str] = frozenset()) -> Plan:
        path = file_path(name, self.folder)
        key = (os.path.abspath(path), mentioned, *options.items())
        return self._once(key, lambda: self._read(path, options, mentioned))

    def _once(self, key: object, load: Callable[[], list[Case]]) -> Plan:
        if key not in self.loaded:
            self.loaded[key] = _plan_of(load())
        return self.loaded[key]

    def _stable_graphs(self, base: StableGraphs, scope: Scope) -> Plan:
        genus = to_count(base.genus.evaluate(scope), "The genus", 2)
        edges = to_count(base.edges.evaluate(scope), "The number of edges", 0) if base.edges else None
        return self._once(
            (genus, edges, *base.filters.items()),
            lambda: _cases(stable_graphs(genus, edges=edges, **base.filters)),
        )

    def _object(self, variable: Variable, value: object) -> list[Case]:
        from pmg_magic.sources.formats.objects import graphs_from_object

        if isinstance(value, str):
            with explaining(f"In ${variable.name}"):
                return self.evaluate(value, self)
        return _cases(graphs_from_object(value))

    def _read(self, path: Path, options: dict[str, str], mentioned: frozenset[str]) -> list[Case]:
        from pmg_magic.sources.formats.files import read_graphs, read_text

        graphs = read_graphs(path, mentioned=mentioned, **options)
        if graphs is not None:
            return _cases(graphs)
        if others := options.keys() - {"encoding"}:
            raise OptionError(
                f"{path.name} is a description, to which {min(others)}= does not apply. Leave it out."
            )
        if path.resolve() in self.reading:
            raise DescriptionError(
                f"{path.name} ends up reading itself. Remove one of the `read` statements."
            )
        inner = Bases(self.evaluate, path.parent, (*self.reading, path.resolve()), self.loaded)
        text, notes = read_text(path, **options)
        with explaining(f"In {path.name}"):
            return [case._replace(data=case.data.noting(*notes)) for case in self.evaluate(text, inner)]


def file_path(name: object, folder: Path) -> Path:
    if not isinstance(name, str | os.PathLike) or "\0" in str(name) or not str(name).strip():
        raise FormatError(f'{brief(repr(name))} is not the name of a file. Give one, such as "graph.csv".')
    return folder / os.path.expanduser(name)


def _mentioned(section: Section) -> frozenset[str]:
    """The vertices that a graph's statements name outright."""
    mentions = [vertex for statement in section.repeatables() for vertex in statement.mentions]
    return frozenset(
        mention.text if isinstance(mention, Quoted) else str(mention)
        for mention in mentions
        if isinstance(mention, Quoted | str | int)
    )


def _family(family: Family, scope: Scope) -> Plan:
    def arguments(names: Iterable[str]) -> dict[str, Scalar]:
        return {name: family.arguments[name].evaluate(scope) for name in names if name in family.arguments}

    def build() -> list[Case]:
        return [Case(None, {}, FAMILIES[family.name](**arguments(family.arguments)))]

    sizes = {name: whole_number(value) or 0 for name, value in arguments(SIZE_PARAMETERS).items()}
    is_valid = min(sizes.values(), default=1) > 0  # if not, the family itself will say why
    return Plan(1, EDGE_COUNTS[family.name](**sizes) if is_valid else 0, build)


def _cases(graphs: list[GraphData]) -> list[Case]:
    return [Case(graph.name, {}, graph) for graph in graphs]


def _plan_of(cases: list[Case]) -> Plan:
    if not cases:
        raise FormatError("This gives no graph. Give at least one.")
    return Plan(len(cases), sum(case.data.edge_count for case in cases), lambda: cases)
