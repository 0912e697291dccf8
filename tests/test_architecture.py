"""Heavy libraries wait until they are needed, and the public names are documented."""

import ast
import importlib.util
import inspect
import subprocess
import sys
from pathlib import Path

import pytest
from wcwidth import wcswidth

import pmg_magic
from pmg_magic.base.errors import text_columns
from tests.support.notebooks import ROOT

PACKAGE = Path(pmg_magic.__file__).parent


def test_computing_needs_no_heavy_library():
    code = "import sys, pmg_magic; pmg_magic.parse('theta(a, b, 1)').invariants().phi; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"IPython", "ipywidgets", "matplotlib", "networkx", "pandas", "scipy"} & set(loaded.split())


_FIRST_CELL = """
import gc, sys
from IPython.core.interactiveshell import InteractiveShell

shell = InteractiveShell.instance()
shell.run_line_magic("load_ext", "pmg_magic")
assert gc.isenabled()
shown = []
shell.display_pub.publish = lambda data, *_, **__: shown.extend(data)
shell.run_cell("%%pmgraph\\n" + sys.argv[1]).raise_error()
assert {"image/png", "text/latex"} <= set(shown)
print(*sys.modules)
"""
_LIBRARIES = ("ipywidgets", "loky", "matplotlib", "networkx", "pandas", "scipy", "tqdm", "wcwidth")
_FEATURES = (
    "analysis.closed_forms.forms", "analysis.extremes.search", "analysis.proofs", "render.export",
    "sources.curves", "sources.formats.files", "sources.formats.pasted", "sources.objects",
)  # fmt: skip


@pytest.mark.parametrize(
    ("cell", "has_symbols"),
    [
        ("theta(a, b, 2c)", True),
        ("ladder(4)", False),
        ("p -- v_1 : 3.14159; p -- v_1 : 1/2; q(p) = 2", False),
    ],
)
def test_a_first_cell_loads_only_what_it_needs(cell, has_symbols):
    loaded = subprocess.check_output([sys.executable, "-c", _FIRST_CELL, cell], text=True).split()
    assert not {*_LIBRARIES, *(f"pmg_magic.{feature}" for feature in _FEATURES)} & set(loaded)
    assert ("sympy" in loaded) == has_symbols
    assert all(importlib.util.find_spec(f"pmg_magic.{feature}") for feature in _FEATURES)


def test_signs_that_count_as_one_column_are_so():
    signs = [sign for sign in map(chr, range(0xA0, 0x3100)) if sign.isprintable()]
    assert [sign for sign in signs if text_columns(f"a{sign}") != wcswidth(f"a{sign}")] == []


def test_no_text_is_ever_evaluated():
    called = {
        getattr(node.func, "id", None) or getattr(node.func, "attr", None)
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
    }
    assert "evaluate" in called
    assert not called & {"eval", "exec", "sympify", "parse_expr"}


def test_everything_public_is_listed_and_documented():
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    visible = {
        name for name, value in vars(pmg_magic).items() if name[0] != "_" and not inspect.ismodule(value)
    }
    assert visible <= set(pmg_magic.__all__) <= set(dir(pmg_magic))
    for name in pmg_magic.__all__:
        value = getattr(pmg_magic, name)
        assert value.__doc__ and name in manual, name
        for attribute, member in vars(value).items() if inspect.isclass(value) else ():
            if attribute[0] != "_":
                assert member.__doc__ and attribute in manual, (name, attribute)
