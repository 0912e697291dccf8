"""Heavy libraries wait until they are needed, and the public names are documented."""

import ast
import inspect
import subprocess
import sys
from pathlib import Path

import pmg_magic
from tests.support.notebooks import ROOT

PACKAGE = Path(pmg_magic.__file__).parent


def test_computing_needs_no_heavy_library():
    code = "import sys, pmg_magic; pmg_magic.parse('theta(a, b, 1)').invariants().phi; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"IPython", "ipywidgets", "matplotlib", "networkx", "pandas", "scipy"} & set(loaded.split())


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
    assert visible <= set(pmg_magic.__all__)
    for name in pmg_magic.__all__:
        value = getattr(pmg_magic, name)
        assert value.__doc__ and name in manual, name
        for attribute, member in vars(value).items() if inspect.isclass(value) else ():
            if attribute[0] != "_":
                assert member.__doc__ and attribute in manual, (name, attribute)
