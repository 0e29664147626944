"""What a search returns and reports."""

from dataclasses import dataclass
from typing import Literal

from . import summary
from .graph import Vertex

Status = Literal["optimal", "time_limit", "memory_limit", "interrupted"]


@dataclass(frozen=True, init=False)
class Solution:
    """The best set of landmarks known, verified, with the state of its proof.

    Attributes:
        landmarks: The vertices, in the graph's own order.
        cost: Their total price, which is their number unless prices were given.
        lower_bound: No set costs less than this in the problem as posed.
        status: `"optimal"`, or why the search stopped before the bounds met.
        problem: What was minimised, in words, such as `"edge metric dimension"`.
    """

    landmarks: tuple[Vertex, ...]
    cost: int | float
    lower_bound: int | float
    status: Status
    problem: str

    def __init__(
        self,
        landmarks: tuple[Vertex, ...],
        cost: int | float,
        lower_bound: int | float,
        status: Status,
        problem: str = "metric dimension",
    ) -> None:
        # The generated one takes as long as solving a small graph.
        own = self.__dict__
        own["landmarks"], own["cost"], own["lower_bound"] = landmarks, cost, lower_bound
        own["status"], own["problem"] = status, problem

    @property
    def size(self) -> int:
        """The number of landmarks."""
        return len(self.landmarks)

    @property
    def optimal(self) -> bool:
        """Whether the set is proven to be the cheapest."""
        return self.status == "optimal"

    def __str__(self) -> str:
        return summary.as_text(self)

    def __repr__(self) -> str:
        return summary.as_repr(self)

    def _repr_html_(self) -> str:
        return summary.as_html(self)


@dataclass(frozen=True)
class Progress:
    """The bounds so far, as passed to a `progress` callback.

    `cost` is that of the best set known, and infinite while there is none.
    """

    lower_bound: int | float
    cost: int | float
    elapsed: float
