"""What the explorer can take. It refuses the rest, rather than leave it out in silence."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields

import numpy as np

from pmg_magic.algebra.indexed_values import IndexedValues
from pmg_magic.base.errors import OptionError, caution
from pmg_magic.core.graph.data import GraphData
from pmg_magic.core.graph.substitution import generic
from pmg_magic.dsl.evaluate import Case
from pmg_magic.reports.options import Options
from pmg_magic.reports.running import cases_of

_OPTIONS = {
    "show", "only", "per_length", "mode", "digits", "at", "generic", "caption", "caption_tex", "label",
    "exact_seconds", "decimals", "screen_rows", "screen_terms",
}  # fmt: skip
_SECTIONS = ("graph", "invariants", "measures", "green", "plot")
_MEND = "Leave it out, or press “As a cell” in the explorer and add it to that cell."


def _warnings(options: Options) -> list[str]:
    """Options that change nothing here get a warning. One that asks for a further result is refused."""
    usual = Options()
    changed = (f.name for f in fields(options) if getattr(options, f.name) != getattr(usual, f.name))
    unused = [f"--{name.replace('_', '-')}" for name in changed if name not in _OPTIONS]
    if options.goal:
        option = "--minimize" if options.minimize else "--maximize"
        raise OptionError(
            f"The explorer shows one graph at the lengths that you set, so it cannot use {option}. {_MEND}"
        )
    unused += [f"--show {section}" for section in options.show if section not in _SECTIONS]
    return [caution(f"The explorer has no use for {', '.join(unused)}. {_MEND}")] if unused else []


def cases_to_explore(source: object, variables: Mapping[str, object] | None, options: Options) -> list[Case]:
    """No source at all gives a blank canvas."""
    warnings = _warnings(options)
    if source is None or (isinstance(source, str) and not source.strip()):
        if options.generic:
            raise OptionError(
                "--generic needs a graph. On a blank canvas, click an edge and type its symbol."
            )
        no_ends, nothing = np.zeros(0, dtype=np.intp), IndexedValues.of([])
        return [Case(None, {}, GraphData((), no_ends, no_ends, nothing, nothing).noting(*warnings))]
    cases = cases_of(source, variables)
    if not cases:
        raise OptionError("There is no graph to explore. Give at least one, or none for a blank canvas.")
    cases = [case._replace(data=case.data.noting(*warnings)) for case in cases]
    return [case._replace(data=generic(case.data)) for case in cases] if options.generic else cases
