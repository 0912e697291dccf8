"""The formulas, run in an arithmetic: exactly, in floating point, or to N digits."""
