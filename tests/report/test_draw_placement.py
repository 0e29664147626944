"""What the pictures of placement show, read back from their artists."""

from dataclasses import replace
from math import inf

import metricdim as md
import networkx as nx
import pytest

pytest.importorskip("matplotlib")

PATH = nx.path_graph(6)
POSITIONS = {v: (v, v % 2) for v in PATH}


def legend(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def test_the_map(tmp_path):
    figure = md.draw_placement(PATH, [2], positions=POSITIONS, path=tmp_path / "map.png")
    ax = figure.axes[0]
    assert ax.get_title() == "1 sensor locates a source to within 4 hops"
    assert legend(figure) == [
        "sensor",
        "located exactly (2 of 6 nodes)",
        "worst pair (4 hops apart)",
    ]
    _, sensors, exact, coloured = ax.collections
    assert sensors.get_offsets()[:, 0].tolist() == [2]
    assert exact.get_offsets()[:, 0].tolist() == [2, 5]
    lightness = dict(zip(coloured.get_offsets()[:, 0], coloured.get_fc().sum(axis=1), strict=True))
    assert lightness[0] == lightness[4] < lightness[1] == lightness[3]
    assert sorted(ax.lines[0].get_xdata()) == [0, 4]


@pytest.mark.parametrize(
    ("G", "sensors", "title"),
    [
        (PATH, [0], "1 sensor locates a source exactly"),
        (nx.empty_graph(3), [0], "1 sensor leaves some sources unlocated"),
        (nx.empty_graph(0), [], "0 sensors locate a source exactly"),
    ],
)
def test_extremes(G, sensors, title, tmp_path):
    assert md.draw_placement(G, sensors, path=tmp_path / "map.pdf").axes[0].get_title() == title


def test_a_placement_is_not_drawn_under_other_options(tmp_path):
    best = md.place(PATH, 1, tolerance=1)
    with pytest.raises(md.InvalidInput, match="pass the same"):
        md.draw_placement(PATH, best, path=tmp_path / "map.svg")


def test_the_curve_shows_each_gap(tmp_path):
    one, two, three = md.trade_off(nx.cycle_graph(12), 3, tolerance=0.5)
    one = replace(one, radius=inf, lower_bound=inf)
    two = replace(two, radius=5, lower_bound=1, status="time_limit")
    figure = md.draw_trade_off([one, two, three], path=tmp_path / "curve.svg", unit="$m")
    ax = figure.axes[0]
    lines = {line.get_label(): line.get_xydata().tolist() for line in ax.lines}
    assert lines["proven least"] == [[3, three.radius]]
    assert (lines["best found"], lines["lower bound"]) == ([[2, 5]], [[2, 1]])
    assert [gap.tolist() for gap in ax.collections[0].get_segments()] == [[[2, 1], [2, 5]]]
    assert "infinite" in legend(figure)
    assert "unproven gap" not in legend(md.draw_trade_off([three], path=tmp_path / "one.svg"))
    with pytest.raises(md.InvalidInput, match="trade_off"):
        md.draw_trade_off([])
