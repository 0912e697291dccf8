"""The formulas in n that a range with no end asks for, under a report's options."""

from __future__ import annotations

from dataclasses import replace

from flint import fmpq

from pmg_magic.analysis.closed_forms.family import OpenFamily
from pmg_magic.analysis.closed_forms.fitting import closed_form
from pmg_magic.base.errors import OptionError
from pmg_magic.core.graph.data import GraphData

from .options import Options
from .planning import with_at
from .results import Results


def refuse_options(family: OpenFamily, options: Options) -> None:
    if options.generic or options.goal:
        option = "--generic" if options.generic else "A search for an extreme value"
        raise OptionError(
            f"{option} treats each graph by itself, so it gives no formula in {family.variable}. "
            "Give the range an end."
        )


def with_closed_form(results: Results, family: OpenFamily) -> Results:
    """`results` holds the first members."""
    options = results.options

    def member(n: int) -> GraphData:
        return with_at(family.member(n), options.at, {family.variable: fmpq(n)})

    results = replace(
        results, closed_form=closed_form(replace(family, member=member) if options.at else family)
    )
    if options.digits or options.mode == "float":
        return results.noting("The formulas are exact. Only the first members' values are in decimals.")
    return results
