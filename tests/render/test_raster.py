"""The screen's pictures and the stored letters, against what matplotlib makes of the same."""

import io
import random

import matplotlib
import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import center_of_mass, uniform_filter

from pmg_magic import families, parse
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.drawing import figure
from pmg_magic.render.drawing.geometry import layout, lettering
from pmg_magic.render.drawing.grid import grid
from pmg_magic.render.drawing.inks import SCREEN
from pmg_magic.render.drawing.letters import plainly_set
from pmg_magic.render.drawing.model import Box, Dot, Drawing
from pmg_magic.render.drawing.raster import coverage, screen_png
from pmg_magic.render.drawing.shading import shading_for
from pmg_magic.render.drawing.words import CLOSE
from tests.refresh_letters import PIECES, by_mathtext

MIXED = parse('p -- p : 3a; p -- s : b + 2; p -- s : L_12; s -- "Šá" : sqrt(2); "Šá" -- p : a/2; q(s) = 3')
DUMBBELL = data_of(families.dumbbell(1, 2, 3))
DRAWINGS = {
    "formulas": lambda: [layout(data_of(MIXED))],
    "dashes and arrows": lambda: [layout(data_of(families.hexagonal_torus(3, 2)))],
    "colours": lambda: [layout(DUMBBELL, shading=shading_for(DUMBBELL, "canonical"))],
    "rings": lambda: [layout(data_of(parse("p -- s; p -- s; q(p) = 1; q(s) = 2")), small=True)] * 2,
    "letters": lambda: [lettering([f"${' '.join(PIECES[:62])}$", r"$\alpha \neq \ell \cdots$"])],
}


def on_white(content):
    picture = Image.open(io.BytesIO(content))
    return np.array(Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture))[..., :3] / 255


@pytest.mark.parametrize("name", DRAWINGS)
def test_the_screen_shows_what_matplotlib_would_paint(name):
    drawings = DRAWINGS[name]()
    titles = [name] * len(drawings)
    ours = figure.image(drawings, titles, "png", screen=True)
    with figure.own_settings():
        theirs = figure.saved(figure.figure_of(*grid(drawings, titles, True), SCREEN), "png", screen=True)
    assert ours[1:] == theirs[1:]
    one, other = on_white(ours.content), on_white(theirs.content)
    assert abs(uniform_filter(one - other, (2, 2, 1))).max() < 0.2
    assert (1 - one).sum() == pytest.approx((1 - other).sum(), rel=0.03)


def test_a_lone_dot_is_where_it_belongs():
    """matplotlib would move it to the middle of a pixel."""
    box = Box(0, 0, 10, 10)
    drawing = Drawing(np.zeros((1, 2)), [], [Dot(3.3 + 4.1j, 2)], [], box)
    ink = np.array(Image.open(io.BytesIO(screen_png([(drawing, 0j)], [], box, 3))))[..., 3] / 255
    assert np.add(center_of_mass(ink), 0.5) == pytest.approx((30 - 3 * 4.1, 3 * 3.3), abs=0.02)
    assert ink.sum() == pytest.approx(np.pi * 6**2, rel=0.01)


def test_coverage_adds_up_to_the_area():
    rng = np.random.default_rng(1)
    for _ in range(50):
        corners = 40 * rng.random(6).view(complex)
        area = abs(((corners[1] - corners[0]).conjugate() * (corners[2] - corners[0])).imag) / 2
        covered = coverage(corners, np.roll(corners, -1))
        assert covered.sum() == pytest.approx(area, abs=0.5)
        assert covered[:, -1].max() < 1


@pytest.mark.skipif(matplotlib.__version_info__ < (3, 11), reason="mathtext's spacing changed in 3.11")
def test_stored_letters_stand_where_mathtext_puts_them():
    rng = random.Random(1)
    sources = [*PIECES[:62], "1/2", "3.14159", "a + 2 b", "v_{1,20}", "2 f_{1}", PIECES[-1] + "k + 1"]
    sources += ["".join(rng.choices(PIECES[:62], k=4)) + rng.choice(["", "v_{7}"]) for _ in range(40)]
    sentences = ["the quick brown fox jumps over a lazy dog $2 a$", r"lengths not shown$\,$"]
    for source in [*(f"${source}$" for source in sources), *sentences]:
        (points, codes), (expected, expected_codes) = plainly_set(source), by_mathtext(source)
        assert codes.tolist() == expected_codes.tolist()
        shifts = (points - expected)[codes != CLOSE]
        assert abs(shifts - shifts[0]).max() < 0.01 and abs(shifts[0]) < 0.011, source  # of an em


@pytest.mark.parametrize(
    "source",
    [
        "$a^{2}$",
        r"$\alpha$",
        "$-1$",
        "$+1$",
        "$a_{i}$",
        "$2_{1}$",
        "$a_{1} b$",
        "$a.b$",
        "$é$",
        "$$",
        r"$\,$",
        "All $1$",
    ],
)
def test_anything_else_is_left_to_mathtext(source):
    assert plainly_set(source) is None
