"""What a sweep, the steps, captions, plots and the user's own columns look like."""

import re
from fractions import Fraction

import numpy as np
import pytest

from pmg_magic import report
from pmg_magic.api.report import results_of
from pmg_magic.core.normalizer import adequate
from pmg_magic.render.drawing.geometry import layout
from pmg_magic.render.drawing.plot_sheet import PlotSeries
from pmg_magic.render.drawing.plot_tikz import plot_tikz
from pmg_magic.render.drawing.subdivision import Subdivision
from pmg_magic.render.screen.outputs import outputs
from pmg_magic.render.sections.plot import plot
from pmg_magic.render.typeset.atoms import symbol, word
from tests.support.descriptions import only_graph
from tests.support.typeset import compile_latex


def shown(text, **options):
    return outputs(results_of(report(text, **options)))


def captions(text, **options):
    return re.findall(r"\\caption\{(.*)\}", report(text, **options).to_latex())


@pytest.mark.parametrize("sweep", ["for n in 2..5; ladder(n, a, b)", "for n in 3..14; wheel(n)"])
def test_the_drawings_of_a_sweep_take_less_than_half_a_laptops_screen(sweep):
    size = shown(sweep, only="tau")[0][1]["image/png"]
    assert size["height"] < 768 / 2
    assert size["width"] <= 900


def test_two_graphs_that_fit_side_by_side_keep_their_full_size():
    (_, one), (_, two) = (shown(text, show="graph")[0] for text in ("ladder(2)", "for n in 2, 3; ladder(n)"))
    assert two["image/png"]["height"] > one["image/png"]["height"]


@pytest.mark.parametrize("sizes", ["200, 300, 400", "3, 200, 300, 400"])
def test_too_large_to_draw_is_said_once(tmp_path, sizes):
    result = report(f"for n in {sizes}; ladder(n)", show="graph", mode="float")
    result.export(tmp_path / "g.tikz", tmp_path / "g.md")
    assert "3 graphs are too large to draw: n = 200 and 2 more." in str(result)
    for text in (str(result), *((tmp_path / name).read_text() for name in ("g.tikz", "g.md"))):
        assert text.count("too large") == 1


def test_the_panels_of_a_table_have_one_width():
    bundle, _ = shown("for n in 2..5; ladder(n, a, b)", show="invariants")[0]
    heads = re.findall(r"\\hline\n(n & .*)\n\\hline", bundle["text/latex"])
    # MathJax puts 1 em between columns.
    widths = [sum(float(em) + 1 for em in re.findall(r"hspace\{(.*?)em", head)) for head in heads]
    assert len(widths) > 2
    assert max(widths) - min(widths) < 0.05


def test_the_steps_draw_the_added_vertices_on_their_edges():
    text = "p -- p : 3; p -- s : 2; s -- p : 4"
    data = only_graph(text)
    drawing = Subdivision(data, adequate(data)).drawing()
    written = [label.words.latex for label in drawing.labels]
    assert sorted(written) == sorted(f"${x}$" for x in [*"111222ps", "m_{1}", "m_{2}", "m_{3}"])
    ends = [(stroke.curve[0, 0], stroke.curve[-1, 3]) for stroke in drawing.strokes]
    p, s, m1, m2, m3 = (dot.centre for dot in drawing.dots)
    assert np.allclose(ends, [(p, m1), (m1, m2), (m2, p), (p, s), (s, m3), (m3, p)])
    assert sum("image/png" in bundle for bundle, _ in shown(text, show="steps")) == 1
    assert r"\begin{tikzpicture}" in report(text, show="steps").to_latex()


def test_captions_name_the_family_the_range_and_the_division():
    assert captions("for n in 2..6; ladder(n)", per_length=True) == [
        r"Invariants of ladder(n) for n = 2, \dots{}, 6, divided by the total length $\ell$."
    ]
    assert captions("p -- s; p -- s; s -- s") == ["Invariants of a pm-graph with 2 vertices and 3 edges."]
    assert captions("theta(); column s = tau", per_length=True)[0].endswith("Not divided: $s$.")
    assert (
        "divided by the total length" in captions("stable_graphs(2)", per_length=True, show="invariants")[0]
    )


def test_indices_are_subscripts_and_never_run_together():
    assert [symbol(name).latex() for name in ("v_1_2", "v_12", "b_3", "p_-1")] == [
        "v_{1,2}", "v_{12}", "b_{3}", "p_{-1}",
    ]  # fmt: skip
    assert word("top_3").html() == "top<sub>3</sub>"
    assert word("Table4").html() == "Table4"
    text = "v[1, 2] -- v[12] : b[1, 2]; v[12] -- top[3] : b[12]; top[3] -- v[1, 2]"
    labels = {label.words.source for label in layout(only_graph(text)).labels}
    assert labels == {"$v_{1,2}$", "$v_{12}$", r"$\mathrm{top}_{3}$", "$b_{1,2}$", "$b_{12}$", "$1$"}
    assert "$v_{1,2}$, $v_{12}$" in report(text, show="laplacian").to_latex()


def test_columns_stand_in_every_table_undivided():
    """A circle of length ℓ has τ = ℓ/12."""
    options = {"show": "invariants", "only": "tau", "per_length": True}
    sweep = "for n in 3, 4; cycle(n); column my_own = 24 tau/(n - 3)"
    assert re.search(r"τ/ℓ +my_own\n.*\n3 +1/12 +–\n.*\n4 +1/12 +8\n", str(report(sweep, **options)))
    assert re.search(r"\nmy_own +6$", str(report("cycle(3); column my_own = 24 tau", **options)))
    atlas = report("stable_graphs(2); column my_own = 2 ell", **options)
    assert "my_own = 2*a\n" in str(atlas)
    assert atlas.to_latex().count(r"\text{my}{\_}\text{own} &= ") == 7
    results = results_of(report(sweep, **options))
    tau, own = plot(results.rows, results.options).lines
    assert (tau.quantity.text(), own.quantity.text()) == ("τ/ℓ", "my_own")
    np.testing.assert_allclose(own.y, [np.nan, 8])


def test_a_column_does_not_pass_for_one_of_our_letters():
    text = str(report("for n in 3, 4; cycle(n); column g = 2 tau", only="tau"))
    assert re.search(r"v +g\(Γ\) +ℓ +τ +g\n", text)


def read_off(source):
    """The ordinates of a one-panel plot's dots, by the labels of its ticks and the note above them."""
    ticks = re.findall(r"anchor=east.* at \(.*,(.*)\) \{\$(.*)\$\}", source)
    (low, first), (high, last) = (map(Fraction, tick) for tick in (ticks[0], ticks[-1]))
    note = re.search(r"base west.*times\}10\^\{(.*?)\}([-+.\d]*)\$", source)
    scale, offset = (Fraction(10) ** int(note[1]), Fraction(note[2] or 0)) if note else (1, 0)
    heights = map(Fraction, re.findall(r"\\fill.* \(.*,(.*)\) circle", source))
    return [float((first + (y - low) / (high - low) * (last - first)) * scale + offset) for y in heights]


@pytest.mark.parametrize(
    "y", [[0.5, 0.25, 2], [-3e40, 1e40, 2e41], [1e-9, 3e-9, 2e-9], [0.0833331, 0.0833332, 0.0833339]]
)
def test_a_tikz_plot_reads_as_its_values(y):
    found = read_off(plot_tikz("n", [PlotSeries(r"\tau", None, [1, 2, 3], y)]))
    assert found == pytest.approx(y, rel=0, abs=np.ptp(y) / 500)


def test_plots_compile_and_fit_the_page(tmp_path):
    sweep = "for n in 3..5; for a in 1, 3.14159; wheel(n, a); column a_b_c = 1/(n - 4); column zero = 0"
    report(sweep, show="plot").export(tmp_path / "plot.tikz", tmp_path / "plot.tex")
    odd = plot_tikz(
        "n", [PlotSeries("Z", "50% $_#", [1, 2], [np.nan, np.nan]), PlotSeries("Z", "b", [1], [1e300])]
    )
    log, text = compile_latex(tmp_path, f"\\noindent\\input{{plot.tikz}}\n\n\\input{{plot.tex}}\n\n{odd}")
    assert not re.findall("Overfull.*|Missing character.*", log)
    assert "Figure 1. Invariants of wheel(n, a)" in text
    assert "50% $" in text
