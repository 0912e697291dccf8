"""What each row is compared with. Every function prepares, and returns the work to be timed.

The dense recipe is the paper's: invert L + J/n, then sum over the edges and over all pairs of vertices.
Each recipe is given its graph ready made, and stops at τ and θ.
"""

import time

import numpy as np

from tests.benchmarks.measuring import Seconds, last_line
from tests.benchmarks.workloads import builder, generic

_CHOLMOD_MODES = 0, 2  # simplicial and supernodal


def _arrays(graph):
    from pmg_magic.core.graph.data import data_of

    data = data_of(graph)
    return data.vertex_count, data.tails, data.heads, data.lengths, data.valences - 2


def _floats(lengths):
    return np.array(list(map(float, lengths.values)))[lengths.kinds]


def cholmod(family, arguments):
    """CHOLMOD's analysis and factorization of the grounded Laplacian, which is made beforehand.

    The time is that of the faster of its two modes, on one thread.
    """
    from cvxopt import cholmod, spmatrix
    from scipy.sparse import coo_array, diags_array, tril
    from threadpoolctl import threadpool_limits

    count, tails, heads, lengths, _ = _arrays(builder(family, arguments)())
    weights = coo_array((1 / _floats(lengths), (tails, heads)), (count, count))
    weights = weights + weights.T
    lower = tril((diags_array(weights.sum(axis=1)) - weights).tocsc()[1:, 1:], format="csc").tocoo()
    grounded = spmatrix(lower.data, lower.row.astype(int), lower.col.astype(int), lower.shape)

    def seconds(mode):
        cholmod.options["supernodal"] = mode
        start = time.perf_counter()
        cholmod.numeric(grounded, cholmod.symbolic(grounded))
        return time.perf_counter() - start

    threadpool_limits(1)
    trials = {mode: seconds(mode) for mode in _CHOLMOD_MODES}
    contenders = [mode for mode, trial in trials.items() if trial < 2 * min(trials.values())]
    return lambda: Seconds(min(map(seconds, contenders)))


def _recipe(count, tails, heads, lengths, divisor, one, invert):
    """τ and θ of an adequate graph, in the field of `one`."""
    laplacian = np.full((count, count), one * 0)
    laplacian[tails, heads] = laplacian[heads, tails] = -(lengths**-1)
    np.fill_diagonal(laplacian, -laplacian.sum(axis=1))
    pseudo_inverse = invert(laplacian + one / count) - one / count
    diagonal = pseudo_inverse.diagonal()
    resistances = diagonal[tails] + diagonal[heads] - 2 * pseudo_inverse[tails, heads]
    terms = (lengths - resistances) ** 2 / 12 + (diagonal[tails] - diagonal[heads]) ** 2 / 4
    tau = (terms / lengths).sum() + diagonal.sum() / count
    divisor = divisor.astype(laplacian.dtype)
    return tau, (diagonal @ divisor) * (2 * divisor.sum()) - (pseudo_inverse @ divisor @ divisor) * 2


def dense_numpy(family, arguments):
    count, tails, heads, lengths, divisor = _arrays(builder(family, arguments)())
    return lambda: _recipe(count, tails, heads, _floats(lengths), divisor, 1.0, np.linalg.inv)


def dense_flint(family, arguments):
    from flint import fmpq, fmpq_mat

    def invert(matrix):
        return np.array(fmpq_mat(matrix.tolist()).inv().tolist())

    count, tails, heads, lengths, divisor = _arrays(builder(family, arguments)())
    return lambda: _recipe(count, tails, heads, np.array(list(lengths)), divisor, fmpq(1), invert)


def dense_sympy(family, arguments, is_generic):
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    graph = builder(family, arguments)()
    graph = generic(graph) if is_generic else graph
    count, tails, heads, lengths, divisor = _arrays(graph)
    field = QQ.frac_field(*graph.symbols)
    lengths = np.array([field.from_sympy(length) for length in lengths])

    def invert(matrix):
        return np.array(DomainMatrix(matrix.tolist(), matrix.shape, field).inv().to_list())

    return lambda: list(
        map(field.to_sympy, _recipe(count, tails, heads, lengths, divisor, field.one, invert))
    )


_LIST_STRATA = """
import sys, time
from admcycles import list_strata
genus, count = map(int, sys.argv[1:])
start = time.perf_counter()
assert sum(len(list_strata(genus, 0, edges)) for edges in range(3 * genus - 2)) == count
print(time.perf_counter() - start)
"""


def list_strata(python, genus, count):
    return lambda: Seconds(last_line([python, "-c", _LIST_STRATA, str(genus), str(count)]))
