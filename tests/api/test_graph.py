"""`PMGraph`: construction, refusals, the normalizer and the families."""

import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy

import pmg_magic
from pmg_magic import PMGraph, families, parse

a, b = sympy.symbols("a b")


def test_what_a_graph_knows():
    graph = PMGraph([("p", "s", "a"), ("p", "s", 2), ("s", "s")], q={"p": 1}, vertices=["s"])
    assert graph.vertices == ("s", "p")
    assert graph.edges == (("p", "s", a), ("p", "s", 2), ("s", "s", 1))
    assert graph.q == {"s": 0, "p": 1}
    assert (graph.betti_number, graph.genus, graph.length) == (2, 3, a + 3)
    assert graph.canonical_divisor() == {"s": 2, "p": 2}


def test_it_is_immutable_and_travels():
    graph = families.theta("a", "1/2", 0.25)
    assert (graph.q, len(graph.edges)) == ({1: 0, 2: 0}, 3)
    with pytest.raises(AttributeError, match="immutable"):
        graph.genus = 4
    with pytest.raises(TypeError):
        graph.q[1] = 3
    assert pickle.loads(pickle.dumps(graph)) == copy.deepcopy(graph) == graph
    assert pickle.loads(pickle.dumps(graph.invariants())).phi == graph.invariants().phi


def test_equality_ignores_order_only():
    graph = PMGraph([(1, 2, "a"), (2, 2, "1/2")], q={1: 1})
    assert {graph} == {PMGraph([(2, 2, 0.5), (2, 1, a)], q={1: 1})}
    assert graph != PMGraph([(1, 2, "a"), (2, 2, "1/2")], q={1: 2})
    assert graph != PMGraph([(1, 2, "1/2"), (2, 2, "a")], q={1: 1})


@pytest.mark.parametrize(
    "length",
    [
        Fraction(1, 2),
        Decimal("0.5"),
        sympy.Rational(1, 2),
        "0.5",
        "1/2",
        0.5,
        np.float32(0.5),
        sympy.Float(0.5),
    ],
)
def test_lengths_of_every_type(length):
    assert PMGraph([(1, 1, length)]).tau(mode="exact") == sympy.Rational(1, 24)


def test_arrays_of_edges():
    table = np.array([[7, 3, 2], [3, 7, 2], [7, 3, 2]])
    assert PMGraph(table).vertices == (7, 3)
    assert PMGraph(table).invariants().epsilon == sympy.Rational(10, 9)
    assert PMGraph(table * np.array([1, 1, 0.25])).invariants().epsilon == pytest.approx(5 / 18)


def test_callers_symbols_come_back():
    positive = sympy.Symbol("a", positive=True)
    graph = PMGraph([(1, 2, positive), (1, 2, "2a"), (1, 2, "b")])
    assert graph.invariants().theta.free_symbols == {positive, b}
    assert graph.subs(a=1, b=2) == graph.subs({positive: 1, b: 2}) == families.theta(1, 2, 2)


def test_substitution_is_simultaneous():
    assert families.theta("a", "b", "a").subs(a="b", b="a").edges == families.theta("b", "a", "b").edges


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: PMGraph([("p", "s", 0)]), "InvalidLength", "p -- s is 0.*contract"),
        (lambda: PMGraph([("p", "s", -a)]), "InvalidLength", "p -- s is -a"),
        (lambda: PMGraph([("p", "s", (a + 1) ** 2 - a**2 - 2 * a - 1)]), "InvalidLength", "p -- s is 0"),
        (lambda: PMGraph([("p", "s", float("nan"))]), "InvalidLength", "p -- s.*finite"),
        (lambda: PMGraph([("p", "s", sympy.I)]), "InvalidLength", "p -- s.*real"),
        (lambda: PMGraph([("p", "s", True)]), "InvalidLength", "p -- s"),
        (lambda: PMGraph([(1, 2, a - b), (1, 2, b - a)]), "InvalidLength", "cannot both"),
        (lambda: PMGraph(np.array([[1, 2, -1.5]])), "InvalidLength", "1 -- 2"),
        (lambda: PMGraph([(1, 2)], q={1: -1}), "InvalidPolarization", r"q\(1\)"),
        (lambda: PMGraph([(1, 2)], q={2: Fraction(1, 2)}), "InvalidPolarization", r"q\(2\) is 1/2"),
        (lambda: PMGraph([(1, 2)], q=[1]), "InvalidPolarization", "1 values of q for 2"),
        (lambda: PMGraph([("left", "s")], q={"lefft": 1}), "UnknownName", "Did you mean left"),
        (lambda: PMGraph([(1, 2), (3, 4)]), "Disconnected", "1 to 3"),
        (lambda: PMGraph([]), "Disconnected", "empty"),
        (lambda: PMGraph([(1, 2), ("1", 3)]), "Format", "print alike"),
        (lambda: PMGraph(["ps"]), "Format", "not an edge"),
        (lambda: PMGraph("p -- s"), "Format", "parse"),
        (lambda: PMGraph(nx.path_graph(2)), "Format", "from_networkx"),
        (lambda: PMGraph([(1, 2, "L1"), (1, 2, "L_1")]), "Description", "print them alike"),
        (lambda: families.theta("a").subs(a=0), "InvalidLength", "1 -- 2 is 0"),
        (lambda: families.theta("1/(a - 1)").subs(a=1), "InvalidLength", "1 -- 2.*zero"),
        (lambda: families.theta("a").subs(x=1), "UnknownName", "no symbol x"),
        (lambda: parse("theta(); q(1) = k").subs(k="1/2"), "InvalidPolarization", r"q\(1\)"),
        (lambda: families.theta().contract(3), "UnknownName", "0 to 2"),
        (lambda: families.ladder(0), "Option", "at least 1"),
        (lambda: families.ladder(10**12), "Limit", "too many edges"),
        (lambda: families.theta().tau(mode="flaot"), "Option", "Did you mean float"),
        (lambda: families.cycle(3).bounds(), "Option", "genus of 2"),
    ],
)
def test_refusals(make, error, words):
    with pytest.raises(getattr(pmg_magic, f"{error}Error"), match=words):
        make()


def test_a_leaf_without_genus_has_tau_but_no_invariants():
    graph = PMGraph([("p", "p", 12), ("p", "leaf", 4)])
    assert (graph.tau(), graph.resistance("p", "leaf")) == (2, 4)
    assert graph.canonical_measure().masses["leaf"] == sympy.Rational(1, 2)
    assert graph.pseudo_inverse().shape == (4, 4)
    for refused in (graph.invariants, graph.admissible_measure, lambda: graph.green("p", "p")):
        with pytest.raises(pmg_magic.NotEffectiveError, match=r"Set q\(leaf\) = 1"):
            refused()


def test_a_point():
    invariants = PMGraph(q={"p": 2}).invariants()
    assert set(invariants.as_dict().values()) == {0}
    assert invariants.per_length().tau is sympy.nan


def test_the_normalizer_says_what_it_changed():
    graph = parse("p -- p : 3a; p -- s : b; s -- p : 2; s -- m_1 -- t; q(t) = 1")
    assert graph.adequate().changes == (
        "Cut the loop p -- p of length 3*a in three at m_2 and m_3.",
        "Cut the parallel edge s -- p of length 2 in two at m_4.",
    )
    assert nx.number_of_selfloops(simple := nx.Graph(graph.adequate().to_networkx())) == 0
    assert simple.number_of_edges() == len(graph.adequate().edges) == 8
    assert graph.minimal() == parse("p -- p : 3a; p -- s : b; s -- p : 2; s -- t : 2; q(t) = 1")
    assert graph.minimal().changes == ("Dropped m_1, which has valence 2 and q = 0.",)
    assert graph.without_loops().q["p"] == 1
    assert "raised q(p) by 1" in graph.without_loops().changes[0]
    assert graph.adequate().adequate().changes == ()
    assert families.cycle(5, a).minimal().edges == ((1, 1, 5 * a),)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (families.ladder(5), nx.ladder_graph(5)),
        (families.complete(6), nx.complete_graph(6)),
        (families.complete_bipartite(2, 4), nx.complete_bipartite_graph(2, 4)),
        (families.cycle(7), nx.cycle_graph(7)),
        (families.wheel(5), nx.wheel_graph(6)),
        (families.prism(5), nx.circular_ladder_graph(5)),
        (families.hypercube(4), nx.hypercube_graph(4)),
        (families.petersen(), nx.petersen_graph()),
        (families.hexagonal_torus(3, 3), nx.pappus_graph()),
        (families.bouquet(2), nx.MultiGraph([(0, 0), (0, 0)])),
        (families.banana(4), nx.MultiGraph([(0, 1)] * 4)),
    ],
)
def test_families_are_the_graphs_that_they_name(ours, theirs):
    assert nx.is_isomorphic(ours.to_networkx(), nx.MultiGraph(theirs))
    assert ours.vertices == tuple(range(1, len(theirs) + 1))


def test_families_put_each_length_in_its_place():
    assert families.ladder(1, a, b).symbols == (b,)
    assert [length for u, v, length in families.wheel(3, a, b).edges if 4 in (u, v)] == [a] * 3
    assert families.prism(4, a, b).length == 8 * a + 4 * b
    assert families.dumbbell(a, b, 2).edges == ((1, 2, a), (1, 1, b), (2, 2, 2))
    assert families.truncated_hexagonal_torus(2, 3, a, b).length == 36 * a + 18 * b


def test_subs_takes_what_sympys_takes():
    graph, expected = families.theta(a, b), families.theta(2, b)
    assert graph.subs(a, 2) == graph.subs("a", 2) == graph.subs([(a, 2)]) == expected


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: families.theta(a).subs(a), r"subs\(a=1\)"),
        (lambda: families.theta(a).subs({"a": 1}, a=2), "two values"),
        (lambda: PMGraph([(1, 2)], vertices=2), "list of names"),
        (lambda: PMGraph([(1, 2)], positions=np.zeros((2, 2))), "dict by vertex"),
        (lambda: PMGraph([((1, [2]), 3)]), "cannot name a vertex"),
        (lambda: PMGraph([(1, 2)], q={1: 1, "1": 2}), "two values"),
        (lambda: parse("theta(a - b, b - c, c - a)"), "cannot all be positive"),
    ],
)
def test_slips_in_arguments_are_named(make, words):
    with pytest.raises(pmg_magic.PMGraphError, match=words):
        make()


@pytest.mark.parametrize(
    "make",
    [
        lambda name: PMGraph([(name, 1, 0)]),
        lambda name: PMGraph([(name, 1), (2, 3)]),
        lambda name: PMGraph([(name, 1)], q={name: -1}),
        lambda name: PMGraph([(name, 1)], positions={name: 0}),
        lambda name: PMGraph([(name, 1)]).invariants(),
        lambda name: PMGraph([(name, 1, a)]).subs(a=0),
        lambda name: PMGraph([(name, 1)]).point(0, 2),
    ],
)
def test_a_long_name_is_cut_in_messages(make):
    with pytest.raises(pmg_magic.PMGraphError, match="x…x") as refusal:
        make("x" * 5000)
    assert len(str(refusal.value)) < 400


def test_a_graph_shown_by_itself_shows_its_warnings():
    with pytest.warns(UserWarning, match="read as a vertex"):
        shown = parse("a --3-- b")._repr_mimebundle_()
    assert "Warning:" in shown["text/plain"].partition("PMGraph")[0]
    assert "Warning:" in shown["text/html"].partition("<img")[0]
    assert "Warning:" not in parse("a -- b : 3")._repr_mimebundle_()["text/html"]
