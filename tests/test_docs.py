"""The examples of the README and the manual, run as a reader would run them."""

import doctest
import itertools
import re
from pathlib import Path

import pytest

from tests.support.browser import notebook
from tests.support.notebooks import ROOT, executed

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if "```python" in p.read_text("utf-8")], ids=lambda page: page.name
)
def test_examples(shell, page):
    shell.run_cell("from pmg_magic import *").raise_error()
    for language, title, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).write_text(body, encoding="utf-8")
        elif language == "python" and body.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(body, shell.user_ns, page.name, str(page), 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert runner.run(test, clear_globs=False).failed == 0
            shell.user_ns.update(test.globs)
        elif language == "python":
            shell.run_cell(body).raise_error()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_every_page_is_listed(page):
    for target in re.findall(r"\]\((?!http)([^)#]+)", BLOCK.sub("", page.read_text(encoding="utf-8"))):
        assert (page.parent / target).exists(), target
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8")


@pytest.mark.front_end
def test_the_readmes_cells_give_its_results_in_a_real_kernel(tmp_path):
    text = PAGES[0].read_text("utf-8")
    cells = [body for _, _, body in BLOCK.findall(text) if body.startswith("%%pmgraph")]
    questions = [
        "_.invariants.tau",
        "[row.parameters['p'] for row in _], _.sums.phi",
        "_.closed_form.lambda_.factor()",
        "_.proof.holds, 'every pm-graph of genus 3' in repr(_)",
    ]
    pairs = zip(cells, (f"print({question})" for question in questions), strict=True)
    _, *ran = executed(notebook("%load_ext pmg_magic", *itertools.chain(*pairs)), tmp_path).cells
    drawing, table = (output.data for output in ran[0].outputs)
    assert "image/png" in drawing and r"\tau" in table["text/latex"]
    assert ["".join(output.text for output in cell.outputs).strip() for cell in ran[1::2]] == [
        "a/4 + b/4",
        "[3, 83] log(3)/12 + log(83)/12",
        "n*(n - 1)*(n + 4)/(12*(2*n - 1))",
        "True True",
    ]
    for result in ("(a + b)/4", "log(3)/12 + log(83)/12", "n(n − 1)(n + 4)/(12(2n − 1))", "of genus 3"):
        assert result in text
