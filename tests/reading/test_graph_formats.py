import json

import networkx as nx
import pytest

from asm_core import read_graph

GRAPHML = """<?xml version="1.0"?><!-- made by hand -->
<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns">
<g:key id="k" for="edge" attr.name="tea"><g:default>0.25</g:default></g:key>
<g:key id="n" for="node" attr.name="name"/>
<g:graph edgedefault="directed">
<g:node id="1"><g:data key="n">A &amp; Co</g:data></g:node><g:node id="2"/><g:node id="3"/>
<g:node id="4"/><g:edge source="1" target="2"><g:data key="k">0.5</g:data></g:edge>
<g:edge source="2" target="3" directed="false"/></g:graph></g:graphml>"""
GEXF = """<gexf xmlns="urn:any"><graph defaultedgetype="directed">
<attributes class="edge"><attribute id="0" title="tea"><default>0.25</default></attribute>
</attributes><attributes class="node"><attribute id="0" title="age"/></attributes>
<nodes><node id="1" label="A &amp; Co"/><node id="2"/><node id="3"/><node id="4"/></nodes><edges>
<edge source="1" target="2"><attvalues><attvalue for="0" value="0.5"/></attvalues></edge>
<edge source="2" target="3" type="mutual"/></edges></graph></gexf>"""
GML = """Creator "a [tool]"
# remark
graph [ directed 1 node [ id 1 label "A &amp; Co" graphics [ x 1.0 ] ] node [ id 2 ] node [ id 3 ]
node [ id 4 ] edge [ source 1 target 2 tea 0.5 ] edge [ source 1 target 2 tea 0.5 ]
edge [ source 2 target 3 tea 0.25 ] edge [ source 3 target 2 tea 0.25 ] ]"""
PAJEK = """% remark
*Network two kinds
*Vertices 4
1 "A & Co" 0.1 0.2
*Arcs :1 "likes"
1 2 0.5 c Blue
*Edges
2 3 0.25
*Partition groups
*Vertices 4
1"""
JSON = """{"nodes": [{"id": 1, "name": "A & Co"}, {"id": 2}, {"id": 3}, {"id": 4}], "edges": [
{"source": 1, "target": 2, "tea": 0.5}, {"source": 2, "target": 3, "tea": 0.25},
{"source": 3, "target": 2, "tea": "25%"}]}"""


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("graphml", GRAPHML),
        ("gexf", GEXF),
        ("gml", GML),
        ("pajek", PAJEK),
        ("json", JSON),
        ("json", JSON.replace('"source": 1', '"source": {"id": 1}')),
        ("json", f'{{"graph": {JSON}}}'),
    ],
)
def test_names_isolated_nodes_defaults_and_mixed_directions(read, format, text):
    reading = read(text)
    network = reading.network
    assert (reading.format, network.directed) == (format, True)
    assert network.names == ("A & Co", "2", "3", "4")
    assert (network.tails.tolist(), network.heads.tolist()) == ([0, 1, 2], [1, 2, 1])
    assert [column.tolist() for column in network.columns.values()] == [[0.5, 0.25, 0.25]]


def test_the_ends_can_be_swapped(read, arcs):
    assert ("2", "1") in arcs(read(JSON, source="target", target="source"))


@pytest.mark.parametrize(
    ("section", "pairs"),
    [
        ("*Arcslist\n1 2 3\n3 1", "ab ac ca"),
        ("*Edgeslist\n1 2 3", "ab ba ac ca"),
        ("*Matrix\n0 1 0\n0 0 1\n0 0 0", "ab bc"),
        ("*arcs\na b\n*Arcs\n2 3\n*Edges", "ab bc"),
    ],
)
def test_pajek_sections(read, arcs, section, pairs):
    found = arcs(read(f'*Vertices 3\n1 "a"\n2 b\n3 "c"\n{section}'))
    assert found == {tuple(pair): () for pair in pairs.split()}


@pytest.mark.parametrize(
    ("nodes", "ends", "arc"),
    [
        ([{"id": "a"}, {"id": "b"}], (1, 0), ("b", "a")),
        ([{"name": "a"}, {"name": "b"}], (1, 0), ("b", "a")),
        ([{"name": "a"}, {"name": "b"}], ("b", "a"), ("b", "a")),
        ([{"name": "a"}, {"name": "a"}], (1, 0), ("1", "0")),
        ([{"id": 1}, {"id": 0}], (1, 0), ("1", "0")),
        ([{"id": "007"}, {"id": 7}], ("007", 7), ("007", "7")),
        (["a", "b"], (0, 1), ("a", "b")),
        ([], (5, 6), ("5", "6")),
    ],
)
def test_json_links_by_id_name_or_position(read, arcs, nodes, ends, arc):
    links = [dict(zip(("source", "target"), ends, strict=True))]
    assert arcs(read(json.dumps({"directed": True, "nodes": nodes, "links": links}))) == {arc: ()}


def test_a_bare_json_list_of_edges(read, arcs):
    assert arcs(read('[["a", "b", 0.5]]')) == {("a", "b"): (0.5,)}
    assert arcs(read('[{"from": "a", "to": "b", "p": 0.5}]')) == {("a", "b"): (0.5,)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GRAPHML[:-20], "XML is broken at line 8"),
        (GRAPHML.replace("0.5", "1.5"), "Edge 1 (“1” to “2”)"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("<graphml><graph/></graphml>", "no nodes"),
        (GML[:-3], "cut short"),
        ("graph [ node [ id 1 ] edge [ source 1 ] ]", "Edge 1 (“1” to “”) has no target"),
        ("*Vertices 2\n*Arcs\n1 3", "Line 3: “3”"),
        (JSON[:-3], "JSON is broken at line 3"),
        ("// remark\n" + JSON, "JSON is broken at line 1"),
        ('{"name": "package"}', "no list called"),
        ('{"links": [{"source": 1}]}', "Edge 1"),
        ("digraph G {\n a -> b\n}", "DOT"),
        ("<!DOCTYPE html><html><p>a b</p></html>", "web page"),
    ],
)
def test_refusals_name_the_cause(refusal, text, cause):
    assert cause in refusal(text)


def test_only_graphml_takes_a_capitalised_attribute_as_the_name():
    graph = nx.Graph([("a", "b")])
    nx.set_node_attributes(graph, {"a": "Ann", "b": "Bo"}, "Name")
    writers = nx.generate_graphml, nx.generate_gexf, nx.generate_gml
    files = ("\n".join(write(graph)).encode() for write in writers)
    names = [read_graph(content).network.names for content in files]
    assert names == [("Ann", "Bo"), ("a", "b"), ("a", "b")]
