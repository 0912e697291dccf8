"""How a graph, its invariants, a measure, bounds and an extreme value show themselves."""

from __future__ import annotations

from pmg_magic.analysis.extremes.goals import Extremum
from pmg_magic.base.errors import Caution
from pmg_magic.core.evaluation.bounds import BoundValues
from pmg_magic.core.evaluation.invariants import NAMES, InvariantValues
from pmg_magic.core.evaluation.measures import MeasureValues
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.drawing.pictures import in_words, is_drawable
from pmg_magic.render.sections.invariants import of_one_graph
from pmg_magic.render.sections.quantities import measure_blocks
from pmg_magic.render.typeset.document import SCREEN_WIDTH, Block, Figure, Note, Page, Picture
from pmg_magic.render.writers import html, text

from .outputs import Bundle, picture_output

_MOST_TERMS, _MOST_ROWS = 60, 50
_SHORTENED = "Long values are shortened here. The attributes hold them whole."


def graph_text(data: GraphData) -> str:
    name = f"{data.name}: " if data.name else ""
    return f"PMGraph({name}{in_words(data).rstrip('.')})"


def graph_bundle(data: GraphData) -> Bundle:
    figure, words = Figure([Picture(data, data.name)]), graph_text(data)
    bundle = picture_output(figure, words)[0] if is_drawable(figure) else {"text/plain": words}
    if warnings := [Note(note) for note in data.notes if isinstance(note, Caution)]:
        bundle["text/plain"] = f"{text.write(warnings)}\n{bundle['text/plain']}"
        if "text/html" in bundle:
            bundle["text/html"] = html.write(warnings, SCREEN_WIDTH, screen=True) + bundle["text/html"]
    return bundle


def invariants(values: InvariantValues) -> list[Block]:
    page = _page()
    return _finished(of_one_graph(values, NAMES, page), page)


def measure(values: MeasureValues) -> list[Block]:
    page = _page()
    return _finished(measure_blocks([values], page), page)


def bounds(values: BoundValues) -> list[Block]:
    from pmg_magic.render.sections.extremes import bounds_table

    page = _page()
    return _finished(bounds_table(values, page, values.symbols), page)


def extremum(values: Extremum) -> list[Block]:
    from pmg_magic.render.sections.extremes import extremum_blocks

    page = _page()
    return _finished(extremum_blocks(values, page), page)


def _page() -> Page:
    return Page(SCREEN_WIDTH, most_terms=_MOST_TERMS, most_rows=_MOST_ROWS, offers_export=False)


def _finished(blocks: list[Block], page: Page) -> list[Block]:
    return [*blocks, Note(_SHORTENED)] if page.has_shortened else blocks
