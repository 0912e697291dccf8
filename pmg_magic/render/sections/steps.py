"""The paper's algorithm, step by step, on the user's graph."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.algebra.values import Value, of_scalar
from pmg_magic.base.errors import brief
from pmg_magic.core.evaluation.arithmetic import Arithmetic
from pmg_magic.core.evaluation.effectiveness import effectiveness_refusal
from pmg_magic.core.evaluation.steps import steps
from pmg_magic.core.graph.data import GraphData
from pmg_magic.render.drawing.captions import MOST_LABELLED_VERTICES
from pmg_magic.render.drawing.subdivision import Subdivision
from pmg_magic.render.typeset import glyphs
from pmg_magic.render.typeset.atoms import notation, symbol
from pmg_magic.render.typeset.document import (
    Block,
    Equation,
    Heading,
    Illustration,
    Note,
    Page,
    Paragraph,
    Prose,
    with_definitions,
)
from pmg_magic.render.typeset.formulas import FormulaWriter, length_letter
from pmg_magic.render.typeset.math_tree import EMPTY, Math
from pmg_magic.render.typeset.notation import scalar_math, vertex_math
from pmg_magic.render.typeset.terms import Glossary

from .effort import computed_for
from .matrices import matrix_blocks, rows_shown
from .quantities import divisor_blocks, edge_math
from .rows import sentence

_MOST_CHANGES = 12
_INVERSE = notation(r"\mathrm{L}^{+} = (\mathrm{L} - J/v)^{-1} + J/v", "L⁺ = (L − J/v)^{−1} + J/v", 11)
_VALENCE = notation(r"\upsilon(p)", "υ(p)", 1.9)
_DIVISOR = notation(r"K(p) = \upsilon(p) - 2 + 2q(p)", "K(p) = υ(p) − 2 + 2q(p)", 11)
_ENTRIES = notation("l_{ps}", "l_{ps}", 1.2), notation("l^{+}_{ps}", "l⁺_{ps}", 1.2)
_TAU = notation(r"\tau = T_1 + T_2 + T_3", "τ = T_{1} + T_{2} + T_{3}", 8)
_THETA = notation(r"\theta = T_4 + T_5", "θ = T_{4} + T_{5}", 6)
_TERMS = [
    notation(
        r"-\frac{1}{12}\sum_{\text{edges } ps} l_{ps}"
        r"\left(\frac{1}{l_{ps}} + l^{+}_{pp} - 2l^{+}_{ps} + l^{+}_{ss}\right)^{2}",
        "−(1/12) Σ_{edges ps} l_{ps} (1/l_{ps} + l⁺_{pp} − 2 l⁺_{ps} + l⁺_{ss})^{2}",
        20,
    ),
    notation(
        r"\frac{1}{4}\sum_{p,s} l_{ps}\,l^{+}_{pp}\,l^{+}_{ss}", "(1/4) Σ_{p,s} l_{ps} l⁺_{pp} l⁺_{ss}", 8
    ),
    notation(r"\frac{1}{v}\operatorname{tr}(\mathrm{L}^{+})", "tr(L⁺)/v", 5),
    notation(r"2(2\bar{g} - 2)\sum_{p} K(p)\,l^{+}_{pp}", "2(2ḡ − 2) Σ_{p} K(p) l⁺_{pp}", 10),
    notation(
        r"-2\sum_{p,s} (\upsilon(p) + 2q(p))(\upsilon(s) + 2q(s))\,l^{+}_{ps}",
        "−2 Σ_{p,s} (υ(p) + 2q(p))(υ(s) + 2q(s)) l⁺_{ps}",
        18,
    ),
]
_DERIVED = {
    "phi": notation(
        r"\frac{(5\bar{g} - 2)\tau}{\bar{g}} + \frac{\theta}{4\bar{g}} - \frac{\ell}{4}",
        "(5ḡ − 2)τ/ḡ + θ/(4ḡ) − ℓ/4",
        10,
    ),
    "lambda_": notation(
        r"\frac{(3\bar{g} - 3)\tau}{4\bar{g} + 2} + \frac{\theta + (\bar{g} + 1)\ell}{16\bar{g} + 8}",
        "(3ḡ − 3)τ/(4ḡ + 2) + (θ + (ḡ + 1)ℓ)/(16ḡ + 8)",
        12,
    ),
    "epsilon": notation(
        r"\frac{(4\bar{g} - 4)\tau}{\bar{g}} + \frac{\theta}{2\bar{g}}", "(4ḡ − 4)τ/ḡ + θ/(2ḡ)", 8
    ),
    "Z": notation(
        r"\frac{(2\bar{g} - 1)\tau}{\bar{g}^{2}} + \frac{\theta}{8\bar{g}^{2}}",
        "(2ḡ − 1)τ/ḡ^{2} + θ/(8ḡ^{2})",
        8,
    ),
}


def steps_section(data: GraphData, arithmetic: Arithmetic, page: Page) -> list[Block]:
    found, notes = computed_for(
        page, arithmetic, lambda chosen: steps(data, chosen, most_rows=rows_shown(page))
    )
    model, results = found.adequate, found.results
    blocks: list[Block] = [
        *notes,
        Heading(["Step 1. An adequate vertex set"]),
        *_changes(Subdivision(data, model), page),
    ]
    blocks += [Heading(["Step 2. The Laplacian"]), *matrix_blocks("laplacian", model, found.laplacian, page)]
    blocks += [
        Heading(["Step 3. Its pseudo-inverse"]),
        Paragraph(
            [
                _INVERSE,
                ", where ",
                symbol("J"),
                " is all ones and there are ",
                glyphs.VERTEX_COUNT,
                " vertices.",
            ]
        ),
        *matrix_blocks("pinv", model, found.pseudo_inverse, page),
        Heading(["Step 4. The canonical divisor"]),
        Paragraph([_DIVISOR, ", where ", _VALENCE, " is the valence."]),
        *divisor_blocks(model, page, introduced=False),
        Heading(["Step 5. The terms of ", glyphs.INVARIANTS["tau"]]),
        Paragraph(
            [_TAU, ", where ", _ENTRIES[0], " and ", _ENTRIES[1], " are the entries of the two matrices:"]
        ),
        *_terms(found.tau_terms, 0, ("tau", results["tau"]), data, page),
    ]
    if refusal := effectiveness_refusal(data):
        return [*blocks, Paragraph(["The algorithm stops here. " + sentence(refusal)])]
    sizes = [
        (length_letter(data.symbols), None, of_scalar(data.lengths.total())),
        (glyphs.GENUS, None, of_scalar(data.genus)),
    ]
    derived = [(glyphs.INVARIANTS[name], rule, results[name]) for name, rule in _DERIVED.items()]
    return [
        *blocks,
        Heading(["Step 6. The terms of ", glyphs.INVARIANTS["theta"]]),
        Paragraph([_THETA, ", where:"]),
        *_terms(found.theta_terms, 3, ("theta", results["theta"]), data, page),
        Heading(["Step 7. The other invariants"]),
        *_worked_out([*sizes, *derived], data, page),
    ]


def _changes(subdivision: Subdivision, page: Page) -> list[Block]:
    data, model = subdivision
    cuts = [(edge, added) for edge, added in enumerate(subdivision.cuts()) if added]
    if not cuts:
        return [
            Paragraph(["The graph has no loop and no parallel edges, so its vertices are adequate already."])
        ]
    count = _MOST_CHANGES if page.is_screen else len(cuts)
    blocks: list[Block] = [
        _cut(data, edge, [vertex_math(model.vertices[vertex]) for vertex in added], page)
        for edge, added in cuts[:count]
    ]
    if len(cuts) > count:
        blocks.append(Note(f"{len(cuts) - count:,} more changes are not shown."))
    if model.vertex_count <= MOST_LABELLED_VERTICES:
        blocks.append(Illustration(subdivision))
    return blocks


def _cut(data: GraphData, edge: int, at: Sequence[Math], page: Page) -> Paragraph:
    """An edge or a length that would not fit into a line is cut short."""
    ends, length = edge_math(data, edge), scalar_math(data.lengths[edge])
    which: Prose = [
        ends if ends.width <= page.width / 2 else brief(ends.text()),
        " of length ",
        length if length.width <= page.width / 2 else mention(data.lengths[edge]),
    ]
    if len(at) == 1:
        return Paragraph(["Cut the parallel edge ", *which, " in two at ", at[0], "."])
    return Paragraph(["Cut the loop ", *which, " in three at ", at[0], " and ", at[1], "."])


def _terms(
    values: Sequence[Value], first: int, total: tuple[str, Value], data: GraphData, page: Page
) -> list[Block]:
    terms: list[tuple[Math, Math | None, Value]] = [
        (symbol(f"T_{index + 1}"), _TERMS[index], value) for index, value in enumerate(values, first)
    ]
    return _worked_out([*terms, (glyphs.INVARIANTS[total[0]], None, total[1])], data, page)


def _worked_out(lines: Sequence[tuple[Math, Math | None, Value]], data: GraphData, page: Page) -> list[Block]:
    """left = rule = value, on one line if it fits."""
    room = page.width - 4
    formulas = FormulaWriter(Glossary(data.symbols), room)
    equations = []
    for (left, rule, _), value in zip(lines, formulas.write([line[2] for line in lines]), strict=True):
        if rule is None:
            equations.append(Equation(left, page.lines(value, room)))
        elif (chain := glyphs.equal(rule, value)).width <= room:
            equations.append(Equation(left, [chain]))
        else:
            equations += [Equation(left, [rule]), Equation(EMPTY, page.lines(value, room))]
    definitions = page.equations(formulas.glossary.definitions)
    return with_definitions(equations, definitions)
