"""What `PMGraph.component_group` returns."""

from __future__ import annotations

from pmg_magic.core.component_group import Group
from pmg_magic.render.sections.curves.groups import group_blocks
from pmg_magic.render.typeset.document import SCREEN_WIDTH, Block, Page

from .display import Displayable


class ComponentGroup(Displayable):
    """The cokernel of the length pairing on the cycles of a graph: a finite abelian group.

    >>> from pmg_magic import families
    >>> group = families.theta(1, 1, "1/2").component_group()
    >>> group.factors, group.order, group.scale
    ((8,), 8, 2)
    """

    def __init__(self, group: Group) -> None:
        self._group = group

    def _blocks(self) -> list[Block]:
        return group_blocks(self._group, Page(SCREEN_WIDTH))

    @property
    def factors(self) -> tuple[int, ...]:
        """The orders of its cyclic factors, each of which divides the next. The trivial group has none."""
        return self._group.factors

    @property
    def order(self) -> int:
        """The number of its elements."""
        return self._group.order

    @property
    def scale(self) -> int:
        """The least common denominator of the lengths, by which they were multiplied."""
        return self._group.scale
