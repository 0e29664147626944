"""Many graphs at once: a census, a library of molecules, and two Dask workers against one."""

from __future__ import annotations

import shutil
from collections.abc import Callable
from functools import partial

from ..bench import Bench
from . import cluster
from .census import COUNTS, census
from .molecules import LIBRARY, molecules


def sweeps(bench: Bench) -> None:
    """`--only` takes the names of the parts."""
    geng = shutil.which("nauty-geng") or shutil.which("geng") or ""
    missing = "" if geng else "nauty's geng is not installed"
    parts: dict[str, tuple[Callable[[], None], str]] = {
        **{f"census-{n}": (partial(census, bench, geng, n), missing) for n in COUNTS},
        "molecules": (partial(molecules, bench), "" if LIBRARY.exists() else "no molecules.tsv"),
        "dask-light": (partial(cluster.light_sweep, bench, geng), missing),
        "dask-heavy": (partial(cluster.heavy_sweep, bench, geng), missing),
        "dask-hard": (partial(cluster.hard_graph, bench), ""),
    }
    for name, (run, obstacle) in parts.items():
        if bench.wants(name) and obstacle:
            bench.findings.append((name, f"not run: {obstacle}", None))
        elif bench.wants(name):
            run()
