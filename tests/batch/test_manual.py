"""The long runs in docs/sweeps.md, with three small graphs in place of their input."""

import gzip
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner
from metricdim._cli import main

PAGE = Path(__file__).parents[2] / "docs" / "sweeps.md"
BLOCKS = re.findall(r"(?ms)^```sh\n(.*?)^```", PAGE.read_text(encoding="utf-8"))
COMMANDS = re.findall(r"\bmetricdim (.*)", "".join(BLOCKS))
LINES = "Bw\nC~\nCr\n"


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("census.g6.gz").write_bytes(gzip.compress(LINES.encode()))
    Path("molecules.smi").write_text("CCO ethanol\nc1ccccc1 benzene\n")
    Path("networks").mkdir()
    Path("networks", "triangle.edges").write_text("a b\nb c\nc a\n")
    Path("hard.g6").write_text("C~\n")


def test_the_page_has_commands():
    assert {command.split()[0] for command in COMMANDS} == {"batch", "solve"}


@pytest.mark.parametrize("command", COMMANDS)
def test_command_succeeds(command, request):
    if ".smi" in command:
        pytest.importorskip("rdkit")
    if "--scheduler" in command:
        address = request.getfixturevalue("client").scheduler.address
        command = command.replace("tcp://HOST:8786", address)
    arguments = shlex.split(command, comments=True)
    result = CliRunner().invoke(main, arguments, input=LINES, catch_exceptions=False)
    assert result.exit_code == 0, result.output
