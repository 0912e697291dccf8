"""Notes on the options that set a graph's own lengths aside."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pmg_magic.algebra.lazy_sympy import is_expression
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.substitution import find_symbol
from pmg_magic.dsl.evaluate import Case

from .options import Options


def overridden_lengths(cases: Sequence[Case], options: Options) -> Iterator[str]:
    goal = options.goal
    if not (options.generic or goal):
        return
    has_lengths = any(_has_chosen_lengths(case.data) for case in cases)
    if options.generic and has_lengths:
        yield (
            "--generic replaces the given lengths by L_1, L_2, …, so what `let` and `for` say of them "
            "plays no part. To give these values, use --at L_1=2."
        )
    in_q = tuple({s for case in cases for value in case.data.q.expressions for s in value.free_symbols})
    at_sets_lengths = any(find_symbol(in_q, key) is None for key in options.at)
    if goal and not goal.over_symbols and (at_sets_lengths or (has_lengths and not options.generic)):
        given = "given lengths and the values of --at" if at_sets_lengths else "given lengths"
        has_symbols = not at_sets_lengths and any(case.data.lengths.expressions for case in cases)
        mend = " To vary only the symbols, add --over symbols." if has_symbols else ""
        yield (
            f"--{goal.verb} varies every edge's length freely, so the {given} play no part in the "
            f"{goal.noun}.{mend}"
        )


def _has_chosen_lengths(data: GraphData) -> bool:
    """Lengths that are all 1, or each a symbol of its own, say nothing that could be lost."""
    values = data.lengths.values
    if all(value == 1 for value in values):
        return False
    return len({value for value in values if is_expression(value) and value.is_Symbol}) < data.edge_count
