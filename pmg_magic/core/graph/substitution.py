"""Giving symbols values, and giving edges symbols."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar, cast

from pmg_magic.algebra.conversion import to_scalar
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.symbols import name_parts, numbered_symbols
from pmg_magic.base.errors import OptionError, UnknownNameError, brief, did_you_mean, explaining

from .builder import substituted, with_consistent_symbols
from .data import GraphData

Key = TypeVar("Key")


def find_symbol(symbols: tuple[sympy.Symbol, ...], key: object) -> sympy.Symbol | None:
    """The symbol that `key` names, in any spelling that prints the same."""
    look = name_parts(text_of(key).strip().removeprefix("\\").replace("{", "").replace("}", ""))
    return next(
        (symbol for symbol in symbols if symbol.name == text_of(key) or name_parts(symbol.name) == look), None
    )


def unknown_symbol(key: object, symbols: tuple[sympy.Symbol, ...]) -> UnknownNameError:
    known = f" The symbols are {', '.join(map(str, symbols[:12]))}." if symbols else " There are no symbols."
    return UnknownNameError(
        f"There is no symbol {brief(text_of(key))} to give a value to."
        f"{did_you_mean(text_of(key), symbols) or known}"
    )


def pairs_of(arguments: tuple[object, ...]) -> list[tuple[object, object]]:
    """(symbol, value) pairs from the arguments that SymPy's `subs` takes."""
    given = arguments[0] if len(arguments) == 1 else [arguments] if arguments else ()
    pairs = given.items() if isinstance(given, Mapping) else given
    try:
        return [(key, value) for key, value in cast(Iterable[tuple[object, object]], pairs)]
    except (TypeError, ValueError):
        raise OptionError('subs needs symbols and their values. Write subs(a=1) or subs({"a": 1}).') from None


def with_values(data: GraphData, values: Mapping[Key, object]) -> GraphData:
    return with_pairs(data, values.items())


def with_pairs(data: GraphData, pairs: Iterable[tuple[object, object]]) -> GraphData:
    replacements = {}
    for key, value in pairs:
        symbol = find_symbol(data.symbols, key)
        if symbol is None:
            raise unknown_symbol(key, data.symbols)
        if symbol in replacements:
            raise OptionError(f"{symbol} is given two values. Keep one.")
        with explaining(f"The value of {key}", kind=OptionError):
            replacements[symbol] = to_scalar(value)
    return substituted(data, replacements)


def generic(data: GraphData) -> GraphData:
    """The graph with the lengths L_1, L_2, …, in the order of its edges."""
    symbols = numbered_symbols(data.edge_count)
    for value in data.q.expressions:
        if shared := value.free_symbols.intersection(symbols):
            first = min(shared, key=symbols.index)
            raise OptionError(f"q uses the symbol {first}, which an edge would get too. Rename it.")
    return with_consistent_symbols(replace(data, lengths=IndexedValues.of(symbols), changes=()))
