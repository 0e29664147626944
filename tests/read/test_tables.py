"""Edge lists and matrices as people write them."""

import pytest
from reading import read, refusal, sketch

CHAIN = "Ann,Bob\nBob,Cy\nCy,Di\nDi,Ed\n"
CHAIN_SKETCH = "Ann-Bob Bob-Cy Cy-Di Di-Ed"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2", "1-2"),
        ("a b\n", "a-b"),
        ("007 7\n7 07\n", "007-7 7-07"),
        ("1.1 1.10\n1.10 2\n", "1.1-1.10 1.10-2"),
        ("  1   2\n2\t3\n3 \t 4  \n", "1-2 2-3 3-4"),
        ("1\t2\n2\t3\n3 4\n", "1-2 2-3 3-4"),
        ("1 2\t1\n2 3\t1\n", "1-2 2-3"),
        ("a\t\tb\nlongername\tb\n", "a-b longername-b"),
        ("1 2\n2 3\n-1 -1\n", "1-2 2-3"),
        ("1,2,5\n2,3,6\n-1,-1\n\n", "1-2 2-3"),
        ("-1 0\n0 1\n", "-1-0 0-1"),
        ("# c\n% c\n// c\n1 2 # c\n\n#3 4\n2 3\n", "1-2 2-3"),
        ("#a,#b\n#b,c\n", "#a-#b #b-c"),
        ("a b\nz\nb c\n", "a-b b-c z"),
        ("z\na b\nb c\n", "a-b b-c z"),
        ("source,target\na,b\nz,\n", "a-b z"),
        ("New York,Boston\nBoston,Los Angeles\n", "New York-Boston Boston-Los Angeles"),
        ("New York\tBoston\nBoston\tLos Angeles\n", "New York-Boston Boston-Los Angeles"),
        ('"New York" Boston\nBoston "L A"\n', "New York-Boston Boston-L A"),
        ('"Doe, J", "say ""hi"""\n"Doe, J",x\n', 'Doe, J-say "hi" Doe, J-x'),
        ("Doe, J;Roe, A\nRoe, A;Poe, E\n", "Doe, J-Roe, A Roe, A-Poe, E"),
        ("a: b c\nb: c\nz:\n", "a-b a-c b-c z"),
        ("a: b, c\nb: c, a\n", "a-b a-c b-c"),
        ("1\t2\tMain Street\n2\t3\tHigh Road\n", "1-2 2-3"),
        ("a|b\nb|c\n", "a-b b-c"),
        ("| from | to |\n|---|---|\n| a | b |\n| b | c |\n", "a-b b-c"),
        ("a -> b\nb -> c\n", "a>b b>c"),
        ("1 - 2\n2 - 3\n", "1-2 2-3"),
        ("```csv\na,b\nb,c\n```\n", "a-b b-c"),
        ("sep=;\nfrom;to\na,1;b\n", "a,1-b"),
        ("u v\nv w\n", "u-v v-w"),
        ("u,v\na,b\nb,c\n", "a-b b-c"),
        ("u v\n1 2\n2 3\n", "1-2 2-3"),
        ("a b\nc d\n", "a-b c-d"),
        ("source,a\na,sink\nsource,sink\n", "source-a a-sink source-sink"),
        ("source,sink\nsource,a\na,sink\n", "source-sink source-a a-sink"),
        ("start,end\nend,x\n", "start-end end-x"),
        ("node1 node2\nnode2 node3\n", "node1-node2 node2-node3"),
        ("node1,node2\nnode3,node4\n", "node1-node2 node3-node4"),
        ("node3,node4\nnode1,node2\nnode5,node6\n", "node3-node4 node1-node2 node5-node6"),
        ("A1,A2\nB1,B2\nB2,C1\n", "A1-A2 B1-B2 B2-C1"),
        ("C1 C2\nC2 O\nO N\nN CO\n", "C1-C2 C2-O O-N N-CO"),
        ("p q\nc d\ne c\n", "p-q c-d e-c"),
        ("node1,node2\n" + CHAIN, CHAIN_SKETCH),
        ("Gene A,Gene B\n" + CHAIN, CHAIN_SKETCH),
        ("From Node,To Node\n" + CHAIN, CHAIN_SKETCH),
        ("0,1\n" + CHAIN, CHAIN_SKETCH),
        ("Who knows whom\n" + CHAIN, CHAIN_SKETCH),
        ("Friends\n\nsource,target\n" + CHAIN, CHAIN_SKETCH),
        ("Exported by:,Zoe\nDate:,2020\n\nsource,target\n" + CHAIN, CHAIN_SKETCH),
        ("Our road network\n1 2\n2 3\n", "1-2 2-3"),
        ("Road network\n\n1 2\n2 3\n", "1-2 2-3"),
        ("Roads\n1 2\n2 3\n", "1-2 2-3"),
        ("Our road network\nsource,target\na,b\n", "a-b"),
        ("source,target\na,b\nsource,target\nb,c\n", "a-b b-c"),
        ("id,target,source\n1,a,b\n2,c,a\n", "b-a a-c"),
        ("Pipe,Here,There,Length\nP1,a,b,5\nP2,b,c,6\n", "a-b b-c"),
        (",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"),
        (",0,1,2\n0,0,1,5\n1,1,2,5\n2,2,3,5\n3,3,4,5\n4,4,0,5\n", "0-1 1-2 2-3 3-4 4-0"),
        ("FID,FNODE_,TNODE_\n1,10,20\n2,20,30\n", "10-20 20-30"),
        ("from_name,from_id,to_id,to_name\na,1,2,b\nb,2,3,c\n", "a-b b-c"),
        ("start,end,source,target\n1990,2020,a,b\n", "a-b"),
        ("from,to,start,end\na,b,1990,2020\n", "a-b"),
        ("0100\n1010\n0101\n0010\n", "0-1 1-2 2-3"),
        ("[0 1 0 0]\n[1 0 1 0]\n[0 1 0 1]\n[0 0 1 0]\n", "0-1 1-2 2-3"),
        ("     [,1] [,2] [,3]\n[1,]  0  1  0\n[2,]  1  0  1\n[3,]  0  1  0\n", "0-1 1-2"),
        (",0,1\n0,a,b\n1,b,c\n2,c,d\n", "a-b b-c c-d"),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', "a-b b-c"),
        (",,\n,from,to\n,a,b\n,b,c\n,,\n", "a-b b-c"),
        ("from,to,km\n,,(km)\na,b,1\nb,c,2\nTotal,,3\n", "a-b b-c"),
        ("from,to\n1,2.0\n2,3.0\n4,\n", "1-2 2-3 4"),
        ("# source, target, weight\n0,1,5\n1,2,5\n", "0-1 1-2"),
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a>b b>c c>b"),
        ("# Directed graph: x.txt\n# FromNodeId\tToNodeId\n0\t1\n", "0>1"),
        ("% sym unweighted\n% 2 4 4\n1 2\n2 3\n", "1-2 2-3 4"),
        ("% bip unweighted\n1 1\n1 2\n2 1\n", "L1-R1 L1-R2 L2-R1"),
        ("4\n1 2\n2 3\n", "1-2 2-3 4"),
        ("4 2\n0 1 7\n1 2 7\n", "0-1 1-2 3"),
        ("4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "1-2 1-3 1-4 2-3 2-4 3-4"),
        ("1 2 3\n2 3 4\n3 4 5\n", "1-2 2-3 3-4"),
        ("0 1\n1 2\n", "0-1 1-2"),
        ("0 1 0\n1 0 1\n0 1 0\n", "0-1 1-2"),
        ("0 1 0\n0 0 1\n1 0 0\n", "0>1 1>2 2>0"),
        ("Our matrix\n0 1 0\n1 0 0\n0 0 0\n", "0-1 2"),
        ("3\n0 1 0\n1 0 1\n0 1 0\n", "0-1 1-2"),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b b-c"),
        ("a,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b b-c"),
        ("node,a,b\na,0,1\nb,1,0\n", "a-b"),
        (",c,b,a\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b b-c"),
        (",a,b,c\na,,x,\nb,x,,x\nc,,x,\n", "a-b b-c"),
        (",a,b,c\na,0\nb,1,0\nc,0,1,0\n", "b-a c-b"),
        (",X1,X2,a.b\n1,0,1,0\n2,1,0,1\na b,0,1,0\n", "1-2 2-a b"),
        (",V1,V2,V3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", "1-2 2-3"),
        (",a,b,c\na,False,True,False\nb,True,False,False\nc,False,False,False\n", "a-b c"),
    ],
)
def test_layouts(text, expected):
    assert sketch(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "line", "advice", "options", "expected"),
    [
        ("Giver,Taker\n" + CHAIN, 1, "--header", {"header": True}, CHAIN_SKETCH),
        ("Zoe,Yan\n" + CHAIN, 1, "--no-header", {"header": False}, "Zoe-Yan " + CHAIN_SKETCH),
        ("4 3\n1 2\n2 3\n3 4\n", 1, "--header", {"header": True}, "1-2 2-3 3-4"),
        ("4 3\n3 2\n2 1\n1 0\n", 1, "--no-header", {"header": False}, "4-3 3-2 2-1 1-0"),
        ("0 1 5\n2 0 3\n2 1 0\n", 1, "--format edgelist", {"format": "edgelist"}, "0-1 2-0 2-1"),
        (
            "1 2 3 4\n2 3\n3 4\n",
            1,
            "--format adjlist",
            {"format": "adjlist"},
            "1-2 1-3 1-4 2-3 3-4",
        ),
        ("Rome Bonn\nBonn New York\n", 2, "--delimiter", {"columns": (1, 2)}, "Rome-Bonn Bonn-New"),
        ("5\n1 2\n", 1, "--header", {"header": True}, "1-2 3 4 5"),
        ("5\n1 2\n", 1, "--no-header", {"header": False}, "1-2 5"),
        ("x,y\n" + CHAIN, 1, "--header", {"header": True}, CHAIN_SKETCH),
        ("0,a,b\n1,b,c\n", 1, "--columns", {"columns": (2, 3)}, "a-b b-c"),
        ("a binds b\nb binds c\n", 1, "--columns", {"columns": (1, 3)}, "a-b b-c"),
        ("a:b\nb:c\n", 1, "--delimiter", {"delimiter": ":"}, "a-b b-c"),
        ("a,b\nb,c\nc d\n", 3, "--delimiter", {"delimiter": ","}, "a-b b-c c d"),
        ("from,to\na,b\nDoe, J,c\n", 3, "--columns", {"columns": "to,from"}, "b-a J-Doe"),
        ("node1,node2,from,to\na,b,1990,2020\n", 1, "--columns", {"columns": (1, 2)}, "a-b"),
        ("parent,child,from,to\na,b,1990,2020\n", 1, "--columns", {"columns": (1, 2)}, "a-b"),
        ("0 1 3\n1 2\n2 3\n3\n", 1, "--format adjlist", {"format": "adjlist"}, "0-1 0-3 1-2 2-3"),
        ("0 1 3\n1 2\n2 3\n", 1, "--format edgelist", {"format": "edgelist"}, "0-1 1-2 2-3"),
        ("e 1 2\ne 2 3\n", 1, "--columns 2,3", {"columns": (2, 3)}, "1-2 2-3"),
        ("source,kind,peer\na,x,b\n", 1, "--columns", {"columns": ("Source", 3)}, "a-b"),
    ],
)
def test_an_ambiguous_table_names_the_flag_that_settles_it(text, line, advice, options, expected):
    message = refusal(text, "net.txt")
    assert message.startswith(f"net.txt, line {line}: ")
    assert advice in message
    assert sketch(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no graph"),
        ("# only a comment\n", "no graph"),
        ("source,target\n", "no edge"),
        ('a,b\n"c,d\ne,f\n', "line 2"),
        ("(1, 2)\n(2, 3)\n", "brackets"),
        ("[1 2 5]\n[2 3 5]\n", "brackets"),
        ("from,to\na,#REF!\n", "line 2: '#REF!' is a spreadsheet error"),
        ("from,to\na,b\n#N/A,b\n", "line 3: '#N/A' is a spreadsheet error"),
        ("from,to,km\na,b,1\n,,2\n", "line 3: this row names no vertex"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1\n", "not square"),
        ("0 1 0\n1 0 1\n0 1 0\n1 1 0\n0 0 1\n", "not square"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0\n", "line 4: the row 'd' has no column"),
        ("0 1 0 1\n1 0 1 0\n0 1 0\n1 0 1 0 \n", "line 3"),
        ("a,b\nb,c\n" * 100 + "c,d,1,2\n", "line 201"),
        ("<html><body>Not found</body></html>", "HTML"),
        ("Dear reader, this is a letter.\nIt is about nothing much.\nYours truly\n", "line"),
    ],
)
def test_broken_tables(text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b 0.10\nb c 1e-3\n", {"weight": ["0.10", "1e-3"]}),
        ("1 2\n2 3 4\n", {"weight": [None, "4"]}),
        ("a b 1,5\nb c 2\n", {"weight": ["1.5", "2"]}),
        ("from;to;m\na;b;1.234,5\nb;c;1.000\n", {"m": ["1234.5", "1000"]}),
        ('from,to,m\na,b,"1,234.5"\nb,c,"1,000"\n', {"m": ["1234.5", "1000"]}),
        ("from;to;m\na;b;1,234\nb;c;2\n", {"m": ["1.234", "2"]}),
        ("from;to;m\na;b;1.234\nb;c;1 000\n", {"m": ["1.234", "1000"]}),
        ('from,to,note\na,b,"x, y"\nb,c,\n', {"note": ["x, y", None]}),
        ("1 2 {'w': 1.5, 'k': 'a b'}\n2 3 {}\n", {"w": ["1.5", None], "k": ["a b", None]}),
        (";a;b\na;0;0,25\nb;0,25;0\n", {"weight": ["0.25"]}),
    ],
)
def test_attributes_keep_their_digits(text, expected):
    assert read(text).edge_attributes == expected


def test_a_row_that_was_taken_for_headings_can_be_kept():
    text = "from,to\nReservoir,Tank\n1,2\n2,3\n"
    assert "--header" in read(text).notes[0]
    assert sketch(read(text, header=True)) == "Reservoir-Tank 1-2 2-3"


def test_a_second_pair_of_possible_ends_gets_a_note():
    assert "'start' and 'end'" in read("start,end,from_station,to_station\n1,2,a,b\n").notes[0]
    assert not read("from_id,from_name,to_id,to_name\n1,a,2,b\n").notes


def test_a_multiline_adjacency_list_is_refused():
    assert "multiline" in refusal("a 2\nb {}\nc {}\n", "net.adjlist")


def test_loops_and_repeats_stay_in_the_edge_index():
    graph = read("a b\nb a\na a\n")
    assert graph.edge_index.tolist() == [[0, 1], [1, 0], [0, 0]]
    assert graph.edges == [("a", "b")]


def test_a_name_is_one_vertex_however_its_row_is_read():
    big = 12345678901
    assert sketch(read(f'5,{big}\n"{big}", 6\n6 ,"5"\n')) == f"5-{big} {big}-6 6-5"


@pytest.mark.parametrize(
    ("text", "directed", "expected"),
    [
        ("b a\n", True, "b>a"),
        ("0 1 0\n1 0 0\n0 0 0\n", True, "0>1 1>0 2"),
        ("0 1 0\n0 0 0\n0 0 0\n", False, "0-1 2"),
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", False, "a-b b-c"),
    ],
)
def test_direction_can_be_overridden(text, directed, expected):
    assert sketch(read(text, directed=directed)) == expected


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Our road network\n1 2\n2 3\n", "title"),
        ("1 2\n-1 -1\n", "-1 -1"),
        ("a b\nz\n", "isolated"),
        ("from,to\nBonn,Rome\nROME,Oslo\n", "'Rome' and 'ROME'"),
        ("from,to\nEU,NA\n", "missing value"),
        ("from;to;m\na;b;1,234\n", "1.234"),
        ("0 1 0\n0 0 1\n1 0 0\n", "not symmetric"),
    ],
)
def test_assumptions_are_noted(text, note):
    assert note in " ".join(read(text).notes)
