"""Python variables in the values of the magic's options. Only names are looked up: nothing is evaluated."""

from __future__ import annotations

import numbers
import os
import re
from collections.abc import Mapping

from pmg_magic.base.errors import OptionError, UnknownNameError, brief

_NAME = r"[^\W\d]\w*"
_VARIABLE = re.compile(rf"\$\$|\$(?P<bare>{_NAME})|\$\{{(?P<braced>{_NAME})\}}|\{{(?P<optional>{_NAME})\}}")


def value_of(text: str, variables: Mapping[str, object]) -> object:
    """The variable's value if `text` is `$name`, and otherwise `text`."""
    return _looked_up(text[1:], variables) if text.startswith("$") and text[1:].isidentifier() else text


def expanded(text: str, variables: Mapping[str, object]) -> str:
    """`text` with `$n`, `${n}` and `{n}` filled in. `$$` is a dollar, and `{n}` stays if there is no n.

    >>> expanded("loop_$n-${n}b-{n}-{m}-$$n.tex", {"n": 3})
    'loop_3-3b-3-{m}-$n.tex'
    """

    def filled(found: re.Match[str]) -> str:
        if found.lastgroup is None:
            return "$"
        name = found[found.lastgroup]
        if found.lastgroup == "optional" and name not in variables:
            return found[0]
        return _as_text(name, _looked_up(name, variables, _other_spellings(name, variables)))

    return _VARIABLE.sub(filled, text)


def _looked_up(name: str, variables: Mapping[str, object], advice: str = "") -> object:
    if name not in variables:
        raise UnknownNameError(
            f"There is no Python variable {name}. Run the cell that sets it first.{advice}"
        )
    return variables[name]


def _other_spellings(name: str, variables: Mapping[str, object]) -> str:
    stem, underscore, rest = name.partition("_")
    if underscore and stem in variables:
        return f" For the variable {stem}, write ${{{stem}}}_{rest}."
    return " For a dollar sign, write $$."


def _as_text(name: str, value: object) -> str:
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if not isinstance(value, numbers.Number):
        raise OptionError(
            f"The variable {name} is a {type(value).__name__}. In an option it must be text or a number."
        )
    if "/" in str(value):
        raise OptionError(
            f"The variable {name} is {brief(str(value))}, and its slash would name a folder. "
            f'Use another variable, such as text = str({name}).replace("/", "_").'
        )
    return str(value)
