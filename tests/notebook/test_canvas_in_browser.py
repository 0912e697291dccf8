"""The explorer under a real mouse and keyboard. Set PMG_SCREENSHOTS to a folder to keep pictures of it.

JupyterLab 4 cannot draw ipywidgets 7, so under that version the tests use the classic notebook.
"""

import re
from contextlib import contextmanager
from importlib.metadata import version

import pytest

from tests.support.browser import command, jupyterlab, keep_picture, notebook

pytestmark = pytest.mark.front_end

expect = pytest.importorskip("playwright.sync_api").expect
Hand = pytest.importorskip("tests.support.canvas").Hand

IS_CLASSIC = version("ipywidgets").startswith("7.")
WIDTH, HEIGHT = 1366, 768
EPSILON = "[εϵ]"


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as lab:
        yield lab


@contextmanager
def running(lab, name, *cells, theme="Light"):
    document = notebook("%load_ext pmg_magic", *cells)
    if IS_CLASSIC:
        with lab.open_classic(f"{name}.ipynb", document, WIDTH, HEIGHT) as page:
            yield page
    else:
        with lab.open(f"{name}.ipynb", document, theme, WIDTH, HEIGHT) as page:
            page.evaluate("jupyterapp.shell.expandLeft()")
            command(page, "notebook:run-all-cells")
            yield page


def button(page, name):
    return page.locator(".pmg-explorer").get_by_role("button", name=name)


def test_a_theta_graph_drawn_from_nothing(lab):
    with running(lab, "blank", "%pmgraph --interact") as page:
        errors = []
        page.on("pageerror", lambda error: errors.append(error.stack))
        hand, keys = Hand(page), page.keyboard
        expect(hand.explorer).to_contain_text("There is no graph yet")
        keep_picture(page, "canvas-blank")
        hand.draw_theta()
        hand.explorer.get_by_label("per length").check()
        expect(hand.row("φ")).to_contain_text("1/27")
        keep_picture(page, "canvas-theta")
        drawing, table = hand.picture.bounding_box(), hand.explorer.locator("table").bounding_box()
        assert drawing["x"] + drawing["width"] <= table["x"] < table["x"] + table["width"] <= WIDTH
        assert 0 < table["y"] < drawing["y"] + drawing["height"] < table["y"] + table["height"] < HEIGHT - 25

        hand.glide(hand.edge(0))
        expect(page.locator(".pmg-tip")).to_contain_text("resistance r(v₁, v₂) = 1/3canonical density = 2/3")

        # A loop, and then each key. A notebook would act on d d, a, b, x, m and z.
        x, y = hand.vertex(0)
        hand.drag((x, y), (x - 70, y), (x, y))
        hand.expect_counts(2, 4)
        keys.type("ddabxmz")
        for key, vertices, edges in ("Alt+s", 3, 5), ("Alt+c", 2, 4), ("Delete", 2, 3):
            hand.click(hand.edge(3))
            keys.press(key)
            hand.expect_counts(vertices, edges)
        keys.press("Control+z")
        hand.expect_counts(2, 4)
        keys.press("Control+Shift+z")
        hand.expect_counts(2, 3)
        button(page, "Undo").click()
        hand.expect_counts(2, 4)
        keys.press("Control+y")
        hand.expect_counts(2, 3)
        assert page.locator(".code_cell" if IS_CLASSIC else ".jp-CodeCell").count() == 2

        hand.click((40, 40))
        expect(hand.explorer).to_contain_text("no path joins v₁ to v₃")
        expect(hand.explorer.locator("table")).to_have_count(0)
        keep_picture(page, "canvas-half-drawn")
        hand.drag(hand.vertex(2), hand.vertex(0))
        expect(hand.explorer).to_contain_text("K is not effective")
        keep_picture(page, "canvas-leaf")
        hand.write(hand.vertex(2), "1")
        expect(hand.row("φ")).to_be_visible()
        assert [error for error in errors if "blob:" in error] == []


@pytest.mark.parametrize("theme", ["Light"] if IS_CLASSIC else ["Light", "Dark"])
def test_values_by_slider_and_in_place(lab, theme):
    """On theta(a, b, c), ε = (a + b + c + abc/(ab + ac + bc))/6; on two loops it is a sixth of the length."""
    name = "<img src=x>"
    cell = f'%%pmgraph --interact\np -- "{name}" : a; p -- "{name}" : b; p -- "{name}" : c'
    with running(lab, theme, cell, theme=theme) as page:
        hand, still = Hand(page), page.locator("[class^='pmg-still']")
        explorer, epsilon = hand.explorer, hand.row(EPSILON)
        expect(epsilon).to_contain_text("0.555556")
        expect(still).to_be_hidden()
        expect(hand.picture.locator("text")).to_have_text(["a = 1", "b = 1", "c = 1", "p", name])
        assert page.locator(".pmg-canvas img").count() == 0
        ink = hand.vertices.first.locator(".pmg-dot").evaluate("dot => getComputedStyle(dot).fill")
        assert (int(re.findall(r"\d+", ink)[0]) > 150) == (theme == "Dark")

        explorer.locator(".noUi-handle, .ui-slider-handle").first.hover()
        page.mouse.down()
        page.mouse.move(WIDTH - 100, HEIGHT / 2, steps=8)
        page.mouse.up()
        expect(epsilon).to_contain_text("1.24242")  # a = 5
        hand.write(hand.edge(1), "1/2")
        expect(epsilon).to_contain_text("1.13542")
        expect(hand.picture).to_contain_text("a = 5b = 1/2")
        hand.write(hand.edge(1), "0")
        expect(explorer).to_contain_text("lengths must be positive")
        expect(epsilon).to_contain_text("1.13542")

        explorer.get_by_label("overlay").select_option(index=1)
        expect(page.locator(".pmg-legend")).to_be_visible()
        hand.click(hand.edge(0))
        keep_picture(page, f"canvas-typing-{theme.lower()}")
        button(page, "Contract").click()
        expect(epsilon).to_contain_text("0.25")
        button(page, "Undo").click()
        expect(epsilon).to_contain_text("1.13542")

        button(page, "As a cell").click()
        expect(explorer.locator("textarea")).to_have_value(re.compile(r"pin p = \(0, 0\)"))
        before, (x, y) = explorer.locator("textarea").input_value(), hand.vertex(0)
        hand.glide((x, y))
        page.mouse.down()
        hand.glide((x + 30, y - 40))
        assert hand.vertex(0) == pytest.approx((x + 30, y - 40), abs=1)
        assert explorer.locator("textarea").input_value() == before
        page.mouse.up()
        expect(explorer.locator("textarea")).to_have_value(re.compile(r"pin p = \(0\.\d+, 0\.\d+\)"))
        assert hand.vertex(0) == pytest.approx((x + 30, y - 40), abs=2)
        keep_picture(page, f"canvas-{theme.lower()}")
        expect(still).to_contain_text("1.13542")
        if IS_CLASSIC:
            return
        with page.expect_response(
            lambda response: response.request.method == "PUT" and ".ipynb" in response.url
        ):
            page.keyboard.press("Control+s")
    with lab.open(f"{theme}.ipynb", theme=theme, height=1200) as page:
        expect(page.locator(".jp-RenderedHTML img")).to_be_visible()
        expect(page.locator(".jp-RenderedHTML", has_text="1.13542")).to_be_visible()
        keep_picture(page, f"canvas-reopened-{theme.lower()}")


def test_the_rest_works_where_the_canvas_does_not_load(lab):
    """As in a page that was opened before anywidget was installed."""
    broken = """from traitlets import Unicode
from pmg_magic.notebook.explorer import panel
class Broken(panel.Canvas):
    _model_module = Unicode("absent").tag(sync=True)
panel.Canvas = Broken"""
    with running(lab, "broken", broken, "%pmgraph --interact theta(1, 2, 3)") as page:
        explorer = page.locator(".pmg-explorer")
        expect(explorer.locator("img").first).to_be_visible()
        explorer.get_by_label("choose").select_option(index=1)
        button(page, "Contract").click()
        expect(explorer.locator("tr", has_text=re.compile(rf"^\s*{EPSILON}"))).to_contain_text("5/6")
        keep_picture(page, "canvas-broken")
