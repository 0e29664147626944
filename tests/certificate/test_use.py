"""Writing and checking as a user does: folders, limits, Ctrl-C and the command line."""

import json
import random
import shutil
import signal
from pathlib import Path

import generators
import metricdim as md
import networkx as nx
import pytest
from click.testing import CliRunner
from metricdim._certificate.writer import Writer
from metricdim._cli import main
from metricdim._question.problem import Problem

G = nx.petersen_graph()
HARD = nx.gnp_random_graph(120, 0.5, seed=1)
FILES = ["certificate.json", "problem.opb", "proof.pbp"]


@pytest.fixture(autouse=True)
def brief_proofs(monkeypatch):
    monkeypatch.setattr("metricdim._certificate.writer.LEAST_SECONDS", 0.2)


def listing(folder):
    return sorted(file.name for file in folder.iterdir())


def never(_):
    pytest.fail("the search has started")


def test_a_certificate_of_version_1_still_verifies(with_veripb):
    found = md.verify(G, Path(__file__).parent / "version-1")
    assert str(found) == (
        "verified: the least cost for the metric dimension is 3.5, with redundancy 2; "
        "the prices in certificate.json; required ['0']"
    )
    assert md.solve(G, **found.options).cost == 3.5


def test_the_graph_may_come_in_another_order_and_with_names_as_text(tmp_path, with_veripb):
    tree = generators.glued(random.Random(0), 30)
    solution = md.solve(tree, certificate=tmp_path / "c", required=[3])
    other = nx.Graph((str(v), str(u)) for u, v in reversed(list(tree.edges)))
    found = md.verify(other, tmp_path / "c", required=["3"])
    assert set(found.landmarks) == set(map(str, solution.landmarks))


def test_windows_line_ends_do_no_harm(tmp_path, with_veripb):
    md.solve(G, certificate=tmp_path / "c")
    for file in (tmp_path / "c").iterdir():
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert md.verify(G, tmp_path / "c").optimal


@pytest.mark.parametrize("options", [{"variant": "multiset"}, {"ebc_bound": 3}])
def test_a_problem_without_rows_is_refused_before_the_search(options, tmp_path):
    with pytest.raises(md.InvalidInput, match="there is no certificate for"):
        md.solve(G, certificate=tmp_path / "c", progress=never, **options)
    assert listing(tmp_path) == []


def test_a_sweep_takes_no_certificate(tmp_path):
    with pytest.raises(md.InvalidInput, match="certificate"):
        list(md.solve_many([G], certificate=tmp_path / "c"))


def test_only_a_certificate_or_an_empty_folder_is_replaced(tmp_path):
    md.solve(G, certificate=tmp_path)
    md.solve(G, certificate=tmp_path, variant="edge")
    assert listing(tmp_path) == FILES
    (tmp_path / "notes").touch()
    for folder, why in [("", "holds 'notes'"), ("notes", "not a folder"), ("a/b", "no folder")]:
        with pytest.raises(md.InvalidInput, match=why):
            md.solve(G, certificate=tmp_path / folder, progress=never)
    assert '"edge"' in (tmp_path / "certificate.json").read_text()


def test_a_failure_leaves_the_old_certificate(tmp_path, monkeypatch):
    md.solve(G, certificate=tmp_path / "c")
    before = [(tmp_path / "c" / name).read_bytes() for name in FILES]

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(md.InvalidInput, match="No space left"):
        md.solve(G, certificate=tmp_path / "c", variant="edge")
    with pytest.raises(md.Infeasible):
        md.solve(G, certificate=tmp_path / "c", candidates=[0])
    assert listing(tmp_path) == ["c"]
    assert [(tmp_path / "c" / name).read_bytes() for name in FILES] == before


def assert_claims_just_what_is_proven(solution, folder):
    found = md.verify(HARD, folder)
    assert not found.optimal
    assert (found.lower_bound, found.landmarks) == (solution.lower_bound, solution.landmarks)
    assert found.claim.endswith(f"at least {solution.lower_bound} and at most {solution.cost}")


def test_a_stopped_search_certifies_the_bound_that_it_reports(tmp_path, with_veripb):
    solution = md.solve(HARD, certificate=tmp_path / "c", time_limit=0.2)
    assert solution.status == "time_limit"
    assert_claims_just_what_is_proven(solution, tmp_path / "c")


def test_ctrl_c_in_the_search(tmp_path, with_veripb):
    with pytest.raises(KeyboardInterrupt) as caught:
        md.solve(HARD, certificate=tmp_path / "c", progress=lambda _: signal.raise_signal(2))
    assert caught.value.solution.status == "interrupted"
    assert_claims_just_what_is_proven(caught.value.solution, tmp_path / "c")


def test_ctrl_c_in_the_proof(tmp_path, with_veripb):
    def control(_):
        return md._core.Control(watch=lambda: signal.raise_signal(2))

    solution = md.solve(HARD, time_limit=0)
    with pytest.raises(KeyboardInterrupt) as caught:
        Writer(Problem(HARD), tmp_path / "c").certify(solution, control, None)
    assert caught.value.solution.status == "interrupted"
    assert_claims_just_what_is_proven(caught.value.solution, tmp_path / "c")


@pytest.fixture
def run(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parents[2] / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line, status):
        result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    run("solve petersen.g6 --certificate c", 0)
    return run


def test_the_command_line(run, with_veripb):
    assert run("verify petersen.g6 c", 0).stdout.startswith("verified: the metric dimension is 3\n")
    record = json.loads(run("verify petersen.g6 c --variant metric --json", 0).stdout)
    assert (record["verified"], record["lower_bound"], record["optimal"]) == (True, 3, True)
    assert "another graph" in run("verify ky4.edges c", 1).stdout
    assert not json.loads(run("verify petersen.g6 c --variant edge --json", 1).stdout)["verified"]
    assert "there is no file" in run("verify petersen.g6 elsewhere", 2).stderr
    run("solve petersen.g6 --certificate c --variant edge", 0)
    assert "edge metric dimension is 4" in run("verify petersen.g6 c", 0).stdout
    run("verify petersen.g6 c --variant metric", 1)


def test_without_veripb_it_says_what_was_not_checked(run, without_veripb):
    result = run("verify petersen.g6 c", 2)
    assert result.stdout == ""
    for words in ("every row were checked", "lower bound was not checked", "cargo install veripb"):
        assert words in result.stderr
