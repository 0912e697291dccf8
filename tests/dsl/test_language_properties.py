"""Writing and reading back, the shortcuts against the grammar, and arbitrary text."""

import random
from fractions import Fraction

import pytest
import sympy

from pmg_magic.api.graph import PMGraph
from pmg_magic.api.reading import parse
from pmg_magic.base.errors import ExportError, PMGraphError
from pmg_magic.base.limits import limits
from pmg_magic.core.graph.data import data_of
from pmg_magic.dsl.evaluate import evaluate
from pmg_magic.dsl.fast_edges import Shortcuts
from pmg_magic.dsl.grammar import StatementParser
from pmg_magic.dsl.writer import describe, describe_all
from tests.support.descriptions import edges_of, only_graph, q_of, table
from tests.support.random_text import random_description

ODD_TEXT = [
    *[
        "p",
        "q",
        "graph",
        "for",
        "laplacian",
        "vertex",
        "Graph",
        "theta",
        "C",
        "α",
        "p'",
        "p’",
        "v₁",
        "頂",
        "7",
    ],
    *[
        "007",
        "-0",
        "<b>x</b>",
        "a_b%",
        r"\input{x}",
        r"\alpha",
        "$x$",
        "=1+1",
        'a "b"',
        "a;b#c",
        "a -- b",
        " x ",
    ],
    *["“x”", "L_{1}", "e\u0301", "1.5", "*", "- x", "-> x", "x\u200b"],
]
ODD_VERTICES = [*ODD_TEXT, 0, 1, -3, 10**30, (0, 1), 2.5]
a, e, k = sympy.symbols("a e k")
LENGTHS = [1, 1, 2, Fraction(2, 7), 0.1, 1e-9, 10**25, a, 2 * e + 1, a - e, sympy.sqrt(2) / a, sympy.pi]
LENGTHS += map(sympy.Symbol, ["pi", "inf", "x y", "a--b", 'a";#', "lambda", "q", "by"])


def odd_graph(rng):
    vertices = rng.sample(ODD_VERTICES, rng.randint(1, 6))
    ends = [(vertex, rng.choice(vertices[:place])) for place, vertex in enumerate(vertices) if place]
    ends += [rng.choices(vertices, k=2) for _ in range(rng.randint(0, 4))]
    lengths = rng.sample(LENGTHS, 2)
    return PMGraph(
        [(*pair, rng.choice(lengths)) for pair in rng.sample(ends, len(ends))],
        {vertex: rng.choice([0, 1, 1, k, sympy.Symbol("q") * (k + 1)]) for vertex in vertices},
        vertices=vertices if not ends or rng.random() < 0.5 else (),
        positions={vertex: (rng.uniform(-9, 9), 1e-7) for vertex in vertices[: rng.randint(0, 2)]},
        name=rng.choice([None, *ODD_TEXT]),
    )


def as_text(data):
    edges = [(str(u), str(v), length) for u, v, length in edges_of(data)]
    return data.name, [(str(vertex), q) for vertex, q in q_of(data).items()], edges, dict(data.pins)


def test_any_graph_reads_back_with_its_order_name_and_pins():
    rng = random.Random(5)
    for _ in range(400):
        graph = odd_graph(rng)
        text = describe(data_of(graph))
        assert parse(text) == graph, text
        assert as_text(only_graph(text)) == as_text(data_of(graph)), text


@pytest.mark.parametrize(
    "text",
    [
        "graph Example 2\np -- p : 3*a\np -- s -- t -- p\ns -- t : 1/2\n"
        "q(p) = 4\nq(s, t) = k\npin p = (0, 1.5)\n",
        'vertex 2, "x y"\n"x y" -- 2\nq(*) = 1\n',
    ],
)
def test_the_writer_writes_as_a_person_would(text):
    assert describe(only_graph(text)) == text


def test_long_paths_and_lists_are_wrapped():
    data = only_graph("cycle(300); vertex 7; q(*) = 1; q(1) = 0")
    assert max(map(len, describe(data).splitlines())) < 110
    assert as_text(only_graph(describe(data))) == as_text(data)


def test_rows_are_written_as_graphs_named_after_their_values():
    text = describe_all(evaluate("theta; graph C; for a in 1/2, 3; cycle(2, a)"))
    assert table(text) == [(None, {}, 3), ("C, a = 1/2", {}, 1), ("C, a = 3", {}, 6)]


def test_a_line_break_in_a_name_is_not_written():
    with pytest.raises(ExportError, match="line break"):
        describe(data_of(PMGraph([(1, 2, sympy.Symbol("a\nb"))])))


def outcome(text):
    try:
        with limits(edges=2000, rows=50, stable_genus=2):
            return [
                (as_text(case.data), case.parameters) for case in evaluate(text, {"x": 2, "list": [1, 2]})
            ]
    except PMGraphError as error:
        return str(error).partition("\n")[0]


def test_any_text_gives_graphs_or_a_refusal_and_the_shortcuts_change_neither(monkeypatch):
    rng = random.Random(6)
    texts = [random_description(rng) for _ in range(1500)]
    outcomes = list(map(outcome, texts))
    assert 150 < sum(isinstance(result, list) for result in outcomes) < 1350
    monkeypatch.setattr(Shortcuts, "match", lambda *_: None)
    for text, expected in zip(texts, outcomes, strict=True):
        assert outcome(text) == expected, text


@pytest.mark.parametrize("separator", ["\n", "; "])
def test_plain_edges_and_repeated_lengths_bypass_the_grammar(monkeypatch, separator):
    parsed, original = [], StatementParser.parse
    monkeypatch.setattr(StatementParser, "parse", lambda self: parsed.append(self) or original(self))
    edges = (
        f'v{i} -- v{i + 1} : {i + 1}/2{separator}v{i} -- "v{i}" : 2a{separator}q(v{i}) = 1'
        for i in range(5000)
    )
    data = only_graph(separator.join(edges))
    assert (data.lengths.total(), data.genus) == (5000 * 5001 // 4 + 10_000 * a, 10_000)
    assert len(parsed) == 1
