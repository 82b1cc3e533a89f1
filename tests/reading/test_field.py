"""Graphs as the field publishes them: each is read right, at once or after one answer."""

import json
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from asm_core import InputError, ReadOptions, read_graph
from asm_core.reading import limits
from asm_core.results.wording import ties
from tests.conftest import CASES

FIELD = CASES / "field"
LISTED = json.loads((FIELD / "cases.json").read_bytes())
# The doubt that each case raises first, and which of its answers reads the file right.
ASKED = {
    "one_reversed_pair.txt": ("two-way", 0),
    "retweets.csv": ("followers", 0),
    "signed_foes.csv": ("weights", 0),
    "zero_weight_edges.csv": ("weights", 0),
    "ratings_shared_ids.csv": ("two-mode", 1),
    "pajek_two_mode.net": ("two-mode", 0),
    "two_egos.zip": ("sheet", 0),
    "isolates_na.csv": ("nobody", None),
    "null_referee.csv": ("nobody", None),
    "cor_pvalue.tsv": ("products", None),
}


def facts(network):
    return {
        "nodes": network.node_count,
        "arcs": network.arc_count,
        "product_count": len(network.columns),
        "leader": network.names[network.by_degree[0]],
    }


def kinds(reading):
    return [doubt.kind for doubt in reading.doubts]


@pytest.mark.parametrize("case", LISTED, ids=lambda case: case["file"])
def test_each_case(case):
    path, options = FIELD / case["file"], case["options"]
    if case["file"] == "metis.graph":
        with pytest.raises(InputError, match=case["question_names"]):
            read_graph(path)
        return
    reading = read_graph(path, ReadOptions(**options))
    kind, answer = (None, None) if case["accept"] == "read" else ASKED.get(path.name, (None, None))
    assert kinds(reading)[:1] == [kind] * bool(kind) and (kind or case["accept"] != "ask")
    if answer is not None:
        assert case.get("question_names", "") in reading.doubts[0]
        settling = [*reading.doubts[0].answers.values()][answer]
        reading = read_graph(path, ReadOptions(**options | settling))
        assert kind not in kinds(reading)
    found = facts(reading.network)
    assert {name: found[name] for name in case["right"]} == case["right"]


def ring(both_ways, header="", value=""):
    """Twenty ties, of which the first few are listed the other way round too."""
    pairs = [(n, (n + 1) % 20) for n in range(20)] + [(n + 1, n) for n in range(both_ways)]
    return "\n".join([header, *(f"p{a},p{b}{value}" for a, b in pairs)])


@pytest.mark.parametrize(
    ("text", "arc_count", "counts_in_doubt"),
    [
        (ring(0), 40, None),
        (ring(2), 22, ("22 arcs", "40")),
        (ring(3), 23, None),  # 6 of 23 arcs is over a fifth
        (ring(0, value=",0.5"), 20, ("20 arcs", "40")),
        (ring(0, "source,target,weight", ",0.5"), 20, ("20 arcs", "40")),
        (ring(0, "source,target,Tea", ",0.5"), 20, None),
        (ring(1, "# directed"), 21, None),
        (ring(0, "sender_id,receiver_id"), 20, None),
        (ring(1, "mentor.code,mentee.code"), 21, None),
    ],
)
def test_a_direction_is_taken_in_silence_only_on_evidence(read, text, arc_count, counts_in_doubt):
    reading = read(text)
    assert reading.network.arc_count == arc_count
    assert kinds(reading) == ["two-way"] * bool(counts_in_doubt)
    assert all(count in reading.doubts[0] for count in counts_in_doubt or ())


def test_a_link_that_accepted_two_way_mentors_keeps_them(read):
    assert read(ring(0, "mentor,mentee"), accept="two-way").network.arc_count == 40


def test_ties_that_are_all_mutual_are_called_two_way(read):
    mutual, nearly = read(ring(19) + "\np0,p19"), read(ring(19))
    assert (mutual.network.directed, ties(mutual.network)) == (True, "20 two-way ties")
    assert "each other" in mutual.example and ties(nearly.network) == "39 one-way ties"
    assert not read(ring(0), directed=True).network.is_two_way  # though in and out degrees agree


@pytest.mark.parametrize(
    "text",
    [
        "a b 1\nb c -1\nc d 2",
        "source,target,rating,time\na,b,4,1289241911\nb,c,-10,1289241941\nc,d,1,1289243140",
        "source,target,trust\na,b,3\nb,c,-2\nc,d,1",
        "source,target,weight\na,b,0.4\nb,c,-0.7\nc,d,0.1",
        "source,target,count\na,b,1\nb,c,0\nc,d,1",
        '*Vertices 4\n1 "a"\n2 "b"\n3 "c"\n4 "d"\n*Edges\n1 2 1\n2 3 -1\n3 4 5',
    ],
)
def test_foes_and_empty_ties_are_left_out_by_one_answer(read, arcs, text):
    (doubt,) = read(text, directed=True).doubts
    (answer,) = doubt.answers.values()
    settled = read(text, directed=True, **answer)
    assert {"".join(sorted(arc)) for arc in arcs(settled)} == {"ab", "cd"} and not settled.doubts


@pytest.mark.parametrize(
    "text",
    [
        "source,target,Tea\na,b,0.5\nb,c,0",
        "source,target,weight,longitude\na,b,3,-0.12\nb,c,2,2.35",
        "employee_id,manager_id\n2,1\n3,1\n4,2\n5,2",
        "user_id,friend_id\n1,2\n1,3\n2,3\n3,4",
    ],
)
def test_look_alikes_are_not_asked_about(read, text):
    assert not {"weights", "two-mode"} & {*kinds(read(text))}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("form", ["table", "konect", "graphml"])
def test_a_projection_agrees_with_networkx(read, arcs, seed, form):
    graph = nx.bipartite.random_graph(12, 5, 0.3, seed=seed)
    rows = [(person, thing - 12) for person, thing in graph.edges]
    Random(seed).shuffle(rows)
    text = {
        "table": "\n".join(["itemId,userId", *(f"{b},{a}" for a, b in rows)]),
        "konect": "\n".join(["% bip unweighted", *(f"{a} {b}" for a, b in rows)]),
        "graphml": "\n".join(nx.generate_graphml(graph)),
    }[form]
    (doubt,) = (each for each in read(text).doubts if each.kind == "two-mode")
    reading = read(text, **next(iter(doubt.answers.values())))
    found = {frozenset(int(end.split()[-1]) for end in arc) for arc in arcs(reading)}
    assert found == {*map(frozenset, nx.bipartite.projected_graph(graph, range(12)).edges)}
    people = 12 if form == "graphml" else len({person for person, _ in rows})
    assert (reading.network.node_count, reading.doubts) == (people, ())


def test_a_club_is_never_a_person_once_projected(read, arcs):
    reading = read((FIELD / "pajek_two_mode.net").read_bytes(), two_mode="project")
    assert reading.network.labels == ("Ada", "Ben", "Cy", "Dee") and arcs(reading)


def test_a_projection_that_would_be_too_large_is_refused(refusal, monkeypatch):
    monkeypatch.setattr(limits.EDGES, "most", 100)
    assert "limit" in refusal("".join(f"p{n},club\n" for n in range(20)), two_mode="project")


def test_two_columns_stay_two_products_unless_one_mirrors_the_other(read, arcs):
    chances = {pair: n / 10 for n, pair in enumerate(["ab", "ba", "bc", "cb"], 1)}
    rows = [f"{a} {b} {chances[a + b]} {chances[b + a]}" for a, b in chances]
    assert arcs(read("\n".join(rows))) == {(a, b): (chances[a + b],) for a, b in chances}
    assert len(read("\n".join([*rows[:-1], "c b 0.4 0.9"])).network.columns) == 2


def test_two_sheets_of_ties_are_asked_about(read, workbook):
    rows = [["from", "to"], *combinations("abc", 2)]
    assert kinds(read(workbook(Spring=rows, Autumn=rows))) == ["sheet"]
    assert kinds(read(workbook(Spring=rows, Autumn=rows), sheet="Spring")) == []


@pytest.mark.parametrize(
    "text", ["3 2 1\n2 5\n1 5 3 7\n2 7", "3 2 010\n4 2\n1 1 3\n9 2", "% made\n4 2\n2\n1 3\n2\n\n"]
)
def test_metis_is_named_with_weights_and_with_loners(refusal, text):
    assert "METIS" in refusal(text)
