"""Invariants of polarized metrized graphs: in Jupyter, `%load_ext pmg_magic` and then `%%pmgraph?`.

The names in `__all__`, and those of `pmg_magic.families`, are the public interface. The rest is private.
"""

import importlib as _importlib
import typing as _typing

from . import families
from .analysis.extremes.minimize import Minimum
from .api import display as _display
from .api.graph import PMGraph
from .api.reading import parse, read, read_all
from .api.report import Interrupted, Report, report
from .base.errors import (
    ComputationError,
    DescriptionError,
    DisconnectedError,
    ExportError,
    FormatError,
    InvalidLengthError,
    InvalidPolarizationError,
    LimitError,
    NotEffectiveError,
    OptionError,
    PMGraphError,
    UnknownNameError,
)
from .base.limits import limits
from .core.bounds import Bounds
from .core.evaluation.invariants import Invariants
from .core.evaluation.measures import Measure
from .core.graph.points import Point
from .reports.rows import Row
from .sources.catalog.stable_graphs import stable_graphs

if _typing.TYPE_CHECKING:
    from .notebook.explorer.widget import Explorer, explore

__all__ = [
    "Bounds",
    "ComputationError",
    "DescriptionError",
    "DisconnectedError",
    "Explorer",
    "ExportError",
    "FormatError",
    "Interrupted",
    "InvalidLengthError",
    "InvalidPolarizationError",
    "Invariants",
    "LimitError",
    "Measure",
    "Minimum",
    "NotEffectiveError",
    "OptionError",
    "PMGraph",
    "PMGraphError",
    "Point",
    "Report",
    "Row",
    "UnknownNameError",
    "explore",
    "families",
    "limits",
    "load_ipython_extension",
    "parse",
    "read",
    "read_all",
    "report",
    "stable_graphs",
    "unload_ipython_extension",
]  # fmt: skip


def _imported(module: str, name: str) -> _typing.Any:
    return getattr(_importlib.import_module(module, __name__), name)


def __getattr__(name: str) -> _typing.Any:
    if name in ("Explorer", "explore"):  # they bring in IPython and ipywidgets
        return _imported(".notebook.explorer.widget", name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def load_ipython_extension(shell: _typing.Any) -> None:
    """Add `%%pmgraph` and its tab completion. Loading twice is harmless."""
    _imported(".notebook.magics", "load")(shell)


def unload_ipython_extension(shell: _typing.Any) -> None:
    """Take away all that loading added."""
    _imported(".notebook.magics", "unload")(shell)


_display.presenters.update(
    text=lambda shown: _imported(".render.objects", "text")(shown),
    bundle=lambda shown: _imported(".render.objects", "bundle")(shown),
    draw=lambda data, ax: _imported(".render.drawing.figure", "draw")(data, ax),
)
