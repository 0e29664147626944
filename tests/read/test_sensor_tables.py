"""Files of detection times, and how they are told from square tables of distances."""

import io
from math import inf

import metricdim as md
import pytest
from metricdim._read.distance_tables import read_distances
from reading import file


def codes(content, name=None, **options):
    table, _ = read_distances(file(content, name), **options)
    return list(table.landmarks), md.distance_codes(table, table.landmarks)


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\nS1,1,,2.5\nS2,3,4,\n",
        "sensor,a,b,c\nS1,1,NaN,2.5\nS2,3,4,inf\n",
        "Minutes until detection\n\nMessstelle;a;b;c\nS1;1;-;2,5\nS2;3;4\n",
        '"a" "b" "c"\n"S1" 1 NA 2.5\n"S2" 3 4 NA\n',
        ",,,,\n,,a,b,c\n,S1,1,,2.5\n,S2,3,4,\n",
        ",a,b,c,Total\nS1,1,,2.5,3.5\nS2,3,4,,7\nTotal,4,4,2.5,10.5\n",
    ],
)
def test_ways_to_write_one_table(text):
    assert codes(text) == (["S1", "S2"], {"a": (1, 3), "b": (inf, 4), "c": (2.5, inf)})


def test_a_workbook():
    book, content = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    for row in ([None, "a", "b", "c"], [7, 1, None, 2.5], [8, 3, 4, None]):
        book.active.append(row)
    book.save(content)
    expected = {"a": (1, 3), "b": (inf, 4), "c": (2.5, inf)}
    assert codes(content.getvalue(), "times.xlsx") == (["7", "8"], expected)


@pytest.mark.parametrize(
    ("text", "sensors", "expected"),
    [
        (",E1,E2\nS1,1,2\nS2,3,\nS3,5,6\n", "S1 S2 S3", {"E1": (1, 3, 5), "E2": (2, inf, 6)}),
        ("sensor,a\n7,1\n8,2\n", "7 8", {"a": (1, 2)}),
        ("node,1,2,3\n3,4,,0\n", "3", {"1": (4,), "2": (inf,), "3": (0,)}),
        (",a\nS1,1\nS2,\n", "S1 S2", {"a": (1, inf)}),
        (
            ",a,b,c\nu,1,2,3\nv,4,,6\nw,7,8,9\n",
            "u v w",
            {"a": (1, 4, 7), "b": (2, inf, 8), "c": (3, 6, 9)},
        ),
    ],
)
def test_other_shapes(text, sensors, expected):
    assert codes(text) == (sensors.split(), expected)


@pytest.mark.parametrize(
    ("text", "square", "by_events"),
    [
        (",a,b\na,0,\nb,7,0\n", {"a": (0, 7), "b": (7, 0)}, {"a": (0, 7), "b": (inf, 0)}),
        (",E1,E2\nS1,1,2\nS2,3,4\n", {"S1": (1, 3), "S2": (2, 4)}, {"E1": (1, 3), "E2": (2, 4)}),
    ],
)
def test_a_square_table_holds_distances_unless_told_otherwise(text, square, by_events):
    assert codes(text)[1] == square
    assert "--detection-times" in read_distances(file(text))[1][-1]
    assert codes(text, detection_times=True)[1] == by_events


@pytest.mark.parametrize(
    "text",
    [
        "Table,km\n,name,b,c\nname,0,1,2\nb,,0,3\nc,,,0\n",
        "name 0\nb 1 0\nc 2 3 0\n",
        "name;0;1;2\nb;1;0;3\nc;2;3;0\n",
        "name,b,c\n0,1,2\n1,0,3\n2,3,0\n",
    ],
)
def test_square_tables_that_could_pass_for_oblong(text):
    assert codes(text)[1] == {"name": (0, 1, 2), "b": (1, 0, 3), "c": (2, 3, 0)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b,a\nS,1,2,3\n", "line 1: 'a' names two events"),
        (",a,b,c\nS,1,2,3\nS,1,2,4\n", "line 3: 'S' names two sensors"),
        (",a,b,c\nS,1,2,3\n,1,2,4\n", "line 3: one sensor has no name"),
        (",a,b,c\nS,1,2,3,4\nT,1,2,3\n", "line 2: this row has 4 entries for 3 events"),
        ("id a b c\nS 1 2 3\nT 1 2\n", "line 3: this row has 2 entries for 3 events"),
        (",a,b,c\nS,1,soon,3\n", "line 2: the entry 'soon' is not a number"),
        (",a,b,c\nS,1,-2,3\n", "from 'S' to 'b' is -2, which is negative"),
        ("Scenario,S1,S2\na,1,2\nb,3,4\nc,5,6\n", "Transpose the table"),
        ("S1,1,2,3,4\nS2,5,6,7,8\n", "square"),
        ("a,b,c,d\n1,2,3,4\n5,6,7,8\n", "square"),
        (",a,b,c\na,0\nb,1,0\nc,2,3,0\nd,4,5,6\n", "square"),
        (",a,b,c\na,0,1,2\nb,1,0,3\ncc,2,3,0\n", "no column of that name"),
        (",a,b\na,0,\nb,,0\n", "--detection-times"),
    ],
)
def test_faults_are_named(text, cause):
    with pytest.raises(md.InvalidInput, match=cause):
        codes(text)
