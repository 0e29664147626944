"""RC2 for `tolerance` and `relax`, metric and doubly, with rows added lazily.

Each round takes an optimum of the rows so far, finds the pairs that it confuses, and adds the
narrowest of their rows. Unlike in the plain problem, rows are few and wide. So each round drops
the vertices that another one dominates and starts a fresh solver: one solver kept through all
rounds has to keep every vertex, and can take minutes where this takes a tenth of a second.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ..measure import Answer
from .confusion import Readings

_PAIRS_A_ROUND = 300


def solve(G: Any, threads: int, relax: int = 0, **options: Any) -> Answer:
    readings, random = Readings(G, **options), np.random.default_rng(0)
    rows = np.zeros((0, len(G)), bool)
    sensors: list[int] = []
    while True:
        u, v = readings.confused(sensors, farther_than=relax)
        if not len(u):
            return Answer(len(sensors), len(sensors), tuple(sorted(sensors)))
        some = random.choice(len(u), min(len(u), _PAIRS_A_ROUND), replace=False)
        new = readings.rows(u[some], v[some], sensors)
        if not new.any(axis=1).all():
            raise ValueError("some pair is confused whatever the sensors")
        rows = np.vstack([rows, new])
        rows = rows[_minimal(rows)]
        sensors = _optimum(rows)


def _optimum(rows: NDArray[np.bool_]) -> list[int]:
    useful = _minimal(~rows.T)  # a vertex is dominated if it misses all that another misses
    formula = WCNF()
    for variable in range(1, len(useful) + 1):
        formula.append([-variable], weight=1)
    with RC2(formula, solver="cadical195") as rc2:
        for row in rows[:, useful]:
            rc2.oracle.add_clause((np.flatnonzero(row) + 1).tolist())
        return [useful[literal - 1] for literal in rc2.compute() if literal > 0]


def _minimal(sets: NDArray[np.bool_]) -> list[int]:
    """Return the indices of the sets that contain no other, with one of each that are equal."""
    packed = np.packbits(sets, axis=1)
    index = {int.from_bytes(row.tobytes(), "big"): i for i, row in enumerate(packed)}
    kept: list[int] = []
    for bits in sorted(index, key=int.bit_count):
        if all(bits & smaller != smaller for smaller in kept):
            kept.append(bits)
    return [index[bits] for bits in kept]
