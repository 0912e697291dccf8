"""Proofs of inequalities: a search that may use floats, and a checker that has the last word."""
