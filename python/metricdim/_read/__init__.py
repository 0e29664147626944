"""Files and objects to graphs.

Bytes become text in `source`, and text becomes cells in `tables`. A reader in `formats` collects a
`Graph` through `builder`. `objects` takes the graphs of other libraries.
"""

from .api import open_source, read_graph, read_graphs, read_records
from .formats.registry import FORMATS, GRAPH6_FAMILY
from .source.limits import Limits
from .vertex_tables import read_distance_matrix, read_vertex_list, read_vertex_values

__all__ = [
    "FORMATS",
    "GRAPH6_FAMILY",
    "Limits",
    "open_source",
    "read_distance_matrix",
    "read_graph",
    "read_graphs",
    "read_records",
    "read_vertex_list",
    "read_vertex_values",
]
