"""Random mixtures of every kind of number, shown and exported in every section.

Only a result or a PMGraphError may come out.
"""

import random
from contextlib import suppress

import pytest

from pmg_magic import PMGraphError, report
from pmg_magic.api.report import results_of
from pmg_magic.render.screen.outputs import outputs
from pmg_magic.reports.options import SECTIONS

TEXT_FORMATS = ("tex", "html", "md", "csv", "json", "pmg", "tikz")
PICTURE_FORMATS = ("png", "svg", "pdf")
KINDS = [
    lambda rng: rng.choice(["a", "b", "a + b", "2a", "a/7", "1/a", "a^2", "2^k"]),
    lambda rng: rng.choice(["a", "1", "2", "1/3"]),
    lambda rng: f"{rng.uniform(0.1, 9):.{rng.choice([5, 9, 20])}f}",
    lambda rng: f"{rng.uniform(1, 9):.5f}*{rng.choice(['a', 'pi', 'sqrt(2)'])} + {rng.choice(['b', '1'])}",
    lambda rng: f"1e{rng.choice([-400, -120, -10, 19, 120, 400])}",
    lambda rng: rng.choice(["$x", "$tiny", "$huge"]),
    lambda rng: str(rng.getrandbits(rng.choice([40, 70, 300])) + 1),
    lambda rng: rng.choice(["7" * 5000, "10^5000*a", "1/(10^5000 + 1)", "log(a + 10^5000)"]),
    lambda rng: (
        f"sqrt({rng.choice(['2', '3', '5', '30', '3.14159', 'a', 'a + 2', '1 + sqrt(2)', '10^40 + 1'])})"
    ),
    lambda rng: (
        f"{rng.choice(['2', '3', '1.5', 'a', 'pi'])}^{rng.choice(['0.37', '(1/3)', '(1/997)', '0.123'])}"
    ),
    lambda rng: rng.choice(["pi", "log(2)", "log(6)", "log(3.14159)", "pi^2/6", "log(a + 1)", "2^pi"]),
]
SHAPES = [
    "1--2:{}; 1--2:{}; 1--2:{}",
    "1--1:{}; 1--2:{}; 2--2:{}",
    "1--2:{}; 2--3:{}; 3--1:{}; 1--1:{}",
    "1--2:{}; 1--2:{}; 2--3:{}; 3--1:{}",
    "for t in {}, {}; 1--2:t; 1--2:{}; 1--2",
]
POLARIZATIONS = ["0", "0", "0", "1", "k", "10^30", "10^400", "10^5000"]
ARITHMETICS = [{}, {}, {}, {"mode": "exact"}, {"mode": "float"}, {"digits": 25}, {"at": {"a": 2.71828}}]


def mixture(seed):
    """A description, and the keywords of `report` for it."""
    rng = random.Random(seed)
    lengths = [rng.choice(KINDS)(rng) for _ in range(4)]
    description = f"{rng.choice(SHAPES).format(*lengths)}; q(1) = {rng.choice(POLARIZATIONS)}"
    variables = {"x": rng.uniform(0.1, 9), "tiny": 1.5e-300, "huge": 2.5e90}
    return description, {"variables": variables, "per_length": rng.random() < 0.5, **rng.choice(ARITHMETICS)}


def uses_of(result, folder, formats):
    """All that a user can do with a report."""
    yield lambda: outputs(results_of(result))
    yield result.to_pandas
    yield lambda: [repr(row) + repr(row.graph) + repr(row.invariants) for row in result]
    for ending in formats:
        yield lambda ending=ending: result.export(folder / f"mixture.{ending}", force=True)


@pytest.mark.parametrize("seed", range(2 * len(SECTIONS)))
def test_a_mixture_gives_a_result_or_a_refusal(seed, tmp_path):
    description, options = mixture(seed)
    with suppress(PMGraphError):
        result = report(description, show=["invariants", SECTIONS[seed % len(SECTIONS)]], **options)
        for use in uses_of(result, tmp_path, [*TEXT_FORMATS, PICTURE_FORMATS[seed % 3]]):
            with suppress(PMGraphError):
                use()
        assert (tmp_path / "mixture.pmg").exists()
