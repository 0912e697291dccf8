"""Graphs from a Laplacian, an adjacency matrix, and the intersection matrix of a special fibre."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from flint import fmpq, fmpz, fmpz_mat

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import Vertex, to_count, to_vertex
from pmg_magic.algebra.indexed_values import IndexedValues, Indices
from pmg_magic.algebra.scalars import ONE, ZERO, Scalar
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import FormatError, OptionError, caution
from pmg_magic.base.wording import counted, shown
from pmg_magic.core.graph.builder import array_lengths, enforce_edge_count, validated, with_polarization
from pmg_magic.core.graph.data import GraphData, unknown_vertex

from .entries import Entries, entries_of

_LARGEST_KERNEL_SOUGHT = 100
_NEGLIGIBLE = 1e-14


def from_laplacian(
    matrix: object, *, q: object = None, vertices: Iterable[object] | None = None
) -> GraphData:
    """The graph in which an entry -c is one edge of length 1/c."""
    entries = entries_of(matrix)
    names = _vertex_names(entries, vertices)
    rounded = _require_symmetric(entries)
    above = np.flatnonzero(entries.rows < entries.columns)
    if (index := _first_with_sign(entries, above, 1)) is not None:
        raise FormatError(
            f"{entries.statement(index)}, but a Laplacian has no positive entry off its diagonal. "
            "Change the signs, or read it as an intersection matrix."
        )
    for row, total, is_round_off in _nonzero_row_sums(entries):
        if not is_round_off:
            raise FormatError(
                f"Row {row + 1} adds up to {mention(total)}, but the rows of a Laplacian add up to 0. Check "
                f"the entry in row {row + 1}, column {row + 1}, and write rounded decimals as fractions."
            )
        rounded = True
    tails, heads = entries.rows[above], entries.columns[above]
    notes = [
        f"Read as a Laplacian{_numbering(names)}: an entry −c is one edge of length 1/c. "
        "A Laplacian shows no loops or parallel edges."
    ]
    if rounded:
        notes.append(
            "Symmetry or row sums hold only up to round-off: the entries above the diagonal were used."
        )
    if entries.is_float:
        with np.errstate(over="ignore"):
            lengths = array_lengths(-1 / entries.floats[above], tails, heads, names)
        notes += _negligible_entries(entries, above)
    else:
        used, kinds = np.unique(entries.values.kinds[above], return_inverse=True)
        conductances = (scalars.multiply(-ONE, entries.values.values[kind]) for kind in used)
        lengths = IndexedValues(tuple(scalars.power(value, -ONE) for value in conductances), kinds)
    data = GraphData(
        names, tails, heads, lengths, IndexedValues.constant(ZERO, entries.size), notes=tuple(notes)
    )
    return with_polarization(validated(data), _by_vertex(q))


def from_intersection_matrix(
    matrix: object,
    *,
    genera: object = None,
    self_nodes: object = None,
    vertices: Iterable[object] | None = None,
) -> GraphData:
    """The dual graph of a reduced fibre: an entry m is m edges of length 1, and a self-node is a loop.

    `genera` are the geometric genera of the components, that is, of their normalizations.
    """
    entries = entries_of(matrix)
    names = _vertex_names(entries, vertices)
    numbers = list(entries.values.map(scalars.whole_number))
    whole = [number for number in numbers if number is not None]
    if len(whole) < len(numbers):
        raise FormatError(
            f"{entries.statement(numbers.index(None))}, but intersection numbers are whole numbers. "
            "Give the matrix of a regular model, or read it as a Laplacian."
        )
    exact = Entries(entries.size, entries.rows, entries.columns, IndexedValues.of(map(fmpq, whole)))
    _require_symmetric(exact)
    above = np.flatnonzero(entries.rows < entries.columns)
    if (index := _first_with_sign(entries, above, -1)) is not None:
        raise FormatError(
            f"{entries.statement(index)}, but two components cannot meet negatively. "
            "Change the signs, or read it as a Laplacian."
        )
    if unbalanced := next(_nonzero_row_sums(exact), None):
        row, total, _ = unbalanced
        raise _not_a_reduced_fibre(exact, whole, row, total)
    counts = [whole[index] for index in above.tolist()] + _self_nodes(self_nodes, names)
    enforce_edge_count(sum(counts))
    tails, heads = (
        np.repeat(np.concatenate([ends[above], np.arange(entries.size)]), counts)
        for ends in (entries.rows, entries.columns)
    )
    note = (
        f"Read as the intersection matrix of a semistable fibre{_numbering(names)}: "
        "an entry m is m edges of length 1, and a self-node is a loop."
    )
    lengths, q = IndexedValues.constant(ONE, len(tails)), IndexedValues.constant(ZERO, entries.size)
    data = validated(GraphData(names, tails, heads, lengths, q, notes=(note,)))
    return with_polarization(data, _by_vertex(genera))


def from_adjacency_matrix(
    matrix: object, *, q: object = None, vertices: Iterable[object] | None = None
) -> GraphData:
    """The graph in which an entry m is m edges of length 1; on the diagonal, m loops."""
    entries = entries_of(matrix)
    names = _vertex_names(entries, vertices)
    numbers = list(entries.values.map(scalars.whole_number))
    counts = [number for number in numbers if number is not None and number > 0]
    if len(counts) < len(numbers):
        index = next(i for i, number in enumerate(numbers) if number is None or number < 0)
        raise FormatError(
            f"{entries.statement(index)}, but an adjacency matrix counts edges. If its entries are lengths, "
            "give rows of from, to, length; if its rows add up to 0, read it as a Laplacian or an "
            "intersection matrix."
        )
    _require_symmetric(
        Entries(entries.size, entries.rows, entries.columns, IndexedValues.of(map(fmpq, counts)))
    )
    upper = np.flatnonzero(entries.rows <= entries.columns)
    repeats = [counts[index] for index in upper.tolist()]
    enforce_edge_count(sum(repeats))
    tails, heads = (np.repeat(ends[upper], repeats) for ends in (entries.rows, entries.columns))
    notes = [
        f"Read as an adjacency matrix{_numbering(names)}: an entry m is m edges of length 1, "
        "not one of length m."
    ]
    diagonal = np.flatnonzero(entries.rows == entries.columns).tolist()
    if diagonal and not any(counts[index] % 2 for index in diagonal):
        notes.append(
            caution(
                f"{entries.statement(diagonal[0])}, and was read as {counts[diagonal[0]]} loops, as Sage and "
                "networkx count. If a loop counts twice, as in igraph, halve the diagonal."
            )
        )
    lengths, zeros = IndexedValues.constant(ONE, len(tails)), IndexedValues.constant(ZERO, entries.size)
    data = validated(GraphData(names, tails, heads, lengths, zeros, notes=tuple(notes)))
    return with_polarization(data, _by_vertex(q))


def _vertex_names(entries: Entries, vertices: Iterable[object] | None) -> Sequence[Vertex]:
    given = entries.labels if vertices is None else vertices
    if given is None:
        return range(1, entries.size + 1)
    if not isinstance(given, Iterable) or isinstance(given, set | frozenset):
        raise OptionError("vertices= takes a list of names, in the order of the rows.")
    names = tuple(map(to_vertex, given))
    if len(names) != entries.size:
        raise OptionError(
            f"The matrix has {counted(entries.size, 'row')}, but there are {counted(len(names), 'name')} "
            "of vertices. Give one for each row."
        )
    seen = set()
    for text in map(str, names):
        if text in seen:
            raise OptionError(f"Two rows are both named {shown(text)}. Rename one.")
        seen.add(text)
    return names


def _numbering(names: Sequence[Vertex]) -> str:
    return ", with vertices numbered from 1" if isinstance(names, range) else ""


def _by_vertex(values: Any) -> object:
    """A Sage vector, a range or a pandas column as the list or dict that stands for it."""
    if hasattr(values, "iloc"):
        return values.tolist() if list(values.index) == list(range(len(values))) else values.to_dict()
    is_sequence = hasattr(values, "__len__") and not isinstance(values, str | Mapping | set)
    return list(values) if is_sequence and getattr(values, "ndim", None) != 0 else values


def _self_nodes(given: object, names: Sequence[Vertex]) -> list[int]:
    given = _by_vertex(0 if given is None else given)
    if isinstance(given, Mapping):
        by_text = dict.fromkeys(map(str, names), 0)
        for vertex, count in given.items():
            if str(vertex) not in by_text:
                raise unknown_vertex(vertex, names)
            by_text[str(vertex)] = count
        given = list(by_text.values())
    elif not isinstance(given, list):
        return [to_count(given, "self_nodes", 0)] * len(names)
    if len(given) != len(names):
        raise OptionError(
            f"self_nodes has {counted(len(given), 'value')} for {counted(len(names), 'component')}. "
            "Give one for each."
        )
    return [to_count(count, f"self_nodes at {name}", 0) for name, count in zip(names, given, strict=True)]


def _require_symmetric(entries: Entries) -> bool:
    """Returns whether it is so only up to round-off."""
    mirrors, values = entries.mirrors(), entries.values
    keys = entries.floats if entries.is_float else values.kinds
    suspects = np.flatnonzero((mirrors < 0) | (keys != keys[mirrors]))
    rounded = False
    for index in suspects.tolist():
        value, other = values[index], ZERO if mirrors[index] < 0 else values[mirrors[index]]
        difference = float(value) - float(other) if entries.is_float else _total([value, -other])
        if scalars.sign(difference) == 0:
            continue
        if not _is_round_off(difference, [value], entries.round_off):
            raise FormatError(
                f"{entries.statement(index)}, but that in row {entries.columns[index] + 1}, column "
                f"{entries.rows[index] + 1} is {mention(other)}. "
                "The matrix must be symmetric: make them equal."
            )
        rounded = True
    return rounded


def _total(values: list[Scalar]) -> Scalar:
    rationals = [value for value in values if isinstance(value, fmpq)]
    return sum(rationals, ZERO) if len(rationals) == len(values) else scalars.add(values)


def _is_round_off(error: Scalar, terms: list[Scalar], tolerance: float) -> bool:
    if isinstance(error, float):
        return abs(error) <= tolerance * max(abs(float(term)) for term in terms)
    sizes = [abs(term) for term in terms if isinstance(term, fmpq)]
    is_rational = isinstance(error, fmpq) and len(sizes) == len(terms)
    return is_rational and abs(error) <= scalars.exact(tolerance) * max(sizes)


def _nonzero_row_sums(entries: Entries) -> Iterator[tuple[int, Scalar, bool]]:
    """The row, its sum, and whether round-off explains that."""
    if entries.is_float:
        floats = entries.floats
        totals = np.bincount(entries.rows, floats, entries.size)
        scales = np.bincount(entries.rows, np.abs(floats) * entries.round_off, entries.size)
        for row in np.flatnonzero(totals).tolist():
            yield row, float(totals[row]), bool(abs(totals[row]) <= scales[row])
        return
    for row, values in enumerate(entries.row_values()):
        if scalars.sign(total := _total(values)) != 0:
            yield row, total, _is_round_off(total, values, entries.round_off)


def _first_with_sign(entries: Entries, among: Indices, sign: int) -> int | None:
    values = entries.values
    if entries.is_float:
        has_sign = np.sign(entries.floats) == sign
    else:
        has_sign = np.array([scalars.sign(value) == sign for value in values.values], dtype=bool)
    found = among[has_sign[values.kinds[among]]]
    return int(found[0]) if len(found) else None


def _negligible_entries(entries: Entries, above: Indices) -> list[str]:
    """Noise where a 0 belongs would add an edge, and so change the genus."""
    sizes = np.abs(entries.floats)
    scales = np.bincount(entries.rows, sizes * _NEGLIGIBLE, entries.size)
    tiny = above[sizes[above] < np.minimum(scales[entries.rows[above]], scales[entries.columns[above]])]
    if not len(tiny):
        return []
    mend = "If it is round-off, set it to 0."
    return [caution(f"{entries.statement(tiny[0])}, and was read as a very long edge. {mend}")]


def _not_a_reduced_fibre(entries: Entries, numbers: list[int], row: int, total: Scalar) -> FormatError:
    cause = f"Row {row + 1} adds up to {mention(total)}, not 0"
    mend = "Pass to a semistable model, whose fibre is reduced."
    if entries.size <= _LARGEST_KERNEL_SOUGHT and max(map(abs, numbers)) < 2**32:
        matrix = fmpz_mat(entries.size, entries.size)
        for i, j, number in zip(entries.rows.tolist(), entries.columns.tolist(), numbers, strict=True):
            matrix[i, j] = number
        basis, nullity = matrix.nullspace()
        kernel = [int(basis[i, 0]) for i in range(entries.size)]
        if nullity == 1 and all(entry * kernel[0] > 0 for entry in kernel):
            common = math.gcd(*kernel)
            multiplicities = shown(", ".join(str(fmpz(abs(entry) // common)) for entry in kernel))
            return FormatError(
                f"{cause}: the fibre is not reduced, with multiplicities {multiplicities}. {mend}"
            )
    return FormatError(
        f"{cause}, so the fibre is not reduced or an entry is wrong. Check the self-intersection in "
        f"row {row + 1}, column {row + 1}. If it is right, pass to a semistable model."
    )
