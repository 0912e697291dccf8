"""The manual's table of limits."""

import re
from pathlib import Path

from pmg_magic.base.limits import LIMITS


def test_the_table_of_limits_matches_the_code():
    page = (Path(__file__).parents[1] / "docs" / "inputs.md").read_text(encoding="utf-8")
    rows = re.findall(
        r"^\| `(\w+)` \| ([\d,]+) \| (.*) \|$", page.partition("\n## Limits\n")[2], re.MULTILINE
    )
    assert rows == [(name, f"{limit.default:,}", limit.meaning) for name, limit in LIMITS.items()]
