"""Write pmg_magic/render/drawing/letters.json from matplotlib's mathtext: python -m tests.refresh_letters"""

import json
import string

import numpy as np
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from pmg_magic.render.drawing import letters
from pmg_magic.render.drawing.words import font_for

PIECES = [*string.ascii_letters, *string.digits, *"/.,+", r"\mathbf{q}\hspace{0.1}=\hspace{0.1}"]
IN_WORDS = [f"${letter}$" for letter in string.ascii_lowercase + " "]
NOTICE = (
    "Outlines from cmr10, cmmi10 and cmb10 of the BaKoMa Fonts Collection, as matplotlib ships them. "
    "Copyright (C) 1994, 1995, Basil K. Malyshev. All Rights Reserved. Permission to modify and distribute "
    "modified fonts for any purpose is hereby granted without fee, provided that the copyright notice, "
    "author statement, this permission notice and location of original fonts "
    "(http://www.ctan.org/tex-archive/fonts/cm/ps-type1/bakoma) appear in all copies of modified fonts and "
    "related documentation. Author: Basil K. Malyshev, Institute for High Energy Physics, Protvino, Russia."
)


def by_mathtext(source):
    """The points and codes of a formula of size 1."""
    vertices, codes = text_to_path.get_text_path(font_for("", has_math=True), source, ismath=True)
    return np.array(vertices) @ [1, 1j] / text_to_path.FONT_SCALE, np.array(codes)


def piece_of(source):
    """It is set between two zeros, which show its baseline and how far it advances."""
    pair, _ = by_mathtext("$00$")
    zero = len(pair) // 2
    points, codes = by_mathtext(f"$0{source}0$")
    origin = points[0] + pair[zero] - pair[0] - _origin_to_first_point()
    own = np.where(codes == Path.CLOSEPOLY, 0, points - origin)[zero:-zero] * letters.UNITS
    advance = (points[-zero] - points[0] - pair[zero] + pair[0]).real * letters.UNITS
    return [round(advance), codes[zero:-zero].tolist(), own.view(float).round().astype(int).tolist()]


def _origin_to_first_point():
    outlines = text_to_path.get_glyphs_mathtext(font_for("", has_math=True), "$0$")[1]
    ((vertices, _),) = outlines.values()
    return complex(*vertices[0]) / text_to_path.FONT_SCALE


if __name__ == "__main__":
    table = {"notice": NOTICE, "pieces": {source: piece_of(source) for source in PIECES + IN_WORDS}}
    letters.FILE.write_text(json.dumps(table, separators=(",", ":")) + "\n", encoding="ascii")
