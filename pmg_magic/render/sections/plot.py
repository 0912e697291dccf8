"""The invariants of a sweep against its parameter."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal

from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.scalars import free_symbols
from pmg_magic.algebra.values import Value, approximate, to_decimal
from pmg_magic.base.errors import OptionError
from pmg_magic.render.typeset import glyphs
from pmg_magic.render.typeset.document import Plot, PlotLine
from pmg_magic.render.typeset.formulas import LENGTH
from pmg_magic.render.typeset.notation import scalar_math
from pmg_magic.reports.options import Options
from pmg_magic.reports.rows import RowResult

from .captions import caption_of, subject_of
from .columns import column_head, column_names
from .invariants import available
from .rows import parameter_names

_DIGITS = 15
_LARGEST_EXPONENT = 305  # matplotlib needs some room for the ticks


def plot(rows: Sequence[RowResult], options: Options, subject: str | None = None) -> Plot:
    """The parameter with the most values is the abscissa. Each graph and other parameter gets a curve."""
    parameter = _abscissa(rows)
    heads = [glyphs.invariant(name, options.per_length) for name in options.only]
    columns = column_names(rows)
    heads += map(column_head, columns)
    points: dict[tuple[int, str], list[tuple[float, float]]] = {}
    for row in rows:
        if row.invariants is None or parameter not in row.parameters:
            continue
        others = [
            f"{name} = {scalar_math(v).text()}" for name, v in row.parameters.items() if name != parameter
        ]
        legend = ", ".join([row.name, *others] if row.name else others)
        x = _coordinate(to_decimal(to_scalar(row.parameters[parameter]), _DIGITS))
        present = available(row.invariants, options.only)
        values = {i: row.invariants.value(name) for i, name in enumerate(options.only) if name in present}
        values |= enumerate(map(row.columns.get, columns), len(options.only))
        for panel, value in values.items():
            points.setdefault((panel, legend), []).append((x, _height(row, value)))
    has_legends = len({legend for _, legend in points}) > 1
    lines = [
        PlotLine(heads[panel], legend if has_legends else None, *zip(*found, strict=True))
        for (panel, legend), found in sorted(points.items(), key=lambda item: item[0][0])
    ]
    caption = caption_of(
        "Invariants", subject_of(rows, subject), LENGTH if options.per_length else None, columns
    )
    return Plot(parameter, lines, caption)


def _abscissa(rows: Sequence[RowResult]) -> str:
    values = {
        name: {row.parameters[name] for row in rows if name in row.parameters}
        for name in parameter_names(rows)
    }
    numeric = [name for name, found in values.items() if len(found) > 1 and not any(map(free_symbols, found))]
    if not numeric:
        raise OptionError(
            "--show plot needs a parameter that takes several numbers. Add a line such as `for n in 2..10`."
        )
    return max(numeric, key=lambda name: len(values[name]))


def _height(row: RowResult, value: Value) -> float:
    if value is None:
        return math.nan
    number = approximate(value, _DIGITS)
    if number is None:
        symbols = [symbol.name for symbol in row.data.symbols[:3]]
        raise OptionError(
            f"--show plot needs numbers, but the values depend on {', '.join(symbols)}. "
            f"Give values with --at {','.join(f'{symbol}=1' for symbol in symbols)}."
        )
    return _coordinate(number)


def _coordinate(number: Decimal) -> float:
    """Past the range of floats a point would vanish from the plot without a word."""
    if number.adjusted() > _LARGEST_EXPONENT:
        raise OptionError(
            f"--show plot takes sizes up to 1e{_LARGEST_EXPONENT}, and here is "
            f"{number:.2e}. Scale the lengths, or leave the plot out."
        )
    return float(number)
