"""Rows, and the plans by which they are sized up before they are built."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from pmg_magic.algebra.scalars import Scalar
from pmg_magic.algebra.syntax.expressions import Names
from pmg_magic.base.errors import Location
from pmg_magic.core.graph.data import GraphData

if TYPE_CHECKING:
    from pmg_magic.sources.curves.study import Origin, Study

__all__ = ["Case", "CurveCase", "Names", "Plan", "Source"]


class Case(NamedTuple):
    """One row of a table."""

    name: str | None
    parameters: dict[str, Scalar]
    data: GraphData
    origin: Origin | None = None  # what the graph is the reduction of, such as a place of a curve
    names: Names | None = None  # what `for` and `let` mean in this row


class CurveCase(NamedTuple):
    """One curve of a description. Its rows are its bad places, of which there may be none."""

    name: str | None
    parameters: dict[str, Scalar]
    study: Study


class Plan(NamedTuple):
    """The size of some graphs, and how to get them."""

    rows: int
    edges: int
    build: Callable[[], list[Case]]
    curve: Callable[[], Study] | None = None  # the study of the curve whose reductions they are


class Source(NamedTuple):
    """A statement that plans its own graphs, once the names of a row have their values."""

    plan: Callable[[Names], Plan]
    location: Location
