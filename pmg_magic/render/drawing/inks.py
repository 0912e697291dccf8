"""Colours: black for paper, and for the screen mid-tones that read on both a white and a dark page."""

from __future__ import annotations

import numpy as np

from .model import Ink

PAPER = {"line": "#000000", "text": "#000000", "name": "#000000", "q": "#000000", "faint": "#8c8c8c"}
SCREEN = {"line": "#757d88", "text": "#2f7fd6", "name": "#757d88", "q": "#cf5c1c", "faint": "#8b929b"}
SERIES = ("#2f7fd6", "#cf5c1c", "#2a9160", "#a064d0", "#d24d7b", "#9a8214", "#1b93a3", "#757d88")

DASH = (6, 5)  # a dash and a gap, in widths of the line
HAIRLINE = 0.12  # points added to the strokes of letters: Computer Modern's hairlines fade on a screen

# Ever lighter, so that it survives a grey print, but short of both ends, so that it shows on any page.
_RAMP = np.array([(92, 72, 190), (44, 120, 200), (26, 160, 158), (110, 186, 72), (238, 184, 28)])


def colour(ink: Ink, palette: dict[str, str]) -> str:
    if isinstance(ink, str):
        return palette[ink]
    levels = np.linspace(0, 1, len(_RAMP))
    return "#" + "".join(f"{round(np.interp(ink, levels, channel)):02x}" for channel in _RAMP.T)
