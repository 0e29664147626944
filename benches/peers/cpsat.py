"""The integer programme, compact or of all pairs, on CP-SAT."""

from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from ..measure import Answer
from .compact import best_model


def solve(G: Any, threads: int, **options: Any) -> Answer:
    model = best_model(G, **options)
    cp = cp_model.CpModel()
    bounds = zip(model.lower.tolist(), model.upper.tolist(), strict=True)
    x = [cp.new_int_var(lower, upper, "") for lower, upper in bounds]
    cp.minimize(cp_model.LinearExpr.weighted_sum(x, model.prices.tolist()))
    # Rows go straight into the proto: building them from expressions would take most of the time.
    for start, end in pairwise(model.rows.indptr.tolist()):
        row, constraint = model.rows.indices[start:end].tolist(), cp.proto.constraints.add()
        if model.demand == 1:
            constraint.bool_or.literals.extend(row)
        else:
            constraint.linear.vars.extend(row)
            constraint.linear.coeffs.extend([1] * len(row))
            constraint.linear.domain.extend([model.demand, len(x)])
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    status = solver.solve(cp)
    if status != cp_model.OPTIMAL:
        raise RuntimeError(solver.status_name(status))
    return model.answer([solver.value(variable) for variable in x])
