"""A problem in words: what it minimises, and why it has no solution."""

from .. import _core
from .._model import Infeasible, Vertex
from .._model.variants import METRIC
from .problem import Problem


def name_of(problem: Problem) -> str:
    variant, sites, name = problem.variant, problem.sites, problem.variant.minimum
    if problem.is_metric_dimension:
        return name
    if sites.are_constrained or sites.ebc_bound is not None:
        kind = "" if variant is METRIC else f"{variant.name} "
        name = f"{'smallest' if sites.prices is None else 'cheapest'} {kind}resolving set"
    conditions = [
        (sites.ebc_bound is not None, f"at most {sites.ebc_bound} per EBC"),
        ((redundancy := problem.separation.redundancy) > 1, f"redundancy {redundancy}"),
        ((cap := problem.readings.truncate) is not None, f"distances capped at {cap}"),
        (sites.are_restricted, "constrained"),
    ]
    listed = ", ".join(words for applies, words in conditions if applies)
    return f"{name} ({listed})" if listed else name


def why_infeasible(problem: Problem) -> Infeasible:
    """The error for a problem that the search has proven to have no solution."""
    sites, pairs, redundancy = problem.sites, problem.pairs, problem.separation.redundancy
    if sites.ebc_bound is not None:
        return Infeasible(f"every resolving set has more than {sites.ebc_bound} in some EBC")
    if problem.variant.sorts_codes:
        return _why_no_multiset(problem)
    # Two vertices that collide are a plainer reason than a gate.
    posed = [Problem(problem.graph), problem] if pairs.non_gate else [problem]
    found = (p.question.unresolved(sites.usable(), _core.Control()) for p in posed)
    pair = next(filter(None, found), None)
    assert pair is not None, "the search and the check disagree on whether a set exists"
    if gate := pairs.gate(pair):
        return Infeasible(f"{gate} of every set of the candidates")
    a, b = map(pairs.name, pair)
    why = problem.variant.too_few or (
        "fewer than {k} {who} tell {pair} apart"
        if redundancy > 1
        else "none of the {who} tells {pair} apart"
    )
    who = "vertices" if sites.candidates is None else "candidates"
    why = why.format(k=redundancy, who=who, pair=f"{a!r} and {b!r}")
    return Infeasible(f"no set of landmarks exists: {why}", (a, b))


def _why_no_multiset(problem: Problem) -> Infeasible:
    first: dict[tuple[int, ...], Vertex] = {}
    columns = [problem.question.codes_from(landmark) for landmark in problem.sites.usable()]
    for v, name in enumerate(problem.graph.vertices):
        code = tuple(column[v] for column in columns)
        if code in first:
            pair = first[code], name
            return Infeasible(f"no candidate tells {pair[0]!r} and {name!r} apart", pair)
        first[code] = name
    return Infeasible("every set of landmarks gives two vertices one multiset of distances")
