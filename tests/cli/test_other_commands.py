import json
from decimal import Decimal
from itertools import combinations

import metricdim as md
import networkx as nx
import pytest
from metricdim._cli import main
from metricdim._cli.names import Names


@pytest.mark.parametrize("landmarks", ["B H M", "B,H,M", "--landmarks 'B, H' --landmarks M"])
def test_ways_to_name_landmarks(run, landmarks):
    assert run(f"check village.inp {landmarks}").stdout.startswith("yes")


def test_check_reads_what_solve_printed(run, folder):
    (folder / "s.json").write_text(run("solve petersen.g6 --json").stdout)
    assert json.loads(run("check petersen.g6 @s.json --json").stdout)["resolving"]


def test_check_names_a_pair_and_its_code(run):
    assert "(4, 3)" in run("check village.inp H B", status=1).stdout


@pytest.mark.parametrize("variant", ["metric", "edge", "mixed", "multiset", "local"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_the_pair_has_the_codes_reported(run, variant, kind):
    graph = kind(nx.gnp_random_graph(20, 0.3, seed=2, directed=True))
    nx.write_edgelist(graph, "g.edges", data=False)
    flags = f"--variant {variant} {'--directed' * graph.is_directed()}"
    answer = json.loads(run(f"check g.edges 5 0 --json {flags}", status=1).stdout)
    for item, code in zip(answer["pair"], answer["codes"], strict=True):
        ends = item if isinstance(item, list) else [item]
        true = [min(nx.shortest_path_length(graph, s, int(v)) for v in ends) for s in (5, 0)]
        assert code == (sorted(true) if variant == "multiset" else true)
    assert answer["codes"][0] == answer["codes"][1]


@pytest.mark.parametrize("flag", ["--variant doubly", "--variant strong", "--redundancy 2"])
def test_check_explains_a_pair_with_different_codes(run, flag):
    assert f"not enough for {flag}\n" in run(f"check village.inp A H M {flag}", status=1).stdout


def test_check_with_a_broken_constraint(run):
    answer = json.loads(run("check village.inp B H M --required A --json", status=1).stdout)
    assert answer["pair"] is None
    assert "A" in answer["reason"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Smith, J.", ["Smith, J."]),
        ("1,Smith, J.,2", [1, "Smith, J.", 2]),
        ('"Smith, J.", "1,2", 007', ["Smith, J.", "1,2", "007"]),
        ("1,2", ["1,2"]),
        ("@me,7,", ["@me", 7]),
        ("", []),
    ],
)
def test_names_are_matched_by_text(typed, meant):
    names = Names([1, 2, 7, "007", "1,2", "Smith, J.", "@me"])
    assert names.many([typed], "landmarks") == meant


def test_an_ambiguous_list_is_refused():
    with pytest.raises(md.InvalidInput, match="more than one way"):
        Names([1, 2, 3, "1,2"]).many(["1,2,3"], "landmarks")


def test_locate(run):
    assert run("locate village.inp H M B --distances 4,4,2").stdout == "K\n"
    assert run("locate village.inp B M H --distances 2,4,4").stdout == "K\n"
    assert "no vertex" in run("locate village.inp H M B --distances 9,9,9", status=1).stdout
    answer = json.loads(run("locate village.inp H B --distances 4,3 --json").stdout)
    assert answer["matches"] == ["M", "N"]


def test_locate_with_lengths(run):
    table = "from,to,km\na,b,0.1\nb,c,0.2\nd,e,1\n"
    line = "locate - a --weight km --distances"
    assert run(f"{line} 0.3", stdin=table).stdout == "c\n"
    assert run(f"{line} 0.12 --tolerance 0.02", stdin=table).stdout == "b\n"
    assert run(f"{line} inf", stdin=table).stdout == "d\ne\n"


def test_bases_match_brute_force(run):
    distance = dict(nx.shortest_path_length(nx.read_graph6("petersen.g6")))
    expected = [
        list(chosen)
        for chosen in combinations(range(10), 3)
        if len({tuple(distance[s][v] for s in chosen) for v in range(10)}) == 10
    ]
    lines = run("bases petersen.g6 --json").stdout.splitlines()
    assert sorted(sorted(map(int, json.loads(line)["landmarks"])) for line in lines) == expected
    assert run("bases petersen.g6 --count").stdout == f"{len(expected)}\n"
    assert len(run("bases petersen.g6 --first 2").stdout.splitlines()) == 2


def test_a_count_with_thousands_of_digits(run):
    # Each vertex of a path has three leaves, of which a basis takes any two.
    edges = [f"s{i} s{i + 1}" for i in range(9099)]
    edges += [f"s{i} {leaf}{i}" for i in range(9100) for leaf in "abc"]
    assert Decimal(run("bases - --count", stdin="\n".join(edges)).stdout) == 3**9100
    printed = run("bases - --count --json", stdin="\n".join(edges)).stdout
    assert json.loads(printed, parse_int=Decimal)["count"] == 3**9100


def test_bases_run_out_of_time(run, hard_graph):
    assert not run(f"bases {hard_graph} --count --time-limit 0.1", status=3).stdout


def test_decompose(run, folder):
    answer = json.loads(run("decompose village.inp --json --plot t.svg").stdout)
    found = {("".join(sorted(c["vertices"])), c["kind"]) for c in answer["components"]}
    assert found == {
        ("ABCDEFKLR", "ebc"),
        ("GHIJO", "ebc"),
        ("DG", "bridge"),
        ("EM", "leg"),
        ("EN", "leg"),
    }
    assert sorted(answer["amalgamation_vertices"]) == ["D", "E", "G"]
    assert sum(len(c["landmarks"]) for c in answer["components"]) == answer["size"]
    assert "bridge" in (folder / "t.svg").read_text(encoding="utf-8")


def test_decompose_shortens_a_long_table(run):
    components = json.loads(run("decompose ky4.edges --json").stdout)["components"]
    assert f"and {len(components) - 20} more" in run("decompose ky4.edges").stdout
    assert len(run("decompose ky4.edges --all").stdout.splitlines()) == len(components) + 3


def test_decompose_without_solving(run, hard_graph):
    assert run(f"decompose {hard_graph} --no-solve").stdout.startswith("1 EBC, 0 bridges")


def test_a_crash_does_not_pass_for_an_answer(run, monkeypatch):
    monkeypatch.setattr(md, "solve", lambda *_, **__: 1 / 0)
    assert "bug in metricdim: ZeroDivisionError" in run("solve petersen.g6", status=70).stderr


@pytest.mark.parametrize("command", sorted(main.commands))
def test_help(run, command):
    assert "--json" in run(f"{command} --help").stdout


def test_version(run):
    assert run("--version").stdout == f"metricdim {md.__version__}\n"


def test_a_count_of_bases_always_has_its_key(run, hard_graph):
    none = json.loads(run("bases village.inp --candidates A --count --json", status=1).stdout)
    late = json.loads(run(f"bases {hard_graph} --count --time-limit 0.1 --json", status=3).stdout)
    assert (none["count"], late["count"], late["status"]) == (0, None, "time_limit")
