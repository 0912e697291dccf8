"""What people try: it is accepted, or refused or warned of with a spelling that gives what they meant."""

import re

import pytest

from pmg_magic import PMGraphError, parse, report
from pmg_magic.base.errors import Caution
from pmg_magic.dsl.evaluate import evaluate
from pmg_magic.reports.arguments import build_parser, parse_line, report_options
from pmg_magic.reports.options import Options


def graphs(text):
    return [
        (
            case.parameters,
            tuple(case.data.vertices),
            [*case.data.ends()],
            [*case.data.lengths],
            [*case.data.q],
        )
        for case in evaluate(text)
    ]


def cautions(text):
    return [*dict.fromkeys(n for case in evaluate(text) for n in case.data.notes if isinstance(n, Caution))]


def spellings(message):
    return re.findall("`([^`]+)`", message.partition("rite ")[2])


def options_of(line):
    return Options.checked(report_options(parse_line(line, build_parser(), has_description=False)[0]))


@pytest.mark.parametrize(
    ("tried", "plain"),
    [
        ("for n in 2..10 step 2; cycle(n)", "for n in 2, 4, 6, 8, 10; cycle(n)"),
        ("for n in 6..2 STEP -2; cycle(n)", "for n in 6, 4, 2; cycle(n)"),
        ("let h = 1/2; for a in 1..2 step h; loop -- loop : a", "for a in 1, 3/2, 2; loop -- loop : a"),
        ("for n in 2..2 step -1; let step = 2; cycle(n)", "for n in 2, 3; cycle(n)"),
        ("for m in 1..2, n in m..2; bouquet(m, n)", "for m in 1..2; for n in m..2; bouquet(m, n)"),
        ("for m in 1, 3, n in [1, 2]; bouquet(m, n)", "for m in 1, 3; for n in 1, 2; bouquet(m, n)"),
        ("theta(1.5000 E-5, 1.0000 E40)", "theta(3/200000, 10^40)"),
        ("theta(1.5 E2)", "theta((3/2)*E2)"),
        ("p -- p : 1.5000 E-5; p -- p : 1.5 F-5", "p -- p : 1.5e-5; p -- p : 3F/2 - 5"),
        ("p -- p; genus(p) = 1", "p -- p; q(p) = 1"),
        ("p -- s -- t; q(p)=1, q(s, t)=2", "p -- s -- t; q(p) = 1; q(s) = 2; q(t) = 2"),
        ("let a = 1, b = 2a; theta(a, b)", "theta(1, 2)"),
        ("p -- p : 2ln(2) + ln", 'p -- p : 2log(2) + symbol("ln")'),
    ],
)
def test_what_is_unambiguous_is_accepted(tried, plain):
    assert graphs(tried) == graphs(plain)


@pytest.mark.parametrize(
    ("cell", "slip", "meant"),
    [
        *(
            ("p -- p; {}", slip, "q(p) = 1")
            for slip in ("q_p = 1", "q_{p}=1", "q[p] = 1", "g(p) = 1", "q p = 1")
        ),
        ("p -- s; {}", "q(p) = q(s) = 1", "q(*) = 1"),
        ("p -- s; {}", "q = 1", "q(*) = 1"),
        ("{}", "loop(p, a)", "p -- p : a"),
        ("{}", "loop(p)", "p -- p"),
        ("{}", "loop at p : 2", "p -- p : 2"),
        ("{}", "edge(p, s, 1/2)", "p -- s : 1/2"),
        ("{}", "edge p -- s", "p -- s"),
        *(("{}", f"p {edge} s", "p -- s : 1.5") for edge in ("--1.5--", "-- 3/2 --", "-1.5->", "--[1.5]--")),
        *(("{}", f"p -- s {length}", "p -- s : 2a") for length in ("2a", "= 2a", "length 2a", "[len=2a]")),
        ("{}", "p -- s : 1, s -- t : 2", "p -- s : 1; s -- t : 2"),
        ("for i in 1; {}", "i -- i+1", "1 -- 2"),
        ("for i in 2; {}", "1 -- 2*i + 1 : a + i", "1 -- 5 : a + 2"),
        ("{}", "ladder(n) for n in 2..3", "for n in 2..3; ladder(n)"),
        ("theta(a, b, c); {}", "a + b + c = 1", "let c = 1 - a - b"),
        ("theta(a, b, c); {}", "let a - b + 2c = 1", "let c = 1/2 - a/2 + b/2"),
        ("theta(a, b, c); {}", "a = b + c", "let a = c + b"),
        ("{}", "graph G = complete(4)", "complete(4)"),
        ("{}; q(1) = 1", "graph K 4: complete(4)", "complete(4)"),
        ("{}", "G = complete(4)", "complete(4)"),
        *(
            ("cycle(n); {}", f"for n {values}", "for n in 2, 3, 4")
            for values in ("= 2..4", "from 2 to 4", "in 2 to 4", "= 2:4", "= 2, 3, 4", "in range(2, 5)")
        ),
        ("p -- p : {}", "a x 3", "3a"),
        ("{}", "p -- s x3", "p -- s; p -- s; p -- s"),
        ("{}", "p --3 s", "p -- s : 3"),
        ("{}", "p -- p : 2 ln 2", "p -- p : 2log(2)"),
        ("for i in 2; {}", "i -- 2i", "2 -- 4"),
        ("for i in 2; {}", "(i) -- i+1", "2 -- 3"),
        ("p -- s; {}", "q(p) = 1 and q(s) = 2", "q(p) = 1; q(s) = 2"),
        ("theta(a, b, c); {}", "1 = a + b + c", "let c = 1 - a - b"),
        *(
            ("cycle(n); {}", f"for n in {values}", "for n in 2, 4, 6")
            for values in (
                "2..6 steps 2",
                "2..6, step 2",
                "2..6 step=2",
                "2..6 in steps of 2",
                "2, 4, ..., 6",
            )
        ),
        *(
            ("bouquet(m, n); {}", f"for {loops} in 1..2", "for m in 1..2; for n in 1..2")
            for loops in ("m, n", "m in 1..2 and n", "m in 1..2 for n")
        ),
        ("{}", "for n in 2..3: cycle(n)", "for n in 2, 3; cycle(n)"),
    ],
)
def test_a_refusal_gives_a_mend_that_works_when_pasted(cell, slip, meant):
    with pytest.raises(PMGraphError) as refusal:
        evaluate(cell.format(slip))
    pasted = cell.format(spellings(refusal.value.args[0])[0])
    assert graphs(pasted) == graphs(cell.format(meant))
    assert not cautions(pasted)


@pytest.mark.parametrize(
    ("cell", "options"),
    [
        ("theta()\n--per-length", "--per-length"),
        ("theta() --show pinv --only tau", "--show pinv --only tau"),
        ("p -- p : a --at a=1", "--at a=1"),
        ("p -- p --per-length", "--per-length"),
        ("# a comment\n%%pmgraph --generic\ntheta()", "--generic"),
    ],
)
def test_an_option_in_the_body_is_sent_to_the_first_line(cell, options):
    with pytest.raises(PMGraphError, match=f"first line.*`%%pmgraph {options}`"):
        evaluate(cell)
    assert options_of(options) != Options()


@pytest.mark.parametrize(
    ("tried", "plain"),
    [
        ("--exact", "--mode exact"),
        ("--float", "--mode float"),
        ("--only phi/ell,τ/ℓ", "--only phi,tau --per-length"),
        ("--minimize phi/ell --starts 3", "--minimize phi --starts=3"),
    ],
)
def test_short_options(tried, plain):
    assert options_of(tried) == options_of(plain) != Options()


@pytest.mark.parametrize(
    "tried", ["--latex", "--html", "--csv", "--laplacian", "--phi", "--only phi/ell,tau"]
)
def test_the_mend_of_an_option_is_accepted(tried):
    with pytest.raises(PMGraphError) as refusal:
        options_of(tried)
    mends = spellings(str(refusal.value))
    assert mends
    for mend in mends:
        options_of(mend)


@pytest.mark.parametrize("line", ["--exact --float", "--mode float --exact", "--starts 5"])
def test_options_that_cannot_take_effect_are_refused(line):
    with pytest.raises(PMGraphError, match=r"not allowed with|Add --minimize"):
        options_of(line)


@pytest.mark.parametrize(
    ("cell", "slip", "read", "meant"),
    [
        ("p -- s : {}; p -- s : L_2", "L(1)", "L", "L_1"),
        ("theta({})", "a(2)", "2a", "a_2"),
        ("let b = {}; graph A; theta(b)", "L(2)", "2L", "L_2"),
        ("p -- p : {}", "sqrt2", 'symbol("sqrt2")', "2^(1/2)"),
        ("p -- p : 2{}", "log3", "*log3", "log(3)"),
        ("p -- p : {}", "Pi", 'symbol("Pi")', "π"),
        ("p -- p : {}", "a x3", "a*x3", "3a"),
        ("p -- p : {}", "2x3", "2*x3", "6"),
        ("p -- p : {}", "a x b", "a*x*b", "a*b"),
        ("theta(a, b, {})", "ab", 'symbol("ab")', "a*b"),
        ("for n in 3; 1 -- {} : n", "n", '"n"', "3"),
        ("{}", "a --3-- b", "a -- 3; 3 -- b", "a -- b : 3"),
        ("{}", "1 --3-- 2", "1 -- 3 -- 2", "1 -- 2 : 3"),
        ("{}", "p --a--> s", "p -- a -- s", "p -- s : a"),
        ("{}", "a -3- b", "a -- 3; 3 -- b", "a -- b : 3"),
        ("{}", "a -- 3 -- b", "a -- 3; 3 -- b", "a -- b : 3"),
        ("{}", "a--3--b", "a -- 3; 3 -- b", "a -- b : 3"),
        ("{}; 1 -- 2", "graph G = complete(4)", "graph G", "complete(4)"),
    ],
)
def test_a_likely_misreading_keeps_its_meaning_and_gets_the_other_spelling(cell, slip, read, meant):
    assert graphs(cell.format(slip)) == graphs(cell.format(read))
    (warning,) = cautions(cell.format(slip))
    pasted = cell.format(spellings(warning)[0])
    assert graphs(pasted) == graphs(cell.format(meant))
    assert not cautions(pasted)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("for i in 1..2; v_i -- w", r"v_i is one vertex.*`\(i\)`"),
        ("for i in 1..2; p -- s : L_{i}", "L_i is one symbol"),
        ("let A = 2; theta(a, b)", "Nothing uses `let A`.*Did you mean a"),
        ("let a = 2; graph A; let a = 3; theta(a)", "Nothing uses `let a`"),
        ("let L_1 = 2; theta()", "--at L_1=2"),
        ("a --3-- b", "length"),
        ("p -- s --generic", "first line"),
    ],
)
def test_warnings(cell, words):
    assert re.search(words, " ".join(cautions(cell)))


@pytest.mark.parametrize(
    "cell",
    [
        "1 -- 2 -- 3",
        "1--2--3",
        "1 - 2 - 3",
        "p --s --t",
        "a -- 1 -- b; 1 -- 2",
        'a -- "3" -- b',
        "a -- 3 -- b : 2",
        "a -- 3 -- b; q(3) = 1",
        "ladder(2); a -- 3 -- b",
        "theta(a(b + c), 2(a), a*(2))",
        "theta(x1, x1 x2, 2x + y)",
        "theta(p, i, pi)",
        "theta(m, u, mu)",
        "let sqrt2 = sqrt(2); theta(sqrt2)",
        "for p in 2, 3; p -- s : log(p)",
        "let a = 2; let b = a; graph A; theta(); graph B; theta(b)",
        "let n = 3; for k in 2..n; cycle(k)",
        "let c = 1; stable_graphs(2)",
        "graph theta(a); theta(a)",
        "graph n = 3; 1 -- 2",
        "let v = 1; cycle(3); q((v)) = 1",
    ],
)
def test_ordinary_cells_get_no_warning(cell):
    assert not cautions(cell)


def test_a_let_that_only_a_python_value_uses_is_used():
    assert not parse("let a = 2; let b = $x; theta(b)", {"x": "a + 1"}).notes


def test_a_warning_stays_with_its_graph_and_reaches_the_report():
    result = report("graph A; theta(); graph B; theta(L(1))")
    assert [len(row.graph.notes) for row in result] == [0, 1]
    assert repr(result).startswith("!! Warning: L(1)")
