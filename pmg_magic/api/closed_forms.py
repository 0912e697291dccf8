"""What an open range such as `for n in 2..` gives: the invariants as formulas in n, and their limits."""

from __future__ import annotations

from collections.abc import Callable

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.values import Public
from pmg_magic.analysis.closed_forms.forms import ClosedForm
from pmg_magic.core.evaluation.invariants import NAMES
from pmg_magic.render.sections.closed_forms import evidence_prose, formula_blocks, limit_blocks
from pmg_magic.render.typeset.document import SCREEN_WIDTH, Block, Page, Paragraph

from .results import Invariants


class _Fitted(Invariants):
    """Values that come from a family's formulas, and not from one graph."""

    def __init__(self, form: ClosedForm, value: Callable[[str], sympy.Expr]) -> None:
        self._form, self._value, self._public = form, value, {}

    def _get(self, name: str) -> Public:
        if name not in self._public:
            self._public[name] = self._value(name)
        return self._public[name]

    @property
    def genus(self) -> Public:
        """ḡ, the first Betti number plus the sum of q."""
        return self._get("genus")


class Formulas(_Fitted):
    """The invariants of a family, as SymPy expressions in its variable. They are fitted, not proved."""

    def __init__(self, form: ClosedForm, per_length: bool) -> None:
        super().__init__(form, lambda name: form.expression(name, per_length))
        self._per_length = per_length

    def __reduce__(self) -> tuple[type, tuple[ClosedForm, bool]]:
        return Formulas, (self._form, self._per_length)

    def _blocks(self) -> list[Block]:
        blocks = formula_blocks(self._form, NAMES, self._per_length, Page(SCREEN_WIDTH))
        return [*blocks, Paragraph(evidence_prose(self._form))]

    @property
    def is_per_length(self) -> bool:
        """Whether the six are divided by ℓ."""
        return self._per_length

    def per_length(self) -> Formulas:
        """The six divided by ℓ. A second call changes nothing."""
        return Formulas(self._form, per_length=True)

    @property
    def variable(self) -> sympy.Symbol:
        """The loop's letter."""
        return sympy.Symbol(self._form.variable)

    @property
    def holds_from(self) -> int:
        """The least n for which the formulas are stated."""
        return self._form.evidence.start

    @property
    def confirmed_at(self) -> tuple[int, ...]:
        """The n that the fit did not use, and at which the formulas gave the exact values."""
        return self._form.evidence.confirmed


class Limits(_Fitted):
    """The limits of the six per length, by the fitted formulas: exact, or `sympy.oo`.

    One that does not exist or was not determined is `sympy.nan`. `length` and `genus` are their own limits.
    """

    def __init__(self, form: ClosedForm) -> None:
        super().__init__(form, form.limit)

    def __reduce__(self) -> tuple[type, tuple[ClosedForm]]:
        return Limits, (self._form,)

    def _blocks(self) -> list[Block]:
        return [*limit_blocks(self._form, NAMES, Page(SCREEN_WIDTH)), Paragraph(evidence_prose(self._form))]

    @property
    def is_per_length(self) -> bool:
        """Always true."""
        return True

    def per_length(self) -> Limits:
        """They are per length already."""
        return self
