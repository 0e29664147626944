"""RC2 on a model whose rows are all listed, with everything that it has for hard cores."""

from itertools import pairwise
from typing import Any

from pysat.card import CardEnc
from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

from ..measure import Answer
from .compact import best_model


def solve(G: Any, threads: int, **options: Any) -> Answer:
    model = best_model(G, **options)
    formula, variables = WCNF(), range(1, len(model.prices) + 1)
    for v, price, lower, upper in zip(
        variables, model.prices, model.lower, model.upper, strict=True
    ):
        formula.append([-v], weight=int(price))
        if lower == upper:
            formula.append([v if lower else -v])
    literals = (model.rows.indices + 1).tolist()
    for start, end in pairwise(model.rows.indptr.tolist()):
        if model.demand == 1:
            formula.hard.append(literals[start:end])
        else:
            formula.extend(CardEnc.atleast(literals[start:end], model.demand, formula.nv).clauses)
    with RC2Stratified(formula, solver="cadical195", adapt=True, exhaust=True, minz=True) as rc2:
        chosen = set(rc2.compute())
    return model.answer([v in chosen for v in variables])
