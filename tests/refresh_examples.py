"""Run the example notebooks and save their outputs, and take the manual's pictures anew."""

import io
import re
import tempfile
from pathlib import Path

import nbformat
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from tests.support.browser import command, jupyterlab, notebook
from tests.support.canvas import Hand
from tests.support.notebooks import NOTEBOOKS, ROOT, executed

WIDGET = "application/vnd.jupyter.widget-view+json"
POINTER = [(0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12)]


def save_outputs(path, folder):
    document = executed(nbformat.read(path, 4), folder)
    for cell in document.cells:
        if cell.cell_type == "code":  # progress bars and explorers die with their kernel
            cell.outputs = [output for output in cell.outputs if WIDGET not in output.get("data", {})]
    document.metadata = notebook().metadata
    nbformat.write(document, path)


def screenshot(lab, name, cell, shown, **page_options):
    with lab.open(f"{name}.ipynb", notebook("%load_ext pmg_magic", cell), **page_options) as page:
        command(page, "notebook:run-all-cells")
        page.wait_for_selector(shown)
        page.add_style_tag(content=".jp-cell-toolbar, .jp-Collapser {visibility: hidden}")
        page.locator(".jp-CodeCell").first.click()
        page.locator(".jp-CodeCell").nth(1).screenshot(path=ROOT / "docs" / "images" / f"{name}.png")


def animation(lab):
    """A theta graph drawn from nothing, and then changed. A screenshot has no pointer, so one is drawn in."""
    frames, durations = [], []

    def shoot(pause):
        if pause:
            page.wait_for_timeout(1000)  # for the kernel's answer
        corner, canvas = hand.explorer.bounding_box(), hand.picture.bounding_box()
        frame = Image.open(io.BytesIO(page.screenshot(clip=corner | {"height": 424}))).convert("RGB")
        x, y = canvas["x"] - corner["x"] + hand.at[0], canvas["y"] - corner["y"] + hand.at[1]
        ImageDraw.Draw(frame).polygon([(x + dx, y + dy) for dx, dy in POINTER], "black", "white")
        frames.append(frame)
        durations.append(700 if pause else 60)

    document = notebook("%load_ext pmg_magic", "%pmgraph --interact --per-length")
    with lab.open("animation.ipynb", document, width=1090, height=900) as page:
        command(page, "notebook:run-all-cells")
        hand = Hand(page, shoot)
        # The sliders would be cut in half.
        page.add_style_tag(content=".pmg-explorer .widget-vbox .widget-vbox {opacity: 0}")
        hand.draw_theta()
        expect(hand.row("φ")).to_contain_text("1/27")
        durations[-1] = 1800
        hand.write(hand.edge(1), "a = 2")
        shoot(True)
        x, y = hand.vertex(1)
        hand.drag((x, y), (x - 40, y))
        shoot(True)
        hand.drag(hand.vertex(1), (x + 50, y), hand.vertex(1))
        hand.expect_counts(2, 4)
        shoot(True)
        durations[-1] = 2500
    # One palette for all, so that a frame need hold only what has changed.
    palette = frames[-1].quantize(96)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(
        ROOT / "docs" / "images" / "explorer.gif",
        save_all=True,
        append_images=rest,
        duration=durations,
        loop=0,
    )


def first_cell(page):
    return re.search(r"```python\n(%%pmgraph.*?)\n```", (ROOT / page).read_text("utf-8"), re.DOTALL)[1]


def main():
    with tempfile.TemporaryDirectory() as folder:
        for path in NOTEBOOKS:
            save_outputs(path, folder)
        with jupyterlab(Path(folder)) as lab:
            screenshot(lab, "explorer", first_cell("docs/explorer.md"), ".pmg-vertex")
            animation(lab)


if __name__ == "__main__":
    main()
