"""The content of a label, for both back ends, and its size.

Formulas are measured in matplotlib's Computer Modern, which is TeX's font too.
"""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pmg_magic.base.errors import brief
from pmg_magic.render.typeset import atoms
from pmg_magic.render.typeset.escaping import latex_text
from pmg_magic.render.typeset.notation import Math

from .letters import plainly_set
from .skeleton import Array

if TYPE_CHECKING:
    from matplotlib.font_manager import FontProperties

_TEXT_FONTS = ("STIXGeneral", "DejaVu Sans")  # these come with matplotlib
_OTHER_SCRIPTS = re.compile("CJK|Han Sans|WenQuanYi|Hiragino|PingFang|YaHei|Gothic|SimSun|Unicode|Fallback")
_HOLDS_TEXT = re.compile(r"\\(text|mbox|hbox)|[^ -~]")

#: The codes of a matplotlib path.
MOVE, LINE, QUADRATIC, CUBIC, CLOSE = 1, 2, 3, 4, 79


class Outline(NamedTuple):
    """Letters of size 1, as a matplotlib path around the centre of their box."""

    points: Array
    codes: Array
    extent: complex
    box_centre: complex  # from the start of the baseline


@dataclass(frozen=True)
class Lettering:
    latex: str  # for text mode
    source: str  # for matplotlib
    has_math: bool = False  # never true of a user's text

    @property
    def font(self) -> FontProperties:
        return font_for("" if self.has_math else self.source, self.has_math)

    @cached_property
    def outline(self) -> Outline:
        return _outline(self)

    @cached_property
    def _spelt_out(self) -> int:
        """The letters that only TeX has to give by their codes."""
        return self.latex.count("U+") - self.source.count("U+")

    def extent(self, size: float) -> complex:
        """Width and height, with room for TeX's letters, which are wider in small sizes and in text."""
        extent = self.outline.extent * size
        widening = (1.4 - 0.04 * size if size < 10 else 1) + (0 if self.has_math else 0.14)
        return complex(extent.real * widening + 3.7 * size * self._spelt_out, extent.imag)


def formula(latex: str) -> Lettering:
    as_wide_as_in_tex = latex.replace("=", r"\hspace{0.1}=\hspace{0.1}")
    return Lettering(f"${latex}$", f"${as_wide_as_in_tex}$", has_math=True)


def prose(text: str) -> Lettering:
    """This package's own words, in ASCII, which may hold formulas between dollar signs."""
    return Lettering(text, text if "$" in text else text + r"$\,$", has_math=True)


def plain(text: str, longest: int) -> Lettering:
    """A user's text, which is never interpreted."""
    text = brief(" ".join(text.split()), longest) or '""'
    return Lettering(latex_text(text), printable(text))


def typeset(math: Math, before: str = "") -> Lettering:
    """A formula, after the LaTeX `before`. One that mathtext would garble is painted as its plain text."""
    words = formula(before + math.latex())
    upright = re.sub(r"\\text(\{[A-Za-z0-9]+\})", r"\\mathrm\1", math.latex())
    if not _HOLDS_TEXT.search(upright):
        # mathtext sets an apostrophe low, and a subscript after it.
        words = formula(
            re.sub(
                r"('+)(?!(_\{[^}]*\})?[\^'])", lambda m: "^{" + r"\prime" * len(m[1]) + "}", before + upright
            )
        )
        try:
            _outline(words)
        except ValueError:
            pass
        else:
            return words
    return Lettering(words.latex, printable(re.sub(r"\\[a-z]+|[{}]", "", before) + math.text()))


def named(name: str, longest: int) -> Lettering:
    """A user's name for a vertex or a column, as a table sets it."""
    math = atoms.word(name)
    return plain(name, longest) if isinstance(math, atoms.Words) or len(name) > longest else typeset(math)


def printable(text: str) -> str:
    """`text`, with the code of each character that no font has, in place of an empty box and a warning."""
    families = font_for(text).get_family()

    def shown(character: str) -> str:
        is_known = any(ord(character) in _characters(family) for family in families)
        is_control = unicodedata.category(character).startswith("C")
        return character if is_known and not is_control else f"[U+{ord(character):04X}]"

    return "".join(map(shown, unicodedata.normalize("NFC", text)))


def font_for(text: str, has_math: bool = False) -> FontProperties:
    families = ["cmr10"] if has_math else list(_TEXT_FONTS)
    for code in map(ord, text):
        if not any(code in _characters(family) for family in families):
            families += [family for family in _system_fonts() if code in _characters(family)][:1]
    return _upright(families)


def _upright(families: list[str]) -> FontProperties:
    from matplotlib.font_manager import FontProperties

    return FontProperties(family=families, style="normal", weight="normal", size=10, math_fontfamily="cm")


@cache
def _system_fonts() -> list[str]:
    from matplotlib.font_manager import fontManager

    upright = (font.name for font in fontManager.ttflist if (font.style, font.weight) == ("normal", 400))
    return sorted({name for name in upright if _OTHER_SCRIPTS.search(name)})


@cache
def _characters(family: str) -> frozenset[int]:
    from matplotlib.font_manager import findfont, get_font

    return frozenset(get_font(findfont(_upright([family]))).get_charmap())


@lru_cache(maxsize=4096)
def _outline(words: Lettering) -> Outline:
    stored = plainly_set(words.source) if words.has_math else None
    points, codes = stored or _set_by_matplotlib(words)
    inked = points[codes != CLOSE]
    if not len(inked):
        return Outline(np.zeros(1, dtype=complex), np.array([MOVE]), 0j, 0j)
    low, high = complex(inked.real.min(), inked.imag.min()), complex(inked.real.max(), inked.imag.max())
    return Outline(points - (low + high) / 2, codes, high - low, (low + high) / 2)


def _set_by_matplotlib(words: Lettering) -> tuple[Array, Array]:
    from matplotlib.textpath import text_to_path

    vertices, codes = text_to_path.get_text_path(words.font, words.source, ismath=words.has_math)
    points = np.reshape(vertices, (-1, 2)) @ np.array([1, 1j]) / text_to_path.FONT_SCALE
    return points, np.array(codes, dtype=np.uint8)
