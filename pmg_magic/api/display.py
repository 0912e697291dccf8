"""The hook through which core objects show themselves, without the core importing a renderer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

#: Filled in by the package, with "text", "bundle" and "draw".
presenters: dict[str, Callable[..., Any]] = {}


class Displayable:
    def __str__(self) -> str:
        return presenters["text"](self)

    def __repr__(self) -> str:
        return str(self)

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        return presenters["bundle"](self)
