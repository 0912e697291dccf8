"""How a graph, its invariants, a measure, bounds and a minimum show themselves."""

from __future__ import annotations

from typing import Any

from pmg_magic.analysis.extremes.minimize import Minimum
from pmg_magic.api.graph import PMGraph, data_of
from pmg_magic.base.errors import Caution
from pmg_magic.core.bounds import Bounds
from pmg_magic.core.evaluation.invariants import NAMES, Invariants
from pmg_magic.core.evaluation.measures import Measure
from pmg_magic.render.drawing.pictures import in_words, is_drawable
from pmg_magic.render.sections import invariants
from pmg_magic.render.sections.extremes import bounds_table, minimum_blocks
from pmg_magic.render.sections.quantities import measure_blocks
from pmg_magic.render.typeset.document import SCREEN_WIDTH, Block, Figure, Note, Page, Picture
from pmg_magic.render.writers import html
from pmg_magic.render.writers import text as plain

from .outputs import bundle_of, picture_output

_MOST_TERMS, _MOST_ROWS = 60, 50
_SHORTENED = "Long values are shortened here. The attributes hold them whole."


def text(shown: object) -> str:
    if isinstance(shown, PMGraph):
        data = data_of(shown)
        return f"PMGraph({f'{data.name}: ' * bool(data.name)}{in_words(data).rstrip('.')})"
    return plain.write(_blocks(shown))


def bundle(shown: object) -> dict[str, Any]:
    if not isinstance(shown, PMGraph):
        return bundle_of(_blocks(shown))
    data = data_of(shown)
    figure = Figure([Picture(data, data.name)])
    shows = picture_output(figure, text(shown))[0] if is_drawable(figure) else {"text/plain": text(shown)}
    if warnings := [Note(note) for note in data.notes if isinstance(note, Caution)]:
        shows["text/plain"] = f"{plain.write(warnings)}\n{shows['text/plain']}"
        if "text/html" in shows:
            shows["text/html"] = html.write(warnings, SCREEN_WIDTH, screen=True) + shows["text/html"]
    return shows


def _blocks(shown: object) -> list[Block]:
    page = Page(SCREEN_WIDTH, most_terms=_MOST_TERMS, most_rows=_MOST_ROWS)
    if isinstance(shown, Invariants):
        blocks = invariants.of_one_graph(shown, NAMES, page)
    elif isinstance(shown, Measure):
        blocks = measure_blocks([shown], page)
    elif isinstance(shown, Bounds):
        blocks = bounds_table(shown, page, shown._symbols)
    elif isinstance(shown, Minimum):
        blocks = minimum_blocks(shown, page)
    else:
        raise TypeError(f"There is no way to show a {type(shown).__name__}.")
    # A note's advice on exports is for the magic.
    blocks = [Note(b.text.partition(" --export")[0]) if isinstance(b, Note) else b for b in blocks]
    return blocks + [Note(_SHORTENED)] * page.has_shortened
