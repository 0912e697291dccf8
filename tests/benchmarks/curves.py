"""Curves: a thousand of genus 2 beside PARI's genus2red, and one of genus 5 at a wild prime."""

import random
import subprocess

from tests.benchmarks.measuring import MeasurementError, Row, Seconds, Work

#: At 3 its picture has wild clusters, and its graph 6 vertices.
GENUS_5 = (
    "y^2 = x^11 + 60x^10 + 4821x^9 - 577591x^8 + 11064426x^7 + 95400699x^6 + 5969922535x^5 - 125802460476x^4"
    " + 2562670456227x^3 - 49503446723385x^2 + 413010885788550x - 1167159701924667"
)


def _small_curves(count):
    """[f, h] by rising degree, with coefficients up to 5 in f, and 0 or 1 in h."""
    from flint import fmpz_poly

    rng, curves = random.Random(0), []
    while len(curves) < count:
        f, h = [rng.randint(-5, 5) for _ in range(7)], [rng.randint(0, 1) for _ in range(4)]
        sextic = fmpz_poly(h) ** 2 + 4 * fmpz_poly(f)
        if sextic.degree() >= 5 and sextic.discriminant():
            curves.append([f, h])
    return curves


def all_sums(count):
    """From the coefficients to the four sums as SymPy expressions."""
    from pmg_magic import Curve

    curves = _small_curves(count)

    def run():
        every_sum = (Curve(curve).sums for curve in curves)
        return [(sums.length, sums.epsilon, sums.phi, sums.lambda_) for sums in every_sum]

    return run


def genus2red(count):
    """By gp's own clock. It finds types and conductors, but no invariants."""
    script = (
        f"curves = {_small_curves(count)}; start = getabstime(); "
        "for(i = 1, #curves, genus2red(apply(Polrev, curves[i]))); print(getabstime() - start)"
    )

    def run():
        try:
            finished = subprocess.run(["gp", "-q", "-f"], input=script, capture_output=True, text=True)
        except OSError:
            raise MeasurementError("gp is not installed") from None
        return Seconds(int(finished.stdout) / 1000)

    return run


def one_prime(equation, prime):
    from pmg_magic import Curve

    return lambda: Curve(equation).reduction(prime).invariants().phi


def rows():
    name = "curves: 1,000 of genus 2, all primes and sums"
    yield Row(name, Work(all_sums, (1000,)), "`genus2red`", Work(genus2red, (1000,)), seconds=10)
    yield Row("curves: genus 5 at one prime", Work(one_prime, (GENUS_5, 3)), seconds=0.05)
