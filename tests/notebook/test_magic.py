"""The magic's options, outputs and failures, in an IPython shell."""

import pytest
import sympy
from IPython.core.completer import provisionalcompleter
from IPython.core.formatters import DisplayFormatter
from IPython.utils.capture import capture_output

import pmg_magic
from pmg_magic import (
    ExportError,
    LimitError,
    NotEffectiveError,
    OptionError,
    PMGraphError,
    Report,
    UnknownNameError,
    families,
)
from pmg_magic.api.graph import graph_of
from pmg_magic.base.errors import caution
from pmg_magic.core.graph.data import data_of
from pmg_magic.render.export import files as export
from pmg_magic.render.screen import outputs as screen

a, b = sympy.symbols("a b")


def run(shell, cell):
    """The cell's result, the bundles that it shows, and what it prints."""
    with capture_output() as captured:
        result = shell.run_cell(cell)
    return result, [output.data for output in captured.outputs], captured.stdout


def test_the_default_is_a_drawing_and_a_typeset_table(shell):
    result, bundles, _ = run(shell, "%%pmgraph\ntheta(1, 1, 1)")
    assert isinstance(result.result, Report)
    assert ["image/png" in bundle for bundle in bundles] == [True, False]
    assert "{5}{9}" in bundles[1]["text/latex"]
    assert "5/9" in bundles[1]["text/plain"]
    assert "0.555556" in bundles[1]["text/plain"]


def test_quiet_shows_nothing_now_and_everything_later(shell):
    result, bundles, printed = run(shell, "%%pmgraph --quiet -o r\np' -- p' : 12")
    assert (bundles, printed) == ([], "")
    assert result.result is shell.user_ns["r"]
    assert result.result.invariants.tau == 1
    assert run(shell, "r")[1]
    assert run(shell, "s = %pmgraph --quiet theta()\ns")[1]


@pytest.mark.parametrize(
    "line",
    [
        "--at a=2,b=3 p -- q : a; p --q : b",
        "p -- q : a; p -- q : b --at a=2, b=3",
        "—at=a=2 p--q:a;p--q:b --at b=$three",
        "--at 'a = 1 + 1, b=3' --caption \"it's $x$ {y}\" p -- q : a; q -- p : b  # --quite",
    ],
)
def test_the_line_magic_tells_options_from_edges(shell, line):
    shell.user_ns["three"] = 3
    assert shell.run_line_magic("pmgraph", line).graph.resistance("p", "q") == sympy.Rational(6, 5)


def test_local_variables_are_seen(shell):
    shell.run_cell("def f(n):\n    r = %pmgraph cycle($n)\n    return r\nr = f(6)").raise_error()
    assert shell.user_ns["r"].graph.length == 6


def test_only_generic_and_per_length(shell):
    report = shell.run_cell_magic("pmgraph", "--only phi,τ --generic --at L_3=1 --per-length", "theta()")
    assert [str(symbol) for symbol in report.graph.symbols] == ["L_1", "L_2"]
    assert report.invariants.lambda_ == report.invariants.per_length().lambda_ == sympy.Rational(1, 10)
    assert repr(report).index("φ") < repr(report).index("τ")
    assert "λ" not in repr(report)


@pytest.mark.parametrize(
    ("style", "types"), [("text", set()), ("html", {"text/html"}), ("latex", {"text/latex"})]
)
def test_format_forces_one_rendering(shell, style, types):
    _, (bundle,), _ = run(shell, f"%pmgraph --show invariants --format {style} theta(a, b, 1)")
    assert set(bundle) == {"text/plain", *types}


def test_config(shell):
    shell.run_line_magic("config", "PMGraphMagics.per_length = True")
    shell.run_line_magic("config", "PMGraphMagics.max_edges = 5")
    assert shell.run_line_magic("pmgraph", "cycle(5)").invariants.tau == sympy.Rational(1, 12)
    with pytest.raises(LimitError, match="max_edges"):
        shell.run_line_magic("pmgraph", "cycle(6)")
    assert shell.run_line_magic("pmgraph", "--limit edges=10 cycle(6)").graph.length == 6
    assert families.cycle(6).length == 6


def test_slow_exact_work_turns_to_floats_and_says_so(shell):
    shell.run_line_magic("config", "PMGraphMagics.exact_seconds = 0.01")
    report = shell.run_line_magic("pmgraph", "for n in 2, 1500; ladder(n)")
    assert all(isinstance(row.invariants.tau, float) for row in report.rows)
    assert "floating point" in repr(report)
    assert shell.run_line_magic("pmgraph", "--mode exact ladder(1500)").invariants.tau.is_Rational


def test_a_leaf_without_genus_shows_tau_and_the_mend(shell):
    result, bundles, _ = run(shell, "%%pmgraph\np -- p : 12\np -- leaf : 4")
    assert "Set q(leaf) = 1" in " ".join(bundles[-1]["text/plain"].split())
    assert "τ" in "".join(bundle["text/plain"] for bundle in bundles)
    with pytest.raises(NotEffectiveError):
        _ = result.result.invariants


def test_an_error_shows_line_caret_and_mend_without_a_traceback(shell):
    result, bundles, printed = run(shell, "%%pmgraph\np -- s\nlader(3)")
    assert isinstance(result.error_in_exec, PMGraphError)
    assert bundles == []
    assert "Did you mean ladder?" in printed
    assert "line 2:  lader(3)\n           ^^^^^" in printed
    assert "Traceback" not in printed
    assert ".py" not in printed


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--shwo graph theta()", "Did you mean --show"),
        ("p -- q --quite", "Did you mean --quiet"),
        ("theta --per_length", "Did you mean --per-length"),
        ("p -- q --exatc", "put a space after the dashes"),
        ("--at a=1,b=2a theta(a, b)", "b uses a"),
        ("--show grpah theta()", "Did you mean graph"),
        ("--only psi theta()", "not an invariant"),
        ("--digits 0 theta()", "at least 1"),
        ("--at a=1,5 theta(a)", "1.5"),
        ("--at a=1 --at a=2 theta(a)", "two values"),
        ("-o 1x theta()", "Python variable"),
        ("theta() --mode", "expected one argument"),
        ("--limit edgs=3 theta()", "Did you mean edges"),
    ],
)
def test_bad_options(shell, line, words):
    with pytest.raises(OptionError, match=words):
        shell.run_line_magic("pmgraph", line)


def test_values_may_use_for_variables_and_need_no_commas(shell):
    report = shell.run_line_magic("pmgraph", "--at b=2a c=5 for a in 1, 2; theta(a, b, c)")
    assert [row.graph for row in report.rows] == [families.theta(1, 2, 5), families.theta(2, 4, 5)]


@pytest.mark.parametrize("options", [{"per_length": "no"}, {"exact_seconds": "x"}, {"per_lenght": True}])
def test_bad_keywords_in_python(options):
    with pytest.raises(OptionError, match=r"per_length|exact_seconds"):
        pmg_magic.report("theta()", **options)


def test_a_value_for_no_symbol_is_refused(shell):
    with pytest.raises(UnknownNameError, match="no symbol x"):
        shell.run_line_magic("pmgraph", "--at x=1 theta(a)")


@pytest.mark.parametrize(
    "rest",
    [
        "p -- q : 0",
        "--at a=0 theta(a)",
        "--show pinv ladder(25000)",
        "--export paper.tex theta()",
        "--show plot theta()",
    ],
)
def test_a_failed_cell_changes_nothing(shell, tmp_path, rest):
    shell.run_line_magic("pmgraph", "-o r --export table.tex cycle(3)")
    (tmp_path / "paper.tex").write_text("my paper")
    before = shell.user_ns["r"], {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(PMGraphError):
        shell.run_line_magic("pmgraph", f"-o r --export table.tex --export new.csv {rest}")
    assert (shell.user_ns["r"], {path.name: path.read_bytes() for path in tmp_path.iterdir()}) == before


def test_help_names_every_option_and_family(shell):
    text = shell.find_cell_magic("pmgraph").__doc__
    for word in [*families.__all__, "-o NAME", "--show", "--per-length", "--interact", "--limit", "%config"]:
        assert word in text


def completions(shell, text):
    shell.Completer.use_jedi = False
    with provisionalcompleter():
        return [found.text for found in shell.Completer.completions(text, len(text))]


def test_loading_twice_is_harmless_and_unloading_is_clean(shell):
    shell.run_line_magic("reload_ext", "pmg_magic")
    shell.extension_manager._call_load_ipython_extension(pmg_magic)
    assert completions(shell, "%pmgraph --gen") == ["--generic"]
    assert shell.run_line_magic("pmgraph", "cycle(12)").invariants.tau == 1
    shell.run_line_magic("unload_ext", "pmg_magic")
    assert shell.find_line_magic("pmgraph") is shell.find_cell_magic("pmgraph") is None
    assert completions(shell, "%pmgraph --gen") == shell.Completer.custom_matchers == []


def pictures(shell, cell):
    result, bundles, printed = run(shell, cell)
    result.raise_error()
    assert "invariant" not in printed
    return sum("image/png" in bundle for bundle in bundles)


@pytest.mark.parametrize(
    ("cell", "count"),
    [
        ("%pmgraph theta()", 1),
        ("%pmgraph theta()\n# a comment", 1),
        ("%pmgraph theta()\nx = 1", 1),
        ("%pmgraph theta()\n%pmgraph theta()", 2),
        ("%pmgraph -o r theta()\nr", 1),
        ("for n in 3, 4, 5:\n    %pmgraph cycle($n)", 3),
        ("for n in 3, 4, 5:\n    %pmgraph --quiet cycle($n)", 0),
        ("if True:\n    %pmgraph theta()", 1),
        ("def f():\n    %pmgraph theta()\nf()", 1),
        ("%time %pmgraph theta()", 1),
        ("%%time\nfor n in 3, 4:\n    %pmgraph cycle($n)", 2),
        ("%%capture c\n%pmgraph theta()", 0),
        ("r = %pmgraph theta()", 0),
        ("r = %pmgraph theta()\nr", 1),
    ],
)
def test_a_report_is_shown_once_wherever_the_magic_stands(shell, cell, count):
    assert pictures(shell, cell) == count
    assert pictures(shell, "%pmgraph cycle(12)") == 1
    assert shell.user_ns["_"].invariants.tau == 1


def test_another_value_of_the_cell_is_still_shown(shell):
    assert "Out[" in (printed := run(shell, "%pmgraph theta()\n6 * 7")[2])
    assert "42" in printed


class LatexEverything(DisplayFormatter):
    """As Sage's formatter is under `%display latex`: it never asks an object to show itself."""

    def format(self, obj, include=None, exclude=None):
        return {"text/plain": f"verbatim {obj!r}", "text/latex": "verbatim"}, {}


def test_under_a_formatter_like_sages(shell):
    shell.display_formatter = LatexEverything(parent=shell)
    assert pictures(shell, "%%pmgraph -o r\ntheta()") == pictures(shell, "r") == 1
    assert "image/png" in shell.display_formatter.format(families.theta())[0]
    widget, _ = run(shell, "%pmgraph --interact theta()")[1]
    assert "application/vnd.jupyter.widget-view+json" in widget
    assert "verbatim 42" in run(shell, "42")[2]
    shell.run_line_magic("unload_ext", "pmg_magic")
    assert "verbatim" in run(shell, "r")[2]


@pytest.mark.parametrize("name", ["loop_$n.tex", "loop_${n}.tex", "loop_{n}.tex", "'$stem$n.tex'"])
def test_a_loop_exports_a_file_for_each_value(shell, tmp_path, name):
    cell = f"stem = 'loop_'\nfor n in 5, 7:\n    %pmgraph --quiet --export {name} --label t:$n cycle($n)"
    shell.run_cell(cell).raise_error()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["loop_5.tex", "loop_7.tex"]
    assert "{7}{12}" in (written := (tmp_path / "loop_7.tex").read_text("utf-8"))
    assert r"\label{t:7}" in written


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("$m.tex", "no Python variable m"),
        ("$n_all.tex", r"write \$\{n\}_all"),
        ("x$half.tex", "slash"),
        ("$many.tex", "is a list"),
    ],
)
def test_a_variable_that_cannot_name_a_file(shell, tmp_path, name, words):
    shell.user_ns.update(n=3, half=sympy.Rational(1, 2), many=[1])
    with pytest.raises(PMGraphError, match=words):
        shell.run_line_magic("pmgraph", f"--export {name} theta()")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("module", "function"), [(export, "write_all"), (screen, "outputs")])
def test_an_interrupt_after_the_computing_keeps_the_rows(shell, monkeypatch, module, function):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(module, function, interrupt)
    result, _, printed = run(shell, "%pmgraph -o r --export t.tex for n in 12, 24; cycle(n)")
    assert isinstance(result.error_in_exec, KeyboardInterrupt)
    assert "in the variable r." in printed
    assert [row.invariants.tau for row in shell.user_ns["r"].rows] == [1, 2]


def test_a_refused_export_keeps_the_rows(shell, tmp_path):
    (tmp_path / "t.csv").write_text("pmg_magic:row,my column")
    result, _, printed = run(shell, "%pmgraph --export t.csv cycle(12)")
    assert isinstance(result.error_in_exec, ExportError)
    assert "pmgraph_finished" in printed
    assert shell.user_ns["pmgraph_finished"].invariants.tau == 1


@pytest.mark.parametrize(
    ("options", "missing"),
    [
        ("--show graph,invariants theta()", ["drawing"]),
        ("--show graph for n in 3, 4; cycle(n)", ["drawing"]),
        ("--show invariants,plot for n in 3, 4; cycle(n)", []),
        ("--show graph,invariants --export t.tikz theta()", []),
        ("--show graph theta()", []),
        ("--show graph,invariants stable_graphs(2)", []),
        ("theta()", []),
    ],
)
def test_a_tex_file_that_lacks_what_was_asked_for_says_so(shell, tmp_path, options, missing):
    notes = " ".join(shell.run_line_magic("pmgraph", f"--export t.tex {options}").notes)
    assert [word for word in ("drawing", "plot") if f"has no {word}" in notes] == missing
    written = (tmp_path / "t.tex").read_text("utf-8")
    if "plot" not in options:
        assert written.count("has no drawing") == ("tikzpicture" not in written)


@pytest.mark.parametrize("cell", ["%pmgraph --quiet $g", "r = %pmgraph $g"])
def test_a_warning_is_seen_even_if_the_report_is_not(shell, cell):
    shell.user_ns["g"] = graph_of(data_of(families.theta()).noting("Routine.", caution("Look again.")))
    with capture_output() as captured:
        shell.run_cell(cell).raise_error()
    assert (captured.outputs, captured.stdout, captured.stderr) == ([], "", "Warning: Look again.\n")


def test_help_names_every_statement(shell):
    text = shell.find_cell_magic("pmgraph").__doc__
    starts = {line.split()[0].partition("(")[0] for line in text.splitlines() if line.strip()}
    assert starts >= {"curve", "modular_curve", "cluster", "reduction", "stable_graph", "column", "where"}
    assert starts >= {"sort", "prove", "--maximize", "--over"}


def test_a_failed_export_does_not_hide_the_counterexample(shell):
    with capture_output() as captured, pytest.raises(ExportError):
        shell.run_cell_magic("pmgraph", "--export x.cert --format text", "theta(a, b, c)\nprove phi >= ell")
    assert "false" in "".join(output.data["text/plain"] for output in captured.outputs).lower()
