"""`Sums`: the sums over the places of one curve."""

from __future__ import annotations

import warnings

from pmg_magic.algebra import scalars
from pmg_magic.algebra.values import Public
from pmg_magic.base.errors import OptionError
from pmg_magic.dsl.plans import CurveCase
from pmg_magic.render.sections.curves.sums import sums_of_one
from pmg_magic.render.typeset.document import SCREEN_WIDTH, Block, Page
from pmg_magic.sources.curves.study import Intersections

from .display import Displayable


class Sums(Displayable):
    """Σ x(Γ_p) log p over the primes of a curve, exactly; over Q(t), Σ x(Γ_v) deg v over its places.

    No archimedean term is included. Reading a sum that `is_partial` gives a warning with the reason.

    >>> from pmg_magic import Curve
    >>> sums = Curve("y^2 + (x^3 + 1)y = x^2 + x").sums
    >>> sums.phi, sums.is_partial
    (log(3)/12 + log(83)/12, False)
    """

    def __init__(self, curve: CurveCase) -> None:
        self._curve, self._study = curve, curve.study

    def _blocks(self) -> list[Block]:
        page = Page(SCREEN_WIDTH)
        return sums_of_one(self._study, page, page.decimals)

    def _total(self, name: str) -> Public:
        if self.is_partial:
            warnings.warn(f"This sum is partial: {self.partial_reason}.", stacklevel=3)
        return scalars.to_public(self._study.total(name))

    def _intersections(self) -> Intersections:
        if not self._study.model.is_over_q_t:
            raise OptionError(
                "Over Q this has an archimedean term, which is not computed. It is known over Q(t) only."
            )
        if self.is_partial:
            raise OptionError(f"This needs every place, but {self.partial_reason}. Name none.")
        return self._study.intersections()

    @property
    def name(self) -> str | None:
        """The name that a `graph` line gave the curve, if any."""
        return self._curve.name

    @property
    def parameters(self) -> dict[str, Public]:
        """The values of the `for` variables that gave the curve."""
        return {name: scalars.to_public(value) for name, value in self._curve.parameters.items()}

    @property
    def is_partial(self) -> bool:
        """Whether a place may be missing. No term is negative, so the sums are then lower bounds."""
        return bool(self._study.gaps)

    @property
    def partial_reason(self) -> str | None:
        """Why a place may be missing, or None if none is."""
        return self._study.partial_reason

    @property
    def length(self) -> Public:
        """The sum for the total length ℓ."""
        return self._total("length")

    @property
    def epsilon(self) -> Public:
        """The sum for ε, which is ω² − ω_a²."""
        return self._total("epsilon")

    @property
    def phi(self) -> Public:
        """The sum for φ."""
        return self._total("phi")

    @property
    def lambda_(self) -> Public:
        """The sum for λ."""
        return self._total("lambda_")

    @property
    def omega_squared(self) -> Public:
        """Over Q(t): ω², the self-intersection of the relative dualizing sheaf."""
        return scalars.to_public(self._intersections().omega_squared)

    @property
    def admissible_omega_squared(self) -> Public:
        """Over Q(t): ω_a², that of Zhang's admissible dualizing sheaf."""
        return scalars.to_public(self._intersections().admissible_omega_squared)

    @property
    def hodge_degree(self) -> Public:
        """Over Q(t): the stable degree of the Hodge bundle."""
        return scalars.to_public(self._intersections().hodge_degree)
