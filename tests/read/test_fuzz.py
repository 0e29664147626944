"""Mutated files give a sound graph or `InvalidInput`, and nothing else.

For a long run: `python tests/read/test_fuzz.py ROUNDS [SEED]`.
"""

import contextlib
import random
import re
import sys

import metricdim as md
import pytest
from metricdim._read.api import read_records
from metricdim._read.distance_tables import read_distances
from metricdim._read.formats.registry import FORMATS
from metricdim._read.vertex_tables import read_vertex_list, read_vertex_values
from reading import file
from samples import SAMPLES

PIECES = [
    *(char.encode() for char in "\"'[]{}()<>,;:#%*&~-+.=/\\ \t\n\r0é²٣\u2028\x1c\x85"),
    *(b"\0", b"\xff", b"-1", b"1e9999", b"9" * 5000, b"nan", b"1,5", b"null", b"--", b"\n\n"),
    *(b"\\ud800", b"source", b"Total", b"# ", b"[]", b"{}", b'""', b"inf", b"1.0", b"x", b"1e999"),
]
TABLES = [
    "Title here\n\n,id,source,target,w\n0,1,a,b,1.5\n1,2,b,c,2\n2,3,c,,\n",
    "% sym\n% 3 4 4\n1 2 1\n2 3 1\n3 1 2\n-1 -1\n",
    "4 3\n1 2 5\n2 3 6\n3 4 7\n",
    "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n",
    "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
    "(0, 1) (0, 2) {'w': 1}\n(0, 2) (1, 2) {}\n",
    "a -> b\nb -> c\n",
    "node,cost\n1,2.0\n2,3.0\n",
]
OTHERS = [
    '{"directed": true, "nodes": [{"id": [0, 1]}, {"id": 2}], "adjacency": [[{"id": 2}], []]}',
    '{"elements": {"nodes": [{"data": {"id": "a"}}], "edges": [["a", "a", {"w": 1}]]}}',
    "*Vertices 3 1\n*Matrix\n1 1\n*Vertices 2\n*Matrix\n0 1\n1 0\n",
    "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
]
OPTIONS = [{}] * 6 + [
    {"directed": True},
    {"header": True},
    {"header": False},
    {"delimiter": ","},
    {"columns": (2, 1)},
    {"columns": ("source", "w")},
    {"encoding": "utf-16"},
]
LIMITS = md.Limits(vertices=10_000)
TABLE_READERS = [read_distances, read_vertex_values, read_vertex_list]


def mutate(rng, data):
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        parts = rng.choice([re.findall(rb"(?s)\w+|.", data), data.splitlines(True)]) or [b""]
        at, other = rng.randrange(len(parts)), rng.choice(parts)
        changes = [b"", other, parts[at] * 2, rng.choice(PIECES), parts[at] + rng.choice(PIECES)]
        parts[at] = rng.choice([*changes, bytes([rng.randrange(256)])])
        data = b"".join(parts[: at + 1] if rng.random() < 0.05 else parts)
    return data


def check(data, **options):
    """Read a file, and return how many graphs it gave."""
    graphs = []
    with contextlib.suppress(md.InvalidInput):
        records = read_records(file(data), limits=LIMITS, **options)
        graphs = [record for record in records if not isinstance(record, md.InvalidInput)]
    for graph in graphs:
        names, edges = graph.vertices, graph.edge_index
        assert len(set(names)) == len(names)
        assert (edges.dtype, edges.shape[1]) == ("uint32", 2)
        assert (edges < len(names)).all()
        assert all(len(list(values)) == len(edges) for values in graph.edge_attributes.values())
        assert dict(graph.positions).keys() <= set(names)
        "".join(map(str, [*names, *graph.notes])).encode()
    return len(graphs)


def fuzz(rng, format, text, rounds):
    graphs = 0
    for _ in range(rounds):
        data = mutate(rng, text.encode())
        forced = rng.choice([None, None, format, format, rng.choice(FORMATS[:-2])])
        options = rng.choice(OPTIONS) | {"format": forced}
        try:
            graphs += check(data, **options)
            if format in ("edgelist", "matrix", "csv"):
                with contextlib.suppress(md.InvalidInput):
                    rng.choice(TABLE_READERS)(file(data))
        except md.MissingExtra:
            continue
        except Exception as error:
            raise AssertionError(f"{data!r} with {options}") from error
    return graphs


def test_mutated_samples(sample):
    assert fuzz(random.Random(sample[0]), *sample[:2], rounds=150)


@pytest.mark.parametrize("text", TABLES + OTHERS)
def test_mutated_dialects(text):
    assert fuzz(random.Random(text), "csv" if text in TABLES else None, text, rounds=150)


if __name__ == "__main__":
    rng = random.Random(sys.argv[-1])
    corpus = [(format, text) for format, (text, _) in SAMPLES.items()]
    corpus += [("csv", text) for text in TABLES] + [(None, text) for text in OTHERS]
    print(sum(fuzz(rng, *seed, int(sys.argv[1])) for seed in corpus), "graphs read")
