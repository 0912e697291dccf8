"""The curves y² = F, over Q in any genus, and over Q(t) in genus 1 and 2."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property

from flint import fmpq, fmpq_poly, fmpz

from pmg_magic.algebra.lazy_sympy import sympy
from pmg_magic.algebra.scalars import Scalar
from pmg_magic.base.errors import OptionError

from .clusters import Cluster, picture_graph
from .dual_graphs import DualGraph
from .factoring import prime_factors
from .low_genus import Form, IgusaInvariants, JInvariant
from .models import Candidates, Model, NotCovered
from .nodes_at_two import nodal_graph
from .places import Element, LinePlace, Place, Prime, multiplicity, to_point
from .root_clusters import cluster_picture

_NOT_NODAL = NotCovered(
    "in genus 3 and more it is found only from an equation whose reduction modulo 2 has at most nodes, "
    "which this one is not"
)


class Hyperelliptic(Model):
    """`form` is F as a primitive binary form of degree 2g + 2, and `discriminant` is that of the form.

    `sides` are those of the equation as it was given, for showing.
    """

    is_hyperelliptic = True

    def __init__(self, form: Form, discriminant: Element, sides: tuple[sympy.Expr, sympy.Expr]) -> None:
        self.form, self.discriminant = form, discriminant
        self.sides = sides
        self.genus = (len(form) - 3) // 2

    @cached_property
    def invariants(self) -> JInvariant | IgusaInvariants:
        """For genus 1 and 2 only."""
        return (JInvariant if self.genus == 1 else IgusaInvariants).of(self.form, self.discriminant)


class OverQ(Hyperelliptic):
    form: Sequence[fmpq]
    discriminant: fmpq

    @cached_property
    def _bad_number(self) -> fmpz:
        """A multiple of each prime with an edge. In genus 1 and 2 it has no other primes."""
        if self.genus > 2:
            return 2 * self.discriminant.p
        # The discriminant is far shorter than the denominators, and holds all their primes but perhaps 2.
        poles = fmpz(1)
        for above, below in self.invariants.moduli():
            poles *= (above / below).q
        return poles.gcd(2 * self.discriminant.p)

    def candidates(self) -> Candidates:
        primes, digits = prime_factors(self._bad_number)
        gaps = [f"a part of the discriminant with {digits:,} digits was not factored"] if digits else []
        return Candidates([Prime(p) for p in primes], tuple(gaps))

    def is_good_outside(self, places: Collection[Place]) -> bool:
        rest = abs(self._bad_number)
        for p in {2, *(place.p for place in places if isinstance(place, Prime))}:
            rest //= fmpz(p) ** multiplicity(fmpz(p), rest)
        if rest != 1 or Prime(2) in places:
            return rest == 1
        at_two = self.graph(Prime(2))
        return isinstance(at_two, DualGraph) and not at_two.edges

    def graph(self, place: Place) -> DualGraph | NotCovered:
        if self.genus <= 2:
            return self.invariants.graph(place)
        if place == Prime(2):
            return nodal_graph(fmpq_poly(self.form), self.genus, self.discriminant) or _NOT_NODAL
        return picture_graph(self.cluster_picture(place))

    def cluster_picture(self, place: Place) -> Cluster:
        assert isinstance(place, Prime)
        if place.p == 2:
            raise OptionError("At 2 the cluster picture does not determine the graph, so none is given.")
        return cluster_picture(fmpq_poly(self.form), place)


class OverQt(Hyperelliptic):
    form: Sequence[fmpq_poly]
    discriminant: fmpq_poly
    is_over_q_t = True

    def __reduce__(self) -> tuple[object, ...]:
        """FLINT's polynomials cannot be pickled, but their coefficients can."""
        return _unpickled, ([c.coeffs() for c in self.form], self.discriminant.coeffs(), self.sides)

    def place(self, value: Scalar) -> Place:
        return to_point(value)

    @cached_property
    def _bad_places(self) -> list[Place]:
        finite = [LinePlace.at_roots_of(factor) for factor, _ in self.discriminant.factor()[1]]
        finite.sort(key=lambda point: (point.weight, -point.polynomial[0] / point.coefficients[-1]))
        return [place for place in (*finite, LinePlace()) if self.graph(place).edges]

    def candidates(self) -> Candidates:
        return Candidates(self._bad_places)

    def is_good_outside(self, places: Collection[Place]) -> bool:
        return all(place in places for place in self._bad_places)

    def graph(self, place: Place) -> DualGraph:
        return self.invariants.graph(place)

    def cluster_picture(self, place: Place) -> Cluster:
        raise OptionError(
            "Cluster pictures are found over Q only. Over Q(t) the graph comes from the curve's invariants."
        )


def _unpickled(
    form: list[list[fmpq]], discriminant: list[fmpq], sides: tuple[sympy.Expr, sympy.Expr]
) -> OverQt:
    return OverQt([fmpq_poly(coefficients) for coefficients in form], fmpq_poly(discriminant), sides)
