"""From a curve to its reduction graphs, in the order in which to read it.

    dual_graphs     the dual graph of a semistable curve, and of its stable model
    places          primes, the places of Q(t), and their valuations
    clusters        cluster pictures, and the graph that one gives at an odd prime
    local_fields    finite extensions of Q_p, each given by a polynomial
    maclane         approximations to the p-adic factors of a polynomial
    root_clusters   the cluster picture of a polynomial
    low_genus       genus 1 by j, and genus 2 by Liu's theorem, at every place
    nodes_at_two    higher genus at 2, for an equation whose reduction has only nodes
    models          what is asked of any curve; `hyperelliptic` and `modular` answer it
    study           all the bad places of a curve, and the sums over them

The rest reads what people type: `equations`, `equation_text`, `cluster_text`, `symbols` and `objects`.

Throughout, the graph at a place is the dual graph of the stable model over an algebraic closure of the
completion. A length is the thickness of a node with v(p) = 1, so it is rational, and twists change nothing.
"""
