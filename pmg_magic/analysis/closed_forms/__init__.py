"""Formulas in n for a family of graphs, fitted to exact values."""
