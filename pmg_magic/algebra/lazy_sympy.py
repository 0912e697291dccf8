"""SymPy, imported when one of its names is first used. That takes as long as all else in a first cell.

Every module takes `sympy` from here. Rational lengths never need it, so the code that they pass through
asks `is_expression`, and uses no name of SymPy's when it is imported.
"""

from __future__ import annotations

import importlib
import sys
from typing import TYPE_CHECKING, Any, TypeGuard

from pmg_magic.base.collector import lasting_objects

__all__ = ["is_expression", "sympy"]


class _Deferred:
    def __getattr__(self, name: str) -> Any:
        if "sympy" not in sys.modules:
            with lasting_objects():
                importlib.import_module("sympy")
        value = vars(self)[name] = getattr(importlib.import_module("sympy"), name)
        return value


if TYPE_CHECKING:
    import sympy
else:
    sympy = _Deferred()


def is_expression(value: object) -> TypeGuard[sympy.Expr]:
    """Whether it is a SymPy expression. There can be none before SymPy is imported."""
    return "sympy" in sys.modules and isinstance(value, sympy.Expr)
