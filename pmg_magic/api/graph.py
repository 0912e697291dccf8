"""`PMGraph`, the facade over the core. Each method hands its work to the module named for it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self

from pmg_magic.algebra import scalars
from pmg_magic.algebra.conversion import Vertex
from pmg_magic.algebra.lazy_sympy import is_expression, sympy
from pmg_magic.algebra.long_numbers import text_of
from pmg_magic.algebra.numbers import Vector
from pmg_magic.algebra.values import Public, public, public_count
from pmg_magic.analysis.extremes.goals import Extremum, Goal
from pmg_magic.base.printing import printable
from pmg_magic.base.wording import warn_of
from pmg_magic.core import normalizer, potential
from pmg_magic.core.component_group import component_group
from pmg_magic.core.engines.network import Network
from pmg_magic.core.evaluation import bounds, invariants, matrices, measures
from pmg_magic.core.evaluation.arithmetic import Arithmetic
from pmg_magic.core.evaluation.effectiveness import require_effective
from pmg_magic.core.evaluation.potential import charges_of, to_divisor, value_at
from pmg_magic.core.graph import points, substitution
from pmg_magic.core.graph.builder import from_edges
from pmg_magic.core.graph.data import GraphData, GraphHolder, data_of
from pmg_magic.render.screen import objects
from pmg_magic.render.screen.outputs import Bundle
from pmg_magic.render.typeset.document import Block

from . import pickles
from .component_group import ComponentGroup
from .display import Displayable
from .results import Bounds, Invariants, Measure

if TYPE_CHECKING:
    from .proofs import Proof


class PMGraph(GraphHolder):
    """An immutable polarized metrized graph: connected, with loops and parallel edges allowed.

    Each edge is `(u, v)` or `(u, v, length)`. A length is a Python, NumPy, SymPy or Sage number, or text
    such as "a + 2b". `q` is a dict by vertex, a list in vertex order, or one value for all vertices.
    `vertices` come first in the order of matrices, and `positions` pins vertices in drawings.

    Methods that compute take `mode` ("exact" or "float") and `digits`. By default they give SymPy values,
    or Python floats if a length is a float. With `digits=N` they give `sympy.Float`s with N right digits.

    Raises InvalidLengthError, InvalidPolarizationError or DisconnectedError, naming the culprit.

    >>> g = PMGraph([("p", "s", "a"), ("p", "s", 2), ("p", "s")], q={"p": 1})
    >>> g.genus, g.length, g.resistance("p", "s")
    (3, a + 3, 2*a/(3*a + 2))
    """

    def __init__(
        self,
        edges: Iterable[object] = (),
        q: object = None,
        *,
        vertices: Iterable[object] = (),
        positions: Mapping[Any, object] | None = None,
        name: str | None = None,
    ) -> None:
        data = from_edges(edges, q, vertices, positions)
        self.__dict__["_data"] = data if name is None else replace(data, name=text_of(name))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A PMGraph is immutable. Make a new one, or use subs() or contract().")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __eq__(self, other: object) -> bool:
        """The same named vertices, q and edges, in any order."""
        return _content(self._data) == _content(other._data) if isinstance(other, PMGraph) else NotImplemented

    def __hash__(self) -> int:
        return hash((frozenset(map(str, self._data.vertices)), self._data.edge_count))

    def __getstate__(self) -> pickles.PickledState:
        return pickles.state_of(self._data)

    def __setstate__(self, state: Any) -> None:
        self.__dict__["_data"] = pickles.data_from(state)

    def __repr__(self) -> str:
        return objects.graph_text(self._data)

    def __str__(self) -> str:
        return printable(repr(self))

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> Bundle:
        return objects.graph_bundle(self._data)

    # Other people's graphs

    @staticmethod
    def from_networkx(
        graph: object, *, length: str | None = None, conductance: str | None = None, q: object = None
    ) -> PMGraph:
        """From a networkx graph, with its loops and parallel edges.

        Lengths come from the attribute `length`, else `weight`, else are 1; `length=` names another, and
        `conductance=` one to invert. q comes from the attribute `q` or `genus`.
        """
        from pmg_magic.sources.objects import networkx_graphs

        data = networkx_graphs.from_networkx(graph, length=length, conductance=conductance, q=q)
        warn_of(data.notes)
        return graph_of(data)

    def to_networkx(self) -> Any:
        """A networkx `MultiGraph` with the attributes `length` and `q`."""
        from pmg_magic.sources.objects import networkx_graphs

        return networkx_graphs.to_networkx(self._data)

    @staticmethod
    def from_laplacian(
        matrix: object, q: object = None, *, vertices: Iterable[object] | None = None
    ) -> PMGraph:
        """From a Laplacian: an entry −c is one edge of length 1/c. The vertices are 1, 2, 3, …"""
        from pmg_magic.sources.objects import matrices as matrix_sources

        data = matrix_sources.from_laplacian(matrix, q=q, vertices=vertices)
        warn_of(data.notes)
        return graph_of(data)

    @staticmethod
    def from_adjacency_matrix(
        matrix: object, q: object = None, *, vertices: Iterable[object] | None = None
    ) -> PMGraph:
        """From an adjacency matrix: an entry m is m edges of length 1, or on the diagonal m loops."""
        from pmg_magic.sources.objects import matrices as matrix_sources

        data = matrix_sources.from_adjacency_matrix(matrix, q=q, vertices=vertices)
        warn_of(data.notes)
        return graph_of(data)

    @staticmethod
    def from_intersection_matrix(
        matrix: object,
        genera: object = None,
        *,
        self_nodes: object = None,
        vertices: Iterable[object] | None = None,
    ) -> PMGraph:
        """From a reduced special fibre: an entry m is m edges of length 1, and each self-node is a loop."""
        from pmg_magic.sources.objects import matrices as matrix_sources

        return graph_of(
            matrix_sources.from_intersection_matrix(
                matrix, genera=genera, self_nodes=self_nodes, vertices=vertices
            )
        )

    @staticmethod
    def from_stable_graph(genera: object, legs: object = None, edges: object = None) -> PMGraph:
        """From an admcycles `StableGraph`, or its three lists. Each edge gets a symbol."""
        from pmg_magic.sources.objects import stable

        return graph_of(stable.from_stable_graph(genera, legs, edges))

    @staticmethod
    def from_cluster_picture(picture: object) -> PMGraph:
        """The reduction graph, at an odd prime, of a hyperelliptic curve with this cluster picture.

        It is text with relative depths, which may be symbols; an LMFDB label; or a `ClusterPicture`."""
        from pmg_magic.sources.curves.clusters import picture_graph
        from pmg_magic.sources.curves.objects import to_picture

        return graph_of(picture_graph(to_picture(picture)).data())

    # What the graph is

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """The vertices, in the order of matrices."""
        return tuple(self._data.vertices)

    @property
    def edges(self) -> tuple[tuple[Vertex, Vertex, Public], ...]:
        """`(u, v, length)` for each edge, in input order."""
        if "_edges" not in self.__dict__:
            names, lengths = self._data.vertices, self._data.lengths.map(scalars.to_public)
            self.__dict__["_edges"] = tuple(
                (names[u], names[v], length)
                for (u, v), length in zip(self._data.ends(), lengths, strict=True)
            )
        return self.__dict__["_edges"]

    @property
    def q(self) -> Mapping[Vertex, Public]:
        """The polarization at every vertex."""
        if "_q" not in self.__dict__:
            self.__dict__["_q"] = dict(zip(self._data.vertices, self._data.q.map(public_count), strict=True))
        return MappingProxyType(self.__dict__["_q"])

    @property
    def betti_number(self) -> int:
        """g = edges − vertices + 1."""
        return self._data.betti_number

    @property
    def genus(self) -> Public:
        """ḡ = g + Σ q."""
        return public_count(self._data.genus)

    @property
    def length(self) -> Public:
        """The total length ℓ."""
        return scalars.to_public(self._data.lengths.total())

    @property
    def symbols(self) -> tuple[sympy.Symbol, ...]:
        """The symbols in the lengths and in q."""
        return self._data.symbols

    @property
    def name(self) -> str | None:
        """The name that labels this graph's row in a table."""
        return self._data.name

    @property
    def positions(self) -> dict[Vertex, tuple[float, float]]:
        """The vertices that are pinned in drawings."""
        return {self._data.vertices[vertex]: position for vertex, position in self._data.pins.items()}

    @property
    def notes(self) -> tuple[str, ...]:
        """How the input was understood, where there was a choice."""
        return self._data.notes

    @property
    def changes(self) -> tuple[str, ...]:
        """What `adequate`, `minimal`, `without_loops` or `contract` did to make this graph."""
        return tuple("".join(change) for change in self._data.changes)

    # Related graphs

    def adequate(self) -> PMGraph:
        """The same pm-graph without loops or parallel edges, which new vertices cut."""
        return graph_of(normalizer.adequate(self._data))

    def minimal(self) -> PMGraph:
        """The same pm-graph without vertices of valence 2 and q = 0. A circle keeps one."""
        return graph_of(normalizer.minimal(self._data))

    def without_loops(self) -> PMGraph:
        """Each loop deleted and q raised by 1 in its place. This keeps θ and ḡ, and lowers τ by L/12."""
        return graph_of(normalizer.without_loops(self._data))

    def contract(self, edge_index: int) -> PMGraph:
        """The limit as this edge's length tends to 0. It keeps ḡ: a loop raises q by 1."""
        return graph_of(normalizer.contracted(self._data, self._data.edge_number(edge_index)))

    def subs(self, /, *values: object, **named: object) -> PMGraph:
        """The graph with values for symbols, all put in at once.

        Write `subs(a=1)`, or as in SymPy `subs(a, 1)`, `subs({a: 1})` or `subs([(a, 1)])`.
        """
        return graph_of(substitution.with_pairs(self._data, [*substitution.pairs_of(values), *named.items()]))

    # Invariants

    def invariants(self, mode: str | None = None, digits: int | None = None) -> Invariants:
        """τ, θ, φ, λ, ε and Z. Raises NotEffectiveError if a leaf has q = 0."""
        require_effective(self._data)
        return Invariants(invariants.compute(self._data, Arithmetic.choose(self._data, mode, digits)))

    def tau(self, mode: str | None = None, digits: int | None = None) -> Public:
        """The tau constant, which needs no polarization."""
        data = self._data.without_symbolic_q()
        return public(invariants.compute(data, Arithmetic.choose(data, mode, digits)).value("tau"))

    def epsilon(
        self, divisor: object = None, *, mode: str | None = None, digits: int | None = None
    ) -> Public:
        """ε_D = (4τ deg D + Σ D(p) D(q) r(p, q))/(deg D + 2), for a dict by vertex. The default is K."""
        checked = to_divisor(self._data, divisor)

        def formula(network: Network) -> Vector:
            return potential.epsilon(network, charges_of(network, checked))

        return public(value_at(self._data, (), checked, mode, digits, formula))

    def tropical_moment(self, mode: str | None = None, digits: int | None = None) -> Public:
        """The tropical moment of the Jacobian, ℓ/8 − τ/2."""
        return public(value_at(self._data, (), {}, mode, digits, potential.tropical_moment))

    def bounds(self, mode: str | None = None, digits: int | None = None) -> Bounds:
        """The δᵢ, the lower bounds for φ and λ, and their slack. The genus must be at least 2."""
        return Bounds(bounds.bounds(self._data, Arithmetic.choose(self._data, mode, digits)))

    def prove(self, claim: str) -> Proof[PMGraph]:
        """Decide an inequality or an equation for all positive values of the graph's symbols.

        The claim is written as after `prove` in a cell, such as "theta <= 2/9 * ell".
        """
        from .proofs import proof_on

        return proof_on(self._data, claim, graph_of)

    def minimize(self, name: str, *, starts: int | None = None, over: str | None = None) -> Minimum:
        """The least value per length of an invariant over all edge lengths, or with `over="symbols"` over
        the symbols in the graph's own. It is numerical, unless its `is_proved` says otherwise.

        `starts` is the number of descents. More of them make it less likely that a lower value is missed.
        """
        from pmg_magic.analysis.extremes.search import extremum_of

        return Minimum.of(extremum_of(self._data, Goal.checked(name, False, over, starts)))

    def maximize(self, name: str, *, starts: int | None = None, over: str | None = None) -> Maximum:
        """The greatest value per length of an invariant, as `minimize` finds the least."""
        from pmg_magic.analysis.extremes.search import extremum_of

        return Maximum.of(extremum_of(self._data, Goal.checked(name, True, over, starts)))

    def component_group(self) -> ComponentGroup:
        """The group Φ of the graph, after its lengths are multiplied by their least common denominator.

        Raises OptionError if a length is not rational.
        """
        return ComponentGroup(component_group(self._data))

    # Matrices, measures and potentials

    def laplacian(self, mode: str | None = None, digits: int | None = None) -> Any:
        """L of `adequate()`, in its vertex order: a SymPy matrix, or in floats a NumPy array."""
        return self._adequate_matrix(matrices.laplacian, mode, digits)

    def pseudo_inverse(self, mode: str | None = None, digits: int | None = None) -> Any:
        """L⁺, the Moore–Penrose inverse of `laplacian()`."""
        return self._adequate_matrix(matrices.pseudo_inverse, mode, digits)

    def _adequate_matrix(self, build: Any, mode: str | None, digits: int | None) -> Any:
        matrices.enforce_matrix_size(self._data.vertex_count)
        data = self._data.without_symbolic_q()
        arithmetic = Arithmetic.choose(data, mode, digits)
        return matrices.public_matrix(build(normalizer.adequate(data), arithmetic), arithmetic)

    def canonical_divisor(self) -> dict[Vertex, Public]:
        """K(p) = valence − 2 + 2q(p) at every vertex. A loop counts twice."""
        return dict(
            zip(self._data.vertices, map(public, measures.canonical_divisor(self._data)), strict=True)
        )

    def canonical_measure(self, mode: str | None = None, digits: int | None = None) -> Measure:
        """μ_can, of Chinburg and Rumely."""
        data = self._data.without_symbolic_q()
        return Measure(measures.measure(data, Arithmetic.choose(data, mode, digits), admissible=False))

    def admissible_measure(self, mode: str | None = None, digits: int | None = None) -> Measure:
        """Zhang's μ_ad = (2μ_can + δ_K)/2ḡ."""
        return Measure(
            measures.measure(self._data, Arithmetic.choose(self._data, mode, digits), admissible=True)
        )

    def point(self, edge_index: int, distance: object) -> points.Point:
        """The point of `edges[edge_index]` at this distance, a number or a symbol, from its first end."""
        return points.point(self._data, edge_index, distance)

    def resistance(
        self, x: object, y: object, *, mode: str | None = None, digits: int | None = None
    ) -> Public:
        """The effective resistance r(x, y), between vertices or points."""
        places = self._places(x, y)
        return public(
            value_at(
                self._data, places, {}, mode, digits, lambda network: potential.resistance(network, *places)
            )
        )

    def voltage(
        self, x: object, y: object, z: object, *, mode: str | None = None, digits: int | None = None
    ) -> Public:
        """j_z(x, y): the voltage at x when a unit current enters at y and leaves at z, which is grounded."""
        places = self._places(x, y, z)
        return public(
            value_at(
                self._data, places, {}, mode, digits, lambda network: potential.voltage(network, *places)
            )
        )

    def green(
        self,
        x: object,
        y: object,
        divisor: object = None,
        *,
        mode: str | None = None,
        digits: int | None = None,
    ) -> Public:
        """The Green function of a divisor of degree ≠ −2, given as a dict by vertex.

        The default is K, which gives Zhang's admissible Green function; `{}` gives the canonical one.
        """
        checked, places = to_divisor(self._data, divisor), self._places(x, y)

        def formula(network: Network) -> Vector:
            return potential.green(network, charges_of(network, checked), *places)

        return public(value_at(self._data, places, checked, mode, digits, formula))

    def _places(self, *where: object) -> list[points.Place]:
        return [points.place_of(self._data, one) for one in where]

    def draw(self, ax: Any = None) -> Any:
        """Draw the graph on matplotlib axes, or on new ones, and return them."""
        from pmg_magic.render.drawing.axes import draw  # which imports matplotlib

        return draw(self._data, ax)


# A pickle names the public class, which no later move of this file can break.
PMGraph.__module__ = "pmg_magic"
pickles.accept_private_names(PMGraph)


@dataclass(frozen=True, repr=False)
class _Extreme(Displayable):
    """The best of several descents.

    Attributes:
        invariant: its name, such as "phi".
        value: the best value found, per length.
        lengths: the lengths there, one for each edge of the original graph. They add up to 1, and may be 0.
        graph: the graph with those lengths, its edges of length 0 contracted.
        exact_lengths: the lengths as small fractions, if they were recognised as such; otherwise None.
        exact_value: the exact value at `exact_lengths`, or None.
        is_proved: whether it is proved that no value is beyond `exact_value`.
        symbols: after a search over symbols, their values, where 0 and infinity are limits; otherwise None.
    """

    invariant: str
    value: float
    lengths: tuple[float, ...]
    graph: PMGraph
    exact_lengths: tuple[sympy.Rational, ...] | None
    exact_value: sympy.Rational | None
    is_proved: bool = False
    symbols: dict[sympy.Symbol, sympy.Rational | float] | None = field(default=None, hash=False)

    @classmethod
    def of(cls, found: Extremum) -> Self:
        where = found.lengths, graph_of(found.data), found.exact_lengths
        symbols = dict(found.symbols) or None
        return cls(found.goal.invariant, found.value, *where, found.exact_value, found.is_proved, symbols)

    def _blocks(self) -> list[Block]:
        goal = Goal(self.invariant, isinstance(self, Maximum), bool(self.symbols))
        where = self.lengths, data_of(self.graph), self.exact_lengths
        symbols, bound = tuple((self.symbols or {}).items()), self.exact_value if self.is_proved else None
        return objects.extremum(Extremum(goal, self.value, *where, self.exact_value, symbols, bound))


class Minimum(_Extreme):
    """The least `value` per length that was found, at `lengths`. See also `exact_value` and `is_proved`."""


class Maximum(_Extreme):
    """The greatest `value` per length that was found. It has the attributes of a `Minimum`."""


def graph_of(data: GraphData) -> PMGraph:
    """The facade of data that is already known to be valid."""
    graph = PMGraph.__new__(PMGraph)
    graph.__dict__["_data"] = data
    return graph


def _content(data: GraphData) -> tuple[object, ...]:
    def plain(value: scalars.Scalar) -> object:
        if not is_expression(value):
            return scalars.exact(value)
        return scalars.from_sympy(
            value.xreplace({s: sympy.Symbol(s.name) for s in value.free_symbols}).expand()
        )

    names = list(map(str, data.vertices))
    ends = (frozenset((names[u], names[v])) for u, v in data.ends())
    edges = Counter(zip(ends, data.lengths.map(plain), strict=True))
    return dict(zip(names, data.q.map(plain), strict=True)), edges
