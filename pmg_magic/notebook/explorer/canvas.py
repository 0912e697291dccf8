"""The widget that carries the JavaScript in static/ to the browser."""

from __future__ import annotations

import re
from importlib.resources import files

from anywidget import AnyWidget
from traitlets import Dict

from .scene import Json, part_json
from .state import Part

_STATIC = files(__package__) / "static"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+\.js)";\n', re.MULTILINE)


def _joined(name: str, done: set[str]) -> str:
    """A module with its imports written out in their place, as a widget's script must be one file."""
    if name in done:
        return ""
    done.add(name)
    return _IMPORT.sub(lambda found: _joined(found[1], done), (_STATIC / name).read_text("utf-8"))


class Canvas(AnyWidget):
    _esm = _joined("canvas.js", set())
    _css = (_STATIC / "canvas.css").read_text("utf-8")

    scene = Dict().tag(sync=True)
    _count = 0

    def show(self, scene: Json) -> None:
        """Each scene is sent, even an unchanged one, since the browser may have run ahead of a refusal."""
        self._count += 1
        self.scene = {**scene, "count": self._count}

    def tell(self, part: Part, lines: list[str]) -> None:
        """The details of the part under the mouse."""
        self.send({"part": part_json(part), "lines": lines, "count": self._count})
