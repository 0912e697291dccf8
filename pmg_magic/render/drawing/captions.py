"""What is written on a graph: everything if it fits, and otherwise less, with a note that says so."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Context, Decimal, Inexact
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.typeset.notation import scalar_math

from .labels import Wish
from .model import Label
from .styles import Style
from .words import Lettering, formula, named, prose, typeset

MOST_LABELLED_VERTICES, MOST_LABELLED_EDGES = 40, 48
_MOST_REPEATS = 6  # a value that all edges or vertices share is written once if there are more of them
_LONGEST_NAME = 20
_WIDEST_FORMULA = 9  # em
_WIDEST_IN_RING = 1.1
_Q = r"\mathbf{q}="


class Captions(NamedTuple):
    wishes: list[Wish]
    ringed: dict[int, Lettering | None]  # vertices drawn as rings, and what stands in them
    polarized: frozenset[int]  # vertices whose q is not 0
    notes: list[Lettering]


@lru_cache(maxsize=4096, typed=True)
def scalar_words(value: Scalar, before: str = "") -> Lettering:
    """A length or a q. A long number is rounded and says so; a long formula is left out."""
    if isinstance(value, fmpq) and value.height_bits() <= 27 and not _is_short_decimal(value):
        return formula(before + str(value))
    if isinstance(value, fmpq | float):
        return _decimal_words(scalars.exact(value), before)
    math = scalar_math(value)
    return typeset(math, before) if math.width <= _WIDEST_FORMULA else formula(before + r"\cdots")


def _is_short_decimal(value: fmpq) -> bool:
    """As 3.14159, which nobody would know again as 314159/100000."""
    return value.q >= 100 and value.p >= 100 and 10**5 % value.q == 0 and value < 10


def _decimal_words(value: fmpq, before: str) -> Lettering:
    context = Context(prec=6, Emax=10**9, Emin=-(10**9))
    top, bottom = Decimal(str(value.p)), Decimal(str(value.q))
    rounded = context.divide(top, bottom)
    if context.flags[Inexact]:
        context.prec = 4
        rounded, before = context.divide(top, bottom), before.rstrip("=") + r"{\approx}"
    rounded = rounded.normalize(context)
    mantissa, _, exponent = format(rounded, "f" if -5 < rounded.adjusted() < 6 else "e").partition("e")
    power = rf"\cdot 10^{{{int(exponent)}}}" if exponent else ""
    return formula(
        before + (mantissa + power if mantissa != "1" or not power else power.removeprefix(r"\cdot "))
    )


@lru_cache(maxsize=4096)
def _name_words(name: str) -> Lettering:
    if name.isascii() and name.isdigit() and len(name) <= _LONGEST_NAME:
        return formula(name)
    return named(name, _LONGEST_NAME)


def _shared(palette: IndexedValues) -> Scalar | None:
    first = palette[0] if len(palette) > _MOST_REPEATS else None
    return first if first is not None and all(value == first for value in palette) else None


def caption_choices(data: GraphData, style: Style) -> Iterator[Captions]:
    """Ever fewer labels, down to none."""
    few_edges, few_vertices = (
        data.edge_count <= MOST_LABELLED_EDGES,
        data.vertex_count <= MOST_LABELLED_VERTICES,
    )
    few_q = sum(value != 0 for value in data.q) <= MOST_LABELLED_VERTICES and data.vertex_count <= 100
    names = few_vertices and style.has_legend
    choices = [
        (few_edges, names, few_q),
        (few_edges, False, few_q),
        (False, names, few_q),
        (False, False, few_q),
    ]
    for choice in dict.fromkeys([*choices, (False, False, False)]):
        yield _captions(data, style, *choice)


def _captions(data: GraphData, style: Style, with_lengths: bool, with_names: bool, with_q: bool) -> Captions:
    wishes, notes = [], []
    ringed: dict[int, Lettering | None] = {}
    polarized = {vertex: value for vertex, value in enumerate(data.q) if value != 0}

    length = _shared(data.lengths)
    if length is not None:
        notes.append(
            _sentence("every edge has length " if style.has_legend else "all lengths ", scalar_words(length))
        )
    elif with_lengths:
        for edge, value in enumerate(data.lengths):
            wishes.append(Wish(Label(scalar_words(value), 0, style.length_size), edge=edge))
    elif data.edge_count:
        notes.append(prose("lengths not shown"))

    q = _shared(data.q) if polarized else None
    if q is not None:
        notes.append(_sentence("every vertex has ", scalar_words(q, _Q)))
    elif with_q:
        for vertex, value in polarized.items():
            if not style.has_legend and scalar_words(value).extent(1).real <= _WIDEST_IN_RING:
                ringed[vertex] = scalar_words(value)
            else:
                wishes.append(Wish(Label(scalar_words(value, _Q), 0, style.q_size, "q"), vertex=vertex))
    elif polarized:
        ringed = dict.fromkeys(polarized)
        notes.append(prose(r"$\mathbf{q}\neq 0$ at the rings"))

    if with_names:
        for vertex, name in enumerate(data.vertices):
            size = style.name_size - str(name).isdigit()  # so that a number does not pass for a length
            wishes.append(Wish(Label(_name_words(str(name)), 0, size, "name"), vertex=vertex))
    return Captions(wishes, ringed, frozenset(polarized), notes)


def _sentence(start: str, words: Lettering) -> Lettering:
    return Lettering(start + words.latex, start + words.source, words.has_math)
