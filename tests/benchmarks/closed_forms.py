"""Formulas in n, from the cell to the screen; and how soon a family without any is refused."""

from tests.benchmarks import workloads
from tests.benchmarks.measuring import FEW_SECONDS, Row, Work
from tests.support.open_families import FAN, GRID, MOEBIUS, NECKLACE

WITH_SYMBOLS_SECONDS = 30


def refusal(description):
    from pmg_magic import OptionError, report

    def work():
        try:
            report(description)
        except OptionError:
            return
        raise AssertionError(f"{description} got a formula")

    return work


def closed_form_rows():
    def row(name, description, seconds=FEW_SECONDS):
        return Row(
            f"formulas in n: {name}", Work(workloads.cell, ("", description), once=True), seconds=seconds
        )

    for call in ("complete(n)", "complete_bipartite(n, n)", "banana(n)", "ladder(n)", "prism(n)", "wheel(n)"):
        yield row(call, f"for n in 3..\n{call}")
    own = {"Möbius ladder": MOEBIUS, "fan": FAN, "necklace of diamonds": NECKLACE, "3 × n grid": GRID}
    yield from (row(name, description) for name, description in own.items())
    for call in ("ladder(n, a, b)", "wheel(n, a, b)"):
        yield row(call, f"for n in 3..\n{call}", WITH_SYMBOLS_SECONDS)
    for call in ("hypercube(n)", "hexagonal_torus(n, n)"):
        work = Work(refusal, (f"for n in 2..\n{call}",), once=True)
        yield Row(f"formulas in n: refusing {call}", work, seconds=FEW_SECONDS)
