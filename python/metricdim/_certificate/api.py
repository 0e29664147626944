"""Checks a certificate against the caller's graph."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._model import DistanceMatrix, InvalidInput, Vertex, exact
from .._model.errors import MissingExtra, Refuted, memory_errors_explained
from .._model.options import ProblemOptions, Unpack
from .._question.problem import Problem
from .._read.objects import as_graph
from .checker import definitions
from .checker.claim import Unchecked, check
from .folder import FolderPath, checked
from .spaces import space_of, vertices_of
from .statement import NUMBERS, Statement, Unreadable
from .writer import stated


@dataclass(frozen=True)
class Verification:
    """What a certificate has been found to prove.

    Attributes:
        claim: All of it in words, with each condition of the problem.
        landmarks: A set that meets those conditions.
        cost: Its total price, which is its size unless there are prices.
        lower_bound: No such set costs less.
        optimal: Whether the two are equal, in exact arithmetic.
        options: The problem, as options of `solve`.
        digest: The SHA-256 digest that identifies the graph.
    """

    claim: str
    landmarks: tuple[Vertex, ...] = field(repr=False)
    cost: int | float
    lower_bound: int | float
    optimal: bool
    options: dict[str, Any] = field(repr=False)
    digest: str = field(repr=False)

    def __str__(self) -> str:
        return f"verified: {self.claim}"


@memory_errors_explained
def verify(G: Any, folder: FolderPath, **problem: Unpack[ProblemOptions]) -> Verification:
    """Check a certificate that `solve` wrote, without the solver, and return what it proves.

    Each row is recomputed from `G`, the set is checked by the definition, and VeriPB checks the
    proof. A certificate says which problem it is about. If any option is given here, it must be
    about just the problem that the options describe.

    Raises:
        Refuted: The certificate is false, or for another graph or problem.
        InvalidInput: The folder is damaged, or no certificate.
        MissingExtra: VeriPB could not be run. The message says what was checked without it.
    """
    try:
        return _verify(G, checked(folder), problem)
    except definitions.Refuted as error:
        raise Refuted(f"the certificate in {folder} does not hold: {error}") from None
    except (Unreadable, OSError) as error:
        raise InvalidInput(f"cannot check the certificate in {folder}: {error}") from None
    except Unchecked as error:
        raise MissingExtra(
            "the landmarks and every row were checked against the graph, so the upper bound "
            f"holds. The proof of the lower bound was not checked: {error}"
        ) from None


def _verify(G: Any, folder: Path, asked: ProblemOptions) -> Verification:
    statement = Statement(folder)
    weight = asked.get("weight") or statement.weight
    try:
        subject = G if isinstance(G, DistanceMatrix) else as_graph(G, weight)
    except InvalidInput as error:
        as_graph(G, None)
        raise definitions.Refuted(f"it is for another graph: {error}") from None
    vertices = _in_order(vertices_of(subject), statement.names)
    options = _options(statement, vertices)
    space = space_of(subject, vertices, statement.weight)
    if asked:
        wanted = stated(Problem(subject, **asked))
        found = stated(Problem(subject, **options))
        if differing := [key for key in wanted | found if wanted.get(key) != found.get(key)]:
            raise definitions.Refuted(f"it is for a problem that differs in {', '.join(differing)}")
    check(statement.claim(space), space, statement.folder)
    upper, lower = statement.upper, statement.lower
    return Verification(
        statement.in_words(),
        tuple(vertices[v] for v in statement.landmarks),
        exact.unscaled(upper, statement.unit),
        exact.unscaled(lower, statement.unit),
        lower == upper,
        options,
        statement.digest,
    )


def _in_order(vertices: Sequence[Vertex], names: list[str]) -> Sequence[Vertex]:
    """The same graph may come with its vertices in another order, or with numbers for text."""
    own = list(map(str, vertices))
    if own == names:
        return vertices
    named = dict(zip(own, vertices, strict=True))
    if sorted(named) != sorted(names) or len(named) < len(own):
        raise definitions.Refuted("it is for another graph: the vertices differ")
    return [named[name] for name in names]


def _options(statement: Statement, vertices: Sequence[Vertex]) -> dict[str, Any]:
    options = dict(statement.problem)
    for key in {"required", "candidates", "non_gate"} & set(options):
        options[key] = [vertices[v - 1] for v in options[key]]
    for key in set(NUMBERS) & set(options):
        number = getattr(statement.question, key)
        options[key] = number.numerator if number.denominator == 1 else number
    options.pop("price_unit", None)
    if options.pop("prices", None) is not None:
        prices = zip(vertices, statement.prices, strict=True)
        options["cost"] = {v: price * statement.unit for v, price in prices}
    return options
