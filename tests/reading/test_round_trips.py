"""Random graphs, written by other libraries where one can, must read back unchanged."""

import csv
import gzip
import io
import json

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asm_core.errors import InputError
from asm_core.reading.api import read_node_costs
from asm_core.reading.options import FORMATS

AWKWARD = [
    "007",
    "7",
    "7.0",
    "NA",
    "#tag",
    "a, b",
    "x;y",
    "O'Neil",
    "Zoë",
    "李",
    "<b>x</b>",
    "=1+1",
]
WORDS = st.from_regex(r"[a-e][a-e0-9]{0,2}|[0-9]{1,9}", fullmatch=True)
LABELS = st.sampled_from(AWKWARD) | WORDS
CHANCES = st.integers(1, 999).map(lambda thousandths: thousandths / 1000)


@st.composite
def graphs(draw, labels=LABELS, kinds=(nx.DiGraph, nx.Graph)):
    nodes = draw(st.lists(labels, min_size=3, max_size=8, unique=True))
    pairs = st.sampled_from([(u, v) for u in nodes for v in nodes if u != v])
    graph = draw(st.sampled_from(kinds))()
    graph.add_nodes_from(nodes)
    for u, v in draw(st.lists(pairs, min_size=1, max_size=12)):
        graph.add_edge(u, v, weight=draw(CHANCES))
    return graph


def arcs_of(graph):
    return {(u, v): (weight,) for u, v, weight in graph.to_directed().edges(data="weight")}


def written_by(write):
    def written(graph):
        saved = io.BytesIO()
        write(graph, saved)
        return saved.getvalue()

    return written


def as_csv(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


WRITERS = {
    "graphml": written_by(nx.write_graphml),
    "gexf": written_by(nx.write_gexf),
    "gml": written_by(nx.write_gml),
    "pajek": written_by(nx.write_pajek),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
}


@pytest.mark.slow
@pytest.mark.parametrize("format", WRITERS)
@given(graphs())
def test_graph_formats(read, arcs, format, graph):
    reading = read(WRITERS[format](graph))
    assert (reading.format, reading.network.directed) == (format, graph.is_directed())
    assert reading.network.labels == tuple(graph)
    assert arcs(reading) == arcs_of(graph)


@pytest.mark.slow
@settings(max_examples=150)
@given(
    graphs(kinds=[nx.DiGraph]),
    st.sampled_from(",;\t|"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.permutations(range(3)),
)
def test_tables_with_a_header(read, arcs, graph, separator, encoding, order):
    rows = [("source", "target", "tea"), *graph.edges(data="weight")]
    text = as_csv([[row[column] for column in order] for row in rows], separator)
    assert arcs(read(gzip.compress(text.encode(encoding)))) == arcs_of(graph)


@pytest.mark.slow
@settings(max_examples=150)
@given(graphs(WORDS, [nx.DiGraph]), st.sampled_from(" ,\t"), st.sampled_from([True, ["weight"]]))
def test_lists_without_a_header(read, arcs, graph, separator, data):
    assert arcs(read("\n".join(nx.generate_edgelist(graph, separator, data)))) == arcs_of(graph)


@given(graphs(), st.booleans())
def test_adjacency_matrices(read, arcs, graph, named):
    if not named:
        graph = nx.relabel_nodes(graph, {node: str(place) for place, node in enumerate(graph)})
    reading = read(nx.to_pandas_adjacency(graph).to_csv(index=named, header=named))
    assert reading.network.labels == tuple(graph)
    assert arcs(reading) == arcs_of(graph)


@given(graphs(kinds=[nx.DiGraph]), st.sampled_from(["%%", "%", None]))
def test_matrix_market(read, arcs, graph, mark):
    graph = nx.relabel_nodes(graph, {node: str(place) for place, node in enumerate(graph, 1)})
    lines = [f"{mark}MatrixMarket matrix coordinate real general"] if mark else []
    lines += [f"{len(graph)} {len(graph)} {graph.size()}"]
    reading = read("\n".join([*lines, *nx.generate_edgelist(graph, data=["weight"])]))
    assert reading.network.labels == tuple(graph)
    assert arcs(reading) == arcs_of(graph)


@given(graphs(kinds=[nx.DiGraph]), st.booleans())
def test_workbooks(read, arcs, workbook, graph, headed):
    rows = [("From", "To", "Tea")] * headed + list(graph.edges(data="weight"))
    assert arcs(read(workbook(Sheet=rows))) == arcs_of(graph)


PIECES = st.sampled_from(
    [
        *("\n", "\n", " ", " ", ",", ",", ";", "\t", '"', "#", "%", "{", "}", "[", "]", ":"),
        *("0", "1", "2", "3", "0.5", "-1", "1e999", "9" * 30, "a", "b", "é", "source", "target"),
        *("{'p': 1}", "*Vertices ", "*Arcs", "*Matrix", "graph [", "node [ id", "->", "sep=;"),
        "%%MatrixMarket matrix coordinate real general\n",
    ]
)


@pytest.mark.slow
@settings(max_examples=400)
@given(st.lists(PIECES, max_size=25).map("".join), st.sampled_from([None] * 8 + list(FORMATS)))
def test_any_text_gives_a_sound_result_or_a_one_line_message(read, text, format):
    try:
        network = read(text, format=format).network
        assert len(set(network.labels)) == network.node_count > 0
        assert all(((p >= 0) & (p <= 1)).all() for p in network.columns.values())
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    try:
        assert all(cost >= 0 for cost in read_node_costs(text.encode()).values())
    except InputError as error:
        assert len(str(error).splitlines()) == 1
