"""The examples of the README and the manual, run as a reader would run them."""

import doctest
import re
from pathlib import Path

import pytest
import sympy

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
def test_the_readmes_cell_in_a_real_kernel(tmp_path):
    """τ is a twelfth of each circle's length and a quarter of the bridge's."""
    blocks = [
        body for language, _, body in BLOCK.findall(PAGES[0].read_text("utf-8")) if language == "python"
    ]
    cells = [body for body in blocks if body.startswith("%")][:2]
    _, shown, printed = executed(notebook(*cells, "print(_.invariants.tau)"), tmp_path).cells
    assert [output.output_type for output in shown.outputs] == ["display_data"] * 2
    drawing, table = (output.data for output in shown.outputs)
    assert "image/png" in drawing
    assert r"\tau" in table["text/latex"]
    assert sympy.sympify(printed.outputs[0].text) == sympy.sympify("3*a/12 + (b + 2*c)/12 + d/4")
