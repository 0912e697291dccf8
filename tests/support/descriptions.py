"""Descriptions' results as plain Python values, for comparing with what is written out by hand."""

import pytest

from pmg_magic.algebra.scalars import to_sympy
from pmg_magic.base.errors import PMGraphError
from pmg_magic.dsl.evaluate import evaluate


def only_graph(text, **variables):
    (case,) = evaluate(text, variables)
    return case.data


def edges_of(data):
    ends = zip(data.ends(), data.lengths, strict=True)
    return [(data.vertices[u], data.vertices[v], to_sympy(length)) for (u, v), length in ends]


def q_of(data):
    return {vertex: to_sympy(value) for vertex, value in zip(data.vertices, data.q, strict=True)}


def table(text, **variables):
    """The name, the parameters and the total length of each row."""
    return [
        (name, {key: to_sympy(value) for key, value in parameters.items()}, to_sympy(data.lengths.total()))
        for name, parameters, data, *_ in evaluate(text, variables)
    ]


def refusal(text, kind=PMGraphError, **variables):
    """The message, and the text that the carets stand under."""
    with pytest.raises(kind) as caught:
        evaluate(text, variables)
    message, *excerpt = str(caught.value).split("\n")
    if not excerpt:
        return message, None
    line, carets = excerpt
    return message, line[carets.index("^") : len(carets)]
