"""How a scalar, a value or a vertex is written on its own."""

from __future__ import annotations

from pmg_magic.algebra.conversion import Vertex

from . import atoms
from .expressions import scalar_math
from .formulas import value_math
from .math_tree import Math

__all__ = ["Math", "scalar_math", "value_math", "vertex_math"]


def vertex_math(name: Vertex) -> Math:
    """A name such as p, v_2 or alpha as a symbol, an integer as a number, and anything else as text."""
    return atoms.integer(name) if isinstance(name, int) else atoms.word(str(name))


def counted_vertices(count: int) -> str:
    return "1 vertex" if count == 1 else f"{count:,} vertices"
