"""Many graphs, solved in order and in bounded memory.

`dispatch` sends chunks of graphs to threads or to an executor, where a `worker` solves them. The
chunks of `solve_many` are `object_chunks`. The command's `inputs` become `file_chunks`, which write
their own `rows`, and its `checkpoint` lets a run resume. Two kinds of input are the command's
alone: `graph_tables` and `exports`.
"""
