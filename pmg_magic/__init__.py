"""Invariants of polarized metrized graphs: in Jupyter, `%load_ext pmg_magic` and then `%%pmgraph?`.

The names in `__all__`, and those of `pmg_magic.families`, are the public interface. The rest is private.
"""

import importlib as _importlib
import typing as _typing

from .base.collector import lasting_objects as _lasting_objects

with _lasting_objects():
    from . import families
    from .api.catalog import stable_graph, stable_graphs
    from .api.component_group import ComponentGroup
    from .api.graph import Maximum, Minimum, PMGraph
    from .api.reading import parse, read, read_all
    from .api.report import Interrupted, Report, Row, report
    from .api.results import Bounds, Invariants, Measure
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

if _typing.TYPE_CHECKING:
    from .api.curve import ClusterPicture, Curve
    from .api.proofs import Proof
    from .api.sums import Sums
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

#: The modules of the names that are imported when they are first used, as a first cell needs none of them.
_DEFERRED = {
    "ClusterPicture": ".api.curve",
    "Curve": ".api.curve",
    "Explorer": ".notebook.explorer.widget",
    "Proof": ".api.proofs",
    "Sums": ".api.sums",
    "explore": ".notebook.explorer.widget",
}


def __getattr__(name: str) -> _typing.Any:
    if name not in _DEFERRED:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_importlib.import_module(_DEFERRED[name], __name__), name)


def __dir__() -> list[str]:
    return [*globals(), *_DEFERRED]


def load_ipython_extension(shell: _typing.Any) -> None:
    """Add `%%pmgraph` and its tab completion. Loading twice is harmless."""
    from .notebook.magics import load

    load(shell)


def unload_ipython_extension(shell: _typing.Any) -> None:
    """Take away all that loading added."""
    from .notebook.magics import unload

    unload(shell)
