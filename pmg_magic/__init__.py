"""Invariants of polarized metrized graphs: in Jupyter, `%load_ext pmg_magic` and then `%%pmgraph?`.

The names in `__all__`, and those of `pmg_magic.families`, are the public interface. The rest is private.
"""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from . import families
    from .api.catalog import stable_graph, stable_graphs
    from .api.component_group import ComponentGroup
    from .api.curve import ClusterPicture, Curve
    from .api.graph import Maximum, Minimum, PMGraph
    from .api.proofs import Proof
    from .api.reading import parse, read, read_all
    from .api.report import Interrupted, Report, Row, report
    from .api.results import Bounds, Invariants, Measure
    from .api.sums import Sums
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
    from .core.graph.points import Point
    from .notebook.explorer.widget import Explorer, explore

__all__ = [
    "Bounds",
    "ClusterPicture",
    "ComponentGroup",
    "ComputationError",
    "Curve",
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
    "Maximum",
    "Measure",
    "Minimum",
    "NotEffectiveError",
    "OptionError",
    "PMGraph",
    "PMGraphError",
    "Point",
    "Proof",
    "Report",
    "Row",
    "Sums",
    "UnknownNameError",
    "explore",
    "families",
    "limits",
    "load_ipython_extension",
    "parse",
    "read",
    "read_all",
    "report",
    "stable_graph",
    "stable_graphs",
    "unload_ipython_extension",
]  # fmt: skip

#: Where the names are. Each is imported when it is first used, so what is seldom needed comes last.
_HOMES = (
    ".base.errors", ".base.limits", ".core.graph.points", ".api.results", ".api.component_group",
    ".api.graph", ".api.catalog", ".api.reading", ".api.report", ".api.proofs", ".api.sums",
    ".api.curve", ".notebook.explorer.widget",
)  # fmt: skip


def __getattr__(name: str) -> _typing.Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name == "families":
        return _importlib.import_module(".families", __name__)
    homes = (_importlib.import_module(home, __name__) for home in _HOMES)
    globals()[name] = next(getattr(home, name) for home in homes if hasattr(home, name))
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def load_ipython_extension(shell: _typing.Any) -> None:
    """Add `%%pmgraph` and its tab completion. Loading twice is harmless."""
    from .base.collector import lasting_objects

    with lasting_objects():
        from .notebook.magics import load

    load(shell)


def unload_ipython_extension(shell: _typing.Any) -> None:
    """Take away all that loading added."""
    from .notebook.magics import unload

    unload(shell)
