"""Proofs of the bounds for φ in genus 3 to 5, and their checks."""

import tempfile
from pathlib import Path

from tests.benchmarks.measuring import MeasurementError, Row, Work

CLAIMS = {
    3: "phi >= 17/288 * delta_0 + 4/3 * delta_1",
    4: "phi >= 2/27 * delta_0 + 3/2 * delta_1 + 2 * delta_2",
    5: "phi >= 1/12 * delta_0 + 8/5 * delta_1 + 12/5 * delta_2",
}


def proving(genus):
    """From the description to the verdict, which includes the checker's work."""
    from pmg_magic import report

    def run():
        proof = report(f"stable_graphs({genus}, trivalent); prove {CLAIMS[genus]}").proof
        if proof.genera != (genus,):
            raise MeasurementError(f"not proved in genus {genus}")
        return proof

    return run


def checking(genus):
    from pmg_magic.analysis.proofs.certificates import checked

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "proof.cert"
        proving(genus)().export(path)
        content = path.read_bytes()
    return lambda: checked(content)


def rows():
    yield Row("proof: φ in genus 3", Work(proving, (3,), once=True), seconds=1)
    yield Row("proof: φ in genus 4", Work(proving, (4,), once=True), seconds=20)
    yield Row("proof: its check", Work(checking, (4,), once=True), seconds=60)
    yield Row("proof: φ in genus 5", Work(proving, (5,), once=True))
