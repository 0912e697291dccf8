"""Letters for the parts of a formula."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import chain, count

from pmg_magic.algebra.symbols import name_parts


def unused(wanted: Sequence[str], taken: Collection[str]) -> Iterator[str]:
    """The `wanted` names that look like none that is `taken`, and then the first of those with subscripts.

    >>> next(unused(["alpha", "beta"], ["α_1", "n"]))
    'beta'
    """
    looks = {name_parts(name) for name in taken}
    free = [name for name in wanted if all(name_parts(name)[0] != stem for stem, _, _ in looks)]
    numbered = (f"{(free or wanted)[0]}_{number}" for number in count(1))
    return chain(free, (name for name in numbered if name_parts(name) not in looks))
