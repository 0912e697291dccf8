"""pdflatex sets our exports on an amsart page, with nothing running into the margin."""

import re

import pytest

from pmg_magic import PMGraph, report
from pmg_magic.api.report import results_of
from pmg_magic.render.screen import outputs as screen
from pmg_magic.render.typeset.escaping import latex_text, math_text
from tests.support.typeset import compile_latex

LADDERS = "for n in 2..5; ladder(n, a, b)"
TABLE = {"show": "invariants", "per_length": True}
EXAMPLE_1 = "p -- q : 1/a; p -- s : 1/b; p -- t : 1/c; q -- s : 1/d; q -- t : 1/e; s -- t : 1/f"
EXAMPLE_3 = "p -- p : 3a; p -- s : b; p -- s : 2c; s -- t : d + e; q(p) = 4; q(s, t) = 3"
SECTIONS = "graph,invariants,laplacian,pinv,resistance,divisor,measures,steps,green,bounds"
NAMES = [
    "<b>x</b>", "a_b%", r"\input{x}", "$x$", "=1+1", "[1]", "*#&~^{}|", 'a"b`c--d', "^^M", "αβγ Ωμέγα",
    "Erdős Çınkır", "Łódź Wałęsa", "Nguyễn", "中 Ж 🙂", "W" * 70,
]  # fmt: skip


def assert_fits(folder, reports, endings=("tex",), **arguments):
    body = ""
    for number, result in enumerate(reports):
        for ending in endings:
            result.export(folder / f"part{number}.{ending}")
            body += (
                f"\\noindent\\input{{part{number}.{ending}}}\n\n"
                if ending == "tikz"
                else f"\\input{{part{number}.tex}}\n\n"
            )
        body += "\\clearpage\n"
    log, text = compile_latex(folder, body + arguments.pop("after", ""), **arguments)
    assert not re.findall(r"Overfull.*\n.*|Float too large.*|Missing character.*", log)
    return text


@pytest.mark.parametrize("document_class", ["{amsart}", "[12pt]{amsart}", "{article}"])
def test_the_papers_tables_and_examples(tmp_path, document_class):
    reports = [
        report(LADDERS, show="graph", caption="Sizes", label="tab:sizes"),
        *(report(LADDERS, only=pair, **TABLE) for pair in ("tau,theta", "phi,lambda", "epsilon,Z")),
        report("for n in 5..20 by 5; ladder(n)", **TABLE),
        report("for n in 500, 1000, 5000, 10000, 15000, 20000, 25000; ladder(n)", mode="float", **TABLE),
        report(EXAMPLE_1, label="tab:k4", caption_tex=r"The graph $K_4$"),
        report(EXAMPLE_3),
    ]
    after = r"See \ref{tab:sizes} and \ref{tab:k4}."
    text = assert_fits(tmp_path, reports, ("tex", "tikz"), document_class=document_class, runs=2, after=after)
    assert "See 1 and 7." in text
    assert all(number in text for number in ("355867839869784", "138868882.15"))


def test_every_section(tmp_path):
    reports = [
        report("p -- p : 1; p -- s : 2; p -- s : 1; s -- t : 3; q(t) = 1", show=SECTIONS, minimize="phi"),
        report(EXAMPLE_3, show=SECTIONS),
        report(EXAMPLE_1, show="steps,measures,green"),
        report("for n in 3, 6; ladder(n, 1/7, 0.3)", show=SECTIONS, mode="float"),
        report("theta(pi, sqrt(2), log(3))", show=SECTIONS),
        report("graph leaf; p -- s\ngraph point; vertex p; q(p) = 2", per_length=True),
        report("cycle(3)", show="laplacian", label="eq:L"),
        report("cycle(3)", show="graph"),
    ]
    assert "Step 7" in assert_fits(tmp_path, reports)


def test_a_notebooks_latex_is_also_a_documents(tmp_path):
    """nbconvert pastes these outputs into its PDF."""
    hostile = PMGraph([(NAMES[1], NAMES[2]), (NAMES[1], NAMES[2]), (NAMES[2], NAMES[3])], {NAMES[3]: 1})
    reports = [report(hostile, show=SECTIONS), report(EXAMPLE_1), report("stable_graphs(2)", minimize="tau")]
    sources = [
        bundle.get("text/latex", "") for result in reports for bundle, _ in screen.outputs(results_of(result))
    ]
    _, text = compile_latex(tmp_path, "\n\n".join(sources))
    assert "This is proved" in " ".join(text.split())


def test_every_latin_and_greek_letter_compiles(tmp_path):
    letters = [chr(code) for code in (*range(0x20, 0x250), *range(0x370, 0x400), *range(0x1E00, 0x1F00))]
    log, text = compile_latex(tmp_path, "\n\n".join(f"{latex_text(c)} ${math_text(c)}$" for c in letters))
    assert "Missing character" not in log
    assert "U+00E9" not in text


def test_long_and_wide_results(tmp_path):
    reports = [
        report("complete(5)", generic=True),
        report("for n in 2..9; ladder(n, a, b)"),
        report("ladder(80, a, b)", only="tau"),
        report("for n in 10..130 by 2; ladder(n)", caption="Long", label="tab:long"),
        report("p -- p : 10^5000 + 1", only="tau"),
        report("for n in 3, 4; wheel(n)", digits=200),
        report("ladder(10)", show="pinv"),
        report("cycle(3)", label="tab:last"),
    ]
    assert "longtable" in reports[3].to_latex().splitlines()[0]
    assert "longtable" not in reports[-1].to_latex()
    text = assert_fits(tmp_path, reports, runs=2, after=r"See \ref{tab:long} and \ref{tab:last}.")
    assert "See 4 and 8." in text


def test_the_atlas_of_genus_3(tmp_path):
    result = report("stable_graphs(3)")
    text = assert_fits(tmp_path, [result, report("stable_graphs(2)", per_length=True, minimize="phi")])
    assert all(row.name in text for row in result.rows)
    source = (tmp_path / "part0.tex").read_text("utf-8")
    assert source.count(r"\begin{tikzpicture}") == 42
    assert r"\usepackage{amsmath, booktabs, longtable, tikz}" in source


def test_names_and_captions_stay_text(tmp_path):
    lengths = ["α", "beta_1", "é", "Ω'", "größe", "ж"]
    ring = PMGraph(
        [(u, v, lengths[i % 6]) for i, (u, v) in enumerate(zip(NAMES, NAMES[1:] + NAMES[:1], strict=True))]
    )
    small = PMGraph([(NAMES[1], NAMES[2]), (NAMES[1], NAMES[2]), (NAMES[2], NAMES[2])])
    reports = [
        report(ring, show="invariants,divisor,measures,laplacian", caption=" ".join(NAMES[:-1])),
        report(dict.fromkeys(NAMES, small), only="tau"),
        report(small, show="steps,green"),
    ]
    text = assert_fits(tmp_path, reports, ("tex", "tikz"))
    assert all(name in text for name in ("<b>x</b>", r"\input{x}", "$x$", "=1+1", "[1]", "[U+4E2D]"))
