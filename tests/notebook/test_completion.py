"""Tab completion, in IPython's completer and through a real kernel."""

import pytest
from IPython.core.completer import provisionalcompleter
from jupyter_client.manager import run_kernel

pytestmark = pytest.mark.front_end

CELL = '%%pmgraph\nlet width = 2alpha\nleft -- "lower one" -- p\' : weight\nvertex lone\n'


def completed(shell, text):
    """What each of our completions makes of the word at the | in `text`."""
    before, after = text.split("|")
    with provisionalcompleter():
        found = list(shell.Completer.completions(before + after, len(before)))
    word_start = max(map(before.rfind, " \n")) + 1
    return [before[word_start : c.start] + c.text for c in found if c._origin == "pmg_magic"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("%%pmgraph --per|\np -- q", ["--per-length"]),
        ("%%pmgraph --quiet --sh|", ["--show"]),
        ("%%pmgraph --show graph,meas|", ["graph,measures"]),
        ("%%pmgraph --show=pi|", ["--show=pinv"]),
        ("%%pmgraph --only tau,t|", ["tau,theta"]),
        ("%%pmgraph --minimize l|", ["lambda"]),
        ("%%pmgraph --mode |", ["exact", "float"]),
        ("%%pmgraph --format h|", ["html"]),
        ("%%pmgraph --limit ro|", ["rows="]),
        ("%%pmgraph --at a=1,b|\np -- q : a + beta", ["a=1,beta="]),
        ("\n%%pmgraph\nLad|", ["ladder"]),
        ("%%pmgraph\np -- q; stab|", ["stable_graphs", "stable_graph"]),
        ("%%pmgraph\ncu|", ["curve"]),
        ("%%pmgraph\npro|", ["prove"]),
        ("%%pmgraph\nprove ph|", ["phi"]),
        ("%%pmgraph\nsort |", ["by"]),
        ("%%pmgraph\ncolumn slack = phi\nsort by sl|", ["slack"]),
        ("%%pmgraph\nsort by tau des|", ["descending"]),
        ("%%pmgraph\nwhere edges > 1 an|", ["and"]),
        ("%%pmgraph\ncurve y^2 = x^5 + 1 a|", ["at"]),
        ("%%pmgraph\np[i] -- p[i+1] f|", ["for"]),
        ("%%pmgraph\np[i] -- p[i+1] for i |", ["in"]),
        ("%%pmgraph\np[i] -- p[i mo|", ["mod"]),
        ("%%pmgraph\nrim[index] -- hub for index in 1..3\nq(|", ["q(rim", "q(hub"]),
        ("%%pmgraph --maximize e|", ["epsilon"]),
        ("%%pmgraph\nstable_graphs(3, tr|", ["trivalent"]),
        ('%%pmgraph\nread "a;b.csv", co|', ["conductance="]),
        ('%%pmgraph\nread "a.csv" kind=i|', ["kind=intersection"]),
        ("%%pmgraph\nfor n |", ["in"]),
        ("%%pmgraph\nfor n in 1..9 |", ["by"]),
        ("%%pmgraph\nq(no|) = 1\nnorth -- south", ["q(north"]),
        (CELL + "le|", ["left", "let"]),
        (CELL + "q(p', l|", ["left", '"lower one"', "lone"]),
        (CELL + "left -- p|", ["p'"]),
        (CELL + "pin lef|", ["left"]),
        (CELL + "left -- lone : w|", ["width", "weight"]),
        (CELL + "left -- lone : 2al|", ["2alpha"]),
        ("%%pmgraph --sta|", ["--starts"]),
        ("%%pmgraph --exa|", ["--exact"]),
        ("%%pmgraph\nadj|", ["adjacency"]),
        ("%pmgraph --gen|", ["--generic"]),
        ("r = %pmgraph --only tau --quiet whe|", ["where", "wheel"]),
        ("%pmgraph --quiet north -- south -- no|", ["north"]),
        ("%pmgraph p -- q --mode f|", ["float"]),
        ("%pmgraph p -- q --per|", ["--per-length"]),
        ("%pmgraph p --|", ["--p"]),
    ],
)
def test_completions(shell, text, expected):
    assert completed(shell, text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "lad|",
        "%%time\nlad|",
        "%%pmgr|",
        "%%pmgraph --export |",
        CELL + "# le|",
        CELL + 'read "l|',
        CELL + "$le|",
    ],
)
def test_other_places_are_left_to_ipython(shell, text):
    shell.Completer.use_jedi = False
    assert completed(shell, text) == []


def test_no_position_in_a_cell_breaks_the_matcher(shell, capsys):
    shell.Completer.use_jedi = False
    cell = '%%pmgraph --at a=1 --caption "x y"\n;; p -- "q : (a\nfor\nq(\nvertex\n'
    counts = [len(completed(shell, f"{cell[:place]}|{cell[place:]}")) for place in range(len(cell) + 1)]
    assert max(counts) > 10
    assert capsys.readouterr() == ("", "")


def test_in_a_real_kernel():
    with run_kernel() as client:
        assert client.execute_interactive("%load_ext pmg_magic", timeout=120)["content"]["status"] == "ok"
        for code, expected in [("%%pmgraph --show graph,lap", "laplacian"), (CELL + "q(lef", "left")]:
            reply = client.complete(code, reply=True, timeout=120)["content"]
            assert reply["matches"] == [expected]
            assert (reply["cursor_start"], reply["cursor_end"]) == (len(code) - 3, len(code))
