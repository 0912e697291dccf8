"""Showing a report in IPython, and the tracebacks that users are spared."""

from __future__ import annotations

import dis
import sys
import traceback
from contextlib import ExitStack
from itertools import dropwhile

from IPython.core.displayhook import DisplayHook
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display

from pmg_magic.api.report import Report
from pmg_magic.base.errors import Caution

from .overrides import override

_MAGIC_CALLERS = ("run_line_magic", "run_cell_magic")


def deliver(shell: InteractiveShell, report: Report, *, quiet: bool) -> None:
    """See to it that the report which a magic returns is shown once, unless it is assigned or `quiet`.

    IPython shows only a cell's last value, so a magic in a loop or on an earlier line shows its own.
    """
    is_dropped, is_last = _value_is_dropped(), _magic_ends_the_cell(shell)
    if quiet or not (is_dropped or is_last):
        for note in report.notes:
            if isinstance(note, Caution):
                print(note, file=sys.stderr)
    if quiet and is_last:
        _hide_as_cell_value(shell, report)
    elif is_dropped and not quiet:
        display(report)
        _hide_as_cell_value(shell, report)


def _value_is_dropped() -> bool:
    """Whether the code that called the magic throws its value away. Only its next instruction tells."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
    from_ipython = dropwhile(lambda frame: frame.f_code.co_name not in _MAGIC_CALLERS, frames)
    caller = next((frame for frame in from_ipython if frame.f_code.co_name not in _MAGIC_CALLERS), None)
    if caller is None:
        return False
    following = next(step for step in dis.get_instructions(caller.f_code) if step.offset > caller.f_lasti)
    return following.opname == "POP_TOP"


def _magic_ends_the_cell(shell: InteractiveShell) -> bool:
    running = shell.displayhook.exec_result
    cell = running.info.raw_cell if running and running.info else ""
    code = [line for line in cell.splitlines() if line.strip() and not line.startswith("#")]
    return bool(code) and (code[0].lstrip().startswith("%%pmgraph") or code[-1].startswith("%pmgraph"))


def _hide_as_cell_value(shell: InteractiveShell, report: Report) -> None:
    """If `report` turns out to be the running cell's value, keep it as `_` but do not show it."""
    hook = shell.displayhook
    if hook.exec_result is None:  # no cell is running, as in a widget's callback
        return
    if isinstance(hook.compute_format_data, _Hiding):
        hook.compute_format_data.report = report
        return
    until_the_end = ExitStack()
    override(hook, "compute_format_data", _Hiding(hook, report), until_the_end)
    override(hook, "write_output_prompt", lambda: None, until_the_end)

    def restore() -> None:
        until_the_end.close()
        shell.events.unregister("post_execute", restore)

    shell.events.register("post_execute", restore)


class _Hiding:
    """Formats every value but one. It also writes the prompt, which must wait until the value is known."""

    def __init__(self, hook: DisplayHook, report: Report) -> None:
        self.report = report
        self._write_prompt, self._format = hook.write_output_prompt, hook.compute_format_data

    def __call__(self, value: object) -> tuple[dict[str, object], dict[str, object]]:
        if value is self.report:
            return {}, {}
        self._write_prompt()
        return self._format(value)


def without_traceback(error: BaseException, text: str) -> None:
    """Make IPython show `text` alone for this error. It is still raised, so that "Run All" stops."""
    message = f"\x1b[31m{type(error).__name__}\x1b[0m: {text}"
    error._render_traceback_ = lambda: [message]  # type: ignore[attr-defined]
