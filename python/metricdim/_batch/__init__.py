"""Many graphs, solved in order and in bounded memory.

`flow` sends chunks of graphs to threads or to an executor, where each gets a `turn`. `many` does so
for Python objects. The command's `inputs` become `chunks` that write their own `rows`, and its
`journal` lets a run resume.
"""

from .api import solve_many

__all__ = ["solve_many"]
