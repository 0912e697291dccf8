"""The cluster picture of a polynomial, from the distances between the roots of its p-adic factors."""

from __future__ import annotations

import math

from flint import fmpq, fmpq_poly

from .clusters import ROOT, Cluster
from .local_fields import X
from .maclane import approximate_roots
from .places import Prime, Valuation, as_length


def monic_integral(polynomial: fmpq_poly, prime: Prime) -> tuple[fmpq_poly, int]:
    """A monic p-integral polynomial whose roots are pᵏ times those of `polynomial`, and the least k ≥ 0."""
    degree, monic = polynomial.degree(), polynomial / polynomial.leading_coefficient()
    needs = (-prime.valuation(monic[i]) / (degree - i) for i in range(degree))
    k = math.ceil(max(0, *needs))
    scale = fmpq(prime.p) ** k
    return monic(X / scale) * scale**degree, k


def cluster_picture(polynomial: fmpq_poly, prime: Prime) -> Cluster:
    """The clusters of the roots of a squarefree polynomial. The children of each are in order of size.

    The distances alone do not determine the picture from degree 8 on. Those from a root of each factor to
    the roots of each factor do, because Galois permutes the roots of a factor and keeps all distances.

    >>> cluster_picture(X**6 - 3, Prime(3)).text()
    '((* * *)_1/2 (* * *)_1/2)_1/6'
    """
    f, k = monic_integral(polynomial, prime)
    roots = approximate_roots(f, prime)
    distances = [[root.distances(other.phi) for other in roots] for root in roots]
    # The discriminant is the product of all the differences.
    assert prime.valuation(f.discriminant()) == sum(
        root.phi.degree() * distance
        for root, row in zip(roots, distances, strict=True)
        for to_factor in row
        for distance in to_factor
        if distance != math.inf
    )

    def around(i: int, outside: Valuation, origin: Valuation) -> Cluster:
        """The roots that are nearer than `outside` to root i. The depth is counted from `origin`."""
        depth = min(distance for to_factor in distances[i] for distance in to_factor if distance > outside)
        if depth == math.inf:
            return ROOT
        children: list[Cluster] = []
        placed: set[int] = set()
        for j, to_factor in enumerate(distances[i]):
            in_cluster = sum(distance >= depth for distance in to_factor)
            if in_cluster and j not in placed:
                # The children that hold roots of factor j are conjugate, and so alike.
                in_each_child = sum(distance > depth for distance in distances[j][j])
                children += [around(j, depth, depth)] * (in_cluster // in_each_child)
                placed.update(other for other, row in enumerate(distances[j]) if row[0] > depth)
        children.sort(key=lambda child: (child.size, child.depth or 0, child.text()))
        return Cluster(tuple(children), as_length(depth - origin))

    return around(0, -math.inf, k)
