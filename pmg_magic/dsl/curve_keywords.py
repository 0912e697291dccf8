"""How a statement about a curve starts. The scanner tells without loading the code for curves."""

import re

from pmg_magic.algebra.syntax.lexer import EDGE_SIGN

CURVE_KEYWORDS = ("curve", "modular_curve", "cluster", "reduction")

# Before an edge's sign the word names a vertex, and before : or = it names something that was pasted.
CURVE_START = re.compile(
    rf"({'|'.join(CURVE_KEYWORDS)})(?=[\s(;#]|\Z)(?!\s*(?:\[[^\]]*\]\s*)?(?:{EDGE_SIGN})|\s*(?:[:=,]|[-−]\s))",
    re.IGNORECASE | re.ASCII,
)
