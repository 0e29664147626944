"""`read_graph` on lists of a million edges, beside `pandas.read_csv`, which only splits them."""

import importlib
import random
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from ..bench import Bench

EDGES = 1_000_000
VERTICES = 250_000
RUNS = 7


def files() -> Iterator[tuple[str, str, str, bool]]:
    """Yield a title, the text, its delimiter, and whether it has a header."""
    rng = random.Random(0)
    edges = [(rng.randrange(VERTICES), rng.randrange(VERTICES)) for _ in range(EDGES)]
    words = ["".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=10)) for _ in range(VERTICES)]
    ids = rng.sample(range(10**9, 10**10), VERTICES)
    yield "integer names", "".join(f"{u} {v}\n" for u, v in edges), " ", False
    yield "ten-digit names", "".join(f"{ids[u]}\t{ids[v]}\n" for u, v in edges), "\t", False
    rows = (f"{words[u]},{words[v]}\n" for u, v in edges)
    yield "text names", "source,target\n" + "".join(rows), ",", True
    rows = (f"é{words[u]};é{words[v]};{rng.randrange(1000)},5\n" for u, v in edges)
    yield "accented names, decimal commas", "from;to;km\n" + "".join(rows), ";", True
    rows = (f"{u},{v},{rng.random() * 100:.3f}\n" for u, v in edges)
    yield "integer names, lengths", "source,target,length\n" + "".join(rows), ",", True


def best_times(*tasks: Callable[[], object]) -> list[float]:
    """Processor time. The tasks take turns, so that a busy machine slows them alike."""
    times: list[list[float]] = [[] for _ in tasks]
    for _ in range(RUNS):
        for task, taken in zip(tasks, times, strict=True):
            start = time.process_time()
            result = task()
            taken.append(time.process_time() - start)
            del result
    return [min(taken) for taken in times]


def reading(bench: Bench) -> None:
    import metricdim as md

    if not bench.wants("reading"):
        return
    pandas = importlib.import_module("pandas")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        for title, text, delimiter, header in files():
            path.write_text(text, encoding="utf-8")
            assert len(md.read_graph(path).edge_index) == EDGES
            ours, theirs = best_times(
                partial(md.read_graph, path),
                partial(pandas.read_csv, path, sep=delimiter, header=0 if header else None),
            )
            goal = f"a million edges, {title}: read in 2x the time of pandas"
            bench.findings.append((goal, f"{ours / theirs:.2f}x: {ours:.2f} s", ours <= 2 * theirs))
