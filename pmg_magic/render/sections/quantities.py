"""The canonical divisor, the measures and the Green function: tables by vertex and by edge."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.values import Value, of_scalar
from pmg_magic.core.evaluation.arithmetic import Arithmetic
from pmg_magic.core.evaluation.effectiveness import effectiveness_refusal
from pmg_magic.core.evaluation.measures import MeasureValues, canonical_divisor
from pmg_magic.core.evaluation.measures import measures as evaluate_measures
from pmg_magic.core.evaluation.potential import green_diagonal
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import Block, Equations, Figure, Note, Page, Paragraph, Picture, Prose
from pmg_magic.render.typeset.formulas import coefficient_of, terms_of
from pmg_magic.render.typeset.math_tree import Math
from pmg_magic.render.typeset.notation import scalar_math, vertex_math
from pmg_magic.render.typeset.terms import sum_of

from .effort import admit_writing, computed_for
from .rows import cut_note, sentence, shown_count
from .tables import Line, TableMaker, value_table

_VERTEX, _EDGE, _LENGTH = atoms.Words("vertex"), atoms.Words("edge"), atoms.Words("length")
_MOST_IN_A_SUM = 12
_COLOURED = {
    "canonical": "The canonical measure.",
    "admissible": "The admissible measure.",
    "green": "The admissible Green function on the diagonal.",
}


def edge_math(data: GraphData, edge: int) -> Math:
    return glyphs.edge(*(vertex_math(data.vertices[end[edge]]) for end in (data.tails, data.heads)))


def divisor_blocks(data: GraphData, page: Page, introduced: bool = True) -> list[Block]:
    """K as a formal sum. With many vertices a table is clearer."""
    divisor, names = canonical_divisor(data), data.vertices
    count = shown_count(page, data.vertex_count)
    if data.vertex_count <= _MOST_IN_A_SUM:
        terms = [
            coefficient_of(value).times(glyphs.bracketed(vertex_math(name), "()"))
            for name, value in zip(names, divisor, strict=True)
            if value
        ]
        equations = Equations(page.equations([(glyphs.DIVISOR, sum_of(terms))]))
        return [Paragraph(["The canonical divisor:"]), equations] if introduced else [equations]
    lines = [
        Line([vertex_math(names[v])], [of_scalar(int(data.valences[v])), of_scalar(data.q[v]), divisor[v]])
        for v in range(count)
    ]
    heads = [_VERTEX, atoms.Words("valence"), atoms.symbol("q"), glyphs.DIVISOR]
    table = value_table(page, data.symbols, heads, lines, ["The canonical divisor ", glyphs.DIVISOR, "."])
    return [table, *cut_note(page, count, data.vertex_count, "vertices")]


def measures_of(data: GraphData, arithmetic: Arithmetic, first: int | None = None) -> list[MeasureValues]:
    """μ_can, and μ_ad unless K is not effective."""
    kinds = (False,) if effectiveness_refusal(data) else (False, True)
    measures = evaluate_measures(data, arithmetic, kinds, first)
    admit_writing([measure.densities for measure in measures])
    return measures


def measure_blocks(measures: Sequence[MeasureValues], page: Page) -> list[Block]:
    data = measures[0].data
    letters = [glyphs.ADMISSIBLE if found.is_admissible else glyphs.CANONICAL for found in measures]
    named: list[str | Math] = [part for letter in letters for part in (letter, " and ")][:-1]
    count = shown_count(page, data.vertex_count)
    lines = [Line([vertex_math(data.vertices[v])], [m.masses[v] for m in measures]) for v in range(count)]
    heads = [_VERTEX, *(glyphs.titled("mass of", letter) for letter in letters)]
    blocks: list[Block] = [
        value_table(page, data.symbols, heads, lines, ["The point masses of ", *named, "."])
    ]
    blocks += cut_note(page, count, data.vertex_count, "vertices")
    if count := shown_count(page, data.edge_count):
        lines = [
            Line([edge_math(data, e), scalar_math(data.lengths[e])], [m.densities[e] for m in measures])
            for e in range(count)
        ]
        heads = [_EDGE, _LENGTH, *(glyphs.titled("density of", letter) for letter in letters)]
        blocks.append(value_table(page, data.symbols, heads, lines, ["The densities of ", *named, "."]))
    return blocks + cut_note(page, count, data.edge_count, "edges")


def _coloured(data: GraphData, what: str, page: Page) -> list[Block]:
    if data.symbols:
        advice = Note("To see these values as colours on the graph, give the symbols values with --at.")
        return [advice] if page.is_screen else []
    return [Figure([Picture(data, shading=what)], [_COLOURED[what]])] if data.edge_count else []


def measures_section(data: GraphData, arithmetic: Arithmetic, page: Page) -> list[Block]:
    measures, notes = computed_for(page, arithmetic, lambda chosen: measures_of(data, chosen, page.most_rows))
    blocks = measure_blocks(measures, page) + notes
    if refusal := effectiveness_refusal(data):
        blocks.append(Paragraph(["There is no admissible measure. " + sentence(refusal)]))
    return blocks + _coloured(data, "canonical" if refusal else "admissible", page)


def green_section(data: GraphData, arithmetic: Arithmetic, page: Page) -> list[Block]:
    polynomials, notes = computed_for(
        page, arithmetic, lambda chosen: green_diagonal(data, chosen, page.most_rows)
    )
    admit_writing(polynomials)
    taken = {name_parts(symbol.name) for symbol in data.symbols}
    names = (letter + "'" * primes for primes in range(len(taken) + 1) for letter in "xtzu")
    x = atoms.symbol(next(name for name in names if name_parts(name) not in taken))
    head = atoms.notation(f"g({x.latex()},{x.latex()})", f"g({x.text()}, {x.text()})", 3.2)
    if not polynomials:
        return [Paragraph(["The graph is a point, where ", head, " is 0."])]
    count = shown_count(page, data.edge_count)
    keys = [[edge_math(data, edge), scalar_math(data.lengths[edge])] for edge in range(count)]
    maker = TableMaker(page, data.symbols, [[_EDGE, _LENGTH], *keys])
    lines = [Line(key, [_polynomial(c, x, maker)]) for key, c in zip(keys, polynomials, strict=False)]
    caption: Prose = [
        "The admissible Green function ",
        head,
        ", at distance ",
        x,
        " from the edge's first end.",
    ]
    table = maker.make([_EDGE, _LENGTH, head], lines, caption, align="l")
    blocks: list[Block] = [Paragraph(caption), table] if page.is_screen else [table]
    return blocks + cut_note(page, count, data.edge_count, "edges") + notes + _coloured(data, "green", page)


def _polynomial(coefficients: Sequence[Value], x: Math, maker: TableMaker) -> Math:
    terms = terms_of(coefficients[0])
    terms += [
        coefficient_of(value).times(x, degree)
        for degree, value in enumerate(coefficients)
        if degree and value
    ]
    maker.formulas.fit(terms)
    return sum_of(terms, maker.formulas.glossary)
