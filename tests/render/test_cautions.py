"""Warnings that the input may mean another graph come first, and look unlike routine notes."""

import pytest

from pmg_magic import families, report
from pmg_magic.api.graph import graph_of
from pmg_magic.api.report import results_of
from pmg_magic.base.errors import caution
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.screen import outputs as screen


@pytest.fixture(scope="module")
def warned():
    data = data_of(families.theta()).noting("Read as usual.", caution("<b>x</b> is *odd*.\nWrite `$y`."))
    return report(graph_of(data), show="invariants")


def test_text_starts_with_the_warning_and_ends_with_the_note(warned):
    lines = repr(warned).splitlines()
    assert lines[:2] == ["!! Warning: <b>x</b> is *odd*.", "!! Write `$y`."]
    assert lines[-1] == "Read as usual."


def test_html_stands_out_without_styles_and_keeps_the_colour_of_the_theme(warned):
    first = screen.outputs(results_of(warned))[0][0]
    assert first["text/html"].startswith("<blockquote")
    assert "<strong>Warning: &lt;b&gt;x" in first["text/html"] and "color:inherit" in first["text/html"]
    assert r"\blacktriangleright" in first["text/latex"]
    page = warned.to_html()
    assert page.index("Warning") < page.index("<table") < page.index("<small>Read as usual.")


def test_latex_has_it_as_a_framed_comment_above_the_table(warned):
    lines = warned.to_latex().splitlines()
    assert lines[1] == lines[3] == "%" * 79
    assert lines[2] == "% Warning: <b>x</b> is *odd*. Write `$y`."


def test_markdown_quotes_it_in_bold(warned, tmp_path):
    warned.export(tmp_path / "a.md")
    first = (tmp_path / "a.md").read_text().split("\n\n")[1]
    assert first == r"> **Warning: \<b\>x\</b\> is \*odd\*. Write \`\$y\`.**"
