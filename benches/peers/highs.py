"""The integer programme, compact or of all pairs, on HiGHS."""

from typing import Any

import highspy
import numpy as np

from ..measure import Answer
from .compact import best_model


def solve(G: Any, threads: int, **options: Any) -> Answer:
    model = best_model(G, **options)
    rows, (m, n) = model.rows, model.rows.shape
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.setOptionValue("mip_rel_gap", 0.0)
    columns = np.arange(n, dtype=np.int32)
    highs.addVars(n, model.lower, model.upper)
    highs.changeColsCost(n, columns, model.prices)
    highs.changeColsIntegrality(n, columns, np.full(n, highspy.HighsVarType.kInteger))
    demand, unbounded = np.full(m, model.demand), np.full(m, np.inf)
    highs.addRows(m, demand, unbounded, rows.nnz, rows.indptr[:-1], rows.indices, np.ones(rows.nnz))
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(highs.modelStatusToString(highs.getModelStatus()))
    return model.answer(highs.getSolution().col_value)
