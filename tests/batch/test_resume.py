import itertools
import json
import random
from pathlib import Path

import pytest

from .helpers import ATLAS, batch, spawn, text_of, wait_until

TEXT = text_of(ATLAS)
LINES = TEXT.splitlines(keepends=True)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def graphs_done(out):
    checkpoint = out.with_suffix(".resume")
    return checkpoint.exists() and sum(json.loads(checkpoint.read_text())["sizes"].values())


def test_runs_that_are_killed_lose_no_row_and_repeat_none(out):
    text = (TEXT + "bad line\n\n") * 60
    whole = batch("-", input=text).stdout_bytes
    for share in (3, 2):
        with spawn("-", "--output", out, "--resume") as process:
            process.stdin.write(text[: len(text) // share].encode())
            process.stdin.flush()
            size = len(whole) // (share + 1)
            wait_until(lambda size=size: graphs_done(out) and out.stat().st_size > size)
            assert "another run" in batch("-", "-o", out, "--resume", input=text).stderr
            process.kill()
        with out.open("ab") as file:
            file.write(b'{"index": 12, "na')
    result = batch("-", "--output", out, "--resume", "--threads", 1, input=text)
    assert "Resuming" in result.stderr
    assert result.exit_code == 2
    assert out.read_bytes() == whole


@pytest.mark.parametrize(
    "flags",
    [
        *([], ["--csv"], ["--dimension", 4], ["--histogram"], ["--required", 0, "--csv"]),
        ["--variant", "metric,edge", "--histogram"],
        ["--variant", "local,metric", "--count-bases", "--csv"],
    ],
    ids=str,
)
def test_a_generator_may_die_at_any_byte(out, flags):
    text = "".join(LINES[1::4])
    whole = batch("-", *flags, input=text).stdout_bytes
    cuts = sorted(random.Random(1).sample(range(50, len(text)), 4))
    for cut in (*cuts, None, None):
        result = batch("-", *flags, "--output", out, "--resume", input=text[:cut])
        assert "cannot resume" not in result.stderr
    assert (result.exit_code, out.read_bytes()) == (0, whole)


def refused(out, *arguments, input=TEXT):
    before = {path: path.read_bytes() for path in out.parent.iterdir()}
    result = batch(*arguments, "--output", out, input=input)
    assert result.exit_code == 2
    assert {path: path.read_bytes() for path in out.parent.iterdir()} == before
    return result.stderr


@pytest.mark.parametrize("other", [LINES[1:], LINES[:-1], LINES[::-1], [*LINES[:-1], "Bw\n"], []])
def test_other_input_on_a_pipe_is_refused(out, other):
    batch("-", "--output", out, input=TEXT)
    assert "other input" in refused(out, "-", "--resume", input="".join(other))


def test_a_file_must_be_the_same_to_its_end(out, tmp_path):
    path = tmp_path / "graphs.g6"
    path.write_text(TEXT)
    batch(path, "--output", out)
    assert batch("-", "--output", out, "--resume", input=TEXT).exit_code == 0
    assert batch(path, "--output", out, "--resume").exit_code == 0
    path.write_text(TEXT + "Bw\n")
    assert "other input" in refused(out, path, "--resume")
    assert "is an input" in refused(path, path, "--resume")


def test_other_prices_are_refused(out, tmp_path):
    prices = tmp_path / "prices.csv"
    prices.write_text("0,2\n")
    batch("-", "--cost", prices, "--output", out, input="Bw\n")
    prices.write_text("0,3\n")
    assert "other input" in refused(out, "-", "--cost", prices, "--resume", input="Bw\n")


@pytest.mark.parametrize(
    "flags",
    [
        ["--variant", "edge"],
        ["--csv"],
        ["--max-dimension", 3],
        ["--time-limit", 1],
        ["--seed", 1],
        ["--count-bases"],
        ["--timing"],
        ["--variant", "metric,edge"],
    ],
    ids=str,
)
def test_other_options_are_refused(out, flags):
    batch("-", "--output", out, input=TEXT)
    assert flags[0] in refused(out, "-", "--resume", *flags)


def test_no_file_is_overwritten(out):
    out.write_text("mine\n")
    assert "exists already" in refused(out, "-")
    assert "to resume from" in refused(out, "-", "--resume")
    out.unlink()
    batch("-", "--output", out, input=TEXT)
    assert "add --resume" in refused(out, "-")
    out.write_bytes(out.read_bytes().replace(b"true", b"True"))
    assert "has been changed" in refused(out, "-", "--resume")


@pytest.mark.parametrize(
    ("change", "words"),
    [({"version": 2}, "format version 2"), ({"sizes": 3}, "damaged"), ({"kind": ""}, "in the way")],
)
def test_a_checkpoint_that_is_not_understood_is_refused(out, change, words):
    batch("-", "--output", out, input=TEXT)
    checkpoint = out.with_suffix(".resume")
    checkpoint.write_text(json.dumps(json.loads(checkpoint.read_text()) | change))
    assert words in refused(out, "-", "--resume")


def test_deleting_the_output_starts_afresh(out):
    batch("-", "--output", out, input=TEXT)
    out.unlink()
    assert batch("-", "--output", out, "--resume", "--csv", input="Bw\n").exit_code == 0
    assert len(out.read_text().splitlines()) == 2


def test_a_run_that_fails_at_once_leaves_nothing_behind(out):
    assert "no format" in refused(out, "-", "--format", "nope", "--csv")


def test_a_run_without_rows_so_far_is_not_overwritten(out):
    batch("-", "--dimension", 9, "--output", out, input=TEXT)
    assert "add --resume" in refused(out, "-")


def test_an_option_that_a_checkpoint_lacks_had_its_default(out):
    batch("-", "--output", out, input=TEXT)
    checkpoint = out.with_suffix(".resume")
    checkpoint.write_text(json.dumps(json.loads(checkpoint.read_text()) | {"options": {}}))
    assert "--redundancy 1, not 2" in refused(out, "-", "--resume", "--redundancy", 2)
    assert "--timing false, not true" in refused(out, "-", "--resume", "--timing")
    assert "Resuming" in batch("-", "--output", out, "--resume", input=TEXT).stderr


def test_the_digest_of_options_that_name_vertices_never_changes(out):
    """This is the digest that release 511bedb stores."""
    flags = "--required", 0, "--exclude", 2, "--start", 1
    batch("-", *flags, "--output", out, input="Cr\nDhc\n")
    digest = json.loads(out.with_suffix(".resume").read_text())["input"]["done"]
    assert digest == "648268e4513863f8547510ac201c3d29bcb5144a8c3bd972eb38622931cb7cec"


def test_other_carried_cells_are_refused(out):
    table = "graph6,source\nBw,a\nC~,b\n"
    batch("-", "--carry", "--csv", "--output", out, input=table)
    flags = "-", "--carry", "--csv", "--resume"
    assert "other input" in refused(out, *flags, input=table.replace(",b", ",c"))
    assert "other input" in refused(out, *flags, input=table.replace("source", "origin"))
    batch(*flags, "--output", out, input=table + "Cr,d\n")
    assert [line[-2:] for line in out.read_text().splitlines()] == ["ce", ",a", ",b", ",d"]


@pytest.mark.parametrize("refusals", [range(3), range(1, 7)], ids=["briefly", "for a whole save"])
def test_a_checkpoint_that_another_program_has_open(out, monkeypatch, refusals):
    """Windows then refuses to replace it."""
    attempts, replace = itertools.count(), Path.replace

    def held_open(draft, target):
        if next(attempts) in refusals:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held_open)
    assert batch("-", "--output", out, input=TEXT).exit_code == 0
    assert graphs_done(out) == len(LINES)
    assert next(attempts) > refusals[-1]
