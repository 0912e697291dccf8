"""Text from other programs that looks like ours, and means something else."""

import pytest

from pmg_magic import DescriptionError, parse, report


@pytest.mark.parametrize(
    "pair", ["[Pol([1, 0, 0, 0, 1, 3]), 0]", "[Polrev([3, 1, 0, 0, 0, 1]), 0]", "[R([3, 1, 0, 0, 0, 1]), 0]"]
)
def test_paris_pol_lists_by_falling_degree(pair):
    """The discriminant of x⁵ + x + 3 is the prime 253381."""
    assert [row.parameters["p"] for row in report(f"curve {pair}")] == [253381]


@pytest.mark.parametrize("symbol", ["[IV] page 155", "[III] page 155", "(tame) [II] page 155"])
def test_a_symbol_of_genus_2_is_not_taken_for_kodairas(symbol):
    with pytest.raises(DescriptionError, match="curve's equation"):
        parse(f"reduction {symbol}")


@pytest.mark.parametrize(
    "symbol", ["I_{2^3}", "I{2 3}", "I_{2(3)}", "I{1-2-3^2}", "I_{n^2}", "I_n at 3", "I^2"]
)
def test_the_parts_of_an_index_are_not_glued_together(symbol):
    with pytest.raises(DescriptionError, match="let n = 2"):
        parse(f"reduction {symbol}")


@pytest.mark.parametrize("symbol", ["I_{23}", "I 23", "I_{23}^*", r"\mathrm{I}^{*}_{23}"])
def test_spellings_of_one_index(symbol):
    assert parse(f"reduction {symbol}").length == 23
