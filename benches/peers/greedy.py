"""The usual greedy placement: add the sensor that does the most, until the budget is spent.

"The most" is tried in two senses, and the better placement counts: the fewest pairs left
confused, which is greedy set cover, and the least radius. Neither gives a lower bound.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from operator import attrgetter
from typing import Any

import numpy as np

from ..measure import Answer
from .confusion import Readings

_PAIRS_AT_ONCE = 256


def place(G: Any, threads: int, budget: int, **options: Any) -> Answer:
    readings = Readings(G, **options)
    runs = (islice(_placements(readings, by_radius), budget) for by_radius in (False, True))
    curve: tuple[Answer, ...] = tuple(
        min(a, b, key=attrgetter("cost")) for a, b in zip(*runs, strict=True)
    )
    return replace(curve[-1], curve=curve)


def _placements(readings: Readings, by_radius: bool) -> Iterator[Answer]:
    """Yield a placement of 1, 2, 3, ... sensors."""
    distance, sensors = readings.distance, []
    if readings.doubly:  # one sensor tells nothing apart, so start at the edge of the network
        sensors.append(int(distance.max(axis=1).argmax()))
        yield Answer(int(distance.max()), 0, tuple(sensors))
    sensors.append(_first_to_tell_apart(readings, sensors))
    while True:
        u, v = readings.confused(sensors)
        apart = distance[u, v]
        yield Answer(int(apart.max(initial=0)), 0, tuple(sensors))
        left, radius = np.zeros(len(distance), int), np.zeros(len(distance), int)
        for start in range(0, len(u), _PAIRS_AT_ONCE):
            some = slice(start, start + _PAIRS_AT_ONCE)
            gaps = distance[u[some]] - distance[v[some]]
            seen = gaps[:, sensors] if readings.doubly else np.zeros((1, 1), np.int32)
            still = gaps >= seen.max(axis=1, keepdims=True) - readings.slack
            still &= gaps <= seen.min(axis=1, keepdims=True) + readings.slack
            left += still.sum(axis=0)
            if by_radius:
                radius = np.maximum(radius, (still * apart[some, None]).max(axis=0))
        sensors.append(int(np.lexsort((left, radius))[0]))


def _first_to_tell_apart(readings: Readings, sensors: list[int]) -> int:
    """All pairs are still confused, which is too many to list. Count them by sorting."""
    codes = readings.distance - (readings.distance[sensors[0]] if sensors else 0)
    within = [np.searchsorted(c, c + readings.slack, "right").sum() for c in np.sort(codes)]
    return int(np.argmin(within))
