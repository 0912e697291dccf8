"""The graph at 2 in any genus, for an equation y² + hy = f whose reduction has only nodes.

At 2 the cluster picture does not give the graph. But such an equation is itself a semistable model, and a
node of thickness n lies under two roots of h² + 4f at distance 2 + n/2.
"""

from __future__ import annotations

from flint import fmpq, fmpq_poly, nmod_poly

from .dual_graphs import DualGraph, irreducible, two_components
from .local_fields import X, residues
from .maclane import approximate_roots
from .places import Prime, Valuation, as_length
from .root_clusters import monic_integral

_TWO = Prime(2)


def nodal_graph(F: fmpq_poly, genus: int, discriminant: fmpq) -> DualGraph | None:
    """The graph of y² = F for F primitive in Z[x], or None if neither F nor −F is h² + 4f with only nodes.

    None says nothing about the reduction: another equation of the same curve may have only nodes.
    """
    h = fmpq_poly(residues(F, 2)[::2])
    f = next((f for f in ((F - h**2) / 4, (-F - h**2) / 4) if f.denom() == 1), None)
    if f is None:
        return None
    far_h, far_f = _reversed(h, genus + 1), _reversed(f, 2 * genus + 2)  # the chart with 1/x for x
    if not (_has_only_nodes(h, f) and _has_only_nodes(far_h, far_f)):
        return None
    near = [thickness for position, thickness in _twin_roots(h**2 + 4 * f) if position >= 0]
    far = [thickness for position, thickness in _twin_roots(far_h**2 + 4 * far_f) if position > 0]
    nodes = sorted(near + far)[::2]
    # The discriminant of the model is that of F over 2^(4g + 4), and each node adds its thickness to it.
    if sum(nodes) != _TWO.valuation(discriminant) - 4 * (genus + 1):
        return None
    thicknesses = [as_length(node) for node in nodes]
    return two_components(0, thicknesses) if len(nodes) == genus + 1 else irreducible(genus, thicknesses)


def _reversed(polynomial: fmpq_poly, degree: int) -> fmpq_poly:
    return fmpq_poly([polynomial[degree - i] for i in range(degree + 1)])


def _has_only_nodes(h: fmpq_poly, f: fmpq_poly) -> bool:
    """Modulo 2 a point is singular where h = 0 and h′y = f′, and is then a node unless h′ = 0."""
    h_mod_2, f_mod_2 = (nmod_poly(residues(polynomial, 2), 2) for polynomial in (h, f))
    return h_mod_2.gcd(h_mod_2.derivative()).gcd(f_mod_2.derivative()).degree() == 0


def _twin_roots(F: fmpq_poly) -> list[tuple[Valuation, Valuation]]:
    """For each root that is nearer than 2 to another one: its valuation, and the thickness of their node."""
    monic, k = monic_integral(F, _TWO)
    found: list[tuple[Valuation, Valuation]] = []
    for root in approximate_roots(monic, _TWO):
        distance = root.distances(monic)[1] - k
        if distance > 2:
            found += [(root.valuation(X) - k, 2 * distance - 4)] * root.phi.degree()
    return found
