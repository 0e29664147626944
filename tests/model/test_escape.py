import csv
import pickle
import unicodedata
from html.parser import HTMLParser

import metricdim as md
import pytest
from metricdim._model import escape


def test_no_control_character_survives():
    everything = "".join(map(chr, range(0x10000)))
    categories = {unicodedata.category(c) for c in escape.printable(everything)}
    assert not categories & {"Cc", "Cs", "Zl", "Zp"}
    assert escape.printable("\x1b[2Jé\n") == r"\x1b[2Jé\n"


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "  =1", "\uff1d1"])
def test_formulas_become_text(name):
    assert escape.for_cell(name) == "'" + name


@pytest.mark.parametrize("name", ["J-1", "007", "-1", "a=b"])
def test_ordinary_cells_stay(name):
    assert escape.for_cell(name) == name


def test_latex():
    assert escape.for_latex(r"\input{a_1}") == r"\textbackslash{}input\{a\_1\}"
    assert escape.for_latex("[5%--$&#") == r"{[}5\%-{}-\$\&\#"


def test_a_list_of_names_reads_back_as_csv():
    names = ["plain", "Smith, J.", 'the "boss"', " padded ", ""]
    line = ", ".join(map(escape.for_list, names))
    assert next(csv.reader([line], skipinitialspace=True)) == names


def test_solution_as_text():
    proven = md.Solution(("a", "b"), 2, 2, "optimal")
    assert str(proven) == "metric dimension: 2 (proven)\nlandmarks (2): a, b"
    assert repr(proven) == "<Solution: metric dimension: 2 (proven), landmarks ('a', 'b')>"
    assert pickle.loads(pickle.dumps(proven)) == proven
    stopped = md.Solution((1, 2, 3), 3, 2, "time_limit")
    assert "between 2 and 3 (not proven: time ran out)" in str(stopped)
    assert len(repr(md.Solution(tuple(range(9999)), 9999, 9999, "optimal"))) < 200


def test_solution_as_html():
    name = "<script>alert($x$)</script>&amp;"
    tags, text = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.append(tag)
    parser.handle_data = text.append
    parser.feed(md.Solution((name,), 1, 1, "optimal")._repr_html_())
    assert "script" not in tags
    assert name in "".join(text)
    assert all(piece.count("$") <= 1 for piece in text)
