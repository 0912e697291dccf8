"""What a user sees in JupyterLab. Set PMG_SCREENSHOTS to a folder to keep pictures of it."""

import re
import subprocess

import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter, LatexExporter

from tests.support.browser import PATIENCE_MS, command, jupyterlab, keep_picture, notebook
from tests.support.tools import require

pytestmark = pytest.mark.front_end

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=PATIENCE_MS)

#: Each cell, with the number of pictures that it must show.
CELLS = {
    "%load_ext pmg_magic": 0,
    "%%pmgraph\np -- p : 3a; p -- s : b; p -- s : 2c; p -- t : d; s -- u : e; q(*) = 3; q(p) = 1": 1,
    "%%pmgraph --per-length --show invariants\nfor n in 2..5\nladder(n, a, b)": 0,
    "%%pmgraph --show graph,steps\ntheta(1, 2, 3)": 2,  # the graph, and in step 1 the one with m₁ and m₂
    "%%pmgraph --show measures,green,bounds\ncomplete(4, 1/6)\nq(1) = 1": 2,
    "%%pmgraph --show invariants --generic\ncomplete(6)": 0,
    '%%pmgraph --show divisor\ngraph "<b>x</b> $x$ a_b% {"\n"\\input{x}" -- "é&#" : α\nq(*) = 1': 0,
    "%%pmgraph --per-length --show plot\nfor n in 2..20\nladder(n)": 1,
    "%%pmgraph --only phi,epsilon\nstable_graphs(2)": 7,
    "from pmg_magic import families\nfamilies.petersen()": 1,
    "families.theta().invariants()": 0,
    "families.dumbbell('a', 'b', 'c').admissible_measure()": 0,
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as lab:
        yield lab


@pytest.fixture(scope="module")
def executed():
    return NotebookClient(notebook(*CELLS)).execute()


def check_outputs(page, name):
    areas = page.locator(".jp-CodeCell .jp-OutputArea")
    expect(areas.nth(len(CELLS) - 1).locator("mjx-container").first).to_be_visible()
    for formula in page.locator(".jp-RenderedLatex").all():
        expect(formula.locator("mjx-container").first).to_be_visible()
    assert page.locator("mjx-merror, [data-mjx-error], [data-mime-type$='stderr']").count() == 0
    assert page.locator(".jp-OutputArea mjx-mtext[style*='red']").count() == 0  # an unknown command
    assert "<b>x</b> $x$ a_b% {" in "".join(areas.all_inner_texts())
    for index, (cell, pictures) in enumerate(list(CELLS.items())[1:], 1):
        area = areas.nth(index)
        keep_picture(area, f"{name}-{index:02}")
        assert not re.search(r"\$\$|\\(frac|dfrac|begin|tau|text)", area.inner_text()), cell
        loaded = area.locator("img").evaluate_all("images => images.map(image => image.naturalWidth > 0)")
        assert loaded == [True] * pictures, cell


@pytest.mark.parametrize("theme", ["Light", "Dark"])
def test_cells_are_typeset(lab, theme):
    with lab.open(f"{theme}.ipynb", notebook(*CELLS), theme, height=9000) as page:
        command(page, "notebook:run-all-cells")
        check_outputs(page, theme.lower())
        colours = "element => getComputedStyle(element).color.match(/[0-9.]+/g).slice(0, 3).map(Number)"
        for ink in (page.locator("mjx-container").first, page.locator(".jp-RenderedHTML td").last):
            assert all((channel > 180) == (theme == "Dark") for channel in ink.evaluate(colours))


def test_a_saved_notebook_that_is_not_trusted(lab, executed):
    with lab.open("untrusted.ipynb", executed, height=9000) as page:
        assert not page.evaluate("jupyterapp.shell.currentWidget.model.cells.get(1).trusted")
        check_outputs(page, "untrusted")


def test_an_error_has_no_traceback_and_stops_the_run(lab):
    cells = "%load_ext pmg_magic", "%%pmgraph\np -- s : 1,5", "print('ran')"
    with lab.open("error.ipynb", notebook(*cells), height=600) as page:
        page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")
        output = page.locator(".jp-OutputArea-output")
        expect(output).to_contain_text("write 1.5")
        expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
        keep_picture(page, "error")
        assert output.count() == 1
        assert "Traceback" not in output.inner_text()


def test_nbconvert_html(executed):
    page, _ = HTMLExporter().from_notebook_node(executed)
    outputs = "".join(
        re.findall(r'class="jp-OutputArea .*?(?=class="jp-Cell jp-CodeCell|$)', page, re.DOTALL)
    )
    assert outputs.count("data:image/png") == sum(CELLS.values())
    assert r"\varphi" in outputs
    assert "<b>x</b>" not in outputs


def test_nbconvert_latex_compiles(executed, tmp_path):
    require("pandoc")
    source, resources = LatexExporter(exclude_input=True).from_notebook_node(executed)
    for name, content in {**resources["outputs"], "notebook.tex": source.encode()}.items():
        (tmp_path / name).write_bytes(content)
    arguments = [require("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "notebook.tex"]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert r"\varphi" in source
