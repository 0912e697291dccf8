"""`Curve`, which gives reduction graphs, and the `ClusterPicture` of one at a prime."""

from __future__ import annotations

import warnings
from functools import cached_property

from pmg_magic.algebra.values import Public
from pmg_magic.base.errors import OptionError
from pmg_magic.dsl.curves import cases_of_study
from pmg_magic.dsl.description import Description
from pmg_magic.dsl.plans import CurveCase
from pmg_magic.render.drawing.clusters import ClusterPictures
from pmg_magic.render.screen.outputs import Bundle, bundle_of, picture_output, screen_page
from pmg_magic.render.sections.curves.notation import curve_math
from pmg_magic.render.sections.report import blocks_of
from pmg_magic.render.typeset.document import Illustration
from pmg_magic.reports.options import Options
from pmg_magic.reports.running import answer
from pmg_magic.sources.curves.clusters import Cluster, ClusterHolder
from pmg_magic.sources.curves.models import ModelHolder
from pmg_magic.sources.curves.modular import Modular
from pmg_magic.sources.curves.objects import pair_to_model, to_model, to_place_value, to_place_values
from pmg_magic.sources.curves.places import Prime
from pmg_magic.sources.curves.study import Study, reduction_at, study

from .graph import PMGraph, graph_of
from .sums import Sums


class ClusterPicture(ClusterHolder):
    """How the roots of F in y² = F lie p-adically. It draws itself, and prints as it can be typed."""

    def __init__(self, top: Cluster) -> None:
        self._top = top

    def __repr__(self) -> str:
        return self._top.text()

    def __eq__(self, other: object) -> bool:
        return self._top == other._top if isinstance(other, ClusterPicture) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._top)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> Bundle:
        return picture_output(Illustration(ClusterPictures([(self._top, None)])), repr(self))[0]

    def to_tikz(self) -> str:
        """One `tikzpicture`."""
        return ClusterPictures([(self._top, None)]).tikz()


class Curve(ModelHolder):
    """A curve of degree 2 in y over Q, or one of genus 1 or 2 over Q(t), with its reduction graphs.

    `equation` is text, a SymPy equation, the polynomial f of y² = f, a list [f, h] or of a-invariants, or
    a curve of Sage's. With `h`, it is the f of y² + hy = f. Each graph is that of the stable model over an
    algebraic closure, with v(p) = 1.

    >>> curve = Curve("y^2 + (x^3 + 1)y = x^2 + x")
    >>> curve.genus, curve.bad_primes, curve.cluster_picture(3)
    (2, (3, 83), (* * * * (* *)_1/2)_0)
    >>> curve.reduction(83)
    PMGraph(1 -- 1; q(1) = 1)
    """

    def __init__(self, equation: object, h: object = None) -> None:
        self._model = to_model(equation) if h is None else pair_to_model(equation, h)

    @staticmethod
    def modular(level: object) -> Curve:
        """The modular curve X₀(N) of this level.

        >>> Curve.modular(389).reduction(389).component_group().order
        97
        """
        curve = Curve.__new__(Curve)
        curve._model = Modular(level)
        return curve

    def __repr__(self) -> str:
        if isinstance(self._model, Modular):
            return f"Curve.modular({self._model.level})"
        return f'Curve("{curve_math(self._model).text()}")'

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> Bundle:
        options = Options()
        description = Description(cases_of_study(self._study), (CurveCase(None, {}, self._study),))
        bundle = bundle_of(blocks_of(answer(description, options), screen_page(options)), "html")
        return {"text/plain": bundle["text/plain"], "text/html": bundle["text/html"]}

    @cached_property
    def _study(self) -> Study:
        return study(self._model)

    @property
    def genus(self) -> int:
        """The genus of the curve, and so of each of its graphs."""
        return self._model.genus

    @property
    def bad_primes(self) -> tuple[int | Public, ...]:
        """The primes whose graph has an edge; at all others the reduction is potentially good.

        Over Q(t) they are irreducible polynomials, and 1/t for ∞. If one may be missing, a warning says why.
        """
        if self._study.gaps:
            warnings.warn(f"This list is partial: {self._study.partial_reason}.", stacklevel=2)
        places = (at.place for at in self._study.reductions)
        return tuple(place.p if isinstance(place, Prime) else place.uniformizer for place in places)

    @property
    def sums(self) -> Sums:
        """The sums over all the places."""
        return Sums(CurveCase(None, {}, self._study))

    def sums_at(self, *primes: object) -> Sums:
        """The sums over these primes only, which needs no factoring."""
        places = [place for given in primes for place in to_place_values(given)]
        if not places:
            raise OptionError("Name at least one prime, as in sums_at(3, 5). For all of them, use .sums.")
        return Sums(CurveCase(None, {}, study(self._model, places)))

    def reduction(self, prime: object) -> PMGraph:
        """The graph at a prime; over Q(t), at a value of t, an irreducible polynomial or "oo".

        Raises OptionError, with the reason, at a prime that no method here covers.
        """
        return graph_of(reduction_at(self._model, to_place_value(prime)).data)

    def cluster_picture(self, prime: object) -> ClusterPicture:
        """The picture of the roots of h² + 4f at an odd prime."""
        return ClusterPicture(self._model.cluster_picture(self._model.place(to_place_value(prime))))
