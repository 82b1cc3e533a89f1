"""The map of a large network, and the facts beside it."""

import json
from hashlib import sha256
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from asm_core import CascadeProblem, Network, Settings, load_network, sweep, train
from asm_core.figures.browser.campaign import campaign_board, campaign_view
from asm_core.figures.browser.instrument import pictures
from asm_core.figures.browser.replay import Recording, replay
from asm_core.figures.browser.scene import Scene
from asm_core.networks import communities
from asm_core.networks.community_map import community_map
from asm_core.networks.facts import facts_about
from asm_core.networks.view import whole_view
from asm_core.objectives.protocol import Task
from asm_core.results.findings import curve
from asm_core.runs.typical import typical_runs

GROUPS = nx.random_partition_graph([300, 200, 150, 100, 50], 0.05, 0.001, seed=0)
GRAPHS = {
    "groups": GROUPS,
    "groups and pairs": nx.disjoint_union_all([GROUPS, *[nx.path_graph(2)] * 300]),
    "no communities": nx.gnm_random_graph(700, 10_000, seed=0, directed=True),
    "star": nx.star_graph(700),
    "no ties": nx.empty_graph(700),
}
NETWORKS = {name: Network.from_networkx(graph) for name, graph in GRAPHS.items()}
FEW = {"train_tasks": 3, "test_tasks": 2, "rounds": 4, "precision": "quick"}


def overview(problem, k=3):
    result = sweep(problem, k, policies=["tgp"])
    runs = [typical_runs(problem, result, curve(result, "tgp"), task) for task in range(2)]
    return runs, pictures(problem, runs)


def total(tally):
    return sum(people for _, people in tally)


@pytest.mark.parametrize("name", NETWORKS)
def test_everybody_is_inside_their_disc_and_no_discs_overlap(name):
    drawn = community_map(NETWORKS[name])
    centres, radii = drawn.centres, drawn.radii
    assert drawn.sizes.sum() == len(GRAPHS[name]) and len(radii) <= 40
    assert (
        np.linalg.norm(drawn.points - centres[drawn.disc_of], axis=1) < radii[drawn.disc_of]
    ).all()
    assert len(np.unique(drawn.points, axis=0)) == len(GRAPHS[name])
    assert (centres - radii[:, None]).min() > -1e-9 and (centres + radii[:, None]).max() < 1 + 1e-9
    for a, b in combinations(range(len(radii)), 2):
        assert np.linalg.norm(centres[a] - centres[b]) > radii[a] + radii[b]
    assert (drawn.noun == "community") == ("groups" in name)


def test_area_follows_people_but_cut_off_groups_take_little():
    drawn = community_map(NETWORKS["groups and pairs"])
    areas, own = drawn.radii**2, ~drawn.is_gathered
    assert areas[own][:4] / drawn.sizes[own][:4] == pytest.approx(areas[0] / drawn.sizes[0])
    assert drawn.sizes[~own].sum() >= 600 and areas[~own].sum() < 0.15 * areas.sum()


def test_discs_with_many_ties_between_them_lie_close():
    graph = nx.disjoint_union_all([nx.gnm_random_graph(80, 500, seed=n) for n in range(12)])
    graph.add_edges_from((n, n + 480) for n in range(0, 480, 4))  # each group has one partner
    drawn = community_map(Network.from_networkx(graph))
    apart = np.linalg.norm(drawn.centres[:, None] - drawn.centres, axis=2)
    assert apart[drawn.ties > 0].mean() < 0.75 * apart[apart > 0].mean()


def test_every_page_has_the_same_map_and_counts_everyone_reached():
    network = NETWORKS["groups and pairs"]
    problem = CascadeProblem(network, Settings(tasks="audience", **FEW))
    runs, front = overview(problem)
    traces = [train(problem, policy, 3, 1).run() for policy in ("tgp", "gt")]
    race = replay(problem, [*map(Recording, traces)])
    campaign = train(problem, "tgp", 3, 1).start(0)
    campaign.simulate()
    board = campaign_board(campaign, campaign_view(campaign), ())
    again = Network.from_networkx(GRAPHS["groups and pairs"])
    plain = Scene(again, whole_view(again)).graph

    places = community_map(network).points.round(4).tolist()
    for graph in (front["graph"], race["graph"], board["graph"]):
        assert graph["discs"] == plain["discs"]
        for name, *place in zip(graph["names"], graph["x"], graph["y"], strict=True):
            assert place == places[network.position(name)]
    assert total(front["products"][1]["runs"][2]["tally"]) == len(runs[1][2].reached)
    assert total(board["tally"]) == campaign.reach
    for lane, trace in zip(race["lanes"], traces, strict=True):
        parts = [part for pick in lane["picks"] for part in (pick, *pick["waves"])]
        assert sum(total(part["tally"]) for part in parts) == trace.scores["spread"]


def test_a_disc_is_tinted_exactly_where_the_product_suits_its_people():
    network = NETWORKS["groups and pairs"]
    problem = CascadeProblem(network, Settings(tasks="audience", **FEW))
    tinted = overview(problem)[1]["products"][0]["suited"]["discs"]
    is_keen = problem.tasks.probabilities(Task(0)) > 0.2
    assert (
        tinted and (np.isin(community_map(network).disc_of[network.heads], tinted) == is_keen).all()
    )


def test_above_louvains_limit_the_map_still_finds_the_groups(monkeypatch):
    monkeypatch.setattr(communities, "_LOUVAIN_ARCS", 100)
    first, second = (community_map(Network.from_networkx(GROUPS)) for _ in range(2))
    assert np.array_equal(first.points, second.points)
    for group in GROUPS.graph["partition"][:4]:
        assert np.bincount(first.disc_of[[*group]]).max() > 0.9 * len(group)


def test_people_who_are_scattered_over_the_discs_are_marked_one_by_one():
    network = NETWORKS["groups"]
    scene = Scene(network, whole_view(network, range(10)))
    assert scene.region(np.arange(0, 800, 2)) == {"discs": [], "nodes": [0, 2, 4, 6, 8]}


def test_the_data_stay_small_whatever_is_reached():
    network = Network.from_networkx(nx.connected_caveman_graph(20, 40))
    everyone = np.arange(network.node_count)
    assert len(whole_view(network, (), [everyone]).nodes) == network.node_count
    view = whole_view(network, [7], [everyone] * 500)
    assert len(view.nodes) == pytest.approx(80, abs=3) and 7 in view.nodes
    assert "about 10 people" in view.caption


@pytest.mark.slow
def test_a_cascade_over_most_of_a_large_network_is_sampled_evenly():
    network = load_network("coauthors")
    problem = CascadeProblem(network, Settings(tasks="uniform", p=0.9, **FEW))
    runs, data = overview(problem, k=2)
    assert len(runs[0][0].reached) > 5_000 and len(json.dumps(data)) < 200_000
    shown = data["products"][0]["runs"][0]
    each = int(data["graph"]["caption"].split()[-2])
    assert len(shown["reached"]) * each == pytest.approx(total(shown["tally"]), rel=0.05)


@pytest.mark.parametrize("name", NETWORKS)
def test_the_facts_agree_with_networkx(name):
    graph, facts = GRAPHS[name], facts_about(NETWORKS[name])
    parts = [*map(len, nx.connected_components(graph.to_undirected()))]
    assert (facts.components, facts.largest_component) == (len(parts), max(parts))
    assert facts.isolated == nx.number_of_isolates(graph)
    degrees = [len(graph[node]) for node in graph]
    assert (
        facts.median_degree == sorted(degrees)[(len(degrees) - 1) // 2] and len(facts.degrees) <= 8
    )
    assert sum(each.people for each in facts.degrees) == len(graph)
    for least, most, people in facts.degrees:
        assert people == sum(least <= degree <= most for degree in degrees)


@pytest.mark.parametrize(("limit", "digest"), [(200_000, "0d352163020d"), (100, "dfdb89c93343")])
def test_released_products_keep_their_audiences(monkeypatch, limit, digest):
    """The digests are those of release 6447afc, by Louvain and by label propagation."""
    monkeypatch.setattr(communities, "_LOUVAIN_ARCS", limit)
    found = communities.audiences(load_network("lesmis"))
    assert sha256(found.tobytes()).hexdigest()[:12] == digest
