import csv

import pytest

from asm_core.reading.api import read_graph
from asm_core.reading.options import ReadOptions


def test_the_published_files_match_their_known_answers(shared):
    folder = shared / "graphs" / "formats"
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
def test_large_graphs_with_a_size_line(shared, name, directed, nodes, arcs):
    reading = read_graph(shared / "graphs" / name, ReadOptions(directed=directed))
    network = reading.network
    assert (network.title, network.node_count, network.arc_count) == (name, nodes, arcs)
    assert reading.header
