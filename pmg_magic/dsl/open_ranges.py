"""`for n in 2..`: a description as a family with no last member."""

from __future__ import annotations

from collections.abc import Sequence

from pmg_magic.algebra import scalars
from pmg_magic.base.errors import DescriptionError, brief, explaining

from .graph_specs import Section
from .scope import Scope
from .statements import For, Range


def open_loop(sections: Sequence[Section]) -> tuple[For, Range] | None:
    """The `for` whose range has no end, if there is one. It must be all that makes rows."""
    for section in sections:
        for loop in section.loops.values():
            for item in loop.items:
                if isinstance(item, Range) and item.last is None:
                    with explaining(at=item.location):
                        _require_one_family(sections, loop)
                    return loop, item
    return None


def _require_one_family(sections: Sequence[Section], loop: For) -> None:
    subject = f"A range with no end asks for formulas in {brief(loop.name)}"
    if sections[1:]:
        raise DescriptionError(f"{subject}, of one family. Give each `graph` a cell of its own.")
    if loop.items[1:]:
        raise DescriptionError(f"{subject}, so it stands alone. Write `for {brief(loop.name)} in 2..`.")
    if others := [other.name for other in sections[0].loops.values() if other is not loop]:
        raise DescriptionError(
            f"{subject} alone. Leave {brief(others[0])} as a symbol, or give it one value with `let`."
        )
    if sections[0].questions:
        raise DescriptionError(
            f"{subject}, and makes no table for `column`, `where`, `sort by` or `prove`. "
            "Give the range an end, or leave those out."
        )


def first_and_step(item: Range, scope: Scope) -> tuple[int, int]:
    first = scalars.whole_number(item.first.evaluate(scope))
    step = scalars.whole_number(item.step.evaluate(scope)) if item.step else 1
    if first is None or step is None or step < 1:
        raise DescriptionError(
            "A range with no end starts at a whole number and rises in whole steps. "
            "Write for n in 2.., or for n in 4.. by 2.",
            at=item.location,
        )
    return first, step
