"""The table that leads from each statement of the paper to its function and its test."""

import ast
import pkgutil
import re

from tests.support.notebooks import ROOT


def test_the_table_names_real_functions_and_tests():
    page = (ROOT / "docs" / "mathematics.md").read_text(encoding="utf-8")
    table = page.partition("| statement | function | test |\n|---|---|---|\n")[2].partition("\n\n")[0]
    rows = [re.split(r"(?<!\\)\|", line)[2:4] for line in table.splitlines()]
    defined = {
        node.name
        for path in (ROOT / "tests").rglob("test_*.py")
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.FunctionDef)
    }
    assert len(rows) >= 16
    for row in rows:
        functions, tests = (re.findall("`([^`]+)`", cell) for cell in row)
        assert functions and tests, row
        assert set(tests) <= defined
        for name in functions:
            assert pkgutil.resolve_name(f"pmg_magic.core.{name}").__doc__, name
