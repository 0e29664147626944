"""Files to graphs.

Bytes (`streams`) become text (`decoding`, `source`), whose format is chosen (`formats`) and whose
reader collects a `Graph` (`builder`). Each other module reads one format, or one part of a table.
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
