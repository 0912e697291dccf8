"""How a result shows itself: as text in a terminal, and typeset in a notebook."""

from __future__ import annotations

from pmg_magic.base.printing import printable
from pmg_magic.render.screen.outputs import Bundle, bundle_of
from pmg_magic.render.typeset.document import Block
from pmg_magic.render.writers import text


class Displayable:
    def _blocks(self) -> list[Block]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return text.write(self._blocks())

    def __str__(self) -> str:
        return printable(repr(self))

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> Bundle:
        return bundle_of(self._blocks())
