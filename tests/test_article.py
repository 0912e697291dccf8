"""The example article is built by its Makefile from exports alone, and fits two pages."""

import shutil
import subprocess
import sys

from tests.support.notebooks import ROOT
from tests.support.tools import require


def test_the_article_compiles(tmp_path):
    folder = shutil.copytree(ROOT / "example_article", tmp_path / "article")
    require("pdflatex")
    command = [require("make"), "-B", f'PMGRAPH="{sys.executable}" -m pmg_magic']
    made = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert (made.returncode, made.stderr) == (0, "")
    log = (folder / "article.log").read_text("latin-1")
    assert "(2 pages" in log and "Overfull" not in log and "undefined" not in log
    check = [sys.executable, "-m", "pmg_magic", "--check", "genus3.cert"]
    assert (
        "17*delta_0/288"
        in subprocess.run(check, cwd=folder, capture_output=True, text=True, check=True).stdout
    )
