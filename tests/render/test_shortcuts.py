"""The shortcuts of typesetting must choose the forms that the long way chooses."""

import pytest

from pmg_magic import report
from pmg_magic.render.typeset import formulas


@pytest.mark.parametrize(
    "description",
    ["stable_graphs(3)", "stable_graphs(4, edges=5)", "theta(1/a, 1/l, 2/i); 1 -- 1 : j; 2 -- 2 : l^9"],
)
@pytest.mark.parametrize("per_length", [False, True])
def test_a_quotient_that_is_never_set_would_not_have_been_chosen(description, per_length, monkeypatch):
    def written():
        return report(description, show="invariants", per_length=per_length, jobs=1).to_latex()

    with_shortcut = written()
    monkeypatch.setattr(formulas, "stays_whole", lambda polynomial: False)
    assert written() == with_shortcut
