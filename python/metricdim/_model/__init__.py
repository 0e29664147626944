"""What every other folder speaks of: graphs, options, solutions and errors, and their words."""

from .distance_matrix import DistanceMatrix
from .errors import Infeasible, InvalidInput, MetricDimError, NotProven, TooLarge
from .graph import Graph
from .placement import Placement
from .solution import Progress, Solution
from .vertex import Vertex

__all__ = [
    "DistanceMatrix",
    "Graph",
    "Infeasible",
    "InvalidInput",
    "MetricDimError",
    "NotProven",
    "Placement",
    "Progress",
    "Solution",
    "TooLarge",
    "Vertex",
]
