"""What the pickle of a graph holds: Python's and SymPy's own objects, and none of our private classes."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from types import ModuleType
from typing import TypeAlias, TypedDict

import numpy as np
from flint import fmpq

from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.base.errors import Caution
from pmg_magic.core import graph as graph_package
from pmg_magic.core.graph.data import GraphData

_Stored: TypeAlias = "tuple[list[Fraction | float | sympy.Expr], list[int]]"


class PickledState(TypedDict):
    """Stored pickles hold these keys, so a key may be added but never changed."""

    vertices: Sequence[Vertex]
    tails: list[int]
    heads: list[int]
    lengths: _Stored
    q: _Stored
    name: str | None
    family: tuple[str, tuple[int, ...]] | None
    pins: dict[int, tuple[float, float]]
    notes: list[tuple[str, bool]]  # each with whether it is a warning
    changes: list[str]


def state_of(data: GraphData) -> PickledState:
    return PickledState(
        vertices=data.vertices,
        tails=data.tails.tolist(),
        heads=data.heads.tolist(),
        lengths=_stored(data.lengths),
        q=_stored(data.q),
        name=data.name,
        family=data.family,
        pins=dict(data.pins),
        notes=[(note.doubt, True) if isinstance(note, Caution) else (note, False) for note in data.notes],
        changes=["".join(change) for change in data.changes],
    )


def data_from(state: PickledState) -> GraphData:
    if isinstance(data := state.get("_data"), GraphData):  # from version 0.1.0
        return replace(data, changes=tuple((str(change),) for change in data.changes))
    return GraphData(
        state["vertices"],
        np.array(state["tails"], dtype=np.intp),
        np.array(state["heads"], dtype=np.intp),
        _restored(state["lengths"]),
        _restored(state["q"]),
        state["name"],
        state["family"],
        state["pins"],
        tuple(Caution(note) if is_warning else note for note, is_warning in state["notes"]),
        tuple((change,) for change in state["changes"]),
    )


def _stored(values: IndexedValues) -> _Stored:
    distinct = [Fraction(int(v.p), int(v.q)) if isinstance(v, fmpq) else v for v in values.distinct()]
    return distinct, values.kinds.tolist()


def _restored(stored: _Stored) -> IndexedValues:
    distinct, kinds = stored
    values: list[Scalar] = [fmpq(*v.as_integer_ratio()) if isinstance(v, Fraction) else v for v in distinct]
    return IndexedValues(tuple(values), np.array(kinds, dtype=np.intp))


def accept_private_names(graph_class: type) -> None:
    """Version 0.1.0 pickled a graph under the private names that its classes had, so those stay known."""
    vars(graph_package)["PMGraph"] = graph_class
    module = ModuleType("pmg_magic.core.data")
    vars(module).update(GraphData=GraphData, Palette=IndexedValues)
    sys.modules[module.__name__] = module
