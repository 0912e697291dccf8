"""Thumbnails in tables, and ready-made pictures, in every writer."""

import re

from flint import fmpq

from pmg_magic.render.drawing.figure import image
from pmg_magic.render.drawing.geometry import layout
from pmg_magic.render.drawing.tikz import tikz
from pmg_magic.render.screen.outputs import bundle_of
from pmg_magic.render.sections.tables import Line, value_table
from pmg_magic.render.typeset.atoms import Words, integer, symbol
from pmg_magic.render.typeset.document import PAPER_WIDTH, Illustration, Page, Thumbnail
from pmg_magic.render.writers import html, latex, markdown, text
from tests.support.descriptions import only_graph
from tests.support.typeset import compile_latex

THETA = only_graph("u -- v : 2; u -- v : 3; u -- v : 4")


def table_by_prime(primes):
    lines = [Line([integer(p)], [Thumbnail(THETA), Words("I{2-3-4}"), fmpq(1, p)]) for p in primes]
    lines.append(Line([integer(2)], [], "Not semistable."))
    heads = [symbol("p"), Words("graph"), Words("type"), symbol("phi")]
    return value_table(Page(PAPER_WIDTH), (), heads, lines, ["By prime."])


class Sketch:
    def image(self, format, screen):
        return image([layout(THETA)], None, format, screen)

    def tikz(self):
        return tikz(layout(THETA))

    def text(self):
        return "((* *)  <b>)\n  ^"


def test_a_thumbnail_is_a_picture_where_there_are_pictures_and_words_elsewhere():
    table = table_by_prime([3, 5])
    bundle = bundle_of([table_by_prime([3, 5])])
    assert bundle["text/html"].count('<img src="data:image/png') == 2
    assert re.search(r"3 +u -- v : 2; u -- v : 3; +I\{2-3-4\} +1/3\n +u -- v : 4", bundle["text/plain"])
    assert markdown.write([table]).replace("\\", "").count("u -- v : 2; u -- v : 3; u -- v : 4") == 2


def test_tables_with_thumbnails_fit_their_pages(tmp_path):
    blocks = [table_by_prime([3, 5]), table_by_prime(range(3, 15)), Illustration(Sketch())]
    source = latex.write(blocks, None, None)
    assert source.count(r"\begin{tikzpicture}") == 15
    log, _ = compile_latex(tmp_path, source)
    assert not re.findall("Overfull|Float too large", log)


def test_an_illustration_keeps_its_text():
    block = Illustration(Sketch())
    assert text.write([block]) == "((* *)  <b>)\n  ^"
    assert markdown.write([block]) == "    ((* *)  <b>)\n      ^\n"
    assert 'alt="((* *)  &lt;b&gt;)' in html.write([block], 40, screen=False)
