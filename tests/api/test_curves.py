"""Curves as users meet them: statements, Python objects, refusals, the report and its exports."""

import csv
import json
import pickle
from fractions import Fraction

import pytest
import sympy
from matplotlib.path import Path
from sympy import Rational, log

from pmg_magic import Curve, ExportError, PMGraph, PMGraphError, parse, report
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.drawing.clusters import picture_drawing
from pmg_magic.render.drawing.curves import sampled
from pmg_magic.sources.curves.objects import to_picture
from tests.support.curves import CASES, are_isomorphic, dual_graph, graph_of_case
from tests.support.typeset import compile_latex

x, y, z, t = sympy.symbols("x y z t")
FIRST = "y^2 + (x^3 + 1)y = x^2 + x"  # the LMFDB's 249.a.249.1
FIRST_PHI = (log(3) + log(83)) / 12
LACKS_TWO = "curve y^2 = x^8 + 6x^7 + 9x^6 + 6x^5 - 4x^4 - 6x^3 + 9x^2 - 6x + 1"
PENCIL = "y^2 = x^6 + x + 1 + t(x^5 - 2x^2 + 3)"


def places(text, **options):
    return [tuple(row.parameters.values()) for row in report(text, **options).rows]


@pytest.mark.parametrize(
    "text",
    [
        FIRST,
        "y² + x³y + y − x² = x",
        "y**2 + (x**3 + 1)*y - x**2 - x",
        "x^2 + (y^3 + 1)x == y^2 + y",
        r"$y^{2} + \left(x^{3} + 1\right)y = x^{2} + x$",
        r"\(y^2 = \frac{1}{4}(x^3 + 1)^2 + x^2 + x\)",
        "C: y^2 = 0.25(x^3 + 1)^2 + x^2 + x.",
        "x^6 + 2x^3 + 4x^2 + 4x + 1",
        "[[0, 1, 1], [1, 0, 0, 1]]",
        "[x^2 + x, x^3 + 1]",
        "HyperellipticCurve(x^2 + x, x^3 + 1)",
        "HyperellipticCurve(R([0, 1, 1]), R([1, 0, 0, 1]))",
        "C := HyperellipticCurve(R![0, 1, 1], R![1, 0, 0, 1]);",
        "Hyperelliptic Curve over Rational Field defined by y^2 + (x^3 + 1)*y = x^2 + x",
    ],
)
def test_equations_as_people_have_them(text):
    assert report(f"curve {text}").sums.phi == Curve(text).sums.phi == FIRST_PHI


class SageCurve:
    """As much of one as is read."""

    def __init__(self, characteristic, *polynomials):
        self.characteristic = lambda: characteristic
        self.base_ring = lambda: self
        self.hyperelliptic_polynomials = lambda: [
            type("P", (), {"list": lambda _, c=c: c})() for c in polynomials
        ]


@pytest.mark.parametrize(
    "source",
    [
        sympy.Eq(y**2 + (x**3 + 1) * y, x**2 + x),
        sympy.Poly((z**3 + 1) ** 2 / 4 + z**2 + z),
        sympy.Poly(y**2 + (x**3 + 1) * y - x**2 - x, y),
        (sympy.Symbol("x", real=True) ** 3 + 1) ** 2 + 4 * x**2 + 4 * x,
        [[Fraction(1, 4), 1.0, 1, "1/2", 0, 0, Rational(1, 4)]],
        SageCurve(0, [0, 1, 1], [1, 0, 0, 1]),
        Curve(x**2 + x, x**3 + 1),
    ],
)
def test_python_objects(source):
    assert Curve(source).sums.phi == report("curve $C", variables={"C": source}).sums.phi == FIRST_PHI


@pytest.mark.parametrize("text", ["[0, -1, 1, -10, -20]", "EllipticCurve([-13392, -1080432])"])
def test_elliptic_curves_show_only_the_sum_of_lengths(text):
    result = report(f"curve {text}")
    assert result.sums.length == 5 * log(11)
    assert "Σ ℓ" in repr(result) and "Σ φ" not in repr(result)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("curve y^2 = x^2(x^4 + 1)", "singular"),
        ("curve y^2 = x^2 + 1", "genus 0"),
        ("curve x^3 y + y^3 + x = 0", "Plane quartics"),
        ("curve y^2 = x^5 + 1 at 9", "9 is not a prime"),
        ("curve y^2 = x^5 + 1 at oo", "archimedean"),
        ("curve y^2 = x^7 + 1 at 2", "at most nodes"),
        ("curve y^2 = x^5 + a", "not x, y or t"),
        ("curve y^2 = x5 + 1", r"write x\^5"),
        ("curve y^2 = x^5 + sqrt(2)", "rational coefficients"),
        ("curve y^2 = x^99 + 1", "curve_degree"),
        ("curve y^2 = x^5 + 10^400", "curve_digits"),
        ("curve y^2 = x^5 + x + t^200", "curve_t_degree"),
        ("curve y^2 = x^7 + t", "only genus 1 and 2"),
        (f"curve {PENCIL} at t^2 - 1", "not a place"),
        ("curve y^2 = x^5 + 1; let x = 2", "coordinate"),
        ("curve y^2 = x^5 + dt; let dt = 2", r"dt is d\*t"),
        ("curve y^2 = x^5 + a for a in 1..3", "line of its own"),
        ("curve y^2 = x^5 + 8 mod 7", "write `at 7`"),
        ("curve 249.a.249.1", "not looked up"),
        ("curve [1, 2, 3]", "not a curve"),
        ("curve HyperellipticCurve([x^5 + 1, x])", "holds no x"),
        ("curve HyperellipticCurve(2, 3)", "not the equation of a curve"),
        ("modular_curve(25)", "genus 0"),
        ("modular_curve(27) at 3", "9 divides"),
        ("modular_curve(10^7)", "modular_level"),
        ("cluster ((* *)_1)_0", "at least two"),
        ("cluster (* * (* *))", "no depth"),
        ("cluster (* * (* *)_0)", "positive"),
        ("cluster (* * (* *)_a+1)", "braces"),
        ("cluster (* *)", "genus 0"),
        ("cluster c999999999_0", "too many roots"),
        ("reduction 2I{1}-1", "not a symbol"),
        ("let n = 1/2; reduction I_n", "index"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(PMGraphError, match=cause):
        report(text)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (x**5 + x + 1 / 3, "float"),
        ([[1 / 3, 1, 0, 0, 0, 1]], "float"),
        (y**2 == x**5 + 1, "sympy.Eq"),
        (sympy.Poly(x**5 + x + 1, modulus=5), "finite field"),
        (SageCurve(5, [1, 1, 0, 0, 0, 1], []), "characteristic"),
        ("y^2 = x^5; + 1", "nothing would be read"),
        (None, "cannot be read"),
    ],
)
def test_objects_that_would_be_misread_are_refused(source, cause):
    with pytest.raises(PMGraphError, match=cause):
        Curve(source)


@pytest.mark.parametrize(
    "text",
    [
        "curve -- cluster",
        "curve--a",
        "cluster -> reduction",
        "curve: a b; a: curve; b: curve",
        "curve = [(1, 2)]",
    ],
)
def test_the_keywords_are_not_reserved(text):
    assert parse(text).edges


def test_for_let_and_variables_reach_everywhere():
    sweep = report("for n in 1..3; curve y^2 = (x^2 - 3^n)(x^4 + x + 2) at $l", variables={"l": [3]})
    assert [(row.parameters, row.graph.length) for row in sweep.rows] == [
        ({"n": n, "p": 3}, n) for n in (1, 2, 3)
    ]
    assert [sums.parameters for sums in sweep.sums_by_curve] == [{"n": n} for n in (1, 2, 3)]
    assert report("for p in 3; curve y^2 = x^6 - p").rows[0].parameters == {"p": 3, "prime": 2}
    assert places("for N in 11, 14; modular_curve(N)") == [(11, 11), (14, 2), (14, 7)]
    assert (
        parse("let a = 3; cluster (* * * (* *)_{a/2})").length
        == parse("let n = 3; reduction I_n").length
        == 3
    )
    family = {"C": Curve(PENCIL)}
    fibre = Curve(PENCIL.replace("t", "2")).sums.phi
    assert report(f"let t = 2; curve {PENCIL}").sums.phi == fibre
    assert report("for t in 2; curve $C", variables=family).sums.phi == fibre


def test_a_family_stays_over_the_line_where_its_t_cancels():
    first, _ = report("for a in 0, 1; curve y^2 = x^5 + x + 1 + a t").sums_by_curve
    assert first.length == first.hodge_degree == 0


@pytest.mark.parametrize("case", CASES["symbols"], ids=lambda case: case["symbol"])
def test_symbols(case):
    graph = parse(f"reduction {case['symbol']}")
    assert are_isomorphic(dual_graph(data_of(graph)), graph_of_case(case))
    assert list(graph.component_group().factors) == case["component_group"]["factors"]


def test_a_symbol_that_fails_at_small_primes_warns():
    assert not report("reduction I{1}-I{2}-3").notes
    assert "p ≥ 3" in report("reduction I*_4").notes[0]
    assert "p ≥ 5" in report("reduction [I{5}-II-0] pages 159-177").notes[0]


def test_a_curve_in_python():
    curve = Curve(FIRST)
    assert (curve.genus, curve.bad_primes, curve.reduction(5).edges) == (2, (3, 83), ())
    assert curve.reduction(3) == PMGraph.from_cluster_picture(curve.cluster_picture(3))
    assert curve.reduction(3) == PMGraph.from_cluster_picture("c4c2_1~2_0")
    assert report(curve).sums.phi == pickle.loads(pickle.dumps(curve)).sums.phi == FIRST_PHI
    assert repr(curve) == 'Curve("y^2 + (x^3 + 1)*y = x^2 + x")'
    assert "<img" in curve._repr_mimebundle_()["text/html"]
    with pytest.raises(PMGraphError, match="archimedean"):
        _ = curve.sums.omega_squared


def test_places_of_the_line():
    legendre = Curve("y^2 = x(x - 1)(x - t)")
    assert pickle.loads(pickle.dumps(legendre)).bad_primes == (t, t - 1, 1 / t)
    assert [legendre.reduction(place).length for place in (0, t - 1, sympy.oo, "oo", 2)] == [2, 2, 2, 2, 0]
    assert not legendre.sums_at(0, 1, "oo").is_partial
    assert "ω^2" in repr(legendre.sums) and "ω^2" not in repr(legendre.sums_at(0))
    with pytest.raises(PMGraphError, match="every place"):
        _ = legendre.sums_at(0).hodge_degree


def test_a_curve_without_bad_primes_still_reports(tmp_path):
    result = report("curve y^2 + y = x^5", show="graph,invariants,group")
    assert (len(result), result.sums.phi, result.sums.is_partial) == (0, 0, False)
    assert "potentially good" in repr(result) and "no group section" in repr(result)
    result.export(*(tmp_path / f"good.{ending}" for ending in ("tex", "csv", "json", "html")))
    assert json.loads((tmp_path / "good.json").read_text("utf-8"))["curves"][0]["sum_phi"] == "0"
    assert "no graph to optimize" in repr(report("curve y^2 + y = x^5", minimize="phi"))
    assert "potentially good" not in repr(report("modular_curve(27)"))


def test_naming_primes_makes_sums_partial_unless_they_are_all():
    assert [Curve(FIRST).sums_at(*primes).is_partial for primes in ([3], [3, 83], [83, 5, 3])] == [
        True,
        False,
        False,
    ]
    with pytest.warns(UserWarning, match="partial: only the primes that were named"):
        assert Curve(FIRST).sums_at(3, 3).phi == log(3) / 12


def test_an_unfactored_discriminant_is_mended_by_naming_its_primes():
    """Frey's curve for a + b = c has a loop of length 2 at each odd prime of abc."""
    p, q = 10**40 + 121, 10**41 + 11857
    primes = p, q, (p + q) // 2
    curve = Curve(f"y^2 = x(x - {p})(x + {q})")
    assert "not factored" in curve.sums.partial_reason
    with pytest.warns(UserWarning, match="partial"):
        assert p not in curve.bad_primes
    assert not curve.sums_at(*primes).is_partial
    assert curve.sums_at(*primes).length == sum(2 * log(prime) for prime in primes)


@pytest.mark.parametrize("text", [LACKS_TWO, f"for a in 1, 2; {LACKS_TWO} + 16a"])
def test_partial_sums_say_why_in_every_format(text, tmp_path):
    result = report(text, caption="A caption of one's own")
    paths = [tmp_path / f"sums.{ending}" for ending in ("tex", "html", "md", "csv", "json")]
    result.export(*paths)
    for written in (
        repr(result),
        repr(result.sums_by_curve[0]),
        *(path.read_text("utf-8") for path in paths),
    ):
        assert "partial" in written and "the graph at 2 is missing" in written


def test_only_hyperelliptic_curves_get_the_bound():
    assert "ω_a^2 > (2/5) Σ φ(Γ_p) log p ≈ 0.183915" in repr(report(f"curve {FIRST}"))  # log(249)/30
    assert "ω_a^2 >" not in repr(report("modular_curve(389)"))


def test_the_sums_are_the_curves_whatever_the_rows():
    result = report(f"curve {FIRST}; where p > 3", per_length=True)
    assert (len(result), result.sums.phi) == (1, FIRST_PHI)
    assert "1 row left out" in repr(result) and "not divided" in repr(result)
    assert "Σ φ" in repr(report(f"graph A; curve {FIRST}; graph B; ladder(2)"))


def test_records(tmp_path):
    report(f"curve {FIRST}", show="invariants,clusters,group").export(tmp_path / "c.csv", tmp_path / "c.json")
    by_place, sums = (
        list(csv.DictReader(table.splitlines()))
        for table in (tmp_path / "c.csv").read_text("utf-8-sig").split("\n\n")
    )
    assert [(row["p"], row["liu_type"], row["phi"], row["group_order"]) for row in by_place] == [
        ("3", "II", "1/12", "1"),
        ("83", "II", "1/12", "1"),
    ]
    assert by_place[0]["clusters"] == "(* * * * (* *)_1/2)_0"
    (in_json,) = json.loads((tmp_path / "c.json").read_text("utf-8"))["curves"]
    assert (sums[0]["partial"], in_json["partial"]) == ("False", False)
    for record in (sums[0], in_json):
        assert sympy.sympify(record["sum_phi"]) == FIRST_PHI
        assert float(record["sum_phi_decimal"]) == pytest.approx(float(FIRST_PHI), rel=1e-14)


@pytest.mark.parametrize(
    ("text", "section", "reason"),
    [
        ("curve y^2 = x^6 - 3", "clusters", "At 2 the cluster picture"),
        (f"curve {PENCIL}", "clusters", "over Q only"),
        ("modular_curve(23)", "clusters", "no cluster picture"),
        ("ladder(2)", "clusters", "only if it comes from"),
        ("theta(a, 1, 1)", "group", "needs rational lengths"),
        ("for n in 2, 1000; ladder(n)", "group", "too large"),
    ],
)
def test_a_section_says_why_it_cannot_apply(text, section, reason):
    assert reason in " ".join(repr(report(text, show=section)).split())


def test_each_oval_holds_the_roots_of_its_cluster():

    wide = f"({' '.join(['(* * *)_1/2'] * 12)} *)_0"
    for text, sizes in [("((* *)_a (* (* * *)_2)_1/3 *)_-1", [2, 3, 4, 7]), (wide, [3] * 12 + [37])]:
        drawing = picture_drawing(to_picture(text))
        roots = [(dot.centre.real, dot.centre.imag) for dot in drawing.dots]
        ovals = [Path([(z.real, z.imag) for z in sampled(stroke.curve, 1)]) for stroke in drawing.strokes]
        assert sorted(oval.contains_points(roots).sum() for oval in ovals) == sizes
        assert len(drawing.labels) == len(sizes) and drawing.width < 345


def test_the_exports_compile(tmp_path):
    whole = report('graph "50% & #1"; curve y^2 = x^6 - 3', show="graph,invariants,clusters,group")
    whole.export(tmp_path / "pictures.tikz", tmp_path / "pictures.png")
    others = [
        report(text).to_latex() for text in (f"curve {PENCIL}", "for N in 389, 242, 54; modular_curve(N)")
    ]
    log_file, pages = compile_latex(
        tmp_path, "\n".join([whole.to_latex(), r"\input{pictures.tikz}", *others]), runs=2
    )
    assert "Overfull" not in log_file
    assert "log 389" in pages and "partial" in pages and "1/6" in pages
    with pytest.raises(ExportError, match="no cluster picture"):
        report("modular_curve(23)", show="clusters").export(tmp_path / "none.png")
