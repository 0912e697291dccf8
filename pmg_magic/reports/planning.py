"""What each row will compute, and in which arithmetic. Whatever can be refused early is refused here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import permutations

from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.fields import Floats
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar, free_symbols, substitute
from pmg_magic.base.errors import OptionError, explaining
from pmg_magic.core.engines.choice import admit_formulas, exact_cost
from pmg_magic.core.engines.network import Network
from pmg_magic.core.evaluation.arithmetic import EXACT, FLOAT, Arithmetic
from pmg_magic.core.evaluation.matrices import enforce_matrix_size
from pmg_magic.core.evaluation.patience import MOST_MEGABYTES, TURNED_TO_FLOATS
from pmg_magic.core.evaluation.precision import evaluate
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.substitution import find_symbol, generic, unknown_symbol, with_values
from pmg_magic.dsl.evaluate import Case

from .options import Options
from .rows import Task

_MATRIX_SECTIONS = {"laplacian", "pinv", "resistance", "steps"}
_SOLVED_SECTIONS = {"pinv", "resistance", "steps", "measures", "green"}
_NEGLIGIBLE_SECONDS = 0.05  # a long sweep of small graphs stays exact


def plan(cases: Sequence[Case], options: Options) -> tuple[list[Task], list[str]]:
    """The tasks, and the notes that say what was decided for the user."""
    graphs = [case.data for case in cases]
    if _MATRIX_SECTIONS.intersection(options.show):
        enforce_matrix_size(max(data.vertex_count for data in graphs))
    if options.generic:
        graphs = list(map(generic, graphs))
    if options.at:
        graphs = _with_values(graphs, cases, options.at)
    choices = [Arithmetic.choose(data, options.mode, options.digits) for data in graphs]
    notes = []
    if not (options.mode or options.digits):
        if FLOAT in choices:
            notes.append(
                "Computed in floating point, as a length is a float. For fractions, use --mode exact."
            )
        if (patience := options.exact_seconds) is not None:
            # All the numeric rows change together, so that a column has one kind of number.
            is_slow = _too_slow(graphs, choices, patience)
            for row, data in enumerate(graphs):
                if _fits_floats(data):
                    choices[row] = replace(FLOAT if is_slow else choices[row], patience=patience)
            if is_slow and FLOAT in choices:
                notes = [TURNED_TO_FLOATS]
    if len(graphs) == 1 and graphs[0].symbols and _SOLVED_SECTIONS.intersection(options.show):
        _admit_sections(graphs[0])
    return [Task(data, choice, options.goal) for data, choice in zip(graphs, choices, strict=True)], notes


def _admit_sections(data: GraphData) -> None:
    """These sections cost far more than the invariants, so their refusal should not wait for those."""

    def nothing_but_the_check(network: Network) -> dict[str, None]:
        admit_formulas(network.circuit(network.q))
        return {}

    evaluate(data, EXACT, nothing_but_the_check)


def _with_values(
    graphs: Sequence[GraphData], cases: Sequence[Case], at: Mapping[object, object]
) -> list[GraphData]:
    """Each graph takes the values of the symbols that it has. A value that no graph takes is a slip."""
    symbols = tuple(dict.fromkeys(symbol for data in graphs for symbol in data.symbols))
    values = {}
    for key, given in at.items():
        if find_symbol(symbols, key) is None:
            raise unknown_symbol(key, symbols)
        with explaining(f"The value of {key}", kind=OptionError):
            values[key] = to_scalar(given)
    for key, other in permutations(values, 2):
        if find_symbol(tuple(free_symbols(values[key])), other) is not None:
            raise OptionError(
                f"The value of {key} uses {other}, which gets a value too. Write that value in its place."
            )

    return [with_at(data, values, case.parameters) for data, case in zip(graphs, cases, strict=True)]


def with_at(data: GraphData, at: Mapping[object, object], parameters: Mapping[str, Scalar]) -> GraphData:
    """`data` with those values of --at that are for its own symbols."""
    own = {key: value for key, value in at.items() if find_symbol(data.symbols, key) is not None}
    return with_values(data, values_in_row(own, parameters))


def values_in_row(at: Mapping[object, object], parameters: Mapping[str, Scalar]) -> dict[object, Scalar]:
    """The values of --at, which may use the `for` variables."""
    known = {sympy.Symbol(name): value for name, value in parameters.items()}
    return {key: substitute(to_scalar(value), known) for key, value in at.items()}


def _too_slow(graphs: Sequence[GraphData], choices: Sequence[Arithmetic], budget: float) -> bool:
    numeric = [data for data, c in zip(graphs, choices, strict=True) if not data.symbols and c != FLOAT]
    for data in sorted(numeric, key=lambda data: -data.edge_count):
        cost = exact_cost(data, budget)
        budget -= cost.seconds if cost.seconds > _NEGLIGIBLE_SECONDS else 0
        if budget < 0 or cost.megabytes > MOST_MEGABYTES:
            return True
    return False


def _fits_floats(data: GraphData) -> bool:
    try:
        return not data.symbols and Floats().array(data.lengths) is not None
    except OptionError:
        return False
