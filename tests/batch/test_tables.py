"""Tables of graphs, and graphs that come as two tables."""

import csv
import gzip
import io

import pandas as pd
import pytest

from .helpers import ATLAS, batch, brute_force, line_of, rows_of

GRAPHS = ATLAS[1:209:13]
FRAME = pd.DataFrame({"order": map(len, GRAPHS), "graph6": map(line_of, GRAPHS), "note": "a, b"})
SIZES = list(map(brute_force, GRAPHS))
LAYOUTS = {
    "plain": FRAME.to_csv(index=False),
    "with an index": FRAME.to_csv(),
    "no header": FRAME.to_csv(header=False),
    "tabs": FRAME.to_csv(sep="\t"),
    "semicolons": "sep=;\n" + FRAME.to_csv(sep=";", lineterminator="\r\n"),
    "blanks": FRAME.to_csv(sep=" ", index=False),
    "quoted": FRAME.to_csv(quoting=csv.QUOTE_ALL),
    "R": FRAME.to_csv(sep=" ", index_label=False),
    "one column": FRAME[["graph6"]].to_csv(index=False),
    "another heading": FRAME.rename(columns={"graph6": "G"}).to_csv(index=False),
    "a heading that is graph6": FRAME.rename(columns={"graph6": "Graphs"}).to_csv(index=False),
}


def sizes(*arguments, input=None):
    return [row["size"] for row in rows_of(batch(*arguments, input=input).stdout)]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_column_of_graphs_is_found(tmp_path, layout):
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(LAYOUTS[layout].encode()))
    assert sizes(tmp_path / "a.csv.gz") == SIZES
    rows = rows_of(batch("-", "--carry", input=LAYOUTS[layout]).stdout)
    assert [row["size"] for row in rows] == SIZES
    if layout != "one column":
        assert {row["column_4" if layout == "no header" else "note"] for row in rows} == {"a, b"}


def test_a_workbook(tmp_path):
    FRAME.to_excel(tmp_path / "a.xlsx")
    assert sizes(tmp_path / "a.xlsx") == SIZES


@pytest.mark.parametrize("flags", [[], ["--required", 0]], ids=str)
def test_cells_stay_with_their_graph_through_a_long_table(flags):
    table = pd.concat([FRAME] * (20 if flags else 2000), ignore_index=True)
    table["note"] = [f'"{i}",\n{"x" * 40}' for i in range(len(table))]
    rows = rows_of(batch("-", "--carry", *flags, input=table.to_csv(index=False)).stdout)
    assert [(row["name"], row["note"]) for row in rows] == list(
        zip(table.graph6, table.note, strict=True)
    )


def test_the_output_is_a_table_of_graphs_too():
    first = batch("-", "--csv", input=LAYOUTS["plain"]).stdout
    second = batch("-", "--csv", "--carry", "--variant", "local", input=first).stdout
    table = pd.read_csv(io.StringIO(second))
    assert table.input_size.tolist() == SIZES != table["size"].tolist()


def test_a_bad_or_empty_cell_gets_a_row_with_its_line():
    result = batch("-", "--carry", input="id,graph6\na,Bw\n\nb,B!\nc,\n#4,C~\n")
    rows = rows_of(result.stdout)
    assert [(row["id"], row["size"]) for row in rows] == [
        ("a", 2),
        ("b", None),
        ("c", None),
        ("#4", 3),
    ]
    assert ([row["reason"][:7] for row in rows[1:3]], result.exit_code) == (
        ["line 4:", "line 5:"],
        2,
    )


@pytest.mark.parametrize(
    ("text", "column", "expected"),
    [
        ("graph6,complement_graph6\nC~,C?\nBw,B?\n", "Complement_Graph6", [3, 2]),
        ("B?,C~\nBw,C^\nA_,C]\nB?,CF\n", "2", [3, 2, 2, 2]),
        ("Bw,7\nCr,8\nDhc,9\n", "1", [2, 2, 2]),
    ],
)
def test_a_doubt_is_settled_by_a_flag(text, column, expected):
    result = batch("-", input=text)
    assert (result.exit_code, "--graph-column" in result.stderr) == (2, True)
    assert sizes("-", "--graph-column", column, input=text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Emma,Frank\nFrank,George\nGeorge,Emma\n",
        "source,target\nB?,x\nBw,x\nC~,x\n",
        "1,2,?\n2,3,?\n3,1,?\n",
    ],
)
def test_an_edge_list_whose_names_are_graph6_is_one_graph(text):
    assert sizes("-", input=text) == [2]


@pytest.mark.parametrize(
    ("flags", "text", "words"),
    [
        (["--carry"], "a b\nb c\n", "needs a table"),
        (["--graph-column", "g"], "n,code\n3,Bw\n", "'n', 'code'"),
        (["--carry"], "n,graph6\n" + "3,Bw\n" * 200 + "3,Bw,more\n", "line 202"),
    ],
)
def test_refusals(flags, text, words):
    result = batch("-", *flags, input=text)
    assert (result.exit_code, words in result.stderr) == (2, True)


def test_tables_with_other_columns_do_not_share_a_header(tmp_path):
    for name, heading in ("a", "x"), ("b", "y"), ("c", "x"):
        (tmp_path / f"{name}.csv").write_text(f"graph6,{heading}\nBw,{name}\n")
    rows = csv.DictReader(io.StringIO(batch(tmp_path, "--carry", "--csv").stdout))
    assert [(row["status"], row["x"]) for row in rows] == [
        ("optimal", "a"),
        ("error", ""),
        ("optimal", "c"),
    ]


@pytest.mark.parametrize("names", [("edges.csv", "nodes.csv"), ("A [Links].csv", "A [Nodes].csv")])
@pytest.mark.parametrize("header", ["Id,Label\n", "# index, name\n", ""])
@pytest.mark.parametrize(("lone", "size"), [("", 1), ("8,w\n9,z\n", 2)])
def test_a_table_of_vertices_belongs_to_its_edges(tmp_path, names, header, lone, size):
    (tmp_path / names[0]).write_text("source,target\n1,2\n2,3\n")
    (tmp_path / names[1]).write_text(f"{header}1,a\n2,b\n3,c\n{lone}")
    result = batch(tmp_path)
    (row,) = rows_of(result.stdout)
    assert (row["vertices"], row["size"]) == (3 + lone.count("\n"), size)
    assert names[1] in result.stderr


def test_graphs_that_are_only_named_like_an_export(tmp_path):
    (tmp_path / "4_edges.txt").write_text("Cr\n")
    (tmp_path / "4_nodes.txt").write_text("C~\n")
    assert sizes(tmp_path) == [2, 3]
