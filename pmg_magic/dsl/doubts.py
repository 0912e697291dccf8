"""Warnings on statements that are valid, but probably describe another graph than was meant.

Their meaning cannot change, so each warning says how the text was read, and gives the other spelling.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from pmg_magic.algebra.symbols import name_parts
from pmg_magic.algebra.syntax.lexer import Kind, Token, Tokens
from pmg_magic.base.errors import brief, did_you_mean

from .graph_specs import Section, on_line
from .mends import OPTION, family_in_heading, misplaced_options
from .statements import Indexed, Let, Mention

_NOT_SYMBOLS = ("sqrt", "log", "ln", "symbol", "pi", "π", "in", "by", "step")
_BARE_FUNCTION = re.compile(r"(sqrt|log|ln)_?([0-9]+|[a-z])", re.IGNORECASE)
_TIMES = re.compile("[xX]([0-9]*)")


def in_expression(tokens: Tokens, start: int, end: int, is_repeated: bool) -> Iterator[str]:
    """Products by juxtaposition that look like something else, among the tokens of one expression."""
    run = tokens.tokens[start:end]
    for place, token in enumerate(run):
        if token.kind is not Kind.NAME or token.text.lower() in _NOT_SYMBOLS:
            continue
        name, after = brief(token.text), run[place + 1 : place + 4]
        if name.lower() == "mod":
            is_between = place and after and _ends_factor(run[place - 1])
            is_factor = is_between and (after[0].kind in (Kind.NAME, Kind.VARIABLE) or after[0].text == "(")
            if is_factor and not is_repeated and not any(token.text == "[" for token in run):
                yield f"Here {name} is read as a symbol. For the remainder, write `%` in its place."
            continue
        if len(after) == 3 and (after[0].text, after[2].text) == ("(", ")") and after[0].start == token.end:
            index, stem = brief(after[1].text), name.rstrip("_")
            subscripted = f"{stem}[{index}]" if is_repeated else f"{stem}_{index}"
            yield (
                f"{name}({index}) is read as the product {name}*{index}. For a symbol with a subscript, "
                f"write `{subscripted}`; for the product, `{name}*{index}`."
            )
        times = _TIMES.fullmatch(token.text)
        if times and place and _ends_factor(run[place - 1]) and not _TIMES.fullmatch(run[place - 1].text):
            yield from _times_sign(tokens, run[:place], token, after)


def _ends_factor(token: Token) -> bool:
    return token.kind in (Kind.NAME, Kind.NUMBER, Kind.FRACTION, Kind.VARIABLE) or token.text == ")"


def _times_sign(tokens: Tokens, before: list[Token], letter: Token, after: list[Token]) -> Iterator[str]:
    """`a x3`, `2x3` and `a x b`, but not the multiples `2x` and `2x + y` of a symbol x."""
    left, name, count = brief(tokens.typed(before[0], before[-1])), brief(letter.text), brief(letter.text[1:])
    if count and int(letter.text[1:20]) > 1:
        yield (
            f"In {brief(tokens.typed(before[0], letter))}, {name} is read as a symbol. For {count} parallel "
            f"edges, repeat the edge; for a multiple, write `{left}*{count}`; "
            f"for the symbol, `{left}*{name}`."
        )
    elif not count and before[-1].end < letter.start and after and after[0].kind is Kind.NAME:
        right = brief(tokens.typed(after[0]))
        yield (
            f"In {left} {name} {right}, {name} is read as a symbol. For a product, write `{left}*{right}`; "
            f"for the symbol, `{left}*{name}*{right}`."
        )


def clause_as_product(clause: str) -> str:
    return (
        f"“{brief(clause)}” is read as a product of symbols. To repeat the statement, give a range or a "
        "list, as in `for i in 1..n`."
    )


def in_path(tokens: Tokens, signs: list[Token]) -> Iterator[str]:
    """Spacing that shows a vertex to be meant as something else: `a --3-- b`, or `p -- s --generic`."""
    line = tokens.line

    def spaces(sign: Token) -> tuple[bool, bool]:
        return line[sign.start - 1].isspace(), line[sign.end].isspace()

    for left, right in pairwise(signs):
        if spaces(left) == (True, False) and spaces(right) == (False, True):
            ends = [token for token in tokens.tokens if token.end <= left.start][-1:]
            ends += [token for token in tokens.tokens if token.start >= right.end][:1]
            tail, head = map(tokens.typed, ends)
            yield _length_on_edge(tail, line[left.end : right.start], head)
            break
    rest = tokens.typed(signs[-1], tokens.tokens[-2])
    if len(signs) > 1 and spaces(signs[0])[1] and re.fullmatch(OPTION, rest):
        vertex = brief(line[signs[-1].end : tokens.tokens[-2].end])
        yield f"{brief(rest)} is read as an edge to a vertex {vertex}. {misplaced_options(brief(rest))}"


def _length_on_edge(tail: object, middle: object, head: object) -> str:
    tail, middle, head = (brief(str(part)) for part in (tail, middle, head))
    return (
        f"{middle} is read as a vertex between {tail} and {head}, not as a length. "
        f"For an edge of that length, write `{tail} -- {head} : {middle}`."
    )


def in_section(section: Section, symbols: Collection[str]) -> Iterator[str]:
    """`symbols` are the names that are left as symbols in the section's graphs."""
    yield from section.doubts
    if section.base is None and (mend := family_in_heading(section.name)):
        yield mend
    yield from _idle_repetitions(section)
    yield from _rows_for_edges(section)
    yield from _numbers_between_names(section)
    yield from _variables_as_vertices(section)
    known = {*symbols, *(stem for stem, *marks in (*section.loops, *section.lets) if not any(marks))}
    for name in symbols:
        yield from _literal_subscript(section, name, "symbol")
        yield from _lookalike(name, known)


def _idle_repetitions(section: Section) -> Iterator[str]:
    for statement in section.repeated:
        if (repetition := statement.repetition) and id(repetition) not in section.applied:
            place = repetition.location
            clause = brief(place.text)
            yield f"`{clause}`{on_line(place)} leaves nothing, so its statement has no effect."


def _rows_for_edges(section: Section) -> Iterator[str]:
    """`for i in 1..4` on a line of its own, above `p[i] -- p[i+1]`."""
    if section.base or section.repeated or not section.loops:
        return
    indexed = (vertex for edges in section.edges for vertex in edges.path if isinstance(vertex, Indexed))
    looks = {name_parts(name) for vertex in indexed for index in vertex.indices for name in index.names()}
    for look, loop in section.loops.items():
        if look in looks:
            yield (
                f"`for {brief(loop.name)}` on a line of its own makes a graph for each value. For an edge "
                "for each value, put it after the edge, on the same line."
            )


def _numbers_between_names(section: Section) -> Iterator[str]:
    """`a -- 3 -- b`, where nothing else treats any number as a vertex."""
    paths = [edges for edges in section.edges if len(edges.path) > 2 and edges.length is None]
    if section.base or not paths:
        return
    suspects = [
        (tail, middle, head)
        for edges in paths
        for tail, middle, head in zip(edges.path, edges.path[1:], edges.path[2:], strict=False)
        if isinstance(tail, str) and isinstance(middle, int) and isinstance(head, str)
    ]
    if suspects and len(suspects) == sum(isinstance(vertex, int) for vertex in _mentions(section)):
        yield _length_on_edge(*suspects[0])


def _mentions(section: Section) -> Iterator[Mention]:
    return (vertex for statement in section.repeatables() for vertex in statement.mentions)


def _variables_as_vertices(section: Section) -> Iterator[str]:
    if not (section.loops or section.lets or section.carried):
        return
    vertices = dict.fromkeys(vertex for vertex in _mentions(section) if isinstance(vertex, str | int))
    has_numbers = any(isinstance(vertex, int) for vertex in vertices)
    for vertex in vertices:
        if not isinstance(vertex, str):
            continue
        yield from _literal_subscript(section, vertex, "vertex")
        look, name = name_parts(vertex), brief(vertex)
        is_idle = look not in section.consulted
        if (look in section.loops or section.let(look)) and (has_numbers or is_idle):
            yield (
                f"The vertex {name} is a name, whatever the value of the variable {name}. "
                f'Write `({name})` for the vertex with that number, or `"{name}"` for the name.'
            )


def _literal_subscript(section: Section, name: str, kind: str) -> Iterator[str]:
    stem, subscript, _ = name_parts(name)
    look = name_parts(subscript)
    if look not in section.loops and not section.let(look):
        return
    variable, stem = brief(subscript), brief(stem)
    numbered = f", or `({variable})` for the vertex with that number" if kind == "vertex" else ""
    yield (
        f"{brief(name)} is one {kind} of that very name: the value of {variable} is not put into it. "
        f"For that, write `{stem}[{variable}]`{numbered}."
    )


def _lookalike(name: str, known: Collection[str]) -> Iterator[str]:
    if found := _BARE_FUNCTION.fullmatch(name):
        call = f"{found[1].lower()}({brief(found[2])})"
        yield f"{brief(name)} is read as a symbol. For the function, write `{call}`."
    elif name in ("Pi", "PI"):
        yield f"{name} is read as a symbol. For the number, write `pi`."
    elif 1 < len(name) < 4 and name_parts(name)[0] == name and all(letter in known for letter in name):
        yield f"{name} is read as one symbol. For the product, write `{'*'.join(name)}`."


def unused_let(let: Let, symbols: Iterable[str]) -> str:
    name = brief(let.name)
    guess = (
        did_you_mean(let.name, symbols)
        or generic_hint(let.name)
        or " Use it in a length or in q, or remove it."
    )
    return f"Nothing uses `let {name}`{on_line(let.location)}, so it has no effect.{guess}"


def generic_hint(name: str) -> str:
    stem, subscript, _ = name_parts(name)
    if stem != "L" or not subscript.isdigit():
        return ""
    return f" The lengths of --generic get their values from --at, as in `--at L_{subscript}=2`."
