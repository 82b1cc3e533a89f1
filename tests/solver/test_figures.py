import csv
import io
import re

import networkx as nx
import numpy as np
import pytest

from asm_core import CascadeProblem, Network, Settings, load_network, sweep, train
from asm_core.figures.browser.replay import Recording, replay
from asm_core.figures.charts import curves
from asm_core.figures.charts.network import product_picture
from asm_core.figures.style import POLICY_STYLES
from asm_core.networks.facts import facts_about
from asm_core.networks.view import MOST_NODES, whole_view
from asm_core.results.spreadsheet import to_csv
from tests.twin import certain


def test_the_chart_draws_the_tables_numbers_in_each_policys_colour():
    result = sweep(CascadeProblem(load_network("karate"), Settings(test_tasks=4)), 3)
    lines = {trace.name: trace for trace in curves.against_l(result).data}
    for policy, rows in result.table.groupby("policy"):
        line = lines[POLICY_STYLES[policy].name]
        assert line.line.color == POLICY_STYLES[policy].colour
        assert list(line.y) == np.resize(rows.spread, 4).tolist()


def test_a_replayed_batch_is_chosen_first_and_spreads_together():
    problem = certain("a b, b c, d e, f f, g g")
    trace = train(problem, "tgp", 4, 0, waits=1).run()
    (lane,) = replay(problem, [Recording(trace)])["lanes"]
    assert [pick["total"] for pick in lane["picks"]] == [0, 5, 5, 7]
    assert [len(wave["fired"]) for wave in lane["picks"][1]["waves"]] == [2, 1]
    assert lane["picks"][0]["waves"] == [] and lane["name"] == "TGP in batches, 1 wait"


def test_formulas_stay_text_in_csv():
    labels = ["=1+1", "@cmd", "-2+3", "+x", "007", "-5"]
    problem = certain(", ".join(f"{label} {label}" for label in labels) + ", 007 -5", 0)
    rows = csv.DictReader(io.StringIO(to_csv(sweep(problem, 6, policies=["gt"]).seeds)))
    assert [row["seed"] for row in rows] == ["'=1+1", "'@cmd", "'-2+3", "'+x", "'007", "-5"]


def test_tags_stay_text_in_hover_labels():
    network = Network.from_edges([("<b>x</b>", "y")])
    people = product_picture(network, whole_view(network), np.ones(1), np.ones(2), [], 1, 1).data[
        -2
    ]
    assert people.hovertext[0].startswith("&lt;b&gt;x&lt;/b&gt;")


@pytest.mark.parametrize(
    "graph", [nx.empty_graph(1), nx.empty_graph(5), nx.path_graph(2), nx.complete_graph(90)]
)
def test_any_graph_can_be_drawn(graph):
    network = Network.from_networkx(graph)
    view = whole_view(network)
    assert len(np.unique(view.points.round(3), axis=0)) == len(graph)
    assert 0 <= view.points.min() <= view.points.max() <= 1
    assert sum(each.people for each in facts_about(network).degrees) == len(graph)


def test_a_large_graph_shows_all_that_its_cascades_reach_and_says_so():
    problem = CascadeProblem(load_network("coauthors"), Settings(train_tasks=2))
    trace = train(problem, "tgp", 5, 2).run()
    data = replay(problem, [Recording(trace)])
    shown = data["graph"]["names"]
    reached = {head for pick in trace.picks for wave in pick.waves for _, head in wave.fired}
    assert reached <= set(shown) and len(shown) < 1.5 * MOST_NODES
    assert f"Showing {len(shown)} of 15,233 people" in data["graph"]["caption"]


@pytest.mark.parametrize("l", range(5))
def test_raced_lanes_keep_step_and_end_on_their_scores(l):
    problem = certain("a b, b c, c d, e f", objective="profit", seed_cost=1.5)
    traces = [train(problem, policy, 4, l).run() for policy in ("tgp", "rmg", "gt", "trgp")]
    lanes = replay(problem, [Recording(trace) for trace in traces])["lanes"]
    assert len({len(lane["frames"]) for lane in lanes}) == 1
    assert [lane["frames"][-1]["total"] for lane in lanes] == [t.scores["profit"] for t in traces]


def lane_of(problem, policy, k, l):
    trained = train(problem, policy, k, l)
    (lane,) = replay(problem, [Recording(trained.run(), trained.training)])["lanes"]
    return lane


def test_a_gain_is_rounded_alike_in_the_ranking_and_the_sentence():
    lane = lane_of(certain("a b", objective="profit", person_value=2, seed_cost=0.75), "rmg", 1, 0)
    frame = next(frame for frame in lane["frames"] if "promises" in frame["say"])
    assert "3.2 in profit" in frame["say"]  # exactly 3.25
    assert lane["boards"][frame["board"]]["rows"][0]["text"] == "3.2"


def test_the_ending_counts_seeds_that_lost_money():
    lane = lane_of(certain("a b, a c, d e", objective="profit", seed_cost=2.5), "tgp", 2, 0)
    assert lane["frames"][-1]["say"].endswith("2 seeds, of which 1 lost money.")


@pytest.mark.parametrize("policy", ["tgp", "rmg", "trgp", "learner"])
@pytest.mark.parametrize("l", range(4))
def test_nothing_is_repeated_0_times(policy, l):
    code = "\n".join(lane_of(certain("a b, c d, e f"), policy, 3, l)["code"])
    assert not re.search(r"\b0 |1 times", code)
