import csv

import pytest

from asm_core.reading.api import read_graph
from asm_core.reading.options import ReadOptions


def test_the_published_files_match_their_known_answers(public_graph):
    folder = public_graph("formats")
    rows = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert len(rows) == 12
    for row in rows:
        reading = read_graph((folder / row["file"]).read_bytes())
        network = reading.network
        found = network.node_count, network.arc_count, network.directed
        assert found == (int(row["nodes"]), int(row["arcs"]), row["read_as"] == "directed"), row
        assert ("says" in reading.direction_reason) == (row["direction_stated"] == "yes"), row
        assert bool(network.columns) == (row["file"] == "im_network.txt"), row


@pytest.mark.parametrize(
    ("name", "directed", "nodes", "arcs"),
    [("NetHEPT.txt", False, 15_233, 62_752), ("facebook.txt", None, 4_039, 176_468)],
)
def test_large_graphs_with_a_size_line(public_graph, name, directed, nodes, arcs):
    reading = read_graph(public_graph(name), ReadOptions(directed=directed))
    network = reading.network
    assert (network.title, network.node_count, network.arc_count) == (name, nodes, arcs)
    assert reading.header


def test_clean_files_raise_no_doubt_but_of_direction(public_graph):
    paths = [*public_graph("formats").iterdir()]
    paths += map(public_graph, ["NetHEPT.txt", "facebook.txt", "CollegeMsg.txt"])
    graphs = [path for path in paths if path.name != "expected.tsv"]
    doubts = [(path.name, doubt.kind) for path in graphs for doubt in read_graph(path).doubts]
    # These two give chances, and say nothing of direction.
    assert doubts == [("im_network.txt", "two-way"), ("NetHEPT.txt", "two-way")]


def test_the_office_logs_times_are_no_counts(public_graph):
    office = read_graph(public_graph("office_contacts.dat.gz"), ReadOptions(conversion="share"))
    assert (office.roles[0], office.network.columns, office.period_on_offer) == ("time", {}, "day")
    assert (office.network.arc_count, office.repeats) == (8_548, 73_975)
