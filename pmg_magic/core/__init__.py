"""The mathematics, in the order in which to read it.

    normalizer   other vertex sets for the same pm-graph
    laplacian    L, L⁺ and the resistances
    paper        τ, θ and the measures from L⁺: the paper's algorithm, and our reference
    formulas     K; τ and θ from resistances alone; φ, λ, ε and Z
    measures     μ_can and μ_ad
    potential    resistances between any points, voltages and Green functions
    bounds       the types of edges, and the lower bounds for φ and λ

Numbers of lemmas, theorems and equations are those of Z. Cinkir, Computation of Polarized Metrized Graph
Invariants By Using Discrete Laplacian Matrix. docs/mathematics.md derives what the paper lacks.

The subpackages are machinery: `graph` stores a graph, `engines` finds its resistances, and `evaluation` runs
the formulas exactly, in floating point or to N digits.
"""
