"""Water networks and power grids."""

import json

import pytest
from reading import read, refusal, sketch


def frame(columns, rows):
    table = {"columns": columns.split(), "index": list(rows), "data": list(rows.values())}
    return {"_module": "pandas.core.frame", "_class": "DataFrame", "_object": json.dumps(table)}


GRID = {
    "bus": frame(
        "in_service geo",
        {i: [i != 9, '{"coordinates": [1, 2]}' if i == 1 else None] for i in range(1, 10)},
    ),
    "line": frame(
        "from_bus to_bus length_km in_service",
        {
            0: [1, 2, 2.5, True],
            4: [2, 3, 0.75, True],
            5: [1, 3, 1, False],
            6: [1, 8, 1, True],
            7: [1, 9, 1, True],
        },
    ),
    "trafo": frame("hv_bus lv_bus in_service", {6: [3, 4, True]}),
    "trafo3w": frame("hv_bus mv_bus lv_bus in_service", {0: [4, 5, 6, True]}),
    "switch": frame(
        "bus element et closed",
        {
            0: [6, 7, "b", True],
            1: [7, 8, "b", False],
            2: [8, 6, "l", False],
            3: [6, 0, "t3", False],
            4: [1, 0, "l", True],
        },
    ),
}


@pytest.mark.parametrize(
    "document",
    [
        {"_class": "pandapowerNet", "_object": GRID},
        {"_class": "pandapowerNet", "_object": json.dumps(GRID)},
        GRID,
    ],
    ids=["current", "as a string", "bare"],
)
def test_a_pandapower_grid_is_read_as_it_is_switched(document):
    graph = read(json.dumps(document))
    assert (graph.format, sketch(graph)) == ("pandapower", "6-7 1-2 2-3 3-4 4-5 8")
    assert graph.edge_attributes["length_km"] == ["0.75", "2.5", "0.75", "0.75", "0.75"]
    assert graph.positions == {1: (1, 2)}
    assert "Dropped 6 branches that are off." in graph.notes


def test_a_broken_pandapower_file_is_refused():
    assert "to_json" in refusal('{"_class": "pandapowerNet", "_object": {"bus": 1}}')
    lost = GRID | {"trafo": frame("hv_bus lv_bus", {0: [3, 44]})}
    assert "'44', which is not declared" in refusal(json.dumps(lost))


def test_a_wntr_model():
    def link(name, kind, u, v, **rest):
        return {"name": name, "link_type": kind, "start_node_name": u, "end_node_name": v} | rest

    model = {
        "nodes": [{"name": name, "coordinates": [i, 5]} for i, name in enumerate("RJKT")],
        "links": [
            link("1", "Pump", "R", "J"),
            link("2", "Pipe", "J", "K", length=30.5, initial_status="Closed"),
        ],
    }
    graph = read(json.dumps(model))
    assert (graph.format, sketch(graph)) == ("wntr", "R-J J-K T")
    assert graph.edge_attributes["length"] == ["30.5", "30.5"]
    assert graph.positions["K"] == (2, 5)
    assert "1 closed link" in graph.notes[-1]


@pytest.mark.parametrize(("options", "length"), [("", "330"), ("[OPTIONS]\nUnits LPS\n", "100")])
def test_an_epanet_pipe_has_a_default_length(options, length):
    graph = read("[JUNCTIONS]\na\nb\nc\n[PIPES]\n1 a b\n2 b c 7\n" + options)
    assert graph.edge_attributes["length"] == [length, "7"]
