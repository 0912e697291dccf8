"""What the canvas tells of the edge or the vertex under the mouse."""

from __future__ import annotations

from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.values import Public
from pmg_magic.api.graph import graph_of
from pmg_magic.core.evaluation.effectiveness import effectiveness_refusal
from pmg_magic.reports.rows import RowResult

from .sketch import with_value
from .spelling import equation, float_text, vertex_name
from .state import Part, State

_FLOAT_DIGITS = 6


def details(state: State, row: RowResult | None, part: Part) -> list[str]:
    """Lines of text. `row` is what was computed, which is nothing while the graph is half drawn."""
    data, written = state.template, state.written(part)
    if not part.is_edge:
        name = vertex_name(data, part.number)
        return [with_value(state, written, f"q({name})"), f"valence {data.valences[part.number]}"]
    lines = [f"length {with_value(state, written)}"]
    if row is None:
        return lines
    graph, mode = graph_of(row.data), row.arithmetic.mode
    tail, head = int(data.tails[part.number]), int(data.heads[part.number])
    resistance = graph.resistance(data.vertices[tail], data.vertices[head], mode=mode)
    lines.append(_line(f"resistance r({vertex_name(data, tail)}, {vertex_name(data, head)})", resistance))
    lines.append(_line("canonical density", graph.canonical_measure(mode).densities[part.number]))
    if not effectiveness_refusal(row.data):
        lines.append(_line("admissible density", graph.admissible_measure(mode).densities[part.number]))
    return lines


def _line(name: str, value: Public) -> str:
    if isinstance(value, float) and value:
        return f"{name} ≈ {float_text(value, _FLOAT_DIGITS)}"
    return equation(name, to_scalar(value or 0))
