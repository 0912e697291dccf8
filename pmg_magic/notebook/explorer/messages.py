"""What the canvas asks for. A message comes from a browser, so it is checked like any other input."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from pmg_magic.base.errors import OptionError, brief

from .history import History
from .state import Part

_FARTHEST = 1e6
_LONGEST_TEXT = 10_000


class Message:
    """The fields of a message, each checked against the present state as it is read."""

    def __init__(self, content: object, history: History) -> None:
        if not isinstance(content, Mapping):
            raise _unreadable("content")
        self._fields, self._history = content, history

    @property
    def action(self) -> str:
        return self.text("action")

    def text(self, name: str) -> str:
        text = self._fields.get(name)
        if not isinstance(text, str):
            raise _unreadable(name)
        if len(text) > _LONGEST_TEXT:
            raise OptionError(f"This text is too long: {len(text):,} characters. Put the value in the cell.")
        return text

    def place(self) -> complex:
        match self._fields.get("place"):
            case [x, y] if all(type(part) in (int, float) and abs(part) < _FARTHEST for part in (x, y)):
                return complex(x, y)
        raise _unreadable("place")

    def vertex(self, name: str) -> int:
        return self._number(self._fields.get(name), self._history.state.template.vertex_count, name)

    def part(self) -> Part:
        template = self._history.state.template
        match self._fields.get("part"):
            case {"kind": "edge", "number": number}:
                return Part(True, self._number(number, template.edge_count, "edge"))
            case {"kind": "vertex", "number": number}:
                return Part(False, self._number(number, template.vertex_count, "vertex"))
        raise _unreadable("part")

    def _number(self, number: object, count: int, name: str) -> int:
        # The mouse can be quicker than the kernel, and an old number would now mean another part.
        if self._fields.get("numbering") != self._history.numbering:
            raise OptionError("The graph changed before that arrived, so it was left undone. Do it again.")
        if type(number) is not int or not 0 <= number < count:
            raise _unreadable(name)
        return number


def _unreadable(field: str) -> OptionError:
    return OptionError(f"The canvas sent a message whose {field} makes no sense. Run the cell again.")


def obey(message: Message, history: History) -> None:
    edits: dict[str, Callable[[], None]] = {
        "add": lambda: history.add_vertex(message.place()),
        "move": lambda: history.move(message.vertex("vertex"), message.place()),
        "join": lambda: history.join(message.vertex("tail"), message.vertex("head")),
        "write": lambda: history.write(message.part(), message.text("text")),
        "choose": lambda: _choose(message, history),
        "release": lambda: history.choose(None),
        "delete": history.delete,
        "contract": history.contract,
        "subdivide": history.subdivide,
        "undo": history.undo,
        "redo": history.redo,
    }
    if message.action not in edits:
        raise _unreadable(f"action “{brief(message.action)}”")
    edits[message.action]()


def _choose(message: Message, history: History) -> None:
    history.choose(None)  # so that after a refusal the next key cannot act on an earlier choice
    history.choose(message.part())
