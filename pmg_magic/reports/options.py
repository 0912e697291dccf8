"""The options of a report, checked once for the magic, the command line and Python."""

from __future__ import annotations

import math
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any

from pmg_magic.algebra.conversion import to_count
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.analysis.extremes.goals import OVER, Goal
from pmg_magic.base.errors import OptionError, brief, did_you_mean
from pmg_magic.core.evaluation.arithmetic import checked_digits
from pmg_magic.core.evaluation.invariants import NAMES, invariant_name

SECTIONS = (
    "graph", "invariants", "laplacian", "pinv", "resistance", "divisor", "measures", "steps", "green",
    "bounds", "clusters", "group", "proof", "plot",
)  # fmt: skip
FORMATS = ("latex", "html", "text")
_OVER_LENGTH = re.compile(r"/(?:\\?ell|ℓ|l|length)$", re.IGNORECASE)


@dataclass(frozen=True)
class Options:
    show: tuple[str, ...] = SECTIONS[:2]
    only: tuple[str, ...] = NAMES
    per_length: bool = False
    mode: str | None = None
    digits: int | None = None
    at: Mapping[object, object] = field(default_factory=dict)
    generic: bool = False
    format: str | None = None
    caption: str | None = None
    caption_tex: str | None = None
    label: str | None = None
    minimize: str | None = None
    maximize: str | None = None
    over: str | None = None
    starts: int | None = None
    jobs: int = 1
    exact_seconds: float | None = None  # past this estimate, floats; None keeps every size exact
    decimals: int = 6
    screen_rows: int = 50
    screen_terms: int = 60

    @property
    def goal(self) -> Goal | None:
        """What --minimize or --maximize is after."""
        name = self.minimize or self.maximize
        return Goal(name, bool(self.maximize), self.over == "symbols", self.starts) if name else None

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> Options:
        """Options from keywords, where None means the default and a list may be text with commas."""
        known = [option.name for option in fields(cls)]
        if unknown := sorted(given.keys() - known):
            name = unknown[0]
            raise OptionError(f"There is no option {name}.{did_you_mean(name, known)} See help(report).")
        values = {name: value for name, value in given.items() if value is not None}
        values |= _without_length(values)
        values["digits"] = checked_digits(values.get("mode"), values.get("digits"))
        if "caption" in values and "caption_tex" in values:
            raise OptionError("There are two captions. Keep either --caption or --caption-tex.")
        searches, settings = {"minimize", "maximize"} & values.keys(), {"starts", "over"} & values.keys()
        if len(searches) > 1:
            raise OptionError("A report has one search. Keep either --minimize or --maximize.")
        if settings and not searches:
            raise OptionError(
                f"--{min(settings)} belongs to a search. Add --minimize phi, or --maximize; or leave it out."
            )
        return cls(**{name: _CHECKS.get(name, lambda same: same)(value) for name, value in values.items()})


def _without_length(values: Mapping[str, object]) -> dict[str, object]:
    """The options that `--only phi/ell` and `--minimize phi/ell` stand for."""
    changes: dict[str, object] = {}
    for search in ("minimize", "maximize"):
        if isinstance(name := values.get(search), str):
            changes[search] = _OVER_LENGTH.sub("", name)
    if "only" in values:
        words = _listed(values["only"], str, "--only")
        changes["only"] = names = [_OVER_LENGTH.sub("", word) for word in words]
        divided = [name != word for name, word in zip(names, words, strict=True)]
        if all(divided):
            changes["per_length"] = True
        elif any(divided):
            raise OptionError(
                f"All the invariants are divided by ℓ, or none. "
                f"Write `--only {','.join(names)} --per-length`."
            )
    return changes


def _choice(word: object, choices: tuple[str, ...], option: str) -> str:
    text = text_of(word).strip().lower()
    if text not in choices:
        raise OptionError(
            f"{option} has no “{brief(text_of(word))}”.{did_you_mean(text, choices)} "
            f"It takes {', '.join(choices)}."
        )
    return text


def _listed(value: object, check: Callable[[object], str], option: str) -> tuple[str, ...]:
    words = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    found = tuple(
        dict.fromkeys(check(part) for word in words for part in re.findall(r"[^,\s]+", text_of(word)))
    )
    if not found:
        raise OptionError(f"{option} is empty. Name at least one thing, or leave the option out.")
    return found


def assignments(value: object) -> dict[object, object]:
    """Values by symbol, from a dict or from text such as "a=1,b=1/2"."""
    if isinstance(value, Mapping):
        return dict(value)
    values: dict[object, object] = {}
    for part in text_of(value).strip(", ").split(","):
        name, equals, text = (piece.strip() for piece in part.partition("="))
        if not (name and equals and text):
            raise OptionError(f"--at cannot read “{part}”. Write --at a=1,b=1/2, and a decimal as 1.5.")
        if name in values:
            raise OptionError(
                f"--at gives {name} two values. Keep one, or write `for {name} in 1, 2` in the cell."
            )
        values[name] = text
    return values


def _jobs(value: object) -> int:
    return min(to_count(value, "The number of jobs", 1), 4 * (os.cpu_count() or 1))


def _switch(value: object, option: str) -> bool:
    if value not in (True, False):
        raise OptionError(f"{option} is True or False, not {_quoted(value)}.")
    return bool(value)


def _seconds(value: object) -> float:
    if isinstance(value, int) and value > sys.float_info.max:
        return math.inf
    if not isinstance(value, Real) or value < 0 or math.isnan(value):
        raise OptionError(f"exact_seconds is a number of seconds, such as 3, not {_quoted(value)}.")
    return float(value)


def _quoted(value: object) -> str:
    return brief(text_of(value) if isinstance(value, int) else repr(value))


_CHECKS: dict[str, Callable[[object], Any]] = {
    "show": lambda value: _listed(value, lambda word: _choice(word, SECTIONS, "--show"), "--show"),
    "only": lambda value: _listed(value, invariant_name, "--only"),
    "format": lambda value: _choice(value, FORMATS, "--format"),
    "per_length": lambda value: _switch(value, "per_length"),
    "generic": lambda value: _switch(value, "generic"),
    "exact_seconds": _seconds,
    "at": assignments,
    "minimize": invariant_name,
    "maximize": invariant_name,
    "over": lambda value: _choice(value, OVER, "--over"),
    "starts": lambda value: to_count(value, "The number of starts", 1),
    "jobs": _jobs,
    "caption": text_of,
    "caption_tex": text_of,
    "label": text_of,
    "decimals": lambda value: checked_digits(None, value),
    "screen_rows": lambda value: to_count(value, "screen_rows", 1),
    "screen_terms": lambda value: to_count(value, "screen_terms", 1),
}
