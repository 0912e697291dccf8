"""Checks a certificate of pmg_magic in exact arithmetic, with Python 3.10 or later: python checker.py FILE

A claim about a graph becomes polynomials that must be ≥ 0, or > 0, wherever the symbols are positive (one
that stands only in q may also be 0). They are computed here, from the graph and the text of the claim. For
each, the certificate holds a tree of cases: see `check`. Any exception means that it is not a proof.
"""

from __future__ import annotations

import ast
import heapq
import json
import math
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import combinations_with_replacement, count, product
from operator import add, index, mul, sub
from typing import Any, NamedTuple

Monomial = tuple[str, ...]  # sorted: a²c is ("a", "a", "c")
Polynomial = dict[Monomial, int | Fraction]  # no coefficient is 0
Terms = dict[int, int | Fraction]  # the same, for speed with a prime for each symbol: a²c is 2·2·5
Entry = dict[str, Any]  # an object of the JSON file
NAME = re.compile(r"[^\W\d][\w']*")
QUANTITY = re.compile(r"tau|theta|phi|lambda|epsilon|Z|ell|genus|edges|vertices|delta_(?:0|[1-9][0-9]*)")
FORMULAS = {  # Theorem 2.3 of Z. Cinkir, Computation of Polarized Metrized Graph Invariants …
    "phi": "(5*genus - 2)*tau/genus + theta/(4*genus) - ell/4",
    "lambda": "(3*genus - 3)*tau/(4*genus + 2) + (theta + (genus + 1)*ell)/(16*genus + 8)",
    "epsilon": "(4*genus - 4)*tau/genus + theta/(2*genus)",
    "Z": "(2*genus - 1)*tau/genus^2 + theta/(8*genus^2)",
}
on_work: Callable[[int], object] = int  # is told of the work done, so that a caller can set a limit


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


def plus(p: Terms, q: Terms) -> Terms:
    return {m: c for m in p | q if (c := p.get(m, 0) + q.get(m, 0))}


def times(p: Terms, q: Terms) -> Terms:
    on_work(len(p) * len(q) // 4 + 2)
    result: Terms = {}
    for (u, a), (v, b) in product(p.items(), q.items()):
        result[u * v] = result.get(u * v, 0) + a * b
    return {m: c for m, c in result.items() if c}


def quotient(p: Terms, q: Terms) -> Terms | None:
    """p/q by long division, or None if that leaves a remainder."""
    lead, rest, result, queue = max(q), dict(p), {}, sorted(-m for m in p)
    while queue:
        if c := rest[first := -heapq.heappop(queue)]:
            if first % lead:
                return None
            on_work(len(q) // 4 + 1)
            result[u := first // lead] = a = Fraction(c, q[lead]) if c % q[lead] else c // q[lead]
            for v, b in q.items():
                if u * v not in rest:
                    heapq.heappush(queue, -u * v)
                rest[u * v] = rest.get(u * v, 0) - a * b
    return result


class Ratio:
    """A rational function: `top` over the product of `below`. Those never vanish, so each keeps one sign."""

    def __init__(self, top: Terms | int, below: Sequence[Terms] = ()) -> None:
        self.top: Terms = plus({1: top}, {}) if isinstance(top, int) else top
        self.below: list[Terms] = []
        for factor in below:
            if (cancelled := quotient(self.top, factor)) is None:
                self.below.append(factor)
            else:
                self.top = cancelled

    def __add__(self, other: Ratio) -> Ratio:
        if self.below == other.below:
            return Ratio(plus(self.top, other.top), self.below)
        top = plus(reduce(times, other.below, self.top), reduce(times, self.below, other.top))
        return Ratio(top, self.below + other.below)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + Ratio({m: -c for m, c in other.top.items()}, other.below)

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio(times(self.top, other.top), self.below + other.below)

    def __truediv__(self, other: Ratio) -> Ratio:
        return Ratio(reduce(times, other.below, self.top), [*self.below, other.top])

    def whole(self) -> int:
        require(not self.below and set(self.top) <= {1} and self.top.get(1, 0) % 1 == 0, "not an integer")
        return int(self.top.get(1, 0))


class Graph:
    """A pm-graph. `goals` gathers what must be shown: (what it means, polynomial, whether it must be > 0)."""

    def __init__(self, graph: Entry) -> None:
        self.goals: list[tuple[str, Polynomial, bool]] = []
        self.ends = [(u, v) for u, v, _ in graph["edges"]]
        self.positive = {name for _, _, length in graph["edges"] for name in NAME.findall(length)}
        primes = (n for n in count(2) if all(n % d for d in range(2, n)))
        self.symbols = {x: next(primes) for x in sorted(self.positive.union(*map(NAME.findall, graph["q"])))}
        self.lengths = [self.read(length, self.symbol) for _, _, length in graph["edges"]]
        q = [self.read(text, self.symbol) for text in graph["q"]]
        self.goals += [("length", self.numerator(length), True) for length in self.lengths]
        self.goals += [("q", self.numerator(value), False) for value in q]
        self.paths: dict[int, Terms] = {0: {}}  # in a spanning tree, from vertex 0: {edge: ±1}
        for _, (e, (u, v)) in product(q, enumerate(self.ends)):
            for start, end, direction in (u, v, 1), (v, u, -1):
                if start in self.paths and end not in self.paths:
                    self.paths[end] = self.paths[start] | {e: direction}
        require(set(range(len(q))) == set(self.paths) == {0}.union(*self.ends), "a graph is not connected")
        self.K = [q[p] + q[p] + Ratio(sum(e.count(p) for e in self.ends) - 2) for p in range(len(q))]
        self.known = {"ell": sum(self.lengths, Ratio(0)), "genus": sum(q, Ratio(len(self.ends) - len(q) + 1))}
        self.known |= {"edges": Ratio(len(self.ends)), "vertices": Ratio(len(q))}

    def symbol(self, name: str) -> Ratio:
        require(name in self.symbols, f"{name!r} is neither a quantity nor a symbol of the graph")
        return Ratio({self.symbols[name]: 1})

    def numerator(self, value: Ratio) -> Polynomial:
        """A polynomial with the sign of `value`. A factor below has the sign that it has at 1, …, 1."""
        sign = math.prod(1 if sum(factor.values()) > 0 else -1 for factor in value.below)
        return {tuple(self.factors(m)): sign * c for m, c in value.top.items()}

    def factors(self, m: int) -> Iterator[str]:
        for name, prime in self.symbols.items():
            while m % prime == 0:
                m //= prime
                yield name

    def read(self, text: str, meaning: Callable[[str], Ratio]) -> Ratio:
        """The value of integers and names joined by + - * / ^ and brackets. The text is parsed, never run."""
        signs: dict[type, Any] = {ast.Add: add, ast.Sub: sub, ast.Mult: mul, ast.Div: self.divided}

        def value(node: Any) -> Ratio:
            if isinstance(node, ast.Constant):
                return Ratio(node.value) if isinstance(node.value, int) else meaning(str(node.value))
            if isinstance(node.op, ast.USub):
                return Ratio(0) - value(node.operand)
            if isinstance(node.op, ast.Pow):
                require((exponent := value(node.right).whole()) >= 0, "an exponent is negative")
                return reduce(mul, [value(node.left)] * exponent, Ratio(1))
            return signs[type(node.op)](value(node.left), value(node.right))

        require(re.fullmatch(r"[\w' ()^*/+-]+", text), f"{text!r} is not an expression")
        return value(ast.parse(NAME.sub(r'("\g<0>")', text).replace("^", "**").strip(), mode="eval").body)

    def divided(self, above: Ratio, below: Ratio) -> Ratio:
        at_ones = sum(below.top.values())  # the divisor must have this sign everywhere
        self.goals.append(
            ("divisor", self.numerator(Ratio(times(below.top, {1: Fraction(1, at_ones)}))), True)
        )
        return above / below

    def pairing(self, x: Terms, y: Terms) -> Ratio:
        """Σ L(e) x(e) y(e), for two flows on the edges."""
        return sum((Ratio({1: x[e] * y[e]}) * self.lengths[e] for e in x if e in y), Ratio(0))

    def solve(self) -> None:
        """τ and θ. Eliminating the cycles from the Gram matrix of cycles and paths leaves U·j₀(p, s)."""
        paths, n, U = self.paths, len(self.paths), Ratio(1)
        back = {p: {e: -sign for e, sign in paths[p].items()} for p in paths}
        cycles = [plus(plus(paths[u], {e: 1}), back[v]) for e, (u, v) in enumerate(self.ends)]
        flows = [*filter(None, cycles), *(paths[p] for p in range(n))]
        j = [[self.pairing(x, y) for y in flows] for x in flows]
        while len(j) > n:  # Bareiss's elimination, whose last pivot is the determinant U
            rest = range(1, len(j))
            j, U = [[(j[0][0] * j[p][s] - j[p][0] * j[0][s]) / U for s in rest] for p in rest], j[0][0]
        r = [[j[p][p] + j[s][s] - j[p][s] - j[s][p] for s in range(n)] for p in range(n)]  # U·resistance
        tau = Ratio(0)  # Σ (L − r(p, s))²/12L + (r(p, 0) − r(s, 0))²/4L over the edges
        for (p, s), length in zip(self.ends, self.lengths, strict=True):
            share, slope = U - r[p][s] / length, (r[p][0] - r[s][0]) / length
            tau += length * (share * share + Ratio(3) * slope * slope)
        theta = sum((self.K[p] * self.K[s] * r[p][s] for p in range(n) for s in range(n)), Ratio(0))
        self.known |= {"tau": tau / U / U / Ratio(12), "theta": theta / U}

    def quantity(self, name: str) -> Ratio:
        if not QUANTITY.fullmatch(name):
            return self.symbol(name)
        require(name not in self.symbols, f"{name} is both a quantity and a symbol of the graph")
        if name not in ("tau", "ell", "genus", "edges", "vertices"):
            self.goals += [("K", self.numerator(charge), False) for charge in self.K]
        return self.read(FORMULAS[name], self.basic) if name in FORMULAS else self.basic(name)

    def basic(self, name: str) -> Ratio:
        if name.startswith("delta_"):
            return sum((x for e, x in enumerate(self.lengths) if self.has_type(e, int(name[6:]))), Ratio(0))
        if name not in self.known:
            self.solve()
        return self.known[name]

    def has_type(self, edge: int, i: int) -> bool:
        """A bridge has type i if its lesser side has genus i, and so K degree 2i − 1. Others have type 0."""
        beyond = {p for p, path in self.paths.items() if edge in path}
        is_bridge = sum((u in beyond) != (v in beyond) for u, v in self.ends) == 1
        degrees = (sum((self.K[p] for p in side), Ratio(0)) for side in (beyond, set(self.paths) - beyond))
        return not is_bridge if i == 0 else is_bridge and min(d.whole() for d in degrees) == 2 * i - 1

    def goals_for(self, claim: str) -> Iterator[tuple[str, Polynomial, bool]]:
        """What the claim needs, but for what is evident from the signs of the coefficients."""
        left, relation, right = re.split("(>=|<=|>|<|=)", claim)
        excess = self.read(left, self.quantity) - self.read(right, self.quantity)
        for sign in {">": [1], "<": [-1], "=": [1, -1]}[relation[0]]:
            self.goals.append(("claim", self.numerator(Ratio(sign) * excess), "=" not in relation))
        for meaning, p, is_strict in self.goals:
            if any(c < 0 for c in p.values()) or (is_strict and not any(map(self.positive.issuperset, p))):
                yield meaning, p, is_strict


@lru_cache(maxsize=8)
def places(variables: Monomial, degree: int) -> dict[Monomial, int]:
    return {m: place for place, m in enumerate(combinations_with_replacement(variables, degree))}


@lru_cache(maxsize=256)
def binomial_terms(variables: Monomial, degree: int, x: str, y: str) -> list[tuple[int, int, int]]:
    """What x → x + y adds: (the place of a new term, the place of the old one, a binomial coefficient)."""
    at, terms = places(variables, degree), []
    for m in at:
        for k in range(1, m.count(x) + 1):
            new = m[: m.index(x)] + m[m.index(x) + k :] + (y,) * k
            terms.append((at[tuple(sorted(new))], at[m], math.comb(m.count(x), k)))
    return terms


class Case(NamedTuple):
    """A form in variables ≥ 0. In each set of `nonzero`, some variable is positive."""

    variables: Monomial
    degree: int
    coefficients: list[int]  # in the order of `places`
    nonzero: frozenset[frozenset[str]]

    @staticmethod
    def of(p: Polynomial, positive: set[str]) -> Case:
        """p with whole coefficients, made homogeneous by a positive variable called 1."""
        degree, scale = max(map(len, p), default=0), math.lcm(*(c.denominator for c in p.values()))
        form = {tuple(sorted(m + ("1",) * (degree - len(m)))): int(c * scale) for m, c in p.items()}
        variables = tuple(sorted(set().union(*form)))
        nonzero = frozenset(frozenset([x]) for x in variables if x in positive or x == "1")
        return Case(variables, degree, [form.get(m, 0) for m in places(variables, degree)], nonzero)

    def where_least(self, y: str, among: Sequence[str]) -> Case:
        """Where y is the least of `among`, each other x is x′ + y with x′ ≥ 0."""
        new = self.coefficients
        for x in set(among) - {y}:
            old, new = new, new.copy()
            for target, source, binomial in binomial_terms(self.variables, self.degree, x, y):
                new[target] += binomial * old[source]
        sets = {s if s.isdisjoint(among) else s | {y} for s in self.nonzero}
        return Case(*self[:2], new, frozenset(s for s in sets if not any(other < s for other in sets)))

    def has_symmetry(self, image: dict[str, str]) -> bool:
        require(sorted(image) == sorted(image.values()) == list(self.variables), "a symmetry is not onto")
        at, c = places(self.variables, self.degree), self.coefficients
        keeps_form = all(c[at[tuple(sorted(image[x] for x in m))]] == c[at[m]] for m in at if c[at[m]])
        return keeps_form and {frozenset(image[x] for x in s) for s in self.nonzero} == self.nonzero

    def is_settled(self, scale: int, squares: Sequence[Sequence[int]], is_strict: bool) -> bool:
        """Whether no negative term is left in scale·form − Σ (a·u + b·v − c·√(uv)), where c² ≤ 4ab."""
        require(index(scale) > 0, "a scale is not positive")
        at, rest = places(self.variables, self.degree), [scale * c for c in self.coefficients]
        monomials = list(at)
        for square in squares:
            u, v, a, b, c = map(index, square)  # u and v are places of monomials
            both = tuple(sorted(monomials[u] + monomials[v]))
            require(a >= 0 and b >= 0 and c * c <= 4 * a * b and both[::2] == both[1::2], "a square is wrong")
            for place, weight in (u, a), (v, b), (at[both[::2]], -c):
                rest[place] -= weight
        if min(rest) < 0 or not is_strict:
            return min(rest) >= 0
        terms = [m for m in at if rest[at[m]]]  # whichever variables are positive, one of these must be
        return all(any(map(set(choice).issuperset, terms)) for choice in product(*self.nonzero))


def check(case: Case, tree: Entry, is_strict: bool) -> int:
    """The number of final cases. A tree ends in squares, or has a branch for each variable that may be least.

    A branch {"like": x, "by": permutation} is the image of the branch x under a symmetry of the form.
    """
    if "least" not in tree:
        require(case.is_settled(tree.get("scale", 1), tree.get("squares", []), is_strict), "a case fails")
        return 1
    branches, total = tree["least"], 0
    require(branches and set(branches) <= set(case.variables), "a split is not among the variables")
    for y, branch in branches.items():
        if "like" in branch:
            x, image = branch["like"], branch["by"]
            fits = image[x] == y and "like" not in branches[x] and all(image[z] in branches for z in branches)
            require(fits and case.has_symmetry(image), "a symmetry is wrong")
        else:
            total += check(case.where_least(y, list(branches)), branch, is_strict)
    return total


def check_claim(entry: Entry) -> str:
    """What has been proved, in words."""
    lines = [f"Proved: {entry['claim']}", "on these graphs, for symbols > 0 in lengths and >= 0 elsewhere:"]
    for data in entry["graphs"]:
        graph = Graph(data)
        require(len(goals := list(graph.goals_for(entry["claim"]))) == len(data["cases"]), "wrong cases")
        pairs = zip(goals, data["cases"], strict=True)
        total = sum(check(Case.of(p, graph.positive), tree, is_strict) for (_, p, is_strict), tree in pairs)
        edges = ", ".join(f"{u}-{v}: {length}" for u, v, length in data["edges"]) or "no edges"
        lines.append(f"  q = ({', '.join(data['q'])}); {edges}; cases: {total or 1}")
    return "\n".join(lines)


def check_certificate(certificate: Entry) -> list[str]:
    require((certificate["format"], certificate["version"]) == ("pmg_magic certificate", 1), "not version 1")
    require(certificate["claims"] and all(c["graphs"] for c in certificate["claims"]), "nothing is claimed")
    return [check_claim(entry) for entry in certificate["claims"]]


if __name__ == "__main__":
    with open(sys.argv[1], "rb") as file:
        print(*check_certificate(json.load(file)), sep="\n")
