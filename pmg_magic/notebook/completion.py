"""Tab completion in `%%pmgraph` cells and `%pmgraph` lines, from their text alone: nothing is evaluated."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from pmg_magic.algebra.syntax.expressions import is_reserved
from pmg_magic.algebra.syntax.lexer import EDGE_SIGN, Kind, Token, read_statement
from pmg_magic.analysis.quantities import SPELLINGS
from pmg_magic.base.limits import LIMITS
from pmg_magic.core.evaluation.invariants import NAMES
from pmg_magic.dsl.calls import READ_OPTIONS, STABLE_FILTERS
from pmg_magic.dsl.grammar import KEYWORDS
from pmg_magic.dsl.questions import KEYWORDS as QUESTION_KEYWORDS
from pmg_magic.dsl.writer import write_vertex
from pmg_magic.reports.arguments import build_parser
from pmg_magic.reports.options import SECTIONS
from pmg_magic.sources.catalog.families import FAMILIES
from pmg_magic.sources.formats.keywords import MATRIX_KINDS

#: The words that may come next, each with the kind that the menu shows beside it.
Words: TypeAlias = dict[str, str]

_JOINERS = ("in", "by", "for", "if", "mod", "and", "or", "not")
_MOST_CHARACTERS_SEARCHED = 50_000
_CELL_MAGIC = re.compile(r"\s*%%pmgraph(?!\S)(.*)")
_LINE_MAGIC = re.compile(r"\s*(?:\w+\s*=\s*)?%pmgraph\s(.*)")
_VALUE = r"""(?:=|\s+)(?:"[^"]*"|\S)++"""
_LAST_VALUE = re.compile(r"(?<!\S)(--?[a-z][a-z-]*)(?:=|\s+)((?!-)\S*)\Z")
_WORD = re.compile(r"(?:[^\W\d][\w']*)?\Z")
# IPython itself completes Python variables and \alpha.
_FOREIGN = re.compile(r"[$\\]\w*\Z")


def completions(text: str, row: int, column: int) -> tuple[str, Words]:
    """The unfinished word before the cursor, and the words that complete it."""
    fragment, words = _candidates(text.split("\n"), row, column)
    start = fragment.lower()
    return fragment, {
        word: kind for word, kind in words.items() if word.lstrip('"').lower().startswith(start)
    }


def _candidates(lines: list[str], row: int, column: int) -> tuple[str, Words]:
    """The unfinished word before the cursor, and the words that may stand there."""
    before = lines[row][:column]
    top = next((number for number, line in enumerate(lines) if line.strip()), 0)
    if _CELL_MAGIC.match(lines[top]) and row >= top:
        if row > top:
            unfinished = _WORD.sub("", before)
            return _in_description(before, [*lines[top + 1 : row], unfinished, *lines[row + 1 :]])
        typed = _CELL_MAGIC.match(before)
        return _in_arguments(typed[1], lines[top + 1 :]) if typed and typed[1] else ("", {})
    typed = _LINE_MAGIC.match(before)
    return _in_arguments(typed[1], None) if typed else ("", {})


def _in_arguments(text: str, body: list[str] | None) -> tuple[str, Words]:
    """Without a cell's `body`, the description stands among the options."""
    parser = build_parser()
    actions = {flag: action for action in parser._actions for flag in action.option_strings}
    if (typed := _LAST_VALUE.search(text)) and parser.takes_value.get(typed[1]):
        *chosen, fragment = typed[2].split(",")
        values = _values(typed[1], actions[typed[1]], body or [text[: typed.start()]])
        return fragment, _words((value for value in values if value not in chosen), "value")
    fragment = re.split(r"\s", text)[-1]
    if body is not None:
        return fragment, _words(actions, "param")
    flags = (flag + _VALUE * needed for flag, needed in parser.takes_value.items())
    description = re.sub(rf"(?<!\S)(?:{'|'.join(flags)})(?=\s)", "", text)
    is_edge_sign = fragment in ("-", "--") and description.strip() != fragment
    if any(flag.startswith(fragment) for flag in actions) and fragment and not is_edge_sign:
        return fragment, _words(actions, "param")
    return _in_description(description, [_WORD.sub("", description)])


def _values(flag: str, action: argparse.Action, body: list[str]) -> Iterable[str]:
    if flag == "--at":
        return (f"{name}=" for name in _names(body)[1])
    if flag == "--limit":
        return (f"{name}=" for name in LIMITS)
    if flag in ("--only", "--minimize", "--maximize"):
        return (name.rstrip("_") for name in NAMES)
    if flag == "--show":
        return SECTIONS
    return str(action.metavar).split("|") if "|" in str(action.metavar) else ()


def _in_description(before: str, lines: list[str]) -> tuple[str, Words]:
    statement = re.sub(r'"[^"]*"', '""', before).rpartition(";")[2].lstrip()
    word = _WORD.search(statement)
    if not word or "#" in before or statement.count('"') % 2 or _FOREIGN.search(statement):
        return "", {}
    start = statement[: word.start()].lower()
    vertices, symbols = _names(lines)
    if not start:
        return word[0], vertices | _words([*KEYWORDS, "q("], "keyword") | _words(FAMILIES, "function")
    if re.match(rf"({'|'.join(QUESTION_KEYWORDS)})\s(?!\s*(?:{EDGE_SIGN}))", start):
        return word[0], _in_question(start, symbols)
    if re.fullmatch(r"(curve|modular_curve)\b.*[\w)\]]\s+", start) and not re.search(r"\sat\s", start):
        return word[0], symbols | _words(["at"], "keyword")
    if re.search(r"\[[^\]]*\Z|\sif\s", start):
        return word[0], symbols | _words(
            ["mod", *(["and", "or", "not"] if " if " in start else [])], "keyword"
        )
    if re.fullmatch(rf"q\s*\([^)]*|(vertex|pin)\s[^=]*|[^:=]*({EDGE_SIGN})\s*", start):
        return word[0], vertices
    if start.startswith("stable_graphs") and start.rstrip().endswith(","):
        return word[0], _words(("edges=" if name == "edges" else name for name in STABLE_FILTERS), "param")
    if re.fullmatch(r"read\b.*kind\s*=\s*", start):
        return word[0], _words(MATRIX_KINDS, "value")
    if re.fullmatch(r'read\b.*""[^=]*', start):
        return word[0], _words((f"{name}=" for name in READ_OPTIONS), "param")
    if re.fullmatch(r"(.*\s)?for\s+\S+\s+", start):
        return word[0], _words(["in"], "keyword")
    if re.fullmatch(r"for\s.*\.\.\s*\S.*(?<=[\w)])\s+", start) and not start.rstrip().endswith(" by"):
        return word[0], _words(["by"], "keyword")
    if re.fullmatch(rf"(q\s*\(|pin\s|vertex\s|.*(?:{EDGE_SIGN})).*[\w)\]]\s+", start):
        return word[0], symbols | _words(["for", "if"], "keyword")
    if re.search(r"[:=(]|\sin\s", start) and not start.startswith("graph "):
        return word[0], symbols | _words(["pi", "sqrt(", "log("], "function")
    return "", {}


def _in_question(start: str, symbols: Words) -> Words:
    keyword, *rest = start.split()
    if keyword == "sort" and not rest:
        return _words(["by"], "keyword")
    if keyword == "column" and "=" not in start:
        return {}
    joiners = {"where": ["and", "or", "not"], "sort": ["descending"]}.get(keyword, [])
    return _words([*SPELLINGS, "delta_1"], "value") | symbols | _words(joiners, "keyword")


def _words(words: Iterable[str], kind: str) -> Words:
    return dict.fromkeys(words, kind)


def _names(lines: list[str]) -> tuple[Words, Words]:
    """The vertices and the symbols that these lines mention, finished or not."""
    vertices: Words = {}
    symbols: Words = {}
    for tokens in _statements("\n".join(lines)[:_MOST_CHARACTERS_SEARCHED]):
        keyword = tokens[0].text.lower()
        is_edge = any(token.kind is Kind.EDGE for token in tokens) or tokens[1].text == "-"
        signs = (":", "for", "if") if is_edge else ("(",) if keyword in FAMILIES else ("=", "in")
        cut = next(
            (place for place, token in enumerate(tokens) if place and token.text in signs), len(tokens)
        )
        if is_edge or keyword == "vertex":
            depth = 0
            for token in tokens[not is_edge : cut]:
                depth += (token.text == "[") - (token.text == "]")
                if depth:
                    continue
                if token.kind in (Kind.NAME, Kind.TEXT, Kind.NUMBER):
                    vertices[token.text if token.kind is Kind.NUMBER else write_vertex(token.text)] = "vertex"
        if is_edge or keyword in ("let", "for", "q", "column", *FAMILIES):
            for token in tokens[1 if keyword in ("let", "for", "column") and not is_edge else cut :]:
                if token.kind is Kind.NAME and not is_reserved(token.text) and token.text not in _JOINERS:
                    symbols[token.text] = "symbol"
    return vertices, symbols


def _statements(text: str) -> Iterator[list[Token]]:
    for line in text.split("\n"):
        position = 0
        while position < len(line):
            statement, position = read_statement(line, position)
            if not statement.at_end():
                yield statement.tokens
