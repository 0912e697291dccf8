"""Replacing a method of one of IPython's objects for a while, where IPython offers no hook."""

from __future__ import annotations

from contextlib import ExitStack


def override(owner: object, name: str, replacement: object, undo: ExitStack) -> None:
    """Set `owner.name` until `undo` is closed."""
    attributes = vars(owner)
    if name in attributes:
        undo.callback(attributes.__setitem__, name, attributes[name])
    else:
        undo.callback(attributes.pop, name, None)
    attributes[name] = replacement
