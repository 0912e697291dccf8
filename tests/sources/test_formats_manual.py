"""The manual's table of limits."""

import re

from pmg_magic.base.limits import LIMITS
from tests.support.notebooks import ROOT


def test_the_table_of_limits_matches_the_code():
    page = (ROOT / "docs" / "inputs.md").read_text(encoding="utf-8")
    rows = re.findall(
        r"^\| `(\w+)` \| ([\d,]+) \| (.*) \|$", page.partition("\n## Limits\n")[2], re.MULTILINE
    )
    assert rows == [(name, f"{limit.default:,}", limit.meaning) for name, limit in LIMITS.items()]
