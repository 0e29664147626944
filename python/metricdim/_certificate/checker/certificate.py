"""Reads a certificate, and checks each link from the graph to the claim.

Nothing in the folder is believed. The upper bound holds because the landmarks meet the definition.
The lower bound holds because every row is true, and VeriPB finds that the rows imply it. VeriPB is
never shown the folder's formula, but one written here from the rows that were checked.
"""

import hashlib
import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from .definitions import Definition, Question, Refuted, Row, Space

FORMAT, VERSION = "metricdim certificate", 1
STATEMENT, FORMULA, PROOF = "certificate.json", "problem.opb", "proof.pbp"
INSTALL = "cargo install veripb --version 3.0.2 --locked"

# For each variant: what its optimum is called, and the options that only some variants have.
VARIANTS = {
    "metric": ("metric dimension", {"truncate", "tolerance", "relax", "non_gate"}),
    "edge": ("edge metric dimension", {"truncate"}),
    "mixed": ("mixed metric dimension", {"truncate"}),
    "local": ("local metric dimension", {"truncate"}),
    "strong": ("strong metric dimension", set()),
    "doubly": ("doubly resolving number", {"truncate", "tolerance", "relax"}),
    "identifying": ("identifying code number", {"reach"}),
    "locating_dominating": ("location-domination number", {"reach"}),
}
SITES = {"required", "candidates", "prices", "price_unit"}
NUMBERS = ("truncate", "reach", "tolerance", "relax")

ROW = re.compile(r"^\* pair (\d+) (\d+) and (\d+) (\d+)\n(.*)$", re.MULTILINE)
# The only rules allowed. With no letters but x and y, no other can hide inside a line.
STEP = re.compile(
    rb"((pol|rup|red|del range|conclusion BOUNDS) [-+*:>=~ xy0-9]*;|output NONE;"
    rb"|pseudo-Boolean proof version 3\.0|end pseudo-Boolean proof;)\r?\n"
)


class Unreadable(Exception):
    """The folder is no certificate of a known format."""


class Unchecked(Exception):
    """VeriPB gave no verdict."""


class Certificate:
    """What a folder says. Files number the vertices from 1, and this class from 0."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder = folder.resolve()
        for name in (STATEMENT, FORMULA, PROOF):
            if not (folder / name).is_file():
                raise Unreadable(f"there is no file {name}")
        try:
            self._read(json.loads((folder / STATEMENT).read_bytes(), object_pairs_hook=_unique))
        except (ValueError, TypeError, ArithmeticError, RecursionError) as error:
            raise Unreadable(f"{STATEMENT} is damaged: {error}") from None
        except KeyError as error:
            raise Unreadable(f"{STATEMENT} is damaged: it lacks {error}") from None

    def _read(self, stated: dict[str, Any]) -> None:
        if (stated["format"], stated["version"]) != (FORMAT, VERSION):
            raise Unreadable(f"its format is not version {VERSION} of a {FORMAT}; is it newer?")
        self.digest, self.names = stated["graph"], [_typed(v, str) for v in stated["vertices"]]
        self.problem = problem = _typed(stated["problem"], dict)
        if (variant := problem["variant"]) not in VARIANTS:
            raise ValueError(f"there is no variant {variant!r}")
        options = set(problem) - SITES - {"variant"}
        if not options <= {"weight", "redundancy", *VARIANTS[variant][1]} or (
            "non_gate" in options and len(options) > 1
        ):
            raise ValueError(f"the options {sorted(options)} do not go with this variant")
        self.weight = _typed(problem["weight"], str) if "weight" in problem else None
        self.required = self._vertices(problem.get("required", []))
        self.candidates = self._vertices(problem["candidates"]) if "candidates" in problem else None
        non_gate = self._vertices(problem.get("non_gate", []))
        numbers: dict[str, Any] = {key: _number(problem[key]) for key in NUMBERS if key in problem}
        redundancy = _whole(problem.get("redundancy", 1), 1)
        self.question = Question(variant, redundancy, non_gate=non_gate, **numbers)
        self.prices = [_whole(price, 0) for price in problem.get("prices", [1] * len(self.names))]
        self.unit = _number(problem["price_unit"]) if "prices" in problem else Fraction(1)
        if len(self.prices) != len(self.names) or not self.unit or numbers.get("truncate") == 0:
            raise ValueError("a price is missing, or the unit or the cap is 0")
        if not set(non_gate) <= set(self.required):
            raise ValueError("a vertex that must be no gate is not required")
        self.landmarks = self._vertices(stated["landmarks"])
        self.lower = _whole(stated["lower_bound"], 0)
        self.upper = sum(self.prices[v] for v in self.landmarks)

    def _vertices(self, numbers: list[int]) -> list[int]:
        if any(_whole(v, 1) > len(self.names) for v in _typed(numbers, list)):
            raise ValueError("a vertex has a number beyond the last")
        return sorted({v - 1 for v in numbers})

    def check(self, space: Space) -> str:
        """Return the claim once it is proven for `space`, whose vertices are those of `names`."""
        if space.order != len(self.names) or digest(self.names, space) != self.digest:
            raise Refuted("it is for another graph: the edges or their lengths differ")
        self._check_meaning(space)
        possible = set(space.table[0] if space.table else range(space.order))
        allowed = possible if self.candidates is None else {*self.candidates, *self.required}
        usable = sorted(allowed & possible)
        if not set(self.required) <= set(self.landmarks) <= set(usable):
            raise Refuted("the landmarks lack a required vertex, or hold one that is no candidate")
        definition = Definition(space, self.question)
        definition.check_set(self.landmarks)

        given = (self.folder / FORMULA).read_text("latin-1")
        rows = _rows(given, set(usable))
        objective = [(v, self.prices[v]) for v in usable]
        text = formula(objective, self.required, rows, self.question.redundancy)
        if given != text:
            raise Refuted(f"{FORMULA} is not the formula of the stated problem and of its own rows")
        definition.check_rows(rows, usable)
        self._check_proof(text)
        return self._claim()

    def _check_meaning(self, space: Space) -> None:
        variant, is_strong = self.question.variant, self.question.variant == "strong"
        if (
            (self.question.non_gate and space.directed)
            or (is_strong and any(u != v and not length for u, v, length in space.arcs))
            or (space.table and (variant in ("edge", "mixed", "local") or "weight" in self.problem))
            or (
                space.table
                and (is_strong or "relax" in self.problem)
                and not set(space.table[1]) <= set(space.table[0])
            )
        ):
            raise Refuted("the stated problem has no meaning for this graph")

    def _check_proof(self, text: str) -> None:
        with (self.folder / PROOF).open("rb") as lines:
            for number, line in enumerate(lines, 1):
                if not STEP.fullmatch(line):
                    raise Refuted(f"line {number} of {PROOF} is not a step that VeriPB would check")
        program = veripb()
        if program is None or Path(program).resolve().is_relative_to(self.folder):
            raise Unchecked(f"VeriPB is not installed. Install it with: {INSTALL}")
        with tempfile.TemporaryDirectory() as scratch:
            (own := Path(scratch, FORMULA)).write_bytes(text.encode())
            command = [program, "--force-checked-deletion", str(own), str(self.folder / PROOF)]
            run = subprocess.run(command, capture_output=True, encoding="latin-1", check=False)
        banner, *verdict = run.stdout.splitlines() or [""]
        if run.returncode not in (0, 1) or not banner.startswith("Running VeriPB version"):
            raise Unchecked(f"{program} broke off, or is not version 3. To install that: {INSTALL}")
        expected = f"s VERIFIED BOUNDS {self.lower} <= obj <= {self.upper}"
        if run.returncode or run.stderr or verdict != [expected]:
            said = " ".join((run.stderr.partition("Stack backtrace")[0] or run.stdout).split())
            raise Refuted(f"VeriPB does not confirm the stated bounds. It says: {said[:300]!r}")

    def _claim(self) -> str:
        question, problem = self.question, self.problem
        conditions = [
            f"{key} {_written(getattr(question, key))}" for key in NUMBERS if key in problem
        ]
        conditions += [f"redundancy {question.redundancy}"] * (question.redundancy > 1)
        conditions += [f"lengths from {self.weight!r}"] * (self.weight is not None)
        conditions += [f"the prices in {STATEMENT}"] * ("prices" in problem)
        for key in sorted({"required", "candidates", "non_gate"} & set(problem)):
            names = [self.names[v] for v in self._vertices(problem[key])]
            conditions.append(f"{key} {names if len(names) <= 10 else f'as in {STATEMENT}'}")
        lower, upper = (_written(bound * self.unit) for bound in (self.lower, self.upper))
        value = upper if self.lower == self.upper else f"at least {lower} and at most {upper}"
        subject = VARIANTS[question.variant][0]
        if "prices" in problem:
            subject = f"least cost for the {subject}"
        return f"the {subject} is {value}" + (", with " + "; ".join(conditions)) * bool(conditions)


def veripb() -> str | None:
    return shutil.which("veripb") or shutil.which("veripb", path=Path("~/.cargo/bin").expanduser())


def digest(names: list[str], space: Space) -> str:
    """Identifies a graph. It names the graph in a citation, and no bound relies on it."""
    arcs = {
        (u, v, str(length)) if space.directed or u < v else (v, u, str(length))
        for u, v, length in space.arcs
        if u != v or space.table
    }
    whole = [names, space.directed, sorted(arcs), space.table and list(map(sorted, space.table))]
    return hashlib.sha256(json.dumps(whole).encode()).hexdigest()


def formula(
    objective: list[tuple[int, int]], required: list[int], rows: Sequence[Row], need: int
) -> str:
    """The 0-1 program: `x1` says whether the first vertex is a landmark."""
    count = len(required) + len(rows)
    lines = [f"* #variable= {objective[-1][0] + 1 if objective else 0} #constraint= {count}"]
    lines.append("min: " + "".join(f"{price} x{v + 1} " for v, price in objective if price) + ";")
    lines += [f"1 x{v + 1} >= 1 ;" for v in required]
    for (a, b), (c, d), members in rows:
        lines.append(f"* pair {a + 1} {b + 1} and {c + 1} {d + 1}")
        lines.append("".join(f"1 x{v + 1} " for v in members) + f">= {need} ;")
    return "\n".join(lines) + "\n"


def _rows(text: str, usable: set[int]) -> list[Row]:
    """However loosely this reads, only what it returns is checked and handed on."""
    rows = []
    for *ends, terms in ROW.findall(text):
        a, b, c, d = (int(end[:10]) - 1 for end in ends)
        members = {int(number) - 1 for number in re.findall(r"x(\d{1,10})", terms)}
        rows.append(((a, b), (c, d), sorted(members & usable)))
    return rows


def _unique(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Of two values for one key, a person might read the first and Python the second."""
    pairs = list(pairs)
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is given twice")
    return dict(pairs)


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind:
        raise ValueError(f"{value!r:.40} is no {kind.__name__}")
    return value


def _whole(value: Any, least: int) -> int:
    if _typed(value, int) < least:
        raise ValueError(f"{value} is less than {least}")
    return int(value)


def _number(text: Any) -> Fraction:
    if not re.fullmatch(r"[0-9]{1,999}(/[0-9]{1,999})?", _typed(text, str)):
        raise ValueError(f"{text!r:.40} is no fraction")
    return Fraction(text)


def _written(number: Fraction) -> str:
    """As a decimal where a short one is exact."""
    short = f"{float(number):.12g}" if number < 10**12 else str(number)
    return short if Fraction(short) == number else str(number)
