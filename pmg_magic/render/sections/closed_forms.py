"""Formulas in n: where they hold, their limits, and the evidence for them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from pmg_magic.algebra import scalars
from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.values import approximate
from pmg_magic.analysis.closed_forms.forms import Branch, ClosedForm
from pmg_magic.analysis.closed_forms.functions import uses
from pmg_magic.render.typeset import atoms, glyphs
from pmg_magic.render.typeset.document import Block, Equations, Page, Paragraph, Prose
from pmg_magic.render.typeset.expressions import scalar_math
from pmg_magic.render.typeset.formulas import length_letter
from pmg_magic.render.typeset.math_tree import Atom, Math, MathRow
from pmg_magic.render.typeset.terms import Glossary, sum_of

from .formulas_in_n import BranchAlphabet, number_math
from .rows import apart_from

_AT_LEAST = Atom(r" \geq ", " >= ", " ≥ ", 1.34)
_CONGRUENT = Atom(r" \equiv ", " ≡ ", " ≡ ", 1.34)
_TO_INFINITY = Atom(r" \to \infty", " → ∞", " → ∞", 2.6)
_LIMIT = Atom(r"\lim ", "lim ", "lim ", 1.6)
_MARGIN = 7.0  # for the left side and a sign
_LONGEST_RUN_IN_FULL = 3


def closed_form_section(form: ClosedForm, names: Sequence[str], per_length: bool, page: Page) -> list[Block]:
    return [
        *formula_blocks(form, names, per_length, page),
        *limit_blocks(form, names, page),
        Paragraph(evidence_prose(form)),
    ]


def formula_blocks(form: ClosedForm, names: Sequence[str], per_length: bool, page: Page) -> list[Block]:
    symbols = _symbols(form)
    length = length_letter(symbols)
    letters = {"length": length} if form.refusal else {"length": length, "genus": glyphs.GENUS}
    letters |= {name: glyphs.invariant(name, per_length, length) for name in form.available(names)}
    lefts = apart_from(symbols, list(letters.values()))
    blocks: list[Block] = []
    for branch in form.branches:
        alphabet, glossary = BranchAlphabet(branch, form.names), Glossary(symbols)
        sums = [[alphabet.term(part) for part in branch.summands(name, per_length)] for name in letters]
        for term in (term for terms in sums for term in terms):
            glossary.fit(term, page.width - _MARGIN)
        formulas = [sum_of(terms, glossary) for terms in sums]
        numbers = [(scalar_math(symbol), number_math(number)) for symbol, number in form.named.items()]
        definitions = [*numbers, *alphabet.definitions(), *glossary.definitions]
        blocks.append(Paragraph(["Fitted formulas for ", *_range_of(form, branch), ":"]))
        blocks.append(Equations(page.equations(list(zip(lefts, formulas, strict=True)))))
        if definitions:
            blocks.append(Equations(page.equations(definitions), are_definitions=True))
    if form.refusal:
        blocks.append(
            Paragraph(["There is a formula only for τ, as some members have a K that is not effective."])
        )
    return blocks


def limit_blocks(form: ClosedForm, names: Sequence[str], page: Page) -> list[Block]:
    """One list if all the branches have the same limits, and else one for each."""
    names, n = form.available(names), atoms.symbol(form.variable)
    outcomes = [[branch.growth(name) for name in names] for branch in form.branches]
    are_alike = all(outcome == outcomes[0] for outcome in outcomes)
    blocks: list[Block] = []
    for branch in form.branches[:1] if are_alike else form.branches:
        along: Prose = [] if are_alike else [" with ", _congruence(form, branch)]
        blocks += _limits(form, branch, names, ["As ", MathRow([n, _TO_INFINITY]), *along], page)
    return blocks


def _limits(form: ClosedForm, branch: Branch, names: Sequence[str], lead: Prose, page: Page) -> list[Block]:
    symbols, alphabet = _symbols(form), BranchAlphabet(branch, form.names)
    letters = apart_from(symbols, [glyphs.INVARIANTS[name] for name in names])
    pairs, undecided, coefficients = [], [], []
    for name, letter in zip(names, letters, strict=True):
        leading = branch.leading(name)
        if leading is None:
            undecided.append(glyphs.over_length(letter, True, length_letter(symbols)))
            continue
        coefficients.append(leading.coefficient)
        value = alphabet.coefficient(leading)
        number = form.with_numbers(branch.expression([leading.coefficient]))
        if not number.free_symbols and not number.is_Integer:
            value = glyphs.about(value, _decimal(number, page))
        pairs.append((MathRow([_LIMIT, alphabet.scaled(letter, length_letter(symbols), leading)]), value))
    blocks: list[Block] = []
    if pairs:
        blocks += [Paragraph([*lead, ", the fitted formulas give"]), Equations(page.equations(pairs))]
    for sequence in branch.letters.sequences:
        if any(uses(coefficient, sequence.root) for coefficient in coefficients):
            root = atoms.symbol(sequence.root_name)
            number = form.with_numbers(branch.expression([branch.letters.generator(sequence.root)]))
            polynomial = alphabet.characteristic(sequence)
            shown = root if number.free_symbols else glyphs.about(root, _decimal(number, page))
            blocks.append(Paragraph(["where ", shown, " is the largest root of ", polynomial, "."]))
    if undecided:
        blocks.append(Paragraph([*lead, ", no limit was determined for ", glyphs.listed(undecided), "."]))
    return blocks


def _decimal(number: sympy.Expr, page: Page) -> Math:
    close = sympy.Rational(number.evalf(page.decimals + 20, maxn=10_000))
    rounded = approximate(scalars.from_sympy(close), page.decimals)
    assert rounded is not None
    return atoms.decimal(rounded)


def evidence_prose(form: ClosedForm) -> Prose:
    evidence = form.evidence
    prose: list[str | Math] = ["These formulas are fitted, not proved."]
    prose += [" They were found from the exact values at ", *_members(form, evidence.fitted)]
    prose += [", and confirmed exactly at ", *_members(form, evidence.confirmed)]
    for place, (generator, value) in enumerate(form.stand_ins.items()):
        prose += [" and " if place else ", with ", f"{value} for ", scalar_math(generator)]
    if form.stand_ins:
        prose += ["; and identically in the symbols at ", *_members(form, evidence.with_symbols)]
    prose.append(".")
    if any(branch.may_have_poles for branch in form.branches):
        prose.append(" They apply where their denominators are not 0.")
    return prose


def _members(form: ClosedForm, members: Sequence[int]) -> Prose:
    step = form.step
    words: list[str] = []
    for _, found in groupby(enumerate(members), lambda pair: pair[1] - pair[0] * step):
        run = [str(n) for _, n in found]
        words += run if len(run) <= _LONGEST_RUN_IN_FULL else [*run[: 1 if step == 1 else 2], "…", run[-1]]
    first = glyphs.equal(atoms.symbol(form.variable), atoms.integer(members[0]))
    return [first, "".join(f", {word}" for word in words[1:])]


def _range_of(form: ClosedForm, branch: Branch) -> Prose:
    least = MathRow([atoms.symbol(form.variable), _AT_LEAST, atoms.integer(branch.first)])
    offset, stride = branch.rule.progression
    if stride <= 2:
        return [least] if stride == 1 else ["odd " if offset else "even ", least]
    return [least, " with ", _congruence(form, branch)]


def _congruence(form: ClosedForm, branch: Branch) -> Math:
    offset, stride = branch.rule.progression
    modulus = Atom(rf" \pmod{{{stride}}}", f" (mod {stride})", f" (mod {stride})", 4.0)
    return MathRow([atoms.symbol(form.variable), _CONGRUENT, atoms.integer(offset), modulus])


def _symbols(form: ClosedForm) -> list[sympy.Symbol]:
    return [sympy.Symbol(name) for name in form.names]
