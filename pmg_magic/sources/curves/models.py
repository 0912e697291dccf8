"""What is asked of a curve, however it is given."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import NamedTuple

from pmg_magic.algebra.scalars import Scalar
from pmg_magic.base.errors import OptionError

from .clusters import Cluster
from .dual_graphs import DualGraph
from .places import Place, to_prime


class NotCovered(NamedTuple):
    """Why no method here gives the graph at a place, as a clause that can follow "because"."""

    reason: str


class Candidates(NamedTuple):
    """The places whose graph may have an edge, and why the list may lack some."""

    places: list[Place]
    gaps: tuple[str, ...] = ()


class Model(ABC):
    genus: int
    is_hyperelliptic: bool  # as far as is known
    is_over_q_t = False

    def place(self, value: Scalar) -> Place:
        """The place that a user names."""
        return to_prime(value)

    @abstractmethod
    def candidates(self) -> Candidates: ...

    @abstractmethod
    def is_good_outside(self, places: Collection[Place]) -> bool:
        """Whether it is quick to see that no other place has an edge."""

    @abstractmethod
    def graph(self, place: Place) -> DualGraph | NotCovered: ...

    @abstractmethod
    def cluster_picture(self, place: Place) -> Cluster:
        """Raises OptionError, with the reason, where there is none that gives the graph."""


class ModelHolder:
    """The base of `Curve`, by which the packages below it know one when a caller hands it in."""

    _model: Model


def model_of(curve: ModelHolder) -> Model:
    return curve._model


def unknown_graph(place: Place, why: NotCovered) -> OptionError:
    return OptionError(f"The graph at {place.uniformizer} is not known here, because {why.reason}.")
