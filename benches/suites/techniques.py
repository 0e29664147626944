"""What each technique gains at best, which says whether it earns its place in the core.

Every technique is switched off on every problem, briefly. The problems where that hurts most are
then timed again with other vertex numbers, since the best of many noisy ratios is mostly luck.
The line "nothing" goes through the same steps with nothing switched off, and shows the noise.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from statistics import median

import click
import networkx as nx

from .. import peers, report
from ..bench import Bench
from ..instances import Instance
from ..measure import Result, alternate, consistent, timed
from ..problems import Case, pose
from .speed import cases

_LIMIT_SECONDS = 0.6
_SCREEN_SECONDS = 0.005
_SCREEN_MOST_GAIN = 3
_CONFIRM_SECONDS = 0.08
_FINALISTS = 3
_SHUFFLES = 3

_TOO_SLOW = "large-caida_routers"
_GENERATED = {
    "gnp-1000-0.5": partial(nx.gnp_random_graph, 1000, 0.5, seed=1),
    "grid-200": partial(nx.grid_2d_graph, 200, 200),
    "prism-500": partial(nx.circular_ladder_graph, 500),
}
# Problems that some technique is there for, beyond those of the other suites.
_SHOWCASES = (
    *(Case("techniques", name) for name in _GENERATED),
    Case("techniques", "social-lesmis", "edge"),
    Case("techniques", "power-western_us", "cost"),
    Case("techniques", "bio-celegans_metabolic", "redundancy"),
)

# Runs one problem, given the techniques to switch off and a time limit.
Run = Callable[[tuple[str, ...], float], Result]


def techniques(bench: Bench) -> None:
    from metricdim._core import TECHNIQUES

    solve = peers.load(peers.OURS)
    sources = {name: cache(make) for name, make in (bench.sources | _GENERATED).items()}

    def prepare(case: Case, seed: int) -> Run:
        plain = Instance.shuffled(case.graph, sources[case.graph](), seed)
        instance, options = pose(plain, case.problem, seed)
        call = partial(solve, instance.to_networkx(), bench.limits.cores, **options)
        return lambda off, limit: timed(partial(call, _without=off, time_limit=limit))

    switches = {"nothing": (), **{f"`{name}`": (name,) for name in TECHNIQUES}}
    gains: dict[str, dict[Case, float]] = {name: {} for name in switches}
    widened: dict[str, list[str]] = {name: [] for name in switches}
    pool = [
        case
        for case in (*cases(bench.sources), *_SHOWCASES)
        if case.graph in sources and case.graph != _TOO_SLOW and bench.wants(case.graph)
    ]
    for case in pool:
        click.echo(f"{case.label}: screening", err=True)
        run = prepare(case, bench.seed)
        on = _briefly(run, (), _LIMIT_SECONDS)
        limit = min(_LIMIT_SECONDS, _SCREEN_MOST_GAIN * on.seconds + _SCREEN_SECONDS)
        for name, without in switches.items():
            off = _briefly(run, without, limit)
            _check(case, on, off)
            if on.proven:
                gains[name][case] = off.seconds / on.seconds
            elif on.answer and off.answer and _gap(off) > _gap(on):
                was, now = map(report.bounds, (on.answer, off.answer))
                widened[name].append(f"{case.label} goes from {was} to {now}")

    prepared = cache(prepare)
    for name, without in switches.items() if pool else ():
        click.echo(f"{name}: confirming", err=True)
        finalists = sorted(gains[name], key=gains[name].__getitem__)[-_FINALISTS:]
        seeds = range(bench.seed + 1, bench.seed + 1 + _SHUFFLES)
        found = [_confirm(c, [prepared(c, seed) for seed in seeds], without) for c in finalists]
        texts = [text for _, text in sorted(found, reverse=True)] + widened[name]
        goal = f"without {name}: the worst of {len(pool)} problems"
        bench.findings.append((goal, "; ".join(texts), None))


def _briefly(run: Run, without: tuple[str, ...], limit: float) -> Result:
    return alternate([partial(run, without, limit)], _SCREEN_SECONDS)[0]


def _confirm(case: Case, runs: list[Run], without: tuple[str, ...]) -> tuple[float, str]:
    """Return the median gain over several numberings of the graph, and a text with its range."""
    ratios, cut_short = [], False
    for run in runs:
        both = [partial(run, switch, _LIMIT_SECONDS) for switch in ((), without)]
        on, off = alternate(both, _CONFIRM_SECONDS)
        _check(case, on, off)
        ratios.append(off.seconds / on.seconds)
        cut_short |= on.proven and not off.proven
    gain = median(ratios)
    spread = "at least" if cut_short else f"{min(ratios):.2f} to {max(ratios):.2f}"
    return gain, f"{gain:,.2f}x ({spread}) on {case.label}"


def _gap(result: Result) -> float:
    assert result.answer
    return result.answer.cost - result.answer.lower_bound


def _check(case: Case, on: Result, off: Result) -> None:
    if not consistent([on.answer, off.answer]):
        raise click.ClickException(f"the answers on {case.label} differ: {on} and {off}")
