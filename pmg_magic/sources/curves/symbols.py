"""The graphs of Kodaira's and of Namikawa and Ueno's symbols, in the spelling of PARI's genus2red."""

from __future__ import annotations

import re

from flint import fmpq

from pmg_magic.algebra import scalars
from pmg_magic.algebra.scalars import ZERO, Scalar
from pmg_magic.algebra.syntax.expressions import Names, Vocabulary, read_expression
from pmg_magic.algebra.syntax.writer import mention
from pmg_magic.base.errors import DescriptionError, caution
from pmg_magic.base.wording import shown
from pmg_magic.core.graph.data import GraphData

from .dual_graphs import irreducible, two_components, two_tails

#: How genus2red marks its symbols. Its [II], [III] and [IV] are of genus 2, and not Kodaira's.
_OF_GENUS_2 = re.compile(r"\(tame\)|pages?\s+[0-9]+(?:-[0-9]+)?|[\[\]]")
_DECORATION = re.compile(rf"{_OF_GENUS_2.pattern}|\\mathrm|\^(?=[\s{{]*\*)|[\s{{}}()\"']|(?<=[I*}}])_")
_SPLIT_INDEX = re.compile(r"[^\W_IV] +[\w$]")  # as in I{2 3}, which is not I{23}
_INDEX = r"[0-9]+|\$?[^\W\dIV_]\w*"
_KODAIRA = re.compile(rf"I(?P<star>\*?)(?P<n>{_INDEX})|I(?P<starred>{_INDEX})\*")
_THREE_NODES = re.compile(rf"I(\*?)({_INDEX})-({_INDEX})-({_INDEX})(\*?)")
_TWO_FIBRES = re.compile(rf"(I[^-]*)-(I[^-]*)-(-?[0-9]+|{_INDEX})")
#: By how much v(Δ) exceeds the order of the pole of j, if p ≥ 5. For Iₙ it is 0, and for Iₙ* it is 6.
_EXCESS = {"II": 2, "III": 3, "IV": 4, "IV*": 8, "III*": 9, "II*": 10}


def symbol_graph(text: str, scope: Names) -> GraphData:
    """The stable graph, with a warning if the symbol determines it only for some primes.

    A star is a quadratic twist, which the graph ignores; but at 2 a twist changes the index too. In K-K′-m
    the bridge is m, and a twelfth of the excess of each elliptic fibre.
    """
    if not text.strip():
        raise DescriptionError("A symbol must follow `reduction`, such as I_5 or I{2-3-4}.")
    spaced = _DECORATION.sub(" ", re.sub("[–−]", "-", text))
    if "^" in spaced or _SPLIT_INDEX.search(spaced):
        raise DescriptionError(
            f"In {shown(text.strip())}, an index is not one whole number or one name, and nothing may follow "
            "the symbol. For a computed index, write let n = 2^3 and then reduction I_n."
        )
    symbol = spaced.replace(" ", "")
    if not _OF_GENUS_2.search(text) and (fibre := _elliptic_fibre(symbol, scope)):
        loop, excess = fibre
        return _holding_from(3 if excess and loop != 0 else 2, irreducible(1, [loop]).data(), text)
    if found := _THREE_NODES.fullmatch(symbol):
        nodes = [_index(word, scope) for word in found.group(2, 3, 4)]
        graph = irreducible(2, nodes) if any(node == 0 for node in nodes) else two_components(0, nodes)
        return _holding_from(3 if found[1] or found[5] else 2, graph.data(), text)
    if found := _TWO_FIBRES.fullmatch(symbol):
        left, right = _elliptic_fibre(found[1], scope), _elliptic_fibre(found[2], scope)
        if left and right:
            excess = left[1] + right[1]
            bridge = scalars.add([_index(found[3], scope, least=-1), fmpq(excess, 12)])
            if scalars.sign(bridge) == 1:
                return _holding_from(5 if excess else 2, two_tails(bridge, [left[0], right[0]]).data(), text)
    raise DescriptionError(
        f"{shown(text.strip())} is not a symbol whose graph is known here. Those are Kodaira's, such as I_5, "
        "and in genus 2 I{2-3-4}, I*{2-3-4} and the pairs such as I{1}-I{2}-3 and II-I*{2}-1. "
        "For any other, give the curve's equation after `curve`."
    )


def _elliptic_fibre(symbol: str, scope: Names) -> tuple[Scalar, int] | None:
    """The length of the loop, which is 0 for none, and the excess."""
    if symbol in _EXCESS:
        return ZERO, _EXCESS[symbol]
    found = _KODAIRA.fullmatch(symbol)
    if not found:
        return None
    return _index(found["n"] or found["starred"], scope), 6 if found["star"] or found["starred"] else 0


def _index(word: str, scope: Names, least: int = 0) -> Scalar:
    value = scalars.exact(read_expression(word, Vocabulary(), scope))
    whole = scalars.whole_number(value)
    is_symbolic = bool(scalars.free_symbols(value)) and scalars.sign(value) != -1
    if not is_symbolic and (whole is None or whole < least):
        raise DescriptionError(f"An index of this symbol is {mention(value)}. Give 0, 1, 2, … or a name.")
    return value


def _holding_from(least_prime: int, data: GraphData, text: str) -> GraphData:
    if least_prime == 2:
        return data
    small = "2" if least_prime == 3 else "2 and 3"
    return data.noting(
        caution(
            f"This is the graph of {shown(text.strip())} for p ≥ {least_prime}. At {small} the symbol may "
            "not give it; there, give the curve's equation after `curve`."
        )
    )
