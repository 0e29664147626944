"""Runs the examples in the README, the docs and the docstrings.

A `python` block is a script, which must succeed.
A `pycon` block is a doctest. In a `console` block, each `$` line that starts with one of `PROGRAMS`
is run, and what it prints on both streams must be what follows it, where `...` stands
for any text. The blocks of a page run in order, in a folder that holds a copy of `examples/`.
"""

import doctest
import importlib
import os
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import metricdim as md
import pytest
from click.testing import CliRunner
from metricdim._cli import main

ROOT = Path(__file__).parent.parent
PACKAGE = Path(md.__file__).parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PROGRAMS = {"metricdim", "cat", "echo", "head", "printf"}
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^( *)```(pycon|console|python)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setenv("PYTHONPATH", str(PACKAGE.parent), prepend=os.pathsep)


def doctest_failures(test):
    report = []
    doctest.DocTestRunner(optionflags=FLAGS, verbose=False).run(
        test, out=report.append, clear_globs=False
    )
    return report


def output_of(command):
    if re.fullmatch(r"metricdim [\w ./,=@'\"-]*", command):  # needs no shell, so save a process
        arguments = shlex.split(command)[1:]
        return CliRunner().invoke(main, arguments, catch_exceptions=False).output
    define = f'metricdim() {{ {shlex.quote(sys.executable)} -m metricdim "$@"; }}\n'
    return subprocess.run(
        ["sh", "-c", define + command],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=120,
    ).stdout


def console_failures(block):
    for command, shown in COMMAND.findall(block):
        if command.split()[0] in PROGRAMS:
            printed = output_of(command)
            if not doctest.OutputChecker().check_output(shown, printed, FLAGS):
                yield f"$ {command}\nThe page shows:\n{shown}It prints:\n{printed}"


def page_failures(text, name):
    failures, variables = [], {}
    for match in BLOCK.finditer(text):
        indent, kind, block = match.groups()
        block = re.sub(f"(?m)^{indent}", "", block)
        if kind == "console":
            failures += console_failures(block)
        elif kind == "python":
            Path("script.py").write_text(block, encoding="utf-8")
            script = subprocess.run([sys.executable, "script.py"], capture_output=True, timeout=120)
            failures += [script.stderr.decode()] if script.returncode else []
        else:
            line = text.count("\n", 0, match.start(3))
            test = doctest.DocTestParser().get_doctest(block, variables, name, name, line)
            failures += doctest_failures(test)
            variables = test.globs
    return failures


needs_shell = pytest.mark.skipif(not shutil.which("sh"), reason="the examples use a POSIX shell")


@needs_shell
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page):
    failures = page_failures(page.read_text(encoding="utf-8"), page.name)
    assert not failures, "\n".join(failures)


@needs_shell
def test_a_wrong_example_is_caught():
    page = "```pycon\n>>> 1 + 1\n{}\n```\n\n```console\n$ metricdim --version\n{} ...\n```\n"
    assert not page_failures(page.format(2, "metricdim"), "right")
    assert len(page_failures(page.format(3, "other"), "wrong")) == 2


def test_docstrings():
    tests = [
        test
        for module in pkgutil.walk_packages([str(PACKAGE)], "metricdim.")
        for test in doctest.DocTestFinder().find(
            importlib.import_module(module.name), extraglobs={"md": md}
        )
    ]
    for name in md.__all__:  # these claim to be of the package itself, so the walk misses them
        if callable(thing := getattr(md, name)):
            tests += doctest.DocTestFinder().find(thing, module=False, globs=dict(vars(md)))
    assert {"solve", "Limits"} <= {test.name for test in tests if test.examples}
    failures = [failure for test in tests for failure in doctest_failures(test)]
    assert not failures, "\n".join(failures)
