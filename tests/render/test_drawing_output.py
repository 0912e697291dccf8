"""Drawings and plots as files: from matplotlib, and through pdflatex."""

import io
import os
import subprocess
import sys
import warnings

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imread

from pmg_magic import PMGraph, PMGraphError, families, report, stable_graphs
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.drawing.figure import image
from pmg_magic.render.drawing.geometry import layout
from pmg_magic.render.drawing.inks import SCREEN, SERIES
from pmg_magic.render.drawing.plot import PlotSeries, plot_image
from pmg_magic.render.drawing.shading import shading_for
from pmg_magic.render.drawing.tikz import tikz
from tests.render.test_drawing import EXAMPLE, drawn
from tests.support.tools import require

NAMES = ["$x$", r"\input{x}", "<b>x</b>", "a_b%", "=1+1", "中", "Šárka", "α", "$", "_", "x  y"]
AWKWARD = [PMGraph([(name, "p", "a"), (name, "p", "b")]) for name in NAMES]
SWEEP = [PlotSeries(r"\tau", legend, [2, 3, 4], [0.5, 0.25, k]) for k, legend in enumerate(NAMES)]


def pixels(content):
    return imread(io.BytesIO(content))


def compiled(folder, body):
    source = r"\documentclass{amsart}\usepackage{tikz}\begin{document}\thispagestyle{empty}%s\end{document}"
    (folder / "page.tex").write_text(source % body, encoding="ascii")
    command = [require("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert run.returncode == 0, run.stdout[-1500:]
    return (folder / "page.log").read_text(errors="replace")


def test_tikz_compiles_within_the_page(tmp_path):
    dumbbell = data_of(families.dumbbell(1, 2, 3))
    wide = [families.ladder(12, "a + b", "2c"), families.hexagonal_torus(5, 3), families.ladder(5000)]
    drawings = [
        *map(drawn, [EXAMPLE, *AWKWARD, *wide]),
        *(drawn(graph, small=True) for graph in stable_graphs(3)),
        *(layout(dumbbell, shading=shading_for(dumbbell, what)) for what in ("canonical", "green")),
    ]
    log = compiled(tmp_path, "\n\n".join(r"\noindent" + tikz(drawing) for drawing in drawings))
    assert "Overfull" not in log and "Missing character" not in log and "Font Warning" not in log


def test_tikz_and_matplotlib_put_their_ink_in_the_same_places(tmp_path):
    from scipy.ndimage import distance_transform_edt

    drawing = drawn(EXAMPLE)
    compiled(tmp_path, tikz(drawing))
    subprocess.run(
        [require("pdftoppm"), "-r", "301", "-png", "-singlefile", "page.pdf", "page"],
        cwd=tmp_path,
        check=True,
    )
    masks = []
    for content in ((tmp_path / "page.png").read_bytes(), image([drawing], None, "png", False).content):
        ink = np.argwhere(pixels(content)[..., 0] < 0.6)
        mask = np.zeros((600, 1600), dtype=bool)
        mask[tuple((ink - ink.min(0)).T)] = True
        masks.append(mask)
    for one, other in (masks, masks[::-1]):
        assert distance_transform_edt(~one)[other].max() * 72 / 300 < 3  # points


@pytest.mark.parametrize("format", ["png", "svg", "pdf"])
def test_names_and_titles_raise_no_warning(format, caplog):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert image([drawn(graph) for graph in AWKWARD], NAMES, format, False).content
        assert plot_image("n", SWEEP, format, False).content
    assert not [record for record in caplog.records if record.levelname == "WARNING"]


@pytest.mark.parametrize("name", NAMES[:5])
def test_a_name_stays_text_on_axes(name):
    ax = PMGraph([(name, "p")]).draw()
    (text,) = (text for text in ax.texts if text.get_text() == name)
    assert not text.get_parse_math() and not text.get_usetex()


def test_the_screen_gets_a_clear_picture_at_twice_its_size():
    picture = image([drawn(EXAMPLE)], None, "png", True)
    rgba = pixels(picture.content)
    assert rgba.shape[:2] == pytest.approx((2 * picture.height, 2 * picture.width), abs=2)
    assert not rgba[[0, -1], :, 3].any() and not rgba[:, [0, -1], 3].any() and rgba[..., 3].max() == 1


def test_paper_gets_black_ink():
    rgb = pixels(image([drawn(EXAMPLE)], None, "png", False).content)[..., :3]
    assert np.ptp(rgb, axis=2).max() == 0 and rgb.min() == 0


@pytest.mark.parametrize("ink", [*SCREEN.values(), *SERIES])
def test_screen_colours_stand_out_on_white_and_on_dark(ink):
    def luminance(colour):  # as WCAG defines it, plus its allowance for glare
        linear = [((c / 255 + 0.055) / 1.055) ** 2.4 for c in bytes.fromhex(colour[1:])]
        return np.dot(linear, [0.2126, 0.7152, 0.0722]) + 0.05

    assert min(luminance("#ffffff") / luminance(ink), luminance(ink) / luminance("#111111")) > 3


_DIGESTS = """
import hashlib, sys
from pmg_magic import PMGraph, families
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.drawing import figure, geometry, plot, tikz

k4 = PMGraph([(u, v, u + v) for u in "pstw" for v in "pstw" if u < v] + [("p", "p")])
drawings = [geometry.layout(data_of(graph)) for graph in (k4, families.theta())]
figure.image(drawings, None, "png", True)
print({"scipy", "networkx", "matplotlib.pyplot"} & set(sys.modules))
tangle = PMGraph([(f"v{i}", f"v{(i + step) % 8}") for i in range(8) for step in (1, 2)])
drawings.append(geometry.layout(data_of(tangle)))
print(*map(tikz.tikz, drawings))
for format in ("png", "svg", "pdf"):
    sweep = plot.plot_image("n", [plot.PlotSeries("Z", None, [1, 2], [3, 5])], format, False)
    print(hashlib.sha256(figure.image(drawings, None, format, False).content + sweep.content).hexdigest())
"""


def test_every_process_gives_the_same_bytes_and_small_graphs_need_no_heavy_import():
    first, second = (
        subprocess.check_output([sys.executable, "-c", _DIGESTS], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert first == second
    assert first.startswith(b"set()")


def test_the_users_style_changes_nothing():
    def pictures():
        return image([drawn(EXAMPLE)], None, "png", True), plot_image("n", SWEEP[:1], "png", True)

    before = pictures()
    style = {"text.usetex": True, "savefig.bbox": "tight", "axes.grid": True, "figure.autolayout": True}
    with matplotlib.rc_context(style):
        assert pictures() == before


@pytest.mark.parametrize("inches", [1.5, 9])
def test_labels_keep_apart_on_axes_of_any_size(inches):
    figure = Figure(figsize=(inches, inches), dpi=300)  # matplotlib rounds a box out to whole pixels
    ax = figure.add_subplot()
    assert EXAMPLE.draw(ax) is ax
    FigureCanvasAgg(figure).draw()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) == 10
    for text, box, label in zip(ax.texts, boxes, drawn(EXAMPLE).labels, strict=True):
        (left, _), (right, _) = ax.transData.inverted().transform(box.get_points())
        assert right - left == pytest.approx(label.box.width, abs=3), text


def test_a_notebook_shows_a_drawing_exactly_once():
    import nbclient
    import nbformat

    cells = [
        "from pmg_magic import families; g = families.theta(); g.draw()",
        "ax = g.draw()",
        "import matplotlib.pyplot as plt; g.draw(plt.subplots()[1]);",
        "ax = g.draw(); ax.set_title('θ'); ax.figure",
        "1 + 1",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    nbclient.NotebookClient(notebook, timeout=120).execute()
    counts = [
        sum("image/png" in output.get("data", {}) for output in cell.outputs) for cell in notebook.cells
    ]
    assert counts == [1, 1, 1, 1, 0]


def test_a_plot_has_a_panel_for_each_invariant_and_fits_a_page():
    series = [PlotSeries(name, None, [3, 1, 2], [1, np.nan, 1]) for name in "abcdef"]
    one, six = (plot_image("n", lines, "svg", False, marker_x=2) for lines in (series[:1], series))
    assert [picture.content.count(b'id="axes_') for picture in (one, six)] == [1, 6]
    assert pixels(plot_image("n", series, "png", False).content).shape[1] * 72 / 300 <= 360


def test_an_empty_plot_is_refused():
    with pytest.raises(PMGraphError, match="nothing to plot"):
        plot_image("n", [], "png", True)


def test_a_typed_decimal_is_drawn_as_a_decimal():
    tikz = report("theta(3.14159, 5/2, 1/100)", show="graph").to_latex()
    assert "3.14159" in tikz and "5/2" in tikz and "1/100" in tikz
