"""The upper bound holds because the landmarks meet the definition. The lower bound holds because
every row is true, and VeriPB finds that the rows imply it. Nothing in the folder is believed.
"""

import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .definitions import Definition, Question, Refuted, Row, Space

FORMULA, PROOF = "problem.opb", "proof.pbp"
INSTALL = "cargo install veripb --version 3.0.2 --locked"

ROW = re.compile(r"^\* pair (\d+) (\d+) and (\d+) (\d+)\n(.*)$", re.MULTILINE)
# The only rules allowed. With no letters but x and y, no other can hide inside a line.
STEP = re.compile(
    rb"((pol|rup|red|del range|conclusion BOUNDS) [-+*:>=~ xy0-9]*;|output NONE;"
    rb"|pseudo-Boolean proof version 3\.0|end pseudo-Boolean proof;)\r?\n"
)


class Unchecked(Exception):
    """VeriPB gave no verdict."""


@dataclass(frozen=True)
class Claim:
    """`landmarks` answer the question, and no answer costs less than `lower`."""

    question: Question
    prices: dict[int, int]  # of the vertices that may be landmarks, in increasing order
    required: list[int]
    landmarks: set[int]
    lower: int


def check(claim: Claim, space: Space, folder: Path) -> None:
    if not set(claim.required) <= claim.landmarks <= set(claim.prices):
        raise Refuted("the landmarks lack a required vertex, or hold one that is no candidate")
    definition = Definition(space, claim.question)
    definition.check_set(sorted(claim.landmarks))

    # However loosely this reads, VeriPB sees only a formula written from the rows checked here.
    given, rows = (folder / FORMULA).read_text("latin-1"), []
    for *ends, terms in ROW.findall(given):
        a, b, c, d = (int(end[:10]) - 1 for end in ends)
        members = {int(number) - 1 for number in re.findall(r"x(\d{1,10})", terms)}
        rows.append(((a, b), (c, d), sorted(members & claim.prices.keys())))
    text = formula(claim.prices, claim.required, rows, claim.question.redundancy)
    if given != text:
        raise Refuted(f"{FORMULA} is not the formula of the stated problem and of its own rows")
    definition.check_rows(rows, list(claim.prices))

    upper = sum(claim.prices[v] for v in claim.landmarks)
    check_proof(text, folder, f"s VERIFIED BOUNDS {claim.lower} <= obj <= {upper}")


def formula(prices: dict[int, int], required: list[int], rows: list[Row], need: int) -> str:
    """The 0-1 program: `x1` says whether the first vertex is a landmark."""
    lines = [f"* #variable= {max(prices, default=-1) + 1} #constraint= {len(required) + len(rows)}"]
    lines.append("min: " + "".join(f"{p} x{v + 1} " for v, p in prices.items() if p) + ";")
    lines += [f"1 x{v + 1} >= 1 ;" for v in required]
    for (a, b), (c, d), members in rows:
        lines.append(f"* pair {a + 1} {b + 1} and {c + 1} {d + 1}")
        lines.append("".join(f"1 x{v + 1} " for v in members) + f">= {need} ;")
    return "\n".join(lines) + "\n"


def check_proof(text: str, folder: Path, expected: str) -> None:
    with (folder / PROOF).open("rb") as lines:
        for number, line in enumerate(lines, 1):
            if not STEP.fullmatch(line):
                raise Refuted(f"line {number} of {PROOF} is not a step that VeriPB would check")
    program = veripb()
    if program is None or Path(program).resolve().is_relative_to(folder):
        raise Unchecked(f"VeriPB is not installed. Install it with: {INSTALL}")
    with tempfile.TemporaryDirectory() as scratch:
        (own := Path(scratch, FORMULA)).write_bytes(text.encode())
        command = [program, "--force-checked-deletion", str(own), str(folder / PROOF)]
        run = subprocess.run(command, capture_output=True, encoding="latin-1", check=False)
    banner, *verdict = run.stdout.splitlines() or [""]
    if run.returncode not in (0, 1) or not banner.startswith("Running VeriPB version"):
        raise Unchecked(f"{program} broke off, or is not version 3. To install that: {INSTALL}")
    if run.returncode or run.stderr or verdict != [expected]:
        said = " ".join((run.stderr.partition("Stack backtrace")[0] or run.stdout).split())
        raise Refuted(f"VeriPB does not confirm the stated bounds. It says: {said[:300]!r}")


def veripb() -> str | None:
    return shutil.which("veripb") or shutil.which("veripb", path=Path("~/.cargo/bin").expanduser())
